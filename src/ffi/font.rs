//! Opening fonts and asking about them.

use super::pointers::*;
use super::status::{gfld_status, guard};
use crate::error::{Result, check_range, error};
use crate::glyphs::{Font, FontMetrics};
use crate::limits::{MAX_SIZE, MIN_SIZE};
use crate::memory;
use std::ffi::{c_char, c_void};

/// One face of a font file, a pack or a saved cache. Lengths are in ems. Threads may share it.
pub struct gfld_font(pub(super) Font);

pub(super) unsafe fn read_font<'a>(font: *const gfld_font) -> Result<&'a Font> {
    Ok(&borrow(font, "font")?.0)
}

/// Called once, on any thread, when the library has finished with lent bytes.
pub type gfld_release = Option<unsafe extern "C" fn(context: *mut c_void)>;

struct Lent {
    bytes: &'static [u8],
    release: gfld_release,
    context: *mut c_void,
}

// The header promises that the bytes do not change, and that any thread may release them.
unsafe impl Send for Lent {}
unsafe impl Sync for Lent {}

impl AsRef<[u8]> for Lent {
    fn as_ref(&self) -> &[u8] {
        self.bytes
    }
}

impl Drop for Lent {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            unsafe { release(self.context) }
        }
    }
}

/// A font's measurements, in ems with y up.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_font_metrics {
    /// One more than the highest glyph id.
    pub glyph_count: u32,
    pub units_per_em: u32,
    pub ascender: f32,
    /// Usually negative.
    pub descender: f32,
    pub line_gap: f32,
    pub x_height: f32,
    pub cap_height: f32,
    /// The top of the line.
    pub underline_position: f32,
    pub underline_thickness: f32,
    /// The top of the line.
    pub strike_position: f32,
    pub strike_thickness: f32,
    /// Degrees anticlockwise from upright, so italics are negative.
    pub italic_angle: f32,
    pub is_monospaced: u32,
    pub has_kerning: u32,
    pub named_instance_count: u32,
}

/// A character and the glyph that shows it. Frozen.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_character {
    pub code_point: u32,
    pub glyph: u32,
}

/// Opens a face of a TrueType, OpenType or WOFF font, a collection, a pack or a saved cache. The bytes are copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_new(
    data: *const u8,
    length: usize,
    face: u32,
    font: *mut *mut gfld_font,
) -> gfld_status {
    construct(font, || Font::new(memory::copy(slice(data, length, "data")?)?, face).map(gfld_font))
}

/// The same without a copy. The bytes must not change until `release` is called, which happens even on failure.
/// `release` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_new_lent(
    data: *const u8,
    length: usize,
    face: u32,
    release: gfld_release,
    context: *mut c_void,
    font: *mut *mut gfld_font,
) -> gfld_status {
    let mut lent = Lent { bytes: &[], release, context };
    construct(font, move || {
        lent.bytes = slice(data, length, "data")?;
        Font::new(lent, face).map(gfld_font)
    })
}

/// Counts the faces in a font file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_count_faces(
    data: *const u8,
    length: usize,
    count: *mut u32,
) -> gfld_status {
    guard(|| write(count, "count", Font::face_count(slice(data, length, "data")?)?))
}

/// Gives the measurements that all glyphs share.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_metrics(
    font: *const gfld_font,
    metrics: *mut gfld_font_metrics,
    size: usize,
) -> gfld_status {
    guard(|| {
        let font = read_font(font)?;
        write_record(metrics, size, "metrics", metrics_record(font, font.metrics()))
    })
}

/// The same when pictures are drawn at some pixels per em, and still in ems. Only those of a font without outlines
/// depend on that: its line is that of the strike that is drawn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_metrics_at(
    font: *const gfld_font,
    pixels_per_em: f32,
    metrics: *mut gfld_font_metrics,
    size: usize,
) -> gfld_status {
    guard(|| {
        let font = read_font(font)?;
        check_range("the size", pixels_per_em, MIN_SIZE, MAX_SIZE)?;
        write_record(metrics, size, "metrics", metrics_record(font, font.metrics_at(pixels_per_em)))
    })
}

fn metrics_record(font: &Font, found: FontMetrics) -> gfld_font_metrics {
    gfld_font_metrics {
        glyph_count: font.glyph_count(),
        units_per_em: found.units_per_em,
        ascender: found.ascender,
        descender: found.descender,
        line_gap: found.line_gap,
        x_height: found.x_height,
        cap_height: found.cap_height,
        underline_position: found.underline_position,
        underline_thickness: found.underline_thickness,
        strike_position: found.strike_position,
        strike_thickness: found.strike_thickness,
        italic_angle: found.italic_angle,
        is_monospaced: found.is_monospaced.into(),
        has_kerning: font.has_kerning().into(),
        named_instance_count: font.typeface().map_or(0, |typeface| typeface.named_instances().count() as u32),
    }
}

/// Gives an entry of the OpenType name table: 1 is the family, 2 the style, 4 the full name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_name(
    font: *const gfld_font,
    id: u32,
    name: *mut c_char,
    capacity: usize,
    length: *mut usize,
) -> gfld_status {
    guard(|| {
        let font = read_font(font)?;
        let found = u16::try_from(id).ok().and_then(|id| font.name(id));
        write_text(
            &found.ok_or_else(|| error!(NotFound, "the font has no name {id}"))?,
            name,
            capacity,
            length,
        )
    })
}

/// Gives the glyph that shows a character. That is 0, the font's sign for a missing one, if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_glyph(
    font: *const gfld_font,
    code_point: u32,
    glyph: *mut u32,
) -> gfld_status {
    guard(|| {
        let font = read_font(font)?;
        write(
            glyph,
            "glyph",
            char::from_u32(code_point).and_then(|character| font.glyph_for(character)).unwrap_or(0),
        )
    })
}

/// Lists every character that has a glyph, ascending.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_characters(
    font: *const gfld_font,
    characters: *mut gfld_character,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    let convert = |(character, glyph): (char, u32)| gfld_character { code_point: character.into(), glyph };
    guard(|| {
        write_array(read_font(font)?.try_characters()?.into_iter().map(convert), characters, capacity, count)
    })
}

/// Frees a font. Whatever was made from it keeps what it needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_free(font: *mut gfld_font) {
    destroy(font);
}
