//! The lines and labels that jumps and RESTORE name.

use basicc_abi::Error;
use basicc_diagnostics::{Code, Diagnostic, Span};
use basicc_dialect::{self as dialect, Faults, LineNumbers};
use basicc_hir::{Action, Expr, Label, LineId, StatementId, Step, Type};
use basicc_syntax::{self as ast, Console, Name, Spanned, StatementKind, Target, TargetKind};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::Checker;
use crate::fault::{Checked, Fault};

#[derive(Default)]
pub(crate) struct Targets {
    lines: IndexVec<LineId, LineTarget>,
    /// Each name is in a module.
    by_name: FxHashMap<(usize, TargetName), Spanned<LineId>>,
    /// Jumps that go nowhere. Each has a label of its own, at a step that fails.
    missing: Vec<(Label, StatementId, Expr)>,
    /// Every jump, from a line to a line.
    jumps: Vec<(LineId, Spanned<LineId>)>,
}

struct LineTarget {
    label: Label,
    /// How many DATA items stand above the line.
    data_before: usize,
    /// The first and last lines of the innermost FOR body that holds the line, and its FOR.
    loop_body: Option<(LineId, LineId, Span)>,
}

#[derive(PartialEq, Eq, Hash)]
enum TargetName {
    Number(u32),
    Label(String),
}

