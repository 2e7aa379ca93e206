//! The instructions that correct a point or a control value by a stated amount: the deltas, and SHPIX.
//!
//! A delta instruction takes a list of exceptions. Each is a byte, with a size in its high four bits and a number of
//! steps in its low four. The sizes count from the delta base, in three bands that have an opcode each.

use super::{Engine, Outcome};
use crate::interpreter::Action;
use crate::interpreter::engine::zones::Zone;
use crate::interpreter::fixed::PIXEL;

const SIZES_PER_BAND: i32 = 16;

impl Engine<'_, '_> {
    /// `DELTAP1[]`, `DELTAP2[]` and `DELTAP3[]`, delta exception for points, in bands 0, 1 and 2.
    ///
    /// Pops a count, and then that many pairs of an exception and a point in zp0. Moves each point whose exception names
    /// this size.
    pub(super) fn op_deltap(&mut self, band: i32) -> Outcome {
        self.for_each_exception(band, |engine, point, amount| {
            let is_allowed = engine.allows_correction(engine.zp0, point)?;
            match amount {
                Some(amount) if is_allowed => engine.move_by(engine.zp0, point, amount, Action::Delta),
                _ => Ok(()),
            }
        })
    }

    /// `DELTAC1[]`, `DELTAC2[]` and `DELTAC3[]`, delta exception for control values, in bands 0, 1 and 2.
    ///
    /// Pops a count, and then that many pairs of an exception and the index of a control value. Changes each value
    /// whose exception names this size.
    pub(super) fn op_deltac(&mut self, band: i32) -> Outcome {
        self.for_each_exception(band, |engine, index, amount| {
            let value = engine.control_value(index)?;
            match amount {
                Some(amount) => engine.set_control_value(index, value.wrapping_add(amount)),
                None => Ok(()),
            }
        })
    }

    /// `SHPIX[]`, shift point by a pixel amount.
    ///
    /// Pops a distance, and then as many points in zp2 as SLOOP asked for. Moves each that far along the freedom vector,
    /// whatever the projection vector is.
    pub(super) fn op_shpix(&mut self) -> Outcome {
        let distance = self.stack.pop()?;
        let step = self.vectors.freedom.with_length(distance);
        self.for_each_point(|engine, point| {
            if engine.allows_correction(engine.zp2, point)? || engine.uses_twilight() {
                engine.displace(engine.zp2, point, step, true)?;
                engine.report_move(engine.zp2, point, Action::Nudge);
            }
            Ok(())
        })
    }

    /// Under backward compatibility, a correction may only adjust a height that another instruction has set.
    fn allows_correction(&self, zone: Zone, point: i32) -> Outcome<bool> {
        let node = self.node(zone, point)?;
        if !self.ignores_x {
            return Ok(true);
        }
        // A composite's points were placed by the programs of its components.
        let is_placed = node.touched.y || (self.is_composite && self.vectors.freedom.y != 0);
        Ok(is_placed && !self.is_frozen())
    }

    /// Pops the list of a delta instruction. `apply` gets each point or control value, with an amount if its exception
    /// names this size, so that it can check those of other sizes too.
    fn for_each_exception(
        &mut self,
        band: i32,
        apply: impl Fn(&mut Self, i32, Option<i32>) -> Outcome,
    ) -> Outcome {
        let count = self.stack.pop()? as u32;
        for _ in 0..count {
            let [exception, target] = self.stack.pop_many()?;
            let amount = self.amount_at_this_size(exception, band);
            let outcome = apply(self, target, amount);
            self.forgive(outcome)?;
        }
        Ok(())
    }

    fn amount_at_this_size(&self, exception: i32, band: i32) -> Option<i32> {
        let size_in_band = (exception >> 4) & 0xF;
        let ppem = i32::from(self.settings.delta_base) + SIZES_PER_BAND * band + size_in_band;
        if ppem != i32::from(self.environment.ppem) {
            return None;
        }
        // The sixteen codes stand for -8 to 8 steps, without zero.
        let code = exception & 0xF;
        let steps = if code < 8 { code - 8 } else { code - 7 };
        Some(steps * (PIXEL >> self.settings.delta_shift))
    }
}
