//! `glyphfield render`.

use super::choices::{HINTINGS, KERNINGS, MODES, one_of};
use super::fonts::{FontArguments, check_palette, list_characters, open_file};
use crate::cli::blame;
use crate::cli::files::{
    check_output, read_text, refuse_overwriting_input, require_extension, write_atomically,
};
use crate::cli::terminal::warn;
use crate::formats::color;
use crate::formats::png::encode_image;
use anyhow::{Result, anyhow, ensure};
use glyphfield::glyphs::{CacheOptions, GlyphCache, KerningSource, PictureKind};
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{Effect, FieldSource, Hinting, Pictures, PixelMode, Ramp, RenderOptions, Sampling};
use glyphfield::shape::{Path, Point, Transform};
use glyphfield::text::{Align, Decoration, Direction, Layout, LayoutGlyph, LayoutOptions};
use std::ffi::OsString;
use std::path::PathBuf;

const ALIGNS: &[(&str, Align)] = &[
    ("start", Align::Start),
    ("left", Align::Left),
    ("right", Align::Right),
    ("center", Align::Center),
    ("justify", Align::Justify),
];
const DIRECTIONS: &[(&str, Direction)] = &[
    ("auto", Direction::Auto),
    ("ltr", Direction::LeftToRight),
    ("rtl", Direction::RightToLeft),
    ("ttb", Direction::TopToBottom),
];
const EFFECTS: &[(&str, Effect)] = &[
    ("fill", Effect::Fill),
    ("outline", Effect::Outline),
    ("glow", Effect::Glow),
    ("shadow", Effect::Shadow),
];
const PICTURES: &[(&str, Pictures)] =
    &[("none", Pictures::None), ("color", Pictures::Color), ("all", Pictures::All)];
const SOURCES: &[(&str, FieldSource)] =
    &[("auto", FieldSource::Auto), ("adf", FieldSource::Adf), ("exact", FieldSource::Exact)];
const SAMPLINGS: &[(&str, Sampling)] =
    &[("auto", Sampling::Auto), ("single", Sampling::Single), ("adaptive", Sampling::Adaptive)];
const RAMPS: &[(&str, Ramp)] =
    &[("linear", Ramp::Linear), ("gaussian", Ramp::Gaussian), ("sigmoid", Ramp::Sigmoid)];

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// The text. Put -- before text that begins with a dash.
    #[arg(required_unless_present = "text_file", conflicts_with = "text_file")]
    text: Option<OsString>,
    /// Read the text from a file, or from standard input if this is -.
    #[arg(long, value_name = "FILE")]
    text_file: Option<PathBuf>,
    /// The PNG to write.
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    font: FontArguments,
    /// A font for the characters that the ones before it lack. Repeatable.
    #[arg(long, value_name = "FILE")]
    fallback: Vec<PathBuf>,
    /// Fail if no font has a character, and write nothing.
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    glyphs: GlyphArguments,
    #[command(flatten)]
    layout: LayoutArguments,
    #[command(flatten)]
    page: PageArguments,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Glyphs")]
