//! A short cut for the commonest glyphs: TrueType outlines without variations, whose components are only shifted.
//!
//! Their points are read straight from `glyf`. The general scaler would take as long as all the rest of a first draw.
//! Whatever is unusual or damaged is left to it.

use super::container::place_of_table;
use super::glyph_points::append_points;
use super::plain_hints::{HintScratch, PlainHints, Unfitted};
use crate::shape::QuadraticOutline;
use read_fonts::tables::glyf::{Anchor, CompositeGlyph, CompositeGlyphFlags};
use read_fonts::{FontData, FontRead, TableProvider};
use skrifa::{OutlineSource, ScalerFont};
use std::ops::Range;

/// The bytes of a glyph's count of contours and its box.
const HEADER_BYTES: usize = 10;
/// A letter with a stack of accents has no more levels of components than this, and no more in each.
const MOST_LEVELS: usize = 3;
const MOST_COMPONENTS: usize = 8;

/// A glyph's points, and the working memory to hint them.
#[derive(Default)]
pub(crate) struct PlainOutline {
    pub points: QuadraticOutline,
    hinting: HintScratch,
}

/// The x of a glyph's origin among its points, and that of the next glyph's.
pub(super) type Sides = [i32; 2];

/// Where the tables lie in the font's bytes.
pub(super) struct PlainGlyphs {
    glyf: Range<usize>,
    loca: Range<usize>,
    hmtx: Range<usize>,
    has_long_offsets: bool,
    metric_count: usize,
    glyph_count: u32,
}

impl PlainGlyphs {
    /// Gives nothing if the font's glyphs come from elsewhere, or may be changed on the way.
    pub fn new(font: &skrifa::Font, scaler: &ScalerFont, bytes: &[u8], face: u32) -> Option<Self> {
        let is_plain = scaler.outline_source() == Some(OutlineSource::Glyf)
            && !font.is_hint_reliant()
            && font.normalized_coords().iter().all(|coord| coord.to_bits() == 0);
        let file = read_fonts::FontRef::from_index(bytes, face).ok().filter(|_| is_plain)?;
        let table = |tag| place_of_table(&file, tag);
        // The tables for more than 65,535 glyphs take the place of these.
        if table(b"GLYF").or(table(b"HMTX")).is_some() {
            return None;
        }
        Some(Self {
            glyf: table(b"glyf")?,
            loca: table(b"loca")?,
            hmtx: table(b"hmtx")?,
            has_long_offsets: file.head().ok()?.index_to_loc_format() == 1,
            metric_count: file.hhea().ok()?.number_of_h_metrics().into(),
            glyph_count: font.num_glyphs(),
        })
    }

    /// Reads a glyph and gives its advance, or gives `None` to leave it to the scaler.
    ///
    /// Both are in font units, or with `hints` in 1/64 pixel.
    #[inline(always)]
    pub fn read(
        &self,
        bytes: &[u8],
        glyph: u32,
        hints: Option<&PlainHints>,
        outline: &mut PlainOutline,
    ) -> Option<i32> {
        outline.points.ends.clear();
        outline.hinting.start_glyph();
        let [left, right] = Reader { tables: self, bytes, hints }.append(glyph, MOST_LEVELS, outline)?;
        if left != 0 {
            outline.points.shift(0, [left.wrapping_neg(), 0]);
        }
        Some(right.wrapping_sub(left))
    }
}

/// Reads one glyph and its components.
struct Reader<'a> {
    tables: &'a PlainGlyphs,
    bytes: &'a [u8],
    hints: Option<&'a PlainHints>,
}

