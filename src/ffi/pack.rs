//! Packs: a typeface's fields or outlines in one file.

use super::field::gfld_field;
use super::font::{gfld_font, read_font};
use super::kern::read_kerning;
use super::pointers::*;
use super::status::gfld_status;
use super::values::gfld_bytes;
use crate::error::{Result, error};
use crate::glyphs::{PackOptions, PackSelection, pack_fields};
use crate::memory;
use std::ffi::c_char;
use std::ptr;

/// What a pack holds. Lengths are in ems.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_pack_options {
    pub struct_size: u32,
    /// The most that a stored distance or point is wrong by. The default is 1/1024.
    pub error: f32,
    /// How far from the outline distances are kept. The default, 1/96, suits plain drawing; effects need their reach.
    pub range: f32,
    /// 1, the default, stores auto-hinting's analysis.
    pub hints: u32,
    /// A `GFLD_KERNING_` value.
    pub kerning: u32,
    /// 1 leaves out a font's glyph that is damaged or past a limit, so that the pack does not have it. The default, 0,
    /// fails and names the glyph.
    pub skips_faulty_glyphs: u32,
    /// 1 stores outlines, from which fields of any range are made as they are needed. Such a pack is many times
    /// smaller. The default is 0.
    pub compact: u32,
    /// 1, the default, lets a compact pack store recurring strokes and radicals once.
    pub shares_components: u32,
    /// The version of the file format. The default is 2. Version 1 is larger and cannot be compact, but the first
    /// release reads it.
    pub format_version: u32,
}

impl Default for gfld_pack_options {
    fn default() -> Self {
        let usual = PackOptions::default();
        Self {
            struct_size: 0,
            error: usual.error,
            range: usual.range,
            hints: usual.hints.into(),
            kerning: usual.kerning as u32,
            skips_faulty_glyphs: usual.skips_faulty_glyphs.into(),
            compact: usual.compact.into(),
            shares_components: usual.shares_components.into(),
            format_version: usual.format_version,
        }
    }
}

unsafe fn read_pack_options(options: *const gfld_pack_options) -> Result<PackOptions> {
    let given = read_options(options, "the options")?;
    Ok(PackOptions {
        error: given.error,
        range: given.range,
        hints: flag(given.hints, "hints")?,
        kerning: read_kerning(given.kerning)?,
        skips_faulty_glyphs: flag(given.skips_faulty_glyphs, "skips_faulty_glyphs")?,
        compact: flag(given.compact, "compact")?,
        shares_components: flag(given.shares_components, "shares_components")?,
        format_version: given.format_version,
    })
}

/// What a pack is to draw. It also gets the ligatures, joined forms, mirrored brackets and accented letters that any text
/// of the same characters can need.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_pack_selection {
    pub struct_size: u32,
    /// It must be 0.
    pub reserved: u32,
    /// Glyphs by their ids, and so the characters that they show.
    pub glyphs: *const u32,
    pub glyph_count: usize,
    /// More characters. They may be variation selectors, or accented letters that the font makes from parts.
    pub text: *const c_char,
    pub text_length: usize,
    /// OpenType features to keep besides those that apply unasked, or to leave out: "smcp,-locl". `*` stands for all.
    pub features: *const c_char,
    pub features_length: usize,
}

impl Default for gfld_pack_selection {
    fn default() -> Self {
        Self {
            struct_size: 0,
            reserved: 0,
            glyphs: ptr::null(),
            glyph_count: 0,
            text: ptr::null(),
            text_length: 0,
            features: ptr::null(),
            features_length: 0,
        }
    }
}

/// A character and its design, in ems. Frozen.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_designed_glyph {
    pub field: *const gfld_field,
    pub code_point: u32,
    pub advance: f32,
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_pack_options_init(options: *mut gfld_pack_options, size: usize) -> gfld_status {
    init_options(options, size)
}

/// Makes a `.gfld` pack of some glyphs and of glyph 0, with all that text of their characters is shaped to.
/// `gfld_font_new` opens it. Free it with `gfld_bytes_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_pack(
    font: *const gfld_font,
    glyphs: *const u32,
    count: usize,
    options: *const gfld_pack_options,
    pack: *mut *mut gfld_bytes,
) -> gfld_status {
    construct(pack, || {
        read_font(font)?.pack(slice(glyphs, count, "glyphs")?, &read_pack_options(options)?).map(gfld_bytes)
    })
}

/// Fills in an empty selection.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_pack_selection_init(
    selection: *mut gfld_pack_selection,
    size: usize,
) -> gfld_status {
    init_options(selection, size)
}

/// As `gfld_font_pack`, for a selection. A character that the font cannot draw gives `GFLD_NOT_FOUND`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_pack_selection(
    font: *const gfld_font,
    selection: *const gfld_pack_selection,
    options: *const gfld_pack_options,
    pack: *mut *mut gfld_bytes,
) -> gfld_status {
    construct(pack, || {
        let given = read_options(selection, "the selection")?;
        check_reserved(given.reserved)?;
        let selection = PackSelection {
            glyphs: slice(given.glyphs, given.glyph_count, "glyphs")?,
            text: text(given.text, given.text_length, "text")?,
            features: text(given.features, given.features_length, "features")?,
        };
        read_font(font)?
            .pack_with_report(&selection, &read_pack_options(options)?, &|_, _| {})
            .map(gfld_bytes)
    })
}

/// Makes a `.gfld` pack of fields, without hints or kerning. `gfld_font_new` opens it, with glyphs numbered from 1
/// in the order of their characters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_fields_pack(
    glyphs: *const gfld_designed_glyph,
    count: usize,
    options: *const gfld_pack_options,
    pack: *mut *mut gfld_bytes,
) -> gfld_status {
    construct(pack, || {
        let read = |&gfld_designed_glyph { field, code_point, advance }| {
            let character = char::from_u32(code_point)
                .ok_or_else(|| error!(InvalidArgument, "{code_point:#X} is not a character"))?;
            Ok((character, borrow(field, "a glyph's field")?.0.clone(), advance))
        };
        let glyphs = memory::try_collect(slice(glyphs, count, "glyphs")?.iter().map(read))?;
        pack_fields(&glyphs, &read_pack_options(options)?).map(gfld_bytes)
    })
}
