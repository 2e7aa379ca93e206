//! Reads msdf-atlas-gen's command line. Its order matters and a later option overrides an earlier one, which is why
//! clap does not read it.

use super::inputs::{FontFile, FontList, GlyphList};
use super::words::{TooFewValues, Words};
use crate::cli::BadUsage;
use crate::cli::glyphfield::atlas_job::thread_count;
use crate::cli::glyphfield::choices::CELL_DIMENSIONS;
use crate::cli::terminal::warn;
use crate::formats::texture::TextureFormat;
use anyhow::{Result, ensure};
use clap::ValueEnum;
use glyphfield::atlas::{AtlasOptions, Axes, Dimensions, GridOptions, Unit};
use glyphfield::limits::{MAX_IMAGE_SIDE, MAX_THREADS};
use glyphfield::msdf::{TextureKind, TextureOptions};
use std::ffi::OsString;
use std::path::PathBuf;

const DEFAULT_RANGE: f32 = 2.0;
/// The angle between two edges, in radians, below which they meet in a corner.
const DEFAULT_ANGLE: f32 = 3.0;

const KINDS: &[(&str, TextureKind)] = &[
    ("hardmask", TextureKind::Mask),
    ("softmask", TextureKind::Coverage),
    ("sdf", TextureKind::Sdf),
    ("psdf", TextureKind::Psdf),
    ("msdf", TextureKind::Msdf),
    ("mtsdf", TextureKind::Mtsdf),
];

/// The modes of `-errorcorrection` that turn it on. There is one method here for all of them.
const CORRECTING_MODES: &str = "default auto auto-mixed mixed auto-fast fast auto-full full distance distance-fast \
                                distance-full indiscriminate indiscriminate-fast indiscriminate-full edge edge-fast \
                                edge-full";

/// What is printed in place of making an atlas.
#[derive(Clone, Copy)]
pub enum Query {
    Help,
    Version,
}

#[derive(Default)]
pub struct Settings {
    pub query: Option<Query>,
    pub prints_axes: bool,
    pub fonts: FontList,
    /// Without the size. `Dimensions::Smallest` means that no shape was given.
    pub options: AtlasOptions,
    pub size: Option<f32>,
    pub min_size: Option<f32>,
    pub image: Option<PathBuf>,
    pub format: Option<TextureFormat>,
    pub json: Option<PathBuf>,
    pub csv: Option<PathBuf>,
    pub artery_font: Option<PathBuf>,
    pub is_top_down: bool,
    pub omits_kerning: bool,
    pub is_strict: bool,
}

impl Settings {
    /// As in that program, an unknown option is reported and passed over.
    pub fn read(mut rest: &[OsString]) -> Result<Self> {
        let texture = TextureOptions::default()
            .with_range(DEFAULT_RANGE)
            .with_corner_angle(180.0 - DEFAULT_ANGLE.to_degrees());
        let options = AtlasOptions::default()
            .with_texture(texture)
            .with_alignment(Axes::Vertical)
            .with_shares_borders(true)
            .with_is_single_page(true)
            .with_threads(thread_count(0));
        let mut settings = Self { options, ..Self::default() };
        settings.choose_page(Dimensions::Smallest);
        while let Some(word) = rest.split_off_first().filter(|_| settings.query.is_none()) {
            let text = word.to_str().unwrap_or_default();
            let option = if text.starts_with("--") { &text[1..] } else { text };
            let mut words = Words { option, rest };
            match settings.take(&mut words) {
                Ok(true) => rest = words.rest,
                Ok(false) => {
                    warn(&format!("warning: {word:?} is not an option, and is ignored; -help lists them"))
                }
                Err(error) if error.is::<TooFewValues>() => {
                    warn(&format!("warning: {text} lacks a value, and is ignored"));
                    break;
                }
                Err(error) => return Err(error),
            }
        }
        Ok(settings)
    }

    /// Takes an option with its values, and says whether it is known.
    fn take(&mut self, words: &mut Words<'_>) -> Result<bool> {
        Ok(self.take_font_option(words)?
            || self.take_output_option(words)?
            || self.take_texel_option(words)?
            || self.take_layout_option(words)?
            || take_unneeded_option(words)?)
    }

