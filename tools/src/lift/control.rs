//! Recovers a Control Program from what `prep` does to the control values at each size.

use crate::interpreter::{Event, PIXEL, Programs, Rounding, Size, Version};
use crate::vtt::control::{ControlProgram, MAX_CONTROL_VALUES, Setting};
use crate::vtt::template::{self, FIRST_FREE_VALUE, Quantity, Value};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

const OBSERVED_SIZES: RangeInclusive<u16> = 8..=144;
/// So large that rounding and ties leave the values as they were designed.
const DESIGN_SIZE: u16 = 2000;
/// In ems: values further apart than this are never tied.
const TIE_REACH: f32 = 0.04;
/// A tie must explain this many sizes at which a value is not simply rounded.
const LEAST_EVIDENCE: usize = 2;
/// The nearest values that are tried as a parent.
const MAX_PARENTS: usize = 64;

/// What a control value is used for, and its number in the font.
pub(super) type Control = (Quantity, u16);

struct Observation {
    size: u16,
    /// In 64ths, without deltas.
    values: Vec<i32>,
    cut_in: i32,
}

pub(super) struct Behaviour {
    pub em: f32,
    units: Vec<i16>,
    observations: Vec<Observation>,
}

fn observe(programs: &Programs, size: u16) -> Option<Observation> {
    let mut deltas = BTreeMap::<u16, i32>::new();
    let mut watch = |event| {
        if let Event::ControlDelta { index, amount } = event {
            *deltas.entry(index).or_default() += amount;
        }
    };
    let prepared = Size::traced(programs, size, Version::V35, &mut watch).ok()?;
    let mut values = prepared.control_values().to_vec();
    for (index, amount) in deltas {
        values[usize::from(index)] = values[usize::from(index)].wrapping_sub(amount);
    }
    Some(Observation { size, values, cut_in: prepared.cut_in() })
}

impl Behaviour {
    pub fn observe(programs: &Programs) -> Self {
        let em = f32::from(programs.units_per_em);
        let stored = programs.control_values.iter().map(|value| (value / PIXEL) as i16);
        let per_unit = f32::from(DESIGN_SIZE) * PIXEL as f32 / em;
        let units = match observe(programs, DESIGN_SIZE) {
            // `prep` may compute a value outright, and then what is stored means nothing.
            Some(large) => stored
                .zip(large.values)
                .map(|(stored, value)| {
                    let is_computed = (f32::from(stored) * per_unit - value as f32).abs() > PIXEL as f32;
                    if is_computed { (value as f32 / per_unit).round() as i16 } else { stored }
                })
                .collect(),
            None => stored.collect(),
        };
        Self { em, units, observations: OBSERVED_SIZES.filter_map(|size| observe(programs, size)).collect() }
    }

    /// Whether a value could stand for this position or length.
    pub fn is_near(&self, index: u16, units: i32) -> bool {
        let reach = (0.25 * units.abs() as f32).clamp(0.01 * self.em, TIE_REACH * self.em);
        self.units
            .get(usize::from(index))
            .is_some_and(|&value| (f32::from(value) - units as f32).abs() <= reach)
    }

    /// At each size: the value's whole pixels, and those that plain rounding would give it.
    fn pixels(&self, index: u16) -> impl Iterator<Item = (u16, i32, i32)> {
        let units = f32::from(self.units[usize::from(index)]);
        self.observations.iter().map(move |each| {
            let plain = (units * f32::from(each.size) * PIXEL as f32 / self.em).round() as i32;
            (each.size, Rounding::Grid.apply(each.values[usize::from(index)]), Rounding::Grid.apply(plain))
        })
    }

    /// How many sizes a tie to `parent` explains, and the size at which it ends.
    fn tie(&self, child: u16, parent: u16) -> (usize, u16) {
        let (mut evidence, mut end) = (0, 0);
        for ((size, own, plain), (_, other, _)) in self.pixels(child).zip(self.pixels(parent)) {
            if own != other {
                break;
            }
            if own != plain {
                (evidence, end) = (evidence + 1, size + 1);
            }
        }
        (evidence, end)
    }

