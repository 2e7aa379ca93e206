//! Pen strokes that stay editable: a line of curves, and how the pen was held along it.

use super::Contour;
use super::project::{Id, Nib, NibShape};
use crate::formats::outlines::{from_bez_path, to_bez_path};
use anyhow::{Result, ensure};
use glyphfield::design;
use glyphfield::field::SharedField;
use glyphfield::trace::fit_curves;
use kurbo::{Affine, BezPath, PathEl, Point, Vec2};
use serde::{Deserialize, Serialize};
use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};

/// The pressure at which a nib has its own width. A mouse reports it.
const PLAIN_PRESSURE: f64 = 0.5;
/// The least share of its width that a nib keeps, so that the lightest touch leaves ink.
const LEAST_WIDTH: f64 = 0.1;
/// In tolerances: the way from one stored pressure or angle to the next.
const PROFILE_STEP: f64 = 12.0;
const MOST_PROFILE_VALUES: usize = 128;
/// Corners of the polygon that stands for a round nib in a sketch, and how closely that follows the line, in widths.
const ROUND_CORNERS: i64 = 48;
const SKETCH_FLATNESS: f64 = 0.005;

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Stroke {
    pub nib: Id,
    /// An open contour. One point is a dot.
    pub line: Contour,
    /// From 0 to 1, spread evenly along the line. A mouse leaves none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pressures: Vec<f64>,
    /// The angles that a pen's tilt gave the nib, likewise.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub angles: Vec<f64>,
}

/// One report from a pointer.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct PenSample {
    pub at: [f64; 2],
    pub pressure: Option<f64>,
    /// How far its top leans to the right and towards the user, in degrees.
    pub tilt: Option<[f64; 2]>,
}

impl PenSample {
    /// A broad nib's edge lies across the direction in which the pen leans. A pen that is nearly upright has none.
    fn angle(&self) -> Option<f64> {
        const LEAST_TILT: f64 = 8.0;
        let [right, down] = self.tilt.filter(|[right, down]| right.hypot(*down) >= LEAST_TILT)?;
        let lean = Vec2::new(right.to_radians().tan(), -down.to_radians().tan());
        Some(lean.turn_90().angle().to_degrees())
    }
}

/// How far along a polyline each of its points lies.
fn ways(points: &[Point]) -> Vec<f64> {
    let steps = points.windows(2).scan(0.0, |way, ends| {
        *way += ends[0].distance(ends[1]);
        Some(*way)
    });
    std::iter::once(0.0).chain(steps).collect()
}

/// `count` evenly spread values over a length, from `readings` at rising ways along it.
fn spread(readings: &[(f64, f64)], length: f64, count: usize) -> Vec<f64> {
    let step = length / (count - 1).max(1) as f64;
    let value_at = |index: usize| {
        let way = index as f64 * step;
        let start = readings.partition_point(|reading| reading.0 < way - step / 2.0);
        let end = readings.partition_point(|reading| reading.0 <= way + step / 2.0);
        // A quick pen leaves no reading near some places, which take the mean of those on either side.
        let near =
            if start < end { start..end } else { start.saturating_sub(1)..readings.len().min(end + 1) };
        let mean = readings[near.clone()].iter().map(|reading| reading.1).sum::<f64>() / near.len() as f64;
        (mean * 100.0).round() / 100.0
    };
    if readings.is_empty() { Vec::new() } else { (0..count).map(value_at).collect() }
}

/// The value at a share of the way through evenly spread ones.
fn interpolated(values: &[f64], share: f64) -> f64 {
    let place = share * (values.len() - 1) as f64;
    let before = values[(place as usize).min(values.len() - 1)];
    before + (values[(place as usize + 1).min(values.len() - 1)] - before) * place.fract()
}

impl Stroke {
    /// The stroke of few curves that passes within `tolerance` of each sample.
    pub fn fitted(samples: &[PenSample], nib: Id, tolerance: f64) -> Result<Self> {
        ensure!(!samples.is_empty(), "a stroke needs a point");
        let points: Vec<Point> =
            samples.iter().map(|sample| Point::new(sample.at[0], sample.at[1])).collect();
        let narrow = points.iter().map(|point| glyphfield::shape::Point::new(point.x as f32, point.y as f32));
        let path = to_bez_path(&fit_curves(&narrow.collect::<Vec<_>>(), tolerance as f32)?);

        let ways = ways(&points);
        let length = ways[ways.len() - 1];
        let count = ((length / (PROFILE_STEP * tolerance)).round() as usize + 1).min(MOST_PROFILE_VALUES);
        let readings = |read: fn(&PenSample) -> Option<f64>| -> Vec<(f64, f64)> {
            ways.iter().zip(samples).filter_map(|(&way, sample)| Some((way, read(sample)?))).collect()
        };
        let mut angles = readings(PenSample::angle);
        // A nib looks the same after half a turn, so it takes the short way round.
        for index in 1..angles.len() {
            angles[index].1 -= 180.0 * ((angles[index].1 - angles[index - 1].1) / 180.0).round();
        }
        Ok(Self {
            nib,
            line: Contour::from_subpath(path.elements(), false),
            pressures: spread(&readings(|sample| Some(sample.pressure?.clamp(0.0, 1.0))), length, count),
            angles: spread(&angles, length, count),
        })
    }

