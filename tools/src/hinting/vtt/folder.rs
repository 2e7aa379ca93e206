//! Sources as a folder of text files, for editing without VTT.

use super::assembly::component_lines;
use super::{AXIS_END, Master, Sources, Text};
use crate::formats::files::Files;
use crate::formats::text::decode_source_text;
use crate::sfnt::Glyph;
use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

const CONTROL_PROGRAM: &str = "control-program.txt";
const FONT_PROGRAM: &str = "font-program.asm";
const MASTERS: &str = "masters.json";
const GLYPHS: &str = "glyphs";
/// Enough of a glyph's name to know it by, and short enough for any file system.
const NAME_LENGTH: usize = 64;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct MasterText {
    #[serde(default)]
    name: String,
    location: Vec<f64>,
    values: BTreeMap<u16, i16>,
}

/// The part of a glyph's name that any file system takes.
fn safe_name(name: &str) -> String {
    let is_safe = |character: &char| character.is_ascii_alphanumeric() || "._-".contains(*character);
    name.chars().filter(is_safe).take(NAME_LENGTH).collect()
}

/// The id comes first, so names that differ only in case, or that a system reserves, are safe.
fn glyph_file(id: usize, name: &str, extension: &str) -> PathBuf {
    let name = safe_name(name);
    let dash = if name.is_empty() { "" } else { "-" };
    Path::new(GLYPHS).join(format!("{id:05}{dash}{name}.{extension}"))
}

/// One file of a folder of sources.
pub struct SourceFile {
    pub text: Text,
    /// Its path within the folder.
    pub name: PathBuf,
    pub contents: String,
}

impl SourceFile {
    fn new(text: Text, name: impl Into<PathBuf>, contents: &str) -> Self {
        Self { text, name: name.into(), contents: contents.replace("\r\n", "\n").replace('\r', "\n") }
    }
}

/// A file for each text of the sources.
pub fn export(sources: &Sources, glyphs: &[Glyph], names: &[String]) -> Result<Vec<SourceFile>> {
    let mut files = vec![
        SourceFile::new(Text::ControlProgram, CONTROL_PROGRAM, &sources.control_program),
        SourceFile::new(Text::FontProgram, FONT_PROGRAM, &sources.font_program),
    ];
    if !sources.variations.masters.is_empty() {
        files.push(SourceFile::new(Text::Masters, MASTERS, &write_masters(&sources.variations.masters)?));
    }
    for (id, ((source, glyph), name)) in sources.glyphs.iter().zip(glyphs).zip(names).enumerate() {
        if !glyph.points.is_empty() {
            files.push(SourceFile::new(Text::Talk(id), glyph_file(id, name, "talk"), &source.talk));
        }
        if source.text_in_force(id, glyph) == Text::Assembly(id) {
            let is_blank = glyph.is_composite() && source.assembly.trim().is_empty();
            let assembly = if is_blank { &component_lines(&glyph.components) } else { &source.assembly };
            files.push(SourceFile::new(Text::Assembly(id), glyph_file(id, name, "asm"), assembly));
        }
    }
    Ok(files)
}

fn lower_case_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The paths in a folder that hold sources, for a font whose glyphs have these names.
pub fn find(files: &dyn Files, folder: &Path, names: &[String]) -> Result<BTreeMap<Text, PathBuf>> {
    let mut found = Vec::new();
    for path in files.list(folder)? {
        let name = lower_case_name(&path);
        match name.as_str() {
            CONTROL_PROGRAM => found.push((Text::ControlProgram, path)),
            FONT_PROGRAM => found.push((Text::FontProgram, path)),
            MASTERS => found.push((Text::Masters, path)),
            GLYPHS => found.extend(find_glyphs(files.list(&path)?, names)?),
            _ => refuse_added_extension(&path, &name)?,
        }
    }
    let mut paths = BTreeMap::new();
    for (text, path) in found {
        if let Some(other) = paths.insert(text, path.clone()) {
            bail!("{} and {} both hold the {text}; remove one", other.display(), path.display());
        }
    }
    Ok(paths)
}

/// Some editors add `.txt` when they save, and the edit would then go unread.
fn refuse_added_extension(path: &Path, name: &str) -> Result<()> {
    let is_added = [".talk.txt", ".asm.txt", ".json.txt", ".txt.txt"].iter().any(|end| name.ends_with(end));
    ensure!(!is_added || name.starts_with('.'), "{}: remove the last .txt from its name", path.display());
    Ok(())
}

fn find_glyphs(paths: Vec<PathBuf>, names: &[String]) -> Result<Vec<(Text, PathBuf)>> {
    let ids: HashMap<String, usize> = names.iter().map(|name| safe_name(name)).zip(0..).collect();
    let mut found = Vec::new();
    for path in paths {
        let name = lower_case_name(&path);
        if name.starts_with('.') {
            continue;
        }
        refuse_added_extension(&path, &name)?;
        let text = match name.rsplit_once('.') {
            Some((_, "talk")) => Text::Talk,
            Some((_, "asm")) => Text::Assembly,
            _ => continue,
        };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let (digits, label) = stem.split_once('-').unwrap_or((&stem, ""));
        let Some(id) = digits.parse().ok().filter(|&id: &usize| id < names.len()) else {
            bail!("{}: the name must start with the id of one of the font's glyphs", path.display());
        };
        if let Some(other) = ids.get(label).filter(|_| !label.is_empty() && safe_name(&names[id]) != label) {
            bail!(
                "{}: {label} is glyph {other} in this font, so the file is for another font or glyph order",
                path.display()
            );
        }
        found.push((text(id), path));
    }
    Ok(found)
}

/// Replaces each text of `sources` that has a file.
pub fn import(files: &dyn Files, paths: &BTreeMap<Text, PathBuf>, sources: &mut Sources) -> Result<()> {
    for (text, path) in paths {
        let about_file = || path.display().to_string();
        // Text pasted from a page may hold no-break spaces, which look like any other but which VTT refuses.
        let read = decode_source_text(&files.read(path)?).with_context(about_file)?.replace('\u{A0}', " ");
        match *text {
            Text::ControlProgram => sources.control_program = read,
            Text::FontProgram => sources.font_program = read,
            Text::Masters => sources.variations.masters = read_masters(&read).with_context(about_file)?,
            Text::Talk(id) => sources.glyphs[id].talk = read,
            Text::Assembly(id) => sources.glyphs[id].assembly = read,
        }
    }
    Ok(())
}

fn write_masters(masters: &[Master]) -> Result<String> {
    let as_text = |master: &Master| MasterText {
        name: master.name.clone(),
        location: master.location.iter().map(|&value| f64::from(value) / f64::from(AXIS_END)).collect(),
        values: master.values.clone(),
    };
    let masters: Vec<MasterText> = masters.iter().map(as_text).collect();
    Ok(serde_json::to_string_pretty(&masters)? + "\n")
}

fn read_masters(text: &str) -> Result<Vec<Master>> {
    let normalised = |value: f64| (value * f64::from(AXIS_END)).round() as i16;
    let master = |MasterText { name, location, values }| Master {
        location: location.into_iter().map(normalised).collect(),
        values,
        name,
    };
    Ok(serde_json::from_str::<Vec<MasterText>>(text)?.into_iter().map(master).collect())
}
