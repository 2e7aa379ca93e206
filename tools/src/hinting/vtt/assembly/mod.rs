//! VTT's dialect of TrueType assembly, in which the assembler gathers the pushes.

mod assembler;
mod components;
mod encode;
pub(super) mod opcodes;
mod program;

pub use assembler::Assembler;
pub use components::{component_lines, matrix_entries};
pub use program::Program;

use super::Problem;
use super::scanner::Scanner;
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    Number(i32),
    /// An entry of a component's matrix.
    Decimal(f64),
    /// `*`: a value that is already on the stack.
    OnStack,
    /// `#Label`: the distance from this jump to the label.
    Label(String),
    /// In `#PUSH`: the distance of a later jump.
    Variable(String),
    /// `(variable=#Label)`: gives a pushed variable the distance from this jump to the label.
    Assignment(String, String),
}

/// An instruction such as `MDRP[m>RBl], 4`, a directive such as `#PUSH, 1`, or a label such as `#Loop:`.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// With the `#` of a directive, and the `#` and `:` of a label.
    pub name: String,
    /// What stands between the brackets.
    pub flags: String,
    pub arguments: Vec<Operand>,
    /// Counted from 1 in the parsed text, or 0.
    pub line: usize,
}

impl Line {
    pub fn new(name: &str, flags: &str, numbers: &[i32]) -> Self {
        let arguments = numbers.iter().copied().map(Operand::Number).collect();
        Self { name: name.to_owned(), flags: flags.to_owned(), arguments, line: 0 }
    }

    /// Whether the line describes a composite's components rather than an instruction.
    pub fn is_component(&self) -> bool {
        components::NAMES.contains(&self.name.as_str())
    }

    fn fail<T>(&self, message: impl Into<String>) -> Result<T, Problem> {
        Err(Problem::new(self.line, message))
    }
}

impl Operand {
    pub fn number(&self) -> Option<i32> {
        match self {
            Self::Number(number) => Some(*number),
            _ => None,
        }
    }
}

/// Reads assembly, without its comments.
pub fn parse(text: &str) -> Result<Vec<Line>, Problem> {
    let mut scanner = Scanner::new(text);
    let mut lines = Vec::new();
    loop {
        scanner.skip_trivia();
        if scanner.at_end() {
            return Ok(lines);
        }
        lines.push(line(&mut scanner)?);
    }
}

fn line(scanner: &mut Scanner) -> Result<Line, Problem> {
    let mut line = Line { line: scanner.line, ..Line::new("", "", &[]) };
    if scanner.accept("#") {
        let name = word(scanner, "a directive or a label")?;
        let is_label = scanner.accept(":");
        line.name = if is_label { format!("#{name}:") } else { format!("#{}", name.to_ascii_uppercase()) };
    } else {
        line.name = word(scanner, "an instruction")?.to_ascii_uppercase();
        scanner.require("[")?;
        let start = scanner.position;
        while !scanner.accept("]") {
            scanner.skip_trivia();
            if scanner.at_end() || scanner.rest().starts_with('[') || scanner.rest().starts_with("/*") {
                return line.fail(format!("the `[` after {} is never closed", line.name));
            }
            scanner.advance();
        }
        scanner.since(start).trim_end_matches(']').trim().clone_into(&mut line.flags);
    }
    while scanner.accept(",") {
        line.arguments.push(operand(scanner)?);
    }
    Ok(line)
}

fn word(scanner: &mut Scanner, wanted: &str) -> Result<String, Problem> {
    scanner.word().map_or_else(|| scanner.expected(wanted), |word| Ok(word.to_owned()))
}

fn operand(scanner: &mut Scanner) -> Result<Operand, Problem> {
    scanner.skip_trivia();
    let mut ahead = *scanner;
    if ahead.accept("(")
        && let Some(variable) = ahead.word()
    {
        *scanner = ahead;
        scanner.require("=")?;
        scanner.require("#")?;
        let label = word(scanner, "a label")?;
        return scanner.require(")").map(|()| Operand::Assignment(variable.to_owned(), label));
    }
    let mut ahead = *scanner;
    let literal = ahead.take_while(|byte| byte.is_ascii_digit() || b"+-.".contains(&byte));
    if let Some(decimal) = literal.contains('.').then(|| literal.parse().ok()).flatten() {
        *scanner = ahead;
        Ok(Operand::Decimal(decimal))
    } else if scanner.accept("0x") || scanner.accept("0X") {
        let number = u16::from_str_radix(scanner.take_while(|byte| byte.is_ascii_hexdigit()), 16);
        number.map(|number| Operand::Number(number.into())).or(scanner.fail("expected 0x0 to 0xFFFF"))
    } else if scanner.accept("*") {
        Ok(Operand::OnStack)
    } else if scanner.accept("#") {
        word(scanner, "a label").map(Operand::Label)
    } else if let Some(variable) = scanner.word() {
        Ok(Operand::Variable(variable.to_owned()))
    } else {
        scanner.whole("whole number").map(Operand::Number)
    }
}

impl fmt::Display for Line {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.name)?;
        if !self.name.starts_with('#') {
            write!(out, "[{}]", self.flags)?;
        }
        self.arguments.iter().try_for_each(|argument| write!(out, ", {argument}"))
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => write!(out, "{number}"),
            Self::Decimal(decimal) => write!(out, "{decimal:.5}"),
            Self::OnStack => out.write_str("*"),
            Self::Label(label) => write!(out, "#{label}"),
            Self::Variable(variable) => out.write_str(variable),
            Self::Assignment(variable, label) => write!(out, "({variable}=#{label})"),
        }
    }
}