impl Checker<'_> {
    pub(crate) fn declare_targets(&mut self, tree: &ast::Program) {
        self.first_line = self.declare_line();
        self.targets.by_name.clear();
        let is_compiled = self.dialect.syntax.faults == Faults::BeforeRun;
        for line in &tree.lines {
            let id = self.declare_line();
            if let Some(number) = &line.number {
                self.declare_target(TargetName::Number(number.value), id, number.span);
            }
            for statement in &line.statements {
                match &statement.kind {
                    StatementKind::Label(name) => {
                        self.declare_target(TargetName::Label(name.value.letters.clone()), id, name.span);
                    }
                    // An interpreter's READ looks for DATA only after a colon or at the start of a line.
                    StatementKind::Console(Console::Data(text)) if is_compiled || !statement.starts_branch => {
                        self.declare_data(text, id, statement.span);
                    }
                    _ => {}
                }
            }
        }
    }

    fn declare_line(&mut self) -> LineId {
        let (label, data_before) = (self.new_label(), self.program.manifest.data.len());
        self.targets.lines.push(LineTarget { label, data_before, loop_body: None })
    }

    fn declare_target(&mut self, name: TargetName, line: LineId, span: Span) {
        let first =
            self.targets.by_name.entry((self.modules.holding(span), name)).or_insert(Spanned { value: line, span });
        if first.value != line && self.dialect.lines.numbers == LineNumbers::Labels {
            let diagnostic = Diagnostic::error(Code::DuplicateLabel, span, "this label is already in use");
            self.diagnostics.push(diagnostic.with_related(first.span, "first used here"));
        }
    }

    pub(super) fn place_line(&mut self) {
        self.place(self.targets.lines[self.line].label);
    }

    /// Notes that the lines after a FOR's, up to the current one, are its body.
    pub(super) fn note_loop_body(&mut self, header: LineId, span: Span) {
        if (self.dialect.loops.strict_nesting || self.dialect.loops.entry_fails_at_next) && header < self.line {
            for line in &mut self.targets.lines[header + 1..=self.line] {
                line.loop_body.get_or_insert((header + 1, self.line, span));
            }
        }
    }

    pub(crate) fn finish_targets(&mut self) {
        for (label, statement, failure) in std::mem::take(&mut self.targets.missing) {
            self.place(label);
            self.program.steps.push(Step { action: Action::Evaluate(failure), statement });
        }
        for (from, to) in &self.targets.jumps {
            if let Some((first, last, header)) = self.targets.lines[to.value].loop_body
                && !(first..=last).contains(from)
            {
                if !self.dialect.loops.strict_nesting {
                    self.census.entered_loops.insert(first - 1);
                    continue;
                }
                let diagnostic = Diagnostic::error(Code::JumpIntoLoop, to.span, "this jumps into a loop from outside");
                self.diagnostics.push(diagnostic.with_related(header, "the loop starts here"));
            }
        }
    }

    fn target_name(&self, target: &Target) -> Checked<TargetName> {
        let is_lenient = self.dialect.control.targets == dialect::Targets::LeadingDigits;
        let digits = match &target.value {
            TargetKind::Label(Name { letters, suffix: None }) if self.dialect.lines.numbers == LineNumbers::Labels => {
                return Ok(TargetName::Label(letters.clone()));
            }
            TargetKind::Number(digits) if self.dialect.lines.numbers == LineNumbers::Labels && digits.contains('.') => {
                return Ok(TargetName::Label(digits.clone()));
            }
            TargetKind::Number(digits) if is_lenient => digits.split(['.', 'E']).next().unwrap_or_default(),
            TargetKind::Number(digits) => digits,
            TargetKind::Label(_) | TargetKind::Missing => "",
        };
        let is_too_long = self.dialect.text.layout == dialect::Layout::Standard && digits.len() > 4;
        match digits.parse() {
            Ok(number) if number <= self.dialect.lines.last && !is_too_long => Ok(TargetName::Number(number)),
            _ if is_lenient && digits.is_empty() => Ok(TargetName::Number(0)),
            _ => Err(Fault::syntax(target.span, format!("expected a line number up to {}", self.dialect.lines.last))),
        }
    }

    pub(crate) fn target_line(&self, target: &Target) -> Checked<LineId> {
        let key = (self.modules.holding(target.span), self.target_name(target)?);
        self.targets.by_name.get(&key).map(|line| line.value).ok_or_else(|| {
            let message = match key.1 {
                TargetName::Number(number) => format!("there is no line {number}"),
                TargetName::Label(label) => format!("there is no label `{label}`"),
            };
            Fault::new(Code::UndefinedLine, Error::UndefinedLine, target.span, message)
        })
    }

    /// The index of the first DATA item at or after a line.
    pub(super) fn data_at(&self, target: &Target) -> Checked<usize> {
        Ok(self.data_before(self.target_line(target)?))
    }

    pub(crate) fn data_before(&self, line: LineId) -> usize {
        self.targets.lines[line].data_before
    }

    /// A missing line is a fault only for the run that takes the jump.
    pub(crate) fn label_of(&mut self, target: &Target) -> Label {
        match self.target_line(target) {
            Ok(line) => {
                self.note_jump(line);
                self.targets.jumps.push((self.line, Spanned { value: line, span: target.span }));
                self.targets.lines[line].label
            }
            Err(fault) => {
                let label = self.new_label();
                self.fail_at(label, self.statement, fault);
                label
            }
        }
    }

    /// Makes a jump to `label` a fault of a statement.
    pub(crate) fn fail_at(&mut self, label: Label, statement: StatementId, mut fault: Fault) {
        self.report(&mut fault);
        self.evaluate_at(label, statement, fault.into_expr(Type::Nothing));
    }

    /// Puts a step that always fails after the text, at `label`.
    pub(crate) fn evaluate_at(&mut self, label: Label, statement: StatementId, failure: Expr) {
        self.targets.missing.push((label, statement, failure));
    }

    /// Every numbered line, in the order of the numbers, with its label and how many DATA items stand above it.
    pub(crate) fn numbered_lines(&self) -> Vec<(i64, Label, usize)> {
        let numbered = self.targets.by_name.iter().filter_map(|((_, name), line)| match name {
            TargetName::Number(number) => Some((i64::from(*number), &self.targets.lines[line.value])),
            _ => None,
        });
        let mut lines: Vec<_> = numbered.map(|(number, line)| (number, line.label, line.data_before)).collect();
        lines.sort_unstable();
        lines
    }

    pub(crate) fn line_label(&self, line: LineId) -> Option<Label> {
        Some(self.targets.lines.get(line)?.label)
    }

    pub(crate) fn start_label(&self) -> Label {
        self.label_of_line(self.first_line)
    }

    pub(crate) fn label_of_line(&self, line: LineId) -> Label {
        self.targets.lines[line].label
    }

    /// The index of the program's first DATA item, among those of all that are compiled together.
    pub(crate) fn first_datum(&self) -> usize {
        self.targets.lines[self.first_line].data_before
    }
}
