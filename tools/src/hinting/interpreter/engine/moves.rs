//! The instructions that place points.

use super::zones::Zone;
use super::{Engine, Outcome};
use crate::hinting::interpreter::fixed::{PIXEL, mul_div};
use crate::hinting::interpreter::{Action, Point, PointId, Rounding};
use std::ops::Range;

/// The flags of MDRP and MIRP. The other two bits name an engine compensation, which FreeType leaves at zero.
const SETS_REFERENCE: u8 = 16;
const KEEPS_MINIMUM: u8 = 8;
const ROUNDS: u8 = 4;

/// ISECT takes lines that meet at a slope under one in this many for parallel.
const PARALLEL_SLOPE: i64 = 19;

fn apart(a: i32, b: i32) -> i64 {
    (i64::from(a) - i64::from(b)).abs()
}

impl Engine<'_, '_> {
    fn rounding_if(&self, rounds: bool) -> Rounding {
        if rounds { self.rounding } else { Rounding::Off }
    }

    /// MDAP.
    pub(super) fn anchor(&mut self, rounds: bool) -> Outcome {
        let point = self.stack.pop()?;
        let position = self.node(0, point)?.current.along(self.vectors.projection);
        let rounding = self.rounding_if(rounds);
        self.references[..2].fill(point);
        let distance = rounding.apply(position).wrapping_sub(position);
        self.move_by(0, point, distance, Action::Anchor { control: None, rounding })
    }

    /// MIAP.
    pub(super) fn anchor_to_control(&mut self, rounds: bool) -> Outcome {
        let [point, index] = self.stack.take()?;
        self.references[..2].fill(point);
        let wanted = self.control_value(index)?;
        if self.is_twilight(0) {
            self.create(0, point, self.vectors.freedom.with_length(wanted))?;
        }
        let position = self.node(0, point)?.current.along(self.vectors.projection);
        let too_far = rounds && apart(wanted, position) > self.settings.cut_in.into();
        let rounding = self.rounding_if(rounds);
        let distance = rounding.apply(if too_far { position } else { wanted }).wrapping_sub(position);
        self.move_by(0, point, distance, Action::Anchor { control: Some(index as u16), rounding })
    }

    /// Twilight points have no outline, so placing one also sets where it started.
    fn create(&mut self, pointer: usize, point: i32, position: Point) -> Outcome {
        let node = self.node_mut(pointer, point)?;
        (node.original, node.current) = (position, position);
        Ok(())
    }

    /// Records a link to `child` in the reference points, and gives its parent.
    fn follow_link(&mut self, child: i32, sets_reference: bool) -> i32 {
        let parent = self.references[0];
        self.references = [if sets_reference { child } else { parent }, parent, child];
        parent
    }

    fn with_single_width(&self, distance: i32) -> i32 {
        let width = self.settings.single_width;
        if apart(distance, width) >= self.settings.single_width_cut_in.into() {
            return distance;
        }
        if distance < 0 { width.wrapping_neg() } else { width }
    }

    /// MDRP.
    pub(super) fn link(&mut self, flags: u8) -> Outcome {
        let child = self.stack.pop()?;
        let parent = self.follow_link(child, flags & SETS_REFERENCE != 0);
        let distance =
            self.with_single_width(self.design_distance(&self.node(0, parent)?, &self.node(1, child)?));
        self.finish_link([parent, child], distance, distance < 0, flags, None)
    }

    /// MIRP.
    pub(super) fn link_to_control(&mut self, flags: u8) -> Outcome {
        let [child, index] = self.stack.take()?;
        let parent = self.follow_link(child, flags & SETS_REFERENCE != 0);
        let mut wanted = self.with_single_width(if index == -1 { 0 } else { self.control_value(index)? });
        let start = self.node(0, parent)?.original;
        if self.is_twilight(1) {
            self.create(1, child, start + self.vectors.freedom.with_length(wanted))?;
        }
        let original = (self.node(1, child)?.original - start).along(self.vectors.dual);
        if self.settings.auto_flip && (original ^ wanted) < 0 {
            wanted = wanted.wrapping_neg();
        }
        let cuts_in = flags & ROUNDS != 0 && self.zones[0] == self.zones[1];
        if cuts_in && apart(wanted, original) > self.settings.cut_in.into() {
            wanted = original;
        }
        self.finish_link([parent, child], wanted, original < 0, flags, index.try_into().ok())
    }

