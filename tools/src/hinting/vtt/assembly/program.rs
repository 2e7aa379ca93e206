//! A list of instructions with their operands, before the pushes are gathered, and its listing as assembly.
//!
//! The operands of all steps lie in one vector, in which each step has a range.

use super::opcodes::Mnemonic;
use crate::hinting::vtt::LINE_END;
use std::fmt;
use std::ops::Range;

/// Something that is pushed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Number(i32),
    /// The distance of the jump with this index, in a byte or else a word.
    Distance {
        jump: usize,
        is_byte: bool,
    },
}

#[derive(Clone, Debug)]
pub(super) enum Step {
    /// An instruction whose operands are pushed at the start of its block.
    Instruction {
        opcode: u8,
        operands: Range<usize>,
    },
    /// Values pushed in place: with the given opcode, or else in whichever way is shortest.
    Push {
        opcode: Option<u8>,
        values: Range<usize>,
    },
    /// The start of a block, which pushes the operands of its own instructions.
    Begin,
    End,
    Label(String),
}

/// A distance that is pushed for a jump, and can be measured only when the program is encoded.
#[derive(Clone, Debug, Default)]
pub(super) struct Jump {
    /// A variable has none until it is assigned.
    pub route: Option<Route>,
    pub line: usize,
}

/// Where a jump starts and ends.
#[derive(Clone, Debug)]
pub(super) struct Route {
    /// The index of the step that jumps.
    pub step: usize,
    pub label: String,
}

/// Steps that came from a text, which is what the listing shows for them.
#[derive(Clone, Debug)]
pub(super) struct Pasted {
    pub steps: Range<usize>,
    pub text: String,
}

/// A program that can be added to, listed and encoded.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(super) steps: Vec<Step>,
    pub(super) values: Vec<Value>,
    pub(super) jumps: Vec<Jump>,
    pub(super) pasted: Vec<Pasted>,
}

impl Program {
    /// Adds an instruction, and gives its place.
    pub fn emit(&mut self, opcode: u8, operands: impl IntoIterator<Item = i32>) -> usize {
        let operands = self.add_values(operands.into_iter().map(Value::Number));
        self.steps.push(Step::Instruction { opcode, operands });
        self.steps.len() - 1
    }

    /// Sets flags on an earlier instruction.
    pub fn add_flags(&mut self, place: usize, flags: u8) {
        if let Some(Step::Instruction { opcode, .. }) = self.steps.get_mut(place) {
            *opcode |= flags;
        }
    }

    /// Starts a block with pushes of its own, as code that may be skipped needs.
    pub fn begin(&mut self) {
        self.steps.push(Step::Begin);
    }

    /// Ends the innermost block.
    pub fn end(&mut self) {
        self.steps.push(Step::End);
    }

    /// Pushes numbers here, and not at the start of the block.
    pub fn push(&mut self, numbers: impl IntoIterator<Item = i32>) {
        let values = self.add_values(numbers.into_iter().map(Value::Number));
        self.steps.push(Step::Push { opcode: None, values });
    }

    /// Records a jump, and gives its index.
    pub(super) fn add_jump(&mut self, jump: Jump) -> usize {
        self.jumps.push(jump);
        self.jumps.len() - 1
    }

    /// The most values that the program's own pushes can leave on the stack.
    pub fn pushed(&self) -> usize {
        self.values.len()
    }

    /// The operands, where they are written out, of each instruction with this opcode.
    pub fn operands_of(&self, wanted: u8) -> impl Iterator<Item = Vec<i32>> {
        self.steps.iter().filter_map(move |step| match step {
            Step::Instruction { opcode, operands } if *opcode == wanted => {
                Some(self.numbers(operands).collect())
            }
            _ => None,
        })
    }

    /// Stores the operands of a step, and gives their range.
    pub(super) fn add_values(&mut self, values: impl IntoIterator<Item = Value>) -> Range<usize> {
        let start = self.values.len();
        self.values.extend(values);
        start..self.values.len()
    }

    fn numbers(&self, operands: &Range<usize>) -> impl Iterator<Item = i32> {
        self.values[operands.clone()].iter().filter_map(|value| match value {
            Value::Number(number) => Some(*number),
            Value::Distance { .. } => None,
        })
    }

    fn list_step(&self, out: &mut fmt::Formatter, step: &Step) -> fmt::Result {
        match step {
            Step::Instruction { opcode, operands } => self.list_instruction(out, *opcode, operands),
            Step::Push { values, .. } => {
                out.write_str("#PUSH")?;
                self.list_numbers(out, values)
            }
            Step::Begin => out.write_str("#BEGIN"),
            Step::End => out.write_str("#END"),
            // Labels come only from text, which is listed in their place.
            Step::Label(_) => Ok(()),
        }
    }

    fn list_instruction(&self, out: &mut fmt::Formatter, opcode: u8, operands: &Range<usize>) -> fmt::Result {
        let mnemonic = Mnemonic::of(opcode);
        out.write_str(mnemonic.name)?;
        out.write_str("[")?;
        for flag in mnemonic.flags_of(opcode) {
            out.write_str(flag)?;
        }
        out.write_str("]")?;
        self.list_numbers(out, operands)?;
        // A star stands for each operand that is already on the stack.
        for _ in operands.len()..mnemonic.pops.unwrap_or(0) {
            out.write_str(", *")?;
        }
        Ok(())
    }

    fn list_numbers(&self, out: &mut fmt::Formatter, values: &Range<usize>) -> fmt::Result {
        for number in self.numbers(values) {
            out.write_str(", ")?;
            fmt::Display::fmt(&number, out)?;
        }
        Ok(())
    }
}

/// The assembly that VTT keeps beside Talk and the Control Program.
impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut pasted = self.pasted.iter().peekable();
        let mut place = 0;
        loop {
            if let Some(piece) = pasted.next_if(|piece| piece.steps.start == place) {
                out.write_str(&piece.text)?;
                place = piece.steps.end;
            } else if let Some(step) = self.steps.get(place) {
                self.list_step(out, step)?;
                place += 1;
            } else {
                return Ok(());
            }
            out.write_str(LINE_END)?;
        }
    }
}
