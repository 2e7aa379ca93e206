//! The instructions that read and write the storage area and the control values.

use super::{Engine, Outcome};
use crate::interpreter::fixed::scaled;
use crate::interpreter::{Event, Fault};

impl Engine<'_, '_> {
    /// `RS[]`, read store.
    ///
    /// Pops `location`, and pushes the value that is stored there.
    #[inline]
    pub(super) fn op_rs(&mut self) -> Outcome {
        let location = self.stack.pop()?;
        let stored = self.storage.get(location as usize).copied();
        self.stack.push_reading(stored.ok_or(Fault::NoSuchStorage(location)))
    }

    /// `WS[]`, write store.
    ///
    /// Pops `location`, `value`, and stores the value there.
    pub(super) fn op_ws(&mut self) -> Outcome {
        let [location, value] = self.stack.pop_many()?;
        let slot =
            self.storage.writable().get_mut(location as usize).ok_or(Fault::NoSuchStorage(location))?;
        *slot = value;
        Ok(())
    }

    /// `RCVT[]`, read control value table.
    ///
    /// Pops `index`, and pushes that control value.
    pub(super) fn op_rcvt(&mut self) -> Outcome {
        let index = self.stack.pop()?;
        self.stack.push_reading(self.control_value(index))?;
        self.report(Event::ReadControl(index as u16));
        Ok(())
    }

    /// `WCVTP[]`, write control value table in pixel units.
    ///
    /// Pops `index`, `value`, and sets that control value.
    pub(super) fn op_wcvtp(&mut self) -> Outcome {
        let [index, value] = self.stack.pop_many()?;
        self.set_control_value(index, value)?;
        self.report(Event::WriteControl(index as u16));
        Ok(())
    }

    /// `WCVTF[]`, write control value table in font units.
    ///
    /// Pops `index`, `units`, and sets that control value to the units, scaled to this size.
    pub(super) fn op_wcvtf(&mut self) -> Outcome {
        let [index, units] = self.stack.pop_many()?;
        self.set_control_value(index, scaled(units, self.environment.scale))?;
        self.report(Event::WriteControl(index as u16));
        Ok(())
    }
}
