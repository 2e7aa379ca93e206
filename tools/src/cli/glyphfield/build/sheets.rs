//! Reads the sheets of `glyphfield build`, and reports on them.

use super::Arguments;
use crate::cli::files::{check_output, read_bytes, read_text, refuse_overwriting_input, write_atomically};
use crate::cli::terminal::warn;
use crate::finishing::drawings::Batch;
use crate::finishing::sheet::{Rows, Sheet, parse_rows};
use crate::formats::picture::decode_picture;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

/// The rows of each sheet, from one text for all or from one for each.
fn texts(arguments: &Arguments, sheets: usize) -> Result<Vec<Rows>> {
    let given = arguments.chars.len() + arguments.chars_file.len();
    ensure!(
        given == 1 || given == sheets,
        "the characters were given {given} times, but the number of sheets is {sheets}; give each sheet's rows as lines of one text"
    );
    let each = sheets / given;
    let typed =
        arguments.chars.iter().map(|text| parse_rows(&text.replace("\r\n", "\n"), each).context("--chars"));
    let read =
        |path: &PathBuf| parse_rows(&read_text(path)?, each).with_context(|| path.display().to_string());
    Ok(typed.chain(arguments.chars_file.iter().map(read)).collect::<Result<Vec<_>>>()?.concat())
}

/// Where the picture of what was found on a sheet goes. Those of several sheets are numbered.
fn picture_path(arguments: &Arguments, index: usize, sheets: usize) -> PathBuf {
    let path = arguments.found.as_ref().unwrap_or(&arguments.output);
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(if arguments.found.is_some() { "" } else { "-found" });
    name.push(if sheets > 1 { format!("-{}.png", index + 1) } else { ".png".into() });
    path.with_file_name(name)
}

/// A batch for each sheet. Every sheet is looked at before any fault is reported.
pub fn read(arguments: &Arguments, paths: &[&Path]) -> Result<Vec<Batch>> {
    let pictures: Vec<PathBuf> =
        (0..paths.len()).map(|index| picture_path(arguments, index, paths.len())).collect();
    for picture in pictures.iter().filter(|_| arguments.found.is_some()) {
        refuse_overwriting_input(picture, &arguments.inputs)?;
        check_output(picture)?;
    }
    let mut batches = Vec::new();
    let mut faults = Vec::new();
    for ((path, text), picture) in paths.iter().zip(texts(arguments, paths.len())?).zip(&pictures) {
        let name = || path.display().to_string();
        let image = decode_picture(&read_bytes(path)?).with_context(name)?;
        let sheet = Sheet::read(&image, &text, arguments.ink).with_context(name)?;
        let remarks = sheet.remarks.faults.iter().chain(&sheet.remarks.doubts);
        let mut lines: Vec<String> = remarks.map(|remark| format!("{}: {remark}", name())).collect();
        if arguments.found.is_some() || !lines.is_empty() {
            refuse_overwriting_input(picture, &arguments.inputs)?;
            write_atomically(picture, &sheet.picture()?)?;
        }
        if !lines.is_empty() {
            lines.push(format!("{} shows what was found", picture.display()));
        }
        if sheet.remarks.faults.is_empty() && (lines.is_empty() || !arguments.strict) {
            lines.iter().for_each(|line| warn(&format!("warning: {line}")));
            batches.push(sheet.drawings(arguments.tolerance()).with_context(name)?);
        } else {
            faults.extend(lines);
        }
    }
    if !faults.is_empty() && arguments.chars.iter().any(|text| text.contains("\\n")) {
        faults
            .push("--chars takes \\n as two characters; type a real line break, or use --chars-file".into());
    }
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    Ok(batches)
}
