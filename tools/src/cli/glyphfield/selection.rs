//! The options that choose some of a font's glyphs.

use super::fonts::list_characters;
use crate::cli::files::Disk;
use crate::cli::terminal::warn;
use crate::formats::charset;
use anyhow::{Context, Result, ensure};
use glyphfield::render::{Pictures, RenderOptions};
use glyphfield::shape::Point;
use glyphfield::{ErrorKind, Font};
use std::collections::BTreeSet;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(next_help_heading = "Glyphs (the default is ASCII)")]
pub struct SelectionArguments {
    /// A file of characters, such as 0x41,66,['a','z'],"text".
    #[arg(long, value_name = "FILE")]
    charset: Option<PathBuf>,
    /// Characters, as plain text.
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    chars: Option<String>,
    /// Every character that the font has.
    #[arg(long)]
    allchars: bool,
    /// A file of glyph ids, such as 3,[10,20].
    #[arg(long, value_name = "FILE", conflicts_with_all = ["charset", "chars", "allchars"])]
    glyphset: Option<PathBuf>,
    /// Glyph ids, such as 3,[10,20].
    #[arg(long, value_name = "IDS", conflicts_with_all = ["charset", "chars", "allchars"])]
    glyphs: Option<String>,
    /// Every glyph of the font, by id.
    #[arg(long, conflicts_with_all = ["charset", "chars", "allchars"])]
    allglyphs: bool,
    /// Fail if the font lacks any of them, and write nothing.
    #[arg(long)]
    strict: bool,
}

pub struct Selection {
    /// Each code point and its glyph, ascending. Without characters, a glyph is its own code.
    pub entries: Vec<(u32, u32)>,
    pub is_by_character: bool,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
}

impl Selection {
    pub fn glyphs(&self) -> Vec<u32> {
        self.entries.iter().map(|entry| entry.1).collect()
    }
}

impl SelectionArguments {
    fn codes(&self, font: &Font, files: &mut Vec<PathBuf>) -> Result<BTreeSet<u32>> {
        let mut codes = BTreeSet::new();
        for file in self.charset.iter().chain(&self.glyphset) {
            let listed = charset::read(&Disk, file, files)?;
            ensure!(!listed.is_empty(), "{} lists nothing", file.display());
            codes.extend(listed);
        }
        codes.extend(
            self.glyphs
                .as_deref()
                .map(charset::read_inline)
                .transpose()
                .context("--glyphs")?
                .into_iter()
                .flatten(),
        );
        codes.extend(
            self.chars
                .iter()
                .flat_map(|text| text.chars())
                .filter(|character| !character.is_control())
                .map(u32::from),
        );
        codes.extend((0..font.glyph_count()).filter(|_| self.allglyphs));
        if self.allchars {
            codes.extend(font.characters().iter().map(|entry| u32::from(entry.0)));
        }
        ensure!(
            !codes.is_empty() || (self.chars.is_none() && self.glyphs.is_none()),
            "no characters or glyphs were given"
        );
        Ok(if codes.is_empty() { (0x20..0x7F).collect() } else { codes })
    }

    /// Lists on standard error what the font called `name` lacks. A glyph needs an outline unless `takes_pictures`.
    pub fn resolve(&self, font: &Font, name: &str, takes_pictures: bool) -> Result<Selection> {
        let is_by_character = self.glyphset.is_none() && self.glyphs.is_none() && !self.allglyphs;
        let options = RenderOptions::default().with_pictures(if takes_pictures {
            Pictures::Color
        } else {
            Pictures::None
        });
        let mut entries = Vec::new();
        let mut missing = Vec::new();
        let mut has_left_out_pictures = false;
        let mut files = Vec::new();
        for code in self.codes(font, &mut files)? {
            let glyph = if is_by_character {
                char::from_u32(code).and_then(|character| font.glyph_for(character))
            } else {
                Some(code)
            };
            let is_drawable = |&glyph: &u32| {
                let outcome = font
                    .check_drawable(glyph)
                    .or_else(|_| font.pixel_box(glyph, &options, Point::ZERO).map(drop));
                !outcome
                    .is_err_and(|error| matches!(error.kind(), ErrorKind::NoOutline | ErrorKind::NotFound))
            };
            match glyph.filter(is_drawable) {
                Some(glyph) => entries.push((code, glyph)),
                None => {
                    has_left_out_pictures |= glyph.and_then(|glyph| font.picture_kind(glyph)).is_some();
                    missing.push(code);
                }
            }
        }
        if !missing.is_empty() {
            let listed =
                if is_by_character { list_characters(&missing) } else { format!("glyphs {missing:?}") };
            let mut report =
                format!("{name} has no outline for {} of those asked for: {listed}", missing.len());
            if has_left_out_pictures {
                report += "; `atlas --type color` takes its bitmaps and colour glyphs";
            }
            ensure!(!self.strict && !entries.is_empty(), report);
            warn(&format!("warning: {report}"));
        }
        Ok(Selection { entries, is_by_character, files })
    }
}
