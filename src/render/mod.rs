//! Turns outlines and fields into pixels.
//!
//! A position is the pen's place on the canvas, in pixels with y down. The field's origin is drawn there.
//!
//! There are two ways to draw, and the [`RenderOptions`] alone choose between them.
//!
//! - A plain fill is the exact area of the outline under each pixel. `fill` places a polygon and has `coverage`
//!   sum that area.
//! - Anything that depends on distance, such as an effect or emboldening, reads a field. `plan` decides how finely,
//!   and `pieces` divides the picture. For each piece, `sampling` reads the distances, and `levels` turns them into
//!   bytes.

mod adaptive;
mod choice;
mod density;
mod drawing;
mod fill;
mod fitted;
mod levels;
mod options;
mod perception;
mod pieces;
mod placement;
mod plan;
mod resolve;
mod sampling;
mod stripes;
mod tone;

pub(crate) use choice::{Method, choose};
pub(crate) use drawing::{Drawing, FieldDrawing};
pub(crate) use fill::{Fill, FillScratch, fit_points, size_class};
pub(crate) use fitted::fitted_outline;
pub use options::{Effect, FieldSource, Hinting, Pictures, PixelMode, Ramp, RenderOptions, Sampling};
pub(crate) use placement::{NEGLIGIBLE_PIXELS, Pen, ceil_to_int, floor_to_int, to_pixels};
pub(crate) use plan::wanted_range;

use crate::error::{Result, ensure, optional};
use crate::field::{Field, PixelGrid, Warp};
use crate::hint::{self, FaceHints, GlyphHints};
use crate::image::{Canvas, Image, Paint, PixelBox};
use crate::limits::MAX_EFFECT_EMS;
use crate::shape::Point;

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

/// How far from a glyph's outline the options read its field, in ems, if that is within the limit.
#[inline]
pub(crate) fn check_effect_reach(options: &RenderOptions) -> Result<f32> {
    let range = wanted_range(options);
    ensure!(
        range <= MAX_EFFECT_EMS,
        LimitExceeded,
        "the effect reaches {range} ems; the limit is {MAX_EFFECT_EMS}"
    );
    Ok(range)
}

/// Prepares a field's drawing and passes it to `finish`. It cannot be returned, because it borrows scratch memory.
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
    let warp = options.auto_hinting_grid().map(|grid| fit_to_grid(field, grid)).transpose()?;
    Pen::check(position)?;
    let pen = Pen::new(position, options);
    let from_field = FieldDrawing { field, warp: warp.as_ref(), options, pen };
    let Some(exact) = field.as_exact().filter(|_| choose(options) == Method::Coverage) else {
        return from_field.pass_to(finish);
    };
    FillScratch::lend(|scratch| {
        let size = options.flattening_size();
        match optional(scratch.flattener.flatten_shape(exact.shape(), size, &mut scratch.polygon))? {
            Some(()) => {
                if let Some(warp) = &warp {
                    fit_points(&mut scratch.polygon, warp);
                }
                finish(Drawing::Fill(Fill::new(scratch, options, pen)?))
            }
            // A shape that needs too many points for a polygon can still be drawn from its field.
            None => finish(Drawing::Field(from_field)),
        }
    })
}

/// Auto-hints a field. One that carries no hints is analysed here, with the baseline as its only zone.
fn fit_to_grid(field: &dyn Field, grid: PixelGrid) -> Result<Warp> {
    if let Some(warp) = field.hinted_warp(grid) {
        return Ok(warp);
    }
    Ok(hint::fit(&GlyphHints::try_new(field)?, &FaceHints::baseline(), grid))
}

/// Frees the scratch memory that is kept between drawings.
#[cfg(all(feature = "ffi", any(unix, windows)))]
pub(crate) fn release_scratch() {
    fill::SPARE.release();
    pieces::SPARE.release();
}
