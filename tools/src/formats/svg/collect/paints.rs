//! Paints a shape with a colour, a gradient or a pattern.

use super::{Collector, Context};
use crate::formats::svg::gradient::{self, Band};
use crate::formats::svg::layers::Layer;
use crate::formats::svg::paint::{Effect, rgba};
use crate::limits::MAX_PATTERN_TILES;
use anyhow::{Result, ensure};
use glyphfield::shape::{FillRule, Shape};
use usvg::{BaseGradient, NonZeroRect, Paint, Pattern, Transform};

impl Collector {
    pub(super) fn add_paint(
        &mut self,
        shape: Shape,
        paint: &Paint,
        context: &Context,
        layers: &mut Vec<Layer>,
    ) -> Result<()> {
        match paint {
            _ if shape.is_empty() => {}
            Paint::Color(color) => layers.push(Layer { shape, effect: context.effect(rgba(*color, 1.0)) }),
            Paint::LinearGradient(linear) => self.add_gradient(shape, paint, linear, context, layers)?,
            Paint::RadialGradient(radial) => self.add_gradient(shape, paint, radial, context, layers)?,
            Paint::Pattern(pattern) => {
                let tiles = self.tiles(&shape, pattern, context)?;
                layers.append(&mut self.kept_within(tiles, &shape, context)?);
            }
        }
        Ok(())
    }

    fn add_gradient(
        &mut self,
        mut rest: Shape,
        paint: &Paint,
        gradient: &BaseGradient,
        context: &Context,
        layers: &mut Vec<Layer>,
    ) -> Result<()> {
        if gradient.stops().iter().all(|stop| stop.opacity().get() <= 0.0) {
            return Ok(());
        }
        let mut bands = gradient::bands(gradient, |color| context.effect(color));
        if context.is_all_ink && bands.len() > 1 {
            bands = vec![Band { effect: Effect::Neither, end: None }];
        }
        let own = context.within(gradient.transform(), 1.0);
        for Band { effect, end } in bands {
            let Some(end) = end else {
                layers.push(Layer { shape: rest, effect });
                break;
            };
            if let Some(outline) = gradient::outline_before(paint, end, own.transform, rest.bounds())? {
                let before = self.filled(&outline, FillRule::NonZero, &own)?;
                layers.push(Layer { shape: self.compositor.intersection(&rest, &before)?, effect });
                rest = self.compositor.difference(&rest, &before)?;
                self.spend(rest.to_path().commands().len())?;
            }
        }
        Ok(())
    }

    /// The layers of every tile of a pattern that a shape's box touches.
    fn tiles(&mut self, shape: &Shape, pattern: &Pattern, context: &Context) -> Result<Vec<Layer>> {
        let tile = pattern.rect();
        let first = context.within(pattern.transform().pre_translate(tile.x(), tile.y()), 1.0);
        let mut layers = Vec::new();
        let corners = gradient::corners_in(shape.bounds(), first.transform);
        let Some(covered) = corners.and_then(|corners| usvg::Rect::from_points(&corners)) else {
            return Ok(layers);
        };
        let span = |low: f32, high: f32, step: f32| (low / step).floor() as i32..(high / step).ceil() as i32;
        let columns = span(covered.left(), covered.right(), tile.width());
        let rows = span(covered.top(), covered.bottom(), tile.height());
        ensure!(
            columns.len().saturating_mul(rows.len()) <= MAX_PATTERN_TILES,
            "a pattern has more than {MAX_PATTERN_TILES} tiles; make it coarser, or use a plain fill"
        );
        let Some(own_box) = NonZeroRect::from_xywh(0.0, 0.0, tile.width(), tile.height()) else {
            return Ok(layers);
        };
        for row in rows {
            for column in columns.clone() {
                let place =
                    Transform::from_translate(column as f32 * tile.width(), row as f32 * tile.height());
                let context = first.within(place, 1.0);
                let content = self.layers(pattern.root(), &context)?;
                let region = self.rectangle(own_box, &context)?;
                layers.append(&mut self.kept_within(content, &region, &context)?);
            }
        }
        Ok(layers)
    }
}
