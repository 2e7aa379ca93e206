//! Gives a font the hints of others: rewrites their Talk, estimates control values, and verifies the result.

mod apply;
mod bench;
mod choose;
mod composite;
mod distortion;
mod donor;
mod edges;
mod estimate;
mod finish;
mod generate;
mod hint;
mod legacy;
mod masters;
mod merge;
mod reattach;
mod repair;
mod rewrite;
mod stems;
mod ties;
mod values;

pub use donor::Donor;
pub use hint::{Fate, Hint};
pub use values::ValueRecord;

use crate::hinting::matching::Correspondence;
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::compile::{
    Context, FontProgram, GlyphCode, call_early_deltas, link, shared_programs,
};
use crate::hinting::vtt::{GlyphSource, Sources, ValueVariations, Verb, template};
use crate::limits::MAX_AXES;
use crate::sfnt::{FontFile, Glyph};
use anyhow::{Result, ensure};

#[derive(Clone, Copy)]
pub struct Options {
    /// Write Talk for what the sources leave unfitted.
    pub generates: bool,
}

/// Where a glyph's hints came from.
#[derive(Clone)]
pub struct Origin {
    pub donor: usize,
    pub glyph: u16,
    pub correspondence: Correspondence,
}

/// The hints of one glyph of the target.
#[derive(Clone, Default)]
pub struct Draft {
    pub origin: Option<Origin>,
    pub hints: Vec<Hint>,
    pub deltas_dropped: usize,
    closing_remarks: String,
    /// The glyph and its hints are just as their designer left them.
    pub is_intact: bool,
    /// Verification found a distortion.
    pub was_repaired: bool,
    /// The share of its horizontal edges, by length, that misses the grid at text sizes.
    pub unfitted_share: f32,
}

impl Draft {
    fn drop_deltas(&mut self) {
        let count = self.hints.len();
        self.hints.retain(|hint| !matches!(hint.statement.verb, Verb::Delta(_)));
        self.deltas_dropped += count - self.hints.len();
        self.is_intact = false;
    }
}

pub struct Outcome<'a> {
    /// The target with its instructions and sources.
    pub font: FontFile<'a>,
    /// One for each of its glyphs.
    pub drafts: Vec<Draft>,
    pub values: Vec<ValueRecord>,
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
    let partners: Vec<_> = donors.iter().map(|donor| choose::partners(&donor.typeface, target)).collect();
    let draft = |(id, glyph): (usize, &Glyph)| {
        if glyph.points.is_empty() { Draft::default() } else { choose::draft(id, target, donors, &partners) }
    };
    let mut drafts: Vec<Draft> = target.glyphs.iter().enumerate().map(draft).collect();
    let own_program;
    let (font_source, font_program) = if let [donor] = donors {
        (donor.sources.font_program.clone(), donor.font_program()?)
    } else {
        let source = template::font_program();
        own_program = FontProgram::assemble(&source)?;
        (source, &own_program)
    };
    let limits = donors[0].sources.limits;
    let mut values = values::settle(donors, target, &mut drafts);
    ties::loosen(&mut values, font_program, limits, target.frame.units_per_em)?;
    call_early_deltas(&mut values.control);
    let mut sources = Sources {
        glyphs: vec![GlyphSource::default(); drafts.len()],
        control_program: values.control.to_string(),
        font_program: font_source,
        variations: variations(donors, target, &values, &drafts),
        limits,
        ..Sources::default()
    };
    let context = Context::new(&values.control, font_program, target.frame.units_per_em);
    let programs = shared_programs(&context, limits)?;
    let bench = bench::Bench::new(target, &values.control, &programs, &sources.variations)?;
    let finisher =
        finish::Finisher { target, donors, values: &values, context: &context, bench: &bench, options };
    let mut codes = vec![GlyphCode::default(); drafts.len()];
    for &id in &target.components_first {
        let index = usize::from(id);
        let glyph = &target.glyphs[usize::from(id)];
        if glyph.is_composite() {
            (sources.glyphs[index], codes[index]) =
                finisher.composite(id, partners[0][index], &mut drafts, &codes)?;
        } else if !glyph.points.is_empty() {
            (sources.glyphs[index], codes[index]) = finisher.simple(id, &mut drafts[index])?;
        }
        advance();
    }
    let mut font = target.file.clone();
    font.set_hinting(&link(&mut sources, &context, codes, target.font.coordinates().len())?)?;
    sources.write(&mut font)?;
    Ok(Outcome {
        font,
        drafts,
        values: values.records.values().cloned().collect(),
        masters: sources.variations.masters.len(),
    })
}

/// A source with the target's very outlines and variations has the right values at every master already.
fn variations(
    donors: &[Donor],
    target: &Typeface,
    values: &values::Settled,
    drafts: &[Draft],
) -> ValueVariations {
    let varies_alike = |donor: &Donor| {
        [b"gvar", b"fvar"].iter().all(|tag| donor.typeface.file.table(tag) == target.file.table(tag))
    };
    match donors {
        [donor] if !donor.is_lifted && values.changed.is_empty() && varies_alike(donor) => {
            donor.sources.variations.clone()
        }
        _ => masters::vary(&values.control, target, drafts),
    }
}
