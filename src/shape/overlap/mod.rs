//! Finds the true boundary of the ink among contours that cross.
//!
//! 1. `graph` cuts the segments wherever they meet, and merges the points and pieces that nearly coincide.
//! 2. `sides` keeps the pieces that have ink on one side only.
//! 3. `rings` joins those up.
//!
//! Rounding can hide a crossing, but the pieces round it then fail to join up. That is noticed, and the steps are taken
//! again with more merging.

mod curve;
mod graph;
mod meetings;
mod rings;
mod sides;

pub(super) use sides::ring_roles;

use super::Contours;
use super::nesting::{Rings, Role};
use super::winding::InkRule;
use crate::error::{Result, error};

/// For each attempt, how many resolutions apart two points may be and still be merged.
const REACHES: [f32; 11] = [4.0, 4.9, 5.9, 7.7, 9.7, 13.1, 17.3, 23.3, 31.1, 43.7, 61.0];

/// Cuts rings at their crossings and keeps the boundary of the ink, to within a few times `resolution`.
pub(super) fn remove_overlaps(contours: &Contours, rule: InkRule, resolution: f32) -> Result<Rings> {
    for reach in REACHES {
        let edges = graph::planar_edges(contours, rule, reach * resolution)?;
        if let Some(contours) = rings::joined(sides::boundary(&edges, rule)?, reach * resolution)? {
            return Ok(Rings { roles: contours.rings().map(|_| Role::Keep).collect(), contours });
        }
    }
    Err(error!(Internal, "the overlaps of this outline could not be removed"))
}
