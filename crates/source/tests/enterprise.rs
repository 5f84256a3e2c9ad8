//! Saved IS-BASIC programs. The original saved `tour.isbasic`, and listed it as `tour.txt`.

use basicc_dialect::Dialect;
use basicc_source::{ReadError, Source};

const SAVED: &[u8] = include_bytes!("saved/tour.isbasic");
/// The header and the first line come before it.
const SECOND_LINE: usize = 30;

fn read(bytes: &[u8]) -> Result<String, ReadError> {
    thread_local!(static DIALECT: Option<Dialect> = Dialect::load("isbasic").ok());
    DIALECT.with(|dialect| dialect.iter().map(|dialect| Ok(Source::read(bytes, dialect)?.text)).collect())
}

#[test]
fn it_is_listed_as_the_original_lists_it() {
    assert_eq!(read(SAVED).unwrap(), include_str!("saved/tour.txt"));
}

#[test]
fn a_short_file_names_the_line_that_is_cut() {
    assert!(matches!(read(&SAVED[..SECOND_LINE + 5]), Err(ReadError::Truncated(SECOND_LINE))));
}

#[test]
fn an_unknown_item_names_its_offset() {
    let mut bytes = SAVED.to_vec();
    bytes[SECOND_LINE + 4] = 0xFF;
    assert!(matches!(read(&bytes), Err(ReadError::Damaged(offset)) if offset == SECOND_LINE + 4));
}

#[test]
fn damage_anywhere_is_read_or_placed_inside_the_file() {
    for (offset, byte) in (16..SAVED.len()).flat_map(|offset| [0, 0x60, 0xC6, 0xFF].map(|byte| (offset, byte))) {
        let mut bytes = SAVED.to_vec();
        bytes[offset] = byte;
        if let Err(error) = read(&bytes) {
            assert!(matches!(error, ReadError::Damaged(at) | ReadError::Truncated(at) if at <= bytes.len()), "{error}");
        }
    }
}
