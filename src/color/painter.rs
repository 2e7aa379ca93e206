//! Carries out the steps of a colour glyph on one tile.
//!
//! Regions are filled by the same exact coverage as text. A clip is a mask of such coverage, which multiplies that of
//! each fill inside it.

use super::gradient::{Shader, premultiplied};
use super::plan::Placement;
use super::{Painting, composite};
use crate::coverage::SPILL;
use crate::error::Result;
use crate::font::display_list::{Brush, Step};
use crate::image::{COLOUR_PIXELS, Image, PixelBox, PixelFormat, WIDE_GROUP, over_group, scale};
use crate::memory;
use crate::render::FillScratch;
use crate::simd::{LANES, grow, vectorised};

/// The last group of a row may run this far past a layer's end.
const SPARE_BYTES: usize = 4 * LANES;

/// Coverage for some pixels. Its rows are padded, and the padding means nothing.
#[derive(Default)]
struct Mask {
    area: PixelBox,
    levels: Vec<u8>,
}

impl Mask {
    fn stride(&self) -> usize {
        (self.area.width as usize).next_multiple_of(SPILL)
    }

    /// Multiplies it by a clip whose area contains its own.
    fn restrict_to(&mut self, clip: &Self) {
        let stride = self.stride();
        let first = (self.area.top - clip.area.top) as usize * clip.stride()
            + (self.area.left - clip.area.left) as usize;
        let rows = self.levels.chunks_exact_mut(stride).take(self.area.height as usize);
        for (row, allowed) in rows.zip(clip.levels[first..].chunks(clip.stride())) {
            for (level, &share) in row[..self.area.width as usize].iter_mut().zip(allowed) {
                *level = scale(*level, share);
            }
        }
    }
}

pub(super) struct Painter<'a> {
    painting: &'a Painting,
    scratch: &'a mut FillScratch,
    /// The clips that are open. Each already includes those round it.
    clips: Vec<Mask>,
    /// The coverage of the fill at hand.
    mask: Mask,
    /// The colours of the gradient at hand.
    ramp: Vec<[u8; 4]>,
}

impl<'a> Painter<'a> {
    pub fn new(painting: &'a Painting, scratch: &'a mut FillScratch) -> Self {
        Self { painting, scratch, clips: Vec::new(), mask: Mask::default(), ramp: Vec::new() }
    }

    pub fn paint(&mut self, tile: PixelBox) -> Result<Image> {
        let mut outcome = Ok(());
        let image = Image::written_by(tile, PixelFormat::Rgba8, SPARE_BYTES, |pixels| {
            outcome = self.run(tile, pixels)
        })?;
        outcome.map(|()| image)
    }

