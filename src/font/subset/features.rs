//! Reads and writes the scripts, languages and features of `GSUB` or `GPOS`, as far as a [`Scope`] wants them.

use super::Scope;
use super::cutter::Cutter;
use super::graph::Cell::{self, Offset, Word};
use super::graph::{Graph, Part, counted};
use super::table::{Table, each};
use read_fonts::collections::IntSet;
use read_fonts::tables::layout::ScriptTags;
use read_fonts::types::Tag;
use std::collections::BTreeMap;

/// What the shaper falls back on in a font that does not list the script.
const DEFAULT_SCRIPTS: [Tag; 3] = [Tag::new(b"DFLT"), Tag::new(b"dflt"), Tag::new(b"latn")];
/// The shaper finds this feature even if no language lists it.
const VERTICAL: Tag = Tag::new(b"vert");
const NO_FEATURE: u16 = 0xFFFF;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Feature {
    tag: Tag,
    lookups: Vec<u16>,
}

struct Language {
    /// It applies whatever its tag is.
    required: u16,
    features: Vec<u16>,
}

struct Script {
    tag: Tag,
    default: Option<Language>,
    others: Vec<(Tag, Language)>,
}

#[derive(Default)]
pub(super) struct Features {
    scripts: Vec<Script>,
    /// By their indices in the font.
    features: BTreeMap<u16, Feature>,
}

/// The tags and offsets of a list of records, with what each leads to.
fn tagged(table: Table<'_>, place: usize) -> Option<Vec<(Tag, Table<'_>)>> {
    let record = |index: usize| {
        let start = place + 1 + 3 * index;
        Some((Tag::from_u32(table.long(start)?), table.child(start + 2)?))
    };
    (0..table.word(place)?.into()).map(record).collect()
}

fn tagged_cells(records: &[(Tag, Part)]) -> impl Iterator<Item = Cell> {
    let cells = |&(tag, part): &(Tag, Part)| {
        let [a, b, c, d] = tag.to_be_bytes();
        [Word(u16::from_be_bytes([a, b])), Word(u16::from_be_bytes([c, d])), Offset(part)]
    };
    [Cell::count(records.len())].into_iter().chain(records.iter().flat_map(cells))
}

