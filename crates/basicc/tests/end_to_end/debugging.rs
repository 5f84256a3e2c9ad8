//! `-g`, as binutils and gdb read it, and what an executable asks of the machine that runs it.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{Sandbox, repository, text};

const MAIN: &str = "'$INCLUDE: 'defs.bi'
DEF FNtwice (x) = SQR(x) * 2
FOR i = 1 TO 3
  total = total + FNtwice(i)
  Show total
NEXT
GOTO done
PRINT \"skipped\"
done: CHAIN \"next\"
SUB Show (n)
  PRINT Half(n)
END SUB
";

fn program_in_four_files(flags: &str) -> Sandbox {
    let sandbox = Sandbox::with("p.bas", MAIN.replace('\n', "\r\n"));
    sandbox.write("defs.bi", "DECLARE SUB Show (n)\nDECLARE FUNCTION Half (n)\nPRINT \"included\"\n");
    sandbox.write("util.bas", "FUNCTION Half (n)\n  PRINT \"half\"\n  Half = n / 2\nEND FUNCTION\n");
    sandbox.write("next.bas", "DIM a(3)\nk = 2 + RND\nPRINT a(k)\nPRINT a(k * 9)\n");
    sandbox.build(&format!("util.bas -d qb -g {flags}"));
    sandbox
}

fn readelf(sandbox: &Sandbox, option: &str) -> String {
    text(sandbox.command("readelf").args(["--wide", option, "p"]).assert().success().stderr("").get_output())
}

/// Each `FILE:LINE` at which a debugger can stop.
fn stops(sandbox: &Sandbox) -> BTreeSet<String> {
    let table = readelf(sandbox, "--debug-dump=decodedline");
    let stop = |row: &str| match row.split_whitespace().collect::<Vec<_>>()[..] {
        [file, line, .., "x"] if !file.ends_with(".rs") => Some(format!("{}:{line}", file.rsplit('/').next()?)),
        _ => None,
    };
    table.lines().filter_map(stop).collect()
}

#[test]
fn the_line_table_has_the_lines_of_every_file() {
    for level in ["-O0", "-O2"] {
        let sandbox = program_in_four_files(level);
        let stops = stops(&sandbox);
        for line in ["defs.bi:3", "p.bas:2", "p.bas:4", "p.bas:5", "p.bas:11", "util.bas:2", "next.bas:4"] {
            assert!(stops.contains(line), "{line} at {level}: {stops:?}");
        }
        assert!(!stops.contains("p.bas:8") && !stops.contains("defs.bi:1"), "{stops:?}");
        assert!(level != "-O0" || stops.contains("p.bas:7"), "{stops:?}");
        assert!(!sandbox.path("p.listings").exists());
        let with_tables = sandbox.command(sandbox.path("p")).output().unwrap();
        assert_eq!(with_tables, sandbox.run("util.bas -d qb"));
        assert!(!readelf(&sandbox, "--sections").contains(".debug"));
    }
}

/// What gdb prints, without addresses. None if there is no gdb.
fn gdb(sandbox: &Sandbox, commands: &[&str]) -> Option<String> {
    let mut gdb = sandbox.command("gdb");
    gdb.args(["-batch", "-nx", "p"]).args(commands.iter().flat_map(|command| ["-ex", command]));
    let printed = text(&gdb.output().inspect_err(|error| eprintln!("skipped, since gdb does not run: {error}")).ok()?);
    Some(printed.split(' ').filter(|word| !word.starts_with("0x") && *word != "in").collect::<Vec<_>>().join(" "))
}

#[test]
fn gdb_breaks_steps_and_shows_the_calls() {
    for level in ["-O0", "-O2"] {
        let commands = [
            ["break p.bas:4", "run", "step", "bt", "continue", "next", "step", "step"],
            ["tbreak basicc_print_text", "continue", "bt", "break _exit", "continue", "continue", "bt", "kill"],
        ];
        let Some(session) = gdb(&program_in_four_files(level), commands.as_flattened()) else { return };
        for shown in [
            "#0  FNTWICE () at p.bas:2\n#1  program () at p.bas:4\n",
            "4\t  total = total + FNtwice(i)\n5\t  Show total\nSHOW () at p.bas:11\n",
            "#1  HALF () at util.bas:2\n#2  SHOW () at p.bas:11\n#3  program () at p.bas:5\n",
            " program () at ./next.bas:4\n",
        ] {
            assert!(session.replace('\r', "").contains(shown), "{shown} at {level}:\n{session}");
        }
    }
}

