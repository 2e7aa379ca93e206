//! Measures how far the points of an image's edge scatter.
//!
//! A line or an arc bends equally at neighbouring places, so the change in bend from one place to the next is noise.
//! Points are averaged in groups first, because blur and JPEG's blocks move several of them together.

use super::arc::Moments;
use crate::field::BitmapEdges;
use crate::shape::Point;
use crate::trace::ring::{area, mean};

/// About this many places are measured.
const SAMPLES: usize = 256;
/// Roughness only decides whether to smooth, so fewer and short stretches will do.
const ROUGHNESS_SAMPLES: usize = 64;
const ROUGHNESS_POINTS: usize = 16;
/// Fewer places than this show the shape, and not the noise.
const LEAST_SAMPLES: usize = 12;
/// In radians. A place that turns more may be a corner.
const MAX_TURN: f32 = 0.4;
/// In pixels. An edge with no more blur is as sharp as a drawing program makes it.
const SHARP_BLUR: f32 = 0.6;
/// Grain that neighbouring pixels share moves the edge more than their difference shows, by up to this factor.
const GRAIN_GAIN: f32 = 2.5;
/// Beyond the grain, a longer ring is trusted to show more noise: a pixel for this many points.
const POINTS_PER_PIXEL_OF_NOISE: f32 = 1500.0;
/// The points of the shortest ring that can show roughness by its grain.
const LONG_RING: usize = 400;
/// The points of the shortest ring that can be bumpy, and the least width of its strokes in pixels.
const BUMPY_RING: usize = 250;
const BUMPY_STROKE: f32 = 3.0;
/// A bumpy edge has more bumps than this, and more than one in this many points.
const LEAST_BUMPS: usize = 8;
const POINTS_PER_BUMP: usize = 120;
/// The median size of the change in bend, for noise with a deviation of one.
const MEDIAN_CHANGE: f32 = 1.5;
/// In pixels: about what the changing bend of a letter's own curves adds to the measure.
const SHAPE_NOISE: f32 = 0.02;

/// The median of `measure` over about `samples` stretches of `count` points, or zero if too few have one.
fn median(
    rings: &[Vec<Point>],
    count: usize,
    samples: usize,
    measure: impl Fn(&[Point]) -> Option<f32>,
) -> f32 {
    let stride = rings.iter().map(Vec::len).sum::<usize>() / samples + 1;
    let places = rings.iter().flat_map(|ring| ring.windows(count)).step_by(stride);
    let mut values: Vec<f32> = places.clone().filter_map(measure).collect();
    if values.len() < LEAST_SAMPLES.max(places.count() / 8) {
        return 0.0;
    }
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f32::total_cmp).1
}

/// The most noise that the image could have caused. A small, clean shape turns as often as noise does, and only its
/// pixels tell the two apart.
pub(super) fn ceiling(edges: &BitmapEdges) -> f32 {
    let longest = edges.rings.iter().map(Vec::len).max().unwrap_or(0);
    let softness = if edges.is_bilevel { 1.0 } else { (edges.blur - SHARP_BLUR).max(0.0) };
    GRAIN_GAIN * edges.grain + softness * (0.1 + longest as f32 / POINTS_PER_PIXEL_OF_NOISE)
}

/// Whether a black-and-white edge often steps out by a pixel and at once back. A clean one does so only at a few
/// extremes.
pub(super) fn is_bumpy(rings: &[Vec<Point>]) -> bool {
    let is_bump = |points: &[Point], width: usize| {
        let across = points[width + 3] - points[0];
        let out = points[2] - points[0];
        across.x * across.y == 0.0
            && across.largest() == width as f32 + 1.0
            && across.cross(out).abs() == across.largest()
    };
    // In small shapes and thin strokes, a bump is a detail.
    let long = || rings.iter().filter(|ring| ring.len() > BUMPY_RING);
    let points: usize = long().map(Vec::len).sum();
    let stroke_width = 2.0 * long().map(|ring| area(ring)).sum::<f32>().abs() / points.max(1) as f32;
    let windows = long().flat_map(|ring| ring.windows(6));
    let bumps = windows.filter(|points| is_bump(points, 1) || is_bump(points, 2)).count();
    bumps > LEAST_BUMPS.max(points / POINTS_PER_BUMP) && stroke_width > BUMPY_STROKE
}

/// How far single points lie from an arc through their neighbours, in pixels.
pub(super) fn roughness(edges: &BitmapEdges) -> f32 {
    let measured = median(&edges.rings, ROUGHNESS_POINTS, ROUGHNESS_SAMPLES, |points| {
        change_in_bend(points)?;
        let mut moments = Moments::about(points[0]);
        points.iter().for_each(|&point| moments.add(point, 1.0));
        let misfit = moments.spread(points[points.len() - 1] - points[0]).arc().misfit;
        Some((misfit / (points.len() - 3) as f32).sqrt())
    });
    // An edge may be so rough that no stretch of it runs straight on. In a small shape that says nothing.
    let is_long = edges.rings.iter().any(|ring| ring.len() > LONG_RING);
    if is_long { measured.max(edges.grain) } else { measured }
}

/// The deviation, in pixels, of independent noise in each point that would scatter groups of `group` points as much.
pub(super) fn deviation(rings: &[Vec<Point>], group: usize) -> f32 {
    median(rings, 4 * group, SAMPLES, change_in_bend) / MEDIAN_CHANGE * (group as f32).sqrt() - SHAPE_NOISE
}

fn change_in_bend(points: &[Point]) -> Option<f32> {
    let group = points.len() / 4;
    let means: [Point; 4] = std::array::from_fn(|at| mean(&points[at * group..][..group]));
    let steps: [Point; 3] = std::array::from_fn(|at| means[at + 1] - means[at]);
    let spacing = steps.iter().map(|step| step.length()).sum::<f32>() / 3.0;
    let bend = |at: usize| {
        let before = steps[at].unit();
        let after = steps[at + 1].unit();
        let sine = before.cross(after);
        let curvature = 2.0 * sine / (means[at + 2] - means[at]).length();
        (sine.abs() < MAX_TURN && before.dot(after) > 0.0).then_some(0.5 * curvature * spacing * spacing)
    };
    Some((bend(1)? - bend(0)?).abs())
}