struct GlyphArguments {
    /// Pixels per em.
    #[arg(long, default_value_t = 48.0, value_name = "PX")]
    size: f32,
    /// Fit to the pixel grid: vertically, on both axes, or by the font's own hints. Fallback is the font's if it has any, or else full.
    #[arg(long, default_value = "none", value_parser = one_of(HINTINGS))]
    hint: Hinting,
    /// Draw no pictures; or colour glyphs and bitmap fonts; or also the bitmaps that a font has beside its outlines.
    #[arg(long, default_value = "color", value_parser = one_of(PICTURES))]
    pictures: Pictures,
    /// The palette for colour glyphs, counted from 0.
    #[arg(long, default_value_t = 0, value_name = "INDEX")]
    palette: u16,
    /// Greyscale, black and white, or an LCD's order of stripes.
    #[arg(long, default_value = "grey", value_parser = one_of(MODES))]
    mode: PixelMode,
    /// What glyphs are drawn from. Auto fills the outline's exact area, and reads a field only for effects.
    #[arg(long, default_value = "auto", value_parser = one_of(SOURCES))]
    source: FieldSource,
    /// How many samples a pixel gets.
    #[arg(long, default_value = "auto", value_parser = one_of(SAMPLINGS))]
    sampling: Sampling,
    /// The curve from distance to density.
    #[arg(long, default_value = "linear", value_parser = one_of(RAMPS))]
    ramp: Ramp,
    /// The distances in pixels where density starts and ends.
    #[arg(long, num_args = 2, default_values_t = [-0.5, 0.5], value_names = ["OUTSIDE", "INSIDE"])]
    cutoffs: Vec<f32>,
    /// Draw the cutoffs together as the size falls below 32 px.
    #[arg(long)]
    cutoffs_follow_size: bool,
    /// More is darker.
    #[arg(long, default_value_t = 1.0)]
    gamma: f32,
    /// Move every edge outwards. Negative is thinner.
    #[arg(long, default_value_t = 0.0, value_name = "PX")]
    embolden: f32,
    /// What is drawn from the distance.
    #[arg(long, default_value = "fill", value_parser = one_of(EFFECTS))]
    effect: Effect,
    /// The effect's width or radius.
    #[arg(long, default_value_t = 1.0, value_name = "PX")]
    effect_size: f32,
    /// Extra contrast on left and bottom edges, from 0 to 1.
    #[arg(long, default_value_t = 0.0, value_name = "AMOUNT")]
    edge_contrast: f32,
    /// Extra darkness for thin strokes, from 0 to 1.
    #[arg(long, default_value_t = 0.0, value_name = "AMOUNT")]
    darkening: f32,
    /// In black and white, let thin strokes break.
    #[arg(long)]
    no_dropout_control: bool,
    /// Turn the text anticlockwise.
    #[arg(long, default_value_t = 0.0, value_name = "DEGREES")]
    rotate: f32,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Layout")]
struct LayoutArguments {
    /// Break lines to fit this width, or columns to fit this height.
    #[arg(long, value_name = "PX")]
    width: Option<f32>,
    /// Where lines lie within the width.
    #[arg(long, default_value = "start", value_parser = one_of(ALIGNS))]
    align: Align,
    /// The direction of paragraphs. Ttb is downwards, in columns from the right.
    #[arg(long, default_value = "auto", value_parser = one_of(DIRECTIONS))]
    direction: Direction,
    /// Space added between letters.
    #[arg(long, default_value_t = 0.0, value_name = "PX")]
    letter_spacing: f32,
    /// Multiplies the font's line height.
    #[arg(long, default_value_t = 1.0, value_name = "FACTOR")]
    line_spacing: f32,
    /// The height of every line, whatever its fonts.
    #[arg(long, value_name = "PX", conflicts_with = "line_spacing")]
    line_height: Option<f32>,
    /// Cut the text after this many lines.
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..))]
    max_lines: Option<u32>,
    /// What ends a text that was cut.
    #[arg(
        long,
        default_value = "…",
        value_name = "TEXT",
        requires = "max_lines",
        allow_hyphen_values = true
    )]
    ellipsis: String,
    /// Where tabs lead, such as 80,200.
    #[arg(long, value_name = "PX", value_delimiter = ',')]
    tab_stops: Vec<f32>,
    /// The step of tabs beyond the last stop. The default is two ems.
    #[arg(long, value_name = "PX")]
    tab_width: Option<f32>,
    /// Thicken the glyphs and widen their advances.
    #[arg(long)]
    synthetic_bold: bool,
    /// Slant the glyphs.
    #[arg(long)]
    synthetic_italic: bool,
    /// A path for the text to follow, as SVG path data in pixels.
    #[arg(long, value_name = "DATA", value_parser = Path::from_svg)]
    path: Option<Path>,
    /// How far along the path the text begins.
    #[arg(long, default_value_t = 0.0, value_name = "PX", requires = "path")]
    path_offset: f32,
    /// Whose kerning is used. Fallback is the font's if it has any, or else optical.
    #[arg(long, default_value = "font", value_parser = one_of(KERNINGS))]
    kerning: KerningSource,
    /// OpenType features, such as smcp,-liga,salt=2.
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    features: Option<String>,
    /// A BCP 47 language, such as tr.
    #[arg(long, value_name = "TAG")]
    language: Option<String>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Page")]
