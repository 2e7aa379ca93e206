//! Makes glyphs of drawings, and adds those that every font needs.

use super::names::glyph_name;
use crate::finishing::drawings::{CAP_HEIGHT, Drawing, UNITS_PER_EM};
use crate::finishing::source::{GlyphSource, NOTDEF};
use crate::formats::outlines::{from_bez_path, to_bez_path};
use crate::formats::whole_units::in_whole_units;
use crate::limits::MAX_BUILT_GLYPH_EMS;
use anyhow::{Result, ensure};
use kurbo::{Affine, BezPath, Rect, Shape};
use std::collections::BTreeMap;
use unicode_normalization::char::is_combining_mark;

/// What a glyph has on both sides, and the width of a space, if they are not spaced. Both are in font units.
const PLAIN_BEARING: f64 = 50.0;
const PLAIN_SPACE: f64 = 280.0;
/// Characters that take another's glyph unless they were drawn. Word processors put most of them in unasked.
const STAND_INS: [(char, char); 10] = [
    ('\u{A0}', ' '),
    ('\u{2010}', '-'),
    ('\u{2011}', '-'),
    ('‘', '\''),
    ('’', '\''),
    ('“', '"'),
    ('”', '"'),
    ('\'', '’'),
    ('"', '”'),
    ('\u{2BC}', '’'),
];

/// Glyphs by their characters.
pub type Glyphs = BTreeMap<char, GlyphSource>;

pub fn rounded(outline: &BezPath) -> BezPath {
    to_bez_path(&in_whole_units(&from_bez_path(outline)))
}

pub fn glyph(character: char, outline: BezPath, advance: f64) -> GlyphSource {
    GlyphSource {
        name: glyph_name(character),
        characters: vec![character],
        advance,
        outline,
        ..GlyphSource::default()
    }
}

fn from_drawing(drawing: Drawing) -> Result<GlyphSource> {
    let Drawing { character, mut outline, advance } = drawing;
    let bounds = outline.bounding_box();
    let plain_advance = if is_combining_mark(character) { 0.0 } else { bounds.width() + 2.0 * PLAIN_BEARING };
    if advance.is_none() {
        outline.apply_affine(Affine::translate((plain_advance - PLAIN_BEARING - bounds.x1, 0.0)));
    }
    let reach = outline.control_box();
    ensure!(
        [reach.x0, reach.y0, reach.x1, reach.y1]
            .iter()
            .all(|side| side.abs() < MAX_BUILT_GLYPH_EMS * UNITS_PER_EM),
        "{character} reaches over {MAX_BUILT_GLYPH_EMS} ems from its origin; draw it at the scale of the others"
    );
    Ok(glyph(character, rounded(&outline), advance.unwrap_or(plain_advance).round()))
}

/// The glyphs of some drawings, and a space that has no width yet. Of two drawings of a character, the later is taken.
pub fn from_drawings(drawings: Vec<Drawing>) -> Result<Glyphs> {
    let mut glyphs = Glyphs::from([(' ', glyph(' ', BezPath::new(), 0.0))]);
    for drawing in drawings {
        glyphs.insert(drawing.character, from_drawing(drawing)?);
    }
    Ok(glyphs)
}

/// Gives the space a width, if neither a drawing nor the spacer has.
pub fn widen_space(glyphs: &mut Glyphs) {
    if let Some(space) = glyphs.get_mut(&' ').filter(|space| space.advance == 0.0) {
        space.advance = PLAIN_SPACE;
    }
}

/// Lets some glyphs show the characters that look like theirs, and that no glyph has.
pub fn add_stand_ins(glyphs: &mut [GlyphSource]) {
    for (character, drawn) in STAND_INS {
        if !glyphs.iter().any(|glyph| glyph.characters.contains(&character))
            && let Some(glyph) = glyphs.iter_mut().find(|glyph| glyph.characters.contains(&drawn))
        {
            glyph.characters.push(character);
        }
    }
}

/// An empty box, for a font with an em of this many units.
pub fn notdef(em: f64) -> GlyphSource {
    const WIDTH: f64 = 500.0;
    const STROKE: f64 = 50.0;
    let scale = em / UNITS_PER_EM;
    let outer = Rect::new(PLAIN_BEARING, 0.0, WIDTH - PLAIN_BEARING, CAP_HEIGHT);
    let contour = |sides: Rect| sides.scale_from_origin(scale).round().to_path(0.0);
    let mut outline = contour(outer);
    outline.extend(contour(outer.inset(-STROKE)).reverse_subpaths());
    GlyphSource { name: NOTDEF.into(), advance: (WIDTH * scale).round(), outline, ..GlyphSource::default() }
}

/// A font's glyphs: `.notdef`, and then the others by character.
pub fn in_order(glyphs: &Glyphs) -> Vec<GlyphSource> {
    std::iter::once(notdef(UNITS_PER_EM)).chain(glyphs.values().cloned()).collect()
}
