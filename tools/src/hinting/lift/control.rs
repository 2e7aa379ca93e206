//! Recovers a Control Program from what `prep` does to the control values at each size.

use crate::hinting::interpreter::{PIXEL, Programs, Rounding, Size, Version};
use crate::hinting::vtt::Delta;
use crate::hinting::vtt::Quantity;
use crate::hinting::vtt::control::{ControlProgram, Setting};
use crate::hinting::vtt::template::{self, FIRST_FREE_VALUE, Value};
use crate::limits::MAX_DECLARED_VALUES;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

const OBSERVED_SIZES: RangeInclusive<u8> = 8..=144;
/// The sizes that tell what a value stands for. Some fonts spoil their values beyond them, to trip the cut-in.
const LAST_TEXT_SIZE: u8 = 24;
/// Up to this size, a value's departures from plain rounding are recorded.
const LAST_ADJUSTED_SIZE: u8 = 60;
/// In ems: values further apart than this are never tied.
const TIE_REACH: f32 = 0.04;
const MID_HEIGHT: f32 = 0.25;
/// A tie must explain this many sizes at which a value is not simply rounded.
const LEAST_EVIDENCE: i32 = 2;
/// The nearest values that are tried as a parent.
const MAX_PARENTS: usize = 64;

/// One way in which glyphs use a control value of the font.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Control {
    pub quantity: Quantity,
    pub index: u16,
    /// Links turn a value to suit the outline and anchors do not, so a height may need the other sign.
    pub is_negated: bool,
}

/// A parent's index, and the size below which its child equals it.
type Tie = (u16, u16);

struct Observation {
    size: u8,
    prepared: Size,
}

impl Observation {
    fn rounded(&self, units: i32) -> i32 {
        Rounding::Grid.apply(self.prepared.scale_control_value(units))
    }
}

pub(super) struct Behaviour {
    pub em: f32,
    units: Vec<i16>,
    observations: Vec<Observation>,
}

/// What a value stands for in font units. `prep` may compute it outright, and then what is stored means nothing.
fn design_units(observations: &[Observation], index: usize, stored: f32, em: f32) -> i16 {
    let pixels = |each: &Observation| each.prepared.control_values()[index] as f32 / PIXEL as f32;
    let fits =
        |each: &Observation, units: f32| (pixels(each) - units * f32::from(each.size) / em).abs() <= 1.25;
    let text = &observations[..observations.partition_point(|each| each.size <= LAST_TEXT_SIZE)];
    let is_spoiled = |each: &Observation| pixels(each).abs() > 2.0 * f32::from(each.size);
    if 2 * text.iter().filter(|each| fits(each, stored) || is_spoiled(each)).count() >= text.len() {
        return stored as i16;
    }
    // Each larger size refines the estimate, as long as it agrees with it.
    let mut total = 0.0;
    let mut sizes = 0.0;
    for each in observations {
        if each.size <= LAST_TEXT_SIZE || fits(each, em * total / sizes) {
            (total, sizes) = (total + pixels(each), sizes + f32::from(each.size));
        }
    }
    (em * total / sizes).round() as i16
}

impl Behaviour {
    pub fn observe(programs: &Programs) -> Self {
        let em = f32::from(programs.units_per_em);
        let observe = |size: u8| {
            let prepared = Size::new(programs, size.into(), Version::V35).ok().filter(Size::is_hinted)?;
            Some(Observation { size, prepared })
        };
        let observations: Vec<_> = OBSERVED_SIZES.filter_map(observe).collect();
        let units = |(index, &stored): (usize, &i32)| {
            design_units(&observations, index, stored as f32 / PIXEL as f32, em)
        };
        Self { em, units: programs.control_values.iter().enumerate().map(units).collect(), observations }
    }

    pub fn units(&self, index: u16) -> Option<i32> {
        self.units.get(usize::from(index)).map(|&units| units.into())
    }

