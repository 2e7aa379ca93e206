//! The two zones of points: how they are addressed, measured and moved.

use super::{Engine, Fault, Outcome};
use crate::hinting::interpreter::fixed::scaled;
use crate::hinting::interpreter::{Action, Event, Move, Point, PointId};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Zone {
    Twilight,
    Glyph,
}

/// A point's state while a program runs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Node {
    pub current: Point,
    /// Scaled, but not hinted.
    pub original: Point,
    /// Not scaled, which keeps ratios exact. Twilight points have none.
    pub design: Point,
    /// In x and in y.
    pub touched: [bool; 2],
}

impl Node {
    pub fn new(scaled: Point, design: Point) -> Self {
        Self { current: scaled, original: scaled, design, touched: [false; 2] }
    }
}

/// Throughout, `pointer` says which of the three zone pointers leads to the point.
impl Engine<'_, '_> {
    /// The argument of SZP0, SZP1, SZP2, SZPS and SHZ.
    pub(super) fn pop_zone(&mut self) -> Outcome<Zone> {
        match self.stack.pop()? {
            0 => Ok(Zone::Twilight),
            1 => Ok(Zone::Glyph),
            other => Err(Fault::NoSuchZone(other)),
        }
    }

    #[inline]
    pub(super) fn is_twilight(&self, pointer: usize) -> bool {
        self.zones[pointer] == Zone::Twilight
    }

    #[inline]
    pub(super) fn node(&self, pointer: usize, point: i32) -> Outcome<Node> {
        let nodes: &[Node] = if self.is_twilight(pointer) { &self.twilight } else { self.glyph };
        nodes.get(usize::from(point as u16)).copied().ok_or(Fault::NoSuchPoint(point))
    }

    #[inline]
    pub(super) fn node_mut(&mut self, pointer: usize, point: i32) -> Outcome<&mut Node> {
        let nodes = if self.is_twilight(pointer) { self.twilight.writable() } else { &mut *self.glyph };
        nodes.get_mut(usize::from(point as u16)).ok_or(Fault::NoSuchPoint(point))
    }

    #[inline]
    pub(super) fn id(&self, pointer: usize, point: i32) -> PointId {
        if self.is_twilight(pointer) { PointId::Twilight(point as u16) } else { PointId::Glyph(point as u16) }
    }

    /// The points of a contour of zone pointer 2. The twilight zone is one contour.
    pub(super) fn contour(&self, number: i32) -> Outcome<Range<usize>> {
        let index = number as usize;
        let after = |index: usize| self.contour_ends.get(index).map(|&end| usize::from(end) + 1);
        match self.zones[2] {
            Zone::Twilight => (index == 0).then(|| 0..self.twilight.len()),
            Zone::Glyph => after(index).map(|end| after(index.wrapping_sub(1)).unwrap_or(0)..end),
        }
        .ok_or(Fault::NoSuchContour(number))
    }

    /// The points of zone pointer 2, less phantom points.
    pub(super) fn whole_zone(&self) -> Range<usize> {
        match self.zones[2] {
            Zone::Twilight => 0..self.twilight.len(),
            Zone::Glyph => 0..self.contour_ends.last().map_or(0, |&end| usize::from(end) + 1),
        }
    }

    #[inline]
    pub(super) fn current_distance(&self, from: &Node, to: &Node) -> i32 {
        (to.current - from.current).along(self.vectors.projection)
    }

    /// The unhinted distance between points of zone pointers 0 and 1.
    #[inline]
    pub(super) fn design_distance(&self, from: &Node, to: &Node) -> i32 {
        if self.is_twilight(0) || self.is_twilight(1) {
            (to.original - from.original).along(self.vectors.dual)
        } else {
            scaled((to.design - from.design).along(self.vectors.dual), self.design_scale)
        }
    }

    /// Version 40 freezes the outline once it has been smoothed both ways.
    #[inline]
    pub(super) fn is_frozen(&self) -> bool {
        self.ignores_x && self.smoothed == [true; 2]
    }

    /// Moves a point along the freedom vector until its projection has changed by `distance`.
    #[inline]
    pub(super) fn move_by(&mut self, pointer: usize, point: i32, distance: i32, action: Action) -> Outcome {
        self.displace(pointer, point, self.vectors.step(distance), true)?;
        self.report_move(pointer, point, action);
        Ok(())
    }

    #[inline]
    pub(super) fn displace(&mut self, pointer: usize, point: i32, step: Point, touch: bool) -> Outcome {
        let freedom = self.vectors.freedom;
        let step =
            Point::new(if self.ignores_x { 0 } else { step.x }, if self.is_frozen() { 0 } else { step.y });
        let node = self.node_mut(pointer, point)?;
        node.current = node.current + step;
        node.touched[0] |= touch && freedom.x != 0;
        node.touched[1] |= touch && freedom.y != 0;
        Ok(())
    }

    #[inline]
    pub(super) fn report_move(&mut self, pointer: usize, point: i32, action: Action) {
        if self.hook.is_some() {
            self.report(Event::Move(Move {
                point: self.id(pointer, point),
                action,
                freedom: self.vectors.freedom,
                projection: self.vectors.projection,
                projection_line: self.vectors.projection_line,
            }));
        }
    }

    /// Pops as many points as SLOOP asked for.
    #[inline]
    pub(super) fn for_each_point(&mut self, apply: impl Fn(&mut Self, i32) -> Outcome) -> Outcome {
        for _ in 0..std::mem::replace(&mut self.repeat, 1) {
            let point = self.stack.pop()?;
            let outcome = apply(self, point);
            self.forgive(outcome)?;
        }
        Ok(())
    }

    /// GC.
    pub(super) fn get_coordinate(&mut self, original: bool) -> Outcome {
        let point = self.stack.pop()?;
        self.push_reading(self.node(2, point).map(|node| match original {
            true => node.original.along(self.vectors.dual),
            false => node.current.along(self.vectors.projection),
        }))
    }

    /// MD.
    pub(super) fn measure_distance(&mut self, original: bool) -> Outcome {
        let [to, from] = self.stack.take()?;
        let ends = self.node(1, from).and_then(|from| Ok((from, self.node(0, to)?)));
        self.push_reading(ends.map(|(from, to)| match original {
            true => self.design_distance(&from, &to),
            false => self.current_distance(&from, &to),
        }))
    }

    /// UTP.
    pub(super) fn untouch(&mut self) -> Outcome {
        let point = self.stack.pop()?;
        let freedom = self.vectors.freedom;
        let touched = &mut self.node_mut(0, point)?.touched;
        touched[0] &= freedom.x == 0;
        touched[1] &= freedom.y == 0;
        Ok(())
    }

    /// FLIPPT, FLIPRGON and FLIPRGOFF move nothing, so their points are only checked.
    pub(super) fn check_flipped(&self, point: i32) -> Outcome {
        let exists = usize::from(point as u16) < self.glyph.len();
        if exists || self.is_frozen() { Ok(()) } else { Err(Fault::NoSuchPoint(point)) }
    }
}
