//! Takes each glyph from its draft to verified code and source text.

use super::bench::{Bench, Subject};
use super::choose::is_same_numbering;
use super::composite::{self, Ambition};
use super::generate::{complete, unfitted_share};
use super::hint::{Fate, Hint, active, write_talk};
use super::repair::Clinic;
use super::values::Settled;
use super::{Donor, Draft, Options, Typeface};
use crate::hinting::interpreter::Outline;
use crate::hinting::vtt::assembly::{self, Assembler, Line, component_lines};
use crate::hinting::vtt::compile::{Context, GlyphCode, GlyphCompiler};
use crate::hinting::vtt::control::FIRST_DECLARED_GROUP;
use crate::hinting::vtt::{Axis, GlyphSource, LINE_END, Statement, Verb};
use anyhow::Result;

pub(super) struct Finisher<'a> {
    pub target: &'a Typeface<'a>,
    pub donors: &'a [Donor<'a>],
    pub values: &'a Settled,
    pub context: &'a Context<'a>,
    pub bench: &'a Bench<'a>,
    pub options: Options,
}

fn moves_in_x(draft: &Draft) -> bool {
    active(&draft.hints).any(|statement| {
        !matches!(statement.verb, Verb::Smooth | Verb::Quit) && statement.axes().contains(&Axis::X)
    })
}

/// Whether a point is placed where two lines meet. At a sharp angle that magnifies every rounding.
fn has_crossing(draft: &Draft) -> bool {
    let diagonals = active(&draft.hints).filter(|statement| statement.verb == Verb::Diagonal);
    let mut moved: Vec<u16> = diagonals.flat_map(|statement| statement.children()).collect();
    moved.sort_unstable();
    moved.windows(2).any(|pair| pair[0] == pair[1])
}

