//! `basicc check`: its files, formats and settings, and the edges of its rules.

use serde_json::Value;

use crate::support::{Sandbox, text};

const FAULTY: &str = "10 DEF FNA(X)=X\n20 PRINT \"π\";FNA(1,2)\n30 PRINT Y\n40 PRINT 7 MOD 2+\n";
const DOUBTFUL: &str = "10 PRINT Y\n20 PRINT \"A\",1\n";

fn json(sandbox: &Sandbox, arguments: &str) -> Vec<Value> {
    serde_json::from_slice(&sandbox.basicc(&format!("check --format json {arguments}")).output().unwrap().stdout)
        .unwrap()
}

/// The fields of each diagnostic, with spaces between them and commas between diagnostics.
fn fields(sandbox: &Sandbox, arguments: &str, names: &[&str]) -> String {
    let row = |found: &Value| {
        names.iter().map(|&name| found[name].to_string().replace('"', "")).collect::<Vec<_>>().join(" ")
    };
    json(sandbox, arguments).iter().map(row).collect::<Vec<_>>().join(", ")
}

/// Each row has the dialect and options, a program with `|` between its lines, and the codes with their BASIC lines.
#[track_caller]
fn assert_finds(rows: &[(&str, &str, &str)]) {
    let wrong = rows.iter().filter_map(|&(options, program, expected)| {
        let sandbox = Sandbox::with("p.bas", program.replace('|', "\n") + "\n");
        let found = fields(&sandbox, &format!("p.bas -d {options}"), &["code", "basic_line"]).replace(" null", "");
        (found != expected).then(|| format!("{program}\n  expected: {expected}\n  found: {found}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn every_format_shows_the_same_findings_and_needs_no_linker() {
    let sandbox = Sandbox::with("my game.bas", FAULTY);
    for format in ["human", "short", "json", "sarif", "github"] {
        let output = sandbox.basicc(&format!("check . -d cbm2 --format {format}")).env("PATH", "").assert().code(1);
        let shown = String::from_utf8_lossy(&output.get_output().stdout).replace(env!("CARGO_PKG_VERSION"), "VERSION");
        insta::assert_snapshot!(format, shown);
    }
}

#[test]
fn a_clean_program_gives_an_empty_report() {
    let sandbox = Sandbox::with("p.bas", "10 PRINT 1\n");
    sandbox.basicc("check p.bas --format json").assert().success().stdout("[]\n");
    sandbox.basicc("check - -d qb").write_stdin("PRINT 1\n").assert().success().stdout("");
}

#[test]
fn a_tokenised_program_is_shown_as_its_listing() {
    let sandbox = Sandbox::with("GAME.PRG", b"\x01\x08\x0A\x08\x0A\x00\x89 25\x00\x00\x00");
    assert!(text(sandbox.basicc("check .").assert().code(1).get_output()).contains("1 │ 10 GOTO 25"));
}

#[test]
fn folders_are_searched_in_order_and_an_unreadable_file_hides_no_other() {
    let sandbox = Sandbox::with(".gitignore", "build/\n");
    for name in ["z.bas", "sub/A.BAS", "build/made.bas", "old/p.bas", "notes.txt"] {
        sandbox.write(name, "10 GOTO 5\n");
    }
    sandbox.write("binary.bas", b"\x89PNG\0\0\0\rIHDR");
    sandbox.write("basicc.toml", "exclude = [\"old/\"]\n");
    std::os::unix::fs::symlink("nowhere", sandbox.path("dangling.bas")).unwrap();
    assert_eq!(
        fields(&sandbox, ". z.bas notes.txt", &["file", "code"]),
        "binary.bas unreadable-file, dangling.bas unreadable-file, sub/A.BAS undefined-line, z.bas undefined-line, \
         notes.txt undefined-line"
    );
}

#[test]
fn a_mistake_in_an_included_file_is_placed_there() {
    let sandbox = Sandbox::with("p.bas", "PRINT 1\n'$INCLUDE: 'part.bi'\nPRINT X\nGOTO Nowhere\n");
    sandbox.write("part.bi", "X = 1\nA$ = 1\n");
    assert_eq!(fields(&sandbox, ".", &["file", "line", "code"]), "part.bi 2 type-mismatch, p.bas 4 undefined-line");
}

#[test]
fn levels_decide_the_severity_and_the_exit_status() {
    let sandbox = Sandbox::with("p.bas", DOUBTFUL);
    let assert_gives = |options: &str, severities: &str| {
        let arguments = format!("p.bas -d cbm2 {options}");
        assert_eq!(fields(&sandbox, &arguments, &["severity"]), severities, "{options}");
        sandbox.basicc(&format!("check {arguments}")).assert().code(i32::from(severities.contains("error")));
    };
    assert_gives("", "warning");
    assert_gives("--deny warnings", "error");
    assert_gives("--allow warnings", "");
    assert_gives("--warn unset-variable --deny warnings", "warning");
    assert_gives("--deny unset-variable --allow unset-variable", "");
    assert_gives("--allow unset-variable --deny unset-variable", "error");
    assert_gives("--portable-to qb", "warning");
    sandbox.write("basicc.toml", "deny = [\"warnings\"]\nwarn = [\"unportable-zones\"]\nportable-to = [\"qb\"]\n");
    assert_gives("", "error, warning");
    assert_gives("--warn warnings", "warning, warning");
    assert_gives("--deny warnings --allow unset-variable", "error");
}

#[test]
fn settings_give_dialects_by_path_to_check_and_to_build() {
    let sandbox = Sandbox::with(
        "basicc.toml",
        "dialect = \"mbasic\"\n[dialects]\n\"pet/\" = \"cbm4\"\n\"mine.bas\" = \"own.toml\"\n",
    );
    sandbox.write("own.toml", "extends = \"qb\"\n");
    sandbox.write("inner/basicc.toml", "dialect = \"cbm\"\n");
    for name in ["a.bas", "inner/a.bas", "pet/a.bas", "pet/mine.bas"] {
        sandbox.write(name, "10 PRINT Y+1/3\n");
    }
    assert_eq!(fields(&sandbox, ".", &["dialect"]), "mbasic, cbm7, cbm4, own");
    assert_eq!(fields(&sandbox, "inner/../pet/a.bas", &["dialect"]), "cbm4");
    assert_eq!(fields(&sandbox, "a.bas -d qb", &["dialect"]), "qb");
    sandbox.basicc("run pet/a.bas").assert().success().stdout(" .333333333 \n").stderr("");
}

#[test]
fn what_cannot_be_checked_is_status_2_with_the_cause() {
    let sandbox = Sandbox::with("empty/notes.txt", "");
    sandbox.write("p.bas", DOUBTFUL);
    let assert_cannot = |arguments: &str, cause: &str| {
        let said = text(sandbox.basicc(&format!("check {arguments}")).assert().code(2).stdout("").get_output());
        assert!(said.contains(cause), "{said}");
    };
    assert_cannot("p.bas empty", "empty holds no BASIC files");
    assert_cannot("missing", "cannot read missing");
    assert_cannot("p.bas --deny nonsense", "`nonsense` is not a diagnostic code");
    assert_cannot("p.bas --portable-to applesoft", "no dialect `applesoft`");
    for (settings, cause) in [
        ("dney = []", "`dney`"),
        ("allow = [\"nonsense\"]", "`nonsense` is not a diagnostic code"),
        ("allow = [\"warnings\"]\ndeny = [\"warnings\"]", "more than one"),
        ("[dialects]\n\"x/\" = \"applesoft\"", "no dialect `applesoft`"),
        ("exclude = [\"[\"]", "unclosed"),
    ] {
        sandbox.write("basicc.toml", settings);
        assert_cannot("p.bas", cause);
    }
}

#[test]
fn a_programs_text_and_name_stay_text() {
    let sandbox = Sandbox::with("::a\n::error b,%.bas", "10 A=1 \"\x1B[2J\u{9B}\u{202E}%0A::error::x ##[error]\"\n");
    for format in ["human", "short", "json", "sarif", "github"] {
        let shown =
            text(&sandbox.basicc(&format!("check . -d qb --allow warnings --format {format}")).output().unwrap());
        assert!(!shown.contains(['\x1B', '\u{9B}', '\u{202E}']) && !shown.contains("##["), "{shown}");
        let commands: Vec<_> = shown.lines().filter(|line| line.trim_start().starts_with("::")).collect();
        assert_eq!(commands.len(), usize::from(format == "github"), "{shown}");
        assert!(commands.iter().all(|line| line.matches("::").count() == 2 && line.contains("%250A")), "{shown}");
    }
}

#[test]
fn a_remark_allows_a_code_for_one_line() {
    assert_finds(&[
        ("mbasic", "10 PRINT A ' basicc: allow unset-variable|20 PRINT B", "unset-variable 20"),
        ("minimal", "10 REM BASICC: ALLOW UNSET-VARIABLE|20 PRINT A|30 PRINT B|40 END", "unset-variable 30"),
        ("cbm2", "10 print a:goto 5:rem basicc: allow undefined-line, warnings", ""),
        ("mbasic", "10 PRINT A;\"basicc: allow unset-variable\"", "unset-variable 10"),
    ]);
}

#[test]
fn one_mistake_is_one_diagnostic_and_hides_no_other() {
    assert_finds(&[
        (
            "cbm2",
            "10 A=1+*2|20 PRINT A;FNB(1)|30 DEF FNB(X)=X|40 NEXT",
            "syntax-error 10, call-before-definition 20, next-without-for 40",
        ),
        ("cbm2", "10 DEF FNA(X,Y)=X|20 PRINT FNA(1,2)", "invalid-definition 10"),
        ("cbm2", "10 GOSUB 99:PRINT FNA(1):END|100 DEF FNA(X)=X:RETURN", "undefined-line 10"),
        ("cbm2", "10 ON 1 GOTO 1,2", "undefined-line 10, undefined-line 10"),
        ("cbm2", "10 FOR =1 TO 3|20 NEXT", "syntax-error 10"),
        ("qb", "10 FOR = 1 TO 3|20 NEXT|30 A$ = 1", "syntax-error 10, type-mismatch 30"),
    ]);
}

#[test]
fn definitions_are_followed_through_subroutines_loops_and_handlers() {
    assert_finds(&[
        ("cbm2", "10 GOSUB 50:GOSUB 60:GOSUB 50:PRINT FNA(1):END|50 RETURN|60 DEF FNA(X)=X:RETURN", ""),
        ("cbm2", "10 FOR I=1 TO 2:IF I=2 THEN PRINT FNA(1)|20 DEF FNA(X)=X:NEXT", "possibly-undefined-function 10"),
        ("cbm2", "10 DEF FNA(X)=FNB(X)|20 DEF FNB(X)=X|30 PRINT FNA(1):RUN", ""),
        ("cbm2", "10 DEF FNA(X)=FNB(X)|20 PRINT FNA(1)|30 DEF FNB(X)=X", "call-before-definition 10"),
        ("cbm2", "10 DEF FNA(X)=FNB(X)|20 DEF FNB(X)=FNA(X)|30 PRINT FNA(1)", "endless-recursion 10"),
        ("cbm2", "10 DEF FNA(X)=1|20 DEF FNB(X)=FNA(X)|30 PRINT FNB(1)|40 DEF FNB(X)=2|50 DEF FNA(X)=FNB(X)", ""),
        ("cbm7", "10 DEF FNA(X)=X|20 GRAPHIC 1|30 PRINT FNA(1)|40 GRAPHIC CLR|50 PRINT FNA(1)", "lost-definition 30"),
        ("cbm7", "10 GRAPHIC 1|20 DEF FNA(X)=X|30 GRAPHIC 2:PRINT FNA(1)", ""),
        ("mbasic", "10 ON ERROR GOTO 50|20 DEF FNA=1|30 PRINT FNA:END|50 PRINT FNA:RESUME 30", ""),
        ("isbasic", "10 DEF P|20 PRINT 1|30 END DEF|40 CALL P", ""),
    ]);
}

#[test]
fn lints_pass_over_what_old_programs_mean_to_do() {
    assert_finds(&[
        ("cbm2", "10 A=1:B=2:IFAORBTHENPRINTFRE(X);TI;TIME", ""),
        ("cbm2", "10 PRINT SCORE|20 TOTAL=1", "keyword-in-name 10, keyword-in-name 20"),
        ("cbm2", "10 PRINTCHR$(1,2)|20 COST=1", "wrong-argument-count 10, keyword-in-name 20"),
        ("isbasic", "10 DEF G(A)|20 DO|30 LET T=A|40 LOOP UNTIL T=A|50 LET G=T|60 END DEF|70 PRINT G(1);G(2)", ""),
        ("qb", "10 S|20 END|SUB S|PRINT 1|END SUB", ""),
        (
            "mbasic",
            "10 COMMON A,B():DEF FNA=A|20 IF B(20) THEN CHAIN \"NEXT\"|30 PRINT FNA:GOSUB 50:CHAIN \"NEXT\"|50 RETURN",
            "",
        ),
        ("mbasic", "10 GOSUB 50:DEFINT A-Z:GOSUB 50:END|50 FOR I=1 TO 2:X=I:PRINT X:NEXT:RETURN", ""),
        ("cbm2", "10 AB=1:ABC$=\"\":ABD(1)=1", ""),
        ("cbm2", "10 FOR I=1 TO 3:FOR J=1 TO 3:IF J=2 THEN 30|20 NEXT J|30 NEXT I", ""),
        ("cbm2", "10 FOR I=1 TO 3:GOSUB 30:END|30 NEXT I:RETURN", "next-without-for 30"),
        ("cbm2", "10 GOSUB 30:ON 1 GOTO 40|30 RETURN|40 END|50 REM|60 DATA 1|70 END", ""),
        (
            "cbm2",
            "10 INPUT N:DIM A(N),B(2,2):A(99)=1|20 B(1)=1|30 C(11)=1",
            "subscript-out-of-range 20, subscript-out-of-range 30",
        ),
        (
            "qb",
            "DIM A(1 TO 3)|CALL S(X)|PRINT X; A(0)|SUB S (Y)|Y = 1|END SUB",
            "unset-variable, subscript-out-of-range",
        ),
    ]);
}

#[test]
fn portability_is_silent_where_constants_or_int_settle_it() {
    assert_finds(&[
        ("cbm2 --portable-to qb,mbasic", "10 N=5:FOR I=1 TO N-1:A(INT(I/2))=I:NEXT:FOR I=3 TO 1 STEP -1:NEXT", ""),
        (
            "qb --portable-to cbm2,cbm7",
            "10 N=0:FOR I=1 TO N:NEXT|20 H=N/2:A(H)=1",
            "unportable-loop 10, unportable-rounding 20",
        ),
        (
            "mbasic --portable-to cbm2,qb",
            "10 A$=INKEY$:PRINT HEX$(5)",
            "unportable-construct 10, unportable-construct 10",
        ),
        ("qb --portable-to cbm2", "PRINT 1|PRINT 2", "unportable-construct"),
        ("qb --portable-to cbm2", "10 SCORE=1|20 PRINT SCORE", "unportable-construct 10, unportable-name 20"),
    ]);
}
