//! Finds the true boundary of the ink among a path's contours.

use super::boxes::{Effort, touching_pairs};
use super::contours::{bounds_of, ring_area};
use super::{Contours, FillRule, Path, Rect, Segment};
use crate::error::{Result, ensure, error};
use crate::limits::MAX_OVERLAPPING_SEGMENTS;
use linesweeper::topology::Topology;
use std::cell::Cell;

/// What to do with one ring.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Keep,
    Reverse,
    /// It has ink on both sides, or on neither.
    Drop,
}

/// The role of each ring, for rings that do not meet. Afterwards the ink is on the left.
pub(super) fn roles_by_nesting(contours: &Contours, rule: FillRule, effort: &Effort) -> Result<Vec<Role>> {
    if contours.rings().len() == 1 {
        return Ok(vec![if ring_area(&contours.segments) > 0.0 { Role::Keep } else { Role::Reverse }]);
    }
    // Each ring, its box and the winding number round it.
    let rings: Vec<_> = contours.rings().map(|ring| (ring, bounds_of(ring), Cell::new(0))).collect();
    let nest = |one: usize, other: usize| {
        let ((around, outer, _), (ring, inner, outside)) = (&rings[one], &rings[other]);
        if outer.union(*inner) != *outer {
            return Ok(());
        }
        outside.set(outside.get() + around.iter().map(|segment| segment.winding(ring[0].start)).sum::<i32>());
        effort.spend(around.len())
    };
    touching_pairs(rings.iter().map(|ring| ring.1), |steps| effort.spend(steps), nest)?;
    let role = |(ring, _, outside): (&[Segment], Rect, Cell<i32>)| {
        let (anticlockwise, outside) = (ring_area(ring) > 0.0, outside.get());
        let holds_ink = rule.fills(outside + if anticlockwise { 1 } else { -1 });
        match (holds_ink == rule.fills(outside), holds_ink == anticlockwise) {
            (true, _) => Role::Drop,
            (false, true) => Role::Keep,
            (false, false) => Role::Reverse,
        }
    };
    Ok(rings.into_iter().map(role).collect())
}

/// Rings in groups whose boxes do not touch, which therefore say nothing about each other's ink.
/// The first holds all those without any of the segments in `crossings`, and may be empty.
pub(super) fn groups(
    contours: &Contours,
    crossings: &[usize],
    gap: f32,
    effort: &Effort,
) -> Result<Vec<Contours>> {
    fn leader(leaders: &mut [usize], mut ring: usize) -> usize {
        while leaders[ring] != ring {
            leaders[ring] = leaders[leaders[ring]];
            ring = leaders[ring];
        }
        ring
    }
    let ends: Vec<usize> = contours.ranges().map(|range| range.end).collect();
    let mut leaders: Vec<usize> = (0..ends.len()).collect();
    let join = |one: usize, other: usize| {
        let (one, other) = (leader(&mut leaders, one), leader(&mut leaders, other));
        leaders[one] = other;
        Ok(())
    };
    touching_pairs(
        contours.rings().map(|ring| bounds_of(ring).grown(gap)),
        |steps| effort.spend(steps),
        join,
    )?;
    let (mut places, mut groups) = (vec![0; ends.len()], vec![Contours::default()]);
    for &segment in crossings {
        let place = &mut places[leader(&mut leaders, ends.partition_point(|&end| end <= segment))];
        if *place == 0 {
            *place = groups.len();
            groups.push(Contours::default());
        }
    }
    for (index, ring) in contours.rings().enumerate() {
        groups[places[leader(&mut leaders, index)]].add_ring(ring);
    }
    Ok(groups)
}

/// Cuts rings at their crossings and keeps the boundary of the ink, to within `tolerance`.
pub(super) fn remove_overlaps(
    rings: &Contours,
    rule: FillRule,
    size: f32,
    tolerance: f32,
) -> Result<(Contours, Vec<Role>)> {
    ensure!(
        rings.segments.len() <= MAX_OVERLAPPING_SEGMENTS,
        LimitExceeded,
        "overlapping contours have more than {MAX_OVERLAPPING_SEGMENTS} segments"
    );
    // The sweep is surer of monotonic quadratics than of cubics, which can loop or nearly have a cusp.
    let closed = rings.to_path().to_kurbo();
    // The sweep asserts its invariants. Where one fails, another tolerance almost always passes.
    let sweep = |tolerance: f32| {
        let topology = || Topology::<i32>::from_path(&closed, tolerance.into()).ok();
        let boundary = || Some(topology()?.contours(|&winding| rule.fills(winding)));
        Some((crate::barrier::catch(boundary).ok()??, tolerance))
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
                contours.add_ring(ring);
            }
        }
        contours.check_size()?;
    }
    Ok((contours, roles))
}
