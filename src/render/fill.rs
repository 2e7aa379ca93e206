//! Draws a plain fill from an outline's coverage, in grey, LCD or black and white.
//!
//! A large glyph is drawn in tiles. They are laid out from the glyph's own corner, so clipping never changes a pixel.

use super::placement::{Pen, box_around, to_pixels};
use super::{PixelMode, RenderOptions, stripes};
use crate::coverage::{
    AreaRasteriser, CentreRasteriser, Flattener, OverlapResolver, Polygon, SPILL, TILE_HEIGHT, TILE_WIDTH,
    fits_one_tile,
};
use crate::error::Result;
use crate::field::Warp;
use crate::font::PlainOutline;
use crate::image::{Blend, Canvas, Image, Paint, PixelBox, PixelFormat};
use crate::limits::MAX_POSITION;
use crate::shape::{Rect, Transform, greater};
use crate::simd::grow;
use crate::spare::{Scratch, Spare};

/// Scratch memory for more points than this is freed after use. It is about a megabyte.
const MAX_SPARE_POINTS: usize = 1 << 16;

pub(super) static SPARE: Spare<FillScratch> = Spare::new();

/// Rounds a size up to the next of 16, 24, 32, 48, 64 and so on. One polygon serves all the sizes of such a class.
#[inline]
pub(crate) fn size_class(pixels_per_em: f32) -> u16 {
    // These sizes are the floats whose mantissas have no bit set but the first, so the later bits are rounded up.
    const LATER_BITS: u32 = (1 << (f32::MANTISSA_DIGITS - 2)) - 1;
    f32::from_bits((greater(pixels_per_em, 16.0).to_bits() + LATER_BITS) & !LATER_BITS) as u16
}

/// The polygon of one drawing, and the working memory to make and fill it.
#[derive(Default)]
pub(crate) struct FillScratch {
    pub polygon: Polygon,
    pub outline: PlainOutline,
    pub flattener: Flattener,
    pub resolver: OverlapResolver,
    pub areas: AreaRasteriser,
    centres: CentreRasteriser,
    /// A tile's coverage at each stripe's own resolution.
    unfiltered: Vec<u8>,
    /// A tile's pixels.
    levels: Vec<u8>,
    /// The table for the gamma that was used last.
    gamma_table: Option<GammaTable>,
}

impl Scratch for FillScratch {
    #[inline]
    fn is_oversized(&self) -> bool {
        self.polygon.lines.capacity() + self.flattener.segments.capacity() + self.resolver.capacity()
            > MAX_SPARE_POINTS
    }
}

impl FillScratch {
    /// Runs `work` with scratch memory that no other thread is using.
    #[inline(always)]
    pub fn lend<T>(work: impl FnOnce(&mut Self) -> T) -> T {
        SPARE.with(work)
    }
}

/// Moves a polygon's points through a warp.
#[inline]
pub(crate) fn fit_points(polygon: &mut Polygon, warp: &Warp) {
    let count = polygon.lines.len();
    warp.x.fit_all(&mut polygon.lines.xs, count, polygon.unit);
    warp.y.fit_all(&mut polygon.lines.ys, count, polygon.unit);
}

/// A polygon in its place on the pixel grid.
pub(crate) struct Fill<'a> {
    /// Its polygon is measured in stripes from the pen's whole pixel, with y down. A grey pixel is one stripe.
    scratch: &'a mut FillScratch,
    options: &'a RenderOptions,
    pen: Pen,
    /// The pixels that the ink touches.
    place: PixelBox,
}

impl<'a> Fill<'a> {
    /// Moves the scratch memory's polygon to the pen. The options have been checked.
    #[inline(always)]
    pub fn new(scratch: &'a mut FillScratch, options: &'a RenderOptions, pen: Pen) -> Result<Self> {
        let unit = scratch.polygon.unit;
        let [x_stripes, y_stripes] = options.mode.stripes().map(|count| count as f32);
        let pixels = to_pixels(options, pen);
        let to_stripes = Transform {
            xx: pixels.xx * x_stripes * unit,
            xy: pixels.xy * x_stripes * unit,
            dx: pixels.dx * x_stripes,
            yx: -pixels.yx * y_stripes * unit,
            yy: -pixels.yy * y_stripes * unit,
            dy: -pixels.dy * y_stripes,
        };
        let ink = scratch.polygon.lines.transform(&to_stripes);
        let place = pixels_touched(ink, options.mode, pen)?;
        Ok(Self { scratch, options, pen, place })
    }

