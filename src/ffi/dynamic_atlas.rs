//! Atlases that are filled while a program runs.

use super::atlas::{gfld_atlas_glyph, record};
use super::font::{gfld_font, read_font};
use super::pointers::*;
use super::status::{Exclusive, gfld_status, guard};
use super::texture::{gfld_texture_info, gfld_texture_options, read_texture_options, texture_info};
use super::values::gfld_box;
use crate::atlas::{DynamicAtlas, DynamicAtlasOptions};
use crate::error::{ensure, error};

/// One texture that glyphs are added to on demand. It changes, so it belongs to one thread at a time.
pub struct gfld_dynamic_atlas(Exclusive<DynamicAtlas>);

/// How a dynamic atlas is laid out, and what it does when it is full.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_dynamic_atlas_options {
    pub struct_size: u32,
    /// Texels per em. The default is 32.
    pub size: f32,
    /// Texels added on every side of a glyph's box.
    pub padding: u32,
    /// The texture's first size. The default is 512.
    pub width: u32,
    pub height: u32,
    /// A full texture doubles a side, up to this. The default, 0, never grows.
    pub max_side: u32,
    /// 1, the default, then drops the glyphs used longest ago, but none used in this frame.
    pub evicts: u32,
}

impl Default for gfld_dynamic_atlas_options {
    fn default() -> Self {
        let DynamicAtlasOptions { size, padding, width, height, max_side, evicts, .. } =
            DynamicAtlasOptions::default();
        Self { struct_size: 0, size, padding, width, height, max_side, evicts: evicts.into() }
    }
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_options_init(
    options: *mut gfld_dynamic_atlas_options,
    size: usize,
) -> gfld_status {
    init_options(options, size)
}

/// Makes an empty dynamic atlas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_new(
    texture: *const gfld_texture_options,
    options: *const gfld_dynamic_atlas_options,
    atlas: *mut *mut gfld_dynamic_atlas,
) -> gfld_status {
    construct(atlas, || {
        let gfld_dynamic_atlas_options { size, padding, width, height, max_side, evicts, .. } =
            read_options(options, "the atlas options")?;
        let options = DynamicAtlasOptions {
            size,
            texture: read_texture_options(texture)?,
            padding,
            width,
            height,
            max_side,
            evicts: flag(evicts, "evicts")?,
        };
        Ok(gfld_dynamic_atlas(Exclusive::new(DynamicAtlas::new(&options)?)))
    })
}

/// Gives a glyph's record, after adding it if it is not there. The record holds until the next frame begins.
/// `GFLD_ATLAS_FULL` means that this frame's glyphs fill the atlas: draw them, begin a frame and try again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_add(
    atlas: *mut gfld_dynamic_atlas,
    font: *const gfld_font,
    glyph: u32,
    found: *mut gfld_atlas_glyph,
    size: usize,
) -> gfld_status {
    guard(|| {
        ensure!(!found.is_null(), InvalidArgument, "found is NULL");
        write_record(
            found,
            size,
            "found",
            record(&borrow_mut(atlas, "atlas")?.0.change(|atlas| atlas.add(read_font(font)?, glyph))?),
        )
    })
}

/// Frees a glyph's room.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_remove(
    atlas: *mut gfld_dynamic_atlas,
    font: *const gfld_font,
    glyph: u32,
) -> gfld_status {
    guard(|| {
        let was_there =
            borrow_mut(atlas, "atlas")?.0.change(|atlas| Ok(atlas.remove(read_font(font)?, glyph)))?;
        was_there
            .then_some(())
            .ok_or_else(|| error!(NotFound, "glyph {glyph} of this font is not in the atlas"))
    })
}

unsafe fn change(atlas: *mut gfld_dynamic_atlas, step: fn(&mut DynamicAtlas)) -> gfld_status {
    guard(|| {
        borrow_mut(atlas, "atlas")?.0.change(|atlas| {
            step(atlas);
            Ok(())
        })
    })
}

/// Lets the glyphs used so far be evicted, until they are added again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_begin_frame(atlas: *mut gfld_dynamic_atlas) -> gfld_status {
    change(atlas, DynamicAtlas::begin_frame)
}

/// Describes the texture and points at its values. Adding a glyph may move them and change the size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_get_texture(
    atlas: *const gfld_dynamic_atlas,
    info: *mut gfld_texture_info,
    size: usize,
) -> gfld_status {
    guard(|| write_record(info, size, "info", texture_info(borrow(atlas, "atlas")?.0.get()?.texture())))
}

/// Lists the rectangles that changed since they were last cleared. After growth, that is the whole texture.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_get_dirty(
    atlas: *const gfld_dynamic_atlas,
    boxes: *mut gfld_box,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        write_array(
            borrow(atlas, "atlas")?.0.get()?.dirty().iter().map(|&dirty| dirty.into()),
            boxes,
            capacity,
            count,
        )
    })
}

/// Records that the dirty rectangles have been uploaded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_clear_dirty(atlas: *mut gfld_dynamic_atlas) -> gfld_status {
    change(atlas, DynamicAtlas::clear_dirty)
}

/// Frees a dynamic atlas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_free(atlas: *mut gfld_dynamic_atlas) {
    destroy(atlas);
}