struct PageArguments {
    /// The ink: #RRGGBB, #RRGGBBAA or a CSS name.
    #[arg(long, default_value = "black", value_parser = color::parse)]
    color: [u8; 4],
    /// The paper, or none.
    #[arg(long, default_value = "white", value_parser = color::parse, value_name = "COLOR")]
    background: [u8; 4],
    /// Blend in linear light.
    #[arg(long)]
    linear_light: bool,
    /// Space round the text.
    #[arg(long, default_value_t = 2, value_name = "PX")]
    margin: u16,
    /// Underline the text, with gaps for descenders.
    #[arg(long)]
    underline: bool,
    /// Strike through the text.
    #[arg(long)]
    strike_through: bool,
    /// A shadow's offset and blur.
    #[arg(long, num_args = 3, value_names = ["X", "Y", "BLUR"])]
    shadow: Option<Vec<f32>>,
    /// The shadow's colour.
    #[arg(long, default_value = "#00000080", value_parser = color::parse, value_name = "COLOR")]
    shadow_color: [u8; 4],
    /// A stroke round the text, this far out from its edge.
    #[arg(long, value_name = "PX")]
    stroke: Option<f32>,
    /// The stroke's colour.
    #[arg(long, default_value = "black", value_parser = color::parse, value_name = "COLOR", requires = "stroke")]
    stroke_color: [u8; 4],
}

impl Arguments {
    fn text(&self) -> Result<String> {
        let Some(path) = &self.text_file else {
            let text = std::str::from_utf8(self.text.as_deref().unwrap_or_default().as_encoded_bytes());
            let text =
                text.map_err(|error| anyhow!("the text is not valid UTF-8 at byte {}", error.valid_up_to()));
            return Ok(text?.to_owned());
        };
        let mut text = read_text(path)?;
        // A file's last line end closes its last line, and starts no other.
        text.truncate(text.strip_suffix('\n').map_or(text.len(), str::len));
        Ok(text)
    }
}

impl GlyphArguments {
    fn options(&self) -> RenderOptions {
        RenderOptions::new(self.size)
            .with_hinting(self.hint)
            .with_pictures(self.pictures)
            .with_palette(self.palette)
            .with_mode(self.mode)
            .with_source(self.source)
            .with_sampling(self.sampling)
            .with_ramp(self.ramp)
            .with_outside_cutoff(self.cutoffs[0])
            .with_inside_cutoff(self.cutoffs[1])
            .with_gamma(self.gamma)
            .with_embolden(self.embolden)
            .with_effect(self.effect)
            .with_effect_size(self.effect_size)
            .with_edge_contrast(self.edge_contrast)
            .with_darkening(self.darkening)
            .with_cutoffs_follow_size(self.cutoffs_follow_size)
            .with_dropout_control(!self.no_dropout_control)
            .with_transform(Transform::rotate(self.rotate.to_radians()))
    }
}

impl LayoutArguments {
    fn options(&self) -> LayoutOptions<'_> {
        LayoutOptions::default()
            .with_width(self.width.unwrap_or(0.0))
            .with_align(self.align)
            .with_direction(self.direction)
            .with_letter_spacing(self.letter_spacing)
            .with_line_spacing(self.line_spacing)
            .with_kerning(self.kerning)
            .with_features(self.features.as_deref().unwrap_or(""))
            .with_language(self.language.as_deref().unwrap_or(""))
            .with_line_height(self.line_height.unwrap_or(0.0))
            .with_max_lines(self.max_lines.unwrap_or(0))
            .with_ellipsis(&self.ellipsis)
            .with_tab_stops(&self.tab_stops)
            .with_tab_width(self.tab_width.unwrap_or(0.0))
            .with_synthetic_bold(self.synthetic_bold)
            .with_synthetic_italic(self.synthetic_italic)
            .with_path(self.path.as_ref())
            .with_path_offset(self.path_offset)
    }
}

