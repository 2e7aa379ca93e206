//! `glyphfield atlas`.

use super::choices::{KERNINGS, one_of};
use super::fonts::{FontArguments, check_palette};
use super::selection::SelectionArguments;
use super::texture::TextureArguments;
use crate::cli::files::{
    Contents, StagedFile, check_output, commit_all, extension, refuse_overwriting_input, require_extension,
    resolved,
};
use crate::cli::terminal::warn;
use crate::cli::{blame, progress_bar};
use crate::formats::atlas::{
    Description, bmfont_json, bmfont_text, bmfont_warnings, bmfont_xml, layout_json, write_alpha_mask,
};
use crate::formats::color;
use crate::formats::texture::{TextureFormat, write_texture};
use anyhow::{Context, Result, ensure};
use glyphfield::atlas::{Atlas, AtlasOptions, Dimensions};
use glyphfield::glyphs::KerningSource;
use glyphfield::msdf::TextureKind;
use std::path::{Path, PathBuf};

/// Each thread reserves tens of megabytes of address space, and more would not fit under a cap of a gigabyte.
const DEFAULT_THREADS: usize = 8;

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("shape").args(["dimensions", "square4", "pots", "potr"])))]
pub struct Arguments {
    #[command(flatten)]
    font: FontArguments,
    #[command(flatten)]
    texture: TextureArguments,
    /// Write the layout as msdf-atlas-gen's JSON.
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Write the layout as BMFont: text to a .fnt or .txt, XML for PixiJS to an .xml, or JSON for three.js to a .json.
    #[arg(long, value_name = "FILE")]
    bmfont: Option<PathBuf>,
    /// Write a mask's PNG as white with alpha, as BMFont loaders need, and not as grey. BMFont's XML implies it.
    #[arg(long)]
    alpha: bool,
    /// Texels per em.
    #[arg(long, default_value_t = 32.0, value_name = "TEXELS")]
    size: f32,
    /// The span of distances in ems, instead of --pxrange.
    #[arg(long, value_name = "EMS", conflicts_with = "pxrange")]
    emrange: Option<f32>,
    /// With --type color, the palette for colour glyphs, counted from 0.
    #[arg(long, default_value_t = 0, value_name = "INDEX")]
    palette: u16,
    /// With --type color, what colour glyphs take for the text's own colour: #RRGGBB or a CSS name.
    #[arg(long, default_value = "black", value_parser = color::parse, value_name = "COLOR")]
    foreground: [u8; 4],
    /// Texels added on every side of a glyph's box.
    #[arg(long, visible_alias = "pxpadding", default_value_t = 0, value_name = "TEXELS")]
    padding: u32,
    /// Blank texels between boxes.
    #[arg(long, default_value_t = 0, value_name = "TEXELS")]
    spacing: u32,
    /// A fixed page size; further pages are named NAME-1, NAME-2. The default is the smallest that fits.
    #[arg(long, num_args = 2, value_names = ["WIDTH", "HEIGHT"])]
    dimensions: Option<Vec<u32>>,
    /// The smallest square whose side is a multiple of four.
    #[arg(long, aliases = ["square", "square2"])]
    square4: bool,
    /// The smallest square whose side is a power of two.
    #[arg(long)]
    pots: bool,
    /// The smallest rectangle whose sides are powers of two.
    #[arg(long)]
    potr: bool,
    /// Where y is zero in the JSON and in raw images.
    #[arg(long, default_value = "bottom", value_parser = ["bottom", "top"])]
    yorigin: String,
    /// Whose kerning is listed. Fallback is the font's if it has any, or else optical.
    #[arg(long, default_value = "font", value_parser = one_of(KERNINGS))]
    kerning: KerningSource,
    /// The same as --kerning none.
    #[arg(long, conflicts_with = "kerning")]
    nokerning: bool,
    /// Threads to work on, or 0 for one on each core, up to eight. The output is the same.
    #[arg(long, default_value_t = 0, value_name = "N")]
    threads: u32,
    #[command(flatten)]
    selection: SelectionArguments,
}

impl Arguments {
    fn options(&self) -> Result<AtlasOptions> {
        let (texture, _) = self.texture.resolve()?;
        let range = self.emrange.map_or(texture.range, |ems| ems * self.size);
        let [foreground @ .., _] = self.foreground;
        let cores = || {
            std::thread::available_parallelism().map_or(1, |cores| cores.get().min(DEFAULT_THREADS) as u32)
        };
        let options = AtlasOptions::default()
            .with_size(self.size)
            .with_texture(texture.with_range(range).with_palette(self.palette).with_foreground(foreground))
            .with_padding(self.padding)
            .with_spacing(self.spacing)
            .with_threads(if self.threads == 0 { cores() } else { self.threads });
        if let Some(given) = &self.dimensions {
            return Ok(options.with_dimensions(Dimensions::Fixed).with_width(given[0]).with_height(given[1]));
        }
        let shapes = [
            (self.square4, Dimensions::Square),
            (self.pots, Dimensions::PowerOfTwoSquare),
            (self.potr, Dimensions::PowerOfTwo),
        ];
        let chosen = shapes.into_iter().find_map(|(is_given, shape)| is_given.then_some(shape));
        Ok(options.with_dimensions(chosen.unwrap_or(Dimensions::Smallest)))
    }
}

