//! Adds lines of assembly to a program.

use super::encode::{LONG_PUSH, SHORT_PUSH};
use super::opcodes::{self, Mnemonic};
use super::program::{Jump, Program, Step, Value};
use super::{Line, Operand, components, parse};
use crate::hinting::vtt::Problem;
use crate::hinting::vtt::scanner::{ONE, Scanner};
use crate::sfnt::Component;
use std::collections::HashMap;

/// A program, and what its earlier lines mean for the later ones.
#[derive(Default)]
pub struct Assembler {
    pub program: Program,
    /// Set by `#PUSHOFF`: instructions find all their operands on the stack.
    is_push_off: bool,
    /// What the last `SDB` and `SDS` set, where that is written out.
    delta_base: Option<i32>,
    delta_shift: Option<i32>,
    /// The jump that each pushed, still unassigned variable waits for.
    variables: HashMap<String, usize>,
}

impl Assembler {
    /// Assembles a whole text. Its component lines are given back apart.
    pub fn whole(text: &str) -> Result<(Program, Vec<Component>), Problem> {
        let (components, instructions): (Vec<_>, Vec<_>) =
            parse(text)?.into_iter().partition(Line::is_component);
        Ok((Self::lines(&instructions)?, components::read(&components)?))
    }

    pub fn lines(lines: &[Line]) -> Result<Program, Problem> {
        let mut assembler = Self::default();
        lines.iter().try_for_each(|line| assembler.add(line))?;
        Ok(assembler.program)
    }

    /// Adds a piece of text, or nothing of it if it has a fault.
    pub fn paste(&mut self, text: &str) -> Result<(), Problem> {
        let start = self.program.len();
        let jumps = self.program.jumps.len();
        let was_push_off = self.is_push_off;
        let lines = parse(text)?;
        let deltas = (self.delta_base, self.delta_shift);
        let waiting: Vec<_> = lines
            .iter()
            .flat_map(|line| &line.arguments)
            .filter_map(|operand| match operand {
                Operand::Variable(name) | Operand::Assignment(name, _) => {
                    Some((name, self.variables.get(name).copied()))
                }
                _ => None,
            })
            .collect();
        let outcome = lines.iter().try_for_each(|line| self.add(line));
        if outcome.is_ok() {
            self.program.pasted.push((start..self.program.len(), text.to_owned()));
            return outcome;
        }
        self.program.steps.truncate(start);
        self.program.jumps.truncate(jumps);
        for (name, jump) in waiting {
            self.variables.remove(name);
            if let Some(jump) = jump {
                self.program.jumps[jump].target = None;
                self.variables.insert(name.clone(), jump);
            }
        }
        (self.is_push_off, (self.delta_base, self.delta_shift)) = (was_push_off, deltas);
        outcome
    }

    fn add(&mut self, line: &Line) -> Result<(), Problem> {
        let name = line.name.as_str();
        if name.starts_with('#') && name != "#PUSH" && !line.arguments.is_empty() {
            return line.fail(format!("{name} takes no arguments"));
        }
        match name {
            "#PUSHON" | "#PUSHOFF" => self.is_push_off = name == "#PUSHOFF",
            "#BEGIN" => self.program.begin(),
            "#END" => self.program.end(),
            "#PUSH" => self.push(line)?,
            "PUSHB" | "PUSHW" | "NPUSHB" | "NPUSHW" => self.raw_push(line)?,
            _ if name.ends_with(':') => {
                self.program.steps.push(Step::Label(name.trim_matches(['#', ':']).to_owned()));
            }
            _ if (name.starts_with("DLT") || name.starts_with("DELTA")) && !line.flags.is_empty() => {
                self.deltas(line)?;
            }
            _ => self.instruction(line)?,
        }
        Ok(())
    }

    fn push(&mut self, line: &Line) -> Result<(), Problem> {
        let mut values = Vec::with_capacity(line.arguments.len());
        for operand in &line.arguments {
            values.push(match operand {
                Operand::Variable(name) => {
                    let jumps = &mut self.program.jumps;
                    let jump = *self.variables.entry(name.clone()).or_insert_with(|| {
                        jumps.push(Jump { target: None, line: line.line });
                        jumps.len() - 1
                    });
                    Value::Distance { jump, is_byte: name.starts_with('B') }
                }
                _ => Value::Number(word(line, operand)?),
            });
        }
        let values = self.program.add_values(values);
        self.program.steps.push(Step::Push(None, values));
        Ok(())
    }

    fn raw_push(&mut self, line: &Line) -> Result<(), Problem> {
        let numbers = line.arguments.iter().map(|operand| word(line, operand));
        let mut numbers = numbers.collect::<Result<Vec<_>, _>>()?;
        let (opcode, most) = match line.name.as_str() {
            "PUSHB" => (opcodes::PUSHB, SHORT_PUSH),
            "PUSHW" => (opcodes::PUSHW, SHORT_PUSH),
            "NPUSHB" => (opcodes::NPUSHB, LONG_PUSH),
            _ => (opcodes::NPUSHW, LONG_PUSH),
        };
        if most == LONG_PUSH && (numbers.is_empty() || numbers.remove(0) != numbers.len() as i32) {
            return line.fail(format!("the first argument of {} must count the others", line.name));
        }
        if !(1..=most).contains(&numbers.len()) {
            return line.fail(format!("{} takes 1 to {most} values", line.name));
        }
        if line.name.ends_with('B') && numbers.iter().any(|&number| u8::try_from(number).is_err()) {
            return line.fail(format!("{} takes values from 0 to 255", line.name));
        }
        let values = self.program.add_values(numbers.into_iter().map(Value::Number));
        self.program.steps.push(Step::Push(Some(opcode), values));
        Ok(())
    }

