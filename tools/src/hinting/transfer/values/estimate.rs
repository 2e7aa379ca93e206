//! Estimates control values for other outlines, from the distances that hints measure in both.
//!
//! A value that hints use changes as the median of its uses does, so any offset that its designer gave it stays. An
//! unused value changes as other values did, which are called its *models*: its children, or else its parents, or
//! else the used values that are most like it.

use super::entries::{Dependency, Values, dependencies};
use super::uses::Use;
use crate::hinting::vtt::Quantity;
use crate::hinting::vtt::control::{Attributes, ControlProgram, Entry};
use crate::limits::MAX_SIMILAR_VALUES;
use std::collections::{BTreeMap, BTreeSet};

/// An inheritance that ends by this size says nothing of what the parent stands for.
const SMALLEST_TEXT_SIZE: u16 = 9;
/// A model that differs from a value by this share of it counts half as much as an equal one.
const HALF_WEIGHT_DIFFERENCE: f32 = 0.02;

pub(super) struct Estimate {
    pub values: Values,
    /// The numbers of those that are positions, and not lengths.
    pub positions: BTreeSet<u16>,
}

/// The values that suit the outlines in which the uses measure `after`, as `old` suits those of `before`.
pub(super) fn estimate(control: &ControlProgram, old: &Values, uses: &[Use]) -> Estimate {
    let relatives = Relatives::new(control);
    let mut estimator = Estimator::new(control, old);
    estimator.estimate_used(uses);
    let used = UsedValues::new(control, &estimator);
    // Children come after their parents, so going backwards carries an estimate up several generations.
    for entry in control.entries().rev() {
        estimator.follow_children(entry.number, &relatives);
    }
    for entry in control.entries() {
        estimator.follow(entry.number, relatives.parents(entry.number));
        if !estimator.is_estimated(entry.number) {
            estimator.follow_similar(entry, &used);
            estimator.new.entry(entry.number).or_insert(old[&entry.number]);
        }
    }
    let positions = estimator.is_position.into_iter().filter_map(|(number, is_one)| is_one.then_some(number));
    Estimate { values: estimator.new, positions: positions.collect() }
}

struct Estimator<'a> {
    old: &'a Values,
    /// The estimates so far.
    new: Values,
    /// Whether each value is a position, and not a length.
    is_position: BTreeMap<u16, bool>,
    /// How many uses each estimate rests on.
    support: BTreeMap<u16, f32>,
}

/// The estimate that one model gives.
struct Vote {
    value: f32,
    weight: f32,
}

impl<'a> Estimator<'a> {
    /// Until a use shows what a value measures, its category decides.
    fn new(control: &ControlProgram, old: &'a Values) -> Self {
        let is_height = |category: &str| category.ends_with("Height") && !category.starts_with("Serif");
        let is_position =
            control.entries().map(|entry| (entry.number, is_height(&entry.attributes.category)));
        Self { old, new: Values::new(), is_position: is_position.collect(), support: BTreeMap::new() }
    }

    fn is_estimated(&self, number: u16) -> bool {
        self.new.contains_key(&number)
    }

    fn estimate_used(&mut self, uses: &[Use]) {
        let mut uses = uses.to_vec();
        uses.sort_unstable_by_key(|each| (each.number, each.quantity));
        for of_value in uses.chunk_by(|a, b| a.number == b.number) {
            // A value may serve for several quantities. The commonest one decides.
            let by_quantity = of_value.chunk_by(|a, b| a.quantity == b.quantity);
            if let Some(commonest) = by_quantity.max_by_key(|uses| uses.len()) {
                self.estimate_from_uses(commonest);
            }
        }
    }

    /// `uses` are of one value and one quantity, and there is at least one.
    fn estimate_from_uses(&mut self, uses: &[Use]) {
        let Use { number, quantity, .. } = uses[0];
        let Some(&old) = self.old.get(&number) else { return };
        let change = median(uses.iter().map(|each| each.after)) - median(uses.iter().map(|each| each.before));
        let is_position = matches!(quantity, Quantity::Position(_));
        // A length may be stored with either sign, and keeps the one that it has.
        let new = if is_position { old + change } else { (old.abs() + change).max(0.0).copysign(old) };
        self.new.insert(number, new);
        self.is_position.insert(number, is_position);
        self.support.insert(number, uses.len() as f32);
    }

    fn follow_children(&mut self, parent: u16, relatives: &Relatives) {
        if self.is_estimated(parent) {
            return;
        }
        let children = relatives.children(parent);
        // Attributes stay in force, so an unused parent's category may be left over from the entries before it.
        if let Some(child) = children.clone().find(|&child| self.is_estimated(child)) {
            self.is_position.insert(parent, self.is_position[&child]);
        }
        self.follow(parent, children.clone().filter(|child| !relatives.barely_inheriting.contains(child)));
        self.follow(parent, children);
    }

    /// A position follows the nearest used one, unless it is the baseline. A length follows those with its attributes.
    fn follow_similar(&mut self, entry: &Entry, used: &UsedValues) {
        let own = self.old[&entry.number];
        if !self.is_position[&entry.number] {
            for class in LengthClass::all_of(&entry.attributes) {
                self.follow(entry.number, used.lengths_near(&class, own));
            }
        } else if own != 0.0 {
            self.follow(entry.number, used.nearest_position(own).into_iter());
        }
    }

