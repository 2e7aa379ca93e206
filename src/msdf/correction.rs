//! Removes what interpolating three channels gets wrong, mostly by setting a texel's channels to their median.

use super::collisions;
use super::damage::Damage;
use super::texels::{Marks, Texel, TexelGrid, corner_shares, flattened, median, mix};
use crate::field::{ExactField, Neighbourhood};
use crate::shape::{Point, Rect};
use crate::simd::{SetBits, vectorised};
use fearless_simd::prelude::*;

/// Artifacts further than this from the outline are all equally bad.
const WORST_ARTIFACT: f32 = 0.75;
/// A value this near zero may change its sign when it is rounded to a byte.
const CLEAR: f32 = 0.02;
/// Mending a cell can upset its neighbours, which are then looked at again.
const MAX_PASSES: usize = 4;
const NUDGES: usize = 2;

/// What counts as an artifact, and what may be done about one.
struct Policy {
    /// Ink or paper further than this on the wrong side of the outline is an artifact.
    allowance: f32,
    /// The sets of a cell's corners that are flattened in turn, with a bit for each corner. The empty set comes first.
    corner_sets: &'static [u8],
}

const BEFORE_FITTING: Policy =
    Policy { allowance: 0.2, corner_sets: &[0, 1, 2, 4, 8, 3, 5, 10, 12, 6, 9, 7, 11, 13, 14, 15] };
/// Fitting chose its small errors, so only larger ones count. Flattening a texel would undo its fit.
const AFTER_FITTING: Policy = Policy { allowance: 0.35, corner_sets: &[0] };

pub(super) fn correct(grid: &mut TexelGrid, field: &ExactField, edge_texels: &Marks) {
    if grid.width >= 2 && grid.height >= 2 {
        collisions::settle(grid, edge_texels);
        mend(grid, field, &BEFORE_FITTING);
    }
}

/// Mends what fitting has upset.
pub(super) fn correct_after_fitting(grid: &mut TexelGrid, field: &ExactField) {
    if grid.width >= 2 && grid.height >= 2 {
        mend(grid, field, &AFTER_FITTING);
    }
}

fn mend(grid: &mut TexelGrid, field: &ExactField, policy: &Policy) {
    vectorised!(simd => mend_artifacts(simd, grid, field, policy));
}

/// Facts about a texel, a bit for each. A cell has those that hold at all its corners, and so all over it.
#[derive(Clone, Copy, Default)]
struct Facts(u16);

impl Facts {
    /// Each of these is the place of three bits, one for each channel.
    const CLEARLY_POSITIVE: u16 = 0;
    const CLEARLY_NEGATIVE: u16 = 3;
    const AGREES_WITH_NEXT: u16 = 6;
    const IS_NOT_UNDERSTATED: u16 = 9;

    #[inline(always)]
    fn of_texel(texel: Texel) -> Self {
        let mut bits = u16::from(!is_understated(texel)) << Self::IS_NOT_UNDERSTATED;
        for channel in 0..3 {
            let value = texel[channel];
            let agrees = (value - texel[(channel + 1) % 3]).abs() < CLEAR;
            let of_channel = u16::from(value > CLEAR) << Self::CLEARLY_POSITIVE
                | u16::from(value < -CLEAR) << Self::CLEARLY_NEGATIVE
                | u16::from(agrees) << Self::AGREES_WITH_NEXT;
            bits |= of_channel << channel;
        }
        Self(bits)
    }

    #[inline(always)]
    fn of_cell([a, b, c, d]: [Self; 4]) -> Self {
        Self(a.0 & b.0 & c.0 & d.0)
    }

    #[inline(always)]
    fn channels(self, fact: u16) -> u16 {
        self.0 >> fact & 0b111
    }

    /// Whether a cell may have an artifact.
    #[inline(always)]
    fn is_doubtful(self) -> bool {
        let are_several = |channels: u16| channels & channels.wrapping_sub(1) != 0;
        // Two channels that keep one sign decide the median's, and two that agree are the median.
        let keeps_sign = are_several(self.channels(Self::CLEARLY_POSITIVE))
            | are_several(self.channels(Self::CLEARLY_NEGATIVE));
        let is_plain =
            (self.channels(Self::AGREES_WITH_NEXT) != 0) & (self.0 >> Self::IS_NOT_UNDERSTATED != 0);
        !(keeps_sign | is_plain)
    }
}

/// A median far short of the true distance drags the edge outwards.
#[inline(always)]
fn is_understated(texel: Texel) -> bool {
    median(texel).abs() < 0.5 * texel[3].abs()
}

