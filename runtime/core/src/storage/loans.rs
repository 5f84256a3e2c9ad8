//! The variables whose addresses a program has taken.
//!
//! A program may keep an address for longer than the variable lives. So a loan ends when its memory is freed or its
//! procedure returns, and from then on the address leads only to the emulated machine's own memory.

use std::ops::Range;

use basicc_abi::{Address, Holding, Omissible};

use crate::Runtime;
use crate::boundary::block::Block;

pub struct Loan {
    pub block: Block,
    pub holding: Holding,
    /// Where the machine shows it, once the machine has chosen.
    pub address: Option<usize>,
    /// The procedure in whose frame it may be.
    procedure: Option<i64>,
}

#[derive(Default)]
pub struct Loans(pub Vec<Loan>);

impl Loans {
    /// Ends the loans of memory that is about to be freed.
    #[inline]
    pub(super) fn end_within(&mut self, freed: impl FnOnce() -> Range<usize>) {
        if !self.0.is_empty() {
            let freed = freed();
            self.0.retain(|loan| !freed.contains(&loan.block.extent().start));
        }
    }
}

pub(crate) fn loan_begin(rt: &mut Runtime, whole: Address, bytes: i64, holding: Holding, procedure: Omissible) -> i64 {
    let (block, Loans(loans)) = (Block::of(whole, bytes, holding), &mut rt.loans);
    let known = loans.iter().position(|loan| loan.holding == holding && loan.block.extent() == block.extent());
    known.unwrap_or_else(|| {
        loans.push(Loan { block, holding, address: None, procedure: procedure.get() });
        loans.len() - 1
    }) as i64
}

pub(crate) fn loans_end(rt: &mut Runtime, procedure: i64) {
    rt.loans.0.retain(|loan| loan.procedure != Some(procedure));
}
