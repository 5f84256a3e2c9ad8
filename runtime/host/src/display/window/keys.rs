//! minifb's keys as ours. Text comes from the keyboard layout; other keys, and which are held, from key events.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use minifb::Key as X;

use crate::keyboard::LiveKeys;
use crate::{Key, KeyChange, KeyPress, Modifiers, interrupt};

pub(super) struct Listener {
    keys: Arc<LiveKeys>,
    had_keys: Rc<Cell<bool>>,
}

impl Listener {
    pub(super) fn new(keys: Arc<LiveKeys>, had_keys: Rc<Cell<bool>>) -> Self {
        Self { keys, had_keys }
    }

    fn modifiers(&self) -> Modifiers {
        let held = self.keys.held();
        Modifiers {
            shift: held.contains(&Key::LeftShift) || held.contains(&Key::RightShift),
            control: held.contains(&Key::Control),
            alt: held.contains(&Key::Alt),
        }
    }
}

impl minifb::InputCallback for Listener {
    fn add_char(&mut self, code: u32) {
        let modifiers = self.modifiers();
        if let Some(character) = char::from_u32(code).filter(|typed| !typed.is_control() && !modifiers.control) {
            self.keys.type_key(KeyPress { key: Key::Char(character), modifiers });
        }
    }

    fn set_key_state(&mut self, key: X, is_down: bool) {
        let Some(key) = translate(key) else { return };
        self.had_keys.set(true);
        if !is_down {
            return self.keys.change(KeyChange::Released(key));
        }
        self.keys.change(KeyChange::Pressed(key));
        let modifiers = self.modifiers();
        match key {
            Key::Char('c') if modifiers.control => interrupt::raise(),
            Key::Char(_) if !modifiers.control => {}
            Key::LeftShift | Key::RightShift | Key::Control | Key::Alt => {}
            _ => self.keys.type_key(KeyPress { key, modifiers }),
        }
    }
}

fn translate(key: X) -> Option<Key> {
    let after = |first: X| key as u8 - first as u8;
    let is_in = |first: X, last: X| (first as u8..=last as u8).contains(&(key as u8));
    Some(match key {
        _ if is_in(X::Key0, X::Key9) => Key::Char(char::from(b'0' + after(X::Key0))),
        _ if is_in(X::NumPad0, X::NumPad9) => Key::Char(char::from(b'0' + after(X::NumPad0))),
        _ if is_in(X::A, X::Z) => Key::Char(char::from(b'a' + after(X::A))),
        _ if is_in(X::F1, X::F12) => Key::Function(1 + after(X::F1)),
        X::Space => Key::Char(' '),
        X::Apostrophe => Key::Char('\''),
        X::Backquote => Key::Char('`'),
        X::Backslash => Key::Char('\\'),
        X::Comma => Key::Char(','),
        X::Equal => Key::Char('='),
        X::LeftBracket => Key::Char('['),
        X::RightBracket => Key::Char(']'),
        X::Minus | X::NumPadMinus => Key::Char('-'),
        X::Period | X::NumPadDot => Key::Char('.'),
        X::Semicolon => Key::Char(';'),
        X::Slash | X::NumPadSlash => Key::Char('/'),
        X::NumPadAsterisk => Key::Char('*'),
        X::NumPadPlus => Key::Char('+'),
        X::Enter | X::NumPadEnter => Key::Enter,
        X::Backspace => Key::Backspace,
        X::Tab => Key::Tab,
        X::Escape => Key::Escape,
        X::Up => Key::Up,
        X::Down => Key::Down,
        X::Left => Key::Left,
        X::Right => Key::Right,
        X::Home => Key::Home,
        X::End => Key::End,
        X::PageUp => Key::PageUp,
        X::PageDown => Key::PageDown,
        X::Insert => Key::Insert,
        X::Delete => Key::Delete,
        X::LeftShift => Key::LeftShift,
        X::RightShift => Key::RightShift,
        X::LeftCtrl | X::RightCtrl => Key::Control,
        X::LeftAlt | X::RightAlt => Key::Alt,
        _ => return None,
    })
}
