//! The commonest blends, for a group of pixels at once. Each byte gets what [`mix`] would give it.

use super::shares::{mix, scale};
use crate::simd::vectorised;
use fearless_simd::{prelude::*, u8x32, u16x32, u32x8};

/// Bytes that are blended at once.
pub(crate) const WIDE_GROUP: usize = 32;
/// Pixels of four bytes in such a group.
pub(crate) const COLOUR_PIXELS: usize = WIDE_GROUP / 4;

#[inline(always)]
fn widened<S: Simd>(bytes: u8x32<S>) -> u16x32<S> {
    let (low, high) = bytes.widen();
    low.combine(high)
}

#[inline(always)]
fn narrowed<S: Simd>(values: u16x32<S>) -> u8x32<S> {
    let (low, high) = values.split();
    low.relaxed_narrow(high)
}

/// Divides by 255 and rounds, for values up to 255².
#[inline(always)]
fn over_255<S: Simd>(values: u16x32<S>) -> u16x32<S> {
    (values + 128 + ((values + 128) >> 8)) >> 8
}

/// Mixes a group of bytes with ink and shares that have been widened to sixteen bits.
#[inline(always)]
fn mix_widened<S: Simd>(under: &mut [u8; WIDE_GROUP], ink: u16x32<S>, shares: u16x32<S>) {
    let kept = widened(u8x32::load_array_ref(ink.simd, under)) * (shares ^ 0xFF);
    narrowed(over_255(kept + ink * shares)).store_array(under);
}

/// Each pixel's alpha, in all four of its bytes. The alpha is the last byte.
#[inline(always)]
fn alphas<S: Simd>(pixels: u8x32<S>) -> u16x32<S> {
    widened(((pixels.bitcast::<u32x8<S>>() >> 24) * 0x0101_0101).bitcast())
}

/// Puts premultiplied pixels over others, each in the share that it is covered.
#[inline(always)]
pub(crate) fn over_group<S: Simd>(
    simd: S,
    under: &mut [u8; WIDE_GROUP],
    source: &[u8; WIDE_GROUP],
    shares: [u8; COLOUR_PIXELS],
) {
    let mut source = u8x32::load_array_ref(simd, source);
    if shares != [u8::MAX; _] {
        let for_each_byte = u32x8::load_array(simd, shares.map(u32::from)) * 0x0101_0101;
        source = narrowed(over_255(widened(source) * widened(for_each_byte.bitcast())));
    }
    let kept = over_255(widened(u8x32::load_array_ref(simd, under)) * (alphas(source) ^ 0xFF));
    narrowed(kept + widened(source)).store_array(under);
}

/// Puts a row of premultiplied pixels over another, faded to `opacity`.
pub(crate) fn over_row(under: &mut [u8], source: &[u8], opacity: u8) {
    let (groups, last_pixels) = under.as_chunks_mut::<WIDE_GROUP>();
    let (source_groups, last_sources) = source.as_chunks::<WIDE_GROUP>();
    vectorised!(simd => {
        for (group, source) in groups.iter_mut().zip(source_groups) {
            over_group(simd, group, source, [opacity; _]);
        }
    });
    for (pixel, source) in last_pixels.as_chunks_mut::<4>().0.iter_mut().zip(last_sources.as_chunks::<4>().0)
    {
        let source = source.map(|byte| scale(byte, opacity));
        *pixel = std::array::from_fn(|byte| source[byte] + scale(pixel[byte], !source[3]));
    }
}

/// Multiplies the colours of RGBA pixels by their alphas.
#[cfg(feature = "pictures")]
pub(crate) fn premultiply(pixels: &mut [u8]) {
    let (groups, last_pixels) = pixels.as_chunks_mut::<WIDE_GROUP>();
    vectorised!(simd => {
        for group in groups {
            let straight = u8x32::load_array_ref(simd, group);
            let opaque = straight.bitcast::<u32x8<_>>() | 0xFF00_0000;
            narrowed(over_255(widened(opaque.bitcast()) * alphas(straight))).store_array(group);
        }
    });
    for [red, green, blue, alpha] in last_pixels.as_chunks_mut().0 {
        [*red, *green, *blue] = [*red, *green, *blue].map(|channel| scale(channel, *alpha));
    }
}

/// Puts opaque ink over grey pixels.
#[inline(always)]
pub(crate) fn mix_group<S: Simd>(simd: S, under: &mut [u8; WIDE_GROUP], ink: u8, shares: &[u8; WIDE_GROUP]) {
    mix_widened(under, u16x32::splat(simd, ink.into()), widened(u8x32::load_array_ref(simd, shares)));
}

/// Puts opaque ink over rows of grey pixels. Both kinds of row must have room for a whole last group.
pub(super) fn mix_rows(
    pixels: &mut [u8],
    pixel_stride: usize,
    ink: u8,
    shares: &[u8],
    share_stride: usize,
    [width, height]: [usize; 2],
) {
    vectorised!(simd => {
        let ink = u16x32::splat(simd, ink.into());
        for column in (0..width).step_by(WIDE_GROUP) {
            // Lanes past the end of the row get a share of zero, and so keep their pixels.
            let in_row = (width - column).min(WIDE_GROUP) as u16;
            let is_own = u16x32::from_fn(simd, |lane| lane as u16).simd_lt(in_row);
            for row in 0..height {
                let own = widened(u8x32::from_slice(simd, &shares[row * share_stride + column..][..WIDE_GROUP]));
                let under = &mut pixels[row * pixel_stride + column..].as_chunks_mut().0[0];
                mix_widened(under, ink, is_own.select(own, u16x32::splat(simd, 0)));
            }
        }
    });
}

/// Puts ink over premultiplied pixels whose last byte is alpha, with one share for each pixel.
#[inline(always)]
pub(super) fn mix_premultiplied_group<S: Simd>(
    simd: S,
    under: &mut [u8; WIDE_GROUP],
    [first, second, third]: [u8; 3],
    alpha: u8,
    shares: &[u8; COLOUR_PIXELS],
) {
    let inks = widened(u32x8::splat(simd, u32::from_ne_bytes([first, second, third, u8::MAX])).bitcast());
    let for_each_byte = u32x8::load_array(simd, shares.map(u32::from)) * 0x0101_0101;
    mix_widened(under, inks, over_255(widened(for_each_byte.bitcast()) * u16::from(alpha)));
}

/// The same for a whole row.
pub(super) fn mix_premultiplied(row: &mut [u8], [first, second, third]: [u8; 3], alpha: u8, shares: &[u8]) {
    let ink = [first, second, third, u8::MAX];
    let (groups, last_pixels) = row.as_chunks_mut::<WIDE_GROUP>();
    let (group_shares, last_shares) = shares.as_chunks::<COLOUR_PIXELS>();
    vectorised!(simd => {
        for (group, shares) in groups.iter_mut().zip(group_shares).filter(|(_, shares)| **shares != [0; _]) {
            mix_premultiplied_group(simd, group, [first, second, third], alpha, shares);
        }
    });
    for (pixel, &share) in last_pixels.as_chunks_mut::<4>().0.iter_mut().zip(last_shares) {
        *pixel = std::array::from_fn(|byte| mix(pixel[byte], ink[byte], scale(share, alpha)));
    }
}
