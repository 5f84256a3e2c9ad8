//! Commodore's machines.

use crate::{Omissible, Text};

/// What works without a screen.
#[macro_export]
macro_rules! commodore_functions {
    ($then:path) => {
        $then! {
            needs None;
            /// Puts the emulated machine in place of the plain console.
            Total fn cbm_attach();
            /// TI.
            Total fn cbm_jiffies() -> i64;
            /// TI$.
            Fallible fn cbm_time() -> Text;
            Fallible fn cbm_set_time(time: Text);
            /// ST.
            Pure fn cbm_status() -> i64;
            /// FRE.
            Pure fn cbm_free_bytes() -> i64;
            /// CONT, which in a program runs itself for ever.
            Fallible fn cbm_hang();
        }
    };
}

/// What needs the machine's memory and screen.
#[macro_export]
macro_rules! commodore_machine_functions {
    ($then:path) => {
        $then! {
            needs Some(&cbm_attach);
            Fallible fn cbm_peek(address: i64) -> i64;
            Fallible fn cbm_poke(address: i64, value: i64);
            Fallible fn cbm_wait(address: i64, mask: i64, invert: Omissible);
            Fallible fn cbm_usr();
        }
    };
}

commodore_functions!(crate::function::describe);
commodore_machine_functions!(crate::function::describe);
