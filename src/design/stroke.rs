//! Pen strokes: a nib whose width and angle vary along a path.
//!
//! A stroke is a list of stamps, each the nib's place, width and angle at one moment. Drawing sweeps the nib from each
//! stamp to the next and traces the ink, which gives an exact field.

use super::exact_form;
use super::fitted::stamps_along;
use super::nib::{Nib, Stamp, Swept};
use crate::error::{Result, check_range, ensure};
use crate::field::SharedField;
use crate::limits::MAX_STROKE_STAMPS;
use crate::memory;
use crate::shape::{Path, Point, Rect};
use crate::trace::fit_spans;
use kurbo::PathEl;
use std::sync::Arc;

/// The path is followed to this share of the stroke's size.
const TOLERANCE: f32 = 1.0 / 8192.0;
/// In radians: how far the nib turns between two stamps.
const TURN_STEP: f32 = 0.02;
/// Stamps from one width or angle of a profile to the next, which make the change smooth.
const PROFILE_STEPS: usize = 16;
/// The most that one move of the nib takes, for the sides of the area that it sweeps.
const SWEEP_BYTES: usize = 4096;

/// One sample from a tablet or a mouse.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct StrokePoint {
    /// Where the pen is.
    pub position: Point,
    /// Multiplies the nib's width.
    pub pressure: f32,
    /// The nib's angle, in radians anticlockwise from level.
    pub angle: f32,
}

/// The track of a pen.
#[derive(Clone, Debug)]
pub struct Stroke {
    /// The pen is lifted between runs.
    runs: Vec<Vec<Stamp>>,
}

/// A smooth curve through evenly spaced `values` that never overshoots them, at a share of its length.
fn profile(values: &[f32], share: f32) -> f32 {
    let place = share.clamp(0.0, 1.0) * (values.len() - 1) as f32;
    let at = (place as usize).min(values.len().saturating_sub(2));
    let Some(&next) = values.get(at + 1) else { return values[0] };
    let t = place - at as f32;
    let rise = next - values[at];
    let slope = |other: Option<f32>| {
        other.map_or(rise, |other| if other * rise > 0.0 { 2.0 * other * rise / (other + rise) } else { 0.0 })
    };
    let leaving = slope(at.checked_sub(1).map(|before| values[at] - values[before]));
    let arriving = slope(values.get(at + 2).map(|after| after - next));
    values[at] + rise * t + t * (1.0 - t) * ((leaving - rise) * (1.0 - t) - (arriving - rise) * t)
}

fn polylines(path: &Path, tolerance: f32) -> Result<Vec<Vec<Point>>> {
    path.check_room()?;
    let mut lines: Vec<Vec<Point>> = Vec::new();
    let mut count = 0;
    kurbo::flatten(path.to_kurbo(), tolerance.into(), |element| {
        count += 1;
        match (element, lines.last_mut()) {
            _ if count > MAX_STROKE_STAMPS => {}
            (PathEl::LineTo(to), Some(line)) => line.push(Point::from_kurbo(to)),
            (PathEl::ClosePath, Some(line)) => line.push(line[0]),
            (element, _) => lines.extend(element.end_point().map(|start| vec![Point::from_kurbo(start)])),
        }
    });
    check_stamps(count).map(|()| lines)
}

fn between(from: &Stamp, to: &Stamp, share: f32) -> Stamp {
    let mix = |from: f32, to: f32| from + (to - from) * share;
    let centre = from.centre.lerp(to.centre, share);
    Stamp { centre, width: mix(from.width, to.width), angle: mix(from.angle, to.angle) }
}

pub(super) fn check_stamps(count: usize) -> Result<()> {
    ensure!(
        count <= MAX_STROKE_STAMPS,
        LimitExceeded,
        "the stroke needs more than {MAX_STROKE_STAMPS} positions of its nib; draw it in parts"
    );
    Ok(())
}

/// A stamp for each sample.
fn sampled(points: &[StrokePoint], width: f32) -> Result<Vec<Stamp>> {
    check_stamps(points.len())?;
    let stamp = |point: &StrokePoint| Stamp {
        centre: point.position,
        width: width * point.pressure,
        angle: point.angle,
    };
    let mut stamps: Vec<Stamp> = points.iter().map(stamp).collect();
    stamps.iter().try_for_each(Stamp::check)?;
    // A nib looks the same after half a turn, so it takes the short way round.
    for at in 1..stamps.len() {
        let half_turns = ((stamps[at].angle - stamps[at - 1].angle) / std::f32::consts::PI).round();
        stamps[at].angle -= half_turns * std::f32::consts::PI;
    }
    Ok(stamps)
}

