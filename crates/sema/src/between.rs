//! What happens between statements: polling for events, and keeping the original's pace.
//!
//! Only the whole program shows whether it needs either, so their steps are put in after checking.

use std::ops::Range;

use basicc_abi::functions as rt;
use basicc_dialect::Pace;
use basicc_hir::{
    Action, Expr, ExprKind, IntOp, Label, Place, Procedure, ProcedureId, Program, Relation, StepId, Type, VariableKind,
};
use index_vec::IndexVec;

use crate::Checker;
use crate::screen::ScreenUse;

impl Checker<'_> {
    /// Makes a label the start of an event's handler, and gives the number that the runtime knows it by.
    pub(crate) fn event_handler(&mut self, label: Label) -> i64 {
        self.event_handlers.push(label);
        self.event_handlers.len() as i64 - 1
    }

    /// Before each statement, calls the handler that is due. Its own RETURN comes straight back.
    pub(crate) fn poll_for_events(&mut self) {
        if self.event_handlers.is_empty() {
            return;
        }
        let (text_end, dispatch) = (self.program.steps.next_idx(), self.label_here());
        let handlers = std::mem::take(&mut self.event_handlers);
        self.emit(Action::Switch(Expr::runtime(&rt::event_handler, [], Type::Long), handlers));
        self.emit(Action::Return);
        let bodies = self.procedure_bodies();
        let caller = (!bodies.is_empty()).then(|| self.procedure_that_runs(dispatch));
        self.insert_steps(|checker, id, starts_statement| {
            if starts_statement && id < text_end {
                let is_due =
                    Expr::runtime(&rt::event_poll, [Expr::new(ExprKind::GosubDepth, [], Type::Long)], Type::Bool);
                let call = caller.filter(|_| bodies.iter().any(|body| body.contains(&id)));
                let call = call.map(|caller| Action::Evaluate(Expr::new(ExprKind::Call(caller), [], Type::Nothing)));
                checker.only_if(is_due, call.unwrap_or(Action::Gosub(dispatch)));
            }
        });
    }

    /// The steps of each procedure, which are those that the main program jumps over.
    fn procedure_bodies(&self) -> Vec<Range<StepId>> {
        let Program { procedures, labels, steps, .. } = &self.program;
        let body = |entry: StepId| match steps.raw[..entry.index()].last()?.action {
            Action::Jump(end) => Some(entry..labels[end]),
            _ => None,
        };
        procedures.iter().filter_map(|procedure| body(labels[procedure.entry])).collect()
    }

    /// A GOSUB would copy the handlers into each procedure, so all of them call this one.
    fn procedure_that_runs(&mut self, subroutine: Label) -> ProcedureId {
        let entry = self.label_here();
        self.emit(Action::Gosub(subroutine));
        self.emit(Action::Leave(None));
        self.program.procedures.push(Procedure {
            name: "events".to_owned(),
            entry,
            parameters: Vec::new(),
            locals: Vec::new(),
            result: Type::Nothing,
            blames_caller: false,
            is_resumable: true,
            reentry: None,
        })
    }

    /// Counts work down from what the runtime has granted, which with no display is too much to run out often.
    pub(crate) fn keep_pace(&mut self, screen: ScreenUse) {
        let rules = &self.dialect.screen;
        let needs_display = match rules.pace {
            Pace::Auto if screen == ScreenUse::Live => true,
            Pace::Original => false,
            Pace::Auto | Pace::Full => return,
        };
        let is_operand =
            |node: &&Expr| matches!(node.kind, ExprKind::Constant(_) | ExprKind::Variable(_) | ExprKind::Element(_));
        let operands: IndexVec<StepId, _> =
            self.program.steps.iter().map(|step| step.action.nodes().filter(is_operand).count()).collect();
        let left = self.new_variable("pace", Type::Long, VariableKind::Hidden);
        self.insert_steps(|checker, id, starts_statement| {
            let work = operands[id] + usize::from(starts_statement);
            if work > 0 {
                checker.assign(left, checker.read(left).int_op(IntOp::Subtract, Expr::int(work as i64)));
            }
            if starts_statement {
                let needs_display = Expr::truth(needs_display);
                let arguments = [Expr::int(rules.speed.into()), needs_display, checker.read(left)];
                let renew =
                    Action::Assign(vec![Place::Variable(left)], Expr::runtime(&rt::pace, arguments, Type::Long));
                checker.only_if(checker.read(left).int_compare(Relation::LESS, Expr::int(0)), renew);
            }
        });
    }

    fn only_if(&mut self, condition: Expr, action: Action) {
        let after = self.new_label();
        self.emit(Action::JumpUnless(condition, after));
        self.emit(action);
        self.place(after);
    }

    /// Lets `emit` put steps before each step, given whether that starts its statement. A jump to it runs them too.
    pub(crate) fn insert_steps(&mut self, mut emit: impl FnMut(&mut Self, StepId, bool)) {
        let (steps, labels) = (std::mem::take(&mut self.program.steps), self.program.labels.len());
        let mut moved = IndexVec::<StepId, StepId>::with_capacity(steps.len() + 1);
        for (id, step) in steps.into_iter_enumerated() {
            let first = self.program.steps.next_idx();
            moved.push(first);
            emit(self, id, self.program.statements[step.statement].start == id);
            self.program.steps.raw[first.index()..].iter_mut().for_each(|added| added.statement = step.statement);
            self.program.steps.push(step);
        }
        moved.push(self.program.steps.next_idx());
        let starts = self.program.statements.iter_mut().map(|statement| &mut statement.start);
        self.program.labels.iter_mut().take(labels).chain(starts).for_each(|step| *step = moved[*step]);
    }
}
