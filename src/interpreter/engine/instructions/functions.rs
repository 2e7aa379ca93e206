//! The instructions that define and call functions. A call pushes a frame, so the interpreter itself never recurses.

use super::{Engine, Outcome};
use crate::interpreter::code::{ENDF, FDEF, IDEF, next_instruction};
use crate::interpreter::engine::definitions::{Body, Frame};
use crate::interpreter::limits::{MAX_CALL_DEPTH, MIN_FUNCTIONS};
use crate::interpreter::{Fault, Program};

impl Engine<'_, '_> {
    /// `FDEF[]`, function definition.
    ///
    /// Pops `number`, and records the code up to ENDF as that function without running it.
    pub(super) fn op_fdef(&mut self) -> Outcome {
        let number = self.pop_definition_number(self.environment.programs.highest_function.into())?;
        let body = self.read_body()?;
        let capacity = self.environment.programs.limits.functions.max(MIN_FUNCTIONS);
        self.definitions.to_mut().functions.insert(number, body, capacity)
    }

    /// `IDEF[]`, instruction definition.
    ///
    /// Pops `opcode`, and records the code up to ENDF as its meaning, which applies if it has no meaning of its own.
    pub(super) fn op_idef(&mut self) -> Outcome {
        let opcode = self.pop_definition_number(u8::MAX.into())?;
        let body = self.read_body()?;
        let capacity = self.environment.programs.limits.instruction_definitions;
        self.definitions.to_mut().instructions.insert(opcode, body, capacity)
    }

    /// `ENDF[]`, end function definition.
    ///
    /// Takes nothing from the stack. Returns to the caller, or starts the function's next pass under LOOPCALL.
    pub(super) fn op_endf(&mut self) -> Outcome {
        let frame = self.frames.pop().ok_or(Fault::MisplacedDefinition)?;
        self.go_to(frame.caller, frame.return_offset);
        self.enter(frame.body, frame.passes_left)
    }

    /// `CALL[]`, call function.
    ///
    /// Pops `number`, and runs that function.
    pub(super) fn op_call(&mut self) -> Outcome {
        let number = self.stack.pop()?;
        let body = self.function(number)?;
        self.enter(body, 1)
    }

    /// `LOOPCALL[]`, loop and call function.
    ///
    /// Pops `passes`, `number`, and runs that function so many times.
    pub(super) fn op_loopcall(&mut self) -> Outcome {
        let [passes, number] = self.stack.pop_many()?;
        self.count_looped_calls(passes.max(0) as usize)?;
        let body = self.function(number)?;
        self.enter(body, passes)
    }

    /// Runs an opcode that only IDEF can give a meaning.
    pub(super) fn call_defined_instruction(&mut self, opcode: u8) -> Outcome {
        let body =
            self.definitions.instructions.get(opcode.into()).ok_or(Fault::NoSuchInstruction(opcode))?;
        self.enter(body, 1)
    }

    fn function(&self, number: i32) -> Outcome<Body> {
        self.definitions.functions.get(number).ok_or(Fault::NoSuchFunction(number))
    }

    /// Starts the first of `passes` runs of a body, if there is one to make.
    fn enter(&mut self, body: Body, passes: i32) -> Outcome {
        if passes <= 0 {
            return Ok(());
        }
        if self.frames.len() >= MAX_CALL_DEPTH {
            return Err(Fault::TooDeep);
        }
        self.frames.push(Frame {
            body,
            passes_left: passes - 1,
            caller: self.program,
            return_offset: self.offset,
        });
        self.go_to(body.program, body.start);
        Ok(())
    }

    /// Pops the number that a definition gets. Glyph programs may define nothing.
    fn pop_definition_number(&mut self, highest: i32) -> Outcome<usize> {
        if self.entry == Program::Glyph {
            return Err(Fault::MisplacedDefinition);
        }
        let number = self.stack.pop()?;
        if !(0..=highest).contains(&number) {
            return Err(Fault::BadArgument(number));
        }
        Ok(number as usize)
    }

    /// Steps over the code of a definition and its ENDF.
    fn read_body(&mut self) -> Outcome<Body> {
        let start = self.offset;
        loop {
            let here = self.offset;
            self.offset = next_instruction(self.code, here).ok_or(Fault::CutShort)?;
            match self.code[here] {
                FDEF | IDEF => return Err(Fault::MisplacedDefinition),
                ENDF => {
                    self.work.count_skipped(here - start)?;
                    return Ok(Body { program: self.program, start, end: here });
                }
                _ => {}
            }
        }
    }
}
