//! Why a font or a program could not be run.

use super::limits::{MAX_CALL_DEPTH, MAX_STEPS};
use std::fmt;

/// One of the three places that hold instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Program {
    Font,
    Control,
    Glyph,
}

/// What an instruction did wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    StackUnderflow,
    StackOverflow,
    NoSuchPoint(i32),
    NoSuchContour(i32),
    NoSuchZone(i32),
    NoSuchControlValue(i32),
    NoSuchStorage(i32),
    NoSuchFunction(i32),
    NoSuchInstruction(u8),
    BadArgument(i32),
    DivisionByZero,
    JumpOutside,
    CutShort,
    MisplacedDefinition,
    TooManyDefinitions,
    TooDeep,
    TooLong,
}

impl Fault {
    /// Whether a lenient run passes over the instruction and goes on, as FreeType does unless it is told to be pedantic.
    pub(super) fn is_forgivable(self) -> bool {
        matches!(
            self,
            Self::StackUnderflow
                | Self::NoSuchPoint(_)
                | Self::NoSuchContour(_)
                | Self::NoSuchZone(_)
                | Self::NoSuchControlValue(_)
                | Self::NoSuchStorage(_)
        )
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The bytes are not a font.
    NotAFont,
    /// A table that hinting needs is missing or unreadable.
    Table(&'static str),
    /// A glyph's outline cannot be read.
    Outline { glyph: u16, cause: &'static str },
    /// A program failed, at an offset in the code that holds the instruction.
    Instruction { program: Program, offset: usize, fault: Fault },
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Font => "fpgm",
            Self::Control => "prep",
            Self::Glyph => "the glyph program",
        })
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::StackUnderflow => write!(f, "too few values on the stack"),
            Self::StackOverflow => write!(f, "more values on the stack than maxp declares"),
            Self::NoSuchPoint(number) => write!(f, "there is no point {number}"),
            Self::NoSuchContour(number) => write!(f, "there is no contour {number}"),
            Self::NoSuchZone(number) => write!(f, "there is no zone {number}"),
            Self::NoSuchControlValue(number) => write!(f, "there is no control value {number}"),
            Self::NoSuchStorage(number) => write!(f, "there is no storage location {number}"),
            Self::NoSuchFunction(number) => write!(f, "there is no function {number}"),
            Self::NoSuchInstruction(opcode) => write!(f, "there is no instruction {opcode:#04X}"),
            Self::BadArgument(value) => write!(f, "the instruction cannot take {value}"),
            Self::DivisionByZero => write!(f, "division by zero"),
            Self::JumpOutside => write!(f, "a jump leaves its program or function"),
            Self::CutShort => write!(f, "the code ends inside an instruction, branch or function"),
            Self::MisplacedDefinition => write!(f, "a definition starts or ends where none may"),
            Self::TooManyDefinitions => write!(f, "more definitions than maxp declares"),
            Self::TooDeep => write!(f, "calls nest deeper than {MAX_CALL_DEPTH}"),
            Self::TooLong => write!(f, "the program loops too often or runs over {MAX_STEPS} steps"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotAFont => write!(f, "this is not a TrueType font"),
            Self::Table(tag) => write!(f, "the {tag} table is missing or damaged"),
            Self::Outline { glyph, cause } => write!(f, "glyph {glyph} {cause}"),
            Self::Instruction { program, offset, fault } => {
                write!(f, "{fault}, at byte {offset} of {program}")
            }
        }
    }
}

impl std::error::Error for Error {}