    /// Whether a value could stand for this position or length.
    pub fn is_near(&self, index: u16, units: i32) -> bool {
        let reach = (0.25 * units.abs() as f32).clamp(0.01 * self.em, TIE_REACH * self.em);
        self.units(index).is_some_and(|value| (value - units).abs() as f32 <= reach)
    }

    /// At each size: the value in whole pixels, and what plain rounding would give.
    fn pixels(&self, index: u16) -> impl Iterator<Item = (u8, i32, i32)> {
        let units = self.units(index).unwrap_or(0);
        let at = move |each: &Observation| {
            (
                each.size,
                Rounding::Grid.apply(each.prepared.control_values()[usize::from(index)]),
                each.rounded(units),
            )
        };
        self.observations.iter().map(at)
    }

    /// How many more sizes a tie to `parent` explains than it contradicts, and the size at which it best ends.
    fn tie(&self, child: u16, parent: u16) -> (i32, u16) {
        let mut evidence = 0;
        let mut best = (0, 0);
        for ((size, own, plain), (_, other, _)) in self.pixels(child).zip(self.pixels(parent)) {
            evidence += i32::from(own == other) - i32::from(own == plain);
            if evidence > best.0 {
                best = (evidence, u16::from(size) + 1);
            }
        }
        best
    }

    fn parent_of(&self, child: u16, may_be_parent: impl Fn(u16) -> bool) -> Option<Tie> {
        let gap = |other: u16| self.units[usize::from(other)].abs_diff(self.units[usize::from(child)]);
        let is_near = |other: &u16| gap(*other) > 0 && f32::from(gap(*other)) <= TIE_REACH * self.em;
        let mut near: Vec<u16> = (0..=u16::MAX).take(self.units.len()).filter(is_near).collect();
        near.sort_by_key(|&other| gap(other));
        // Of values that share their pixels, those that are rounded plainly more often lead the others.
        let plainness = |index: u16| self.pixels(index).filter(|(_, own, plain)| own == plain).count();
        let own = plainness(child);
        let ties = near.into_iter().take(MAX_PARENTS).map(|parent| (self.tie(child, parent), parent));
        let ties = ties.filter(|&((evidence, _), parent)| {
            evidence >= LEAST_EVIDENCE && may_be_parent(parent) && plainness(parent) > own
        });
        ties.max_by_key(|&((evidence, _), parent)| (evidence, plainness(parent)))
            .map(|((_, end), parent)| (parent, end))
    }

    /// The sizes at which `prep` rounds a value the other way, tie or no tie.
    fn adjustments(&self, control: Control, tie: Option<Tie>) -> Vec<Delta> {
        let parent = tie.map_or(control.index, |tie| tie.0);
        let offset =
            self.units(control.index).zip(self.units(parent)).map_or(0, |(own, parent)| own - parent);
        // VTT wants the sizes of a delta's items in ascending order.
        let mut deltas = Vec::<Delta>::new();
        for (((size, own, plain), (_, inherited, _)), each) in
            self.pixels(control.index).zip(self.pixels(parent)).zip(&self.observations)
        {
            let expected = match (tie, control.quantity) {
                (Some((_, end)), _) if u16::from(size) < end => inherited,
                (Some(_), Quantity::Position(_)) => inherited.wrapping_add(each.rounded(offset)),
                _ => plain,
            };
            let amount = own.wrapping_sub(expected).wrapping_mul(if control.is_negated { -1 } else { 1 });
            if amount.unsigned_abs() != PIXEL as u32 || size > LAST_ADJUSTED_SIZE {
                continue;
            }
            let mut delta = deltas.pop_if(|last| last.amount == amount).unwrap_or(Delta {
                amount,
                sizes: Vec::new(),
                rendering: None,
            });
            let first = delta.sizes.pop_if(|last| last.end() + 1 == size).map_or(size, |last| *last.start());
            delta.sizes.push(first..=size);
            deltas.push(delta);
        }
        deltas
    }

