//! Laying out and drawing text.

use super::cache::gfld_cache;
use super::font::gfld_font;
use super::image::{gfld_canvas, gfld_paint, read_canvas, read_paint};
use super::pointers::*;
use super::render::{gfld_render_options, read_render_options};
use super::status::{gfld_status, guard};
use super::text_options::*;
use super::values::{gfld_box, gfld_point, gfld_rect};
use crate::error::{Result, ensure};
use crate::limits::MAX_SPANS;
use crate::memory;
use crate::shape::Point;
use crate::text::{Caret, Layout, LayoutGlyph, Line, PlacedBox};
use std::ffi::c_char;

/// The `span` of a glyph that lies in none.
pub const GFLD_NO_SPAN: u32 = 0xFFFF_FFFF;

/// A text's glyphs in their places, in pixels with y down from its top. It never changes, so threads may share it.
pub struct gfld_layout(Layout);

/// The extent of a layout's lines. Ink may reach beyond it.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_layout_info {
    pub width: f32,
    pub height: f32,
    /// 1 if the limit on lines cut off some of the text.
    pub is_truncated: u32,
}

/// One line of a layout. A line on a path is described as if the path were straight.
/// For a column, `left` and `width` give its band, `top` and `height` its writing, and `baseline` the x of its centre.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_layout_line {
    /// Its bytes of the text, without the line end.
    pub text_start: u32,
    pub text_end: u32,
    /// Its glyphs, which run from left to right, or downwards.
    pub glyph_start: u32,
    pub glyph_end: u32,
    /// The left end of its writing. Trailing spaces hang beyond the ends.
    pub left: f32,
    pub width: f32,
    pub top: f32,
    pub height: f32,
    pub baseline: f32,
}

/// One glyph of a layout.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_layout_glyph {
    /// The index of its font among those given, which are followed by those of each span in turn.
    pub font: u32,
    pub glyph: u32,
    /// The byte offset of the first character that it shows.
    pub cluster: u32,
    /// Where its origin is drawn.
    pub x: f32,
    pub y: f32,
    pub advance: f32,
    pub is_right_to_left: u32,
    /// 1 if it has no outline to draw: a tab, an inline box, or a glyph that its font holds only as a picture.
    pub is_hidden: u32,
    /// 1 if the layout draws it from a picture, whether it is hidden or not.
    pub is_picture: u32,
    /// 1 if the text does not have it: it is the hyphen at a break, or a part of the ellipsis.
    pub is_inserted: u32,
    /// The index of the span that gives it its size and colour, or `GFLD_NO_SPAN`.
    pub span: u32,
    /// The direction of its own baseline, at length one. It is (1, 0) unless it lies on its side or on a path.
    pub direction: gfld_point,
}

/// The room that a layout left for an inline box.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_placed_box {
    /// The index of its span.
    pub span: u32,
    /// Where it lies, with y down.
    pub rect: gfld_rect,
}

/// Where a text cursor is drawn: a stroke from `x`, `top` that runs `width` to the right and `height` down.
/// In a level line the width is 0, and in a column the height is. On a path, either may be negative.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_caret {
    pub line: u32,
    pub x: f32,
    pub top: f32,
    pub height: f32,
    pub width: f32,
}

pub(super) unsafe fn read_layout<'a>(layout: *const gfld_layout) -> Result<&'a Layout> {
    Ok(&borrow(layout, "layout")?.0)
}

/// Shapes and lays out text. Each character takes the first of `fonts` that has it.
/// `render` gives the size and the hinting, and is kept for drawing. Its transform is applied only then.
/// The fonts are only read, so other threads may be using them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_new(
    fonts: *const *mut gfld_font,
    font_count: usize,
    utf8: *const c_char,
    length: usize,
    render: *const gfld_render_options,
    options: *const gfld_layout_options,
    layout: *mut *mut gfld_layout,
) -> gfld_status {
    gfld_layout_new_with_spans(
        fonts,
        font_count,
        utf8,
        length,
        std::ptr::null(),
        0,
        0,
        render,
        options,
        layout,
    )
}

/// The same, with styles of their own for parts of the text. The spans lie `stride` bytes apart, in any order.
/// Spans that overlap, or that split a character, give `GFLD_INVALID_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_new_with_spans(
    fonts: *const *mut gfld_font,
    font_count: usize,
    utf8: *const c_char,
    length: usize,
    spans: *const gfld_span,
    stride: usize,
    span_count: usize,
    render: *const gfld_render_options,
    options: *const gfld_layout_options,
    layout: *mut *mut gfld_layout,
) -> gfld_status {
    construct(layout, || {
        let fonts = read_fonts(fonts, font_count)?;
        let options = read_layout_options(options)?;
        ensure!(
            span_count <= MAX_SPANS,
            LimitExceeded,
            "there are {span_count} spans; the limit is {MAX_SPANS}"
        );
        let given = read_records(spans, stride, span_count, "spans")?;
        let own_fonts =
            memory::try_collect(given.iter().map(|span| read_fonts(span.fonts, span.font_count)))?;
        let spans =
            memory::try_collect(given.iter().zip(&own_fonts).map(|(span, fonts)| read_span(span, fonts)))?;
        let text = text(utf8, length, "the text")?;
        Layout::with_spans(text, &spans, &fonts, &read_render_options(render)?, &options).map(gfld_layout)
    })
}

