//! The size at which a file asks to be shown. The texture shows the viewBox alone, but a few lengths are in its pixels.

use crate::formats::svg::css::{self, Style};
use crate::formats::xml::Node;
use svgtypes::{Align, AspectRatio, ViewBox};

/// The size of a unit of the viewBox along each axis, in pixels. It is 1 if the file gives no size.
pub fn unit(root: Node, style: &Style) -> [f32; 2] {
    let Some(view) = root.attribute("viewBox").and_then(|text| text.parse::<ViewBox>().ok()) else {
        return [1.0; 2];
    };
    let scale = |name: &str, units: f64| {
        let pixels = css::pixels(style.get(name).or(root.attribute(name))?)?;
        Some((pixels / units) as f32).filter(|&scale| scale.is_normal() && scale > 0.0)
    };
    let aspect: AspectRatio =
        root.attribute("preserveAspectRatio").and_then(|text| text.parse().ok()).unwrap_or_default();
    match [scale("width", view.w), scale("height", view.h)] {
        [Some(x), Some(y)] if aspect.align == Align::None => [x, y],
        [Some(x), Some(y)] if aspect.slice => [x.max(y); 2],
        [Some(x), Some(y)] => [x.min(y); 2],
        [x, y] => [x.or(y).unwrap_or(1.0); 2],
    }
}
