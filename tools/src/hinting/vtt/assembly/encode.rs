//! Turns a program into bytes.
//!
//! The operands of all instructions in a block are pushed together at its start, the last instruction's first, so that each
//! instruction finds its own on top of the stack. The distances of jumps are pushed as zeros, and filled in once the offset
//! of every step is known.

use super::opcodes::{EIF, ELSE, ENDF, FDEF, IDEF, IF, NPUSHB, NPUSHW, PUSHB, PUSHW};
use super::program::{Program, Route, Step, Value};
use crate::hinting::vtt::Problem;
use crate::limits::MAX_BLOCK_DEPTH;
use std::collections::HashMap;
use std::num::TryFromIntError;

/// `PUSHB` and `PUSHW` hold up to this many values.
pub(super) const SHORT_PUSH: usize = 8;
/// `NPUSHB` and `NPUSHW` count their values in a byte.
pub(super) const LONG_PUSH: usize = 255;

/// The steps from a `#BEGIN` to its `#END`, or the whole program.
#[derive(Default)]
struct Block<'a> {
    parent: Option<usize>,
    /// The operands of the block's instructions, the last instruction's first.
    pushes: Vec<Value>,
    /// The step of each label.
    labels: HashMap<&'a str, usize>,
}

/// How a program divides into blocks.
struct Blocks<'a> {
    /// The first is the whole program.
    list: Vec<Block<'a>>,
    /// The innermost block of each step.
    block_of_step: Vec<usize>,
}

#[derive(Default)]
struct Output {
    bytes: Vec<u8>,
    placeholders: Vec<Placeholder>,
}

/// The room that was left in a push for the distance of a jump.
struct Placeholder {
    offset: usize,
    /// The index of the jump.
    jump: usize,
    is_byte: bool,
}

impl Program {
    /// The program's bytes. It fails if branches, functions or blocks do not nest, or if a jump cannot be measured.
    pub fn encode(&self) -> Result<Vec<u8>, Problem> {
        self.check_nesting().map_err(|message| Problem::new(0, message))?;
        let blocks = Blocks::of(self).map_err(|message| Problem::new(0, message))?;
        let mut output = Output::default();
        let mut offsets = Vec::with_capacity(self.steps.len());
        output.push(&blocks.list[0].pushes);
        for (step, &block) in self.steps.iter().zip(&blocks.block_of_step) {
            offsets.push(output.bytes.len() as i64);
            match step {
                Step::Instruction { opcode, .. } => output.bytes.push(*opcode),
                Step::Push { opcode: None, values } => output.push(&self.values[values.clone()]),
                Step::Push { opcode: Some(opcode), values } => {
                    output.push_as(*opcode, &self.values[values.clone()])
                }
                Step::Begin => output.push(&blocks.list[block].pushes),
                Step::End | Step::Label(_) => {}
            }
        }
        for placeholder in &output.placeholders {
            let jump = &self.jumps[placeholder.jump];
            let fail = |message: String| Err(Problem::new(jump.line, message));
            let Some(route @ Route { step, label }) = &jump.route else {
                return fail("no jump gives this variable a value".into());
            };
            let Some(target) = blocks.find_label(route) else {
                return fail(format!("there is no label #{label}"));
            };
            let distance = offsets[target] - offsets[*step];
            if placeholder.fill(&mut output.bytes, distance).is_err() {
                return fail(format!("the distance to #{label}, {distance}, does not fit its push"));
            }
        }
        Ok(output.bytes)
    }

    /// Checks that each IF has its EIF and each definition its ENDF, properly nested.
    fn check_nesting(&self) -> Result<(), &'static str> {
        // The IFs and the definition that are not closed yet. FDEF stands for IDEF too.
        let mut open = Vec::new();
        let mut is_defining = false;
        for step in &self.steps {
            let Step::Instruction { opcode, .. } = *step else { continue };
            let innermost = open.last().copied();
            match opcode {
                IF => open.push(IF),
                ELSE | EIF if innermost != Some(IF) => return Err("an ELSE or EIF has no IF"),
                EIF => _ = open.pop(),
                FDEF | IDEF if !is_defining => {
                    is_defining = true;
                    open.push(FDEF);
                }
                ENDF if innermost.is_none() => return Err("an ENDF has no FDEF"),
                ENDF if innermost == Some(FDEF) => {
                    is_defining = false;
                    open.pop();
                }
                // Whatever is open should have been closed before this, and is reported below.
                FDEF | IDEF | ENDF => break,
                _ => {}
            }
        }
        match open.last() {
            Some(&IF) => Err("an IF has no EIF"),
            Some(_) => Err("an FDEF has no ENDF"),
            None => Ok(()),
        }
    }
}