fn page_path(first: &Path, page: usize) -> PathBuf {
    let mut name = first.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{page}"));
    first.extension().into_iter().for_each(|extension| name.extend([".".as_ref(), extension]));
    if page == 0 { first.to_owned() } else { first.with_file_name(name) }
}

/// A larger atlas of the same name had more pages. They are not removed, since only their names say what they are.
fn warn_of_unused_pages(first: &Path, pages_used: usize) {
    let unused = (pages_used..).map(|page| page_path(first, page)).take_while(|path| path.is_file());
    let names: Vec<String> = unused.map(|path| path.display().to_string()).collect();
    if !names.is_empty() {
        warn(&format!("warning: the atlas no longer uses {}", names.join(", ")));
    }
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

pub fn run(arguments: &Arguments) -> Result<()> {
    arguments.json.iter().try_for_each(|path| require_extension(path, &["json"], None))?;
    arguments
        .bmfont
        .iter()
        .try_for_each(|path| require_extension(path, &["fnt", "txt", "xml", "json"], None))?;
    let (texture, format) = arguments.texture.resolve()?;
    let is_png_mask =
        format == TextureFormat::Png && matches!(texture.kind, TextureKind::Coverage | TextureKind::Mask);
    ensure!(is_png_mask || !arguments.alpha, "--alpha is for a softmask or a hardmask in a PNG");
    let is_xml = arguments.bmfont.as_ref().is_some_and(|path| extension(path) == "xml");
    let is_alpha_mask = is_png_mask && (arguments.alpha || is_xml);
    for path in [&arguments.texture.output].into_iter().chain(&arguments.json).chain(&arguments.bmfont) {
        check_output(path)?;
    }
    let font = arguments.font.open()?;
    let name = arguments.font.name();
    let options = arguments.options()?;
    check_palette(std::slice::from_ref(&font), arguments.palette, &name)?;
    let selection = arguments.selection.resolve(&font, &name, options.texture.kind == TextureKind::Color)?;
    let glyphs = selection.glyphs();
    let progress = progress_bar("Drawing glyphs", glyphs.len());
    let atlas = blame(Atlas::with_progress(&font, &glyphs, &options, &|| progress.inc(1)), &name)?;
    drop(progress);

    let is_listed = !arguments.nokerning && (arguments.json.is_some() || arguments.bmfont.is_some());
    let kerning =
        font.kerning_pairs(&glyphs, if is_listed { arguments.kerning } else { KerningSource::None });
    let kerning =
        kerning.with_context(|| format!("{name}: cannot list the kerning (--nokerning leaves it out)"))?;
    let paths: Vec<PathBuf> =
        (0..atlas.pages().len()).map(|page| page_path(&arguments.texture.output, page)).collect();
    let is_top_down = arguments.yorigin == "top";
    let mut files = Vec::new();
    let mut stage = |path: &Path, contents: &Contents<'_>| {
        refuse_overwriting_input(path, selection.files.iter().chain(&arguments.font.font))?;
        StagedFile::written_by(path, contents).map(|file| files.push(file))
    };
    for (page, path) in atlas.pages().iter().zip(&paths) {
        stage(path, &|file| match is_alpha_mask {
            true => write_alpha_mask(file, page),
            false => write_texture(file, page, format, !is_top_down),
        })?;
    }
    for (path, is_bmfont) in arguments
        .json
        .iter()
        .map(|path| (path, false))
        .chain(arguments.bmfont.iter().map(|path| (path, true)))
    {
        let pages = paths.iter().map(|page| reference(path, page)).collect::<Result<Vec<_>>>()?;
        let entries = &selection.entries;
        let is_by_character = selection.is_by_character;
        let description = Description {
            font: &font,
            atlas: &atlas,
            size: options.size,
            spacing: options.spacing,
            entries,
            is_by_character,
            kerning: &kerning,
            pages: &pages,
        };
        let contents = match (is_bmfont, extension(path) == "json") {
            (false, _) => layout_json(&description, is_top_down)?,
            (true, true) => bmfont_json(&description),
            (true, false) if is_xml => bmfont_xml(&description),
            (true, false) => bmfont_text(&description),
        };
        if is_bmfont {
            let warnings = bmfont_warnings(&description, is_png_mask && !is_alpha_mask);
            warnings.iter().for_each(|warning| warn(&format!("warning: {warning}")));
        }
        stage(path, &|file| Ok(file.write_all(&contents)?))?;
    }
    if paths.len() > 1 {
        warn(&format!(
            "the glyphs fill {} pages, from {} to {}",
            paths.len(),
            paths[0].display(),
            paths[paths.len() - 1].display()
        ));
    }
    commit_all(files)?;
    warn_of_unused_pages(&arguments.texture.output, paths.len());
    Ok(())
}
