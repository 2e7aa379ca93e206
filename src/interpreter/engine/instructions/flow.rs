//! The instructions that branch and jump.

use super::{Engine, Outcome};
use crate::interpreter::code::find_branch_end;
use crate::interpreter::{Fault, Program};

impl Engine<'_, '_> {
    /// `IF[]`, if test.
    ///
    /// Pops `condition`. If it is zero, the program goes on after the matching ELSE or EIF.
    pub(super) fn op_if(&mut self) -> Outcome {
        let condition = self.stack.pop()?;
        if condition == 0 { self.skip_branch() } else { Ok(()) }
    }

    /// `ELSE[]`, else.
    ///
    /// Takes nothing from the stack. It runs only at the end of a branch that was taken, so the program goes on after
    /// the matching EIF.
    pub(super) fn op_else(&mut self) -> Outcome {
        self.skip_branch()
    }

    /// `EIF[]`, end if.
    ///
    /// Takes nothing from the stack, and only marks the end of a branch.
    pub(super) fn op_eif(&self) {}

    /// `JMPR[]`, jump relative.
    ///
    /// Pops `distance`, and goes on that many bytes from this instruction.
    pub(super) fn op_jmpr(&mut self) -> Outcome {
        let distance = self.stack.pop()?;
        self.jump(distance)
    }

    /// `JROT[]`, jump relative on true.
    ///
    /// Pops `distance`, `condition`, and jumps like JMPR unless the condition is zero.
    pub(super) fn op_jrot(&mut self) -> Outcome {
        let [distance, condition] = self.stack.pop_many()?;
        if condition != 0 { self.jump(distance) } else { Ok(()) }
    }

    /// `JROF[]`, jump relative on false.
    ///
    /// Pops `distance`, `condition`, and jumps like JMPR if the condition is zero.
    pub(super) fn op_jrof(&mut self) -> Outcome {
        let [distance, condition] = self.stack.pop_many()?;
        if condition == 0 { self.jump(distance) } else { Ok(()) }
    }

    /// Passes over the branch that the present IF or ELSE opens.
    fn skip_branch(&mut self) -> Outcome {
        let start = self.offset - 1;
        let known_end = match self.program {
            Program::Font => self.environment.programs.font_program.known_branch_end(start),
            Program::Control => self.environment.programs.control_program.known_branch_end(start),
            Program::Glyph => None,
        };
        if let Some(end) = known_end {
            self.offset = end;
            return Ok(());
        }
        self.offset = find_branch_end(self.code, start).ok_or(Fault::CutShort)?;
        self.work.count_skipped(self.offset - start)
    }

    fn jump(&mut self, distance: i32) -> Outcome {
        let start = self.offset - 1;
        let target = start.checked_add_signed(distance as isize).ok_or(Fault::JumpOutside)?;
        let leaves_function = self.frames.last().is_some_and(|frame| target > frame.body.end);
        if leaves_function {
            return Err(Fault::JumpOutside);
        }
        self.offset = target;
        if distance <= 0 { self.count_backward_jump() } else { Ok(()) }
    }
}
