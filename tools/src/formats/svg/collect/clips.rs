//! Clips and masks. Each is a drawing of its own, whose ink is where the layers beneath it are kept.

use super::outlines::{holds, is_rectangle};
use super::{Collector, Context};
use crate::formats::svg::layers::{Layer, bounds_of};
use crate::formats::svg::paint::{Effect, Measure};
use anyhow::Result;
use glyphfield::shape::{Rect, Shape};
use usvg::{ClipPath, ColorInterpolation, Mask, MaskType};

impl Collector {
    pub(super) fn clipped(
        &mut self,
        layers: Vec<Layer>,
        clip: &ClipPath,
        context: &Context,
    ) -> Result<Vec<Layer>> {
        let Some(inner) = inner_context(&layers, Measure::Alpha, context) else { return Ok(Vec::new()) };
        let parts = self.layers(clip.root(), &inner.within(clip.transform(), 1.0))?;
        let layers = self.kept_within(layers, &self.compositor.ink(&parts)?, context)?;
        match clip.clip_path() {
            Some(next) => self.clipped(layers, next, context),
            None => Ok(layers),
        }
    }

    pub(super) fn masked(
        &mut self,
        layers: Vec<Layer>,
        mask: &Mask,
        context: &Context,
    ) -> Result<Vec<Layer>> {
        let measure = match (mask.kind(), mask.color_interpolation()) {
            (MaskType::Alpha, _) => Measure::Alpha,
            (MaskType::Luminance, ColorInterpolation::LinearRGB) => Measure::LinearLuminance,
            (MaskType::Luminance, _) => Measure::Luminance,
        };
        let Some(inner) = inner_context(&layers, measure, context) else { return Ok(Vec::new()) };
        let parts = self.layers(mask.root(), &inner)?;
        let region = self.rectangle(mask.rect(), &inner)?;
        let layers = self.kept_within(layers, &self.compositor.ink(&parts)?, context)?;
        let layers = self.kept_within(layers, &region, context)?;
        match mask.mask() {
            Some(next) => self.masked(layers, next, context),
            None => Ok(layers),
        }
    }

    /// The parts of some layers that lie in a region. They are merged first, since there may be thousands.
    pub(super) fn kept_within(
        &mut self,
        layers: Vec<Layer>,
        region: &Shape,
        context: &Context,
    ) -> Result<Vec<Layer>> {
        let Some(bounds) = bounds_of(layers.iter().map(|layer| &layer.shape)) else { return Ok(Vec::new()) };
        if holds(region.bounds(), bounds) && is_rectangle(&region.to_path()) {
            return Ok(layers);
        }
        let compositor = self.compositor;
        if context.is_all_ink && !self.has_covered_ink {
            self.has_covered_ink = compositor.cuts_ink(&layers).unwrap_or(false);
        }
        let mut kept = Vec::new();
        for effect in [Effect::Neither, Effect::Cut, Effect::Add] {
            let merged = match effect {
                Effect::Neither if !context.is_all_ink => continue,
                Effect::Add if !context.is_all_ink => compositor.ink(&layers)?,
                _ => compositor.painted(&layers, effect)?,
            };
            let shape = compositor.intersection(&merged, region)?;
            self.spend(shape.to_path().commands().len())?;
            kept.extend((!shape.is_empty()).then_some(Layer { shape, effect }));
        }
        Ok(kept)
    }
}

/// The context of a clip's or a mask's content, unless the layers that it is applied to are empty.
fn inner_context(layers: &[Layer], measure: Measure, outer: &Context) -> Option<Context> {
    let bounds = bounds_of(layers.iter().map(|layer| &layer.shape))?;
    let margin = 0.25 * bounds.width().max(bounds.height());
    let window =
        Rect::new(bounds.x_min - margin, bounds.y_min - margin, bounds.x_max + margin, bounds.y_max + margin);
    Some(Context { transform: outer.transform, window: Some(window), ..Context::new(measure, false) })
}
