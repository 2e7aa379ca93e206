//! Atlases that are made at once.

use super::atlas_options::{gfld_atlas_options, gfld_padding, read_atlas_options};
use super::font::{gfld_font, read_font};
use super::pointers::*;
use super::status::{gfld_status, guard, status_of};
use super::texture::{gfld_texture_info, gfld_texture_options, texture_info};
use super::values::{gfld_box, gfld_point, gfld_rect};
use crate::atlas::{Atlas, AtlasFont, AtlasGlyph, Axes, SkippedGlyph};
use crate::error::error;
use crate::memory;
use std::ffi::c_char;
use std::ptr;

/// Pages of equal size, and where each glyph lies on them. It never changes, so threads may share it.
pub struct gfld_atlas(pub(super) Atlas);

/// One of the fonts of an atlas.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_atlas_font {
    pub font: *const gfld_font,
    pub glyphs: *const u32,
    pub count: usize,
    /// It gets this many times the atlas's texels per em, usually 1. Its glyphs' records are still in its own ems.
    pub scale: f32,
    /// Must be 0.
    pub reserved: u32,
}

impl Default for gfld_atlas_font {
    fn default() -> Self {
        Self { font: ptr::null(), glyphs: ptr::null(), count: 0, scale: 1.0, reserved: 0 }
    }
}

/// What was settled while an atlas was made.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_atlas_info {
    /// Texels per em, which differs from the options' size if that was fitted.
    pub size: f32,
    /// In texels. A glyph's quad is its box less this, and less half a texel on each side.
    pub outer_padding: gfld_padding,
    /// From one cell of the grid to the next, in texels. Both are 0 without a grid.
    pub cell_width: u32,
    pub cell_height: u32,
    pub columns: u32,
    /// The rows in use on the first page.
    pub rows: u32,
    /// The `GFLD_AXES_` value that says which coordinates of `origin` hold for every glyph.
    pub fixed_origin: u32,
    /// A glyph's origin in texels from its cell's top left corner, with y down.
    pub origin: gfld_point,
    /// 1 if the cells are too small, so that some glyph loses part of its padding, its range or its ink.
    pub is_cut: u32,
}

/// A glyph that was left out of an atlas because it is damaged or past a limit.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_skipped_glyph {
    /// The index of its font.
    pub font: u32,
    pub glyph: u32,
    /// What it would have failed with.
    pub status: gfld_status,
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
    /// The index of its font, in an atlas that was made from several at once.
    pub font: u32,
}

pub(super) fn record(
    &AtlasGlyph { glyph, font, page, advance, place, plane, is_color }: &AtlasGlyph,
) -> gfld_atlas_glyph {
    gfld_atlas_glyph {
        glyph,
        page,
        advance,
        place: place.into(),
        plane: plane.into(),
        is_color: is_color.into(),
        font,
    }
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
        let options = read_atlas_options(options, texture)?;
        Atlas::new(read_font(font)?, slice(glyphs, count, "glyphs")?, &options).map(gfld_atlas)
    })
}

/// Makes one atlas of several fonts, or of one font at several scales.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_atlas_new_from_fonts(
    fonts: *const gfld_atlas_font,
    stride: usize,
    count: usize,
    texture: *const gfld_texture_options,
    options: *const gfld_atlas_options,
    atlas: *mut *mut gfld_atlas,
) -> gfld_status {
    construct(atlas, || {
        let read = |given: gfld_atlas_font| {
            check_reserved(given.reserved)?;
            let glyphs = slice(given.glyphs, given.count, "glyphs")?;
            Ok(AtlasFont::new(read_font(given.font)?, glyphs).with_scale(given.scale))
        };
        let fonts = memory::try_collect(read_records(fonts, stride, count, "fonts")?.into_iter().map(read))?;
        Atlas::from_fonts(&fonts, &read_atlas_options(options, texture)?).map(gfld_atlas)
    })
}

/// Gives the size, the outer padding and the grid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_atlas_get_info(
    atlas: *const gfld_atlas,
    info: *mut gfld_atlas_info,
    size: usize,
) -> gfld_status {
    guard(|| {
        let atlas = &borrow(atlas, "atlas")?.0;
        let grid = atlas.grid();
        let found = gfld_atlas_info {
            size: atlas.size(),
            outer_padding: atlas.outer_padding().into(),
            cell_width: grid.map_or(0, |grid| grid.cell_width),
            cell_height: grid.map_or(0, |grid| grid.cell_height),
            columns: grid.map_or(0, |grid| grid.columns),
            rows: grid.map_or(0, |grid| grid.rows),
            fixed_origin: grid.map_or(Axes::None, |grid| grid.fixed_origin) as u32,
            origin: grid.map(|grid| grid.origin).unwrap_or_default().into(),
            is_cut: grid.is_some_and(|grid| grid.is_cut).into(),
        };
        write_record(info, size, "info", found)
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

/// Lists the glyphs, ascending by font and then by id. In a grid, one that was listed twice has two records.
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

/// Lists the glyphs that `skips_faulty_glyphs` left out, in the same order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_atlas_get_skipped(
    atlas: *const gfld_atlas,
    glyphs: *mut gfld_skipped_glyph,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    let record = |&SkippedGlyph { font, glyph, ref error }| gfld_skipped_glyph {
        font,
        glyph,
        status: status_of(error),
    };
    guard(|| {
        write_records(borrow(atlas, "atlas")?.0.skipped().iter().map(record), glyphs, stride, capacity, count)
    })
}

/// Says what is wrong with the glyph that has this index in that list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_atlas_get_skip_reason(
    atlas: *const gfld_atlas,
    index: u32,
    buffer: *mut c_char,
    capacity: usize,
    length: *mut usize,
) -> gfld_status {
    guard(|| {
        let skipped = borrow(atlas, "atlas")?.0.skipped();
        let missing =
            || error!(NotFound, "there is no skipped glyph {index}; the atlas has {}", skipped.len());
        write_text(
            &skipped.get(index as usize).ok_or_else(missing)?.error.to_string(),
            buffer,
            capacity,
            length,
        )
    })
}

/// Frees an atlas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_atlas_free(atlas: *mut gfld_atlas) {
    destroy(atlas);
}
