//! Finds which contours lie inside which others, and which lie near each other.
//!
//! Among rings that do not cross, one point of a ring has the winding number of the whole ring. That number and the
//! ring's own direction tell on which side of it the ink is.

use super::boxes::{Effort, touching_pairs};
use super::contours::{PerRing, bounds_of, ring_area};
use super::winding::InkRule;
use super::{Contours, Rect, Segment, overlap};
use crate::error::Result;
use std::cell::Cell;

/// From this many rings on, testing each hole against the whole ring round it would take quadratic time.
const MANY_RINGS: usize = 256;

/// What to do with one ring.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Keep,
    Reverse,
    /// It has ink on both sides, or on neither.
    Drop,
}

/// Rings that do not cross, and what must be done with each to have the ink on its left.
pub(super) struct Rings {
    pub contours: Contours,
    pub roles: PerRing<Role>,
}

impl Rings {
    /// Finds the roles of rings that are known not to meet.
    #[inline]
    pub fn by_nesting(contours: Contours, rule: InkRule, effort: &Effort) -> Result<Self> {
        Ok(Self { roles: roles_by_nesting(&contours, rule, effort)?, contours })
    }
}

/// A ring while the rings round it are being found.
struct Nested<'a> {
    segments: &'a [Segment],
    bounds: Rect,
    /// The winding number just outside it.
    outside: Cell<i32>,
}

impl Nested<'_> {
    fn role(&self, rule: InkRule) -> Role {
        let is_anticlockwise = ring_area(self.segments) > 0.0;
        let outside = self.outside.get();
        let holds_ink = rule.fills(outside + if is_anticlockwise { 1 } else { -1 });
        if holds_ink == rule.fills(outside) {
            Role::Drop
        } else if holds_ink == is_anticlockwise {
            Role::Keep
        } else {
            Role::Reverse
        }
    }
}

fn roles_by_nesting(contours: &Contours, rule: InkRule, effort: &Effort) -> Result<PerRing<Role>> {
    if contours.rings().len() == 1 && matches!(rule, InkRule::Fill(_)) {
        let role = if ring_area(&contours.segments) > 0.0 { Role::Keep } else { Role::Reverse };
        return Ok(smallvec::smallvec![role]);
    }
    if contours.rings().len() >= MANY_RINGS {
        return overlap::ring_roles(contours, rule, effort);
    }
    let rings: PerRing<Nested<'_>> = contours
        .rings()
        .map(|segments| Nested { segments, bounds: bounds_of(segments), outside: Cell::new(0) })
        .collect();
    // A ring that encloses another begins further left, and so comes first in their pair.
    let add_winding = |outer: usize, inner: usize| {
        let outer = &rings[outer];
        let inner = &rings[inner];
        if outer.bounds.union(inner.bounds) != outer.bounds {
            return Ok(());
        }
        let point = inner.segments[0].start;
        let winding: i32 = outer.segments.iter().map(|segment| segment.winding(point)).sum();
        inner.outside.update(|outside| outside + winding);
        effort.spend(outer.segments.len())
    };
    touching_pairs(rings.iter().map(|ring| ring.bounds), |steps| effort.spend(steps), add_winding)?;
    Ok(rings.iter().map(|ring| ring.role(rule)).collect())
}

/// Divides rings into groups whose boxes stay apart when grown by `margin`, so that no group affects another's ink.
///
/// The first group gathers all those that have none of the segments in `crossings`, and may be empty.
pub(super) fn groups(
    contours: &Contours,
    crossings: &[usize],
    margin: f32,
    effort: &Effort,
) -> Result<Vec<Contours>> {
    let ends: Vec<usize> = contours.ranges().map(|range| range.end).collect();
    let mut sets = DisjointSets::new(ends.len());
    let join = |one: usize, other: usize| {
        sets.join(one, other);
        Ok(())
    };
    let boxes = contours.rings().map(|ring| bounds_of(ring).grown(margin));
    touching_pairs(boxes, |steps| effort.spend(steps), join)?;

    let mut group_of_root = vec![0; ends.len()];
    let mut groups = vec![Contours::default()];
    for &segment in crossings {
        let ring = ends.partition_point(|&end| end <= segment);
        let group = &mut group_of_root[sets.root(ring)];
        if *group == 0 {
            *group = groups.len();
            groups.push(Contours::default());
        }
    }
    for (index, ring) in contours.rings().enumerate() {
        groups[group_of_root[sets.root(index)]].add_ring(ring);
    }
    Ok(groups)
}

/// Union-find: sets of indices, each named by one member, its root.
struct DisjointSets {
    parents: Vec<usize>,
}

impl DisjointSets {
    fn new(count: usize) -> Self {
        Self { parents: (0..count).collect() }
    }

    /// The root of a member's set. The path to it is halved on the way.
    fn root(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    fn join(&mut self, one: usize, other: usize) {
        let one = self.root(one);
        self.parents[one] = self.root(other);
    }
}
