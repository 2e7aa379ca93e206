//! Measures how closely one font's hinting follows another's, by hinting the same glyph in both and comparing each
//! point's coordinates.

use super::sizes::{lenient_programs, prepare_sizes};
use crate::hinting::interpreter::{Font, Machine, Outline, PIXEL, Size};
use crate::sfnt::Point;
use anyhow::Result;

const COMPARED_SIZES: [u16; 8] = [9, 11, 12, 13, 14, 16, 19, 24];
/// Coordinates that differ by no more than a quarter of a pixel are said to agree.
const AGREEING_ERROR: u32 = PIXEL as u32 / 4;

/// The differences between two hintings of a glyph, gathered over several sizes.
#[derive(Clone, Copy, Default)]
pub struct Fidelity {
    points: u32,
    /// How many points agree, in x and in y.
    agreeing: [u32; 2],
    /// In 64ths of a pixel.
    largest_error: u32,
    /// In 64ths of a pixel.
    pub(super) total_error: u64,
}

impl Fidelity {
    /// Adds the points of one size.
    pub(super) fn add(&mut self, original: &[Point], ours: &[Point]) {
        for (wanted, placed) in original.iter().zip(ours) {
            self.points += 1;
            let errors = [wanted.x.abs_diff(placed.x), wanted.y.abs_diff(placed.y)];
            for (agreeing, error) in self.agreeing.iter_mut().zip(errors) {
                *agreeing += u32::from(error <= AGREEING_ERROR);
                self.largest_error = self.largest_error.max(error);
                self.total_error += u64::from(error);
            }
        }
    }

    /// The share of points within a quarter pixel, in x and in y.
    pub fn agreement(&self) -> [f32; 2] {
        if self.points == 0 {
            return [0.0; 2];
        }
        self.agreeing.map(|agreeing| agreeing as f32 / self.points as f32)
    }

    /// In pixels.
    pub fn largest_error(&self) -> f32 {
        self.largest_error as f32 / PIXEL as f32
    }
}

/// One of the two fonts, ready to hint its glyphs at the compared sizes.
struct Hinter {
    sizes: Vec<Size>,
    machine: Machine,
}

impl Hinter {
    fn new(sizes: Vec<Size>) -> Self {
        Self { sizes, machine: Machine::default() }
    }
}

/// Compares each glyph at text sizes. A glyph whose program fails has no points compared. A simple glyph without a
/// program has nothing to reproduce, and gives `None`.
pub fn compare(original: &Font, ours: &Font) -> Result<Vec<Option<Fidelity>>> {
    let mut original_hinter = Hinter::new(prepare_sizes(&lenient_programs(original), &COMPARED_SIZES)?);
    let mut our_hinter = Hinter::new(prepare_sizes(&ours.programs(), &COMPARED_SIZES)?);
    let mut glyphs = Vec::new();
    for id in 0..original.glyph_count() {
        let original_outline = original.outline(id)?;
        let our_outline = ours.outline(id)?;
        let is_hinted = original_outline.is_composite() || !original_outline.program.is_empty();
        glyphs.push(
            match compare_glyph(&mut original_hinter, &original_outline, &mut our_hinter, &our_outline) {
                Some(fidelity) => is_hinted.then_some(fidelity),
                None => Some(Fidelity::default()),
            },
        );
    }
    Ok(glyphs)
}

/// Gives `None` if either program fails at any size.
fn compare_glyph(
    original: &mut Hinter,
    original_outline: &Outline,
    ours: &mut Hinter,
    our_outline: &Outline,
) -> Option<Fidelity> {
    let mut fidelity = Fidelity::default();
    for (original_size, our_size) in original.sizes.iter().zip(&ours.sizes) {
        let original_points = original.machine.hint(original_size, original_outline);
        let our_points = ours.machine.hint(our_size, our_outline);
        fidelity.add(original_points.ok()?, our_points.ok()?);
    }
    Some(fidelity)
}
