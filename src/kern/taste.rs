//! Moves the optical model's kerns towards the taste that a designer's examples show.
//!
//! The difference between a designer's kerns and the model's is taken as a Gaussian process, whose covariance
//! tools/kerning-fit has learnt from other designers. Two pairs differ from the model alike in three ways: if they have
//! the same [`Traits`], if one side of each has the same shape, and if both have. A mirrored pair counts too, so an
//! example for AV tells about VA.
//!
//! The equations are solved once. Each side then keeps its [`Affinity`] to the examples, which leaves one dot product
//! for a pair.

use super::model::{self, SHARED_TRAITS, SideShape, TASTE, Traits};
use super::options::distinct;
use super::profile::{LEFT, RIGHT, Side, Sides};
use super::{KERN_RANGE, Kerner};
use crate::error::Result;
use crate::font::KerningPair;
use crate::limits::MAX_KERN_EXAMPLES;
use crate::memory;
use crate::simd::{LANES, Lanes, sum_lanes, vectorised};
use fearless_simd::prelude::*;

/// The least variance of an example, which keeps the equations well conditioned.
const LEAST_NOISE: f32 = 2e-3;
/// The size below which a designer seems to list no kern is that of the example with one in this many below it.
const CUTOFF_RANK: usize = 10;
/// The longest lists that the prior was learnt on.
const LEARNT_LENGTH: f32 = 48.0;

/// A pair that the designer kerned. Kerns here are in the model's units.
struct Example {
    first: SideShape,
    second: SideShape,
    traits: Traits,
    kern: f32,
}

pub(super) struct Taste {
    examples: Vec<Example>,
    /// How hard each example pulls the kerns that resemble it.
    pulls: Vec<f32>,
    /// The weight of each shared trait.
    shared: [f32; SHARED_TRAITS],
}

/// What the examples say about one side of a glyph.
#[derive(Default)]
pub(super) struct Affinity {
    /// The correction for the side, whatever it faces.
    alone: f32,
    /// A factor for each example and for its mirror image, padded to whole vectors. A pair sums the products of its two
    /// sides' factors.
    factors: Vec<f32>,
}

/// From 0 for sides that have nothing in common, to 1 for the same shape.
fn likeness(a: &SideShape, b: &SideShape) -> f32 {
    1.0 / (1.0 + a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f32>())
}

