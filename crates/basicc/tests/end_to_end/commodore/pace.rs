//! Which programs get a screen, and how fast they run.

use crate::support::{Sandbox, text};

#[test]
fn only_a_program_that_needs_the_screen_links_it() {
    let programs = [
        ("10 INPUT A$:PRINT A$;CHR$(13)", "", false),
        ("10 PRINT 1", "--screen", true),
        ("10 PRINT \"{clr}\"", "", true),
        ("10 PRINT CHR$(147)", "", true),
        ("10 GET A$", "", true),
        ("10 POKE 1024,1", "", true),
    ];
    for (program, flags, has_screen) in programs {
        let sandbox = Sandbox::with("p.bas", program);
        let executable = sandbox.build(&format!("-d cbm7 {flags}"));
        let output = sandbox.command(&executable).env("BASICC_SCREENSHOT", "p.png").output().unwrap();
        assert_eq!(sandbox.path("p.png").exists(), has_screen, "{program}");
        if !has_screen {
            assert!(output.status.code() == Some(2) && text(&output).contains("--screen"), "{}", text(&output));
            assert!(executable.metadata().unwrap().len() < 600_000);
        }
    }
}

#[test]
fn the_original_pace_makes_a_delay_loop_take_its_time() {
    let jiffies = |program: &str, flags: &str| {
        text(&Sandbox::with("p.bas", program).run(&format!("-d cbm7 {flags}"))).trim().parse::<u32>().unwrap()
    };
    let delay = "10 FOR I=1 TO 6500:NEXT:PRINT TI";
    let paced = jiffies(delay, "--pace original");
    assert!((595..=605).contains(&paced), "{paced}");
    assert_eq!(jiffies(delay, "--pace original -O0"), paced);
    assert!(jiffies("10 FAST:FOR I=1 TO 6500:NEXT:PRINT TI", "--pace original").abs_diff(300) < 5);
    assert_eq!(jiffies("10 GET A$:FOR I=1 TO 6500:NEXT:PRINT TI", ""), 0, "there is no display");
}
