//! `basicc build`.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use basicc_codegen::Listing;
use basicc_driver::{Analysis, OptLevel};

use crate::cli::{Build, Input, Stage};
use crate::failure::{Failure, print};
use crate::image::ImagePath;
use crate::input::Program;

pub(crate) fn build(options: &Build) -> Result<ExitCode, Failure> {
    let (input, level) = (&options.compilation.input, options.compilation.level());
    let program = options.compilation.read()?;
    let analysis = program.analyse()?;
    let wants = |stage| options.emit.contains(&stage);
    let extension = if wants(Stage::Obj) { "o" } else { "" };
    let output = options.output.clone().unwrap_or_else(|| default_output(input, extension));
    let source = ImagePath::of(&input.file).map_or_else(|| input.file.clone(), |path| path.image);
    let others = analysis.source.excerpts.iter().map(|excerpt| Path::new(&excerpt.file));
    if others.chain([&*source]).any(|source| is_same_file(&output, source)) {
        return Err(Failure::WouldOverwrite(output));
    }
    // The tokens and the tree of a program with errors are what shows why it has them.
    let mut text = early_stages(&options.emit, &program, &analysis);
    let accepted = program.accept(&analysis);
    if accepted.is_ok() {
        text += &late_stages(&options.emit, &analysis, level)?;
    }
    if options.output.is_none() || wants(Stage::Obj) {
        print(&text)?;
    }
    accepted?;
    if options.emit.is_empty() {
        let object = analysis.object(level, None)?;
        replace(&output, |path| Ok(basicc_link::link(&object.bytes, path)?))?;
    } else if wants(Stage::Obj) {
        write(&output, &analysis.object(level, None)?.bytes)?;
    } else if options.output.is_some() {
        write(&output, text.as_bytes())?;
    }
    Ok(ExitCode::SUCCESS)
}

fn early_stages(stages: &[Stage], program: &Program, analysis: &Analysis) -> String {
    let mut text = String::new();
    for line in analysis.source.lines.iter().filter(|_| stages.contains(&Stage::Tokens)) {
        let lexed = basicc_parse::lex(line, &program.dialect);
        let number = lexed.number.map(|number| number.value.to_string());
        let words: Vec<_> =
            number.into_iter().chain(lexed.tokens.iter().map(|token| token.value.to_string())).collect();
        text += &(words.join(" ") + "\n");
    }
    if stages.contains(&Stage::Ast) {
        text += &format!("{:#?}\n", analysis.tree.lines);
    }
    text
}

fn late_stages(stages: &[Stage], analysis: &Analysis, level: OptLevel) -> Result<String, Failure> {
    let mut text = if stages.contains(&Stage::Ir) { analysis.ir(level)?.to_string() } else { String::new() };
    for (stage, listing) in [(Stage::Clif, Listing::Clif), (Stage::Asm, Listing::Assembly)] {
        if stages.contains(&stage) {
            text += &analysis.object(level, Some(listing))?.listing;
        }
    }
    Ok(text)
}

/// In the current folder. A source with no extension keeps its name, so the output gets one.
fn default_output(input: &Input, extension: &str) -> PathBuf {
    if let Some(ImagePath { name: Some(name), .. }) = ImagePath::of(&input.file) {
        let stem = name.to_lowercase().replace(|character: char| !character.is_alphanumeric(), "_");
        return Path::new(&stem).with_extension(extension);
    }
    let name = input.file.file_name().filter(|_| !input.is_standard_input()).unwrap_or("a".as_ref());
    let has_extension = Path::new(name).extension().is_some();
    Path::new(name).with_extension(if extension.is_empty() && !has_extension { "out" } else { extension })
}

/// By identity, so that no link or other spelling of the path gets past.
fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity = |path: &Path| fs::metadata(path).ok().map(|metadata| (metadata.dev(), metadata.ino()));
    identity(one).is_some_and(|one| Some(one) == identity(other))
}

fn write(output: &Path, bytes: &[u8]) -> Result<(), Failure> {
    replace(output, |path| fs::write(path, bytes).map_err(|source| Failure::Unwritable { path: output.into(), source }))
}

/// Makes a file beside `output` and moves it into place, so that a failure leaves any earlier one as it was.
fn replace(output: &Path, make: impl FnOnce(&Path) -> Result<(), Failure>) -> Result<(), Failure> {
    let unwritable = |source| Failure::Unwritable { path: output.into(), source };
    // A device such as /dev/null must be written to, and not replaced.
    let is_special = fs::metadata(output).is_ok_and(|metadata| !metadata.is_file());
    let folder = output.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if let Err(source) = fs::metadata(folder) {
        return Err(unwritable(source));
    }
    let scratch =
        if is_special { tempfile::tempdir() } else { tempfile::Builder::new().prefix(".basicc").tempdir_in(folder) };
    let scratch = scratch.map_err(unwritable)?;
    let made = scratch.path().join("output");
    make(&made)?;
    if is_special { fs::read(made).and_then(|bytes| fs::write(output, bytes)) } else { fs::rename(made, output) }
        .map_err(unwritable)
}
