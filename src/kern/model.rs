//! The optical model: a small network, fitted to designers' kerning by tools/kerning-fit.
//! Most of it depends on one side alone and runs once for each glyph. Two more layers describe sides and pairs to
//! [`taste`](super::taste).

use super::features::{GAP_INPUTS, SIDE_INPUTS, Views};
use crate::simd::{LANES, Lanes, vectorised};
use fearless_simd::prelude::*;

const SIDE_UNITS: usize = 64;
const PAIR_UNITS: usize = 64;
const LAST_UNITS: usize = 32;
const SHAPE_UNITS: usize = 16;
pub(super) const SHARED_TRAITS: usize = 11;
/// The shared traits, and the five scales of [`Traits`].
const TRAITS: usize = SHARED_TRAITS + 5;
/// Cap heights for each unit of output.
pub(super) const OUTPUT_SCALE: f32 = 0.1;
/// Each file holds its layers in order, as little-endian 16-bit multiples of one over this.
const WEIGHT_STEPS: f32 = 1024.0;
const WEIGHTS: &[u8] = include_bytes!("weights.bin");
const TASTE_WEIGHTS: &[u8] = include_bytes!("taste.bin");

const _: () = assert!(
    WEIGHTS.len() / 2
        == (SIDE_INPUTS + 1) * SIDE_UNITS
            + (2 * (SIDE_UNITS + 1) + GAP_INPUTS + 1) * PAIR_UNITS
            + (PAIR_UNITS + 1) * LAST_UNITS
            + (LAST_UNITS + 1)
);
const _: () =
    assert!(TASTE_WEIGHTS.len() / 2 == (SIDE_UNITS + 1) * SHAPE_UNITS + (LAST_UNITS + 2) * TRAITS + 4);

/// A point that lies near those of the sides that designers treat alike. A side and its mirror image have the same.
pub(super) type SideShape = [f32; SHAPE_UNITS];

/// What the model makes of one side.
pub(super) struct Summary {
    units: [f32; PAIR_UNITS],
    pub shape: SideShape,
}

/// The model's kern for a pair, and the ways in which designers depart from it. All are in units of [`OUTPUT_SCALE`].
pub(super) struct Traits {
    pub kern: f32,
    /// Each designer gives each of these one weight, for all pairs.
    pub shared: [f32; SHARED_TRAITS],
    /// The size of the departures that go with one side, with both, and with this pair alone.
    pub side_scale: f32,
    pub pair_scale: f32,
    pub noise: f32,
    /// By how much the pair's kern exceeds what is usual, given that a designer has listed it, and how that varies.
    pub listing_offset: f32,
    pub listing_spread: f32,
}

/// A row of weights for each input, and the biases.
struct Layer<const INPUTS: usize, const OUTPUTS: usize> {
    rows: [[f32; OUTPUTS]; INPUTS],
    biases: [f32; OUTPUTS],
}

struct Model {
    side: Layer<SIDE_INPUTS, SIDE_UNITS>,
    first: Layer<SIDE_UNITS, PAIR_UNITS>,
    second: Layer<SIDE_UNITS, PAIR_UNITS>,
    gap: Layer<GAP_INPUTS, PAIR_UNITS>,
    mix: Layer<PAIR_UNITS, LAST_UNITS>,
    out: Layer<LAST_UNITS, 1>,
}

/// What was learnt of how designers depart from the model.
pub(super) struct TastePrior {
    shape: Layer<SIDE_UNITS, SHAPE_UNITS>,
    /// Its last input is the size of the model's kern.
    traits: Layer<{ LAST_UNITS + 1 }, TRAITS>,
    /// How much a side, and a pair, tell about their mirror images.
    pub side_mirror: f32,
    pub pair_mirror: f32,
    /// The share of the smallest listed kerns by which all listed ones exceed what is usual.
    pub cutoff_share: f32,
    /// How an example's noise grows with its distance from the model.
    pub distrust: f32,
}

/// The compiler reads the weights. Reading them at run time would pass the whole model through a thread's stack.
static MODEL: Model = {
    let mut unread = WEIGHTS;
    let weights = &mut unread;
    Model {
        side: Layer::read(weights),
        first: Layer::read(weights),
        second: Layer::read(weights),
        gap: Layer::read(weights),
        mix: Layer::read(weights),
        out: Layer::read(weights),
    }
};

pub(super) static TASTE: TastePrior = {
    let mut unread = TASTE_WEIGHTS;
    let shape = Layer::read(&mut unread);
    let traits = Layer::read(&mut unread);
    let [side_mirror, pair_mirror, cutoff_share, distrust] = read_row(&mut unread);
    // Beyond 1 the covariance would not be positive.
    assert!(side_mirror.abs() <= 1.0 && pair_mirror.abs() <= 1.0);
    TastePrior { shape, traits, side_mirror, pair_mirror, cutoff_share, distrust }
};

