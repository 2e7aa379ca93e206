//! The fonts of a command line, and how settings pass between those that `-and` parts.

use crate::cli::BadUsage;
use crate::cli::glyphfield::atlas_job::Input;
use crate::cli::glyphfield::fonts::open_file;
use crate::cli::glyphfield::selection::Request;
use crate::cli::terminal::warn;
use crate::formats::charset;
use anyhow::{Context, Result, ensure};
use glyphfield::Font;
use std::path::PathBuf;

#[derive(Clone, PartialEq)]
pub struct FontFile {
    pub path: PathBuf,
    /// Each axis's tag or name, and its value.
    pub axes: Vec<(String, f32)>,
}

impl FontFile {
    /// Reads `FILE?AXIS=VALUE&AXIS=VALUE`.
    pub fn with_query(word: &str) -> Option<Self> {
        let (path, query) = word.split_once('?').unwrap_or((word, ""));
        let setting = |text: &str| {
            let (axis, value) = text.split_once('=')?;
            Some((axis.to_owned(), value.trim().parse().ok().filter(|value: &f32| value.is_finite())?))
        };
        let axes = query.split('&').filter(|text| !text.is_empty()).map(setting).collect::<Option<_>>()?;
        Some(Self { path: path.into(), axes })
    }

    fn open(&self) -> Result<Font> {
        let font = open_file(&self.path, 0)?;
        let axes = font.axes();
        let mut settings = Vec::new();
        for (name, value) in &self.axes {
            match axes.iter().find(|axis| axis.tag.trim_end() == name || axis.name == *name) {
                Some(axis) => settings.push((axis.tag.as_str(), *value)),
                None => warn(&format!(
                    "warning: {} has no axis {name:?}; -printvaraxes lists them",
                    self.path.display()
                )),
            }
        }
        if settings.is_empty() {
            return Ok(font);
        }
        font.with_axes(&settings).with_context(|| self.path.display().to_string())
    }
}

#[derive(Clone, PartialEq)]
pub enum GlyphList {
    File { path: PathBuf, is_by_id: bool },
    Inline { text: String, is_by_id: bool },
    AllGlyphs,
}

impl GlyphList {
    fn request(&self) -> Result<Request> {
        Ok(match *self {
            Self::File { ref path, is_by_id } => {
                let mut request = Request { is_by_id, ..Request::default() };
                request.add_file(path)?;
                request
            }
            Self::Inline { ref text, is_by_id } => {
                let codes =
                    charset::read_inline(text).context(if is_by_id { "-glyphs" } else { "-chars" })?;
                Request { codes, is_by_id, ..Request::default() }
            }
            Self::AllGlyphs => Request { takes_all: true, is_by_id: true, ..Request::default() },
        })
    }
}

/// What one stretch of the command line says of its font.
#[derive(Clone, Default, PartialEq)]
pub struct FontSettings {
    pub file: Option<FontFile>,
    pub glyphs: Option<GlyphList>,
    pub scale: Option<f32>,
    pub name: Option<String>,
}

impl FontSettings {
    fn fill_in_from(&mut self, other: &Self) {
        self.file = self.file.take().or_else(|| other.file.clone());
        self.glyphs = self.glyphs.take().or_else(|| other.glyphs.clone());
        self.scale = self.scale.or(other.scale);
    }
}

#[derive(Default)]
pub struct FontList {
    finished: Vec<FontSettings>,
    pub current: FontSettings,
}

impl FontList {
    /// Takes an `-and`.
    pub fn start_another(&mut self) -> Result<()> {
        ensure!(
            self.current != FontSettings::default(),
            BadUsage("-and needs a font, glyphs or a scale before it".into())
        );
        self.finished.push(std::mem::take(&mut self.current));
        Ok(())
    }

    /// Each font with what it lacks taken from the one before, or failing that from the one after.
    fn completed(mut self) -> Vec<FontSettings> {
        // An `-and` at the very end adds no font.
        if self.finished.is_empty() || self.current != FontSettings::default() {
            self.finished.push(self.current);
        }
        let pass_on = |known: FontSettings, font: &mut FontSettings| {
            font.fill_in_from(&known);
            font.clone()
        };
        self.finished.iter_mut().fold(FontSettings::default(), pass_on);
        self.finished.iter_mut().rfold(FontSettings::default(), pass_on);
        self.finished
    }

    pub fn open_all(self) -> Result<Vec<Input>> {
        let all = self.completed();
        let mut inputs: Vec<Input> = Vec::new();
        for (index, given) in all.iter().enumerate() {
            let file =
                given.file.as_ref().ok_or_else(|| BadUsage("no font was given; add -font FILE".into()))?;
            let font = match all[..index].iter().position(|earlier| earlier.file == given.file) {
                Some(earlier) => inputs[earlier].font.clone(),
                None => file.open()?,
            };
            let request = match all[..index].iter().position(|earlier| earlier.glyphs == given.glyphs) {
                Some(earlier) => inputs[earlier].request.clone(),
                None => given.glyphs.as_ref().map_or_else(|| Ok(Request::ascii()), GlyphList::request)?,
            };
            inputs.push(Input {
                font,
                path: Some(file.path.clone()),
                label: file.path.display().to_string(),
                name: given.name.clone(),
                scale: given.scale.unwrap_or(1.0),
                request,
            });
        }
        Ok(inputs)
    }
}