#[test]
fn a_breakpoint_is_hit_once_for_each_run_of_a_line_that_the_optimiser_copies() {
    // The subroutine is copied to both GOSUBs, and X outgrows the integers halfway.
    let program = "10 X=1:FOR I=1 TO 20\n20 GOSUB 50:PRINT I:GOSUB 50\n30 NEXT\n40 END\n50 X=X*3:A(I/2)=X\n60 RETURN\n";
    let sandbox = Sandbox::with("p.bas", program);
    for level in ["-O0", "-O2"] {
        sandbox.build(&format!("-d cbm2 -g {level}"));
        let Some(session) = gdb(&sandbox, &["break p.bas:5", "ignore 1 999", "run", "info breakpoints"]) else {
            return;
        };
        assert!(session.contains("already hit 40 times"), "{level}: {session}");
    }
}

#[test]
fn a_source_that_a_debugger_cannot_read_gets_a_listing() {
    let sandbox = Sandbox::with("game.prg", fs::read(repository().join("tests/disks/report.prg")).unwrap());
    sandbox.basicc("-g game.prg -o p").assert().success();
    sandbox.basicc("list game.prg").assert().stdout(sandbox.read("p.listings/game.prg"));
    assert!(stops(&sandbox).contains("game.prg:2"));

    sandbox.write("old.bas", "10 PRINT 1\r20 PRINT 2\r");
    sandbox.basicc("-g -d mbasic old.bas -o p").assert().success();
    assert_eq!(sandbox.read("p.listings/old.bas"), b"10 PRINT 1\n20 PRINT 2\n");
    sandbox.basicc("-g -d mbasic - -o p").write_stdin("10 PRINT 1\n").assert().success();
    assert!(stops(&sandbox).contains("stdin:1") && sandbox.read("p.listings/stdin") == b"10 PRINT 1\n");

    sandbox.write("p.listings/old.bas", "10 PRINT 3\r20 PRINT 4\r");
    assert!(
        text(sandbox.basicc("-g -d mbasic p.listings/old.bas -o p").assert().code(2).get_output())
            .contains("overwrite")
    );
}

#[test]
fn only_a_native_build_uses_this_processors_extensions() {
    let sandbox = Sandbox::with("p.bas", "FOR i = 1 TO 9: x# = x# * 1.5 + SQR(i): NEXT: PRINT x#");
    assert_eq!(sandbox.run("-d qb --cpu native"), sandbox.run("-d qb"));
    #[cfg(target_arch = "x86_64")]
    for (cpu, has_avx) in [("baseline", false), ("native", is_x86_feature_detected!("avx"))] {
        let assembly = text(&sandbox.basicc(&format!("p.bas -d qb --emit asm --cpu {cpu}")).output().unwrap());
        assert!(assembly.contains("mulsd") && assembly.contains("vmulsd") == has_avx, "{assembly}");
    }
}

#[test]
fn a_program_with_a_window_and_sound_needs_only_the_c_library() {
    let sandbox = Sandbox::with("p.bas", "SCREEN 13: PLAY \"C\": PRINT SIN(RND)");
    sandbox.build("-d qb");
    let dynamic = readelf(&sandbox, "--dynamic");
    let needed: Vec<_> = dynamic.lines().filter(|line| line.contains("(NEEDED)")).collect();
    let is_glibc =
        |line: &&str| ["[libc.", "[libm.", "[libdl.", "[libpthread.", "[ld-"].iter().any(|own| line.contains(own));
    assert!(!needed.is_empty() && needed.iter().all(is_glibc), "{needed:?}");
}
