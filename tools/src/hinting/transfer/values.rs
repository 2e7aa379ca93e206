//! Settles the target's control values, and frees the hints that do not suit them.

use super::apply::apply;
use super::estimate::{self, Use, Values, median, whole_values};
use super::hint::{Fate, Hint};
use super::merge::{Candidate, merge};
use super::stems::Stems;
use super::{Donor, Draft};
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::Measurement;
use crate::hinting::vtt::Quantity;
use crate::hinting::vtt::compile::drop_value_deltas;
use crate::hinting::vtt::control::{Attributes, Entry};
use crate::hinting::vtt::{Argument, Axis, ControlProgram, Minimum, Verb};
use crate::sfnt::Glyph;
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};

/// A length is an outlier if it strays from its value by this share more than it did in the source.
const STRAY_LENGTH: f32 = 0.2;
/// The same for a position, in ems. A fifth of a height would pass a cap height for an ascender.
const STRAY_POSITION: f32 = 0.025;
/// How near a value must be to be chosen for a hint that has none: in ems for a position, else as a share.
const NEAR_POSITION: f32 = 0.008;
const NEAR_LENGTH: f32 = 0.08;
/// In ems.
const LEAST_STROKE: f32 = 0.02;

#[derive(Clone, Serialize)]
pub struct Outlier {
    pub glyph: usize,
    pub measure: f32,
}

/// What became of one control value. Values are in the target's units, and a relative one includes its parent's.
#[derive(Clone, Serialize)]
pub struct ValueRecord {
    pub number: u16,
    #[serde(flatten)]
    pub attributes: Attributes,
    /// Absent for a value merged from several sources.
    pub source_value: Option<f32>,
    pub value: f32,
    pub uses: usize,
    pub outliers: Vec<Outlier>,
    #[serde(skip)]
    quantity: Option<Quantity>,
}

pub struct Settled {
    pub control: ControlProgram,
    pub records: BTreeMap<u16, ValueRecord>,
    /// The values that differ from the source's, or descend from one that does.
    pub changed: BTreeSet<u16>,
    em: f32,
    /// The values that hints use: what each measures, its size and its number, in that order.
    in_use: Vec<(Quantity, f32, u16)>,
}

impl Settled {
    /// The value in use that stands for nearly this position or length.
    pub fn nearest(&self, quantity: Quantity, units: f32) -> Option<u16> {
        let reach = match quantity {
            Quantity::Position(_) => NEAR_POSITION * self.em,
            Quantity::Length(_) => NEAR_LENGTH * units,
        };
        let first = self.in_use.partition_point(|each| (each.0, each.1 - units) < (quantity, -reach));
        let near =
            self.in_use[first..].iter().take_while(|each| each.0 == quantity && each.1 - units <= reach);
        let near = near.map(|each| &self.records[&each.2]);
        // Among those as near as makes no difference, the commonest keeps glyphs alike.
        near.min_by_key(|record| {
            (
                (3.0 * (record.value - units).abs() / reach) as u32,
                std::cmp::Reverse(record.uses),
                record.number,
            )
        })
        .map(|record| record.number)
    }
}

fn use_of(hint: &Hint, glyph: &Glyph) -> Option<Use> {
    let before = hint.source_measure.filter(|_| hint.is_active())?;
    let Measurement { quantity, units: after } = hint.statement.measure(glyph)?;
    Some(Use { number: hint.statement.cvt()?, quantity, before, after })
}

/// Every hint from one source, with its glyph.
fn hints_from<'a>(
    donor: usize,
    drafts: &'a [Draft],
    target: &'a Typeface,
) -> impl Iterator<Item = (&'a Hint, &'a Glyph)> {
    let own = drafts
        .iter()
        .zip(&target.glyphs)
        .filter(move |(draft, _)| draft.origin.as_ref().is_some_and(|origin| origin.donor == donor));
    own.flat_map(|(draft, glyph)| draft.hints.iter().map(move |hint| (hint, glyph)))
}

