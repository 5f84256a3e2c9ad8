//! The escape sequences that turn one frame into the next.

use std::io::{self, Write};

use crossterm::cursor::{Hide, MoveTo, Show};
use crossterm::queue;
use crossterm::style::{Attribute, Color, Colors, SetAttribute, SetColors};

use crate::display::{Cell, Rgb, TextFrame};

#[derive(Clone, Copy)]
pub(super) enum ColourDepth {
    Indexed,
    True,
}

impl ColourDepth {
    pub(super) fn of_terminal() -> Self {
        match std::env::var("COLORTERM").as_deref() {
            Ok("truecolor" | "24bit") => Self::True,
            _ => Self::Indexed,
        }
    }

    fn colour(self, colour: Rgb) -> Color {
        let [r, g, b] = colour.channels();
        match self {
            Self::True => Color::Rgb { r, g, b },
            Self::Indexed => {
                // The 256-colour cube's levels are 0, 95, 135, 175, 215 and 255.
                let level = |channel: u8| if channel < 48 { 0 } else { (channel.max(75) - 35) / 40 };
                Color::AnsiValue(16 + 36 * level(r) + 6 * level(g) + level(b))
            }
        }
    }
}

pub(super) fn paint(out: &mut Vec<u8>, old: &TextFrame, new: &TextFrame, depth: ColourDepth) -> io::Result<()> {
    let same_size = (old.columns, old.rows) == (new.columns, new.rows);
    let (mut pen, mut position) = (None, None);
    queue!(out, Hide)?;
    for (at, cell) in new.cells.iter().enumerate() {
        if same_size && old.cells.get(at) == Some(cell) {
            continue;
        }
        let (column, row) = (at % new.columns, at / new.columns);
        if position != Some((column, row)) {
            queue!(out, MoveTo(column as u16, row as u16))?;
        }
        let style = Cell { glyph: ' ', ..*cell };
        if pen.replace(style) != Some(style) {
            let colours = Colors::new(depth.colour(cell.foreground), depth.colour(cell.background));
            queue!(out, SetAttribute(Attribute::Reset), SetColors(colours))?;
            if cell.underline {
                queue!(out, SetAttribute(Attribute::Underlined))?;
            }
            if cell.blink {
                queue!(out, SetAttribute(Attribute::SlowBlink))?;
            }
        }
        write!(out, "{}", if cell.glyph.is_control() { ' ' } else { cell.glyph })?;
        // Terminals disagree about the width of rarer symbols, so the next cell is placed afresh.
        position = (cell.glyph < '\u{25A0}').then_some((column + 1, row));
    }
    match new.cursor {
        Some((column, row)) => queue!(out, MoveTo(column as u16, row as u16), Show),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_changed_cells_are_sent() {
        crossterm::style::force_color_output(true);
        let mut old = TextFrame::default();
        old.reset(4, 2, Rgb(0));
        let mut new = old.clone();
        new.cells[5..7].fill(Cell::new('A', Rgb(0xFF_FF_FF), Rgb(0)));
        let mut out = Vec::new();
        paint(&mut out, &old, &new, ColourDepth::Indexed).unwrap();
        assert_eq!(String::from_utf8(out).unwrap(), "\x1B[?25l\x1B[2;2H\x1B[0m\x1B[38;5;231;48;5;16mAA");
    }
}
