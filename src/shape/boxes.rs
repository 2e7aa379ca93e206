//! Finds which of many boxes touch, without comparing every two.

use super::Rect;
use crate::error::Result;

/// Calls `visit` with the indices of each two boxes that touch, the one that begins further left first.
///
/// `charge` is told how many comparisons each box took, and may end the search.
pub(crate) fn touching_pairs(
    boxes: impl Iterator<Item = Rect>,
    mut charge: impl FnMut(usize) -> Result<()>,
    mut visit: impl FnMut(usize, usize) -> Result<()>,
) -> Result<()> {
    let mut boxes: super::contours::PerRing<(usize, Rect)> = boxes.enumerate().collect();
    boxes.sort_unstable_by(|a, b| a.1.x_min.total_cmp(&b.1.x_min));
    for (place, &(one, bounds)) in boxes.iter().enumerate() {
        let later = &boxes[place + 1..];
        let later = &later[..later.partition_point(|next| next.1.x_min <= bounds.x_max)];
        charge(later.len())?;
        later.iter().filter(|next| bounds.touches(&next.1)).try_for_each(|next| visit(one, next.0))?;
    }
    Ok(())
}

/// Counts the work of cleaning one path.
#[derive(Default)]
pub(super) struct Effort(std::cell::Cell<usize>);

impl Effort {
    #[inline]
    pub fn spend(&self, steps: usize) -> Result<()> {
        self.0.set(self.0.get() + steps);
        let is_allowed = self.0.get() <= crate::limits::MAX_CLEANING_STEPS;
        crate::error::ensure!(is_allowed, LimitExceeded, "the path is too tangled to clean");
        Ok(())
    }
}
