//! Emits instructions, and leaves out those that would not change the graphics state.

use crate::hinting::vtt::assembly::Assembler;
use crate::hinting::vtt::assembly::opcodes::*;
use crate::hinting::vtt::scanner::ONE;
use crate::hinting::vtt::{Axis, Rounding};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Axis(Axis),
    Along([u16; 2]),
    Across([u16; 2]),
}

impl Direction {
    /// The same whichever end of its line comes first.
    fn unordered(self) -> Self {
        match self {
            Self::Along([a, b]) if a > b => Self::Along([b, a]),
            Self::Across([a, b]) if a > b => Self::Across([b, a]),
            other => other,
        }
    }
}

/// What is known of the interpreter's state.
#[derive(Default)]
pub(super) struct Emitter {
    pub assembler: Assembler,
    projection: Option<Direction>,
    freedom: Option<Direction>,
    rounding: Option<Rounding>,
    minimum: Option<i32>,
    pub references: [Option<u16>; 3],
    /// The last link and its child, while a flag on that link can still make the child `rp0`.
    open_link: Option<(usize, u16)>,
}

fn axis_flag(axis: Axis) -> u8 {
    u8::from(axis == Axis::X)
}

impl Emitter {
    /// The state in which every glyph program starts.
    pub fn new() -> Self {
        let x = Some(Direction::Axis(Axis::X));
        let rounding = Some(Rounding::ToGrid);
        let minimum = Some(ONE);
        Self { projection: x, freedom: x, rounding, minimum, references: [Some(0); 3], ..Self::default() }
    }

    pub fn forget(&mut self) {
        *self = Self { assembler: std::mem::take(&mut self.assembler), ..Self::default() };
    }

    pub fn emit(&mut self, opcode: u8, operands: impl IntoIterator<Item = i32>) {
        self.assembler.program.emit(opcode, operands);
    }

    pub fn emit_on(&mut self, opcode: u8, points: &[u16]) {
        self.emit(opcode, points.iter().map(|&point| point.into()));
    }

    /// Emits the first step if the size is below `size`, and else the second.
    pub fn by_size(&mut self, size: u8, steps: [&dyn Fn(&mut Self); 2]) {
        self.assembler.program.begin();
        self.emit(MPPEM, []);
        self.assembler.program.push([size.into()]);
        self.emit(LT, []);
        for (opcode, step) in [IF, ELSE].into_iter().zip(steps) {
            self.emit(opcode, []);
            self.assembler.program.begin();
            step(self);
            self.assembler.program.end();
        }
        self.emit(EIF, []);
        self.assembler.program.end();
    }

    pub fn select_axis(&mut self, axis: Axis) {
        self.select(Direction::Axis(axis), Direction::Axis(axis));
    }

    pub fn select(&mut self, projection: Direction, freedom: Direction) {
        let wanted = (Some(projection.unordered()), Some(freedom.unordered()));
        let is_projected = self.projection == wanted.0;
        let is_free = self.freedom == wanted.1;
        (self.projection, self.freedom) = wanted;
        match projection {
            _ if is_projected => {}
            Direction::Axis(axis) if freedom == projection => return self.emit(SVTCA + axis_flag(axis), []),
            Direction::Axis(axis) => self.emit(SPVTCA + axis_flag(axis), []),
            Direction::Along(line) => self.emit_on(SDPVTL, &line),
            Direction::Across(line) => self.emit_on(SDPVTL + 1, &line),
        }
        match freedom {
            Direction::Axis(_) if is_free => {}
            Direction::Axis(axis) => self.emit(SFVTCA + axis_flag(axis), []),
            _ if is_free && is_projected => {}
            _ if freedom == projection => self.emit(SFVTPV, []),
            Direction::Along(line) => self.emit_on(SFVTL, &line),
            Direction::Across(line) => self.emit_on(SFVTL + 1, &line),
        }
    }

    /// Sets the rounding, and tells whether instructions should ask for it.
    pub fn round(&mut self, rounding: Rounding) -> bool {
        let opcode = match rounding {
            Rounding::NoRound => return false,
            Rounding::ToGrid => RTG,
            Rounding::HalfGrid => RTHG,
            Rounding::DoubleGrid => RTDG,
            Rounding::DownToGrid => RDTG,
            Rounding::UpToGrid => RUTG,
        };
        if self.rounding.replace(rounding) != Some(rounding) {
            self.emit(opcode, []);
        }
        true
    }

    pub fn forget_rounding(&mut self) {
        self.rounding = None;
    }

    pub fn set_minimum(&mut self, distance: i32) {
        if self.minimum.replace(distance) != Some(distance) {
            self.emit(SMD, [distance]);
        }
    }

    /// Sets the first minimum, then each later one from its size on.
    pub fn set_minimum_by_size(&mut self, first: i32, steps: &[(u8, i32)]) {
        self.set_minimum(first);
        for &(size, distance) in steps {
            self.by_size(size, [&|_| {}, &|code| code.emit(SMD, [distance])]);
            self.minimum = None;
        }
    }

    pub fn refer(&mut self, index: usize, point: u16) {
        let open_link = if index == 0 { self.open_link.take() } else { None };
        if self.references[index].replace(point) == Some(point) {
            return;
        }
        match open_link {
            Some((place, child)) if child == point => self.assembler.program.add_flags(place, LINK_MOVES_RP0),
            _ => self.emit_on(SRP0 + index as u8, &[point]),
        }
    }

    /// Records reference points that an instruction or a function has set.
    pub fn note_references(&mut self, references: [Option<u16>; 3]) {
        self.open_link = None;
        self.references = references;
    }

    /// MIAP or MDAP.
    pub fn anchor(&mut self, point: u16, value: Option<u16>, rounding: Rounding) {
        let rounds = u8::from(self.round(rounding));
        match value {
            Some(value) => self.emit_on(MIAP + rounds, &[point, value]),
            None => self.emit_on(MDAP + rounds, &[point]),
        }
        self.note_references([Some(point), Some(point), self.references[2]]);
    }

    /// MIRP or MDRP.
    pub fn link(&mut self, [parent, child]: [u16; 2], value: Option<u16>, flags: u8) {
        self.refer(0, parent);
        let opcode = if value.is_some() { MIRP } else { MDRP } | flags;
        let place = self.assembler.program.emit(opcode, [child].into_iter().chain(value).map(i32::from));
        self.references[1..].copy_from_slice(&[Some(parent), Some(child)]);
        self.open_link = Some((place, child));
    }

    pub fn shift(&mut self, parent: u16, children: &[u16]) {
        let uses_first = self.references[1] == Some(parent) || self.references[2] != Some(parent);
        if uses_first {
            self.refer(1, parent);
        }
        self.for_each(SHP + u8::from(uses_first), children);
    }

    /// The order of the parents decides how results round, so it is chosen as VTT chooses it.
    pub fn interpolate(&mut self, [first, last]: [u16; 2], children: &[u16]) {
        let swaps = self.references[1] == Some(last) || self.references[2] == Some(first);
        self.refer(1, if swaps { last } else { first });
        self.refer(2, if swaps { first } else { last });
        self.for_each(IP, children);
    }

    fn for_each(&mut self, opcode: u8, points: &[u16]) {
        if points.len() > 2 {
            self.emit(SLOOP, [points.len() as i32]);
            self.emit_on(opcode, points);
        } else {
            points.iter().for_each(|&point| self.emit_on(opcode, &[point]));
        }
    }
}
