//! The instructions that compare values and combine truths. They push 1 or 0, and take any value but 0 for true.

use super::{Engine, Outcome};
use crate::interpreter::fixed::PIXEL;

impl Engine<'_, '_> {
    /// `LT[]`, less than.
    ///
    /// Pops `a`, `b`, and pushes whether `a < b`.
    pub(super) fn op_lt(&mut self) -> Outcome {
        self.stack.binary(|a, b| a < b)
    }

    /// `LTEQ[]`, less than or equal.
    ///
    /// Pops `a`, `b`, and pushes whether `a <= b`.
    pub(super) fn op_lteq(&mut self) -> Outcome {
        self.stack.binary(|a, b| a <= b)
    }

    /// `GT[]`, greater than.
    ///
    /// Pops `a`, `b`, and pushes whether `a > b`.
    pub(super) fn op_gt(&mut self) -> Outcome {
        self.stack.binary(|a, b| a > b)
    }

    /// `GTEQ[]`, greater than or equal.
    ///
    /// Pops `a`, `b`, and pushes whether `a >= b`.
    pub(super) fn op_gteq(&mut self) -> Outcome {
        self.stack.binary(|a, b| a >= b)
    }

    /// `EQ[]`, equal.
    ///
    /// Pops `a`, `b`, and pushes whether `a == b`.
    pub(super) fn op_eq(&mut self) -> Outcome {
        self.stack.binary(|a, b| a == b)
    }

    /// `NEQ[]`, not equal.
    ///
    /// Pops `a`, `b`, and pushes whether `a != b`.
    pub(super) fn op_neq(&mut self) -> Outcome {
        self.stack.binary(|a, b| a != b)
    }

    /// `ODD[]`, odd.
    ///
    /// Pops a distance, and pushes whether it rounds to an odd number of whole pixels.
    pub(super) fn op_odd(&mut self) -> Outcome {
        let rounding = self.rounding;
        self.stack.unary(|distance| rounding.apply(distance).rem_euclid(2 * PIXEL) == PIXEL)
    }

    /// `EVEN[]`, even.
    ///
    /// Pops a distance, and pushes whether it rounds to an even number of whole pixels.
    pub(super) fn op_even(&mut self) -> Outcome {
        let rounding = self.rounding;
        self.stack.unary(|distance| rounding.apply(distance).rem_euclid(2 * PIXEL) == 0)
    }

    /// `AND[]`, logical and.
    ///
    /// Pops `a`, `b`, and pushes whether both are true.
    pub(super) fn op_and(&mut self) -> Outcome {
        self.stack.binary(|a, b| a != 0 && b != 0)
    }

    /// `OR[]`, logical or.
    ///
    /// Pops `a`, `b`, and pushes whether either is true.
    pub(super) fn op_or(&mut self) -> Outcome {
        self.stack.binary(|a, b| a != 0 || b != 0)
    }

    /// `NOT[]`, logical not.
    ///
    /// Pops `a`, and pushes whether it is false.
    pub(super) fn op_not(&mut self) -> Outcome {
        self.stack.unary(|a| a == 0)
    }
}
