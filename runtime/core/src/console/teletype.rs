//! A printing terminal.

use basicc_charset::Charset;
use basicc_host::{Host, Key, KeyPress};

use super::{Console, Output, report_in_glyphs};
use crate::Result;

const TAB_STOP: usize = 8;

pub(super) struct Teletype {
    charset: Charset,
    width: Option<usize>,
    column: usize,
    /// A report ends the line that is shown, and leaves the column as it is.
    is_mid_line: bool,
}

impl Teletype {
    pub(super) fn new(charset: Charset, width: u8) -> Self {
        Self { charset, width: (width > 0).then_some(width.into()), column: 0, is_mid_line: false }
    }

    fn code_of(&self, press: KeyPress) -> Option<u8> {
        match press.key {
            Key::Char(typed) => self.charset.encode(typed),
            Key::Enter => Some(b'\r'),
            Key::Tab => Some(b'\t'),
            Key::Backspace => Some(0x08),
            Key::Escape => Some(0x1B),
            _ => None,
        }
    }

    fn put(&mut self, host: &mut Host, code: u8) -> Result<()> {
        match (code, self.charset.glyph(code)) {
            (b'\r', _) => self.column = 0,
            (b'\n', _) => {
                host.transcript.push('\n');
                self.is_mid_line = false;
            }
            (b'\t', _) => (self.column % TAB_STOP..TAB_STOP).try_for_each(|_| self.put(host, b' '))?,
            (0x07, _) | (_, None) => {}
            (_, Some(glyph)) => {
                if Some(self.column) == self.width {
                    self.new_line(host)?;
                }
                host.transcript.push(glyph);
                (self.column, self.is_mid_line) = (self.column + 1, true);
            }
        }
        Ok(())
    }
}

impl Output for Teletype {
    fn write(&mut self, host: &mut Host, codes: &[u8]) -> Result<()> {
        let fits = self.width.is_none_or(|width| self.column + codes.len() <= width);
        if !fits || !codes.iter().all(|code| matches!(code, b' '..=b'~')) {
            return codes.iter().try_for_each(|&code| self.put(host, code));
        }
        host.transcript.push_utf8(codes);
        self.column += codes.len();
        self.is_mid_line |= !codes.is_empty();
        Ok(())
    }

    fn new_line(&mut self, host: &mut Host) -> Result<()> {
        host.transcript.push('\n');
        (self.column, self.is_mid_line) = (0, false);
        Ok(())
    }

    fn column(&self) -> usize {
        self.column
    }

    fn width(&self) -> Option<usize> {
        self.width
    }
}

impl Console for Teletype {
    fn read_line(&mut self, host: &mut Host) -> Result<Vec<u8>> {
        let line = self.read_line_and_stay(host)?;
        if host.needs_echo() {
            self.new_line(host)?;
        }
        (self.column, self.is_mid_line) = (0, false);
        Ok(line)
    }

    fn read_line_and_stay(&mut self, host: &mut Host) -> Result<Vec<u8>> {
        let line: Vec<_> = host.read_line()?.chars().map(|typed| self.charset.encode(typed).unwrap_or(b'?')).collect();
        if host.needs_echo() {
            self.write(host, &line)?;
        } else {
            // The terminal has shown the reply, and gone to a new line.
            (self.column, self.is_mid_line) = (0, false);
        }
        Ok(line)
    }

    fn wait_key(&mut self, host: &mut Host) -> Result<Vec<u8>> {
        Ok(Vec::from_iter(self.code_of(host.wait_key()?)))
    }

    fn poll_key(&mut self, host: &mut Host) -> Result<Vec<u8>> {
        Ok(Vec::from_iter(host.poll_key()?.and_then(|press| self.code_of(press))))
    }

    fn report(&mut self, host: &mut Host, text: &[u8]) {
        report_in_glyphs(host, text, |code| self.charset.glyph(code));
        self.is_mid_line = text.last().map_or(self.is_mid_line, |&last| last != b'\n');
    }

    fn set_margin(&mut self, width: Option<usize>) {
        self.width = width;
    }

    fn is_mid_line(&self) -> bool {
        self.is_mid_line
    }
}
