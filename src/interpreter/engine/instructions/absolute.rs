//! The instructions that move a point to a position, without measuring from a reference point.

use super::{Engine, Outcome};
use crate::interpreter::Action;
use crate::interpreter::Point;
use crate::interpreter::engine::zones::{PerAxis, Zone};
use crate::interpreter::fixed::{PIXEL, mul_div};

/// ISECT takes lines that meet at a slope under one in this many for parallel.
const PARALLEL_SLOPE: i64 = 19;

impl Engine<'_, '_> {
    /// `MDAP[a]`, move direct absolute point. The flag rounds.
    ///
    /// Pops a point in zp0, touches it, and with the flag moves it to its rounded position. It becomes rp0 and rp1.
    pub(super) fn op_mdap(&mut self, rounds: bool) -> Outcome {
        let point = self.stack.pop()?;
        let position = self.coordinate(self.zp0, point)?;
        self.rp0 = point;
        self.rp1 = point;
        let rounding = self.rounding_if(rounds);
        let distance = rounding.apply(position).wrapping_sub(position);
        self.move_by(self.zp0, point, distance, Action::Anchor { control: None, rounding })
    }

    /// `MIAP[a]`, move indirect absolute point. The flag applies the cut-in and rounds.
    ///
    /// Pops a point in zp0 and the index of a control value, and moves the point to the position that the value gives.
    /// The point becomes rp0 and rp1.
    pub(super) fn op_miap(&mut self, rounds: bool) -> Outcome {
        let [point, index] = self.stack.pop_many()?;
        self.rp0 = point;
        self.rp1 = point;
        let mut wanted = self.control_value(index)?;
        if self.zp0 == Zone::Twilight {
            self.place_twilight_point(point, self.vectors.freedom.with_length(wanted))?;
        }
        let position = self.coordinate(self.zp0, point)?;
        if rounds && self.exceeds_cut_in(wanted, position) {
            wanted = position;
        }
        let rounding = self.rounding_if(rounds);
        let distance = rounding.apply(wanted).wrapping_sub(position);
        self.move_by(self.zp0, point, distance, Action::Anchor { control: Some(index as u16), rounding })
    }

    /// `SCFS[]`, set coordinate from the stack.
    ///
    /// Pops a point in zp2 and a coordinate, and moves the point until that is its position along the projection vector.
    pub(super) fn op_scfs(&mut self) -> Outcome {
        let [point, wanted] = self.stack.pop_many()?;
        let position = self.coordinate(self.zp2, point)?;
        self.move_by(self.zp2, point, wanted.wrapping_sub(position), Action::SetCoordinate)?;
        if self.zp2 == Zone::Twilight {
            let moved = self.node(self.zp2, point)?;
            self.place_twilight_point(point, moved.current)?;
        }
        Ok(())
    }

    /// `ISECT[]`, move point to intersection.
    ///
    /// Pops a point in zp2, the ends `a0`, `a1` of a line in zp1, and the ends `b0`, `b1` of a line in zp0. Puts the
    /// point where the lines cross, whatever the vectors are, and touches it on both axes.
    pub(super) fn op_isect(&mut self) -> Outcome {
        let [point, a0, a1, b0, b1] = self.stack.pop_many()?;
        let a = [self.node(self.zp1, a0)?.current, self.node(self.zp1, a1)?.current];
        let b = [self.node(self.zp0, b0)?.current, self.node(self.zp0, b1)?.current];
        let node = self.node_mut(self.zp2, point)?;
        node.current = intersection(a, b);
        node.touched = PerAxis { x: true, y: true };
        let lines = [[self.zp1.id(a0), self.zp1.id(a1)], [self.zp0.id(b0), self.zp0.id(b1)]];
        self.report_move(self.zp2, point, Action::Intersect { lines });
        Ok(())
    }
}

/// Where two lines cross. If they are nearly parallel, it is the mean of their four ends.
fn intersection([a0, a1]: [Point; 2], [b0, b1]: [Point; 2]) -> Point {
    let along_a = a1 - a0;
    let along_b = b1 - b0;
    let across_b = along_b.perpendicular();
    // These two are the sine and the cosine of the angle between the lines, times both their lengths.
    let sine = dot(along_a, across_b);
    let cosine = dot(along_a, along_b);
    if PARALLEL_SLOPE * i64::from(sine).abs() <= i64::from(cosine).abs() {
        return (a0 + a1 + b0 + b1).map(|sum| sum / 4);
    }
    let gap = dot(b0 - a0, across_b);
    a0 + along_a.map(|part| mul_div(gap, part, sine))
}

/// The dot product in 26.6, with each term rounded as FreeType rounds it.
fn dot(u: Point, v: Point) -> i32 {
    mul_div(u.x, v.x, PIXEL).wrapping_add(mul_div(u.y, v.y, PIXEL))
}
