//! An atlas's layout in the formats that engines load.

mod bmfont;
mod json;

pub use bmfont::{bmfont_json, bmfont_text, bmfont_warnings, bmfont_xml, write_alpha_mask};
pub use json::layout_json;

use glyphfield::Font;
use glyphfield::atlas::{Atlas, AtlasGlyph};
use glyphfield::glyphs::KerningPair;
use glyphfield::msdf::TextureKind;
use std::collections::BTreeMap;

/// An atlas and everything that is written with it.
pub struct Description<'a> {
    pub font: &'a Font,
    pub atlas: &'a Atlas,
    /// Texels per em.
    pub size: f32,
    /// Blank texels between boxes.
    pub spacing: u32,
    /// Each entry's code point and glyph, ascending. Without characters, the glyph is its own code.
    pub entries: &'a [(u32, u32)],
    pub is_by_character: bool,
    pub kerning: &'a [KerningPair],
    /// The pages' file names.
    pub pages: &'a [String],
}

impl Description<'_> {
    fn kind_name(&self) -> &'static str {
        match self.atlas.pages()[0].kind() {
            TextureKind::Sdf => "sdf",
            TextureKind::Psdf => "psdf",
            TextureKind::Msdf => "msdf",
            TextureKind::Mtsdf => "mtsdf",
            TextureKind::Mask => "hardmask",
            TextureKind::Color => "color",
            _ => "softmask",
        }
    }

    fn is_distance(&self) -> bool {
        self.kind_name().ends_with("sdf")
    }

    fn glyphs(&self) -> impl Iterator<Item = (u32, &AtlasGlyph)> {
        self.entries.iter().filter_map(|&(code, glyph)| Some((code, self.atlas.glyph(glyph)?)))
    }

    /// The kerning in ems by code. A glyph that shows several characters is kerned as each of them.
    fn kerning_by_code(&self) -> Vec<(u32, u32, f32)> {
        let mut codes: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        self.entries.iter().for_each(|&(code, glyph)| codes.entry(glyph).or_default().push(code));
        let of = |glyph: u32| codes.get(&glyph).into_iter().flatten().copied();
        let pairs = self.kerning.iter().flat_map(|pair| {
            of(pair.left).flat_map(move |left| of(pair.right).map(move |right| (left, right, pair.value)))
        });
        pairs.collect()
    }
}
