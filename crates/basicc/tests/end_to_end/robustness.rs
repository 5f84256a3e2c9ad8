//! No source makes the compiler panic, or fail within itself.
//!
//! The conformance cases are cut, spliced and corrupted, and each result is compiled under a dialect chosen at random.
//! `BASICC_SEEDS=1000..5000` tries other seeds, and more of them.

use std::panic::{AssertUnwindSafe, catch_unwind};

use basicc_diagnostics::{Colour, Format, Report};
use basicc_dialect::Dialect;
use basicc_driver::{Analysis, OptLevel};
use basicc_lint::{Levels, Policy};
use fastrand::Rng;
use rayon::prelude::*;

use crate::support::{repository, seeds};

#[test]
fn mangled_programs_are_compiled_or_refused() {
    let dialects = Dialect::all_built_in().unwrap();
    let names: Vec<_> = dialects.iter().map(|dialect| dialect.name.clone()).collect();
    let cases = basicc_conform::discover(&[repository().join("tests/conformance")], &names).unwrap();
    let read = |case: &basicc_conform::Case| std::fs::read(case.path.with_extension("").with_extension("bas")).unwrap();
    let texts: Vec<_> = cases.iter().map(read).collect();
    let fault = |seed| {
        let mut rng = Rng::with_seed(seed);
        let index = rng.usize(..cases.len());
        let own = dialects.iter().find(|dialect| dialect.name == cases[index].dialect).unwrap();
        let dialect = if rng.u8(..4) == 0 { &dialects[rng.usize(..dialects.len())] } else { own };
        let donor = if rng.bool() { index } else { (index + rng.usize(..60)) % cases.len() };
        let program = mangled(texts[index].clone(), &texts[donor], &mut rng);
        let level = if rng.bool() { OptLevel::Full } else { OptLevel::None };
        let other = &dialects[rng.usize(..dialects.len())];
        let outcome = catch_unwind(AssertUnwindSafe(|| compile(&program, dialect, other, level)))
            .unwrap_or(Err("panic".to_owned()));
        outcome
            .err()
            .map(|why| format!("seed {seed} under {}: {why}\n{}", dialect.name, String::from_utf8_lossy(&program)))
    };
    let pool = rayon::ThreadPoolBuilder::new().stack_size(basicc_driver::STACK_SIZE).build().unwrap();
    let faults: Vec<_> = pool.install(|| seeds(1000).into_par_iter().filter_map(fault).collect());
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn compile(program: &[u8], dialect: &Dialect, other: &Dialect, level: OptLevel) -> Result<(), String> {
    let Ok(analysis) = Analysis::of(program, dialect) else { return Ok(()) };
    let policy = Policy { levels: &Levels::default(), portable_to: &[other], alternatives: &[other] };
    let diagnostics = basicc_lint::check(&analysis, dialect, &policy);
    let text = analysis.source.text.clone();
    let reports = [Report { file: "p.bas".to_owned(), dialect: None, text, excerpts: Vec::new(), diagnostics }];
    for format in [Format::Human, Format::Json] {
        format.render(&reports, Colour::Never);
    }
    if analysis.is_refused() {
        Ok(())
    } else {
        analysis.object(level, None).map(drop).map_err(|error| error.to_string())
    }
}

/// Most changes replace whole words, so that the program often still gets as far as code generation.
fn mangled(mut program: Vec<u8>, donor: &[u8], rng: &mut Rng) -> Vec<u8> {
    let words = |text: &[u8], rng: &mut Rng, most: usize| {
        let is_edge =
            |&at: &usize| at == 0 || !(text[at - 1].is_ascii_alphanumeric() && text[at].is_ascii_alphanumeric());
        let edges: Vec<_> = (0..text.len()).filter(is_edge).chain([text.len()]).collect();
        let first = rng.usize(..edges.len());
        edges[first]..edges[(first + rng.usize(..=most)).min(edges.len() - 1)]
    };
    for _ in 0..rng.u8(1..5) {
        let most = [1, 2, 12][rng.usize(..3)];
        let target = words(&program, rng, most);
        let replacement = match rng.u8(..12) {
            0 => vec![rng.u8(..)],
            1 => ["0", "-1", "99999", "1E38", "2147483647", "\"\""][rng.usize(..6)].into(),
            _ => donor[words(donor, rng, most)].to_vec(),
        };
        program.splice(target, replacement);
    }
    program
}
