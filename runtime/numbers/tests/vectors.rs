//! Every row of arithmetic that was recorded from the originals.
#![cfg(test)]

use basicc_numbers::{Binary, Fault, FaultKind, Format, Generator, Notation, Random, Real, Rounding, Unary};

type Outcome = Result<Real, Fault>;

fn check(table: &str, expected_rows: usize, run: fn(&[&str]) -> (String, String)) {
    let rows: Vec<_> = table.lines().filter(|line| !line.starts_with('#')).collect();
    let failures: Vec<_> = rows
        .iter()
        .map(|row| (row, run(&row.split('\t').collect::<Vec<_>>())))
        .filter(|(_, (actual, expected))| actual != expected)
        .map(|(row, (actual, _))| format!("{row} gave {actual}"))
        .collect();
    assert!(failures.is_empty(), "{} rows differ:\n{}", failures.len(), failures.join("\n"));
    assert_eq!(rows.len(), expected_rows);
}

fn decode(format: Format, hex: &str) -> Real {
    let bytes: Vec<_> = (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect();
    format.from_bytes(&bytes).unwrap()
}

fn encode(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}

fn quoted(notation: Notation, format: Format, value: Real) -> String {
    format!("{:?}", notation.write(format, value))
}

fn function(name: &str) -> Option<Unary> {
    Some(match name.to_lowercase().as_str() {
        "sqr" => Unary::Sqrt,
        "exp" => Unary::Exp,
        "log" => Unary::Log,
        "sin" => Unary::Sin,
        "cos" => Unary::Cos,
        "tan" => Unary::Tan,
        "atn" => Unary::Atn,
        "int" => Unary::Floor,
        _ => return None,
    })
}

/// Evaluates an expression in A, B and C, rounding each left operand as the interpreter does.
fn evaluate(text: &str, variables: &[&str]) -> Outcome {
    let format = Format::Cbm2;
    for operators in [
        &[('+', Binary::Add), ('-', Binary::Subtract)][..],
        &[('*', Binary::Multiply), ('/', Binary::Divide)],
        &[('^', Binary::Power)],
    ] {
        let mut depth = 0;
        for (at, symbol) in text.char_indices().rev() {
            depth += i32::from(symbol == ')') - i32::from(symbol == '(');
            if let Some(&(_, operation)) = operators.iter().find(|(known, _)| *known == symbol && depth == 0) {
                let left = format.unary(Unary::Round, evaluate(&text[..at], variables)?)?;
                return format.binary(operation, left, evaluate(&text[at + 1..], variables)?);
            }
        }
    }
    let Some((name, rest)) = text.split_once('(') else {
        return Ok(decode(format, variables["ABC".find(text).unwrap()]));
    };
    let inner = evaluate(&rest[..rest.len() - 1], variables)?;
    function(name).map_or(Ok(inner), |operation| format.unary(operation, inner))
}

#[test]
fn commodore() {
    check(include_str!("../../../tests/vectors/cbm-float.tsv"), 3983, |row| {
        let format = Format::Cbm2;
        let result = match row[0] {
            "STR$" => return (quoted(Notation::Commodore, format, decode(format, row[1])), row[4].into()),
            "VAL" => Notation::Commodore.read(format, row[1].trim_matches('"').as_bytes()).value,
            "RND" => Random::new(Generator::Cbm2).next(format, Some(decode(format, row[1]))),
            operator if operator.len() == 1 => evaluate(&format!("A{operator}B"), &row[1..]),
            name if function(name).is_some() => evaluate(&format!("{name}(A)"), &row[1..]),
            expression => evaluate(expression, &row[1..]),
        };
        let actual = match result.and_then(|value| format.unary(Unary::Round, value)).map_err(|fault| fault.kind) {
            Ok(value) => encode(format.to_bytes(value).as_bytes()),
            Err(FaultKind::Overflow) => "?OVERFLOW".into(),
            Err(FaultKind::DivisionByZero) => "?DIVISION BY ZERO".into(),
            Err(_) => "?ILLEGAL QUANTITY".into(),
        };
        (actual, if row[4].starts_with("00") { "0".repeat(10) } else { row[4].into() })
    });
}

#[test]
fn mbasic() {
    check(include_str!("../../../tests/vectors/mbasic-float.tsv"), 4005, |row| {
        let (single, double) = (Format::MbfSingle, Format::MbfDouble);
        let (format, notation) =
            if row[0].starts_with('d') { (double, Notation::MbasicDouble) } else { (single, Notation::MbasicSingle) };
        let operand = || decode(format, row[1]);
        let binary = |operation| (format, format.binary(operation, operand(), decode(format, row[2])));
        let text = row[1].trim_matches('"').as_bytes();
        let (format, result) = match (row[0], &row[0][1..]) {
            (_, "add") => binary(Binary::Add),
            (_, "sub") => binary(Binary::Subtract),
            (_, "mul") => binary(Binary::Multiply),
            (_, "div") => binary(Binary::Divide),
            (_, "pow") => binary(Binary::Power),
            (_, "str") => return (quoted(notation, format, operand()), row[3].into()),
            (_, "cint") => {
                let integer = i16::try_from(format.to_int(operand(), Rounding::HalfAway));
                return (integer.map_or("error 6".into(), |value| encode(&value.to_le_bytes())), row[3].into());
            }
            ("csng", _) => (single, single.convert(double, decode(double, row[1]))),
            ("val", _) => (double, Notation::MbasicDouble.read(double, text).value),
            ("lit", _) => (double, Notation::MbasicDouble.read_literal(double, text).value),
            ("rndneg", _) => (single, Random::new(Generator::Mbasic).next(single, Some(operand()))),
            (name, _) => (single, single.unary(function(name).unwrap(), operand())),
        };
        let actual = match result.map_err(|fault| fault.kind) {
            Ok(value) => encode(format.to_bytes(value).as_bytes()),
            Err(FaultKind::Overflow) => "error 6".into(),
            Err(FaultKind::DivisionByZero | FaultKind::ZeroToNegativePower) => "error 11".into(),
            Err(_) => "error 5".into(),
        };
        (actual, if row[3].ends_with("00") { "0".repeat(row[3].len()) } else { row[3].into() })
    });
}
