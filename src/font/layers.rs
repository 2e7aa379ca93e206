//! Has read-fonts follow a colour glyph's paints, and records them as a [`DisplayList`].

use super::display_list::{Boundary, Brush, Color, DisplayList, Geometry, Gradient, Region, Step, Stop};
use super::{Typeface, paint_graph};
use crate::error::{Result, error};
use crate::memory;
use crate::shape::{Point, Rect, Transform};
use crate::stack::with_large_stack;
use read_fonts::TableProvider;
use read_fonts::model::glyph::color::{self as colr, ColorGlyph, ColorStop, CompositeMode, PaintSink};
use read_fonts::types::{BoundingBox, GlyphId, Matrix};

/// The palette entry that stands for the text's own colour.
const FOREGROUND: u16 = 0xFFFF;
/// Emoji have at most this many levels of paints. Each takes about 1 kB of stack.
const USUAL_DEPTH: usize = 12;

/// What a colour glyph's colours are taken from.
#[derive(Clone, Copy)]
pub(crate) struct Colors {
    /// The first palette stands in for one that the font lacks.
    pub palette: u32,
    /// The text's red, green and blue.
    pub foreground: [u8; 3],
}

impl Typeface {
    pub fn display_list(&self, layers: &ColorGlyph<'_>, colors: Colors) -> Result<DisplayList> {
        let damaged = || error!(BadFont, "the paints of glyph {} are damaged", layers.glyph().to_u32());
        let depth =
            paint_graph::checked_depth(&self.font.tables().colr().map_err(|_| damaged())?, layers.glyph())?;
        let palettes = self.font.palettes();
        let mut recorder = Recorder {
            list: DisplayList::default(),
            palette: palettes
                .get(colors.palette)
                .or_else(|| palettes.get(0))
                .map_or(&[], |found| found.colors()),
            foreground: colors.foreground,
            ems_per_unit: 1.0 / self.units_per_em(),
            transform: Transform::IDENTITY,
            outer_transforms: Vec::new(),
            outcome: Ok(()),
        };
        let mut record = || layers.paint(&mut recorder).map_err(|_| damaged());
        if depth > USUAL_DEPTH { with_large_stack(record) } else { record() }?;
        recorder.outcome.map(|()| recorder.list)
    }
}

struct Recorder<'a> {
    list: DisplayList,
    palette: &'a [colr::Color],
    foreground: [u8; 3],
    ems_per_unit: f32,
    transform: Transform,
    outer_transforms: Vec<Transform>,
    /// The first failure, since a sink's methods cannot give one.
    outcome: Result<()>,
}

impl Recorder<'_> {
    fn note(&mut self, outcome: Result<()>) {
        if self.outcome.is_ok() {
            self.outcome = outcome;
        }
    }

    fn push(&mut self, step: Step) {
        let outcome = memory::push(&mut self.list.steps, step);
        self.note(outcome);
    }

    fn region(&self, boundary: Boundary) -> Region {
        Region { boundary, transform: self.transform }
    }

    /// `matrix`, which is in font units, followed by the current transform.
    fn within(&self, Matrix { xx, yx, xy, yy, dx, dy }: Matrix<f32>) -> Transform {
        Transform { xx, xy, yx, yy, dx: dx * self.ems_per_unit, dy: dy * self.ems_per_unit }
            .then(&self.transform)
    }

    fn color(&mut self, entry: u16, opacity: f32) -> Color {
        let [red, green, blue, alpha] = match self.palette.get(usize::from(entry)) {
            Some(color) if entry != FOREGROUND => [color.red, color.green, color.blue, color.alpha],
            // As in HarfBuzz, the text's colour also stands in for an entry that the palette lacks.
            _ => {
                self.list.uses_foreground = true;
                let [red, green, blue] = self.foreground;
                [red, green, blue, u8::MAX]
            }
        }
        .map(|channel| f32::from(channel) / 255.0);
        [red, green, blue, alpha * opacity.clamp(0.0, 1.0)]
    }

    fn add_stops(&mut self, stops: &[ColorStop]) -> Result<()> {
        memory::reserve(&mut self.list.stops, stops.len())?;
        for stop in stops {
            let color = self.color(stop.palette_index, stop.alpha);
            self.list.stops.push(Stop { offset: stop.offset, color });
        }
        Ok(())
    }

    fn brush(&mut self, brush: colr::Brush<'_>, transform: Transform) -> Brush {
        let scale = self.ems_per_unit;
        let point = |point: read_fonts::types::Point<f32>| Point::new(point.x, point.y) * scale;
        let (geometry, stops, extend) = match brush {
            colr::Brush::Solid { palette_index, alpha } => {
                return Brush::Solid(self.color(palette_index, alpha));
            }
            colr::Brush::LinearGradient { p0, p1, color_stops, extend } => {
                (Geometry::Linear { from: point(p0), to: point(p1) }, color_stops, extend)
            }
            colr::Brush::RadialGradient { c0, r0, c1, r1, color_stops, extend } => {
                let geometry = Geometry::Radial {
                    from: point(c0),
                    from_radius: r0 * scale,
                    to: point(c1),
                    to_radius: r1 * scale,
                };
                (geometry, color_stops, extend)
            }
            colr::Brush::SweepGradient { c0, start_angle, end_angle, color_stops, extend } => {
                let geometry =
                    Geometry::Sweep { centre: point(c0), from: start_angle / 360.0, to: end_angle / 360.0 };
                (geometry, color_stops, extend)
            }
        };
        let first = self.list.stops.len();
        let outcome = self.add_stops(stops);
        self.note(outcome);
        Brush::Gradient(Gradient { geometry, transform, stops: first..self.list.stops.len(), extend })
    }
}

impl PaintSink for Recorder<'_> {
    fn push_transform(&mut self, matrix: Matrix<f32>) {
        self.outer_transforms.push(self.transform);
        self.transform = self.within(matrix);
    }

    fn pop_transform(&mut self) {
        self.transform = self.outer_transforms.pop().unwrap_or_default();
    }

    fn push_clip_glyph(&mut self, glyph: GlyphId) {
        self.push(Step::PushClip(self.region(Boundary::Glyph(glyph.to_u32()))));
    }

    fn push_clip_box(&mut self, clip: BoundingBox<f32>) {
        let BoundingBox { x_min, y_min, x_max, y_max } = clip.scale(self.ems_per_unit);
        self.push(Step::PushClip(self.region(Boundary::Box(Rect::new(x_min, y_min, x_max, y_max)))));
    }

    fn pop_clip(&mut self) {
        self.push(Step::PopClip);
    }

    fn fill(&mut self, brush: colr::Brush<'_>) {
        let brush = self.brush(brush, self.transform);
        self.push(Step::Fill(None, brush));
    }

    fn fill_glyph(&mut self, glyph: GlyphId, brush_matrix: Option<Matrix<f32>>, brush: colr::Brush<'_>) {
        let brush = self.brush(brush, brush_matrix.map_or(self.transform, |matrix| self.within(matrix)));
        self.push(Step::Fill(Some(self.region(Boundary::Glyph(glyph.to_u32()))), brush));
    }

    fn push_layer(&mut self, _: CompositeMode) {
        self.push(Step::PushLayer);
    }

    fn pop_layer_with_mode(&mut self, mode: CompositeMode) {
        self.push(Step::PopLayer(mode));
    }
}
