//! Atlases that are made at once.

use super::font::{gfld_font, read_font};
use super::pointers::*;
use super::status::{gfld_status, guard};
use super::texture::{gfld_texture_info, gfld_texture_options, read_texture_options, texture_info};
use super::values::{gfld_box, gfld_rect};
use crate::atlas::{Atlas, AtlasGlyph, AtlasOptions, Dimensions};

/// The least area, nearly square, with a width that is a multiple of four.
pub const GFLD_DIMENSIONS_SMALLEST: u32 = 0;
/// As given.
pub const GFLD_DIMENSIONS_FIXED: u32 = 1;
/// The least square whose side is a multiple of four.
pub const GFLD_DIMENSIONS_SQUARE: u32 = 2;
/// The least rectangle whose sides are powers of two.
pub const GFLD_DIMENSIONS_POWER_OF_TWO: u32 = 3;
/// The least square whose side is a power of two.
pub const GFLD_DIMENSIONS_POWER_OF_TWO_SQUARE: u32 = 4;
const DIMENSIONS: [(u32, Dimensions); 5] = [
    (GFLD_DIMENSIONS_SMALLEST, Dimensions::Smallest),
    (GFLD_DIMENSIONS_FIXED, Dimensions::Fixed),
    (GFLD_DIMENSIONS_SQUARE, Dimensions::Square),
    (GFLD_DIMENSIONS_POWER_OF_TWO, Dimensions::PowerOfTwo),
    (GFLD_DIMENSIONS_POWER_OF_TWO_SQUARE, Dimensions::PowerOfTwoSquare),
];

/// Pages of equal size, and where each glyph lies on them. It never changes, so threads may share it.
pub struct gfld_atlas(pub(super) Atlas);

/// How an atlas is laid out.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_atlas_options {
    pub struct_size: u32,
    /// Texels per em. The default is 32.
    pub size: f32,
    /// Texels added on every side of a glyph's box, beyond its distance range.
    pub padding: u32,
    /// Blank texels between boxes.
    pub spacing: u32,
    /// A `GFLD_DIMENSIONS_` value.
    pub dimensions: u32,
    /// A page's size if the dimensions are fixed, or else the most it may be. The default is 8192.
    pub width: u32,
    pub height: u32,
    /// Threads to work on. The default, 1, starts none. The texels are the same for any number.
    pub threads: u32,
}

impl Default for gfld_atlas_options {
    fn default() -> Self {
        let AtlasOptions { size, padding, spacing, dimensions, width, height, threads, .. } =
            AtlasOptions::default();
        Self { struct_size: 0, size, padding, spacing, dimensions: dimensions as u32, width, height, threads }
    }
}

/// Where a glyph lies in an atlas, and where its quad lies from the pen.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_atlas_glyph {
    pub glyph: u32,
    pub page: u32,
    /// In ems.
    pub advance: f32,
    /// Its texels. Empty for a space.
    pub place: gfld_box,
    /// The outer sides of those texels, in ems from the pen with y up. Draw half a texel less on each side.
    pub plane: gfld_rect,
    /// 1 if its texels have colours of their own, and are not to be tinted. Only `GFLD_TEXTURE_COLOR` has such glyphs.
    pub is_color: u32,
}

pub(super) fn record(
    &AtlasGlyph { glyph, page, advance, place, plane, is_color }: &AtlasGlyph,
) -> gfld_atlas_glyph {
    gfld_atlas_glyph {
        glyph,
        page,
        advance,
        place: place.into(),
        plane: plane.into(),
        is_color: is_color.into(),
    }
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_atlas_options_init(
    options: *mut gfld_atlas_options,
    size: usize,
) -> gfld_status {
    init_options(options, size)
}

/// Makes an atlas of some glyphs. Those that do not fit go on further pages.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_atlas_new(
    font: *const gfld_font,
    glyphs: *const u32,
    count: usize,
    texture: *const gfld_texture_options,
    options: *const gfld_atlas_options,
    atlas: *mut *mut gfld_atlas,
) -> gfld_status {
    construct(atlas, || {
        let gfld_atlas_options { size, padding, spacing, dimensions, width, height, threads, .. } =
            read_options(options, "the atlas options")?;
        let texture = read_texture_options(texture)?;
        let dimensions = choice(dimensions, "choice of dimensions", &DIMENSIONS)?;
        let options = AtlasOptions { size, texture, padding, spacing, dimensions, width, height, threads };
        Atlas::new(read_font(font)?, slice(glyphs, count, "glyphs")?, &options).map(gfld_atlas)
    })
}

/// Lists the pages. There is at least one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_atlas_get_pages(
    atlas: *const gfld_atlas,
    pages: *mut gfld_texture_info,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        write_records(
            borrow(atlas, "atlas")?.0.pages().iter().map(texture_info),
            pages,
            stride,
            capacity,
            count,
        )
    })
}

/// Lists the glyphs, ascending by id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_atlas_get_glyphs(
    atlas: *const gfld_atlas,
    glyphs: *mut gfld_atlas_glyph,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        write_records(borrow(atlas, "atlas")?.0.glyphs().iter().map(record), glyphs, stride, capacity, count)
    })
}

/// Frees an atlas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_atlas_free(atlas: *mut gfld_atlas) {
    destroy(atlas);
}
