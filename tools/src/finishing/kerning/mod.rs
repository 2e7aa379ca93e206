//! Computes a font's kerning, and puts it into the font, a UFO, a feature file, CSV or a report.
//!
//! A [`KernInput`] is the font or the UFO that is measured. Whatever the output, the computed kerns, the designer's own
//! pairs and the caller's overrides meet in one `KerningTable`. `font` packs that into `GPOS`. For the two source
//! formats, `rules` restates it as classes and exceptions.

mod csv;
mod features;
mod font;
mod groups;
mod input;
mod masters;
mod names;
mod pairs;
mod report;
mod rules;
mod settings;
mod table;
mod ufo;

pub use csv::read_overrides;
pub use features::declare_scripts;
pub use input::{KernInput, Kerning};
pub use names::GlyphNames;
pub use settings::{KernSettings, NamedSectors, PairOverride};

use crate::formats::ufo::Ufo;
use crate::sfnt::FontFile;
use anyhow::Result;
use glyphfield::Font;

/// A TrueType or OpenType font with computed kerning. A variable font is kerned across its axes.
pub fn kern_font(bytes: &[u8], settings: &KernSettings) -> Result<Vec<u8>> {
    let input = KernInput::from_font(Font::new(bytes.to_vec(), 0)?);
    Ok(input.write_font(FontFile::parse(bytes)?, settings)?.bytes)
}

/// Adds computed kerning to a UFO, from its own glyphs.
pub fn kern_ufo(ufo: &mut Ufo, settings: &KernSettings) -> Result<Kerning> {
    KernInput::from_ufo(ufo)?.write_ufo(ufo, settings)
}

/// A file with kerning in it, and what was put there.
pub struct KernedFile {
    pub bytes: Vec<u8>,
    pub kerning: Kerning,
}
