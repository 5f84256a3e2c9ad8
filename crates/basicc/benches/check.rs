//! Times `basicc check` on 1,000 generated files of 300 lines, a fifth of them in each family.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const FILES: usize = 1000;
const LINES: usize = 300;
const RUNS: usize = 5;

/// Each dialect, with a statement that only it takes.
const FAMILIES: [(&str, &str); 5] = [
    ("cbm2", "FORJ=1TO9:POKE1024+J,N:NEXT"),
    ("isbasic", "PRINT \"A\"&STR$(N) ! JOINED"),
    ("mbasic", "WHILE N>99:N=N\\2:WEND"),
    ("minimal", "PRINT TAB(N);S"),
    ("qb", "LOCATE 1, 1: PRINT UCASE$(\"x\"); N&"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("check");
    for (title, is_named, faulty_share) in [
        ("dialects from basicc.toml", true, 0),
        ("dialects guessed", false, 0),
        ("dialects from basicc.toml, an error in one file of ten", true, 10),
        ("dialects from basicc.toml, an error in every file", true, 100),
    ] {
        write_files(&folder, is_named, faulty_share)?;
        let mut seconds = (0..RUNS).map(|_| time(&folder, faulty_share > 0)).collect::<Result<Vec<_>, _>>()?;
        seconds.sort_by(f64::total_cmp);
        println!("{:.2} s  {title}", seconds[RUNS / 2]);
    }
    Ok(fs::remove_dir_all(folder)?)
}

fn write_files(folder: &Path, is_named: bool, faulty_share: usize) -> Result<(), Box<dyn Error>> {
    fs::create_dir_all(folder)?;
    let patterns = FAMILIES.map(|(dialect, _)| format!("\"*.{dialect}.bas\" = \"{dialect}\"\n")).concat();
    fs::write(folder.join("basicc.toml"), if is_named { format!("[dialects]\n{patterns}") } else { String::new() })?;
    for (index, (dialect, own)) in FAMILIES.iter().cycle().take(FILES).enumerate() {
        fs::write(folder.join(format!("{index}.{dialect}.bas")), program(index, own, index % 100 < faulty_share))?;
    }
    Ok(())
}

/// A main program that calls 27 subroutines of ten lines.
fn program(seed: usize, own: &str, is_faulty: bool) -> String {
    let entries = || (31..LINES).step_by(10).map(|line| line * 10);
    let mut lines = vec!["DIM A(50)".to_owned(), "DEF FNF(X)=X*X+1".to_owned()];
    lines.extend(entries().map(|entry| format!("GOSUB {entry}")));
    lines.push("STOP".to_owned());
    for entry in entries() {
        lines.extend([
            format!("LET N={}", (seed + entry) % 40 + 1),
            "FOR I=1 TO N".to_owned(),
            "LET A(I)=FNF(I)+SQR(N)/2".to_owned(),
            "LET S=A(I)*3-INT(A(I)/7)".to_owned(),
            "NEXT I".to_owned(),
            format!("IF S>{seed} THEN {}", entry + 80),
            own.to_owned(),
            "PRINT \"THE RESULT IS\";S;\"AFTER\";N".to_owned(),
            "REM ON TO THE NEXT PART".to_owned(),
            "RETURN".to_owned(),
        ]);
    }
    // Minimal BASIC ends with END, so the last remark makes room for it.
    lines.remove(LINES - 2);
    lines.push("END".to_owned());
    if is_faulty {
        lines[LINES / 2] = "LET N=1+*2".to_owned();
    }
    lines.iter().enumerate().map(|(index, line)| format!("{} {line}\n", (index + 1) * 10)).collect()
}

fn time(folder: &Path, is_faulty: bool) -> Result<f64, Box<dyn Error>> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_basicc"));
    command.args(["check", "."]).current_dir(folder).stdout(Stdio::null()).stderr(Stdio::null());
    let start = Instant::now();
    let status = command.status()?;
    if status.code() == Some(is_faulty.into()) {
        Ok(start.elapsed().as_secs_f64())
    } else {
        Err(format!("check ended with {status}").into())
    }
}
