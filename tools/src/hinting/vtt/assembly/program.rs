//! Instructions with their operands, before the pushes are gathered.

use super::opcodes::Mnemonic;
use crate::hinting::vtt::LINE_END;
use std::fmt;
use std::ops::Range;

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
    Instruction(u8, Range<usize>),
    /// Values pushed in place: with the given opcode, or else in whichever way is shortest.
    Push(Option<u8>, Range<usize>),
    Begin,
    End,
    Label(String),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Jump {
    /// The index of the jump's step, and the label that it aims at. A variable has none until it is assigned.
    pub target: Option<(usize, String)>,
    pub line: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(super) steps: Vec<Step>,
    pub(super) values: Vec<Value>,
    pub(super) jumps: Vec<Jump>,
    /// The steps that came from text, which is what the listing shows for them.
    pub(super) pasted: Vec<(Range<usize>, String)>,
}

impl Program {
    /// Adds an instruction, and gives its place.
    pub fn emit(&mut self, opcode: u8, operands: impl IntoIterator<Item = i32>) -> usize {
        let operands = self.add_values(operands.into_iter().map(Value::Number));
        self.steps.push(Step::Instruction(opcode, operands));
        self.steps.len() - 1
    }

    /// Sets flags on an earlier instruction.
    pub fn add_flags(&mut self, place: usize, flags: u8) {
        if let Some(Step::Instruction(opcode, _)) = self.steps.get_mut(place) {
            *opcode |= flags;
        }
    }

    /// Starts a block with pushes of its own, as code that may be skipped needs.
    pub fn begin(&mut self) {
        self.steps.push(Step::Begin);
    }

    pub fn end(&mut self) {
        self.steps.push(Step::End);
    }

    /// Pushes numbers here, and not at the start of the block.
    pub fn push(&mut self, numbers: impl IntoIterator<Item = i32>) {
        let values = self.add_values(numbers.into_iter().map(Value::Number));
        self.steps.push(Step::Push(None, values));
    }

    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    /// The most values that the program's own pushes can leave on the stack.
    pub fn pushed(&self) -> usize {
        self.values.len()
    }

    /// The operands, where they are written out, of each instruction with this opcode.
    pub fn operands_of(&self, wanted: u8) -> impl Iterator<Item = Vec<i32>> {
        self.steps.iter().filter_map(move |step| match step {
            Step::Instruction(opcode, operands) if *opcode == wanted => {
                Some(self.numbers(operands).collect())
            }
            _ => None,
        })
    }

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

    fn list_instruction(&self, out: &mut fmt::Formatter, opcode: u8, operands: &Range<usize>) -> fmt::Result {
        let mnemonic = Mnemonic::of(opcode);
        let numbers = self.numbers(operands);
        [mnemonic.name, "["]
            .into_iter()
            .chain(mnemonic.flags_of(opcode))
            .chain(["]"])
            .try_for_each(|part| out.write_str(part))?;
        for number in numbers {
            out.write_str(", ")?;
            fmt::Display::fmt(&number, out)?;
        }
        (operands.len()..mnemonic.pops.unwrap_or(0)).try_for_each(|_| out.write_str(", *"))
    }
}

/// The assembly that VTT keeps beside Talk and the Control Program.
impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut pasted = self.pasted.iter().peekable();
        let mut place = 0;
        loop {
            if let Some((steps, text)) = pasted.next_if(|(steps, _)| steps.start == place) {
                out.write_str(text)?;
                place = steps.end;
            } else {
                match self.steps.get(place) {
                    Some(Step::Instruction(opcode, operands)) => {
                        self.list_instruction(out, *opcode, operands)?
                    }
                    Some(Step::Begin) => out.write_str("#BEGIN")?,
                    Some(Step::End) => out.write_str("#END")?,
                    Some(Step::Push(_, values)) => {
                        out.write_str("#PUSH")?;
                        self.numbers(values).try_for_each(|number| write!(out, ", {number}"))?;
                    }
                    // Only text makes these.
                    Some(Step::Label(_)) => {}
                    None => return Ok(()),
                }
                place += 1;
            }
            out.write_str(LINE_END)?;
        }
    }
}
