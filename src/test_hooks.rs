//! The private parts that the project's own tests need. Nothing here is promised.

pub use crate::ffi::status;
pub use crate::simd::testing::on_every_level;

use crate::error::Result;
use crate::font::PlainOutline;
use crate::glyphs::{Font, hints_for};
use crate::image::Image;
use crate::render::{PixelMode, RenderOptions};
use crate::rle::RleBitmap;
use crate::shape::Command;

/// The coding that caches use, which has kernels of its own.
pub fn code_by_rows(image: &Image) -> Result<RleBitmap> {
    RleBitmap::by_rows(image)
}

/// The coding of a pack's compressed sections, so that what is inside them can be damaged.
pub fn compress(bytes: &[u8]) -> Result<Vec<u8>> {
    crate::pack::compress(bytes)
}

pub fn decompress(coded: &[u8]) -> Result<Vec<u8>> {
    crate::pack::decompress(coded, usize::MAX)
}

/// A glyph's commands and hinted advance.
pub type Reading = (Vec<Command>, Option<f32>);

/// A glyph as the short cut for plain TrueType reads it and as the general scaler does, unless it cannot take the short
/// cut. `hints` are a size and a kind of pixel for the font's own hints.
pub fn read_both_ways(
    font: &Font,
    glyph: u32,
    hints: Option<(f32, PixelMode)>,
) -> Result<Option<[Reading; 2]>> {
    let typeface = font.typeface_for("outlines")?;
    let hints = hints.map(|(size, mode)| hints_for(&RenderOptions::new(size).with_mode(mode)));
    let mut plain = PlainOutline::default();
    let Some(reading) = typeface.read_plain(glyph, hints, &mut plain) else { return Ok(None) };
    let scale = reading.ems_per_unit / typeface.ems_per_unit(hints);
    let [mut short, mut general] = [Vec::new(), Vec::new()];
    plain.points.trace(|command| short.push(command.map(|point| point * scale)));
    let advance = typeface.read_by_scaler(glyph, hints, |command| general.push(command))?;
    Ok(Some([(short, reading.advance), (general, reading.advance.and(advance))]))
}

/// The same for the short cut for unhinted PostScript outlines, which closes no contour and drops no empty line.
pub fn read_cff_both_ways(font: &Font, glyph: u32) -> Result<Option<[Vec<Command>; 2]>> {
    let typeface = font.typeface_for("outlines")?;
    let [mut short, mut general] = [Vec::new(), Vec::new()];
    if !typeface.read_plain_cff(glyph, |command| short.push(command)) {
        return Ok(None);
    }
    typeface.read_by_scaler(glyph, None, |command| general.push(command))?;
    Ok(Some([short, general]))
}
