//! The report as JSON.

use std::io::{self, Write};

pub(crate) fn write(report: &impl serde::Serialize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", serde_json::to_string_pretty(report)?)
}
