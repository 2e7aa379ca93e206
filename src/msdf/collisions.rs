//! Settles collisions: neighbouring texels whose channels cross, so that the median sags between them.
//!
//! Away from the edge, they show in outlines and shadows. The texel further from the edge gives way.

use super::texels::{Marks, Texel, TexelGrid, flattened, median, medians};
use crate::simd::{SetBits, vectorised};
use fearless_simd::{f32x4, prelude::*};

/// Channels collide if their median, between two texels, sags this far towards the edge.
const COLLISION: f32 = 0.1;
/// The places between two texels that are tried.
const SHARES: [f32; 4] = [0.3, 0.5, 0.7, 0.7];

pub(super) fn settle(grid: &mut TexelGrid, edge_texels: &Marks) {
    vectorised!(simd => settle_pairs(simd, grid, edge_texels));
}

/// What decides whether a texel can collide, in a byte, so that many pairs are compared at once.
#[derive(Clone, Copy)]
struct Traits(u8);

impl Traits {
    /// A bit for each two channels that differ.
    const DIFFERENCES: u8 = 0b111;
    const IS_INSIDE: u8 = 1 << 3;
    const SHAPES_EDGE: u8 = 1 << 4;

    #[inline(always)]
    fn new(texel: Texel, shapes_edge: bool) -> Self {
        let [red, green, blue, _] = texel;
        let differences = u8::from(red != green) | u8::from(green != blue) << 1 | u8::from(blue != red) << 2;
        let is_inside = u8::from(median(texel) > 0.0) * Self::IS_INSIDE;
        Self(differences | is_inside | (u8::from(shapes_edge) * Self::SHAPES_EDGE))
    }

    #[inline(always)]
    fn may_collide(self, other: Self) -> bool {
        let own = self.0 & Self::DIFFERENCES;
        let others = other.0 & Self::DIFFERENCES;
        // Texels that agree on which channel lies apart from the other two interpolate cleanly.
        let disagree = (own != 0) & (others != 0) & ((own != others) | (own == Self::DIFFERENCES));
        disagree & ((self.0 ^ other.0) & Self::IS_INSIDE == 0) & (self.0 & other.0 & Self::SHAPES_EDGE == 0)
    }
}

#[inline(always)]
fn settle_pairs<S: Simd>(simd: S, grid: &mut TexelGrid, edge_texels: &Marks) {
    let mut traits = vec![Traits(0); grid.texels.len()];
    for ((traits, &texel), &mark) in traits.iter_mut().zip(&grid.texels).zip(&edge_texels.0) {
        *traits = Traits::new(texel, mark != 0);
    }
    let steps = [1, grid.width, grid.width + 1, grid.width - 1];
    // For each texel, a bit for each step that leads to one that it may collide with.
    let mut suspects = Marks::new(grid);
    for (bit, step) in steps.into_iter().enumerate() {
        for ((mark, own), &other) in suspects.0.iter_mut().zip(&traits).zip(&traits[step..]) {
            *mark |= u8::from(own.may_collide(other)) << bit;
        }
    }
    let shapes_edge = |texel: usize| edge_texels.0[texel] != 0;
    for first in suspects.list(simd) {
        for bit in SetBits::new(suspects.0[first].into()) {
            let second = first + steps[bit];
            let a = grid.texels[first];
            let b = grid.texels[second];
            if collide(simd, a, b) {
                let first_yields =
                    shapes_edge(second) || (!shapes_edge(first) && median(a).abs() > median(b).abs());
                let texel = if first_yields { first } else { second };
                grid.texels[texel] = flattened(grid.texels[texel]);
            }
        }
    }
}

#[inline(always)]
fn collide<S: Simd>(simd: S, a: Texel, b: Texel) -> bool {
    let shares = f32x4::load_array(simd, SHARES);
    let between =
        medians(shares * (b[0] - a[0]) + a[0], shares * (b[1] - a[1]) + a[1], shares * (b[2] - a[2]) + a[2]);
    let side = 1f32.copysign(median(a));
    let nearer = (median(a) * side).min(median(b) * side);
    (nearer > 0.0) & (between * side).simd_lt(nearer - COLLISION).any_true()
}
