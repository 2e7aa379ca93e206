//! Recovers VTT sources from a font's instructions, by watching what they do.

mod autohinter;
mod control;
mod fidelity;
mod record;
mod talk;

pub use fidelity::{Fidelity, compare};

use crate::hinting::interpreter::{Machine, Programs, Size, Version};
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::compile::{Context, FontProgram, GlyphCompiler, shared_programs};
use crate::hinting::vtt::{GlyphSource, Sources, Talk, comment, template};
use crate::sfnt::HintLimits;
use anyhow::{Context as _, Result, ensure};

/// Where the traces differ, the commonest counts, and of equally common ones the first.
const TRACED_SIZES: [u16; 5] = [21, 16, 31, 13, 43];

/// A font's shared programs, forgiving of bad references as rasterisers are.
fn programs_of(font: &crate::hinting::interpreter::Font) -> Programs {
    Programs { lenient: true, ..font.programs() }
}

fn sizes_of(programs: &Programs, sizes: &[u16]) -> Result<Vec<Size>> {
    Ok(sizes.iter().map(|&size| Size::new(programs, size, Version::V35)).collect::<Result<_, _>>()?)
}

pub fn lift(typeface: &Typeface) -> Result<Sources> {
    ensure!(
        !autohinter::is_ttfautohint(typeface),
        "the font was hinted by ttfautohint, so its hints hold no design decisions; choose a hand-hinted source, or run ttfautohint on the target"
    );
    let programs = programs_of(&typeface.font);
    let sizes = sizes_of(&programs, &TRACED_SIZES)
        .context("the font's shared instructions are damaged; choose another source")?;
    let behaviour = control::Behaviour::observe(&programs);
    let mut machine = Machine::default();
    let record = |(id, glyph): (u16, &crate::sfnt::Glyph)| {
        if glyph.is_composite() || glyph.instructions.is_empty() {
            return Ok(Vec::new());
        }
        let outline = typeface.font.outline(id).map_err(|error| error.to_string())?;
        record::steps(&mut machine, &sizes, &outline, glyph, &behaviour)
    };
    let recordings: Vec<_> = (0..=u16::MAX).zip(&typeface.glyphs).map(record).collect();
    let (control, numbers) =
        behaviour.recover(recordings.iter().flatten().flatten().filter_map(record::Step::control));
    let source = template::font_program();
    let font_program = FontProgram::assemble(&source)?;
    let context = Context::new(&control, &font_program, typeface.frame.units_per_em);
    let ours = sizes_of(&shared_programs(&context, HintLimits::default())?, &TRACED_SIZES)?;
    let mut glyphs = Vec::with_capacity(recordings.len());
    for ((id, glyph), recording) in (0..=u16::MAX).zip(&typeface.glyphs).zip(recordings) {
        let compiler = GlyphCompiler::new(glyph, 0, &context);
        let mut error_of = |talk: &Talk| {
            let program = compiler.compile(talk.statements()).0.encode().ok()?;
            let outline = typeface.font.outline(id).ok()?;
            let mut fidelity = Fidelity::default();
            for (theirs, ours) in sizes.iter().zip(&ours) {
                let original = machine.hint(theirs, &outline).ok()?.to_vec();
                fidelity.add(&original, machine.run(ours, &outline, &program).ok()?);
            }
            Some(fidelity.total_error)
        };
        let talk = match recording {
            Ok(steps) => {
                // Talk has no exact form for most diagonal moves, so they are kept only where that comes closer.
                let plain = talk::write(&steps, glyph, &numbers, false);
                let fuller = steps
                    .iter()
                    .any(|step| step.is_diagonal)
                    .then(|| talk::write(&steps, glyph, &numbers, true));
                fuller
                    .filter(|fuller| {
                        error_of(fuller).zip(error_of(&plain)).is_some_and(|(fuller, plain)| fuller < plain)
                    })
                    .unwrap_or(plain)
                    .to_string()
            }
            Err(reason) => comment(&format!("The glyph's instructions could not be lifted: {reason}")),
        };
        glyphs.push(GlyphSource { talk, ..GlyphSource::default() });
    }
    Ok(Sources { glyphs, control_program: control.to_string(), font_program: source, ..Sources::default() })
}
