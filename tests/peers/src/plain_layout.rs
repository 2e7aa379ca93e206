//! What a program would write around HarfBuzz: it shapes a paragraph once, and fills lines greedily at spaces.

use crate::harfbuzz_shaping::{FontExtents, Shaped, Shaper};
use glyphfield::glyphs::PlacedGlyph;
use glyphfield::shape::Point;

pub struct PlainLayout {
    pub glyphs: Vec<PlacedGlyph>,
    /// The byte offset of each line in the text.
    pub line_starts: Vec<usize>,
}

impl PlainLayout {
    /// Lays out text of `size` pixels in a column of `width` pixels, whose top left is at `corner`.
    pub fn new(text: &str, shaper: &mut Shaper<'_>, size: f32, width: f32, corner: Point) -> Self {
        let scale = size / shaper.units_per_em as f32;
        let FontExtents { ascender, descender, line_gap, .. } = shaper.extents;
        let line_height = ((ascender - descender + line_gap) as f32 * scale).round();
        let first_baseline = (0.5 * (line_height + (ascender + descender) as f32 * scale)).round();

        let shaped = shaper.shape(text);
        let bounds = line_bounds(text, &shaped, (width / scale) as i32);
        let mut glyphs = Vec::with_capacity(shaped.infos.len());
        let mut line_starts = Vec::with_capacity(bounds.len());
        let mut baseline = corner.y + first_baseline;
        let left = corner.x + if shaped.is_right_to_left { width } else { 0.0 };
        for pair in bounds.windows(2) {
            let line = pair[0]..pair[1];
            line_starts.push(shaped.infos[line.start].cluster as usize);
            let mut used = 0;
            for (info, place) in shaped.infos[line.clone()].iter().zip(&shaped.positions[line]) {
                let pen = if shaped.is_right_to_left { -used - place.x_advance } else { used };
                let x = left + (pen + place.x_offset) as f32 * scale;
                let y = baseline - place.y_offset as f32 * scale;
                glyphs.push(PlacedGlyph { glyph: info.glyph, position: Point::new(x, y) });
                used += place.x_advance;
            }
            baseline += line_height;
        }
        Self { glyphs, line_starts }
    }
}

/// The index of each line's first glyph, and then the number of glyphs. `width` is in font units.
fn line_bounds(text: &str, shaped: &Shaped<'_>, width: i32) -> Vec<usize> {
    let mut bounds = vec![0];
    let mut line_width = 0;
    let mut word_start = 0;
    let mut word_width = 0;
    for (index, (info, place)) in shaped.infos.iter().zip(shaped.positions).enumerate() {
        line_width += place.x_advance;
        word_width += place.x_advance;
        if text.as_bytes()[info.cluster as usize] == b' ' {
            word_start = index + 1;
            word_width = 0;
        } else if line_width > width && word_width < line_width {
            bounds.push(word_start);
            line_width = word_width;
        }
    }
    bounds.push(shaped.infos.len());
    bounds
}
