//! What a set of marks looks like, as the caller gives it and in pixels.

use crate::error::{Result, check_range, ensure};
use crate::image::Paint;
use crate::limits::{MAX_BRUSH_LENGTH, MAX_BRUSH_WIDTH, MAX_COORDINATE, MAX_MARK_RELIEF, MIN_MARK_SPACING};
use crate::shape::Point;

/// In pixels: marks that would be closer are made larger, since more would only make a flat tint.
const MIN_LINE_SPACING: f32 = 1.0;
const MIN_BRUSH_SPACING: f32 = 2.0;

/// How marks are laid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MarkKind {
    /// Lines at even distances from the edge.
    #[default]
    Contours,
    /// Parallel lines, which may bend over the ink as in an engraving.
    Hatching,
    /// Scattered strokes of a dry brush, which follow the edge.
    Brush,
}

/// One set of marks. Lengths are in the field's units, and angles in radians anticlockwise.
///
/// The marks fill the band of distances from `outer` to `inner`, which by default is the ink.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Marks {
    /// How they are laid.
    pub kind: MarkKind,
    /// Red, green, blue and alpha, not premultiplied. The default is white.
    pub color: [u8; 4],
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

setters!(Marks {
    with_kind(kind: MarkKind),
    with_color(color: [u8; 4]),
    with_outer(outer: f32),
    with_inner(inner: f32),
    with_outer_fade(outer_fade: f32),
    with_inner_fade(inner_fade: f32),
    with_spacing(spacing: f32),
    with_width(width: f32),
    with_length(length: f32),
    with_angle(angle: f32),
    with_phase(phase: f32),
    with_relief(relief: f32),
    with_shading(shading: f32),
    with_light(light: f32),
    with_seed(seed: u32),
});

impl Default for Marks {
    fn default() -> Self {
        Self::new(MarkKind::default())
    }
}

impl Marks {
    /// White marks of a kind, which fill the ink.
    pub const fn new(kind: MarkKind) -> Self {
        Self {
            kind,
            color: [u8::MAX; 4],
            outer: 0.0,
            inner: MAX_COORDINATE,
            outer_fade: 0.0,
            inner_fade: 0.0,
            spacing: 0.025,
            width: 0.01,
            length: 0.12,
            angle: 0.0,
            phase: 0.0,
            relief: 0.0,
            shading: 0.0,
            light: 0.75 * std::f32::consts::PI,
            seed: 0,
        }
    }

    /// Refuses what [`draw_marks`](super::draw_marks) would.
    pub fn check(&self) -> Result<()> {
        let signed = [
            ("the marks' outer distance", self.outer),
            ("the marks' inner distance", self.inner),
            ("the marks' angle", self.angle),
            ("the marks' phase", self.phase),
            ("the marks' light", self.light),
        ];
        for (name, value) in signed {
            check_range(name, value, -MAX_COORDINATE, MAX_COORDINATE)?;
        }
        let Self { outer, inner, spacing, .. } = *self;
        ensure!(
            outer <= inner,
            InvalidArgument,
            "the marks' outer distance, {outer}, is more than their inner one, {inner}; outside the ink is negative"
        );
        check_range("the marks' outer fade", self.outer_fade, 0.0, MAX_COORDINATE)?;
        check_range("the marks' inner fade", self.inner_fade, 0.0, MAX_COORDINATE)?;
        check_range("the marks' spacing", spacing, MIN_MARK_SPACING, MAX_COORDINATE)?;
        for (name, value, most) in
            [("width", self.width, MAX_BRUSH_WIDTH), ("length", self.length, MAX_BRUSH_LENGTH)]
        {
            check_range(&format!("the marks' {name}"), value, 0.0, MAX_COORDINATE)?;
            ensure!(
                self.kind != MarkKind::Brush || value <= most * spacing,
                LimitExceeded,
                "the brush's {name}, {value}, is past the limit of {most} times its spacing, {spacing}"
            );
        }
        check_range("the marks' relief", self.relief, -MAX_MARK_RELIEF, MAX_MARK_RELIEF)?;
        check_range("the marks' shading", self.shading, 0.0, 1.0)
    }
}

/// Checked [`Marks`], with lengths in pixels and angles as unit vectors.
pub(super) struct Style {
    pub kind: MarkKind,
    pub paint: Paint,
    pub outer: f32,
    pub inner: f32,
    pub outer_fade: f32,
    pub inner_fade: f32,
    pub spacing: f32,
    pub width: f32,
    pub length: f32,
    pub direction: Point,
    /// From 0 to 1.
    pub phase: f32,
    pub relief: f32,
    pub shading: f32,
    pub light: Point,
    pub seed: u32,
}

impl Style {
    pub fn new(marks: &Marks, size: f32) -> Result<Self> {
        marks.check()?;
        let least_spacing = if marks.kind == MarkKind::Brush { MIN_BRUSH_SPACING } else { MIN_LINE_SPACING };
        let mark_size = size.max(least_spacing / marks.spacing);
        // In double precision, every platform's sine rounds to the same `f32`.
        let direction = |angle: f32| Point::new(f64::from(angle).cos() as f32, f64::from(angle).sin() as f32);
        Ok(Self {
            kind: marks.kind,
            paint: Paint::new(marks.color),
            outer: marks.outer * size,
            inner: marks.inner * size,
            outer_fade: marks.outer_fade * size,
            inner_fade: marks.inner_fade * size,
            spacing: marks.spacing * mark_size,
            width: marks.width * mark_size,
            length: marks.length * mark_size,
            direction: direction(marks.angle),
            phase: marks.phase.rem_euclid(1.0),
            relief: marks.relief,
            shading: marks.shading,
            light: direction(marks.light),
            seed: marks.seed,
        })
    }

    pub fn shows(&self) -> bool {
        self.paint.color[3] > 0 && self.width > 0.0 && self.outer < self.inner
    }

    /// How far a brush mark can be from its own centre. Lines end with their band.
    pub fn overhang(&self) -> f32 {
        if self.kind == MarkKind::Brush { 0.75 * self.length.max(self.width) + self.width + 1.0 } else { 1.0 }
    }

    /// How far outside the ink marks can be.
    pub fn reach(&self) -> f32 {
        (self.overhang() - self.outer).max(0.0)
    }

    /// How far from a pixel the distances can affect it.
    pub fn margin(&self) -> f32 {
        2.0 * self.overhang()
    }
}
