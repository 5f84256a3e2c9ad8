//! How long the compiler takes, from source to executable.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use fastrand::Rng;

use crate::{BASICC, Result, Usage, measured};

pub(crate) fn report(scratch: &Path) -> Result<()> {
    let (source, program) = (scratch.join("program.bas"), scratch.join("program"));
    println!("| Program | Processor time | Memory | Executable |\n| --- | ---: | ---: | ---: |");
    let tangles = [(1000, 100), (2000, 200), (20_000, 800)];
    let tangles =
        tangles.map(|(lines, variables)| (format!("{lines} lines, {variables} variables"), tangle(lines, variables)));
    for (title, text) in tangles.into_iter().chain([("Hello world".to_owned(), "10 PRINT \"HELLO\"\n".to_owned())]) {
        fs::write(&source, text)?;
        let usage =
            best_of(3, Command::new(BASICC).args(["build", "--dialect", "cbm2", "-o"]).args([&program, &source]))?;
        println!(
            "| {title} | {:.0} ms | {} MB | {} KB |",
            usage.seconds * 1E3,
            usage.megabytes,
            fs::metadata(&program)?.len() >> 10
        );
    }
    let start = best_of(20, Command::new(&program).stdout(Stdio::null()))?;
    println!("\nHello world runs in {:.1} ms.", start.seconds * 1E3);
    Ok(())
}

fn best_of(runs: usize, command: &mut Command) -> Result<Usage> {
    let usages = (0..runs).map(|_| measured(command)).collect::<Result<Vec<_>>>()?;
    Ok(usages.into_iter().min_by(|one, other| one.seconds.total_cmp(&other.seconds)).ok_or("no runs")?)
}

/// A program whose GOTOs and GOSUBs tie all its lines into one loop.
fn tangle(lines: usize, variables: usize) -> String {
    let keywords = ["FN", "GO", "IF", "ON", "OR", "ST", "TI", "TO"];
    let names =
        ('A'..='Z').flat_map(|first| ('0'..='9').chain('A'..='Z').map(move |second| format!("{first}{second}")));
    let names: Vec<_> = names.filter(|name| !keywords.contains(&name.as_str())).take(variables).collect();
    let mut rng = Rng::with_seed(1);
    let line = |number: usize| {
        let [a, b, c] = [(); 3].map(|()| &names[rng.usize(..names.len())]);
        let (far, near) = (rng.usize(2..=lines), (number + rng.usize(2..9)).min(lines));
        let statement = match rng.u8(..20) {
            _ if number == 1 => "DIM T(100)".to_owned(),
            0 => format!("IF {a} = {b} THEN {far}"),
            1..=3 => format!("IF {a} < {b} THEN {near}"),
            4 | 5 => format!("GOSUB {far}"),
            6 => format!("IF {a} > 9 THEN RETURN"),
            7 => format!("FOR I=1 TO 10: T(I)=T(I)+ {a} : NEXT"),
            8 | 9 => format!("PRINT \"LINE\"; {a}"),
            10..=12 => format!("{a} = {a} +1"),
            13 => format!("{a} =T( {b} )"),
            _ => format!("{a} = {b} * {c} +2.5"),
        };
        format!("{number} {statement}\n")
    };
    (1..=lines).map(line).collect()
}
