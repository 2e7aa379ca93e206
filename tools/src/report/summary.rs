//! The facts of a transfer, glyph by glyph.

use crate::lift::Fidelity;
use crate::transfer::{Donor, Draft, Fate, Outcome, Typeface, ValueRecord};
use crate::vtt::Verb;
use serde::Serialize;
use std::fmt;

/// A match below this quality deserves a look.
const DOUBTFUL_MATCH: f32 = 0.6;
/// So does a glyph with more of its horizontal edges off the grid than this.
const POORLY_FITTED: f32 = 0.4;
/// And one whose lifted hints keep fewer of its heights than this.
const UNFAITHFUL: f32 = 0.75;
/// How many glyphs the terminal names.
const NAMED_GLYPHS: usize = 12;

#[derive(Serialize)]
pub struct SourceRecord {
    pub name: String,
    pub licence: Option<String>,
    pub lifted: bool,
    pub glyphs: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Transferred,
    /// Transferred, with generated hints added.
    Completed,
    Generated,
    Composite,
    Unhinted,
}

#[derive(Serialize)]
pub struct Note {
    pub statement: String,
    pub fate: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

#[derive(Clone, Copy, Default, Serialize)]
pub struct HintCounts {
    pub kept: usize,
    pub changed: usize,
    pub dropped: usize,
    pub generated: usize,
    pub deltas_dropped: usize,
}

#[derive(Serialize)]
pub struct FidelityRecord {
    pub x: f32,
    pub y: f32,
    pub largest_error: f32,
}

#[derive(Serialize)]
pub struct GlyphRecord {
    pub id: usize,
    pub name: String,
    pub status: Status,
    /// An index into the sources.
    pub source: Option<usize>,
    pub source_glyph: Option<String>,
    pub match_quality: Option<f32>,
    pub fitted: Option<f32>,
    pub hints: HintCounts,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fidelity: Option<FidelityRecord>,
    /// Why a typographer should look at it.
    pub attention: Vec<&'static str>,
    /// Every hint that is not simply kept.
    pub notes: Vec<Note>,
}

#[derive(Serialize)]
pub struct Totals {
    pub transferred: usize,
    pub completed: usize,
    pub generated: usize,
    pub composite: usize,
    pub unhinted: usize,
    pub need_attention: usize,
    pub hints: HintCounts,
}

#[derive(Serialize)]
pub struct Summary {
    pub target: String,
    pub sources: Vec<SourceRecord>,
    pub totals: Totals,
    pub masters: usize,
    /// Every glyph that draws something, those that need attention first.
    pub glyphs: Vec<GlyphRecord>,
    pub control_values: Vec<ValueRecord>,
}

impl Fate {
    pub(super) fn describe(&self) -> (&'static str, Option<&str>) {
        match self {
            Self::Kept => ("kept", None),
            Self::Changed(reason) => ("changed", Some(reason)),
            Self::Generated => ("generated", None),
            Self::Dropped(reason) => ("dropped", Some(reason)),
            Self::Unmatched(reason) => ("unmatched", Some(reason)),
        }
    }
}

impl HintCounts {
    fn of<'a>(drafts: impl IntoIterator<Item = &'a Draft>) -> Self {
        let mut counts = Self::default();
        for draft in drafts {
            counts.deltas_dropped += draft.deltas_dropped;
            for hint in draft.hints.iter().filter(|hint| hint.statement.verb != Verb::Smooth) {
                *match hint.fate {
                    Fate::Kept => &mut counts.kept,
                    Fate::Changed(_) => &mut counts.changed,
                    Fate::Generated => &mut counts.generated,
                    Fate::Dropped(_) | Fate::Unmatched(_) => &mut counts.dropped,
                } += 1;
            }
        }
        counts
    }
}

fn glyph_record(
    id: usize,
    draft: &Draft,
    donors: &[Donor],
    target: &Typeface,
    fidelity: Option<&Option<Fidelity>>,
) -> GlyphRecord {
    let was_never_hinted = fidelity.is_some_and(Option::is_none);
    let hints = HintCounts::of([draft]);
    let status = match (hints.kept + hints.changed, hints.generated) {
        _ if target.glyphs[id].is_composite() => Status::Composite,
        (0, 0) => Status::Unhinted,
        (0, _) => Status::Generated,
        (_, 0) => Status::Transferred,
        _ => Status::Completed,
    };
    let origin = draft.origin.as_ref();
    let match_quality = origin.map(|origin| origin.correspondence.quality());
    let fidelity = fidelity.and_then(Option::as_ref).map(|each| FidelityRecord {
        x: each.agreement()[0],
        y: each.agreement()[1],
        largest_error: each.largest_error(),
    });
    let concerns = [
        (status == Status::Unhinted && !draft.is_intact && !was_never_hinted, "it has no hints"),
        (
            status != Status::Unhinted && draft.unfitted_share > POORLY_FITTED && !draft.is_intact,
            "its edges miss the grid",
        ),
        (draft.was_repaired, "hints that distorted it were withdrawn"),
        (match_quality.is_some_and(|quality| quality < DOUBTFUL_MATCH), "it is drawn unlike the source's"),
        (hints.dropped > hints.kept + hints.changed, "most of its hints were dropped"),
        (fidelity.as_ref().is_some_and(|each| each.y < UNFAITHFUL), "it differs from the original"),
    ];
    let note = |hint: &crate::transfer::Hint| {
        let (fate, reason) = hint.fate.describe();
        Note { statement: hint.statement.to_string(), fate, reason: reason.map(str::to_owned) }
    };
    GlyphRecord {
        id,
        name: target.glyph_label(id).into_owned(),
        status,
        source: origin.map(|origin| origin.donor),
        source_glyph: origin
            .map(|origin| donors[origin.donor].typeface.glyph_label(origin.glyph.into()).into_owned()),
        match_quality,
        fitted: (status != Status::Composite).then_some(1.0 - draft.unfitted_share),
        hints,
        fidelity,
        attention: concerns.into_iter().filter(|concern| concern.0).map(|concern| concern.1).collect(),
        notes: draft.hints.iter().filter(|hint| hint.fate != Fate::Kept).map(note).collect(),
    }
}

