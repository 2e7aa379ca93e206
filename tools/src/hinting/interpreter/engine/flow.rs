//! Branches, jumps, definitions and calls.

use super::{Engine, Fault, Outcome, spend};
use crate::hinting::interpreter::Program;
use crate::hinting::interpreter::code::{ENDF, FDEF, IDEF, find_branch_end, next_instruction};
use crate::hinting::interpreter::limits::{MAX_CALL_DEPTH, MIN_FUNCTIONS};

#[derive(Clone, Copy, Debug)]
pub struct Body {
    program: Program,
    start: usize,
    /// The offset of its ENDF.
    end: usize,
}

#[derive(Clone, Debug, Default)]
struct Table {
    bodies: Vec<Option<Body>>,
    defined: usize,
}

impl Table {
    fn get(&self, number: i32) -> Option<Body> {
        *self.bodies.get(number as usize)?
    }

    fn insert(&mut self, number: usize, body: Body, capacity: u16) -> Outcome {
        if self.bodies.len() <= number {
            self.bodies.resize(number + 1, None);
        }
        self.defined += usize::from(self.bodies[number].replace(body).is_none());
        if self.defined > capacity.into() { Err(Fault::TooManyDefinitions) } else { Ok(()) }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Definitions {
    functions: Table,
    instructions: Table,
}

pub struct Frame {
    body: Body,
    passes_left: i32,
    caller: Program,
    return_offset: usize,
}

impl Engine<'_, '_> {
    pub(super) fn go_to(&mut self, program: Program, offset: usize) {
        self.code = match program {
            Program::Font => self.environment.programs.font_program.bytes(),
            Program::Control => self.environment.programs.control_program.bytes(),
            Program::Glyph => self.glyph_code,
        };
        self.program = program;
        self.offset = offset;
    }

    /// A false IF, and ELSE.
    pub(super) fn skip_branch(&mut self) -> Outcome {
        let start = self.offset - 1;
        let known = match self.program {
            Program::Font => self.environment.programs.font_program.known_branch_end(start),
            Program::Control => self.environment.programs.control_program.known_branch_end(start),
            Program::Glyph => None,
        };
        if let Some(end) = known {
            self.offset = end;
            return Ok(());
        }
        self.offset = find_branch_end(self.code, start).ok_or(Fault::CutShort)?;
        self.spend_on_skip(self.offset - start)
    }

    /// JMPR, JROT and JROF.
    pub(super) fn jump(&mut self, distance: i32) -> Outcome {
        let target = (self.offset - 1).checked_add_signed(distance as isize).ok_or(Fault::JumpOutside)?;
        if self.frames.last().is_some_and(|frame| target > frame.body.end) {
            return Err(Fault::JumpOutside);
        }
        self.offset = target;
        let limit = self.max_repeats();
        spend(&mut self.backward_jumps, usize::from(distance <= 0), limit)
    }

    /// FDEF.
    pub(super) fn define_function(&mut self) -> Outcome {
        let (number, body) = self.read_definition(u16::MAX.into())?;
        let capacity = self.environment.programs.limits.functions.max(MIN_FUNCTIONS);
        self.definitions.to_mut().functions.insert(number, body, capacity)
    }

    /// IDEF.
    pub(super) fn define_instruction(&mut self) -> Outcome {
        let (opcode, body) = self.read_definition(u8::MAX.into())?;
        let capacity = self.environment.programs.limits.instruction_definitions;
        self.definitions.to_mut().instructions.insert(opcode, body, capacity)
    }

    fn read_definition(&mut self, highest: i32) -> Outcome<(usize, Body)> {
        if self.entry == Program::Glyph {
            return Err(Fault::MisplacedDefinition);
        }
        let number = self.stack.pop()?;
        if !(0..=highest).contains(&number) {
            return Err(Fault::BadArgument(number));
        }
        let start = self.offset;
        loop {
            let end = self.offset;
            self.offset = next_instruction(self.code, end).ok_or(Fault::CutShort)?;
            match self.code[end] {
                FDEF | IDEF => return Err(Fault::MisplacedDefinition),
                ENDF => {
                    self.spend_on_skip(end - start)?;
                    return Ok((number as usize, Body { program: self.program, start, end }));
                }
                _ => {}
            }
        }
    }

    /// CALL.
    pub(super) fn call(&mut self, number: i32, passes: i32) -> Outcome {
        let body = self.definitions.functions.get(number).ok_or(Fault::NoSuchFunction(number))?;
        if passes > 0 { self.enter(body, passes) } else { Ok(()) }
    }

    /// LOOPCALL.
    pub(super) fn call_repeatedly(&mut self) -> Outcome {
        let [passes, number] = self.stack.take()?;
        let limit = self.max_repeats();
        spend(&mut self.repeated_calls, passes.max(0) as usize, limit)?;
        self.call(number, passes)
    }

    /// An opcode that only IDEF can give a meaning.
    pub(super) fn call_instruction(&mut self, opcode: u8) -> Outcome {
        let body =
            self.definitions.instructions.get(opcode.into()).ok_or(Fault::NoSuchInstruction(opcode))?;
        self.enter(body, 1)
    }

    fn enter(&mut self, body: Body, passes: i32) -> Outcome {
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

    /// ENDF.
    pub(super) fn leave(&mut self) -> Outcome {
        let frame = self.frames.pop().ok_or(Fault::MisplacedDefinition)?;
        self.go_to(frame.caller, frame.return_offset);
        if frame.passes_left > 0 { self.enter(frame.body, frame.passes_left) } else { Ok(()) }
    }
}