impl Reader<'_> {
    /// Adds a glyph's points, without moving them to its origin. It may have this many `levels` of components.
    fn append(&self, glyph: u32, levels: usize, outline: &mut PlainOutline) -> Option<Sides> {
        let place = self.place_of(glyph)?;
        let data = FontData::new(self.bytes.get(place.clone())?);
        if data.is_empty() {
            return Some(self.scaled(self.sides(glyph, 0)?));
        }
        let length = data.len().checked_sub(HEADER_BYTES)?;
        let sides = self.sides(glyph, data.read_at(2).ok()?)?;
        let Ok(contours) = usize::try_from(data.read_at::<i16>(0).ok()?) else {
            return self.append_components(data, self.scaled(sides), levels.checked_sub(1)?, outline);
        };
        let first_contour = outline.points.ends.len();
        let code =
            append_points(&self.bytes[place.start + HEADER_BYTES..], length, contours, &mut outline.points)?;
        let Some(hints) = self.hints else { return Some(sides) };
        hints.fit(
            Unfitted { code, first_contour, sides, is_composite: false },
            &mut outline.points,
            &mut outline.hinting,
        )
    }

    #[inline(never)]
    fn append_components(
        &self,
        data: FontData<'_>,
        mut sides: Sides,
        levels: usize,
        outline: &mut PlainOutline,
    ) -> Option<Sides> {
        let transforms = CompositeGlyphFlags::WE_HAVE_A_SCALE
            | CompositeGlyphFlags::WE_HAVE_AN_X_AND_Y_SCALE
            | CompositeGlyphFlags::WE_HAVE_A_TWO_BY_TWO;
        let composite = CompositeGlyph::read(data).ok()?;
        let first_contour = outline.points.ends.len();
        let mut flags = CompositeGlyphFlags::MORE_COMPONENTS;
        for component in composite.components().take(MOST_COMPONENTS) {
            flags = component.flags;
            let (Anchor::Offset { x, y }, false) = (component.anchor, flags.intersects(transforms)) else {
                return None;
            };
            let first = outline.points.point_count();
            let own_sides = self.append(component.glyph.to_u32(), levels, outline)?;
            let offset = [x.into(), y.into()];
            let is_rounded = flags.contains(CompositeGlyphFlags::ROUND_XY_TO_GRID);
            outline.points.shift(first, self.hints.map_or(offset, |hints| hints.offset(offset, is_rounded)));
            if flags.contains(CompositeGlyphFlags::USE_MY_METRICS) {
                sides = own_sides;
            }
        }
        if flags.contains(CompositeGlyphFlags::MORE_COMPONENTS) {
            return None;
        }
        let Some(hints) = self.hints.filter(|_| flags.contains(CompositeGlyphFlags::WE_HAVE_INSTRUCTIONS))
        else {
            return Some(sides);
        };
        match composite.instructions()? {
            [] => Some(sides),
            code => hints.fit(
                Unfitted { code, first_contour, sides, is_composite: true },
                &mut outline.points,
                &mut outline.hinting,
            ),
        }
    }

    #[inline(always)]
    fn scaled(&self, sides: Sides) -> Sides {
        self.hints.map_or(sides, |hints| hints.offset(sides, false))
    }

    /// Where a glyph lies in the font's bytes.
    #[inline(always)]
    fn place_of(&self, glyph: u32) -> Option<Range<usize>> {
        let PlainGlyphs { glyf, loca, has_long_offsets, glyph_count, .. } = self.tables;
        let loca = FontData::new(self.bytes.get(loca.clone()).filter(|_| glyph < *glyph_count)?);
        let offset = |index: usize| match has_long_offsets {
            true => loca.read_at::<u32>(4 * index).ok().map(|offset| offset as usize),
            false => loca.read_at::<u16>(2 * index).ok().map(|halved| 2 * usize::from(halved)),
        };
        let [start, end] = [offset(glyph as usize)?, offset(glyph as usize + 1)?];
        (start <= end && end <= glyf.len()).then(|| glyf.start + start..glyf.start + end)
    }

    /// The metrics say where a glyph starts, even where the left side of its own box disagrees.
    #[inline(always)]
    fn sides(&self, glyph: u32, x_min: i16) -> Option<Sides> {
        let hmtx = FontData::new(self.bytes.get(self.tables.hmtx.clone())?);
        // Glyphs after the last advance have only a bearing.
        let glyph = glyph as usize;
        let last_advance = glyph.min(self.tables.metric_count.checked_sub(1)?);
        let bearing: i16 = hmtx.read_at(2 * (glyph + last_advance + 1)).ok()?;
        let advance: u16 = hmtx.read_at(4 * last_advance).ok()?;
        let origin = i32::from(x_min) - i32::from(bearing);
        Some([origin, origin + i32::from(advance)])
    }
}
