//! The options of an [`Atlas`](super::Atlas).

use crate::error::{Result, check_range, ensure};
use crate::limits::{MAX_IMAGE_SIDE, MAX_MITER_LIMIT, MAX_TEXTURE_RANGE, MAX_THREADS};
use crate::msdf::TextureOptions;

/// How the size of an atlas's pages, or of its grid's cells, is chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dimensions {
    /// The least area. A page is nearly square, and without a grid its width is a multiple of four.
    #[default]
    Smallest,
    /// As given.
    Fixed,
    /// The least square whose side is a multiple of four.
    Square,
    /// The least rectangle whose sides are powers of two.
    PowerOfTwo,
    /// The least square whose side is a power of two.
    PowerOfTwoSquare,
    /// The least square.
    AnySquare,
    /// The least square whose side is even.
    EvenSquare,
}

impl Dimensions {
    pub(super) fn is_square(self) -> bool {
        matches!(self, Self::Square | Self::PowerOfTwoSquare | Self::AnySquare | Self::EvenSquare)
    }

    pub(super) fn is_power_of_two(self) -> bool {
        matches!(self, Self::PowerOfTwo | Self::PowerOfTwoSquare)
    }

    /// What a side must be a multiple of.
    pub(super) fn step(self) -> u32 {
        match self {
            Self::Square => 4,
            Self::EvenSquare => 2,
            _ => 1,
        }
    }
}

/// What a length in an atlas is measured in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// Texels, whatever the size.
    #[default]
    Texels,
    /// Ems at the atlas's size. A font's scale does not change them.
    Ems,
}

impl Unit {
    /// The texels in one unit, at `size` texels per em.
    pub(super) fn texels(self, size: f32) -> f32 {
        if self == Self::Ems { size } else { 1.0 }
    }
}

/// The directions in which a rule about glyphs' origins holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Axes {
    /// In x and in y.
    #[default]
    Both,
    /// Only in x.
    Horizontal,
    /// Only in y, which is the baseline.
    Vertical,
    /// In neither.
    None,
}

impl Axes {
    /// Whether x is among them.
    pub fn has_x(self) -> bool {
        matches!(self, Self::Both | Self::Horizontal)
    }

    /// Whether y is among them.
    pub fn has_y(self) -> bool {
        matches!(self, Self::Both | Self::Vertical)
    }
}

/// Room on each side of a glyph. A side may be negative.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Padding {
    /// To the left.
    pub left: f32,
    /// Below.
    pub bottom: f32,
    /// To the right.
    pub right: f32,
    /// Above.
    pub top: f32,
    /// What the sides are measured in.
    pub unit: Unit,
}

impl Padding {
    /// The same room on every side.
    pub fn uniform(width: f32, unit: Unit) -> Self {
        Self { left: width, bottom: width, right: width, top: width, unit }
    }

    pub(super) fn sides(self) -> [f32; 4] {
        [self.left, self.bottom, self.right, self.top]
    }

    pub(super) fn in_texels(self, size: f32) -> Self {
        let [left, bottom, right, top] = self.sides().map(|side| side * self.unit.texels(size));
        Self { left, bottom, right, top, unit: Unit::Texels }
    }
}

/// A layout in equal cells. Glyphs with ink fill them row by row from the top left, in the order that they are listed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct GridOptions {
    /// Cells in a row. The default, 0, chooses them.
    pub columns: u32,
    /// How the size of a cell is chosen.
    pub cell_dimensions: Dimensions,
    /// A cell's width if its dimensions are fixed. It includes the spacing.
    pub cell_width: u32,
    /// The same for its height.
    pub cell_height: u32,
    /// Where every glyph's origin has the same place in its cell. Otherwise the glyph is centred. The default is
    /// vertical, which shares the baseline.
    pub fixed_origin: Axes,
}

setters!(GridOptions {
    with_columns(columns: u32),
    with_cell_dimensions(cell_dimensions: Dimensions),
    with_cell_width(cell_width: u32),
    with_cell_height(cell_height: u32),
    with_fixed_origin(fixed_origin: Axes),
});

impl Default for GridOptions {
    fn default() -> Self {
        Self {
            columns: 0,
            cell_dimensions: Dimensions::Smallest,
            cell_width: 0,
            cell_height: 0,
            fixed_origin: Axes::Vertical,
        }
    }
}

