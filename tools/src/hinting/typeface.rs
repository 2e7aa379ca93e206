//! A font, read once for everything that lifting, transfer and the report ask of it.

use crate::hinting::interpreter::{Font, Outline};
use crate::hinting::matching::{Frame, GlyphNames, measure_slant};
use crate::hinting::vtt::Sources;
use crate::sfnt::{FontFile, Glyph, nesting};
use anyhow::Result;
use std::borrow::Cow;

/// Letters whose long straight lines are stems in nearly every design.
const LETTERS_WITH_STEMS: &str = "BDEFHILPTbdhlnp";

pub struct Typeface<'a> {
    pub file: FontFile<'a>,
    pub font: Font<'a>,
    pub glyphs: Vec<Glyph>,
    pub names: GlyphNames,
    pub frame: Frame,
    /// Every glyph id, each after those of its components.
    pub components_first: Vec<u16>,
    /// The first character of each glyph.
    first_characters: Vec<Option<u32>>,
}

impl<'a> Typeface<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        let file = FontFile::parse(bytes)?;
        let glyphs = file.glyphs()?;
        let font = Font::new(bytes)?;
        let names = GlyphNames { characters: file.characters(), names: file.glyph_names() };
        let letters = LETTERS_WITH_STEMS.chars().filter_map(|letter| names.glyph_of(letter.into()));
        let slant = measure_slant(letters.map(|id| &glyphs[usize::from(id)]))
            .or_else(|| measure_slant(glyphs.iter()));
        let frame = Frame { units_per_em: font.units_per_em(), slant: slant.unwrap_or(0.0) };
        let nesting = nesting(&glyphs)?;
        let mut components_first = Vec::from_iter(0..glyphs.len() as u16);
        components_first.sort_by_key(|&id| nesting[usize::from(id)].depth);
        let mut first_characters = vec![None; glyphs.len()];
        for &(character, id) in &names.characters {
            first_characters[usize::from(id)].get_or_insert(character);
        }
        Ok(Self { file, font, glyphs, names, frame, components_first, first_characters })
    }

    /// The font's full name, or else that of its file.
    pub fn name(&self, file_name: &str) -> String {
        const FULL_NAME: u16 = 4;
        self.file.name(FULL_NAME).unwrap_or_else(|| file_name.to_owned())
    }

    pub fn em(&self) -> f32 {
        self.frame.units_per_em.into()
    }

    /// A glyph with the points of its components, if it has any.
    pub fn drawing(&self, id: u16) -> Option<Cow<'_, Glyph>> {
        let glyph = self.glyphs.get(usize::from(id))?;
        Some(if glyph.is_composite() {
            Cow::Owned(flatten(&self.font.outline(id).ok()?))
        } else {
            Cow::Borrowed(glyph)
        })
    }

    /// Whether any glyph has instructions. A lone `prep` only sets the rasteriser up, as unhinted fonts often do.
    pub fn is_hinted(&self) -> bool {
        self.glyphs.iter().any(|glyph| !glyph.instructions.is_empty())
    }

    /// Whether it has sources that place any point.
    pub fn has_talk(&self) -> bool {
        Sources::read(&self.file).is_ok_and(|sources| sources.is_some_and(|sources| sources.has_talk()))
    }

    /// A glyph's name, or else its character, or else its id.
    pub fn glyph_label(&self, id: usize) -> Cow<'_, str> {
        let name = self.names.names.get(id).filter(|name| !name.is_empty());
        name.map(Cow::from).unwrap_or_else(|| match self.first_characters.get(id).copied().flatten() {
            Some(character) => format!("U+{character:04X}").into(),
            None => format!("#{id}").into(),
        })
    }
}

/// An outline as one simple glyph.
pub fn flatten(outline: &Outline) -> Glyph {
    let within_grid = |value: i32| value.clamp(i16::MIN.into(), i16::MAX.into());
    Glyph {
        points: outline.flattened_points().into_iter().map(|point| point.map(within_grid)).collect(),
        on_curve: outline.on_curve().to_vec(),
        contour_ends: outline.contour_ends().to_vec(),
        sides: outline.sides().map(within_grid),
        ..Glyph::default()
    }
}
