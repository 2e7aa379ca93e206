//! A finished grid of texels, as bytes or floats, and a preview that draws it as a shader would.

use super::texels::{Texel, median};
use super::{TextureKind, TextureOptions};
use crate::error::{Result, check_range};
use crate::image::{Image, PixelBox, PixelFormat, checked_image_bytes};
use crate::limits::{MAX_PREVIEW_SCALE, MIN_PREVIEW_SCALE};
use crate::memory;

/// A texture's values, row by row from the top, with a texel's channels side by side.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Texels {
    /// From 0 to 255.
    Bytes(Vec<u8>),
    /// From 0 to 1.
    Floats(Vec<f32>),
}

/// Distances or coverage on a regular grid.
#[derive(Clone, Debug, PartialEq)]
pub struct Texture {
    width: u32,
    height: u32,
    kind: TextureKind,
    range: f32,
    range_middle: f32,
    texels: Texels,
}

impl Texture {
    /// A texture that is all outside.
    pub(crate) fn blank(width: u32, height: u32, options: &TextureOptions) -> Result<Self> {
        options.check()?;
        let value_bytes = if options.is_float { size_of::<f32>() } else { 1 };
        let count = checked_image_bytes(
            width,
            height,
            (width as usize).saturating_mul(options.kind.channels() * value_bytes),
        )? / value_bytes;
        let texels = if options.is_float {
            Texels::Floats(memory::zeros(count)?)
        } else {
            Texels::Bytes(memory::zeros(count)?)
        };
        let range_middle = if options.kind.is_distance() { options.range_middle } else { 0.0 };
        Ok(Self { width, height, kind: options.kind, range: options.range, range_middle, texels })
    }

    /// The number of columns.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// What its texels hold.
    pub fn kind(&self) -> TextureKind {
        self.kind
    }

    /// The span of distances, in texels, between the least value and the greatest.
    pub fn range(&self) -> f32 {
        self.range
    }

    /// The distance, in texels, halfway between the least value and the greatest.
    pub fn range_middle(&self) -> f32 {
        self.range_middle
    }

    /// The value on the outline, where the least is 0 and the greatest is 1. It is 0.5 unless the range is asymmetric.
    pub fn edge_value(&self) -> f32 {
        0.5 - self.range_middle / self.range
    }

    /// Its values.
    pub fn texels(&self) -> &Texels {
        &self.texels
    }

    pub(super) fn is_empty(&self) -> bool {
        self.width == 0 || self.height == 0
    }

    /// Gives each byte to `copies` values in a row.
    pub(crate) fn fill_from_bytes(&mut self, bytes: &[u8], copies: usize) {
        match &mut self.texels {
            Texels::Bytes(values) if copies == 1 => values.copy_from_slice(bytes),
            Texels::Bytes(values) => {
                values.chunks_mut(copies).zip(bytes).for_each(|(run, &byte)| run.fill(byte))
            }
            Texels::Floats(values) => {
                values
                    .chunks_mut(copies)
                    .zip(bytes)
                    .for_each(|(run, &byte)| run.fill(f32::from(byte) / 255.0));
            }
        }
    }

    pub(super) fn fill_from_distances(&mut self, distances: &[Texel]) {
        fn fill<T, const CHANNELS: usize>(values: &mut [T], distances: &[Texel], encode: impl Fn(f32) -> T) {
            for (texel, distances) in values.as_chunks_mut::<CHANNELS>().0.iter_mut().zip(distances) {
                *texel = std::array::from_fn(|channel| encode(distances[channel]));
            }
        }
        let scale = 1.0 / self.range;
        let edge = self.edge_value();
        let byte = |distance: f32| (distance * (255.0 * scale) + (255.0 * edge + 0.5)) as u8;
        let float = |distance: f32| (distance * scale + edge).clamp(0.0, 1.0);
        match (&mut self.texels, self.kind.channels()) {
            (Texels::Bytes(values), 1) => fill::<_, 1>(values, distances, byte),
            (Texels::Bytes(values), 3) => fill::<_, 3>(values, distances, byte),
            (Texels::Bytes(values), _) => fill::<_, 4>(values, distances, byte),
            (Texels::Floats(values), 1) => fill::<_, 1>(values, distances, float),
            (Texels::Floats(values), 3) => fill::<_, 3>(values, distances, float),
            (Texels::Floats(values), _) => fill::<_, 4>(values, distances, float),
        }
    }