/// How an atlas is made.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AtlasOptions {
    /// Texels per em. The default is 32.
    pub size: f32,
    /// `size` is only the least. It grows as far as the page, or the grid's cells, have room.
    pub fits_size: bool,
    /// What the texels hold.
    pub texture: TextureOptions,
    /// What the texture's range and its middle are measured in.
    pub range_unit: Unit,
    /// Texels added on every side of a glyph's box, beyond its distance range.
    pub padding: u32,
    /// Room that is added in the same way, side by side and in any amount.
    pub inner_padding: Padding,
    /// More room in each box, which is to be left out of the glyph's quad.
    pub outer_padding: Padding,
    /// Boxes hold the mitres of sharp corners, up to this many times the range outside. The default, 1, adds nothing.
    pub miter_limit: f32,
    /// Where a glyph's origin lies on a texel's side. Otherwise the glyph is centred in its box, which may be a texel
    /// smaller. The default is both axes.
    pub alignment: Axes,
    /// Blank texels between boxes.
    pub spacing: u32,
    /// Neighbouring boxes share their outermost texels, which are blank. It applies to one channel, without spacing,
    /// negative padding or a grid.
    pub shares_borders: bool,
    /// How the size of a page is chosen.
    pub dimensions: Dimensions,
    /// A page's width if the dimensions are fixed, or else the most it may be. The default is 8192.
    pub width: u32,
    /// The same for its height. Glyphs that do not fit go on further pages.
    pub height: u32,
    /// Glyphs are packed more tightly, which takes longer, and it is a failure if they need a second page.
    pub is_single_page: bool,
    /// Lays the glyphs out in equal cells.
    pub grid: Option<GridOptions>,
    /// A glyph that is damaged or past a limit is left out, and is no failure.
    pub skips_faulty_glyphs: bool,
    /// Threads to work on. The default, 1, starts none. The texels are the same for any number.
    pub threads: u32,
}

setters!(AtlasOptions {
    with_size(size: f32),
    with_fits_size(fits_size: bool),
    with_texture(texture: TextureOptions),
    with_range_unit(range_unit: Unit),
    with_padding(padding: u32),
    with_inner_padding(inner_padding: Padding),
    with_outer_padding(outer_padding: Padding),
    with_miter_limit(miter_limit: f32),
    with_alignment(alignment: Axes),
    with_spacing(spacing: u32),
    with_shares_borders(shares_borders: bool),
    with_dimensions(dimensions: Dimensions),
    with_width(width: u32),
    with_height(height: u32),
    with_is_single_page(is_single_page: bool),
    with_grid(grid: Option<GridOptions>),
    with_skips_faulty_glyphs(skips_faulty_glyphs: bool),
    with_threads(threads: u32),
});

impl Default for AtlasOptions {
    fn default() -> Self {
        Self {
            size: 32.0,
            fits_size: false,
            texture: TextureOptions::default(),
            range_unit: Unit::Texels,
            padding: 0,
            inner_padding: Padding::default(),
            outer_padding: Padding::default(),
            miter_limit: 1.0,
            alignment: Axes::Both,
            spacing: 0,
            shares_borders: false,
            dimensions: Dimensions::Smallest,
            width: 8192,
            height: 8192,
            is_single_page: false,
            grid: None,
            skips_faulty_glyphs: false,
            threads: 1,
        }
    }
}

impl AtlasOptions {
    /// Checks all but the size, whose range depends on each font's scale.
    pub(super) fn check(&self) -> Result<()> {
        let mut texture = self.texture;
        if self.range_unit == Unit::Ems {
            // In texels it is checked once the size is known.
            check_range("the distance range", texture.range, 0.0, MAX_TEXTURE_RANGE)?;
            texture.range = 1.0;
        }
        texture.check()?;
        for side in self.paddings() {
            check_range("the padding", side, -(MAX_IMAGE_SIDE as f32), MAX_IMAGE_SIDE as f32)?;
        }
        check_range("the mitre limit", self.miter_limit, 0.0, MAX_MITER_LIMIT)?;
        let is_side = |side: u32| (1..=MAX_IMAGE_SIDE).contains(&side);
        ensure!(
            is_side(self.width) && is_side(self.height) && self.spacing <= MAX_IMAGE_SIDE,
            InvalidArgument,
            "a page's width and height must be from 1 to {MAX_IMAGE_SIDE}, and the spacing no more"
        );
        if let Some(grid) = self.grid {
            ensure!(
                grid.cell_dimensions != Dimensions::Fixed
                    || (is_side(grid.cell_width) && is_side(grid.cell_height)),
                InvalidArgument,
                "a cell's width and height must be from 1 to {MAX_IMAGE_SIDE}"
            );
            ensure!(
                grid.columns <= MAX_IMAGE_SIDE,
                InvalidArgument,
                "a grid has at most {MAX_IMAGE_SIDE} columns"
            );
        }
        ensure!(
            (1..=MAX_THREADS).contains(&self.threads),
            InvalidArgument,
            "{} threads were asked for; give 1 to {MAX_THREADS}",
            self.threads
        );
        Ok(())
    }

    fn paddings(&self) -> impl Iterator<Item = f32> {
        self.inner_padding.sides().into_iter().chain(self.outer_padding.sides())
    }

    /// The texture's options with the range in texels, at `size` texels per em.
    pub(super) fn texture_at(&self, size: f32) -> TextureOptions {
        let texels = self.range_unit.texels(size);
        self.texture
            .with_range(self.texture.range * texels)
            .with_range_middle(self.texture.range_middle * texels)
    }

    /// Whether boxes do share their outermost texels.
    pub(super) fn has_shared_borders(&self) -> bool {
        self.shares_borders
            && self.texture.kind.channels() == 1
            && self.spacing == 0
            && self.grid.is_none()
            && self.paddings().all(|side| side >= 0.0)
    }
}
