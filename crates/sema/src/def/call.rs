//! Calls of a user's functions.

use basicc_abi::Error;
use basicc_diagnostics::{Code, Span};
use basicc_dialect::{Binding, ErrorLine, Recursion};
use basicc_hir::{Expr, ExprKind, Relation, VariableId};
use basicc_syntax::Reference;

use super::Definition;
use crate::Checker;
use crate::fault::{Checked, Fault};

impl Checker<'_> {
    pub(crate) fn function_call(&mut self, call: &Reference) -> Checked<Expr> {
        self.warn_if_moved(&self.function_key(&call.name.value), call.span);
        self.note_function();
        let arguments = self.in_order(&call.arguments, Self::expr)?;
        let bound: Vec<_> = arguments.iter().enumerate().map(|(index, value)| Expr::bound(index, value.ty)).collect();
        match self.dispatch(call, &bound) {
            Ok(body) => Ok(Expr::bind(arguments, body)),
            // What the fault has collected stands for the arguments, which are evaluated here instead.
            Err(fault) => Err(fault.alone().after(arguments)),
        }
    }

    pub(super) fn dispatch(&self, call: &Reference, arguments: &[Expr]) -> Checked<Expr> {
        let (name, rules) = (&call.name, &self.dialect.def);
        let key = self.function_key(&name.value);
        let undefined =
            |code, why: &str| Fault::new(code, Error::UndefinedFunction, name.span, format!("`{}` {why}", name.value));
        if rules.recursion == Recursion::Refused && self.functions.open.iter().any(|scope| scope.definition.key == key)
        {
            return Err(undefined(Code::Recursion, "cannot call itself"));
        }
        let Some(function) = self.functions.by_name.get(&key) else {
            if arguments.len() < usize::from(rules.min_parameters) {
                return Err(Fault::syntax(call.span, "a function needs an argument"));
            }
            return Err(undefined(Code::UndefinedFunction, "is not defined"));
        };
        if let Some(binding) = function.binding {
            let definitions: Vec<_> = function.definitions_for(self.settings.current).collect();
            return self.by_binding(binding, &definitions, call, arguments);
        }
        let is_visible = |definition: &&Definition| {
            rules.binding == Binding::BeforeRun || (definition.line, definition.name_span) < (self.line, call.span)
        };
        match function.definitions.iter().rfind(is_visible) {
            Some(definition) => self.apply(definition, call, arguments),
            None => {
                let later = function.definitions.first().map_or(Span::default(), |first| first.name_span);
                Err(undefined(Code::UndefinedFunction, "is used above its DEF").related(later, "defined here"))
            }
        }
    }

    /// Calls whichever definition ran last. The call is a fault only if it suits none of them.
    fn by_binding(
        &self,
        binding: VariableId,
        definitions: &[&Definition],
        call: &Reference,
        arguments: &[Expr],
    ) -> Checked<Expr> {
        let mut arms: Vec<_> = definitions.iter().map(|definition| self.apply(definition, call, arguments)).collect();
        if arms.iter().all(Result::is_err) && !arms.is_empty() {
            return arms.swap_remove(0);
        }
        let ty = self.function_key(&call.name.value).ty;
        Ok(arms.into_iter().enumerate().rfold(self.unbound_call(binding, ty), |otherwise, (index, arm)| {
            let is_bound = self.read(binding).int_compare(Relation::EQUAL, self.binding_number(index));
            Expr::choose(is_bound, arm.unwrap_or_else(|fault| fault.alone().into_expr(ty)), otherwise)
        }))
    }

    fn apply(&self, definition: &Definition, call: &Reference, arguments: &[Expr]) -> Checked<Expr> {
        let wanted = definition.parameters.len();
        if arguments.len() != wanted {
            let message = format!("`{}` takes {wanted} argument(s), not {}", call.name.value, arguments.len());
            // IS-BASIC counts arguments as it reads the DEF's own line, once it has found brackets at the call.
            let is_counted_there = self.dialect.def.error_line == ErrorLine::Definition && !arguments.is_empty();
            let fault = Fault::new(Code::ArgumentCount, Error::ArgumentCount, call.span, message);
            return Err(fault
                .related(definition.name_span, "defined here")
                .blaming(is_counted_there.then_some(definition.line)));
        }
        let pairs = definition.parameters.iter().zip(arguments).zip(&call.arguments);
        let values = pairs.map(|((&(_, variable), value), written)| {
            self.assignable(value.clone(), self.program.variables[variable].ty, written.span)
        });
        Ok(Expr::new(ExprKind::Call(definition.procedure), values.collect::<Checked<Vec<_>>>()?, definition.key.ty))
    }
}
