//! Parameters, results and handlers, where names are bound as the program runs.

use basicc_abi::{Error, functions as rt};
use basicc_diagnostics::{Code, Span};
use basicc_hir::{Expr, ExprKind, HandlerId, LineId, Primitive, Procedure, Relation, Type, VariableId, VariableKind};
use basicc_syntax::{self as ast, Name, Parameter, Reference};

use super::{Definition, Scope};
use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::names::Key;
use crate::scope::{Callee, Purpose, bare_name, set_cell};

/// The type in which a REF argument is passed. No parameter has it as its own.
const REFERENCE: Type = Type::Address;

impl Checker<'_> {
    pub(crate) fn is_defined(&self, name: &Name) -> bool {
        self.has_function_prefix(name) || self.functions.by_name.contains_key(&self.function_key(name))
    }

    /// Whether the checker is in the function of this name, and no parameter hides it.
    pub(crate) fn is_defining(&self, name: &Name) -> bool {
        self.functions.open.last().is_some_and(|scope| scope.definition.key == self.function_key(name))
            && self.functions.local(&self.key(name)).is_none()
    }

    fn first_definition(&self, name: &Name) -> Option<&Definition> {
        self.functions.by_name.get(&self.function_key(name))?.definitions.first()
    }

    /// For each parameter of a function, its key if it is a REF parameter.
    pub(crate) fn parameters_of(&self, name: &Name) -> Option<Vec<Option<Key>>> {
        let if_reference = |(key, variable): &(Key, VariableId)| {
            (self.program.variables[*variable].ty == REFERENCE).then(|| key.clone())
        };
        Some(self.first_definition(name)?.parameters.iter().map(if_reference).collect())
    }

    /// The variable that `LET F=` sets, which is bound like any other so that what F calls can set it too.
    pub(crate) fn bound_result(&mut self, name: &Name) -> VariableId {
        let key = self.function_key(name);
        self.dynamic_variable(&Key { letters: format!("{}()", key.letters), ..key })
    }

    /// The variable in which the block that has just been opened keeps its result.
    pub(super) fn result_for(&mut self, name: &Name, ty: Type) -> VariableId {
        let Some(procedure) = self.functions.current().filter(|_| self.binds_at_run_time()) else {
            return self.hidden_variable(&name.to_string(), ty);
        };
        let result = self.bound_result(name);
        self.program.procedures[procedure].locals.push(result);
        result
    }

    /// A name in the table is passed in a local variable, and bound by the function's first steps.
    pub(super) fn bound_parameter(&mut self, parameter: &Parameter, line: LineId) -> (Key, VariableId) {
        let name = &parameter.name.value;
        let key = self.own_key(name, Some(line));
        let usage = self.census.usage(&key);
        usage.is_variable |= !parameter.is_reference;
        usage.needs_table |= parameter.is_reference;
        if !usage.is_tabled() {
            return (key.clone(), self.dynamic_variable(&key));
        }
        let ty = if parameter.is_reference { REFERENCE } else { key.ty };
        (key, self.new_variable(name.to_string(), ty, VariableKind::Local))
    }

    /// A block that is both called and used for its value is told which, since only the latter needs a result.
    pub(super) fn add_purpose(&mut self, definition: &Definition) {
        if self.census.called.contains(&definition.key) && self.census.valued.contains(&definition.key) {
            let wanted = self.new_variable("result_wanted", Type::Integer, VariableKind::Local);
            self.program.procedures[definition.procedure].parameters.push(wanted);
        }
    }

    fn has_frame(&self) -> bool {
        self.census.has_guards || self.functions.current_line().is_some_and(|line| self.census.framed.contains(&line))
    }

    /// Notes a jump, by which a function may run lines outside itself.
    pub(crate) fn note_jump(&mut self, to: LineId) {
        if !self.binds_at_run_time() {
            return;
        }
        self.census.first_target = Some(self.census.first_target.map_or(to, |first| first.min(to)));
        if let Some(line) = self.functions.current_line() {
            self.census.strays = true;
            if !self.census.framed.contains(&line) && self.census.has_table() {
                self.census.framed.insert(line);
            }
        }
    }

    /// The first steps of the function that has just been opened.
    pub(super) fn begin_call(&mut self, name: Option<&Name>) {
        let Some(scope) = self.functions.open.last().filter(|_| self.binds_at_run_time()) else { return };
        let parameters = scope.definition.parameters.clone();
        if let Some(name) = name.filter(|name| self.is_defined(name)) {
            self.census.define(&self.key(name), Callee::Function(name.clone()));
        }
        if self.has_frame() {
            self.call(&rt::scope_enter, []);
        }
        for (key, variable) in parameters {
            if self.program.variables[variable].kind == VariableKind::Local {
                let (number, longest, argument) = (self.name_number(&key), self.longest(&key), self.read(variable));
                let binding = match argument.ty {
                    REFERENCE => Expr::runtime(&rt::name_bind_reference, [number, longest, argument], Type::Nothing),
                    _ => set_cell(Expr::runtime(&rt::name_bind, [number, longest], Type::Long), argument),
                };
                self.emit(basicc_hir::Action::Evaluate(binding));
            }
        }
    }

    /// What the current function returns, given its result.
    pub(super) fn end_call(&self, result: Expr, is_block: bool) -> Expr {
        let Some(Scope { definition, .. }) = self.functions.open.last().filter(|_| self.binds_at_run_time()) else {
            return result;
        };
        let ty = result.ty;
        let nothing = Expr::constant(basicc_hir::Constant::zero(self.program.value_type(ty)), ty);
        let result = match self.program.procedures[definition.procedure].parameters.get(definition.parameters.len()) {
            _ if !is_block => result,
            Some(&wanted) => {
                Expr::choose(self.read(wanted).int_compare(Relation::UNEQUAL, Expr::int(0)), result, nothing)
            }
            None if self.census.valued.contains(&definition.key) => result,
            None => nothing,
        };
        match self.has_frame() {
            true => Expr::bind([result, Expr::runtime(&rt::scope_leave, [], Type::Nothing)], Expr::bound(0, ty)),
            false => result,
        }
    }

    pub(crate) fn bound_call(&mut self, call: &Reference, purpose: Purpose) -> Checked<Expr> {
        let name = &call.name.value;
        let key = self.function_key(name);
        if purpose == Purpose::Value { &mut self.census.valued } else { &mut self.census.called }.insert(key);
        let parameters = self.parameters_of(name).unwrap_or_default().into_iter().chain(std::iter::repeat(None));
        let arguments = self.in_order(call.arguments.iter().zip(parameters), |checker, pair| match pair {
            (argument, Some(parameter)) => checker.reference_argument(argument, &parameter, name),
            (argument, None) => checker.value_argument(argument),
        })?;
        let bound: Vec<_> = arguments.iter().enumerate().map(|(index, value)| Expr::bound(index, value.ty)).collect();
        match self.dispatch(call, &bound) {
            Ok(mut body) => {
                self.pass_purpose(&mut body, purpose);
                Ok(Expr::bind(arguments, body))
            }
            Err(fault) => Err(fault.alone().after(arguments)),
        }
    }

    /// In a program that may go on afterwards, a string is checked before the call has bound anything.
    fn value_argument(&mut self, argument: &ast::Expr) -> Checked<Expr> {
        let value = self.expr(argument)?;
        if value.ty != Type::Text || !self.census.has_guards {
            return Ok(value);
        }
        let length = Expr::primitive(Primitive::Length, [Expr::bound(0, Type::Text)], Type::Integer);
        let fits = length.int_compare(Relation::AT_MOST, Expr::int(self.dialect.strings.longest_stored.into()));
        let too_long = Expr::fail(Error::StringTooLongToStore, Type::Text);
        Ok(Expr::bind([value], Expr::choose(fits, Expr::bound(0, Type::Text), too_long)))
    }

    fn reference_argument(&mut self, argument: &ast::Expr, parameter: &Key, function: &Name) -> Checked<Expr> {
        if let Some(name) = bare_name(argument) {
            return Ok(self.passed_by_reference(name, parameter)?.retyped(REFERENCE));
        }
        // The interpreter takes a name if one comes first, and is back on the DEF's line when it finds more.
        let blamed = self.first_definition(function).filter(|_| starts_with_name(argument)).map(|first| first.line);
        let message = "a REF parameter takes a name, and nothing more";
        Err(Fault::new(Code::ArgumentCount, Error::ArgumentCount, argument.span, message).blaming(blamed))
    }

    fn pass_purpose(&self, body: &mut Expr, purpose: Purpose) {
        match body.kind {
            ExprKind::Call(procedure) => {
                let count = self.program.procedures[procedure].parameters.len();
                body.operands.resize(count, Expr::int((purpose == Purpose::Value).into()));
            }
            _ => body.operands.iter_mut().for_each(|operand| self.pass_purpose(operand, purpose)),
        }
    }

    /// The handler that is defined on a line.
    pub(crate) fn handler_at(&mut self, line: LineId) -> HandlerId {
        if let Some(&handler) = self.bindings.handlers.get(&line) {
            return handler;
        }
        let entry = self.new_label();
        let procedure = self.program.procedures.push(Procedure {
            name: "handler".to_owned(),
            entry,
            parameters: Vec::new(),
            locals: Vec::new(),
            result: Type::Nothing,
            blames_caller: false,
            reentry: None,
            is_resumable: false,
        });
        let handler = self.program.exceptions.handlers.push(procedure);
        self.bindings.handlers.insert(line, handler);
        handler
    }

    /// Starts the body of the handler on this line.
    pub(crate) fn open_handler_scope(&mut self, name_span: Span) {
        let handler = self.handler_at(self.line);
        let (procedure, key) =
            (self.program.exceptions.handlers[handler], Key { letters: String::new(), ty: Type::Nothing });
        self.place(self.program.procedures[procedure].entry);
        let definition = Definition {
            key,
            procedure,
            parameters: Vec::new(),
            line: self.line,
            name_span,
            setting: self.settings.current,
        };
        self.functions.open.push(Scope { definition, result: None, outer_types: self.names.variable_types.clone() });
        self.begin_call(None);
    }

    pub(crate) fn close_function(&mut self) {
        self.bindings.last_lines.insert(self.line);
        self.functions.open.pop();
    }
}

fn starts_with_name(expr: &ast::Expr) -> bool {
    match &expr.value {
        ast::ExprKind::Infix(_, first, _) | ast::ExprKind::Slice(first, _) => starts_with_name(first),
        other => matches!(other, ast::ExprKind::Reference(_)),
    }
}
