//! Programs of several modules, and COMMON.
//!
//! The modules stand one after another in the text. Subprograms and records belong to the whole program. Every other
//! name, and DATA, belongs to one module, and COMMON joins variables by their positions in its lists.

use std::ops::Range;

use basicc_abi::{Error, functions as rt};
use basicc_diagnostics::Span;
use basicc_dialect::Chained;
use basicc_hir::{ArrayId, Expr, IntOp, Type, VariableId, VariableKind};
use basicc_syntax::{self as ast, Console, Declarator, Name, Spanned, StatementKind, Subprogram, Visibility};
use rustc_hash::FxHashMap;

use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::statements::misdeclared;

#[derive(Default)]
pub(crate) struct Modules {
    /// For each module but the first, the index of its first line and where that starts.
    starts: Vec<(usize, u32)>,
    line_count: usize,
    /// What the lists of each block hold, from the module that first named them.
    common: FxHashMap<Option<Name>, Vec<Spanned<Common>>>,
    current: Module,
}

#[derive(Default)]
struct Module {
    number: usize,
    /// How much of each block it has listed.
    listed: FxHashMap<Option<Name>, usize>,
    first_to_run: Option<Span>,
    /// How many of its DATA items have been read.
    items_read: Option<VariableId>,
}

#[derive(Clone, Copy)]
enum Common {
    Variable(VariableId),
    Array(ArrayId),
}

impl Modules {
    fn of(tree: &ast::Program) -> Self {
        let first_line = |&start: &u32| (tree.lines.partition_point(|line| line.span.start < start), start);
        let mut starts: Vec<_> = tree.modules.iter().map(first_line).collect();
        starts.dedup_by_key(|&mut (index, _)| index);
        Self { starts, line_count: tree.lines.len(), ..Self::default() }
    }

    pub(crate) fn starts_at(&self, index: usize) -> bool {
        self.starts.iter().any(|&(first, _)| first == index)
    }

    /// The number of the module that holds a place in the text.
    pub(crate) fn holding(&self, span: Span) -> usize {
        self.starts.partition_point(|&(_, start)| start <= span.start)
    }

    pub(crate) fn note(&mut self, statement: &ast::Statement) {
        use StatementKind::{Declaration, Definition, Fault, Label, Record, Remark};
        let is_passive = matches!(
            statement.kind,
            Remark
                | Fault
                | Label(_)
                | Declaration(_)
                | Definition(_)
                | Record(_)
                | StatementKind::Console(Console::Data(_))
                | StatementKind::Subprogram(Subprogram::Declare(_))
        );
        if !is_passive {
            self.current.first_to_run.get_or_insert(statement.span);
        }
    }
}