/// A source's values in the target's units, before and after they are estimated.
fn estimate_for(index: usize, donor: &Donor, drafts: &[Draft], target: &Typeface) -> (Values, Values) {
    let mut uses: Vec<Use> =
        hints_from(index, drafts, target).filter_map(|(hint, glyph)| use_of(hint, glyph)).collect();
    let [before, after] = [&donor.typeface, target].map(|typeface| Stems::measure(typeface, &typeface.font));
    before.add_uses(&after, &donor.control, target.em(), &mut uses);
    let old = whole_values(&donor.control, target.em() / donor.typeface.em());
    let new = estimate::estimate(&donor.control, &old, &uses);
    (old, new)
}

pub(super) fn settle(donors: &[Donor], target: &Typeface, drafts: &mut [Draft]) -> Settled {
    let estimates: Vec<_> =
        donors.iter().enumerate().map(|(index, donor)| estimate_for(index, donor, drafts, target)).collect();
    let (control, numbers) = if let ([donor], [(old, new)]) = (donors, estimates.as_slice()) {
        let mut control = donor.control.clone();
        apply(&mut control, old, new, target.frame.units_per_em);
        (control, old.keys().map(|&number| ((0, number), number)).collect())
    } else {
        let candidates =
            estimates.iter().enumerate().flat_map(|(index, (_, new))| candidates(index, new, drafts, target));
        merge(candidates.collect(), target.frame.units_per_em)
    };
    let values = whole_values(&control, 1.0);
    let record = |entry: &Entry| ValueRecord {
        number: entry.number,
        attributes: entry.attributes.clone(),
        source_value: estimates[0].0.get(&entry.number).copied().filter(|_| donors.len() == 1),
        value: values[&entry.number],
        uses: 0,
        outliers: Vec::new(),
        quantity: None,
    };
    let records = control.entries().map(|entry| (entry.number, record(entry))).collect();
    let mut settled =
        Settled { control, records, changed: BTreeSet::new(), em: target.em(), in_use: Vec::new() };
    settled.drop_stale_deltas(drafts, donors.iter().all(|donor| donor.is_lifted));
    let mut outliers = Vec::new();
    for (id, draft) in drafts.iter_mut().enumerate() {
        let Some(donor) = draft.origin.as_ref().map(|origin| origin.donor) else { continue };
        for (index, hint) in draft.hints.iter_mut().enumerate().filter(|(_, hint)| hint.is_active()) {
            let old = hint.statement.cvt().and_then(|number| estimates[donor].0.get(&number).copied());
            hint.statement
                .cvts_mut()
                .for_each(|number| *number = numbers.get(&(donor, *number)).copied().unwrap_or(u16::MAX));
            if let Some((each, old)) = use_of(hint, &target.glyphs[id]).zip(old)
                && !settled.admit(id, each, old)
            {
                outliers.push((id, index, each));
            }
        }
    }
    settled.in_use = settled
        .records
        .values()
        .filter_map(|record| Some((record.quantity?, record.value, record.number)))
        .collect();
    settled.in_use.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    for (id, index, each) in outliers {
        settled.free(&mut drafts[id].hints[index], each);
    }
    for (draft, glyph) in drafts.iter_mut().zip(&target.glyphs) {
        draft.hints.iter_mut().for_each(|hint| settled.give_height(hint, glyph));
        settled.drop_stale_point_deltas(draft);
    }
    settled
}

impl Settled {
    /// A designer's delta on a value repairs the glyphs that use it. A lifted one only records how `prep` rounds it.
    fn drop_stale_deltas(&mut self, drafts: &[Draft], is_lifted: bool) {
        let differs =
            |record: &&ValueRecord| record.source_value.is_none_or(|old| (old - record.value).abs() >= 1.0);
        self.changed = self.records.values().filter(differs).map(|record| record.number).collect();
        for (child, parent) in estimate::parents(&self.control) {
            if self.changed.contains(&parent) {
                self.changed.insert(child);
            }
        }
        let redrawn = drafts.iter().filter(|draft| !draft.is_intact && !is_lifted);
        let mut stale: BTreeSet<u16> =
            redrawn.flat_map(|draft| &draft.hints).filter_map(|hint| hint.statement.cvt()).collect();
        for (child, parent) in estimate::parents(&self.control).into_iter().rev() {
            if stale.contains(&child) {
                stale.insert(parent);
            }
        }
        drop_value_deltas(&mut self.control, |number| {
            self.changed.contains(&number) || stale.contains(&number)
        });
    }