    /// Estimates `number`, unless that is done already, as the weighted median of its models' votes.
    fn follow(&mut self, number: u16, models: impl Iterator<Item = u16>) {
        if self.is_estimated(number) {
            return;
        }
        let Some(&own) = self.old.get(&number) else { return };
        let is_position = self.is_position[&number];
        let mut votes: Vec<Vote> = models.filter_map(|model| self.vote(model, own, is_position)).collect();
        votes.sort_by(|a, b| a.value.total_cmp(&b.value));
        let total_weight: f32 = votes.iter().map(|vote| vote.weight).sum();
        let mut weight_so_far = 0.0;
        for vote in votes {
            weight_so_far += vote.weight;
            if weight_so_far >= total_weight / 2.0 {
                self.new.insert(number, vote.value);
                self.support.insert(number, total_weight);
                return;
            }
        }
    }

    /// Changes the value `own` as `model` changed: by the same shift for a position, or the same ratio for a length.
    /// The models that count most are those that hints use often, and those that had nearly the same value.
    fn vote(&self, model: u16, own: f32, is_position: bool) -> Option<Vote> {
        if self.is_position.get(&model) != Some(&is_position) {
            return None;
        }
        let old = self.old.get(&model)?;
        let new = self.new.get(&model)?;
        let value = if is_position { own + new - old } else { own * new / old };
        let difference = (own - old).abs() / own.abs().max(1.0);
        let likeness = HALF_WEIGHT_DIFFERENCE / (HALF_WEIGHT_DIFFERENCE + difference);
        let weight = likeness * self.support.get(&model).unwrap_or(&1.0);
        value.is_finite().then_some(Vote { value, weight })
    }
}

/// The middle value, or the lower of the two in the middle. There must be at least one.
pub(super) fn median(values: impl Iterator<Item = f32>) -> f32 {
    let mut values: Vec<f32> = values.collect();
    let middle = (values.len() - 1) / 2;
    values.select_nth_unstable_by(middle, f32::total_cmp);
    values[middle]
}

/// The parents and the children of each value.
#[derive(Default)]
struct Relatives {
    parents: BTreeMap<u16, Vec<u16>>,
    children: BTreeMap<u16, Vec<u16>>,
    /// The values that equal their parents only below text sizes. They are a parent's last choice as models.
    barely_inheriting: BTreeSet<u16>,
}

impl Relatives {
    fn new(control: &ControlProgram) -> Self {
        let mut relatives = Self::default();
        for Dependency { child, parent } in dependencies(control) {
            relatives.parents.entry(child).or_default().push(parent);
            relatives.children.entry(parent).or_default().push(child);
        }
        for entry in control.entries() {
            if let Some(inheritance) = entry.inheritance
                && !inheritance.relative
                && inheritance.size <= SMALLEST_TEXT_SIZE
            {
                relatives.barely_inheriting.insert(entry.number);
            }
        }
        relatives
    }

    fn parents(&self, number: u16) -> impl Iterator<Item = u16> {
        self.parents.get(&number).into_iter().flatten().copied()
    }

    fn children(&self, number: u16) -> impl Iterator<Item = u16> + Clone {
        self.children.get(&number).into_iter().flatten().copied()
    }
}

/// The lengths that share some attributes. One that is absent is not compared.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LengthClass<'a> {
    group: Option<&'a str>,
    direction: Option<&'a str>,
    colour: &'a str,
}

impl<'a> LengthClass<'a> {
    /// The classes that a length with these attributes belongs to, the narrowest first.
    fn all_of(attributes: &'a Attributes) -> [Self; 3] {
        let group = Some(attributes.group.as_str());
        let direction = Some(attributes.direction.as_str());
        let colour = attributes.colour.as_str();
        [
            Self { group, direction, colour },
            Self { group: None, direction, colour },
            Self { group: None, direction: None, colour },
        ]
    }
}

#[derive(Clone, Copy)]
struct UsedValue {
    number: u16,
    old: f32,
}

/// The values that hints use, arranged for finding those that are like an unused one.
#[derive(Default)]
struct UsedValues<'a> {
    positions: Vec<UsedValue>,
    /// Each class is in ascending order.
    lengths: BTreeMap<LengthClass<'a>, Vec<UsedValue>>,
}

impl<'a> UsedValues<'a> {
    /// `estimator` has estimated the used values and no others.
    fn new(control: &'a ControlProgram, estimator: &Estimator) -> Self {
        let mut used = Self::default();
        for entry in control.entries().filter(|entry| estimator.is_estimated(entry.number)) {
            let value = UsedValue { number: entry.number, old: estimator.old[&entry.number] };
            if estimator.is_position[&entry.number] {
                used.positions.push(value);
            } else {
                for class in LengthClass::all_of(&entry.attributes) {
                    used.lengths.entry(class).or_default().push(value);
                }
            }
        }
        for lengths in used.lengths.values_mut() {
            lengths.sort_by(|a, b| a.old.total_cmp(&b.old));
        }
        used
    }

    fn nearest_position(&self, position: f32) -> Option<u16> {
        let nearest = self.positions.iter().min_by_key(|used| (used.old - position).abs() as u32)?;
        Some(nearest.number)
    }

    /// The values of a class that are next below and next above `length`.
    fn lengths_near(&self, class: &LengthClass<'a>, length: f32) -> impl Iterator<Item = u16> {
        let lengths = self.lengths.get(class).map(Vec::as_slice).unwrap_or_default();
        let place = lengths.partition_point(|used| used.old < length);
        let start = place.saturating_sub(MAX_SIMILAR_VALUES);
        let end = lengths.len().min(place + MAX_SIMILAR_VALUES);
        lengths[start..end].iter().map(|used| used.number)
    }
}
