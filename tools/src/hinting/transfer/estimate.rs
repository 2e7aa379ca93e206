//! Estimates control values for other outlines from the distances that hints measure in both.

use crate::hinting::vtt::Quantity;
use crate::hinting::vtt::compile::function::{SPLIT_VALUES, VALUE_BETWEEN, VALUE_BY_RATIO};
use crate::hinting::vtt::control::{ControlProgram, Entry, Part};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// An inheritance that ends by this size says nothing of what the parent stands for.
const SMALLEST_TEXT_SIZE: u16 = 9;
/// An unused length follows those with its attributes. Fewer must agree each time: all but the category, then not
/// the group, then only the colour.
const COMPARED_ATTRIBUTES: [Range<usize>; 3] = [0..3, 1..3, 1..2];
/// It follows at most this many shorter ones and as many longer ones. Real fonts use fewer in all.
const MAX_MODELS: usize = 128;

/// Whole values in font units, by number: a relative entry's includes its parent's.
pub type Values = BTreeMap<u16, f32>;

/// One hint's use of a control value, measured in two sets of outlines, in the units of the second.
#[derive(Clone, Copy)]
pub struct Use {
    pub number: u16,
    pub quantity: Quantity,
    pub before: f32,
    pub after: f32,
}

pub fn median(values: impl IntoIterator<Item = f32>) -> Option<f32> {
    let mut values: Vec<f32> = values.into_iter().collect();
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f32::total_cmp).1)
}

pub fn whole_values(control: &ControlProgram, scale: f32) -> Values {
    let mut values = Values::new();
    for entry in control.entries() {
        values.insert(entry.number, f32::from(entry.value) * scale + base(entry, &values));
    }
    values
}

fn base(entry: &Entry, values: &Values) -> f32 {
    let parent = entry.inheritance.filter(|inheritance| inheritance.relative);
    parent.and_then(|inheritance| values.get(&inheritance.parent)).copied().unwrap_or(0.0)
}

/// What the entry must hold for its whole value to be the one in `values`.
pub fn stored_value(entry: &Entry, values: &Values) -> i16 {
    values
        .get(&entry.number)
        .map_or(entry.value, |value| (value.round() - base(entry, values).round()) as i16)
}

/// Each entry's parent, through inheritance or a ratio in `ASM`.
pub fn parents(control: &ControlProgram) -> Vec<(u16, u16)> {
    let mut pairs = Vec::new();
    for item in &control.items {
        match &item.part {
            Part::Entry(entry) => {
                pairs.extend(entry.inheritance.map(|inheritance| (entry.number, inheritance.parent)))
            }
            Part::Call { arguments, function } => {
                let found = match (*function, arguments.as_slice()) {
                    (SPLIT_VALUES, &[parent, first, _, second, _]) => vec![(first, parent), (second, parent)],
                    (VALUE_BY_RATIO, &[child, _, parent, _]) => vec![(child, parent)],
                    (VALUE_BETWEEN, &[child, _, first, second]) => vec![(child, first), (child, second)],
                    _ => Vec::new(),
                };
                pairs.extend(found.into_iter().map(|(child, parent)| (child as u16, parent as u16)));
            }
            _ => {}
        }
    }
    pairs
}

struct Estimator<'a> {
    old: &'a Values,
    new: Values,
    is_position: BTreeMap<u16, bool>,
    /// How many uses an estimate rests on.
    support: BTreeMap<u16, f32>,
}

impl Estimator<'_> {
    /// Gives `number` the change that `models` had: their shift for a position, else their ratio. The models
    /// that count most are those that hints use often, and those that had nearly the same value.
    fn follow(&mut self, number: u16, models: impl Iterator<Item = u16>) {
        /// Values within this share of each other are equally good models.
        const ALIKE: f32 = 0.02;
        let Some(&own) = self.old.get(&number).filter(|_| !self.new.contains_key(&number)) else { return };
        let is_position = self.is_position[&number];
        let votes =
            models.filter(|model| self.is_position.get(model) == Some(&is_position)).filter_map(|model| {
                let old = self.old.get(&model)?;
                let new = self.new.get(&model)?;
                let value = if is_position { own + new - old } else { own * new / old };
                let likeness = ALIKE / (ALIKE + (own - old).abs() / own.abs().max(1.0));
                value.is_finite().then(|| (value, likeness * self.support.get(&model).unwrap_or(&1.0)))
            });
        let mut votes: Vec<(f32, f32)> = votes.collect();
        votes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let total = votes.iter().map(|vote| vote.1).sum::<f32>();
        let mut passed = 0.0;
        let middle = votes.into_iter().find(|vote| {
            passed += vote.1;
            passed >= total / 2.0
        });
        if let Some((value, _)) = middle {
            self.new.insert(number, value);
            self.support.insert(number, total);
        }
    }
}

