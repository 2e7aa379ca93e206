//! The options that `field` and `atlas` share.

use super::choices::one_of;
use crate::cli::files::extension;
use crate::formats::texture::TextureFormat;
use anyhow::{Context, Result, ensure};
use glyphfield::msdf::{Fitting, TextureKind, TextureOptions};
use std::path::{Path, PathBuf};

const KINDS: &[(&str, TextureKind)] = &[
    ("sdf", TextureKind::Sdf),
    ("psdf", TextureKind::Psdf),
    ("msdf", TextureKind::Msdf),
    ("mtsdf", TextureKind::Mtsdf),
    ("softmask", TextureKind::Coverage),
    ("coverage", TextureKind::Coverage),
    ("hardmask", TextureKind::Mask),
    ("mask", TextureKind::Mask),
    ("color", TextureKind::Color),
];

#[derive(clap::Args)]
pub struct TextureArguments {
    /// The image to write: .png, .bmp, .rgba, .txt or .bin, or as floats .tiff, .fl32 or .binfloat.
    #[arg(short, long, visible_alias = "imageout", value_name = "FILE")]
    pub output: PathBuf,
    /// The image's format, if its name does not say.
    #[arg(long)]
    format: Option<TextureFormat>,
    /// What the texels hold.
    #[arg(long = "type", value_name = "TYPE", default_value = "msdf", value_parser = one_of(KINDS))]
    kind: TextureKind,
    /// The span of distances, in texels, between the least value and the greatest.
    #[arg(long, default_value_t = 4.0, value_name = "TEXELS")]
    pxrange: f32,
    /// A joint that turns by more than this is a corner.
    #[arg(long, default_value_t = 8.0, value_name = "DEGREES")]
    corner_angle: f32,
    /// Leave in the artifacts that interpolating three channels can cause.
    #[arg(long)]
    no_error_correction: bool,
    /// Adjust texels so that the sampled edge is right, or keep exact distances. Auto adjusts msdf and mtsdf.
    #[arg(long, default_value = "auto", value_parser = one_of(&[("auto", Fitting::Auto), ("exact", Fitting::Exact), ("edges", Fitting::Edges)]))]
    fitting: Fitting,
}

/// Keeps an output that may have any name from replacing a font.
pub fn refuse_font_name(output: &Path) -> Result<()> {
    let is_font = ["ttf", "otf", "ttc", "otc", "woff", "woff2"].contains(&&*extension(output));
    ensure!(!is_font, "{}: the output is not a font; choose another name", output.display());
    Ok(())
}

impl TextureArguments {
    pub fn resolve(&self) -> Result<(TextureOptions, TextureFormat)> {
        refuse_font_name(&self.output)?;
        let format =
            self.format.or(TextureFormat::with_extension(&extension(&self.output))).with_context(|| {
                format!(
                    "{}: name the output .png, .tiff, .bin or .binfloat, or give --format",
                    self.output.display()
                )
            })?;
        format.check_holds(self.kind)?;
        let options = TextureOptions::default()
            .with_kind(self.kind)
            .with_range(self.pxrange)
            .with_is_float(format.is_float())
            .with_corner_angle(self.corner_angle)
            .with_error_correction(!self.no_error_correction)
            .with_fitting(self.fitting);
        Ok((options, format))
    }
}
