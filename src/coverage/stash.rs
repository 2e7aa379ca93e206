//! Holds many sets of lines end to end, so that keeping one costs no allocation of its own.

use super::Polylines;
use crate::error::Result;
use crate::memory;
use std::ops::Range;

#[derive(Default)]
pub(crate) struct Stash {
    /// For each set, every x and then every y.
    coordinates: Vec<f32>,
    run_ends: Vec<u32>,
}

/// Where one set of lines lies in a [`Stash`].
#[derive(Clone, Default)]
pub(crate) struct Stashed {
    coordinates: Range<usize>,
    run_ends: Range<usize>,
}

impl Stashed {
    pub fn points(&self) -> usize {
        self.coordinates.len() / 2
    }
}

impl Stash {
    /// The points of all its sets.
    pub fn points(&self) -> usize {
        self.coordinates.len() / 2
    }

    pub fn keep(&mut self, lines: &Polylines) -> Result<Stashed> {
        let first_coordinate = self.coordinates.len();
        let first_run = self.run_ends.len();
        memory::reserve(&mut self.coordinates, 2 * lines.count)?;
        memory::reserve(&mut self.run_ends, lines.run_ends.len())?;
        self.coordinates.extend_from_slice(&lines.xs[..lines.count]);
        self.coordinates.extend_from_slice(&lines.ys[..lines.count]);
        self.run_ends.extend_from_slice(&lines.run_ends);
        Ok(Stashed {
            coordinates: first_coordinate..self.coordinates.len(),
            run_ends: first_run..self.run_ends.len(),
        })
    }

    /// Replaces `lines` by a set that was kept.
    pub fn fetch(&self, stashed: &Stashed, lines: &mut Polylines) {
        let count = stashed.points();
        let (xs, ys) = self.coordinates[stashed.coordinates.clone()].split_at(count);
        lines.clear();
        lines.reserve(count);
        lines.count = count;
        lines.xs[..count].copy_from_slice(xs);
        lines.ys[..count].copy_from_slice(ys);
        lines.run_ends.extend_from_slice(&self.run_ends[stashed.run_ends.clone()]);
    }
}
