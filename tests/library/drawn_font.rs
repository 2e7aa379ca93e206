//! A TrueType font of one glyph, for outlines that no real font has.

use glyphfield::Font;
use read_fonts::tables::glyf::CurvePoint;
use write_fonts::FontBuilder;
use write_fonts::tables::glyf::{GlyfLocaBuilder, SimpleGlyph};
use write_fonts::tables::hmtx::{Hmtx, LongMetric};
use write_fonts::tables::{head::Head, hhea::Hhea, maxp::Maxp};

pub const UNITS_PER_EM: i16 = 1024;

/// X, y, and whether the point lies on the curve.
pub type Contour = Vec<(i16, i16, bool)>;

pub fn polygon(corners: &[(i16, i16)]) -> Contour {
    corners.iter().map(|&(x, y)| (x, y, true)).collect()
}

/// It runs clockwise, as an outer contour should, if its sides are given in ascending order.
pub fn rectangle(left: i16, bottom: i16, right: i16, top: i16) -> Contour {
    polygon(&[(left, bottom), (left, top), (right, top), (right, bottom)])
}

/// Glyph 0 has the contours. The metrics put it `shift` units to the right of where they lie.
pub fn shifted_font(contours: &[Contour], shift: i16) -> Font {
    let points = |contour: &Contour| -> Vec<CurvePoint> {
        contour.iter().map(|&(x, y, on_curve)| CurvePoint::new(x, y, on_curve)).collect()
    };
    let contours = contours.iter().map(|contour| points(contour).into()).collect();
    let mut glyph = SimpleGlyph { contours, ..SimpleGlyph::default() };
    glyph.recompute_bounding_box();
    let mut outlines = GlyfLocaBuilder::new();
    outlines.add_glyph(&glyph).unwrap();
    let (glyf, loca, format) = outlines.build();
    let head =
        Head { units_per_em: UNITS_PER_EM as u16, index_to_loc_format: format as i16, ..Head::default() };
    let metric = LongMetric::new(UNITS_PER_EM as u16, glyph.bbox.x_min + shift);
    let mut builder = FontBuilder::new();
    builder.add_table(&head).unwrap();
    builder.add_table(&Maxp::new(1)).unwrap();
    builder.add_table(&Hhea { number_of_h_metrics: 1, ..Hhea::default() }).unwrap();
    builder.add_table(&Hmtx::new(vec![metric], Vec::new())).unwrap();
    builder.add_table(&glyf).unwrap();
    builder.add_table(&loca).unwrap();
    Font::new(builder.build(), 0).unwrap()
}

pub fn font_of(contours: &[Contour]) -> Font {
    shifted_font(contours, 0)
}