impl<'a> Blocks<'a> {
    fn of(program: &'a Program) -> Result<Self, String> {
        let mut list = vec![Block::default()];
        let mut block_of_step = Vec::with_capacity(program.steps.len());
        let mut current = 0;
        let mut depth = 0;
        for (place, step) in program.steps.iter().enumerate() {
            match step {
                Step::Begin => {
                    if depth == MAX_BLOCK_DEPTH {
                        return Err("blocks are nested too deeply".into());
                    }
                    list.push(Block { parent: Some(current), ..Block::default() });
                    current = list.len() - 1;
                    depth += 1;
                }
                Step::End => {
                    current = list[current].parent.ok_or("an #END has no #BEGIN")?;
                    depth -= 1;
                }
                Step::Label(name) => {
                    let earlier = list[current].labels.insert(name, place);
                    if earlier.is_some() {
                        return Err(format!("the label #{name} stands twice in one block"));
                    }
                }
                Step::Instruction { .. } | Step::Push { .. } => {}
            }
            block_of_step.push(current);
        }
        if depth > 0 {
            return Err("a #BEGIN has no #END".into());
        }
        for (step, &block) in program.steps.iter().zip(&block_of_step).rev() {
            if let Step::Instruction { operands, .. } = step {
                list[block].pushes.extend(&program.values[operands.clone()]);
            }
        }
        Ok(Self { list, block_of_step })
    }

    /// The step of a jump's label, in the jump's own block or else the nearest one around it.
    fn find_label(&self, route: &Route) -> Option<usize> {
        let mut block = &self.list[self.block_of_step[route.step]];
        loop {
            if let Some(&step) = block.labels.get(route.label.as_str()) {
                return Some(step);
            }
            block = &self.list[block.parent?];
        }
    }
}

impl Placeholder {
    fn fill(&self, bytes: &mut [u8], distance: i64) -> Result<(), TryFromIntError> {
        if self.is_byte {
            bytes[self.offset] = u8::try_from(distance)?;
        } else {
            let word = i16::try_from(distance)?;
            bytes[self.offset..self.offset + 2].copy_from_slice(&word.to_be_bytes());
        }
        Ok(())
    }
}

fn is_byte(value: &Value) -> bool {
    match value {
        Value::Number(number) => u8::try_from(*number).is_ok(),
        Value::Distance { is_byte, .. } => *is_byte,
    }
}

/// How many of the first values fit a byte each.
fn leading_bytes(values: &[Value]) -> usize {
    values.iter().take_while(|value| is_byte(value)).count()
}

/// Whether the values start with bytes that get a push of their own. A lone byte before a word is pushed as a word.
fn starts_byte_push(values: &[Value]) -> bool {
    let bytes = leading_bytes(values);
    bytes >= 2 || bytes == values.len()
}

impl Output {
    /// Pushes values, split into bytes and words as VTT splits them. Written jumps may count on the resulting lengths.
    fn push(&mut self, mut values: &[Value]) {
        while !values.is_empty() {
            let batch = &values[..values.len().min(LONG_PUSH)];
            let words = (0..batch.len()).take_while(|&start| !starts_byte_push(&batch[start..])).count();
            let count = if words > 0 { words } else { leading_bytes(batch) };
            let is_long = count > SHORT_PUSH;
            let opcode = match words {
                0 if is_long => NPUSHB,
                0 => PUSHB,
                _ if is_long => NPUSHW,
                _ => PUSHW,
            };
            self.push_as(opcode, &values[..count]);
            values = &values[count..];
        }
    }

    /// Pushes values with one instruction, which must be able to hold them.
    fn push_as(&mut self, opcode: u8, values: &[Value]) {
        match opcode {
            NPUSHB | NPUSHW => self.bytes.extend([opcode, values.len() as u8]),
            _ => self.bytes.push(opcode + values.len() as u8 - 1),
        }
        let is_byte = matches!(opcode, PUSHB | NPUSHB);
        for value in values {
            let number = match *value {
                Value::Number(number) => number,
                Value::Distance { jump, .. } => {
                    self.placeholders.push(Placeholder { offset: self.bytes.len(), jump, is_byte });
                    0
                }
            };
            if is_byte {
                self.bytes.push(number as u8);
            } else {
                self.bytes.extend((number as u16).to_be_bytes());
            }
        }
    }
}
