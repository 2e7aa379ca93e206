//! Tracks which points have been placed on each axis, as a glyph's statements are recorded in order.

use crate::hinting::vtt::{Axis, Statement, Verb};
use crate::sfnt::Glyph;

/// A point with its coordinate on one axis. Points are ordered by that, and then by number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PointAtLevel {
    level: i32,
    number: u16,
}

/// What has been placed on one axis.
#[derive(Clone)]
struct AxisState {
    /// For each point, the side-bearing points included.
    is_placed: Vec<bool>,
    /// The placed points of the outline with the least and the greatest coordinate.
    lowest: Option<PointAtLevel>,
    highest: Option<PointAtLevel>,
    is_smoothed: bool,
    /// For each point, the parent that a dropped statement would have given it.
    former_parents: Vec<Option<u16>>,
}

pub struct PlacedPoints<'a> {
    glyph: &'a Glyph,
    axes: [AxisState; 2],
}

impl<'a> PlacedPoints<'a> {
    /// At first only the side-bearing points are placed, which the rasteriser does itself.
    pub fn new(glyph: &'a Glyph) -> Self {
        let mut is_placed = vec![false; glyph.points.len()];
        is_placed.extend(glyph.sides.map(|_| true));
        let former_parents = vec![None; is_placed.len()];
        let state = AxisState { is_placed, lowest: None, highest: None, is_smoothed: false, former_parents };
        Self { glyph, axes: [state.clone(), state] }
    }

    /// Records a statement that is in force. `Smooth` places every point.
    pub fn record(&mut self, statement: &Statement) {
        for &axis in statement.axes() {
            if statement.verb == Verb::Smooth && !self.axes[axis as usize].is_smoothed {
                self.axes[axis as usize].is_smoothed = true;
                for point in (0..=u16::MAX).take(self.glyph.points.len()) {
                    self.place(point, axis);
                }
            }
            for child in statement.children() {
                self.place(child, axis);
            }
        }
    }

    /// Records a dropped statement, so that `placed_ancestor` can follow it.
    pub(super) fn record_dropped(&mut self, statement: &Statement) {
        let &[axis] = statement.axes() else { return };
        let Some(parent) = statement.parents().next() else { return };
        for child in statement.children() {
            if let Some(former_parent) = self.axes[axis as usize].former_parents.get_mut(usize::from(child)) {
                *former_parent = Some(parent);
            }
        }
    }

    fn place(&mut self, number: u16, axis: Axis) {
        let Some(point) = self.glyph.points.get(usize::from(number)) else { return };
        let placed = PointAtLevel { level: point.on(axis), number };
        let state = &mut self.axes[axis as usize];
        state.is_placed[usize::from(number)] = true;
        state.lowest = Some(state.lowest.map_or(placed, |lowest| lowest.min(placed)));
        state.highest = Some(state.highest.map_or(placed, |highest| highest.max(placed)));
    }

    pub fn contains(&self, point: u16, axis: Axis) -> bool {
        self.axes[axis as usize].is_placed.get(usize::from(point)) == Some(&true)
    }

    /// A point's coordinate in the unhinted outline.
    pub(super) fn level(&self, point: u16, axis: Axis) -> Option<i32> {
        self.glyph.point(point).map(|point| point.on(axis))
    }

    /// The lowest and the highest placed point, if `point` lies strictly between them.
    pub fn extremes_around(&self, point: u16, axis: Axis) -> Option<[u16; 2]> {
        let lowest = self.axes[axis as usize].lowest?;
        let highest = self.axes[axis as usize].highest?;
        let level = self.level(point, axis)?;
        (lowest.level < level && level < highest.level).then_some([lowest.number, highest.number])
    }

    /// The first placed point of the outline that has the same coordinate as `point`.
    pub(super) fn level_with(&self, point: u16, axis: Axis) -> Option<u16> {
        let level = self.level(point, axis)?;
        let mut numbers = (0..=u16::MAX).take(self.glyph.points.len());
        numbers.find(|&other| self.level(other, axis) == Some(level) && self.contains(other, axis))
    }

    /// The nearest placed point on the way from `point` through the parents of dropped statements.
    pub(super) fn placed_ancestor(&self, point: u16, axis: Axis) -> Option<u16> {
        let former_parents = &self.axes[axis as usize].former_parents;
        let ancestors =
            std::iter::successors(Some(point), |&child| *former_parents.get(usize::from(child))?);
        // Parents may form a circle, and a longer chain than this must have gone round one.
        ancestors.take(former_parents.len()).find(|&ancestor| self.contains(ancestor, axis))
    }
}
