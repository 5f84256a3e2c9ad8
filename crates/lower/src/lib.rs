//! Lowers a checked program to the IR.
//!
//! This is where the interpreter's mechanisms are spelt out or, where the flow analyses allow, left out: the GOSUB
//! stack, loop frames, array descriptors, saved variables, string ownership and RESUME.
//!
//! A function is lowered by following control from its entry, so dead code is never seen, and a step that is reached
//! from two functions, or through an inlined GOSUB, is simply lowered again.

mod arrays;
mod bindings;
mod calls;
mod do_loops;
mod exceptions;
mod expr;
mod gosub;
mod layout;
mod loop_switch;
mod loops;
mod places;
mod procedure;
mod resumption;
mod steps;
mod storage;
mod strings;
mod traps;

use basicc_flow::Flow;
use basicc_hir::{self as hir, Action, ProcedureId, StepId, VariableId};
use basicc_ir::{BlockId, Builder, Data, Function, FunctionId, Instruction, Op, Program, Terminator, Value, VarId};
use fixedbitset::FixedBitSet;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

pub use basicc_flow::Effort;

use storage::Storage;

pub fn lower(program: &hir::Program, effort: Effort) -> Program {
    let flow = Flow::of(program, effort);
    let mut data = Data::default();
    let storage = Storage::new(&flow, &mut data);
    let context = Context {
        flow: &flow,
        program,
        storage,
        leaders: leaders(program),
        effort,
        counts_gosubs: program.counts_gosubs(),
    };
    let procedures = program.procedures.indices().map(Unit::Procedure);
    let units =
        [Unit::Main].into_iter().chain(procedures).chain(context.storage.resumption.as_ref().map(|_| Unit::Handlers));
    let mut functions: IndexVec<_, _> = units.map(|unit| context.function(unit, &mut data)).collect();
    start_runtime_parts(&mut functions, program.parts.clone());
    Program { functions, data, lines: program.lines.clone(), manifest: program.manifest.clone() }
}

/// What a function is lowered from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Main,
    Procedure(ProcedureId),
    /// The main program's handlers, for a procedure to call.
    Handlers,
}

/// What all functions share.
struct Context<'a> {
    program: &'a hir::Program,
    flow: &'a Flow<'a>,
    storage: Storage,
    /// The steps that start a block.
    leaders: FixedBitSet,
    effort: Effort,
    counts_gosubs: bool,
}

/// The state of lowering one function.
struct Lowerer<'a> {
    cx: &'a Context<'a>,
    ir: Builder<'a>,
    unit: Unit,
    /// None in the main program.
    frame: Option<procedure::Frame>,
    /// The function's own stand-ins for global variables.
    private: FxHashMap<VariableId, VarId>,
    blocks: FxHashMap<Site, BlockId>,
    pending: Vec<Site>,
    /// Where RETURN goes, if the current step is in an inlined subroutine.
    inlined: Option<BlockId>,
    /// The values of each `Bind` around the current expression.
    bound: Vec<Vec<Value>>,
    returns: gosub::Returns,
    loop_switch: Option<loop_switch::LoopSwitch>,
    traps: traps::Traps,
    bindings: bindings::Bindings,
    landings: exceptions::Landings,
}

/// One copy of a step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Site {
    step: StepId,
    inlined: Option<BlockId>,
}

impl Context<'_> {
    fn function(&self, unit: Unit, data: &mut Data) -> Function {
        let mut function = match unit {
            Unit::Main => Function::new("main", &[], None),
            Unit::Procedure(id) => self.signature(id),
            Unit::Handlers => Function::new("handlers", &[], Some(basicc_ir::Type::Int)),
        };
        let mut lowerer = Lowerer {
            cx: self,
            ir: Builder::new(&mut function, data),
            unit,
            frame: None,
            private: FxHashMap::default(),
            blocks: FxHashMap::default(),
            pending: Vec::new(),
            inlined: None,
            bound: Vec::new(),
            returns: gosub::Returns::default(),
            loop_switch: None,
            traps: traps::Traps::default(),
            bindings: bindings::Bindings::default(),
            landings: exceptions::Landings::default(),
        };
        match unit {
            Unit::Main => lowerer.jump_to(StepId::new(0)),
            Unit::Procedure(id) => lowerer.enter(id),
            Unit::Handlers => lowerer.enter_handlers(),
        }
        while let Some(site) = lowerer.pending.pop() {
            lowerer.run_of_steps(site);
        }
        lowerer.finish_returns();
        lowerer.finish_loop_switch();
        lowerer.finish_traps();
        lowerer.finish_landings();
        function
    }
}

impl Lowerer<'_> {
    /// The block that starts at a step, which is lowered later if this is its first mention.
    fn block_at(&mut self, step: StepId) -> BlockId {
        self.block_of(Site { step, inlined: self.inlined })
    }

    fn block_of(&mut self, site: Site) -> BlockId {
        *self.blocks.entry(site).or_insert_with(|| {
            self.pending.push(site);
            self.ir.new_block()
        })
    }

    fn jump_to(&mut self, step: StepId) {
        let target = self.block_at(step);
        self.ir.terminate(Terminator::Jump(target));
    }

    /// Lowers steps from the start of a block until control leaves, or reaches the start of another.
    fn run_of_steps(&mut self, site: Site) {
        (self.ir.block, self.inlined) = (self.blocks[&site], site.inlined);
        let mut step = site.step;
        self.ir.function.blocks[self.ir.block].on_error = self.landing(self.cx.program.steps[step].statement);
        while self.step(step) == steps::Control::GoesOn {
            step += 1;
            if self.cx.leaders[step.index()] {
                return self.jump_to(step);
            }
        }
    }
}

fn function_id(procedure: ProcedureId) -> FunctionId {
    FunctionId::new(procedure.index() + 1)
}

fn leaders(program: &hir::Program) -> FixedBitSet {
    let jumps = program.steps.iter().flat_map(|step| match &step.action {
        Action::Gosub(label) => std::slice::from_ref(label),
        action => action.jumps(),
    });
    let labels = jumps.chain(program.loops.iter().map(|code| &code.body)).chain(&program.handlers);
    // Each statement has its own landing for errors, and RESUME can start it.
    let statements = program.statements.iter().filter(|_| program.traps_errors()).map(|statement| statement.start);
    let mut leaders = FixedBitSet::with_capacity(program.steps.len() + 1);
    leaders.extend(labels.map(|&label| program.labels[label]).chain(statements).map(StepId::index));
    leaders
}

/// Starts the parts of the runtime that the program calls into. No other part is linked.
fn start_runtime_parts(
    functions: &mut IndexVec<FunctionId, Function>,
    mut starters: Vec<&'static basicc_abi::Function>,
) {
    for instruction in functions.iter().flat_map(Function::instructions) {
        if let Op::Runtime(function) = instruction.op {
            let needed: Vec<_> = std::iter::successors(function.needs, |starter| starter.needs).collect();
            for starter in needed.into_iter().rev() {
                if !starters.contains(&starter) {
                    starters.push(starter);
                }
            }
        }
    }
    starters.push(&basicc_abi::functions::started);
    let call =
        |starter| Instruction { result: None, op: Op::Runtime(starter), operands: Default::default(), line: None };
    functions[Program::MAIN].blocks[Function::ENTRY].instructions.splice(..0, starters.into_iter().map(call));
}
