//! Puts one listing together from modules and the files that they `$INCLUDE`.

use std::io;

use basicc_diagnostics::{Code, Diagnostic, Excerpt, Span};
use basicc_dialect::Dialect;

use crate::{LARGEST_FILE, ReadError, Source};

/// More than this is a cycle through names that look different.
const DEEPEST: usize = 32;

/// A file, under the name that messages give it.
#[derive(Clone, Debug)]
pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// Finds a file by the name that another one has written.
pub type Finder<'a> = &'a dyn Fn(&str, &str) -> io::Result<File>;

struct Assembler<'a> {
    dialect: &'a Dialect,
    find: Finder<'a>,
    source: Source,
    /// The names of the files that are being read, outermost first.
    open: Vec<String>,
}

impl Source {
    /// Reads the main module, and then any others. `find` is given the name in an `$INCLUDE`, and the includer's.
    pub fn assemble(modules: &[File], dialect: &Dialect, find: Finder<'_>) -> Result<Self, ReadError> {
        match modules {
            [only] if !dialect.text.metacommands => return Self::read(&only.bytes, dialect),
            _ if !dialect.text.metacommands => return Err(ReadError::NoModules(dialect.name.clone())),
            _ => {}
        }
        let mut assembler = Assembler { dialect, find, source: Self::default(), open: Vec::new() };
        for (index, module) in modules.iter().enumerate() {
            if index == 0 {
                assembler.add(module)?;
            } else {
                assembler.source.modules.push(assembler.source.text.len() as u32);
                assembler.add(module).map_err(|error| ReadError::Module(module.name.clone(), error.into()))?;
            }
        }
        let Self { text, modules, excerpts, diagnostics, .. } = assembler.source;
        let mut source = Self { modules, excerpts, ..Self::from_text(text, dialect, usize::MAX) };
        source.diagnostics.extend(diagnostics);
        Ok(source)
    }
}

impl Assembler<'_> {
    fn add(&mut self, file: &File) -> Result<(), ReadError> {
        let text = Source::read(&file.bytes, self.dialect)?.text;
        if self.source.text.len() + text.len() > LARGEST_FILE {
            return Err(ReadError::TooLarge);
        }
        self.open.push(file.name.clone());
        self.start_excerpt(file, 0);
        for (index, line) in text.split_terminator('\n').enumerate() {
            let start = self.source.text.len() as u32;
            self.source.text.extend([line, "\n"]);
            if let Some(name) = included_by(line) {
                if let Err(message) =
                    name.ok_or("write this as `$INCLUDE: 'name'`".to_owned()).and_then(|name| self.include(name, file))
                {
                    let span = Span::new(start, start + line.len() as u32);
                    self.source.diagnostics.push(Diagnostic::error(Code::Include, span, message));
                }
                self.start_excerpt(file, index + 1);
            }
        }
        self.open.pop();
        Ok(())
    }

    fn start_excerpt(&mut self, file: &File, lines_before: usize) {
        let start = self.source.text.len() as u32;
        self.source.excerpts.push(Excerpt { start, file: file.name.clone(), lines_before });
    }

    fn include(&mut self, name: &str, includer: &File) -> Result<(), String> {
        let file = (self.find)(name, &includer.name).map_err(|error| format!("cannot read `{name}`: {error}"))?;
        if self.open.contains(&file.name) || self.open.len() > DEEPEST {
            return Err(format!("`{name}` includes itself: {} -> {}", self.open.join(" -> "), file.name));
        }
        self.add(&file).map_err(|error| format!("cannot include `{name}`: {error}"))
    }
}

/// For a line whose remark starts with `$INCLUDE`, the name, if it is well written.
fn included_by(line: &str) -> Option<Option<&str>> {
    const WORD: &str = "$INCLUDE";
    let capitals = line.to_ascii_uppercase();
    let (before, _) = capitals.split_once(WORD)?;
    let code = before.trim_end().strip_suffix('\'').or(before.trim_end().strip_suffix("REM"))?;
    if code.matches('"').count() % 2 == 1 || code.split('"').step_by(2).any(|unquoted| unquoted.contains('\'')) {
        return None;
    }
    let quoted = line[before.len() + WORD.len()..]
        .trim_start()
        .strip_prefix(':')
        .and_then(|rest| rest.trim_start().strip_prefix('\''));
    Some(quoted.and_then(|quoted| quoted.split_once('\'')).map(|(name, _)| name))
}
