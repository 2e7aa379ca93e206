//! Writes one shape's field as the words that the shaders read. docs/gpu.md has their layout.
//!
//! Points are rounded to *steps*, of which the longer side of the ink has 65,535. A shader finds its distance from the
//! curves that its cell lists. It finds the sign by counting those that cross a ray to the right, since the side of the
//! nearest curve is wrong beside cusps. The curves that are not listed do not enter the cell, so what they add to that
//! count changes only at the heights where they join listed ones. The shader counts those joins too, and one bit of the
//! cell stands for the rest.

use super::cells::{CellLists, Grid};
use crate::error::{Result, ensure};
use crate::limits::MAX_BUFFER_CURVES;
use crate::memory;
use crate::shape::{Point, Segment, Shape};

const STEPS: f32 = u16::MAX as f32;
const HEADER_WORDS: usize = 9;
/// A shader takes at least this many samples across the mean stroke, so that hairlines keep their weight.
const SAMPLES_PER_STROKE: f32 = 3.0;
/// It takes at least this many along the ink's longer side, for the sake of corners and narrow gaps.
const SAMPLES_PER_SIDE: f32 = 30.0;

fn pair(low: u32, high: u32) -> u32 {
    low | high << 16
}

fn packed(point: Point) -> u32 {
    pair(point.x as u32, point.y as u32)
}

/// A shape in whole steps.
#[derive(Default)]
struct Outline {
    curves: Vec<Segment>,
    /// A curve is three of these, and shares its ends with its neighbours.
    points: Vec<u32>,
    /// Each curve's first point.
    firsts: Vec<u16>,
}

impl Outline {
    /// Rounding keeps the order of coordinates, so curves stay monotonic.
    fn new(shape: &Shape, rounded: impl Fn(Point) -> Point) -> Result<Self> {
        let count = shape.segments().len();
        let mut outline = Self {
            curves: memory::with_capacity(count)?,
            points: memory::with_capacity(3 * count)?,
            firsts: memory::with_capacity(count)?,
        };
        for segment in shape.segments() {
            let [start, control, end] = [segment.start, segment.control, segment.end].map(&rounded);
            if start == end {
                continue;
            }
            if outline.points.last() != Some(&packed(start)) {
                outline.points.push(packed(start));
            }
            outline.firsts.push(outline.points.len() as u16 - 1);
            outline.points.extend([control, end].map(packed));
            outline.curves.push(Segment { start, control, end, is_line: false });
        }
        Ok(outline)
    }
}

/// The bit of each cell in a row: whether its anchor is in the ink, less what a shader would count there.
fn row_bits(curves: &[Segment], grid: &Grid, lists: &CellLists, row: usize, bits: &mut [bool]) {
    let y = grid.anchor(row);
    bits.fill(false);
    for x in curves.iter().filter_map(|curve| curve.crossing(y)) {
        let passed = bits.iter_mut().enumerate().take_while(|(column, _)| grid.anchor(*column) < x);
        passed.for_each(|(_, bit)| *bit = !*bit);
    }
    for (column, bit) in bits.iter_mut().enumerate() {
        let x = grid.anchor(column);
        let is_beyond = |end: Point| end.x > x && end.y > y;
        for &curve in lists.of_cell(row * grid.columns + column) {
            let curve = &curves[usize::from(curve)];
            *bit ^= curve.crossing(y).is_some_and(|crossing| x < crossing);
            *bit ^= is_beyond(curve.start) != is_beyond(curve.end);
        }
    }
}

/// The most that a shader's samples may lie apart, in the shape's units.
fn sample_spacing(shape: &Shape) -> f32 {
    let perimeter: f32 = shape.segments().iter().map(|segment| segment.chord().length()).sum();
    let stroke = 2.0 * shape.area() / perimeter;
    (stroke / SAMPLES_PER_STROKE).min(shape.bounds().longer_side() / SAMPLES_PER_SIDE)
}

/// The words of a shape that has ink. Distances are kept up to `range`, in the shape's units.
pub(super) fn encode(shape: &Shape, range: f32) -> Result<Vec<u32>> {
    let count = shape.segments().len();
    ensure!(
        count <= MAX_BUFFER_CURVES,
        LimitExceeded,
        "the outline has {count} curves, and a field buffer takes at most {MAX_BUFFER_CURVES} in one"
    );
    let bounds = shape.bounds();
    let origin = Point::new(bounds.x_min, bounds.y_min);
    let step = bounds.longer_side() / STEPS;
    let spacing = sample_spacing(shape).max(step);
    // Even a plain fill reads distances as far as a sample's corners.
    let range = range.max(2.0 * spacing);
    let whole = |length: f32| f32::from((length / step + 0.5) as u16);
    let rounded = |point: Point| Point::new(whole(point.x - origin.x), whole(point.y - origin.y));
    let outline = Outline::new(shape, rounded)?;
    let extent = rounded(Point::new(bounds.x_max, bounds.y_max));
    let grid = Grid::new(extent, outline.curves.len(), range / step);
    let lists = CellLists::new(&outline.curves, &grid)?;

    let first_point = HEADER_WORDS + grid.columns * grid.rows + 1;
    let first_list = first_point + outline.points.len();
    let mut words = memory::with_capacity(first_list + lists.total_length().div_ceil(2))?;
    words.extend([origin.x, origin.y, step, range].map(f32::to_bits));
    words.extend([
        packed(extent),
        pair(grid.columns as u32, grid.rows as u32),
        grid.side,
        first_point as u32,
    ]);
    words.push((spacing / step).to_bits());
    let mut entries: Vec<u16> = memory::with_capacity(lists.total_length() + 1)?;
    let next_list = |entries: &[u16]| (2 * first_list + entries.len()) as u32 * 2;
    let mut bits = vec![false; grid.columns];
    for row in 0..grid.rows {
        row_bits(&outline.curves, &grid, &lists, row, &mut bits);
        for (column, &bit) in bits.iter().enumerate() {
            words.push(next_list(&entries) | u32::from(bit));
            let listed = lists.of_cell(row * grid.columns + column);
            entries.extend(listed.iter().map(|&curve| outline.firsts[usize::from(curve)]));
        }
    }
    words.push(next_list(&entries));
    words.extend(outline.points);
    // This fills the last word if the entries are odd in number, and is dropped if they are not.
    entries.push(0);
    words.extend(entries.as_chunks().0.iter().map(|&[low, high]| pair(low.into(), high.into())));
    Ok(words)
}
