//! Prepares a font for one size, by running its font program and its control program and keeping what they leave.

use super::engine::{Definitions, Engine, GlyphProgram, Memory, Node, Ran, Scratch, Settings, SharedState};
use super::error::{Error, Program};
use super::fixed::{PIXEL, UNIT_SCALE, mul_div, nearest_pixel, scaled};
use super::limits::SPARE_TWILIGHT_POINTS;
use super::programs::{Environment, Programs, Version};
use super::trace::Event;

/// A font prepared for hinting at one size. Glyph programs never change it.
#[derive(Clone, Debug)]
pub struct Size {
    environment: Environment,
    shared: SharedState,
    /// What the font program defined, before the control program ran.
    functions: Definitions,
}

impl Size {
    /// Runs the font program and the control program.
    pub fn new(programs: &Programs, ppem: u16, version: Version) -> Result<Self, Error> {
        Self::prepare(programs.clone(), i32::from(ppem) * PIXEL, version, None)
    }

    /// The same in version 40, at a size in 1/64 pixel.
    pub fn fractional(programs: Programs, size: i32) -> Result<Self, Error> {
        Self::prepare(programs, size, Version::V40, None)
    }

    /// Another size of the same font program, which is not run again. Rasterisers too run it only once.
    pub fn sibling(&self, programs: &Programs, ppem: u16) -> Result<Self, Error> {
        Self::prepare(programs.clone(), i32::from(ppem) * PIXEL, self.version(), Some(self.functions.clone()))
    }

    fn prepare(
        programs: Programs,
        size: i32,
        version: Version,
        functions: Option<Definitions>,
    ) -> Result<Self, Error> {
        let scale = mul_div(size, UNIT_SCALE, programs.units_per_em.into());
        let environment =
            Environment { programs, ppem: (nearest_pixel(size) / PIXEL) as u16, scale, version };
        let mut scratch = Scratch::default();
        let mut initial = SharedState {
            definitions: Definitions::default(),
            memory: initial_memory(&environment.programs, scale),
            settings: Settings::default(),
        };
        // Of what the font program leaves, only its definitions last.
        initial.definitions = match functions {
            Some(functions) => functions,
            None => {
                Engine::new(&environment, &initial, &mut scratch, None).run_shared(Program::Font)?.definitions
            }
        };
        let shared = Engine::new(&environment, &initial, &mut scratch, None).run_shared(Program::Control)?;
        Ok(Self { environment, shared, functions: initial.definitions })
    }

    /// Runs a glyph's program on the points in `scratch`, and tells `hook` what it does.
    pub fn run(
        &self,
        scratch: &mut Scratch,
        program: &GlyphProgram<'_>,
        hook: Option<&mut dyn FnMut(Event)>,
    ) -> Result<Ran, Error> {
        Engine::new(&self.environment, &self.shared, scratch, hook).run_glyph(program)
    }

    pub fn ppem(&self) -> u16 {
        self.environment.ppem
    }

    pub fn version(&self) -> Version {
        self.environment.version
    }

    /// Whether glyph programs start with their moves in x ignored.
    pub fn ignores_x(&self) -> bool {
        self.shared.settings.ignores_x(&self.environment)
    }

    /// A length in font units, in 1/64 pixel.
    #[inline]
    pub fn scale(&self, units: i32) -> i32 {
        scaled(units, self.environment.scale)
    }

    /// A control value in font units as the control program receives it, in 1/64 pixel.
    pub fn scale_control_value(&self, units: i32) -> i32 {
        scale_control_value(units.wrapping_mul(64), self.environment.scale)
    }

    /// The control values as the control program left them, in 1/64 pixel.
    pub fn control_values(&self) -> &[i32] {
        &self.shared.memory.control_values
    }

    /// How far a control value may be from the outline and still be used, in 1/64 pixel.
    pub fn cut_in(&self) -> i32 {
        self.shared.settings.cut_in
    }

    /// Whether glyphs start from the same control values and graphics state as at `other`.
    pub fn hints_like(&self, other: &Self) -> bool {
        self.control_values() == other.control_values() && self.shared.settings == other.shared.settings
    }

    /// The same, as far as moves along the y axis go.
    pub fn hints_heights_like(&self, other: &Self) -> bool {
        self.control_values() == other.control_values()
            && self.shared.settings.without_waiver() == other.shared.settings.without_waiver()
    }

    /// Whether the control program leaves hinting on at this size.
    pub fn is_hinted(&self) -> bool {
        !self.shared.settings.hinting_is_off()
    }
}

/// The scaled control values, with empty storage and every twilight point at the origin.
fn initial_memory(programs: &Programs, scale: i32) -> Memory {
    let control_values = programs.control_values.iter().map(|&value| scale_control_value(value, scale));
    let twilight_points = usize::from(programs.limits.twilight_points) + SPARE_TWILIGHT_POINTS;
    Memory {
        control_values: control_values.collect(),
        storage: vec![0; programs.limits.storage.into()],
        twilight: vec![Node::default(); twilight_points],
    }
}

/// Scales a value in 1/64 font unit. FreeType takes the 64 out of the scale and not the value, which loses the scale's
/// low bits and decides some roundings.
fn scale_control_value(value: i32, scale: i32) -> i32 {
    scaled(value, scale >> 6)
}
