//! The probes: the 32 points at which a cell is fitted and tested, in two vectors of sixteen.
//!
//! The first nine define the patch, and the rest show how far it strays between them.

use super::cell::{Patch, Square};
use crate::field::Tile;
use crate::shape::Rect;
use crate::simd::{LANES, Lanes};
use fearless_simd::prelude::*;

/// The patch's nine nodes, seven points off the grid, then the other sixteen points of the 5 x 5 grid.
#[rustfmt::skip]
pub(super) const U: [[f32; LANES]; 2] = [
    [-1.0, 0.0, 1.0, -1.0, 0.0, 1.0, -1.0, 0.0, 1.0, -0.75, 0.75, -0.75, 0.75, 0.25, -0.25, 0.25],
    [-0.5, 0.5, -1.0, -0.5, 0.0, 0.5, 1.0, -0.5, 0.5, -1.0, -0.5, 0.0, 0.5, 1.0, -0.5, 0.5],
];
#[rustfmt::skip]
pub(super) const V: [[f32; LANES]; 2] = [
    [-1.0, -1.0, -1.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, -0.75, -0.75, 0.75, 0.75, 0.25, 0.25, -0.25],
    [-1.0, -1.0, -0.5, -0.5, -0.5, -0.5, -0.5, 0.0, 0.0, 0.5, 0.5, 0.5, 0.5, 0.5, 1.0, 1.0],
];

/// The probe at the cell's centre.
pub(super) const CENTRE: usize = 4;

/// No point of a cell is further from a probe than this share of half its side.
pub(super) const SLACK: f32 = 0.354;

/// A smooth error peaks close to the probes, so they may show this share of the allowed error.
pub(super) const SMOOTH_SHARE: f32 = 0.7;
/// A fold in the field can peak between probes at over twice what they show.
pub(super) const FOLDED_SHARE: f32 = 0.38;

/// A value at each probe.
pub(super) type Probed<S> = [Lanes<S>; 2];

/// The probes' positions in a cell's own coordinates.
#[derive(Clone, Copy)]
pub(super) struct Probes<S: Simd> {
    pub u: Probed<S>,
    pub v: Probed<S>,
}

impl<S: Simd> Probes<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self {
            u: [Lanes::load_array(simd, U[0]), Lanes::load_array(simd, U[1])],
            v: [Lanes::load_array(simd, V[0]), Lanes::load_array(simd, V[1])],
        }
    }

    /// The first or the second sixteen probes of a cell, in the plane. The tile's box is the whole cell.
    #[inline(always)]
    pub fn tile(&self, which: usize, square: &Square) -> Tile<S> {
        Tile {
            x: self.u[which] * square.half + square.centre.x,
            y: self.v[which] * square.half + square.centre.y,
            bounds: Rect::spanning(square.centre, square.centre).grown(square.half),
        }
    }

    /// The patch through `values`, if it stays within `tolerance` of them wherever they are within `band` of zero.
    #[inline(always)]
    pub fn fit(&self, values: &Probed<S>, band: f32, tolerance: f32) -> Option<Patch> {
        let first = values[0].to_array();
        let patch = Patch::through(&std::array::from_fn(|node| first[node]));
        let fitted = [patch.at_lanes(self.u[0], self.v[0]), patch.at_lanes(self.u[1], self.v[1])];
        agree(&fitted, values, band, tolerance).then_some(patch)
    }
}

/// Whether two sets of values, clamped to `band`, are within `tolerance` of each other.
#[inline(always)]
pub(super) fn agree<S: Simd>(a: &Probed<S>, b: &Probed<S>, band: f32, tolerance: f32) -> bool {
    let first = (a[0].max(-band).min(band) - b[0].max(-band).min(band)).abs();
    let second = (a[1].max(-band).min(band) - b[1].max(-band).min(band)).abs();
    first.max(second).simd_le(tolerance).all_true()
}