    #[inline]
    pub fn pixel_box(&self) -> PixelBox {
        self.place
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, paint: &Paint) {
        let visible = self.place.intersection(&canvas.clip());
        let channels = self.options.mode.channels();
        for tile in self.tiles(visible) {
            let shown = tile.intersection(&visible);
            match self.fill_levels(tile) {
                Some(Rows { first, stride }) => {
                    let hidden_rows = (shown.top - tile.top) as usize;
                    let hidden_columns = (shown.left - tile.left) as usize;
                    let levels =
                        &self.scratch.levels[first + hidden_rows * stride + hidden_columns * channels..];
                    canvas.paint_rows(shown, levels, stride, channels, paint);
                }
                // A blank tile changes the canvas only if it replaces what is there.
                None if paint.blend == Blend::Replace => canvas.paint_area(shown, [0; 3], paint),
                None => {}
            }
        }
    }

    #[inline(always)]
    pub fn render(&mut self) -> Result<Image> {
        let place = self.place;
        if self.options.mode != PixelMode::Grey || self.options.gamma != 1.0 || place.is_empty() {
            let mut image = Image::new(place, self.options.mode.format())?;
            self.draw(&mut image.canvas(), &Paint::COVERAGE);
            return Ok(image);
        }
        // Plain grey coverage needs no further work, so it is summed straight into the image.
        let stride = place.width as usize;
        if fits_one_tile(place.width, place.height) {
            let window = place.moved(-self.pen.column, -self.pen.row);
            let FillScratch { areas, polygon, .. } = &mut *self.scratch;
            let fill = |pixels: &mut [u8]| areas.fill_whole(&polygon.lines, window, pixels, stride);
            return Image::written_by(place, PixelFormat::Grey8, SPILL, fill);
        }
        Image::written_by(place, PixelFormat::Grey8, SPILL, |pixels| {
            for tile in self.tiles(place) {
                let first = (tile.top - place.top) as usize * stride + (tile.left - place.left) as usize;
                let window = self.window(tile);
                let FillScratch { areas, polygon, .. } = &mut *self.scratch;
                areas.fill_part(&polygon.lines, window, &mut pixels[first..], stride);
            }
        })
    }

    /// The stripes that a tile's pixels depend on, in the polygon's coordinates.
    ///
    /// The LCD filter and dropout control each look one stripe beyond the tile.
    #[inline]
    fn window(&self, tile: PixelBox) -> PixelBox {
        let [x_stripes, y_stripes] = self.options.mode.stripes().map(|count| count as u32);
        let is_mono = self.options.mode == PixelMode::Mono;
        let x_margin = u32::from(x_stripes > 1 || is_mono);
        let y_margin = u32::from(y_stripes > 1 || is_mono);
        PixelBox::new(
            (tile.left - self.pen.column) * x_stripes as i32 - x_margin as i32,
            (tile.top - self.pen.row) * y_stripes as i32 - y_margin as i32,
            tile.width * x_stripes + 2 * x_margin,
            tile.height * y_stripes + 2 * y_margin,
        )
    }

    /// The width and the height of a tile, in pixels.
    #[inline]
    fn tile_size(&self) -> [u32; 2] {
        let whole = self.window(self.place);
        if fits_one_tile(whole.width, whole.height) {
            return [self.place.width.max(1), self.place.height.max(1)];
        }
        if self.options.mode == PixelMode::Grey {
            return [TILE_WIDTH, TILE_HEIGHT];
        }
        // The tile's window must fit, with its margin on both sides.
        let [x_stripes, y_stripes] = self.options.mode.stripes();
        [(TILE_WIDTH - 2) / x_stripes as u32, (TILE_HEIGHT - 2) / y_stripes as u32]
    }

