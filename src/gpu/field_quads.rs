//! Makes a layout's quads from a field buffer.

use super::placed::{PageGlyph, PageRule, Placed, place};
use super::quads::{descender_cache, with_character};
use super::{FieldBuffer, QuadOptions};
use crate::error::{Result, ensure};
use crate::memory;
use crate::render::Effect;
use crate::shape::{FillRule, Path, Point, Shape, Transform};
use crate::text::{Decoration, Layout};

/// A rule's em, which the buffer's range is measured in, is this many of its thicknesses.
const RULES_PER_EM: f32 = 16.0;
/// A rule's corners are rounded to this many places a pixel, so that it keeps its field when the layout moves.
const RULE_PLACES: f32 = 256.0;

/// One instance for the `field` shaders: a field, where it goes on the page, and what is drawn from it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FieldQuad {
    /// From the field's ems, with y up, to the page's pixels, with y down.
    pub transform: Transform,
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
    /// What is drawn from the distance.
    pub effect: Effect,
    /// Red, green, blue and alpha, not premultiplied.
    pub color: [u8; 4],
    /// The byte offset of the first character that its glyph shows. A rule has none.
    pub cluster: Option<u32>,
}

impl FieldQuad {
    /// Farther than any page reaches, and yet safe to interpolate.
    const UNBOUNDED: f32 = 1e12;

    /// A plain fill.
    pub fn new(field: u32, transform: Transform, color: [u8; 4]) -> Self {
        Self {
            transform,
            left: -Self::UNBOUNDED,
            right: Self::UNBOUNDED,
            embolden: 0.0,
            effect_size: 0.0,
            field,
            effect: Effect::Fill,
            color,
            cluster: None,
        }
    }
}

impl Layout {
    /// The quads that show what [`draw`](Self::draw) would without hinting, in the order to draw them. The fields that
    /// the buffer lacks are added.
    pub fn field_quads(
        &self,
        buffer: &mut FieldBuffer,
        position: Point,
        decoration: &Decoration,
        options: &QuadOptions,
    ) -> Result<Vec<FieldQuad>> {
        let mut quads = Vec::new();
        let placed = place(self, &descender_cache()?, position, decoration, options.color)?;
        for part in placed.iter().filter(|part| options.selection.takes(part)) {
            let quad = match part {
                Placed::Glyph(glyph) if glyph.is_picture && options.skips_missing => None,
                Placed::Glyph(glyph) => {
                    glyph_quad(buffer, glyph).map_err(|error| with_character(error, self, glyph))?
                }
                Placed::Rule(rule) => rule_quad(buffer, rule)?,
            };
            memory::extend(&mut quads, quad)?;
        }
        Ok(quads)
    }
}

fn glyph_quad(buffer: &mut FieldBuffer, glyph: &PageGlyph<'_>) -> Result<Option<FieldQuad>> {
    if glyph.is_picture {
        return Err(glyph.picture_refusal());
    }
    let options = &glyph.options;
    let transform = glyph.to_page();
    let outwards = options.embolden.abs() + options.effect_reach();
    // The moved edge needs half a pixel more for its ramp. A field always reaches far enough for a plain fill.
    let reach = if outwards > 0.0 { (outwards + 0.5) / transform.scale_range().least } else { 0.0 };
    ensure!(
        reach <= buffer.range(),
        FieldRange,
        "the effect reaches {reach:.4} em from the outline, past the buffer's range of {}",
        buffer.range()
    );
    Ok(buffer.add(glyph.font, glyph.glyph)?.map(|field| {
        let plain = FieldQuad::new(field, transform, glyph.color);
        FieldQuad {
            left: glyph.window.map_or(plain.left, |window| window.left as f32),
            right: glyph.window.map_or(plain.right, |window| window.right() as f32),
            embolden: options.embolden,
            effect_size: options.effect_size,
            effect: options.effect,
            cluster: Some(glyph.cluster),
            ..plain
        }
    }))
}

fn rule_quad(buffer: &mut FieldBuffer, rule: &PageRule) -> Result<Option<FieldQuad>> {
    let [origin, under_origin] = rule.strip[0];
    let rounded = |length: f32| (length * RULE_PLACES).round() / RULE_PLACES;
    let em = RULES_PER_EM * rounded((under_origin - origin).length()).max(1.0 / RULE_PLACES);
    let in_ems =
        |corner: Point| Point::new(rounded(corner.x - origin.x), rounded(origin.y - corner.y)) * (1.0 / em);
    let upper_side = rule.strip[1..].iter().map(|[upper, _]| upper);
    let lower_side = rule.strip.iter().rev().map(|[_, lower]| lower);
    memory::check_room(rule.strip.len(), 4 * size_of::<crate::shape::Command>())?;
    let mut path = Path::new();
    path.move_to(Point::ZERO);
    for &corner in upper_side.chain(lower_side) {
        path.line_to(in_ems(corner));
    }
    let to_page = Transform { dx: origin.x, dy: origin.y, ..Transform::scale(em, -em) };
    let field = buffer.add_shape(&Shape::new(&path, FillRule::NonZero)?)?;
    Ok(field.map(|field| FieldQuad::new(field, to_page, rule.color)))
}
