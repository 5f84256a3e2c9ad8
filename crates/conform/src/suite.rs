//! The command's usual job: judge every case, and report.

use std::fs::File;
use std::io::{BufWriter, Write};

use crate::options::Format;
use crate::report::{Entry, Report, html, json, junit, text};
use crate::{Context, Error, KnownFailures, Options, Outcome, Runner, Status, discover, parallel};

pub(crate) fn run(
    options: &Options,
    context: &Context<'_>,
    runner: &Runner,
    out: &mut dyn Write,
) -> Result<Outcome, Error> {
    let known = options.known_failures.as_deref().map(KnownFailures::load).transpose()?.unwrap_or_default();
    let cases = options.select(discover(&options.paths, &context.dialects)?, |case| (case.name(), &case.dialect))?;
    let entries =
        parallel::map(&cases, options.jobs, |case| Ok(Entry::new(case, known.apply(case, runner.judge(case)?))))?;
    let report = Report::new(entries, &context.dialects);

    match options.format {
        Format::Text => text::write(&report, out),
        Format::Json => json::write(&report, out),
        Format::Junit => junit::write(&report, out),
    }
    .map_err(Error::Report)?;
    if let Some(path) = &options.html {
        let mut page = BufWriter::new(File::create(path).map_err(Error::file(path))?);
        html::write(&report, &mut page).and_then(|()| page.flush()).map_err(Error::file(path))?;
    }

    if !cases.is_empty() && report.cases.iter().all(|entry| entry.status == Status::Skipped) {
        return Err(Error::NothingRan);
    }
    Ok(if report.tally.failed == 0 { Outcome::Passed } else { Outcome::Failed })
}
