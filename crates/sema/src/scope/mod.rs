//! Names that are bound as the program runs (`names.lifetime = "call"`).
//!
//! A name that is only ever one kind of thing stays a plain variable, array or function, and lowering saves and
//! restores it round calls. Any other lives in the runtime's table, and each mention asks what it is now. Which is
//! which takes the whole text to tell, so checking fills in a [`Census`] and repeats until that stops growing.

mod census;
mod declarations;
mod shapes;
mod targets;
mod values;

use basicc_abi::{Function, functions as rt};
use basicc_diagnostics::Span;
use basicc_dialect::{Lifetime, Scope};
use basicc_hir::{ArrayId, Expr, HandlerId, LineId, Type, VariableId, VariableKind};
use basicc_syntax::Name;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use census::{Callee, Census};
pub(crate) use values::{Purpose, bare_name, unknown};

use crate::Checker;
use crate::names::Key;

/// What one round of checking has made.
#[derive(Default)]
pub(crate) struct Bindings {
    variables: FxHashMap<Key, VariableId>,
    arrays: FxHashMap<Key, ArrayId>,
    /// Under lexical scope, the names that each DEF has bound so far.
    lexical: FxHashSet<(LineId, Key)>,
    /// Loop counters that stand for a name in the table.
    counters: FxHashMap<VariableId, Key>,
    /// Arguments that are evaluated once, before it is known what they are passed to.
    pub evaluated: FxHashMap<Span, Expr>,
    pub handlers: FxHashMap<LineId, HandlerId>,
    /// The lines that end a procedure.
    pub last_lines: FxHashSet<LineId>,
}

impl Checker<'_> {
    pub(crate) fn binds_at_run_time(&self) -> bool {
        self.dialect.names.lifetime == Lifetime::Call
    }

    /// Under lexical scope, a function's own names are ones that no other function can spell.
    fn scoped_key(&self, name: &Name) -> Key {
        let key = self.key(name);
        match self.functions.current_line() {
            Some(owner) if self.bindings.lexical.contains(&(owner, key.clone())) => private_key(key, owner),
            _ => key,
        }
    }

    /// The key of a name that the DEF on line `owner`, if any, binds from here on.
    pub(crate) fn own_key(&mut self, name: &Name, owner: Option<LineId>) -> Key {
        let key = self.key(name);
        let Some(owner) = owner.filter(|_| self.dialect.def.scope == Scope::Lexical) else { return key };
        self.bindings.lexical.insert((owner, key.clone()));
        private_key(key, owner)
    }

    pub(crate) fn dynamic_variable(&mut self, key: &Key) -> VariableId {
        if let Some(&variable) = self.bindings.variables.get(key) {
            return variable;
        }
        let name = format!("{}{}", key.letters, if key.ty == Type::Text { "$" } else { "" });
        let variable = self.new_variable(name, key.ty, VariableKind::Dynamic);
        self.bindings.variables.insert(key.clone(), variable);
        variable
    }

    /// A name's number in the table. The function that mentions it may bind it, and so needs a frame there.
    pub(crate) fn name_number(&mut self, key: &Key) -> Expr {
        self.census.framed.extend(self.functions.current_line());
        Expr::int(self.census.usage(key).number as i64)
    }

    /// How long a string of this name may be by default, or 0 for a number.
    pub(crate) fn longest(&self, key: &Key) -> Expr {
        Expr::int(if key.ty == Type::Text { self.dialect.strings.longest_stored.max(1).into() } else { 0 })
    }

    /// Calls a function of the table that takes a rank and two subscripts last.
    fn cell(&mut self, function: &'static Function, mut arguments: Vec<Expr>, subscripts: Vec<Expr>) -> Expr {
        arguments.push(Expr::int(subscripts.len() as i64));
        arguments.extend(subscripts.into_iter().chain(std::iter::repeat(Expr::int(0))).take(2));
        Expr::runtime(function, arguments, Type::Long)
    }

    /// Tells the table which of its names are functions or built-ins until something hides them.
    pub(crate) fn define_names(&mut self) {
        for (number, callee) in self.census.definitions() {
            let is_built_in = Expr::truth(matches!(self.census.callee(callee), Callee::Builtin(_)));
            self.call(&rt::name_define, [Expr::int(number as i64), Expr::int(callee), is_built_in]);
        }
    }
}

fn private_key(key: Key, owner: LineId) -> Key {
    Key { letters: format!("{}@{}", key.letters, owner.index()), ..key }
}

pub(crate) fn cell_value(cell: Expr, ty: Type) -> Expr {
    Expr::runtime(if ty == Type::Text { &rt::cell_text } else { &rt::cell_number }, [cell], ty)
}

pub(crate) fn set_cell(cell: Expr, value: Expr) -> Expr {
    let function = if value.ty == Type::Text { &rt::cell_set_text } else { &rt::cell_set_number };
    Expr::runtime(function, [cell, value], Type::Nothing)
}
