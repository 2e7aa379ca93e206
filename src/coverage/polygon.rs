//! A flattened outline, and the compact form in which it is kept.
//!
//! The compact form is a row of sixteen-bit words: a header, the end of each run, every x, and then every y.

use super::Polylines;
use crate::error::Result;
use crate::memory;
use crate::shape::Rect;
use crate::simd::{LANES, Lanes, to_words, vectorised};
use fearless_simd::{i16x16, prelude::*};

/// The counts of points and of runs, then the unit in two halves.
const HEADER_WORDS: usize = 4;
/// The most that any step takes for a point, in buffers that grow by doubling.
pub(super) const WORKING_BYTES_PER_POINT: usize = 96;

/// The boundary of some ink as lines between points with whole coordinates. Y is up.
///
/// As many lines arrive at each point as leave it, though a run need not end where it began. Once overlaps are
/// resolved, the ink lies on the same side of every line, which may be either side.
#[derive(Clone, Debug, Default)]
pub(crate) struct Polygon {
    pub lines: Polylines,
    /// The length of one step of the coordinates, in ems.
    pub unit: f32,
    /// Whether its coordinates need more than sixteen bits.
    pub(super) is_wide: bool,
}

impl Polygon {
    /// Fails unless there is memory to resolve, analyse or fill it.
    #[inline]
    pub fn check_room(&self) -> Result<()> {
        memory::check_room(self.lines.count, WORKING_BYTES_PER_POINT)
    }

    /// The box round it, in ems. It is all zero if there are no lines.
    pub fn bounds(&self) -> Rect {
        let Rect { x_min, y_min, x_max, y_max } = self.lines.bounds();
        Rect::new(x_min * self.unit, y_min * self.unit, x_max * self.unit, y_max * self.unit)
    }

    /// Makes it a rectangle in ems, which is only to be filled. An empty one leaves no lines.
    pub fn set_box(&mut self, rect: Rect) {
        self.lines.clear();
        self.unit = 1.0;
        self.is_wide = true;
        if !rect.is_empty() {
            rect.corners().into_iter().cycle().take(5).for_each(|corner| self.lines.push(corner));
            self.lines.end_run(2);
        }
    }

    /// The length of its compact form, if it has one.
    #[inline]
    pub fn compact_words(&self) -> Option<usize> {
        let Polylines { count, run_ends, .. } = &self.lines;
        (!self.is_wide && *count <= usize::from(u16::MAX)).then(|| HEADER_WORDS + run_ends.len() + 2 * count)
    }

    /// Writes the compact form at the start of `words`, and up to [`LANES`] words after it that mean nothing.
    pub fn write_compact(&self, words: &mut [i16]) {
        let Polylines { xs, ys, count, run_ends } = &self.lines;
        let unit = self.unit.to_bits();
        let (header, words) = words.split_at_mut(HEADER_WORDS);
        header.copy_from_slice(&[*count as i16, run_ends.len() as i16, unit as i16, (unit >> 16) as i16]);
        let (ends, words) = words.split_at_mut(run_ends.len());
        ends.iter_mut().zip(run_ends).for_each(|(word, &end)| *word = end as i16);
        let padded = count.next_multiple_of(LANES);
        vectorised!(eight simd => {
            narrow(simd, &xs[..padded], words);
            narrow(simd, &ys[..padded], &mut words[*count..]);
        });
    }

    /// Reads the compact form at the start of `words` into this polygon. At least [`LANES`] more words must follow it.
    #[inline]
    pub fn read_compact(&mut self, words: &[i16]) {
        let unsigned = |word: i16| u32::from(word.cast_unsigned());
        let (header, words) = words.split_at(HEADER_WORDS);
        let count = unsigned(header[0]) as usize;
        let (ends, words) = words.split_at(unsigned(header[1]) as usize);
        self.unit = f32::from_bits(unsigned(header[2]) | unsigned(header[3]) << 16);
        self.is_wide = false;
        let lines = &mut self.lines;
        lines.clear();
        lines.reserve(count);
        lines.count = count;
        ends.iter().for_each(|&end| lines.run_ends.push(unsigned(end)));
        let padded = count.next_multiple_of(LANES);
        vectorised!(eight simd => {
            widen(simd, words, &mut lines.xs[..padded]);
            widen(simd, &words[count..], &mut lines.ys[..padded]);
        });
    }
}

#[inline(always)]
fn narrow<S: Simd>(simd: S, values: &[f32], words: &mut [i16]) {
    for (values, words) in values.as_chunks::<LANES>().0.iter().zip(words.as_chunks_mut::<LANES>().0) {
        to_words(Lanes::load_array_ref(simd, values)).store_array(words);
    }
}

#[inline(always)]
fn widen<S: Simd>(simd: S, words: &[i16], values: &mut [f32]) {
    for (values, words) in values.as_chunks_mut::<LANES>().0.iter_mut().zip(words.as_chunks::<LANES>().0) {
        let (low, high) = i16x16::load_array_ref(simd, words).widen();
        low.combine(high).to_float::<Lanes<S>>().store_array(values);
    }
}
