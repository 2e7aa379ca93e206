//! Cuts the subtables that call on other lookups in a context, which `GSUB` and `GPOS` share.
//!
//! A rule is kept if kept glyphs can match it, even if it no longer calls on anything: it still stops later rules.

use super::cutter::{Cutter, class_of};
use super::graph::Cell::{self, Offset, Word};
use super::graph::{Part, counted, offsets};
use super::table::{Table, Words, each};
use read_fonts::collections::IntSet;

/// The glyphs, classes or coverages that must match, and the pairs of a position and a lookup that are then applied.
struct Rule<'a> {
    before: Words<'a>,
    input: Words<'a>,
    after: Words<'a>,
    calls: Words<'a>,
}

#[derive(Clone, Copy)]
struct Form {
    /// It looks before and after its input.
    is_chained: bool,
    /// How many items of the input are counted but not listed. A rule in a set leaves out its first.
    unlisted: usize,
}

impl Form {
    fn read(self, table: Table<'_>, mut place: usize) -> Option<Rule<'_>> {
        let input_length = |place| usize::from(table.word(place)?).checked_sub(self.unlisted);
        if !self.is_chained {
            let input = table.words(place + 2, input_length(place)?)?;
            let calls = table.words(place + 2 + input.len(), 2 * usize::from(table.word(place + 1)?))?;
            return Some(Rule { before: &[], input, after: &[], calls });
        }
        let before = table.list(place)?;
        place += 1 + before.len();
        let input = table.words(place + 1, input_length(place)?)?;
        place += 1 + input.len();
        let after = table.list(place)?;
        Some(Rule { before, input, after, calls: table.records(place + 1 + after.len(), 2)? })
    }

    fn write(self, [before, input, after]: [Vec<Cell>; 3], calls: Vec<Cell>) -> Vec<Cell> {
        let input_count = vec![Cell::count(input.len() + self.unlisted)];
        let call_count = vec![Cell::count(calls.len() / 2)];
        if !self.is_chained {
            return [input_count, call_count, input, calls].concat();
        }
        let [before, after] = [before, after].map(|cells| counted(cells.into_iter()).collect());
        [before, input_count, input, after, call_count, calls].concat()
    }
}

impl Cutter<'_> {
    pub fn context(&mut self, is_chained: bool, table: Table<'_>) -> Option<Part> {
        let in_set = Form { is_chained, unlisted: 1 };
        match table.word(0)? {
            1 => self.per_glyph(table, |cutter, set| cutter.rule_set(in_set, set, None)),
            2 => self.rules_of_classes(in_set, table),
            3 => self.rule_of_coverages(Form { is_chained, unlisted: 0 }, table),
            _ => None,
        }
    }

    /// The calls on lookups that are kept, with their new numbers.
    fn kept_calls(&mut self, calls: Words<'_>) -> Vec<Cell> {
        let mut cells = Vec::new();
        for [position, lookup] in calls.as_chunks().0 {
            self.calls.insert(lookup.get());
            let number = match &self.kept_lookups {
                Some(kept) => kept.binary_search(&lookup.get()).ok(),
                None => Some(lookup.get().into()),
            };
            cells.extend(number.into_iter().flat_map(|number| [Word(position.get()), Cell::count(number)]));
        }
        cells
    }

    /// `classes` are those that kept glyphs have before, in and after the input. Without them, the rules list glyphs.
    fn rule_set(&mut self, form: Form, set: Table<'_>, classes: Option<&[IntSet<u16>; 3]>) -> Option<Part> {
        let mut kept = Vec::new();
        for offset in each(self.list(set, 0)?) {
            let rule = form.read(set.at(offset)?, 0)?;
            let sequences = [rule.before, rule.input, rule.after];
            self.step(sequences.iter().map(|items| items.len()).sum::<usize>() + rule.calls.len())?;
            let can_match = sequences.iter().enumerate().all(|(which, items)| match classes {
                Some(classes) => each(items).all(|class| classes[which].contains(class)),
                None => self.keeps_all(items),
            });
            if can_match {
                let calls = self.kept_calls(rule.calls);
                let sequences = sequences.map(|items| each(items).map(Word).collect());
                kept.push(self.graph.add(form.write(sequences, calls))?);
            }
        }
        if kept.is_empty() { Some(Part::NONE) } else { self.graph.add(counted(offsets(&kept))) }
    }

    /// Format 2, a coverage, one class definition or a chain's three, and a list of each class's set of rules.
    fn rules_of_classes(&mut self, form: Form, table: Table<'_>) -> Option<Part> {
        let places = if form.is_chained { 2..5 } else { 2..3 };
        let definitions: Vec<_> =
            places.clone().map(|place| self.classed(table.child(place))).collect::<Option<_>>()?;
        let definition = |which: usize| &definitions[which % definitions.len()];
        let classes =
            [0, 1, 2].map(|which| definition(which).iter().map(|entry| entry.class).chain([0]).collect());
        let mut covered = self.covered(table.child(1)?)?;
        let first_class = |glyph: u16| usize::from(class_of(definition(1), glyph));
        let first_classes: IntSet<u32> =
            covered.iter().map(|entry| first_class(entry.glyph) as u32).collect();
        let mut sets = Vec::new();
        for (class, offset) in (0..).zip(each(self.list(table, places.end)?)) {
            sets.push(match table.at(offset).filter(|_| first_classes.contains(class)) {
                Some(set) => self.rule_set(form, set, Some(&classes))?,
                None => Part::NONE,
            });
        }
        covered.retain(|entry| sets.get(first_class(entry.glyph)).is_some_and(|&set| set != Part::NONE));
        if covered.is_empty() {
            return Some(Part::NONE);
        }
        while sets.pop_if(|set| *set == Part::NONE).is_some() {}
        let mut cells = vec![Word(2), Offset(self.coverage_of(&covered)?)];
        for classed in &definitions {
            cells.push(Offset(self.graph.classes(classed)?));
        }
        self.graph.add(cells.into_iter().chain(counted(offsets(&sets))))
    }

    /// Format 3, and one rule whose items are offsets to coverages.
    fn rule_of_coverages(&mut self, form: Form, table: Table<'_>) -> Option<Part> {
        let rule = form.read(table, 1)?;
        self.step(rule.calls.len())?;
        let mut sequences = <[Vec<Cell>; 3]>::default();
        for (cells, listed) in sequences.iter_mut().zip([rule.before, rule.input, rule.after]) {
            let Some(coverages) = self.coverages(table, listed)? else { return Some(Part::NONE) };
            cells.extend(offsets(&coverages));
        }
        let calls = self.kept_calls(rule.calls);
        self.graph.add([Word(3)].into_iter().chain(form.write(sequences, calls)))
    }

    /// Cuts the coverages that some offsets lead to. The inner `None` says that one of them has no glyph left.
    pub fn coverages(&mut self, table: Table<'_>, listed: Words<'_>) -> Option<Option<Vec<Part>>> {
        let mut parts = Vec::new();
        for offset in each(listed) {
            let covered = self.covered(table.at(offset)?)?;
            if covered.is_empty() {
                return Some(None);
            }
            parts.push(self.coverage_of(&covered)?);
        }
        Some(Some(parts))
    }
}