    /// The tiles that meet `visible`.
    ///
    /// The rasteriser may write up to [`SPILL`] zeros past the end of a tile's rows. Each row of tiles runs from right
    /// to left, because the zeros from the last tile of a row wrap round to the first, which must then be drawn after
    /// it.
    #[inline]
    fn tiles(&self, visible: PixelBox) -> impl Iterator<Item = PixelBox> + use<> {
        let place = self.place;
        let [width, height] = self.tile_size();
        let tile_numbers = |offset: i32, length: u32, side: u32| {
            if visible.is_empty() {
                0..0
            } else {
                offset as u32 / side..(offset as u32 + length).div_ceil(side)
            }
        };
        let columns = tile_numbers(visible.left.wrapping_sub(place.left), visible.width, width);
        let rows = tile_numbers(visible.top.wrapping_sub(place.top), visible.height, height);
        rows.flat_map(move |row| {
            columns.clone().rev().map(move |column| {
                let corner = place.moved((column * width) as i32, (row * height) as i32);
                PixelBox { width, height, ..corner }.intersection(&place)
            })
        })
    }

    /// Puts a tile's pixels in the scratch memory's levels and says where. It may give `None` if all are blank.
    fn fill_levels(&mut self, tile: PixelBox) -> Option<Rows> {
        let window = self.window(tile);
        let FillScratch { polygon, areas, centres, unfiltered, levels, gamma_table, .. } = &mut *self.scratch;
        let RenderOptions { mode, gamma, dropout_control, .. } = *self.options;
        let mut stride = window.width as usize;
        let length = stride * window.height as usize;
        grow(levels, length + 2 * SPILL);
        if mode == PixelMode::Mono {
            centres.fill(&polygon.lines, window, dropout_control, levels);
            // The tile starts one row and one column into its window.
            return Some(Rows { first: stride + 1, stride });
        }
        let coverage = if mode == PixelMode::Grey { &mut *levels } else { &mut *unfiltered };
        grow(coverage, length + 2 * SPILL);
        if tile == self.place {
            areas.fill_whole(&polygon.lines, window, coverage, stride);
        } else if !areas.fill_part(&polygon.lines, window, coverage, stride) {
            return None;
        }
        if mode != PixelMode::Grey {
            stride = stripes::filter(mode, tile, unfiltered, levels);
        }
        if gamma != 1.0 {
            gamma_table.take_if(|table| table.gamma != gamma);
            gamma_table.get_or_insert_with(|| GammaTable::new(gamma)).apply(&mut levels[..length]);
        }
        Some(Rows { first: 0, stride })
    }
}

/// The pixels that ink touches. The ink's box is in stripes from the pen's whole pixel, with y down.
#[inline(always)]
fn pixels_touched(ink: Rect, mode: PixelMode, pen: Pen) -> Result<PixelBox> {
    // Ink that a transform has moved absurdly far also has an empty box, after rounding. That is left to fail below.
    if ink.is_empty() && ink.magnitude() <= MAX_POSITION {
        return Ok(pen.empty_box());
    }
    let [stripe_width, stripe_height] = mode.stripes().map(|count| if count == 1 { 1.0 } else { 1.0 / 3.0 });
    let in_pixels = Rect::new(
        ink.x_min * stripe_width,
        -ink.y_max * stripe_height,
        ink.x_max * stripe_width,
        -ink.y_min * stripe_height,
    );
    // The LCD filter spreads ink by one stripe.
    box_around(in_pixels, [0.5 * (1.0 - stripe_width), 0.5 * (1.0 - stripe_height)], pen)
}

/// Where a tile's rows lie in a buffer.
struct Rows {
    first: usize,
    stride: usize,
}

/// What one gamma does to each level.
struct GammaTable {
    gamma: f32,
    levels: [u8; 256],
}

impl GammaTable {
    fn new(gamma: f32) -> Self {
        let corrected = |level: usize| (255.0 * (level as f32 / 255.0).powf(1.0 / gamma) + 0.5) as u8;
        Self { gamma, levels: std::array::from_fn(corrected) }
    }

    #[inline]
    fn apply(&self, levels: &mut [u8]) {
        for level in levels {
            *level = self.levels[usize::from(*level)];
        }
    }
}
