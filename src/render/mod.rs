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
pub(crate) use plan::{Pen, wanted_range};

use crate::error::Result;
use crate::field::Field;
use crate::hint::Warp;
use crate::image::{Canvas, Image, Paint, PixelBox};
use crate::shape::Point;

/// A field, how it is fitted to the grid, and where it goes. Its options have been checked.
pub(crate) struct Drawing<'a> {
    pub field: &'a dyn Field,
    pub warp: Option<&'a Warp>,
    pub options: &'a RenderOptions,
    pub pen: Pen,
}

impl<'a> Drawing<'a> {
    fn new(field: &'a dyn Field, options: &'a RenderOptions, position: Point) -> Result<Self> {
        options.check()?;
        Ok(Self { field, warp: None, options, pen: Pen::new(position)? })
    }

    pub fn pixel_box(&self) -> Result<PixelBox> {
        plan::pixel_box(self.field.info().bounds, self.warp, self.options, self.pen)
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>, paint: &Paint) -> Result<()> {
        let info = self.field.info();
        let area =
            plan::pixel_box(info.bounds, self.warp, self.options, self.pen)?.intersection(&canvas.clip());
        if !area.is_empty() {
            let plan = plan::Plan::new(&info, self.warp, self.options, self.pen)?;
            raster::draw(self.field, &plan, self.pen, area, canvas, paint);
        }
        Ok(())
    }

    pub fn render(&self) -> Result<Image> {
        let mut image = Image::new(self.pixel_box()?, self.options.mode.format())?;
        self.draw(&mut image.canvas(), &Paint::COVERAGE)?;
        Ok(image)
    }
}

/// The pixels that [`draw`] can touch.
pub fn pixel_box(field: &dyn Field, options: &RenderOptions, position: Point) -> Result<PixelBox> {
    Drawing::new(field, options, position)?.pixel_box()
}

/// Draws a field on a canvas. The options' `hinting` and `source` apply only to glyphs.
pub fn draw(
    field: &dyn Field,
    options: &RenderOptions,
    position: Point,
    canvas: &mut Canvas<'_>,
    paint: &Paint,
) -> Result<()> {
    Drawing::new(field, options, position)?.draw(canvas, paint)
}

/// A field's coverage, in an image that just holds it.
pub fn render(field: &dyn Field, options: &RenderOptions, position: Point) -> Result<Image> {
    Drawing::new(field, options, position)?.render()
}
