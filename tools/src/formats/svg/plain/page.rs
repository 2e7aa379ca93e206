//! The root's background and rounded corners, which CSS gives it as a box on a page.

use crate::formats::svg::css::{self, CORNERS, Style};
use crate::formats::svg::paint::Rgba;
use crate::formats::xml::Node;
use anyhow::{Context, Result, ensure};
use kurbo::{Rect, Vec2};
use svgtypes::{Align, AspectRatio, ViewBox};

/// The colour behind the whole drawing, if it has one. The root's transform and opacity do not change it.
pub fn background(style: &Style) -> Result<Option<Rgba>> {
    let is_unknown =
        |word: &str| (word.contains('(') || css::is_system_color(word)) && css::color(word).is_none();
    for value in ["background-image", "background-color"].into_iter().filter_map(|name| style.get(name)) {
        ensure!(
            !css::words(value).any(is_unknown),
            "the style `background: {value}` is not supported; use a plain colour"
        );
    }
    let Some(color) = style.get("background-color").and_then(|value| css::words(value).find_map(css::color))
    else {
        return Ok(None);
    };
    let svgtypes::Color { red, green, blue, alpha } = style.resolved(&color).parse()?;
    Ok((alpha > 0).then(|| [red, green, blue, alpha].map(|level| f32::from(level) / 255.0)))
}

/// The path round the root's box, in units of the viewBox, if its corners are rounded.
pub fn rounded_outline(root: Node, style: &Style, unit: [f32; 2]) -> Result<Option<String>> {
    let values = CORNERS.map(|name| style.get(name).unwrap_or("0"));
    if values.iter().all(|value| css::words(value).any(|word| css::pixels(word) == Some(0.0))) {
        return Ok(None);
    }
    let page =
        bounds(root, style, unit).context("`border-radius` needs a viewBox, or a width and a height")?;
    let mut radii = [Vec2::ZERO; 4];
    for (radius, value) in radii.iter_mut().zip(values) {
        *radius = corner(value, page, unit)
            .with_context(|| format!("the style `border-radius: {value}` is not supported"))?;
    }
    // Corners that would overlap all shrink by one factor.
    let [a, b, c, d] = radii;
    let across = page.width() / (a.x + b.x).max(c.x + d.x);
    let down = page.height() / (a.y + d.y).max(b.y + c.y);
    let [a, b, c, d] = radii.map(|radius| radius * across.min(down).min(1.0));
    let arc = |radius: Vec2, x: f64, y: f64| format!("A{} {} 0 0 1 {x} {y}", radius.x, radius.y);
    let Rect { x0, y0, x1, y1 } = page;
    let sides = [
        format!("M{x0} {}{}", y0 + a.y, arc(a, x0 + a.x, y0)),
        format!("H{}{}", x1 - b.x, arc(b, x1, y0 + b.y)),
        format!("V{}{}", y1 - c.y, arc(c, x1 - c.x, y1)),
        format!("H{}{}Z", x0 + d.x, arc(d, x0, y1 - d.y)),
    ];
    Ok(Some(sides.concat()))
}

/// The two radii of a corner.
fn corner(value: &str, page: Rect, unit: [f32; 2]) -> Option<Vec2> {
    let length = |word: &str, side: f64, unit: f32| match word.strip_suffix('%') {
        Some(percent) => Some(css::pixels(percent)? / 100.0 * side),
        None => Some(css::pixels(word)? / f64::from(unit)),
    };
    let ([x @ y] | [x, y] | [x, "/", y]) = css::words(value).collect::<Vec<_>>()[..] else { return None };
    let radius = Vec2::new(length(x, page.width(), unit[0])?, length(y, page.height(), unit[1])?);
    Some(if radius.x > 0.0 && radius.y > 0.0 { radius } else { Vec2::ZERO })
}

/// The root's box in units of the viewBox. The two differ if their proportions do.
pub fn bounds(root: Node, style: &Style, unit: [f32; 2]) -> Option<Rect> {
    let side = |name: &str| css::pixels(style.get(name).or(root.attribute(name))?);
    let Some(view) = root.attribute("viewBox").and_then(|text| text.parse::<ViewBox>().ok()) else {
        return Some(Rect::new(0.0, 0.0, side("width")?, side("height")?));
    };
    let width = side("width").map_or(view.w, |pixels| pixels / f64::from(unit[0]));
    let height = side("height").map_or(view.h, |pixels| pixels / f64::from(unit[1]));
    let aspect: AspectRatio =
        root.attribute("preserveAspectRatio").and_then(|text| text.parse().ok()).unwrap_or_default();
    let across = match aspect.align {
        Align::XMinYMin | Align::XMinYMid | Align::XMinYMax => 0.0,
        Align::XMaxYMin | Align::XMaxYMid | Align::XMaxYMax => 1.0,
        _ => 0.5,
    };
    let down = match aspect.align {
        Align::XMinYMin | Align::XMidYMin | Align::XMaxYMin => 0.0,
        Align::XMinYMax | Align::XMidYMax | Align::XMaxYMax => 1.0,
        _ => 0.5,
    };
    let origin = (view.x + across * (view.w - width), view.y + down * (view.h - height));
    Some(Rect::from_origin_size(origin, (width, height)))
}
