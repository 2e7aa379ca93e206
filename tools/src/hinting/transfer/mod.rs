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
mod legibility;
mod options;
mod simple;
mod values;
mod verify;

pub use donor::Donor;
pub use draft::{Draft, Fate, Hint};
pub use options::Options;
pub use values::ValueRecord;

use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::compile::{Context, FontProgram, call_early_deltas, link};
use crate::hinting::vtt::{ControlProgram, Sources, template};
use crate::limits::MAX_AXES;
use crate::sfnt::FontFile;
use anyhow::{Result, ensure};
use draft::{Partners, draft_glyphs};
use job::{FinishedGlyph, Job};
use rayon::prelude::*;
use values::{LateSteps, Prep, TargetValues};
use verify::{READING_SIZES, Runner};

/// It is called once for each glyph, on any thread.
pub type Progress<'a> = dyn Fn() + Sync + 'a;

pub struct Outcome<'a> {
    /// The target with its instructions and sources.
    pub font: FontFile<'a>,
    /// One for each of its glyphs.
    pub drafts: Vec<Draft>,
    pub values: Vec<ValueRecord>,
    /// How many masters besides the default have control values of their own.
    pub masters: usize,
}

pub fn transfer<'a>(
    donors: &[Donor],
    target: &Typeface<'a>,
    options: Options,
    advance: &Progress,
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
    let prep = Prep { font_program, limits, units_per_em };
    let mut values = values::settle(donors, target, &mut drafts);
    values::limit_inheritance(&mut values, font_program, limits, units_per_em)?;
    let variations = values::vary(&values, donors, target, &drafts);
    let mut late_steps =
        LateSteps::offer(&values, &prep.pixels(&values.control, READING_SIZES)?, READING_SIZES);

    // 3. Verify and complete each glyph.
    let control = control_program(&values, &late_steps);
    let context = Context::new(&control, font_program, units_per_em);
    let job = Job {
        donors,
        target,
        options,
        partners: &partners,
        values: &values,
        late_steps: &late_steps,
        value_pixels: prep.pixels(&control, READING_SIZES)?,
        context: &context,
        runner: Runner::new(&target.font, &control, &prep.programs(&control)?, &variations)?,
    };
    let glyphs = finish_glyphs(&job, &mut drafts, advance)?;

    // 4. Write the font.
    let mut records: Vec<ValueRecord> = values.records.values().cloned().collect();
    records.extend(late_steps.keep_used(&drafts, &values));
    let control = control_program(&values, &late_steps);
    let masters = variations.masters.len();
    let shared_sources = Sources {
        control_program: control.to_string(),
        font_program: font_program_text,
        variations,
        limits,
        ..Sources::default()
    };
    let font =
        write_font(target, shared_sources, glyphs, &Context::new(&control, font_program, units_per_em))?;
    Ok(Outcome { font, drafts, values: records, masters })
}

/// The target's values and their late steps, in a form that VTT takes.
fn control_program(values: &TargetValues, late_steps: &LateSteps) -> ControlProgram {
    let mut control = values.control.clone();
    late_steps.declare(&mut control);
    call_early_deltas(&mut control);
    control
}

/// A lone donor's font program carries over. Several donors' functions could clash, so then ours is used.
fn font_program_text(donors: &[Donor]) -> String {
    match donors {
        [donor] => donor.sources.font_program.clone(),
        _ => template::font_program(),
    }
}

/// Glyphs are finished in parallel, a level at a time: a composite is verified with its components' instructions.
fn finish_glyphs(job: &Job, drafts: &mut [Draft], advance: &Progress) -> Result<Vec<FinishedGlyph>> {
    let mut finished = vec![FinishedGlyph::default(); drafts.len()];
    for level in &job.target.levels {
        let finish = |&id: &u16| {
            advance();
            let glyph = job.target.glyph(id);
            if glyph.is_composite() {
                composite::finish(job, id, drafts, &finished)
            } else {
                simple::finish(job, id, drafts[usize::from(id)].clone())
            }
        };
        // The first error in the font's order is reported, whichever thread met one first.
        let outcomes: Vec<Result<_>> = level.par_iter().map(finish).collect();
        for (&id, outcome) in level.iter().zip(outcomes) {
            let (draft, glyph) = outcome?;
            drafts[usize::from(id)] = draft;
            finished[usize::from(id)] = glyph;
        }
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
