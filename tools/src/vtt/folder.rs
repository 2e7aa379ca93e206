//! Sources as a folder of text files, for editing without VTT.

use super::assembly::component_lines;
use super::{Master, Sources, Talk, Verb};
use crate::files::read_text;
use crate::sfnt::Glyph;
use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub const CONTROL_PROGRAM: &str = "control-program.txt";
pub const FONT_PROGRAM: &str = "font-program.asm";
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

/// The id comes first, so names that differ only in case, or that a system reserves, are safe.
fn glyph_file(id: usize, name: &str, extension: &str) -> PathBuf {
    let is_safe = |character: &char| character.is_ascii_alphanumeric() || "._-".contains(*character);
    let name: String = name.chars().filter(is_safe).take(MAX_NAME_LENGTH).collect();
    Path::new(GLYPHS).join(format!("{id:05}-{name}.{extension}"))
}

/// Every file of the folder, by its path within it.
pub fn export(sources: &Sources, glyphs: &[Glyph], names: &[String]) -> Result<Vec<(PathBuf, String)>> {
    let mut files = vec![
        (CONTROL_PROGRAM.into(), sources.control_program.clone()),
        (FONT_PROGRAM.into(), sources.font_program.clone()),
    ];
    if !sources.variations.masters.is_empty() {
        let masters = sources.variations.masters.iter().map(|master| MasterText {
            name: master.name.clone(),
            location: master
                .location
                .iter()
                .map(|&value| f64::from(value) / f64::from(super::AXIS_END))
                .collect(),
            values: master.values.clone(),
        });
        files.push((MASTERS.into(), serde_json::to_string_pretty(&masters.collect::<Vec<_>>())? + "\n"));
    }
    for (id, ((source, glyph), name)) in sources.glyphs.iter().zip(glyphs).zip(names).enumerate() {
        if !glyph.points.is_empty() {
            files.push((glyph_file(id, name, "talk"), source.talk.clone()));
        }
        if glyph.is_composite() && source.assembly.trim().is_empty() {
            files.push((glyph_file(id, name, "asm"), component_lines(&glyph.components)));
        } else if glyph.is_composite()
            || Talk::parse(&source.talk).statements().any(|line| line.verb == Verb::Quit)
        {
            files.push((glyph_file(id, name, "asm"), source.assembly.clone()));
        }
    }
    Ok(files.into_iter().map(|(path, text)| (path, text.replace("\r\n", "\n").replace('\r', "\n"))).collect())
}

/// Replaces each text of `sources` for which the folder has a file.
pub fn import(folder: &Path, sources: &mut Sources) -> Result<()> {
    let mut found = false;
    for (name, text) in
        [(CONTROL_PROGRAM, &mut sources.control_program), (FONT_PROGRAM, &mut sources.font_program)]
    {
        if folder.join(name).exists() {
            (*text, found) = (read_text(&folder.join(name))?, true);
        }
    }
    let masters = folder.join(MASTERS);
    if masters.exists() {
        let texts: Vec<MasterText> =
            serde_json::from_str(&read_text(&masters)?).with_context(|| masters.display().to_string())?;
        let normalised = |value: f64| (value * f64::from(super::AXIS_END)).round() as i16;
        let master = |MasterText { name, location, values }| Master {
            location: location.into_iter().map(normalised).collect(),
            values,
            name,
        };
        (sources.variations.masters, found) = (texts.into_iter().map(master).collect(), true);
    }
    if folder.join(GLYPHS).is_dir() {
        import_glyphs(&folder.join(GLYPHS), sources)
    } else if found {
        Ok(())
    } else {
        bail!("{} holds no sources; write them with `hint-transfer export`", folder.display())
    }
}

fn import_glyphs(folder: &Path, sources: &mut Sources) -> Result<()> {
    let mut seen = BTreeMap::new();
    for entry in folder.read_dir().with_context(|| format!("cannot read {}", folder.display()))? {
        let path = entry?.path();
        let (name, extension) =
            (path.file_name().unwrap_or_default().to_string_lossy(), crate::files::extension(&path));
        if name.starts_with('.') || !["talk", "asm"].contains(&extension.as_str()) {
            continue;
        }
        let id = name.split(['-', '.']).next().and_then(|digits| digits.parse::<usize>().ok());
        let Some(source) = id.and_then(|id| sources.glyphs.get_mut(id)) else {
            bail!("{}: the name must start with the id of one of the font's glyphs", path.display());
        };
        *(if extension == "talk" { &mut source.talk } else { &mut source.assembly }) = read_text(&path)?;
        if let Some(other) = seen.insert((id, extension), path.clone()) {
            bail!("{} and {} are for the same glyph; remove one", other.display(), path.display());
        }
    }
    Ok(())
}
