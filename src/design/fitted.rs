//! Carries a pen's pressure and angle from its samples to the curves that were fitted to them.

use super::nib::Stamp;
use super::stroke::check_stamps;
use crate::error::Result;
use crate::shape::Point;
use crate::trace::Span;

/// In tolerances: how far along the stroke widths and angles are averaged, to each side.
const SMOOTHING_REACH: f32 = 4.0;
/// A sample that is this much wider than the mean round it was pressed on purpose, unless the tolerance hides it.
const PRESS_RATIO: f32 = 1.25;

/// A point of the curves, and how far along them it lies.
#[derive(Clone, Copy)]
struct Station {
    point: Point,
    way: f32,
}

/// Points along the spans, and for each sample the way to its nearest place on them.
fn stations(
    spans: &[Span],
    samples: &[Stamp],
    flatness: f32,
    tolerance: f32,
) -> Result<(Vec<Station>, Vec<f32>)> {
    let mut stations = vec![Station { point: spans[0].points[0], way: 0.0 }];
    let mut ways = vec![0.0_f32];
    for span in spans {
        let [a, b, c, d] = span.points;
        let own = &samples[ways.len()..=span.end];
        let bend = (a + c - b * 2.0).length().max((b + d - c * 2.0).length());
        // A straight part needs stations too, for its width to change at.
        let for_widths = (own.len() as f32).min((d - a).length() / (2.0 * tolerance));
        let steps = (0.75 * bend / flatness).sqrt().max(for_widths).ceil().max(1.0);
        check_stamps(stations.len() + steps as usize)?;
        let mut at = stations.len() - 1;
        for step in 1..=steps as usize {
            let last = stations[stations.len() - 1];
            let point = span.at(step as f32 / steps);
            stations.push(Station { point, way: last.way + (point - last.point).length() });
        }
        for sample in own {
            let along = |at: usize| {
                (sample.centre - stations[at].point).dot((stations[at + 1].point - stations[at].point).unit())
            };
            while at + 2 < stations.len() && stations[at].way + along(at) >= stations[at + 1].way {
                at += 1;
            }
            ways.push((stations[at].way + along(at)).min(stations[at + 1].way).max(ways[ways.len() - 1]));
        }
    }
    Ok((stations, ways))
}

/// The mean of the values within `reach` of each, by the rising `ways` that they lie at.
fn smoothed(values: impl Iterator<Item = f32>, ways: &[f32], reach: f32) -> Vec<f32> {
    let mut sums = vec![0.0_f64];
    values.for_each(|value| sums.push(sums[sums.len() - 1] + f64::from(value)));
    let mean = |&way: &f32| {
        // The window stays even, so that a tapering end is not widened.
        let reach = reach.min(way).min(ways[ways.len() - 1] - way);
        let start = ways.partition_point(|&other| other < way - reach);
        let end = ways.partition_point(|&other| other <= way + reach);
        ((sums[end] - sums[start]) / (end - start) as f64) as f32
    };
    ways.iter().map(mean).collect()
}

/// Stamps along `spans`, which are not empty, with the widths and angles of the `samples` near them. The lines between
/// the stamps are within `flatness` of the curves.
pub(super) fn stamps_along(
    spans: &[Span],
    samples: &[Stamp],
    flatness: f32,
    tolerance: f32,
) -> Result<Vec<Stamp>> {
    let (stations, ways) = stations(spans, samples, flatness, tolerance)?;
    let reach = SMOOTHING_REACH * tolerance;
    let widths = smoothed(samples.iter().map(|sample| sample.width), &ways, reach);
    let angles = smoothed(samples.iter().map(|sample| sample.angle), &ways, reach);
    let stamp = |station: &Station| {
        let next = ways.partition_point(|&way| way < station.way).clamp(1, ways.len() - 1);
        let share = (station.way - ways[next - 1]) / (ways[next] - ways[next - 1]).max(f32::MIN_POSITIVE);
        let mix = |values: &[f32]| values[next - 1] + (values[next] - values[next - 1]) * share.min(1.0);
        Stamp { centre: station.point, width: mix(&widths).max(0.0), angle: mix(&angles) }
    };
    let mut stamps: Vec<Stamp> = stations.iter().map(stamp).collect();
    // Where the pen rests and presses, its ink is the widest of the samples and not their mean.
    for ((sample, &way), mean) in samples.iter().zip(&ways).zip(widths) {
        if sample.width > (mean * PRESS_RATIO).max(mean + 2.0 * tolerance) {
            let after = stations.partition_point(|station| station.way < way).clamp(1, stations.len() - 1);
            let is_nearer = stations[after].way - way < way - stations[after - 1].way;
            let nearest = &mut stamps[if is_nearer { after } else { after - 1 }];
            nearest.width = nearest.width.max(sample.width);
        }
    }
    Ok(stamps)
}
