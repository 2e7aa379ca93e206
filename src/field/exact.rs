//! The exact field of a shape, measured afresh for every sample.
//!
//! Samples go in tiles of sixteen. The [index](super::segment_index) finds the segments within reach of a tile, and the
//! [kernel](super::kernel) measures to each. The sign comes from counting the outline's crossings on a ray to the left.
//! Parts of a grid that no segment is near are filled without measuring, and a small grid has [its own
//! method](super::small_grid).

use super::segment_index::SegmentIndex;
use super::tile::{TILE_SIDE, Tile, store_tile};
use super::{Field, FieldInfo, Query, Sample, SampleGrid, Turn, small_grid};
use crate::error::Result;
use crate::limits::MAX_QUERY_REACH;
use crate::memory;
use crate::shape::{Point, Rect, Shape, greater};
use crate::simd::{LANES, Lanes, vectorised};
use fearless_simd::{mask32x16, prelude::*};

/// Squares of this many samples a side are filled at once if no segment is near.
const SKIPPED_SIDE: usize = 16;
/// The kernel's error as a share of the shape's size, with room to spare over what the tests find.
const RELATIVE_ERROR: f32 = 1.0 / 16_384.0;
/// Up to this many pixels per em, the kernel's last Newton step is too small to see.
const ROUGH_UP_TO_SIZE: f32 = 32.0;

/// How deep probes go into the ink, as a share of the mean stroke width. A thinner stroke is a hairline.
const PROBE_DEPTH: f32 = 0.65;

/// The true distance to a shape's outline, at any range. It is quick to make and slower to read than an ADF.
#[derive(Clone, Debug)]
pub struct ExactField {
    shape: Shape,
    index: SegmentIndex,
    stroke_width: f32,
}

/// The field's values at one tile.
struct Values<S: Simd> {
    distance: Lanes<S>,
    gradient: [Lanes<S>; 2],
}

/// For each sample of a tile, the nearest point of the outline that has been found so far.
struct Nearest<S: Simd> {
    squared_distance: Lanes<S>,
    /// From the sample to the outline.
    offset: [Lanes<S>; 2],
    /// The outline's normal there.
    normal: [Lanes<S>; 2],
}

impl ExactField {
    /// Prepares a shape for sampling.
    pub fn new(shape: Shape) -> Self {
        Self::prepared(shape, false)
    }

    /// The same, but it fails if memory is short.
    pub(crate) fn try_new(shape: Shape) -> Result<Self> {
        Self::try_prepared(shape, false)
    }

    /// [`prepared`](Self::prepared), unless memory is short.
    pub(crate) fn try_prepared(shape: Shape, rough: bool) -> Result<Self> {
        memory::check_room_to_keep(shape.segments().len() * SegmentIndex::BYTES_PER_SEGMENT)?;
        Ok(Self::prepared(shape, rough))
    }

    /// Whether a glyph is small enough to be drawn from a rough field.
    pub(crate) fn may_be_rough(pixels_per_em: f32) -> bool {
        pixels_per_em <= ROUGH_UP_TO_SIZE
    }

    /// A `rough` field saves time by leaving out the kernel's last Newton step.
    fn prepared(shape: Shape, rough: bool) -> Self {
        let mut field =
            Self { index: SegmentIndex::new(shape.segments(), rough), shape, stroke_width: f32::INFINITY };
        if !field.shape.is_empty() {
            field.stroke_width = vectorised!(simd => field.measure_strokes(simd));
        }
        field
    }

