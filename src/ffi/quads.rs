//! Layouts as quads for a GPU.

use super::atlas::gfld_atlas;
use super::dynamic_atlas::{content_code, gfld_dynamic_atlas};
use super::pointers::*;
use super::status::{gfld_status, guard};
use super::text::{gfld_layout, read_layout};
use super::text_options::{gfld_decoration, read_decoration};
use super::values::{gfld_point, gfld_rect};
use crate::error::Result;
use crate::gpu::{AnyAtlas, Quad, QuadOptions, Selection};
use crate::shape::Point;

/// Every glyph and rule.
pub const GFLD_SELECTION_ALL: u32 = 0;
/// The glyphs that are drawn from outlines, and the rules.
pub const GFLD_SELECTION_OUTLINES: u32 = 1;
/// The glyphs that are drawn from pictures.
pub const GFLD_SELECTION_PICTURES: u32 = 2;
const SELECTIONS: [(u32, Selection); 3] = [
    (GFLD_SELECTION_ALL, Selection::All),
    (GFLD_SELECTION_OUTLINES, Selection::Outlines),
    (GFLD_SELECTION_PICTURES, Selection::Pictures),
];

/// The `cluster` of a quad that belongs to a rule.
pub const GFLD_NO_CLUSTER: u32 = 0xFFFF_FFFF;

/// How a layout becomes quads.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_quad_options {
    pub struct_size: u32,
    /// 0xRRGGBBAA of the text that no span colours. The default is white.
    pub color: u32,
    /// A `GFLD_SELECTION_` value. Text can thus come from an atlas of distances, and emoji from one of colour.
    pub selection: u32,
    /// 1 leaves out the glyphs that a static atlas lacks, and the pictures that an atlas's kind cannot hold.
    /// By default they give `GFLD_NOT_FOUND`.
    pub skips_missing: u32,
}

impl Default for gfld_quad_options {
    fn default() -> Self {
        let QuadOptions { color, selection, skips_missing } = QuadOptions::default();
        Self {
            struct_size: 0,
            color: u32::from_be_bytes(color),
            selection: selection as u32,
            skips_missing: skips_missing.into(),
        }
    }
}

/// Four corners, the texels that are stretched between them, and how those become colour.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_quad {
    /// Top left, top right, bottom left and bottom right, which is a triangle strip. In pixels, with y down.
    pub corners: [gfld_point; 4],
    /// The sides of what it shows, in texels with y down. The first corner has the least x and y.
    pub texels: gfld_rect,
    /// The same from 0 to 1. These no longer hold once a dynamic atlas has grown.
    pub uv: gfld_rect,
    /// The index of its texture.
    pub page: u32,
    /// A `GFLD_CONTENT_` value.
    pub content: u32,
    /// 0xRRGGBBAA, not premultiplied. A colour glyph has white, with the text's alpha.
    pub color: u32,
    /// A sampled distance from 0 to 1, times the scale and plus the offset, is pixels inside the emboldened edge.
    pub distance_scale: f32,
    pub distance_offset: f32,
    /// A `GFLD_EFFECT_` value, to draw from that distance. Any other content has its effect drawn already.
    pub effect: u32,
    pub effect_size: f32,
    /// The byte offset of the first character that its glyph shows, or `GFLD_NO_CLUSTER`.
    pub cluster: u32,
}

fn record(quad: Quad) -> gfld_quad {
    gfld_quad {
        corners: quad.corners.map(gfld_point::from),
        texels: quad.texels.into(),
        uv: quad.uv.into(),
        page: quad.page,
        content: content_code(quad.content),
        color: u32::from_be_bytes(quad.color),
        distance_scale: quad.distance_scale,
        distance_offset: quad.distance_offset,
        effect: quad.effect as u32,
        effect_size: quad.effect_size,
        cluster: quad.cluster.unwrap_or(GFLD_NO_CLUSTER),
    }
}

pub(super) unsafe fn read_quad_options(options: *const gfld_quad_options) -> Result<QuadOptions> {
    let given = read_options(options, "the quad options")?;
    Ok(QuadOptions {
        color: given.color.to_be_bytes(),
        selection: choice(given.selection, "selection", &SELECTIONS)?,
        skips_missing: flag(given.skips_missing, "skips_missing")?,
    })
}

unsafe fn make_quads(
    layout: *const gfld_layout,
    atlas: AnyAtlas<'_>,
    decoration: *const gfld_decoration,
    position: Point,
    options: *const gfld_quad_options,
) -> Result<impl ExactSizeIterator<Item = gfld_quad> + use<>> {
    let options = read_quad_options(options)?;
    let quads = read_layout(layout)?.quads(atlas, position, &read_decoration(decoration)?, &options)?;
    Ok(quads.into_iter().map(record))
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_quad_options_init(options: *mut gfld_quad_options, size: usize) -> gfld_status {
    init_options(options, size)
}

/// Lists the quads that show what `gfld_layout_draw` would, in the order to draw them. `decoration` may be NULL.
/// The atlas's glyphs are scaled and turned to fit, and are not hinted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_get_quads(
    layout: *const gfld_layout,
    atlas: *const gfld_atlas,
    decoration: *const gfld_decoration,
    x: f32,
    y: f32,
    options: *const gfld_quad_options,
    quads: *mut gfld_quad,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        let atlas = AnyAtlas::Static(&borrow(atlas, "atlas")?.0);
        write_records(
            make_quads(layout, atlas, decoration, Point::new(x, y), options)?,
            quads,
            stride,
            capacity,
            count,
        )
    })
}

/// The same from a dynamic atlas, which gets the glyphs that it lacks, even when only the count is asked for.
/// One of coverage or colour gets a bitmap of each, made just as the layout would draw it.
/// The quads hold as long as records do.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_get_dynamic_quads(
    layout: *const gfld_layout,
    atlas: *mut gfld_dynamic_atlas,
    decoration: *const gfld_decoration,
    x: f32,
    y: f32,
    options: *const gfld_quad_options,
    quads: *mut gfld_quad,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        let position = Point::new(x, y);
        let made = borrow_mut(atlas, "atlas")?
            .0
            .change(|atlas| make_quads(layout, atlas.into(), decoration, position, options))?;
        write_records(made, quads, stride, capacity, count)
    })
}
