//! The options, spans and decoration of a text.

use super::font::{gfld_font, read_font};
use super::kern::read_kerning;
use super::path::{gfld_path, read_path};
use super::pointers::*;
use super::status::gfld_status;
use super::values::gfld_point;
use crate::error::Result;
use crate::glyphs::Font;
use crate::memory;
use crate::text::{Align, Decoration, Direction, InlineBox, LayoutOptions, Span};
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
/// Downwards, in columns that follow each other leftwards. Latin and other horizontal scripts lie on their side.
pub const GFLD_DIRECTION_TTB: u32 = 3;
const DIRECTIONS: [(u32, Direction); 4] = [
    (GFLD_DIRECTION_AUTO, Direction::Auto),
    (GFLD_DIRECTION_LTR, Direction::LeftToRight),
    (GFLD_DIRECTION_RTL, Direction::RightToLeft),
    (GFLD_DIRECTION_TTB, Direction::TopToBottom),
];

/// As in the rest of the layout.
pub const GFLD_SPAN_INHERIT: u32 = 0;
/// On in this span.
pub const GFLD_SPAN_ON: u32 = 1;
/// Off in this span.
pub const GFLD_SPAN_OFF: u32 = 2;
const SWITCHES: [(u32, Option<bool>); 3] =
    [(GFLD_SPAN_INHERIT, None), (GFLD_SPAN_ON, Some(true)), (GFLD_SPAN_OFF, Some(false))];

/// How text is shaped and broken into lines.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_layout_options {
    pub struct_size: u32,
    /// Lines are broken to fit this length, which is a column's height in vertical text.
    /// The default, 0, breaks only at line ends.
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
    /// The height of every line, whatever its fonts and sizes. The default, 0, fits each line to what it holds.
    pub line_height: f32,
    /// The text is cut after this many lines. The default, 0, is no limit.
    pub max_lines: u32,
    /// What ends a text that was cut. The default is U+2026. Without one, the last line ends where it would have wrapped.
    pub ellipsis: *const c_char,
    pub ellipsis_length: usize,
    /// Where tabs lead, ascending, from the side where the paragraph's writing starts.
    pub tab_stops: *const f32,
    pub tab_stop_count: usize,
    /// One contour, in pixels with y down, that the first baseline follows. It may be NULL.
    pub path: *const gfld_path,
    /// How far along the path the lines begin.
    pub path_offset: f32,
    /// Beyond the last tab stop, a tab leads to the next multiple of this. The default, 0, stands for two ems.
    pub tab_width: f32,
    /// 1 thickens the glyphs, and widens their advances to match.
    pub synthetic_bold: u32,
    /// 1 slants each glyph on its own baseline.
    pub synthetic_italic: u32,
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
            line_height: usual.line_height,
            max_lines: usual.max_lines,
            ellipsis: usual.ellipsis.as_ptr().cast(),
            ellipsis_length: usual.ellipsis.len(),
            tab_stops: std::ptr::null(),
            tab_stop_count: 0,
            path: std::ptr::null(),
            path_offset: usual.path_offset,
            tab_width: usual.tab_width,
            synthetic_bold: usual.synthetic_bold.into(),
            synthetic_italic: usual.synthetic_italic.into(),
        }
    }
}

pub(super) unsafe fn read_layout_options<'a>(
    options: *const gfld_layout_options,
) -> Result<LayoutOptions<'a>> {
    let given = read_options(options, "the layout options")?;
    check_reserved(given.reserved)?;
    Ok(LayoutOptions {
        width: given.width,
        align: choice(given.align, "alignment", &ALIGNMENTS)?,
        direction: choice(given.direction, "direction", &DIRECTIONS)?,
        letter_spacing: given.letter_spacing,
        line_spacing: given.line_spacing,
        kerning: read_kerning(given.kerning)?,
        features: text(given.features, given.features_length, "features")?,
        language: text(given.language, given.language_length, "language")?,
        line_height: given.line_height,
        max_lines: given.max_lines,
        ellipsis: text(given.ellipsis, given.ellipsis_length, "the ellipsis")?,
        tab_stops: slice(given.tab_stops, given.tab_stop_count, "tab_stops")?,
        tab_width: given.tab_width,
        synthetic_bold: flag(given.synthetic_bold, "synthetic_bold")?,
        synthetic_italic: flag(given.synthetic_italic, "synthetic_italic")?,
        path: if given.path.is_null() { None } else { Some(read_path(given.path)?) },
        path_offset: given.path_offset,
    })
}

