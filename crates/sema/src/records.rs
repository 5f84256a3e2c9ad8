//! TYPE, and the names of types.
//!
//! A record is packed bytes, as in the original, since programs write them to files and copy them between types. A
//! field is an offset from the record's address.

use basicc_abi::{Error, Text};
use basicc_diagnostics::{Code, Span};
use basicc_hir::{Expr, IntOp, Place, RecordId, Type};
use basicc_syntax::{
    self as ast, Declaration, Declarator, ExprKind, Name, Record, Reference, Spanned, StatementKind, TypeName,
};
use rustc_hash::FxHashMap;

use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::statements::misdeclared;

#[derive(Default)]
pub(crate) struct Records {
    by_name: FxHashMap<String, Spanned<RecordId>>,
    fields: FxHashMap<(RecordId, String), Field>,
    /// The TYPE block that the checker is in.
    open: Option<Spanned<RecordId>>,
    /// The first definition of its name, if it is not that.
    repeated: Option<Spanned<RecordId>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Field {
    offset: u16,
    ty: Type,
}

impl Records {
    /// A program that takes records through COMMON must define them as the one before it did.
    pub(crate) fn begin_program(&mut self, tree: &ast::Program) {
        let is_record = |item: &Declarator| matches!(item.ty, Some(Spanned { value: TypeName::Record(_), .. }));
        let takes_records = tree.lines.iter().flat_map(|line| &line.statements).any(|statement| {
            matches!(&statement.kind, StatementKind::Declaration(Declaration::Common { items, .. }) if items.iter().any(is_record))
        });
        self.by_name.retain(|_, record| {
            record.span = Span::default();
            takes_records
        });
    }
}

impl Checker<'_> {
    /// The headings of subprograms need the names. Sizes wait for the text, since they may use constants.
    pub(crate) fn declare_records(&mut self, tree: &ast::Program) {
        for statement in tree.lines.iter().flat_map(|line| &line.statements) {
            if let StatementKind::Record(Record::Open(name)) = &statement.kind {
                let new = || Spanned { value: self.program.records.push(0), span: name.span };
                self.records.by_name.entry(name.value.letters.clone()).or_insert_with(new);
            }
        }
    }

    pub(crate) fn record_statement(&mut self, statement: &Record, span: Span) -> Checked<()> {
        match (statement, self.records.open.as_ref().map(|open| open.value)) {
            (Record::Open(name), _) => {
                let first = self.records.by_name[&name.value.letters].clone();
                let is_first = first.span == name.span;
                let record = if is_first { first.value } else { self.program.records.push(0) };
                self.records.open = Some(Spanned { value: record, span });
                // Modules each define the types that they share.
                self.records.repeated = Some(first.clone()).filter(|_| !is_first);
                if !is_first
                    && first.span != Span::default()
                    && self.modules.holding(first.span) == self.modules.holding(span)
                {
                    return Err(misdeclared(name.span, "this type is already defined").related(first.span, "here"));
                }
                Ok(())
            }
            (Record::Field(name, ty), Some(record)) => self.add_field(record, name, ty),
            (Record::End, Some(record)) => {
                self.records.open = None;
                if let Some(first) =
                    self.records.repeated.take().filter(|first| self.fields_of(first.value) != self.fields_of(record))
                {
                    return Err(misdeclared(span, "this type has other fields elsewhere").related(first.span, "here"));
                }
                if self.program.records[record] == 0 {
                    Err(misdeclared(span, "a record needs a field"))
                } else {
                    Ok(())
                }
            }
            (_, None) => Err(Fault::new(Code::UnopenedBlock, Error::UnopenedBlock, span, "there is no open TYPE")),
        }
    }

    /// Any statement but a field ends a TYPE block, with an error.
    pub(crate) fn check_fits_record(&mut self, statement: &ast::Statement) {
        use StatementKind::{Fault, Remark};
        if !matches!(statement.kind, Remark | Fault | StatementKind::Record(Record::Field(..) | Record::End)) {
            self.close_record();
        }
    }

    pub(crate) fn close_record(&mut self) {
        if let Some(open) = self.records.open.take() {
            self.fail(Fault::new(Code::UnclosedBlock, Error::UnclosedBlock, open.span, "this TYPE has no END TYPE"));
        }
    }

    fn fields_of(&self, record: RecordId) -> FxHashMap<&str, Field> {
        let own = self.records.fields.iter().filter(|((owner, _), _)| *owner == record);
        own.map(|((_, name), &field)| (name.as_str(), field)).collect()
    }

