//! Draws a plain fill from an outline's coverage, in grey, LCD or black and white.
//!
//! A large glyph is drawn in tiles. They are laid out from the glyph's own corner, so clipping never changes a pixel.

use super::plan::{Pen, box_round, to_pixels};
use super::{PixelMode, RenderOptions, stripes};
use crate::coverage::{
    AreaRasteriser, CentreRasteriser, OverlapResolver, Polygon, SPILL, Segments, TILE_HEIGHT, TILE_WIDTH,
    fits_one_tile,
};
use crate::error::Result;
use crate::hint::Warp;
use crate::image::{Blend, Canvas, Image, Paint, PixelBox, PixelFormat};
use crate::limits::MAX_POSITION;
use crate::shape::{Rect, Transform, greater};
use crate::simd::grow;
use crate::spare::{Scratch, Spare};

/// Scratch memory for more points than this is freed after use. It is about a megabyte.
const MAX_SPARE_POINTS: usize = 1 << 16;

static SPARE: Spare<FillScratch> = Spare::new();

/// The size that a polygon is made for: the next of 16, 24, 32, 48, 64 and so on. It then serves the sizes near it too.
#[inline]
pub(crate) fn size_class(pixels_per_em: f32) -> u16 {
    // Those are the floats that have no fraction bits but the first.
    const LATER_BITS: u32 = (1 << (f32::MANTISSA_DIGITS - 2)) - 1;
    f32::from_bits((greater(pixels_per_em, 16.0).to_bits() + LATER_BITS) & !LATER_BITS) as u16
}

/// The polygon of one drawing, and the working memory to make and fill it.
#[derive(Default)]
pub(crate) struct FillScratch {
    pub polygon: Polygon,
    pub segments: Segments,
    pub resolver: OverlapResolver,
    areas: AreaRasteriser,
    centres: CentreRasteriser,
    /// A tile's coverage at each stripe's own resolution.
    unfiltered: Vec<u8>,
    /// A tile's pixels.
    levels: Vec<u8>,
    /// The gamma that was used last, and what it does to each level.
    gamma_table: Option<(f32, [u8; 256])>,
}

impl Scratch for FillScratch {
    #[inline]
    fn is_oversized(&self) -> bool {
        self.polygon.lines.capacity() + self.segments.capacity() + self.resolver.capacity() > MAX_SPARE_POINTS
    }
}

impl FillScratch {
    #[inline(always)]
    pub fn lend<T>(work: impl FnOnce(&mut Self) -> T) -> T {
        SPARE.with(work)
    }
}

#[inline]
pub(super) fn fit_points(Polygon { lines, unit, .. }: &mut Polygon, [across, up]: &Warp) {
    let count = lines.len();
    across.fit_all(&mut lines.xs, count, *unit);
    up.fit_all(&mut lines.ys, count, *unit);
}

/// A polygon in its place on the pixel grid.
pub(crate) struct Fill<'a> {
    /// Its polygon is in stripes from the pen's whole pixel, with y down.
    scratch: &'a mut FillScratch,
    options: &'a RenderOptions,
    pen: Pen,
    place: PixelBox,
}

impl<'a> Fill<'a> {
    /// Fits the scratch memory's polygon to the grid and moves it to the pen. The options have been checked.
    #[inline(always)]
    pub fn new(
        scratch: &'a mut FillScratch,
        warp: Option<&Warp>,
        options: &'a RenderOptions,
        pen: Pen,
    ) -> Result<Self> {
        if let Some(warp) = warp {
            fit_points(&mut scratch.polygon, warp);
        }
        let Polygon { lines, unit, .. } = &mut scratch.polygon;
        let [across, down] = options.mode.stripes().map(|count| count as f32);
        let pixels = to_pixels(options, pen);
        let to_stripes = Transform {
            xx: pixels.xx * across * *unit,
            xy: pixels.xy * across * *unit,
            dx: pixels.dx * across,
            yx: -pixels.yx * down * *unit,
            yy: -pixels.yy * down * *unit,
            dy: -pixels.dy * down,
        };
        let ink = lines.transform(&to_stripes);
        // Rounding flattens ink that a transform has moved absurdly far, which is an error and not a blank.
        let place = if ink.is_empty() && ink.magnitude() <= MAX_POSITION {
            PixelBox::new(pen.whole[0], pen.whole[1], 0, 0)
        } else {
            // The LCD filter spreads ink by one stripe.
            let [width, height] =
                options.mode.stripes().map(|count| if count == 1 { 1.0 } else { 1.0 / 3.0 });
            let ink =
                Rect::new(ink.x_min * width, -ink.y_max * height, ink.x_max * width, -ink.y_min * height);
            box_round(ink, [0.5 * (1.0 - width), 0.5 * (1.0 - height)], pen)?
        };
        Ok(Self { scratch, options, pen, place })
    }

