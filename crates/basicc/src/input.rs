//! Reads a program, settles its dialect, and shows what is wrong with it.

use std::io::{self, IsTerminal, Read};

use basicc_diagnostics::{Colour, Severity};
use basicc_dialect::Dialect;
use basicc_driver::{Analysis, Detection};
use basicc_source::{File, LARGEST_FILE, ReadError};

use crate::cli::{Compilation, Input};
use crate::failure::{Failure, tell};
use crate::image::ImagePath;
use crate::includes;

/// More than this many diagnostics mean the wrong dialect or the wrong file, and help nobody.
const MOST_SHOWN: usize = 100;

pub(crate) struct Program {
    /// How messages name it.
    pub name: String,
    pub bytes: Vec<u8>,
    pub dialect: Dialect,
    pub other_modules: Vec<File>,
}

impl Input {
    pub(crate) fn is_standard_input(&self) -> bool {
        self.file.as_os_str() == "-"
    }

    pub(crate) fn read(&self) -> Result<Program, Failure> {
        let named = self.dialect.as_deref().map(Dialect::load).transpose()?;
        let name = if self.is_standard_input() { "<stdin>".to_owned() } else { self.file.display().to_string() };
        let bytes = self.bytes().map_err(|source| Failure::Unreadable { name: name.clone(), source })?;
        let dialect = match named {
            Some(dialect) => dialect,
            None => announce(basicc_driver::detect(&bytes)?, &name),
        };
        Ok(Program { name, bytes, dialect, other_modules: Vec::new() })
    }

    /// Stops just past the limit, so that an endless file is refused and not swallowed.
    fn bytes(&self) -> io::Result<Vec<u8>> {
        if let Some(path) = ImagePath::of(&self.file) {
            return path.program();
        }
        let file: Box<dyn Read> =
            if self.is_standard_input() { Box::new(io::stdin()) } else { Box::new(std::fs::File::open(&self.file)?) };
        let mut bytes = Vec::new();
        file.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

fn announce(Detection { dialect, rivals }: Detection, name: &str) -> Dialect {
    let others = match rivals.as_slice() {
        [] => String::new(),
        _ => format!("; it also fits {}, which may behave differently (choose with --dialect)", rivals.join(", ")),
    };
    tell(&format!("note: reading {name} as {}{others}\n", dialect.name));
    dialect
}

/// The file beside a program that has a name, in any letter case.
fn neighbour(program: &std::path::Path, name: &str) -> Option<Vec<u8>> {
    let folder = program.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(".".as_ref());
    let entries =
        std::fs::read_dir(folder).ok()?.flatten().filter(|entry| entry.file_name().eq_ignore_ascii_case(name));
    std::fs::read(entries.map(|entry| entry.path()).filter(|path| path.is_file()).min()?).ok()
}

impl Compilation {
    pub(crate) fn read(&self) -> Result<Program, Failure> {
        let mut program = self.input.read()?;
        for path in &self.modules {
            let unreadable = |source| Failure::Unreadable { name: path.display().to_string(), source };
            program.other_modules.push(includes::read(path).map_err(unreadable)?);
        }
        let screen = &mut program.dialect.screen;
        (screen.pace, screen.always) = (self.pace.unwrap_or(screen.pace), self.screen || screen.always);
        Ok(Program { dialect: program.dialect.with_math(self.math), ..program })
    }
}

impl Program {
    pub(crate) fn not_a_program(&self, source: ReadError) -> Failure {
        Failure::NotAProgram { name: self.name.clone(), source }
    }

    pub(crate) fn analyse(&self) -> Result<Analysis, Failure> {
        let include = |name: &str, _: &str| includes::find(name, &self.name);
        let analysis = self.analyse_as(&self.dialect).map_err(|source| self.not_a_program(source))?;
        let path = std::path::Path::new(&self.name);
        if let Some(ImagePath { image, name }) = ImagePath::of(path) {
            let on_image = |name: &str| ImagePath { image: image.clone(), name: Some(name.to_owned()) }.program().ok();
            return Ok(analysis.with_chained(&name.unwrap_or_default(), &self.dialect, on_image, &include));
        }
        let own_name = path.file_name().unwrap_or_default().to_string_lossy();
        Ok(analysis.with_chained(&own_name, &self.dialect, |name| neighbour(path, name), &include))
    }

    fn analyse_as(&self, dialect: &Dialect) -> Result<Analysis, ReadError> {
        let main = [File { name: self.name.clone(), bytes: self.bytes.clone() }];
        Analysis::of_modules(&[&main[..], &self.other_modules].concat(), dialect, &includes::find)
    }

    /// Shows the diagnostics, and fails if the dialect refuses the program.
    pub(crate) fn accept(&self, analysis: &Analysis) -> Result<(), Failure> {
        let errors = analysis.count(Severity::Error);
        // A warning about a program that is refused may be only a consequence, and would hide the cause.
        let shown =
            analysis.diagnostics.iter().filter(|diagnostic| errors == 0 || diagnostic.severity == Severity::Error);
        let mut shown: Vec<_> = shown.cloned().collect();
        let hidden = shown.split_off(MOST_SHOWN.min(shown.len())).len();
        if let Some(first) = shown.first_mut().filter(|_| errors > 0) {
            first.notes.extend(self.laxer_dialect().map(|name| format!("`--dialect {name}` accepts this program")));
        }
        let has_colour =
            io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let colour = if has_colour { Colour::Always } else { Colour::Never };
        tell(&basicc_diagnostics::render(&shown, &self.name, &analysis.source.text, &analysis.source.excerpts, colour));
        if hidden > 0 {
            tell(&format!("note: {hidden} more are not shown\n"));
        }
        if errors == 0 { Ok(()) } else { Err(Failure::Refused { name: self.name.clone(), errors }) }
    }

    fn laxer_dialect(&self) -> Option<String> {
        let laxer = Dialect::load(self.dialect.about.laxer.as_ref()?).ok()?;
        (!self.analyse_as(&laxer).ok()?.is_refused()).then_some(laxer.name)
    }
}
