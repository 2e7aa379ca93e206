//! Runs `prep` at each size and keeps the control values that it leaves.
//!
//! What a value stands for in font units is usually the number in the `cvt ` table. But `prep` may compute a value
//! outright, and then the stored number means nothing, so the units are estimated from the observed pixels.

use crate::hinting::interpreter::{PIXEL, Programs, Rounding, Size, Version};
use crate::hinting::lift::step::ValueUse;

const FIRST_OBSERVED_SIZE: u8 = 8;
pub(super) const LAST_OBSERVED_SIZE: u8 = 144;
/// The sizes up to this one tell what a value stands for. Beyond it some fonts spoil their values to trip the cut-in.
const LAST_TEXT_SIZE: u8 = 24;
/// Up to this size, what `prep` does is taken as a design decision and reproduced.
pub(super) const LAST_ADJUSTED_SIZE: u8 = 60;
/// In pixels: how far rounding and adjustments may take a value from the units that it stands for.
const FIT_TOLERANCE: f32 = 1.25;
/// In ems: a longer value measures nothing, and has been spoiled on purpose.
const SPOILED_LENGTH: f32 = 2.0;
/// A value may stand for a measurement that differs from it by this share, within the two bounds below.
const RELATIVE_REACH: f32 = 0.25;
/// In ems: measurements this close may always share a value.
const LEAST_REACH: f32 = 0.01;
/// In ems: measurements further apart never share a value, and values further apart are never tied.
pub(super) const GREATEST_REACH: f32 = 0.04;

/// What `prep` left at one size.
pub(super) struct Observation {
    pub size: u8,
    prepared: Size,
}

impl Observation {
    /// In 64ths of a pixel.
    pub fn cut_in(&self) -> i32 {
        self.prepared.cut_in()
    }

    /// A value as `prep` left it, rounded to the grid, in 64ths of a pixel.
    pub fn rounded_value(&self, index: u16) -> i32 {
        Rounding::Grid.apply(self.value(usize::from(index)))
    }

    /// Font units scaled to this size and rounded to the grid, in 64ths of a pixel.
    pub fn scale_and_round(&self, units: i32) -> i32 {
        Rounding::Grid.apply(self.prepared.scale_control_value(units))
    }

    /// In 64ths of a pixel.
    fn value(&self, index: usize) -> i32 {
        self.prepared.control_values()[index]
    }

    fn pixels(&self, index: usize) -> f32 {
        self.value(index) as f32 / PIXEL as f32
    }

    /// Whether a value is about what these font units scale to.
    fn fits(&self, index: usize, units: f32, em: f32) -> bool {
        (self.pixels(index) - units * f32::from(self.size) / em).abs() <= FIT_TOLERANCE
    }

    fn is_spoiled(&self, index: usize) -> bool {
        self.pixels(index).abs() > SPOILED_LENGTH * f32::from(self.size)
    }
}

/// A font's control values at all the observed sizes.
pub struct ObservedValues {
    /// Font units to the em.
    pub em: f32,
    /// What each value stands for in font units.
    pub(super) design_units: Vec<i16>,
    /// In ascending order, without the sizes at which `prep` fails or turns hinting off.
    pub(super) observations: Vec<Observation>,
}

impl ObservedValues {
    pub fn new(programs: &Programs) -> Self {
        let em = f32::from(programs.units_per_em);
        let mut observations = Vec::new();
        for size in FIRST_OBSERVED_SIZE..=LAST_OBSERVED_SIZE {
            if let Ok(prepared) = Size::new(programs, size.into(), Version::V35)
                && prepared.is_hinted()
            {
                observations.push(Observation { size, prepared });
            }
        }
        let mut design_units = Vec::with_capacity(programs.control_values.len());
        for (index, &stored) in programs.control_values.iter().enumerate() {
            let stored_units = stored as f32 / PIXEL as f32;
            design_units.push(if stored_units_hold(&observations, index, stored_units, em) {
                stored_units as i16
            } else {
                estimate_units(&observations, index, em)
            });
        }
        Self { em, design_units, observations }
    }

    /// What a value stands for in font units, if the font has it.
    pub fn units(&self, index: u16) -> Option<i32> {
        self.design_units.get(usize::from(index)).map(|&units| units.into())
    }

    /// Whether a value could stand for this position or length.
    pub fn is_near(&self, index: u16, units: i32) -> bool {
        let reach =
            (RELATIVE_REACH * units.abs() as f32).clamp(LEAST_REACH * self.em, GREATEST_REACH * self.em);
        self.units(index).is_some_and(|value| (value - units).abs() as f32 <= reach)
    }

    /// The units with the sign that this use needs. The font must have the value.
    pub(super) fn signed_units(&self, value: ValueUse) -> i16 {
        let units = self.design_units[usize::from(value.index)];
        if value.is_negated { units.saturating_neg() } else { units }
    }

    /// What a value would be at one size if it were only scaled and rounded, in 64ths of a pixel.
    pub(super) fn plainly_rounded(&self, index: u16, observation: &Observation) -> i32 {
        observation.scale_and_round(self.units(index).unwrap_or(0))
    }

    /// Whether `prep` leaves a value at a whole number of pixels at every size.
    pub(super) fn is_always_whole(&self, index: u16) -> bool {
        self.observations.iter().all(|observation| observation.value(usize::from(index)) % PIXEL == 0)
    }
}

/// Whether at least half of the text sizes are consistent with the stored units. A spoiled value contradicts nothing.
fn stored_units_hold(observations: &[Observation], index: usize, stored_units: f32, em: f32) -> bool {
    let text_sizes = &observations[..observations.partition_point(|each| each.size <= LAST_TEXT_SIZE)];
    let consistent =
        text_sizes.iter().filter(|each| each.fits(index, stored_units, em) || each.is_spoiled(index));
    2 * consistent.count() >= text_sizes.len()
}

/// Estimates the units from the ratio of the summed pixels to the summed sizes. The text sizes give a first estimate,
/// and each larger size refines it if it agrees with it.
fn estimate_units(observations: &[Observation], index: usize, em: f32) -> i16 {
    let mut total_pixels = 0.0;
    let mut total_size = 0.0;
    for observation in observations {
        if observation.size <= LAST_TEXT_SIZE || observation.fits(index, em * total_pixels / total_size, em) {
            total_pixels += observation.pixels(index);
            total_size += f32::from(observation.size);
        }
    }
    (em * total_pixels / total_size).round() as i16
}
