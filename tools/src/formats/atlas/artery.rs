//! Artery Font, version 1: the layout and the pages in one file of little-endian 32-bit words.
//!
//! The file has a header, a variant for each font, an image for each page, and a footer with a checksum.

use super::{CodePair, Description};
use crate::formats::texture::{TextureFormat, write_texture};
use anyhow::{Context, Result};
use glyphfield::msdf::{Texture, TextureKind};

const TAG: &[u8; 16] = b"ARTERY/FONT\0\0\0\0\0";
const HEADER_MAGIC: u32 = 0x4D27_6A5C;
const FOOTER_MAGIC: u32 = 0x55CC_B363;
const VERSION: u32 = 1;
const REALS_ARE_FLOAT32: u32 = 0x14;
const METRIC_SLOTS: usize = 32;

const CODES_ARE_UNICODE: u32 = 1;
const CODES_ARE_INDICES: u32 = 2;
const ENCODING_RAW: u32 = 1;
const ENCODING_PNG: u32 = 8;

#[derive(Default)]
struct Writer(Vec<u8>);

impl Writer {
    fn words(&mut self, words: &[u32]) {
        self.0.extend(words.iter().flat_map(|word| word.to_le_bytes()));
    }

    fn reals(&mut self, reals: &[f32]) {
        self.0.extend(reals.iter().flat_map(|real| real.to_le_bytes()));
    }

    /// Words that are reserved, or that say that a part is absent.
    fn zeros(&mut self, words: usize) {
        self.0.resize(self.0.len() + 4 * words, 0);
    }

    /// Adds bytes, and fills their last word with zeros.
    fn padded(&mut self, bytes: &[u8]) {
        self.0.extend(bytes);
        self.0.resize(self.0.len().next_multiple_of(4), 0);
    }
}

fn length(count: usize) -> Result<u32> {
    count.try_into().ok().context("an Artery Font holds at most 4 GiB")
}

fn image_type(kind: TextureKind) -> u32 {
    match kind {
        TextureKind::Color => 1,
        TextureKind::Sdf => 4,
        TextureKind::Psdf => 5,
        TextureKind::Msdf => 6,
        TextureKind::Mtsdf => 7,
        _ => 2,
    }
}

/// Bounds here always have y up.
fn write_variant(out: &mut Writer, font: &Description<'_>) -> Result<()> {
    let page = &font.atlas.pages()[0];
    let range = match page.kind() {
        _ if font.is_distance() => page.range(),
        // Coverage goes from none to all within one texel.
        TextureKind::Coverage => 1.0,
        _ => 0.0,
    };
    let lines = font.lines();
    let metrics = [
        font.size(),
        range,
        font.scale,
        lines.ascender,
        lines.descender,
        lines.height,
        lines.underline_middle,
        lines.underline_thickness,
        page.range_middle(),
    ];
    let name = font.name.unwrap_or_default();
    let pairs = font.kerning_by_code();

    // The flags and the weight come first, and two fallbacks and six reserved words follow the types.
    out.zeros(2);
    out.words(&[
        if font.is_by_character { CODES_ARE_UNICODE } else { CODES_ARE_INDICES },
        image_type(page.kind()),
    ]);
    out.zeros(8);
    out.reals(&metrics);
    out.zeros(METRIC_SLOTS - metrics.len());
    out.words(&[length(name.len())?, 0, length(font.glyphs().count())?, length(pairs.len())?]);
    if !name.is_empty() {
        out.padded(format!("{name}\0").as_bytes());
    }
    for (code, glyph) in font.glyphs() {
        let quad = font.quad(glyph, false).unwrap_or_default();
        out.words(&[code, glyph.page]);
        out.reals(&quad.plane.sides());
        out.reals(&quad.texels.sides());
        out.reals(&[font.scale * glyph.advance, 0.0]);
    }
    for CodePair { first, second, kern } in pairs {
        out.words(&[first, second]);
        out.reals(&[font.scale * kern, 0.0]);
    }
    Ok(())
}

fn write_image(out: &mut Writer, page: &Texture, format: TextureFormat, is_top_down: bool) -> Result<()> {
    let mut data = Vec::new();
    write_texture(&mut data, page, format, !is_top_down)?;
    let is_raw = format != TextureFormat::Png;
    let encoding = if is_raw { ENCODING_RAW } else { ENCODING_PNG };
    let channels = page.kind().channels() as u32;
    let bits = if format.is_float() { 32 } else { 8 };
    out.words(&[0, encoding, page.width(), page.height(), channels, bits, image_type(page.kind())]);
    if is_raw {
        let orientation: i32 = if is_top_down { 1 } else { -1 };
        out.words(&[page.width() * channels * bits / 8, orientation.cast_unsigned()]);
    } else {
        out.zeros(2);
    }
    // It has no child images, texture flags or metadata.
    out.zeros(6);
    out.words(&[length(data.len())?]);
    out.padded(&data);
    Ok(())
}

/// `format` must be one that [`TextureFormat::fits_artery_font`]. `is_top_down` orders the rows of raw images.
pub fn artery_font(fonts: &[Description<'_>], format: TextureFormat, is_top_down: bool) -> Result<Vec<u8>> {
    let pages = fonts[0].atlas.pages();
    let mut variants = Writer::default();
    fonts.iter().try_for_each(|font| write_variant(&mut variants, font))?;
    let mut images = Writer::default();
    pages.iter().try_for_each(|page| write_image(&mut images, page, format, is_top_down))?;

    let mut file = Writer(TAG.to_vec());
    file.words(&[HEADER_MAGIC, VERSION, 0, REALS_ARE_FLOAT32]);
    // Four reserved words, and no metadata.
    file.zeros(6);
    file.words(&[
        length(fonts.len())?,
        length(variants.0.len())?,
        length(pages.len())?,
        length(images.0.len())?,
    ]);
    // No appendices, and eight reserved words.
    file.zeros(10);
    file.padded(&variants.0);
    file.padded(&images.0);
    file.words(&[0, FOOTER_MAGIC]);
    file.zeros(4);
    file.words(&[length(file.0.len() + 2 * size_of::<u32>())?]);
    // The checksum is CRC-32 without its final inversion.
    file.words(&[!crc32fast::hash(&file.0)]);
    Ok(file.0)
}
