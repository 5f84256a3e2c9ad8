//! Inputs that once made the compiler panic.
#![cfg(test)]

use basicc_fuzzing::Target;

#[test]
fn tokens_inside_data_that_is_spelt_out() {
    Target::MbasicSaved.run(
        b"Ta.rodata\x08\xcd\xcb\xf3\x13\xf6\x14\xfd\x13 :\x8f\xfbnote\0\
          Rb\x1e\0\xb4\xf2 I\xf1\x13:I\xf0I\0\0\0\0\0\0\0]\0\0\0\0:\0\xeb\xb8\0",
    );
}
