//! What auto-hinting finds, and zones for the caller's own outlines.

use super::field::{gfld_field, read_field};
use super::font::{gfld_font, read_font};
use super::pointers::*;
use super::status::{gfld_status, guard};
use crate::error::Result;
use crate::hint::{FaceHints, GlyphHints, HintedField, Script, Stem, Zone};
use crate::memory;

/// Latin letters, figures and punctuation.
pub const GFLD_HINT_SCRIPT_LATIN: u32 = 0;
/// Greek letters.
pub const GFLD_HINT_SCRIPT_GREEK: u32 = 1;
/// Cyrillic letters.
pub const GFLD_HINT_SCRIPT_CYRILLIC: u32 = 2;
/// Everything else, which has no zones in common. `gfld_glyph_get_zones` gives those of any glyph.
pub const GFLD_HINT_SCRIPT_OTHER: u32 = 3;
const SCRIPTS: [(u32, Script); 4] = [
    (GFLD_HINT_SCRIPT_LATIN, Script::Latin),
    (GFLD_HINT_SCRIPT_GREEK, Script::Greek),
    (GFLD_HINT_SCRIPT_CYRILLIC, Script::Cyrillic),
    (GFLD_HINT_SCRIPT_OTHER, Script::Other),
];

/// A height that many glyphs share, in ems.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct gfld_zone {
    /// Where flat letters end.
    pub position: f32,
    /// How far round letters go past that.
    pub overshoot: f32,
    /// 1 if letters end here at their tops, 0 if at their bottoms.
    pub is_top: u32,
}

/// A standard width, in ems. Frozen.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_stem_width {
    pub width: f32,
    /// 1 for bars, 0 for upright stems.
    pub is_horizontal: u32,
}

/// A stem, bar or serif, in ems.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_stem {
    /// The left or bottom edge.
    pub low: f32,
    /// The right or top edge.
    pub high: f32,
    /// Where it begins along its length.
    pub start: f32,
    /// Where it ends along its length.
    pub end: f32,
    /// 1 for a bar, whose edges are heights.
    pub is_horizontal: u32,
    pub is_round: u32,
    pub is_serif: u32,
}

fn stems_of(hints: &GlyphHints) -> impl ExactSizeIterator<Item = gfld_stem> + use<> {
    hints.stems().into_iter().map(|Stem { is_horizontal, low, high, start, end, is_round, is_serif }| {
        gfld_stem {
            low,
            high,
            start,
            end,
            is_horizontal: is_horizontal.into(),
            is_round: is_round.into(),
            is_serif: is_serif.into(),
        }
    })
}

fn zones_of(face: &FaceHints) -> impl ExactSizeIterator<Item = gfld_zone> {
    face.zones().iter().map(|zone| gfld_zone {
        position: zone.position,
        overshoot: zone.overshoot,
        is_top: zone.is_top.into(),
    })
}

unsafe fn read_face<'a>(font: *const gfld_font, script: u32) -> Result<&'a FaceHints> {
    read_font(font)?.try_face_hints(choice(script, "script", &SCRIPTS)?)
}

/// Lists the alignment zones of a `GFLD_HINT_SCRIPT_`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_zones(
    font: *const gfld_font,
    script: u32,
    zones: *mut gfld_zone,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| write_records(zones_of(read_face(font, script)?), zones, stride, capacity, count))
}

/// Lists the alignment zones that a glyph is fitted to: those of its script, or of its kind of small form.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_glyph_get_zones(
    font: *const gfld_font,
    glyph: u32,
    zones: *mut gfld_zone,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        let font = read_font(font)?;
        font.check_glyph(glyph)?;
        write_records(zones_of(font.glyph_face_hints(glyph)?), zones, stride, capacity, count)
    })
}

/// Lists the standard widths of a `GFLD_HINT_SCRIPT_`: those of upright stems, then those of bars.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_stem_widths(
    font: *const gfld_font,
    script: u32,
    widths: *mut gfld_stem_width,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        let by_axis = (0..).zip(&read_face(font, script)?.widths);
        let all = by_axis.flat_map(|(is_horizontal, widths)| {
            widths.iter().map(move |&width| gfld_stem_width { width, is_horizontal })
        });
        write_array(all.collect::<Vec<_>>(), widths, capacity, count)
    })
}

/// Lists a glyph's stems.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_glyph_get_stems(
    font: *const gfld_font,
    glyph: u32,
    stems: *mut gfld_stem,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| write_records(stems_of(&read_font(font)?.glyph_hints(glyph)?), stems, stride, capacity, count))
}

/// Lists the stems of a field whose units are ems.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_get_stems(
    field: *const gfld_field,
    stems: *mut gfld_stem,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        write_records(stems_of(&GlyphHints::try_new(read_field(field)?)?), stems, stride, capacity, count)
    })
}

/// Analyses a field once for auto-hinting, with the zones and standard widths of your design.
/// The first top zone is taken for the x-height. Other fields are analysed each time they are drawn hinted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_hinted(
    field: *const gfld_field,
    zones: *const gfld_zone,
    zone_stride: usize,
    zone_count: usize,
    widths: *const gfld_stem_width,
    width_count: usize,
    hinted: *mut *mut gfld_field,
) -> gfld_status {
    construct(hinted, || {
        let zone =
            |zone: gfld_zone| Ok(Zone::new(zone.position, zone.overshoot, flag(zone.is_top, "is_top")?));
        let zones = memory::try_collect(
            read_records(zones, zone_stride, zone_count, "zones")?.into_iter().map(zone),
        )?;
        let mut by_axis = [Vec::new(), Vec::new()];
        for width in slice(widths, width_count, "widths")? {
            memory::push(
                &mut by_axis[usize::from(flag(width.is_horizontal, "is_horizontal")?)],
                width.width,
            )?;
        }
        let face = FaceHints::new(&zones, &by_axis[0], &by_axis[1])?;
        let field = &borrow(field, "field")?.0;
        let glyph = GlyphHints::try_new(&**field)?;
        Ok(gfld_field::new(HintedField::analysed(field.clone(), glyph, face)))
    })
}
