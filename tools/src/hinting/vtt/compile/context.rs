//! What a font's Control Program and font program mean for its glyphs.

use super::Colour;
use crate::hinting::vtt::assembly::Assembler;
use crate::hinting::vtt::assembly::opcodes::FDEF;
use crate::hinting::vtt::control::{ControlProgram, FIRST_DECLARED_GROUP, STANDARD_GROUPS};
use crate::hinting::vtt::{Axis, Problem};
use crate::limits::MAX_DECLARED_VALUES;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// VTT's numbers for the functions that compiled code calls.
pub mod function {
    pub const DIAGONAL: u16 = 20;
    pub const INHERIT: u16 = 31;
    /// For a range of sizes. The next takes one size, and those four further on take a rendering mode too.
    pub const VALUE_DELTA: u16 = 70;
    /// Likewise.
    pub const POINT_DELTA: u16 = 72;
    /// Only in the template without Res functions.
    pub const CENTRE_BY_OFFSET: u16 = 80;
    pub const ROUND_DOWN_BELOW: u16 = 82;
    pub const RENDERING_MODE: u16 = 84;
    pub const INHERIT_OFFSET: u16 = 85;
    pub const CENTRE_BY_RATIO: u16 = 87;
    pub const ROUND_VALUE: u16 = 89;
    pub const SPLIT_VALUES: u16 = 90;
    pub const VALUE_BY_RATIO: u16 = 91;
    pub const VALUE_BETWEEN: u16 = 92;
    /// The next keeps a minimum.
    pub const RES_DIST: u16 = 105;
    /// Likewise.
    pub const RES_LINK: u16 = 107;
    pub const RES_ANCHOR: u16 = 114;
}

/// An assembled font program.
#[derive(Clone, Default)]
pub struct FontProgram {
    pub code: Vec<u8>,
    pub(super) functions: BTreeSet<i32>,
    /// Some function's number is computed, so any might exist.
    is_open: bool,
}

impl FontProgram {
    pub fn assemble(text: &str) -> Result<Self, Problem> {
        let (program, _) = Assembler::whole(text)?;
        let numbers: Vec<_> = program.operands_of(FDEF).map(|mut operands| operands.pop()).collect();
        let is_open = numbers.contains(&None);
        Ok(Self { code: program.encode()?, functions: numbers.into_iter().flatten().collect(), is_open })
    }
}

pub struct Context<'a> {
    pub(super) control: &'a ControlProgram,
    pub(super) font_program: &'a FontProgram,
    pub(super) units_per_em: u16,
    pub(super) bias: u16,
    declared: Vec<bool>,
    groups: Vec<&'a str>,
    /// The least number of each value, by its attributes.
    by_attributes: HashMap<[&'a str; 4], BTreeMap<i32, u16>>,
}

impl<'a> Context<'a> {
    pub fn new(control: &'a ControlProgram, font_program: &'a FontProgram, units_per_em: u16) -> Self {
        let mut declared = vec![false; MAX_DECLARED_VALUES];
        let mut by_attributes = HashMap::<_, BTreeMap<i32, u16>>::new();
        for entry in control.entries() {
            let values = by_attributes.entry(entry.attributes.words()).or_default();
            let least = values.entry(entry.value.into()).or_insert(entry.number);
            *least = entry.number.min(*least);
            declared.get_mut(usize::from(entry.number)).into_iter().for_each(|slot| *slot = true);
        }
        Self {
            control,
            font_program,
            units_per_em,
            bias: control.bias(),
            declared,
            groups: control.groups().collect(),
            by_attributes,
        }
    }

    pub(super) fn is_declared(&self, value: u16) -> bool {
        self.declared.get(usize::from(value)) == Some(&true)
    }

    /// The number by which this font program knows one of VTT's functions.
    pub fn function(&self, number: u16) -> Result<i32, String> {
        self.function_with_bias(number, self.bias)
    }

    pub(super) fn function_with_bias(&self, number: u16, bias: u16) -> Result<i32, String> {
        let number = i32::from(number) + i32::from(bias);
        let exists = self.font_program.is_open || self.font_program.functions.contains(&number);
        if exists { Ok(number) } else { Err(format!("the font program lacks function {number}")) }
    }

    /// The value that VTT picks for a link that names none.
    pub(super) fn nearest_value(
        &self,
        group: u16,
        colour: Colour,
        axis: Axis,
        category: &'static str,
        length: i32,
    ) -> Option<u16> {
        let group = match usize::from(group).checked_sub(FIRST_DECLARED_GROUP) {
            Some(index) => self.groups.get(index),
            None => STANDARD_GROUPS.get(usize::from(group)),
        };
        let group = group.unwrap_or(&STANDARD_GROUPS[0]);
        let nearest = |direction, category| {
            let values = self.by_attributes.get(&[group, colour.name(), direction, category])?;
            let around = values.range(..length).next_back().into_iter().chain(values.range(length..).next());
            around.map(|(value, &number)| ((value - length).abs(), number)).min()
        };
        let found = nearest(axis.letter(), category)
            .or_else(|| nearest(axis.letter(), "AnyCategory"))
            .or_else(|| nearest("AnyDirection", "AnyCategory"));
        found.map(|(_, number)| number)
    }
}