    /// A copy of a part that lies within it.
    pub(crate) fn cut(&self, part: PixelBox) -> Result<Self> {
        fn cut<T: Copy>(whole: &[T], stride: usize, length: usize, rows: usize) -> Result<Vec<T>> {
            let mut values = memory::with_capacity(length * rows)?;
            whole.chunks(stride).take(rows).for_each(|row| values.extend_from_slice(&row[..length]));
            Ok(values)
        }
        let channels = self.kind.channels();
        let stride = self.width as usize * channels;
        let length = part.width as usize * channels;
        let first = part.top as usize * stride + part.left as usize * channels;
        let rows = part.height as usize;
        let texels = match &self.texels {
            Texels::Bytes(whole) => Texels::Bytes(cut(&whole[first..], stride, length, rows)?),
            Texels::Floats(whole) => Texels::Floats(cut(&whole[first..], stride, length, rows)?),
        };
        Ok(Self { width: part.width, height: part.height, texels, ..*self })
    }

    /// Copies a texture of the same options that fits at `left`, `top`.
    pub(crate) fn paste(&mut self, part: &Self, left: u32, top: u32) {
        fn paste<T: Copy>(whole: &mut [T], stride: usize, part: &[T], length: usize) {
            whole
                .chunks_mut(stride)
                .zip(part.chunks(length))
                .for_each(|(row, values)| row[..length].copy_from_slice(values));
        }
        let channels = self.kind.channels();
        let stride = self.width as usize * channels;
        let length = part.width as usize * channels;
        let first = top as usize * stride + left as usize * channels;
        match (&mut self.texels, &part.texels) {
            _ if part.is_empty() => {}
            (Texels::Bytes(whole), Texels::Bytes(part)) => paste(&mut whole[first..], stride, part, length),
            (Texels::Floats(whole), Texels::Floats(part)) => paste(&mut whole[first..], stride, part, length),
            _ => unreachable!("an atlas makes all its textures with one set of options"),
        }
    }

    /// What a shader reads at a place in texels: the median of the bilinearly sampled channels, from 0 to 1. For
    /// colour it is the alpha.
    pub(super) fn value_at(&self, x: f32, y: f32) -> f32 {
        let around = |place: f32, count: u32| {
            let place = (place - 0.5).clamp(0.0, (count - 1) as f32);
            (place as usize, (place as usize + 1).min(count as usize - 1), place - (place as usize) as f32)
        };
        let (left, right, across) = around(x, self.width);
        let (top, bottom, down) = around(y, self.height);
        let channels = self.kind.channels();
        let sample = |channel: usize| {
            let texel = |column: usize, row: usize| {
                let at = (row * self.width as usize + column) * channels + channel;
                match &self.texels {
                    Texels::Bytes(values) => f32::from(values[at]) / 255.0,
                    Texels::Floats(values) => values[at],
                }
            };
            let row = |row: usize| texel(left, row) + (texel(right, row) - texel(left, row)) * across;
            row(top) + (row(bottom) - row(top)) * down
        };
        match self.kind {
            TextureKind::Msdf | TextureKind::Mtsdf => median([sample(0), sample(1), sample(2), 0.0]),
            _ => sample(channels - 1),
        }
    }

    /// Draws the texture as the shaders do, at `scale` pixels to a texel. Colour gives its alpha.
    pub fn preview(&self, scale: f32) -> Result<Image> {
        check_range("the preview's scale", scale, MIN_PREVIEW_SCALE, MAX_PREVIEW_SCALE)?;
        let side = |texels: u32| (texels as f32 * scale).round() as u32;
        let mut image =
            Image::new(PixelBox::new(0, 0, side(self.width), side(self.height)), PixelFormat::Grey8)?;
        let width = image.stride().max(1);
        let screen_range = if self.kind.is_distance() { (self.range * scale).max(1.0) } else { 1.0 };
        for (index, pixel) in image.pixels_mut().iter_mut().enumerate() {
            let value =
                self.value_at(((index % width) as f32 + 0.5) / scale, ((index / width) as f32 + 0.5) / scale);
            *pixel = (((value - self.edge_value()) * screen_range + 0.5) * 255.0 + 0.5) as u8;
        }
        Ok(image)
    }
}