    fn cut_in(&self) -> Setting {
        /// VTT's setting has room for this many changes.
        const MAX_CHANGES: usize = 3;
        let mut steps: Vec<(i32, u16)> = self
            .observations
            .iter()
            .map(|each| (each.prepared.cut_in().clamp(0, 4 * PIXEL), each.size.into()))
            .collect();
        // Fonts have other ways to let go of their values at large sizes, which Talk cannot express.
        steps
            .iter_mut()
            .filter(|step| step.1 > LAST_ADJUSTED_SIZE.into())
            .for_each(|step| step.0 = step.0.min(PIXEL));
        steps.push((0, u16::from(*OBSERVED_SIZES.end()) + 1));
        // A cut-in that is computed from the size shrinks steadily, and VTT's only steps down.
        steps.dedup_by(|later, kept| {
            later.0 >= kept.0 || 2 * later.0 > kept.0 && kept.0 - later.0 < PIXEL / 2
        });
        match steps.split_first() {
            Some((first, rest)) => {
                Setting::CutIn(first.0, rest[rest.len().saturating_sub(MAX_CHANGES)..].to_vec())
            }
            None => template::usual_cut_in(),
        }
    }

    /// The values in use and their parents, parents first.
    fn ties(&self, uses: impl Iterator<Item = Control>) -> Vec<(Control, Option<Tie>)> {
        let mut ties: BTreeMap<Control, Option<Tie>> =
            uses.filter(|each| self.units(each.index).is_some()).map(|each| (each, None)).collect();
        let mut parents = BTreeSet::new();
        for control in ties.keys().copied().take(MAX_DECLARED_VALUES).collect::<Vec<_>>() {
            let tie = self.parent_of(control.index, |index| {
                let parent = Control { index, ..control };
                // A height is tied only as an overshoot, which lies beyond its parent as seen from mid-height.
                let [own, other] = [control, parent]
                    .map(|each| (f32::from(self.signed_units(each)) - MID_HEIGHT * self.em).abs());
                (matches!(control.quantity, Quantity::Length(_)) || own > other)
                    && ties.get(&parent).is_none_or(Option::is_none)
            });
            if let Some(tie) = tie.filter(|_| !parents.contains(&control)) {
                let parent = Control { index: tie.0, ..control };
                parents.insert(parent);
                ties.extend([(parent, None), (control, Some(tie))]);
            }
        }
        let mut order: Vec<_> = ties.into_iter().collect();
        order.sort_by_key(|&(control, tie)| (control.quantity, tie.is_some(), self.signed_units(control)));
        order
    }

    fn signed_units(&self, control: Control) -> i16 {
        let units = self.units[usize::from(control.index)];
        if control.is_negated { units.saturating_neg() } else { units }
    }

    /// A Control Program for the values that glyphs use, and each one's number in it.
    pub fn recover(&self, uses: impl Iterator<Item = Control>) -> (ControlProgram, BTreeMap<Control, u16>) {
        let order = self.ties(uses);
        let numbers: BTreeMap<Control, u16> =
            order.iter().map(|entry| entry.0).zip(FIRST_FREE_VALUE..MAX_DECLARED_VALUES as u16).collect();
        let value = |&(control, tie): &(Control, Option<Tie>)| {
            let is_whole =
                |each: &Observation| each.prepared.control_values()[usize::from(control.index)] % PIXEL == 0;
            Some(Value {
                number: *numbers.get(&control)?,
                quantity: control.quantity,
                units: self.signed_units(control),
                tie: tie.and_then(|(index, size)| Some((*numbers.get(&Control { index, ..control })?, size))),
                is_rounded: tie.is_none() && self.observations.iter().all(is_whole),
                deltas: self.adjustments(control, tie),
            })
        };
        let values: Vec<Value> = order.iter().filter_map(value).collect();
        let heading = "Recovered from the font's instructions by hint-transfer";
        (template::control_program(heading, self.cut_in(), &values), numbers)
    }
}