    fn run(&mut self, tile: PixelBox, bottom_layer: &mut [u8]) -> Result<()> {
        let mut layers: Vec<Vec<u8>> = Vec::new();
        let Painting { list, placements, to_pixels, .. } = self.painting;
        for (step, placement) in
            list.steps.iter().zip(placements).filter(|(_, placement)| !placement.is_dropped)
        {
            let area = placement.area.intersection(&tile);
            match step {
                Step::Fill(_, brush) => {
                    self.cover(placement, area);
                    if self.mask.area.is_empty() {
                        continue;
                    }
                    let layer = layers.last_mut().map_or(&mut *bottom_layer, Vec::as_mut_slice);
                    match brush {
                        Brush::Solid(color) => {
                            let colors = [premultiplied(*color); LANES];
                            vectorised!(simd => fill(simd, layer, tile, &self.mask, #[inline(always)] |_, _| colors));
                        }
                        Brush::Gradient(gradient) => {
                            let stops = &list.stops[gradient.stops.clone()];
                            let Some(shader) = Shader::new(gradient, stops, to_pixels, &mut self.ramp) else {
                                continue;
                            };
                            vectorised!(simd => {
                                fill(simd, layer, tile, &self.mask, #[inline(always)] |x, y| shader.colors(simd, x, y));
                            });
                        }
                    }
                }
                Step::PushClip(_) => {
                    self.cover(placement, area);
                    memory::check_room_to_keep(self.mask.levels.len())?;
                    self.clips.push(std::mem::take(&mut self.mask));
                }
                Step::PopClip => drop(self.clips.pop()),
                Step::PushLayer => layers.push(memory::filled(bottom_layer.len(), 0)?),
                &Step::PopLayer(mode) => {
                    let Some(source) = layers.pop() else { continue };
                    let backdrop = layers.last_mut().map_or(&mut *bottom_layer, Vec::as_mut_slice);
                    for y in (area.top..).take(if area.is_empty() { 0 } else { area.height as usize }) {
                        let first = first_byte(tile, area.left, y);
                        let row = first..first + 4 * area.width as usize;
                        composite::merge(mode, &source[row.clone()], &mut backdrop[row]);
                    }
                }
            }
        }
        Ok(())
    }

    /// Makes the mask hold what the clips leave of a step's region, or of everything, within `area`.
    fn cover(&mut self, placement: &Placement, area: PixelBox) {
        let area = self.clips.last().map_or(area, |clip| area.intersection(&clip.area));
        self.mask.area = area;
        if area.is_empty() {
            return;
        }
        let stride = self.mask.stride();
        let length = stride * area.height as usize;
        grow(&mut self.mask.levels, length + SPILL);
        let levels = &mut self.mask.levels;
        if let Some((outline, touched)) = &placement.outline {
            let FillScratch { areas, polygon, .. } = &mut *self.scratch;
            self.painting.outlines.fetch(outline, &mut polygon.lines);
            if *touched == area {
                areas.fill_whole(&polygon.lines, area, levels, stride);
            } else if !areas.fill_part(&polygon.lines, area, levels, stride) {
                self.mask.area = PixelBox::default();
                return;
            }
        } else {
            levels[..length].fill(u8::MAX);
        }
        if let Some(clip) = self.clips.last() {
            self.mask.restrict_to(clip);
        }
    }
}

/// Where a pixel lies in a layer of a tile.
fn first_byte(tile: PixelBox, x: i32, y: i32) -> usize {
    4 * ((y - tile.top) as usize * tile.width as usize + (x - tile.left) as usize)
}

/// Paints a mask's area on a layer. `colors` gives those of the sixteen pixels from an x and a y on.
///
/// A row's last group may run on into the next row, where its shares are zero and so change nothing.
#[inline(always)]
fn fill<S: fearless_simd::Simd>(
    simd: S,
    layer: &mut [u8],
    tile: PixelBox,
    mask: &Mask,
    colors: impl Fn(i32, i32) -> [[u8; 4]; LANES],
) {
    let PixelBox { left, top, width, height } = mask.area;
    let groups = (width as usize).div_ceil(LANES);
    let last_group = u128::MAX >> (8 * (groups * LANES - width as usize));
    for (y, levels) in (top..).zip(mask.levels.chunks_exact(mask.stride()).take(height as usize)) {
        let pixels = layer[first_byte(tile, left, y)..].as_chunks_mut::<{ 4 * LANES }>().0;
        for (group, (pixels, levels)) in
            pixels.iter_mut().zip(&levels.as_chunks::<LANES>().0[..groups]).enumerate()
        {
            let shares =
                u128::from_le_bytes(*levels) & if group + 1 == groups { last_group } else { u128::MAX };
            if shares == 0 {
                continue;
            }
            let colors = colors(left + (group * LANES) as i32, y);
            let shares = shares.to_le_bytes();
            let sources = colors.as_flattened().as_chunks::<WIDE_GROUP>().0;
            for (half, under) in pixels.as_chunks_mut().0.iter_mut().enumerate() {
                over_group(simd, under, &sources[half], shares.as_chunks::<COLOUR_PIXELS>().0[half]);
            }
        }
    }
}
