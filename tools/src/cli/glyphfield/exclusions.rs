//! The options that name glyphs for a command to leave out.

use crate::finishing::kerning::GlyphNames;
use anyhow::Result;
use glyphfield::Font;
use std::collections::HashSet;

#[derive(clap::Args)]
pub struct Exclusions {
    /// Names of glyphs to leave out, with commas between. A name may start or end with *.
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    pub exclude: Vec<String>,
    /// Characters to leave out, as plain text.
    #[arg(
        long,
        default_value = "",
        hide_default_value = true,
        value_name = "TEXT",
        allow_hyphen_values = true
    )]
    pub exclude_chars: String,
}

impl Exclusions {
    pub fn glyphs(&self, font: &Font) -> Result<HashSet<u32>> {
        let glyphs = GlyphNames::of_font(font).selected(&self.exclude, &self.exclude_chars)?;
        Ok(glyphs.into_iter().map(u32::from).collect())
    }
}
