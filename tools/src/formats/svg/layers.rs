//! Composes layers of paint, each of which adds ink or cuts what is beneath it.

use super::paint::Effect;
use anyhow::Result;
use glyphfield::shape::{Rect, Shape};

/// Gaps of up to this share of the shapes' size are closed. Editors round their numbers, and the crack that this leaves
/// between two shapes that touch would be a seam in the field.
const WELD: f32 = 1.0 / 32_768.0;

pub struct Layer {
    pub shape: Shape,
    pub effect: Effect,
}

/// Combines the shapes of one drawing.
#[derive(Clone, Copy)]
pub struct Compositor {
    /// The viewBox's longer side.
    pub size: f32,
}

/// What some layers do together: they cut all of `cut` from what is beneath them, and then add `ink`.
struct Composite {
    cut: Shape,
    ink: Shape,
}

impl Compositor {
    pub fn union<'a>(self, shapes: impl IntoIterator<Item = &'a Shape>) -> Result<Shape> {
        let shapes: Vec<_> = shapes.into_iter().filter(|shape| !shape.is_empty()).collect();
        Ok(Shape::union(&shapes, self.tolerance(&shapes))?)
    }

    pub fn intersection(self, one: &Shape, other: &Shape) -> Result<Shape> {
        Ok(one.intersection(other, self.tolerance(&[one]).min(self.tolerance(&[other])))?)
    }

    pub fn difference(self, one: &Shape, other: &Shape) -> Result<Shape> {
        Ok(one.difference(other, self.tolerance(&[one]))?)
    }

    fn tolerance(self, shapes: &[&Shape]) -> f32 {
        let bounds = bounds_of(shapes.iter().copied()).unwrap_or_default();
        WELD * bounds.width().max(bounds.height()).min(self.size)
    }

    /// Everywhere that has paint of this effect.
    pub fn painted(self, layers: &[Layer], effect: Effect) -> Result<Shape> {
        self.union(layers.iter().filter(|layer| layer.effect == effect).map(|layer| &layer.shape))
    }

    /// The ink that is left once all the layers are painted on bare paper.
    pub fn ink(self, layers: &[Layer]) -> Result<Shape> {
        let layers = from_first_ink(layers);
        let Composite { cut, ink } = self.unordered(layers)?;
        if changes(layers) <= 1 {
            return self.difference(&ink, &cut);
        }
        // Pixel art has thousands of changes, but no pixel covers another.
        if self.intersection(&ink, &cut)?.is_empty() { Ok(ink) } else { Ok(self.composite(layers)?.ink) }
    }

    /// Whether any layer cuts ink that another has added.
    pub fn cuts_ink(self, layers: &[Layer]) -> Result<bool> {
        let layers = from_first_ink(layers);
        let layers =
            &layers[..layers.iter().rposition(|layer| layer.effect == Effect::Cut).map_or(0, |at| at + 1)];
        let overlap = |below: &[Layer], above: &[Layer]| -> Result<bool> {
            let ink = self.painted(below, Effect::Add)?;
            Ok(!self.intersection(&ink, &self.painted(above, Effect::Cut)?)?.is_empty())
        };
        if layers.is_empty() || !overlap(layers, layers)? {
            return Ok(false);
        }
        let (below, above) = layers.split_at(layers.len() / 2);
        Ok(changes(layers) == 1 || overlap(below, above)? || self.cuts_ink(below)? || self.cuts_ink(above)?)
    }

    /// What the layers would do if all that cut came first.
    fn unordered(self, layers: &[Layer]) -> Result<Composite> {
        Ok(Composite { cut: self.painted(layers, Effect::Cut)?, ink: self.painted(layers, Effect::Add)? })
    }

    /// Takes the layers by halves. One at a time, each would be cut from all the ink so far, in quadratic time.
    fn composite(self, layers: &[Layer]) -> Result<Composite> {
        if changes(from_first_ink(layers)) == 0 {
            return self.unordered(layers);
        }
        let (below, above) = layers.split_at(layers.len() / 2);
        let below = self.composite(below)?;
        let above = self.composite(above)?;
        Ok(Composite {
            ink: self.union([&self.difference(&below.ink, &above.cut)?, &above.ink])?,
            cut: self.union([&below.cut, &above.cut])?,
        })
    }
}

/// The layers from the first that adds ink. Those before it have nothing to cut.
fn from_first_ink(layers: &[Layer]) -> &[Layer] {
    &layers[layers.iter().position(|layer| layer.effect == Effect::Add).unwrap_or(layers.len())..]
}

/// How often the layers pass from adding to cutting, or back.
fn changes(layers: &[Layer]) -> usize {
    let effects = layers.iter().map(|layer| layer.effect).filter(|&effect| effect != Effect::Neither);
    effects.clone().zip(effects.skip(1)).filter(|(below, above)| below != above).count()
}

/// The box round some shapes, if they have ink.
pub fn bounds_of<'a>(shapes: impl Iterator<Item = &'a Shape>) -> Option<Rect> {
    shapes.filter(|shape| !shape.is_empty()).map(Shape::bounds).reduce(|one, other| Rect {
        x_min: one.x_min.min(other.x_min),
        y_min: one.y_min.min(other.y_min),
        x_max: one.x_max.max(other.x_max),
        y_max: one.y_max.max(other.y_max),
    })
}
