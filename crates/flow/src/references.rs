//! Which reference parameters can be passed as plain values.
//!
//! A copy is as good as the place if nothing changes the place during the call. So each parameter gets the variables
//! and arrays that it may stand for, and each procedure those that it may change, and the two must not meet.

use basicc_hir::{
    Action, ArrayId, ArrayKind, Expr, ExprKind, Place, ProcedureId, Program, Type, VariableId, VariableKind,
};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Effort, Procedures, reachable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    /// The procedure gets a value, and makes it its own.
    Copy,
    /// It gets a string that stays as it is, and needs no copy.
    View,
    Address,
}

pub struct References {
    /// For each reference parameter.
    passing: FxHashMap<VariableId, Passing>,
    /// Whether an array can be freed while a statement is waiting for a procedure.
    pub calls_free_arrays: bool,
}

/// What a place is a part of. An array parameter counts as its variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Root {
    Variable(VariableId),
    Array(ArrayId),
}

type Roots = FxHashSet<Root>;

impl References {
    pub(crate) fn of(program: &Program, procedures: &Procedures, effort: Effort) -> Self {
        let frees = |action: &Action| matches!(action, Action::Erase(_) | Action::Clear);
        let calls_free_arrays = if program.traps_errors() {
            program.steps.iter().any(|step| frees(&step.action))
        } else {
            procedures.iter().flat_map(|facts| &facts.body).any(|&step| frees(&program.steps[step].action))
        };
        let aliases = (effort == Effort::Full).then(|| Aliases::of(program, procedures));
        let mut passing = FxHashMap::default();
        for (id, procedure) in program.procedures.iter_enumerated() {
            let changed = aliases.as_ref().map(|aliases| aliases.changed_during(id, procedures));
            for &parameter in &procedure.parameters {
                let variable = &program.variables[parameter];
                let proven = aliases
                    .as_ref()
                    .zip(changed.as_ref())
                    .map(|(aliases, changed)| aliases.passing(parameter, changed));
                if variable.kind == VariableKind::Reference {
                    passing.insert(parameter, proven.unwrap_or(Passing::Address));
                }
            }
        }
        Self { passing, calls_free_arrays }
    }

    pub fn passing(&self, variable: VariableId) -> Passing {
        self.passing.get(&variable).copied().unwrap_or(Passing::Copy)
    }
}

struct Aliases<'a> {
    program: &'a Program,
    /// For each parameter, what is passed to it.
    arguments: FxHashMap<Root, Roots>,
    /// What has had its address given to the runtime, which may keep it.
    escaped: Roots,
    /// What each procedure assigns to under its own names, itself or by passing it on.
    written: IndexVec<ProcedureId, Roots>,
}

impl<'a> Aliases<'a> {
    fn of(program: &'a Program, procedures: &Procedures) -> Self {
        let mut aliases =
            Self { program, arguments: FxHashMap::default(), escaped: Roots::default(), written: IndexVec::new() };
        for node in program.steps.iter().flat_map(|step| step.action.nodes()) {
            for (parameter, argument) in aliases.passed_by(node) {
                aliases.arguments.entry(parameter).or_default().insert(argument);
            }
            if matches!(node.kind, ExprKind::Runtime(_)) {
                let given: Vec<_> = node.operands.iter().filter_map(|operand| aliases.addressed(operand)).collect();
                aliases.escaped.extend(given);
            }
        }
        let actions = |id: ProcedureId| procedures[id].body.iter().map(|&step| &program.steps[step].action);
        aliases.written = procedures
            .indices()
            .map(|id| actions(id).flat_map(|action| aliases.written_by(action)).collect())
            .collect();
        let mut passed_on = Vec::new();
        for id in procedures.indices() {
            for node in actions(id).flat_map(Action::nodes) {
                if let ExprKind::Call(callee) = node.kind {
                    passed_on.extend(aliases.passed_by(node).into_iter().map(|pair| (id, callee, pair)));
                }
            }
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &(caller, callee, (parameter, argument)) in &passed_on {
                has_grown |= aliases.written[callee].contains(&parameter) && aliases.written[caller].insert(argument);
            }
        }
        let escaped: Vec<_> = aliases.escaped.iter().flat_map(|&root| aliases.referents(root)).collect();
        aliases.escaped.extend(escaped);
        aliases
    }

