//! Every row of the C64's recorded arithmetic holds in compiled code.

use std::fmt::Write;

use crate::support::{Sandbox, repository, text};

/// BASIC 2.0 cannot trap an error, so this dialect reports each on a line of its own and goes on.
const DIALECT: &str = r#"
extends = "cbm2"
[errors]
warnings = ["overflow", "division-by-zero", "zero-by-zero", "negative-to-fraction", "negative-root", "log-of-non-positive"]
warning.form = "?{text}\n"
"#;

/// Operands are built, and results taken apart, by doubling and halving, which are exact.
const FRAME: &str = r#"
10 READ N: FOR R=1 TO N
20 READ K,A$: GOSUB 100: A=X: GOSUB 100: B=X: GOSUB 100: C=X
30 ON K GOSUB {targets}
40 PRINT "/": NEXT: END
100 READ E,H,L: X=0: IF E=0 THEN RETURN
110 X=((H AND 32767)+32768+L/65536)/65536
120 IF E>128 THEN X=X+X: E=E-1: GOTO 120
130 IF E<128 THEN X=X/2: E=E+1: GOTO 130
140 IF H<0 THEN X=-X
150 RETURN
200 X=ABS(C): E=128: IF X=0 THEN PRINT 0;0;0: RETURN
210 IF X>=1 THEN X=X/2: E=E+1: GOTO 210
220 IF X<.5 THEN X=X+X: E=E-1: GOTO 220
230 X=X*65536: H=INT(X): L=(X-H)*65536: H=H-32768: IF C<0 THEN H=H-32768
240 PRINT E;H;L: RETURN
"#;

#[test]
fn commodore_vectors_hold_in_compiled_code() {
    let table = std::fs::read_to_string(repository().join("tests/vectors/cbm-float.tsv")).unwrap();
    let rows: Vec<Vec<_>> =
        table.lines().filter(|line| !line.starts_with('#')).map(|line| line.split('\t').collect()).collect();
    let sandbox = Sandbox::with("p.bas", program(&rows));
    sandbox.write("goes-on.toml", DIALECT);
    for level in ["-O0", "-O2"] {
        let printed = text(&sandbox.run(&format!("--dialect goes-on.toml {level}")));
        let results: Vec<_> = printed.split_terminator("/\n").map(|result| result.lines().next().unwrap()).collect();
        assert_eq!(results.len(), rows.len());
        for (row, result) in rows.iter().zip(results) {
            let expected = if row[4].starts_with(['?', '"']) { row[4].to_owned() } else { parts(row[4]) };
            let result = if result.starts_with(['?', '"']) {
                result.to_owned()
            } else {
                result.split_whitespace().collect::<Vec<_>>().join(",")
            };
            assert_eq!(result, expected, "{row:?} at {level}");
        }
    }
}

fn program(rows: &[Vec<&str>]) -> String {
    let (mut operations, mut data) = (Vec::new(), format!("2000 DATA {}\n", rows.len()));
    for (row, number) in rows.iter().zip(2001..) {
        if !operations.contains(&row[0]) {
            operations.push(row[0]);
        }
        let index = operations.iter().position(|&operation| operation == row[0]).unwrap() + 1;
        let string = if row[0] == "VAL" { row[1] } else { "" };
        writeln!(data, "{number} DATA {index},{string},{},{},{}", parts(row[1]), parts(row[2]), parts(row[3])).unwrap();
    }
    let subroutines = operations.iter().zip(1000..).map(|(&operation, number)| match operation {
        "STR$" => format!("{number} PRINT CHR$(34)STR$(A)CHR$(34): RETURN\n"),
        "VAL" => format!("{number} C=VAL(A$): GOTO 200\n"),
        _ if operation.len() == 1 => format!("{number} C=A{operation}B: GOTO 200\n"),
        _ if operation.bytes().all(|byte| byte.is_ascii_alphabetic()) => {
            format!("{number} C={operation}(A): GOTO 200\n")
        }
        _ => format!("{number} C={operation}: GOTO 200\n"),
    });
    let targets: Vec<_> = (1000..1000 + operations.len()).map(|number| number.to_string()).collect();
    FRAME.replace("{targets}", &targets.join(",")) + &subroutines.collect::<String>() + &data
}

/// Five bytes in hex as the exponent, the signed upper half of the mantissa, and its lower half.
fn parts(hex: &str) -> String {
    let bits = u64::from_str_radix(hex, 16).ok().filter(|bits| bits >> 32 != 0).unwrap_or(0);
    format!("{},{},{}", bits >> 32, (bits >> 16) as i16, bits as u16)
}
