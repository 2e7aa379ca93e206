//! Finds the points of a field's edge that are nearest to the nodes beside it, and which nodes are in the ink.
//!
//! An outline marks its own neighbourhood, which is several times quicker than asking its field about every node. Any
//! other field is read with a short reach, and each distance and gradient gives a point.

use super::nearest::NearestPoints;
use crate::error::Result;
use crate::field::{Field, Query, Sample, SampleGrid};
use crate::memory;
use crate::render::{ceil_to_int, floor_to_int};
use crate::shape::{Point, Rect, Segment, Shape, Transform, greater, lesser};
use std::ops::Range;

/// In cells: how far from the edge nodes are given their points.
const NEAR: f32 = 2.0;
/// In cells: curves are halved until they are this short, and within a hundredth of a cell of their chords.
const LONGEST_CHORD: f32 = 6.0;
const MAX_BEND: f32 = 0.04;
/// Enough for the longest segment at the largest size.
const MAX_HALVINGS: u32 = 48;

/// Gives each of the grid's distances its sign, and finds the nearest points. `scale` is the cells in one of the field's
/// units.
pub(super) fn find(field: &dyn Field, grid: &mut SampleGrid, scale: f32) -> Result<NearestPoints> {
    let SampleGrid { columns, rows, .. } = *grid;
    let mut nearest = NearestPoints::new(columns, rows)?;
    match field.as_exact() {
        Some(exact) => from_outline(exact.shape(), grid, scale, &mut nearest)?,
        None => from_samples(field, grid, scale, &mut nearest),
    }
    // Ink beyond the grid is nearest to a node only if it is also nearest to one on the border.
    let covered = grid.bounds(None, [0, columns - 1], [0, rows - 1]);
    if covered.union(field.info().bounds) != covered {
        let ends = [0, rows - 1].into_iter().flat_map(|row| (0..columns).map(move |column| [column, row]));
        let sides = [0, columns - 1].into_iter().flat_map(|column| (0..rows).map(move |row| [column, row]));
        let border = memory::collect(ends.chain(sides))?;
        let points = memory::collect(border.iter().map(|&[column, row]| grid.point(None, column, row)))?;
        let mut samples = memory::filled(points.len(), Sample::default())?;
        field.sample(&points, Query::FULL, &mut samples);
        for ([column, row], sample) in border.into_iter().zip(samples) {
            offer_sample(column, row, sample, scale, &mut nearest);
        }
    }
    Ok(nearest)
}

fn offer_sample(column: usize, row: usize, sample: Sample, scale: f32, nearest: &mut NearestPoints) {
    if sample.gradient != Point::ZERO {
        let node = Point::new(column as f32, row as f32);
        nearest.offer(column, row, node - sample.gradient * (sample.distance * scale));
    }
}

fn from_samples(field: &dyn Field, grid: &mut SampleGrid, scale: f32, nearest: &mut NearestPoints) {
    field.sample_grid(Query::within(NEAR / scale), grid);
    let [slopes_x, slopes_y] = &grid.gradients;
    for row in 0..grid.rows {
        for (column, &distance) in grid.row(row).iter().enumerate() {
            if distance.abs() * scale < 0.99 * NEAR {
                let node = row * grid.stride + column;
                let gradient = Point::new(slopes_x[node], slopes_y[node]);
                offer_sample(column, row, Sample { distance, gradient }, scale, nearest);
            }
        }
    }
}

/// The nodes from `low` to `high`, among `count`.
fn nodes_between(low: f32, high: f32, count: usize) -> Range<usize> {
    let within = |place: f32| lesser(greater(place, -1.0), count as f32);
    ceil_to_int(within(low)).max(0) as usize..((floor_to_int(within(high)) + 1) as usize).min(count)
}

fn from_outline(shape: &Shape, grid: &mut SampleGrid, scale: f32, nearest: &mut NearestPoints) -> Result<()> {
    let SampleGrid { columns, rows, stride, .. } = *grid;
    let to_cells = Transform::translate(-grid.xs[0], -grid.ys[0]).then(&Transform::scale(scale, scale));
    let near = Rect::new(0.0, 0.0, columns as f32, rows as f32).grown(NEAR);
    // The nodes, counted row by row, that are the first to the right of a crossing.
    let mut crossings = Vec::new();
    for segment in shape.segments().iter().map(|segment| segment.scaled(&to_cells)) {
        offer_segment(segment, &near, MAX_HALVINGS, nearest);
        let bounds = segment.bounds();
        for row in nodes_between(bounds.y_min, bounds.y_max, rows) {
            if let Some(x) = segment.crossing(row as f32) {
                memory::push(&mut crossings, row * stride + nodes_between(x, x, columns).end)?;
            }
        }
    }
    crossings.sort_unstable();
    grid.distances.fill(-1.0);
    for &[enters, leaves] in crossings.as_chunks().0 {
        grid.distances[enters..leaves].fill(1.0);
    }
    Ok(())
}

fn offer_segment(segment: Segment, near: &Rect, halvings: u32, nearest: &mut NearestPoints) {
    let bounds = segment.bounds();
    let chord = segment.chord();
    if !near.touches(&bounds) {
        return;
    }
    if chord.largest() > LONGEST_CHORD || segment.bend().largest() > MAX_BEND {
        if halvings > 0 {
            segment.split(0.5).into_iter().for_each(|half| offer_segment(half, near, halvings - 1, nearest));
        }
        return;
    }
    let per_length = 1.0 / greater(chord.dot(chord), 1e-12);
    for column in nodes_between(bounds.x_min - NEAR, bounds.x_max + NEAR, nearest.columns) {
        for row in nodes_between(bounds.y_min - NEAR, bounds.y_max + NEAR, nearest.rows) {
            let along = (Point::new(column as f32, row as f32) - segment.start).dot(chord) * per_length;
            nearest.offer(column, row, segment.start + chord * lesser(greater(along, 0.0), 1.0));
        }
    }
}
