//! Fields to pixels.
//!
//! A position is the pen's place on the canvas, in pixels with y down. The field's origin is drawn there.

mod adaptive;
mod density;
mod options;
mod perception;
mod plan;
mod raster;
mod resolve;
mod tone;

pub use options::{Effect, FieldSource, Hinting, PixelMode, Ramp, RenderOptions, Sampling};
pub(crate) use plan::{Pen, floor_to_int, wanted_range};

use crate::error::{Result, ensure};
use crate::field::Field;
use crate::hint::{self, FaceHints, GlyphHints, HintedField, Warp};
use crate::image::{Canvas, Image, Paint, PixelBox};
use crate::shape::Point;

/// A field, how it is fitted to the grid, and where it goes. Its options have been checked.
pub(crate) struct Drawing<'a> {
    pub field: &'a dyn Field,
    pub warp: Option<&'a Warp>,
    pub options: &'a RenderOptions,
    pub pen: Pen,
}

impl Drawing<'_> {
    pub fn pixel_box(&self) -> Result<PixelBox> {
        plan::pixel_box(self.field.info().bounds, self.warp, self.options, self.pen)
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>, paint: &Paint) -> Result<()> {
        self.draw_area(self.pixel_box()?.intersection(&canvas.clip()), canvas, paint)
    }

    pub fn render(&self) -> Result<Image> {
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
    finish(Drawing { field, warp: warp.as_ref(), options, pen: Pen::new(position, options)? })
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
