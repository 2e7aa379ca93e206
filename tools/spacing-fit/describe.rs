//! Prints the spacing model's inputs for a font, computed by the library's own code.
//!
//! Each line of the standard input holds a glyph id and the index of its class. The output is little-endian `f32`: the
//! cap height, then for each side of each glyph the designer's bearing in cap heights and the inputs. An empty glyph
//! gives NaN.

#![allow(dead_code, reason = "the library uses more of these modules than the fit does")]

#[path = "../../src/spacing/features.rs"]
mod features;
#[path = "../../src/profile/frame.rs"]
mod frame;
#[path = "../../src/profile/silhouette.rs"]
mod silhouette;
#[path = "../../src/spacing/style.rs"]
mod style;

/// Stands in for the library's module of this name.
mod profile {
    pub(crate) use crate::{frame::*, silhouette::*};
}

use anyhow::{Context, Result};
use features::{Class, INPUTS};
use kurbo::{Affine, BezPath};
use silhouette::Silhouette;
use skrifa::font::glyph::outline::SvgSink;
use skrifa::{DrawMemory, Font, GlyphId, ScalerFont};
use std::io::Write;
use style::Style;

/// Outlines are read at this size, so that their text form keeps enough digits.
const SIZE: f32 = 4096.0;

fn draw(scaler: &ScalerFont, glyph: GlyphId) -> Option<Silhouette> {
    let mut sink = SvgSink::new();
    scaler.outline(glyph)?.draw(DrawMemory::Scratch, &mut sink).ok()?;
    let path = Affine::scale(1.0 / f64::from(SIZE)) * BezPath::from_svg(sink.as_ref()).ok()?;
    let advance = scaler.linear_glyph_metrics().h_advance(glyph) / SIZE;
    Some(Silhouette::new(path, advance)).filter(|silhouette| !silhouette.is_empty())
}

fn main() -> Result<()> {
    let path = std::env::args_os().nth(1).context("usage: spacing-inputs FONT")?;
    let font = Font::new(std::fs::read(path)?, 0).context("not a font")?;
    let scaler = ScalerFont::unhinted(font, Some(SIZE));
    let letter = |character| draw(&scaler, scaler.font().charmap().map_unicode(character)?);
    let style = Style::new(letter, &[]).context("no letters")?;

    let mut numbers = vec![style.unit];
    for line in std::io::stdin().lines() {
        let line = line?;
        let (glyph, class) = line.split_once(' ').context("a line has no space")?;
        let class = *Class::ALL.get(class.parse::<usize>()?).context("no such class")?;
        let Some(glyph) = draw(&scaler, GlyphId::new(glyph.parse()?)) else {
            numbers.extend([f32::NAN; 2 * (1 + INPUTS)]);
            continue;
        };
        let sides = features::sides(&glyph.unslanted(style.slant), class, &style);
        for (side, lean) in sides.iter().zip(style.lean()) {
            numbers.push((side.edge + lean) / style.unit);
            numbers.extend(side.inputs);
        }
    }
    let bytes: Vec<u8> = numbers.into_iter().flat_map(f32::to_le_bytes).collect();
    Ok(std::io::stdout().write_all(&bytes)?)
}