    fn instruction(&mut self, line: &Line) -> Result<(), Problem> {
        let (opcode, pops) = look_up(line)?;
        let mut values = Vec::new();
        for operand in &line.arguments {
            let target = |label: &String| Some((self.program.steps.len(), label.clone()));
            match operand {
                Operand::OnStack => {}
                Operand::Assignment(name, label) => match self.variables.remove(name) {
                    Some(jump) => self.program.jumps[jump].target = target(label),
                    None => return line.fail(format!("{name} is not pushed before this jump")),
                },
                _ if self.is_push_off => return line.fail("after #PUSHOFF, values are pushed with #PUSH"),
                Operand::Label(label) => {
                    values.push(Value::Distance { jump: self.program.jumps.len(), is_byte: false });
                    self.program.jumps.push(Jump { target: target(label), line: line.line });
                }
                _ => values.push(Value::Number(word(line, operand)?)),
            }
        }
        let is_jump = line.arguments.iter().any(|operand| matches!(operand, Operand::Assignment(..)));
        if let Some(pops) = pops.filter(|&pops| pops != line.arguments.len() && !self.is_push_off && !is_jump)
        {
            let given = line.arguments.len();
            return line.fail(format!("{} takes {pops} arguments, and has {given}", line.name));
        }
        let written = line.arguments.last().and_then(Operand::number);
        match opcode {
            opcodes::SDB => self.delta_base = written,
            opcodes::SDS => self.delta_shift = written,
            _ => {}
        }
        let operands = self.program.add_values(values);
        self.program.steps.push(Step::Instruction(opcode, operands));
        Ok(())
    }

    /// `DLTP1[(point @size-minus-base steps)...]`, or `DELTAP1[(point @size pixels)...]`.
    fn deltas(&mut self, line: &Line) -> Result<(), Problem> {
        let (opcode, _) = look_up(&Line { flags: String::new(), ..line.clone() })?;
        let (base, step) = if line.name.starts_with("DELTA") {
            let kinds = [opcodes::POINT_DELTAS, opcodes::VALUE_DELTAS].concat();
            let band = kinds.iter().position(|&kind| kind == opcode).unwrap_or(0) as i32 % 3;
            let shift = self.delta_shift.unwrap_or(opcodes::DEFAULT_DELTA_SHIFT).clamp(0, 6);
            let base = self.delta_base.unwrap_or(opcodes::DEFAULT_DELTA_BASE);
            (base + band * opcodes::SIZES_PER_DELTA, ONE >> shift)
        } else {
            (0, ONE)
        };
        let mut scanner = Scanner::new(&line.flags);
        scanner.line = line.line;
        let mut pairs = Vec::new();
        while scanner.peek().is_some() {
            scanner.require("(")?;
            let subject: u16 = scanner.whole("point or control value")?;
            scanner.require("@")?;
            scanner.skip_trivia();
            // An expression would take the sign of the amount for a subtraction.
            let size = scanner
                .take_while(|byte| byte.is_ascii_digit())
                .parse()
                .map_or(-1, |size: u16| i32::from(size) - base);
            let amount = scanner.number()?;
            scanner.require(")")?;
            if !(0..opcodes::SIZES_PER_DELTA).contains(&size) {
                return scanner.fail(format!("{} does not reach this size", line.name));
            }
            if amount % step != 0 || !(1..=opcodes::MAX_DELTA_STEPS).contains(&(amount / step).abs()) {
                return scanner.fail("a delta takes 1 to 8 whole steps");
            }
            pairs.push([opcodes::pack_delta(size, amount / step), subject.into()]);
        }
        let count = word(line, &Operand::Number(pairs.len() as i32))?;
        self.program.emit(opcode, pairs.into_iter().rev().flatten().chain([count]));
        Ok(())
    }
}

/// The line's opcode, and how many values it takes where that is fixed.
fn look_up(line: &Line) -> Result<(u8, Option<usize>), Problem> {
    // `USER91` is the opcode 0x91, which the font may define for itself.
    if let Some(Ok(opcode)) = line.name.strip_prefix("USER").map(|digits| u8::from_str_radix(digits, 16)) {
        return Ok((opcode, None));
    }
    let mnemonic =
        Mnemonic::named(&line.name).or_else(|| Mnemonic::named(&line.name.replace("DELTA", "DLT")));
    let Some(mnemonic) = mnemonic else { return line.fail(format!("`{}` is not an instruction", line.name)) };
    match mnemonic.with_flags(&line.flags) {
        Some(opcode) => Ok((opcode, mnemonic.pops)),
        None => {
            let name = mnemonic.name;
            let example = mnemonic.flags_of(mnemonic.opcode).collect::<String>();
            line.fail(format!(
                "`{}` are not flags of {name}; write for example {name}[{example}]",
                line.flags
            ))
        }
    }
}

fn word(line: &Line, operand: &Operand) -> Result<i32, Problem> {
    match operand.number() {
        Some(number @ -0x8000..=0xFFFF) => Ok(number),
        _ => line.fail(format!("`{operand}` is not a whole number of 16 bits")),
    }
}
