//! Makes an atlas and writes its files, for `atlas` and for `msdf-atlas-gen`.

use super::selection::{Request, Selection, report_shortfalls};
use crate::cli::files::{
    Contents, StagedFile, check_output, commit_all, extension, refuse_overwriting_input, resolved,
};
use crate::cli::terminal::warn;
use crate::cli::{blame, progress_bar};
use crate::formats::atlas::{
    Description, artery_font, bmfont_faces_clash, bmfont_json, bmfont_text, bmfont_warnings, bmfont_xml,
    layout_csv, write_alpha_mask, write_layout_json,
};
use crate::formats::texture::{TextureFormat, write_texture};
use anyhow::{Context, Result, ensure};
use glyphfield::atlas::{Atlas, AtlasFont, AtlasOptions};
use glyphfield::glyphs::{KerningPair, KerningSource};
use glyphfield::msdf::TextureKind;
use glyphfield::{ErrorKind, Font};
use std::path::{Path, PathBuf};

/// Each thread reserves tens of megabytes of address space, and more would not fit under a cap of a gigabyte.
const DEFAULT_THREADS: usize = 8;

/// One font of an atlas, and what is wanted from it.
pub struct Input {
    pub font: Font,
    /// None for the built-in font.
    pub path: Option<PathBuf>,
    /// The font as messages name it.
    pub label: String,
    /// The font as layout files name it.
    pub name: Option<String>,
    pub scale: f32,
    pub request: Request,
}

pub struct Outputs {
    /// The first page. Others are named after it.
    pub image: Option<PathBuf>,
    pub format: TextureFormat,
    /// A mask's PNG is white with alpha.
    pub is_alpha_mask: bool,
    pub json: Option<PathBuf>,
    pub csv: Option<PathBuf>,
    pub artery_font: Option<PathBuf>,
    /// The first font's file. Others are named after it.
    pub bmfont: Option<PathBuf>,
    pub is_top_down: bool,
}

impl Outputs {
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.image, &self.json, &self.csv, &self.artery_font, &self.bmfont].into_iter().flatten()
    }

    /// Fails if any of them could not be written for texels of this kind.
    pub fn check(&self, kind: TextureKind) -> Result<()> {
        self.format.check_holds(kind)?;
        ensure!(
            self.artery_font.is_none() || self.format.fits_artery_font(),
            "an Artery Font holds its image as png, bin or binfloat"
        );
        self.paths().try_for_each(|path| check_output(path))
    }
}

pub struct AtlasJob {
    pub inputs: Vec<Input>,
    pub options: AtlasOptions,
    /// None writes no list of pairs, not even an empty one.
    pub kerning: Option<KerningSource>,
    /// Kerning that has too many pairs to list is left out with a warning.
    pub is_kerning_optional: bool,
    /// A missing or faulty glyph is a failure.
    pub is_strict: bool,
    pub outputs: Outputs,
}

/// The threads to work on, where 0 asks for one on each core.
pub fn thread_count(asked: u32) -> u32 {
    let cores =
        || std::thread::available_parallelism().map_or(1, |cores| cores.get().min(DEFAULT_THREADS) as u32);
    if asked == 0 { cores() } else { asked }
}

/// The least size at which every font has a texel to its em, to start fitting from.
pub fn least_size(scales: impl Iterator<Item = f32>) -> f32 {
    let scale = scales.fold(f32::INFINITY, f32::min);
    let size = scale.recip();
    if size * scale < 1.0 { size.next_up() } else { size }
}

