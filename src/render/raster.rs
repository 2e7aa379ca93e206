//! Draws a field piece by piece, so that the samples stay in the processor's cache at any size.

use super::plan::{Pen, Plan};
use super::resolve::{self, Plane};
use super::{Effect, PixelMode, Sampling, adaptive, density, perception};
use crate::field::{BLOCK_ROWS, Field, SampleGrid, Turn};
use crate::image::{Canvas, Paint, PixelBox};
use crate::shape::Point;
use crate::simd::{LANES, Lanes, grow, vectorised};
use crate::spare::{self, Spare};
use fearless_simd::{i32x16, prelude::*, u32x16};

/// The most samples across a piece, and roughly the most in one.
const PIECE_COLUMNS: usize = 1024;
const PIECE_SAMPLES: usize = 32_768;

const CENTRES: [f32; LANES] =
    [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5, 10.5, 11.5, 12.5, 13.5, 14.5, 15.5];

static SPARE: Spare<Scratch> = Spare::new();

/// Memory that is reused from piece to piece. No pixel depends on what it held.
#[derive(Default)]
struct Scratch {
    grid: SampleGrid,
    turn: Turn,
    slopes: [Vec<f32>; 2],
    plane: Plane,
    bytes: Vec<u8>,
}

impl spare::Scratch for Scratch {}

/// Draws the pixels of `area`, which lies inside the canvas's clip.
pub(super) fn draw(
    field: &dyn Field,
    plan: &Plan<'_>,
    pen: Pen,
    area: PixelBox,
    canvas: &mut Canvas<'_>,
    paint: &Paint,
) {
    let mut width = area.width as usize;
    let mut height = area.height as usize;
    if width * plan.samples[0] > 128 || height * plan.samples[1] > 128 {
        width = width.min(PIECE_COLUMNS / plan.samples[0]);
        height = (PIECE_SAMPLES / ((width * plan.samples[0] + LANES) * plan.samples[1])).max(4);
    }
    SPARE.with(|scratch| {
        let mut left = 0;
        let mut top = 0;
        while top < area.height as usize {
            let piece =
                PixelBox::new(area.left + left as i32, area.top + top as i32, width as u32, height as u32)
                    .intersection(&area);
            scratch.sample(field, plan, piece.moved(-pen.whole[0], -pen.whole[1]));
            vectorised!(simd => scratch.paint(simd, plan, piece, canvas, paint));
            (left, top) =
                if left + width < area.width as usize { (left + width, top) } else { (0, top + height) };
        }
    });
}

/// Pixels computed round a piece, for adjustments that read their neighbours.
#[inline]
fn border(plan: &Plan<'_>) -> usize {
    let options = plan.options;
    usize::from(options.mode != PixelMode::Mono && (options.edge_contrast > 0.0 || options.darkening > 0.0))
}

impl Scratch {
    /// Fills the grid for `piece`, which is relative to the pen.
    #[inline(always)]
    fn sample(&mut self, field: &dyn Field, plan: &Plan<'_>, piece: PixelBox) {
        let Self { grid, turn, slopes, .. } = self;
        let to_field = plan.to_field;
        let is_upright = plan.to_field.is_upright();
        // Samples are numbered from the pen, so that clipping and pieces never move them.
        let margins = [0, 1].map(|axis| resolve::apron(plan, axis) + border(plan) * plan.samples[axis]);
        let count = |axis: usize, pixels: u32| pixels as usize * plan.samples[axis] + 2 * margins[axis];
        grid.resize(count(0, piece.width), count(1, piece.height), plan.uniform_scale.is_none());
        grid.ignores_signs = density::is_symmetric(plan.options);
        let lengths = [grid.stride, (grid.rows + BLOCK_ROWS).next_multiple_of(LANES)];
        let axes = [
            (&mut grid.xs, piece.left, to_field.xx, to_field.dx),
            (&mut grid.ys, -piece.top - piece.height as i32, to_field.yy, to_field.dy),
        ];
        for (axis, (positions, first_pixel, scale, offset)) in axes.into_iter().enumerate() {
            let (scale, offset) =
                if is_upright { (scale * plan.spacing[axis], offset) } else { (plan.spacing[axis], 0.0) };
            let first = first_pixel * plan.samples[axis] as i32 - margins[axis] as i32;
            let positions = &mut positions[..lengths[axis]];
            for (block, lanes) in positions.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
                let start = (first + (block * LANES) as i32) as f32;
                for (position, centre) in lanes.iter_mut().zip(CENTRES) {
                    *position = (start + centre) * scale + offset;
                }
            }
            slopes[axis].clear();
            if let Some(warp) = plan.warp.filter(|warp| is_upright && !warp[axis].knots.is_empty()) {
                slopes[axis].resize(positions.len(), 1.0);
                warp[axis].unfit(positions, &mut slopes[axis]);
            }
        }