/// Compares each doubtful cell with the exact field, and changes whichever of its texels help.
#[inline(always)]
fn mend_artifacts<S: Simd>(simd: S, grid: &mut TexelGrid, field: &ExactField, policy: &Policy) {
    let width = grid.width;
    let mut facts = vec![Facts::default(); grid.texels.len()];
    for (facts, &texel) in facts.iter_mut().zip(&grid.texels) {
        *facts = Facts::of_texel(texel);
    }
    let mut pending = doubtful_cells(grid, &facts);
    let mut exact = Neighbourhood::new(field, WORST_ARTIFACT);
    for _ in 0..MAX_PASSES {
        for cell in pending.list(simd) {
            pending.0[cell] = 0;
            let column = cell % width;
            let row = cell / width;
            let corners = grid.corners(cell);
            // No cell begins in the last column or the last row, although they get marks.
            let exists = column < width - 1 && row < grid.height - 1;
            if !exists || !Facts::of_cell(at(&facts, corners)).is_doubtful() {
                continue;
            }
            let texels = at(&grid.texels, corners);
            let corner = Point::new(column as f32 + 0.5, row as f32 + 0.5);
            let bounds = Rect::spanning(corner, corner + Point::new(1.0, 1.0));
            exact.move_to(simd, &bounds, texels[0][3].is_sign_positive());
            let Some(best) = mended_cell(simd, &exact, texels, policy, grid.limit) else { continue };
            for (texel, value) in corners.into_iter().zip(best.texels) {
                if grid.texels[texel] != value {
                    grid.texels[texel] = value;
                    facts[texel] = Facts::of_texel(value);
                    let touching = [0, 1, width, width + 1].map(|back| texel.checked_sub(back));
                    touching.into_iter().flatten().for_each(|cell| pending.0[cell] = 1);
                }
            }
            pending.0[cell] &= u8::from(best.damage.total > 0.0);
        }
    }
}

#[inline(always)]
fn doubtful_cells(grid: &TexelGrid, facts: &[Facts]) -> Marks {
    let mut marks = Marks::new(grid);
    let upper = facts.iter().zip(&facts[1..]);
    let lower = facts[grid.width..].iter().zip(&facts[grid.width + 1..]);
    for (mark, ((&a, &b), (&c, &d))) in marks.0.iter_mut().zip(upper.zip(lower)) {
        *mark = u8::from(Facts::of_cell([a, b, c, d]).is_doubtful());
    }
    marks
}

#[inline(always)]
fn at<T: Copy>(values: &[T], [a, b, c, d]: [usize; 4]) -> [T; 4] {
    [values[a], values[b], values[c], values[d]]
}

/// Values for a cell's corners, and the damage that they leave.
struct Trial {
    texels: [Texel; 4],
    damage: Damage,
}

/// The best values that were found for a cell, or `None` if it has no artifact.
///
/// Each set of corners is flattened in turn. What is still wrong after that is nudged.
#[inline(always)]
fn mended_cell<S: Simd>(
    simd: S,
    exact: &Neighbourhood<'_>,
    texels: [Texel; 4],
    policy: &Policy,
    limit: f32,
) -> Option<Trial> {
    let mut best = Trial { texels, damage: Damage { total: f32::MAX, ..Damage::default() } };
    for attempt in 0..policy.corner_sets.len() + NUDGES {
        let chosen = policy.corner_sets.get(attempt);
        let changed = match chosen {
            Some(&corners) => with_corners_flattened(texels, corners),
            None => Some(nudged(&best, limit)),
        };
        let Some(texels) = changed else { continue };
        let damage = Damage::new(simd, exact, &texels, policy.allowance);
        if damage.total == 0.0 {
            return (attempt > 0).then_some(Trial { texels, damage });
        }
        if damage.total < 0.8 * best.damage.total || chosen.is_none() {
            best = Trial { texels, damage };
        }
    }
    Some(best)
}

/// It gives `None` if a chosen corner is flat already, since a smaller set then does the same.
#[inline(always)]
fn with_corners_flattened(mut texels: [Texel; 4], corners: u8) -> Option<[Texel; 4]> {
    for corner in SetBits::new(corners.into()) {
        let texel = &mut texels[corner];
        let flat = if is_understated(*texel) { [texel[3]; 4] } else { flattened(*texel) };
        if std::mem::replace(texel, flat) == flat {
            return None;
        }
    }
    Some(texels)
}

/// Moves the channel that is the median at the worst place just far enough for that place to come out right.
fn nudged(trial: &Trial, limit: f32) -> [Texel; 4] {
    let Trial { mut texels, damage: Damage { place, truth, .. } } = *trial;
    let shares = corner_shares(place);
    let sampled = mix(mix(texels[0], texels[1], place.x), mix(texels[2], texels[3], place.x), place.y);
    let step = (0.2 * truth - median(sampled)) / shares.iter().map(|share| share * share).sum::<f32>();
    for channel in (0..3).filter(|&channel| (sampled[channel] - median(sampled)).abs() < CLEAR) {
        for (texel, share) in texels.iter_mut().zip(shares) {
            texel[channel] = (texel[channel] + step * share).clamp(-limit, limit);
        }
    }
    texels
}