impl AtlasJob {
    pub fn run(&self) -> Result<Atlas> {
        let takes_pictures = self.options.texture.kind == TextureKind::Color;
        let resolve = |input: &Input| input.request.resolve(&input.font, &input.label, takes_pictures);
        let selections: Vec<Selection> = self.inputs.iter().map(resolve).collect();
        report_shortfalls(&selections, self.is_strict)?;
        let glyphs: Vec<Vec<u32>> = selections.iter().map(Selection::glyphs).collect();
        let atlas = self.draw(&glyphs)?;
        for skipped in atlas.skipped() {
            let Input { font, label, .. } = &self.inputs[skipped.font as usize];
            selections[skipped.font as usize].warn_of_skipped(font, label, skipped.glyph, &skipped.error);
        }
        ensure!(!atlas.glyphs().is_empty(), "{}: every glyph was left out", self.label());
        if atlas.grid().is_some_and(|grid| grid.is_cut) {
            warn("warning: the grid's cells are too small, so some glyphs are cut off");
        }

        let kernings = self.inputs.iter().zip(&glyphs).map(|(input, glyphs)| self.kerning_of(input, glyphs));
        let kernings = kernings.collect::<Result<Vec<_>>>()?;
        let describe = |(index, input): (usize, _)| {
            let &Input { ref font, ref name, scale, .. } = input;
            Description {
                font,
                atlas: &atlas,
                index: index as u32,
                name: name.as_deref().filter(|name| !name.is_empty()),
                scale,
                spacing: self.options.spacing,
                entries: &selections[index].entries,
                is_by_character: selections[index].is_by_character,
                kerning: self.kerning.map(|_| kernings[index].as_slice()),
                pages: &[],
            }
        };
        self.write(&atlas, &self.inputs.iter().enumerate().map(describe).collect::<Vec<_>>())?;
        Ok(atlas)
    }

    /// The fonts as messages name them.
    fn label(&self) -> String {
        let mut labels: Vec<&str> = self.inputs.iter().map(|input| input.label.as_str()).collect();
        labels.dedup();
        labels.join(" and ")
    }

    fn draw(&self, glyphs: &[Vec<u32>]) -> Result<Atlas> {
        let sources = self.inputs.iter().zip(glyphs);
        let fonts: Vec<AtlasFont<'_>> = sources
            .map(|(input, glyphs)| AtlasFont::new(&input.font, glyphs).with_scale(input.scale))
            .collect();
        let options = self.options.with_skips_faulty_glyphs(!self.is_strict);
        let progress = progress_bar("Drawing glyphs", glyphs.iter().map(Vec::len).sum());
        blame(Atlas::from_fonts_with_progress(&fonts, &options, &|| progress.inc(1)), &self.label())
    }

    fn kerning_of(&self, input: &Input, glyphs: &[u32]) -> Result<Vec<KerningPair>> {
        let Outputs { json, artery_font, bmfont, .. } = &self.outputs;
        let is_listed = json.is_some() || artery_font.is_some() || bmfont.is_some();
        let source = self.kerning.filter(|_| is_listed).unwrap_or(KerningSource::None);
        match input.font.kerning_pairs(glyphs, source) {
            Err(error) if self.is_kerning_optional && error.kind() == ErrorKind::LimitExceeded => {
                warn(&format!("warning: {}: the kerning is left out: {error}", input.label));
                Ok(Vec::new())
            }
            outcome => outcome.with_context(|| {
                format!("{}: cannot list the kerning (--nokerning leaves it out)", input.label)
            }),
        }
    }

    fn stage(&self, path: &Path, contents: &Contents<'_>) -> Result<StagedFile> {
        let inputs = self.inputs.iter().flat_map(|input| input.request.files.iter().chain(&input.path));
        refuse_overwriting_input(path, inputs)?;
        StagedFile::written_by(path, contents)
    }

    fn stage_bytes(&self, path: &Path, bytes: &[u8]) -> Result<StagedFile> {
        self.stage(path, &|file| Ok(file.write_all(bytes)?))
    }

