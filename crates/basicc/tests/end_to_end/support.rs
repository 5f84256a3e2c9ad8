use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Output;
use std::time::Duration;

use assert_cmd::Command;
use tempfile::TempDir;

/// A dialect of each.
pub(crate) const FAMILIES: [&str; 5] = ["cbm2", "mbasic", "qb", "minimal", "isbasic"];

/// An empty folder to work in.
pub(crate) struct Sandbox(TempDir);

pub(crate) fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The first `count` seeds, unless `BASICC_SEEDS` names others.
pub(crate) fn seeds(count: u64) -> Range<u64> {
    let Ok(seeds) = std::env::var("BASICC_SEEDS") else { return 0..count };
    let (first, end) = seeds.split_once("..").unwrap();
    first.parse().unwrap()..end.parse().unwrap()
}

/// Standard output, and then standard error.
pub(crate) fn text(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned()
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write(name, contents);
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.0.path()).env("BASICC_CLOCK", "virtual").timeout(Duration::from_secs(120));
        command
    }

    /// `arguments` are split at spaces.
    pub(crate) fn basicc(&self, arguments: &str) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_basicc"));
        command.args(arguments.split_whitespace());
        command
    }

    /// Builds `p.bas` as `p`.
    pub(crate) fn build(&self, flags: &str) -> PathBuf {
        self.basicc(&format!("build p.bas {flags}")).assert().success();
        self.path("p")
    }

    /// Builds `p.bas`, and runs it with no input.
    pub(crate) fn run(&self, flags: &str) -> Output {
        self.command(self.build(flags)).output().unwrap()
    }
}

/// A page of the manual holds what a command prints.
#[track_caller]
pub(crate) fn assert_current(page: &str, arguments: &str) {
    let printed = text(Sandbox::new().basicc(arguments).assert().success().get_output());
    let written = fs::read_to_string(repository().join(page)).unwrap();
    assert!(written.contains(&printed), "{page} is out of date: put in the output of `basicc {arguments}`");
}
