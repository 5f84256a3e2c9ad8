//! Commodore's statements that have a syntax of their own.

mod clauses;
mod control;
mod disk;
mod graphics;
mod input;
mod moved_text;

use basicc_hir::VariableId;
use basicc_syntax::{self as ast, Phrase, StatementKind, Verb};

use clauses::Clauses;
pub(crate) use control::has_error;
pub(crate) use disk::loaded_name;

use crate::fault::{Checked, Fault};
use crate::{Checker, Unit};

pub(crate) struct State {
    /// Stands for TI$ where INPUT or READ assigns to it.
    clock_reply: Option<VariableId>,
    /// None unless the program has a GRAPHIC.
    moves: Option<moved_text::Moves>,
}

impl State {
    pub(crate) fn of(units: &[Unit<'_>]) -> Self {
        let mut statements = units.iter().flat_map(|unit| &unit.tree.lines).flat_map(|line| &line.statements);
        let has_graphic = statements.any(|statement| is_phrase(statement, Verb::Graphic));
        Self { clock_reply: None, moves: has_graphic.then(Default::default) }
    }
}

pub(crate) fn is_phrase(statement: &ast::Statement, verb: Verb) -> bool {
    matches!(&statement.kind, StatementKind::Phrase(phrase) if phrase.verb.value == verb)
}

impl Checker<'_> {
    pub(crate) fn phrase(&mut self, phrase: &Phrase, statement: &ast::Statement) -> Checked<()> {
        let (clauses, verb, span) = (&mut Clauses::of(phrase), phrase.verb.value, statement.span);
        match verb {
            Verb::Begin => self.begin(statement)?,
            // BEND skips to the next colon, as DATA does.
            Verb::Bend => {
                self.bend();
                return Ok(());
            }
            Verb::Exit => clauses.end().map(|()| self.stacked_exit(span))?,
            Verb::Trap => self.trap(clauses)?,
            Verb::Resume => self.resume_phrase(clauses)?,
            Verb::Restore => self.restore_phrase(clauses)?,
            Verb::Run => return self.run_phrase(phrase),
            Verb::Dispose => self.dispose(clauses)?,
            Verb::Help => self.help(),
            Verb::Go => self.go(clauses)?,
            Verb::Monitor | Verb::SprDef => return Err(Fault::unsupported(span, &verb.to_string())),
            Verb::Boot if clauses.end().is_ok() => return Err(Fault::unsupported(span, "BOOT without a file")),

            Verb::GetKey => self.get_key(clauses)?,
            Verb::GetFile => self.get_file(clauses)?,
            Verb::Key => self.function_keys(clauses, span)?,
            Verb::RReg => self.read_registers(clauses)?,

            Verb::Graphic => self.graphic(clauses, span)?,
            Verb::Draw => self.draw(clauses)?,
            Verb::Locate | Verb::Box | Verb::Circle | Verb::Paint | Verb::GShape => self.figure(verb, clauses)?,
            Verb::SShape => self.save_shape(clauses)?,
            Verb::MovSpr => self.move_sprite(clauses)?,
            Verb::SprSav => self.save_sprite(clauses)?,
            Verb::Collision => self.collision(clauses)?,

            Verb::Load => self.load(clauses)?,
            Verb::Record => self.record(clauses)?,
            _ => return self.disk_statement(phrase),
        }
        clauses.end()
    }
}