impl Summary {
    /// `fidelity` has an entry for each glyph of a lifted font, and is otherwise empty.
    pub fn new(
        name: &str,
        donors: &[Donor],
        target: &Typeface,
        outcome: &Outcome,
        fidelity: &[Option<Fidelity>],
    ) -> Self {
        let drawn = outcome
            .drafts
            .iter()
            .enumerate()
            .filter(|(id, _)| target.glyphs[*id].is_composite() || !target.glyphs[*id].points.is_empty());
        let mut glyphs: Vec<_> =
            drawn.map(|(id, draft)| glyph_record(id, draft, donors, target, fidelity.get(id))).collect();
        glyphs.sort_by_key(|glyph| std::cmp::Reverse(glyph.attention.len()));
        let count = |status| glyphs.iter().filter(|glyph| glyph.status == status).count();
        let source = |(index, donor): (usize, &Donor)| SourceRecord {
            name: donor.name.clone(),
            licence: donor.licence(),
            lifted: donor.is_lifted,
            glyphs: glyphs
                .iter()
                .filter(|glyph| glyph.source == Some(index) && glyph.hints.kept + glyph.hints.changed > 0)
                .count(),
        };
        Self {
            target: name.to_owned(),
            sources: donors.iter().enumerate().map(source).collect(),
            totals: Totals {
                transferred: count(Status::Transferred),
                completed: count(Status::Completed),
                generated: count(Status::Generated),
                composite: count(Status::Composite),
                unhinted: count(Status::Unhinted),
                need_attention: glyphs.iter().filter(|glyph| !glyph.attention.is_empty()).count(),
                hints: HintCounts::of(&outcome.drafts),
            },
            masters: outcome.masters,
            control_values: outcome.values.clone(),
            glyphs,
        }
    }

    /// Each line of the totals, with its label.
    pub(super) fn lines(&self) -> Vec<(&'static str, String)> {
        let Totals { transferred, completed, generated, composite, unhinted, hints, .. } = self.totals;
        let HintCounts { kept, changed, dropped, deltas_dropped, .. } = hints;
        let outliers: usize = self.control_values.iter().map(|value| value.outliers.len()).sum();
        let masters = if self.masters > 0 {
            format!(", at {} masters besides the default", self.masters)
        } else {
            String::new()
        };
        let mut lines = vec![
            (
                "Glyphs",
                format!(
                    "{transferred} transferred, {completed} transferred and completed, {generated} generated, {composite} composite, {unhinted} unhinted"
                ),
            ),
            (
                "Hints",
                format!(
                    "{kept} kept, {changed} changed, {dropped} commented out, {} generated, {deltas_dropped} deltas dropped",
                    hints.generated
                ),
            ),
            ("Values", format!("{} estimated{masters}, {outliers} outlying uses", self.control_values.len())),
        ];
        let compared: Vec<_> = self.glyphs.iter().filter_map(|glyph| glyph.fidelity.as_ref()).collect();
        if !compared.is_empty() {
            let [x, y] = compared
                .iter()
                .fold([0.0; 2], |[x, y], each| [x + each.x, y + each.y])
                .map(|sum| 100.0 * sum / compared.len() as f32);
            lines.push((
                "Fidelity",
                format!("{y:.1}% of points within a quarter pixel of the original in y, {x:.1}% in x"),
            ));
        }
        lines
    }
}

/// A font's text on one line, without control characters that a terminal would obey.
fn plain(text: &str, most: usize) -> String {
    let mut shown: String =
        text.chars().map(|each| if each.is_control() { ' ' } else { each }).take(most).collect();
    shown.extend(text.chars().nth(most).map(|_| '…'));
    shown
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for source in &self.sources {
            let kind = if source.lifted { "lifted from its instructions" } else { "VTT sources" };
            writeln!(out, "Source    {} ({kind}), {} glyphs", plain(&source.name, 60), source.glyphs)?;
            writeln!(out, "Licence   {}", plain(source.licence.as_deref().unwrap_or("none stated"), 96))?;
        }
        self.lines().into_iter().try_for_each(|(label, text)| writeln!(out, "{label:9} {text}"))?;
        let count = self.totals.need_attention;
        if count > 0 {
            let names: Vec<_> = self
                .glyphs
                .iter()
                .take(count.min(NAMED_GLYPHS))
                .map(|glyph| plain(&glyph.name, 24))
                .collect();
            let rest = if count > NAMED_GLYPHS {
                format!(" and {} more", count - NAMED_GLYPHS)
            } else {
                String::new()
            };
            writeln!(out, "Review    {}{rest}", names.join(" "))?;
        }
        Ok(())
    }
}
