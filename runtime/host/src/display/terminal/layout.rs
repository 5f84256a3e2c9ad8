//! Fits a frame to a terminal of any size.

use crate::display::{Cell, PixelFrame, Rgb, TextFrame};

/// Centres the text in its border. A terminal that is too short shows the rows that end at the cursor or the last text.
pub(super) fn place_text(frame: &TextFrame, (columns, rows): (usize, usize)) -> TextFrame {
    let mut placed = TextFrame::default();
    placed.reset(columns, rows, frame.border);
    let (left, top) = (columns.saturating_sub(frame.columns) / 2, rows.saturating_sub(frame.rows) / 2);
    let last_text = || frame.cells.iter().rposition(|cell| cell.glyph != ' ').map_or(0, |at| at / frame.columns.max(1));
    let hidden_rows = (frame.cursor.map_or_else(last_text, |(_, row)| row) + 1).saturating_sub(rows);
    let sources = frame.cells.chunks(frame.columns.max(1)).skip(hidden_rows);
    for (target, source) in placed.cells.chunks_mut(columns).skip(top).zip(sources) {
        target[left..].iter_mut().zip(source).for_each(|(target, source)| *target = *source);
    }
    placed.cursor = frame.cursor.map(|(column, row)| (left + column, top + row - hidden_rows));
    placed
}

/// Shows two pixels in each cell, as half blocks, shrinking the picture if it does not fit.
pub(super) fn place_pixels(frame: &PixelFrame, (columns, rows): (usize, usize)) -> TextFrame {
    let (shown_width, shown_height) = frame.shown_size();
    let width = columns.min(rows * 2 * shown_width / shown_height).min(frame.width).max(1);
    let height = (width * shown_height / shown_width).max(1);
    let colour = |x: usize, y: usize| {
        if y >= height {
            return frame.border;
        }
        let span = |at: usize, from: usize, to: usize| at * from / to..((at + 1) * from / to).max(at * from / to + 1);
        let area = span(y, frame.height, height).flat_map(|y| span(x, frame.width, width).map(move |x| (x, y)));
        blend(area.map(|(x, y)| frame.pixel(x, y)))
    };
    let mut blocks = TextFrame::default();
    blocks.reset(width, height.div_ceil(2), frame.border);
    for (at, cell) in blocks.cells.iter_mut().enumerate() {
        let (x, y) = (at % width, at / width * 2);
        *cell = Cell::new('▀', colour(x, y), colour(x, y + 1));
    }
    place_text(&blocks, (columns, rows))
}

/// The mean of the squares is close to mixing light, and keeps thin bright lines in view.
fn blend(pixels: impl Iterator<Item = Rgb>) -> Rgb {
    let (mut sums, mut count) = ([0_u64; 3], 0);
    for pixel in pixels {
        sums.iter_mut().zip(pixel.channels()).for_each(|(sum, channel)| *sum += u64::from(channel).pow(2));
        count += 1;
    }
    let [red, green, blue] = sums.map(|sum| (sum / count.max(1)).isqrt() as u8);
    Rgb::new(red, green, blue)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn letters(text: &str, columns: usize) -> TextFrame {
        let cells: Vec<_> = text.chars().map(|glyph| Cell::new(glyph, Rgb(1), Rgb(2))).collect();
        TextFrame { columns, rows: cells.len() / columns, cells, ..Default::default() }
    }

    #[test]
    fn text_is_centred() {
        assert_eq!(place_text(&letters("ab", 2), (4, 3)).lines().collect::<Vec<_>>(), ["", " ab", ""]);
    }

    #[test]
    fn a_small_terminal_follows_the_cursor() {
        let placed = place_text(&TextFrame { cursor: Some((0, 2)), ..letters("abcdefgh", 2) }, (1, 2));
        assert_eq!(placed.lines().collect::<Vec<_>>(), ["c", "e"]);
        assert_eq!(placed.cursor, Some((0, 1)));
    }

    #[test]
    fn a_cell_shows_two_pixels() {
        let frame = PixelFrame { width: 2, height: 2, pixels: [1, 2, 3, 4].map(Rgb).into(), border: Rgb(0) };
        assert_eq!(
            place_pixels(&frame, (2, 1)).cells,
            [Cell::new('▀', Rgb(1), Rgb(3)), Cell::new('▀', Rgb(2), Rgb(4))]
        );
    }
}