    fn write(&self, atlas: &Atlas, fonts: &[Description<'_>]) -> Result<()> {
        let &Outputs { ref image, format, is_alpha_mask, is_top_down, .. } = &self.outputs;
        let page_count = atlas.pages().len();
        let page_paths: Vec<PathBuf> =
            image.iter().flat_map(|first| (0..page_count).map(|page| numbered(first, page))).collect();
        let mut files = Vec::new();
        for (page, path) in atlas.pages().iter().zip(&page_paths) {
            files.push(self.stage(path, &|file| match is_alpha_mask {
                true => write_alpha_mask(file, page),
                false => write_texture(file, page, format, !is_top_down),
            })?);
        }
        if let Some(path) = &self.outputs.json {
            let pages = references(path, &page_paths)?;
            let fonts: Vec<_> = fonts.iter().map(|&font| Description { pages: &pages, ..font }).collect();
            files.push(self.stage(path, &|file| write_layout_json(file, &fonts, is_top_down))?);
        }
        if let Some(path) = &self.outputs.csv {
            files.push(self.stage_bytes(path, &layout_csv(fonts, is_top_down))?);
        }
        if let Some(path) = &self.outputs.artery_font {
            files.push(self.stage_bytes(path, &artery_font(fonts, format, is_top_down)?)?);
        }
        if let Some(path) = &self.outputs.bmfont {
            files.extend(self.stage_bmfonts(path, fonts, &page_paths)?);
        }
        if let [first, .., last] = page_paths.as_slice() {
            warn(&format!(
                "the glyphs fill {page_count} pages, from {} to {}",
                first.display(),
                last.display()
            ));
        }
        commit_all(files)?;
        if let Some(first) = image.as_ref().filter(|_| !self.options.is_single_page) {
            warn_of_unused_pages(first, page_count);
        }
        Ok(())
    }

    /// A BMFont describes one font, so each gets a file. They share the pages.
    fn stage_bmfonts(
        &self,
        first: &Path,
        fonts: &[Description<'_>],
        page_paths: &[PathBuf],
    ) -> Result<Vec<StagedFile>> {
        let pages = references(first, page_paths)?;
        let is_grey_mask =
            is_png_mask(self.outputs.format, self.options.texture.kind) && !self.outputs.is_alpha_mask;
        let encode = match extension(first).as_str() {
            "json" => bmfont_json,
            "xml" => bmfont_xml,
            _ => bmfont_text,
        };
        if bmfont_faces_clash(fonts) {
            warn("warning: BMFont loaders cannot tell fonts of one name apart; give each its own --fontname");
        }
        let mut warnings: Vec<String> = Vec::new();
        let mut files = Vec::new();
        for (index, &font) in fonts.iter().enumerate() {
            let font = Description { pages: &pages, ..font };
            for warning in bmfont_warnings(&font, is_grey_mask) {
                if !warnings.contains(&warning) {
                    warn(&format!("warning: {warning}"));
                    warnings.push(warning);
                }
            }
            files.push(self.stage_bytes(&numbered(first, index), &encode(&font))?);
        }
        Ok(files)
    }
}

pub fn is_png_mask(format: TextureFormat, kind: TextureKind) -> bool {
    format == TextureFormat::Png && matches!(kind, TextureKind::Coverage | TextureKind::Mask)
}

/// The name of a later page or font: a.png, a-1.png, a-2.png.
fn numbered(first: &Path, number: usize) -> PathBuf {
    let mut name = first.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}"));
    first.extension().into_iter().for_each(|extension| name.extend([".".as_ref(), extension]));
    if number == 0 { first.to_owned() } else { first.with_file_name(name) }
}

/// A larger atlas of the same name had more pages. They are not removed, since only their names say what they are.
fn warn_of_unused_pages(first: &Path, pages_used: usize) {
    let unused = (pages_used..).map(|page| numbered(first, page)).take_while(|path| path.is_file());
    let names: Vec<String> = unused.map(|path| path.display().to_string()).collect();
    if !names.is_empty() {
        warn(&format!("warning: the atlas no longer uses {}", names.join(", ")));
    }
}

fn references(layout: &Path, pages: &[PathBuf]) -> Result<Vec<String>> {
    pages.iter().map(|page| reference(layout, page)).collect()
}

/// The way to a page from the folder of a layout file. A page that is a link keeps its own name.
fn reference(layout: &Path, page: &Path) -> Result<String> {
    let folder = |file: &Path| {
        let beside = resolved(&file.with_file_name(".glyphfield"));
        anyhow::Ok(beside.with_context(|| format!("cannot write {}", file.display()))?.with_file_name(""))
    };
    let from = folder(layout)?;
    let to = folder(page)?.join(page.file_name().unwrap_or_default());
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    let up = from.iter().skip(shared).filter(|_| shared > 0).map(|_| "..".into());
    Ok(up.chain(to.iter().skip(shared).map(|step| step.to_string_lossy())).collect::<Vec<_>>().join("/"))
}