    #[inline]
    fn finish_link(
        &mut self,
        [parent, child]: [i32; 2],
        distance: i32,
        backwards: bool,
        flags: u8,
        control: Option<u16>,
    ) -> Outcome {
        let rounding = self.rounding_if(flags & ROUNDS != 0);
        let minimum = (flags & KEEPS_MINIMUM != 0).then_some(self.settings.minimum_distance);
        let distance = match (rounding.apply(distance), minimum) {
            (rounded, None) => rounded,
            (rounded, Some(least)) if backwards => rounded.min(least.wrapping_neg()),
            (rounded, Some(least)) => rounded.max(least),
        };
        let action =
            Action::Link { parent: self.id(0, parent), control, rounding, minimum: minimum.unwrap_or(0) };
        self.move_to_distance(parent, child, distance, action)
    }

    #[inline]
    fn move_to_distance(&mut self, parent: i32, child: i32, distance: i32, action: Action) -> Outcome {
        let present = self.current_distance(&self.node(0, parent)?, &self.node(1, child)?);
        self.move_by(1, child, distance.wrapping_sub(present), action)
    }

    /// MSIRP.
    pub(super) fn set_distance(&mut self, sets_reference: bool) -> Outcome {
        let [child, distance] = self.stack.take()?;
        let parent = self.follow_link(child, sets_reference);
        if self.is_twilight(1) {
            self.create(1, child, self.node(0, parent)?.original + self.vectors.step(distance))?;
        }
        self.move_to_distance(parent, child, distance, Action::SetDistance { parent: self.id(0, parent) })
    }

    /// ALIGNRP.
    pub(super) fn align(&mut self) -> Outcome {
        let parent = self.references[0];
        let action = Action::Align { parent: self.id(0, parent) };
        self.for_each_point(|engine, child| engine.move_to_distance(parent, child, 0, action))
    }

    /// ALIGNPTS.
    pub(super) fn align_both(&mut self) -> Outcome {
        let [first, second] = self.stack.take()?;
        let half = self.current_distance(&self.node(1, first)?, &self.node(0, second)?) / 2;
        self.move_by(1, first, half, Action::Align { parent: self.id(0, second) })?;
        self.move_by(0, second, -half, Action::Align { parent: self.id(1, first) })
    }

    /// SCFS.
    pub(super) fn set_coordinate(&mut self) -> Outcome {
        let [point, wanted] = self.stack.take()?;
        let present = self.node(2, point)?.current.along(self.vectors.projection);
        self.move_by(2, point, wanted.wrapping_sub(present), Action::SetCoordinate)?;
        if self.is_twilight(2) {
            self.create(2, point, self.node(2, point)?.current)?;
        }
        Ok(())
    }

    /// IP.
    pub(super) fn interpolate(&mut self) -> Outcome {
        let [_, first, second] = self.references;
        let in_twilight = self.zones.contains(&Zone::Twilight);
        let dual = self.vectors.dual;
        let span = |from: &super::Node, to: &super::Node| match in_twilight {
            true => (to.original - from.original).along(dual),
            false => (to.design - from.design).along(dual),
        };
        let base = self.node(0, first)?;
        let (old_range, new_range) = self
            .node(1, second)
            .map_or((0, 0), |end| (span(&base, &end), self.current_distance(&base, &end)));
        let action = Action::Interpolate { parents: [self.id(0, first), self.id(1, second)] };
        self.for_each_point(|engine, point| {
            let base = engine.node(0, first)?;
            let node = engine.node(2, point)?;
            let old = span(&base, &node);
            // Between parents at one position, FreeType takes font units for 1/64 pixels.
            let new = if old_range == 0 { old } else { mul_div(old, new_range, old_range) };
            engine.move_by(2, point, new.wrapping_sub(engine.current_distance(&base, &node)), action)
        })
    }

