//! Keeps a mend of a variable font's default instance from spoiling its other weights.
//!
//! A delta moves its point by the same amount in every instance. A move that opens a thin glyph may close a black one,
//! or thin a stroke there that was right before. So each is also judged at the ends of the axes.

use super::proofer::in_pixels;
use super::sections::Sections;
use crate::hinting::transfer::verify::GlyphVerifier;
use crate::hinting::typeface::flatten;

/// A mend may add this share to how far an instance's strokes and gaps are from their design.
const TOLERATED_ERROR: f32 = 0.1;

pub(super) struct Extremes<'a> {
    verifier: &'a GlyphVerifier<'a>,
    /// None in a static font.
    sections: Vec<Sections>,
}

/// How one instance fares at one size.
struct Verdict {
    harm: f32,
    /// The sum of the squares of its runs' errors, each as a share of the run or of a pixel.
    error: f32,
}

impl<'a> Extremes<'a> {
    pub fn new(verifier: &'a GlyphVerifier, em: f32) -> Self {
        let sections = verifier.instances.extremes().map(|outline| Sections::new(&flatten(outline), em));
        Self { verifier, sections: sections.collect() }
    }

    /// Whether no end of an axis is worse with the `mended` program than with the `earlier` one.
    pub fn tolerate(&self, earlier: &[u8], mended: &[u8], size: u16) -> bool {
        (0..self.sections.len()).all(|extreme| {
            let verdicts = self.verdict(extreme, earlier, size).zip(self.verdict(extreme, mended, size));
            verdicts.is_some_and(|(before, after)| {
                let is_as_faithful = after.error <= before.error * (1.0 + TOLERATED_ERROR);
                after.harm < before.harm || after.harm == before.harm && is_as_faithful
            })
        })
    }

    fn verdict(&self, extreme: usize, program: &[u8], size: u16) -> Option<Verdict> {
        let GlyphVerifier { runner, instances, .. } = self.verifier;
        let heights = runner.with_points_at_extreme(instances, extreme, program, size, in_pixels)?;
        let sections = &self.sections[extreme];
        let errors = sections.runs.iter().map(|run| {
            let designed = run.ems * f32::from(size);
            ((run.length(&heights) - designed) / designed.max(1.0)).powi(2)
        });
        Some(Verdict { harm: sections.harm(&heights, size), error: errors.sum() })
    }
}
