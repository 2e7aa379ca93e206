//! A layout as glyphs and rules in their places on the page, whatever they are then drawn from.
//!
//! The page is in pixels with y down.

use crate::error::{Error, Result, error};
use crate::glyphs::{Font, GlyphCache};
use crate::image::PixelBox;
use crate::memory;
use crate::render::RenderOptions;
use crate::shape::{Point, Transform};
use crate::text::{Decoration, Figure, Layout, Strip};

pub(super) enum Placed<'a> {
    Glyph(PageGlyph<'a>),
    Rule(PageRule),
}

pub(super) struct PageGlyph<'a> {
    pub font: &'a Font,
    pub glyph: u32,
    /// The byte offset of the first character that it shows.
    pub cluster: u32,
    /// The layout draws it from a picture, and not from an outline.
    pub is_picture: bool,
    /// It belongs to the shadow or the stroke, where a colour glyph has only its shape.
    pub is_silhouette: bool,
    /// Red, green, blue and alpha, not premultiplied.
    pub color: [u8; 4],
    /// Its origin. It is not rounded to a row or a phase.
    pub position: Point,
    /// Its `embolden` includes synthetic bold and a stroke, and its `effect` a shadow's blur. Both are in pixels.
    pub options: RenderOptions,
    /// A ligature of several colours comes once for each, with the columns that take that colour.
    pub window: Option<PixelBox>,
}

impl PageGlyph<'_> {
    /// From its ems, with y up, to the page.
    pub fn to_page(&self) -> Transform {
        let size = self.options.size;
        let placing = Transform { dx: self.position.x, dy: self.position.y, ..Transform::scale(size, -size) };
        self.options.transform.then(&placing)
    }

    /// Why a picture cannot be drawn from distances or coverage.
    pub fn picture_refusal(&self) -> Error {
        error!(NotFound, "glyph {} is a picture, which needs an atlas of the kind color", self.glyph)
    }
}

/// An underline, a strike-through, or a stretch of one between descenders.
pub(super) struct PageRule {
    /// It is emboldened as the glyphs of its layer are, but has no effect.
    pub strip: Strip,
    pub color: [u8; 4],
    /// How far down it must move to lie on a whole row, as bitmaps of glyphs do.
    pub to_row: f32,
}

/// All that [`Layout::draw`] would paint in `color`, in its order: the shadow, the stroke and then the text.
pub(super) fn place<'a>(
    layout: &'a Layout,
    cache: &GlyphCache,
    position: Point,
    decoration: &Decoration,
    color: [u8; 4],
) -> Result<Vec<Placed<'a>>> {
    let mut all = Vec::new();
    layout.visit_parts(cache, position, decoration, &mut |part| {
        let color = part.color.unwrap_or(color);
        let placed = match part.figure {
            Figure::Glyph { font, glyph, position, window } => Some(Placed::Glyph(PageGlyph {
                font,
                glyph: glyph.glyph,
                cluster: glyph.cluster,
                is_picture: glyph.is_picture,
                is_silhouette: part.is_silhouette,
                color,
                position: position.checked()?,
                options: part.options,
                window,
            })),
            Figure::Rule { strip, to_row } => emboldened(strip, part.options.embolden)
                .map(|strip| Placed::Rule(PageRule { strip, color, to_row })),
        };
        memory::extend(&mut all, placed)
    })?;
    Ok(all)
}

/// Moves a strip's sides and ends outwards, with square corners. Thinning may leave nothing.
fn emboldened(mut strip: Strip, distance: f32) -> Option<Strip> {
    if distance == 0.0 {
        return Some(strip);
    }
    let last = strip.len() - 1;
    let backwards = (strip[0][0] - strip[1][0]).unit() * distance;
    let forwards = (strip[last][0] - strip[last - 1][0]).unit() * distance;
    for [upper, lower] in &mut strip {
        let across = *lower - *upper;
        if across.length() + 2.0 * distance <= 0.0 {
            return None;
        }
        *upper -= across.unit() * distance;
        *lower += across.unit() * distance;
    }
    strip[0] = strip[0].map(|corner| corner + backwards);
    strip[last] = strip[last].map(|corner| corner + forwards);
    Some(strip)
}
