//! The report for a terminal: each failure, the matrix, and the totals.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::{Report, Tally};
use crate::Status;
use crate::transcript::printable;

pub(crate) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    for entry in report.cases.iter().filter(|entry| entry.status.is_failure()) {
        writeln!(out, "FAIL {}: {}", printable(&entry.name), printable(&entry.reason))?;
        for line in printable(&entry.detail).lines() {
            writeln!(out, "    {line}")?;
        }
        writeln!(out)?;
    }
    write_matrix(report, out)?;
    let mut skips = BTreeMap::<_, usize>::new();
    for entry in &report.cases {
        match entry.status {
            Status::KnownFailure => {
                writeln!(out, "known failure {}: {}", printable(&entry.name), printable(&entry.reason))?
            }
            Status::Skipped => *skips.entry(&entry.reason).or_default() += 1,
            Status::Passed | Status::Failed | Status::UnexpectedPass => {}
        }
    }
    for (reason, count) in skips {
        writeln!(out, "skipped {count}: {}", printable(reason))?;
    }
    writeln!(out, "{}", report.tally)
}

fn write_matrix(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let row = |label: &str, cell: &dyn Fn(&str) -> String| -> Vec<String> {
        [printable(label)].into_iter().chain(report.dialects.iter().map(|dialect| cell(dialect))).collect()
    };
    let mut rows = vec![row("", &|dialect| format!("{dialect} "))];
    rows.extend(report.topics.iter().map(|topic| row(topic, &|dialect| cell(Tally::of(report.cell(topic, dialect))))));
    rows.push(row("all", &|dialect| cell(Tally::of(report.column(dialect)))));

    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or_default();
    let widths: Vec<_> = (0..=report.dialects.len()).map(width).collect();
    for row in &rows {
        let cells: String = row.iter().zip(&widths).skip(1).map(|(cell, width)| format!("  {cell:>width$}")).collect();
        writeln!(out, "{}", format!("{:width$}{cells}", row[0], width = widths[0]).trim_end())?;
    }
    writeln!(out)
}

fn cell(tally: Tally) -> String {
    match tally {
        _ if tally.total() == 0 => "- ".to_owned(),
        Tally { failed: 0, .. } => format!("{} ", tally.fraction()),
        _ => format!("{}!", tally.fraction()),
    }
}
