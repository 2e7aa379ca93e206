//! Turns a program into bytes: gathers each block's pushes, and measures the jumps.

use super::opcodes::{EIF, ELSE, ENDF, FDEF, IDEF, IF, NPUSHB, NPUSHW, PUSHB, PUSHW};
use super::program::{Program, Step, Value};
use crate::hinting::vtt::Problem;
use crate::limits::MAX_BLOCK_DEPTH;
use std::collections::HashMap;

/// `PUSHB` and `PUSHW` hold up to this many values.
pub(super) const SHORT_PUSH: usize = 8;
/// `NPUSHB` and `NPUSHW` count their values in a byte.
pub(super) const LONG_PUSH: usize = 255;

#[derive(Default)]
struct Block<'a> {
    parent: Option<usize>,
    /// The operands of the block's instructions, the last instruction's first.
    pushes: Vec<Value>,
    /// The step of each label.
    labels: HashMap<&'a str, usize>,
}

#[derive(Default)]
struct Output {
    bytes: Vec<u8>,
    /// Where each pushed distance lies, the index of its jump, and whether it is one byte.
    distances: Vec<(usize, usize, bool)>,
}

impl Program {
    pub fn encode(&self) -> Result<Vec<u8>, Problem> {
        self.check_nesting().map_err(|message| Problem::new(0, message))?;
        let (blocks, owners) = self.blocks()?;
        let mut output = Output::default();
        let mut offsets = Vec::with_capacity(self.steps.len());
        output.push(&blocks[0].pushes);
        for (step, &owner) in self.steps.iter().zip(&owners) {
            offsets.push(output.bytes.len() as i64);
            match step {
                Step::Instruction(opcode, _) => output.bytes.push(*opcode),
                Step::Push(None, values) => output.push(&self.values[values.clone()]),
                Step::Push(Some(opcode), values) => output.push_as(*opcode, &self.values[values.clone()]),
                Step::Begin => output.push(&blocks[owner].pushes),
                Step::End | Step::Label(_) => {}
            }
        }
        for (place, jump, is_byte) in output.distances {
            let fail = |message: String| Problem::new(self.jumps[jump].line, message);
            let Some((step, label)) = &self.jumps[jump].target else {
                return Err(fail("no jump gives this variable a value".into()));
            };
            let mut enclosing = std::iter::successors(Some(owners[*step]), |&block| blocks[block].parent);
            let target = enclosing.find_map(|block| blocks[block].labels.get(label.as_str()));
            let target = target.ok_or_else(|| fail(format!("there is no label #{label}")))?;
            let distance = offsets[*target] - offsets[*step];
            match (is_byte, u8::try_from(distance), i16::try_from(distance)) {
                (true, Ok(byte), _) => output.bytes[place] = byte,
                (false, _, Ok(word)) => output.bytes[place..place + 2].copy_from_slice(&word.to_be_bytes()),
                _ => {
                    return Err(fail(format!("the distance to #{label}, {distance}, does not fit its push")));
                }
            }
        }
        Ok(output.bytes)
    }

    /// The blocks, and which of them each step belongs to.
    fn blocks(&self) -> Result<(Vec<Block<'_>>, Vec<usize>), Problem> {
        let mut blocks = vec![Block::default()];
        let mut owners = Vec::with_capacity(self.steps.len());
        let mut current = 0;
        let mut depth = 0;
        let fail = |message: String| Err(Problem::new(0, message));
        for (place, step) in self.steps.iter().enumerate() {
            match step {
                Step::Begin if depth == MAX_BLOCK_DEPTH => {
                    return fail("blocks are nested too deeply".into());
                }
                Step::Begin => {
                    blocks.push(Block { parent: Some(current), ..Block::default() });
                    (current, depth) = (blocks.len() - 1, depth + 1);
                }
                Step::End => match blocks[current].parent {
                    Some(parent) => (current, depth) = (parent, depth - 1),
                    None => return fail("an #END has no #BEGIN".into()),
                },
                Step::Label(name) if blocks[current].labels.insert(name, place).is_some() => {
                    return fail(format!("the label #{name} stands twice in one block"));
                }
                _ => {}
            }
            owners.push(current);
        }
        if depth > 0 {
            return fail("a #BEGIN has no #END".into());
        }
        for (step, &owner) in self.steps.iter().zip(&owners).rev() {
            if let Step::Instruction(_, operands) = step {
                blocks[owner].pushes.extend(&self.values[operands.clone()]);
            }
        }
        Ok((blocks, owners))
    }

    fn check_nesting(&self) -> Result<(), &'static str> {
        let mut open = Vec::new();
        let mut is_defining = false;
        for step in &self.steps {
            match (step, open.last()) {
                (Step::Instruction(IF, _), _) => open.push(IF),
                (Step::Instruction(FDEF | IDEF, _), _) if !is_defining => {
                    is_defining = true;
                    open.push(FDEF);
                }
                (Step::Instruction(ELSE, _), Some(&IF)) => {}
                (Step::Instruction(EIF, _), Some(&IF)) | (Step::Instruction(ENDF, _), Some(&FDEF)) => {
                    is_defining &= open.pop() != Some(FDEF);
                }
                (Step::Instruction(ELSE | EIF, _), _) => return Err("an ELSE or EIF has no IF"),
                (Step::Instruction(ENDF, _), None) => return Err("an ENDF has no FDEF"),
                (Step::Instruction(FDEF | IDEF | ENDF, _), _) => break,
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

fn is_byte(value: &Value) -> bool {
    match value {
        Value::Number(number) => u8::try_from(*number).is_ok(),
        Value::Distance { is_byte, .. } => *is_byte,
    }
}

impl Output {
    /// Splits the values into bytes and words as VTT does, since written code counts on the lengths in jumps.
    fn push(&mut self, mut values: &[Value]) {
        while !values.is_empty() {
            let limit = values.len().min(LONG_PUSH);
            let bytes_at =
                |start: usize| values[start..limit].iter().take_while(|value| is_byte(value)).count();
            let is_worth_a_push = |start: usize| bytes_at(start) >= 2 || start + bytes_at(start) == limit;
            let (opcodes, count) = match (0..limit).find(|&start| is_worth_a_push(start)) {
                Some(0) => ([PUSHB, NPUSHB], bytes_at(0)),
                words => ([PUSHW, NPUSHW], words.unwrap_or(limit)),
            };
            self.push_as(opcodes[usize::from(count > SHORT_PUSH)], &values[..count]);
            values = &values[count..];
        }
    }

    fn push_as(&mut self, opcode: u8, values: &[Value]) {
        match opcode {
            NPUSHB | NPUSHW => self.bytes.extend([opcode, values.len() as u8]),
            _ => self.bytes.push(opcode + values.len() as u8 - 1),
        }
        let as_bytes = matches!(opcode, PUSHB | NPUSHB);
        for value in values {
            let number = match *value {
                Value::Number(number) => number,
                Value::Distance { jump, .. } => {
                    self.distances.push((self.bytes.len(), jump, as_bytes));
                    0
                }
            };
            self.bytes.extend(&number.to_be_bytes()[if as_bytes { 3 } else { 2 }..]);
        }
    }
}
