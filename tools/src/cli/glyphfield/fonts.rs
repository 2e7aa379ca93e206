//! The options that name a font, and reports about its characters.

use crate::cli::axis::AxisSetting;
use crate::cli::files::read_bytes;
use crate::formats::built_in::built_in_font;
use anyhow::{Context, Result};
use glyphfield::Font;
use std::path::{Path, PathBuf};

#[derive(clap::Args, Clone)]
pub struct FontArguments {
    /// A TrueType, OpenType or WOFF font, a collection or a .gfld pack. The default is DejaVu Sans.
    #[arg(long, value_name = "FILE")]
    pub font: Option<PathBuf>,
    /// The face of a collection, counted from 0.
    #[arg(long, default_value_t = 0, value_name = "N")]
    pub face: u32,
    /// A variable font's value on one axis, clamped to it. Repeatable.
    #[arg(long, value_name = "TAG=VALUE")]
    pub axis: Vec<AxisSetting>,
}

impl FontArguments {
    /// The font as messages name it.
    pub fn name(&self) -> String {
        self.font
            .as_ref()
            .map_or_else(|| "the built-in DejaVu Sans".into(), |path| path.display().to_string())
    }

    pub fn open(&self) -> Result<Font> {
        let font = match &self.font {
            Some(path) => open_file(path, self.face)?,
            None => Font::new(built_in_font(), self.face).with_context(|| self.name())?,
        };
        let settings: Vec<(&str, f32)> =
            self.axis.iter().map(|setting| (setting.tag.as_str(), setting.value as f32)).collect();
        if settings.is_empty() { Ok(font) } else { font.with_axes(&settings).with_context(|| self.name()) }
    }
}

pub fn open_file(path: &Path, face: u32) -> Result<Font> {
    Font::new(read_bytes(path)?, face).with_context(|| path.display().to_string())
}

/// Lists ascending code points for people, with neighbours as ranges.
pub fn list_characters(codes: &[u32]) -> String {
    let shown = |code: u32| match char::from_u32(code)
        .filter(|character| character.is_alphanumeric() || character.is_ascii_punctuation())
    {
        Some(character) => format!("U+{code:04X} {character}"),
        None => format!("U+{code:04X}"),
    };
    let runs = codes.chunk_by(|a, b| a + 1 == *b).map(|run| match *run {
        [first, .., last] => format!("{} to {}", shown(first), shown(last)),
        _ => shown(run[0]),
    });
    runs.collect::<Vec<_>>().join(", ")
}

/// Refuses a palette that none of the fonts has. The library would silently take the first.
pub fn check_palette(fonts: &[Font], palette: u16, names: &str) -> Result<()> {
    let count = fonts.iter().map(Font::palette_count).max().unwrap_or(0);
    anyhow::ensure!(
        palette == 0 || u32::from(palette) < count,
        "there is no palette {palette}; {names} has {count}, counted from 0"
    );
    Ok(())
}
