//! Paints many small glyphs in one pass, from copies of their coverage that need no masking or measuring.
//!
//! At text sizes, finding out how to paint a glyph takes longer than painting it. A [`Stamp`] is padded with zeros to
//! whole tiles, so that one check for room is all that is left to do for it.

use super::canvas::{GROUP, KEEP_FIRST};
use super::groups::{mix_group, mix_premultiplied_group};
use super::{Blend, COLOUR_PIXELS, Canvas, Paint, PixelBox, PixelFormat, WIDE_GROUP};
use crate::error::Result;
use crate::memory;
use crate::simd::vectorised;

const TILE_WIDTH: usize = GROUP;
const TILE_ROWS: usize = WIDE_GROUP / TILE_WIDTH;

type Tile = [[u8; TILE_WIDTH]; TILE_ROWS];

/// One glyph's coverage among [`Stamps`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Stamp {
    /// The glyph's own pixels, without the padding.
    place: PixelBox,
    first_tile: u32,
}

impl Stamp {
    /// A checked position and a glyph's offset from it are too small to overflow.
    #[inline(always)]
    pub fn moved(self, dx: i32, dy: i32) -> Self {
        let place = PixelBox { left: self.place.left + dx, top: self.place.top + dy, ..self.place };
        Self { place, ..self }
    }
}

/// The tiles of stamps. Each stamp has its columns of them from the left, and each column runs from the top.
#[derive(Default)]
pub(crate) struct Stamps(Vec<Tile>);

impl Stamps {
    /// Copies grey coverage that has no padding between its rows, and [`WIDE_GROUP`] bytes after the last.
    pub fn add(&mut self, place: PixelBox, coverage: &[u8]) -> Result<Stamp> {
        let (width, height) = (place.width as usize, place.height as usize);
        let first_tile = self.0.len();
        let tiles_down = height.div_ceil(TILE_ROWS);
        memory::extend(
            &mut self.0,
            std::iter::repeat_n(Tile::default(), width.div_ceil(TILE_WIDTH) * tiles_down),
        )?;
        let rows = self.0[first_tile..].as_flattened_mut();
        for (column, left) in (0..width).step_by(TILE_WIDTH).enumerate() {
            let keep = &KEEP_FIRST[TILE_WIDTH - (width - left).min(TILE_WIDTH)..][..TILE_WIDTH];
            for (y, row) in rows[column * tiles_down * TILE_ROWS..][..height].iter_mut().enumerate() {
                let from = &coverage[y * width + left..][..TILE_WIDTH];
                *row = std::array::from_fn(|lane| from[lane] & keep[lane]);
            }
        }
        Ok(Stamp { place, first_tile: first_tile as u32 })
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

impl Canvas<'_> {
    /// Whether stamps are quicker to paint than glyphs are.
    pub(crate) fn takes_stamps(&self, paint: &Paint) -> bool {
        let is_plain = paint.blend == Blend::Over && !paint.linear_light;
        match self.format() {
            PixelFormat::Grey8 => is_plain && paint.color[3] == u8::MAX,
            PixelFormat::Rgba8 | PixelFormat::Bgra8 => is_plain,
            _ => false,
        }
    }

    /// Paints stamps in order, on a canvas that [takes them](Self::takes_stamps).
    pub(crate) fn paint_stamps(&mut self, stamps: &Stamps, placed: &[Stamp], paint: &Paint) {
        let [red, green, blue, alpha] = paint.color;
        let luma = paint.luma();
        let ink = if self.format() == PixelFormat::Bgra8 { [blue, green, red] } else { [red, green, blue] };
        vectorised!(simd => match self.format() {
            PixelFormat::Grey8 => self.each_tile(stamps, placed, paint, #[inline(always)] move |[upper, lower], tile| {
                let mut under: [u8; WIDE_GROUP] = bytemuck::cast([*upper, *lower]);
                mix_group(simd, &mut under, luma, bytemuck::cast_ref(tile));
                [*upper, *lower] = bytemuck::cast::<_, Tile>(under);
            }),
            _ => self.each_tile::<{ 4 * TILE_WIDTH }>(stamps, placed, paint, #[inline(always)] move |rows, tile| {
                for (row, shares) in rows.into_iter().zip(tile) {
                    for (group, shares) in row.as_chunks_mut().0.iter_mut().zip(shares.as_chunks::<COLOUR_PIXELS>().0) {
                        mix_premultiplied_group(simd, group, ink, alpha, shares);
                    }
                }
            }),
        });
    }

    /// Calls `mix` with the rows of pixels under each tile. A column of tiles that crosses the clip is painted as any
    /// other coverage is.
    #[inline(always)]
    fn each_tile<const ROW_BYTES: usize>(
        &mut self,
        stamps: &Stamps,
        placed: &[Stamp],
        paint: &Paint,
        mix: impl Fn([&mut [u8; ROW_BYTES]; TILE_ROWS], &Tile),
    ) {
        let (clip, stride) = (self.clip(), self.stride());
        for &Stamp { place, first_tile } in placed {
            let tiles_down = (place.height as usize).div_ceil(TILE_ROWS);
            let mut first = first_tile as usize;
            for offset in (0..place.width).step_by(TILE_WIDTH) {
                let tiles = &stamps.0[first..first + tiles_down];
                first += tiles_down;
                let left = place.left + offset as i32;
                let padded =
                    PixelBox::new(left, place.top, TILE_WIDTH as u32, (tiles_down * TILE_ROWS) as u32);
                if !clip.contains(&padded) {
                    self.paint_clipped_tiles(padded, tiles, paint);
                    continue;
                }
                let (pixels, column, _) = self.row_at(left, place.top);
                let mut start = column * (ROW_BYTES / TILE_WIDTH);
                for tile in tiles {
                    let (upper, lower) = pixels[start..].split_at_mut(stride);
                    if let (Some(upper), Some(lower)) = (upper.first_chunk_mut(), lower.first_chunk_mut()) {
                        mix([upper, lower], tile);
                    }
                    start += TILE_ROWS * stride;
                }
            }
        }
    }

    #[inline(never)]
    fn paint_clipped_tiles(&mut self, place: PixelBox, tiles: &[Tile], paint: &Paint) {
        let visible = place.intersection(&self.clip());
        if !visible.is_empty() {
            let first =
                (visible.top - place.top) as usize * TILE_WIDTH + (visible.left - place.left) as usize;
            self.paint_rows(visible, &tiles.as_flattened().as_flattened()[first..], TILE_WIDTH, 1, paint);
        }
    }
}
