//! Divides the plane into level bands, so that a search among many boxes need look only at those of one band.

use super::Rect;
use crate::error::Result;
use crate::memory;

/// Fewer boxes than this are searched as quickly in one band.
pub(super) const MIN_BANDED: usize = 1024;
/// A band is as high as this many boxes of the mean height, so most boxes lie in one or two.
const BOXES_HIGH: f64 = 2.0;

/// Bands of one height, numbered upwards. The first and the last have no outer side.
pub(super) struct Bands {
    bottom: f64,
    /// Bands in a unit of height.
    density: f64,
    count: usize,
}

/// Some items, listed once for each band that they lie in. Each band has them in the order in which they were given.
pub(super) struct Members {
    /// For each band, where its items begin, and then where the last band's end.
    starts: Vec<usize>,
    items: Vec<u32>,
}

impl Bands {
    pub fn suiting(boxes: impl ExactSizeIterator<Item = Rect>) -> Self {
        let total = boxes.len();
        let single = Self { bottom: 0.0, density: 0.0, count: 1 };
        if total < MIN_BANDED {
            return single;
        }
        let mut all = Rect::NOTHING;
        let mut heights = 0.0;
        for bounds in boxes {
            all = all.union(bounds);
            heights += f64::from(bounds.height());
        }
        let span = f64::from(all.height());
        let height = (BOXES_HIGH * heights).max(span) / total as f64;
        if height.is_normal() {
            Self { bottom: all.y_min.into(), density: 1.0 / height, count: (span / height) as usize + 1 }
        } else {
            single
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The band that holds a height. It never falls as the height rises, whatever the rounding.
    #[inline]
    pub fn at(&self, y: impl Into<f64>) -> usize {
        (((y.into() - self.bottom) * self.density) as usize).min(self.count - 1)
    }

    /// Lists items by band with a counting sort. Each is given as its least and greatest height.
    pub fn members(&self, items: impl Iterator<Item = [f64; 2]> + Clone) -> Result<Members> {
        let spans = items.map(|[low, high]| self.at(low)..self.at(high) + 1);
        let mut starts = memory::filled(self.count + 1, 0)?;
        spans.clone().flatten().for_each(|band| starts[band + 1] += 1);
        (0..self.count).for_each(|band| starts[band + 1] += starts[band]);
        let mut next = memory::copy(&starts)?;
        let mut items = memory::filled(starts[self.count], 0)?;
        for (item, span) in (0..).zip(spans) {
            for place in &mut next[span] {
                items[*place] = item;
                *place += 1;
            }
        }
        Ok(Members { starts, items })
    }
}

impl Members {
    pub fn of(&self, band: usize) -> &[u32] {
        &self.items[self.starts[band]..self.starts[band + 1]]
    }
}

/// The least and the greatest height of a box, as [`Bands::members`] takes them.
pub(super) fn heights_of(bounds: Rect) -> [f64; 2] {
    [bounds.y_min.into(), bounds.y_max.into()]
}
