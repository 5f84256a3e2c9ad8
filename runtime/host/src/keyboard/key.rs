//! The host's keys, which each machine turns into its own codes.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// In a [`KeyPress`], the character typed. As a held key, the key's unshifted character, such as `a` or a space.
    Char(char),
    Enter,
    Backspace,
    Tab,
    Escape,
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    PageUp,
    PageDown,
    Insert,
    Delete,
    /// F1 is 1.
    Function(u8),
    /// The modifiers are held, but never typed.
    LeftShift,
    RightShift,
    Control,
    Alt,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modifiers {
    pub shift: bool,
    pub control: bool,
    pub alt: bool,
}

/// A key as typed. Ctrl-A is `Char('a')` with `control`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyPress {
    pub key: Key,
    pub modifiers: Modifiers,
}

/// A key going down or coming up, for scan codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyChange {
    Pressed(Key),
    Released(Key),
}

impl From<Key> for KeyPress {
    fn from(key: Key) -> Self {
        Self { key, modifiers: Modifiers::default() }
    }
}

impl From<char> for KeyPress {
    /// The key for a character of piped input. Other control characters stay as they are.
    fn from(character: char) -> Self {
        Self::from(match character {
            '\n' => Key::Enter,
            '\x08' => Key::Backspace,
            '\t' => Key::Tab,
            '\x1B' => Key::Escape,
            _ => Key::Char(character),
        })
    }
}
