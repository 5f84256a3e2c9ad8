//! Resolves names, checks types and applies a dialect's rules, turning the syntax tree into steps.
//!
//! Checking always yields a program. A mistake becomes a diagnostic and a step that raises the original's error, so
//! a dialect that finds faults only when it reaches them runs up to that point.

mod between;
mod builtins;
mod commodore;
mod def;
mod default_types;
mod emit;
mod enterprise;
mod expr;
mod fault;
mod names;
mod records;
mod scope;
mod screen;
mod statements;
mod subprograms;

use basicc_abi::{ListedLine, Manifest, functions as rt};
use basicc_diagnostics::{Diagnostic, Span};
use basicc_dialect::Dialect;
use basicc_hir::{LineId, Program, SourceLine};
use basicc_syntax as ast;

pub use builtins::{Builtin, Role, builtins};

pub fn check(tree: &ast::Program, dialect: &Dialect) -> (Program, Vec<Diagnostic>) {
    let mut census = scope::Census::default();
    loop {
        let checker = check_once(tree, dialect, census.clone());
        if checker.census == census {
            return (checker.program, checker.diagnostics);
        }
        census = checker.census;
    }
}

/// The result stands only if the census has learnt nothing new.
fn check_once<'a>(tree: &ast::Program, dialect: &'a Dialect, census: scope::Census) -> Checker<'a> {
    let mut checker = Checker {
        dialect,
        program: empty_program(tree, dialect),
        diagnostics: Vec::new(),
        line: LineId::new(0),
        names: names::Names::default(),
        targets: statements::Targets::default(),
        blocks: statements::Blocks::default(),
        functions: def::Functions::default(),
        census,
        bindings: scope::Bindings::default(),
        subprograms: subprograms::Subprograms::default(),
        records: records::Records::default(),
        commodore: commodore::State::of(tree),
        event_handlers: Vec::new(),
        lists_itself: dialect.errors.fatal.form.contains("{listing}"),
    };
    checker.begin_statement(Span::default());
    checker.declare_targets(tree);
    checker.declare_functions(tree);
    checker.check_handlers_differ();
    checker.define_names();
    checker.declare_records(tree);
    checker.declare_subprograms(tree);
    for (index, line) in tree.lines.iter().enumerate() {
        checker.line = LineId::new(index + 1);
        checker.source_line(line);
    }
    checker.finish(tree);
    checker
}

struct Checker<'a> {
    dialect: &'a Dialect,
    program: Program,
    diagnostics: Vec<Diagnostic>,
    /// Line 0 stands before the text, for errors that belong to no line.
    line: LineId,
    names: names::Names,
    targets: statements::Targets,
    blocks: statements::Blocks,
    functions: def::Functions,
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
    fn finish(&mut self, tree: &ast::Program) {
        self.check_end_is_last(tree);
        self.begin_statement(tree.lines.last().map_or(Span::default(), |line| line.span.after()));
        self.close_record();
        let text_end = self.label_here();
        self.close_all_blocks();
        self.close_all_scans();
        if self.program.traps_errors() && self.dialect.errors.codes.contains_key(&basicc_abi::Error::NoResume) {
            self.call(&rt::trap_end_of_text, []);
        }
        self.call(&rt::end, []);
        self.finish_targets();
        self.finish_guards(text_end);
        let screen = self.link_screen();
        self.keep_pace(screen);
        self.poll_for_events();
        if self.lists_itself {
            let listed =
                |line: &ast::Line| Some(ListedLine { number: line.number.as_ref()?.value, text: line.listing.clone() });
            self.program.manifest.listing = tree.lines.iter().filter_map(listed).collect();
        }
    }
}

fn empty_program(tree: &ast::Program, dialect: &Dialect) -> Program {
    // A line without a number answers to the nearest number above it.
    let lines = tree.lines.iter().scan(None, |number, line| {
        *number = line.number.as_ref().map(|own| own.value).or(*number);
        Some(SourceLine { number: *number, offset: line.span.start })
    });
    Program {
        steps: Default::default(),
        labels: Default::default(),
        statements: Default::default(),
        lines: [SourceLine { number: None, offset: 0 }].into_iter().chain(lines).collect(),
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
