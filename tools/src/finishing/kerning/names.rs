//! Names for glyphs in text formats, and the simplest of those formats.

use super::table::KerningTable;
use anyhow::{Result, ensure};
use glyphfield::Font;
use glyphfield::limits::MAX_KERNING_PAIRS;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt::Write;

/// A distinct name for each of some glyphs, and its first character.
pub struct GlyphNames {
    names: HashMap<u16, String>,
    characters: HashMap<u16, char>,
}

/// Whether a feature file can spell the name. Such a name is also safe in CSV and XML.
fn is_plain(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic() || "_.".contains(first))
        && name.chars().all(|character| character.is_ascii_alphanumeric() || "_.-+*:^|~".contains(character))
}

/// The name that the Adobe Glyph List gives a character.
fn standard_name(character: char) -> String {
    let code = u32::from(character);
    match read_fonts::ps::agl::char_to_name(code, &mut [0; read_fonts::ps::agl::MAX_NAME_LEN]) {
        Some(name) if character.is_ascii() => name.to_owned(),
        _ if code > 0xFFFF => format!("u{code:X}"),
        _ => format!("uni{code:04X}"),
    }
}

impl GlyphNames {
    /// A glyph without a usable name is named after its character, or else its number.
    pub fn new(font: &Font, glyphs: impl IntoIterator<Item = u16>) -> Self {
        let characters: HashMap<u16, char> =
            font.characters().into_iter().rev().map(|(character, glyph)| (glyph as u16, character)).collect();
        let mut taken = HashSet::new();
        let mut name = |glyph: u32| {
            let own = font.glyph_name(glyph).filter(|name| is_plain(name) && *name != format!("gid{glyph}"));
            let standard = characters.get(&(glyph as u16)).copied().map(standard_name);
            own.into_iter()
                .chain(standard)
                .find(|name| taken.insert(name.clone()))
                .unwrap_or(format!("glyph{glyph:05}"))
        };
        let glyphs: BTreeSet<u16> = glyphs.into_iter().collect();
        Self { names: glyphs.into_iter().map(|glyph| (glyph, name(glyph.into()))).collect(), characters }
    }

    pub fn name(&self, glyph: u16) -> &str {
        &self.names[&glyph]
    }

    pub fn character(&self, glyph: u16) -> Option<char> {
        self.characters.get(&glyph).copied()
    }
}

/// Every kerned pair of glyphs, in font units.
pub fn csv(table: &KerningTable, names: &GlyphNames) -> Result<String> {
    let count = table.computed_pairs();
    ensure!(
        count <= MAX_KERNING_PAIRS,
        "{count} pairs are past the limit of {MAX_KERNING_PAIRS} for CSV; kern fewer glyphs"
    );
    let mut pairs = Vec::new();
    for (first, second, cell) in table.cells().filter(|(_, _, cell)| cell.total() != 0) {
        pairs.extend(
            first.glyphs.iter().flat_map(|&left| second.glyphs.iter().map(move |&right| (left, right, cell))),
        );
    }
    pairs.sort_unstable_by_key(|&(left, right, _)| (left, right));
    let mut text = String::from("first,second,kern,source\n");
    for (left, right, cell) in pairs {
        let source = if cell.designed == 0 { "computed" } else { "font" };
        let _ = writeln!(text, "{},{},{},{source}", names.name(left), names.name(right), cell.total());
    }
    Ok(text)
}
