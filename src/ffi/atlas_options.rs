//! The options of an atlas that is made at once.

use super::pointers::*;
use super::status::gfld_status;
use super::texture::{gfld_texture_options, read_texture_options};
use crate::atlas::{AtlasOptions, Axes, Dimensions, GridOptions, Padding, Unit};
use crate::error::Result;

/// The least area. A page is nearly square, and without a grid its width is a multiple of four.
pub const GFLD_DIMENSIONS_SMALLEST: u32 = 0;
/// As given.
pub const GFLD_DIMENSIONS_FIXED: u32 = 1;
/// The least square whose side is a multiple of four.
pub const GFLD_DIMENSIONS_SQUARE: u32 = 2;
/// The least rectangle whose sides are powers of two.
pub const GFLD_DIMENSIONS_POWER_OF_TWO: u32 = 3;
/// The least square whose side is a power of two.
pub const GFLD_DIMENSIONS_POWER_OF_TWO_SQUARE: u32 = 4;
/// The least square.
pub const GFLD_DIMENSIONS_ANY_SQUARE: u32 = 5;
/// The least square whose side is even.
pub const GFLD_DIMENSIONS_EVEN_SQUARE: u32 = 6;
const DIMENSIONS: [(u32, Dimensions); 7] = [
    (GFLD_DIMENSIONS_SMALLEST, Dimensions::Smallest),
    (GFLD_DIMENSIONS_FIXED, Dimensions::Fixed),
    (GFLD_DIMENSIONS_SQUARE, Dimensions::Square),
    (GFLD_DIMENSIONS_POWER_OF_TWO, Dimensions::PowerOfTwo),
    (GFLD_DIMENSIONS_POWER_OF_TWO_SQUARE, Dimensions::PowerOfTwoSquare),
    (GFLD_DIMENSIONS_ANY_SQUARE, Dimensions::AnySquare),
    (GFLD_DIMENSIONS_EVEN_SQUARE, Dimensions::EvenSquare),
];

/// Texels, whatever the size.
pub const GFLD_UNIT_TEXELS: u32 = 0;
/// Ems at the atlas's size. A font's scale does not change them.
pub const GFLD_UNIT_EMS: u32 = 1;
const UNITS: [(u32, Unit); 2] = [(GFLD_UNIT_TEXELS, Unit::Texels), (GFLD_UNIT_EMS, Unit::Ems)];

/// In x and in y.
pub const GFLD_AXES_BOTH: u32 = 0;
/// Only in x.
pub const GFLD_AXES_HORIZONTAL: u32 = 1;
/// Only in y, which is the baseline.
pub const GFLD_AXES_VERTICAL: u32 = 2;
/// In neither.
pub const GFLD_AXES_NONE: u32 = 3;
const AXES: [(u32, Axes); 4] = [
    (GFLD_AXES_BOTH, Axes::Both),
    (GFLD_AXES_HORIZONTAL, Axes::Horizontal),
    (GFLD_AXES_VERTICAL, Axes::Vertical),
    (GFLD_AXES_NONE, Axes::None),
];

/// Room on each side of a glyph. A side may be negative. Frozen.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_padding {
    pub left: f32,
    pub bottom: f32,
    pub right: f32,
    pub top: f32,
    /// A `GFLD_UNIT_` value.
    pub unit: u32,
}

impl From<Padding> for gfld_padding {
    fn from(Padding { left, bottom, right, top, unit }: Padding) -> Self {
        Self { left, bottom, right, top, unit: unit as u32 }
    }
}

fn read_padding(gfld_padding { left, bottom, right, top, unit }: gfld_padding) -> Result<Padding> {
    Ok(Padding { left, bottom, right, top, unit: choice(unit, "unit", &UNITS)? })
}