/// Gives the extent of the lines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_get_info(
    layout: *const gfld_layout,
    info: *mut gfld_layout_info,
    size: usize,
) -> gfld_status {
    guard(|| {
        let layout = read_layout(layout)?;
        let is_truncated = layout.is_truncated().into();
        write_record(
            info,
            size,
            "info",
            gfld_layout_info { width: layout.width(), height: layout.height(), is_truncated },
        )
    })
}

/// Lists the lines, from the top, or the columns, from the right. Empty text has one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_get_lines(
    layout: *const gfld_layout,
    lines: *mut gfld_layout_line,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    let convert = |line: &Line| gfld_layout_line {
        text_start: line.text.start as u32,
        text_end: line.text.end as u32,
        glyph_start: line.glyphs.start as u32,
        glyph_end: line.glyphs.end as u32,
        left: line.left,
        width: line.width,
        top: line.top,
        height: line.height,
        baseline: line.baseline,
    };
    guard(|| write_records(read_layout(layout)?.lines().iter().map(convert), lines, stride, capacity, count))
}

/// Lists the glyphs of all lines.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_get_glyphs(
    layout: *const gfld_layout,
    glyphs: *mut gfld_layout_glyph,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    let convert = |glyph: &LayoutGlyph| gfld_layout_glyph {
        font: glyph.font,
        glyph: glyph.glyph,
        cluster: glyph.cluster,
        x: glyph.position.x,
        y: glyph.position.y,
        advance: glyph.advance,
        is_right_to_left: glyph.is_right_to_left.into(),
        is_hidden: glyph.is_hidden.into(),
        is_picture: glyph.is_picture.into(),
        is_inserted: glyph.is_inserted.into(),
        span: glyph.span().map_or(GFLD_NO_SPAN, |span| span as u32),
        direction: glyph.direction.into(),
    };
    guard(|| {
        write_records(read_layout(layout)?.glyphs().iter().map(convert), glyphs, stride, capacity, count)
    })
}

/// Lists the room that was left for inline boxes, line by line. One that was cut off is left out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_get_inline_boxes(
    layout: *const gfld_layout,
    boxes: *mut gfld_placed_box,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    let convert = |placed: &PlacedBox| gfld_placed_box { span: placed.span as u32, rect: placed.rect.into() };
    guard(|| {
        write_records(read_layout(layout)?.inline_boxes().iter().map(convert), boxes, stride, capacity, count)
    })
}

/// Lists the characters that no font can draw, ascending.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_get_missing(
    layout: *const gfld_layout,
    code_points: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        write_array(
            read_layout(layout)?.missing().iter().copied().map(u32::from),
            code_points,
            capacity,
            count,
        )
    })
}

/// Gives the caret before the grapheme at a byte offset. The text's length gives the caret at its end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_get_caret(
    layout: *const gfld_layout,
    offset: u32,
    caret: *mut gfld_caret,
    size: usize,
) -> gfld_status {
    guard(|| {
        let Caret { line, x, top, height, width } = read_layout(layout)?.caret(offset as usize)?;
        write_record(caret, size, "caret", gfld_caret { line: line as u32, x, top, height, width })
    })
}

/// Gives the byte offset of the caret position nearest to a point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_hit_test(
    layout: *const gfld_layout,
    x: f32,
    y: f32,
    offset: *mut u32,
) -> gfld_status {
    guard(|| write(offset, "offset", read_layout(layout)?.hit_test(Point::new(x, y))? as u32))
}

/// Lists the rectangles, with y down, that cover every grapheme which has some of the bytes from `start` to `end`.
/// A line has more than one if its direction changes, and on a path each grapheme has its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_get_selection(
    layout: *const gfld_layout,
    start: u32,
    end: u32,
    rects: *mut gfld_rect,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        let selection = read_layout(layout)?.selection(start as usize..end as usize)?;
        write_array(selection.into_iter().map(gfld_rect::from), rects, capacity, count)
    })
}

/// Gives the pixels that `gfld_layout_draw` can touch. `decoration` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_get_box(
    layout: *const gfld_layout,
    cache: *const gfld_cache,
    decoration: *const gfld_decoration,
    x: f32,
    y: f32,
    pixels: *mut gfld_box,
) -> gfld_status {
    guard(|| {
        write(
            pixels,
            "pixels",
            read_layout(layout)?
                .pixel_box(&borrow(cache, "cache")?.0, Point::new(x, y), &read_decoration(decoration)?)?
                .into(),
        )
    })
}

/// Gives a box that holds the lines and all their ink when they are drawn at 0, 0. It is never empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_get_page_box(
    layout: *const gfld_layout,
    cache: *const gfld_cache,
    decoration: *const gfld_decoration,
    pixels: *mut gfld_box,
) -> gfld_status {
    guard(|| {
        write(
            pixels,
            "pixels",
            read_layout(layout)?.page_box(&borrow(cache, "cache")?.0, &read_decoration(decoration)?)?.into(),
        )
    })
}

/// Draws the text through a cache, with its top left corner, or the origin of its path, at `x`, `y`.
/// `decoration` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_draw(
    layout: *const gfld_layout,
    cache: *const gfld_cache,
    decoration: *const gfld_decoration,
    x: f32,
    y: f32,
    paint: *const gfld_paint,
    canvas: *const gfld_canvas,
) -> gfld_status {
    guard(|| {
        let layout = read_layout(layout)?;
        let cache = &borrow(cache, "cache")?.0;
        let decoration = read_decoration(decoration)?;
        layout.draw(cache, Point::new(x, y), &decoration, &mut read_canvas(canvas)?, &read_paint(paint)?)
    })
}

/// Frees a layout.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_free(layout: *mut gfld_layout) {
    destroy(layout);
}
