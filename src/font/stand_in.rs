//! Shapes a pack's text. The tables are the [`StandIn`]'s, and the shaper's other questions are answered by the pack.

use super::rules::{PackedGlyphs, ShapingRules, StandIn};
use super::shaping::{ShapedGlyph, Writing};
use crate::error::Result;
use harfrust::{Buffer, FontFuncs, GlyphExtents, ShaperFont};
use skrifa::GlyphId;
use std::ops::{Range, RangeInclusive};

/// Most sequences with these selectors choose the character's own glyph, so a pack lists only those that do not.
pub(super) const IDEOGRAPHIC_SELECTORS: RangeInclusive<char> = '\u{E0100}'..='\u{E01EF}';
/// What a glyph that the pack knows nothing of has, in ems.
const USUAL_ADVANCE: f32 = 0.5;
const USUAL_VERTICAL_METRICS: [f32; 2] = [-1.0, 0.88];

/// A pack as the shaper sees it.
#[derive(Clone, Copy)]
pub(crate) struct PackShaper<'a> {
    pub stand_in: &'a StandIn,
    pub glyphs: &'a dyn PackedGlyphs,
}

impl PackShaper<'_> {
    /// As [`Typeface::shape`](super::Typeface::shape).
    pub fn shape(
        &self,
        text: &str,
        part: Range<usize>,
        writing: &Writing<'_>,
        buffer: &mut Buffer,
        glyphs: &mut Vec<ShapedGlyph>,
    ) -> Result<()> {
        self.stand_in.typeface.shape_through(self, text, part, writing, buffer, glyphs)
    }

    pub fn rules(&self) -> &ShapingRules {
        &self.stand_in.rules
    }

    pub fn units_per_em(&self) -> f32 {
        self.stand_in.typeface.units_per_em()
    }

    /// The glyph that shaping starts from, which the pack may not have.
    pub fn glyph_for(&self, character: char) -> Option<u32> {
        let unlisted = &self.rules().unlisted;
        self.glyphs
            .glyph_for(character)
            .or_else(|| Some(unlisted[unlisted.binary_search_by_key(&character, |entry| entry.0).ok()?].1))
    }

    pub fn variant_glyph(&self, character: char, selector: char) -> Option<u32> {
        let variants = &self.rules().variants;
        match variants.binary_search_by_key(&(selector, character), |entry| (entry.selector, entry.character))
        {
            Ok(place) => Some(variants[place].glyph),
            Err(_) => self.glyph_for(character).filter(|_| IDEOGRAPHIC_SELECTORS.contains(&selector)),
        }
    }

    /// The shaper rounds halves upwards. The half is turned into ems as the length was, so that both are rounded alike.
    fn in_units(&self, ems: f32) -> i32 {
        let whole = (ems * self.units_per_em()).floor();
        (whole + f32::from(ems >= (whole + 0.5) / self.units_per_em())) as i32
    }

    fn vertical_metrics(&self, glyph: GlyphId) -> [i32; 2] {
        let runs = &self.rules().vertical;
        match runs.partition_point(|run| run.glyph <= glyph.to_u32()).checked_sub(1) {
            Some(place) => runs[place].numbers,
            None => USUAL_VERTICAL_METRICS.map(|ems| self.in_units(ems)),
        }
    }
}

impl FontFuncs for PackShaper<'_> {
    fn nominal_glyph(&self, _: &ShaperFont<'_, '_>, code: u32) -> Option<GlyphId> {
        self.glyph_for(char::from_u32(code)?).map(GlyphId::new)
    }

    fn variation_glyph(&self, _: &ShaperFont<'_, '_>, code: u32, selector: u32) -> Option<GlyphId> {
        self.variant_glyph(char::from_u32(code)?, char::from_u32(selector)?).map(GlyphId::new)
    }

    fn glyph_h_advance(&self, _: &ShaperFont<'_, '_>, glyph: GlyphId) -> i32 {
        self.in_units(self.glyphs.advance(glyph.to_u32()).unwrap_or(USUAL_ADVANCE))
    }

    fn glyph_v_advance(&self, _: &ShaperFont<'_, '_>, glyph: GlyphId) -> i32 {
        self.vertical_metrics(glyph)[0]
    }

    fn glyph_v_origin(&self, font: &ShaperFont<'_, '_>, glyph: GlyphId) -> (i32, i32) {
        (self.glyph_h_advance(font, glyph) / 2, self.vertical_metrics(glyph)[1])
    }

    fn glyph_extents(&self, _: &ShaperFont<'_, '_>, glyph: GlyphId) -> Option<GlyphExtents> {
        let extents = &self.rules().extents;
        let place = extents.binary_search_by_key(&glyph.to_u32(), |entry| entry.glyph).ok()?;
        let [x_bearing, y_bearing, width, height] = extents[place].numbers;
        Some(GlyphExtents { x_bearing, y_bearing, width, height })
    }
}