impl PageArguments {
    fn draw(&self, layout: &Layout, has_color: bool) -> Result<Image> {
        let mut decoration =
            Decoration::default().with_underline(self.underline).with_strike_through(self.strike_through);
        if let Some(shadow) = &self.shadow {
            decoration = decoration
                .with_shadow_offset(Point::new(shadow[0], shadow[1]))
                .with_shadow_blur(shadow[2])
                .with_shadow_color(self.shadow_color);
        }
        if let Some(width) = self.stroke {
            decoration = decoration.with_stroke_width(width).with_stroke_color(self.stroke_color);
        }
        let options = CacheOptions::default().with_budget(64 << 20).with_phases(16);
        let cache = GlyphCache::new(&options)?;
        let margin = i32::from(self.margin);
        let PixelBox { left, top, width, height } = layout.page_box(&cache, &decoration)?;
        let grown = |length: u32| length.saturating_add(2 * margin as u32);
        let is_grey = [self.color, self.background, decoration.shadow_color, decoration.stroke_color]
            .iter()
            .all(|color| color[..3] == [color[0]; 3]);
        let format = match self.background[3] {
            u8::MAX if is_grey && !has_color => PixelFormat::Grey8,
            u8::MAX => PixelFormat::Rgb8,
            _ => PixelFormat::Rgba8Straight,
        };
        let mut image = Image::new(
            PixelBox::new(
                left.saturating_sub(margin),
                top.saturating_sub(margin),
                grown(width),
                grown(height),
            ),
            format,
        )?;
        image.canvas().fill(&Paint::new(self.background));
        let paint = Paint::new(self.color).with_linear_light(self.linear_light);
        layout.draw(&cache, Point::ZERO, &decoration, &mut image.canvas(), &paint)?;
        Ok(image)
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    require_extension(&arguments.output, &["png"], None)?;
    check_output(&arguments.output)?;
    refuse_overwriting_input(
        &arguments.output,
        arguments.fallback.iter().chain(&arguments.font.font).chain(&arguments.text_file),
    )?;
    let mut fonts = vec![arguments.font.open()?];
    let mut names = arguments.font.name();
    for path in &arguments.fallback {
        fonts.push(open_file(path, 0)?);
        names += &format!(", {}", path.display());
    }
    let options = arguments.glyphs.options();
    check_palette(&fonts, options.palette, &names)?;
    let failure = format!("cannot draw with {names}");
    let layout =
        blame(Layout::new(&arguments.text()?, &fonts, &options, &arguments.layout.options()), &failure)?;
    if !layout.missing().is_empty() {
        let codes: Vec<u32> = layout.missing().iter().copied().map(u32::from).collect();
        let report = format!("no outline for {} in {names}", list_characters(&codes));
        ensure!(
            !layout.glyphs().iter().all(|glyph| glyph.is_hidden && !glyph.is_picture),
            "{report}: its glyphs are only bitmaps or in colour, or it is a saved cache of other text"
        );
        ensure!(!arguments.strict, report);
        warn(&format!("warning: {report}"));
    }
    let is_in_color = |glyph: &LayoutGlyph| {
        glyph.is_picture && fonts[glyph.font as usize].picture_kind(glyph.glyph) == Some(PictureKind::Color)
    };
    let has_color = options.mode.format() == PixelFormat::Rgb8 || layout.glyphs().iter().any(is_in_color);
    write_atomically(
        &arguments.output,
        &encode_image(&blame(arguments.page.draw(&layout, has_color), &failure)?)?,
    )
}
