//! The instructions that set the round state, and those that round a value by it.

use super::{Engine, Outcome};
use crate::interpreter::Program;
use crate::interpreter::Rounding;
use crate::interpreter::engine::graphics::difference;
use crate::interpreter::fixed::UNIT_LENGTH;

/// The grid of S45ROUND: half the square root of two, in 2.14.
const DIAGONAL_GRID: i32 = 0x2D41;

/// The fine grid has sixteen columns to a pixel.
const FINE_COLUMN_BITS: u32 = 4;

impl Engine<'_, '_> {
    /// `RTG[]`, round to grid.
    ///
    /// Takes nothing from the stack. Later instructions round to the nearest whole pixel.
    pub(super) fn op_rtg(&mut self) {
        self.rounding = Rounding::Grid;
    }

    /// `RTHG[]`, round to half grid.
    ///
    /// Takes nothing from the stack. Later instructions round to the nearest middle of a pixel.
    pub(super) fn op_rthg(&mut self) {
        self.rounding = Rounding::HalfGrid;
    }

    /// `RTDG[]`, round to double grid.
    ///
    /// Takes nothing from the stack. Later instructions round to the nearest half pixel.
    pub(super) fn op_rtdg(&mut self) {
        self.rounding = Rounding::DoubleGrid;
    }

    /// `RDTG[]`, round down to grid.
    ///
    /// Takes nothing from the stack. Later instructions round towards zero to a whole pixel.
    pub(super) fn op_rdtg(&mut self) {
        self.rounding = Rounding::Down;
    }

    /// `RUTG[]`, round up to grid.
    ///
    /// Takes nothing from the stack. Later instructions round away from zero to a whole pixel.
    pub(super) fn op_rutg(&mut self) {
        self.rounding = Rounding::Up;
    }

    /// `ROFF[]`, round off.
    ///
    /// Takes nothing from the stack. Later instructions do not round.
    pub(super) fn op_roff(&mut self) {
        self.rounding = Rounding::Off;
    }

    /// `SROUND[]`, super round.
    ///
    /// Pops `selector`. Later instructions round with the period, phase and threshold that it encodes.
    pub(super) fn op_sround(&mut self) -> Outcome {
        let selector = self.stack.pop()?;
        self.rounding = Rounding::from_selector(selector, UNIT_LENGTH);
        Ok(())
    }

    /// `S45ROUND[]`, super round 45 degrees.
    ///
    /// Pops `selector`. It works like SROUND, on the grid that pixels make along a diagonal.
    pub(super) fn op_s45round(&mut self) -> Outcome {
        let selector = self.stack.pop()?;
        self.rounding = Rounding::from_selector(selector, DIAGONAL_GRID);
        Ok(())
    }

    /// `ROUND[ab]`, round a value. The flags name an engine compensation, which FreeType leaves at zero.
    ///
    /// Pops a distance, and pushes it rounded by the round state.
    pub(super) fn op_round(&mut self) -> Outcome {
        let rounding = self.rounding_if(true);
        self.stack.unary(|distance| rounding.apply(distance))
    }

    /// `NROUND[ab]`, no rounding. The flags name an engine compensation, which FreeType leaves at zero.
    ///
    /// Pops a distance, and pushes it unchanged.
    pub(super) fn op_nround(&mut self) -> Outcome {
        self.stack.unary(|distance| distance)
    }

    /// The rounding of an instruction that has a flag for whether it rounds.
    pub(super) fn rounding_if(&self, rounds: bool) -> Rounding {
        if rounds && !self.is_on_fine_columns() { self.rounding } else { Rounding::Off }
    }

    /// Whether points are being placed in x on [the fine grid](crate::interpreter::ClearType::has_fine_columns).
    #[inline(always)]
    pub(super) fn is_on_fine_columns(&self) -> bool {
        !self.ignores_x
            && self.entry == Program::Glyph
            && self.vectors.projection.y == 0
            && self.vectors.freedom.y == 0
            && self.environment.cleartype().is_some_and(|cleartype| cleartype.has_fine_columns)
    }

    /// Whether a control value is too far from the outline's own `measured` value to be used.
    #[inline(always)]
    pub(super) fn exceeds_cut_in(&self, control_value: i32, measured: i32) -> bool {
        let cut_in = self.settings.cut_in >> if self.is_on_fine_columns() { FINE_COLUMN_BITS } else { 0 };
        difference(control_value, measured) > cut_in.into()
    }

    /// The least distance that a link keeps. On the fine grid it is halved.
    #[inline(always)]
    pub(super) fn minimum_distance(&self) -> i32 {
        self.settings.minimum_distance >> u32::from(self.is_on_fine_columns())
    }
}
