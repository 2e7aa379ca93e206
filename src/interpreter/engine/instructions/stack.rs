//! The instructions that rearrange the stack.

use super::{Engine, Outcome};

impl Engine<'_, '_> {
    /// `DUP[]`, duplicate the top value.
    ///
    /// Pops `a`, and pushes `a`, `a`.
    pub(super) fn op_dup(&mut self) -> Outcome {
        self.stack.copy_to_top(1)
    }

    /// `POP[]`, pop the top value.
    ///
    /// Pops a value and discards it.
    pub(super) fn op_pop(&mut self) -> Outcome {
        self.stack.pop()?;
        Ok(())
    }

    /// `CLEAR[]`, clear the stack.
    ///
    /// Pops every value.
    pub(super) fn op_clear(&mut self) {
        self.stack.clear();
    }

    /// `SWAP[]`, swap the top two values.
    ///
    /// Pops `a`, `b`, and pushes `b`, `a`.
    pub(super) fn op_swap(&mut self) -> Outcome {
        self.stack.move_to_top(2)
    }

    /// `ROLL[]`, roll the top three values.
    ///
    /// Pops `a`, `b`, `c`, and pushes `b`, `c`, `a`.
    pub(super) fn op_roll(&mut self) -> Outcome {
        self.stack.move_to_top(3)
    }

    /// `DEPTH[]`, depth of the stack.
    ///
    /// Pushes the number of values on the stack.
    pub(super) fn op_depth(&mut self) -> Outcome {
        self.stack.push(self.stack.depth() as i32)
    }

    /// `CINDEX[]`, copy the indexed value.
    ///
    /// Pops `position`, and pushes a copy of the value at that position, where the top is 1.
    pub(super) fn op_cindex(&mut self) -> Outcome {
        let position = self.stack.pop()?;
        self.stack.copy_to_top(position)
    }

    /// `MINDEX[]`, move the indexed value.
    ///
    /// Pops `position`, takes the value at that position out of the stack, and pushes it.
    pub(super) fn op_mindex(&mut self) -> Outcome {
        let position = self.stack.pop()?;
        self.stack.move_to_top(position)?;
        self.work.count_skipped(position as usize)
    }
}
