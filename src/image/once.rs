//! Paints glyphs that overlap as if they were one shape, so that translucent ink is no darker where they meet.
//!
//! [`Painted`] remembers how much of each pixel is covered so far, and how opaque that ink is. A new glyph is painted
//! only in the share that it adds, so a glyph that meets no other gets just the pixels that it would get alone.

use super::shares::{mix, scale, straight};
use super::{Canvas, Paint, PixelBox, PixelFormat};
use crate::error::Result;
use crate::memory;

/// How the coverage of two glyphs in one pixel is joined.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Overlap {
    /// The two are added, up to the most that either has in this pixel or the next along the row. That is exact where a
    /// level stroke passes from one glyph to the next, whether they abut or overlap.
    SharpEdges,
    /// Each covers its share of what the other leaves, which keeps a halo or a blur smooth.
    SoftEdges,
}

#[derive(Clone, Copy, Default)]
struct Sample {
    coverage: u8,
    opacity: u8,
}

/// The ink that one layer of a text has put on a canvas.
pub(crate) struct Painted {
    area: PixelBox,
    /// The part of the area that glyphs are added in.
    window: PixelBox,
    overlap: Overlap,
    channels: usize,
    samples: Vec<Sample>,
    /// The coverage of the glyph at hand, and then the shares that it is painted in.
    shares: Vec<u8>,
}

impl Painted {
    /// For ink within `ink` on a canvas with this `clip`. Coverage has one or three `channels`.
    pub fn new(ink: PixelBox, clip: PixelBox, channels: usize, overlap: Overlap) -> Result<Self> {
        // The pixels beside the clip count too, or a page that is drawn in tiles would show their edges.
        let area = ink.intersection(&PixelBox { width: clip.width + 2, ..clip.moved(-1, 0) });
        let samples = memory::filled(area.area() as usize * channels, Sample::default())?;
        Ok(Self { area, window: area, overlap, channels, samples, shares: Vec::new() })
    }

    /// Leaves out what lies outside `window` from now on.
    pub fn set_window(&mut self, window: Option<PixelBox>) {
        self.window = window.map_or(self.area, |window| window.intersection(&self.area));
    }

    /// Paints what a glyph adds. `draw` draws the glyph, within `place`, on the canvas that it is given.
    pub fn add(
        &mut self,
        place: PixelBox,
        draw: impl FnOnce(&mut Canvas<'_>, &Paint) -> Result<()>,
        canvas: &mut Canvas<'_>,
        paint: &Paint,
    ) -> Result<()> {
        let place = place.intersection(&self.window);
        if place.is_empty() {
            return Ok(());
        }
        let stride = place.width as usize * self.channels;
        let format = if self.channels == 1 { PixelFormat::Grey8 } else { PixelFormat::Rgb8 };
        self.shares.clear();
        // Blending is quicker if it may read past the last row.
        let length = stride * place.height as usize + super::WIDE_GROUP;
        memory::extend(&mut self.shares, std::iter::repeat_n(0, length))?;
        draw(&mut Canvas::placed(&mut self.shares, place, stride, format), &Paint::default())?;

        let [red, green, blue, alpha] = paint.color;
        let area_stride = self.area.width as usize * self.channels;
        let first = (place.left - self.area.left) as usize * self.channels;
        let rows = self.samples.chunks_mut(area_stride).skip((place.top - self.area.top) as usize);
        for (samples, shares) in rows.zip(self.shares.chunks_mut(stride).take(place.height as usize)) {
            add_row(samples, first, shares, self.channels, self.overlap, alpha);
        }
        let visible = place.intersection(&canvas.clip());
        if !visible.is_empty() {
            let hidden = (visible.top - place.top) as usize * stride
                + (visible.left - place.left) as usize * self.channels;
            let opaque = paint.with_color([red, green, blue, u8::MAX]);
            canvas.paint_rows(visible, &self.shares[hidden..], stride, self.channels, &opaque);
        }
        Ok(())
    }
}

/// Joins a row of a glyph's coverage to the samples from `first` on, and replaces it by the shares to paint.
fn add_row(
    samples: &mut [Sample],
    first: usize,
    shares: &mut [u8],
    channels: usize,
    overlap: Overlap,
    alpha: u8,
) {
    // For each channel, the greater coverage in the pixel to the left, before it was changed.
    let mut left = [0; 3];
    if let Some(start) = first.checked_sub(channels) {
        left.iter_mut().zip(&samples[start..first]).for_each(|(left, sample)| *left = sample.coverage);
    }
    for (index, channel) in (0..shares.len()).zip((0..channels).cycle()) {
        let own = shares[index];
        let before = samples[first + index];
        let most_here = own.max(before.coverage);
        let most_left = std::mem::replace(&mut left[channel], most_here);
        if own == 0 {
            continue;
        }
        if before.coverage == 0 {
            shares[index] = scale(own, alpha);
            samples[first + index] = Sample { coverage: own, opacity: shares[index] };
            continue;
        }
        let coverage = match overlap {
            Overlap::SoftEdges => mix(before.coverage, u8::MAX, own),
            Overlap::SharpEdges => {
                let own_right = shares.get(index + channels).copied().unwrap_or(0);
                let right = samples.get(first + index + channels).map_or(0, |sample| sample.coverage);
                before.coverage.saturating_add(own).min(most_here.max(most_left).max(own_right).max(right))
            }
        };
        let added = scale(coverage - before.coverage, alpha).min(!before.opacity);
        samples[first + index] = Sample { coverage, opacity: before.opacity + added };
        // Ink that goes over earlier ink adds its share only of what that leaves clear.
        shares[index] = straight(added, !before.opacity);
    }
}
