//! Laying out and drawing text.

use super::cache::gfld_cache;
use super::font::{gfld_font, read_font};
use super::image::{gfld_canvas, gfld_paint, read_canvas, read_paint};
use super::kern::read_kerning;
use super::pointers::*;
use super::render::{gfld_render_options, read_render_options};
use super::status::{gfld_status, guard};
use super::values::{gfld_box, gfld_point};
use crate::error::Result;
use crate::memory;
use crate::shape::Point;
use crate::text::{Align, Caret, Decoration, Direction, Layout, LayoutGlyph, LayoutOptions, Line};
use std::ffi::c_char;

/// On the side where each paragraph's writing starts.
pub const GFLD_ALIGN_START: u32 = 0;
/// On the left.
pub const GFLD_ALIGN_LEFT: u32 = 1;
/// On the right.
pub const GFLD_ALIGN_RIGHT: u32 = 2;
/// In the middle.
pub const GFLD_ALIGN_CENTER: u32 = 3;
/// Spread over the width, except for each paragraph's last line.
pub const GFLD_ALIGN_JUSTIFY: u32 = 4;
const ALIGNMENTS: [(u32, Align); 5] = [
    (GFLD_ALIGN_START, Align::Start),
    (GFLD_ALIGN_LEFT, Align::Left),
    (GFLD_ALIGN_RIGHT, Align::Right),
    (GFLD_ALIGN_CENTER, Align::Center),
    (GFLD_ALIGN_JUSTIFY, Align::Justify),
];

/// The direction of each paragraph's first letter.
pub const GFLD_DIRECTION_AUTO: u32 = 0;
/// Left to right.
pub const GFLD_DIRECTION_LTR: u32 = 1;
/// Right to left.
pub const GFLD_DIRECTION_RTL: u32 = 2;
const DIRECTIONS: [(u32, Direction); 3] = [
    (GFLD_DIRECTION_AUTO, Direction::Auto),
    (GFLD_DIRECTION_LTR, Direction::LeftToRight),
    (GFLD_DIRECTION_RTL, Direction::RightToLeft),
];

/// A text's glyphs in their places, in pixels with y down from its top. It never changes, so threads may share it.
pub struct gfld_layout(Layout);

/// How text is shaped and broken into lines.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_layout_options {
    pub struct_size: u32,
    /// Lines are broken to fit this. The default, 0, breaks only at line ends.
    pub width: f32,
    /// A `GFLD_ALIGN_` value.
    pub align: u32,
    /// A `GFLD_DIRECTION_` value.
    pub direction: u32,
    /// Added between letters, except in scripts that join them. It turns optional ligatures off.
    pub letter_spacing: f32,
    /// Multiplies the fonts' own line height. The default is 1.
    pub line_spacing: f32,
    /// A `GFLD_KERNING_` value.
    pub kerning: u32,
    /// Must be 0.
    pub reserved: u32,
    /// OpenType features in HarfBuzz's syntax, separated by commas: "smcp,-liga,salt=2".
    pub features: *const c_char,
    pub features_length: usize,
    /// A BCP 47 language, such as "tr".
    pub language: *const c_char,
    pub language_length: usize,
}

impl Default for gfld_layout_options {
    fn default() -> Self {
        let usual = LayoutOptions::default();
        let none = std::ptr::null();
        Self {
            struct_size: 0,
            width: usual.width,
            align: usual.align as u32,
            direction: usual.direction as u32,
            letter_spacing: usual.letter_spacing,
            line_spacing: usual.line_spacing,
            kerning: usual.kerning as u32,
            reserved: 0,
            features: none,
            features_length: 0,
            language: none,
            language_length: 0,
        }
    }
}

/// What is drawn with a text besides its glyphs. The default is nothing.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct gfld_decoration {
    pub struct_size: u32,
    /// 1 draws a line under the text, with gaps for descenders.
    pub underline: u32,
    /// 1 draws a line through the text.
    pub strike_through: u32,
    /// 0xRRGGBBAA. There is no shadow while the alpha is 0.
    pub shadow_color: u32,
    pub shadow_offset: gfld_point,
    /// How far the shadow's edge fades on each side.
    pub shadow_blur: f32,
}

