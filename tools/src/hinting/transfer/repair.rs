//! Verifies a simple glyph's hints, and finds and withdraws those that distort it.

use super::Draft;
use super::bench::{Bench, Examination, Subject};
use super::distortion::{Flaw, FlawKind};
use super::hint::{Fate, Hint, active};
use super::reattach::{Placed, reattach};
use crate::hinting::vtt::assembly::Program;
use crate::hinting::vtt::compile::{GlyphCode, GlyphCompiler};
use crate::hinting::vtt::{Argument, Minimum, Verb};
use crate::sfnt::Glyph;

/// Hints that need more repairs than this do not suit the glyph.
const MAX_REPAIRS: usize = 24;
/// The hints nearest to a flaw that are tried as its cause.
const MAX_SUSPECTS: usize = 12;
/// The sizes at which each remedy is tried. The chosen one is then verified at all.
const TRIALS_PER_REMEDY: usize = 3;

pub(super) struct Clinic<'a> {
    pub bench: &'a Bench<'a>,
    pub compiler: GlyphCompiler<'a>,
    pub glyph: &'a Glyph,
    pub subject: &'a Subject,
}

/// Hints that passed, as code.
pub(super) struct Verified {
    pub program: Program,
    pub code: GlyphCode,
    /// For each horizontal edge, the share of text sizes at which it misses the grid.
    pub unfitted: Vec<f32>,
}

fn drop_all(hints: &mut [Hint], reason: &str) {
    hints
        .iter_mut()
        .filter(|hint| hint.is_active())
        .for_each(|hint| hint.fate = Fate::Dropped(reason.to_owned()));
}