    /// The shape that distances are measured to.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    pub(crate) fn memory(&self) -> usize {
        size_of::<Self>() + self.shape.contours().heap_bytes() + self.index.heap_bytes()
    }

    pub(crate) fn index(&self) -> &SegmentIndex {
        &self.index
    }

    /// The mean stroke width, or the width of the hairlines if they make up an eighth of the outline.
    ///
    /// The mean width is twice the area over the perimeter. Sixteen probes, spread along the outline, then go most of
    /// that width into the ink. If one comes out on the other side, its distance tells how thin the stroke was.
    #[inline(always)]
    fn measure_strokes<S: Simd>(&self, simd: S) -> f32 {
        let segments = self.shape.segments();
        let origin = self.shape.bounds().centre();
        let perimeter = self.index.perimeter(simd);
        let area: f32 = segments.iter().map(|segment| segment.swept_area(origin)).sum();
        let mean = greater(2.0 * area / perimeter, f32::MIN_POSITIVE);
        let depth = PROBE_DEPTH * mean;
        let probes = self.probes(simd, perimeter, depth);
        let come_out = (!self.index.inside(&probes)).to_bitmask().count_ones();
        if come_out < 2 {
            return mean;
        }
        // One probe may have come out at a serif's tip, so the one that came out furthest is not counted.
        let distances = self.values::<S, false>(&probes, depth).distance;
        let least = distances.simd_eq(distances.reduce_min()).to_bitmask();
        let first_least = mask32x16::from_bitmask(simd, least & least.wrapping_neg());
        let others = first_least.select(Lanes::splat(simd, 0.0), distances);
        (depth + others.reduce_min()).clamp(mean / 16.0, mean)
    }

    /// Sixteen points that lie `depth` inside the middles of segments, which are spread evenly along the outline.
    #[inline(always)]
    fn probes<S: Simd>(&self, simd: S, perimeter: f32, depth: f32) -> Tile<S> {
        let segments = self.shape.segments();
        let mut middle_xs = [0.0; LANES];
        let mut middle_ys = [0.0; LANES];
        let mut chord_xs = [0.0; LANES];
        let mut chord_ys = [0.0; LANES];
        for (lane, index) in self.index.spread_by_length(simd, perimeter).into_iter().enumerate() {
            let segment = &segments[(index as usize).min(segments.len() - 1)];
            let middle = (segment.start + segment.end) * 0.25 + segment.control * 0.5;
            let chord = segment.chord();
            middle_xs[lane] = middle.x;
            middle_ys[lane] = middle.y;
            chord_xs[lane] = chord.x;
            chord_ys[lane] = chord.y;
        }
        let dx = Lanes::load_array(simd, chord_xs);
        let dy = Lanes::load_array(simd, chord_ys);
        let scale = Lanes::splat(simd, depth) / (dx * dx + dy * dy).max(f32::MIN_POSITIVE).sqrt();
        // The ink lies to the left of the chord.
        Tile::new(
            Lanes::load_array(simd, middle_xs) - dy * scale,
            Lanes::load_array(simd, middle_ys) + dx * scale,
        )
    }

    /// Measures to one curve, and keeps its points where they are the nearest so far.
    #[inline(always)]
    fn measure_to<S: Simd, const GRADIENT: bool>(
        &self,
        curve: usize,
        tile: &Tile<S>,
        nearest: &mut Nearest<S>,
    ) {
        let curve = &self.index.curves[curve];
        let foot = curve.nearest(tile.x, tile.y);
        if GRADIENT {
            let nearer = foot.squared_distance.simd_lt(nearest.squared_distance);
            let [x, y] = curve.normal(&foot);
            nearest.offset =
                [nearer.select(foot.dx, nearest.offset[0]), nearer.select(foot.dy, nearest.offset[1])];
            nearest.normal = [nearer.select(x, nearest.normal[0]), nearer.select(y, nearest.normal[1])];
        }
        nearest.squared_distance = nearest.squared_distance.min(foot.squared_distance);
    }

    /// A tile's distances, clamped to `reach`, and its gradients if they are asked for.
    #[inline(always)]
    fn values<S: Simd, const GRADIENT: bool>(&self, tile: &Tile<S>, reach: f32) -> Values<S> {
        let simd = tile.x.simd;
        let zero = Lanes::splat(simd, 0.0);
        let mut squared_reach = reach * reach;
        let mut nearest =
            Nearest { squared_distance: zero + squared_reach, offset: [zero; 2], normal: [zero; 2] };
        // With a long reach most segments would pass the test below. Measuring to a near one first shortens it.
        if reach > tile.bounds.longer_side()
            && let Some(curve) = self.index.likely_nearest(simd, &tile.bounds)
        {
            self.measure_to::<S, GRADIENT>(curve, tile, &mut nearest);
            squared_reach = nearest.squared_distance.reduce_max();
        }
        for block in self.index.blocks_near(&tile.bounds, squared_reach) {
            for curve in self.index.near(simd, block, &tile.bounds, squared_reach) {
                self.measure_to::<S, GRADIENT>(curve, tile, &mut nearest);
            }
        }
        let unsigned = nearest.squared_distance.sqrt().min(reach);
        let distance = self.index.inside(tile).select(unsigned, -unsigned);
        if !GRADIENT {
            return Values { distance, gradient: [zero; 2] };
        }
        // On the outline the offset is only rounding noise, so the segment's normal stands in.
        let on_outline = unsigned.simd_le(1e-4 * self.shape.bounds().magnitude());
        let scale = (zero - 1.0) / on_outline.select(zero + 1.0, distance);
        let gradient = [
            on_outline.select(nearest.normal[0], nearest.offset[0] * scale),
            on_outline.select(nearest.normal[1], nearest.offset[1] * scale),
        ];
        Values { distance, gradient }
    }

    #[inline(always)]
    fn sample_points<S: Simd>(&self, simd: S, points: &[Point], reach: f32, samples: &mut [Sample]) {
        for (points, samples) in points.chunks(LANES).zip(samples.chunks_mut(LANES)) {
            // Unused lanes repeat the first point, so that they do not widen the tile's box.
            let mut xs = [points[0].x; LANES];
            let mut ys = [points[0].y; LANES];
            for (lane, point) in points.iter().enumerate() {
                xs[lane] = point.x;
                ys[lane] = point.y;
            }
            let tile = Tile::new(Lanes::load_array(simd, xs), Lanes::load_array(simd, ys));
            let Values { distance, gradient: [x, y] } = self.values::<S, true>(&tile, reach);
            for (lane, sample) in samples.iter_mut().enumerate() {
                *sample = Sample { distance: distance[lane], gradient: Point::new(x[lane], y[lane]) };
            }
        }
    }

    fn fill_by_tiles(&self, reach: f32, turn: Option<&Turn>, grid: &mut SampleGrid) {
        if grid.has_gradients() {
            vectorised!(simd => self.fill_grid::<_, true>(simd, reach, turn, grid));
        } else {
            vectorised!(simd => self.fill_grid::<_, false>(simd, reach, turn, grid));
        }
    }

    #[inline(always)]
    fn fill_grid<S: Simd, const GRADIENT: bool>(
        &self,
        simd: S,
        reach: f32,
        turn: Option<&Turn>,
        grid: &mut SampleGrid,
    ) {
        for first_row in (0..grid.rows).step_by(SKIPPED_SIDE) {
            let rows = first_row..(first_row + SKIPPED_SIDE).min(grid.rows);
            for first_column in (0..grid.columns).step_by(SKIPPED_SIDE) {
                let columns = first_column..(first_column + SKIPPED_SIDE).min(grid.columns);
                let square = grid.bounds(turn, [columns.start, columns.end - 1], [rows.start, rows.end - 1]);
                if let Some(distance) = self.constant_in(simd, &square, reach) {
                    for at in rows.clone().map(|row| row * grid.stride + first_column) {
                        grid.distances[at..at + SKIPPED_SIDE].fill(distance);
                        if GRADIENT {
                            grid.gradients[0][at..at + SKIPPED_SIDE].fill(0.0);
                            grid.gradients[1][at..at + SKIPPED_SIDE].fill(0.0);
                        }
                    }
                    continue;
                }
                for row in rows.clone().step_by(TILE_SIDE) {
                    for column in columns.clone().step_by(TILE_SIDE) {
                        let tile = match turn {
                            None => Tile::of_grid(simd, &grid.xs[column..], &grid.ys[row..]),
                            Some(turn) => Tile::of_turned_grid(simd, &grid.xs[column..], turn, row),
                        };
                        let values = self.values::<S, GRADIENT>(&tile, reach);
                        let at = row * grid.stride + column;
                        let stride = grid.stride;
                        store_tile(values.distance, &mut grid.distances[at..], stride);
                        if GRADIENT {
                            store_tile(values.gradient[0], &mut grid.gradients[0][at..], stride);
                            store_tile(values.gradient[1], &mut grid.gradients[1][at..], stride);
                        }
                    }
                }
            }
        }
    }

    /// The clamped distance all over `square`, if no segment is within reach of it.
    #[inline(always)]
    fn constant_in<S: Simd>(&self, simd: S, square: &Rect, reach: f32) -> Option<f32> {
        for block in self.index.blocks_near(square, reach * reach) {
            if self.index.near(simd, block, square, reach * reach).next().is_some() {
                return None;
            }
        }
        let centre = square.centre();
        let x = Lanes::splat(simd, centre.x);
        let y = Lanes::splat(simd, centre.y);
        let inside = self.index.inside(&Tile { x, y, bounds: Rect::spanning(centre, centre) });
        Some(if inside.any_true() { reach } else { -reach })
    }
}

impl Field for ExactField {
    fn info(&self) -> FieldInfo {
        let bounds = self.shape.bounds();
        let error = (bounds.longer_side() * RELATIVE_ERROR).max(bounds.magnitude() * 8.0 * f32::EPSILON);
        FieldInfo { error, ..FieldInfo::exact(bounds, self.stroke_width) }
    }

    fn sample(&self, points: &[Point], query: Query, samples: &mut [Sample]) {
        vectorised!(simd => self.sample_points(simd, points, query.reach.min(MAX_QUERY_REACH), samples));
    }

    fn sample_grid(&self, query: Query, grid: &mut SampleGrid) {
        let reach = query.reach.min(MAX_QUERY_REACH);
        if small_grid::is_small(grid, reach) {
            vectorised!(simd => small_grid::fill(simd, &self.index, reach, grid));
        } else {
            self.fill_by_tiles(reach, None, grid);
        }
    }

    fn sample_turned_grid(&self, query: Query, turn: &Turn, grid: &mut SampleGrid) {
        self.fill_by_tiles(query.reach.min(MAX_QUERY_REACH), Some(turn), grid);
    }

    fn as_exact(&self) -> Option<&ExactField> {
        Some(self)
    }
}
