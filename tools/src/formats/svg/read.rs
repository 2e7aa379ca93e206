//! An SVG drawing as one shape.

use super::collect::{Collector, Context};
use super::css::DEFAULT_FONT_SIZE;
use super::layers::Compositor;
use super::paint::Measure;
use super::{check, plain, stand_in};
use anyhow::{Result, anyhow, bail};
use glyphfield::shape::Shape;

/// Which paint is ink.
#[derive(Clone, Copy, PartialEq)]
pub enum Ink {
    /// All that can be seen, whatever its colour.
    Any,
    /// Dark paint, from which light paint cuts holes.
    Dark,
    /// Light paint, from which dark paint cuts holes.
    Light,
}

/// A drawing in the units of its viewBox, with y down.
pub struct Drawing {
    pub shape: Shape,
    pub width: f32,
    pub height: f32,
    /// With [`Ink::Any`], one part covers it all, and so hides the others.
    pub has_backdrop: bool,
    /// With [`Ink::Any`], light paint covers dark, and was probably meant as a hole.
    pub has_covered_ink: bool,
    /// What the file asks for that was left out, each with its line.
    pub warnings: Vec<String>,
    /// Text or an image that was left out because it is outside the viewBox, with its line.
    pub off_page: Option<String>,
}

pub fn parse(bytes: &[u8], ink: Ink) -> Result<Drawing> {
    let source = check::decode(bytes)?;
    let plain::Plain { text, unit, warnings, background, outlineless } =
        plain::rewrite(&check::parse(&source)?)?;
    let options = usvg::Options { font_size: DEFAULT_FONT_SIZE as f32, ..usvg::Options::default() };
    let tree = usvg::Tree::from_str(&text, &options, &usvg::Resolvers::default())
        .map_err(|error| anyhow!("line 1: {error}"))?;
    drop(text);
    let width = tree.size().width();
    let height = tree.size().height();
    let first_shown = |window| {
        let number = if outlineless.is_empty() { None } else { stand_in::first_shown(tree.root(), window) };
        Some(outlineless.get(number?)?.described(&source))
    };
    if let Some(element) = first_shown(usvg::Rect::from_xywh(0.0, 0.0, width, height)) {
        bail!("{element} {}", plain::NO_OUTLINE);
    }
    let off_page = first_shown(None);
    let compositor = Compositor { size: width.max(height) };
    let mut collector = Collector::new(compositor, unit);
    let measure = if ink == Ink::Light { Measure::Luminance } else { Measure::Darkness };
    let is_all_ink = ink == Ink::Any;
    let context = Context::new(measure, is_all_ink);
    let mut layers = collector.layers(tree.root(), &context)?;
    if let Some(color) = background {
        layers.insert(0, collector.flood(tree.size().to_non_zero_rect(0.0, 0.0), color, &context)?);
    }
    drop(tree);
    let shapes = layers.iter().map(|layer| &layer.shape);
    let has_backdrop =
        is_all_ink && layers.len() > 1 && shapes.clone().any(|shape| shape.area() >= 0.99 * width * height);
    let shape = if is_all_ink { compositor.union(shapes)? } else { compositor.ink(&layers)? };
    // A drawing is not refused for the sake of a warning.
    let has_covered_ink =
        is_all_ink && (collector.has_covered_ink || compositor.cuts_ink(&layers).unwrap_or(false));
    Ok(Drawing { shape, width, height, has_backdrop, has_covered_ink, warnings, off_page })
}