impl Finisher<'_> {
    pub fn simple(&self, id: u16, draft: &mut Draft) -> Result<(GlyphSource, GlyphCode)> {
        let glyph = &self.target.glyphs[usize::from(id)];
        let source =
            draft.origin.as_ref().map(|origin| (&self.donors[origin.donor], usize::from(origin.glyph)));
        let group = source.map_or(0, |(donor, glyph)| donor.sources.glyphs[glyph].group);
        // A merged Control Program declares no groups.
        let group =
            if self.donors.len() > 1 && usize::from(group) >= FIRST_DECLARED_GROUP { 0 } else { group };
        let mut subject = self.bench.subject(id, moves_in_x(draft))?;
        subject.is_erratic = !draft.is_intact && has_crossing(draft);
        let compiler = GlyphCompiler::new(glyph, group, self.context);
        let clinic = Clinic { bench: self.bench, compiler, glyph, subject: &subject };
        let edges = &subject.heights().edges;
        let mut verified = clinic.verify(draft);
        let kept = self.designers_assembly(id, draft, &subject, &verified.code);
        if kept.is_some() {
            let reason = "the source's assembly is kept, since its Talk now gives other points";
            draft
                .hints
                .push(Hint::new(Statement::new(Verb::Quit, None, Vec::new()), Fate::Changed(reason.into())));
        } else if active(&draft.hints).next().is_none() {
            draft.is_intact &=
                source.is_some_and(|(donor, glyph)| donor.typeface.glyphs[glyph].instructions.is_empty());
        }
        if self.options.generates
            && !draft.is_intact
            && verified.unfitted.len() == edges.len()
            && let Some(mut fuller) =
                complete(draft, glyph, edges, &verified.unfitted, self.values, self.target.frame.units_per_em)
        {
            let outcome = clinic.verify(&mut fuller);
            if unfitted_share(edges, &outcome.unfitted) <= unfitted_share(edges, &verified.unfitted) {
                (*draft, verified) = (fuller, outcome);
            }
        }
        draft.unfitted_share = unfitted_share(edges, &verified.unfitted);
        let heading = match source {
            Some((donor, glyph)) => {
                format!("Transferred from {} in {}", donor.typeface.glyph_label(glyph), donor.name)
            }
            None => "No source has this glyph".to_owned(),
        };
        let talk = write_talk(&heading, &draft.hints) + &draft.closing_remarks;
        let (assembly, code) = kept.unwrap_or_else(|| (verified.program.to_string(), verified.code));
        Ok((GlyphSource { talk, assembly, group }, code))
    }

    /// The source's assembly, if the glyph and all values are unchanged and `compiled` still departs from the
    /// source's instructions. They were written as assembly then, or by a VTT that compiled Talk differently.
    fn designers_assembly(
        &self,
        id: u16,
        draft: &Draft,
        subject: &Subject,
        compiled: &GlyphCode,
    ) -> Option<(String, GlyphCode)> {
        let ([donor], Some(origin)) = (self.donors, &draft.origin) else { return None };
        let original = &donor.typeface.glyphs[usize::from(origin.glyph)];
        let is_unchanged = draft.is_intact
            && self.values.changed.is_empty()
            && is_same_numbering(original, &self.target.glyphs[usize::from(id)]);
        let reproduces = |code: &GlyphCode| self.bench.agree(subject, [&code.bytes, &original.instructions]);
        if !is_unchanged || original.instructions.is_empty() || reproduces(compiled) {
            return None;
        }
        let assembly = &donor.sources.glyphs[usize::from(origin.glyph)].assembly;
        let code = GlyphCode::assemble(assembly).ok().map(|(code, _)| code).filter(reproduces)?;
        Some((assembly.clone(), code))
    }

    /// The source's own instructions, if the composite and all that they rest on are unchanged.
    fn inherited(
        &self,
        id: u16,
        partner: Option<u16>,
        outline: &Outline,
        drafts: &[Draft],
    ) -> Option<Vec<Line>> {
        let ([donor], partner) = (self.donors, partner?) else { return None };
        let is_intact = |component: &crate::hinting::interpreter::Part| {
            drafts[usize::from(component.outline.glyph)].is_intact || component.outline.on_curve().is_empty()
        };
        if donor.is_lifted || !self.values.changed.is_empty() || !outline.components().iter().all(is_intact) {
            return None;
        }
        let is_composite = donor.typeface.glyphs.get(usize::from(partner))?.is_composite();
        (is_composite && donor.typeface.drawing(partner)?.points == self.target.drawing(id)?.points)
            .then_some(())?;
        let mut lines = assembly::parse(&donor.sources.glyphs[usize::from(partner)].assembly).ok()?;
        lines.retain(|line| !line.is_component());
        Some(lines)
    }

    /// The components must be finished already.
    pub fn composite(
        &self,
        id: u16,
        partner: Option<u16>,
        drafts: &mut [Draft],
        codes: &[GlyphCode],
    ) -> Result<(GlyphSource, GlyphCode)> {
        let components = &self.target.glyphs[usize::from(id)].components;
        let centres = components
            .iter()
            .any(|component| drafts.get(component.glyph.to_u32() as usize).is_some_and(moves_in_x));
        let mut subject = self.bench.subject(id, centres)?;
        subject.set_component_programs(&|glyph| codes[usize::from(glyph)].bytes.clone());
        let inherited = self.inherited(id, partner, subject.outline(), drafts);
        let own = |ambition| {
            composite::instructions(
                subject.outline(),
                self.context,
                self.target.em(),
                ambition,
                centres && ambition == Ambition::Clear,
            )
        };
        let attempts = inherited.map(|lines| (lines, true)).into_iter();
        let attempts = attempts.chain(
            [Ambition::Clear, Ambition::Aligned, Ambition::Nothing]
                .into_iter()
                .map(|ambition| (own(ambition), false)),
        );
        let mut best = (f32::INFINITY, Vec::new(), GlyphCode::default());
        for (lines, is_inherited) in attempts {
            let Ok(code) = Assembler::lines(&lines).and_then(|program| GlyphCode::encode(&program)) else {
                continue;
            };
            // Without instructions there is nothing to verify beyond the components.
            let severity = if lines.is_empty() && best.0.is_infinite() {
                0.0
            } else {
                let examined = self.bench.examine(&subject, &code.bytes);
                examined.map_or(
                    f32::INFINITY,
                    |examination| if is_inherited { 0.0 } else { examination.findings.severity },
                )
            };
            if severity < best.0 {
                best = (severity, lines, code);
                drafts[usize::from(id)].is_intact = is_inherited;
            }
            if severity == 0.0 {
                break;
            }
        }
        let mut assembly = component_lines(components);
        assembly.extend(best.1.iter().map(|line| format!("{line}{LINE_END}")));
        Ok((GlyphSource { assembly, ..GlyphSource::default() }, best.2))
    }
}
