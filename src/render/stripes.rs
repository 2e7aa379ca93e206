//! Turns the coverage of an LCD's stripes into its pixels.
//!
//! Each stripe gets the mean of itself and its two neighbours, which is the area under a whole pixel centred on it.
//! Without that filter, every edge would have a coloured fringe.

use super::PixelMode;
use crate::image::PixelBox;

/// Writes red, green and blue for each pixel of `tile`, and gives the stride of those rows.
///
/// `stripes` has rows without padding, with one stripe more at each end of the striped axis.
pub(super) fn filter(mode: PixelMode, tile: PixelBox, stripes: &[u8], pixels: &mut [u8]) -> usize {
    let width = tile.width as usize;
    let height = tile.height as usize;
    let stride = if mode.stripes()[0] == 1 {
        filter_down(stripes, width, &mut pixels[..3 * width * height]);
        3 * width
    } else {
        // All rows are filtered as one. The means that mix two rows fall between the rows of pixels.
        let stride = 3 * width + 2;
        let triples = stripes.iter().zip(&stripes[1..]).zip(&stripes[2..]);
        for (value, ((&before, &own), &after)) in pixels[..stride * height].iter_mut().zip(triples) {
            *value = mean([before, own, after]);
        }
        stride
    };
    if matches!(mode, PixelMode::Bgr | PixelMode::VerticalBgr) {
        for row in pixels.chunks_exact_mut(stride).take(height) {
            row.as_chunks_mut::<3>().0.iter_mut().for_each(|pixel| pixel.swap(0, 2));
        }
    }
    stride
}

/// Filters stripes that lie above each other. A row of pixels needs its own three rows of them and one on each side.
fn filter_down(stripes: &[u8], width: usize, pixels: &mut [u8]) {
    for (row, pixels) in pixels.chunks_exact_mut(3 * width).enumerate() {
        let [above, top, middle, bottom, below] =
            [0, 1, 2, 3, 4].map(|line| &stripes[(3 * row + line) * width..][..width]);
        for (x, pixel) in pixels.as_chunks_mut::<3>().0.iter_mut().enumerate() {
            *pixel = [
                mean([above[x], top[x], middle[x]]),
                mean([top[x], middle[x], bottom[x]]),
                mean([middle[x], bottom[x], below[x]]),
            ];
        }
    }
}

#[inline(always)]
fn mean([a, b, c]: [u8; 3]) -> u8 {
    ((u16::from(a) + u16::from(b) + u16::from(c) + 1) / 3) as u8
}
