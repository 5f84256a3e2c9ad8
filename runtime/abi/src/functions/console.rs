//! PRINT, INPUT, READ and LIST.

use crate::{Format, ItemKind, Notation, Real, Text};

#[macro_export]
macro_rules! console_functions {
    ($then:path) => {
        $then! {
            needs None;
            Fallible fn print_text(text: Text);
            Fallible fn print_real(format: Format, notation: Notation, value: Real);
            Fallible fn print_int(value: i64);
            Fallible fn print_zone();
            Fallible fn print_tab(column: i64);
            Fallible fn print_spaces(count: i64);
            Fallible fn print_line_end();
            /// The cursor's column, from 0.
            Pure fn print_column() -> i64;
            Fallible fn list(first: i64, last: i64);

            /// Asks for a reply with an item for each `ItemKind` in `kinds`. False means that nothing is to be assigned.
            Fallible fn input_begin(prompt: Text, kinds: Text) -> bool;
            /// Moves to the next item. False means that the statement must start again.
            Fallible fn input_advance(kind: ItemKind) -> bool;
            Fallible fn input_real() -> Real;
            Fallible fn input_text() -> Text;
            Fallible fn input_end();
            /// INKEY$ and GET: the key that is waiting, or the empty string.
            Fallible fn key_text() -> Text;
            /// GET into a number.
            Fallible fn key_real() -> Real;

            Fallible fn read_real(kind: ItemKind) -> Real;
            Fallible fn read_text() -> Text;
            Total fn restore(item: i64);
        }
    };
}

console_functions!(crate::function::describe);
