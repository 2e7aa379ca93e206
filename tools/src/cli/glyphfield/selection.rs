//! The options that choose some of a font's glyphs, and reports about those that it cannot give.

use super::fonts::list_characters;
use crate::cli::files::Disk;
use crate::cli::terminal::warn;
use crate::formats::atlas::Entry;
use crate::formats::charset;
use anyhow::{Context, Result, ensure};
use glyphfield::render::{Pictures, RenderOptions};
use glyphfield::shape::Point;
use glyphfield::{Error, ErrorKind, Font};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

#[derive(clap::Args, Clone, Default, PartialEq)]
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
}

impl SelectionArguments {
    /// What `--chars` gave.
    pub fn text(&self) -> &str {
        self.chars.as_deref().unwrap_or_default()
    }

    pub fn request(&self) -> Result<Request> {
        let mut request = Request {
            takes_all: self.allchars || self.allglyphs,
            is_by_id: self.glyphset.is_some() || self.glyphs.is_some() || self.allglyphs,
            ..Request::default()
        };
        for file in self.charset.iter().chain(&self.glyphset) {
            request.add_file(file)?;
        }
        if let Some(ids) = &self.glyphs {
            request.codes.extend(charset::read_inline(ids).context("--glyphs")?);
        }
        if let Some(text) = &self.chars {
            if charset::looks_like_charset(text) {
                warn(
                    "warning: --chars takes plain text, but this looks like a charset; put it in a file for \
                     --charset, or run `glyphfield msdf-atlas-gen`",
                );
            }
            request.codes.extend(text.chars().filter(|character| !character.is_control()).map(u32::from));
        }
        if request.codes.is_empty() && !request.takes_all {
            ensure!(self.chars.is_none() && self.glyphs.is_none(), "no characters or glyphs were given");
            return Ok(Request::ascii());
        }
        Ok(request)
    }
}

/// Characters or glyph ids that are wanted from any font.
#[derive(Clone, Default)]
pub struct Request {
    pub codes: BTreeSet<u32>,
    /// All that the font has are wanted too.
    pub takes_all: bool,
    pub is_by_id: bool,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
}

/// What a font has of a request.
pub struct Selection {
    /// Ascending by code.
    pub entries: Vec<Entry>,
    pub is_by_character: bool,
    /// What it lacks, as a sentence.
    pub shortfall: Option<String>,
}

impl Request {
    pub fn ascii() -> Self {
        Self { codes: (0x20..0x7F).collect(), ..Self::default() }
    }

    pub fn add_file(&mut self, file: &Path) -> Result<()> {
        let listed = charset::read(&Disk, file, &mut self.files)?;
        ensure!(!listed.is_empty(), "{} lists nothing", file.display());
        self.codes.extend(listed);
        Ok(())
    }

    fn codes_in(&self, font: &Font) -> BTreeSet<u32> {
        let mut codes = self.codes.clone();
        if self.takes_all && self.is_by_id {
            codes.extend(0..font.glyph_count());
        } else if self.takes_all {
            codes.extend(font.characters().iter().map(|&(character, _)| u32::from(character)));
        }
        codes
    }

    /// Looks in the font called `name`. A glyph needs an outline unless `takes_pictures`.
    pub fn resolve(&self, font: &Font, name: &str, takes_pictures: bool) -> Selection {
        let options = RenderOptions::default().with_pictures(if takes_pictures {
            Pictures::Color
        } else {
            Pictures::None
        });
        let mut entries = Vec::new();
        let mut missing = Vec::new();
        let mut has_left_out_pictures = false;
        for code in self.codes_in(font) {
            let glyph = match self.is_by_id {
                true => Some(code),
                false => char::from_u32(code).and_then(|character| font.glyph_for(character)),
            };
            let is_drawable = |&glyph: &u32| {
                let outcome = font
                    .check_drawable(glyph)
                    .or_else(|_| font.pixel_box(glyph, &options, Point::ZERO).map(drop));
                !outcome
                    .is_err_and(|error| matches!(error.kind(), ErrorKind::NoOutline | ErrorKind::NotFound))
            };
            match glyph.filter(is_drawable) {
                Some(glyph) => entries.push(Entry { code, glyph }),
                None => {
                    has_left_out_pictures |= glyph.and_then(|glyph| font.picture_kind(glyph)).is_some();
                    missing.push(code);
                }
            }
        }
        let shortfall = (!missing.is_empty()).then(|| {
            let listed =
                if self.is_by_id { format!("glyphs {missing:?}") } else { list_characters(&missing) };
            let advice = if has_left_out_pictures {
                "; `atlas --type color` takes its bitmaps and colour glyphs"
            } else {
                ""
            };
            format!("{name} has no outline for {} of those asked for: {listed}{advice}", missing.len())
        });
        Selection { entries, is_by_character: !self.is_by_id, shortfall }
    }
}

impl Selection {
    pub fn glyphs(&self) -> Vec<u32> {
        self.entries.iter().map(|entry| entry.glyph).collect()
    }

    /// Warns that a faulty glyph of the font called `name` was left out, and says which characters that affects.
    pub fn warn_of_skipped(&self, font: &Font, name: &str, glyph: u32, error: &Error) {
        let entries = self.entries.iter().filter(|entry| self.is_by_character && entry.glyph == glyph);
        let codes: Vec<u32> = entries.map(|entry| entry.code).collect();
        let characters = (!codes.is_empty()).then(|| list_characters(&codes));
        // A name of one letter only repeats the character.
        let own_name = font.glyph_name(glyph).filter(|name| name.len() > 1 || codes.is_empty());
        let names: Vec<String> = characters.into_iter().chain(own_name).collect();
        let names = if names.is_empty() { String::new() } else { format!(" ({})", names.join(", ")) };
        warn(&format!("warning: {name}: glyph {glyph}{names} is left out: {error}"));
    }
}

/// Lists what the fonts lack on standard error. That is a failure if `is_strict`, or if they have nothing else.
pub fn report_shortfalls(selections: &[Selection], is_strict: bool) -> Result<()> {
    let shortfalls: Vec<&str> =
        selections.iter().filter_map(|selection| selection.shortfall.as_deref()).collect();
    let has_glyphs = selections.iter().any(|selection| !selection.entries.is_empty());
    ensure!(shortfalls.is_empty() || (has_glyphs && !is_strict), shortfalls.join("\n"));
    ensure!(has_glyphs, "no characters or glyphs were given");
    shortfalls.iter().for_each(|shortfall| warn(&format!("warning: {shortfall}")));
    Ok(())
}
