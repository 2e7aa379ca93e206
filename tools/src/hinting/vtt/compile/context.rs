//! Indexes a font's Control Program and font program, so that a glyph's compiler can look up values and functions.

use super::Colour;
use crate::hinting::vtt::assembly::Assembler;
use crate::hinting::vtt::assembly::opcodes::FDEF;
use crate::hinting::vtt::control::{ControlProgram, FIRST_DECLARED_GROUP, STANDARD_GROUPS};
use crate::hinting::vtt::{Axis, Problem};
use crate::limits::MAX_DECLARED_VALUES;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// VTT's numbers for the functions that compiled code calls.
pub mod function {
    /// Sets the weight of a diagonal stroke from a control value.
    pub const DIAGONAL: u16 = 20;
    /// Makes a value equal its parent below a size.
    pub const INHERIT: u16 = 31;
    /// Changes a value in a range of sizes. `deltas` knows the variants that follow it.
    pub const VALUE_DELTA: u16 = 70;
    /// Moves a point in a range of sizes, and has the same variants.
    pub const POINT_DELTA: u16 = 72;
    /// Centres an accent. Only the template without Res functions has it.
    pub const CENTRE_BY_OFFSET: u16 = 80;
    /// Sets the round state to round down, but only below a size.
    pub const ROUND_DOWN_BELOW: u16 = 82;
    /// Works out the rendering mode and stores it.
    pub const RENDERING_MODE: u16 = 84;
    /// Like `INHERIT`, for a value that is an offset from its parent.
    pub const INHERIT_OFFSET: u16 = 85;
    /// Centres an accent, in the template with Res functions.
    pub const CENTRE_BY_RATIO: u16 = 87;
    /// Rounds a value to whole pixels.
    pub const ROUND_VALUE: u16 = 89;
    // These three work control values out from others.
    pub const SPLIT_VALUES: u16 = 90;
    pub const VALUE_BY_RATIO: u16 = 91;
    pub const VALUE_BETWEEN: u16 = 92;
    // These carry out the statements of the same names.
    pub const RES_DIST: u16 = 105;
    pub const RES_DIST_WITH_MINIMUM: u16 = 106;
    pub const RES_LINK: u16 = 107;
    pub const RES_LINK_WITH_MINIMUM: u16 = 108;
    pub const RES_ANCHOR: u16 = 114;
}

/// An assembled font program.
#[derive(Clone, Default)]
pub struct FontProgram {
    pub code: Vec<u8>,
    /// The numbers of the functions that it defines.
    pub(super) functions: BTreeSet<i32>,
    /// Whether some function's number is worked out as the program runs, so that any function might exist.
    may_define_any: bool,
}

impl FontProgram {
    pub fn assemble(text: &str) -> Result<Self, Problem> {
        let (program, _) = Assembler::whole(text)?;
        let numbers: Vec<_> = program.operands_of(FDEF).map(|mut operands| operands.pop()).collect();
        let may_define_any = numbers.contains(&None);
        let functions = numbers.into_iter().flatten().collect();
        Ok(Self { code: program.encode()?, functions, may_define_any })
    }
}

/// What all glyphs of a font are compiled against.
pub struct Context<'a> {
    pub(super) control: &'a ControlProgram,
    pub(super) font_program: &'a FontProgram,
    pub(super) units_per_em: u16,
    /// What is added to the number of each of VTT's functions.
    pub(super) bias: u16,
    /// Whether the Control Program declares each control value number.
    declared: Vec<bool>,
    /// The names of the declared groups.
    groups: Vec<&'a str>,
    /// For each set of attributes, the values in font units that have it, each with the lowest number that holds it.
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
            if let Some(is_declared) = declared.get_mut(usize::from(entry.number)) {
                *is_declared = true;
            }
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
        let exists = self.font_program.may_define_any || self.font_program.functions.contains(&number);
        if exists { Ok(number) } else { Err(format!("the font program lacks function {number}")) }
    }

    /// The value that VTT picks for a link that names none. It is the nearest to `length` among those with the link's
    /// attributes. If there are none, values of no particular category are tried, and then of no particular direction.
    pub(super) fn nearest_value(
        &self,
        group: u16,
        colour: Colour,
        axis: Axis,
        category: &'static str,
        length: i32,
    ) -> Option<u16> {
        let group = self.group_name(group);
        let colour = colour.name();
        self.nearest_with([group, colour, axis.letter(), category], length)
            .or_else(|| self.nearest_with([group, colour, axis.letter(), "AnyCategory"], length))
            .or_else(|| self.nearest_with([group, colour, "AnyDirection", "AnyCategory"], length))
    }

    /// The number of the value nearest to `length` that has exactly these attributes. The lower number wins a tie.
    fn nearest_with(&self, attributes: [&'a str; 4], length: i32) -> Option<u16> {
        let values = self.by_attributes.get(&attributes)?;
        let below = values.range(..length).next_back();
        let above = values.range(length..).next();
        let candidates = below.into_iter().chain(above);
        let (_, &number) = candidates.min_by_key(|&(value, number)| ((value - length).abs(), number))?;
        Some(number)
    }

    /// The name of the group with this number in `TSI5`. An unknown number stands for any group.
    fn group_name(&self, group: u16) -> &'a str {
        let name = match usize::from(group).checked_sub(FIRST_DECLARED_GROUP) {
            Some(index) => self.groups.get(index),
            None => STANDARD_GROUPS.get(usize::from(group)),
        };
        name.unwrap_or(&STANDARD_GROUPS[0])
    }
}
