//! The nests of loops in a function.
//!
//! GOTO and GOSUB make loops with several entries, so a loop here is any strongly connected set of blocks. Its inner
//! loops are what is still connected once its entries are cut.

use basicc_ir::graph::{predecessors, reverse_postorder};
use basicc_ir::{BlockId, Function, Heat};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::components;

/// Tangles can nest as deeply as they are large, and each level costs a pass over them.
const DEEPEST: usize = 12;

pub(crate) struct Loop {
    /// Those of the inner loops too.
    pub blocks: Vec<BlockId>,
    pub inner: Vec<Loop>,
}

/// The outermost loops. Cold blocks are in none.
pub(crate) fn loops(function: &Function) -> Vec<Loop> {
    let mut blocks = reverse_postorder(function);
    let predecessors = predecessors(function, &blocks);
    blocks.retain(|&block| function.blocks[block].heat != Heat::Cold);
    Finder { function, predecessors }.within(&blocks, &FxHashSet::default(), DEEPEST)
}

struct Finder<'a> {
    function: &'a Function,
    predecessors: IndexVec<BlockId, Vec<BlockId>>,
}

impl Finder<'_> {
    /// The loops among `blocks` that need no edge into an entry.
    fn within(&self, blocks: &[BlockId], entries: &FxHashSet<BlockId>, depth: usize) -> Vec<Loop> {
        let positions: FxHashMap<_, _> =
            blocks.iter().enumerate().map(|(position, &block)| (block, position)).collect();
        let targets = |from: usize| {
            let targets = self.function.blocks[blocks[from]].terminator.targets().iter();
            targets.filter(|target| !entries.contains(target)).filter_map(|target| positions.get(target).copied())
        };
        let mut found =
            components(blocks.len(), (0..blocks.len()).flat_map(|from| targets(from).map(move |to| (from, to))));
        found.retain(|component| component.len() > 1 || targets(component[0]).any(|to| to == component[0]));
        let nest = |mut component: Vec<usize>| {
            component.sort_unstable();
            let blocks: Vec<_> = component.into_iter().map(|position| blocks[position]).collect();
            let inner = if depth > 0 { self.within(&blocks, &self.entries(&blocks), depth - 1) } else { Vec::new() };
            Loop { blocks, inner }
        };
        found.into_iter().map(nest).collect()
    }

    /// Where control enters a loop, but for the odd way in from a cold block.
    fn entries(&self, blocks: &[BlockId]) -> FxHashSet<BlockId> {
        let inside: FxHashSet<_> = blocks.iter().copied().collect();
        let is_outside = |from: &BlockId| !inside.contains(from) && self.function.blocks[*from].heat != Heat::Cold;
        let entered = blocks.iter().filter(|&&block| self.predecessors[block].iter().any(is_outside));
        entered.chain(blocks.first()).copied().collect()
    }
}