        if is_upright {
            field.sample_grid(plan.query, grid);
        } else {
            turn.along = to_field.apply_to_vector(Point::new(1.0, 0.0));
            turn.spacing = plan.spacing[0];
            turn.origins.clear();
            for &y in &grid.ys[..grid.rows + BLOCK_ROWS] {
                // A transform that keeps rows level is the only kind that comes with a warp here, and that is vertical.
                let origin = to_field.apply(Point::new(0.0, y));
                let (origin, slope) = plan.warp.map_or((origin, 1.0), |warp| warp[1].unfit_y(origin));
                turn.origins.push(origin);
                slopes[1].push(slope);
            }
            field.sample_turned_grid(plan.query, turn, grid);
        }
        if plan.options.sampling == Sampling::Adaptive {
            let xs = grid.xs.clone();
            let ys = grid.ys.clone();
            let place = |column: usize, row: usize, offset| {
                let centre =
                    if is_upright { Point::new(xs[column], ys[row]) } else { turn.point(xs[column], row) };
                to_field.apply_to_vector(offset) + centre
            };
            adaptive::refine(field, plan.query, 1.0 / plan.options.pixels_per_em().0, grid, place);
        }
    }

    #[inline(always)]
    fn paint<S: Simd>(
        &mut self,
        simd: S,
        plan: &Plan<'_>,
        piece: PixelBox,
        canvas: &mut Canvas<'_>,
        paint: &Paint,
    ) {
        let Self { grid, slopes, plane, bytes, .. } = self;
        if let Some(scale) = plan.uniform_scale.filter(|_| is_plain(plan)) {
            let stride = plain_bytes(simd, plan, scale, grid, piece, bytes);
            return canvas.paint_rows(piece, bytes, stride, 1, paint);
        }
        match plan.uniform_scale {
            Some(scale) => density::uniform(simd, plan, scale, grid),
            None => density::directional(simd, plan, slopes, grid),
        }
        let border = border(plan);
        let channels = plan.options.mode.stripes().iter().product::<usize>();
        let size = [piece.width, piece.height].map(|pixels| pixels as usize + 2 * border);
        resolve::resolve(simd, plan, grid, size, plane);
        if border > 0 {
            perception::adjust(plan.options, plane, size, channels);
        }
        let values = &mut plane.values[..plane.stride * size[1]];
        if !plan.tone.is_identity() {
            values.iter_mut().for_each(|value| *value = plan.tone.apply(*value));
        }
        grow(bytes, values.len() + LANES);
        // The plane's rows run upwards, and the canvas's downwards.
        for row in 0..size[1] {
            let from = row * plane.stride;
            let to = (size[1] - 1 - row) * plane.stride;
            for column in (0..size[0] * channels).step_by(LANES) {
                let coverage = Lanes::from_slice(simd, &values[from + column..from + column + LANES]);
                bytes[to + column..to + column + LANES].copy_from_slice(&to_bytes(coverage));
            }
        }
        canvas.paint_rows(piece, &bytes[border * (plane.stride + channels)..], plane.stride, channels, paint);
    }
}

/// Whether the drawing is the default kind, which needs only one pass from distances to bytes.
#[inline]
fn is_plain(plan: &Plan<'_>) -> bool {
    let is_grey_fill = plan.options.mode == PixelMode::Grey && plan.options.effect == Effect::Fill;
    is_grey_fill
        && plan.samples[0] <= 2
        && plan.tone.is_identity()
        && plan.tone.filter_width == 1.0
        && border(plan) == 0
}

/// Fills `bytes` with a plain drawing's rows, top first, and gives their stride.
#[inline(always)]
fn plain_bytes<S: Simd>(
    simd: S,
    plan: &Plan<'_>,
    ems_per_pixel: f32,
    grid: &SampleGrid,
    piece: PixelBox,
    bytes: &mut Vec<u8>,
) -> usize {
    let stride = (piece.width as usize).next_multiple_of(LANES);
    let rows = piece.height as usize;
    grow(bytes, stride * rows + LANES);
    let steepness = plan.samples[0] as f32 / plan.ramp_width;
    let scale = steepness / ems_per_pixel;
    let middle = plan.options.embolden * steepness + 0.5;
    let distances = &grid.distances[..];
    let above = grid.stride;
    let bytes = &mut bytes[..];
    for column in (0..stride).step_by(LANES) {
        let mut from = plan.samples[0] * column;
        let mut to = rows * stride + column;
        for _ in 0..rows {
            to -= stride;
            let coverage = if plan.samples[0] == 2 {
                resolve::mean_of_four(
                    distances,
                    from,
                    above,
                    #[inline(always)]
                    |lanes| density::ramp(simd, lanes, scale, middle),
                )
            } else {
                density::ramp(simd, &distances[from..from + LANES], scale, middle)
            };
            bytes[to..to + LANES].copy_from_slice(&to_bytes(coverage));
            from += plan.samples[0] * above;
        }
    }
    stride
}

#[inline(always)]
fn to_bytes<S: Simd>(coverage: Lanes<S>) -> [u8; LANES] {
    let levels: u32x16<S> = (coverage * 255.0 + 0.5).to_int::<i32x16<S>>().cast_unsigned();
    let (low, high) = levels.split();
    let (low, high) = low.narrow(high).split();
    low.narrow(high).to_array()
}
