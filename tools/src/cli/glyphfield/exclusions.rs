//! The options that name glyphs for a command to leave alone.

use crate::finishing::kerning::GlyphNames;
use anyhow::{Result, ensure};
use glyphfield::Font;
use std::collections::HashSet;

#[derive(clap::Args)]
pub struct Exclusions {
    /// Names of glyphs to leave alone, with commas between. A name may start or end with *.
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    exclude: Vec<String>,
    /// Characters to leave alone, as plain text.
    #[arg(
        long,
        default_value = "",
        hide_default_value = true,
        value_name = "TEXT",
        allow_hyphen_values = true
    )]
    exclude_chars: String,
}

fn matches(pattern: &str, name: &str) -> bool {
    match pattern.split_once('*') {
        Some((start, end)) => name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
        None => name == pattern,
    }
}

impl Exclusions {
    pub fn glyphs(&self, font: &Font) -> Result<HashSet<u32>> {
        let named = if self.exclude.is_empty() { 0 } else { font.glyph_count() };
        let names = GlyphNames::new(font, (0..named).map(|glyph| glyph as u16));
        let mut excluded: HashSet<u32> =
            self.exclude_chars.chars().filter_map(|character| font.glyph_for(character)).collect();
        for pattern in self.exclude.iter().map(|pattern| pattern.trim()) {
            let named: Vec<u32> =
                (0..font.glyph_count()).filter(|&glyph| matches(pattern, names.name(glyph as u16))).collect();
            ensure!(!named.is_empty(), "no glyph is named {pattern:?}");
            excluded.extend(named);
        }
        Ok(excluded)
    }
}
