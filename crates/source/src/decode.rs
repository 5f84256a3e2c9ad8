//! Decodes a text file, whatever saved it.

use basicc_charset::Charset;
use basicc_dialect::{SavedForm, TextRules};

use crate::{ReadError, basic80};

const CTRL_Z: u8 = 0x1A;

/// UTF-8 and UTF-16 are recognised. Any other file is taken to be in the machine's own character set.
pub(crate) fn text(bytes: &[u8], rules: &TextRules) -> Result<String, ReadError> {
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ if rules.saved_form == SavedForm::Basic80
            && bytes.trim_ascii_start().first().is_some_and(u8::is_ascii_digit) =>
        {
            return Ok(eight_bit(&basic80::with_plain_line_ends(without_padding(bytes)), rules.charset));
        }
        _ => match without_padding(bytes).iter().position(|&byte| byte == 0) {
            Some(offset) => return Err(ReadError::Binary(offset)),
            None => eight_bit(without_padding(bytes), rules.charset),
        },
    };
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(char::from(CTRL_Z));
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// CP/M and DOS end a text at Ctrl-Z, and CP/M fills the rest of its last record with anything.
fn without_padding(bytes: &[u8]) -> &[u8] {
    let is_end = |index: usize| bytes.len() - index <= 128 || matches!(bytes[..index].last(), Some(b'\n' | b'\r'));
    let end = (0..bytes.len()).find(|&index| bytes[index] == CTRL_Z && is_end(index)).unwrap_or(bytes.len());
    let end = bytes[..end].iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    &bytes[..end]
}

/// The lines of a decoded text, where only a continuation still has a carriage return.
pub(crate) fn lines(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut ends = text.match_indices('\n').map(|(index, _)| index);
        let end = ends.find(|&end| !text[end..].starts_with(basic80::CONTINUATION)).unwrap_or(text.len());
        let line = (!text.is_empty()).then_some(&text[..end]);
        text = text.get(end + 1..).unwrap_or_default();
        line
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    char::decode_utf16(units).map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn eight_bit(bytes: &[u8], charset: Charset) -> String {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.to_owned();
    }
    let mut text = String::new();
    for &byte in bytes {
        match charset {
            _ if byte.is_ascii() => text.push(char::from(byte)),
            Charset::Petscii => crate::commodore::spell(byte, &mut text),
            _ => text.push(charset.glyph(byte).unwrap_or(char::from(byte))),
        }
    }
    text
}