    fn take_font_option(&mut self, words: &mut Words<'_>) -> Result<bool> {
        let font = &mut self.fonts.current;
        let is_by_id = words.option.starts_with("-glyph");
        match words.option {
            "-font" => font.file = Some(FontFile { path: words.path()?, axes: Vec::new() }),
            "-varfont" => {
                font.file = Some(words.value("FILE?AXIS=NUMBER&AXIS=NUMBER", FontFile::with_query)?)
            }
            "-charset" | "-glyphset" => font.glyphs = Some(GlyphList::File { path: words.path()?, is_by_id }),
            "-chars" | "-glyphs" => font.glyphs = Some(GlyphList::Inline { text: words.text()?, is_by_id }),
            "-allglyphs" => font.glyphs = Some(GlyphList::AllGlyphs),
            "-fontscale" => font.scale = Some(words.positive()?),
            "-fontname" => font.name = Some(words.text()?),
            "-and" => self.fonts.start_another()?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn take_output_option(&mut self, words: &mut Words<'_>) -> Result<bool> {
        match words.option {
            "-imageout" => self.image = Some(words.path()?),
            "-format" => {
                let wanted = "png, bmp, tiff, rgba, fl32, text, textfloat, bin, binfloat or binfloatbe";
                self.format = Some(words.value(wanted, |word| TextureFormat::from_str(word, false).ok())?);
            }
            "-json" => self.json = Some(words.path()?),
            "-csv" => self.csv = Some(words.path()?),
            "-arfont" => self.artery_font = Some(words.path()?),
            "-yorigin" => self.is_top_down = words.choice(&[("bottom", false), ("top", true)])?,
            "-nokerning" => self.omits_kerning = true,
            "-kerning" => self.omits_kerning = false,
            "-strict" => self.is_strict = true,
            "-printvaraxes" => self.prints_axes = true,
            "-help" | "-h" => self.query = Some(Query::Help),
            "-version" => self.query = Some(Query::Version),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn take_texel_option(&mut self, words: &mut Words<'_>) -> Result<bool> {
        let options = &mut self.options;
        let unit = if words.option.contains("em") { Unit::Ems } else { Unit::Texels };
        match words.option {
            "-type" => options.texture.kind = words.choice(KINDS)?,
            "-pxrange" | "-emrange" => {
                options.texture = options.texture.with_range(words.positive()?).with_range_middle(0.0);
                options.range_unit = unit;
            }
            "-apxrange" | "-aemrange" => {
                let outer = words.real()?;
                let inner = words.real()?;
                ensure!(outer < inner, BadUsage(format!("{} takes the lesser distance first", words.option)));
                options.texture =
                    options.texture.with_range(inner - outer).with_range_middle(0.5 * (outer + inner));
                options.range_unit = unit;
            }
            "-angle" => options.texture.corner_angle = words.corner_angle()?,
            "-errorcorrection" if words.rest.first().is_some_and(|word| word == "help") => {
                self.query = Some(Query::Help);
            }
            "-errorcorrection" => {
                options.texture.error_correction =
                    words.value("a mode, such as auto or disabled", |word| {
                        let is_off = word.starts_with("disable") || ["0", "none"].contains(&word);
                        (is_off || CORRECTING_MODES.split(' ').any(|mode| mode == word)).then_some(!is_off)
                    })?;
            }
            "-threads" => {
                options.threads = thread_count(words.number("a whole number", |_| true)?).min(MAX_THREADS)
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn take_layout_option(&mut self, words: &mut Words<'_>) -> Result<bool> {
        let options = &mut self.options;
        let unit = if words.option.ends_with("empadding") { Unit::Ems } else { Unit::Texels };
        match words.option {
            "-size" => self.size = Some(words.positive()?),
            "-minsize" => self.min_size = Some(words.positive()?),
            "-dimensions" => {
                *options = options
                    .with_dimensions(Dimensions::Fixed)
                    .with_width(words.count()?)
                    .with_height(words.count()?);
            }
            "-pots" => self.choose_page(Dimensions::PowerOfTwoSquare),
            "-potr" => self.choose_page(Dimensions::PowerOfTwo),
            "-square" => self.choose_page(Dimensions::AnySquare),
            "-square2" => self.choose_page(Dimensions::EvenSquare),
            "-square4" => self.choose_page(Dimensions::Square),
            "-pxalign" => options.alignment = words.axes()?,
            "-pxpadding" | "-empadding" => options.inner_padding = words.uniform_padding(unit)?,
            "-apxpadding" | "-aempadding" => options.inner_padding = words.sided_padding(unit)?,
            "-outerpxpadding" | "-outerempadding" => options.outer_padding = words.uniform_padding(unit)?,
            "-aouterpxpadding" | "-aouterempadding" => options.outer_padding = words.sided_padding(unit)?,
            "-miterlimit" => {
                let limit: f32 = words.number("a number that is not negative", |&limit| limit >= 0.0)?;
                options.miter_limit = limit.min(MAX_IMAGE_SIDE as f32);
            }
            _ => {
                let Some(grid) = changed_grid(options.grid.unwrap_or_default(), words)? else {
                    return Ok(false);
                };
                options.grid = Some(grid);
            }
        }
        Ok(true)
    }

    fn choose_page(&mut self, dimensions: Dimensions) {
        self.options =
            self.options.with_dimensions(dimensions).with_width(MAX_IMAGE_SIDE).with_height(MAX_IMAGE_SIDE);
    }
}

/// The grid after an option that describes it.
fn changed_grid(grid: GridOptions, words: &mut Words<'_>) -> Result<Option<GridOptions>> {
    Ok(Some(match words.option {
        "-uniformgrid" => grid,
        "-uniformcols" => grid.with_columns(words.count()?),
        "-uniformcell" => grid
            .with_cell_dimensions(Dimensions::Fixed)
            .with_cell_width(words.count()?)
            .with_cell_height(words.count()?),
        "-uniformcellconstraint" => {
            let dimensions = words.choice(&[CELL_DIMENSIONS, &[("rect", Dimensions::Smallest)]].concat())?;
            if grid.cell_dimensions == Dimensions::Fixed {
                grid
            } else {
                grid.with_cell_dimensions(dimensions)
            }
        }
        "-uniformorigin" => grid.with_fixed_origin(words.axes()?),
        _ => return Ok(None),
    }))
}

/// Overlaps are always removed, signs always follow the fill rule, and edges are always coloured by distance.
fn take_unneeded_option(words: &mut Words<'_>) -> Result<bool> {
    match words.option {
        "-overlap" | "-nooverlap" | "-scanline" | "-noscanline" | "-preprocess" | "-nopreprocess" => {}
        "-coloringstrategy" | "-edgecoloring" => _ = words.text()?,
        "-errordeviationratio" | "-errorimproveratio" => _ = words.positive()?,
        "-seed" => _ = words.number::<i128>("a whole number", |_| true)?,
        "-shadronpreview" => {
            let script = words.path()?;
            words.text()?;
            warn(&format!("warning: Shadron previews are not made, so {} is not written", script.display()));
        }
        _ => return Ok(false),
    }
    Ok(true)
}
