//! Paints glyphs that overlap as if they were one shape, so that translucent ink is no darker where they meet.
//!
//! [`Painted`] remembers how much of each pixel is covered so far, and how opaque that ink is. A new glyph is painted
//! only in the share that it adds, so a glyph that meets no other gets just the pixels that it would get alone.

use super::canvas::{GROUP, KEEP_FIRST};
use super::shares::{mix, scale, straight};
use super::{Canvas, Paint, PixelBox, PixelFormat};
use crate::error::Result;
use crate::memory;
use std::ops::Range;

/// How the coverage of two glyphs in one pixel is joined.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Overlap {
    /// The two are added, up to the most that either has in this pixel or the next along the row. That is exact where a
    /// level stroke passes from one glyph to the next, whether they abut or overlap.
    SharpEdges,
    /// Each covers its share of what the other leaves, which keeps a halo or a blur smooth.
    SoftEdges,
}

/// The ink that one layer of a text has put on a canvas.
pub(crate) struct Painted {
    area: PixelBox,
    /// The part of the area that glyphs are added in.
    window: PixelBox,
    overlap: Overlap,
    channels: usize,
    /// For each channel of each pixel of the area. A row's last group may run on past them, so they end in spare bytes.
    coverage: Vec<u8>,
    opacity: Vec<u8>,
    /// The coverage of the glyph at hand, and then the shares that it is painted in. Its rows are whole groups.
    shares: Vec<u8>,
}

impl Painted {
    /// For ink within `ink` on a canvas with this `clip`. Coverage has one or three `channels`.
    pub fn new(ink: PixelBox, clip: PixelBox, channels: usize, overlap: Overlap) -> Result<Self> {
        // The pixels beside the clip count too, or a page that is drawn in tiles would show their edges.
        let area = ink.intersection(&PixelBox { width: clip.width + 2, ..clip.moved(-1, 0) });
        let length = area.area() as usize * channels + GROUP;
        let (coverage, opacity) = (memory::zeros(length)?, memory::zeros(length)?);
        Ok(Self { area, window: area, overlap, channels, coverage, opacity, shares: Vec::new() })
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
        let padded = PixelBox { width: place.width.next_multiple_of(GROUP as u32), ..place };
        let stride = padded.width as usize * self.channels;
        let format = if self.channels == 1 { PixelFormat::Grey8 } else { PixelFormat::Rgb8 };
        let mut shares = std::mem::take(&mut self.shares);
        shares.clear();
        // Blending is quicker if it may read past the last row.
        let length = stride * place.height as usize + super::WIDE_GROUP;
        memory::reserve(&mut shares, length)?;
        shares.resize(length, 0);
        draw(&mut Canvas::placed(&mut shares, padded, stride, format), &Paint::default())?;

        let [red, green, blue, alpha] = paint.color;
        let area_stride = self.area.width as usize * self.channels;
        let column = (place.left - self.area.left) as usize * self.channels;
        let count = place.width as usize * self.channels;
        let rows = shares.chunks_mut(stride).take(place.height as usize);
        for (row, shares) in ((place.top - self.area.top) as usize..).zip(rows) {
            let start = row * area_stride;
            if !self.add_apart(start + column, shares, count, alpha) {
                self.add_overlapping(start..start + area_stride, column, &mut shares[..count], alpha);
            }
        }
        let visible = place.intersection(&canvas.clip());
        if !visible.is_empty() {
            let hidden = (visible.top - place.top) as usize * stride
                + (visible.left - place.left) as usize * self.channels;
            let opaque = paint.with_color([red, green, blue, u8::MAX]);
            canvas.paint_rows(visible, &shares[hidden..], stride, self.channels, &opaque);
        }
        self.shares = shares;
        Ok(())
    }

    /// Adds the first `count` bytes of a row of coverage at `first`, and replaces them by the shares to paint. If they
    /// meet earlier ink, it adds nothing and gives false.
    #[inline]
    fn add_apart(&mut self, first: usize, shares: &mut [u8], count: usize, alpha: u8) -> bool {
        let groups = &mut shares.as_chunks_mut::<GROUP>().0[..count.div_ceil(GROUP)];
        for (group, offset) in groups.iter_mut().zip((0..).step_by(GROUP)) {
            let keep = &KEEP_FIRST[GROUP - (count - offset).min(GROUP)..][..GROUP];
            let before = &self.coverage[first + offset..][..GROUP];
            *group = std::array::from_fn(|lane| group[lane] & keep[lane]);
            if std::array::from_fn(|lane| group[lane].min(before[lane])) != [0; GROUP] {
                return false;
            }
        }
        for (group, offset) in groups.iter_mut().zip((0..).step_by(GROUP)) {
            let own = *group;
            *group = own.map(|share| scale(share, alpha));
            for (record, added) in [(&mut self.coverage, own), (&mut self.opacity, *group)] {
                let kept = &mut record[first + offset..][..GROUP];
                let both: [u8; GROUP] = std::array::from_fn(|lane| kept[lane] | added[lane]);
                kept.copy_from_slice(&both);
            }
        }
        true
    }

    /// The same for any row of coverage, which starts at `column` of a `row` of the records.
    fn add_overlapping(&mut self, row: Range<usize>, column: usize, shares: &mut [u8], alpha: u8) {
        let (coverage, opacity) = (&mut self.coverage[row.clone()], &mut self.opacity[row]);
        let channels = self.channels;
        // For each channel, the greater coverage in the pixel to the left, before it was changed.
        let mut left = [0; 3];
        if let Some(start) = column.checked_sub(channels) {
            left[..channels].copy_from_slice(&coverage[start..column]);
        }
        for (index, channel) in (0..shares.len()).zip((0..channels).cycle()) {
            let at = column + index;
            let (own, before) = (shares[index], coverage[at]);
            let most_here = own.max(before);
            let most_left = std::mem::replace(&mut left[channel], most_here);
            if own == 0 {
                continue;
            }
            coverage[at] = match self.overlap {
                Overlap::SoftEdges => mix(before, u8::MAX, own),
                Overlap::SharpEdges => {
                    let right = [shares.get(index + channels), coverage.get(at + channels)];
                    let most = right.into_iter().flatten().copied().fold(most_here.max(most_left), u8::max);
                    before.saturating_add(own).min(most)
                }
            };
            let clear = !opacity[at];
            let added = scale(coverage[at] - before, alpha).min(clear);
            opacity[at] += added;
            // Ink that goes over earlier ink adds its share only of what that leaves clear.
            shares[index] = straight(added, clear);
        }
    }
}
