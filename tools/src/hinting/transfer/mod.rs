//! Gives a font, the target, the hints of others, the donors.
//!
//! 1. `draft` renumbers a donor's Talk for each glyph of the target.
//! 2. `values` estimates the target's control values from what those hints measure.
//! 3. `simple` and `composite` finish each glyph. They run its hints through `verify`, which repairs those that
//!    distort it, and add hints of our own: `generate` for heights and bars, and `accents` for composites.
//! 4. The instructions and their sources are written into the font.
//!
//! `values` and `verify` both use `draft`, and neither uses the other.

mod accents;
mod composite;
mod donor;
mod draft;
mod generate;
mod job;
mod options;
mod simple;
mod values;
mod verify;

pub use donor::Donor;
pub use draft::{Draft, Fate, Hint};
pub use options::Options;
pub use values::ValueRecord;

use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::compile::{Context, FontProgram, call_early_deltas, link, shared_programs};
use crate::hinting::vtt::{Sources, template};
use crate::limits::MAX_AXES;
use crate::sfnt::FontFile;
use anyhow::{Result, ensure};
use draft::{Partners, draft_glyphs};
use job::{FinishedGlyph, Job};
use verify::Runner;

pub struct Outcome<'a> {
    /// The target with its instructions and sources.
    pub font: FontFile<'a>,
    /// One for each of its glyphs.
    pub drafts: Vec<Draft>,
    pub values: Vec<ValueRecord>,
    /// How many masters besides the default have control values of their own.
    pub masters: usize,
}

/// `advance` is called for each glyph that is finished.
pub fn transfer<'a>(
    donors: &[Donor],
    target: &Typeface<'a>,
    options: Options,
    advance: &dyn Fn(),
) -> Result<Outcome<'a>> {
    ensure!(!donors.is_empty(), "there is no source to take hints from");
    ensure!(target.font.coordinates().len() <= MAX_AXES, "the target has over {MAX_AXES} axes");
    let units_per_em = target.frame.units_per_em;
    let limits = donors[0].sources.limits;
    let font_program_text = font_program_text(donors);
    let font_program = match donors {
        [donor] => donor.font_program()?,
        _ => &FontProgram::assemble(&font_program_text)?,
    };

    // 1. Draft each glyph's hints.
    let partners = Partners::new(donors, target);
    let mut drafts = draft_glyphs(donors, &partners, target);

    // 2. Settle the control values.
    let mut values = values::settle(donors, target, &mut drafts);
    values::limit_inheritance(&mut values, font_program, limits, units_per_em)?;
    call_early_deltas(&mut values.control);
    let variations = values::vary(&values, donors, target, &drafts);

    // 3. Verify and complete each glyph.
    let context = Context::new(&values.control, font_program, units_per_em);
    let programs = shared_programs(&context, limits)?;
    let runner = Runner::new(&target.font, &values.control, &programs, &variations)?;
    let job =
        Job { donors, target, options, partners: &partners, values: &values, context: &context, runner };
    let glyphs = finish_glyphs(&job, &mut drafts, advance)?;

    // 4. Write the font.
    let masters = variations.masters.len();
    let shared_sources = Sources {
        control_program: values.control.to_string(),
        font_program: font_program_text,
        variations,
        limits,
        ..Sources::default()
    };
    let font = write_font(target, shared_sources, glyphs, &context)?;
    Ok(Outcome { font, drafts, values: values.records.values().cloned().collect(), masters })
}

/// A lone donor's font program carries over. Several donors' functions could clash, so then ours is used.
fn font_program_text(donors: &[Donor]) -> String {
    match donors {
        [donor] => donor.sources.font_program.clone(),
        _ => template::font_program(),
    }
}

/// Components are finished before their composites, which are verified with the components' instructions.
fn finish_glyphs(job: &Job, drafts: &mut [Draft], advance: &dyn Fn()) -> Result<Vec<FinishedGlyph>> {
    let mut finished = vec![FinishedGlyph::default(); drafts.len()];
    for &id in &job.target.components_first {
        let index = usize::from(id);
        let glyph = job.target.glyph(id);
        if glyph.is_composite() {
            finished[index] = composite::finish(job, id, drafts, &finished)?;
        } else if !glyph.points.is_empty() {
            finished[index] = simple::finish(job, id, &mut drafts[index])?;
        }
        advance();
    }
    Ok(finished)
}

/// `sources` has everything but the glyphs.
fn write_font<'a>(
    target: &Typeface<'a>,
    mut sources: Sources,
    glyphs: Vec<FinishedGlyph>,
    context: &Context,
) -> Result<FontFile<'a>> {
    let mut codes = Vec::with_capacity(glyphs.len());
    for glyph in glyphs {
        sources.glyphs.push(glyph.source);
        codes.push(glyph.code);
    }
    let hinting = link(&mut sources, context, codes, target.font.coordinates().len())?;
    let mut font = target.file.clone();
    font.set_hinting(&hinting)?;
    sources.write(&mut font)?;
    Ok(font)
}
