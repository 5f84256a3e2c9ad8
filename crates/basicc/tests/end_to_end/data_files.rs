//! Data files and piped input may come from any of the host's editors.

use crate::support::{FAMILIES, Sandbox, text};

const FORMS: [&str; 8] = [
    "1,A\n2,B\n",
    "1,A\r\n2,B\r\n",
    "1,A\r2,B\r",
    "1,A\n2,B",
    "1,A\r\n2,B",
    "1,A\r\n2,B\x1A",
    "1,A\r\n2,B\r\n\x1A\x1A",
    "\u{FEFF}1,A\r\n2,B\r\n",
];

#[test]
fn a_data_file_may_have_any_line_end() {
    let microsoft = "10 OPEN \"I\",1,\"D\":WHILE NOT EOF(1):INPUT#1,A,A$:PRINT A;A$;\".\":WEND";
    for (dialect, program) in [
        ("cbm2", "10 OPEN 2,8,2,\"D,S,R\"\n20 INPUT#2,A,A$:PRINT A;A$;\".\":IF ST=0 THEN 20"),
        ("mbasic", microsoft),
        ("qb", microsoft),
        ("isbasic", "10 OPEN #1:\"D\"\n20 FOR I=1 TO 2\n30 INPUT #1:A,A$\n40 PRINT A;A$;\".\"\n50 NEXT"),
    ] {
        let sandbox = Sandbox::with("p.bas", program);
        let executable = sandbox.build(&format!("-d {dialect}"));
        for form in FORMS {
            sandbox.write("d", form);
            assert_eq!(text(&sandbox.command(&executable).output().unwrap()), " 1 A.\n 2 B.\n", "{dialect}: {form:?}");
        }
    }
}

#[test]
fn a_commodore_gets_its_own_and_binary_files_byte_for_byte() {
    let program = "10 OPEN 2,8,2,\"OWN,S,W\":PRINT#2,\"A\"CHR$(10);:CLOSE 2\n\
                   20 FOR I=1 TO 2:READ N$:OPEN 2,8,2,N$:GET#2,A$,B$:PRINT ASC(B$):CLOSE 2:NEXT:DATA OWN,BYTES";
    let sandbox = Sandbox::with("p.bas", program);
    sandbox.write("bytes", b"\x01\n");
    assert_eq!(text(&sandbox.run("-d cbm2")), " 10 \n 10 \n");
}

#[test]
fn piped_input_may_have_any_line_end() {
    let sandbox = Sandbox::with("p.bas", "10 FOR I=1 TO 2\n20 INPUT A,A$\n30 PRINT A;A$;\".\"\n40 NEXT I\n50 END\n");
    let wide = FORMS[7].encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms: Vec<Vec<u8>> = FORMS.map(Vec::from).into_iter().chain([wide]).collect();
    for dialect in FAMILIES {
        let executable = sandbox.build(&format!("-d {dialect}"));
        for form in &forms {
            let printed = text(&sandbox.command(&executable).write_stdin(form.clone()).output().unwrap());
            assert_eq!(printed, "? 1,A\n 1 A.\n? 2,B\n 2 B.\n", "{dialect}: {}", form.escape_ascii());
        }
    }
}
