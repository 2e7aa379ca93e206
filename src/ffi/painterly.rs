//! Painterly drawing: contour lines, hatching and brush marks.

use super::field::{gfld_field, read_field};
use super::image::{gfld_canvas, read_canvas};
use super::pointers::*;
use super::status::{gfld_status, guard};
use crate::error::Result;
use crate::memory;
use crate::painterly::{MarkKind, Marks, draw_marks};
use crate::shape::Point;

/// Lines at even distances from the edge.
pub const GFLD_MARK_CONTOURS: u32 = 0;
/// Parallel lines, which may bend over the ink as in an engraving.
pub const GFLD_MARK_HATCHING: u32 = 1;
/// Scattered strokes of a dry brush, which follow the edge.
pub const GFLD_MARK_BRUSH: u32 = 2;

const KINDS: [(u32, MarkKind); 3] = [
    (GFLD_MARK_CONTOURS, MarkKind::Contours),
    (GFLD_MARK_HATCHING, MarkKind::Hatching),
    (GFLD_MARK_BRUSH, MarkKind::Brush),
];

/// One set of marks. They fill the band of distances from `outer` to `inner`, which by default is the ink. Lengths are
/// in the field's units, and angles in radians anticlockwise.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_marks {
    pub struct_size: u32,
    /// A `GFLD_MARK_` value.
    pub kind: u32,
    /// 0xRRGGBBAA, not premultiplied. The default is white.
    pub color: u32,
    /// The least distance that has marks. Negative is outside the ink.
    pub outer: f32,
    /// The greatest distance that has marks.
    pub inner: f32,
    /// Marks thin to nothing over this much of the band's outer side.
    pub outer_fade: f32,
    /// The same for its inner side.
    pub inner_fade: f32,
    /// From one mark to the next. The default is 0.025.
    pub spacing: f32,
    /// The width of a mark. The default is 0.01, and a brush's is at most 4 spacings.
    pub width: f32,
    /// The length of a brush mark. The default is 0.12, and it is at most 32 spacings.
    pub length: f32,
    /// Hatching's angle from the x axis, or a brush's from the edge.
    pub angle: f32,
    /// Moves lines by this many spacings: contours inwards, and hatching to its left.
    pub phase: f32,
    /// Hatching moves to its left by this much for each unit of distance, from -4 to 4.
    pub relief: f32,
    /// Distance is taken as height. Marks thin by this share, from 0 to 1, where its slope faces the light.
    pub shading: f32,
    /// The direction that light comes from. The default is the top left.
    pub light: f32,
    /// Chooses where brush marks fall, and their bristles.
    pub seed: u32,
}

impl Default for gfld_marks {
    fn default() -> Self {
        let usual = Marks::default();
        Self {
            struct_size: 0,
            kind: GFLD_MARK_CONTOURS,
            color: u32::from_be_bytes(usual.color),
            outer: usual.outer,
            inner: usual.inner,
            outer_fade: usual.outer_fade,
            inner_fade: usual.inner_fade,
            spacing: usual.spacing,
            width: usual.width,
            length: usual.length,
            angle: usual.angle,
            phase: usual.phase,
            relief: usual.relief,
            shading: usual.shading,
            light: usual.light,
            seed: usual.seed,
        }
    }
}

fn converted(given: gfld_marks) -> Result<Marks> {
    let gfld_marks { outer, inner, outer_fade, inner_fade, spacing, width, length, .. } = given;
    let gfld_marks { angle, phase, relief, shading, light, seed, .. } = given;
    Ok(Marks {
        kind: choice(given.kind, "kind of mark", &KINDS)?,
        color: given.color.to_be_bytes(),
        outer,
        inner,
        outer_fade,
        inner_fade,
        spacing,
        width,
        length,
        angle,
        phase,
        relief,
        shading,
        light,
        seed,
    })
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_marks_init(marks: *mut gfld_marks, size: usize) -> gfld_status {
    init_options(marks, size)
}

/// Draws each set of marks in turn, with the field's origin at `x`, `y` on the canvas and `size` pixels to its unit.
/// Marks hold still where the field does, and grow, turn and fade as it changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_draw_marks(
    field: *const gfld_field,
    marks: *const gfld_marks,
    stride: usize,
    count: usize,
    size: f32,
    x: f32,
    y: f32,
    canvas: *const gfld_canvas,
) -> gfld_status {
    guard(|| {
        let marks =
            memory::try_collect(read_records(marks, stride, count, "marks")?.into_iter().map(converted))?;
        draw_marks(read_field(field)?, &marks, size, Point::new(x, y), &mut read_canvas(canvas)?)
    })
}
