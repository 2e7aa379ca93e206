//! Adjusts texels so that the bilinearly sampled field is zero on the outline.
//!
//! Exact distances put the sampled edge inside every curve, and pull together the sides of a thin stroke. Each pass
//! moves the texels round a point of the outline against the value that a shader would read there.

use super::texels::{Marks, OutlinePoint, Texel, TexelGrid, corner_shares, medians, next_channels};
use crate::simd::{nearest, vectorised};
use fearless_simd::{f32x4, f32x8, prelude::*};

const PASSES: usize = 3;
/// Each step overshoots by this factor, which settles in fewer passes. From 2 on, the steps would not settle at all.
const OVER_RELAXATION: f32 = 1.4;
/// Channels this near the median move with it, so that those which agree go on agreeing.
const TIED: f32 = 0.01;
/// Larger errors than this count by their size, not their square: what is minimised is the area on the wrong side.
const SMALL_ERROR: f32 = 0.02;
/// Keeps a texel that barely touches the outline from moving much.
const STIFFNESS: f32 = 0.02;
/// The most that one pass moves a texel.
const MAX_STEP: f32 = 0.4 / PASSES as f32;

/// The distances that a texture can hold.
#[derive(Clone, Copy)]
pub(super) struct Encoding {
    pub least: f32,
    pub greatest: f32,
    pub is_float: bool,
}

impl Encoding {
    /// Clamps a node's channels, and leaves its fourth value as it is.
    #[inline(always)]
    fn clamp<S: Simd>(self, value: f32x4<S>) -> f32x4<S> {
        let least = with_fourth(value.simd, [self.least; 4], 0.0);
        let greatest = with_fourth(value.simd, [self.greatest; 4], 1.0);
        value.max(least).min(greatest)
    }

    /// The nearest distances that bytes can hold.
    #[inline(always)]
    fn round<S: Simd>(self, value: f32x4<S>) -> f32x4<S> {
        let step = (self.greatest - self.least) / 255.0;
        nearest((value - self.least) / step) * step + self.least
    }
}

/// A texel that shapes the edge.
struct Node<S: Simd> {
    /// Its three channels, and then 1 if they may move or 0 if not. Sampling that gives the share which may move.
    value: f32x4<S>,
    /// For each channel, the weighted errors of the points round it. Then, for each, the weights.
    sums: f32x8<S>,
}

/// How a point of the outline reads the nodes round it.
struct Reading {
    /// The nodes at its cell's left corners. The one at each right corner comes next.
    upper: u32,
    lower: u32,
    shares: [f32; 4],
    length: f32,
}

/// For bytes, the values are also rounded, each making up for its neighbours' rounding.
pub(super) fn fit_edges(
    grid: &mut TexelGrid,
    points: &[OutlinePoint],
    edge_texels: &Marks,
    encoding: Encoding,
) {
    vectorised!(simd => fit(simd, grid, points, edge_texels, encoding));
}

#[inline(always)]
fn fit<S: Simd>(
    simd: S,
    grid: &mut TexelGrid,
    points: &[OutlinePoint],
    edge_texels: &Marks,
    encoding: Encoding,
) {
    let movable = edge_texels.list(simd);
    let mut node_of = vec![0; grid.texels.len()];
    let mut nodes = Vec::with_capacity(movable.len());
    for (node, &texel) in (0..).zip(&movable) {
        node_of[texel] = node;
        let value = encoding.clamp(with_fourth(simd, grid.texels[texel], 1.0));
        nodes.push(Node { value, sums: f32x8::splat(simd, 0.0) });
    }
    let reading = |point: &OutlinePoint| Reading {
        upper: node_of[point.cell as usize],
        lower: node_of[point.cell as usize + grid.width],
        shares: corner_shares(point.within),
        length: point.length,
    };
    let readings: Vec<Reading> = points.iter().map(reading).collect();
    for _ in 0..PASSES {
        relax(simd, &mut nodes, &readings, encoding);
    }
    if !encoding.is_float {
        // The texels outside are rounded and held. Those inside then make up for them.
        for (node, &texel) in nodes.iter_mut().zip(&movable) {
            let held = with_fourth(simd, encoding.round(node.value).to_array(), 0.0);
            node.value = f32x4::splat(simd, grid.texels[texel][3]).simd_lt(0.0).select(held, node.value);
        }
        relax(simd, &mut nodes, &readings, encoding);
    }
    for (node, &texel) in nodes.iter().zip(&movable) {
        grid.texels[texel] = with_fourth(simd, node.value.to_array(), grid.texels[texel][3]).to_array();
    }
}

#[inline(always)]
fn with_fourth<S: Simd>(simd: S, [red, green, blue, _]: Texel, fourth: f32) -> f32x4<S> {
    f32x4::load_array(simd, [red, green, blue, fourth])
}

/// One pass: every point pulls on the nodes round it, and then every node moves.
#[inline(always)]
fn relax<S: Simd>(simd: S, nodes: &mut [Node<S>], readings: &[Reading], encoding: Encoding) {
    let none = f32x4::splat(simd, 0.0);
    for &Reading { upper, lower, ref shares, length } in readings {
        let corners = [upper as usize, upper as usize + 1, lower as usize, lower as usize + 1];
        let sampled = (nodes[corners[0]].value * shares[0] + nodes[corners[1]].value * shares[1])
            + (nodes[corners[2]].value * shares[2] + nodes[corners[3]].value * shares[3]);
        let next = next_channels(sampled);
        let error = medians(sampled, next, next_channels(next));
        let weight = f32x4::splat(simd, length * SMALL_ERROR) / error.abs().max(SMALL_ERROR);
        let weights = (sampled - error).abs().simd_le(TIED).select(weight, none);
        let pull = (weights * error).combine(weights * sampled[3]);
        for corner in 0..4 {
            nodes[corners[corner]].sums += pull * shares[corner];
        }
    }
    let max_steps = with_fourth(simd, [MAX_STEP; 4], 0.0);
    for node in nodes {
        let (errors, weights) = node.sums.split();
        let most = max_steps * node.value[3];
        let step = (errors * OVER_RELAXATION / (weights + STIFFNESS)).max(-most).min(most);
        node.value = encoding.clamp(node.value - step);
        node.sums = f32x8::splat(simd, 0.0);
    }
}
