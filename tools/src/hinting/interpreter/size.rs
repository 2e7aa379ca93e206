//! A font's shared programs, and the state that they leave behind at one size.

use super::engine::{Definitions, Engine, Memory, Node, Scratch, Settings};
use super::fixed::{PIXEL, UNIT_SCALE, mul_div, scaled};
use super::limits::{MAX_CONTROL_VALUES, SPARE_TWILIGHT_POINTS};
use super::{Code, Error, Program};
use crate::sfnt::HintLimits;
use read_fonts::types::F2Dot14;

/// Which of FreeType's interpreters to follow, when it renders in grey.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    /// Moves points in both directions.
    V35,
    /// Ignores horizontal moves, and all moves after IUP, unless the font declares native ClearType.
    V40,
}

/// Everything that a font's glyph programs share.
#[derive(Clone, Debug)]
pub struct Programs {
    pub font_program: Code,
    pub control_program: Code,
    /// In 1/64 font unit, since variation leaves fractions.
    pub control_values: Vec<i32>,
    pub units_per_em: u16,
    pub limits: HintLimits,
    /// The instance's normalised coordinates; empty in a static font.
    pub coordinates: Vec<F2Dot14>,
    /// Pass over references to points and values that do not exist, as rasterisers do by default.
    pub lenient: bool,
}

impl Programs {
    /// The programs of a static font.
    pub fn new(fpgm: &[u8], prep: &[u8], cvt: &[i16], units_per_em: u16, limits: HintLimits) -> Self {
        Self {
            font_program: Code::new(fpgm),
            control_program: Code::new(prep),
            control_values: cvt.iter().take(MAX_CONTROL_VALUES).map(|&value| i32::from(value) * 64).collect(),
            units_per_em,
            limits,
            coordinates: Vec::new(),
            lenient: false,
        }
    }
}

/// What programs can read but not change.
#[derive(Clone, Debug)]
pub(super) struct Environment {
    pub programs: Programs,
    pub ppem: u16,
    /// From font units to 1/64 pixel, in 16.16.
    pub scale: i32,
    pub version: Version,
}

/// A font prepared for hinting at one size. Glyph programs never change it.
#[derive(Clone, Debug)]
pub struct Size {
    pub(super) environment: Environment,
    pub(super) definitions: Definitions,
    pub(super) memory: Memory,
    pub(super) settings: Settings,
}

/// FreeType drops the scale's low bits here, and that decides some roundings.
fn scale_control_value(value: i32, scale: i32) -> i32 {
    scaled(value, scale >> 6)
}

impl Size {
    /// Runs the font program and the control program.
    pub fn new(programs: &Programs, ppem: u16, version: Version) -> Result<Self, Error> {
        let scale = mul_div(i32::from(ppem) * PIXEL, UNIT_SCALE, programs.units_per_em.into());
        let environment = Environment { programs: programs.clone(), ppem, scale, version };
        let limits = programs.limits;
        let blank = Memory {
            control_values: programs
                .control_values
                .iter()
                .map(|&value| scale_control_value(value, scale))
                .collect(),
            storage: vec![0; limits.storage.into()],
            twilight: vec![Node::default(); usize::from(limits.twilight_points) + SPARE_TWILIGHT_POINTS],
        };
        let mut scratch = Scratch::default();
        let none = Definitions::default();
        let (functions, _, _) =
            Engine::new(&environment, &none, &blank, &mut scratch, None).prepare(Program::Font)?;
        let (definitions, memory, settings) =
            Engine::new(&environment, &functions, &blank, &mut scratch, None).prepare(Program::Control)?;
        Ok(Self { environment, definitions, memory, settings })
    }

    /// A length in font units, in 1/64 pixel.
    pub fn scale(&self, units: i32) -> i32 {
        scaled(units, self.environment.scale)
    }

    /// A control value in font units as the control program receives it, in 1/64 pixel.
    pub fn scale_control_value(&self, units: i32) -> i32 {
        scale_control_value(units.wrapping_mul(64), self.environment.scale)
    }

    /// The control values as the control program left them, in 1/64 pixel.
    pub fn control_values(&self) -> &[i32] {
        &self.memory.control_values
    }

    /// How far a control value may be from the outline and still be used, in 1/64 pixel.
    pub fn cut_in(&self) -> i32 {
        self.settings.cut_in
    }

    /// Whether the control program leaves hinting on at this size.
    pub fn is_hinted(&self) -> bool {
        !self.settings.hinting_is_off()
    }
}
