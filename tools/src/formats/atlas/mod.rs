//! An atlas's layout in the formats that engines load.

mod artery;
mod bmfont;
mod csv;
mod json;

pub use artery::artery_font;
pub use bmfont::{
    bmfont_faces_clash, bmfont_json, bmfont_text, bmfont_warnings, bmfont_xml, write_alpha_mask,
};
pub use csv::layout_csv;
pub use json::{GridOrigin, write_layout_json};

use glyphfield::Font;
use glyphfield::atlas::{Atlas, AtlasGlyph};
use glyphfield::glyphs::KerningPair;
use glyphfield::msdf::TextureKind;
use std::collections::BTreeMap;

/// A glyph, and the number that a layout file knows it by.
#[derive(Clone, Copy)]
pub struct Entry {
    /// A code point. Without characters, it is the glyph's id.
    pub code: u32,
    pub glyph: u32,
}

/// One font of an atlas, and everything that is written with it.
#[derive(Clone, Copy)]
pub struct Description<'a> {
    pub font: &'a Font,
    pub atlas: &'a Atlas,
    /// Which of the atlas's fonts it is.
    pub index: u32,
    /// What the user called it.
    pub name: Option<&'a str>,
    /// How many of the atlas's ems its own em spans.
    pub scale: f32,
    /// Blank texels between boxes.
    pub spacing: u32,
    /// Ascending by code.
    pub entries: &'a [Entry],
    pub is_by_character: bool,
    /// None leaves even an empty list out, where the format allows that.
    pub kerning: Option<&'a [KerningPair]>,
    /// The pages' file names.
    pub pages: &'a [String],
}

/// A rectangle in the terms of msdf-atlas-gen's formats.
#[derive(Clone, Copy, Default)]
struct Bounds {
    left: f32,
    bottom: f32,
    right: f32,
    top: f32,
}

impl Bounds {
    fn sides(self) -> [f32; 4] {
        [self.left, self.bottom, self.right, self.top]
    }
}

/// What is drawn of a glyph. It runs between the centres of texels, where sampling cannot reach a neighbour.
#[derive(Clone, Copy, Default)]
struct Quad {
    /// In the atlas's ems from the pen.
    plane: Bounds,
    texels: Bounds,
}

/// A font's lines in the atlas's ems, with y up.
struct Lines {
    height: f32,
    ascender: f32,
    descender: f32,
    underline_middle: f32,
    underline_thickness: f32,
}

struct CodePair {
    first: u32,
    second: u32,
    /// In the font's own ems.
    kern: f32,
}

impl Description<'_> {
    /// Texels to the font's own em.
    fn size(&self) -> f32 {
        self.atlas.size() * self.scale
    }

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

    fn lines(&self) -> Lines {
        let metrics = self.font.metrics_at(self.size());
        Lines {
            height: self.scale * metrics.line_height(),
            ascender: self.scale * metrics.ascender,
            descender: self.scale * metrics.descender,
            underline_middle: self.scale * (metrics.underline_position - 0.5 * metrics.underline_thickness),
            underline_thickness: self.scale * metrics.underline_thickness,
        }
    }

    /// Each code and its record. In a grid, characters that share a glyph each have a cell.
    fn glyphs(&self) -> impl Iterator<Item = (u32, &AtlasGlyph)> {
        let mut uses: BTreeMap<u32, usize> = BTreeMap::new();
        self.entries.iter().filter_map(move |&Entry { code, glyph }| {
            let records = self.atlas.records(self.index, glyph);
            let earlier_uses = *uses.entry(glyph).and_modify(|count| *count += 1).or_default();
            Some((code, records.get(earlier_uses).or(records.first())?))
        })
    }

    /// The quad of a glyph that has ink.
    fn quad(&self, glyph: &AtlasGlyph, is_top_down: bool) -> Option<Quad> {
        let AtlasGlyph { place, plane, .. } = *glyph;
        let outer = self.atlas.outer_padding();
        let [left, bottom, right, top] =
            [outer.left, outer.bottom, outer.right, outer.top].map(|side| side + 0.5);
        let ems = |own_ems: f32, texels: f32| self.scale * (own_ems + texels / self.size());
        let up = if is_top_down { -1.0 } else { 1.0 };
        let page_height = self.atlas.pages()[0].height() as f32;
        let row = |from_top: f32| if is_top_down { from_top } else { page_height - from_top };
        (!place.is_empty()).then(|| Quad {
            plane: Bounds {
                left: ems(plane.x_min, left),
                bottom: up * ems(plane.y_min, bottom),
                right: ems(plane.x_max, -right),
                top: up * ems(plane.y_max, -top),
            },
            texels: Bounds {
                left: place.left as f32 + left,
                bottom: row(place.top as f32 + place.height as f32 - bottom),
                right: place.left as f32 + place.width as f32 - right,
                top: row(place.top as f32 + top),
            },
        })
    }

    /// The kerning by code. A glyph that shows several characters is kerned as each of them.
    fn kerning_by_code(&self) -> Vec<CodePair> {
        let mut codes: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        self.glyphs().for_each(|(code, record)| codes.entry(record.glyph).or_default().push(code));
        let of = |glyph: u32| codes.get(&glyph).into_iter().flatten().copied();
        let pairs = self.kerning.into_iter().flatten().flat_map(|pair| {
            let with =
                move |first| of(pair.right).map(move |second| CodePair { first, second, kern: pair.value });
            of(pair.left).flat_map(with)
        });
        pairs.collect()
    }
}
