//! Scales and turns an embedded bitmap.
//!
//! Colour takes the Catmull-Rom filter, widened when it shrinks so that no pixel is skipped. A mask takes the area
//! under each pixel, which keeps a pixel font crisp at whole multiples of its size. Both leave a bitmap unchanged at
//! its own size. An upright bitmap is filtered along each axis in turn. Any other is scaled first, and then sampled.

use super::{check_reach, pixels_touched};
use crate::error::Result;
use crate::font::Bitmap;
use crate::image::{Image, PixelBox, PixelFormat};
use crate::memory;
use crate::render::floor_to_int;
use crate::shape::{Point, Rect, Transform};
use crate::simd::vectorised;
use std::ops::Range;

/// A bitmap in its place.
pub(crate) struct ScaledBitmap<'a> {
    bitmap: Bitmap<'a>,
    /// From the bitmap's own pixels.
    to_pixels: Transform,
    place: PixelBox,
}

impl<'a> ScaledBitmap<'a> {
    /// `to_pixels` starts from ems.
    pub fn new(bitmap: Bitmap<'a>, to_pixels: &Transform) -> Result<Self> {
        bitmap.check_size()?;
        // Dividing last gives exactly 1 at the strike's own size.
        let [x_size, y_size] = bitmap.size;
        let Transform { xx, xy, yx, yy, .. } = *to_pixels;
        let from_strike =
            Transform { xx: xx / x_size, yx: yx / x_size, xy: xy / y_size, yy: yy / y_size, ..*to_pixels };
        let to_strike = Transform { dx: bitmap.corner.x, dy: bitmap.corner.y, ..Transform::scale(1.0, -1.0) };
        let to_pixels = to_strike.then(&from_strike);
        let ink = to_pixels.apply_to_rect(Rect::new(0.0, 0.0, bitmap.width as f32, bitmap.height as f32));
        check_reach(ink)?;
        let place =
            if bitmap.width.min(bitmap.height) == 0 { PixelBox::default() } else { pixels_touched(ink) };
        Ok(Self { bitmap, to_pixels, place })
    }

    pub fn place(&self) -> PixelBox {
        self.place
    }

    /// Makes a part of its place, as premultiplied RGBA or as grey coverage.
    pub fn render(&self, area: PixelBox) -> Result<Image> {
        let source = self.bitmap.decode()?;
        let PixelBox { left, top, .. } = self.place;
        if area.is_empty() {
            Image::new(area, source.format())
        } else if area == self.place && self.to_pixels == Transform::translate(left as f32, top as f32) {
            Ok(source.moved(left, top))
        } else if source.format() == PixelFormat::Grey8 {
            transformed::<1>(&source, &self.to_pixels, area)
        } else {
            transformed::<4>(&source, &self.to_pixels, area)
        }
    }
}

fn transformed<const CHANNELS: usize>(
    source: &Image,
    to_pixels: &Transform,
    area: PixelBox,
) -> Result<Image> {
    if to_pixels.is_upright() {
        return scaled::<CHANNELS>(source, to_pixels, area);
    }
    // Sampling would skip pixels of a bitmap that shrinks, and would blur the square ones of a mask that grows.
    let side_scale =
        |side: Point| if CHANNELS == 1 { side.length().min(8.0) } else { side.length().min(1.0) };
    let Transform { xx, xy, yx, yy, .. } = *to_pixels;
    let resize = Transform::scale(side_scale(Point::new(xx, yx)), side_scale(Point::new(xy, yy)));
    let whole = resize.apply_to_rect(Rect::new(0.0, 0.0, source.width() as f32, source.height() as f32));
    let resized = scaled::<CHANNELS>(source, &resize, pixels_touched(whole))?;
    sampled::<CHANNELS>(&resized, &to_pixels.inverse()?.then(&resize), area)
}

/// Catmull and Rom's cubic, which is 1 at 0, and 0 at every other whole number.
fn catmull_rom(distance: f32) -> f32 {
    match distance.abs() {
        near @ ..1.0 => (1.5 * near - 2.5) * near * near + 1.0,
        far @ ..2.0 => ((2.5 - 0.5 * far) * far - 4.0) * far + 2.0,
        _ => 0.0,
    }
}

/// How much each pixel along one axis takes from which of the source's.
struct Taps {
    /// For each pixel, the source's pixels that it takes from.
    sources: Vec<Range<usize>>,
    /// Their weights, in rows of `stride`.
    weights: Vec<f32>,
    stride: usize,
}

