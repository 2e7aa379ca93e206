//! Draws a field piece by piece, so that the samples stay in the processor's cache at any size.

use super::plan::{Pen, Plan};
use super::resolve::{self, Plane};
use super::{PixelMode, Sampling, adaptive, density, perception};
use crate::field::{Field, SampleGrid};
use crate::image::{Canvas, Coverage, Paint, PixelBox};
use crate::shape::Point;
use crate::simd::{LANES, Lanes, vectorised};
use fearless_simd::{i32x16, prelude::*, u32x16};

/// The most samples across a piece, and roughly the most in one.
const PIECE_COLUMNS: usize = 1024;
const PIECE_SAMPLES: usize = 32_768;

/// Memory that one drawing reuses for all its pieces.
#[derive(Default)]
struct Scratch {
    grid: SampleGrid,
    slopes: [Vec<f32>; 2],
    plane: Plane,
    bytes: Vec<u8>,
}

/// Draws the pixels of `area`, which lies inside the canvas's clip.
pub(super) fn draw(
    field: &dyn Field,
    plan: &Plan<'_>,
    pen: Pen,
    area: PixelBox,
    canvas: &mut Canvas<'_>,
    paint: &Paint,
) {
    let width = (area.width as usize).min(PIECE_COLUMNS / plan.samples[0]);
    let height = (PIECE_SAMPLES / ((width * plan.samples[0] + LANES) * plan.samples[1])).max(4);
    let mut scratch = Scratch::default();
    for top in (0..area.height).step_by(height) {
        for left in (0..area.width).step_by(width) {
            let piece =
                PixelBox::new(area.left + left as i32, area.top + top as i32, width as u32, height as u32);
            let piece = piece.intersection(&area);
            scratch.sample(field, plan, piece.moved(-pen.whole[0], -pen.whole[1]));
            vectorised!(simd => scratch.paint(simd, plan, piece, canvas, paint));
        }
    }
}

/// Pixels computed round a piece, for adjustments that read their neighbours.
#[inline]
fn border(plan: &Plan<'_>) -> usize {
    let options = plan.options;
    usize::from(options.mode != PixelMode::Mono && (options.edge_contrast > 0.0 || options.darkening > 0.0))
}

impl Scratch {
    /// Fills the grid for `piece`, which is relative to the pen.
    #[inline]
    fn sample(&mut self, field: &dyn Field, plan: &Plan<'_>, piece: PixelBox) {
        let Self { grid, slopes, .. } = self;
        let (to_field, is_upright) = (plan.to_field, plan.to_field.is_upright());
        // Samples are numbered from the pen, so that clipping and pieces never move them.
        let positions = |axis: usize, first_pixel: i32, pixels: u32, scale: f32, offset: f32| {
            let margin = (resolve::apron(plan, axis) + border(plan) * plan.samples[axis]) as i32;
            let (samples, spacing) = (plan.samples[axis] as i32, 1.0 / plan.samples[axis] as f32);
            let (scale, offset) = if is_upright { (scale * spacing, offset) } else { (spacing, 0.0) };
            let first = first_pixel * samples - margin;
            (first..first + pixels as i32 * samples + 2 * margin)
                .map(move |sample| (sample as f32 + 0.5) * scale + offset)
        };
        let xs = positions(0, piece.left, piece.width, to_field.xx, to_field.dx);
        let ys = positions(1, -piece.top - piece.height as i32, piece.height, to_field.yy, to_field.dy);
        grid.place(xs, ys, plan.uniform_scale.is_none());

        if is_upright {
            for ((warp, positions), slopes) in
                plan.warp.into_iter().flatten().zip([&mut grid.xs, &mut grid.ys]).zip(slopes.iter_mut())
            {
                slopes.resize(positions.len(), 1.0);
                warp.unfit(positions, slopes);
            }
            field.sample_grid(plan.query, grid);
        } else {
            // A transform that keeps rows level is the only other kind that comes with a warp, and that is vertical.
            let unfit = |point: Point| plan.warp.map_or((point, 1.0), |warp| warp[1].unfit_y(point));
            slopes[1].clear();
            slopes[1].extend(grid.ys.iter().map(|&y| unfit(to_field.apply(Point::new(0.0, y))).1));
            grid.fill_by_points(field, plan.query, |pixel| unfit(to_field.apply(pixel)).0);
        }
        if plan.options.sampling == Sampling::Adaptive {
            let (xs, ys) = (grid.xs.clone(), grid.ys.clone());
            adaptive::refine(
                field,
                plan.query,
                1.0 / plan.options.pixels_per_em().0,
                grid,
                |column, row, offset| {
                    let point = Point::new(xs[column], ys[row]);
                    let centre = match is_upright {
                        true => point,
                        false => plan
                            .warp
                            .map_or(to_field.apply(point), |warp| warp[1].unfit_y(to_field.apply(point)).0),
                    };
                    centre + to_field.apply_to_vector(offset)
                },
            );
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
        let Self { grid, slopes, plane, bytes } = self;
        match plan.uniform_scale {
            Some(scale) => density::uniform(simd, plan, scale, grid),
            None => density::directional(simd, plan, slopes, grid),
        }
        let (border, channels) = (border(plan), plan.options.mode.stripes().iter().product::<usize>());
        let size = [piece.width, piece.height].map(|pixels| pixels as usize + 2 * border);
        resolve::resolve(simd, plan, grid, size, plane);
        if border > 0 {
            perception::adjust(plan.options, plane, size, channels);
        }
        let values = &mut plane.values[..plane.stride * size[1]];
        if !plan.tone.is_identity() {
            values.iter_mut().for_each(|value| *value = plan.tone.apply(*value));
        }
        bytes.resize(values.len(), 0);
        for (values, bytes) in values.as_chunks::<LANES>().0.iter().zip(bytes.as_chunks_mut::<LANES>().0) {
            *bytes = to_bytes(Lanes::load_array_ref(simd, values));
        }
        for row in 0..piece.height as usize {
            let bytes = &bytes[(size[1] - 1 - border - row) * plane.stride + border * channels..]
                [..piece.width as usize * channels];
            let coverage = if channels == 1 { Coverage::Grey(bytes) } else { Coverage::Lcd(bytes) };
            canvas.paint_row(piece.left, piece.top + row as i32, coverage, paint);
        }
    }
}

#[inline(always)]
fn to_bytes<S: Simd>(coverage: Lanes<S>) -> [u8; LANES] {
    let levels: u32x16<S> = (coverage * 255.0 + 0.5).to_int::<i32x16<S>>().cast_unsigned();
    let (low, high) = levels.split();
    let (low, high) = low.relaxed_narrow(high).split();
    low.relaxed_narrow(high).to_array()
}
