//! Fields as a buffer for a shader, and layouts as quads that draw from one.

use super::field::{gfld_field, read_exact};
use super::font::{gfld_font, read_font};
use super::pointers::*;
use super::quads::{GFLD_NO_CLUSTER, gfld_quad_options, read_quad_options};
use super::status::{Exclusive, gfld_status, guard};
use super::text::{gfld_layout, read_layout};
use super::text_options::{gfld_decoration, read_decoration};
use super::values::gfld_transform;
use crate::error::{Result, ensure};
use crate::gpu::{FIELD_ROW_WORDS, FieldBuffer, FieldBufferOptions, FieldQuad};
use crate::shape::Point;

/// Words in a row of the texture that the GLSL shaders read a field buffer from.
pub const GFLD_BUFFER_ROW_WORDS: u32 = 2048;
const _: () = assert!(GFLD_BUFFER_ROW_WORDS as usize == FIELD_ROW_WORDS);

/// Stands for the field of something without ink, such as a space.
pub const GFLD_NO_FIELD: u32 = 0xFFFF_FFFF;

/// Exact fields of any fonts' glyphs, for the `field` shaders. It belongs to one thread at a time.
pub struct gfld_field_buffer(Exclusive<FieldBuffer>);

/// How a field buffer encodes its fields.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_field_buffer_options {
    pub struct_size: u32,
    /// How far from the outline an effect may reach, in ems. The default is 1.
    pub range: f32,
}

impl Default for gfld_field_buffer_options {
    fn default() -> Self {
        Self { struct_size: 0, range: FieldBufferOptions::default().range }
    }
}

/// One instance for the `field` shaders: a field, where it goes on the page, and what is drawn from it.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_field_quad {
    /// From the field's ems, with y up, to the page's pixels, with y down.
    pub transform: gfld_transform,
    /// Nothing is drawn left of this x. A ligature of several colours has a quad for each.
    pub left: f32,
    /// Nothing is drawn from this x on.
    pub right: f32,
    /// Moves every edge outwards by this many of the page's pixels.
    pub embolden: f32,
    /// The effect's width or radius, in the page's pixels.
    pub effect_size: f32,
    /// The index of the field's first word.
    pub field: u32,
    /// A `GFLD_EFFECT_` value.
    pub effect: u32,
    /// 0xRRGGBBAA, not premultiplied.
    pub color: u32,
    /// The byte offset of the first character that its glyph shows, or `GFLD_NO_CLUSTER`.
    pub cluster: u32,
}

fn record(quad: FieldQuad) -> gfld_field_quad {
    gfld_field_quad {
        transform: quad.transform.into(),
        left: quad.left,
        right: quad.right,
        embolden: quad.embolden,
        effect_size: quad.effect_size,
        field: quad.field,
        effect: quad.effect as u32,
        color: u32::from_be_bytes(quad.color),
        cluster: quad.cluster.unwrap_or(GFLD_NO_CLUSTER),
    }
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_buffer_options_init(
    options: *mut gfld_field_buffer_options,
    size: usize,
) -> gfld_status {
    init_options(options, size)
}

/// Makes an empty field buffer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_buffer_new(
    options: *const gfld_field_buffer_options,
    buffer: *mut *mut gfld_field_buffer,
) -> gfld_status {
    construct(buffer, || {
        let options = FieldBufferOptions { range: read_options(options, "the buffer options")?.range };
        Ok(gfld_field_buffer(Exclusive::new(FieldBuffer::new(&options)?)))
    })
}

unsafe fn add(
    buffer: *mut gfld_field_buffer,
    found: *mut u32,
    work: impl FnOnce(&mut FieldBuffer) -> Result<Option<u32>>,
) -> gfld_status {
    guard(|| {
        ensure!(!found.is_null(), InvalidArgument, "found is NULL");
        write(found, "found", borrow_mut(buffer, "buffer")?.0.change(work)?.unwrap_or(GFLD_NO_FIELD))
    })
}

/// Gives the index of the first word of a glyph's field, or `GFLD_NO_FIELD`, after adding it if it is not there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_buffer_add(
    buffer: *mut gfld_field_buffer,
    font: *const gfld_font,
    glyph: u32,
    found: *mut u32,
) -> gfld_status {
    add(buffer, found, |buffer| buffer.add(read_font(font)?, glyph))
}

/// The same for the exact field of your own outline, in ems.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_buffer_add_field(
    buffer: *mut gfld_field_buffer,
    field: *const gfld_field,
    found: *mut u32,
) -> gfld_status {
    add(buffer, found, |buffer| buffer.add_shape(read_exact(field)?.shape()))
}

/// Points at the words, which adding a field may move. They are only ever appended to.
/// Zeros follow them, up to a multiple of `GFLD_BUFFER_ROW_WORDS`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_buffer_get_words(
    buffer: *const gfld_field_buffer,
    words: *mut *const u32,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        let buffer = borrow(buffer, "buffer")?.0.get()?;
        write(words, "words", buffer.rows().as_ptr())?;
        write(count, "count", buffer.words().len())
    })
}

/// Frees a field buffer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_buffer_free(buffer: *mut gfld_field_buffer) {
    destroy(buffer);
}

/// Lists the quads that show what `gfld_layout_draw` would without hinting, in the order to draw them.
/// The buffer gets the fields that it lacks, even when only the count is asked for. `decoration` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_get_field_quads(
    layout: *const gfld_layout,
    buffer: *mut gfld_field_buffer,
    decoration: *const gfld_decoration,
    x: f32,
    y: f32,
    options: *const gfld_quad_options,
    quads: *mut gfld_field_quad,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        let layout = read_layout(layout)?;
        let decoration = read_decoration(decoration)?;
        let options = read_quad_options(options)?;
        let made = borrow_mut(buffer, "buffer")?
            .0
            .change(|buffer| layout.field_quads(buffer, Point::new(x, y), &decoration, &options))?;
        write_records(made.into_iter().map(record), quads, stride, capacity, count)
    })
}
