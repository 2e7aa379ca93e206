//! Decides whether a glyph's Talk includes its diagonal moves.
//!
//! Talk has no exact form for most of them, and an approximation can do more harm than good. So the glyph is written
//! both ways, both are compiled and run, and the one that comes closer to the original instructions is kept.

use super::fidelity::Fidelity;
use super::step::{Step, ValueNumbers};
use super::talk;
use crate::hinting::interpreter::{Machine, Size};
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::Talk;
use crate::hinting::vtt::compile::{Context, GlyphCompiler};

/// What is needed to run a glyph's original instructions and its lifted Talk side by side.
pub(super) struct Comparison<'a> {
    pub typeface: &'a Typeface<'a>,
    pub context: &'a Context<'a>,
    /// Prepared by the font's own shared programs.
    pub original_sizes: Vec<Size>,
    /// The same sizes, prepared by the lifted shared programs.
    pub lifted_sizes: Vec<Size>,
    pub machine: Machine,
}

impl Comparison<'_> {
    /// The diagonal steps are left out unless both versions run and the one that has them is closer.
    pub fn closest_talk(&mut self, id: u16, steps: &[Step], numbers: &ValueNumbers) -> Talk {
        let glyph = self.typeface.glyph(id);
        let straight_steps: Vec<Step> = steps.iter().copied().filter(|step| !step.is_diagonal).collect();
        let without_diagonals = talk::write(&straight_steps, glyph, numbers);
        if straight_steps.len() == steps.len() {
            return without_diagonals;
        }
        let with_diagonals = talk::write(steps, glyph, numbers);
        let compiler = GlyphCompiler::new(glyph, 0, self.context);
        let error_with = self.error(id, &compiler, &with_diagonals);
        let error_without = self.error(id, &compiler, &without_diagonals);
        match (error_with, error_without) {
            (Some(with), Some(without)) if with < without => with_diagonals,
            _ => without_diagonals,
        }
    }

    /// How far `talk` puts the points from where the original instructions do, summed over all sizes, in 64ths of a
    /// pixel. It is absent if either program fails.
    fn error(&mut self, id: u16, compiler: &GlyphCompiler, talk: &Talk) -> Option<u64> {
        let (program, _) = compiler.compile(talk.statements());
        let instructions = program.encode().ok()?;
        let outline = self.typeface.font.outline(id).ok()?;
        let mut fidelity = Fidelity::default();
        for (original_size, lifted_size) in self.original_sizes.iter().zip(&self.lifted_sizes) {
            let original = self.machine.hint(original_size, &outline).ok()?.to_vec();
            let lifted = self.machine.run(lifted_size, &outline, &instructions).ok()?;
            fidelity.add(&original, lifted);
        }
        Some(fidelity.total_error)
    }
}
