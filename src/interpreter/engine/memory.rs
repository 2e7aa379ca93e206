//! The control values, the storage area and the twilight zone.
//!
//! Every glyph of a size starts from the same ones, and few glyphs write to them. So a run reads the shared values in
//! place, and copies them at its first write.

use super::{Engine, Fault, Node, Outcome};
use std::ops::Deref;

/// The values that the control program hands on to glyph programs.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    /// In 1/64 pixel.
    pub control_values: Vec<i32>,
    pub storage: Vec<i32>,
    pub twilight: Vec<Node>,
}

/// Like a `Cow` of a slice, but the copy goes into a buffer that is reused from run to run.
pub struct CopyOnWrite<'a, T> {
    shared: &'a [T],
    /// Empty until the first write.
    copy: &'a mut Vec<T>,
}

impl<'a, T: Copy> CopyOnWrite<'a, T> {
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

impl<T> Deref for CopyOnWrite<'_, T> {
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

    pub(super) fn set_control_value(&mut self, index: i32, value: i32) -> Outcome {
        let values = self.control_values.writable();
        let slot = values.get_mut(index as usize).ok_or(Fault::NoSuchControlValue(index))?;
        *slot = value;
        Ok(())
    }
}
