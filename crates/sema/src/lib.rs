//! Resolves names, checks types and applies a dialect's rules, turning the syntax tree into steps.
//!
//! Checking always yields a program. A mistake becomes a diagnostic and a step that raises the original's error, so
//! a dialect that finds faults only when it reaches them runs up to that point.

mod between;
mod builtins;
mod chain;
mod commodore;
mod def;
mod default_types;
mod emit;
mod enterprise;
mod expr;
mod fault;
mod modules;
mod names;
mod pc;
mod pointers;
mod records;
mod scope;
mod screen;
mod settings;
mod statements;
mod subprograms;

use std::collections::BTreeMap;

use basicc_abi::{ListedLine, Manifest, functions as rt};
use basicc_diagnostics::{Diagnostic, Span};
use basicc_dialect::{Declarations, Dialect};
use basicc_hir::{Action, Expr, LineId, Program, SourceLine, StatementId};
use basicc_syntax as ast;

use settings::Mode;

pub use builtins::{Builtin, Role, builtins};
pub use chain::{Unit, programs_named_in};

pub fn check(tree: &ast::Program, dialect: &Dialect) -> (Program, Vec<Diagnostic>) {
    check_together(&[Unit { name: String::new(), tree }], dialect)
}

/// Checks a program with those that it can chain to. The diagnostics are those of the first.
pub fn check_together(units: &[Unit<'_>], dialect: &Dialect) -> (Program, Vec<Diagnostic>) {
    let are_executed = dialect.names.declarations == Declarations::Executed;
    let is_surveyed = are_executed && units.iter().any(|unit| settings::are_changed_in(unit.tree));
    let mode = || if is_surveyed { Mode::Surveying(Default::default()) } else { Mode::InText };
    let mut census = scope::Census::default();
    let mut checker = check_once(units, dialect, mode(), census.clone());
    while checker.census != census {
        census = checker.census;
        checker = check_once(units, dialect, mode(), census.clone());
    }
    if let Mode::Surveying(survey) = &checker.settings.mode {
        match settings::Reach::of(&checker.program, survey) {
            Some(reach) => checker = check_once(units, dialect, Mode::Known(reach), census),
            None => {
                let message = "this program's DEFINT and its kin can be combined in too many ways";
                checker.diagnostics.push(Diagnostic::error(basicc_diagnostics::Code::Limit, Span::default(), message));
            }
        }
        let mut shown = rustc_hash::FxHashSet::default();
        checker.diagnostics.retain(|diagnostic| shown.insert((diagnostic.span, diagnostic.message.clone())));
    }
    (checker.program, checker.diagnostics)
}

/// The result stands only if the census has learnt nothing new.
fn check_once<'a>(units: &[Unit<'_>], dialect: &'a Dialect, mode: Mode, census: scope::Census) -> Checker<'a> {
    let tree = units[0].tree;
    let mut checker = Checker {
        dialect,
        program: empty_program(units, dialect),
        diagnostics: Vec::new(),
        line: LineId::new(0),
        statement: StatementId::new(0),
        at_load: BTreeMap::new(),
        first_line: LineId::new(0),
        settings: settings::Settings::new(mode),
        chains: chain::Chains::default(),
        tracing: statements::Tracing::of(units),
        names: names::Names::default(),
        targets: statements::Targets::default(),
        blocks: statements::Blocks::default(),
        functions: def::Functions::default(),
        modules: modules::Modules::default(),
        census,
        bindings: scope::Bindings::default(),
        subprograms: subprograms::Subprograms::default(),
        records: records::Records::default(),
        commodore: commodore::State::of(units),
        event_handlers: Vec::new(),
        lists_itself: dialect.errors.fatal.form.contains("{listing}"),
    };
    checker.begin_statement(Span::default());
    let loading = checker.emit(Action::Nothing);
    checker.declare_units(units);
    checker.unit(units, 0);
    let own = checker.diagnostics.len();
    if !checker.at_load.is_empty() {
        let effects = Vec::from_iter(std::mem::take(&mut checker.at_load).into_values());
        checker.program.steps[loading].action = Action::Evaluate(Expr::bind(effects, Expr::int(0)));
    }
    for index in 1..units.len() {
        checker.unit(units, index);
    }
    checker.diagnostics.truncate(own);
    checker.finish(tree);
    checker
}

