//! Workflow commands, which GitHub Actions shows as annotations.

use super::finding::{Finding, Place};
use super::printable;

pub(super) fn annotation(finding: &Finding<'_>) -> String {
    let Finding { severity, code, place: Place { file, line, column, end_line, end_column }, .. } = finding;
    let file = data(file).replace(':', "%3A").replace(',', "%2C");
    // GitHub takes columns only within one line.
    let columns = if line == end_line { format!(",col={column},endColumn={end_column}") } else { String::new() };
    let related = finding
        .related
        .iter()
        .map(|related| format!("{}:{}: {}", related.place.file, related.place.line, related.message));
    // A message has no escape for a colon.
    let message: Vec<_> = finding.paragraphs().chain(related).map(|text| data(&text).replace("::", ": : ")).collect();
    format!("::{severity} file={file},line={line},endLine={end_line}{columns},title={code}::{}\n", message.join("%0A"))
}

fn data(text: &str) -> String {
    printable(text).replace('%', "%25")
}
