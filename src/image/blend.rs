//! Puts a colour on one row of pixels, in the proportion that each pixel is covered.
//!
//! Each pixel format has a general loop. Opaque ink on grey, and any ink on premultiplied colour, take quicker ways.

use super::shares::{luma, mix, scale, straight};
use super::{PixelFormat, groups, srgb};

/// How ink meets what is already on the canvas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Blend {
    /// Ink goes over it.
    #[default]
    Over,
    /// Every pixel of the glyph's box is replaced, as if the canvas were transparent black.
    Replace,
}

/// The colour to draw with. The default, opaque white, leaves plain coverage on a canvas of zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Paint {
    /// Red, green, blue and alpha, not premultiplied. A grey canvas takes its luma.
    pub color: [u8; 4],
    /// How it meets the canvas.
    pub blend: Blend,
    /// Treats the canvas as sRGB and blends in linear light.
    pub linear_light: bool,
}

setters!(Paint {
    with_color(color: [u8; 4]),
    with_blend(blend: Blend),
    with_linear_light(linear_light: bool),
});

impl Default for Paint {
    fn default() -> Self {
        Self::new([u8::MAX; 4])
    }
}

/// One row of coverage.
#[derive(Clone, Copy)]
pub(crate) enum Coverage<'a> {
    Grey(&'a [u8]),
    /// Red, green and blue for each pixel.
    Lcd(&'a [u8]),
}

impl Coverage<'_> {
    #[inline]
    pub fn pixels(&self) -> usize {
        match self {
            Self::Grey(values) => values.len(),
            Self::Lcd(values) => values.len() / 3,
        }
    }

    #[inline]
    fn channels(&self, pixel: usize) -> [u8; 3] {
        match self {
            Self::Grey(values) => [values[pixel]; 3],
            Self::Lcd(values) => [0, 1, 2].map(|channel| values[3 * pixel + channel]),
        }
    }

    #[inline]
    fn mean(&self, pixel: usize) -> u8 {
        ((self.channels(pixel).map(u16::from).iter().sum::<u16>() + 1) / 3) as u8
    }
}

impl Paint {
    /// Writes coverage itself over whatever was there.
    pub(crate) const COVERAGE: Self = Self { blend: Blend::Replace, ..Self::new([u8::MAX; 4]) };

    /// A colour that goes over the canvas.
    pub const fn new(color: [u8; 4]) -> Self {
        Self { color, blend: Blend::Over, linear_light: false }
    }

    #[inline]
    pub(crate) fn rgb(&self) -> [u8; 3] {
        let [rgb @ .., _] = self.color;
        rgb
    }

    #[inline]
    pub(super) fn luma(&self) -> u8 {
        let [red, green, blue, _] = self.color;
        luma(red, green, blue)
    }

    /// Paints the pixels of `row` from `first` on.
    #[inline]
    pub(super) fn apply(&self, row: &mut [u8], first: usize, format: PixelFormat, coverage: Coverage<'_>) {
        match (format, coverage) {
            (PixelFormat::Grey8, Coverage::Grey(shares))
                if !self.linear_light && self.color[3] == u8::MAX =>
            {
                self.apply_opaque_to_grey(&mut row[first..first + shares.len()], shares);
            }
            (PixelFormat::Rgb8, Coverage::Lcd(shares)) if *self == Self::COVERAGE => {
                row[3 * first..][..shares.len()].copy_from_slice(shares);
            }
            (PixelFormat::Rgba8 | PixelFormat::Bgra8, Coverage::Grey(shares))
                if !self.linear_light && self.blend == Blend::Over =>
            {
                let [red, green, blue, alpha] = self.color;
                let pixels = &mut row[4 * first..4 * (first + shares.len())];
                groups::mix_premultiplied(pixels, in_memory_order([red, green, blue], format), alpha, shares);
            }
            _ => self.apply_in_general(row, first, format, coverage),
        }
    }

    #[inline]
    fn apply_opaque_to_grey(&self, pixels: &mut [u8], shares: &[u8]) {
        let luma = self.luma();
        match self.blend {
            Blend::Replace if luma == u8::MAX => pixels.copy_from_slice(shares),
            Blend::Replace => {
                for (pixel, &share) in pixels.iter_mut().zip(shares) {
                    *pixel = scale(luma, share);
                }
            }
            Blend::Over => {
                for (pixel, &share) in pixels.iter_mut().zip(shares) {
                    *pixel = mix(*pixel, luma, share);
                }
            }
        }
    }

    fn apply_in_general(&self, row: &mut [u8], first: usize, format: PixelFormat, coverage: Coverage<'_>) {
        let end = first + coverage.pixels();
        match format {
            PixelFormat::Mono1 => self.apply_to_bits(row, first, coverage),
            PixelFormat::Grey8 => self.apply_to_grey(&mut row[first..end], coverage),
            PixelFormat::Rgb8 => self.apply_to_rgb(row[3 * first..3 * end].as_chunks_mut().0, coverage),
            PixelFormat::Rgba8 | PixelFormat::Bgra8 | PixelFormat::Rgba8Straight => {
                self.apply_with_alpha(row[4 * first..4 * end].as_chunks_mut().0, format, coverage);
            }
        }
    }

