//! Adaptive distance fields (ADFs), after Perry and Frisken: quadtrees of bi-quadratic cells.
//!
//! A cell holds a patch, which is a polynomial through nine distances. Building starts from one cell round the whole
//! field, tests its patch at 32 points, and divides it into four wherever the error is too large. Cells are thus large
//! along straight edges and far from the outline, and small only at detail. A cell near two edges holds a patch for
//! each, which keeps corners sharp without dividing.
//!
//! A single point is read by descending the tree. A grid is read in cell order: each cell writes the samples that fall
//! inside it. For small sizes, the field also keeps a regular lattice of distances, which is quicker still.

pub(crate) mod cell;
mod from_field;
mod from_shape;
mod lattice;
mod paint;
mod paint_turned;
mod pickers;
mod probes;
mod strip;
mod surface;
mod target;
mod tree;

pub(crate) use tree::{CellSource, Tree};

use crate::error::{Result, check_range, ensure};
use crate::field::{Field, FieldInfo, Query, RampedPixels, Sample, SampleGrid, Turn};
use crate::limits::{MAX_ADF_DEPTH, MAX_COORDINATE, MIN_ADF_RANGE};
use crate::memory;
use crate::shape::{Point, Rect};
use crate::simd::vectorised;
use from_field::FieldCells;
use from_shape::ShapeCells;
use lattice::Lattice;
use target::Target;

/// What building takes for a segment: its nearest points to the probes, and its place in each level's list.
const BUILDING_BYTES_PER_SEGMENT: usize = 2048;

/// How exact an adaptive field is, and how far from the outline. Lengths are in the field's units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AdfOptions {
    /// Cells are divided until they are within this of the field they are built from. The default is 1/1024.
    pub error: f32,
    /// Distances are kept up to this far from the outline. The default, 1/48, is all that plain drawing needs.
    pub range: f32,
}

setters!(AdfOptions {
    with_error(error: f32),
    with_range(range: f32),
});

impl Default for AdfOptions {
    fn default() -> Self {
        Self::new(1.0 / 1024.0, 1.0 / 48.0)
    }
}

impl AdfOptions {
    /// Options from an error and a range.
    pub const fn new(error: f32, range: f32) -> Self {
        Self { error, range }
    }

    /// The least error that the deepest cells can reach for ink in `bounds`.
    pub(crate) fn least_error(&self, bounds: Rect) -> f32 {
        (bounds.longer_side() + 2.0 * self.range).max(bounds.magnitude()) / (4 << MAX_ADF_DEPTH) as f32
    }
}

/// An adaptive distance field. It is slower to make than an exact field and much quicker to read.
#[derive(Clone, Debug, PartialEq)]
pub struct Adf {
    pub(crate) tree: Tree,
    lattice: Option<Lattice>,
    info: FieldInfo,
}

impl Adf {
    /// Approximates a field. An [`ExactField`](crate::field::ExactField) keeps its corners sharp at any size.
    pub fn new(field: &dyn Field, options: &AdfOptions) -> Result<Self> {
        let source = field.info();
        let &AdfOptions { error, range } = options;
        check_range("the adaptive field's range", range, MIN_ADF_RANGE, MAX_COORDINATE)?;
        ensure!(
            range <= source.range,
            FieldRange,
            "a range of {range} was asked of a field that holds {}",
            source.range
        );
        let bounds = if source.bounds.is_empty() { Rect::default() } else { source.bounds };
        bounds.check()?;
        check_range("the adaptive field's error", error, options.least_error(bounds), MAX_COORDINATE)?;

        let target = Target::new(bounds, error, range);
        let tree = match field.as_exact() {
            Some(exact) => {
                memory::check_room(exact.shape().segments().len(), BUILDING_BYTES_PER_SEGMENT)?;
                vectorised!(simd => Tree::grow(target.root, range, &mut ShapeCells::new(simd, exact, target)))
            }
            None => Tree::grow(target.root, range, &mut FieldCells { field, target }),
        }?;
        let inherited = if field.as_exact().is_some() { 0.0 } else { source.error };
        Ok(Self::from_tree(tree, FieldInfo { bounds, error: error + inherited, range, ..source }))
    }