    fn array(&self, array: ArrayId) -> Root {
        match self.program.arrays[array].kind {
            ArrayKind::Parameter(variable) => Root::Variable(variable),
            ArrayKind::Global | ArrayKind::Local(_) => Root::Array(array),
        }
    }

    /// What an address points into, if the expression is one.
    fn addressed(&self, expr: &Expr) -> Option<Root> {
        let mut chain =
            std::iter::successors(Some(expr).filter(|expr| expr.ty == Type::Address), |node| node.operands.first());
        chain.find_map(|node| match node.kind {
            ExprKind::Variable(variable) => Some(Root::Variable(variable)),
            ExprKind::Element(array) | ExprKind::Array(array) => Some(self.array(array)),
            _ => None,
        })
    }

    /// For a call, each parameter that is given a place, with that place.
    fn passed_by(&self, node: &Expr) -> Vec<(Root, Root)> {
        let ExprKind::Call(callee) = node.kind else { return Vec::new() };
        let pairs = self.program.procedures[callee].parameters.iter().zip(&node.operands);
        pairs
            .filter_map(|(&parameter, argument)| Some((Root::Variable(parameter), self.addressed(argument)?)))
            .collect()
    }

    fn written_by(&self, action: &Action) -> Vec<Root> {
        let program = self.program;
        let assigned = action.places().iter().filter_map(|place| match place {
            Place::Variable(variable) => Some(Root::Variable(*variable)),
            Place::Element(array, _) => Some(self.array(*array)),
            Place::At(address, _) => self.addressed(address),
        });
        let calls = action.nodes().filter(|node| matches!(node.kind, ExprKind::Runtime(_)));
        let given = calls.flat_map(|call| &call.operands).filter_map(|operand| self.addressed(operand));
        match action {
            Action::Clear => program
                .variables
                .indices()
                .map(Root::Variable)
                .chain(program.arrays.indices().map(Root::Array))
                .collect(),
            Action::Erase(array) => vec![self.array(*array)],
            _ => assigned.chain(given).collect(),
        }
    }

    /// Everything that a parameter may stand for, through any number of calls.
    fn referents(&self, parameter: Root) -> impl Iterator<Item = Root> {
        let onward = |root| self.arguments.get(&root).into_iter().flatten().copied();
        onward(parameter).flat_map(move |argument| reachable(argument, onward))
    }

    /// What a call may change of all that existed before it.
    fn changed_during(&self, id: ProcedureId, procedures: &Procedures) -> Roots {
        let is_global = |root: &Root| match *root {
            Root::Variable(variable) => self.program.variables[variable].kind == VariableKind::Global,
            Root::Array(array) => self.program.arrays[array].kind == ArrayKind::Global,
        };
        let running = reachable(id, |caller| procedures[caller].callees.iter().copied());
        let by_name = running.flat_map(|running| self.written[running].iter().copied()).filter(is_global);
        let by_reference = self.written[id].iter().flat_map(|&root| self.referents(root));
        by_name.chain(by_reference).chain(self.escaped.iter().copied()).collect()
    }

    fn passing(&self, parameter: VariableId, changed: &Roots) -> Passing {
        let root = Root::Variable(parameter);
        match self.program.variables[parameter].ty {
            _ if self.referents(root).any(|referent| changed.contains(&referent)) => Passing::Address,
            Type::Record(_) => Passing::Address,
            Type::Text if !self.written.iter().any(|written| written.contains(&root)) => Passing::View,
            _ => Passing::Copy,
        }
    }
}