impl Checker<'_> {
    /// Starts the first program, or one that it chains to. Where COMMON joins by position, they share nothing else.
    pub(crate) fn begin_program(&mut self, tree: &ast::Program) {
        let unnamed = self.modules.common.remove_entry(&None);
        self.modules = Modules { common: unnamed.into_iter().collect(), ..Modules::of(tree) };
        if self.dialect.names.chained == Chained::ByPosition {
            (self.names, self.subprograms) = Default::default();
            self.records.begin_program(tree);
        }
    }

    /// Makes CHAIN keep the unnamed block.
    pub(crate) fn pass_on_common(&mut self) {
        for item in self.modules.common.get(&None).into_iter().flatten() {
            match item.value {
                Common::Variable(variable) => self.chains.common.variables.push(variable),
                Common::Array(array) => self.chains.common.arrays.push(array),
            }
        }
    }

    pub(crate) fn next_module(&mut self, first_line: Span) {
        self.begin_statement(first_line);
        self.end_text();
        self.close_scope();
        self.functions.next_module();
        (self.names, self.subprograms.shared) = Default::default();
        self.modules.current = Module { number: self.modules.current.number + 1, ..Module::default() };
    }

    pub(crate) fn common(
        &mut self,
        visibility: Visibility,
        block: Option<&Name>,
        items: &[Declarator],
        span: Span,
    ) -> Checked<()> {
        if self.dialect.names.chained == Chained::ByName {
            return items.iter().try_for_each(|item| self.pass_on(item));
        }
        self.check_not_in_subprogram("COMMON", span)?;
        for item in items {
            self.join_common(block.cloned(), item)?;
            self.set_visibility(item, visibility)?;
        }
        match self.modules.current.first_to_run.filter(|_| self.dialect.syntax.common_comes_first) {
            Some(first) => {
                Err(misdeclared(span, "COMMON must stand above every statement that runs")
                    .related(first, "such as this"))
            }
            None => Ok(()),
        }
    }

    fn join_common(&mut self, block: Option<Name>, item: &Declarator) -> Checked<()> {
        let key = self.mention(item)?;
        let position = self.modules.current.listed.entry(block.clone()).or_default();
        let list = self.modules.common.entry(block).or_default();
        let (variable, array) = (self.names.variables.get_mut(&key), self.names.arrays.get_mut(&key));
        let earlier = list.get(std::mem::replace(position, *position + 1)).cloned();
        match (earlier, variable.filter(|_| item.bounds.is_none()), array.filter(|_| item.bounds.is_some())) {
            (None, Some(own), _) => list.push(Spanned { value: Common::Variable(own.value), span: item.span }),
            (None, _, own) => list.extend(own.map(|own| Spanned { value: Common::Array(own.value), span: item.span })),
            (Some(Spanned { value: Common::Variable(id), .. }), Some(own), _)
                if self.program.variables[id].ty == key.ty =>
            {
                own.value = id
            }
            (Some(Spanned { value: Common::Array(id), .. }), _, Some(own))
                if self.program.arrays[id].element == key.ty =>
            {
                own.value = id
            }
            (Some(other), ..) => {
                let fault = Fault::mismatch(item.span, "another module has another type at this place in COMMON");
                return Err(fault.related(other.span, "here"));
            }
        }
        Ok(())
    }

    /// The current module's DATA items and its count of those read, if it is not the only one.
    fn own_data(&mut self) -> Option<(Range<usize>, VariableId)> {
        let (starts, number) = (&self.modules.starts, self.modules.current.number);
        starts.first()?;
        let item_at = |&(index, _): &(usize, u32)| self.data_before(self.first_line + index + 1);
        let first = number.checked_sub(1).map_or(self.first_datum(), |previous| item_at(&starts[previous]));
        let end = starts
            .get(number)
            .filter(|&&(index, _)| index < self.modules.line_count)
            .map_or(self.program.manifest.data.len(), item_at);
        let count = self
            .modules
            .current
            .items_read
            .unwrap_or_else(|| self.new_variable("items read", Type::Long, VariableKind::Global));
        self.modules.current.items_read = Some(count);
        Some((first..end, count))
    }

    /// Checks the reading of one item, from the module's own DATA.
    pub(crate) fn read_own_data(&mut self, read: impl FnOnce(&mut Self) -> Checked<()>) -> Checked<()> {
        let Some((items, count)) = self.own_data() else { return read(self) };
        let next = self.read(count).int_op(IntOp::Add, Expr::int(items.start as i64));
        self.call(&rt::restore, [next.within(0, items.end as i64 - 1, Error::OutOfData)]);
        read(self)?;
        self.assign(count, self.read(count).int_op(IntOp::Add, Expr::int(1)));
        Ok(())
    }

    /// RESTORE, to an item or to the module's first.
    pub(crate) fn restore_own_data(&mut self, item: Option<usize>) {
        match self.own_data() {
            Some((items, count)) => {
                self.assign(count, Expr::int(item.map_or(0, |item| item.saturating_sub(items.start)) as i64))
            }
            None => self.call(&rt::restore, [Expr::int(item.unwrap_or(self.first_datum()) as i64)]),
        }
    }
}
