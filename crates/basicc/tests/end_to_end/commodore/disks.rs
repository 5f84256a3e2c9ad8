//! Disk images as input, and as drives.

use std::fs;

use crate::support::{Sandbox, repository, text};

fn printed(sandbox: &Sandbox, arguments: &str, input: &str) -> String {
    String::from_utf8(sandbox.basicc(arguments).write_stdin(input).assert().success().get_output().stdout.clone())
        .unwrap()
}

#[test]
fn a_program_runs_from_its_image_with_that_as_drive_8() {
    for image in ["sample.d64", "sample.d71", "sample.d81"] {
        let sandbox = Sandbox::with(image, fs::read(repository().join("tests/disks").join(image)).unwrap());
        assert!(printed(&sandbox, &format!("list {image}"), "").contains("1    \"REPORT\"           PRG\n"));
        assert!(printed(&sandbox, &format!("run {image}:report"), "").ends_with("TOTAL 42 \n"));
        let missing = sandbox.basicc(&format!("run {image}:absent")).assert().code(2);
        assert!(text(missing.get_output()).contains("FILE NOT FOUND"));
    }
}

#[test]
fn what_save_writes_lists_as_the_program() {
    let program =
        "10 HEADER \"NEW\",I01:DSAVE \"COPY\":REM PRINT\n20 DATA OR,\"A:B\":IF XOR(1,2)<>3 THEN PRINT \"TO\"\n";
    let sandbox = Sandbox::with("p.bas", program);
    printed(&sandbox, "run p.bas -d cbm7 --disk8 new.d64", "");
    assert_eq!(printed(&sandbox, "list new.d64:COPY", ""), program);
}

#[test]
fn the_example_database_keeps_its_records_between_runs() {
    let sandbox = Sandbox::with("p.bas", fs::read(repository().join("docs/examples/phone-book.bas")).unwrap());
    printed(&sandbox, "run p.bas -d cbm7", "a\nada\n1815\na\nalan\n1912\nq\n");
    let found = printed(&sandbox, "run p.bas -d cbm7", "f\nla\nq\n");
    assert!(found.contains("1912") && !found.contains("1815"), "{found}");
}

#[test]
fn a_file_left_open_is_kept_and_the_printer_has_its_file() {
    let sandbox = Sandbox::with("p.bas", "10 OPEN 1,8,2,\"LOG,S,W\":PRINT#1,\"A\":OPEN 4,4:CMD 4,\"B\":PRINT 1/0");
    sandbox.basicc("run p.bas -d cbm2 --printer paper.txt").assert().code(1);
    assert_eq!((sandbox.read("log"), sandbox.read("paper.txt")), (b"A\r".to_vec(), b"B\n".to_vec()));
}

#[test]
fn programs_that_load_each_other_are_compiled_together() {
    let menu = "10 IF N THEN READ A$:PRINT A$;N:RUN \"PART\"\n20 N=1:DLOAD \"PART\"\n30 DATA MENU";
    let part = "10 READ A$:RESTORE:READ A$:PRINT A$;N:IF N THEN N=2:LOAD \"0:MENU\",8\n20 DATA PART";
    let expected = "PART 1 \nMENU 2 \n\nPART 0 \n";
    let sandbox = Sandbox::with("menu.bas", menu);
    sandbox.write("part.bas", part);
    assert_eq!(printed(&sandbox, "run menu.bas -d cbm7", ""), expected);

    for (name, program, header) in [("MENU", menu, "HEADER \"D\",I01:"), ("PART", part, "")] {
        sandbox.write("p.bas", format!("1 IF N=0 THEN INPUT S:IF S THEN {header}DSAVE \"{name}\":END\n{program}"));
        printed(&sandbox, "run p.bas -d cbm7 --disk8 both.d64", "1\n");
    }
    assert!(printed(&sandbox, "run both.d64:menu", "0\n0\n").replace("? 0\n", "").ends_with(expected));
}