    fn parent_of(&self, child: u16, may_be_parent: impl Fn(u16) -> bool) -> Option<(u16, u16)> {
        let gap = |other: u16| self.units[usize::from(other)].abs_diff(self.units[usize::from(child)]);
        let mut near: Vec<u16> = (0..=u16::MAX)
            .take(self.units.len())
            .filter(|&other| gap(other) > 0 && f32::from(gap(other)) <= TIE_REACH * self.em)
            .collect();
        near.sort_by_key(|&other| gap(other));
        let ties = near.into_iter().take(MAX_PARENTS).map(|parent| (self.tie(child, parent), parent));
        let ties =
            ties.filter(|&((evidence, _), parent)| evidence >= LEAST_EVIDENCE && may_be_parent(parent));
        // Of values that share their pixels, the one that is rounded plainly most often leads the others.
        let plainness = |index: u16| self.pixels(index).filter(|(_, own, plain)| own == plain).count();
        let ((_, end), parent) = ties.max_by_key(|&((evidence, _), parent)| (evidence, plainness(parent)))?;
        (plainness(parent) > plainness(child)).then_some((parent, end))
    }

    fn cut_in(&self) -> Setting {
        /// VTT's setting has room for this many changes.
        const MAX_CHANGES: usize = 3;
        let mut steps: Vec<_> =
            self.observations.iter().map(|each| (each.cut_in.clamp(0, 8 * PIXEL), each.size)).collect();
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

    /// A Control Program for the values that glyphs use, and each one's number in it.
    pub fn recover(&self, uses: impl Iterator<Item = Control>) -> (ControlProgram, BTreeMap<Control, u16>) {
        let mut ties: BTreeMap<Control, Option<(u16, u16)>> =
            uses.filter(|each| usize::from(each.1) < self.units.len()).map(|each| (each, None)).collect();
        let used: Vec<Control> = ties.keys().copied().take(MAX_CONTROL_VALUES).collect();
        let mut parents = std::collections::BTreeSet::new();
        for (quantity, index) in used {
            let tie =
                self.parent_of(index, |parent| ties.get(&(quantity, parent)).is_none_or(Option::is_none));
            if let Some(tie) = tie.filter(|_| !parents.contains(&(quantity, index))) {
                parents.insert((quantity, tie.0));
                ties.extend([((quantity, tie.0), None), ((quantity, index), Some(tie))]);
            }
        }
        let mut order: Vec<_> = ties.into_iter().collect();
        order.sort_by_key(|&((quantity, index), tie)| {
            (quantity, tie.is_some(), self.units[usize::from(index)])
        });
        let numbers: BTreeMap<Control, u16> =
            order.iter().map(|entry| entry.0).zip(FIRST_FREE_VALUE..MAX_CONTROL_VALUES as u16).collect();
        let value = |&((quantity, index), tie): &(Control, Option<(u16, u16)>)| {
            let units = self.units[usize::from(index)];
            let is_whole = |each: &Observation| each.values[usize::from(index)] % PIXEL == 0;
            Some(Value {
                number: *numbers.get(&(quantity, index))?,
                quantity,
                units: if matches!(quantity, Quantity::Length(_)) { units.saturating_abs() } else { units },
                tie: tie.and_then(|(parent, size)| Some((*numbers.get(&(quantity, parent))?, size))),
                is_rounded: tie.is_none() && self.observations.iter().all(is_whole),
            })
        };
        let values: Vec<Value> = order.iter().filter_map(value).collect();
        (
            template::control_program(
                "Recovered from the font's instructions by hint-transfer",
                self.cut_in(),
                &values,
            ),
            numbers,
        )
    }
}
