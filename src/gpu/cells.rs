//! Lays a grid over an outline, and finds the curves that can be nearest to some point of each cell.
//!
//! The grid is halved again and again, and each half keeps those of its parent's curves that it cannot rule out. Lengths
//! are in the [steps](super::record) of the encoded outline.

use crate::error::Result;
use crate::memory;
use crate::shape::{Point, Rect, Segment, greater, lesser};
use std::ops::Range;

/// More cells make a shader's lists shorter, and the buffer larger and slower to encode.
const CELLS_PER_CURVE: usize = 3;
/// The most cells along a side of the ink.
const MAX_ACROSS: usize = 128;
/// Covers the rounding of distances here, and of a sample's cell in the shader.
const SLACK: f32 = 2.0;

/// Square cells over the ink, inside one ring of cells that reach as far out as the range.
pub(super) struct Grid {
    pub side: u32,
    /// With the ring.
    pub columns: usize,
    /// With the ring.
    pub rows: usize,
    range: f32,
}

impl Grid {
    /// For ink that lies between zero and `extent`.
    pub fn new(extent: Point, curve_count: usize, range: f32) -> Self {
        let wanted = CELLS_PER_CURVE * curve_count.max(1);
        let of_equal_area = (extent.x * extent.y / wanted as f32).sqrt();
        let least = extent.largest() / wanted.min(MAX_ACROSS) as f32;
        let side = of_equal_area.max(least) as u32 + 1;
        let across = |length: f32| (length as u32).div_ceil(side) as usize + 2;
        Self { side, columns: across(extent.x), rows: across(extent.y), range }
    }

    /// The lower side of a column or a row, if the ring's cells were like the others.
    fn start_of(&self, index: usize) -> f32 {
        (index as f32 - 1.0) * self.side as f32
    }

    /// The x of a column's anchors, or the y of a row's. A cell's anchor is where it knows whether there is ink. It is
    /// never level with a point of the outline.
    pub fn anchor(&self, index: usize) -> f32 {
        self.start_of(index) + 0.5
    }

    fn bounds(&self, block: &Block) -> Rect {
        let border = |index: usize, count: usize| match index {
            0 => -self.range,
            _ if index == count => self.start_of(count - 1) + self.range,
            _ => self.start_of(index),
        };
        Rect::new(
            border(block.columns.start, self.columns),
            border(block.rows.start, self.rows),
            border(block.columns.end, self.columns),
            border(block.rows.end, self.rows),
        )
    }
}

/// Some neighbouring cells.
struct Block {
    columns: Range<usize>,
    rows: Range<usize>,
}

impl Block {
    /// A single cell has none.
    fn halves(&self) -> Option<[Self; 2]> {
        let halved = |whole: &Range<usize>| {
            let middle = whole.start.midpoint(whole.end);
            [whole.start..middle, middle..whole.end]
        };
        match self.columns.len() > self.rows.len() {
            true => Some(halved(&self.columns).map(|columns| Self { columns, rows: self.rows.clone() })),
            false if self.rows.len() == 1 => None,
            false => Some(halved(&self.rows).map(|rows| Self { columns: self.columns.clone(), rows })),
        }
    }
}

/// What bounds the distance to a curve from above and from below.
struct Bounds {
    start: Point,
    chord: Point,
    /// The chord over its squared length.
    along_chord: Point,
    /// From the start to the two other corners of a trapezium that holds the curve.
    shoulders: [Point; 2],
    /// How far the curve strays from its chord.
    bulge: f32,
}

impl Bounds {
    fn new(curve: &Segment) -> Self {
        let chord = curve.chord();
        let control = curve.control - curve.start;
        Self {
            start: curve.start,
            chord,
            along_chord: chord * (1.0 / chord.dot(chord)),
            shoulders: [control * 0.5, (control + chord) * 0.5],
            bulge: 0.5 * control.cross(chord).abs() / chord.length(),
        }
    }

