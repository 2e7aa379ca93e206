//! Draws a glyph's outline as SVG, with its hints and numbered knots, beside that of its source. A knot and its partner
//! get the same colour.

use super::arrows::Marked;
use crate::hinting::matching::Correspondence;
use crate::hinting::transfer::Fate;
use crate::sfnt::Glyph;
use kurbo::{Point, Rect};
use std::collections::{BTreeMap, BTreeSet};

/// The units of the drawing to an em.
const EM: f64 = 560.0;
const MARGIN: f64 = 36.0;
/// CSS pixels to a unit of the drawing.
const PAGE_SCALE: f64 = 0.75;
const HUE_COUNT: usize = 12;
/// It shares no factor with the count, so neighbours differ and every hue is used.
const HUE_STEP: usize = 5;
/// The points that follow the outline's own, and mark the ends of its advance.
const SIDE_POINTS: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Drawn<'a> {
    pub glyph: &'a Glyph,
    pub units_per_em: f32,
    pub hints: &'a [Marked<'a>],
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum KnotColour {
    /// There is no other glyph to pair it with, or it is a point of a kind that is never paired.
    Plain,
    /// It has no partner.
    Lone,
    /// In degrees.
    Hue(usize),
}

/// Glyphs side by side. Y is down, and the baseline is at zero.
#[derive(Default)]
struct Sheet {
    body: String,
    /// Where the next glyph starts.
    left: f64,
    top: f64,
    bottom: f64,
}

impl Sheet {
    /// `colours` has an entry for each point of the outline.
    fn add(&mut self, Drawn { glyph, units_per_em, hints }: Drawn, colours: &[KnotColour]) {
        let scale = EM / f64::from(units_per_em);
        let numbers = (0..=u16::MAX).take(glyph.points.len() + SIDE_POINTS);
        let scaled: Vec<Point> = numbers
            .filter_map(|number| glyph.point(number))
            .map(|point| Point::new(f64::from(point.x) * scale, f64::from(-point.y) * scale))
            .collect();
        let hinted: BTreeSet<usize> = hints.iter().flat_map(Marked::points).map(usize::from).collect();
        let is_knot = |number: &usize| glyph.on_curve.get(*number) == Some(&true) || hinted.contains(number);

        let shown = (0..scaled.len()).filter(|number| *number < glyph.points.len() || is_knot(number));
        let boxes = shown.map(|number| Rect::from_points(scaled[number], scaled[number]));
        let bounds =
            boxes.reduce(|all, one| all.union(one)).unwrap_or_default().inflate(MARGIN, MARGIN).expand();
        let places: Vec<Point> =
            scaled.iter().map(|point| Point::new(point.x - bounds.x0 + self.left, point.y).round()).collect();

        self.body += &format!("<path class=\"outline\" d=\"{}\"/>", glyph.path(&places).to_svg());
        // Generated hints go first, so that their halos hide none of the others.
        let (generated, others): (Vec<&Marked>, Vec<_>) =
            hints.iter().partition(|hint| *hint.fate == Fate::Generated);
        self.body.extend(generated.iter().chain(&others).map(|hint| hint.draw(&places)));
        let mut knots = BTreeMap::<KnotColour, Vec<usize>>::new();
        for number in (0..places.len()).filter(is_knot) {
            knots.entry(colours.get(number).copied().unwrap_or(KnotColour::Plain)).or_default().push(number);
        }
        self.body.extend(knots.iter().map(|(&colour, numbers)| knot_group(colour, numbers, &places)));

        self.left += bounds.width();
        self.top = self.top.min(bounds.y0);
        self.bottom = self.bottom.max(bounds.y1);
    }

    fn into_svg(self) -> String {
        let Self { body, left: width, top, bottom } = self;
        format!(
            "<svg role=\"img\" aria-label=\"Outlines and hints\" viewBox=\"0 {top} {width} {}\" width=\"{:.0}\">{body}</svg>",
            bottom - top,
            PAGE_SCALE * width
        )
    }
}

/// Knots of one colour share an element, in which each is a round stroke of no length. That halves their bytes.
fn knot_group(colour: KnotColour, numbers: &[usize], places: &[Point]) -> String {
    let paint = match colour {
        KnotColour::Plain => String::new(),
        KnotColour::Lone => " class=\"lone\"".into(),
        KnotColour::Hue(hue) => format!(" color=\"hsl({hue} 70% 38%)\""),
    };
    let mut dots = String::new();
    let mut labels = String::new();
    for &number in numbers {
        let Point { x, y } = places[number];
        dots += &format!("M{x} {y}h0");
        labels += &format!("<text x=\"{x}\" y=\"{y}\">{number}</text>");
    }
    format!("<g{paint}><path d=\"{dots}\"/>{labels}</g>")
}

pub(super) fn alone(drawn: Drawn) -> String {
    let mut sheet = Sheet::default();
    sheet.add(drawn, &[]);
    sheet.into_svg()
}

pub(super) fn matched(source: Drawn, target: Drawn, correspondence: &Correspondence) -> String {
    let mut source_colours = vec![KnotColour::Lone; source.glyph.points.len()];
    let mut target_colours = vec![KnotColour::Lone; target.glyph.points.len()];
    for (point, partner) in correspondence.pairs() {
        let hue = KnotColour::Hue(partner * HUE_STEP % HUE_COUNT * (360 / HUE_COUNT));
        source_colours[point] = hue;
        target_colours[partner] = hue;
    }
    let mut sheet = Sheet::default();
    sheet.add(source, &source_colours);
    sheet.add(target, &target_colours);
    sheet.into_svg()
}
