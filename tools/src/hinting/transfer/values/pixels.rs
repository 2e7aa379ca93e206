//! Finds how many pixels each control value has at each size, by running the Control Program, and changes that with
//! deltas.

use crate::hinting::interpreter::{PIXEL, Programs, Rounding, Size, Version};
use crate::hinting::vtt::compile::{Context, FontProgram, shared_programs};
use crate::hinting::vtt::control::DeltaList;
use crate::hinting::vtt::{ControlProgram, Delta, DeltaMode};
use crate::sfnt::HintLimits;
use anyhow::{Context as _, Result};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

const FAILURE: &str = "the source's font program or Control Program fails";

/// What a Control Program needs in order to run.
#[derive(Clone, Copy)]
pub struct Prep<'a> {
    pub font_program: &'a FontProgram,
    pub limits: HintLimits,
    pub units_per_em: u16,
}

impl<'a> Prep<'a> {
    pub fn context(&self, control: &'a ControlProgram) -> Context<'a> {
        Context::new(control, self.font_program, self.units_per_em)
    }

    pub fn programs(&self, control: &ControlProgram) -> Result<Programs> {
        shared_programs(&self.context(control), self.limits)
            .context("the source's Control Program cannot be compiled")
    }

    /// The font, prepared for each of the sizes.
    pub(super) fn sizes(
        &self,
        control: &ControlProgram,
        sizes: RangeInclusive<u16>,
    ) -> Result<BTreeMap<u16, Size>> {
        let programs = self.programs(control)?;
        let first = Size::new(&programs, *sizes.start(), Version::V35).context(FAILURE)?;
        let prepare = |size: u16| Ok((size, first.sibling(&programs, size).context(FAILURE)?));
        // The first error in order is reported, whichever thread met one first.
        let prepared: Vec<Result<_>> = sizes.into_par_iter().map(prepare).collect();
        prepared.into_iter().collect()
    }

    pub fn pixels(&self, control: &ControlProgram, sizes: RangeInclusive<u16>) -> Result<ValuePixels> {
        Ok(ValuePixels::new(self.sizes(control, sizes)?.iter().map(|(&size, prepared)| (size, prepared))))
    }
}

/// The control values in whole pixels.
pub struct ValuePixels {
    by_size: BTreeMap<u16, Vec<i32>>,
}

impl ValuePixels {
    pub fn new<'a>(sizes: impl IntoIterator<Item = (u16, &'a Size)>) -> Self {
        let mut by_size = BTreeMap::new();
        for (size, prepared) in sizes {
            let values = prepared.control_values().iter();
            by_size.insert(size, values.map(|&value| Rounding::Grid.apply(value) / PIXEL).collect());
        }
        Self { by_size }
    }

    /// With its sign. It is zero for a size or a value that is not known.
    pub fn signed(&self, number: u16, size: u16) -> i32 {
        self.by_size.get(&size).and_then(|values| values.get(usize::from(number))).copied().unwrap_or(0)
    }

    /// A length, which may be stored with either sign.
    pub fn of(&self, number: u16, size: u16) -> i32 {
        self.signed(number, size).abs()
    }
}

/// Changes the value `number` by so many whole pixels at each size. They join its plain deltas, if it has any.
pub(super) fn add_deltas(control: &mut ControlProgram, number: u16, pixels: &BTreeMap<u16, i32>) {
    let Some(entry) = control.entries_mut().find(|entry| entry.number == number) else { return };
    let mut amounts: BTreeMap<u16, i32> =
        pixels.iter().map(|(&size, pixels)| (size, pixels * PIXEL)).collect();
    let is_plain = |list: &mut DeltaList| {
        list.mode == DeltaMode::Always && list.deltas.iter().all(|delta| delta.rendering.is_none())
    };
    for delta in entry.deltas.extract_if(.., is_plain).flat_map(|list| list.deltas) {
        for size in delta.sizes.into_iter().flatten() {
            *amounts.entry(size.into()).or_default() += delta.amount;
        }
    }
    let deltas = Delta::list(&amounts);
    if !deltas.is_empty() {
        entry.deltas.insert(0, DeltaList { mode: DeltaMode::Always, deltas });
    }
}
