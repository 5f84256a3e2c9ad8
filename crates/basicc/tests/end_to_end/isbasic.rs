//! What IS-BASIC's conformance cases cannot show.

use crate::support::{Sandbox, text};

#[test]
fn a_statement_warns_at_build_time_if_and_only_if_it_stops_the_program() {
    let stopping = [
        "SET TIMER 5",
        "SET 5,1",
        "TOGGLE TIMER",
        "CAPTURE FROM #0 TO #104",
        "REDIRECT FROM #0 TO #104",
        "SET FKEY 1 \"A\"",
        "SET INTERRUPT KEY ON",
        "OPEN #1:\"video:\"",
        "OPEN #1:NAME \"NET-2:A\" ACCESS OUTPUT",
        "PRINT #103:\"A\"",
        "GET #102:A$",
        "COPY",
        "COPY FROM #105 TO #0",
    ];
    let running = ["SET TIMER 0", "ASK TIMER T", "OPEN #1:\"PRINTER:\"", "OPEN #1:\"p.bas\":COPY FROM #1 TO #0"];
    for statement in stopping.into_iter().chain(running) {
        let output =
            Sandbox::with("p.bas", format!("100 {statement}\n")).basicc("run -d isbasic p.bas").output().unwrap();
        let (said, stops) = (text(&output), stopping.contains(&statement));
        assert_eq!(said.contains("warning[unsupported"), stops, "{statement}: {said}");
        assert_eq!(output.status.code(), Some(if stops { 2 } else { 0 }), "{statement}: {said}");
    }
}
