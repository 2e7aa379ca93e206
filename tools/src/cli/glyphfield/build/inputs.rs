//! Tells the inputs of `glyphfield build` apart, and reads their drawings.

use super::{Arguments, sheets};
use crate::cli::files::{Disk, extension, read_bytes};
use crate::cli::terminal::warn;
use crate::finishing::building::{
    LoneDrawing, Medium, lone_batches, named_character, pack_drawings, scene_drawings,
};
use crate::finishing::drawings::Batch;
use crate::formats::files::Files;
use crate::formats::text::decode_source_text;
use crate::scene::Scene;
use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const NAMING: &str = "name a glyph's file like a.svg, A_.svg, period.svg or uni00E9.svg";

fn medium(path: &Path) -> Option<Medium> {
    match extension(path).as_str() {
        "svg" => Some(Medium::Vector),
        "png" | "jpg" | "jpeg" => Some(Medium::Pixels),
        _ => None,
    }
}

fn character(path: &Path) -> Option<char> {
    named_character(path.file_stem()?.to_str()?)
}

fn leave_out(arguments: &Arguments, path: &Path, reason: &str) -> Result<()> {
    ensure!(!arguments.strict, "{}: {reason}", path.display());
    warn(&format!("warning: {} is left out: {reason}", path.display()));
    Ok(())
}

/// The drawings in a folder and in the folders that it holds, which may keep A apart from a.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let visible = |folder: &Path| -> Result<Vec<PathBuf>> {
        let is_hidden = |path: &PathBuf| {
            path.file_stem().is_some_and(|stem| stem.len() > 1 && stem.as_encoded_bytes()[0] == b'.')
        };
        Ok(Disk.list(folder)?.into_iter().filter(|path| !is_hidden(path)).collect())
    };
    let mut files = Vec::new();
    for path in visible(folder)? {
        if path.is_dir() { files.extend(visible(&path)?) } else { files.push(path) }
    }
    files.retain(|path| medium(path).is_some() && path.is_file());
    ensure!(!files.is_empty(), "{} holds no SVG, PNG or JPEG files", folder.display());
    Ok(files)
}

fn read_lone(arguments: &Arguments, paths: &[PathBuf]) -> Result<Vec<Batch>> {
    let mut named = BTreeMap::new();
    for path in paths {
        let Some(character) = character(path) else {
            leave_out(arguments, path, &format!("its name is no character; {NAMING}"))?;
            continue;
        };
        if let Some(other) = named.insert(character, path) {
            bail!("{} and {} are both named for {character}", other.display(), path.display());
        }
    }
    let read = |(&character, path): (&char, &&PathBuf)| {
        let medium = medium(path).unwrap_or(Medium::Pixels);
        let bytes = if medium == Medium::Vector { Disk.read(path)? } else { read_bytes(path)? };
        let drawing = LoneDrawing::read(character, medium, &bytes, arguments.ink, arguments.tolerance());
        drawing.with_context(|| path.display().to_string())
    };
    let outcomes: Vec<Result<LoneDrawing>> = named.par_iter().map(read).collect();
    let mut drawings = Vec::new();
    for ((character, path), outcome) in named.iter().zip(outcomes) {
        let drawing = outcome?;
        drawing.warnings.iter().for_each(|warning| warn(&format!("warning: {}: {warning}", path.display())));
        if !drawing.is_blank() {
            drawings.push(drawing);
        } else if !character.is_whitespace() {
            leave_out(arguments, path, "it has no ink; see --ink")?;
        }
    }
    Ok(lone_batches(drawings))
}

fn read_scene(path: &Path, time: f32) -> Result<Batch> {
    let load = |file: &str| {
        let path = path.with_file_name("").join(file);
        ensure!(!path.exists() || path.is_file(), "{} is not a plain file", path.display());
        read_bytes(&path)
    };
    let bytes = Disk.read(path)?;
    let read = || scene_drawings(&Scene::parse(&decode_source_text(&bytes)?, &load)?, time);
    read().with_context(|| path.display().to_string())
}

/// The drawings of every input, in the order of the inputs.
pub fn read(arguments: &Arguments) -> Result<Vec<Batch>> {
    let has_text = !arguments.chars.is_empty() || !arguments.chars_file.is_empty();
    let is_sheet =
        |path: &Path| has_text && !path.is_dir() && !["svg", "gfld", "toml"].contains(&&*extension(path));
    let sheet_paths: Vec<&Path> =
        arguments.inputs.iter().map(PathBuf::as_path).filter(|path| is_sheet(path)).collect();
    ensure!(
        !has_text || !sheet_paths.is_empty(),
        "characters were given, but no input is a sheet in JPEG or PNG"
    );
    let mut sheets = if has_text { sheets::read(arguments, &sheet_paths)? } else { Vec::new() }.into_iter();

    // Files that are named one after another belong together, as those of a folder do.
    let is_lone = |path: &Path| medium(path).is_some() && !is_sheet(path) && !path.is_dir();
    let mut batches = Vec::new();
    for paths in arguments.inputs.chunk_by(|a, b| is_lone(a) && is_lone(b)) {
        let path = &paths[0];
        match extension(path).as_str() {
            _ if path.is_dir() => batches.extend(read_lone(arguments, &files_in(path)?)?),
            _ if is_sheet(path) => batches.extend(sheets.next()),
            _ if is_lone(path) => {
                if let Some(unnamed) = paths.iter().find(|path| character(path).is_none()) {
                    bail!(
                        "{}: give a sheet's rows with --chars or --chars-file, or {NAMING}",
                        unnamed.display()
                    );
                }
                batches.extend(read_lone(arguments, paths)?);
            }
            "gfld" => {
                batches.push(pack_drawings(read_bytes(path)?).with_context(|| path.display().to_string())?)
            }
            "toml" => batches.push(read_scene(path, arguments.time)?),
            _ if !path.exists() => bail!("there is no file or folder {}", path.display()),
            _ => {
                bail!("{}: an input is a .jpg, .png, .svg, .gfld or .toml file, or a folder", path.display())
            }
        }
    }
    Ok(batches)
}
