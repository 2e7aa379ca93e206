//! The options of `atlas` that size glyphs' boxes and place them on pages.

use crate::cli::BadUsage;
use crate::cli::glyphfield::atlas_job::{Input, least_size};
use crate::cli::glyphfield::choices::{CELL_DIMENSIONS, one_of};
use anyhow::{Result, bail};
use clap::ArgGroup;
use glyphfield::atlas::{AtlasOptions, Axes, Dimensions, GridOptions, Padding, Unit};

const AXES: &[(&str, Axes)] = &[
    ("on", Axes::Both),
    ("horizontal", Axes::Horizontal),
    ("vertical", Axes::Vertical),
    ("off", Axes::None),
];

#[derive(clap::Args)]
#[command(next_help_heading = "Size and layout")]
#[command(group(ArgGroup::new("shape").args(["dimensions", "square4", "any_square", "pots", "potr"])))]
#[command(group(ArgGroup::new("frame").args(["dimensions", "uniformcell"]).multiple(true)))]
pub struct LayoutArguments {
    /// Texels per em.
    #[arg(long, default_value_t = 32.0, value_name = "TEXELS")]
    size: f32,
    /// Choose the page for this size, and then take the largest size that fits on it.
    #[arg(long, value_name = "TEXELS", conflicts_with = "size")]
    minsize: Option<f32>,
    /// Take the largest size that fits --dimensions or --uniformcell.
    #[arg(long, requires = "frame", conflicts_with_all = ["size", "minsize"])]
    fit: bool,
    /// Texels added to a glyph's box and quad: one number, or left, bottom, right and top.
    #[arg(long, visible_alias = "pxpadding", num_args = 1..=4, allow_negative_numbers = true, value_name = "TEXELS")]
    padding: Option<Vec<f32>>,
    /// The same in ems.
    #[arg(long, num_args = 1..=4, allow_negative_numbers = true, value_name = "EMS", conflicts_with = "padding")]
    empadding: Option<Vec<f32>>,
    /// Texels added to a glyph's box but not to its quad, in the same form.
    #[arg(long, num_args = 1..=4, allow_negative_numbers = true, value_name = "TEXELS")]
    outerpxpadding: Option<Vec<f32>>,
    /// The same in ems.
    #[arg(long, num_args = 1..=4, allow_negative_numbers = true, value_name = "EMS", conflicts_with = "outerpxpadding")]
    outerempadding: Option<Vec<f32>>,
    /// Boxes hold the mitres of sharp corners, up to this many times the range outside.
    #[arg(long, default_value_t = 1.0, value_name = "RATIO")]
    miterlimit: f32,
    /// Where a glyph's origin lies on a texel's side. Otherwise the glyph is centred in its box.
    #[arg(long, default_value = "on", value_parser = one_of(AXES), value_name = "AXES")]
    pxalign: Axes,
    /// Blank texels between boxes.
    #[arg(long, default_value_t = 0, value_name = "TEXELS")]
    spacing: u32,
    /// Let boxes of one channel share their blank outermost texels.
    #[arg(long, conflicts_with = "spacing")]
    share_borders: bool,
    /// A fixed page size; further pages are named NAME-1, NAME-2. The default is the smallest that fits.
    #[arg(long, num_args = 2, value_names = ["WIDTH", "HEIGHT"])]
    dimensions: Option<Vec<u32>>,
    /// The smallest square whose side is a multiple of four.
    #[arg(long, aliases = ["square", "square2"])]
    square4: bool,
    /// The smallest square.
    #[arg(long)]
    any_square: bool,
    /// The smallest square whose side is a power of two.
    #[arg(long)]
    pots: bool,
    /// The smallest rectangle whose sides are powers of two.
    #[arg(long)]
    potr: bool,
    /// Pack more tightly, and fail if the glyphs need a second page.
    #[arg(long)]
    single_page: bool,
    /// Give glyphs equal cells, in the order of their codes. The other --uniform options imply it.
    #[arg(long)]
    uniformgrid: bool,
    /// Cells in a row.
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    uniformcols: Option<u32>,
    /// A fixed cell size, with the spacing.
    #[arg(long, num_args = 2, value_names = ["WIDTH", "HEIGHT"])]
    uniformcell: Option<Vec<u32>>,
    /// The shape of a cell whose size is not fixed.
    #[arg(long, value_parser = one_of(CELL_DIMENSIONS), value_name = "SHAPE", conflicts_with = "uniformcell")]
    uniformcellconstraint: Option<Dimensions>,
    /// Where every glyph's origin has the same place in its cell. The default is vertical, which shares the baseline.
    #[arg(long, value_parser = one_of(AXES), value_name = "AXES")]
    uniformorigin: Option<Axes>,
}

fn padding(texels: Option<&[f32]>, ems: Option<&[f32]>) -> Result<Padding> {
    let unit = if ems.is_some() { Unit::Ems } else { Unit::Texels };
    Ok(match texels.or(ems) {
        None => Padding::default(),
        Some(&[width]) => Padding::uniform(width, unit),
        Some(&[left, bottom, right, top]) => Padding { left, bottom, right, top, unit },
        Some(_) => bail!(BadUsage("a padding is one number, or four: left, bottom, right and top".into())),
    })
}

impl LayoutArguments {
    fn grid(&self) -> Option<GridOptions> {
        let usual = GridOptions::default();
        let grid = usual
            .with_columns(self.uniformcols.unwrap_or(usual.columns))
            .with_cell_dimensions(self.uniformcellconstraint.unwrap_or(usual.cell_dimensions))
            .with_fixed_origin(self.uniformorigin.unwrap_or(usual.fixed_origin));
        if let Some(&[width, height]) = self.uniformcell.as_deref() {
            return Some(
                grid.with_cell_dimensions(Dimensions::Fixed).with_cell_width(width).with_cell_height(height),
            );
        }
        let is_implied = self.uniformcols.is_some()
            || self.uniformcellconstraint.is_some()
            || self.uniformorigin.is_some();
        (self.uniformgrid || is_implied).then_some(grid)
    }

    pub fn apply(&self, options: AtlasOptions, inputs: &[Input]) -> Result<AtlasOptions> {
        let size = match self.fit {
            true => least_size(inputs.iter().map(|input| input.scale)),
            false => self.minsize.unwrap_or(self.size),
        };
        let options = options
            .with_size(size)
            .with_fits_size(self.fit || self.minsize.is_some())
            .with_inner_padding(padding(self.padding.as_deref(), self.empadding.as_deref())?)
            .with_outer_padding(padding(self.outerpxpadding.as_deref(), self.outerempadding.as_deref())?)
            .with_miter_limit(self.miterlimit)
            .with_alignment(self.pxalign)
            .with_spacing(self.spacing)
            .with_shares_borders(self.share_borders)
            // Pages of glyphs at the least size of all would be of no use.
            .with_is_single_page(self.single_page || self.fit)
            .with_grid(self.grid());
        if let Some(&[width, height]) = self.dimensions.as_deref() {
            return Ok(options.with_dimensions(Dimensions::Fixed).with_width(width).with_height(height));
        }
        let shapes = [
            (self.square4, Dimensions::Square),
            (self.any_square, Dimensions::AnySquare),
            (self.pots, Dimensions::PowerOfTwoSquare),
            (self.potr, Dimensions::PowerOfTwo),
        ];
        let chosen = shapes.into_iter().find_map(|(is_given, shape)| is_given.then_some(shape));
        Ok(options.with_dimensions(chosen.unwrap_or(Dimensions::Smallest)))
    }
}
