//! Finds the lines of a polygon whose boxes touch, sixteen at a time.
//!
//! Lines that follow each other lie close together, so a box round each sixteen rules out most pairs.

use super::Polygon;
use super::flatten::WIDE_BITS;
use super::polygon::to_words;
use crate::error::Result;
use crate::simd::{LANES, Lanes, SetBits, lane_numbers};
use fearless_simd::{i16x16, prelude::*};

/// Brings a wide polygon's coordinates within sixteen bits.
const WIDE_SCALE: f32 = 1.0 / (1 << (WIDE_BITS - 15)) as f32;

/// A box in the index's own coordinates, sides included.
#[derive(Clone, Copy)]
struct Bounds {
    x_min: i16,
    y_min: i16,
    x_max: i16,
    y_max: i16,
}

/// Sixteen boxes. One that is not in use is inside out, and touches nothing.
#[derive(Clone, Copy)]
struct Block {
    x_min: [i16; LANES],
    y_min: [i16; LANES],
    x_max: [i16; LANES],
    y_max: [i16; LANES],
}

impl Block {
    const EMPTY: Self = Self {
        x_min: [i16::MAX; LANES],
        y_min: [i16::MAX; LANES],
        x_max: [i16::MIN; LANES],
        y_max: [i16::MIN; LANES],
    };

    #[inline(always)]
    fn get(&self, index: usize) -> Bounds {
        let lane = index % LANES;
        Bounds {
            x_min: self.x_min[lane],
            y_min: self.y_min[lane],
            x_max: self.x_max[lane],
            y_max: self.y_max[lane],
        }
    }

    #[inline(always)]
    fn set(&mut self, index: usize, bounds: Bounds) {
        let lane = index % LANES;
        self.x_min[lane] = bounds.x_min;
        self.y_min[lane] = bounds.y_min;
        self.x_max[lane] = bounds.x_max;
        self.y_max[lane] = bounds.y_max;
    }

    /// A bit for each box that touches `other`.
    #[inline(always)]
    fn touching<S: Simd>(&self, simd: S, other: Bounds) -> u32 {
        let is_apart = i16x16::load_array_ref(simd, &self.x_min).simd_gt(other.x_max)
            | i16x16::load_array_ref(simd, &self.y_min).simd_gt(other.y_max)
            | i16x16::load_array_ref(simd, &self.x_max).simd_lt(other.x_min)
            | i16x16::load_array_ref(simd, &self.y_max).simd_lt(other.y_min);
        is_apart.to_bitmask() as u32 ^ 0xFFFF
    }

    #[inline(always)]
    fn union<S: Simd>(&self, simd: S) -> Bounds {
        Bounds {
            x_min: i16x16::load_array_ref(simd, &self.x_min).reduce_min(),
            y_min: i16x16::load_array_ref(simd, &self.y_min).reduce_min(),
            x_max: i16x16::load_array_ref(simd, &self.x_max).reduce_max(),
            y_max: i16x16::load_array_ref(simd, &self.y_max).reduce_max(),
        }
    }
}

/// The boxes of a polygon's lines.
#[derive(Default)]
pub(super) struct BoxIndex {
    /// A box for each line.
    lines: Vec<Block>,
    /// A box for each block of lines.
    blocks: Vec<Block>,
    scale: f32,
}

impl BoxIndex {
    #[inline(always)]
    pub fn build<S: Simd>(&mut self, simd: S, polygon: &Polygon) {
        let lines = &polygon.lines;
        self.scale = if polygon.is_wide { WIDE_SCALE } else { 1.0 };
        self.lines.clear();
        self.blocks.clear();
        self.blocks.resize(lines.count.div_ceil(LANES * LANES), Block::EMPTY);
        let mut run_ends = lines.run_ends.iter().map(|&end| end as usize).peekable();
        for first in (0..lines.count).step_by(LANES) {
            // No line leaves the last point of a run.
            let mut is_line = lane_numbers(simd).simd_lt((lines.count - first) as f32);
            while let Some(end) = run_ends.next_if(|&end| end <= first + LANES) {
                is_line &= !lane_numbers(simd).simd_eq((end - 1 - first) as f32);
            }
            let [x_min, x_max] = self.extents(simd, &lines.xs[first..], is_line);
            let [y_min, y_max] = self.extents(simd, &lines.ys[first..], is_line);
            let block = Block { x_min, y_min, x_max, y_max };
            self.blocks[first / (LANES * LANES)].set(first / LANES, block.union(simd));
            self.lines.push(block);
        }
    }

    /// The least and the greatest coordinate of each of the first sixteen lines.
    #[inline(always)]
    fn extents<S: Simd>(
        &self,
        simd: S,
        values: &[f32],
        is_line: fearless_simd::mask32x16<S>,
    ) -> [[i16; LANES]; 2] {
        let from = Lanes::from_slice(simd, &values[..LANES]) * self.scale;
        let to = Lanes::from_slice(simd, &values[1..=LANES]) * self.scale;
        let least = is_line.select(from.min(to), Lanes::splat(simd, i16::MAX.into()));
        let most = is_line.select(from.max(to), Lanes::splat(simd, i16::MIN.into()));
        [to_words(least).to_array(), to_words(most).to_array()]
    }

    /// Visits each pair of lines whose boxes touch, the later line first, unless one follows the other.
    #[inline(always)]
    pub fn each_pair<S: Simd>(
        &self,
        simd: S,
        mut visit: impl FnMut(usize, usize) -> Result<()>,
    ) -> Result<()> {
        for (later, block) in self.lines.iter().enumerate() {
            let own = self.blocks[later / LANES].get(later);
            for (group, blocks) in self.blocks[..=later / LANES].iter().enumerate() {
                for earlier in SetBits::counted_from(group * LANES, blocks.touching(simd, own)) {
                    if earlier > later {
                        break;
                    }
                    let others = &self.lines[earlier];
                    for line in
                        SetBits::counted_from(later * LANES, block.touching(simd, blocks.get(earlier)))
                    {
                        let before = (line - earlier * LANES).saturating_sub(1).min(LANES);
                        let touching = others.touching(simd, block.get(line)) & ((1 << before) - 1);
                        for other in SetBits::counted_from(earlier * LANES, touching) {
                            visit(line, other)?;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Visits each line whose box comes within a step of the ray that runs leftwards from `x`, `y`.
    #[inline(always)]
    pub fn each_left_of<S: Simd>(&self, simd: S, x: f32, y: f32, mut visit: impl FnMut(usize)) {
        let to_word = |value: f32| (value * self.scale) as i16;
        let ray = Bounds {
            x_min: -i16::MAX,
            y_min: to_word(y - 1.0),
            x_max: to_word(x + 1.0),
            y_max: to_word(y + 1.0),
        };
        for (group, blocks) in self.blocks.iter().enumerate() {
            for block in SetBits::counted_from(group * LANES, blocks.touching(simd, ray)) {
                for line in SetBits::counted_from(block * LANES, self.lines[block].touching(simd, ray)) {
                    visit(line);
                }
            }
        }
    }
}
