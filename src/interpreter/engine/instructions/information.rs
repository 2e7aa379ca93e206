//! The instructions by which a program asks about the size, the rasteriser and the font's instance.

use super::{Engine, Outcome};
use crate::interpreter::fixed::PIXEL;
use crate::interpreter::{ClearType, Version};

// The questions of GETINFO.
const VERSION: i32 = 1;
const VARIATIONS: i32 = 1 << 3;
const GREY: i32 = 1 << 5;
const CLEARTYPE: i32 = 1 << 6;
const VERTICAL_STRIPES: i32 = 1 << 8;
const SUBPIXEL_POSITIONS: i32 = 1 << 10;
const SYMMETRIC_SMOOTHING: i32 = 1 << 11;
const GREY_CLEARTYPE: i32 = 1 << 12;
/// A question about a feature is answered in the bit this many places above its own.
const ANSWER_SHIFT: u32 = 7;

/// What GETDATA answers in a variable font.
const VARIATION_MARK: i32 = 17;

impl Engine<'_, '_> {
    /// `MPPEM[]`, measure pixels per em.
    ///
    /// Pushes the size, as a whole number.
    pub(super) fn op_mppem(&mut self) -> Outcome {
        self.stack.push(self.environment.ppem.into())
    }

    /// `MPS[]`, measure point size.
    ///
    /// Pushes the size at one pixel to a point: a whole number in version 35, and 26.6 in version 40.
    pub(super) fn op_mps(&mut self) -> Outcome {
        let ppem = i32::from(self.environment.ppem);
        match self.environment.version {
            Version::V35 => self.stack.push(ppem),
            Version::V40 => self.stack.push(ppem * PIXEL),
        }
    }

    /// `GETINFO[]`, get information.
    ///
    /// Pops a value in which each bit asks a question, and pushes the answers: the version in the low byte, and above
    /// it a bit for each feature that is in use.
    pub(super) fn op_getinfo(&mut self) -> Outcome {
        let questions = self.stack.pop()?;
        let mut features = match self.environment.version {
            Version::V35 if self.environment.programs.is_monochrome => 0,
            Version::V35 => GREY,
            Version::V40 => self.environment.cleartype().map_or(0, cleartype_features),
        };
        if self.is_variable() {
            features |= VARIATIONS;
        }
        let mut answers = (questions & features) << ANSWER_SHIFT;
        if questions & VERSION != 0 {
            answers |= self.environment.version.number();
        }
        self.stack.push(answers)
    }

    /// `GETVARIATION[]`, get variation. Only variable fonts have it.
    ///
    /// Pushes the instance's normalised coordinate on each axis, in 2.14.
    pub(super) fn op_getvariation(&mut self) -> Outcome {
        self.work.count_swept(self.environment.programs.coordinates.len())?;
        for coordinate in &self.environment.programs.coordinates {
            self.stack.push(coordinate.to_bits().into())?;
        }
        Ok(())
    }

    /// `GETDATA[]`, get data. Only variable fonts have it, and the specification leaves it out.
    ///
    /// Pushes 17, as FreeType does.
    pub(super) fn op_getdata(&mut self) -> Outcome {
        self.stack.push(VARIATION_MARK)
    }

    pub(super) fn is_variable(&self) -> bool {
        !self.environment.programs.coordinates.is_empty()
    }
}

fn cleartype_features(cleartype: ClearType) -> i32 {
    let only_if = |holds: bool, feature: i32| if holds { feature } else { 0 };
    CLEARTYPE
        | SUBPIXEL_POSITIONS
        | only_if(cleartype.is_grey, GREY_CLEARTYPE)
        | only_if(cleartype.has_vertical_stripes, VERTICAL_STRIPES)
        | only_if(cleartype.is_symmetric, SYMMETRIC_SMOOTHING)
}