struct Checker<'a> {
    dialect: &'a Dialect,
    program: Program,
    diagnostics: Vec<Diagnostic>,
    /// Line 0 stands before the text, for errors that belong to no line.
    line: LineId,
    /// The statement that new steps belong to.
    statement: StatementId,
    /// What the original did as it loaded the program, by the place in the text that causes it.
    at_load: BTreeMap<Span, Expr>,
    tracing: statements::Tracing,
    /// The line that stands before the text of the program being checked.
    first_line: LineId,
    settings: settings::Settings,
    chains: chain::Chains,
    names: names::Names,
    targets: statements::Targets,
    blocks: statements::Blocks,
    functions: def::Functions,
    modules: modules::Modules,
    census: scope::Census,
    bindings: scope::Bindings,
    subprograms: subprograms::Subprograms,
    records: records::Records,
    commodore: commodore::State,
    event_handlers: Vec<basicc_hir::Label>,
    /// Whether the program needs its own text at run time.
    lists_itself: bool,
}

impl Checker<'_> {
    fn unit(&mut self, units: &[Unit<'_>], index: usize) {
        let tree = units[index].tree;
        self.begin_program(tree);
        self.declare_targets(tree);
        self.enter_unit(units, index);
        self.place(self.start_label());
        self.declare_records(tree);
        self.declare_functions(tree);
        self.check_handlers_differ();
        self.define_names();
        self.declare_subprograms(tree);
        for (offset, line) in tree.lines.iter().enumerate() {
            if self.modules.starts_at(offset) {
                self.next_module(line.span);
            }
            self.line = self.first_line + offset + 1;
            self.source_line(line);
        }
        self.check_end_is_last(tree);
        self.begin_statement(tree.lines.last().map_or(Span::default(), |line| line.span.after()));
        let text_end = self.label_here();
        self.end_text();
        self.finish_targets();
        self.finish_guards(text_end);
        self.pass_on_common();
        self.leave_unit();
    }

    /// Ends the program's text, or a module's.
    fn end_text(&mut self) {
        self.close_record();
        self.close_all_blocks();
        self.close_all_scans();
        if self.program.traps_errors() && self.dialect.errors.codes.contains_key(&basicc_abi::Error::NoResume) {
            self.call(&rt::trap_end_of_text, []);
        }
        self.call(&rt::end, []);
    }

    fn finish(&mut self, tree: &ast::Program) {
        self.finish_chains();
        self.refuse_unassigned();
        self.release_fields();
        let screen = self.link_screen();
        self.keep_pace(screen);
        if screen == screen::ScreenUse::Live {
            self.announce_clock_readings();
        }
        self.poll_for_events();
        if self.lists_itself {
            let listed =
                |line: &ast::Line| Some(ListedLine { number: line.number.as_ref()?.value, text: line.listing.clone() });
            self.program.manifest.listing = tree.lines.iter().filter_map(listed).collect();
        }
    }
}

fn source_lines(tree: &ast::Program) -> impl Iterator<Item = SourceLine> {
    // A line without a number answers to the nearest number above it.
    let lines = tree.lines.iter().scan(None, |number, line| {
        *number = line.number.as_ref().map(|own| own.value).or(*number);
        Some(SourceLine { number: *number, offset: line.span.start })
    });
    [SourceLine { number: None, offset: 0 }].into_iter().chain(lines)
}

fn empty_program(units: &[Unit<'_>], dialect: &Dialect) -> Program {
    Program {
        steps: Default::default(),
        labels: Default::default(),
        statements: Default::default(),
        lines: units.iter().flat_map(|unit| source_lines(unit.tree)).collect(),
        variables: Default::default(),
        arrays: Default::default(),
        loops: Default::default(),
        procedures: Default::default(),
        records: Default::default(),
        handlers: Vec::new(),
        exceptions: Default::default(),
        starts_unassigned: dialect.names.lifetime == basicc_dialect::Lifetime::Call,
        unrounded: Vec::new(),
        parts: Vec::new(),
        manifest: Manifest {
            charset: dialect.text.charset,
            console: dialect.console,
            formats: dialect.formats,
            strings: dialect.strings,
            print: dialect.print,
            input: dialect.input.clone(),
            files: dialect.files,
            errors: dialect.errors.clone(),
            data: Vec::new(),
            listing: Vec::new(),
            saved: Vec::new(),
        },
    }
}
