//! Finds the true boundary of the ink among a path's contours.

use super::contours::{bounds_of, ring_area};
use super::{Contours, FillRule, Path, Rect, Segment};
use crate::error::{Result, ensure, error};
use crate::limits::MAX_CLEANING_STEPS;
use linesweeper::topology::Topology;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// What to do with one ring.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Keep,
    Reverse,
    /// It has ink on both sides, or on neither.
    Drop,
}

/// The role of each ring, for rings that do not meet. Afterwards the ink is on the left.
pub(super) fn roles_by_nesting(contours: &Contours, rule: FillRule) -> Result<Vec<Role>> {
    if contours.rings().len() == 1 {
        return Ok(vec![if ring_area(&contours.segments) > 0.0 { Role::Keep } else { Role::Reverse }]);
    }
    let rings: Vec<(&[Segment], Rect)> = contours.rings().map(|ring| (ring, bounds_of(ring))).collect();
    let mut steps = 0;
    let role = |(index, &(ring, bounds)): (usize, &(&[Segment], Rect))| {
        let mut outside = 0;
        for (other, (around, around_bounds)) in rings.iter().enumerate() {
            if other != index && around_bounds.union(bounds) == *around_bounds {
                outside += around.iter().map(|segment| segment.winding(ring[0].start)).sum::<i32>();
                steps += around.len();
            }
        }
        steps += rings.len();
        ensure!(steps <= MAX_CLEANING_STEPS, LimitExceeded, "the path has too many contours to clean");
        let anticlockwise = ring_area(ring) > 0.0;
        let holds_ink = rule.fills(outside + if anticlockwise { 1 } else { -1 });
        Ok(match (holds_ink == rule.fills(outside), holds_ink == anticlockwise) {
            (true, _) => Role::Drop,
            (false, true) => Role::Keep,
            (false, false) => Role::Reverse,
        })
    };
    rings.iter().enumerate().map(role).collect()
}

/// Cuts a path of closed contours at its crossings and keeps the boundary of the ink, to within `tolerance`.
pub(super) fn remove_overlaps(
    path: &Path,
    rule: FillRule,
    size: f32,
    tolerance: f32,
) -> Result<(Contours, Vec<Role>)> {
    let closed = path.to_kurbo();
    // The sweep asserts its invariants. Where one fails, another tolerance almost always passes.
    let sweep = |tolerance: f32| {
        let topology = || Topology::<i32>::from_path(&closed, tolerance.into()).ok();
        let boundary = || Some(topology()?.contours(|&winding| rule.fills(winding)));
        Some((catch_unwind(AssertUnwindSafe(boundary)).ok()??, tolerance))
    };
    let (boundary, tolerance) = [1.0, 3.7, 17.3]
        .into_iter()
        .find_map(|factor| sweep(tolerance * factor))
        .ok_or_else(|| error!(Internal, "the overlaps of this outline could not be removed"))?;

    let (mut contours, mut roles) = (Contours::default(), Vec::new());
    for contour in boundary.contours() {
        // Merging points at several tolerances removes the hooks that the sweep leaves at crossings.
        let cleaned = Contours::from_path(&Path::from_kurbo(contour.path.iter()), size, 4.0 * tolerance)?;
        for ring in cleaned.rings() {
            let length: f32 = ring.iter().map(|segment| segment.chord().length()).sum();
            let area = ring_area(ring);
            if area.abs() > 2.0 * tolerance * length {
                roles.push(if (area > 0.0) == contour.outer { Role::Keep } else { Role::Reverse });
                contours.segments.extend_from_slice(ring);
                contours.end_ring();
            }
        }
        contours.check_size()?;
    }
    Ok((contours, roles))
}