    /// From the chord's nearest point to `point`.
    #[inline]
    fn away(&self, point: Point) -> Point {
        let offset = point - self.start;
        offset - self.chord * lesser(greater(offset.dot(self.along_chord), 0.0), 1.0)
    }

    /// The most that the distance can be. It is convex, so within a box it lies under a plane that it lies under at the
    /// corners.
    #[inline]
    fn most(&self, point: Point) -> f32 {
        self.away(point).length() + self.bulge
    }

    /// The least that the distance can be at each corner, by a line that has the whole curve behind it and faces `centre`.
    #[inline]
    fn least(&self, centre: Point, corners: &[Point; 4]) -> [f32; 4] {
        let away = self.away(centre);
        let facing = away * (1.0 / greater(away.length(), 1.0));
        let [first, second] = self.shoulders.map(|shoulder| shoulder.dot(facing));
        let front = greater(greater(first, second), greater(self.chord.dot(facing), 0.0));
        corners.map(|corner| (corner - self.start).dot(facing) - front)
    }
}

/// The curves of every cell. They include each curve that enters the cell.
pub(super) struct CellLists {
    /// Row by row, each cell's part of `curves`.
    cells: Vec<Range<usize>>,
    curves: Vec<u16>,
}

impl CellLists {
    pub fn new(curves: &[Segment], grid: &Grid) -> Result<Self> {
        let mut search = Search {
            grid,
            bounds: memory::collect(curves.iter().map(Bounds::new))?,
            candidates: memory::collect(0..curves.len() as u16)?,
            found: Self { cells: memory::filled(grid.columns * grid.rows, 0..0)?, curves: Vec::new() },
        };
        search.divide(&Block { columns: 0..grid.columns, rows: 0..grid.rows }, 0)?;
        Ok(search.found)
    }

    /// The indices of a cell's curves. Cells are counted row by row.
    pub fn of_cell(&self, cell: usize) -> &[u16] {
        &self.curves[self.cells[cell].clone()]
    }

    pub fn total_length(&self) -> usize {
        self.curves.len()
    }
}

struct Search<'a> {
    grid: &'a Grid,
    bounds: Vec<Bounds>,
    /// The lists of the blocks that are being divided, the innermost last.
    candidates: Vec<u16>,
    found: CellLists,
}

impl Search<'_> {
    /// The block's candidates run from `first` to the end.
    fn divide(&mut self, block: &Block, first: usize) -> Result<()> {
        let end = self.candidates.len();
        let Some(halves) = block.halves() else {
            let CellLists { cells, curves } = &mut self.found;
            cells[block.rows.start * self.grid.columns + block.columns.start] =
                curves.len()..curves.len() + end - first;
            return memory::extend(curves, self.candidates[first..].iter().copied());
        };
        for half in &halves {
            self.push_those_near(self.grid.bounds(half), first..end)?;
            self.divide(half, end)?;
            self.candidates.truncate(end);
        }
        Ok(())
    }

    /// A curve is ruled out if, all over the area, it is out of range or farther than the curve nearest the centre.
    fn push_those_near(&mut self, area: Rect, among: Range<usize>) -> Result<()> {
        let centre = area.centre();
        let corners = area.grown(SLACK).corners();
        let listed = self.candidates[among.clone()].iter().map(|&curve| &self.bounds[usize::from(curve)]);
        // The bits of positive floats are in the same order as the floats.
        let Some(nearest) = listed.min_by_key(|curve| curve.most(centre).to_bits()) else { return Ok(()) };
        let enough = corners.map(|corner| nearest.most(corner) + SLACK);
        memory::reserve(&mut self.candidates, among.len())?;
        for place in among {
            let curve = self.candidates[place];
            let least = self.bounds[usize::from(curve)].least(centre, &corners);
            let is_farther = least.iter().zip(enough).all(|(&least, enough)| least > enough);
            if !is_farther && least.iter().any(|&least| least <= self.grid.range) {
                self.candidates.push(curve);
            }
        }
        Ok(())
    }
}
