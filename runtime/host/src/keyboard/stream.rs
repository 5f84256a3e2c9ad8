//! Standard input as characters, with every kind of line end as `\n`.

use std::collections::VecDeque;
use std::io::{self, IsTerminal};
use std::time::Duration;

const BYTE_ORDER_MARK: char = '\u{FEFF}';
const CTRL_Z: char = '\x1A';

#[derive(Debug)]
pub(crate) struct Stream {
    bytes: VecDeque<u8>,
    closed: bool,
    after_carriage_return: bool,
    is_terminal: bool,
    encoding: Encoding,
}

#[derive(Clone, Copy, Debug)]
enum Encoding {
    /// No byte has come yet.
    Unknown,
    Utf8,
    /// With the function that makes a unit of two bytes.
    Utf16(fn([u8; 2]) -> u16),
}

impl Stream {
    pub(crate) fn standard_input() -> Self {
        Self { closed: false, is_terminal: io::stdin().is_terminal(), ..Self::of(&[]) }
    }

    pub(crate) fn of(bytes: &[u8]) -> Self {
        Self {
            bytes: bytes.iter().copied().collect(),
            closed: true,
            after_carriage_return: false,
            is_terminal: false,
            encoding: Encoding::Unknown,
        }
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.closed && self.bytes.is_empty()
    }

    /// The next character, if one comes within `timeout`.
    pub(crate) fn next(&mut self, timeout: Duration) -> Option<char> {
        loop {
            let character = self.decode().or_else(|| {
                self.wait(timeout);
                self.decode()
            })?;
            match (character, std::mem::replace(&mut self.after_carriage_return, character == '\r')) {
                ('\n', true) => {}
                ('\r', _) => return Some('\n'),
                (BYTE_ORDER_MARK, _) => {}
                (CTRL_Z, _) if self.is_padding(timeout) => self.bytes.clear(),
                _ => return Some(character),
            }
        }
    }

    /// Whether a Ctrl-Z is how DOS or CP/M closed a file, and not a key.
    fn is_padding(&mut self, timeout: Duration) -> bool {
        let is_filler = |bytes: &VecDeque<u8>| bytes.iter().all(|&byte| byte == 0 || char::from(byte) == CTRL_Z);
        if !self.is_terminal && is_filler(&self.bytes) {
            self.wait(timeout);
        }
        self.closed && is_filler(&self.bytes)
    }

    /// Takes in whatever bytes come within `timeout`.
    #[expect(unsafe_code)]
    pub(crate) fn wait(&mut self, timeout: Duration) {
        if self.closed {
            return;
        }
        let mut request = libc::pollfd { fd: libc::STDIN_FILENO, events: libc::POLLIN, revents: 0 };
        // SAFETY: the pointer is to one live `pollfd`.
        if unsafe { libc::poll(&mut request, 1, timeout.as_micros().div_ceil(1000) as libc::c_int) } <= 0 {
            return;
        }
        let mut chunk = [0; 4096];
        // SAFETY: the pointer and the length describe `chunk`.
        let count = unsafe { libc::read(libc::STDIN_FILENO, chunk.as_mut_ptr().cast(), chunk.len()) };
        match usize::try_from(count).map_err(|_| io::Error::last_os_error().kind()) {
            Err(io::ErrorKind::Interrupted | io::ErrorKind::WouldBlock) => {}
            Ok(0) | Err(_) => self.closed = true,
            Ok(count) => self.bytes.extend(&chunk[..count]),
        }
    }

    /// A byte that is not UTF-8 is taken as Latin-1, so that nothing is lost.
    fn decode(&mut self) -> Option<char> {
        let first = *self.bytes.front()?;
        let pair = self.bytes.get(1).map(|&second| [first, second]);
        self.encoding = match (self.encoding, pair) {
            (Encoding::Unknown, Some([0xFF, 0xFE])) => Encoding::Utf16(u16::from_le_bytes),
            (Encoding::Unknown, Some([0xFE, 0xFF])) => Encoding::Utf16(u16::from_be_bytes),
            (Encoding::Unknown, _) => Encoding::Utf8,
            (Encoding::Utf16(_), None) if !self.closed => return None,
            (known, _) => known,
        };
        if let (Encoding::Utf16(unit), Some(pair)) = (self.encoding, pair) {
            self.bytes.drain(..2);
            return Some(char::from_u32(unit(pair).into()).unwrap_or(char::REPLACEMENT_CHARACTER));
        }
        let length = match first {
            0xC2..=0xF4 => first.leading_ones() as usize,
            _ => return self.bytes.pop_front().map(char::from),
        };
        let sequence: Vec<u8> = self.bytes.iter().take(length).copied().collect();
        match str::from_utf8(&sequence) {
            Ok(text) => {
                self.bytes.drain(..length);
                text.chars().next()
            }
            Err(error) if error.error_len().is_none() && !self.closed => None,
            Err(_) => self.bytes.pop_front().map(char::from),
        }
    }
}
