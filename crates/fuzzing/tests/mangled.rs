//! No input makes a parser panic, or the compiler fail within itself.
//!
//! Each target's seeds are cut, spliced and corrupted. `BASICC_SEEDS=1000..5000` tries other changes, and more of them.
#![cfg(test)]

use std::ops::Range;
use std::panic::catch_unwind;

use basicc_fuzzing::Target;
use fastrand::Rng;
use rayon::prelude::*;

#[test]
fn mangled_inputs_are_taken_or_refused() {
    let mut faults = Vec::new();
    for target in Target::all() {
        let inputs = target.seeds();
        assert!(!inputs.is_empty(), "{target} has no seeds");
        faults.par_extend(random_seeds().into_par_iter().filter_map(|seed| {
            let mut rng = Rng::with_seed(seed);
            let index = rng.usize(..inputs.len());
            let donor = if rng.bool() { index } else { (index + rng.usize(..60)) % inputs.len() };
            let input = mangled(inputs[index].clone(), &inputs[donor], &mut rng);
            catch_unwind(|| target.run(&input))
                .err()
                .map(|_| format!("{target}, seed {seed}: {}", input.escape_ascii()))
        }));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn random_seeds() -> Range<u64> {
    let Ok(seeds) = std::env::var("BASICC_SEEDS") else { return 0..200 };
    let (first, end) = seeds.split_once("..").unwrap();
    first.parse().unwrap()..end.parse().unwrap()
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
