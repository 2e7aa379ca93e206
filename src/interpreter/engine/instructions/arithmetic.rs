//! The instructions that calculate with 26.6 numbers. Results wrap where they overflow.

use super::{Engine, Outcome};
use crate::interpreter::Fault;
use crate::interpreter::fixed::{PIXEL, mul_div};

impl Engine<'_, '_> {
    /// `ADD[]`, add.
    ///
    /// Pops `a`, `b`, and pushes `a + b`.
    pub(super) fn op_add(&mut self) -> Outcome {
        self.stack.binary(i32::wrapping_add)
    }

    /// `SUB[]`, subtract.
    ///
    /// Pops `a`, `b`, and pushes `a - b`.
    pub(super) fn op_sub(&mut self) -> Outcome {
        self.stack.binary(i32::wrapping_sub)
    }

    /// `MUL[]`, multiply.
    ///
    /// Pops `a`, `b`, and pushes `a * b`, rounded to the nearest 64th.
    pub(super) fn op_mul(&mut self) -> Outcome {
        self.stack.binary(|a, b| mul_div(a, b, PIXEL))
    }

    /// `DIV[]`, divide.
    ///
    /// Pops `a`, `b`, and pushes `a / b`, rounded towards zero to a 64th.
    pub(super) fn op_div(&mut self) -> Outcome {
        let [a, b] = self.stack.pop_many()?;
        if b == 0 {
            return Err(Fault::DivisionByZero);
        }
        let quotient = i64::from(a) * i64::from(PIXEL) / i64::from(b);
        self.stack.push(quotient as i32)
    }

    /// `ABS[]`, absolute value.
    ///
    /// Pops `a`, and pushes it without its sign.
    pub(super) fn op_abs(&mut self) -> Outcome {
        self.stack.unary(i32::wrapping_abs)
    }

    /// `NEG[]`, negate.
    ///
    /// Pops `a`, and pushes `-a`.
    pub(super) fn op_neg(&mut self) -> Outcome {
        self.stack.unary(i32::wrapping_neg)
    }

    /// `FLOOR[]`, floor.
    ///
    /// Pops `a`, and pushes the greatest whole pixel that is not above it.
    pub(super) fn op_floor(&mut self) -> Outcome {
        self.stack.unary(|a| a & -PIXEL)
    }

    /// `CEILING[]`, ceiling.
    ///
    /// Pops `a`, and pushes the least whole pixel that is not below it.
    pub(super) fn op_ceiling(&mut self) -> Outcome {
        self.stack.unary(|a| a.wrapping_add(PIXEL - 1) & -PIXEL)
    }

    /// `MAX[]`, maximum.
    ///
    /// Pops `a`, `b`, and pushes the greater.
    pub(super) fn op_max(&mut self) -> Outcome {
        self.stack.binary(i32::max)
    }

    /// `MIN[]`, minimum.
    ///
    /// Pops `a`, `b`, and pushes the lesser.
    pub(super) fn op_min(&mut self) -> Outcome {
        self.stack.binary(i32::min)
    }
}
