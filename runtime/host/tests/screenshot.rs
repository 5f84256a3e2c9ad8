use std::path::Path;

use basicc_host::display::{Blink, Picture, PixelFrame, Rgb, Screen, TextFrame};
use basicc_host::{Host, Settings};

struct Dot(Rgb);

impl Picture for Dot {
    fn needs_pixels(&self) -> bool {
        true
    }

    fn draw_text(&self, _: &mut TextFrame) {}

    fn draw_pixels(&self, frame: &mut PixelFrame, _: Blink) {
        frame.reset(320, 200, Rgb::new(0, 0, 9));
        frame.pixels[0] = self.0;
    }
}

fn run(screenshot: &Path) -> Result<(), String> {
    let (mut host, settings) =
        (Host::scripted(""), Settings { screenshot: Some(screenshot.into()), ..Settings::default() });
    let mut screen = Screen::open(Dot(Rgb(0)), "dot", &settings, &mut host).map_err(|error| error.to_string())?;
    screen.lock().0 = Rgb::new(1, 2, 3);
    screen.finish(&mut host).map_err(|error| error.to_string())
}

#[test]
fn the_last_picture_is_written_doubled_inside_its_border() {
    let file = tempfile::NamedTempFile::new().unwrap();
    run(file.path()).unwrap();
    let mut reader = png::Decoder::new(std::io::BufReader::new(file.reopen().unwrap())).read_info().unwrap();
    assert_eq!(reader.info().size(), (704, 464));
    let mut bytes = vec![0; 704 * 464 * 3];
    reader.next_frame(&mut bytes).unwrap();
    assert_eq!(bytes[(33 * 704 + 31) * 3..][..12], [0, 0, 9, 1, 2, 3, 1, 2, 3, 0, 0, 9]);
}

#[test]
fn a_path_that_cannot_be_written_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let error = run(&folder.path().join("absent/last.png")).unwrap_err();
    assert!(error.starts_with("cannot write the screenshot") && error.contains("absent/last.png"), "{error}");
}
