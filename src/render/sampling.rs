//! Reads a field's distances for one piece of a drawing.
//!
//! The samples lie on a regular grid of the picture, and are taken back through the transform and the warp to the
//! field. If the transform is upright, each column has one x and each row one y, which fields read fastest. Otherwise
//! the columns and rows stay in pixels, and a [`Turn`] says where they lie in the field.

use super::plan::Plan;
use super::{Sampling, adaptive, density, resolve};
use crate::field::{AxisWarp, BLOCK_ROWS, Field, SampleGrid, Turn};
use crate::image::PixelBox;
use crate::shape::Point;
use crate::simd::LANES;

/// The centres of sixteen samples, counted from the start of the first.
const CENTRES: [f32; LANES] =
    [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5, 10.5, 11.5, 12.5, 13.5, 14.5, 15.5];

/// The samples of one piece. Their memory is reused for the next.
#[derive(Default)]
pub(super) struct Samples {
    pub grid: SampleGrid,
    /// The warp's slope at each column, or nothing if x is not warped.
    pub x_slopes: Vec<f32>,
    /// The same for each row.
    pub y_slopes: Vec<f32>,
    turn: Turn,
}

impl Samples {
    /// Samples `field` where the grid has been [placed](Self::place).
    #[inline(always)]
    pub fn read(&mut self, field: &dyn Field, plan: &Plan<'_>) {
        let is_upright = plan.to_field.is_upright();
        if is_upright {
            field.sample_grid(plan.query, &mut self.grid);
        } else {
            self.place_turned_rows(plan);
            field.sample_turned_grid(plan.query, &self.turn, &mut self.grid);
        }
        if plan.options.sampling == Sampling::Adaptive {
            let turn = (!is_upright).then_some(&self.turn);
            let ems_per_pixel = 1.0 / plan.options.pixels_per_em().least;
            adaptive::refine(field, plan.query, &plan.to_field, ems_per_pixel, turn, &mut self.grid);
        }
    }

    /// Sizes the grid for the pixels of `piece`, which is relative to the pen. Its columns and rows are set in the field
    /// if the transform is upright, and else in pixels.
    #[inline(always)]
    pub fn place(&mut self, plan: &Plan<'_>, piece: PixelBox) {
        let is_upright = plan.to_field.is_upright();
        let grid = &mut self.grid;
        // The grid's rows run upwards, and the piece's downwards.
        let bottom = -piece.top - piece.height as i32;
        let mut columns = AxisSamples::new(plan, 0, piece.left, piece.width);
        let mut rows = AxisSamples::new(plan, 1, bottom, piece.height);
        if is_upright {
            columns.transform(plan.to_field.xx, plan.to_field.dx);
            rows.transform(plan.to_field.yy, plan.to_field.dy);
        }
        let needs_gradients = plan.uniform_scale.is_none();
        grid.resize(columns.count, rows.count, needs_gradients);
        grid.ignores_signs = density::is_symmetric(plan.options);

        let xs = &mut grid.xs[..grid.stride];
        let ys = &mut grid.ys[..(grid.rows + BLOCK_ROWS).next_multiple_of(LANES)];
        columns.write_positions(xs);
        rows.write_positions(ys);
        self.x_slopes.clear();
        self.y_slopes.clear();
        if let Some(warp) = plan.warp.filter(|_| is_upright) {
            unfit(&warp.x, xs, &mut self.x_slopes);
            unfit(&warp.y, ys, &mut self.y_slopes);
        }
    }

    /// Finds where each row starts in the field, and the direction that all rows share.
    #[inline(always)]
    fn place_turned_rows(&mut self, plan: &Plan<'_>) {
        let Self { grid, turn, y_slopes, .. } = self;
        turn.along = plan.to_field.apply_to_vector(Point::new(1.0, 0.0));
        turn.spacing = plan.spacing[0];
        turn.origins.clear();
        for &y in &grid.ys[..grid.rows + BLOCK_ROWS] {
            let mut origin = plan.to_field.apply(Point::new(0.0, y));
            let mut slope = 1.0;
            // Of the transforms that are not upright, only those that keep rows level are hinted, and only in y.
            if let Some(warp) = plan.warp {
                let unfitted = warp.y.unfit(origin.y);
                origin.y = unfitted.design;
                slope = unfitted.slope;
            }
            turn.origins.push(origin);
            y_slopes.push(slope);
        }
    }
}

/// The evenly spaced samples along one axis of a piece.
struct AxisSamples {
    /// The number of the first. Numbers count from the pen, so that neither clipping nor pieces move a sample.
    first: i32,
    count: usize,
    /// The distance from one to the next.
    step: f32,
    /// The position of the pen's whole pixel.
    origin: f32,
}

impl AxisSamples {
    /// The samples of some pixels, with those beside them that the filter and the adjustments read.
    #[inline(always)]
    fn new(plan: &Plan<'_>, axis: usize, first_pixel: i32, pixels: u32) -> Self {
        let per_pixel = plan.samples[axis];
        let margin = resolve::apron(plan, axis) + plan.border() * per_pixel;
        Self {
            first: first_pixel * per_pixel as i32 - margin as i32,
            count: pixels as usize * per_pixel + 2 * margin,
            step: plan.spacing[axis],
            origin: 0.0,
        }
    }

    /// Changes the positions from pixels to the field's units.
    #[inline(always)]
    fn transform(&mut self, scale: f32, offset: f32) {
        self.step *= scale;
        self.origin = offset;
    }

    /// Fills `positions`, whose length is a multiple of [`LANES`].
    #[inline(always)]
    fn write_positions(&self, positions: &mut [f32]) {
        for (block, lanes) in positions.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let start = (self.first + (block * LANES) as i32) as f32;
            for (position, centre) in lanes.iter_mut().zip(CENTRES) {
                *position = (start + centre) * self.step + self.origin;
            }
        }
    }
}

/// Takes `positions` back through a warp and records its slopes, unless the warp moves nothing.
#[inline(always)]
fn unfit(warp: &AxisWarp, positions: &mut [f32], slopes: &mut Vec<f32>) {
    if !warp.knots.is_empty() {
        slopes.resize(positions.len(), 1.0);
        warp.unfit_all(positions, slopes);
    }
}