/// The values that suit the outlines in which the uses measure `after`, as `old` suits those of `before`.
pub fn estimate(control: &ControlProgram, old: &Values, uses: &[Use]) -> Values {
    let names_height = |entry: &Entry| {
        entry.attributes.category.ends_with("Height") && !entry.attributes.category.starts_with("Serif")
    };
    let is_position = control.entries().map(|entry| (entry.number, names_height(entry))).collect();
    let mut estimator = Estimator { old, new: Values::new(), is_position, support: BTreeMap::new() };
    let mut uses = uses.to_vec();
    uses.sort_unstable_by_key(|each| (each.number, each.quantity));
    for of_value in uses.chunk_by(|a, b| a.number == b.number) {
        let usual = of_value
            .chunk_by(|a, b| a.quantity == b.quantity)
            .max_by_key(|alike| alike.len())
            .unwrap_or(of_value);
        let (Use { number, quantity, .. }, Some(&value)) = (usual[0], old.get(&usual[0].number)) else {
            continue;
        };
        let is_position = matches!(quantity, Quantity::Position(_));
        let change =
            median(usual.iter().map(|each| each.after)).zip(median(usual.iter().map(|each| each.before)));
        // The designer's offset from the median stays.
        let change = change.map_or(0.0, |(after, before)| after - before);
        let new = if is_position { value + change } else { (value.abs() + change).max(0.0).copysign(value) };
        estimator.new.insert(number, new);
        estimator.is_position.insert(number, is_position);
        estimator.support.insert(number, usual.len() as f32);
    }
    let measured: Vec<&Entry> =
        control.entries().filter(|entry| estimator.new.contains_key(&entry.number)).collect();
    let (mut parents_of, mut children_of) =
        (BTreeMap::<u16, Vec<u16>>::new(), BTreeMap::<u16, Vec<u16>>::new());
    for (child, parent) in parents(control) {
        parents_of.entry(child).or_default().push(parent);
        children_of.entry(parent).or_default().push(child);
    }
    let is_nominal =
        |entry: &&Entry| entry.inheritance.is_some_and(|tie| !tie.relative && tie.size <= SMALLEST_TEXT_SIZE);
    let nominal: BTreeSet<u16> = control.entries().filter(is_nominal).map(|entry| entry.number).collect();
    // Unused parents follow their children, and then unused children their parents.
    for parent in control.entries().rev().map(|entry| entry.number) {
        let children = children_of.get(&parent).into_iter().flatten().copied();
        // Attributes stay in force, so an unused parent's may be left over from the entries before it.
        let child = children.clone().find(|child| estimator.new.contains_key(child));
        if let Some(child) = child.filter(|_| !estimator.new.contains_key(&parent)) {
            estimator.is_position.insert(parent, estimator.is_position[&child]);
        }
        estimator.follow(parent, children.clone().filter(|child| !nominal.contains(child)));
        estimator.follow(parent, children);
    }
    let (mut heights, mut alike) = (Vec::new(), BTreeMap::<_, Vec<(u16, f32)>>::new());
    for Entry { number, attributes, .. } in measured {
        let model = (*number, old[number]);
        if estimator.is_position[number] {
            heights.push(model);
            continue;
        }
        for compared in COMPARED_ATTRIBUTES {
            alike.entry(attributes.words()[compared].to_vec()).or_default().push(model);
        }
    }
    alike.values_mut().for_each(|models| models.sort_by(|a, b| a.1.total_cmp(&b.1)));
    for entry in control.entries() {
        let number = entry.number;
        estimator.follow(number, parents_of.get(&number).into_iter().flatten().copied());
        if estimator.new.contains_key(&number) {
            continue;
        }
        let own = old[&number];
        if estimator.is_position[&number] {
            let nearest = heights.iter().min_by_key(|height| (height.1 - own).abs() as u32);
            estimator.follow(number, nearest.filter(|_| own != 0.0).map(|height| height.0).into_iter());
        } else {
            for compared in COMPARED_ATTRIBUTES {
                let Some(models) = alike.get(&entry.attributes.words()[compared]) else { continue };
                let place = models.partition_point(|model| model.1 < own);
                let nearest =
                    models[place.saturating_sub(MAX_MODELS)..models.len().min(place + MAX_MODELS)].iter();
                estimator.follow(number, nearest.map(|model| model.0));
            }
        }
        estimator.new.entry(number).or_insert(own);
    }
    estimator.new
}
