//! Which contours lie in or near which others.

use super::boxes::{Effort, touching_pairs};
use super::contours::{PerRing, bounds_of, ring_area};
use super::{Contours, FillRule, Rect, Segment};
use crate::error::Result;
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
pub(super) fn roles_by_nesting(
    contours: &Contours,
    rule: FillRule,
    effort: &Effort,
) -> Result<PerRing<Role>> {
    if contours.rings().len() == 1 {
        return Ok(smallvec::smallvec![if ring_area(&contours.segments) > 0.0 {
            Role::Keep
        } else {
            Role::Reverse
        }]);
    }
    // Each ring, its box and the winding number round it.
    let rings: PerRing<_> = contours.rings().map(|ring| (ring, bounds_of(ring), Cell::new(0))).collect();
    let nest = |one: usize, other: usize| {
        let (around, outer, _) = &rings[one];
        let (ring, inner, outside) = &rings[other];
        if outer.union(*inner) != *outer {
            return Ok(());
        }
        outside.set(outside.get() + around.iter().map(|segment| segment.winding(ring[0].start)).sum::<i32>());
        effort.spend(around.len())
    };
    touching_pairs(rings.iter().map(|ring| ring.1), |steps| effort.spend(steps), nest)?;
    let role = |(ring, _, outside): (&[Segment], Rect, Cell<i32>)| {
        let anticlockwise = ring_area(ring) > 0.0;
        let outside = outside.get();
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
        let one = leader(&mut leaders, one);
        let other = leader(&mut leaders, other);
        leaders[one] = other;
        Ok(())
    };
    touching_pairs(
        contours.rings().map(|ring| bounds_of(ring).grown(gap)),
        |steps| effort.spend(steps),
        join,
    )?;
    let mut places = vec![0; ends.len()];
    let mut groups = vec![Contours::default()];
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
