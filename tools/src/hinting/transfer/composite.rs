//! Finishes a composite glyph, which has assembly and no Talk.
//!
//! An unchanged composite keeps the source's instructions. For any other, each strategy of `accents` is tried in turn,
//! and the first that distorts nothing is taken, or else the one that distorts least.

use super::accents::{self, Strategy};
use super::draft::Draft;
use super::job::{FinishedGlyph, Job};
use super::verify::GlyphInstances;
use crate::hinting::interpreter::{Outline, Part};
use crate::hinting::vtt::assembly::{self, Assembler, Line, component_lines};
use crate::hinting::vtt::compile::GlyphCode;
use crate::hinting::vtt::{GlyphSource, LINE_END};
use anyhow::Result;

/// A composite's own instructions, without the lines that define its components.
#[derive(Default)]
struct Instructions {
    lines: Vec<Line>,
    code: GlyphCode,
}

impl Instructions {
    fn assemble(lines: Vec<Line>) -> Option<Self> {
        let program = Assembler::lines(&lines).ok()?;
        let code = GlyphCode::encode(&program).ok()?;
        Some(Self { lines, code })
    }
}

/// `finished` must hold the glyph's components already.
pub(super) fn finish(
    job: &Job,
    id: u16,
    drafts: &[Draft],
    finished: &[FinishedGlyph],
) -> Result<(Draft, FinishedGlyph)> {
    let components = &job.target.glyph(id).components;
    let moves_in_x = components
        .iter()
        .filter_map(|component| drafts.get(component.glyph.to_u32() as usize))
        .any(Draft::moves_in_x);
    let mut instances = job.runner.prepare(id, moves_in_x)?;
    instances.set_component_programs(&|component| finished[usize::from(component)].code.bytes.clone());

    // The designer's instructions need only run. What they do to the glyph is not corrected.
    let kept = source_instructions(job, id, instances.outline(), drafts)
        .filter(|kept| kept.lines.is_empty() || job.runner.run(&instances, &kept.code.bytes).is_ok());
    let draft = Draft { is_intact: kept.is_some(), ..Draft::default() };
    let instructions = kept.unwrap_or_else(|| least_distorting(job, &instances, moves_in_x));

    let mut assembly = component_lines(components);
    assembly.extend(instructions.lines.iter().map(|line| format!("{line}{LINE_END}")));
    let source = GlyphSource { assembly, ..GlyphSource::default() };
    Ok((draft, FinishedGlyph { source, code: instructions.code }))
}

/// A lone source's own instructions, if the composite, its components and all control values are unchanged.
fn source_instructions(job: &Job, id: u16, outline: &Outline, drafts: &[Draft]) -> Option<Instructions> {
    let [donor] = job.donors else { return None };
    let partner = job.partners.get(0, id.into())?;
    let is_intact = |component: &Part| {
        let is_blank = component.outline.on_curve().is_empty();
        is_blank || drafts[usize::from(component.outline.glyph)].is_intact
    };
    let is_unchanged = !donor.is_lifted
        && job.values.changed.is_empty()
        && outline.components().iter().all(is_intact)
        && donor.typeface.glyphs.get(usize::from(partner))?.is_composite()
        && donor.typeface.drawing(partner)?.points == job.target.drawing(id)?.points;
    if !is_unchanged {
        return None;
    }
    let mut lines = assembly::parse(&donor.glyph_source(partner).assembly).ok()?;
    lines.retain(|line| !line.is_component());
    Instructions::assemble(lines)
}

/// `moves_in_x` says that the components' own hints move them sideways.
fn least_distorting(job: &Job, instances: &GlyphInstances, moves_in_x: bool) -> Instructions {
    let mut best = Instructions::default();
    let mut least_severity = f32::INFINITY;
    for strategy in [Strategy::KeepClear { centres: moves_in_x }, Strategy::AlignToGrid, Strategy::Leave] {
        let lines = accents::instructions(instances.outline(), job.context, job.target.em(), strategy);
        // The components have passed already, so an empty program is run only to compare it with an earlier one.
        if lines.is_empty() && least_severity.is_infinite() {
            break;
        }
        let Some(instructions) = Instructions::assemble(lines) else { continue };
        let Ok(results) = job.runner.run(instances, &instructions.code.bytes) else { continue };
        if results.findings.severity < least_severity {
            least_severity = results.findings.severity;
            best = instructions;
        }
        if least_severity == 0.0 {
            break;
        }
    }
    best
}
