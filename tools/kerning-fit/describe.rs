//! Prints the optical model's inputs for a font, computed by the library's own code.
//!
//! Each line of the standard input holds first characters, a tab and second characters. The output is
//! little-endian `f32`: the cap height, then for each line the first sides, the second sides and the
//! gaps. What a missing glyph would give is NaN.

#![allow(dead_code, reason = "the library uses more of these modules than the fit does")]

#[path = "../../src/kern/features.rs"]
mod features;
#[path = "../../src/profile/frame.rs"]
mod frame;
#[path = "../../src/profile/kind.rs"]
mod kind;
#[path = "../../src/kern/proportions.rs"]
mod proportions;
#[path = "../../src/profile/silhouette.rs"]
mod silhouette;

/// Stands in for the library's module of this name.
mod profile {
    pub(crate) use crate::{frame::*, kind::*, silhouette::*};
}

use anyhow::{Context, Result};
use features::{GAP_INPUTS, SIDE_INPUTS, Views};
use kind::Kind;
use kurbo::{Affine, BezPath};
use proportions::Proportions;
use silhouette::Silhouette;
use skrifa::font::glyph::outline::SvgSink;
use skrifa::{DrawMemory, Font, ScalerFont};
use std::io::Write;

/// Outlines are read at this size, so that their text form keeps enough digits.
const SIZE: f32 = 4096.0;

fn draw(scaler: &ScalerFont, character: char) -> Option<Silhouette> {
    let glyph = scaler.font().charmap().map_unicode(character)?;
    let mut sink = SvgSink::new();
    scaler.outline(glyph)?.draw(DrawMemory::Scratch, &mut sink).ok()?;
    let path = Affine::scale(1.0 / f64::from(SIZE)) * BezPath::from_svg(sink.as_ref()).ok()?;
    let silhouette = Silhouette::new(path, scaler.linear_glyph_metrics().h_advance(glyph) / SIZE);
    (!silhouette.is_empty()).then_some(silhouette)
}

fn main() -> Result<()> {
    let path = std::env::args_os().nth(1).context("usage: kerning-inputs FONT")?;
    let font = Font::new(std::fs::read(path)?, 0).context("not a font")?;
    let scaler = ScalerFont::unhinted(font, Some(SIZE));
    let frame = Proportions::new(|character| draw(&scaler, character), &[]).context("no letters")?;
    let sides = |characters: &str, side: usize| -> Vec<Option<(Views, Kind)>> {
        let describe = |character| {
            let (kind, _) = Kind::of(character)?;
            let glyph = draw(&scaler, character)?.unslanted(frame.slant);
            Some((Views::of(&glyph, kind, &frame).into_iter().nth(side)?, kind))
        };
        characters.chars().map(describe).collect()
    };

    let mut numbers = vec![frame.unit];
    for line in std::io::stdin().lines() {
        let line = line?;
        let (firsts, seconds) = line.split_once('\t').context("a line has no tab")?;
        let firsts = sides(firsts, 1);
        let seconds = sides(seconds, 0);
        for side in firsts.iter().chain(&seconds) {
            let inputs = side.as_ref().map(|(views, kind)| views.side_inputs(*kind, &frame));
            numbers.extend(inputs.unwrap_or([f32::NAN; SIDE_INPUTS]));
        }
        for (first, second) in firsts.iter().flat_map(|first| seconds.iter().map(move |next| (first, next))) {
            let inputs = first.as_ref().zip(second.as_ref()).map(|(first, next)| first.0.gap_inputs(&next.0));
            numbers.extend(inputs.unwrap_or([f32::NAN; GAP_INPUTS]));
        }
    }
    let bytes: Vec<u8> = numbers.into_iter().flat_map(f32::to_le_bytes).collect();
    Ok(std::io::stdout().write_all(&bytes)?)
}
