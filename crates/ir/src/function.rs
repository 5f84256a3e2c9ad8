use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::{BlockId, Failure, Instruction, LineId, Op, Type, Value};

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    /// The line that opens a procedure, for a debugger.
    pub heading: Option<LineId>,
    /// Defined at the start of the entry block.
    pub parameters: Vec<Value>,
    pub result: Option<Type>,
    /// The first is the entry, which nothing jumps to.
    pub blocks: IndexVec<BlockId, Block>,
    pub values: IndexVec<Value, Type>,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub instructions: Vec<Instruction>,
    pub terminator: Terminator,
    /// Where control goes when an instruction raises an error that the program traps.
    pub on_error: Option<BlockId>,
    pub heat: Heat,
}

/// How often a block is expected to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heat {
    /// Seldom, so it is kept out of the way.
    Cold,
    #[default]
    Plain,
    /// In a loop, so it is worth making larger to make it faster.
    Hot,
}

#[derive(Clone, Debug, Default)]
pub enum Terminator {
    Jump(BlockId),
    /// To the first target if the condition holds.
    Branch(Value, [BlockId; 2]),
    /// To the target at that index, or to the last one if there is none.
    Switch(Value, Vec<BlockId>),
    Return(Option<Value>),
    #[default]
    Unreachable,
}

impl Function {
    pub const ENTRY: BlockId = BlockId::from_raw_unchecked(0);

    pub fn new(name: impl Into<String>, parameters: &[Type], result: Option<Type>) -> Self {
        let values: IndexVec<_, _> = parameters.iter().copied().collect();
        let blocks = index_vec::index_vec![Block::default()];
        Self { name: name.into(), heading: None, parameters: values.indices().collect(), result, blocks, values }
    }

    pub fn use_counts(&self) -> IndexVec<Value, u32> {
        let mut counts: IndexVec<Value, _> = index_vec::index_vec![0; self.values.len()];
        self.blocks.iter().flat_map(Block::operands).for_each(|value| counts[value] += 1);
        counts
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    /// Gives a copy of an instruction the new names of its operands, and a new name for its result.
    pub fn rename(&mut self, copy: &mut Instruction, names: &mut FxHashMap<Value, Value>) {
        copy.operands.iter_mut().for_each(|operand| *operand = names.get(operand).copied().unwrap_or(*operand));
        if let Some(result) = &mut copy.result {
            let name = self.values.push(self.values[*result]);
            names.insert(std::mem::replace(result, name), name);
        }
    }

    pub fn renamed(&mut self, mut copy: Block, names: &mut FxHashMap<Value, Value>) -> Block {
        copy.instructions.iter_mut().for_each(|instruction| self.rename(instruction, names));
        copy.terminator
            .operand_mut()
            .into_iter()
            .for_each(|operand| *operand = names.get(operand).copied().unwrap_or(*operand));
        copy
    }
}

impl Block {
    /// The blocks that control can leave for from the middle of this one.
    pub fn side_exits(&self) -> impl Iterator<Item = BlockId> {
        let exits = self.instructions.iter().filter_map(|instruction| match instruction.op {
            Op::Check(Failure::Exit(target)) => Some(target),
            _ => None,
        });
        exits.chain(self.on_error)
    }

    pub fn successors(&self) -> impl Iterator<Item = BlockId> {
        self.terminator.targets().iter().copied().chain(self.side_exits())
    }

    pub fn successors_mut(&mut self) -> impl Iterator<Item = &mut BlockId> {
        let exits = self.instructions.iter_mut().filter_map(|instruction| match &mut instruction.op {
            Op::Check(Failure::Exit(target)) => Some(target),
            _ => None,
        });
        self.terminator.targets_mut().iter_mut().chain(exits).chain(&mut self.on_error)
    }

    pub fn results(&self) -> impl Iterator<Item = Value> {
        self.instructions.iter().filter_map(|instruction| instruction.result)
    }

    pub fn operands(&self) -> impl Iterator<Item = Value> {
        let operands = self.instructions.iter().flat_map(|instruction| instruction.operands.iter().copied());
        operands.chain(self.terminator.operand())
    }

    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        let operands = self.instructions.iter_mut().flat_map(|instruction| &mut instruction.operands);
        operands.chain(self.terminator.operand_mut())
    }
}

impl Terminator {
    pub fn targets(&self) -> &[BlockId] {
        match self {
            Self::Jump(target) => std::slice::from_ref(target),
            Self::Branch(_, targets) => targets,
            Self::Switch(_, targets) => targets,
            Self::Return(_) | Self::Unreachable => &[],
        }
    }

    pub fn targets_mut(&mut self) -> &mut [BlockId] {
        match self {
            Self::Jump(target) => std::slice::from_mut(target),
            Self::Branch(_, targets) => targets,
            Self::Switch(_, targets) => targets,
            Self::Return(_) | Self::Unreachable => &mut [],
        }
    }

    pub fn operand(&self) -> Option<Value> {
        match *self {
            Self::Branch(value, _) | Self::Switch(value, _) | Self::Return(Some(value)) => Some(value),
            Self::Jump(_) | Self::Return(None) | Self::Unreachable => None,
        }
    }

    pub fn operand_mut(&mut self) -> Option<&mut Value> {
        match self {
            Self::Branch(value, _) | Self::Switch(value, _) | Self::Return(Some(value)) => Some(value),
            Self::Jump(_) | Self::Return(None) | Self::Unreachable => None,
        }
    }
}
