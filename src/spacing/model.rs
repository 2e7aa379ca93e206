//! The model of a side's bearing: a small network, fitted to designers' spacing by tools/spacing-fit.

use super::features::INPUTS;

const FIRST_UNITS: usize = 64;
const SECOND_UNITS: usize = 32;
/// Cap heights for each unit of output.
const OUTPUT_SCALE: f32 = 0.1;
/// In cap heights: the least and greatest bearing, however strange the shape.
const BEARINGS: (f32, f32) = (-0.2, 0.4);
/// The file holds each layer's rows and then its biases, as little-endian 16-bit multiples of one over this.
const WEIGHT_STEPS: f32 = 2048.0;
const WEIGHTS: &[u8] = include_bytes!("weights.bin");

const _: () = assert!(
    WEIGHTS.len() / 2 == (INPUTS + 1) * FIRST_UNITS + (FIRST_UNITS + 1) * SECOND_UNITS + (SECOND_UNITS + 1)
);

/// The bearing of a side's edge, in cap heights.
pub(super) fn bearing(inputs: &[f32; INPUTS]) -> f32 {
    let weights = &mut WEIGHTS.as_chunks().0;
    let first = layer::<FIRST_UNITS>(weights, inputs).map(|unit| unit.max(0.0));
    let second = layer::<SECOND_UNITS>(weights, &first).map(|unit| unit.max(0.0));
    let [output] = layer(weights, &second);
    (output * OUTPUT_SCALE).clamp(BEARINGS.0, BEARINGS.1)
}

/// Applies the layer at the front of `weights`. The sums run in one order, so every CPU gives the same bits.
fn layer<const UNITS: usize>(weights: &mut &[[u8; 2]], inputs: &[f32]) -> [f32; UNITS] {
    let mut sums = [0.0; UNITS];
    for input in inputs.iter().chain([&1.0]) {
        let (row, rest) = weights.split_at(UNITS);
        *weights = rest;
        for (sum, &weight) in sums.iter_mut().zip(row) {
            *sum += f32::from(i16::from_le_bytes(weight)) * input;
        }
    }
    sums.map(|sum| sum / WEIGHT_STEPS)
}
