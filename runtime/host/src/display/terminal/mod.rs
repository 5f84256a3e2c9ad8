//! A picture in the terminal, on its alternate screen.

mod keys;
mod layout;
mod mode;
mod paint;

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::time::Duration;

use crossterm::event::{self, Event};
pub use mode::restore_terminal;
use paint::ColourDepth;

use super::{PixelFrame, TextFrame};
use crate::keyboard::LiveKeys;
use crate::transcript::RawOutput;

/// For a terminal that does not know its size.
const DEFAULT_SIZE: (usize, usize) = (80, 25);

pub(super) struct Terminal {
    keys: keys::Listener,
    depth: ColourDepth,
    shown: TextFrame,
    /// The pixels that `shown` was made from, if any. Shrinking them again would cost more than comparing.
    shown_pixels: Option<PixelFrame>,
}

/// Whether the terminal can move its cursor.
pub(super) fn is_capable() -> bool {
    std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

impl Terminal {
    pub(super) fn open(keys: Arc<LiveKeys>) -> io::Result<Self> {
        mode::take_terminal()?;
        // Colour is the picture itself here: without it, reverse video and pixels would not show.
        crossterm::style::force_color_output(true);
        let (keys, depth) = (keys::Listener::new(keys), ColourDepth::of_terminal());
        Ok(Self { keys, depth, shown: TextFrame::default(), shown_pixels: None })
    }

    /// Returns whether the picture changed.
    pub(super) fn show_text(&mut self, frame: &TextFrame) -> bool {
        self.shown_pixels = None;
        self.show(layout::place_text(frame, size()))
    }

    /// Returns whether the picture changed.
    pub(super) fn show_pixels(&mut self, frame: &PixelFrame) -> bool {
        if self.shown_pixels.as_ref() == Some(frame) && size() == (self.shown.columns, self.shown.rows) {
            return false;
        }
        self.shown_pixels = Some(frame.clone());
        self.show(layout::place_pixels(frame, size()))
    }

    /// Returns whether there were any.
    pub(super) fn read_keys(&mut self) -> bool {
        let mut had_keys = false;
        // crossterm never returns from reading a terminal that has hung up.
        while io::stdout().is_terminal() && event::poll(Duration::ZERO).unwrap_or(false) {
            match event::read() {
                Ok(Event::Key(event)) => self.keys.press(event),
                Ok(_) => {}
                Err(_) => break,
            }
            had_keys = true;
        }
        self.keys.release_stale();
        had_keys
    }

    /// Gives the terminal back, with the last text in its scrollback.
    pub(super) fn close(self, last: &TextFrame) {
        drop(self);
        let text = last.lines().collect::<Vec<_>>().join("\n");
        let text = text.trim_matches('\n');
        if !text.is_empty() {
            let _ = RawOutput.write_all(format!("{text}\n").as_bytes());
        }
    }

    fn show(&mut self, frame: TextFrame) -> bool {
        let has_changed = frame != self.shown;
        let mut bytes = Vec::new();
        if has_changed && paint::paint(&mut bytes, &self.shown, &frame, self.depth).is_ok() {
            mode::write(&bytes);
            self.shown = frame;
        }
        has_changed
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore_terminal();
    }
}

fn size() -> (usize, usize) {
    match crossterm::terminal::window_size() {
        Ok(size) if size.columns > 0 && size.rows > 0 => (size.columns.into(), size.rows.into()),
        _ => DEFAULT_SIZE,
    }
}
