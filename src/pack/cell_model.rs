//! Entropy codes the cells of one adaptive field. Each field learns its own chances, so it is read by itself.
//!
//! A distance field says much about itself. Its slope is 1, so the lesser of a patch's two slopes gives away the
//! greater. It bends only along the edge, so one of a patch's three second derivatives gives away the other two.

use super::entropy::{CHANCE_BITS, Chance, Coder};

/// The kinds of cell.
pub(super) const BRANCH: u8 = 0;
pub(super) const OUTSIDE: u8 = 1;
pub(super) const INSIDE: u8 = 2;
pub(super) const SMOOTH: u8 = 3;
/// Creases add one if they are convex and two if they have a wedge.
pub(super) const CREASE: u8 = 4;

/// A patch's coefficients in whole steps. That of uⁱ vʲ is at `3 j + i`.
pub(super) type StoredPatch = [i32; 9];

/// A cell with its values rounded.
#[derive(Clone, Copy, Default)]
pub(super) struct StoredCell {
    pub kind: u8,
    pub patches: [StoredPatch; 2],
    /// A wedge's tip, from the cell's centre.
    pub tip: [i32; 2],
    /// The x and y of the directions into a wedge's tip and out of it.
    pub directions: [i8; 4],
}

impl StoredCell {
    pub fn patch_count(&self) -> usize {
        usize::from(self.kind >= SMOOTH) + usize::from(self.kind >= CREASE)
    }

    pub fn has_wedge(&self) -> bool {
        self.kind >= CREASE + 2
    }
}

/// Codes the `depth` low bits of `value`, highest first, with a chance for each bit after each prefix.
fn tree(coder: &mut impl Coder, chances: &mut [Chance], depth: u32, value: u32) -> u32 {
    let node = (0..depth).rev().fold(1, |node, place| {
        2 * node + usize::from(coder.bit(&mut chances[node], value >> place & 1 == 1))
    });
    node as u32 - (1 << depth)
}

fn plain_bits(coder: &mut impl Coder, count: u32, value: u32) -> u32 {
    let even = 1 << (CHANCE_BITS - 1);
    (0..count).rev().fold(0, |bits, place| bits << 1 | u32::from(coder.bit_at(even, value >> place & 1 == 1)))
}

/// Learns how long numbers are. Their other bits and their signs are not worth modelling.
#[derive(Clone, Copy, Default)]
struct Numbers([Chance; 16]);

impl Numbers {
    /// Codes how far `value` is from `expected`.
    fn code(&mut self, coder: &mut impl Coder, expected: i64, value: i32) -> i32 {
        let miss = value.wrapping_sub(expected as i32);
        let wanted_length = u32::BITS - miss.unsigned_abs().leading_zeros();
        let mut length = tree(coder, &mut self.0, 4, wanted_length.min(15));
        if length == 15 {
            length = (15 + plain_bits(coder, 5, wanted_length.wrapping_sub(15))).min(u32::BITS);
        }
        if length == 0 {
            return expected as i32;
        }
        let size = (1 << (length - 1) | plain_bits(coder, length - 1, miss.unsigned_abs())) as i32;
        let is_negative = plain_bits(coder, 1, u32::from(miss < 0)) == 1;
        (expected as i32).wrapping_add(if is_negative { size.wrapping_neg() } else { size })
    }
}

/// Sorts a size into 0, 1 to 3, 4 to 15 and more.
fn class(size: u32) -> usize {
    usize::from(size > 0) + usize::from(size > 3) + usize::from(size > 15)
}

#[derive(Default)]
pub(super) struct CellModel {
    /// Half the root cell's side, in steps.
    root_half: u32,
    latest_kind: u8,
    kinds: [[[Chance; 8]; 3]; 8],
    steep_axis: Chance,
    distances: Numbers,
    gentle_slopes: [Numbers; 2],
    steep_slopes: [Numbers; 4],
    bends: [Numbers; 2],
    /// For each of the five other coefficients.
    details: [[Numbers; 4]; 5],
    tips: Numbers,
    directions: Numbers,
}

impl CellModel {
    pub fn new(root_half: u32) -> Self {
        Self { root_half, ..Self::default() }
    }

    /// Codes the next cell, which is at `level` of the tree.
    pub fn cell(&mut self, coder: &mut impl Coder, level: u8, cell: &mut StoredCell) {
        let latest = usize::from(self.latest_kind == SMOOTH) + 2 * usize::from(self.latest_kind >= CREASE);
        cell.kind =
            tree(coder, &mut self.kinds[usize::from(level.min(7))][latest], 3, cell.kind.into()) as u8;
        self.latest_kind = cell.kind;
        let half = self.root_half.checked_shr(level.into()).unwrap_or(0);
        let count = cell.patch_count();
        cell.patches[..count].iter_mut().for_each(|patch| self.patch(coder, half, level, patch));
        if cell.has_wedge() {
            cell.tip = cell.tip.map(|value| self.tips.code(coder, 0, value));
            cell.directions = cell.directions.map(|value| self.directions.code(coder, 0, value.into()) as i8);
        }
    }

    fn patch(&mut self, coder: &mut impl Coder, half: u32, level: u8, patch: &mut StoredPatch) {
        let transpose =
            |patch: &mut StoredPatch| [[1, 3], [2, 6], [5, 7]].iter().for_each(|&[a, b]| patch.swap(a, b));
        // From here on, the patch is steeper along v.
        let is_transposed =
            coder.bit(&mut self.steep_axis, patch[1].unsigned_abs() > patch[3].unsigned_abs());
        if is_transposed {
            transpose(patch);
        }
        patch[0] = self.distances.code(coder, 0, patch[0]);
        patch[1] = self.gentle_slopes[usize::from(level % 2)].code(coder, 0, patch[1]);
        patch[2] = self.bends[usize::from(patch[1] == 0)].code(coder, 0, patch[2]);
        let bend = class(patch[2].unsigned_abs() / 2 + u32::from(patch[2] != 0));

        let gentle = i64::from(patch[1]);
        let steepness = u64::from(half).pow(2).saturating_sub(gentle.pow(2) as u64).isqrt() as i64;
        let falls = plain_bits(coder, 1, u32::from(patch[3] < 0)) == 1;
        patch[3] = self.steep_slopes[bend].code(coder, if falls { -steepness } else { steepness }, patch[3]);

        // The slope of the edge, in 1,024ths.
        let tilt = (gentle << 10).checked_div(patch[3].into()).unwrap_or(0).clamp(-1024, 1024);
        let curvature = i64::from(patch[2]);
        let mut roughness = 0_u32;
        let expectations = [
            (4, (256 - curvature * tilt) >> 9),
            (6, (curvature * tilt * tilt + (1 << 19)) >> 20),
            (5, 0),
            (7, 0),
            (8, 0),
        ];
        for (numbers, (index, expected)) in self.details.iter_mut().zip(expectations) {
            let context = if index == 4 {
                bend
            } else {
                class(roughness.saturating_add(patch[2].unsigned_abs().div_ceil(16)))
            };
            patch[index] = numbers[context].code(coder, expected, patch[index]);
            roughness = roughness / 2 + patch[index].abs_diff(expected as i32).min(1024);
        }
        if is_transposed {
            transpose(patch);
        }
    }
}
