//! A glyph or a field in its place, ready to be measured or drawn, whichever way its pixels are made.

use super::fill::Fill;
use super::fitted::fitted_field;
use super::placement::Pen;
use super::plan::{self, Plan};
use super::{FieldSource, RenderOptions, pieces};
use crate::error::{Result, optional};
use crate::field::{Field, Warp};
use crate::image::{Canvas, Image, Paint, PixelBox};

/// What the three drawing calls of a font, a cache or a field have in common.
pub(crate) enum Drawing<'a> {
    /// The pixels come from a polygon's coverage.
    Fill(Fill<'a>),
    /// The pixels come from distances.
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
    /// Calls `finish` with this drawing.
    ///
    /// An effect must line up with the glyph's plain fill. Where that fill would come from an auto-hinted outline, the
    /// field is therefore replaced by the [field of that outline](super::fitted).
    #[inline(always)]
    pub fn pass_to<T>(self, finish: impl FnOnce(Drawing<'_>) -> Result<T>) -> Result<T> {
        if let Some(warp) = self.warp
            && self.options.source == FieldSource::Auto
            && let Some(exact) = self.field.as_exact()
            && let Some(field) = optional(fitted_field(exact.shape(), warp, self.options))?
        {
            return finish(Drawing::Field(FieldDrawing { field: &field, warp: None, ..self }));
        }
        finish(Drawing::Field(self))
    }

    fn pixel_box(&self) -> Result<PixelBox> {
        plan::pixel_box(self.field.info().bounds, self.warp, self.options, self.pen)
    }

    fn draw(&self, canvas: &mut Canvas<'_>, paint: &Paint) -> Result<()> {
        let visible = self.pixel_box()?.intersection(&canvas.clip());
        self.draw_area(visible, canvas, paint)
    }

    fn render(&self) -> Result<Image> {
        let place = self.pixel_box()?;
        Image::painted_by(place, self.options.mode.format(), |canvas| {
            self.draw_area(place, canvas, &Paint::COVERAGE)
        })
    }

    #[inline]
    fn draw_area(&self, area: PixelBox, canvas: &mut Canvas<'_>, paint: &Paint) -> Result<()> {
        if !area.is_empty() {
            let plan = Plan::new(&self.field.info(), self.warp, self.options, self.pen)?;
            pieces::draw(self.field, &plan, self.pen, area, canvas, paint);
        }
        Ok(())
    }
}
