//! Unpacks the points of a simple TrueType glyph, eight at a time.
//!
//! A point's flag says whether its change in each coordinate takes no byte, one or two. Eight flags fit in a word, so a
//! few operations on that say where eight changes lie, and one shuffle fetches them.

use crate::shape::QuadraticOutline;
use crate::simd::{EIGHT, running_sums, vectorised, widen_bytes};
use fearless_simd::{i16x8, i32x8, prelude::*, u8x16, u64x2};

/// An outline with more points than this is left to the scaler, which checks that there is memory for it.
const MOST_POINTS: usize = 8192;
/// The lowest bit of each byte of a word.
const ONES: u64 = u64::MAX / 0xFF;

// The bits of a flag. Each of those for x is followed by that for y.
const IS_SHORT_BIT: u32 = 1;
const REPEATS_BIT: u32 = 3;
/// For a change of one byte, it is positive. Otherwise there is no change.
const SAME_OR_POSITIVE_BIT: u32 = 4;
const IS_CUBIC_BIT: u32 = 7;

/// Adds a glyph's points to `outline`, and gives its instructions. It gives `None` if the glyph is damaged or has cubics.
///
/// `bytes` starts after the glyph's box. Only `length` of them are its own, but loads may reach past those.
#[inline]
pub(super) fn append_points<'a>(
    bytes: &'a [u8],
    length: usize,
    contours: usize,
    outline: &mut QuadraticOutline,
) -> Option<&'a [u8]> {
    let first = outline.point_count();
    let (ends, rest) = bytes.get(..length)?.split_at_checked(2 * contours)?;
    let mut count = 0;
    for &last in ends.as_chunks().0 {
        let end = usize::from(u16::from_be_bytes(last)) + 1;
        if end <= count || first + end > MOST_POINTS {
            return None;
        }
        outline.ends.push((first + end) as u32);
        count = end;
    }
    let (&program_length, rest) = rest.split_first_chunk()?;
    let (program, rest) = rest.split_at_checked(u16::from_be_bytes(program_length).into())?;
    outline.reserve(first + count);
    let QuadraticOutline { xs, ys, flags, .. } = outline;
    let end = vectorised!(eight simd => {
        let start_of_xs = unpack_flags(bytes, length - rest.len(), count, &mut flags[first..])?;
        let flags = flags[first..first + count.next_multiple_of(EIGHT)].as_chunks().0;
        let start_of_ys = unpack_axis::<_, 0>(simd, bytes, start_of_xs, flags, &mut xs[first..]);
        Some(unpack_axis::<_, 1>(simd, bytes, start_of_ys, flags, &mut ys[first..]))
    })?;
    (end <= length).then_some(program)
}

/// `N` bytes from `place` on, with zeros for those past the end.
#[inline(always)]
fn bytes_at<const N: usize>(bytes: &[u8], place: usize) -> [u8; N] {
    #[cold]
    fn padded<const N: usize>(bytes: &[u8], place: usize) -> [u8; N] {
        std::array::from_fn(|index| bytes.get(place + index).copied().unwrap_or(0))
    }
    match bytes.get(place..place + N).and_then(<[u8]>::first_chunk) {
        Some(&found) => found,
        None => padded(bytes, place),
    }
}

/// Writes `count` flags from `place` on, and eight more that take no bytes. It gives the place after the last.
#[inline(always)]
fn unpack_flags(bytes: &[u8], mut place: usize, count: usize, flags: &mut [u8]) -> Option<usize> {
    let mut done = 0;
    while done < count {
        let word: [u8; EIGHT] = bytes_at(bytes, place);
        flags[done..done + EIGHT].copy_from_slice(&word);
        let special = u64::from_le_bytes(word) & (ONES << REPEATS_BIT | ONES << IS_CUBIC_BIT);
        let plain = (special.trailing_zeros() as usize / 8).min(count - done);
        done += plain;
        place += plain;
        if plain < EIGHT && done < count {
            let [flag, repeats] = bytes_at(bytes, place);
            let end = done + 1 + usize::from(repeats);
            if flag >> IS_CUBIC_BIT != 0 || end > count {
                return None;
            }
            while done < end {
                flags[done..done + EIGHT].fill(flag);
                done += EIGHT;
            }
            done = end;
            place += 2;
        }
    }
    flags[count..count + EIGHT].fill(3 << SAME_OR_POSITIVE_BIT);
    Some(place)
}

/// Writes one coordinate of the points, from the changes at `place`. It gives the place after them.
#[inline(always)]
fn unpack_axis<S: Simd, const AXIS: u32>(
    simd: S,
    bytes: &[u8],
    mut place: usize,
    flags: &[[u8; EIGHT]],
    values: &mut [i32],
) -> usize {
    let mut before = i32x8::splat(simd, 0);
    for (&flags, values) in flags.iter().zip(values.as_chunks_mut::<EIGHT>().0) {
        let flags = u64::from_le_bytes(flags);
        let is_short = flags >> (IS_SHORT_BIT + AXIS) & ONES;
        let is_minus_or_long = !flags >> (SAME_OR_POSITIVE_BIT + AXIS) & ONES;
        let is_long = is_minus_or_long & !is_short;
        // The product has in each byte the sum of the bytes up to it.
        let ends = (is_short + 2 * is_long).wrapping_mul(ONES);
        // A change's low byte is its last. A byte that it lacks gets a place past the sixteenth, which reads as zero.
        let low_places = ends + 31 * ONES - 32 * (is_short | is_long);
        let high_places = ends + 30 * ONES - 32 * is_long;
        let row = |word: u64| u64x2::splat(simd, word).bitcast::<u8x16<S>>();
        let places = row(low_places).zip_low(row(high_places));
        let stored = u8x16::load_array(simd, bytes_at(bytes, place)).swizzle_dyn_precise(places);
        let (low, high) = stored.bitcast::<i16x8<S>>().widen();
        let is_negative = widen_bytes(simd, is_minus_or_long & is_short);
        let changes = (low.combine(high) ^ -is_negative) + is_negative;
        let sums = running_sums(changes) + before;
        sums.store_array(values);
        before = i32x8::splat(simd, sums[EIGHT - 1]);
        place += (ends >> 56) as usize;
    }
    place
}
