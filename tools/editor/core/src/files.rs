//! The calls that open and write files.

use crate::{Answer, note_progress};
use anyhow::Result;
use glyphfield_tools::editing::{
    Import, Project, SheetReading, export_pack, export_svg, export_truetype, export_ufo, import_font,
    import_sheet,
};
use glyphfield_tools::finishing::source::FontInfo;
use glyphfield_tools::formats::files::FileSet;
use serde::Deserialize;
use serde_json::json;
use std::io::{Cursor, Write};
use std::path::Path;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

pub fn empty_project() -> Result<Answer> {
    Answer::new(&Project::new(FontInfo::default(), 0))
}

/// The project in a file, in the form that this release writes.
pub fn check_project(file: &[u8]) -> Result<Answer> {
    Answer::new(&Project::parse(file)?)
}

pub fn font(file: Vec<u8>) -> Result<Answer> {
    #[derive(serde::Serialize)]
    struct Opened {
        project: Project,
        notes: Vec<String>,
    }
    let Import { project, notes } = import_font(file)?;
    Answer::new(&Opened { project, notes })
}

pub fn sheet(text: String, photograph: &[u8]) -> Result<Answer> {
    let SheetReading { project, faults, doubts, picture } = import_sheet(photograph, &text)?;
    Answer::with_bytes(&json!({ "project": project, "faults": faults, "doubts": doubts }), picture)
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Format {
    Truetype,
    Ufo,
    Svg,
    Pack,
}

#[derive(Deserialize)]
pub struct Export {
    format: Format,
    /// The folder within a zip file.
    folder: String,
}

fn zipped(files: FileSet) -> Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in files {
        archive.start_file_from_path(path, SimpleFileOptions::default())?;
        archive.write_all(&bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}

pub fn export(Export { format, folder }: Export, project: &[u8]) -> Result<Answer> {
    let project = Project::parse(project)?;
    let folder = Path::new(&folder);
    let file = match format {
        Format::Truetype => export_truetype(&project, &note_progress)?,
        Format::Ufo => zipped(export_ufo(&project, folder, &note_progress)?)?,
        Format::Svg => zipped(export_svg(&project, folder, &note_progress)?)?,
        Format::Pack => export_pack(&project, &note_progress)?,
    };
    Answer::with_bytes(&(), file)
}
