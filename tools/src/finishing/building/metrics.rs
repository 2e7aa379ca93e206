//! Measures the heights and the slant of a font's glyphs.

use super::glyphs::Glyphs;
use crate::finishing::drawings::{CAP_HEIGHT, UNITS_PER_EM, median, quantile};
use crate::finishing::source::{FontInfo, FontSource};
use anyhow::Result;
use kurbo::{BezPath, Line, Shape};

/// Letters whose tops show a height, and letters whose sides are stems.
const CAPITALS: &str = "EFHITZΓΕΗΠΤГЕНПТ";
const SHORT_LETTERS: &str = "uvwxzικπτυгнптх";
const STEMS: &str = "HIUlΗΙΠНПШ";
/// The least ascent and descent, and the least distance between baselines, in ems.
const LEAST_ASCENT: f64 = 0.9;
const LEAST_DESCENT: f64 = 0.25;
const LEAST_LINE: f64 = 1.2;

fn height_of(glyphs: &Glyphs, letters: &str, is_of_kind: fn(char) -> bool) -> Option<f64> {
    let top = |character: char| Some(glyphs.get(&character)?.outline.bounding_box().y1);
    let any = || quantile(glyphs.keys().copied().filter(|&it| is_of_kind(it)).filter_map(top), 0.3);
    median(letters.chars().filter_map(top)).or_else(any).map(f64::round)
}

pub fn x_height(glyphs: &Glyphs) -> f64 {
    height_of(glyphs, SHORT_LETTERS, char::is_lowercase).unwrap_or(FontInfo::default().x_height)
}

/// Half way between the first and the last place where an outline crosses a height.
fn crossing_middle(outline: &BezPath, y: f64) -> Option<f64> {
    let bounds = outline.control_box();
    let level = Line::new((bounds.x0 - 1.0, y), (bounds.x1 + 1.0, y));
    let shares =
        || outline.segments().flat_map(|segment| segment.intersect_line(level)).map(|hit| hit.line_t);
    Some(level.p0.x + level.length() * shares().reduce(f64::min)?.midpoint(shares().reduce(f64::max)?))
}

/// The x that stems gain for each y.
pub fn slant(glyphs: &Glyphs) -> f64 {
    let slant_of = |character: char| {
        let outline = &glyphs.get(&character)?.outline;
        let height = outline.bounding_box().y1;
        let levels = [0.4 * height, 0.75 * height];
        let [low, high] = levels.map(|y| crossing_middle(outline, y));
        Some((high? - low?) / (levels[1] - levels[0]))
    };
    median(STEMS.chars().filter_map(slant_of)).unwrap_or_default()
}

/// Sets the vertical metrics, so that lines have room for every letter and its accents.
pub fn set_metrics(source: &mut FontSource, glyphs: &Glyphs, slant: f64) -> Result<()> {
    let ink = source.whole_outlines()?.iter().map(Shape::bounding_box).collect::<Vec<_>>();
    // A few stacked accents or a flourish may stick out, or they would loosen every line.
    let top = quantile(ink.iter().map(|bounds| bounds.y1), 0.9).unwrap_or_default();
    let bottom = quantile(ink.iter().map(|bounds| bounds.y0), 0.02).unwrap_or_default();
    let info = &mut source.info;
    info.descender = bottom.min(-LEAST_DESCENT * UNITS_PER_EM).floor();
    info.ascender =
        top.max(LEAST_ASCENT * UNITS_PER_EM).max(LEAST_LINE * UNITS_PER_EM + info.descender).ceil();
    // Programs disagree on where a gap goes, so there is none.
    info.line_gap = 0.0;
    info.cap_height = height_of(glyphs, CAPITALS, char::is_uppercase).unwrap_or(CAP_HEIGHT);
    info.x_height = x_height(glyphs);
    info.italic_angle = angle_of(slant);
    Ok(())
}

/// A slant as an italic angle, to the degree. A hand that leans only a little counts as upright.
fn angle_of(slant: f64) -> f64 {
    const LEAST_ANGLE: f64 = 5.0;
    let degrees = slant.atan().to_degrees().round();
    if degrees.abs() < LEAST_ANGLE { 0.0 } else { -degrees }
}
