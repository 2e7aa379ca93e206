//! Finds which of many boxes touch, without comparing every two.
//!
//! The boxes are sorted by their left sides, so each need only be compared with those that begin before it ends. On
//! a large grid those would still be a whole column, so many boxes are searched in level bands.

use super::Rect;
use super::bands::{Bands, MIN_BANDED, heights_of};
use super::contours::PerRing;
use crate::error::{Result, ensure};
use crate::limits::MAX_CLEANING_STEPS;
use crate::memory;
use std::cell::Cell;

/// Calls `visit` with the indices of each two boxes that touch, the one that begins further left first.
///
/// `charge` is told how many comparisons each box took, and may end the search.
pub(crate) fn touching_pairs(
    boxes: impl Iterator<Item = Rect>,
    mut charge: impl FnMut(usize) -> Result<()>,
    mut visit: impl FnMut(usize, usize) -> Result<()>,
) -> Result<()> {
    let mut boxes: PerRing<NumberedBox> =
        boxes.enumerate().map(|(index, bounds)| NumberedBox { index, bounds }).collect();
    boxes.sort_unstable_by(|a, b| a.bounds.x_min.total_cmp(&b.bounds.x_min));
    if boxes.len() < MIN_BANDED {
        return sweep(&boxes, &mut charge, |one, other| visit(one.index, other.index));
    }
    let bands = Bands::suiting(boxes.iter().map(|one| one.bounds));
    let members = bands.members(boxes.iter().map(|one| heights_of(one.bounds)))?;
    let mut in_band = Vec::new();
    for band in 0..bands.count() {
        in_band.clear();
        memory::extend(&mut in_band, members.of(band).iter().map(|&place| boxes[place as usize]))?;
        // Two boxes may share several bands, and count in the lowest.
        sweep(&in_band, &mut charge, |one, other| {
            let is_lowest = bands.at(one.bounds.y_min.max(other.bounds.y_min)) == band;
            if is_lowest { visit(one.index, other.index) } else { Ok(()) }
        })?;
    }
    Ok(())
}

/// Calls `visit` with each two boxes that touch, among some that are sorted by their left sides.
#[inline]
fn sweep(
    boxes: &[NumberedBox],
    charge: &mut impl FnMut(usize) -> Result<()>,
    mut visit: impl FnMut(&NumberedBox, &NumberedBox) -> Result<()>,
) -> Result<()> {
    for (place, one) in boxes.iter().enumerate() {
        let later = &boxes[place + 1..];
        let candidates = &later[..later.partition_point(|other| other.bounds.x_min <= one.bounds.x_max)];
        charge(candidates.len())?;
        for other in candidates.iter().filter(|other| one.bounds.touches(&other.bounds)) {
            visit(one, other)?;
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct NumberedBox {
    index: usize,
    bounds: Rect,
}

/// Counts the work of cleaning one path, so that a path past the limit is refused before it takes long.
#[derive(Default)]
pub(super) struct Effort {
    steps: Cell<usize>,
}

impl Effort {
    #[inline]
    pub fn spend(&self, steps: usize) -> Result<()> {
        self.steps.update(|spent| spent + steps);
        ensure!(self.steps.get() <= MAX_CLEANING_STEPS, LimitExceeded, "the path is too tangled to clean");
        Ok(())
    }
}
