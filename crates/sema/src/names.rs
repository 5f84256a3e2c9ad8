//! What a name means: a variable, an array, a built-in or a function.

use basicc_abi::Error;
use basicc_diagnostics::{Code, Span};
use basicc_dialect::{ArrayDeclaration, NameShape, Position};
use basicc_hir::{Array, ArrayId, ArrayKind, Expr, Place, Shape, Type, Variable, VariableId, VariableKind};
use basicc_syntax::{Allocation, Name, Reference, Spanned, Suffix};
use rustc_hash::FxHashMap;

use crate::Checker;
use crate::default_types::DefaultTypes;
use crate::fault::{Checked, Fault};

/// The upper bound of an array that has no DIM.
pub(crate) const IMPLICIT_BOUND: i64 = 10;

/// What tells two names apart: their significant letters and their type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub letters: String,
    pub ty: Type,
}

#[derive(Clone, Default)]
pub(crate) struct Names {
    /// Each with its first mention.
    pub variables: FxHashMap<Key, Spanned<VariableId>>,
    pub arrays: FxHashMap<Key, Spanned<ArrayId>>,
    /// The types that AS has given, which hold for every suffix.
    pub variable_types: FxHashMap<String, Spanned<Type>>,
    pub array_types: FxHashMap<String, Spanned<Type>>,
    /// The number of subscripts that each array was first written with.
    pub ranks: FxHashMap<ArrayId, usize>,
    pub constants: FxHashMap<String, Spanned<Expr>>,
    pub allocation: Allocation,
    /// The OPTION BASE in force.
    pub base: Option<Spanned<i64>>,
    pub default_types: DefaultTypes,
    /// Steps that fail unless something makes this variable.
    pub must_exist: Vec<(basicc_hir::StepId, VariableId)>,
    /// The variables that a DIM makes.
    pub declared: Vec<VariableId>,
}

impl Names {
    pub(crate) fn all_variables(&self) -> Vec<VariableId> {
        self.variables.values().map(|variable| variable.value).collect()
    }

    pub(crate) fn lower_bound(&self) -> i64 {
        self.base.as_ref().map_or(0, |base| base.value)
    }
}

impl Key {
    pub(crate) fn new(name: &Name, significant: usize, ty: Type) -> Self {
        Self { letters: name.letters.chars().take(significant).collect(), ty }
    }
}

