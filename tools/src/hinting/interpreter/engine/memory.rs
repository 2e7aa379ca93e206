//! Control values and storage, and the deltas that depend on the size.

use super::{Engine, Fault, Node, Outcome};
use crate::hinting::interpreter::Event;
use std::ops::Deref;

/// What the control program hands on to glyph programs.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    pub control_values: Vec<i32>,
    pub storage: Vec<i32>,
    pub twilight: Vec<Node>,
}

/// Shared values that are copied into a reused buffer at the first write.
pub struct Overlay<'a, T> {
    shared: &'a [T],
    copy: &'a mut Vec<T>,
}

impl<'a, T: Copy> Overlay<'a, T> {
    pub fn new(shared: &'a [T], copy: &'a mut Vec<T>) -> Self {
        copy.clear();
        Self { shared, copy }
    }

    #[inline]
    pub fn writable(&mut self) -> &mut [T] {
        if self.copy.is_empty() {
            self.copy.extend_from_slice(self.shared);
        }
        self.copy
    }
}

impl<T> Deref for Overlay<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        if self.copy.is_empty() { self.shared } else { self.copy }
    }
}

impl Engine<'_, '_> {
    #[inline]
    pub(super) fn control_value(&self, index: i32) -> Outcome<i32> {
        self.control_values.get(index as usize).copied().ok_or(Fault::NoSuchControlValue(index))
    }

    fn control_value_mut(&mut self, index: i32) -> Outcome<&mut i32> {
        self.control_values.writable().get_mut(index as usize).ok_or(Fault::NoSuchControlValue(index))
    }

    /// Pushes what an instruction read. A read that fails and is forgiven gives zero.
    #[inline]
    pub(super) fn push_reading(&mut self, reading: Outcome<i32>) -> Outcome {
        self.stack.push(reading.unwrap_or(0))?;
        reading.map(drop)
    }

    /// RCVT.
    pub(super) fn read_control_value(&mut self) -> Outcome {
        let index = self.stack.pop()?;
        self.push_reading(self.control_value(index))?;
        self.report(Event::ReadControl(index as u16));
        Ok(())
    }

    /// WCVTP and WCVTF.
    pub(super) fn write_control_value(&mut self, convert: impl FnOnce(i32) -> i32) -> Outcome {
        let [index, value] = self.stack.take()?;
        *self.control_value_mut(index)? = convert(value);
        self.report(Event::WriteControl(index as u16));
        Ok(())
    }

    /// RS.
    #[inline]
    pub(super) fn read_storage(&mut self) -> Outcome {
        let index = self.stack.pop()?;
        self.push_reading(self.storage.get(index as usize).copied().ok_or(Fault::NoSuchStorage(index)))
    }

    /// WS.
    pub(super) fn write_storage(&mut self) -> Outcome {
        let [index, value] = self.stack.take()?;
        *self.storage.writable().get_mut(index as usize).ok_or(Fault::NoSuchStorage(index))? = value;
        Ok(())
    }

    /// Pops the exceptions of a delta instruction for the given band of sixteen sizes. `apply` gets each
    /// target, with an amount if the exception is for this size.
    pub(super) fn for_each_delta(
        &mut self,
        band: u8,
        apply: impl Fn(&mut Self, i32, Option<i32>) -> Outcome,
    ) -> Outcome {
        for _ in 0..self.stack.pop()? as u32 {
            let [exception, target] = self.stack.take()?;
            let ppem = i32::from(self.settings.delta_base) + 16 * i32::from(band) + (exception >> 4 & 15);
            // The steps run from -8 to 8 and leave out zero.
            let steps = (exception & 15) - 8 + (exception >> 3 & 1);
            let amount = steps * (64 >> self.settings.delta_shift);
            let outcome = apply(self, target, (ppem == i32::from(self.environment.ppem)).then_some(amount));
            self.forgive(outcome)?;
        }
        Ok(())
    }

    /// DELTAC1 to DELTAC3.
    pub(super) fn delta_control_values(&mut self, band: u8) -> Outcome {
        self.for_each_delta(band, |engine, index, amount| {
            let value = engine.control_value(index)?;
            if let Some(amount) = amount {
                *engine.control_value_mut(index)? = value.wrapping_add(amount);
            }
            Ok(())
        })
    }
}
