//! Sources as a folder of text files, for editing without VTT.

use super::assembly::component_lines;
use super::{AXIS_END, Master, Sources, Text};
use crate::cli::files::read_text;
use crate::sfnt::Glyph;
use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};
use std::fs::DirEntry;
use std::path::{Path, PathBuf};

const CONTROL_PROGRAM: &str = "control-program.txt";
const FONT_PROGRAM: &str = "font-program.asm";
const MASTERS: &str = "masters.json";
const GLYPHS: &str = "glyphs";
/// Enough of a glyph's name to know it by, and short enough for any file system.
const MAX_NAME_LENGTH: usize = 64;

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
    name.chars().filter(is_safe).take(MAX_NAME_LENGTH).collect()
}

/// The id comes first, so names that differ only in case, or that a system reserves, are safe.
fn glyph_file(id: usize, name: &str, extension: &str) -> PathBuf {
    let name = safe_name(name);
    let dash = if name.is_empty() { "" } else { "-" };
    Path::new(GLYPHS).join(format!("{id:05}{dash}{name}.{extension}"))
}

/// Every text of the folder, with the path of its file within it.
pub fn export(sources: &Sources, glyphs: &[Glyph], names: &[String]) -> Result<Vec<(Text, PathBuf, String)>> {
    let mut files = vec![
        (Text::ControlProgram, CONTROL_PROGRAM.into(), sources.control_program.clone()),
        (Text::FontProgram, FONT_PROGRAM.into(), sources.font_program.clone()),
    ];
    if !sources.variations.masters.is_empty() {
        let masters = sources.variations.masters.iter().map(|master| MasterText {
            name: master.name.clone(),
            location: master.location.iter().map(|&value| f64::from(value) / f64::from(AXIS_END)).collect(),
            values: master.values.clone(),
        });
        let text = serde_json::to_string_pretty(&masters.collect::<Vec<_>>())? + "\n";
        files.push((Text::Masters, MASTERS.into(), text));
    }
    for (id, ((source, glyph), name)) in sources.glyphs.iter().zip(glyphs).zip(names).enumerate() {
        if !glyph.points.is_empty() {
            files.push((Text::Talk(id), glyph_file(id, name, "talk"), source.talk.clone()));
        }
        if source.text_in_force(id, glyph) == Text::Assembly(id) {
            let is_blank = glyph.is_composite() && source.assembly.trim().is_empty();
            let text = if is_blank { component_lines(&glyph.components) } else { source.assembly.clone() };
            files.push((Text::Assembly(id), glyph_file(id, name, "asm"), text));
        }
    }
    for (_, _, text) in &mut files {
        *text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(files)
}

/// The paths in a folder in order, each with its name in lower case.
fn entries(folder: &Path) -> Result<Vec<(PathBuf, String)>> {
    let named = |entry: DirEntry| (entry.path(), entry.file_name().to_string_lossy().to_lowercase());
    let listed = folder.read_dir().and_then(|entries| entries.map(|entry| entry.map(named)).collect());
    let mut listed: Vec<_> = listed.with_context(|| format!("cannot read {}", folder.display()))?;
    listed.sort();
    Ok(listed)
}

/// The files of a folder that hold sources, for a font whose glyphs have these names.
pub fn find(folder: &Path, names: &[String]) -> Result<BTreeMap<Text, PathBuf>> {
    let mut found = Vec::new();
    for (path, name) in entries(folder)? {
        match name.as_str() {
            CONTROL_PROGRAM => found.push((Text::ControlProgram, path)),
            FONT_PROGRAM => found.push((Text::FontProgram, path)),
            MASTERS => found.push((Text::Masters, path)),
            GLYPHS => found.extend(find_glyphs(&path, names)?),
            _ => refuse_added_extension(&path, &name)?,
        }
    }
    let mut files = BTreeMap::new();
    for (text, path) in found {
        if let Some(other) = files.insert(text, path.clone()) {
            bail!("{} and {} both hold the {text}; remove one", other.display(), path.display());
        }
    }
    Ok(files)
}

/// Some editors add `.txt` when they save, and the edit would then go unread.
fn refuse_added_extension(path: &Path, name: &str) -> Result<()> {
    let is_added = [".talk.txt", ".asm.txt", ".json.txt", ".txt.txt"].iter().any(|end| name.ends_with(end));
    ensure!(!is_added || name.starts_with('.'), "{}: remove the last .txt from its name", path.display());
    Ok(())
}

fn find_glyphs(folder: &Path, names: &[String]) -> Result<Vec<(Text, PathBuf)>> {
    let ids: HashMap<String, usize> = names.iter().map(|name| safe_name(name)).zip(0..).collect();
    let mut found = Vec::new();
    for (path, name) in entries(folder)?.into_iter().filter(|(_, name)| !name.starts_with('.')) {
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
pub fn import(files: &BTreeMap<Text, PathBuf>, sources: &mut Sources) -> Result<()> {
    for (text, path) in files {
        // Text pasted from a page may hold no-break spaces, which look like any other but which VTT refuses.
        let read = read_text(path)?.replace('\u{A0}', " ");
        match *text {
            Text::ControlProgram => sources.control_program = read,
            Text::FontProgram => sources.font_program = read,
            Text::Masters => {
                sources.variations.masters = masters(&read).with_context(|| path.display().to_string())?
            }
            Text::Talk(id) => sources.glyphs[id].talk = read,
            Text::Assembly(id) => sources.glyphs[id].assembly = read,
        }
    }
    Ok(())
}

fn masters(text: &str) -> Result<Vec<Master>> {
    let normalised = |value: f64| (value * f64::from(AXIS_END)).round() as i16;
    let master = |MasterText { name, location, values }| Master {
        location: location.into_iter().map(normalised).collect(),
        values,
        name,
    };
    Ok(serde_json::from_str::<Vec<MasterText>>(text)?.into_iter().map(master).collect())
}
