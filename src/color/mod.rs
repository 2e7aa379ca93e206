//! Turns a glyph's picture into pixels: layers of colour by painting them, and a bitmap by scaling it.
//!
//! Colour is premultiplied RGBA, blended in sRGB as browsers do, since that is what emoji are designed in. Positions
//! here are in pixels from the pen's whole pixel, with y down.

mod composite;
mod gradient;
mod painter;
mod plan;
mod scaling;

pub(crate) use plan::Painting;
pub(crate) use scaling::ScaledBitmap;

use crate::error::{Result, ensure};
use crate::image::PixelBox;
use crate::limits::MAX_POSITION;
use crate::render::{NEGLIGIBLE_PIXELS, ceil_to_int, floor_to_int};
use crate::shape::Rect;

fn check_reach(ink: Rect) -> Result<()> {
    let is_near = |side: f32| side.abs() <= MAX_POSITION;
    ensure!(
        [ink.x_min, ink.y_min, ink.x_max, ink.y_max].into_iter().all(is_near),
        LimitExceeded,
        "the picture reaches more than {MAX_POSITION} pixels from the pen"
    );
    Ok(())
}

/// The pixels that a rectangle touches, as far as they are within reach.
fn pixels_touched(ink: Rect) -> PixelBox {
    let ink = ink.intersection(Rect::default().grown(MAX_POSITION));
    if ink.is_empty() {
        return PixelBox::default();
    }
    let [left, top] = [ink.x_min, ink.y_min].map(|side| floor_to_int(side + NEGLIGIBLE_PIXELS));
    let [right, bottom] = [ink.x_max, ink.y_max].map(|side| ceil_to_int(side - NEGLIGIBLE_PIXELS));
    PixelBox::new(left, top, (right - left).max(0) as u32, (bottom - top).max(0) as u32)
}
