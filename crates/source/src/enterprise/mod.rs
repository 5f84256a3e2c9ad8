//! The Enterprise's programs, which it keeps as items with no spaces between them.

pub(crate) mod saved;

/// Writes a line's items as LIST does.
#[derive(Debug, Default)]
pub struct Listing {
    pub codes: Vec<u8>,
    /// Whether a word that came next would need a space before it.
    after_word: bool,
}

impl Listing {
    /// A name, a number, or a keyword inside a statement.
    pub fn word(&mut self, codes: &[u8]) {
        if std::mem::replace(&mut self.after_word, true) {
            self.codes.push(b' ');
        }
        self.codes.extend(codes);
    }

    pub fn statement(&mut self, keyword: &[u8]) {
        self.word(keyword);
        self.sign(b" ");
    }

    pub fn sign(&mut self, codes: &[u8]) {
        self.codes.extend(codes);
        self.after_word = codes == b")";
    }

    pub fn string(&mut self, text: &[u8]) {
        self.word(b"\"");
        self.codes.extend(text.iter().flat_map(|&code| std::iter::repeat_n(code, 1 + usize::from(code == b'"'))));
        self.codes.push(b'"');
    }

    /// A word, and the rest of the line as it was typed.
    pub fn verbatim(&mut self, word: &[u8], rest: &[u8]) {
        self.word(word);
        self.codes.extend(rest);
    }

    pub fn remark(&mut self, text: &[u8]) {
        self.after_word = self.codes.last().is_some_and(|&last| last != b' ');
        self.verbatim(b"!", text);
    }
}