/// Takes weights from the front of `weights`.
const fn read_row<const LENGTH: usize>(weights: &mut &[u8]) -> [f32; LENGTH] {
    let mut row = [0.0; LENGTH];
    let mut index = 0;
    while index < LENGTH
        && let [low, high, rest @ ..] = *weights
    {
        row[index] = i16::from_le_bytes([*low, *high]) as f32 / WEIGHT_STEPS;
        *weights = rest;
        index += 1;
    }
    row
}

impl<const INPUTS: usize, const OUTPUTS: usize> Layer<INPUTS, OUTPUTS> {
    const fn read(weights: &mut &[u8]) -> Self {
        let mut rows = [[0.0; OUTPUTS]; INPUTS];
        let mut input = 0;
        while input < INPUTS {
            rows[input] = read_row(weights);
            input += 1;
        }
        Self { rows, biases: read_row(weights) }
    }

    /// `OUTPUTS` is a multiple of two vectors. The sums run in one order, so every CPU gives the same bits.
    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, inputs: &[f32; INPUTS]) -> [f32; OUTPUTS] {
        let mut outputs = self.biases;
        for (block, outputs) in outputs.as_chunks_mut::<{ 2 * LANES }>().0.iter_mut().enumerate() {
            let (low, high) = outputs.split_at_mut(LANES);
            let mut sums = [Lanes::from_slice(simd, low), Lanes::from_slice(simd, high)];
            for (row, &input) in self.rows.iter().zip(inputs) {
                let weights = &row[block * 2 * LANES..][..2 * LANES];
                sums[0] += Lanes::from_slice(simd, &weights[..LANES]) * input;
                sums[1] += Lanes::from_slice(simd, &weights[LANES..]) * input;
            }
            low.copy_from_slice(&sums[0].to_array());
            high.copy_from_slice(&sums[1].to_array());
        }
        outputs
    }
}

impl<const INPUTS: usize> Layer<INPUTS, LANES> {
    /// The same as `apply`, for outputs that fill one vector.
    #[inline(always)]
    fn apply_narrow<S: Simd>(&self, simd: S, inputs: &[f32; INPUTS]) -> [f32; LANES] {
        let mut sums = Lanes::from_slice(simd, &self.biases);
        for (row, &input) in self.rows.iter().zip(inputs) {
            sums += Lanes::from_slice(simd, row) * input;
        }
        sums.to_array()
    }
}

#[inline(always)]
fn rectify(value: f32) -> f32 {
    if value > 0.0 { value } else { 0.0 }
}

/// Summarises a glyph's right side if it `is_first` in its pairs, or else its left side.
pub(super) fn summarise(inputs: &[f32; SIDE_INPUTS], is_first: bool) -> Summary {
    let model = &MODEL;
    let head = if is_first { &model.first } else { &model.second };
    vectorised!(simd => {
        let units = model.side.apply(simd, inputs).map(rectify);
        Summary { units: head.apply(simd, &units), shape: TASTE.shape.apply_narrow(simd, &units) }
    })
}

/// The kern between two sides, in cap heights.
pub(super) fn kern(first: (&Views, &Summary), second: (&Views, &Summary)) -> f32 {
    vectorised!(simd => output(&last_units(simd, first, second))) * OUTPUT_SCALE
}

pub(super) fn traits(first: (&Views, &Summary), second: (&Views, &Summary)) -> Traits {
    vectorised!(simd => {
        let units = last_units(simd, first, second);
        let kern = output(&units);
        let mut inputs = [kern.abs(); LAST_UNITS + 1];
        inputs[..LAST_UNITS].copy_from_slice(&units);
        let [shared @ .., side_scale, pair_scale, noise, listing_offset, listing_spread] =
            TASTE.traits.apply_narrow(simd, &inputs);
        Traits { kern, shared, side_scale, pair_scale, noise, listing_offset, listing_spread }
    })
}

#[inline(always)]
fn last_units<S: Simd>(simd: S, first: (&Views, &Summary), second: (&Views, &Summary)) -> [f32; LAST_UNITS] {
    let model = &MODEL;
    let mut pair = model.gap.apply(simd, &first.0.gap_inputs(second.0));
    for ((unit, first), second) in pair.iter_mut().zip(&first.1.units).zip(&second.1.units) {
        *unit = rectify(*unit + first + second);
    }
    let mut units = model.mix.apply(simd, &pair);
    for unit in &mut units {
        *unit = rectify(*unit);
    }
    units
}

#[inline(always)]
fn output(units: &[f32; LAST_UNITS]) -> f32 {
    let out = &MODEL.out;
    units.iter().zip(&out.rows).map(|(unit, [weight])| unit * weight).sum::<f32>() + out.biases[0]
}