/// Puts in the features that record number `variation` of a table's feature variations has in place of others.
fn vary<'a>(table: Table<'a>, variation: u32, features: &mut [(Tag, Table<'a>)]) -> Option<()> {
    let variations = table.at(table.long(5)?)?;
    let Some(replacements) = variations.at(variations.long(6 + 4 * variation as usize)?) else {
        return Some(());
    };
    // The first record for a feature counts.
    for place in (0..replacements.word(2)?.into()).rev().map(|record: usize| 3 + 3 * record) {
        let index = usize::from(replacements.word(place)?);
        features.get_mut(index)?.1 = replacements.at(replacements.long(place + 1)?)?;
    }
    Some(())
}

impl Features {
    /// `variation` is the record of feature variations that applies at the font's instance.
    pub fn read(
        cutter: &mut Cutter<'_>,
        table: Table<'_>,
        variation: Option<u32>,
        scope: &Scope,
    ) -> Option<Self> {
        (table.word(0)? == 1 && table.word(1)? <= 1).then_some(())?;
        let listed_at = |place: usize| table.child(place).map_or(Some(Vec::new()), |list| tagged(list, 0));
        let scripts = listed_at(2)?;
        let mut listed = listed_at(3)?;
        if let Some(variation) = variation {
            vary(table, variation, &mut listed)?;
        }
        let is_wanted =
            |index: &u16| listed.get(usize::from(*index)).is_some_and(|entry| scope.has_feature(entry.0));
        let mut used = IntSet::<u16>::empty();
        let first_vertical = listed.iter().position(|entry| entry.0 == VERTICAL);
        used.extend(first_vertical.map(|index| index as u16).filter(is_wanted));
        let mut language = |table: Table<'_>| {
            let features: Vec<u16> = each(cutter.list(table, 2)?).filter(is_wanted).collect();
            cutter.graph.take_room(features.len() + size_of::<Language>())?;
            let required = table.word(1)?;
            used.extend_unsorted(features.iter().copied().chain([required]));
            Some(Language { required, features })
        };

        let is_listed = |tag: &Tag| scripts.iter().any(|entry| entry.0 == *tag);
        let chosen = |&script: &Tag| ScriptTags::from_unicode(script).iter().copied().find(is_listed);
        let wanted: Vec<Tag> = scope.scripts.iter().filter_map(chosen).chain(DEFAULT_SCRIPTS).collect();
        let mut kept = Self::default();
        for &(tag, script) in scripts.iter().filter(|entry| wanted.contains(&entry.0)) {
            let default = match script.child(0) {
                Some(table) => Some(language(table)?),
                None => None,
            };
            let others = tagged(script, 1)?.into_iter().map(|(tag, table)| Some((tag, language(table)?)));
            kept.scripts.push(Script { tag, default, others: others.collect::<Option<_>>()? });
        }
        for (index, &(tag, feature)) in (0..=u16::MAX).zip(&listed).filter(|entry| used.contains(entry.0)) {
            let lookups: Vec<u16> = each(cutter.list(feature, 1)?).collect();
            cutter.graph.take_room(lookups.len() + size_of::<Feature>())?;
            kept.features.insert(index, Feature { tag, lookups });
        }
        Some(kept)
    }

    /// The lookups of the features that `is_wanted` picks.
    pub fn lookups(&self, is_wanted: impl Fn(Tag) -> bool) -> IntSet<u16> {
        let features = self.features.values().filter(|feature| is_wanted(feature.tag));
        features.flat_map(|feature| feature.lookups.iter().copied()).collect()
    }

    /// Whether any text finds a feature, whatever its script and language are.
    pub fn always_has(&self, tag: Tag) -> bool {
        let is_it = |index: &u16| self.features.get(index).is_some_and(|feature| feature.tag == tag);
        let has = |language: &Language| language.features.iter().any(is_it);
        self.scripts.iter().any(|script| DEFAULT_SCRIPTS.contains(&script.tag))
            && self.scripts.iter().all(|script| {
                script.default.as_ref().is_some_and(has) && script.others.iter().all(|entry| has(&entry.1))
            })
    }

    pub fn has_script(&self, tag: Tag) -> bool {
        self.scripts.iter().any(|script| script.tag == tag)
    }

    /// Adds the lists of scripts and of features, in that order. `lookups` are those that are kept.
    pub fn write(&self, graph: &mut Graph, lookups: &[u16], keeps_empty_features: bool) -> Option<[Part; 2]> {
        let mut records = Vec::new();
        let mut known = BTreeMap::<Feature, u16>::new();
        let mut numbers = BTreeMap::new();
        for (&index, feature) in &self.features {
            let kept =
                feature.lookups.iter().filter_map(|lookup| Some(lookups.binary_search(lookup).ok()? as u16));
            let feature = Feature { tag: feature.tag, lookups: kept.collect() };
            if feature.lookups.is_empty() && !keeps_empty_features {
                continue;
            }
            if !known.contains_key(&feature) {
                let cells = counted(feature.lookups.iter().copied().map(Word));
                known.insert(feature.clone(), records.len() as u16);
                records.push((feature.tag, graph.add([Offset(Part::NONE)].into_iter().chain(cells))?));
            }
            numbers.insert(index, known[&feature]);
        }
        let feature_list = graph.add(tagged_cells(&records))?;

        let language = |graph: &mut Graph, language: &Language| {
            let required = numbers.get(&language.required).copied().unwrap_or(NO_FEATURE);
            let features: Vec<Cell> =
                language.features.iter().filter_map(|index| numbers.get(index).copied().map(Word)).collect();
            graph.add([Offset(Part::NONE), Word(required)].into_iter().chain(counted(features.into_iter())))
        };
        let mut scripts = Vec::new();
        for script in &self.scripts {
            let default = script.default.as_ref().map_or(Some(Part::NONE), |own| language(graph, own))?;
            let others = script.others.iter().map(|(tag, own)| Some((*tag, language(graph, own)?)));
            let mut others: Vec<_> = others.collect::<Option<_>>()?;
            // A language may have several tags, so none can go while another differs from the default.
            if others.iter().all(|entry| entry.1 == default) {
                others.clear();
            }
            scripts
                .push((script.tag, graph.add([Offset(default)].into_iter().chain(tagged_cells(&others)))?));
        }
        Some([graph.add(tagged_cells(&scripts))?, feature_list])
    }
}
