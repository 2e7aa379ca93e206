//! Atlases that are filled while a program runs.

use super::atlas::{gfld_atlas_glyph, record};
use super::font::{gfld_font, read_font};
use super::image::gfld_image;
use super::pointers::*;
use super::render::{gfld_render_options, read_render_options};
use super::status::{Exclusive, gfld_status, guard};
use super::texture::{gfld_texture_info, gfld_texture_options, read_texture_options, texture_info};
use super::values::gfld_box;
use crate::atlas::{AtlasBitmap, AtlasMove, Content, DynamicAtlas, DynamicAtlasOptions};
use crate::error::{Error, Result, ensure, error};
use crate::shape::Point;

/// The share of each pixel that ink covers, in the last channel.
pub const GFLD_CONTENT_COVERAGE: u32 = 0;
/// The shares for red, green and blue. Alpha has the largest of them.
pub const GFLD_CONTENT_LCD: u32 = 1;
/// Premultiplied colours of their own.
pub const GFLD_CONTENT_COLOR: u32 = 2;
/// Distances: the only channel, or else the median of the first three.
pub const GFLD_CONTENT_DISTANCE: u32 = 3;
/// Nothing. A quad that reads no texels is filled with its colour.
pub const GFLD_CONTENT_SOLID: u32 = 4;

pub(super) fn content_code(content: Content) -> u32 {
    match content {
        Content::Coverage => GFLD_CONTENT_COVERAGE,
        Content::Lcd => GFLD_CONTENT_LCD,
        Content::Color => GFLD_CONTENT_COLOR,
        Content::Distance => GFLD_CONTENT_DISTANCE,
        Content::Solid => GFLD_CONTENT_SOLID,
    }
}

/// One texture that glyphs and images are added to on demand. It changes, so it belongs to one thread at a time.
pub struct gfld_dynamic_atlas(pub(super) Exclusive<DynamicAtlas>);

/// How a dynamic atlas is laid out, and what it does when it is full.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_dynamic_atlas_options {
    pub struct_size: u32,
    /// Texels per em. The default is 32.
    pub size: f32,
    /// Texels added on every side of a glyph's box, and left blank round a bitmap or an image.
    pub padding: u32,
    /// The texture's first size. The default is 512.
    pub width: u32,
    pub height: u32,
    /// A full texture doubles a side, up to this. The default, 0, never grows.
    pub max_side: u32,
    /// 1, the default, then drops the glyphs used longest ago, but none used in this frame.
    pub evicts: u32,
    /// With 1 it moves glyphs whose records still hold before it fails, and lists them among its moves.
    pub compacts: u32,
    /// Horizontal positions within a pixel that bitmaps are made for, up to 64. The default, 0, stands for 4.
    pub phases: u32,
}

impl Default for gfld_dynamic_atlas_options {
    fn default() -> Self {
        let DynamicAtlasOptions { size, padding, width, height, max_side, evicts, compacts, .. } =
            DynamicAtlasOptions::default();
        Self {
            struct_size: 0,
            size,
            padding,
            width,
            height,
            max_side,
            evicts: evicts.into(),
            compacts: compacts.into(),
            phases: 0,
        }
    }
}

/// Where a glyph's bitmap or an image lies in a dynamic atlas, and where it is drawn, one texel to a pixel.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_atlas_bitmap {
    /// Its texels. Empty for a space.
    pub place: gfld_box,
    /// The pixels that they go on. An image's are its own place.
    pub pixels: gfld_box,
    /// A `GFLD_CONTENT_` value.
    pub content: u32,
}

