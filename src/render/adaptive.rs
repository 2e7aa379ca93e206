//! Perry and Frisken's adaptive sampling: a weighted mean of 5 or 13 distances where the cells are small.

use crate::field::{Field, Query, Sample, SampleGrid};
use crate::shape::Point;

/// The filter's radius in pixels.
pub(super) const RADIUS: f32 = 1.3;

/// Three rings of four round the centre, in pixels. The five-sample pattern uses only the first.
#[rustfmt::skip]
const OFFSETS: [(f32, f32); 12] = [
    (-0.325, -0.325), (0.325, -0.325), (-0.325, 0.325), (0.325, 0.325),
    (-0.65, 0.0), (0.65, 0.0), (0.0, -0.65), (0.0, 0.65),
    (-0.65, -0.65), (0.65, -0.65), (-0.65, 0.65), (0.65, 0.65),
];

/// Refines a grid of one sample per pixel. `place` takes a column, a row and an offset in pixels to the field.
pub(super) fn refine(
    field: &dyn Field,
    query: Query,
    ems_per_pixel: f32,
    grid: &mut SampleGrid,
    place: impl Fn(usize, usize, Point) -> Point,
) {
    let radius = RADIUS * ems_per_pixel;
    let weights = OFFSETS.map(|(x, y)| (-3.0 * (x * x + y * y) / (RADIUS * RADIUS)).exp2());
    let mut samples = [Sample::default(); OFFSETS.len()];
    for (row, column) in (0..grid.rows).flat_map(|row| (0..grid.columns).map(move |column| (row, column))) {
        let centre = &mut grid.distances[row * grid.stride + column];
        if centre.abs() > query.reach - radius {
            continue;
        }
        let count = match field.cell_side(place(column, row, Point::ZERO)) {
            side if side > radius => continue,
            side if side > 0.5 * radius => 4,
            _ => OFFSETS.len(),
        };
        let points = OFFSETS.map(|offset| place(column, row, offset.into()));
        field.sample(&points[..count], query, &mut samples[..count]);
        let weighted: f32 =
            samples.iter().zip(&weights[..count]).map(|(sample, weight)| sample.distance * weight).sum();
        *centre = (*centre + weighted) / (1.0 + weights[..count].iter().sum::<f32>());
    }
}