impl Clinic<'_> {
    /// Compiles the hints, dropping those that cannot be compiled for this outline.
    fn compile(&self, hints: &mut Vec<Hint>) -> Program {
        loop {
            let (program, problems) = self.compiler.compile(active(hints));
            if problems.is_empty() {
                return program;
            }
            let mut active: Vec<_> = hints.iter_mut().filter(|hint| hint.is_active()).collect();
            for (index, problem) in problems {
                active[index].fate = Fate::Dropped(problem.message);
            }
            reattach(hints, self.glyph);
        }
    }

    /// Leaves `draft` with hints that run and do no harm, which at worst are none.
    pub fn verify(&self, draft: &mut Draft) -> Verified {
        for attempt in 0.. {
            let program = self.compile(&mut draft.hints);
            let outcome = GlyphCode::encode(&program).map_err(|problem| problem.message).and_then(|code| {
                let examination =
                    self.bench.examine(self.subject, &code.bytes).map_err(|error| error.to_string())?;
                Ok((code, examination))
            });
            let is_bare = active(&draft.hints).next().is_none();
            match outcome {
                // What the designer did to this very glyph stands.
                Ok((code, examination)) => {
                    match examination.findings.worst.filter(|_| !draft.is_intact && !is_bare) {
                        None => return Verified { program, code, unfitted: examination.unfitted },
                        Some(flaw) if attempt >= MAX_REPAIRS => drop_all(&mut draft.hints, &flaw.to_string()),
                        Some(flaw) => self.repair(&mut draft.hints, flaw, &examination),
                    }
                }
                Err(_) if is_bare => break,
                Err(message) => drop_all(&mut draft.hints, &format!("the program fails: {message}")),
            }
            draft.was_repaired = true;
        }
        Verified { program: Program::default(), code: GlyphCode::default(), unfitted: Vec::new() }
    }

    /// The hints that place the flaw's points or the nearest placed ones around them, then their ancestors.
    fn suspects(&self, hints: &[Hint], flaw: Flaw) -> Vec<usize> {
        let mut placed = Placed::new(self.glyph);
        active(hints)
            .filter(|statement| statement.verb != Verb::Smooth)
            .for_each(|statement| placed.record(statement));
        let mut involved = Vec::new();
        for point in [flaw.point, flaw.other].map(usize::from) {
            let Some(contour) = self.glyph.contours().find(|contour| contour.contains(&point)) else {
                continue;
            };
            let is_placed = |point: &usize| placed.contains(*point as u16, flaw.axis);
            involved.extend((point..contour.end).chain(contour.start..point).find(is_placed));
            involved.extend((point + 1..contour.end).chain(contour.start..=point).rfind(is_placed));
        }
        let mut suspects = Vec::new();
        for (index, hint) in hints.iter().enumerate().rev().filter(|(_, hint)| hint.is_active()) {
            let places_one = hint.statement.children().any(|child| involved.contains(&child.into()));
            if places_one && hint.statement.axes().contains(&flaw.axis) {
                involved.extend(hint.statement.parents().map(usize::from));
                suspects.push(index);
            }
        }
        suspects.truncate(MAX_SUSPECTS);
        suspects
    }

    fn severity(&self, hints: &mut Vec<Hint>, earlier: &Examination) -> f32 {
        let mut examination = Examination::default();
        let trials = earlier.flawed.iter().copied().take(TRIALS_PER_REMEDY);
        let ran = self
            .compile(hints)
            .encode()
            .is_ok_and(|code| self.bench.run(self.subject, &code, trials, &mut examination).is_ok());
        if ran { examination.findings.severity } else { f32::INFINITY }
    }

    /// Applies the gentlest remedy that cures the flaw, or else the one that helps most.
    fn repair(&self, hints: &mut Vec<Hint>, flaw: Flaw, examination: &Examination) {
        let suspects = self.suspects(hints, flaw);
        let reason = flaw.to_string();
        let mut best = (self.severity(hints, examination), None);
        'search: for remedy in [Remedy::Minimum, Remedy::ReleaseLength, Remedy::Drop, Remedy::ReleaseHeight] {
            for &index in &suspects {
                let Some(treated) = remedy.apply(&hints[index], flaw, &reason) else { continue };
                let mut trial = hints.clone();
                trial[index] = treated;
                if remedy == Remedy::Drop {
                    reattach(&mut trial, self.glyph);
                }
                let severity = self.severity(&mut trial, examination);
                if severity < best.0 {
                    best = (severity, Some(trial));
                }
                if severity == 0.0 {
                    break 'search;
                }
            }
        }
        match (best.1, suspects.first()) {
            (Some(treated), _) => *hints = treated,
            (None, Some(&nearest)) => {
                hints[nearest].fate = Fate::Dropped(reason);
                reattach(hints, self.glyph);
            }
            (None, None) => drop_all(hints, &reason),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Remedy {
    /// Keeps a link open, or lets one close that pushes its child away.
    Minimum,
    ReleaseLength,
    Drop,
    /// The last resort, since a glyph off the shared heights stands out in every line.
    ReleaseHeight,
}

impl Remedy {
    fn apply(self, hint: &Hint, flaw: Flaw, reason: &str) -> Option<Hint> {
        let mut hint = hint.clone();
        let is_height =
            matches!(hint.statement.verb, Verb::Anchor | Verb::ResAnchor) && hint.statement.cvt().is_some();
        match self {
            Self::Minimum => {
                let collapses = matches!(flaw.kind, FlawKind::ThinsStroke | FlawKind::ClosesCounter);
                let wanted = if collapses { Minimum::OnePixel } else { Minimum::None };
                let is_link =
                    matches!(hint.statement.verb, Verb::Link | Verb::Dist | Verb::ResLink | Verb::ResDist);
                if !is_link || hint.statement.minimum() == Some(&wanted) {
                    return None;
                }
                hint.statement.arguments.retain(|argument| !matches!(argument, Argument::Minimum(_)));
                hint.statement.arguments.push(Argument::Minimum(wanted));
            }
            Self::ReleaseLength | Self::Drop if is_height => return None,
            Self::ReleaseHeight if !is_height => return None,
            Self::ReleaseLength | Self::ReleaseHeight => hint.statement.release_value().then_some(())?,
            Self::Drop => return Some(Hint { fate: Fate::Dropped(reason.to_owned()), ..hint }),
        }
        hint.mark_changed(reason.to_owned());
        Some(hint)
    }
}