unsafe fn read_decoration(decoration: *const gfld_decoration) -> Result<Decoration> {
    let given = read_options(decoration, "the decoration")?;
    Ok(Decoration {
        underline: flag(given.underline, "underline")?,
        strike_through: flag(given.strike_through, "strike_through")?,
        shadow_color: given.shadow_color.to_be_bytes(),
        shadow_offset: given.shadow_offset.into(),
        shadow_blur: given.shadow_blur,
    })
}

/// The extent of a layout's lines. Ink may reach beyond it.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_layout_info {
    pub width: f32,
    pub height: f32,
}

/// One line of a layout.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_layout_line {
    /// Its bytes of the text, without the line end.
    pub text_start: u32,
    pub text_end: u32,
    /// Its glyphs, which run from left to right.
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
    /// The index of its font among those given.
    pub font: u32,
    pub glyph: u32,
    /// The byte offset of the first character that it shows.
    pub cluster: u32,
    /// Where its origin is drawn.
    pub x: f32,
    pub y: f32,
    pub advance: f32,
    pub is_right_to_left: u32,
    /// 1 if it has no outline to draw: a tab, or a glyph that its font holds only as a picture.
    pub is_hidden: u32,
    /// 1 if the layout draws it from a picture, whether it is hidden or not.
    pub is_picture: u32,
}

/// Where a text cursor is drawn.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_caret {
    pub line: u32,
    pub x: f32,
    pub top: f32,
    pub height: f32,
}

unsafe fn read_layout<'a>(layout: *const gfld_layout) -> Result<&'a Layout> {
    Ok(&borrow(layout, "layout")?.0)
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_options_init(
    options: *mut gfld_layout_options,
    size: usize,
) -> gfld_status {
    init_options(options, size)
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_decoration_init(decoration: *mut gfld_decoration, size: usize) -> gfld_status {
    init_options(decoration, size)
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
    construct(layout, || {
        let fonts = memory::try_collect(
            slice(fonts, font_count, "fonts")?.iter().map(|&font| read_font(font).cloned()),
        )?;
        let given = read_options(options, "the layout options")?;
        check_reserved(given.reserved)?;
        let options = LayoutOptions {
            width: given.width,
            align: choice(given.align, "alignment", &ALIGNMENTS)?,
            direction: choice(given.direction, "direction", &DIRECTIONS)?,
            letter_spacing: given.letter_spacing,
            line_spacing: given.line_spacing,
            kerning: read_kerning(given.kerning)?,
            features: text(given.features, given.features_length, "features")?,
            language: text(given.language, given.language_length, "language")?,
        };
        Layout::new(text(utf8, length, "the text")?, &fonts, &read_render_options(render)?, &options)
            .map(gfld_layout)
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
        write_record(info, size, "info", gfld_layout_info { width: layout.width(), height: layout.height() })
    })
}

/// Lists the lines, from the top. Empty text has one.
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
    let convert = |&LayoutGlyph {
                       font,
                       glyph,
                       cluster,
                       position: Point { x, y },
                       advance,
                       is_right_to_left,
                       is_hidden,
                       is_picture,
                   }| gfld_layout_glyph {
        font,
        glyph,
        cluster,
        x,
        y,
        advance,
        is_right_to_left: is_right_to_left.into(),
        is_hidden: is_hidden.into(),
        is_picture: is_picture.into(),
    };
    guard(|| {
        write_records(read_layout(layout)?.glyphs().iter().map(convert), glyphs, stride, capacity, count)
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

/// Gives the caret before the character at a byte offset. The text's length gives the caret at its end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_layout_get_caret(
    layout: *const gfld_layout,
    offset: u32,
    caret: *mut gfld_caret,
    size: usize,
) -> gfld_status {
    guard(|| {
        let Caret { line, x, top, height } = read_layout(layout)?.caret(offset as usize)?;
        write_record(caret, size, "caret", gfld_caret { line: line as u32, x, top, height })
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

/// Draws the text through a cache, with its top left corner at `x`, `y`. `decoration` may be NULL.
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
