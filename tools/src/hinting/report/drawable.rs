//! Hands an outline to the library as a font of one glyph.
//!
//! The library would also draw it as a `Shape`, but making one removes the overlaps from the curves exactly. For the
//! overlapping strokes of a variable font that takes many times as long as filling a font's glyph does.

use crate::sfnt::{Glyph, Point};
use glyphfield::Font;
use read_fonts::tables::glyf::CurvePoint;
use write_fonts::FontBuilder;
use write_fonts::tables::glyf::{Contour, GlyfLocaBuilder, SimpleGlyph};
use write_fonts::tables::hmtx::{Hmtx, LongMetric};
use write_fonts::tables::{head::Head, hhea::Hhea, maxp::Maxp};

/// The id of the font's glyph.
pub(super) const ONLY_GLYPH: u32 = 0;
/// A font stores the step from each point to the next in 16 bits, which a step between any two of these fits.
const REACH: i16 = i16::MAX / 2;

/// The contours of `glyph` through `points`, which are measured from its origin. Gives nothing if a point lies further
/// out than a font can hold.
pub(super) fn drawable(glyph: &Glyph, points: &[Point], units_per_em: u16) -> Option<Font> {
    let coordinate = |value: i32| i16::try_from(value).ok().filter(|value| (-REACH..=REACH).contains(value));
    let curve_point = |number: usize| {
        let point = points.get(number)?;
        Some(CurvePoint::new(coordinate(point.x)?, coordinate(point.y)?, glyph.on_curve[number]))
    };
    let mut outline = SimpleGlyph::default();
    for contour in glyph.contours().filter(|contour| contour.len() > 2) {
        outline.contours.push(Contour::from(contour.map(curve_point).collect::<Option<Vec<_>>>()?));
    }
    outline.recompute_bounding_box();
    Font::new(font_file(&outline, units_per_em)?, 0).ok()
}

fn font_file(outline: &SimpleGlyph, units_per_em: u16) -> Option<Vec<u8>> {
    let mut glyphs = GlyfLocaBuilder::new();
    glyphs.add_glyph(outline).ok()?;
    let (glyf, loca, loca_format) = glyphs.build();
    // With this side bearing, the glyph's origin is that of its points.
    let metric = LongMetric::new(0, outline.bbox.x_min);
    let mut font = FontBuilder::new();
    font.add_table(&Head { units_per_em, index_to_loc_format: loca_format as i16, ..Head::default() })
        .ok()?;
    font.add_table(&Maxp::new(1)).ok()?;
    font.add_table(&Hhea { number_of_h_metrics: 1, ..Hhea::default() }).ok()?;
    font.add_table(&Hmtx::new(vec![metric], Vec::new())).ok()?;
    font.add_table(&glyf).ok()?;
    font.add_table(&loca).ok()?;
    Some(font.build())
}
