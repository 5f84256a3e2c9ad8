//! Up to each of the compiler's limits a program compiles, and past it the refusal is one short message.

use crate::support::{Sandbox, text};

fn numbered(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().enumerate().map(|(index, line)| format!("{} {line}\n", index + 1)).collect()
}

fn nested(opener: &str, closer: &str, depth: usize) -> String {
    numbered([opener, closer].into_iter().flat_map(|line| vec![line.to_owned(); depth]))
}

#[track_caller]
fn assert_refused(sandbox: &Sandbox, dialect: &str, limit: &str) {
    for command in ["build", "check"] {
        let said = text(sandbox.basicc(&format!("{command} p.bas -d {dialect}")).assert().code(1).get_output());
        let is_one = said.starts_with("error[compiler-limit]") && said.matches("error[").count() == 1;
        assert!(is_one && said.contains(limit) && said.len() < 1000, "{dialect}: {said:.1000}");
    }
}

#[test]
fn the_deepest_expressions_overflow_no_stack() {
    for (dialect, opener, closer, depth) in
        [("cbm2", "-", "", 3998), ("qb", "(", ")", 1999), ("mbasic", "ABS(", ")", 1332), ("isbasic", "", "*1", 1999)]
    {
        let program = |depth| format!("10 PRINT {}1{}\n", opener.repeat(depth), closer.repeat(depth));
        let sandbox = Sandbox::with("p.bas", program(depth));
        assert_eq!(text(&sandbox.run(&format!("-d {dialect}"))), " 1 \n");
        // With more than one file, the work goes to other threads.
        sandbox.write("q.bas", program(depth));
        sandbox.basicc(&format!("check . -d {dialect}")).assert().success();
        assert_refused(&Sandbox::with("p.bas", program(3 * depth)), dialect, "more than 4000 tokens");
    }
}

#[test]
fn blocks_nest_a_thousand_deep() {
    for (dialect, opener, closer) in [
        ("qb", "IF A THEN", "END IF"),
        ("mbasic", "WHILE A", "WEND"),
        ("cbm7", "DO", "LOOP UNTIL 1"),
        ("isbasic", "DO", "LOOP UNTIL 1"),
    ] {
        let sandbox = Sandbox::with("p.bas", nested(opener, closer, 1000));
        sandbox.basicc(&format!("build p.bas -d {dialect} -O0 --emit obj")).assert().success();
        assert_refused(&Sandbox::with("p.bas", nested(opener, closer, 1001)), dialect, "more than 1000 deep");
    }
    let one_line = format!("10 {}END\n", "IF A THEN ".repeat(1001));
    assert_refused(&Sandbox::with("p.bas", one_line), "cbm2", "more than 1000 deep");
}

#[test]
fn a_line_has_a_hundred_thousand_characters() {
    let remark = |length: usize| Sandbox::with("p.bas", format!("10 REM{}\n", " X".repeat(length / 2 - 3)));
    remark(100_000).basicc("build p.bas -d mbasic --emit obj").assert().success();
    assert_refused(&remark(100_002), "mbasic", "more than 100000 characters");
    assert_refused(&Sandbox::with("p.bas", "PRINT 1 _\n".repeat(20_000)), "qb", "more than 100000 characters");
    assert_refused(&Sandbox::with("p.bas", format!("1 ?\"{}", "{255 up}".repeat(1000))), "cbm2", "more than 100000");
}

#[test]
fn includes_are_limited_in_depth_and_in_number() {
    let chain = |depth: usize, each: usize| {
        let including = |index: usize| format!("'$INCLUDE: '{index}.bi'\n").repeat(each);
        let sandbox = Sandbox::with("p.bas", including(1));
        (1..depth).for_each(|index| sandbox.write(&format!("{index}.bi"), including(index + 1)));
        sandbox.write(&format!("{depth}.bi"), "PRINT 1\n");
        sandbox
    };
    assert_eq!(text(&chain(32, 1).run("-d qb")), " 1 \n");
    assert_refused(&chain(33, 1), "qb", "more than 32 deep");
    assert_refused(&chain(30, 2), "qb", "at most 1000 files");
}

#[test]
fn a_file_that_is_too_large_is_not_read() {
    let sandbox = Sandbox::with("large", vec![b'\n'; (16 << 20) + 1]);
    assert!(text(sandbox.basicc("large").assert().code(2).get_output()).contains("limit of 16 MB"));
    assert!(text(sandbox.basicc("dialects ./large").assert().code(2).get_output()).contains("limit of 1 MB"));
}

#[test]
fn dialect_files_extend_each_other_in_a_chain_of_32() {
    let sandbox = Sandbox::with("1.toml", "");
    (2..=33).for_each(|link| sandbox.write(&format!("{link}.toml"), format!("extends = \"{}.toml\"", link - 1)));
    sandbox.basicc("dialects 32.toml").assert().success();
    assert!(text(sandbox.basicc("dialects 33.toml").assert().code(2).get_output()).contains("more than 32"));
}
