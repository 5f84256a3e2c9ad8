//! PEEK, POKE and their kin.

use basicc_abi::{Error, Omissible};
use basicc_core::{Result, Runtime, Stop};

use crate::screen::on_machine;

/// What FRE gives on a C64 with no program in it: 38909, as a signed number.
const FREE_BYTES: i64 = 38_909 - 65_536;
const USR_VECTOR: i32 = 785;
/// The ROM routine that the USR vector points to at power-on.
const ILLEGAL_QUANTITY: u16 = 0xB248;

pub(crate) fn cbm_peek(rt: &mut Runtime, address: i64) -> Result<i64> {
    on_machine(rt, |machine, host| machine.peek(host, address as i32)).map(i64::from)
}

pub(crate) fn cbm_poke(rt: &mut Runtime, address: i64, value: i64) -> Result<()> {
    on_machine(rt, |machine, host| machine.poke(host, address as i32, value as i32))
}

pub(crate) fn cbm_wait(rt: &mut Runtime, address: i64, mask: i64, invert: Omissible) -> Result<()> {
    on_machine(rt, |machine, host| {
        machine.wait(host, address as i32, mask as i32, invert.get().map(|bits| bits as i32))
    })
}

pub(crate) fn cbm_usr(rt: &mut Runtime) -> Result<()> {
    let vector =
        on_machine(rt, |machine, host| Ok([machine.peek(host, USR_VECTOR)?, machine.peek(host, USR_VECTOR + 1)?]))?;
    Err(match u16::from_le_bytes(vector) {
        0 | ILLEGAL_QUANTITY => Error::IllegalArgument.into(),
        address => Stop::Abandon(format!("USR calls machine code at {address}, which cannot be run")),
    })
}

pub(crate) fn cbm_free_bytes(_: &mut Runtime) -> i64 {
    FREE_BYTES
}

/// Only files set ST, and none has been read or written.
pub(crate) fn cbm_status(_: &mut Runtime) -> i64 {
    0
}
