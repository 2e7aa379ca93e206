//! The exact field of an outline after auto-hinting has moved its points.
//!
//! A fill moves only the points, so its diagonals stay straight, while a field that is read through the warp bends
//! them at every knot. An outline or a shadow must follow the fill, so its field is made from the same moved points.

use super::RenderOptions;
use super::fill::{FillScratch, fit_points, size_class};
use crate::error::Result;
use crate::field::{ExactField, Warp};
use crate::shape::{Command, FillRule, Path, Shape};

pub(super) fn fitted_field(shape: &Shape, warp: &Warp, options: &RenderOptions) -> Result<ExactField> {
    ExactField::try_new(Shape::new(&fitted_outline(shape, warp, options)?, FillRule::NonZero)?)
}

/// Flattens `shape` and moves its points as its fill would.
pub(crate) fn fitted_outline(shape: &Shape, warp: &Warp, options: &RenderOptions) -> Result<Path> {
    FillScratch::lend(|scratch| {
        let FillScratch { polygon, flattener, .. } = scratch;
        flattener.flatten_shape(shape, size_class(options.flattening_size()).into(), polygon)?;
        fit_points(polygon, warp);
        let mut path = Path::with_capacity(polygon.lines.len());
        for contour in polygon.lines.runs() {
            let point = |index: usize| polygon.lines.point(index) * polygon.unit;
            path.push(Command::Move(point(contour.start)));
            for index in contour.skip(1) {
                path.push(Command::Line(point(index)));
            }
        }
        Ok(path)
    })
}