    fn widths(&self, nib: &Nib) -> Vec<f64> {
        let pressures = if self.pressures.is_empty() { &[PLAIN_PRESSURE][..] } else { &self.pressures };
        let share = |pressure: f64| 1.0 + nib.sensitivity * (pressure / PLAIN_PRESSURE - 1.0);
        pressures.iter().map(|&pressure| nib.width * share(pressure).max(LEAST_WIDTH)).collect()
    }

    fn radians(&self, nib: &Nib) -> Vec<f64> {
        let is_tilted = nib.follows_tilt && !self.angles.is_empty();
        let angles = if is_tilted { &self.angles[..] } else { std::slice::from_ref(&nib.angle) };
        angles.iter().map(|angle| angle.to_radians()).collect()
    }

    /// The exact field of its ink.
    pub(super) fn draw(&self, nib: &Nib) -> Result<SharedField> {
        let narrow = |values: Vec<f64>| -> Vec<f32> { values.into_iter().map(|it| it as f32).collect() };
        let line = from_bez_path(&self.line.to_path(false));
        let stroke = design::Stroke::along(&line, &narrow(self.widths(nib)), &narrow(self.radians(nib)))?;
        let shape = match nib.shape {
            NibShape::Round => design::NibShape::Round,
            NibShape::Broad => design::NibShape::Square,
        };
        Ok(stroke.draw(&design::Nib::new(shape, nib.thickness as f32))?)
    }

    /// Points along the line, so close that `count` values can be spread over them.
    fn stations(&self, flatness: f64, count: usize) -> Vec<Point> {
        let mut corners = Vec::new();
        kurbo::flatten(self.line.to_path(false), flatness, |element| corners.extend(element.end_point()));
        corners.dedup();
        let length = ways(&corners).pop().unwrap_or_default();
        let mut stations: Vec<Point> = corners.first().copied().into_iter().collect();
        for ends in corners.windows(2) {
            let steps = (ends[0].distance(ends[1]) / length * (count - 1) as f64).ceil().max(1.0);
            stations.extend((1..=steps as usize).map(|step| ends[0].lerp(ends[1], step as f64 / steps)));
        }
        stations
    }

    /// A polygon that crosses itself, and that has nearly the stroke's ink when it is filled by its winding. It is quick
    /// enough to make for every frame.
    ///
    /// It is the convolution of Guibas, Ramshaw and Stolfi. It goes along the line and back, always at the nib's corner
    /// that lies furthest to the right, and walks round the nib wherever the line turns.
    pub fn sketch(&self, nib: &Nib) -> BezPath {
        let widths = self.widths(nib);
        let angles = self.radians(nib);
        let flatness = (SKETCH_FLATNESS * nib.width).max(0.05);
        let stations = self.stations(flatness, widths.len().max(angles.len()));
        let ways = ways(&stations);
        let length = ways[ways.len() - 1].max(f64::MIN_POSITIVE);
        let (corners, radius) = match nib.shape {
            NibShape::Round => (ROUND_CORNERS, 0.5),
            NibShape::Broad => (4, 0.5 * SQRT_2),
        };
        let step = TAU / corners as f64;

        let last = stations.len().saturating_sub(1);
        let tour: Vec<usize> = (0..stations.len()).chain((1..last).rev()).collect();
        let mut polygon = Vec::new();
        for (place, &index) in tour.iter().enumerate() {
            let at = stations[index];
            let share = ways[index] / length;
            let pose =
                Affine::rotate(interpolated(&angles, share)) * Affine::scale_non_uniform(1.0, nib.thickness);
            // Seen from the nib, it is a regular polygon.
            let heading = |direction: Vec2| (pose.inverse() * direction.to_point()).to_vec2().angle();
            let arriving = heading(at - stations[tour[(place + tour.len() - 1) % tour.len()]]);
            let leaving = heading(stations[tour[(place + 1) % tour.len()]] - at);
            let turn = match index {
                _ if last == 0 => TAU,
                _ if index == 0 || index == last => PI,
                _ => PI - (arriving - leaving + PI).rem_euclid(TAU),
            };
            let rightmost = |heading: f64| ((heading - FRAC_PI_2) / step).floor() as i64;
            let from = rightmost(arriving);
            let walk = rightmost(arriving + turn) - from;
            for corner in (0..=walk.abs()).map(|count| from + count * walk.signum()) {
                let arm =
                    Vec2::from_angle((corner as f64 + 0.5) * step) * radius * interpolated(&widths, share);
                polygon.push(at + (pose * arm.to_point()).to_vec2());
            }
        }
        let mut points = polygon.into_iter();
        let Some(start) = points.next() else { return BezPath::new() };
        [PathEl::MoveTo(start)]
            .into_iter()
            .chain(points.map(PathEl::LineTo))
            .chain([PathEl::ClosePath])
            .collect()
    }
}
