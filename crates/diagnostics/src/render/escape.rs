//! Keeps a program's text, and its file's name, from driving a terminal or a CI runner.

use serde::Serialize;

/// GitHub's runner takes this for the start of a command, anywhere in a line.
const RUNNER_COMMAND: &str = "##[";

/// Text as one harmless line. Each stand-in has the length of what it hides, so spans hold.
pub fn printable(text: &str) -> String {
    let stand_in = |character: char| match character.len_utf8() {
        _ if !is_control(character) || character == '\t' => character,
        1 => '?',
        2 => '¿',
        _ => char::REPLACEMENT_CHARACTER,
    };
    text.chars().map(stand_in).collect::<String>().replace(RUNNER_COMMAND, "##?")
}

/// JSON itself escapes only the controls below the space.
pub(super) fn json(value: &impl Serialize) -> String {
    let mut text = String::new();
    for character in serde_json::to_string_pretty(value).unwrap_or_default().chars() {
        match character {
            '\x7F'.. if is_control(character) => text += &format!("\\u{:04x}", u32::from(character)),
            _ => text.push(character),
        }
    }
    text.replace(RUNNER_COMMAND, "##\\u005b") + "\n"
}

/// Unicode's line separators and changes of direction count too.
fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}
