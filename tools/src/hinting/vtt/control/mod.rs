//! The Control Program, from which `cvt ` and `prep` are made. Printing gives the parsed text back.

mod attributes;
mod parse;
mod print;

pub use attributes::{Attributes, FIRST_DECLARED_GROUP, STANDARD_GROUPS};

use super::spelling::Spelling;
use super::{Delta, DeltaMode, LINE_END, Problem, comment};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Inheritance {
    /// `~` rather than `=`: the entry's value is an offset from its parent.
    pub relative: bool,
    pub parent: u16,
    /// Below this size the entry equals its parent.
    pub size: u16,
}

/// One control value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Entry {
    pub number: u16,
    pub value: i16,
    pub inheritance: Option<Inheritance>,
    pub deltas: Vec<(DeltaMode, Vec<Delta>)>,
    /// Those in force. Printing adds the words that differ from the entry before.
    pub attributes: Attributes,
}

impl Entry {
    pub fn new(number: u16, value: i16, attributes: Attributes) -> Self {
        Self { number, value, inheritance: None, deltas: Vec::new(), attributes }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Setting {
    FunctionBias(u16),
    /// The smallest and the largest size.
    InstructionsOn(u16, u16),
    DropOutControlOff(u16),
    ScanControl(u16),
    ScanType(u16),
    /// The first cut-in, then each cut-in with the size it starts at, in 64ths of a pixel.
    CutIn(i32, Vec<(i32, u16)>),
    ClearTypeControl(u16),
    LinearAdvanceWidths(u16),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// White space and comments.
    Trivia(String),
    /// `GROUP name "sample text"`
    Group(String, Option<String>),
    /// `CATEGORY name`
    Category(String),
    Setting(Setting),
    Attribute(String),
    Entry(Entry),
    /// `ASM("CALL[], arguments, function")`
    Call {
        arguments: Vec<i32>,
        function: u16,
    },
    /// Any other `ASM("...")`.
    Assembly(String),
}

/// A parsed item prints as it was written until its part is changed.
#[derive(Clone, Debug)]
pub struct Item {
    pub part: Part,
    /// Counted from 1 in the parsed text, or 0.
    pub line: usize,
    spelling: Spelling,
}

impl Item {
    pub fn new(part: Part) -> Self {
        Self { part, line: 0, spelling: Spelling::default() }
    }

    /// Turns the item into the comment `/* text -- reason */`.
    pub fn comment_out(&mut self, reason: &str) {
        *self = Self::new(Part::Trivia(comment(&format!("{self} -- {reason}"))));
    }
}

/// VTT wants declarations first, then settings, then entries with every parent before its children.
#[derive(Clone, Debug, Default)]
pub struct ControlProgram {
    pub items: Vec<Item>,
}

impl ControlProgram {
    pub fn parse(text: &str) -> Result<Self, Problem> {
        parse::items(text).map(|items| Self { items })
    }

    pub fn entries(&self) -> impl DoubleEndedIterator<Item = &Entry> + Clone {
        self.items.iter().filter_map(|item| match &item.part {
            Part::Entry(entry) => Some(entry),
            _ => None,
        })
    }

    pub fn entries_mut(&mut self) -> impl Iterator<Item = &mut Entry> {
        self.items.iter_mut().filter_map(|item| match &mut item.part {
            Part::Entry(entry) => Some(entry),
            _ => None,
        })
    }

    pub fn settings(&self) -> impl Iterator<Item = &Setting> {
        self.items.iter().filter_map(|item| match &item.part {
            Part::Setting(setting) => Some(setting),
            _ => None,
        })
    }

    /// What is added to the number of each of VTT's functions.
    pub fn bias(&self) -> u16 {
        let bias = self.settings().find_map(|setting| match setting {
            Setting::FunctionBias(bias) => Some(*bias),
            _ => None,
        });
        bias.unwrap_or(0)
    }

    /// The names of the declared groups, in order.
    pub fn groups(&self) -> impl Iterator<Item = &str> {
        self.items.iter().filter_map(|item| match &item.part {
            Part::Group(name, _) => Some(name.as_str()),
            _ => None,
        })
    }

    /// Adds a part and ends the line.
    pub fn push(&mut self, part: Part) {
        self.items.extend([Item::new(part), Item::new(Part::Trivia(LINE_END.to_owned()))]);
    }

    /// Adds a comment and ends the line.
    pub fn push_comment(&mut self, text: &str) {
        self.push(Part::Trivia(comment(text)));
    }
}