    /// The parent of SHP, SHC or SHZ, and how far it has moved.
    fn shift_of_reference(&self, uses_first: bool) -> Outcome<(PointId, Point)> {
        let (pointer, point) = if uses_first { (0, self.references[1]) } else { (1, self.references[2]) };
        let node = self.node(pointer, point)?;
        let moved = (node.current - node.original).along(self.vectors.projection);
        Ok((self.id(pointer, point), self.vectors.step(moved)))
    }

    /// SHP.
    pub(super) fn shift_points(&mut self, uses_first: bool) -> Outcome {
        let (parent, step) = self.shift_of_reference(uses_first)?;
        self.for_each_point(|engine, point| {
            engine.displace(2, point, step, true)?;
            engine.report_move(2, point, Action::Shift { parent });
            Ok(())
        })
    }

    /// SHC and SHZ.
    pub(super) fn shift_range(&mut self, uses_first: bool, points: Range<usize>, touch: bool) -> Outcome {
        let (parent, step) = self.shift_of_reference(uses_first)?;
        self.spend_on_sweep(points.len())?;
        for point in points.map(|point| point as i32) {
            if self.id(2, point) != parent {
                self.displace(2, point, step, touch)?;
                self.report_move(2, point, Action::Shift { parent });
            }
        }
        Ok(())
    }

    /// Version 40 lets deltas adjust only heights that other instructions have set.
    fn accepts_delta(&self, pointer: usize, point: i32) -> Outcome<bool> {
        let was_placed =
            self.node(pointer, point)?.touched[1] || (self.is_composite && self.vectors.freedom.y != 0);
        Ok(!self.ignores_x || (was_placed && !self.is_frozen()))
    }

    /// SHPIX.
    pub(super) fn nudge(&mut self) -> Outcome {
        let step = self.vectors.freedom.with_length(self.stack.pop()?);
        self.for_each_point(|engine, point| {
            if engine.accepts_delta(2, point)? || engine.zones.contains(&Zone::Twilight) {
                engine.displace(2, point, step, true)?;
                engine.report_move(2, point, Action::Nudge);
            }
            Ok(())
        })
    }

    /// DELTAP1 to DELTAP3.
    pub(super) fn delta_points(&mut self, band: u8) -> Outcome {
        self.for_each_delta(band, |engine, point, amount| match (engine.accepts_delta(0, point)?, amount) {
            (true, Some(amount)) => engine.move_by(0, point, amount, Action::Delta),
            _ => Ok(()),
        })
    }

    /// ISECT.
    pub(super) fn intersect(&mut self) -> Outcome {
        let [point, a0, a1, b0, b1] = self.stack.take()?;
        let lines = [[self.id(1, a0), self.id(1, a1)], [self.id(0, b0), self.id(0, b1)]];
        let a0 = self.node(1, a0)?.current;
        let a1 = self.node(1, a1)?.current;
        let b0 = self.node(0, b0)?.current;
        let b1 = self.node(0, b1)?.current;
        let dot = |u: Point, v: Point| mul_div(u.x, v.x, PIXEL).wrapping_add(mul_div(u.y, v.y, PIXEL));
        let a = a1 - a0;
        let b = b1 - b0;
        let crossing = dot(a, b.perpendicular());
        let node = self.node_mut(2, point)?;
        node.current = if PARALLEL_SLOPE * i64::from(crossing).abs() > i64::from(dot(a, b)).abs() {
            let reach = dot(b0 - a0, b.perpendicular());
            a0 + a.map(|part| mul_div(reach, part, crossing))
        } else {
            (a0 + a1 + b0 + b1).map(|sum| sum / 4)
        };
        node.touched = [true; 2];
        self.report_move(2, point, Action::Intersect { lines });
        Ok(())
    }
}
