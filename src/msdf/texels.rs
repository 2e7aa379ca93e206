//! The grid while it is being made, and the points where the outline passes through it.

use crate::error::Result;
use crate::image::checked_image_bytes;
use crate::memory;
use crate::shape::{Point, Rect, Segment, Shape, greater, lesser};
use crate::simd::SetBits;
use fearless_simd::{f32x4, prelude::*, u8x32};

/// The distance between outline points, in texels.
const POINT_SPACING: f32 = 0.4;
/// Outline points kept for each texel of the grid. Only an outline far finer than the grid has more.
const MAX_POINTS_PER_TEXEL: usize = 8;

/// Three channels and the true distance, in texels.
pub(super) type Texel = [f32; 4];

#[inline(always)]
pub(super) fn median([red, green, blue, _]: Texel) -> f32 {
    greater(lesser(red, green), lesser(greater(red, green), blue))
}

/// A texel with each of its three channels replaced by the next.
#[inline(always)]
pub(super) fn next_channels<S: Simd>(texel: f32x4<S>) -> f32x4<S> {
    f32x4::load_array(texel.simd, [texel[1], texel[2], texel[0], texel[3]])
}

/// The median of three vectors, lane by lane.
#[inline(always)]
pub(super) fn medians<S: Simd, V: SimdFloat<S>>(red: V, green: V, blue: V) -> V {
    red.min(green).max(red.max(green).min(blue))
}

/// The weights with which bilinear sampling reads a cell's corners at a place within it.
#[inline(always)]
pub(super) fn corner_shares(Point { x, y }: Point) -> [f32; 4] {
    [(1.0 - x) * (1.0 - y), x * (1.0 - y), (1.0 - x) * y, x * y]
}

/// A texel with its three channels set to their median.
#[inline(always)]
pub(super) fn flattened(texel: Texel) -> Texel {
    let value = median(texel);
    [value, value, value, texel[3]]
}

#[inline]
pub(super) fn mix(from: Texel, to: Texel, share: f32) -> Texel {
    std::array::from_fn(|channel| from[channel] + (to[channel] - from[channel]) * share)
}

/// A byte for each texel or cell of a grid. Those that are not zero are marked, and can be listed quickly.
pub(super) struct Marks(pub Vec<u8>);

impl Marks {
    const AT_ONCE: usize = 32;

    pub fn new(grid: &TexelGrid) -> Self {
        Self(vec![0; grid.texels.len().next_multiple_of(Self::AT_ONCE)])
    }

    /// The marked indices, ascending.
    #[inline(always)]
    pub fn list<S: Simd>(&self, simd: S) -> Vec<usize> {
        let mut list = Vec::with_capacity(self.0.len().min(1024));
        for (chunk, marks) in self.0.as_chunks().0.iter().enumerate() {
            let marked = u8x32::load_array_ref(simd, marks).simd_ne(0).to_bitmask();
            list.extend(SetBits::counted_from(chunk * Self::AT_ONCE, marked as u32));
        }
        list
    }
}

pub(super) struct TexelGrid {
    pub width: usize,
    pub height: usize,
    /// Distances are clamped to this.
    pub limit: f32,
    pub texels: Vec<Texel>,
}

/// A point of the outline. A cell is the square between four texels' centres, named by the top left one.
#[derive(Clone, Copy)]
pub(super) struct OutlinePoint {
    pub cell: u32,
    pub segment: u32,
    /// The place within the cell, from 0 to 1.
    pub within: Point,
    /// The length of outline that it stands for.
    pub length: f32,
}

impl TexelGrid {
    pub fn new(width: u32, height: u32, limit: f32) -> Result<Self> {
        checked_image_bytes(width, height, width as usize * size_of::<Texel>())?;
        let width = width as usize;
        let height = height as usize;
        Ok(Self { width, height, limit, texels: memory::zeros(width * height)? })
    }

    /// The texels at a cell's corners, the upper two first.
    #[inline]
    pub fn corners(&self, cell: usize) -> [usize; 4] {
        [cell, cell + 1, cell + self.width, cell + self.width + 1]
    }

    /// Marks the texels that shape the edge: the corners of the cells that the outline passes through.
    pub fn edge_texels(&self, points: &[OutlinePoint]) -> Marks {
        let mut marks = Marks::new(self);
        for texel in points.iter().flat_map(|point| self.corners(point.cell as usize)) {
            marks.0[texel] = 1;
        }
        marks
    }

    /// Evenly spaced points of the outline, where it lies between texel centres.
    pub fn outline_points(&self, shape: &Shape) -> Result<Vec<OutlinePoint>> {
        let mut points = Vec::with_capacity(1024);
        for (index, segment) in (0..).zip(shape.segments()) {
            self.add_points(&mut points, index, segment, 0)?;
        }
        Ok(points)
    }

    fn add_points(
        &self,
        points: &mut Vec<OutlinePoint>,
        index: u32,
        segment: &Segment,
        depth: u8,
    ) -> Result<()> {
        let cells = Rect::new(0.5, 0.5, self.width as f32 - 0.5, self.height as f32 - 0.5);
        let length = segment.chord().length();
        if !segment.bounds().touches(&cells) || points.len() > MAX_POINTS_PER_TEXEL * self.texels.len() {
            return Ok(());
        }
        // Halving finds the part of a very long segment that crosses the grid.
        if length > 256.0 {
            return segment
                .split(0.5)
                .iter()
                .filter(|_| depth < 32)
                .try_for_each(|half| self.add_points(points, index, half, depth + 1));
        }
        let count = (length / POINT_SPACING) as usize + 1;
        memory::reserve(points, count)?;
        let share = 1.0 / count as f32;
        for step in 0..count as u32 {
            let Point { x, y } = segment.at((step as f32 + 0.5) * share) - Point::new(0.5, 0.5);
            if x >= 0.0 && y >= 0.0 && x < cells.width() && y < cells.height() {
                let column = x as u32;
                let row = y as u32;
                let within = Point::new(x - column as f32, y - row as f32);
                points.push(OutlinePoint {
                    cell: row * self.width as u32 + column,
                    segment: index,
                    within,
                    length: length * share,
                });
            }
        }
        Ok(())
    }
}