pub(super) unsafe fn read_fonts(fonts: *const *mut gfld_font, count: usize) -> Result<Vec<Font>> {
    memory::try_collect(slice(fonts, count, "fonts")?.iter().map(|&font| read_font(font).cloned()))
}

/// The style of a part of a text. Start from zeros: what is left zero is as in the rest of the layout.
/// A grapheme takes the style of its first character.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct gfld_span {
    /// Its bytes of the text.
    pub text_start: u32,
    pub text_end: u32,
    /// Pixels per em.
    pub size: f32,
    /// 0xRRGGBBAA, in place of the paint's. For no ink at all, give 0xFFFFFF00.
    pub color: u32,
    /// Added between letters, except in scripts that join them.
    pub letter_spacing: f32,
    /// 1 uses `letter_spacing` even if it is 0.
    pub has_letter_spacing: u32,
    /// How far it is raised, in pixels. In a column, that is rightwards.
    pub baseline_shift: f32,
    /// Each of these four is a `GFLD_SPAN_` value.
    pub underline: u32,
    pub strike_through: u32,
    pub synthetic_bold: u32,
    pub synthetic_italic: u32,
    /// Room for something that you draw, in place of its text, which must be one U+FFFC.
    /// It stands on the baseline, or in the middle of a column.
    pub box_width: f32,
    pub box_height: f32,
    /// 1 makes it an inline box even if both of those are 0.
    pub is_inline_box: u32,
    /// Tried before the layout's fonts.
    pub fonts: *const *mut gfld_font,
    pub font_count: usize,
    /// OpenType features, which are applied after the layout's.
    pub features: *const c_char,
    pub features_length: usize,
    /// A BCP 47 language.
    pub language: *const c_char,
    pub language_length: usize,
}

/// `fonts` are the span's own, which have been read already.
pub(super) unsafe fn read_span<'a>(given: &gfld_span, fonts: &'a [Font]) -> Result<Span<'a>> {
    let switch = |value: u32| choice(value, "GFLD_SPAN_ value", &SWITCHES);
    let is_spaced = flag(given.has_letter_spacing, "has_letter_spacing")? || given.letter_spacing != 0.0;
    let room = InlineBox::new(given.box_width, given.box_height);
    Ok(Span {
        text: given.text_start as usize..given.text_end as usize,
        fonts,
        size: (given.size != 0.0).then_some(given.size),
        color: (given.color != 0).then_some(given.color.to_be_bytes()),
        features: text(given.features, given.features_length, "a span's features")?,
        language: text(given.language, given.language_length, "a span's language")?,
        letter_spacing: is_spaced.then_some(given.letter_spacing),
        baseline_shift: given.baseline_shift,
        underline: switch(given.underline)?,
        strike_through: switch(given.strike_through)?,
        synthetic_bold: switch(given.synthetic_bold)?,
        synthetic_italic: switch(given.synthetic_italic)?,
        inline_box: (flag(given.is_inline_box, "is_inline_box")? || room != InlineBox::default())
            .then_some(room),
    })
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
    /// How far a stroke reaches out from the edge of the ink. Colour glyphs get none.
    pub stroke_width: f32,
    /// 0xRRGGBBAA. There is no stroke while the alpha is 0.
    pub stroke_color: u32,
    /// 1 draws every span in the paint's colour, as for a mask.
    pub ignore_span_colors: u32,
}

pub(super) unsafe fn read_decoration(decoration: *const gfld_decoration) -> Result<Decoration> {
    let given = read_options(decoration, "the decoration")?;
    Ok(Decoration {
        underline: flag(given.underline, "underline")?,
        strike_through: flag(given.strike_through, "strike_through")?,
        shadow_color: given.shadow_color.to_be_bytes(),
        shadow_offset: given.shadow_offset.into(),
        shadow_blur: given.shadow_blur,
        stroke_width: given.stroke_width,
        stroke_color: given.stroke_color.to_be_bytes(),
        ignore_span_colors: flag(given.ignore_span_colors, "ignore_span_colors")?,
    })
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
