//! BASIC-80's programs: text with continued lines, and tokenised and protected files.

mod cipher;
pub(crate) mod saved;

use basicc_numbers::{Format, Notation, Real};

/// How a listing shows a line feed that continues a line, as the original's own files do.
pub(crate) const CONTINUATION: &str = "\n\r";

/// Makes every line end a line feed, keeps the continuations, and drops the zero bytes that the loader skips.
pub(crate) fn with_plain_line_ends(bytes: &[u8]) -> Vec<u8> {
    let count = |pair: &[u8]| bytes.windows(2).filter(|&window| window == pair).count();
    let line_feeds = bytes.iter().filter(|&&byte| byte == b'\n').count();
    // A file whose every line ends in LF CR has been through some other program.
    let has_continuations = count(b"\r\n") > 0 || count(b"\n\r") + 1 < line_feeds;
    let (mut plain, mut rest) = (Vec::new(), bytes);
    loop {
        let (replacement, length): (&[u8], _) = match rest {
            [] => return plain,
            [b'\n', b'\r', ..] if has_continuations => (CONTINUATION.as_bytes(), 2),
            [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => (b"\n", 2),
            [b'\r', ..] => (b"\n", 1),
            [0, ..] => (b"", 1),
            _ => (&rest[..1], 1),
        };
        plain.extend(replacement);
        rest = &rest[length..];
    }
}

/// A float as LIST shows it, with a suffix where its digits would not give its type.
pub fn listed_float(format: Format, value: Real) -> String {
    let is_double = format == Format::MbfDouble;
    let notation = if is_double { Notation::MbasicDouble } else { Notation::MbasicSingle };
    let digits = String::from_utf8_lossy(notation.write(format, value).as_bytes()).trim_start().to_owned();
    match is_double {
        true if !digits.contains('D') => digits + "#",
        false if !digits.contains(['.', 'E']) => digits + "!",
        _ => digits,
    }
}
