//! The instructions that shift points of zp2 as far as a reference point has moved.
//!
//! Their flag picks the reference point: rp1 in zp0 if it is set, and otherwise rp2 in zp1.

use super::{Engine, Outcome};
use crate::interpreter::Point;
use crate::interpreter::engine::zones::Zone;
use crate::interpreter::{Action, Fault, PointId};
use std::ops::Range;

/// How far a reference point has moved, as a step along the freedom vector.
struct Shift {
    reference: PointId,
    step: Point,
}

impl Engine<'_, '_> {
    /// `SHP[a]`, shift point. The flag picks the reference point.
    ///
    /// Pops as many points as SLOOP asked for, and shifts and touches each.
    pub(super) fn op_shp(&mut self, uses_rp1: bool) -> Outcome {
        let shift = self.shift_of_reference(uses_rp1)?;
        self.for_each_point(|engine, point| engine.shift_point(point, &shift, true))
    }

    /// `SHC[a]`, shift contour. The flag picks the reference point.
    ///
    /// Pops the number of a contour, and shifts and touches all its points but the reference point.
    pub(super) fn op_shc(&mut self, uses_rp1: bool) -> Outcome {
        let number = self.stack.pop()?;
        let points = self.contour_points(number as usize).ok_or(Fault::NoSuchContour(number))?;
        self.shift_range(points, uses_rp1, true)
    }

    /// `SHZ[a]`, shift zone. The flag picks the reference point.
    ///
    /// Pops a zone, which FreeType only checks. Shifts all points of zp2 but the reference point and the phantom points,
    /// and touches none.
    pub(super) fn op_shz(&mut self, uses_rp1: bool) -> Outcome {
        self.pop_zone()?;
        let count = match self.zp2 {
            Zone::Twilight => self.twilight.len(),
            Zone::Glyph => self.contour_ends.last().map_or(0, |&last| usize::from(last) + 1),
        };
        self.shift_range(0..count, uses_rp1, false)
    }

    /// The points of a contour of zp2. The twilight zone is one contour.
    fn contour_points(&self, number: usize) -> Option<Range<usize>> {
        if self.zp2 == Zone::Twilight {
            return (number == 0).then(|| 0..self.twilight.len());
        }
        let end = usize::from(*self.contour_ends.get(number)?) + 1;
        let start = if number == 0 { 0 } else { usize::from(self.contour_ends[number - 1]) + 1 };
        Some(start..end)
    }

    fn shift_of_reference(&self, uses_rp1: bool) -> Outcome<Shift> {
        let zone = if uses_rp1 { self.zp0 } else { self.zp1 };
        let point = if uses_rp1 { self.rp1 } else { self.rp2 };
        let node = self.node(zone, point)?;
        let moved = (node.current - node.original).along(self.vectors.projection);
        Ok(Shift { reference: zone.id(point), step: self.vectors.step(moved) })
    }

    fn shift_range(&mut self, points: Range<usize>, uses_rp1: bool, touches: bool) -> Outcome {
        let shift = self.shift_of_reference(uses_rp1)?;
        self.work.count_swept(points.len())?;
        for point in points {
            let point = point as i32;
            if self.zp2.id(point) != shift.reference {
                self.shift_point(point, &shift, touches)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn shift_point(&mut self, point: i32, shift: &Shift, touches: bool) -> Outcome {
        self.displace(self.zp2, point, shift.step, touches)?;
        self.report_move(self.zp2, point, Action::Shift { parent: shift.reference });
        Ok(())
    }
}
