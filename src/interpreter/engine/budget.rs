//! Counts the work that a program does, and stops it at the bounds in `limits`.

use super::{Engine, Fault, Outcome};
use crate::interpreter::limits::{MAX_SKIPPED_BYTES, MAX_STEPS, MAX_SWEPT_POINTS, max_repeats};

/// The work done so far for one glyph, its components included.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    steps: u32,
    swept_points: usize,
    skipped_bytes: usize,
}

impl Work {
    #[inline(always)]
    pub fn count_step(&mut self) -> Outcome {
        self.steps += 1;
        if self.steps > MAX_STEPS { Err(Fault::TooLong) } else { Ok(()) }
    }

    /// Counts the work of a component that was hinted by itself.
    pub fn add(&mut self, other: Self) -> Outcome {
        self.steps += other.steps;
        if self.steps > MAX_STEPS {
            return Err(Fault::TooLong);
        }
        self.count_swept(other.swept_points)?;
        self.count_skipped(other.skipped_bytes)
    }

    /// Counts the points of an instruction that visits a whole contour or zone, or the axes of one that visits those.
    pub fn count_swept(&mut self, points: usize) -> Outcome {
        count(&mut self.swept_points, points, MAX_SWEPT_POINTS)
    }

    /// Counts code that is passed over without being run, or stack values that MINDEX passes over.
    pub fn count_skipped(&mut self, bytes: usize) -> Outcome {
        count(&mut self.skipped_bytes, bytes, MAX_SKIPPED_BYTES)
    }
}

/// How often one run has looped. FreeType counts the two kinds apart.
#[derive(Default)]
pub struct Repeats {
    backward_jumps: usize,
    looped_calls: usize,
}

impl Engine<'_, '_> {
    pub(super) fn count_backward_jump(&mut self) -> Outcome {
        let limit = max_repeats(self.glyph.len(), self.control_values.len());
        count(&mut self.repeats.backward_jumps, 1, limit)
    }

    pub(super) fn count_looped_calls(&mut self, calls: usize) -> Outcome {
        let limit = max_repeats(self.glyph.len(), self.control_values.len());
        count(&mut self.repeats.looped_calls, calls, limit)
    }
}

fn count(total: &mut usize, amount: usize, limit: usize) -> Outcome {
    *total = total.saturating_add(amount);
    if *total > limit { Err(Fault::TooLong) } else { Ok(()) }
}