    /// The field of a finished tree. Its lattice is sampled from the tree.
    pub(crate) fn from_tree(tree: Tree, info: FieldInfo) -> Self {
        let plain = Self { tree, lattice: None, info };
        // The lattice's shuffles place bytes for a little-endian CPU.
        let lattice = Lattice::new(&plain.tree, &info, |grid| plain.sample_grid(Query::FULL, grid))
            .filter(|_| cfg!(target_endian = "little"));
        Self { lattice, ..plain }
    }

    /// The number of cells, branches included.
    pub fn cell_count(&self) -> usize {
        self.tree.cells.len()
    }

    /// The square of each cell that is not a branch. This is for the tools, and is not promised.
    #[doc(hidden)]
    pub fn leaf_squares(&self) -> impl Iterator<Item = Rect> {
        self.tree.contents().filter(|(_, leaf)| leaf.is_some()).map(|(address, _)| {
            let square = self.tree.root.part(address);
            Rect::around([square.centre]).grown(square.half)
        })
    }

    /// The bytes that it occupies.
    pub fn memory(&self) -> usize {
        size_of::<Self>() + self.tree.heap_bytes() + self.lattice.as_ref().map_or(0, Lattice::heap_bytes)
    }
}

impl Field for Adf {
    fn info(&self) -> FieldInfo {
        self.info
    }

    /// Each point descends the tree by itself.
    fn sample(&self, points: &[Point], query: Query, samples: &mut [Sample]) {
        let level = self.tree.level_for(query.detail);
        let reach = query.reach.min(self.tree.range);
        for (&point, sample) in points.iter().zip(samples) {
            *sample = self.tree.sample(point, level, reach);
        }
    }

    fn sample_grid(&self, query: Query, grid: &mut SampleGrid) {
        let reach = query.reach.min(self.tree.range);
        let level = || self.tree.level_for(query.detail);
        let lattice = self.lattice.as_ref().filter(|lattice| lattice.serves(query.detail, grid));
        match (lattice, grid.has_gradients()) {
            (Some(lattice), false) => vectorised!(simd => lattice.paint::<_, false>(simd, reach, grid)),
            (Some(lattice), true) => vectorised!(simd => lattice.paint::<_, true>(simd, reach, grid)),
            (None, false) => vectorised!(simd => self.tree.paint::<_, false>(simd, level(), reach, grid)),
            (None, true) => vectorised!(simd => self.tree.paint::<_, true>(simd, level(), reach, grid)),
        }
    }

    fn shade_grid(&self, query: Query, grid: &mut SampleGrid, pixels: &mut RampedPixels<'_>) -> bool {
        let Some(lattice) = self.lattice.as_ref().filter(|lattice| lattice.serves(query.detail, grid)) else {
            return false;
        };
        vectorised!(simd => lattice.shade(simd, grid, pixels));
        true
    }

    fn sample_turned_grid(&self, query: Query, turn: &Turn, grid: &mut SampleGrid) {
        let Self { tree, lattice, .. } = self;
        let reach = query.reach.min(tree.range);
        let level = tree.level_for(query.detail);
        match (lattice.as_ref().filter(|lattice| lattice.holds(query.detail)), grid.has_gradients()) {
            (Some(lattice), _) => vectorised!(simd => lattice.paint_turned(simd, reach, turn, grid)),
            (None, false) => {
                vectorised!(simd => tree.paint_turned::<_, false>(simd, level, reach, turn, grid))
            }
            (None, true) => vectorised!(simd => tree.paint_turned::<_, true>(simd, level, reach, turn, grid)),
        }
    }

    fn cell_side(&self, point: Point) -> f32 {
        2.0 * self.tree.root.part(self.tree.locate(point, MAX_ADF_DEPTH).address).half
    }
}
