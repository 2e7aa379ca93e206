//! The instructions that turn points of the glyph on or off the curve.
//!
//! The interpreter gives positions only, and these move nothing. So they only check that their points exist, and
//! note that they ran.

use super::{Engine, Outcome};
use crate::interpreter::engine::zones::Zone;

impl Engine<'_, '_> {
    /// `FLIPPT[]`, flip point.
    ///
    /// Pops as many points as SLOOP asked for, each of which a rasteriser turns from on the curve to off, or back.
    pub(super) fn op_flippt(&mut self) -> Outcome {
        self.for_each_point(|engine, point| engine.check_flipped_point(point))
    }

    /// `FLIPRGON[]`, flip range on.
    ///
    /// Pops the points `first`, `last`. A rasteriser puts them, and those between, on the curve.
    pub(super) fn op_fliprgon(&mut self) -> Outcome {
        self.check_flipped_range()
    }

    /// `FLIPRGOFF[]`, flip range off.
    ///
    /// Pops the points `first`, `last`. A rasteriser takes them, and those between, off the curve.
    pub(super) fn op_fliprgoff(&mut self) -> Outcome {
        self.check_flipped_range()
    }

    fn check_flipped_range(&mut self) -> Outcome {
        let [first, last] = self.stack.pop_many()?;
        self.check_flipped_point(first)?;
        self.check_flipped_point(last)
    }

    fn check_flipped_point(&mut self, point: i32) -> Outcome {
        // FreeType passes over a flip in a frozen outline before it looks at the point.
        if !self.is_frozen() {
            self.node(Zone::Glyph, point)?;
            self.has_flipped_points = true;
        }
        Ok(())
    }
}
