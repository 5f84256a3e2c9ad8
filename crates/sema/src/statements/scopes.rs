//! The declarations that give a name its type and its reach: AS, SHARED, STATIC and COMMON.

use basicc_abi::Error;
use basicc_diagnostics::{Code, Span};
use basicc_hir::{ArrayKind, Shape, Type, VariableKind};
use basicc_syntax::{Declarator, Name, Spanned, Visibility};

use super::misdeclared;
use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::names::{IMPLICIT_BOUND, Key, Names};

impl Names {
    /// Makes a declared name mean what it does in `other`.
    fn adopt(&mut self, other: &Self, item: &Declarator, key: &Key) {
        let (types, other_types) = if item.bounds.is_some() {
            self.arrays.extend(other.arrays.get(key).map(|array| (key.clone(), array.clone())));
            (&mut self.array_types, &other.array_types)
        } else {
            self.variables.extend(other.variables.get(key).map(|variable| (key.clone(), variable.clone())));
            (&mut self.variable_types, &other.variable_types)
        };
        types.extend(other_types.get(&key.letters).map(|ty| (key.letters.clone(), ty.clone())));
    }

    /// Frees a name for a new declaration.
    pub(crate) fn hide(&mut self, item: &Declarator) {
        let letters = &item.name.value.letters;
        if item.bounds.is_some() {
            self.array_types.remove(letters);
        } else {
            self.variable_types.remove(letters);
            self.constants.remove(letters);
        }
    }
}

impl Checker<'_> {
    /// Takes note of an AS, if there is one.
    pub(crate) fn declare_type(&mut self, item: &Declarator) -> Checked<()> {
        let Some(written) = &item.ty else { return Ok(()) };
        let ty = self.type_named(written)?;
        if item.name.value.suffix.is_some() {
            return Err(misdeclared(item.name.span, "a name takes a suffix or AS, but not both"));
        }
        let types = if item.bounds.is_some() { &mut self.names.array_types } else { &mut self.names.variable_types };
        match types.insert(item.name.value.letters.clone(), Spanned { value: ty, span: item.span }) {
            Some(earlier) if earlier.value != ty && self.subprograms.is_own(earlier.span) => {
                Err(taken(&item.name, "already has another type", earlier.span))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn check_suffix(&self, name: &Spanned<Name>, declared: Option<&Spanned<Type>>) -> Checked<()> {
        match declared.filter(|declared| !self.suffix_suits(&name.value, declared.value)) {
            Some(declared) if self.subprograms.is_own(declared.span) => {
                Err(taken(name, "is declared with another type", declared.span))
            }
            _ => Ok(()),
        }
    }

    /// Checks that a new variable's name means nothing else.
    pub(crate) fn check_not_taken(&self, name: &Spanned<Name>, declared: Option<&Spanned<Type>>) -> Checked<()> {
        self.check_suffix(name, declared)?;
        let head = name.value.letters.split_once('.').and_then(|(head, _)| self.names.variable_types.get(head));
        if let Some(Spanned { value: Type::Record(_), span }) = head {
            return Err(taken(name, "is a field, and a simple variable must stand here", *span));
        }
        match (self.names.constants.get(&name.value.letters), self.function_named(&name.value)) {
            (Some(constant), _) if self.suffix_suits(&name.value, constant.value.ty) => {
                Err(taken(name, "is a constant", constant.span))
            }
            (_, Some(function)) => Err(taken(name, "is a FUNCTION", function.span)),
            _ => Ok(()),
        }
    }

    pub(crate) fn declared_key(&self, item: &Declarator) -> Key {
        if item.bounds.is_some() { self.array_key(&item.name.value) } else { self.key(&item.name.value) }
    }

    pub(crate) fn set_visibility(&mut self, item: &Declarator, visibility: Visibility) -> Checked<()> {
        if visibility == Visibility::Shared {
            self.check_not_in_subprogram("SHARED after DIM, REDIM or COMMON", item.span)?;
            let key = self.declared_key(item);
            self.subprograms.shared.adopt(&self.names, item, &key);
        }
        Ok(())
    }

    /// Makes a name exist. An array that has had no DIM yet is dynamic.
    pub(crate) fn mention(&mut self, item: &Declarator) -> Checked<Key> {
        self.declare_type(item)?;
        let key = self.declared_key(item);
        if item.bounds.is_none() {
            self.global(&item.name)?;
        } else if !self.names.arrays.contains_key(&key) {
            self.new_array(&item.name, Shape::Executed { implicit: Some((self.names.lower_bound(), IMPLICIT_BOUND)) });
        }
        Ok(key)
    }

    pub(super) fn declare_shared(&mut self, item: &Declarator) -> Checked<()> {
        let Some(mut open) = self.subprograms.open.take() else {
            return Err(misdeclared(item.span, "SHARED belongs in a SUB or FUNCTION"));
        };
        open.module_names.default_types = self.names.default_types;
        std::mem::swap(&mut self.names, &mut open.module_names);
        let key = self.mention(item);
        std::mem::swap(&mut self.names, &mut open.module_names);
        let adopted = key.map(|key| self.names.adopt(&open.module_names, item, &key));
        self.subprograms.open = Some(open);
        adopted
    }

    pub(super) fn declare_static(&mut self, item: &Declarator) -> Checked<()> {
        if self.subprograms.current().or(self.functions.current()).is_none() {
            return Err(misdeclared(item.span, "STATIC belongs in a SUB, FUNCTION or DEF"));
        }
        self.names.hide(item);
        self.declare_type(item)?;
        let (key, name) = (self.declared_key(item), &item.name);
        if item.bounds.is_some() {
            let array = self.new_array(name, Shape::Executed { implicit: None });
            self.program.arrays[array].kind = ArrayKind::Global;
            return Ok(());
        }
        self.check_variable_name(name)?;
        let variable = self.new_variable(name.value.to_string(), key.ty, VariableKind::Global);
        match self.functions.current() {
            Some(_) => self.functions.add_local(key, variable),
            None => _ = self.names.variables.insert(key, Spanned { value: variable, span: name.span }),
        }
        Ok(())
    }
}

fn taken(name: &Spanned<Name>, why: &str, earlier: Span) -> Fault {
    let message = format!("`{}` {why}", name.value);
    Fault::new(Code::NameConflict, Error::DuplicateDefinition, name.span, message).related(earlier, "declared here")
}
