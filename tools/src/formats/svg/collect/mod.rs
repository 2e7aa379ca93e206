//! Walks usvg's groups and paths, and makes a layer of each fill and stroke.

mod clips;
mod outlines;
mod paints;

use super::layers::{Compositor, Layer};
use super::mask_filter::{MaskFilter, Recoloring};
use super::paint::{Effect, Measure, Rgba};
use super::plain::NON_SCALING;
use super::stand_in;
use crate::limits::MAX_SVG_COMMANDS;
use anyhow::{Result, ensure};
use glyphfield::shape::{FillRule, Rect};
use usvg::{Group, Node, PaintOrder, Transform};

/// What a group passes on to its children.
#[derive(Clone, Copy)]
pub struct Context {
    /// Into the viewBox. usvg's own absolute transforms count that of a symbol's use twice, so they are not used.
    transform: Transform,
    opacity: f32,
    measure: Measure,
    /// All paint that can be seen is ink. Its effect then serves only to tell whether light paint covers dark.
    is_all_ink: bool,
    recoloring: Option<Recoloring>,
    /// In a clip or a mask, a box well round what it is applied to.
    window: Option<Rect>,
}

impl Context {
    pub fn new(measure: Measure, is_all_ink: bool) -> Self {
        Self {
            transform: Transform::identity(),
            opacity: 1.0,
            measure,
            is_all_ink,
            recoloring: None,
            window: None,
        }
    }

    fn within(&self, transform: Transform, opacity: f32) -> Self {
        Self { transform: self.transform.pre_concat(transform), opacity: self.opacity * opacity, ..*self }
    }

    fn effect(&self, color: Rgba) -> Effect {
        let [red, green, blue, alpha] = self.recoloring.map_or(color, |recoloring| recoloring.apply(color));
        self.measure.effect([red, green, blue, alpha * self.opacity])
    }
}

pub struct Collector {
    compositor: Compositor,
    /// From the viewBox to the pixels that a non-scaling stroke's width is given in.
    to_pixels: Transform,
    /// Commands read and made so far, with one for each group.
    commands: usize,
    /// Light paint covers dark in a group whose layers have since been merged.
    pub has_covered_ink: bool,
}

impl Collector {
    pub fn new(compositor: Compositor, [x, y]: [f32; 2]) -> Self {
        Self { compositor, to_pixels: Transform::from_scale(x, y), commands: 0, has_covered_ink: false }
    }

    /// A group's layers, from the lowest up.
    pub fn layers(&mut self, group: &Group, outer: &Context) -> Result<Vec<Layer>> {
        self.spend(1)?;
        let mut context = outer.within(group.transform(), group.opacity().get());
        if let Some(anchor) = stand_in::anchor_of(group) {
            context = context.within(self.unscaling(anchor, outer), 1.0);
        }
        let mut layers = Vec::new();
        if context.opacity <= 0.0 {
            return Ok(layers);
        }
        // Only groups in masks still have filters.
        for filter in group.filters() {
            let MaskFilter { recoloring, flood } = MaskFilter::new(filter)?;
            if let Some(color) = flood {
                layers.push(self.flood(filter.rect(), color, &context)?);
            }
            ensure!(recoloring.and(context.recoloring).is_none(), "a mask has filters within filters");
            context.recoloring = recoloring.or(context.recoloring);
        }
        for node in group.children() {
            match node {
                Node::Group(inner) => layers.append(&mut self.layers(inner, &context)?),
                Node::Path(path) if path.is_visible() && stand_in::number_of(path).is_none() => {
                    self.add_path(path, &context, &mut layers)?
                }
                _ => {}
            }
        }
        if let Some(clip) = group.clip_path() {
            layers = self.clipped(layers, clip, &context)?;
        }
        if let Some(mask) = group.mask() {
            layers = self.masked(layers, mask, &context)?;
        }
        Ok(layers)
    }

    /// A rectangle of one colour.
    pub fn flood(&mut self, rect: usvg::NonZeroRect, color: Rgba, context: &Context) -> Result<Layer> {
        Ok(Layer { shape: self.rectangle(rect, context)?, effect: context.effect(color) })
    }

    /// Shrinks a marker about its reference point by the root mean square of its path's two scales, as Chromium does.
    fn unscaling(&self, anchor: usvg::Rect, path: &Context) -> Transform {
        let Transform { sx, kx, ky, sy, .. } = self.to_pixels.pre_concat(path.transform);
        let scale = (2.0 / (sx * sx + kx * kx + ky * ky + sy * sy)).sqrt();
        Transform::from_translate(anchor.x(), anchor.y())
            .pre_scale(scale, scale)
            .pre_translate(-anchor.x(), -anchor.y())
    }

    fn add_path(&mut self, path: &usvg::Path, context: &Context, layers: &mut Vec<Layer>) -> Result<()> {
        let is_stroke_first = path.paint_order() == PaintOrder::StrokeAndFill;
        if is_stroke_first {
            self.add_stroke(path, context, layers)?;
        }
        if let Some(fill) = path.fill().filter(|fill| fill.opacity().get() > 0.0) {
            let rule =
                if fill.rule() == usvg::FillRule::EvenOdd { FillRule::EvenOdd } else { FillRule::NonZero };
            let shape = self.filled(path.data(), rule, context)?;
            self.add_paint(
                shape,
                fill.paint(),
                &context.within(Transform::identity(), fill.opacity().get()),
                layers,
            )?;
        }
        if is_stroke_first { Ok(()) } else { self.add_stroke(path, context, layers) }
    }

    fn add_stroke(&mut self, path: &usvg::Path, context: &Context, layers: &mut Vec<Layer>) -> Result<()> {
        let Some(stroke) = path.stroke().filter(|stroke| stroke.opacity().get() > 0.0) else { return Ok(()) };
        let shape = if path.rendering_mode() == NON_SCALING {
            let Some(track) = path.data().clone().transform(self.to_pixels.pre_concat(context.transform))
            else {
                return Ok(());
            };
            let from_pixels = Context { transform: self.to_pixels.invert().unwrap_or_default(), ..*context };
            self.stroked(&track, stroke, &from_pixels)?
        } else {
            self.stroked(path.data(), stroke, context)?
        };
        self.add_paint(
            shape,
            stroke.paint(),
            &context.within(Transform::identity(), stroke.opacity().get()),
            layers,
        )
    }

    fn spend(&mut self, commands: usize) -> Result<()> {
        self.commands = self.commands.saturating_add(commands);
        ensure!(self.commands <= MAX_SVG_COMMANDS, "the drawing has more than {MAX_SVG_COMMANDS} commands");
        Ok(())
    }
}
