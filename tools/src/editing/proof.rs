//! Sets the designer's own text in the font as it would be exported.

use super::compile::Compiled;
use super::margins::Margins;
use super::{Id, InkCache, Project};
use crate::finishing::building::hinted;
use crate::finishing::kerning::KernSettings;
use crate::formats::built_in::built_in_font;
use crate::limits::{MAX_PROOF_CHARACTERS, MAX_PROOF_SIDE};
use anyhow::{Result, ensure};
use glyphfield::Font;
use glyphfield::glyphs::KerningSource;
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{Hinting, RenderOptions};
use glyphfield::shape::Point;
use glyphfield::text::{Layout, LayoutOptions};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// A font with more glyphs is drawn only as far as the text and the measuring of its style need.
const MOST_WHOLLY_DRAWN: usize = 300;
/// How dark a character is that the font lacks, which is shown in DejaVu Sans.
const STAND_IN_OPACITY: u8 = 72;
/// In pixels: the white to the left and the right, for letters that overhang.
const PADDING: f32 = 8.0;

#[derive(Deserialize)]
pub struct ProofRequest {
    pub text: String,
    /// In pixels, as the width is. The text is set once at each.
    pub sizes: Vec<f32>,
    pub width: u32,
    /// The glyph whose margins are wanted.
    pub glyph: Option<Id>,
}

/// Two neighbours in the text whose kern can be overridden.
#[derive(Serialize)]
pub struct ProofPair {
    pub left: Id,
    pub right: Id,
    pub units: i16,
}

pub struct Proof {
    /// The coverage of the text at each size.
    pub images: Vec<Image>,
    pub pairs: Vec<ProofPair>,
    /// The characters of the text that the font lacks.
    pub missing: String,
    /// Those of the glyph that was asked for, if the font has it.
    pub margins: Option<Margins>,
}

/// The numbers of the glyphs that a proof depends on.
fn needed_glyphs(blank: &Compiled, text: &str, request: &ProofRequest) -> Result<Vec<usize>> {
    if blank.order.len() <= MOST_WHOLLY_DRAWN {
        return Ok((0..blank.order.len()).collect());
    }
    let font = Font::new(blank.unkerned()?, 0)?;
    let shaped =
        Layout::new(text, std::slice::from_ref(&font), &RenderOptions::new(16.0), &LayoutOptions::default())?;
    let shaped = shaped.glyphs().iter().map(|glyph| glyph.glyph);
    let letters = (' '..='z').filter(|it| it.is_alphanumeric()).chain(text.chars());
    let numbers = shaped.chain(letters.filter_map(|it| font.glyph_for(it))).map(|number| number as usize);
    // Damaged rules may lead to glyphs that do not exist.
    let numbers = numbers.filter(|&number| number < blank.order.len());
    Ok(numbers.chain(request.glyph.and_then(|id| blank.numbers.get(&id).copied())).collect())
}

fn paint(layout: &Layout, options: &RenderOptions, width: u32) -> Result<Image> {
    // Accents and tails may pass the line's own band.
    let overhang = (options.size / 8.0).ceil();
    let height = ((layout.height() + 2.0 * overhang).ceil() as u32).min(MAX_PROOF_SIDE);
    let mut image = Image::new(PixelBox::new(0, 0, width, height), PixelFormat::Grey8)?;
    for glyph in layout.glyphs().iter().filter(|glyph| !glyph.is_hidden) {
        let opacity = if glyph.font == 0 && glyph.glyph != 0 { u8::MAX } else { STAND_IN_OPACITY };
        let paint = Paint::new([u8::MAX, u8::MAX, u8::MAX, opacity]);
        let position = glyph.position + Point::new(PADDING, overhang);
        layout.fonts()[glyph.font as usize].draw(
            glyph.glyph,
            options,
            position,
            &mut image.canvas(),
            &paint,
        )?;
    }
    Ok(image)
}

/// The different pairs of a text that is set on one line, in its order.
fn pairs(compiled: &Compiled, font: &Font, line: &Layout) -> Result<Vec<ProofPair>> {
    let scripts = font.glyph_scripts()?;
    let kerned_scripts = KernSettings::default().script_codes();
    let id_of = |glyph: &glyphfield::text::LayoutGlyph| {
        let number = Some(glyph.glyph as usize).filter(|&number| glyph.font == 0 && number != 0)?;
        let script = *scripts.get(number)?;
        let is_kerned = !glyph.is_right_to_left && script.is_none_or(|it| kerned_scripts.contains(&it.code));
        Some(compiled.order[number].filter(|_| is_kerned && compiled.inks[number].is_some())?.id)
    };
    let own = line.glyphs().iter().filter(|glyph| id_of(glyph).is_some()).map(|glyph| glyph.glyph);
    let kerns = font.kerning_pairs(&Vec::from_iter(BTreeSet::from_iter(own)), KerningSource::Font)?;
    let mut seen = BTreeSet::new();
    let neighbours = line.lines().iter().flat_map(|it| line.glyphs()[it.glyphs.clone()].windows(2));
    let pairs = neighbours.filter_map(|glyphs| {
        let left = id_of(&glyphs[0])?;
        let right = id_of(&glyphs[1])?;
        let kern = kerns.iter().find(|kern| [kern.left, kern.right] == [glyphs[0].glyph, glyphs[1].glyph]);
        let units = kern.map_or(0.0, |kern| f64::from(kern.value) * f64::from(font.metrics().units_per_em));
        seen.insert([left, right]).then_some(ProofPair { left, right, units: units.round() as i16 })
    });
    Ok(pairs.collect())
}

pub fn set_proof(project: &Project, cache: &mut InkCache, request: &ProofRequest) -> Result<Proof> {
    ensure!(request.width <= MAX_PROOF_SIDE, "a proof may be {MAX_PROOF_SIDE} pixels wide");
    let text: String = request.text.chars().take(MAX_PROOF_CHARACTERS).collect();
    let mut compiled = Compiled::blank(project);
    compiled.draw(needed_glyphs(&compiled, &text, request)?, cache, &|| ())?;
    let font = Font::new(hinted(&compiled.kerned()?, &|| ())?, 0)?;
    let fonts = [font.clone(), Font::new(built_in_font(), 0)?];

    let mut images = Vec::new();
    for &size in &request.sizes {
        let options = RenderOptions::new(size).with_hinting(Hinting::Font);
        let lines = LayoutOptions::default()
            .with_width((request.width as f32 - 2.0 * PADDING).max(1.0))
            .with_line_height((size * font.metrics().line_height().clamp(1.0, 2.0)).round());
        images.push(paint(&Layout::new(&text, &fonts, &options, &lines)?, &options, request.width)?);
    }

    let unbroken = Layout::new(&text, &fonts, &RenderOptions::new(16.0), &LayoutOptions::default())?;
    let number = request.glyph.and_then(|id| compiled.numbers.get(&id));
    let margins = number.map(|&number| compiled.margins[number]);
    let missing = font.lacking_characters(&text)?.into_iter().filter(|it| !it.is_whitespace()).collect();
    Ok(Proof { images, pairs: pairs(&compiled, &font, &unbroken)?, missing, margins })
}