    /// A pixel that is at least half covered becomes black or white, whichever is nearer to the colour.
    #[inline]
    fn apply_to_bits(&self, row: &mut [u8], first: usize, coverage: Coverage<'_>) {
        let [.., alpha] = self.color;
        let is_white = self.luma() >= 128;
        for index in 0..coverage.pixels() {
            let byte = &mut row[(first + index) / 8];
            let bit = 0x80 >> ((first + index) % 8);
            let is_inked = scale(coverage.mean(index), alpha) >= 128;
            if is_inked || self.blend == Blend::Replace {
                *byte = if is_inked && is_white { *byte | bit } else { *byte & !bit };
            }
        }
    }

    #[inline]
    fn apply_to_grey(&self, pixels: &mut [u8], coverage: Coverage<'_>) {
        let [.., alpha] = self.color;
        let luma = self.luma();
        for (index, pixel) in pixels.iter_mut().enumerate() {
            let under = if self.blend == Blend::Replace { 0 } else { *pixel };
            *pixel = self.mix_opaque(under, luma, scale(coverage.mean(index), alpha));
        }
    }

    #[inline]
    fn apply_to_rgb(&self, pixels: &mut [[u8; 3]], coverage: Coverage<'_>) {
        let [ink @ .., alpha] = self.color;
        for (index, pixel) in pixels.iter_mut().enumerate() {
            let shares = coverage.channels(index);
            for channel in 0..3 {
                let under = if self.blend == Blend::Replace { 0 } else { pixel[channel] };
                pixel[channel] = self.mix_opaque(under, ink[channel], scale(shares[channel], alpha));
            }
        }
    }

    #[inline]
    fn apply_with_alpha(&self, pixels: &mut [[u8; 4]], format: PixelFormat, coverage: Coverage<'_>) {
        let [ink @ .., alpha] = self.color;
        let ink = in_memory_order(ink, format);
        let replaces = self.blend == Blend::Replace;
        for (index, pixel) in pixels.iter_mut().enumerate() {
            let shares = in_memory_order(coverage.channels(index), format);
            if replaces || shares != [0; 3] {
                let under = if replaces { [0; 4] } else { *pixel };
                let shares = shares.map(|share| scale(share, alpha));
                *pixel = match format {
                    PixelFormat::Rgba8Straight => self.mix_straight(under, ink, shares),
                    _ => self.mix_premultiplied(under, ink, shares),
                };
            }
        }
    }

    /// Mixes one channel of a pixel that has no alpha.
    #[inline]
    fn mix_opaque(&self, under: u8, ink: u8, share: u8) -> u8 {
        if !self.linear_light {
            return mix(under, ink, share);
        }
        let under = srgb::to_linear(under);
        let ink = srgb::to_linear(ink);
        srgb::to_byte(under + (ink - under) * f32::from(share) / 255.0)
    }

    /// Mixes a pixel whose colour is not premultiplied. Each channel is the mean of the ink and of what still shows
    /// behind it, weighted by their alphas.
    #[inline]
    fn mix_straight(&self, under: [u8; 4], ink: [u8; 3], shares: [u8; 3]) -> [u8; 4] {
        if under[3] == u8::MAX {
            return self.mix_premultiplied(under, ink, shares);
        }
        let behind = |share: u8| f32::from(under[3]) * f32::from(!share) / 255.0;
        let most = shares[0].max(shares[1]).max(shares[2]);
        let alpha = f32::from(most) + behind(most);
        let channel = |index: usize| {
            let mean = |value: fn(u8) -> f32| {
                let own = f32::from(shares[index]);
                let other = behind(shares[index]);
                (value(ink[index]) * own + value(under[index]) * other) / alpha.max(1e-3)
            };
            if self.linear_light {
                srgb::to_byte(mean(srgb::to_linear))
            } else {
                (mean(f32::from) + 0.5) as u8
            }
        };
        [channel(0), channel(1), channel(2), (alpha + 0.5) as u8]
    }

    /// Mixes a premultiplied pixel. The largest share sets the alpha, so that no channel exceeds it.
    #[inline]
    fn mix_premultiplied(&self, under: [u8; 4], ink: [u8; 3], shares: [u8; 3]) -> [u8; 4] {
        let alpha = mix(under[3], u8::MAX, shares[0].max(shares[1]).max(shares[2]));
        let channel = |index: usize| {
            if !self.linear_light || under[3] == 0 {
                return mix(under[index], ink[index], shares[index]);
            }
            // sRGB applies to the colour itself, so the alpha is divided out first and multiplied in again after.
            let color = straight(under[index], under[3]);
            let share = f32::from(shares[index]);
            let under_alpha = f32::from(under[3]);
            let behind = srgb::to_linear(color) * under_alpha * (1.0 - share / 255.0);
            scale(srgb::to_byte((srgb::to_linear(ink[index]) * share + behind) / f32::from(alpha)), alpha)
        };
        [channel(0), channel(1), channel(2), alpha]
    }
}

/// Three channels in the order that a format stores them.
#[inline]
fn in_memory_order([red, green, blue]: [u8; 3], format: PixelFormat) -> [u8; 3] {
    if format == PixelFormat::Bgra8 { [blue, green, red] } else { [red, green, blue] }
}
