//! Draws a glyph's outline as SVG, beside that of its source. A knot and its partner get the same colour.

use crate::hinting::matching::Correspondence;
use crate::sfnt::Glyph;
use kurbo::Point;

/// The units of the drawing to an em.
const EM: f64 = 500.0;
const MARGIN: f64 = 30.0;
/// CSS pixels to a unit of the drawing.
const PAGE_SCALE: f64 = 0.6;
/// In degrees. It shares no factor with 360, so neighbours differ and a hue returns only after 360 points.
const HUE_STEP: usize = 47;

#[derive(Clone, Copy)]
pub(super) struct Drawn<'a> {
    pub glyph: &'a Glyph,
    pub units_per_em: f32,
}

/// Glyphs side by side. Y is down, and the baseline is at zero.
struct Sheet {
    body: String,
    /// Where the next glyph starts.
    left: f64,
    top: f64,
    bottom: f64,
}

impl Sheet {
    fn new() -> Self {
        Self { body: String::new(), left: MARGIN, top: -0.8 * EM, bottom: 0.0 }
    }

    /// Gives the place of each point on the sheet.
    fn add_outline(&mut self, Drawn { glyph, units_per_em }: Drawn) -> Vec<Point> {
        let scale = EM / f64::from(units_per_em);
        let start = glyph.points.iter().map(|point| point.x).min().unwrap_or(0);
        let places = glyph.points.iter().map(|point| {
            Point::new(self.left + f64::from(point.x - start) * scale, f64::from(-point.y) * scale).round()
        });
        let places: Vec<Point> = places.collect();
        self.body += &format!("<path d=\"{}\"/>", glyph.path(&places).to_svg());
        for place in &places {
            self.left = self.left.max(place.x);
            self.top = self.top.min(place.y);
            self.bottom = self.bottom.max(place.y);
        }
        self.left += 2.0 * MARGIN;
        places
    }

    /// `hues` has an entry for each point, which is absent if the point has no partner.
    fn add_with_knots(&mut self, drawn: Drawn, hues: &[Option<usize>]) {
        for (number, Point { x, y }) in self.add_outline(drawn).into_iter().enumerate() {
            if !drawn.glyph.on_curve[number] {
                continue;
            }
            let paint = match hues[number] {
                Some(hue) => format!("fill=\"hsl({hue} 75% 42%)\""),
                None => "class=\"lone\"".into(),
            };
            self.body += &format!(
                "<g transform=\"translate({x} {y})\" {paint}><circle r=\"6\"/><text x=\"7\" y=\"-6\">{number}</text></g>"
            );
        }
    }

    fn into_svg(self) -> String {
        let Self { body, left: width, .. } = self;
        let top = self.top - MARGIN;
        let height = self.bottom - self.top + 2.0 * MARGIN;
        format!(
            "<svg role=\"img\" aria-label=\"Outlines and matched knots\" viewBox=\"0 {top} {width} {height}\" width=\"{:.0}\">{body}</svg>",
            PAGE_SCALE * width
        )
    }
}

pub(super) fn alone(drawn: Drawn) -> String {
    let mut sheet = Sheet::new();
    sheet.add_outline(drawn);
    sheet.into_svg()
}

pub(super) fn matched(source: Drawn, target: Drawn, correspondence: &Correspondence) -> String {
    let mut source_hues = vec![None; source.glyph.points.len()];
    let mut target_hues = vec![None; target.glyph.points.len()];
    for (point, partner) in correspondence.pairs() {
        let hue = Some(partner * HUE_STEP % 360);
        source_hues[point] = hue;
        target_hues[partner] = hue;
    }
    let mut sheet = Sheet::new();
    sheet.add_with_knots(source, &source_hues);
    sheet.add_with_knots(target, &target_hues);
    sheet.into_svg()
}
