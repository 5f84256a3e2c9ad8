//! `basicc build`.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use basicc_codegen::{Listing, Options};
use basicc_diagnostics::printable;
use basicc_driver::{Analysis, OptLevel};
use basicc_link::Symbols;

use crate::cli::{Build, Input, Stage};
use crate::debugging::Sources;
use crate::failure::{Failure, print, tell};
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
    let sources: Vec<_> = others.chain([&*source]).collect();
    let debug = options.debug.then(|| Sources::of(&program, &analysis, &output)).transpose()?;
    let (map, listings) = debug.map(|debug| (debug.map, debug.listings)).unzip();
    let listings = listings.filter(|_| !is_special(&output)).unwrap_or_default();
    let mut outputs = listings.iter().map(|(path, _)| path).chain([&output]);
    if let Some(output) = outputs.find(|output| sources.iter().any(|source| is_same_file(output, source))) {
        return Err(Failure::WouldOverwrite(output.clone()));
    }
    let code = Options { debug: map, ..options.compilation.code() };
    // The tokens and the tree of a program with errors are what shows why it has them.
    let mut text = early_stages(&options.emit, &program, &analysis);
    let accepted = program.accept(&analysis);
    if accepted.is_ok() {
        text += &late_stages(&options.emit, &analysis, level, &code)?;
    }
    if options.output.is_none() || wants(Stage::Obj) {
        print(&text)?;
    }
    accepted?;
    if options.emit.is_empty() {
        let object = analysis.object_for(level, &code)?;
        let symbols = if options.debug { Symbols::Kept } else { Symbols::Stripped };
        replace(&output, |path| Ok(basicc_link::link(&object.bytes, path, symbols)?))?;
        write_listings(&listings)?;
    } else if wants(Stage::Obj) {
        write(&output, &analysis.object_for(level, &code)?.bytes)?;
        write_listings(&listings)?;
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

fn late_stages(stages: &[Stage], analysis: &Analysis, level: OptLevel, code: &Options) -> Result<String, Failure> {
    let mut text = if stages.contains(&Stage::Ir) { analysis.ir_for(level, code)?.to_string() } else { String::new() };
    for (stage, listing) in [(Stage::Clif, Listing::Clif), (Stage::Asm, Listing::Assembly)] {
        if stages.contains(&stage) {
            text += &analysis.object_for(level, &Options { listing: Some(listing), ..code.clone() })?.listing;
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

/// A device such as /dev/null must be written to, and not replaced.
fn is_special(output: &Path) -> bool {
    fs::metadata(output).is_ok_and(|metadata| !metadata.is_file())
}

fn write_listings(listings: &[(PathBuf, String)]) -> Result<(), Failure> {
    listings.iter().try_for_each(|(path, text)| {
        let folder = path.parent().unwrap_or(path);
        fs::create_dir_all(folder).map_err(|source| Failure::Unwritable { path: folder.into(), source })?;
        write(path, text.as_bytes())?;
        tell(&format!("note: wrote {} for the debugger to show\n", printable(&path.display().to_string())));
        Ok(())
    })
}

fn write(output: &Path, bytes: &[u8]) -> Result<(), Failure> {
    replace(output, |path| fs::write(path, bytes).map_err(|source| Failure::Unwritable { path: output.into(), source }))
}

/// Makes a file beside `output` and moves it into place, so that a failure leaves any earlier one as it was.
fn replace(output: &Path, make: impl FnOnce(&Path) -> Result<(), Failure>) -> Result<(), Failure> {
    let unwritable = |source| Failure::Unwritable { path: output.into(), source };
    let is_special = is_special(output);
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
