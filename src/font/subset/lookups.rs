//! Finds the lookups of `GSUB` or `GPOS` that can still change something, and cuts each of their subtables.

use super::cutter::Cutter;
use super::graph::Cell::{self, LongOffset, Offset, Word};
use super::graph::{Part, counted, offsets};
use super::table::{Table, each};
use read_fonts::collections::IntSet;
use read_fonts::types::GlyphId;
use std::collections::BTreeMap;

/// The flag of a lookup that names a set of marks after its subtables.
const USE_MARK_FILTERING_SET: u16 = 0x10;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    Substitution,
    Positioning,
}

impl Stage {
    /// The type of its contextual lookups. The next is that of chained ones, and the one after that of extensions.
    fn context(self) -> u16 {
        match self {
            Self::Substitution => 5,
            Self::Positioning => 7,
        }
    }

    fn is_context(self, kind: u16) -> bool {
        (self.context()..=self.context() + 1).contains(&kind)
    }

    fn extension(self) -> u16 {
        self.context() + 2
    }
}

/// The list of a table's lookups.
#[derive(Clone, Copy)]
pub(super) struct Lookups<'a> {
    pub stage: Stage,
    /// A table may have none.
    pub list: Option<Table<'a>>,
}

/// A lookup, with its extensions followed.
#[derive(Default)]
struct Lookup<'a> {
    kind: u16,
    flags: u16,
    mark_set: Option<u16>,
    subtables: Vec<Table<'a>>,
}

impl<'a> Lookups<'a> {
    pub fn count(self) -> u16 {
        self.list.and_then(|list| list.word(0)).unwrap_or(0)
    }

    /// One that is not there has no subtables.
    fn get(self, index: u16) -> Option<Lookup<'a>> {
        let found =
            self.list.filter(|_| index < self.count()).and_then(|list| list.child(1 + usize::from(index)));
        let Some(table) = found else { return Some(Lookup::default()) };
        let listed = table.list(2)?;
        let flags = table.word(1)?;
        let mark_set =
            if flags & USE_MARK_FILTERING_SET != 0 { Some(table.word(3 + listed.len())?) } else { None };
        let mut kind = table.word(0)?;
        let mut subtables: Vec<Table<'a>> = each(listed).filter_map(|offset| table.at(offset)).collect();
        if kind == self.stage.extension() {
            kind = subtables.first().map_or(Some(0), |first| first.word(1))?;
            for subtable in &mut subtables {
                (subtable.word(0)? == 1 && subtable.word(1)? == kind).then_some(())?;
                *subtable = subtable.at(subtable.long(2)?)?;
            }
        }
        Some(Lookup { kind, flags, mark_set, subtables })
    }
}

impl Cutter<'_> {
    fn subtable(&mut self, stage: Stage, kind: u16, table: Table<'_>) -> Option<Part> {
        self.step(0)?;
        match (stage, kind) {
            _ if stage.is_context(kind) => self.context(kind != stage.context(), table),
            (Stage::Substitution, _) => self.substitution(kind, table),
            (Stage::Positioning, 1) => self.single_adjustment(table),
            (Stage::Positioning, 2) => self.pair_adjustment(table),
            (Stage::Positioning, 3) => self.cursive_attachment(table),
            (Stage::Positioning, 4..=6) => self.mark_attachment(table, kind == 5),
            _ => None,
        }
    }

    fn subtables(&mut self, stage: Stage, lookup: &Lookup<'_>, are_apart: bool) -> Option<Vec<Part>> {
        let mut parts = Vec::new();
        for &table in &lookup.subtables {
            if are_apart {
                self.graph.stop_sharing();
            }
            parts.extend(Some(self.subtable(stage, lookup.kind, table)?).filter(|&part| part != Part::NONE));
        }
        Some(parts)
    }

    /// The lookups that `roots` lead to and that can change something, ascending.
    pub fn effective_lookups(&mut self, lookups: Lookups<'_>, roots: &IntSet<u16>) -> Option<Vec<u16>> {
        let mut seen = roots.clone();
        let mut waiting: Vec<u16> = roots.iter().collect();
        let mut callers = BTreeMap::<u16, Vec<u16>>::new();
        let mut effective = Vec::new();
        while let Some(index) = waiting.pop() {
            let lookup = lookups.get(index)?;
            self.calls.clear();
            if !self.subtables(lookups.stage, &lookup, false)?.is_empty()
                && !lookups.stage.is_context(lookup.kind)
            {
                effective.push(index);
            }
            self.graph.take_room(self.calls.len() as usize)?;
            for called in self.calls.iter() {
                callers.entry(called).or_default().push(index);
                waiting.extend(seen.insert(called).then_some(called));
            }
        }
        let mut kept = IntSet::<u16>::empty();
        while let Some(index) = effective.pop() {
            kept.insert(index);
            effective.extend(callers.remove(&index).unwrap_or_default());
        }
        Some(kept.iter().collect())
    }

    /// The list of the `kept` lookups. Subtables that `are_apart` share nothing, and may lie at any distance.
    pub fn lookup_list(&mut self, lookups: Lookups<'_>, kept: &[u16], are_apart: bool) -> Option<Part> {
        self.kept_lookups = Some(kept.to_vec());
        let mut cut = Vec::new();
        for &index in kept {
            let lookup = lookups.get(index)?;
            let subtables = self.subtables(lookups.stage, &lookup, are_apart)?;
            self.graph.take_room(subtables.len())?;
            cut.push((Lookup { subtables: Vec::new(), ..lookup }, subtables));
        }
        let mut parts = Vec::new();
        for (Lookup { mut kind, flags, mark_set, .. }, mut subtables) in cut {
            if are_apart {
                for subtable in &mut subtables {
                    *subtable = self.graph.add([Word(1), Word(kind), LongOffset(*subtable)])?;
                }
                kind = lookups.stage.extension();
            }
            let cells = [Word(kind), Word(flags)].into_iter().chain(counted(offsets(&subtables)));
            parts.push(self.graph.add(cells.chain(mark_set.map(Word)))?);
        }
        self.graph.add([Cell::count(parts.len())].into_iter().chain(parts.into_iter().map(Offset)))
    }

    /// Adds to `found` every glyph that substitutions can turn into one of them, by any number of steps.
    pub fn add_all_sources(&mut self, lookups: Lookups<'_>, found: &mut IntSet<GlyphId>) -> Option<()> {
        loop {
            let count = found.len();
            // Lookups mostly apply in their order, so one pass backwards finds nearly all.
            for index in (0..lookups.count()).rev() {
                let lookup = lookups.get(index)?;
                self.step(lookup.subtables.len())?;
                if !lookups.stage.is_context(lookup.kind) {
                    lookup
                        .subtables
                        .iter()
                        .try_for_each(|&table| self.add_sources(lookup.kind, table, found))?;
                }
            }
            if found.len() == count {
                return Some(());
            }
        }
    }
}