    #[inline]
    pub fn pixel_box(&self) -> PixelBox {
        self.place
    }

    pub fn draw(&mut self, canvas: &mut Canvas<'_>, paint: &Paint) {
        let visible = self.place.intersection(&canvas.clip());
        let channels = self.options.mode.stripes().iter().product();
        for tile in self.tiles(visible) {
            let shown = tile.intersection(&visible);
            match self.fill_levels(tile) {
                Some(Rows { first, stride }) => {
                    let skipped = (shown.top - tile.top) as usize * stride
                        + (shown.left - tile.left) as usize * channels;
                    canvas.paint_rows(
                        shown,
                        &self.scratch.levels[first + skipped..],
                        stride,
                        channels,
                        paint,
                    );
                }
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
        let stride = place.width as usize;
        Image::written_by(place, PixelFormat::Grey8, SPILL, |pixels| {
            if fits_one_tile(place.width, place.height) {
                let window = self.window(place);
                return self.scratch.areas.fill_whole(&self.scratch.polygon.lines, window, pixels, stride);
            }
            for tile in self.tiles(place) {
                let first = (tile.top - place.top) as usize * stride + (tile.left - place.left) as usize;
                let window = self.window(tile);
                self.scratch.areas.fill_part(
                    &self.scratch.polygon.lines,
                    window,
                    &mut pixels[first..],
                    stride,
                );
            }
        })
    }

    /// The stripes that a tile's pixels depend on, which reach one further where they are filtered or compared.
    #[inline]
    fn window(&self, tile: PixelBox) -> PixelBox {
        let [across, down] = self.options.mode.stripes().map(|count| count as u32);
        let margin = |stripes: u32| u32::from(stripes > 1 || self.options.mode == PixelMode::Mono);
        PixelBox::new(
            (tile.left - self.pen.whole[0]) * across as i32 - margin(across) as i32,
            (tile.top - self.pen.whole[1]) * down as i32 - margin(down) as i32,
            tile.width * across + 2 * margin(across),
            tile.height * down + 2 * margin(down),
        )
    }

    /// The tiles that meet `visible`. Each row of them runs leftwards, so that what one spills is written over.
    #[inline]
    fn tiles(&self, visible: PixelBox) -> impl Iterator<Item = PixelBox> + use<> {
        let place = self.place;
        let whole = self.window(place);
        let [width, height] = match self.options.mode.stripes() {
            _ if fits_one_tile(whole.width, whole.height) => [place.width.max(1), place.height.max(1)],
            _ if self.options.mode == PixelMode::Grey => [TILE_WIDTH, TILE_HEIGHT],
            [across, down] => [(TILE_WIDTH - 2) / across as u32, (TILE_HEIGHT - 2) / down as u32],
        };
        let numbers = |offset: i32, length: u32, side: u32| match visible.is_empty() {
            true => 0..0,
            false => offset as u32 / side..(offset as u32 + length).div_ceil(side),
        };
        let columns = numbers(visible.left.wrapping_sub(place.left), visible.width, width);
        numbers(visible.top.wrapping_sub(place.top), visible.height, height).flat_map(move |row| {
            columns.clone().rev().map(move |column| {
                let corner = place.moved((column * width) as i32, (row * height) as i32);
                PixelBox { width, height, ..corner }.intersection(&place)
            })
        })
    }

    /// Puts a tile's pixels in the scratch memory's levels, unless they are all blank.
    fn fill_levels(&mut self, tile: PixelBox) -> Option<Rows> {
        let window = self.window(tile);
        let FillScratch { polygon, areas, centres, unfiltered, levels, gamma_table, .. } = &mut *self.scratch;
        let RenderOptions { mode, gamma, dropout_control, .. } = *self.options;
        let mut stride = window.width as usize;
        let length = stride * window.height as usize;
        grow(levels, length + 2 * SPILL);
        if mode == PixelMode::Mono {
            centres.fill(&polygon.lines, window, dropout_control, levels);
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
            gamma_table.take_if(|table| table.0 != gamma);
            let (_, table) = gamma_table.get_or_insert_with(|| (gamma, gamma_levels(gamma)));
            levels[..length].iter_mut().for_each(|level| *level = table[usize::from(*level)]);
        }
        Some(Rows { first: 0, stride })
    }
}

/// Where a tile's rows lie in a buffer.
struct Rows {
    first: usize,
    stride: usize,
}

fn gamma_levels(gamma: f32) -> [u8; 256] {
    std::array::from_fn(|level| (255.0 * (level as f32 / 255.0).powf(1.0 / gamma) + 0.5) as u8)
}
