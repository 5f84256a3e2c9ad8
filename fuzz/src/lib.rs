//! Joins libFuzzer to the targets in `crates/fuzzing`.

#[macro_export]
macro_rules! target {
    ($name:ident) => {
        use basicc_fuzzing::Target;

        libfuzzer_sys::fuzz_target!(
            init: Target::$name.sow(concat!(env!("CARGO_MANIFEST_DIR"), "/corpus").as_ref()),
            |input: &[u8]| Target::$name.run(input)
        );
    };
}
