//! DEFINT and OPTION BASE as statements that run.
//!
//! A first check of the program is only a survey, from which [`reach`] finds the settings that each statement can meet.
//! A program that sets them once at the top has one for every statement. Elsewhere a statement is checked once for each
//! setting that changes its meaning, and a hidden variable chooses at run time.

mod reach;

use std::cell::Cell;

use basicc_abi::Error;
use basicc_diagnostics::{Code, Span};
use basicc_hir::{Action, Expr, LineId, StepId, Type, VariableId, VariableKind};
use basicc_syntax::{self as ast, Declaration, Letters, StatementKind, Suffix};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Checker;
use crate::default_types::{self, DefaultTypes, LetterSet};
use crate::fault::{Checked, Fault};

pub(crate) use reach::Reach;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Setting {
    types: DefaultTypes,
    base: Option<i64>,
}

/// An index into [`Reach::settings`]. A run starts with 0.
pub(crate) type SettingId = usize;

/// A statement of the text.
type Site = (LineId, Span);

#[derive(Clone, Copy)]
enum Change {
    Types(LetterSet, Suffix),
    Base(i64),
}

impl Setting {
    fn after(mut self, change: Change) -> Self {
        match change {
            Change::Types(letters, suffix) => self.types.set(letters, suffix),
            Change::Base(base) => self.base = self.base.or(Some(base)),
        }
        self
    }
}

#[derive(Default)]
pub(crate) struct Survey {
    starts: FxHashMap<StepId, Site>,
    changes: FxHashMap<StepId, Change>,
    /// The statements that define or call a function.
    with_functions: FxHashSet<Site>,
}

#[derive(Default)]
pub(crate) enum Mode {
    /// The settings follow the text.
    #[default]
    InText,
    Surveying(Survey),
    Known(Reach),
}

#[derive(Default)]
pub(crate) struct Settings {
    pub mode: Mode,
    site: Option<Site>,
    /// Those that the current statement can meet, and the one that it is being checked with.
    here: Vec<SettingId>,
    pub current: SettingId,
    /// What that check has depended on.
    pub letters_used: Cell<LetterSet>,
    pub base_used: Cell<bool>,
    variable: Option<VariableId>,
}

pub(crate) fn are_changed_in(tree: &ast::Program) -> bool {
    tree.lines.iter().flat_map(|line| &line.statements).any(|statement| {
        matches!(statement.kind, StatementKind::Declaration(Declaration::DefaultType(..) | Declaration::OptionBase(_)))
    })
}

impl Settings {
    pub(crate) fn new(mode: Mode) -> Self {
        Self { mode, ..Self::default() }
    }

    pub(crate) fn reach(&self) -> Option<&Reach> {
        if let Mode::Known(reach) = &self.mode { Some(reach) } else { None }
    }
}

impl Checker<'_> {
    pub(crate) fn enter_site(&mut self, span: Span) {
        let site = (self.line, span);
        self.settings.site = Some(site);
        match &mut self.settings.mode {
            Mode::InText => {}
            Mode::Surveying(survey) => {
                survey.starts.insert(self.program.steps.next_idx(), site);
                self.emit(Action::Nothing);
            }
            Mode::Known(reach) => {
                // A statement that nothing reaches is checked like the one above it.
                self.settings.here = reach.at(site).unwrap_or(vec![self.settings.current]);
                self.adopt(self.settings.here[0]);
            }
        }
    }

    pub(crate) fn adopt(&mut self, id: SettingId) {
        let Some(setting) = self.settings.reach().map(|reach| reach.settings[id]) else { return };
        (self.settings.current, self.names.default_types) = (id, setting.types);
        self.names.base = setting.base.map(|value| ast::Spanned { value, span: Span::default() });
    }

    pub(crate) fn is_varied(&self) -> bool {
        self.settings.here.len() > 1
    }

    /// A function's parameters and body get their types at each call.
    pub(crate) fn note_function(&mut self) {
        self.depend_on_everything();
        if let Mode::Surveying(survey) = &mut self.settings.mode {
            survey.with_functions.extend(self.settings.site);
        }
    }

    fn depend_on_everything(&self) {
        self.settings.letters_used.set(LetterSet::MAX);
        self.settings.base_used.set(true);
    }

    /// Runs a check once for each group of settings that it cannot tell apart.
    pub(crate) fn for_each_setting(&mut self, mut check: impl FnMut(&mut Self) -> Checked<()>) {
        let settings = self.settings.reach().filter(|_| self.is_varied()).map(|reach| reach.settings.clone());
        let Some(settings) = settings else { return self.attempt(check).unwrap_or_default() };
        let (switch, first, end) = (self.emit(Action::Nothing), self.label_here(), self.new_label());
        let (mut arms, mut left) = (vec![first; settings.len()], self.settings.here.clone());
        let mut groups = 0;
        while let Some(&id) = left.first() {
            let arm = self.label_here();
            self.adopt(id);
            (self.settings.letters_used, self.settings.base_used) = Default::default();
            self.attempt(&mut check);
            self.emit(Action::Jump(end));
            let (letters, uses_base) = (self.settings.letters_used.get(), self.settings.base_used.get());
            let is_alike = |other: &mut SettingId| {
                let (one, other) = (settings[id], settings[*other]);
                one.types.agrees_with(&other.types, letters) && (!uses_base || one.base == other.base)
            };
            left.extract_if(.., is_alike).for_each(|alike| arms[alike] = arm);
            groups += 1;
        }
        if groups > 1 {
            let variable = self.setting_variable();
            self.program.steps[switch].action = Action::Switch(self.read(variable), arms);
        }
        self.place(end);
    }

    fn setting_variable(&mut self) -> VariableId {
        let known = self.settings.variable;
        let variable = known.unwrap_or_else(|| self.new_variable("setting", Type::Long, VariableKind::Global));
        *self.settings.variable.insert(variable)
    }

    fn change(&mut self, change: Change) {
        self.depend_on_everything();
        match &mut self.settings.mode {
            Mode::InText => {}
            Mode::Surveying(survey) => {
                survey.changes.insert(self.program.steps.next_idx(), change);
                self.emit(Action::Nothing);
            }
            Mode::Known(reach) => {
                let changed = reach.settings[self.settings.current].after(change);
                if let Some(id) = reach.settings.iter().position(|&setting| setting == changed) {
                    let variable = self.setting_variable();
                    self.assign(variable, Expr::int(id as i64).retyped(Type::Long));
                }
            }
        }
    }

    /// The ranges before a bad one still count.
    pub(crate) fn default_type(&mut self, suffix: Suffix, ranges: &[Letters]) -> Checked<()> {
        for range in ranges {
            let letters = default_types::letters_of(range)?;
            self.change(Change::Types(letters, suffix));
            self.names.default_types.set(letters, suffix);
            if let Some(reach) = self.settings.reach() {
                let setting = Setting { types: self.names.default_types, ..reach.settings[self.settings.current] };
                self.settings.current =
                    reach.settings.iter().position(|&known| known == setting).unwrap_or(self.settings.current);
            }
        }
        Ok(())
    }

    pub(crate) fn executed_option_base(&mut self, base: i64, span: Span) -> Checked<()> {
        let is_late = self
            .settings
            .reach()
            .is_some_and(|reach| self.names.base.is_some() || reach.always_has_arrays((self.line, span)));
        self.depend_on_everything();
        if is_late {
            return Err(Fault::new(
                Code::Declaration,
                Error::Redimensioned,
                span,
                "OPTION BASE must run once, before any array exists",
            ));
        }
        self.change(Change::Base(base));
        Ok(())
    }
}