fn shared_sum(a: &[f32; SHARED_TRAITS], b: &[f32; SHARED_TRAITS]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Example {
    /// Designers list mostly their large kerns, so a listed kern exceeds those of similar pairs. A zero was not chosen for
    /// its size.
    fn is_listed(&self) -> bool {
        self.kern != 0.0
    }

    /// By how much it exceeds them, if the designer lists no kern smaller than `cutoff`.
    fn excess(&self, cutoff: f32) -> f32 {
        let excess = self.traits.listing_offset + TASTE.cutoff_share * cutoff * self.kern.signum();
        if self.is_listed() { excess } else { 0.0 }
    }

    fn covariance(&self, other: &Self) -> f32 {
        let same = [likeness(&self.first, &other.first), likeness(&self.second, &other.second)];
        let mirrored = [likeness(&self.first, &other.second), likeness(&self.second, &other.first)];
        let either_side = same[0] + same[1] + TASTE.side_mirror * (mirrored[0] + mirrored[1]);
        let both_sides = same[0] * same[1] + TASTE.pair_mirror * mirrored[0] * mirrored[1];
        let spread = |example: &Self| if example.is_listed() { example.traits.listing_spread } else { 0.0 };
        shared_sum(&self.traits.shared, &other.traits.shared)
            + self.traits.side_scale * other.traits.side_scale * either_side
            + self.traits.pair_scale * other.traits.pair_scale * both_sides
            + spread(self) * spread(other)
    }

    /// An example far from the model is more likely a whim or a slip, and is trusted less.
    fn noise(&self, residual: f32) -> f32 {
        let doubt = TASTE.distrust * residual;
        self.traits.noise * self.traits.noise + LEAST_NOISE + doubt * doubt
    }
}

/// The examples that are learnt from, whatever their order. Of too many, those of plain letters come first, since
/// accented letters and alternates mostly repeat them, and the rest is left to a hash.
fn choose(kerner: &Kerner, pairs: &[KerningPair], unit: f32) -> Result<Vec<Example>> {
    let mut usable = Vec::new();
    for pair in distinct(pairs)? {
        let sides = |glyph| match kerner.roles.contains_key(&glyph) {
            true => kerner.try_profile(glyph).map(|profile| profile?.sides.as_ref()),
            false => Ok(None),
        };
        if let (Some(first), Some(second)) = (sides(pair.left)?, sides(pair.right)?)
            && first.role.meets(&second.role)
        {
            memory::push(&mut usable, (pair, [first, second]))?;
        }
    }
    if usable.len() > MAX_KERN_EXAMPLES {
        let rank = |(pair, sides): &(KerningPair, [&Sides; 2])| {
            let derived =
                sides.iter().filter(|sides| sides.body.is_some() || sides.role.is_alternate).count();
            (derived, scrambled(pair))
        };
        usable.select_nth_unstable_by_key(MAX_KERN_EXAMPLES, rank);
        usable.truncate(MAX_KERN_EXAMPLES);
        usable.sort_unstable_by_key(rank);
    }
    memory::collect(usable.into_iter().map(|(pair, [first, second])| {
        let right = &first.whole[RIGHT];
        let left = &second.whole[LEFT];
        Example {
            first: right.summary.shape,
            second: left.summary.shape,
            traits: model::traits(right.inputs(), left.inputs()),
            kern: (pair.value / unit).clamp(KERN_RANGE.0, KERN_RANGE.1) / model::OUTPUT_SCALE,
        }
    }))
}

/// A number that no other pair has, and that says nothing of its glyphs.
fn scrambled(pair: &KerningPair) -> u64 {
    /// Two to the 64th over the golden ratio. Being odd, it maps no two numbers to one.
    const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
    let mixed = (u64::from(pair.left) << 32 | u64::from(pair.right)).wrapping_mul(MULTIPLIER);
    (mixed ^ mixed >> 32).wrapping_mul(MULTIPLIER)
}

/// Solves positive definite equations in place, by Cholesky's method. `entry` is asked for the lower triangle.
fn solve(entry: impl Fn(usize, usize) -> f32, values: &mut [f64]) -> Result<()> {
    let size = values.len();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut lower = memory::zeros::<f64>(size * size)?;
    for row in 0..size {
        let (above, rest) = lower.split_at_mut(row * size);
        let own = &mut rest[..=row];
        for (column, earlier) in above.chunks_exact(size).enumerate() {
            own[column] = (f64::from(entry(row, column)) - dot(&own[..column], earlier)) / earlier[column];
        }
        // The noise bounds this from below, but for rounding.
        let pivot = f64::from(entry(row, row)) - dot(&own[..row], own);
        own[row] = pivot.max(LEAST_NOISE.into()).sqrt();
        values[row] = (values[row] - dot(&own[..row], values)) / own[row];
    }
    for row in (0..size).rev() {
        values[row] /= lower[row * size + row];
        for column in 0..row {
            values[column] -= lower[row * size + column] * values[row];
        }
    }
    Ok(())
}

impl Taste {
    /// The taste of `pairs` in a font whose cap height is `unit`, if any of them is kerned.
    pub fn new(kerner: &Kerner, pairs: &[KerningPair], unit: f32) -> Result<Option<Self>> {
        let examples = choose(kerner, pairs, unit)?;
        let mut sizes = memory::collect(examples.iter().map(|example| example.kern.abs()))?;
        sizes.sort_unstable_by(f32::total_cmp);
        let Some(&cutoff) = sizes.get(sizes.len() / CUTOFF_RANK) else { return Ok(None) };
        // A longer list leaves out less, so the allowance that suits short ones would make its taste too light.
        let allowance = (LEARNT_LENGTH / examples.len() as f32).sqrt().min(1.0);
        let residual =
            |example: &Example| example.kern - example.traits.kern - allowance * example.excess(cutoff);

        let entry = |row: usize, column: usize| {
            let example = &examples[row];
            let noise = if row == column { example.noise(residual(example)) } else { 0.0 };
            example.covariance(&examples[column]) + noise
        };
        let mut pulls = memory::collect(examples.iter().map(|example| residual(example).into()))?;
        solve(entry, &mut pulls)?;
        let pulls = memory::collect(pulls.into_iter().map(|pull| pull as f32))?;
        let shared = std::array::from_fn(|index| {
            examples.iter().zip(&pulls).map(|(example, pull)| pull * example.traits.shared[index]).sum()
        });
        Ok(Some(Self { examples, pulls, shared }))
    }

    /// `is_first` says whether this is a right side, which comes first in its pairs.
    pub fn affinity(&self, shape: &SideShape, is_first: bool) -> Result<Affinity> {
        let length = (2 * self.examples.len()).next_multiple_of(LANES);
        memory::check_room_to_keep(length * size_of::<f32>())?;
        let mut affinity = Affinity { alone: 0.0, factors: memory::zeros(length)? };
        let factors = affinity.factors.as_chunks_mut().0;
        for ((example, pull), factors) in self.examples.iter().zip(&self.pulls).zip(factors) {
            let like_first = likeness(shape, &example.first);
            let like_second = likeness(shape, &example.second);
            let [same, mirrored] =
                if is_first { [like_first, like_second] } else { [like_second, like_first] };
            affinity.alone += pull * example.traits.side_scale * (same + TASTE.side_mirror * mirrored);
            // One side of each pair carries the weights.
            let weight = pull * example.traits.pair_scale;
            *factors = if is_first {
                [weight * same, weight * TASTE.pair_mirror * mirrored]
            } else {
                [same, mirrored]
            };
        }
        Ok(affinity)
    }

    /// The kern, in cap heights, between a `right` side and the next glyph's `left` side.
    pub fn kern(&self, right: &Side, left: &Side) -> f32 {
        let traits = model::traits(right.inputs(), left.inputs());
        let together = vectorised!(simd => dot(simd, &right.affinity.factors, &left.affinity.factors));
        let correction = shared_sum(&traits.shared, &self.shared)
            + traits.side_scale * (right.affinity.alone + left.affinity.alone)
            + traits.pair_scale * together;
        (traits.kern + correction) * model::OUTPUT_SCALE
    }
}

#[inline(always)]
fn dot<S: Simd>(simd: S, a: &[f32], b: &[f32]) -> f32 {
    let mut sums = Lanes::splat(simd, 0.0);
    for (a, b) in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0) {
        sums += Lanes::from_slice(simd, a) * Lanes::from_slice(simd, b);
    }
    sum_lanes(sums)
}
