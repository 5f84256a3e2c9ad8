//! Tests that run the compiler and what it builds. They are one executable, so that it is linked once.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

mod check;
mod codes;
mod command_line;
mod commodore;
mod compare;
mod debugging;
mod def_rules;
mod house;
mod inline_arithmetic;
mod isbasic;
mod manual;
mod mbasic;
mod pc;
mod quickbasic;
mod random;
mod robustness;
mod running;
mod support;
mod vectors;
