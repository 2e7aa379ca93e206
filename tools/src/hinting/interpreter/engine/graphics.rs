//! The graphics state, and what a program may ask about the rasteriser.

use super::{Engine, Fault, Outcome};
use crate::hinting::interpreter::fixed::{PIXEL, UNIT_LENGTH, mul_div};
use crate::hinting::interpreter::{Point, PointId, Program, Version};

const HINTING_OFF: i32 = 1;
const DEFAULT_SETTINGS: i32 = 2;
const NATIVE_CLEARTYPE: i32 = 4;

/// The part of the graphics state that the control program sets for all glyphs.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub cut_in: i32,
    pub minimum_distance: i32,
    pub single_width: i32,
    pub single_width_cut_in: i32,
    pub delta_base: u16,
    pub delta_shift: u8,
    pub auto_flip: bool,
    instruction_control: i32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            cut_in: PIXEL * 17 / 16,
            minimum_distance: PIXEL,
            single_width: 0,
            single_width_cut_in: 0,
            delta_base: 9,
            delta_shift: 3,
            auto_flip: true,
            instruction_control: 0,
        }
    }
}

impl Settings {
    pub fn hinting_is_off(&self) -> bool {
        self.instruction_control & HINTING_OFF != 0
    }

    pub(super) fn is_native_cleartype(&self) -> bool {
        self.instruction_control & NATIVE_CLEARTYPE != 0
    }

    pub(super) fn for_glyphs(self) -> Self {
        match self.instruction_control & DEFAULT_SETTINGS {
            0 => self,
            _ => Self { instruction_control: self.instruction_control, ..Self::default() },
        }
    }
}

pub struct Vectors {
    pub freedom: Point,
    pub projection: Point,
    /// Measures the outline as it was before hinting.
    pub dual: Point,
    pub projection_line: Option<[PointId; 2]>,
}

impl Default for Vectors {
    fn default() -> Self {
        Self { freedom: Point::X_AXIS, projection: Point::X_AXIS, dual: Point::X_AXIS, projection_line: None }
    }
}

impl Vectors {
    pub fn set_projection(&mut self, projection: Point) {
        *self = Self { freedom: self.freedom, projection, dual: projection, projection_line: None };
    }

    /// The step along the freedom vector that changes a point's projection by `distance`.
    #[inline]
    pub fn step(&self, distance: i32) -> Point {
        let freedom = self.freedom;
        let projection = self.projection;
        let cosine = match freedom {
            Point { x: UNIT_LENGTH, .. } => projection.x,
            Point { y: UNIT_LENGTH, .. } => projection.y,
            _ => (freedom.x * projection.x + freedom.y * projection.y) >> 14,
        };
        // Vectors at nearly a right angle would throw the point far away.
        let cosine = if cosine.abs() < UNIT_LENGTH / 16 { UNIT_LENGTH } else { cosine };
        freedom.map(|part| match part {
            0 => 0,
            _ if part == cosine => distance,
            _ => mul_div(distance, part, cosine),
        })
    }
}

/// The unit vector along a line or across it. A line of no length gives the x axis.
fn direction(line: Point, across: bool) -> Point {
    (if across { line.perpendicular() } else { line }).normalized().unwrap_or(Point::X_AXIS)
}

impl Engine<'_, '_> {
    /// SVTCA, SPVTCA and SFVTCA.
    pub(super) fn set_vectors_to_axis(&mut self, opcode: u8) {
        let axis = if opcode & 1 == 0 { Point::Y_AXIS } else { Point::X_AXIS };
        if opcode & 4 == 0 {
            self.vectors.set_projection(axis);
        }
        if opcode & 2 == 0 {
            self.vectors.freedom = axis;
        }
    }

    /// SPVTL, and SDPVTL if `dual`.
    pub(super) fn set_projection_to_line(&mut self, across: bool, dual: bool) -> Outcome {
        let [to, from] = self.stack.take()?;
        let end = self.node(1, to)?;
        let start = self.node(2, from)?;
        let original = end.original - start.original;
        let across = across && !(dual && original == Point::default());
        self.vectors.set_projection(direction(end.current - start.current, across));
        if dual {
            self.vectors.dual = direction(original, across);
        }
        self.vectors.projection_line = Some([self.id(1, to), self.id(2, from)]);
        Ok(())
    }

