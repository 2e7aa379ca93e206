//! Finds, measures and moves the points of the two zones, for the instructions that work on points.

use super::{Engine, Fault, Outcome};
use crate::interpreter::fixed::scaled;
use crate::interpreter::trace::{Action, Event, Move, PointId};
use crate::interpreter::{Axis, Point};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Zone {
    /// Points that belong to no outline, which programs use to work out positions.
    Twilight,
    Glyph,
}

impl Zone {
    /// The name by which traces know a point of this zone.
    #[inline]
    pub fn id(self, point: i32) -> PointId {
        match self {
            Self::Twilight => PointId::Twilight(point as u16),
            Self::Glyph => PointId::Glyph(point as u16),
        }
    }
}

/// A flag for each axis.
#[derive(Clone, Copy, Debug, Default)]
pub struct PerAxis {
    pub x: bool,
    pub y: bool,
}

impl PerAxis {
    #[inline]
    pub fn on(self, axis: Axis) -> bool {
        match axis {
            Axis::X => self.x,
            Axis::Y => self.y,
        }
    }
}

/// A point's state while a program runs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Node {
    /// Where the instructions so far have put it.
    pub current: Point,
    /// Scaled, but not hinted.
    pub original: Point,
    /// Not scaled, which keeps ratios exact. Twilight points have none.
    pub design: Point,
    /// Whether an instruction has placed it, so that IUP leaves it alone.
    pub(super) touched: PerAxis,
}

impl Node {
    #[inline]
    pub fn new(scaled: Point, design: Point) -> Self {
        Self { current: scaled, original: scaled, design, touched: PerAxis::default() }
    }
}

impl Engine<'_, '_> {
    /// Pops the number of a zone.
    pub(super) fn pop_zone(&mut self) -> Outcome<Zone> {
        match self.stack.pop()? {
            0 => Ok(Zone::Twilight),
            1 => Ok(Zone::Glyph),
            other => Err(Fault::NoSuchZone(other)),
        }
    }

    /// Pops as many points as SLOOP asked for, and gives each to `apply`.
    #[inline]
    pub(super) fn for_each_point(&mut self, apply: impl Fn(&mut Self, i32) -> Outcome) -> Outcome {
        let count = std::mem::replace(&mut self.loop_count, 1);
        for _ in 0..count {
            let point = self.stack.pop()?;
            let outcome = apply(self, point);
            self.forgive(outcome)?;
        }
        Ok(())
    }

    /// Whether any zone pointer leads to the twilight zone.
    pub(super) fn uses_twilight(&self) -> bool {
        [self.zp0, self.zp1, self.zp2].contains(&Zone::Twilight)
    }

    /// Looks a point up. As in FreeType, only the low 16 bits of its number count.
    #[inline]
    pub(super) fn node(&self, zone: Zone, point: i32) -> Outcome<Node> {
        let nodes: &[Node] = match zone {
            Zone::Twilight => &self.twilight,
            Zone::Glyph => self.glyph,
        };
        nodes.get(usize::from(point as u16)).copied().ok_or(Fault::NoSuchPoint(point))
    }

    #[inline]
    pub(super) fn node_mut(&mut self, zone: Zone, point: i32) -> Outcome<&mut Node> {
        let nodes = match zone {
            Zone::Twilight => self.twilight.writable(),
            Zone::Glyph => &mut *self.glyph,
        };
        nodes.get_mut(usize::from(point as u16)).ok_or(Fault::NoSuchPoint(point))
    }

    /// Twilight points have no outline, so placing one also sets where it started.
    pub(super) fn place_twilight_point(&mut self, point: i32, position: Point) -> Outcome {
        let node = self.node_mut(Zone::Twilight, point)?;
        node.original = position;
        node.current = position;
        Ok(())
    }

    /// A point's present position along the projection vector.
    #[inline]
    pub(super) fn coordinate(&self, zone: Zone, point: i32) -> Outcome<i32> {
        Ok(self.node(zone, point)?.current.along(self.vectors.projection))
    }

    /// The present distance between two points, along the projection vector.
    #[inline]
    pub(super) fn current_distance(&self, from: &Node, to: &Node) -> i32 {
        (to.current - from.current).along(self.vectors.projection)
    }

    /// The distance before hinting between two points, one in each of zp0 and zp1, along the dual vector.
    #[inline]
    pub(super) fn unhinted_distance(&self, from: &Node, to: &Node) -> i32 {
        if self.zp0 == Zone::Twilight || self.zp1 == Zone::Twilight {
            return (to.original - from.original).along(self.vectors.dual);
        }
        let units = (to.design - from.design).along(self.vectors.dual);
        scaled(units, self.design_scale)
    }

    /// Under backward compatibility, no point moves once IUP has run on both axes.
    #[inline]
    pub(super) fn is_frozen(&self) -> bool {
        self.ignores_x && self.iup_done.x && self.iup_done.y
    }

    /// Moves a point along the freedom vector until its projection has changed by `distance`, and touches it.
    #[inline]
    pub(super) fn move_by(&mut self, zone: Zone, point: i32, distance: i32, action: Action) -> Outcome {
        let step = self.vectors.step(distance);
        self.displace(zone, point, step, true)?;
        self.report_move(zone, point, action);
        Ok(())
    }

    /// Adds `step` to a point, as far as backward compatibility allows. If `touches`, the point is touched on the axes
    /// that the freedom vector has a part in.
    #[inline]
    pub(super) fn displace(&mut self, zone: Zone, point: i32, mut step: Point, touches: bool) -> Outcome {
        if self.ignores_x {
            step.x = 0;
        }
        if self.is_frozen() {
            step.y = 0;
        }
        let freedom = self.vectors.freedom;
        let node = self.node_mut(zone, point)?;
        node.current = node.current + step;
        node.touched.x |= touches && freedom.x != 0;
        node.touched.y |= touches && freedom.y != 0;
        Ok(())
    }

    #[inline]
    pub(super) fn report_move(&mut self, zone: Zone, point: i32, action: Action) {
        if self.hook.is_some() {
            self.report(Event::Move(Move {
                point: zone.id(point),
                action,
                freedom: self.vectors.freedom,
                projection: self.vectors.projection,
                projection_line: self.vectors.projection_line,
            }));
        }
    }
}