    fn add_field(&mut self, record: RecordId, name: &Spanned<Name>, written: &Spanned<TypeName>) -> Checked<()> {
        let (ty, offset) = (self.type_named(written)?, self.program.records[record]);
        if name.value.suffix.is_some() || name.value.letters.contains('.') {
            return Err(misdeclared(name.span, "the name of a field has no suffix and no dot"));
        } else if ty == Type::Text {
            return Err(misdeclared(written.span, "a string in a record needs a length, as in STRING * 20"));
        } else if matches!(ty, Type::Record(inner) if inner >= record) {
            return Err(misdeclared(written.span, "a field's type must be defined above its record"));
        }
        let size = u16::try_from(u32::from(offset) + self.program.cell(ty).size());
        self.program.records[record] =
            size.map_err(|_| misdeclared(name.span, "a record holds at most 65535 bytes"))?;
        match self.records.fields.insert((record, name.value.letters.clone()), Field { offset, ty }) {
            Some(_) => Err(misdeclared(name.span, "the record already has this field")),
            None => Ok(()),
        }
    }

    pub(crate) fn type_named(&mut self, written: &Spanned<TypeName>) -> Checked<Type> {
        let ty = match &written.value {
            _ if !self.dialect.names.type_clauses => return Err(Fault::syntax(written.span, "names have no AS here")),
            TypeName::Record(name) => self.records.by_name.get(&name.letters).map(|record| Type::Record(record.value)),
            TypeName::BuiltIn(word, length) => match (word.as_str(), length) {
                ("INTEGER", None) => Some(Type::Integer),
                ("LONG", None) => Some(Type::Long),
                ("SINGLE", None) => Some(Type::Single),
                ("DOUBLE", None) => Some(Type::Double),
                ("STRING.type", None) => Some(Type::Text),
                ("STRING.type", Some(length)) => Some(Type::FixedText(self.fixed_length(length)?)),
                _ => None,
            },
        };
        ty.ok_or_else(|| misdeclared(written.span, "there is no such type"))
    }

    fn fixed_length(&mut self, written: &ast::Expr) -> Checked<u16> {
        let length = self.whole_number(written)?.as_int().filter(|length| (1..=Text::LONGEST as i64).contains(length));
        let message = format!("a length is a constant from 1 to {}", Text::LONGEST);
        length.map(|length| length as u16).ok_or_else(|| misdeclared(written.span, message))
    }

    /// A reference's variable or array, and the fields after it. A dot in a name selects only from a record.
    pub(crate) fn split_fields(&self, reference: &Reference) -> (Spanned<Name>, Option<Spanned<Name>>) {
        let Spanned { value: name, span } = &reference.name;
        let is_record =
            |head| matches!(self.names.variable_types.get(head), Some(Spanned { value: Type::Record(_), .. }));
        match name.letters.split_once('.') {
            Some((head, tail)) if reference.arguments.is_empty() && is_record(head) => {
                let part =
                    |letters: &str, suffix| Spanned { value: Name { letters: letters.into(), suffix }, span: *span };
                (part(head, None), Some(part(tail, name.suffix)))
            }
            _ => (reference.name.clone(), reference.field.clone()),
        }
    }

    fn field_of(&self, ty: Type, path: &Name) -> Option<Field> {
        path.letters.split('.').try_fold(Field { offset: 0, ty }, |outer, name| {
            let Type::Record(record) = outer.ty else { return None };
            let field = self.records.fields.get(&(record, name.to_owned()))?;
            Some(Field { offset: outer.offset + field.offset, ty: field.ty })
        })
    }

    pub(crate) fn select_fields(&self, record: Place, ty: Type, path: &Spanned<Name>) -> Checked<(Place, Type)> {
        let field = self.field_of(ty, &path.value).filter(|field| self.suffix_suits(&path.value, field.ty));
        let field = field.ok_or_else(|| misdeclared(path.span, format!("there is no field `{}`", path.value)))?;
        let address = record.address(ty).int_op(IntOp::Add, Expr::int(field.offset.into()));
        Ok((Place::At(address.into(), field.ty), field.ty.of_value()))
    }

    /// The type of the value at a place, without checking the place.
    pub(crate) fn type_of_reference(&self, reference: &Reference) -> Type {
        let (name, fields) = self.split_fields(reference);
        let key = if reference.arguments.is_empty() { self.key(&name.value) } else { self.array_key(&name.value) };
        fields.and_then(|path| self.field_of(key.ty, &path.value)).map_or(key.ty, |field| field.ty).of_value()
    }

    /// An expression, or a whole record.
    pub(crate) fn any_value(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        match &expr.value {
            ExprKind::Reference(reference) if matches!(self.type_of_reference(reference), Type::Record(_)) => {
                self.any_storage(reference).map(|(place, ty)| place.read(ty))
            }
            ExprKind::Parenthesised(inner) => self.any_value(inner),
            _ => self.expr(expr),
        }
    }

    pub(crate) fn record_value(&mut self, expr: &ast::Expr, ty: Type) -> Checked<Expr> {
        Some(self.any_value(expr)?)
            .filter(|value| value.ty == ty)
            .ok_or_else(|| Fault::mismatch(expr.span, "expected a record of the same type"))
    }
}