/// Texels that a dynamic atlas has moved.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_atlas_move {
    /// The glyph's id, or the image's key.
    pub id: u64,
    /// Their place when the moves were last cleared, or when they were added if that was later.
    pub old_place: gfld_box,
    pub new_place: gfld_box,
    /// 1 if they are one of your own images.
    pub is_image: u32,
    /// Always 0.
    pub reserved: u32,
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
        let gfld_dynamic_atlas_options {
            size,
            padding,
            width,
            height,
            max_side,
            evicts,
            compacts,
            phases,
            ..
        } = read_options(options, "the atlas options")?;
        let options = DynamicAtlasOptions {
            size,
            texture: read_texture_options(texture)?,
            padding,
            width,
            height,
            max_side,
            evicts: flag(evicts, "evicts")?,
            compacts: flag(compacts, "compacts")?,
            phases: if phases == 0 { DynamicAtlasOptions::default().phases } else { phases },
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

/// The whole body of a function that gives a bitmap's record.
unsafe fn give_bitmap(
    atlas: *mut gfld_dynamic_atlas,
    found: *mut gfld_atlas_bitmap,
    size: usize,
    find: impl FnOnce(&mut DynamicAtlas) -> Result<AtlasBitmap>,
) -> gfld_status {
    guard(|| {
        ensure!(!found.is_null(), InvalidArgument, "found is NULL");
        let AtlasBitmap { place, pixels, content } = borrow_mut(atlas, "atlas")?.0.change(find)?;
        let bitmap =
            gfld_atlas_bitmap { place: place.into(), pixels: pixels.into(), content: content_code(content) };
        write_record(found, size, "found", bitmap)
    })
}

/// The same for a glyph's bitmap with its origin at `x`, `y`, which has the pixels that a cache would draw.
/// It needs `GFLD_TEXTURE_COVERAGE` or `GFLD_TEXTURE_COLOR`, and LCD and colour glyphs need the latter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_add_bitmap(
    atlas: *mut gfld_dynamic_atlas,
    font: *const gfld_font,
    glyph: u32,
    options: *const gfld_render_options,
    x: f32,
    y: f32,
    found: *mut gfld_atlas_bitmap,
    size: usize,
) -> gfld_status {
    give_bitmap(atlas, found, size, |atlas| {
        atlas.add_bitmap(read_font(font)?, glyph, &read_render_options(options)?, Point::new(x, y))
    })
}

/// Copies an image in, under a key of your choice and in place of any that has it.
/// One channel is coverage, and more are colour. An atlas of distances takes as many channels as its own, as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_add_image(
    atlas: *mut gfld_dynamic_atlas,
    key: u64,
    image: *const gfld_image,
    found: *mut gfld_atlas_bitmap,
    size: usize,
) -> gfld_status {
    give_bitmap(atlas, found, size, |atlas| atlas.add_image(key, &borrow(image, "image")?.0))
}

/// Gives an image's record, which counts as using it in this frame. `GFLD_NOT_FOUND` means that it must be added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_find_image(
    atlas: *mut gfld_dynamic_atlas,
    key: u64,
    found: *mut gfld_atlas_bitmap,
    size: usize,
) -> gfld_status {
    give_bitmap(atlas, found, size, |atlas| atlas.find_image(key)?.ok_or_else(|| no_image(key)))
}

fn no_image(key: u64) -> Error {
    error!(NotFound, "image {key} is not in the atlas")
}

/// Frees an image's room.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_remove_image(
    atlas: *mut gfld_dynamic_atlas,
    key: u64,
) -> gfld_status {
    guard(|| {
        borrow_mut(atlas, "atlas")?
            .0
            .change(|atlas| atlas.remove_image(key).then_some(()).ok_or_else(|| no_image(key)))
    })
}

/// Frees the room of a glyph that `gfld_dynamic_atlas_add` gave.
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

/// Frees the room of every glyph, bitmap and image. The texture keeps its size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_clear(atlas: *mut gfld_dynamic_atlas) -> gfld_status {
    change(atlas, DynamicAtlas::clear)
}

/// Lets all that was used so far be evicted or moved, until it is used again.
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

/// Lists what moved since the moves were last cleared, each once. The new places are dirty too.
/// Only an atlas that `compacts` needs this read, since no other moves anything whose record still holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_get_moves(
    atlas: *const gfld_dynamic_atlas,
    moves: *mut gfld_atlas_move,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    let convert = |&AtlasMove { id, is_image, old_place, new_place }: &AtlasMove| gfld_atlas_move {
        id,
        old_place: old_place.into(),
        new_place: new_place.into(),
        is_image: is_image.into(),
        reserved: 0,
    };
    guard(|| {
        write_records(
            borrow(atlas, "atlas")?.0.get()?.moves().iter().map(convert),
            moves,
            stride,
            capacity,
            count,
        )
    })
}

/// Records that the moves have been read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_clear_moves(atlas: *mut gfld_dynamic_atlas) -> gfld_status {
    change(atlas, DynamicAtlas::clear_moves)
}

/// Frees a dynamic atlas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_dynamic_atlas_free(atlas: *mut gfld_dynamic_atlas) {
    destroy(atlas);
}
