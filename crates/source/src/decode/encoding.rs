//! The encodings that a listing may have been saved in.

use basicc_charset::cp437;
use strum::{Display, EnumString};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString)]
#[strum(ascii_case_insensitive)]
pub enum Encoding {
    #[strum(to_string = "utf-8", serialize = "utf8")]
    Utf8,
    #[strum(to_string = "utf-16le", serialize = "utf-16", serialize = "utf16")]
    Utf16Le,
    #[strum(to_string = "utf-16be")]
    Utf16Be,
    #[strum(to_string = "utf-32le", serialize = "utf-32")]
    Utf32Le,
    #[strum(to_string = "utf-32be")]
    Utf32Be,
    #[strum(to_string = "cp437", serialize = "ibm437")]
    Cp437,
    /// As browsers read it, with Windows' punctuation in place of the control codes.
    #[strum(to_string = "latin-1", serialize = "latin1", serialize = "iso-8859-1")]
    #[strum(serialize = "windows-1252", serialize = "cp1252")]
    Latin1,
    #[strum(to_string = "petscii")]
    Petscii,
}

#[derive(Debug, thiserror::Error)]
#[error("it is not valid {encoding} at offset {offset}: name its encoding with --encoding")]
pub struct Undecodable {
    encoding: Encoding,
    offset: usize,
}

/// Codes 0x80 to 0x9F of Windows-1252.
const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

impl Encoding {
    pub const NAMES: [&str; 8] =
        ["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be", "cp437", "latin-1", "petscii"];

    /// What a file declares with a byte-order mark, or shows by the zeros beside its first letters.
    pub(crate) fn marked(bytes: &[u8]) -> Option<Self> {
        Some(match bytes {
            [0xEF, 0xBB, 0xBF, ..] => Self::Utf8,
            [0xFF, 0xFE, 0, 0, _, _, 0, 0, ..] => Self::Utf32Le,
            [0, 0, 0xFE, 0xFF, ..] => Self::Utf32Be,
            // BASIC-80's files start with either byte of the mark, but have no such zeros after it.
            [0xFF, 0xFE] | [0xFF, 0xFE, _, 0] | [0xFF, 0xFE, b'\t'..=0xFF, 0, _, 0, ..] => Self::Utf16Le,
            [0xFE, 0xFF] | [0xFE, 0xFF, 0, _] | [0xFE, 0xFF, 0, b'\t'..=0xFF, 0, ..] => Self::Utf16Be,
            [b'\t'..=b'~', 0, b'\t'..=b'~', 0, b'\t'..=b'~', 0, ..] => Self::Utf16Le,
            [0, b'\t'..=b'~', 0, b'\t'..=b'~', 0, b'\t'..=b'~', ..] => Self::Utf16Be,
            _ => return None,
        })
    }

    pub(crate) fn is_wide(self) -> bool {
        matches!(self, Self::Utf16Le | Self::Utf16Be | Self::Utf32Le | Self::Utf32Be)
    }

    pub(crate) fn decode(self, bytes: &[u8]) -> Result<String, Undecodable> {
        let fault = |offset| Undecodable { encoding: self, offset };
        let utf16 = |unit: fn([u8; 2]) -> u16| {
            let mut offset = 0;
            let characters = char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit));
            characters
                .map(|read| read.inspect(|one| offset += 2 * one.len_utf16()).map_err(|_| fault(offset)))
                .collect()
        };
        let utf32 = |unit: fn([u8; 4]) -> u32| {
            let units = bytes.as_chunks().0.iter().copied().map(unit).enumerate();
            units.map(|(index, unit)| char::from_u32(unit).ok_or_else(|| fault(4 * index))).collect()
        };
        let above_ascii = |glyph: fn(u8) -> char| {
            Ok(bytes.iter().map(|&byte| if byte.is_ascii() { char::from(byte) } else { glyph(byte) }).collect())
        };
        match self {
            Self::Utf8 => str::from_utf8(bytes).map(str::to_owned).map_err(|error| fault(error.valid_up_to())),
            Self::Utf16Le => utf16(u16::from_le_bytes),
            Self::Utf16Be => utf16(u16::from_be_bytes),
            Self::Utf32Le => utf32(u32::from_le_bytes),
            Self::Utf32Be => utf32(u32::from_be_bytes),
            Self::Cp437 => above_ascii(cp437::glyph),
            Self::Latin1 => above_ascii(|byte| WINDOWS.chars().nth(usize::from(byte - 0x80)).unwrap_or(byte.into())),
            Self::Petscii => {
                let mut text = String::new();
                for &byte in bytes {
                    match byte {
                        b'\r' | b'\n' | b'\t' => text.push(byte.into()),
                        _ => crate::commodore::spell(byte, &mut text),
                    }
                }
                Ok(text)
            }
        }
    }
}
