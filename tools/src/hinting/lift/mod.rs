//! Recovers VTT sources from a font's instructions, by running them and watching what they do. This is called lifting.
//!
//! 1. `autohinter` refuses a font whose instructions hold no design decisions.
//! 2. `control` observes what `prep` makes of each control value at each size.
//! 3. `record` traces each glyph's program at a few sizes, and `recorder` turns each move into a `Step`.
//! 4. `control` writes a Control Program for the values that the steps use.
//! 5. `talk` writes each glyph's steps as Talk, and `diagonals` decides whether to include the diagonal ones.
//!
//! `fidelity` measures how closely the compiled sources reproduce the original.

mod autohinter;
mod control;
mod diagonals;
mod fidelity;
mod record;
mod recorder;
mod sizes;
mod step;
mod talk;

pub use fidelity::{Fidelity, compare};

use crate::hinting::interpreter::{Machine, Size};
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::compile::{Context, FontProgram, shared_programs};
use crate::hinting::vtt::{GlyphSource, Sources, comment, template};
use crate::sfnt::HintLimits;
use anyhow::{Context as _, Result, ensure};
use control::ObservedValues;
use diagonals::Comparison;
use sizes::{lenient_programs, prepare_sizes};
use step::Step;

/// The sizes at which each glyph is traced. Where the traces differ the commonest is used, and of equally common ones
/// the first.
const TRACED_SIZES: [u16; 5] = [21, 16, 31, 13, 43];

/// A glyph's steps, or the reason why its program could not be traced.
type Recording = Result<Vec<Step>, String>;

/// A glyph that cannot be lifted gets a comment that says why, and does not stop the others.
pub fn lift(typeface: &Typeface) -> Result<Sources> {
    // 1. Refuse automatic hints.
    ensure!(
        !autohinter::is_ttfautohint(typeface),
        "the font was hinted by ttfautohint, so its hints hold no design decisions; choose a hand-hinted source, or run ttfautohint on the target"
    );

    // 2. Observe the control values.
    let programs = lenient_programs(&typeface.font);
    let original_sizes = prepare_sizes(&programs, &TRACED_SIZES)
        .context("the font's shared instructions are damaged; choose another source")?;
    let values = ObservedValues::new(&programs);

    // 3. Record each glyph's steps.
    let mut machine = Machine::default();
    let recordings = record_glyphs(typeface, &mut machine, &original_sizes, &values);

    // 4. Recover the Control Program.
    let all_steps = recordings.iter().flatten().flatten();
    let recovered = control::recover(&values, all_steps.filter_map(Step::control));

    // 5. Write each glyph's Talk.
    let font_program_text = template::font_program();
    let font_program = FontProgram::assemble(&font_program_text)?;
    let context = Context::new(&recovered.program, &font_program, typeface.frame.units_per_em);
    let lifted_sizes = prepare_sizes(&shared_programs(&context, HintLimits::default())?, &TRACED_SIZES)?;
    let mut comparison = Comparison { typeface, context: &context, original_sizes, lifted_sizes, machine };
    let mut glyphs = Vec::with_capacity(recordings.len());
    for (id, recording) in (0..=u16::MAX).zip(recordings) {
        let talk = match recording {
            Ok(steps) => comparison.closest_talk(id, &steps, &recovered.numbers).to_string(),
            Err(reason) => comment(&format!("The glyph's instructions could not be lifted: {reason}")),
        };
        glyphs.push(GlyphSource { talk, ..GlyphSource::default() });
    }
    Ok(Sources {
        glyphs,
        control_program: recovered.program.to_string(),
        font_program: font_program_text,
        ..Sources::default()
    })
}

/// Gives one recording for each glyph. Composites and glyphs without instructions have no steps.
fn record_glyphs(
    typeface: &Typeface,
    machine: &mut Machine,
    sizes: &[Size],
    values: &ObservedValues,
) -> Vec<Recording> {
    let mut recordings = Vec::with_capacity(typeface.glyphs.len());
    for (id, glyph) in (0..=u16::MAX).zip(&typeface.glyphs) {
        if glyph.is_composite() || glyph.instructions.is_empty() {
            recordings.push(Ok(Vec::new()));
            continue;
        }
        recordings.push(match typeface.font.outline(id) {
            Ok(outline) => record::steps(machine, sizes, &outline, glyph, values),
            Err(error) => Err(error.to_string()),
        });
    }
    recordings
}
