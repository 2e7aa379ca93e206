//! Cuts a gradient into bands, in each of which its paint does one thing to the ink.

use super::paint::{Effect, Rgba, rgba};
use anyhow::{Context, Result, ensure};
use glyphfield::shape::Rect;
use usvg::tiny_skia_path::{Path, PathBuilder, Point};
use usvg::{BaseGradient, Paint, SpreadMethod, Stop, Transform};

/// Places along a gradient at which its effect is found.
const STEPS: u16 = 256;
/// Halvings of a step that find where the effect changes.
const HALVINGS: usize = 12;

/// A stretch of a gradient, which begins where the one before it ends.
pub struct Band {
    pub effect: Effect,
    /// From 0 to 1. The last band has no end.
    pub end: Option<f32>,
}

pub fn bands(gradient: &BaseGradient, effect_of: impl Fn(Rgba) -> Effect) -> Vec<Band> {
    let effect_at = |place: f32| effect_of(color_at(gradient.stops(), place));
    let mut bands = Vec::new();
    let mut effect = effect_at(0.0);
    for step in 0..STEPS {
        let mut before = f32::from(step) / f32::from(STEPS);
        let mut after = f32::from(step + 1) / f32::from(STEPS);
        let next = effect_at(after);
        if next == effect {
            continue;
        }
        for _ in 0..HALVINGS {
            let middle = 0.5 * (before + after);
            *(if effect_at(middle) == effect { &mut before } else { &mut after }) = middle;
        }
        bands.push(Band { effect, end: Some(after) });
        effect = next;
    }
    bands.push(Band { effect, end: None });
    bands
}

fn color_at(stops: &[Stop], place: f32) -> Rgba {
    let passed = stops.partition_point(|stop| stop.offset().get() < place);
    let [before, after] = [passed.saturating_sub(1), passed.min(stops.len() - 1)].map(|index| &stops[index]);
    let span = after.offset().get() - before.offset().get();
    let share = if span > 0.0 { (place - before.offset().get()) / span } else { 0.0 };
    let [before, after] = [before, after].map(|stop| rgba(stop.color(), stop.opacity().get()));
    std::array::from_fn(|channel| before[channel] + (after[channel] - before[channel]) * share)
}

/// In a gradient's own space, an outline round where it has not yet reached `place`. `transform` takes that space to
/// the drawing's, where only the part within `bounds` matters.
pub fn outline_before(paint: &Paint, place: f32, transform: Transform, bounds: Rect) -> Result<Option<Path>> {
    const UNSUPPORTED: &str = "a gradient that repeats, or whose focus is outside it, is not supported where it \
        passes from ink to paper";
    let lerp = |from: f32, to: f32| from + (to - from) * place;
    match paint {
        Paint::RadialGradient(radial) => {
            let off_centre = Point::from_xy(radial.fx() - radial.cx(), radial.fy() - radial.cy()).length();
            let grows = off_centre + radial.fr().get() <= radial.r().get();
            ensure!(grows && radial.spread_method() == SpreadMethod::Pad, UNSUPPORTED);
            let radius = lerp(radial.fr().get(), radial.r().get());
            Ok(PathBuilder::from_circle(
                lerp(radial.fx(), radial.cx()),
                lerp(radial.fy(), radial.cy()),
                radius,
            ))
        }
        Paint::LinearGradient(linear) => {
            ensure!(linear.spread_method() == SpreadMethod::Pad, UNSUPPORTED);
            let edge = Point::from_xy(lerp(linear.x1(), linear.x2()), lerp(linear.y1(), linear.y2()));
            let corners = corners_in(bounds, transform).context("a gradient's transform is flat")?;
            let reach = 1.25 * corners.into_iter().map(|corner| corner.distance(edge)).fold(0.0, f32::max);
            let mut back = Point::from_xy(linear.x1() - linear.x2(), linear.y1() - linear.y2());
            if !back.set_length(reach) {
                return Ok(None);
            }
            let side = Point::from_xy(-back.y, back.x);
            let mut half_plane = PathBuilder::new();
            half_plane.move_to(edge.x + side.x, edge.y + side.y);
            for corner in [edge + side + back, edge - side + back, edge - side] {
                half_plane.line_to(corner.x, corner.y);
            }
            Ok(half_plane.finish())
        }
        Paint::Color(_) | Paint::Pattern(_) => Ok(None),
    }
}

/// The corners of a box of the drawing, in the space that `transform` maps onto the drawing.
pub fn corners_in(bounds: Rect, transform: Transform) -> Option<[Point; 4]> {
    let Rect { x_min, y_min, x_max, y_max } = bounds;
    let mut corners =
        [(x_min, y_min), (x_max, y_min), (x_max, y_max), (x_min, y_max)].map(|(x, y)| Point::from_xy(x, y));
    transform.invert()?.map_points(&mut corners);
    Some(corners)
}
