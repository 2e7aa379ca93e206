//! The input of a run: the programs and values that a font's glyphs share, and the size and version to run them at.

use super::code::Code;
use super::limits::MAX_CONTROL_VALUES;
use read_fonts::tables::maxp::Maxp;
use read_fonts::types::F2Dot14;

/// Which of FreeType's interpreters to follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Version {
    /// Moves points in both directions.
    V35,
    /// Ignores horizontal moves, and all moves after IUP, unless the font declares native ClearType.
    V40,
}

impl Version {
    /// The number that a program is told.
    pub(super) fn number(self) -> i32 {
        match self {
            Self::V35 => 35,
            Self::V40 => 40,
        }
    }
}

/// The room that `maxp` reserves for instructions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct HintLimits {
    pub twilight_points: u16,
    pub storage: u16,
    pub functions: u16,
    pub instruction_definitions: u16,
    pub stack: u16,
}

impl HintLimits {
    /// What a font declares. Fields that its version of `maxp` lacks are zero.
    pub fn declared_in(maxp: &Maxp) -> Self {
        Self {
            twilight_points: maxp.max_twilight_points().unwrap_or(0),
            storage: maxp.max_storage().unwrap_or(0),
            functions: maxp.max_function_defs().unwrap_or(0),
            instruction_definitions: maxp.max_instruction_defs().unwrap_or(0),
            stack: maxp.max_stack_elements().unwrap_or(0),
        }
    }

    /// At least these limits, and room for any ordinary program, for use before `maxp` is written.
    pub fn generous(self) -> Self {
        self.covering(Self {
            twilight_points: 64,
            storage: 256,
            functions: 1024,
            instruction_definitions: 16,
            stack: 8192,
        })
    }

    /// The larger of each of two sets of limits.
    pub fn covering(self, other: Self) -> Self {
        Self {
            twilight_points: self.twilight_points.max(other.twilight_points),
            storage: self.storage.max(other.storage),
            functions: self.functions.max(other.functions),
            instruction_definitions: self.instruction_definitions.max(other.instruction_definitions),
            stack: self.stack.max(other.stack),
        }
    }
}

/// How version 40 tells a program that it smooths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClearType {
    /// In grey, and not in coloured stripes.
    pub is_grey: bool,
    /// In stripes that lie one above another.
    pub has_vertical_stripes: bool,
    /// In y as well as in x.
    pub is_symmetric: bool,
    /// Whether a font that waives backward compatibility is fitted in x to the fine grid of Windows, which is too fine
    /// to round to. FreeType rounds to whole pixels.
    pub has_fine_columns: bool,
}

impl ClearType {
    /// FreeType's default.
    pub const GREY: Self =
        Self { is_grey: true, has_vertical_stripes: false, is_symmetric: true, has_fine_columns: false };
}

/// Everything that a font's glyph programs share.
#[derive(Clone, Debug)]
pub struct Programs {
    /// `fpgm`, which defines functions.
    pub font_program: Code,
    /// `prep`, which runs once for each size.
    pub control_program: Code,
    /// In 1/64 font unit, since variation leaves fractions.
    pub control_values: Vec<i32>,
    pub units_per_em: u16,
    pub limits: HintLimits,
    /// The highest number that a function may have. Their table is as long as the highest that one does have.
    pub highest_function: u16,
    /// The instance's normalised coordinates; empty in a static font.
    pub coordinates: Vec<F2Dot14>,
    /// Whether to pass over references to points and values that do not exist, as rasterisers do by default.
    pub lenient: bool,
    /// Whether version 35 tells a program that it renders in black and white, and not in grey.
    pub is_monochrome: bool,
    /// Without it, version 40 renders in black and white, and has no backward compatibility.
    pub cleartype: Option<ClearType>,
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
            highest_function: u16::MAX,
            coordinates: Vec::new(),
            lenient: false,
            is_monochrome: false,
            cleartype: Some(ClearType::GREY),
        }
    }
}

/// What programs can read but not change.
#[derive(Clone, Debug)]
pub(super) struct Environment {
    pub programs: Programs,
    pub ppem: u16,
    /// Converts font units to 1/64 pixel. It is in 16.16.
    pub scale: i32,
    pub version: Version,
}

impl Environment {
    /// How it smooths, if it is version 40 and does.
    pub fn cleartype(&self) -> Option<ClearType> {
        self.programs.cleartype.filter(|_| self.version == Version::V40)
    }
}