    /// SFVTL.
    pub(super) fn set_freedom_to_line(&mut self, across: bool) -> Outcome {
        let [to, from] = self.stack.take()?;
        self.vectors.freedom = direction(self.node(1, to)?.current - self.node(2, from)?.current, across);
        Ok(())
    }

    /// The argument of SPVFS and SFVFS. A zero vector leaves `present` in place.
    pub(super) fn pop_vector(&mut self, present: Point) -> Outcome<Point> {
        let [x, y] = self.stack.take()?;
        Ok(Point::new(x, y).map(|part| (part as i16).into()).normalized().unwrap_or(present))
    }

    /// GPV and GFV.
    pub(super) fn push_vector(&mut self, vector: Point) -> Outcome {
        self.stack.push(vector.x)?;
        self.stack.push(vector.y)
    }

    /// SLOOP.
    pub(super) fn set_repeat(&mut self) -> Outcome {
        self.repeat = match self.stack.pop()? {
            count @ ..0 => return Err(Fault::BadArgument(count)),
            count => count.min(u16::MAX.into()),
        };
        Ok(())
    }

    /// SDS.
    pub(super) fn set_delta_shift(&mut self) -> Outcome {
        self.settings.delta_shift = match self.stack.pop()? {
            shift @ 0..=6 => shift as u8,
            shift => return Err(Fault::BadArgument(shift)),
        };
        Ok(())
    }

    /// INSTCTRL.
    pub(super) fn set_instruction_control(&mut self) -> Outcome {
        let [value, selector] = self.stack.take()?;
        let flag = if (1..=3).contains(&selector) { 1 << (selector - 1) } else { 0 };
        match self.entry {
            Program::Control if flag != 0 && (value == 0 || value == flag) => {
                self.settings.instruction_control = self.settings.instruction_control & !flag | value;
            }
            Program::Glyph if flag == NATIVE_CLEARTYPE && (value == 0 || value == flag) => {
                self.ignores_x = self.environment.version == Version::V40 && value == 0;
            }
            _ if self.environment.programs.lenient => {}
            _ => return Err(Fault::BadArgument(selector)),
        }
        Ok(())
    }

    /// GETINFO.
    pub(super) fn get_information(&mut self) -> Outcome {
        // Each question is a bit, and its answer is the bit seven places higher.
        const VARIATIONS: i32 = 1 << 3;
        const GREY: i32 = 1 << 5;
        const CLEARTYPE: i32 = 1 << 6;
        const SUBPIXEL_POSITIONS: i32 = 1 << 10;
        const SYMMETRIC_SMOOTHING: i32 = 1 << 11;
        const GREY_CLEARTYPE: i32 = 1 << 12;
        let (version, features) = match self.environment.version {
            Version::V35 => (35, GREY),
            Version::V40 => (40, CLEARTYPE | SUBPIXEL_POSITIONS | SYMMETRIC_SMOOTHING | GREY_CLEARTYPE),
        };
        let features = features | if self.is_variable() { VARIATIONS } else { 0 };
        self.stack.unary(|questions| ((questions & 1) * version) | ((questions & features) << 7))
    }

    pub(super) fn is_variable(&self) -> bool {
        !self.environment.programs.coordinates.is_empty()
    }

    /// GETVARIATION.
    pub(super) fn get_variation(&mut self) -> Outcome {
        let coordinates = &self.environment.programs.coordinates;
        coordinates.iter().try_for_each(|coordinate| self.stack.push(coordinate.to_bits().into()))
    }

    /// MPS.
    pub(super) fn point_size(&self) -> i32 {
        let ppem = i32::from(self.environment.ppem);
        if self.environment.version == Version::V35 { ppem } else { ppem * PIXEL }
    }
}
