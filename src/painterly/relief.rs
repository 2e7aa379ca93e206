//! A field's distances over a whole picture, on a lattice of every pixel or every other one.
//!
//! Far from the edge, most of an outline is a candidate for each sample, so reading a field there is slow. Instead the
//! nodes [beside the edge](super::edge) find their nearest points, and [those are spread](super::nearest) to the rest.

use super::edge;
use super::sheet::{Sheet, first_centre};
use crate::error::{Result, ensure};
use crate::field::{Field, SampleGrid};
use crate::limits::MAX_MARKED_NODES;
use crate::memory;
use crate::render::{Pen, floor_to_int};
use crate::shape::{Point, Rect};
use crate::simd::LANES;

/// From this many pixels to the unit, every other pixel is enough. It depends on the size alone, so that it cannot
/// change in the middle of an animation.
const HALVED_FROM_SIZE: f32 = 128.0;
/// Nodes beyond what was asked for, which interpolation and slopes read.
const BORDER: i32 = 3;

/// Places are in pixels from the field's origin, with y up, and distances are in pixels.
pub(super) struct Relief {
    /// The pixels from one node to the next.
    step: usize,
    /// The pixel of the first node, as a [`Sheet`] counts them, and its place.
    left: i32,
    bottom: i32,
    origin: Point,
    grid: SampleGrid,
}

/// What [`Relief::read_row`] reads.
#[derive(Clone, Copy)]
pub(super) enum Quantity {
    Distance,
    /// The gradient's x and y. It is a difference of distances, so it passes smoothly through zero on a ridge.
    SlopeX,
    SlopeY,
}

impl Relief {
    /// Measures a field that holds true distances, over an `area`.
    pub fn new(field: &dyn Field, size: f32, pen: Pen, area: Rect) -> Result<Self> {
        let step = if size >= HALVED_FROM_SIZE { 2 } else { 1 };
        let cell = step as f32;
        let count = |side: f32| (side / cell).min(MAX_MARKED_NODES as f32) as usize + 2 * BORDER as usize + 2;
        let columns = count(area.width()).next_multiple_of(LANES);
        let rows = count(area.height()).next_multiple_of(LANES);
        ensure!(
            columns.saturating_mul(rows) <= MAX_MARKED_NODES,
            LimitExceeded,
            "marks over {:.0} x {:.0} pixels need more than the limit of {MAX_MARKED_NODES} distances",
            area.width(),
            area.height()
        );
        // Nodes keep to the same pixels whatever the area, which moves with the ink.
        let first_pixel = |place: f32| (floor_to_int(place / cell) - BORDER) * step as i32;
        let left = first_pixel(area.x_min);
        let bottom = first_pixel(area.y_min);
        let origin = first_centre(pen) + Point::new(left as f32, bottom as f32);

        SampleGrid::check_room(columns, 3 * (rows + LANES))?;
        let mut grid = SampleGrid::default();
        let along =
            |start: f32, count: usize| (0..count).map(move |node| (start + node as f32 * cell) / size);
        grid.place(along(origin.x, columns), along(origin.y, rows), true);
        let nearest = edge::find(field, &mut grid, size / cell)?;
        let spare = std::mem::take(&mut grid.gradients);
        nearest.measure(cell, &mut grid.distances, grid.stride, spare)?;
        Ok(Self { step, left, bottom, origin, grid })
    }

    /// The distance at a place within the area.
    #[inline]
    pub fn distance(&self, place: Point) -> f32 {
        let at = (place - self.origin) * (1.0 / self.step as f32);
        let column = (at.x as i32).clamp(0, self.grid.columns as i32 - 2);
        let row = (at.y as i32).clamp(0, self.grid.rows as i32 - 2);
        let stride = self.grid.stride;
        let corners = &self.grid.distances[row as usize * stride + column as usize..][..stride + 2];
        let mix = |from: f32, to: f32, share: f32| from + (to - from) * share;
        let across = at.x - column as f32;
        let below = mix(corners[0], corners[1], across);
        let above = mix(corners[stride], corners[stride + 1], across);
        mix(below, above, at.y - row as f32)
    }

    /// Memory for [`Self::read_row`].
    pub fn row_buffer(&self) -> Result<Vec<f32>> {
        memory::zeros(2 * self.grid.columns * self.step + 2 * LANES)
    }

    /// The value at each pixel of a row of `sheet`. It runs on to a whole number of [`LANES`].
    #[inline(always)]
    pub fn read_row<'a>(
        &self,
        quantity: Quantity,
        sheet: &Sheet,
        row: usize,
        buffer: &'a mut [f32],
    ) -> &'a [f32] {
        let first_pixel = (sheet.left - self.left) as usize;
        let pixel_row = (sheet.bottom - self.bottom) as usize + row;
        let stride = self.grid.stride;
        let count = sheet.columns / self.step + 2;
        // A row of pixels lies on a row of nodes, or half way between two.
        let [below, above] = [pixel_row / self.step, pixel_row.div_ceil(self.step)]
            .map(|row| row * stride + first_pixel / self.step);
        let from = |first: usize| &self.grid.distances[first..first + count];
        let (nodes, pixels) = buffer.split_at_mut(self.grid.columns * self.step + LANES);
        let pairs = |reach: usize| from(below + reach).iter().zip(from(above + reach));
        if let Quantity::Distance = quantity {
            for (node, (below, above)) in nodes.iter_mut().zip(pairs(0)) {
                *node = 0.5 * (below + above);
            }
        } else {
            let reach = if let Quantity::SlopeX = quantity { 1 } else { stride };
            let before = from(below - reach).iter().zip(from(above - reach));
            let scale = 0.25 / self.step as f32;
            for (node, (after, before)) in nodes.iter_mut().zip(pairs(reach).zip(before)) {
                *node = scale * ((after.0 + after.1) - (before.0 + before.1));
            }
        }
        let length = sheet.columns.next_multiple_of(LANES);
        if self.step == 1 {
            return &nodes[..length];
        }
        for (pair, (own, next)) in
            pixels.as_chunks_mut().0.iter_mut().zip(nodes[..count].iter().zip(&nodes[1..]))
        {
            *pair = [*own, 0.5 * (own + next)];
        }
        &pixels[first_pixel % 2..][..length]
    }
}