/// How an atlas is laid out.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_atlas_options {
    pub struct_size: u32,
    /// Texels per em. The default is 32.
    pub size: f32,
    /// Texels added on every side of a glyph's box, beyond its distance range.
    pub padding: u32,
    /// Blank texels between boxes.
    pub spacing: u32,
    /// A `GFLD_DIMENSIONS_` value.
    pub dimensions: u32,
    /// A page's size if the dimensions are fixed, or else the most it may be. The default is 8192.
    pub width: u32,
    pub height: u32,
    /// Threads to work on. The default, 1, starts none. The texels are the same for any number.
    pub threads: u32,
    /// 1 makes `size` only the least. It grows as far as the page, or the grid's cells, have room.
    pub fits_size: u32,
    /// The `GFLD_UNIT_` value of the texture's range and of its middle. The default is texels.
    pub range_unit: u32,
    /// Room that is added as `padding` is, side by side and in any amount.
    pub inner_padding: gfld_padding,
    /// More room in each box, which is to be left out of the glyph's quad.
    pub outer_padding: gfld_padding,
    /// Boxes hold the mitres of sharp corners, up to this many times the range outside. The default, 1, adds nothing.
    pub miter_limit: f32,
    /// A `GFLD_AXES_` value: where a glyph's origin lies on a texel's side. Otherwise the glyph is centred in its box.
    /// The default is both.
    pub alignment: u32,
    /// 1 lets neighbouring boxes share their outermost texels, which are blank. It applies to one channel, without
    /// spacing, negative padding or a grid.
    pub shares_borders: u32,
    /// 1 packs more tightly, which takes longer, and gives `GFLD_LIMIT_EXCEEDED` if a second page is needed.
    pub is_single_page: u32,
    /// 1 leaves out a glyph that is damaged or past a limit. The default, 0, fails and names the glyph.
    pub skips_faulty_glyphs: u32,
    /// 1 gives the glyphs that have ink equal cells, row by row in the order that they are listed. The fields below
    /// describe those.
    pub is_grid: u32,
    /// Cells in a row. The default, 0, chooses them.
    pub columns: u32,
    /// A `GFLD_DIMENSIONS_` value.
    pub cell_dimensions: u32,
    /// A cell's size if its dimensions are fixed. It includes the spacing.
    pub cell_width: u32,
    pub cell_height: u32,
    /// A `GFLD_AXES_` value: where every glyph's origin has the same place in its cell. Otherwise the glyph is centred.
    /// The default is vertical.
    pub fixed_origin: u32,
}

impl Default for gfld_atlas_options {
    fn default() -> Self {
        let usual = AtlasOptions::default();
        let grid = GridOptions::default();
        Self {
            struct_size: 0,
            size: usual.size,
            padding: usual.padding,
            spacing: usual.spacing,
            dimensions: usual.dimensions as u32,
            width: usual.width,
            height: usual.height,
            threads: usual.threads,
            fits_size: usual.fits_size.into(),
            range_unit: usual.range_unit as u32,
            inner_padding: usual.inner_padding.into(),
            outer_padding: usual.outer_padding.into(),
            miter_limit: usual.miter_limit,
            alignment: usual.alignment as u32,
            shares_borders: usual.shares_borders.into(),
            is_single_page: usual.is_single_page.into(),
            skips_faulty_glyphs: usual.skips_faulty_glyphs.into(),
            is_grid: usual.grid.is_some().into(),
            columns: grid.columns,
            cell_dimensions: grid.cell_dimensions as u32,
            cell_width: grid.cell_width,
            cell_height: grid.cell_height,
            fixed_origin: grid.fixed_origin as u32,
        }
    }
}

pub(super) unsafe fn read_atlas_options(
    options: *const gfld_atlas_options,
    texture: *const gfld_texture_options,
) -> Result<AtlasOptions> {
    let given = read_options(options, "the atlas options")?;
    let grid = GridOptions {
        columns: given.columns,
        cell_dimensions: choice(given.cell_dimensions, "choice of dimensions", &DIMENSIONS)?,
        cell_width: given.cell_width,
        cell_height: given.cell_height,
        fixed_origin: choice(given.fixed_origin, "choice of axes", &AXES)?,
    };
    Ok(AtlasOptions {
        size: given.size,
        fits_size: flag(given.fits_size, "fits_size")?,
        texture: read_texture_options(texture)?,
        range_unit: choice(given.range_unit, "unit", &UNITS)?,
        padding: given.padding,
        inner_padding: read_padding(given.inner_padding)?,
        outer_padding: read_padding(given.outer_padding)?,
        miter_limit: given.miter_limit,
        alignment: choice(given.alignment, "choice of axes", &AXES)?,
        spacing: given.spacing,
        shares_borders: flag(given.shares_borders, "shares_borders")?,
        dimensions: choice(given.dimensions, "choice of dimensions", &DIMENSIONS)?,
        width: given.width,
        height: given.height,
        is_single_page: flag(given.is_single_page, "is_single_page")?,
        grid: flag(given.is_grid, "is_grid")?.then_some(grid),
        skips_faulty_glyphs: flag(given.skips_faulty_glyphs, "skips_faulty_glyphs")?,
        threads: given.threads,
    })
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_atlas_options_init(
    options: *mut gfld_atlas_options,
    size: usize,
) -> gfld_status {
    init_options(options, size)
}
