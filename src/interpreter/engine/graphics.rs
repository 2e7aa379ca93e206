//! Two parts of the graphics state: the settings that outlast the control program, and the vectors.

use crate::interpreter::Point;
use crate::interpreter::fixed::{PIXEL, UNIT_LENGTH, mul_div};
use crate::interpreter::programs::Environment;
use crate::interpreter::trace::PointId;

/// The flag of INSTCTRL that keeps glyph programs from running.
pub const HINTING_OFF: i32 = 1;
/// The flag of INSTCTRL that gives glyph programs the default settings, whatever the control program set.
pub const DEFAULT_SETTINGS: i32 = 2;
/// The flag of INSTCTRL by which a font waives version 40's backward compatibility.
pub const NATIVE_CLEARTYPE: i32 = 4;

/// The part of the graphics state that the control program sets for all glyphs. Distances are in 1/64 pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    /// How far a control value may be from the outline's own measure and still be used.
    pub cut_in: i32,
    pub minimum_distance: i32,
    /// Replaces every distance that is nearer to it than `single_width_cut_in`.
    pub single_width: i32,
    pub single_width_cut_in: i32,
    /// The smallest size that a delta can name.
    pub delta_base: u16,
    /// A step of a delta is a pixel, halved this many times.
    pub delta_shift: u8,
    /// Whether MIRP gives a control value the sign of the distance in the outline.
    pub auto_flip: bool,
    /// The flags that INSTCTRL has set.
    pub(super) instruction_control: i32,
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
    /// The same without a waiver of backward compatibility, which only bears on moves in x.
    pub fn without_waiver(self) -> Self {
        Self { instruction_control: self.instruction_control & !NATIVE_CLEARTYPE, ..self }
    }

    pub fn hinting_is_off(&self) -> bool {
        self.instruction_control & HINTING_OFF != 0
    }

    /// Whether glyph programs start under version 40's backward compatibility.
    pub(in crate::interpreter) fn ignores_x(&self, environment: &Environment) -> bool {
        environment.cleartype().is_some() && self.instruction_control & NATIVE_CLEARTYPE == 0
    }

    /// The settings that glyph programs start with, if the control program ends with these.
    pub(super) fn for_glyphs(self) -> Self {
        if self.instruction_control & DEFAULT_SETTINGS == 0 {
            return self;
        }
        Self { instruction_control: self.instruction_control, ..Self::default() }
    }

    /// The single width, with the sign of `distance`, if the two are close. Otherwise `distance`.
    pub(super) fn apply_single_width(&self, distance: i32) -> i32 {
        if difference(distance, self.single_width) >= self.single_width_cut_in.into() {
            return distance;
        }
        if distance < 0 { self.single_width.wrapping_neg() } else { self.single_width }
    }
}

pub(super) fn difference(a: i32, b: i32) -> i64 {
    a.abs_diff(b).into()
}

/// The unit vectors, in 2.14, along which points are moved and measured.
pub struct Vectors {
    /// Points move along this.
    pub freedom: Point,
    /// Measures the outline as it is.
    pub projection: Point,
    /// Measures the outline as it was before hinting.
    pub dual: Point,
    /// The points whose line set the projection vector, if a line did. Only traces use it.
    pub projection_line: Option<[PointId; 2]>,
}

impl Default for Vectors {
    fn default() -> Self {
        Self { freedom: Point::X_AXIS, projection: Point::X_AXIS, dual: Point::X_AXIS, projection_line: None }
    }
}

impl Vectors {
    /// Sets the projection vector, and the dual one with it.
    pub fn set_projection(&mut self, projection: Point) {
        self.projection = projection;
        self.dual = projection;
        self.projection_line = None;
    }

    /// The step along the freedom vector that changes a point's projection by `distance`.
    #[inline]
    pub fn step(&self, distance: i32) -> Point {
        let freedom = self.freedom;
        let projection = self.projection;
        let mut cosine = match freedom {
            Point { x: UNIT_LENGTH, .. } => projection.x,
            Point { y: UNIT_LENGTH, .. } => projection.y,
            _ => (freedom.x * projection.x + freedom.y * projection.y) >> 14,
        };
        // Vectors at nearly a right angle would throw the point far away, so they count as parallel.
        if cosine.abs() < UNIT_LENGTH / 16 {
            cosine = UNIT_LENGTH;
        }
        // The first two cases spare moves along an axis the division.
        freedom.map(|part| match part {
            0 => 0,
            _ if part == cosine => distance,
            _ => mul_div(distance, part, cosine),
        })
    }
}