    fn drop_stale_point_deltas(&self, draft: &mut Draft) {
        let is_stale = |hint: &Hint| {
            hint.fate != Fate::Kept || hint.statement.cvts().any(|number| self.changed.contains(&number))
        };
        if draft.is_intact && draft.hints.iter().any(is_stale) {
            draft.drop_deltas();
        }
    }

    /// Records a use, and tells whether it suits its value about as well as it suited `old` in the source.
    fn admit(&mut self, glyph: usize, each: Use, old: f32) -> bool {
        let Some(record) = self.records.get_mut(&each.number) else { return true };
        let suits = match each.quantity {
            Quantity::Position(_) => {
                (each.after - record.value).abs() <= (each.before - old).abs() + STRAY_POSITION * self.em
            }
            Quantity::Length(_) => {
                let stray = |length: f32, value: f32| (length - value.abs()).abs() / value.abs().max(1.0);
                stray(each.after, record.value) <= stray(each.before, old) + STRAY_LENGTH
            }
        };
        record.uses += 1;
        record.quantity.get_or_insert(each.quantity);
        if !suits {
            record.outliers.push(Outlier { glyph, measure: each.after });
        }
        suits
    }

    /// A point that was anchored for want of a parent joins the height that it lies at.
    fn give_height(&self, hint: &mut Hint, glyph: &Glyph) {
        let Hint { statement, fate: Fate::Changed(_), .. } = hint else { return };
        if let (Verb::Anchor, Some(axis @ Axis::Y), &[Argument::Point(point)]) =
            (statement.verb, statement.axis, &statement.arguments[..])
        {
            let height = glyph
                .point(point)
                .and_then(|point| self.nearest(Quantity::Position(axis), point.on(axis) as f32));
            statement.arguments.extend(height.map(Argument::Cvt));
        }
    }

    fn free(&self, hint: &mut Hint, each: Use) {
        let reason = format!(
            "it measures {:.0}, and value {} is {:.0}",
            each.after, each.number, self.records[&each.number].value
        );
        let other_height = self
            .nearest(each.quantity, each.after)
            .filter(|_| matches!(each.quantity, Quantity::Position(_)));
        if let Some(height) = other_height {
            hint.statement.cvts_mut().for_each(|number| *number = height);
        } else if !hint.statement.release_value() {
            hint.fate = Fate::Dropped(reason);
            return;
        }
        // A stroke stays one, whatever colour VTT finds between its points in this outline.
        let is_stroke =
            self.records[&each.number].attributes.colour == "Black" && each.after >= LEAST_STROKE * self.em;
        if is_stroke
            && matches!(hint.statement.verb, Verb::Dist | Verb::ResDist)
            && hint.statement.minimum().is_none()
        {
            hint.statement.arguments.push(Argument::Minimum(Minimum::OnePixel));
        }
        hint.mark_changed(reason);
    }
}

fn candidates(donor: usize, values: &Values, drafts: &[Draft], target: &Typeface) -> Vec<Candidate> {
    let mut found = BTreeMap::<u16, (Quantity, Vec<f32>)>::new();
    for (hint, glyph) in hints_from(donor, drafts, target) {
        let Some(each) = use_of(hint, glyph) else { continue };
        let point = hint.statement.points().next().map_or(0, usize::from);
        let mut neighbours =
            [point.wrapping_sub(1), point + 1].into_iter().filter(|&other| other < glyph.points.len());
        let is_flat =
            neighbours.any(|other| glyph.on_curve[other] && glyph.points[other].y as f32 == each.after);
        let is_round = matches!(hint.statement.verb, Verb::Anchor | Verb::ResAnchor) && !is_flat;
        found.entry(each.number).or_insert((each.quantity, Vec::new())).1.push(f32::from(u8::from(is_round)));
    }
    let candidate = |(number, (quantity, roundness)): (u16, (Quantity, Vec<f32>))| {
        let value = *values.get(&number)?;
        let units = if matches!(quantity, Quantity::Length(_)) { value.abs() } else { value };
        Some(Candidate {
            key: (donor, number),
            quantity,
            units,
            uses: roundness.len(),
            is_round: median(roundness)? > 0.0,
        })
    };
    found.into_iter().filter_map(candidate).collect()
}
