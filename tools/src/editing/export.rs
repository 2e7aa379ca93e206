//! Writes a project as a TrueType font, a UFO, SVG files or a pack.

use super::compile::Compiled;
use super::{Glyph, InkCache, Project};
use crate::finishing::building::hinted;
use crate::finishing::kerning::{KernInput, declare_scripts};
use crate::formats::files::FileSet;
use crate::formats::outlines::from_bez_path;
use crate::formats::svg::{self, Fill};
use crate::formats::ufo::{Ufo, file_name};
use anyhow::{Context, Result, ensure};
use glyphfield::Font;
use glyphfield::glyphs::PackOptions;
use kurbo::{Affine, BezPath, PathEl, PathSeg, Rect, Shape};
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Is told the name of a step, and the share of that step that is done.
pub type Progress<'a> = dyn Fn(&str, f32) + Sync + 'a;

/// Starts a step, and gives what to call after each of its `count` glyphs.
fn step<'a>(name: &'a str, count: usize, progress: &'a Progress) -> impl Fn() + Sync + 'a {
    progress(name, 0.0);
    let done = AtomicUsize::new(1);
    move || progress(name, (done.fetch_add(1, Ordering::Relaxed) as f32 / count as f32).min(1.0))
}

fn compile<'a>(project: &'a Project, progress: &Progress) -> Result<Compiled<'a>> {
    let mut compiled = Compiled::blank(project);
    let count = compiled.order.len();
    compiled.draw((0..count).collect(), &mut InkCache::default(), &step("Drawing", count, progress))?;
    ensure!(compiled.inks[1..].iter().any(Option::is_some), "no glyph has been drawn yet");
    let has_ink =
        |glyph: &Glyph| compiled.numbers.get(&glyph.id).is_some_and(|&it| compiled.inks[it].is_some());
    for glyph in project.glyphs.iter().filter(|glyph| !has_ink(glyph) && !glyph.may_be_blank()) {
        ensure!(
            !project.is_substitute(glyph.id)?,
            "glyph {} is empty, but the font's ligatures or other rules lead to it; draw it again",
            glyph.label()
        );
    }
    Ok(compiled)
}

/// A spaced, kerned and hinted font.
pub fn export_truetype(project: &Project, progress: &Progress) -> Result<Vec<u8>> {
    let compiled = compile(project, progress)?;
    progress("Kerning", 0.0);
    let kerned = compiled.kerned()?;
    hinted(&kerned, &step("Hinting", compiled.order.len(), progress))
}

/// fontmake cannot remove overlaps from quadratic curves.
fn in_cubics(outline: &BezPath) -> BezPath {
    let raised = |(index, element)| match (element, outline.get_seg(index)) {
        (PathEl::QuadTo(..), Some(segment)) => PathSeg::from(segment.to_cubic()).as_path_el(),
        _ => element,
    };
    outline.iter().enumerate().map(raised).collect()
}

/// The files of a spaced and kerned UFO in `folder`.
pub fn export_ufo(project: &Project, folder: &Path, progress: &Progress) -> Result<FileSet> {
    let mut compiled = compile(project, progress)?;
    progress("Kerning", 0.0);
    let font = Font::new(compiled.unkerned()?, 0)?;
    compiled.source.glyphs.iter_mut().for_each(|glyph| glyph.outline = in_cubics(&glyph.outline));
    let nothing = FileSet::new();
    let mut ufo = Ufo::open(&nothing, folder)?;
    compiled.source.write_ufo(&mut ufo)?;
    declare_scripts(&mut ufo, &font)?;
    let settings = compiled.kern_settings(&font);
    KernInput::from_font(font).write_ufo(&mut ufo, &settings).context("the font cannot be kerned")?;
    Ok(ufo.into_changes())
}

/// A file in `folder` for each glyph that has ink. All have the same height and baseline, and a pixel is a font unit.
pub fn export_svg(project: &Project, folder: &Path, progress: &Progress) -> Result<FileSet> {
    let compiled = compile(project, progress)?;
    let outlines = compiled.source.whole_outlines()?;
    let line = Rect::new(0.0, project.info.descender, 0.0, project.info.ascender);
    let band = compiled.inks.iter().flatten().fold(line, |band, ink| band.union(*ink));
    let mut taken = BTreeSet::new();
    let mut files = FileSet::new();
    for (number, (glyph, outline)) in compiled.source.glyphs.iter().zip(outlines).enumerate() {
        if outline.is_empty() || compiled.order[number].is_none() {
            continue;
        }
        let page = Rect::new(0.0, band.y0, glyph.advance, band.y1).union(outline.bounding_box()).expand();
        let path = from_bez_path(&(Affine::translate(-page.origin().to_vec2()) * outline));
        let text =
            svg::encode(page.width() as u32, page.height() as u32, &[Fill { path, color: [0, 0, 0, 255] }]);
        let name = file_name::for_glyph(&glyph.name, &taken);
        files.insert(folder.join(&name).with_extension("svg"), text.into_bytes());
        taken.insert(name.to_lowercase());
    }
    Ok(files)
}

/// A pack of every glyph's adaptive field, with its kerning and shaping rules.
pub fn export_pack(project: &Project, progress: &Progress) -> Result<Vec<u8>> {
    let compiled = compile(project, progress)?;
    progress("Kerning", 0.0);
    let font = Font::new(compiled.kerned()?, 0)?;
    let glyphs: Vec<u32> = (0..font.glyph_count()).collect();
    Ok(font.pack_with_progress(&glyphs, &PackOptions::default(), &step("Packing", glyphs.len(), progress))?)
}