impl Checker<'_> {
    pub(crate) fn type_of(&self, name: &Name) -> Type {
        self.settings.letters_used.update(|letters| letters | crate::default_types::deciding(name));
        match self.names.default_types.suffix_of(name) {
            Suffix::String => Type::Text,
            Suffix::Integer => Type::Integer,
            Suffix::Long => Type::Long,
            Suffix::Double => Type::Double,
            Suffix::Single => Type::Single,
        }
    }

    pub(crate) fn key(&self, name: &Name) -> Key {
        self.key_among(name, &self.names.variable_types)
    }

    pub(crate) fn array_key(&self, name: &Name) -> Key {
        self.key_among(name, &self.names.array_types)
    }

    fn key_among(&self, name: &Name, declared: &FxHashMap<String, Spanned<Type>>) -> Key {
        let declared = declared.get(&name.letters).map(|ty| ty.value).filter(|&ty| self.suffix_suits(name, ty));
        Key::new(name, self.dialect.names.significant_length.into(), declared.unwrap_or(self.type_of(name)))
    }

    pub(crate) fn suffix_suits(&self, name: &Name, ty: Type) -> bool {
        name.suffix.is_none() || self.type_of(name) == ty.of_value()
    }

    /// The built-in that a name stands for without being a keyword, as Commodore's `TIME$` does for `TI$`.
    pub(crate) fn predefined(&self, name: &Name) -> Option<String> {
        let spelling = Name { letters: self.key(name).letters, suffix: name.suffix }.to_string();
        let word = self.dialect.words.spelt(&spelling).find(|word| word.position == Position::Name)?;
        Some(word.meaning.clone())
    }

    /// A simple variable: a parameter of the function being defined, or else the program's.
    pub(crate) fn variable(&mut self, name: &Spanned<Name>) -> Checked<VariableId> {
        if self.binds_at_run_time() {
            return self.bound_counter(name);
        }
        match self.functions.local(&self.key(&name.value)) {
            Some(local) => Ok(local),
            None => self.global(name),
        }
    }

    pub(crate) fn global(&mut self, name: &Spanned<Name>) -> Checked<VariableId> {
        self.check_variable_name(name)?;
        let key = self.key(&name.value);
        if let Some(known) = self.names.variables.get(&key) {
            return Ok(known.value);
        }
        self.check_no_conflict(name, self.names.arrays.get(&key).map(|array| array.span))?;
        self.check_not_taken(name, self.names.variable_types.get(&key.letters))?;
        let variable = match self.subprograms.owner_of_names() {
            Some(_) => self.hidden_variable(&name.value.to_string(), key.ty),
            None => self.new_variable(name.value.to_string(), key.ty, VariableKind::Global),
        };
        self.names.variables.insert(key, Spanned { value: variable, span: name.span });
        Ok(variable)
    }

    pub(crate) fn new_variable(&mut self, name: impl Into<String>, ty: Type, kind: VariableKind) -> VariableId {
        self.program.variables.push(Variable { name: name.into(), ty, kind })
    }

    /// A variable for the compiler's own use. Inside a function it is local, so that recursion keeps it.
    pub(crate) fn hidden_variable(&mut self, name: &str, ty: Type) -> VariableId {
        let procedure = self.functions.current().or(self.subprograms.current());
        let variable = self.new_variable(name, ty, procedure.map_or(VariableKind::Hidden, |_| VariableKind::Local));
        if let Some(procedure) = procedure {
            self.program.procedures[procedure].locals.push(variable);
        }
        variable
    }

    pub(crate) fn read(&self, variable: VariableId) -> Expr {
        self.read_counter(variable)
            .unwrap_or_else(|| Place::Variable(variable).read(self.program.variables[variable].ty.of_value()))
    }

    pub(crate) fn check_variable_name(&self, name: &Spanned<Name>) -> Checked<()> {
        let is_standard = match name.value.letters.as_bytes() {
            [_] => true,
            [_, b'0'..=b'9'] => name.value.suffix.is_none(),
            _ => false,
        };
        if self.dialect.names.shape == NameShape::Standard && !is_standard {
            Err(invalid(name, "is not a name here: write a letter, a letter and a digit, or a letter and `$`"))
        } else if self.has_function_prefix(&name.value) {
            Err(invalid(name, "cannot be a variable, because it starts with FN"))
        } else if self.predefined(&name.value).is_some_and(|meaning| crate::builtins::is_variable(&meaning)) {
            Err(invalid(name, "is reserved"))
        } else {
            Ok(())
        }
    }

    fn check_no_conflict(&self, name: &Spanned<Name>, other: Option<Span>) -> Checked<()> {
        match other {
            Some(other) if self.dialect.names.shape == NameShape::Standard => {
                let message = format!("`{}` cannot be both a variable and an array", name.value);
                Err(Fault::new(Code::NameConflict, Error::Syntax, name.span, message).related(other, "first used here"))
            }
            _ => Ok(()),
        }
    }

    /// The array that a reference names, which comes to exist at its first mention.
    pub(crate) fn array(&mut self, name: &Spanned<Name>, rank: usize, whole: Span) -> Checked<ArrayId> {
        let most = self.dialect.arrays.max_dimensions;
        if self.dialect.names.shape == NameShape::Standard
            && (name.value.letters.len() > 1 || name.value.suffix.is_some())
        {
            return Err(invalid(name, "cannot be an array, whose name is one letter"));
        } else if self.has_function_prefix(&name.value) {
            return Err(invalid(name, "cannot be an array, because it starts with FN"));
        } else if rank > usize::from(most) {
            return Err(Fault::syntax(whole, format!("an array has at most {most} dimensions")));
        }
        let key = self.array_key(&name.value);
        if let Some(&Spanned { value: array, span }) = self.names.arrays.get(&key) {
            // An array that is used under both bases gets room for either.
            if let Shape::Executed { implicit: Some((lower, _)) } = &mut self.program.arrays[array].shape
                && self.settings.reach().is_some()
            {
                *lower = self.names.lower_bound().min(*lower);
            }
            return match &self.program.arrays[array].shape {
                Shape::Fixed(bounds) if bounds.len() != rank => {
                    let message = format!("`{}` has {} dimension(s), not {rank}", name.value, bounds.len());
                    let fault = Fault::new(Code::NameConflict, Error::Subscript, whole, message);
                    Err(fault.related(span, "it gets its shape here"))
                }
                Shape::Executed { .. }
                    if self.dialect.arrays.declaration == ArrayDeclaration::ByBounds
                        && *self.names.ranks.entry(array).or_insert(rank) != rank =>
                {
                    let message = format!("`{}` has another number of dimensions above", name.value);
                    Err(Fault::new(Code::NameConflict, Error::Subscript, whole, message).related(span, "declared here"))
                }
                _ => Ok(array),
            };
        }
        self.check_no_conflict(name, self.names.variables.get(&key).map(|variable| variable.span))?;
        self.check_suffix(name, self.names.array_types.get(&key.letters))?;
        let implicit = (self.names.lower_bound(), IMPLICIT_BOUND);
        let shape = match self.dialect.arrays.declaration {
            ArrayDeclaration::Executed => Shape::Executed { implicit: Some(implicit) },
            ArrayDeclaration::InText | ArrayDeclaration::ByBounds => Shape::Fixed(vec![implicit; rank]),
        };
        self.names.ranks.insert(self.program.arrays.next_idx(), rank);
        // An array that has no DIM is static, even in a subprogram.
        let array = self.new_array(name, shape);
        self.program.arrays[array].kind = ArrayKind::Global;
        Ok(array)
    }

    pub(crate) fn new_array(&mut self, name: &Spanned<Name>, shape: Shape) -> ArrayId {
        let key = self.array_key(&name.value);
        let kind = self.subprograms.owner_of_names().map_or(ArrayKind::Global, ArrayKind::Local);
        let array = self.program.arrays.push(Array { name: name.value.to_string(), element: key.ty, shape, kind });
        self.names.arrays.insert(key, Spanned { value: array, span: name.span });
        array
    }

    /// An array that is named without subscripts, and so must have been mentioned already.
    pub(crate) fn known_array(&self, name: &Spanned<Name>) -> Checked<ArrayId> {
        self.names.arrays.get(&self.array_key(&name.value)).map(|array| array.value).ok_or_else(|| {
            let message = format!("there is no array `{}`", name.value);
            Fault::new(Code::Declaration, Error::IllegalArgument, name.span, message)
        })
    }

    /// A variable, an element or a field that holds a number or a string, with the type of its value.
    pub(crate) fn storage(&mut self, reference: &Reference) -> Checked<(Place, Type)> {
        match self.any_storage(reference)? {
            (_, Type::Record(_)) => {
                Err(Fault::mismatch(reference.span, "expected a number or a string, found a record"))
            }
            storage => Ok(storage),
        }
    }

    /// As `storage`, or a whole record.
    pub(crate) fn any_storage(&mut self, reference: &Reference) -> Checked<(Place, Type)> {
        if self.binds_at_run_time() {
            return Err(Fault::syntax(reference.span, "this statement needs names that last for the whole run"));
        }
        let (name, fields) = self.split_fields(reference);
        let (place, ty) = if reference.arguments.is_empty() {
            let variable = self.variable(&name)?;
            (Place::Variable(variable), self.program.variables[variable].ty)
        } else {
            let array = self.array(&name, reference.arguments.len(), reference.span)?;
            let subscripts = self.in_order(&reference.arguments, Self::whole_number)?;
            (Place::Element(array, subscripts), self.program.arrays[array].element)
        };
        match fields {
            Some(fields) => self.select_fields(place, ty, &fields),
            None => Ok((place, ty.of_value())),
        }
    }

    /// What an assignment, READ or INPUT stores to. Inside a block, that may be the function's result.
    pub(crate) fn target(&mut self, reference: &Reference) -> Checked<(Place, Type)> {
        match self.result_variable(reference) {
            Some(result) => Ok((Place::Variable(result), self.program.variables[result].ty)),
            None => self.storage(reference),
        }
    }

    /// As `target`, or a whole record.
    pub(crate) fn any_target(&mut self, reference: &Reference) -> Checked<(Place, Type)> {
        if self.result_variable(reference).is_some() { self.target(reference) } else { self.any_storage(reference) }
    }
}

fn invalid(name: &Spanned<Name>, why: &str) -> Fault {
    Fault::new(Code::InvalidName, Error::Syntax, name.span, format!("`{}` {why}", name.value))
}
