//! Grey pictures, and the filters that reading a sheet needs.

use glyphfield::image::{Image, PixelFormat};
use kurbo::Point;
use rayon::prelude::*;

/// A byte for each pixel, in rows from the top. It is never empty.
#[derive(Clone)]
pub struct Plane {
    pub width: usize,
    pub height: usize,
    pub values: Vec<u8>,
}

/// How often each byte occurs.
pub struct Histogram([usize; 256]);

impl Histogram {
    pub fn of(values: impl IntoIterator<Item = u8>) -> Self {
        let mut counts = [0; 256];
        values.into_iter().for_each(|value| counts[usize::from(value)] += 1);
        Self(counts)
    }

    /// The value that this share of the values lies below, or zero if there are none.
    pub fn quantile(&self, share: f64) -> u8 {
        let wanted = share * self.0.iter().sum::<usize>() as f64;
        let mut seen = 0;
        let is_reached = |count: &usize| {
            seen += count;
            seen > 0 && seen as f64 >= wanted
        };
        self.0.iter().position(is_reached).unwrap_or(0) as u8
    }
}

fn luma(rgb: &[u8]) -> u32 {
    (77 * u32::from(rgb[0]) + 150 * u32::from(rgb[1]) + 29 * u32::from(rgb[2])) >> 8
}

impl Plane {
    pub fn from_fn(width: usize, height: usize, value: impl Fn(usize, usize) -> u8 + Sync) -> Self {
        let mut values = vec![0; width * height];
        values.par_chunks_mut(width).enumerate().for_each(|(y, row)| {
            row.iter_mut().enumerate().for_each(|(x, pixel)| *pixel = value(x, y));
        });
        Self { width, height, values }
    }

    /// If a decoded picture has transparent parts, the level that they are given: white, or black behind a light drawing.
    pub fn transparent_ground(image: &Image) -> Option<u32> {
        let pixels = if image.format() == PixelFormat::Rgba8Straight {
            image.pixels().as_chunks::<4>().0
        } else {
            &[]
        };
        let has_dark = || pixels.iter().any(|pixel| pixel[3] > 127 && luma(pixel) < 192);
        pixels.iter().any(|pixel| pixel[3] <= 127).then(|| if has_dark() { 255 } else { 0 })
    }

    /// A decoded picture's luma.
    pub fn from_image(image: &Image) -> Self {
        let pixels = image.pixels();
        let values = match image.format() {
            PixelFormat::Grey8 => pixels.to_vec(),
            PixelFormat::Rgb8 => pixels.as_chunks::<3>().0.iter().map(|pixel| luma(pixel) as u8).collect(),
            _ => {
                let pixels = pixels.as_chunks::<4>().0;
                let ground = Self::transparent_ground(image).unwrap_or(255);
                let flattened = |pixel: &[u8; 4]| {
                    let alpha = u32::from(pixel[3]);
                    ((luma(pixel) * alpha + ground * (255 - alpha)) / 255) as u8
                };
                pixels.iter().map(flattened).collect()
            }
        };
        Self { width: image.width() as usize, height: image.height() as usize, values }
    }

    pub fn row(&self, y: usize) -> &[u8] {
        &self.values[y * self.width..][..self.width]
    }

    pub fn at(&self, x: usize, y: usize) -> u8 {
        self.values[y * self.width + x]
    }

    /// Outside the plane, values are zero.
    pub fn get(&self, x: isize, y: isize) -> f64 {
        let is_inside = (x as usize) < self.width && (y as usize) < self.height;
        if is_inside { self.at(x as usize, y as usize).into() } else { 0.0 }
    }

    /// The Catmull-Rom interpolation at a point, where pixels have their centres at whole numbers.
    pub fn sample(&self, point: Point) -> f64 {
        let weights = |t: f64| {
            let s = 1.0 - t;
            [-0.5 * t * s * s, s + t * s * (1.0 - 1.5 * t), t + t * s * (1.0 - 1.5 * s), -0.5 * s * t * t]
        };
        let corner = point.floor();
        let across = weights(point.x - corner.x);
        let down = weights(point.y - corner.y);
        let x = corner.x as isize;
        let along = |y: isize| {
            across[0] * self.get(x.wrapping_sub(1), y)
                + across[1] * self.get(x, y)
                + across[2] * self.get(x.wrapping_add(1), y)
                + across[3] * self.get(x.wrapping_add(2), y)
        };
        let y = corner.y as isize;
        down[0] * along(y.wrapping_sub(1))
            + down[1] * along(y)
            + down[2] * along(y.wrapping_add(1))
            + down[3] * along(y.wrapping_add(2))
    }

    pub fn invert(&mut self) {
        self.values.iter_mut().for_each(|value| *value = !*value);
    }

    pub fn transposed(&self) -> Self {
        Self::from_fn(self.height, self.width, |x, y| self.at(y, x))
    }

    /// Turned a quarter clockwise.
    pub fn turned(&self) -> Self {
        Self::from_fn(self.height, self.width, |x, y| self.at(y, self.height - 1 - x))
    }

    /// The mean of each square of this side.
    pub fn reduced(&self, side: usize) -> Self {
        Self::from_fn(self.width.div_ceil(side), self.height.div_ceil(side), |x, y| {
            let columns = x * side..self.width.min((x + 1) * side);
            let rows = y * side..self.height.min((y + 1) * side);
            let count = columns.len() * rows.len();
            let mut sum = count / 2;
            for y in rows {
                for &value in &self.row(y)[columns.clone()] {
                    sum += usize::from(value);
                }
            }
            (sum / count) as u8
        })
    }

    /// Combines each value with those `step` before and after it along its row, and then along its column.
    fn combined(&self, step: usize, combine: impl Fn(u8, u8, u8) -> u8 + Sync) -> Self {
        let across = Self::from_fn(self.width, self.height, |x, y| {
            let after = (x + step).min(self.width - 1);
            combine(self.at(x.saturating_sub(step), y), self.at(x, y), self.at(after, y))
        });
        Self::from_fn(self.width, self.height, |x, y| {
            let after = (y + step).min(self.height - 1);
            combine(across.at(x, y.saturating_sub(step)), across.at(x, y), across.at(x, after))
        })
    }

    /// A binomial blur whose taps are `step` apart.
    pub fn blurred(&self, step: usize) -> Self {
        self.combined(step, |a, b, c| ((u16::from(a) + 2 * u16::from(b) + u16::from(c) + 2) / 4) as u8)
    }

    /// The extreme of each square of this radius. Each pass triples the square's side.
    fn extremes(&self, radius: usize, pick: impl Fn(u8, u8) -> u8 + Sync) -> Self {
        let mut plane = self.clone();
        let mut reached = 0;
        while reached < radius {
            let step = (2 * reached + 1).min(radius - reached);
            plane = plane.combined(step, |a, b, c| pick(pick(a, b), c));
            reached += step;
        }
        plane
    }

    pub fn dilated(&self, radius: usize) -> Self {
        self.extremes(radius, u8::max)
    }

    pub fn eroded(&self, radius: usize) -> Self {
        self.extremes(radius, u8::min)
    }
}
