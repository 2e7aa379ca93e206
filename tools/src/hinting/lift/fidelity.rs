//! How closely one font's hinted points follow another's.

use crate::hinting::interpreter::{Font, Machine, PIXEL};
use crate::sfnt::Point;
use anyhow::Result;

const COMPARED_SIZES: [u16; 8] = [9, 11, 12, 13, 14, 16, 19, 24];

#[derive(Clone, Copy, Default)]
pub struct Fidelity {
    points: u32,
    /// How many points are within a quarter pixel, in x and in y.
    close: [u32; 2],
    /// In 64ths.
    largest_error: u32,
    pub(super) total_error: u64,
}

impl Fidelity {
    pub(super) fn add(&mut self, original: &[Point], ours: &[Point]) {
        for (a, b) in original.iter().zip(ours) {
            self.points += 1;
            for (close, error) in self.close.iter_mut().zip([a.x.abs_diff(b.x), a.y.abs_diff(b.y)]) {
                *close += u32::from(error <= PIXEL as u32 / 4);
                self.largest_error = self.largest_error.max(error);
                self.total_error += u64::from(error);
            }
        }
    }

    /// The share of points within a quarter pixel, in x and in y.
    pub fn agreement(&self) -> [f32; 2] {
        self.close.map(|close| if self.points == 0 { 0.0 } else { close as f32 / self.points as f32 })
    }

    /// In pixels.
    pub fn largest_error(&self) -> f32 {
        self.largest_error as f32 / PIXEL as f32
    }
}

/// Compares each glyph at text sizes. A glyph whose program fails has no points compared, and a simple one
/// without a program has nothing to reproduce.
pub fn compare(original: &Font, ours: &Font) -> Result<Vec<Option<Fidelity>>> {
    let their_sizes = super::sizes_of(&super::programs_of(original), &COMPARED_SIZES)?;
    let our_sizes = super::sizes_of(&ours.programs(), &COMPARED_SIZES)?;
    let mut first = Machine::default();
    let mut second = Machine::default();
    let glyph = |id| {
        let theirs = original.outline(id)?;
        let own = ours.outline(id)?;
        let mut fidelity = Fidelity::default();
        for (their_size, our_size) in their_sizes.iter().zip(&our_sizes) {
            let (Ok(original), Ok(ours)) = (first.hint(their_size, &theirs), second.hint(our_size, &own))
            else {
                return Ok(Some(Fidelity::default()));
            };
            fidelity.add(original, ours);
        }
        Ok((theirs.is_composite() || !theirs.program.is_empty()).then_some(fidelity))
    };
    (0..original.glyph_count()).map(glyph).collect()
}