impl Taps {
    /// The source has `length` pixels, which start at `offset` and are `scale` long. Beyond them it is transparent.
    fn new(length: u32, scale: f32, offset: f32, pixels: Range<i32>, is_mask: bool) -> Result<Self> {
        // Lengths are in the source's pixels from here on.
        let width = 1.0 / scale;
        let widening = width.max(1.0);
        let reach = if is_mask { 0.5 * width + 0.5 } else { 2.0 * widening };
        let weight = |distance: f32| match is_mask {
            true => (reach - distance.abs()).clamp(0.0, width.min(1.0)) * scale,
            false => catmull_rom(distance / widening) / widening,
        };
        let stride = ((2.0 * reach) as usize + 2).min(length as usize);
        let mut weights = memory::zeros(stride * pixels.len())?;
        let mut sources = memory::with_capacity(pixels.len())?;
        for (pixel, weights) in pixels.zip(weights.chunks_exact_mut(stride)) {
            let centre = (pixel as f32 + 0.5 - offset) * width - 0.5;
            let first = ((centre - reach + 1.0).max(0.0) as usize).min(length as usize);
            let end = ((centre + reach + 1.0) as usize).clamp(first, (first + stride).min(length as usize));
            (first..end).zip(&mut *weights).for_each(|(source, own)| *own = weight(source as f32 - centre));
            // A widened filter's weights add up only nearly to 1, which would show as ripples in flat colour.
            if first > 0 && end < length as usize {
                let sum: f32 = weights.iter().sum();
                weights.iter_mut().for_each(|own| *own /= sum.max(0.5));
            }
            sources.push(first..end);
        }
        Ok(Self { sources, weights, stride })
    }

    fn iter(&self) -> impl Iterator<Item = (Range<usize>, &[f32])> {
        self.sources.iter().cloned().zip(self.weights.chunks_exact(self.stride))
    }
}

fn scaled<const CHANNELS: usize>(source: &Image, to_pixels: &Transform, area: PixelBox) -> Result<Image> {
    let mut image = Image::new(area, source.format())?;
    if area.is_empty() {
        return Ok(image);
    }
    let is_mask = CHANNELS == 1;
    let columns =
        Taps::new(source.width(), to_pixels.xx, to_pixels.dx, area.left..area.right() as i32, is_mask)?;
    let rows =
        Taps::new(source.height(), to_pixels.yy, to_pixels.dy, area.top..area.bottom() as i32, is_mask)?;
    // One row of the result, which has been filtered in y and not yet in x.
    let mut sums = vec![0.0; source.stride()];
    let stride = image.stride();
    for (row, (sources, weights)) in image.pixels_mut().chunks_exact_mut(stride).zip(rows.iter()) {
        sum_rows(&source.pixels()[sources.start * sums.len()..sources.end * sums.len()], weights, &mut sums);
        for (pixel, (sources, weights)) in row.as_chunks_mut().0.iter_mut().zip(columns.iter()) {
            let mut sum = [0.0; CHANNELS];
            for (value, weight) in sums.as_chunks::<CHANNELS>().0[sources].iter().zip(weights) {
                sum = std::array::from_fn(|channel| sum[channel] + value[channel] * weight);
            }
            *pixel = rounded(sum);
        }
    }
    Ok(image)
}

fn sum_rows(rows: &[u8], weights: &[f32], sums: &mut [f32]) {
    sums.fill(0.0);
    vectorised!(_simd => {
        for (row, weight) in rows.chunks_exact(sums.len()).zip(weights) {
            for (sum, &value) in sums.iter_mut().zip(row) {
                *sum += f32::from(value) * weight;
            }
        }
    });
}

/// Reads the four by four pixels round the place that each pixel's centre comes from.
fn sampled<const CHANNELS: usize>(source: &Image, from_pixels: &Transform, area: PixelBox) -> Result<Image> {
    let mut image = Image::new(area, source.format())?;
    let values = source.pixels().as_chunks::<CHANNELS>().0;
    let around = |place: f32, length: u32| {
        let first = floor_to_int((place - 1.5).clamp(-4.0, length as f32));
        let within = first.max(0)..(first + 4).min(length as i32);
        within.map(move |index| (index as usize, catmull_rom(index as f32 + 0.5 - place)))
    };
    let stride = image.stride();
    for (y, row) in (area.top..).zip(image.pixels_mut().chunks_exact_mut(stride)) {
        for (x, pixel) in (area.left..).zip(row.as_chunks_mut().0) {
            let place = from_pixels.apply(Point::new(x as f32 + 0.5, y as f32 + 0.5));
            let mut sum = [0.0; CHANNELS];
            for (row, row_weight) in around(place.y, source.height()) {
                for (column, weight) in around(place.x, source.width()) {
                    let value = values[row * source.width() as usize + column];
                    sum = std::array::from_fn(|at| sum[at] + f32::from(value[at]) * weight * row_weight);
                }
            }
            *pixel = rounded(sum);
        }
    }
    Ok(image)
}

/// The filter overshoots beside an edge, so each channel is held within the last one, which is the alpha.
fn rounded<const CHANNELS: usize>(sum: [f32; CHANNELS]) -> [u8; CHANNELS] {
    let bytes = sum.map(|value| (value + 0.5) as u8);
    bytes.map(|byte| byte.min(bytes[CHANNELS - 1]))
}
