//! Perry and Frisken's adaptive sampling: a weighted mean of 5 or 13 distances where the cells are small.

use crate::field::{Field, Query, Sample, SampleGrid, Turn};
use crate::shape::Transform;

/// The filter's radius in pixels.
pub(super) const RADIUS: f32 = 1.3;

/// The five-sample pattern uses the centre and this many offsets.
const INNER_RING: usize = 4;

/// Three rings of four samples round the centre, in pixels.
#[rustfmt::skip]
const OFFSETS: [(f32, f32); 12] = [
    (-0.325, -0.325), (0.325, -0.325), (-0.325, 0.325), (0.325, 0.325),
    (-0.65, 0.0), (0.65, 0.0), (0.0, -0.65), (0.0, 0.65),
    (-0.65, -0.65), (0.65, -0.65), (-0.65, 0.65), (0.65, 0.65),
];

/// Refines a grid that has one sample per pixel. Each distance near the outline becomes a mean with Gaussian weights.
pub(super) fn refine(
    field: &dyn Field,
    query: Query,
    to_field: &Transform,
    ems_per_pixel: f32,
    turn: Option<&Turn>,
    grid: &mut SampleGrid,
) {
    let radius = RADIUS * ems_per_pixel;
    let weights = OFFSETS.map(|(x, y)| (-3.0 * (x * x + y * y) / (RADIUS * RADIUS)).exp2());
    let offsets = OFFSETS.map(|offset| to_field.apply_to_vector(offset.into()));
    let mut samples = [Sample::default(); OFFSETS.len()];
    for row in 0..grid.rows {
        for column in 0..grid.columns {
            let centre = grid.point(turn, column, row);
            let distance = &mut grid.distances[row * grid.stride + column];
            // Part of the pattern would read clamped distances here.
            if distance.abs() > query.reach - radius {
                continue;
            }
            let count = match field.cell_side(centre) {
                side if side > radius => continue,
                side if side > 0.5 * radius => INNER_RING,
                _ => OFFSETS.len(),
            };
            let points = offsets.map(|offset| offset + centre);
            field.sample(&points[..count], query, &mut samples[..count]);
            let weights = &weights[..count];
            let weighted: f32 =
                samples.iter().zip(weights).map(|(sample, weight)| sample.distance * weight).sum();
            // The centre's own weight is one.
            *distance = (*distance + weighted) / (1.0 + weights.iter().sum::<f32>());
        }
    }
}
