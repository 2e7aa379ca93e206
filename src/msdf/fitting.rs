//! Adjusts texels so that the bilinearly sampled field is zero on the outline.
//!
//! Exact distances put the sampled edge inside every curve, and pull together the sides of a thin stroke. Each pass
//! moves the texels round a point of the outline against the value that a shader would read there.

use super::texels::{OutlinePoint, Texel, TexelGrid, median};
use crate::shape::{greater, lesser};

const PASSES: usize = 4;
/// Channels this near the median move with it, so that those which agree go on agreeing.
const TIED: f32 = 0.01;
/// Larger errors than this count by their size, not their square: what is minimised is the area on the wrong side.
const SMALL_ERROR: f32 = 0.02;
/// Keeps a texel that barely touches the outline from moving much.
const STIFFNESS: f32 = 0.02;
/// The most that one pass moves a texel.
const MAX_STEP: f32 = 0.4 / PASSES as f32;

/// The distances that bytes can hold.
#[derive(Clone, Copy)]
pub(super) struct ByteLevels {
    pub step: f32,
    /// Two levels lie half a step either side of this.
    pub middle: f32,
}

/// With `levels`, the values are also rounded to what bytes can hold, each making up for its neighbours' rounding.
pub(super) fn fit_edges(grid: &mut TexelGrid, points: &[OutlinePoint], levels: Option<ByteLevels>) {
    let mut slots = vec![u32::MAX; grid.texels.len()];
    let mut movable = Vec::new();
    let mut slot_of = |texel: usize| {
        if slots[texel] == u32::MAX {
            slots[texel] = movable.len() as u32;
            movable.push(texel);
        }
        slots[texel] as usize
    };
    let cells: Vec<([usize; 4], &[OutlinePoint])> = points
        .chunk_by(|a, b| a.cell == b.cell)
        .map(|points| (grid.corners(points[0].cell as usize).map(&mut slot_of), points))
        .collect();
    let mut values: Vec<Texel> = movable.iter().map(|&texel| grid.texels[texel]).collect();
    for _ in 0..PASSES {
        relax(&mut values, &cells, grid.limit, |_| true);
    }
    if let Some(ByteLevels { step, middle }) = levels {
        let round = |value: f32| ((((value - middle) / step + 128.0) as u8) as f32 - 127.5) * step + middle;
        values
            .iter_mut()
            .filter(|texel| texel[3] < 0.0)
            .for_each(|texel| *texel = [round(texel[0]), round(texel[1]), round(texel[2]), texel[3]]);
        relax(&mut values, &cells, grid.limit, |texel| texel[3] >= 0.0);
    }
    movable.iter().zip(values).for_each(|(&texel, value)| grid.texels[texel] = value);
}

#[inline]
fn relax(
    values: &mut [Texel],
    cells: &[([usize; 4], &[OutlinePoint])],
    limit: f32,
    may_move: impl Fn(&Texel) -> bool,
) {
    // For each texel, the weighted errors round it and the weights.
    let mut sums = vec![([0.0f32; 4], [STIFFNESS; 4]); values.len()];
    for (slots, points) in cells {
        let corners = slots.map(|slot| values[slot]);
        let is_free = corners.map(|texel| f32::from(may_move(&texel)));
        for point in *points {
            let x = point.within.x;
            let y = point.within.y;
            let shares = [(1.0 - x) * (1.0 - y), x * (1.0 - y), (1.0 - x) * y, x * y];
            let sampled: Texel = std::array::from_fn(|channel| {
                (0..4).map(|corner| corners[corner][channel] * shares[corner]).sum()
            });
            let error = median(sampled);
            let free_share = (0..4).map(|corner| shares[corner] * is_free[corner]).sum::<f32>();
            let weight = point.length * SMALL_ERROR / greater(error.abs(), SMALL_ERROR);
            let weights = sampled.map(|value| if (value - error).abs() <= TIED { weight } else { 0.0 });
            for (&slot, share) in slots.iter().zip(shares) {
                let (errors, total) = &mut sums[slot];
                *errors = std::array::from_fn(|channel| errors[channel] + weights[channel] * (share * error));
                *total =
                    std::array::from_fn(|channel| total[channel] + weights[channel] * (share * free_share));
            }
        }
    }
    for (texel, (errors, total)) in values.iter_mut().zip(sums).filter(|entry| may_move(entry.0)) {
        let within = |value: f32, most: f32| lesser(greater(value, -most), most);
        let moved: Texel = std::array::from_fn(|channel| {
            within(texel[channel] - within(errors[channel] / total[channel], MAX_STEP), limit)
        });
        *texel = [moved[0], moved[1], moved[2], texel[3]];
    }
}
