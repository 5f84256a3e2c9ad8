//! Each program in `tests/screens` must draw the picture beside it. `BLESS=1` replaces the pictures.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

use crate::support::{Sandbox, repository};

fn pixels(path: &Path) -> Vec<u8> {
    let mut reader = png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut bytes).unwrap();
    bytes
}

#[test]
fn programs_draw_their_pictures() {
    for (name, dialect) in [
        ("text", "cbm7"),
        ("eighty-columns", "cbm7"),
        ("hires", "cbm7"),
        ("multicolour", "cbm7"),
        ("sprites", "cbm7"),
        ("own-characters", "cbm2"),
    ] {
        let program = repository().join(format!("tests/screens/{name}.bas"));
        let (sandbox, expected) = (Sandbox::with("p.bas", fs::read(&program).unwrap()), program.with_extension("png"));
        sandbox.basicc(&format!("run p.bas -d {dialect} --screenshot p.png")).assert().success();
        if std::env::var_os("BLESS").is_some() {
            fs::copy(sandbox.path("p.png"), &expected).unwrap();
        }
        assert!(pixels(&sandbox.path("p.png")) == pixels(&expected), "{name} differs");
    }
}
