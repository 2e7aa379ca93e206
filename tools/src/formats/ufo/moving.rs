//! Moves a UFO's glyphs sideways, together with their backgrounds.

use super::outline_id::{GlifTexts, renewed};
use super::{CONTENTS, GlyphSource, LAYERS, Ufo, move_glif};
use crate::formats::text::decode_text;
use crate::formats::xml;
use anyhow::{Context, Result};
use plist::Value;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// The layers that editors draw behind the glyphs. Other layers are masters or colours, with spacing of their own.
const BACKGROUNDS: [&str; 2] = ["public.background", "background"];

/// A glyph as it is after its ink has gone to the right by `shift`.
pub struct MovedGlyph<'a> {
    pub glyph: &'a GlyphSource,
    pub shift: f64,
}

impl Ufo<'_> {
    /// `glyphs` has every glyph of the default layer. A file in which nothing changes is not written.
    pub fn move_glyphs(&mut self, glyphs: &[MovedGlyph]) -> Result<()> {
        let by_name: HashMap<&str, &MovedGlyph> =
            glyphs.iter().map(|each| (&*each.glyph.name, each)).collect();
        let mut paths = HashMap::new();
        let mut before = GlifTexts::new();
        let mut after = GlifTexts::new();
        for (name, entry) in self.dictionary(CONTENTS)? {
            let path = self.listed_file(&name, &entry)?;
            let text = self.glif_text(&path)?;
            let MovedGlyph { glyph, shift } =
                by_name.get(&*name).with_context(|| format!("{name} has no place"))?;
            let moved =
                move_glif::moved(&text, *shift, Some(glyph)).with_context(|| path.display().to_string())?;
            after.insert(name.clone(), moved);
            before.insert(name.clone(), text);
            paths.insert(name, path);
        }
        for (name, path) in paths {
            self.set_glif_text(path, &before[&name], &renewed(&name, &before, &after)?);
        }
        self.background_folders()?.iter().try_for_each(|folder| self.move_background(folder, &by_name))
    }

    fn glif_text(&self, path: &Path) -> Result<String> {
        xml::decode(&self.holder_of(path).read(path)?).with_context(|| path.display().to_string())
    }

    fn set_glif_text(&mut self, path: PathBuf, before: &str, after: &str) {
        if before != after {
            self.changed.insert(path, xml::encode(after));
        }
    }

    fn background_folders(&self) -> Result<Vec<PathBuf>> {
        let Some(bytes) = self.file(LAYERS)? else { return Ok(Vec::new()) };
        let list = decode_text(&bytes).and_then(|text| Ok(Value::from_reader_xml(text.as_bytes())?));
        let list =
            list.with_context(|| format!("{} is not a property list", self.folder.join(LAYERS).display()))?;
        let folder = |layer: &Value| {
            let [name, folder] = &layer.as_array()?[..] else { return None };
            let folder =
                Path::new(folder.as_string()?).file_name().filter(|&folder| folder != super::GLYPHS)?;
            BACKGROUNDS.contains(&name.as_string()?).then(|| folder.into())
        };
        Ok(list.as_array().into_iter().flatten().filter_map(folder).collect())
    }

    fn move_background(&mut self, folder: &Path, glyphs: &HashMap<&str, &MovedGlyph>) -> Result<()> {
        for (name, entry) in self.dictionary(&folder.join("contents.plist").to_string_lossy())? {
            let Some(moved) = glyphs.get(&*name).filter(|moved| moved.shift != 0.0) else { continue };
            let file = self.listed_file(&name, &entry)?;
            let path = self.folder.join(folder).join(file.file_name().unwrap_or_default());
            let text = self.glif_text(&path)?;
            let after =
                move_glif::moved(&text, moved.shift, None).with_context(|| path.display().to_string())?;
            self.set_glif_text(path, &text, &after);
        }
        Ok(())
    }
}