impl Stroke {
    /// A stroke along a path. The `widths`, and the `angles` in radians anticlockwise from level, are spread
    /// evenly along its whole length and joined smoothly. Each needs at least one value.
    pub fn along(path: &Path, widths: &[f32], angles: &[f32]) -> Result<Self> {
        path.check()?;
        ensure!(
            !widths.is_empty() && !angles.is_empty(),
            InvalidArgument,
            "a stroke needs a width and an angle"
        );
        for at in 0..widths.len().max(angles.len()) {
            Stamp { centre: Point::ZERO, width: widths[at % widths.len()], angle: angles[at % angles.len()] }
                .check()?;
        }
        let hull = Rect::around(path.commands().iter().flat_map(|command| command.points()));
        let lines = polylines(path, (hull.longer_side() * TOLERANCE).max(1e-12))?;
        let steps = (widths.len().max(angles.len()) - 1) * PROFILE_STEPS;
        check_stamps(steps + lines.iter().map(Vec::len).sum::<usize>())?;
        let edges = lines.iter().flat_map(|line| line.windows(2));
        let whole = edges.map(|edge| (edge[1] - edge[0]).length()).sum::<f32>().max(f32::MIN_POSITIVE);
        let stamp = |centre: Point, travelled: f32| {
            let width = profile(widths, travelled / whole);
            let angle = profile(angles, travelled / whole);
            Stamp { centre, width: width.max(0.0), angle }
        };
        let mut runs = Vec::new();
        let mut travelled = 0.0;
        for line in &lines {
            let mut run = vec![stamp(line[0], travelled)];
            for edge in line.windows(2) {
                let length = (edge[1] - edge[0]).length();
                let parts = (length / whole * steps as f32).ceil().max(1.0);
                let shares = (1..=parts as usize).map(|part| part as f32 / parts);
                run.extend(
                    shares.map(|share| stamp(edge[0].lerp(edge[1], share), travelled + share * length)),
                );
                travelled += length;
            }
            runs.push(run);
        }
        Ok(Self { runs })
    }

    /// A smooth stroke through sampled points, with a nib that is `width` wide at a pressure of one.
    pub fn through(points: &[StrokePoint], width: f32) -> Result<Self> {
        let stamps = sampled(points, width)?;
        let tolerance = Rect::around(points.iter().map(|point| point.position)).longer_side() * TOLERANCE;
        // The direction at a point is that of its neighbours' chord, as in a Catmull-Rom spline.
        let direction = |at: usize| {
            (stamps[(at + 1).min(stamps.len() - 1)].centre - stamps[at.saturating_sub(1)].centre).unit()
        };
        let mut run: Vec<Stamp> = stamps.first().copied().into_iter().collect();
        for (at, ends) in stamps.windows(2).enumerate() {
            let chord = ends[1].centre - ends[0].centre;
            let [leaving, arriving] = [at, at + 1].map(|at| direction(at) * chord.length() - chord);
            let parts = ((leaving.length() + arriving.length()) / (2.0 * tolerance)).sqrt().ceil().max(1.0);
            run.extend((1..=parts as usize).map(|part| part as f32 / parts).map(|t| {
                let stamp = between(&ends[0], &ends[1], t);
                Stamp {
                    centre: stamp.centre + (leaving * (1.0 - t) - arriving * t) * (t * (1.0 - t)),
                    ..stamp
                }
            }));
            check_stamps(run.len())?;
        }
        Ok(Self { runs: vec![run] })
    }

    /// A stroke of few curves that pass within `tolerance` of a pen's noisy samples, as
    /// [`fit_curves`](crate::trace::fit_curves) finds them. Pressures and angles are smoothed too. With a tolerance of
    /// zero it passes [`through`](Self::through) every sample.
    pub fn fitted(points: &[StrokePoint], width: f32, tolerance: f32) -> Result<Self> {
        if tolerance == 0.0 {
            return Self::through(points, width);
        }
        let samples = sampled(points, width)?;
        let positions: Vec<Point> = points.iter().map(|point| point.position).collect();
        let spans = fit_spans(&positions, tolerance)?;
        if spans.is_empty() {
            return Ok(Self { runs: vec![samples] });
        }
        let hull = Rect::around(spans.iter().flat_map(|span| span.points));
        let run = stamps_along(&spans, &samples, (hull.longer_side() * TOLERANCE).max(1e-12), tolerance)?;
        Ok(Self { runs: vec![run] })
    }

    /// The first `share` of the stroke's length, as if the pen were still writing.
    pub fn up_to(&self, share: f32) -> Result<Self> {
        check_range("the share of the stroke", share, 0.0, 1.0)?;
        if share == 1.0 {
            return Ok(self.clone());
        }
        let length = |ends: &[Stamp]| (ends[1].centre - ends[0].centre).length();
        let mut left = share * self.runs.iter().flat_map(|run| run.windows(2)).map(length).sum::<f32>();
        let mut runs = Vec::new();
        for run in &self.runs {
            let mut written: Vec<Stamp> = run.first().copied().filter(|_| left > 0.0).into_iter().collect();
            for ends in run.windows(2) {
                if left > 0.0 {
                    written.push(between(&ends[0], &ends[1], (left / length(ends)).min(1.0)));
                    left -= length(ends);
                }
            }
            runs.push(written);
        }
        Ok(Self { runs })
    }

    /// The exact field of the ink that `nib` leaves along the stroke.
    pub fn draw(&self, nib: &Nib) -> Result<SharedField> {
        nib.check()?;
        let mut runs = Vec::new();
        let mut count = 0_usize;
        for run in &self.runs {
            let mut turning: Vec<Stamp> = run.first().copied().into_iter().collect();
            for ends in run.windows(2) {
                let parts = ((ends[1].angle - ends[0].angle).abs() / TURN_STEP).ceil().max(1.0);
                count = count.saturating_add(parts as usize);
                check_stamps(count)?;
                turning.extend(
                    (1..=parts as usize).map(|part| between(&ends[0], &ends[1], part as f32 / parts)),
                );
            }
            runs.push(turning);
        }
        memory::check_room(count + runs.len(), SWEEP_BYTES)?;
        Ok(Arc::new(exact_form(&Swept::new(nib, &runs))?.into_owned()))
    }
}
