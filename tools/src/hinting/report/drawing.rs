//! Draws glyphs and their matched knots as SVG.

use crate::hinting::matching::Correspondence;
use crate::sfnt::Glyph;
use kurbo::Point;

/// The units of the drawing to an em.
const EM: f64 = 500.0;
const MARGIN: f64 = 30.0;

/// Glyphs side by side, each with its units per em. Of two, the first is the source.
pub(super) fn knots(glyphs: &[(&Glyph, f32)], correspondence: Option<&Correspondence>) -> String {
    let mut body = String::new();
    let mut left = MARGIN;
    let mut top = -0.8 * EM;
    let mut bottom = 0.0f64;
    for (place, &(glyph, em)) in glyphs.iter().enumerate() {
        let scale = EM / f64::from(em);
        let start = glyph.points.iter().map(|point| point.x).min().unwrap_or(0);
        let at = |point: &crate::sfnt::Point| {
            Point::new(left + f64::from(point.x - start) * scale, f64::from(-point.y) * scale).round()
        };
        let points: Vec<Point> = glyph.points.iter().map(at).collect();
        body += &format!("<path d=\"{}\"/>", glyph.path(&points).to_svg());
        if let Some(correspondence) = correspondence {
            // A knot and its partner get the same colour.
            let mut hues = vec![None; points.len()];
            correspondence.pairs().for_each(|(source, target)| {
                hues[if place == 0 { source } else { target }] = Some(target * 47 % 360)
            });
            for (number, Point { x, y }) in
                points.iter().enumerate().filter(|(number, _)| glyph.on_curve[*number])
            {
                let paint = hues[number]
                    .map_or("class=\"lone\"".into(), |hue| format!("fill=\"hsl({hue} 75% 42%)\""));
                body += &format!(
                    "<g transform=\"translate({x} {y})\" {paint}><circle r=\"6\"/><text x=\"7\" y=\"-6\">{number}</text></g>"
                );
            }
        }
        for point in points {
            (left, top, bottom) = (left.max(point.x), top.min(point.y), bottom.max(point.y));
        }
        left += 2.0 * MARGIN;
    }
    let (top, height) = (top - MARGIN, bottom - top + 2.0 * MARGIN);
    format!(
        "<svg role=\"img\" aria-label=\"Outlines and matched knots\" viewBox=\"0 {top} {left} {height}\" width=\"{:.0}\">{body}</svg>",
        0.6 * left
    )
}
