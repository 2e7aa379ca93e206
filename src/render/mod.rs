//! Outlines and fields to pixels.
//!
//! A position is the pen's place on the canvas, in pixels with y down. The field's origin is drawn there.

mod adaptive;
mod choice;
mod density;
mod fill;
mod fitted;
mod options;
mod perception;
mod plan;
mod raster;
mod resolve;
mod stripes;
mod tone;

pub(crate) use choice::{Method, choose};
pub(crate) use fill::{Fill, FillScratch, size_class};
pub use options::{Effect, FieldSource, Hinting, PixelMode, Ramp, RenderOptions, Sampling};
pub(crate) use plan::{Pen, floor_to_int, wanted_range};

use crate::error::{Result, ensure};
use crate::field::Field;
use crate::hint::{self, FaceHints, GlyphHints, HintedField, Warp};
use crate::image::{Canvas, Image, Paint, PixelBox};
use crate::shape::Point;

/// A glyph or a field, ready to be measured or drawn.
pub(crate) enum Drawing<'a> {
    Fill(Fill<'a>),
    Field(FieldDrawing<'a>),
}

impl Drawing<'_> {
    #[inline]
    pub fn pixel_box(&self) -> Result<PixelBox> {
        match self {
            Self::Fill(fill) => Ok(fill.pixel_box()),
            Self::Field(field) => field.pixel_box(),
        }
    }

    #[inline]
    pub fn draw(self, canvas: &mut Canvas<'_>, paint: &Paint) -> Result<()> {
        match self {
            Self::Fill(mut fill) => fill.draw(canvas, paint),
            Self::Field(field) => field.draw(canvas, paint)?,
        }
        Ok(())
    }

    #[inline(always)]
    pub fn render(self) -> Result<Image> {
        match self {
            Self::Fill(mut fill) => fill.render(),
            Self::Field(field) => field.render(),
        }
    }
}

/// A field, how it is fitted to the grid, and where it goes. Its options have been checked.
pub(crate) struct FieldDrawing<'a> {
    pub field: &'a dyn Field,
    pub warp: Option<&'a Warp>,
    pub options: &'a RenderOptions,
    pub pen: Pen,
}

impl FieldDrawing<'_> {
    /// Calls `finish` with it. If its plain fill would come from coverage, it is first hinted as that would be.
    #[inline(always)]
    pub fn pass_to<T>(self, finish: impl FnOnce(Drawing<'_>) -> Result<T>) -> Result<T> {
        if let Some(warp) = self.warp
            && self.options.source == FieldSource::Auto
            && let Some(exact) = self.field.as_exact()
            && let Ok(field) = fitted::fitted_field(exact.shape(), warp, self.options)
        {
            return finish(Drawing::Field(FieldDrawing { field: &field, warp: None, ..self }));
        }
        finish(Drawing::Field(self))
    }

    fn pixel_box(&self) -> Result<PixelBox> {
        plan::pixel_box(self.field.info().bounds, self.warp, self.options, self.pen)
    }

    fn draw(&self, canvas: &mut Canvas<'_>, paint: &Paint) -> Result<()> {
        self.draw_area(self.pixel_box()?.intersection(&canvas.clip()), canvas, paint)
    }

    fn render(&self) -> Result<Image> {
        let mut image = Image::new(self.pixel_box()?, self.options.mode.format())?;
        self.draw_area(image.place(), &mut image.canvas(), &Paint::COVERAGE)?;
        Ok(image)
    }

    #[inline]
    fn draw_area(&self, area: PixelBox, canvas: &mut Canvas<'_>, paint: &Paint) -> Result<()> {
        if !area.is_empty() {
            let plan = plan::Plan::new(&self.field.info(), self.warp, self.options, self.pen)?;
            raster::draw(self.field, &plan, self.pen, area, canvas, paint);
        }
        Ok(())
    }
}

/// Calls `finish` with a field's drawing, auto-hinted if the options ask for it.
fn with_drawing<T>(
    field: &dyn Field,
    options: &RenderOptions,
    position: Point,
    finish: impl FnOnce(Drawing<'_>) -> Result<T>,
) -> Result<T> {
    options.check()?;
    ensure!(
        options.hinting != Hinting::Font,
        InvalidArgument,
        "only a font's glyphs have the font's own hints"
    );
    let warp = options.grid(false).map(|grid| {
        match field.as_any().and_then(|any| any.downcast_ref::<HintedField>()) {
            Some(hinted) => hint::fit(&hinted.glyph, &hinted.face, grid),
            None => hint::fit(&GlyphHints::new(field), &FaceHints::baseline(), grid),
        }
    });
    Pen::check(position)?;
    let pen = Pen::new(position, options);
    let from_field = FieldDrawing { field, warp: warp.as_ref(), options, pen };
    let Some(exact) = field.as_exact().filter(|_| choose(options) == Method::Coverage) else {
        return from_field.pass_to(finish);
    };
    FillScratch::lend(|scratch| {
        let size = options.detailed_size();
        match scratch.polygon.flatten_shape(exact.shape(), size, &mut scratch.segments) {
            Ok(()) => finish(Drawing::Fill(Fill::new(scratch, warp.as_ref(), options, pen)?)),
            // The field has no limit on points.
            Err(_) => finish(Drawing::Field(from_field)),
        }
    })
}

/// The pixels that [`draw`] can touch.
pub fn pixel_box(field: &dyn Field, options: &RenderOptions, position: Point) -> Result<PixelBox> {
    with_drawing(field, options, position, |drawing| drawing.pixel_box())
}

/// Draws a field on a canvas.
pub fn draw(
    field: &dyn Field,
    options: &RenderOptions,
    position: Point,
    canvas: &mut Canvas<'_>,
    paint: &Paint,
) -> Result<()> {
    with_drawing(field, options, position, |drawing| drawing.draw(canvas, paint))
}

/// A field's coverage, in an image that just holds it.
pub fn render(field: &dyn Field, options: &RenderOptions, position: Point) -> Result<Image> {
    with_drawing(field, options, position, |drawing| drawing.render())
}
