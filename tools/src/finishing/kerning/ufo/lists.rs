//! A UFO's kerning groups and pairs, and the record that tells ours from the designer's.
//!
//! The record is a copy of what the last run added. Whatever still agrees with it is computed afresh, so that our own
//! pairs are never taken for the designer's taste. Whatever the designer has changed since is theirs.

use super::restyle::replace_dictionary;
use crate::finishing::kerning::groups::Side;
use crate::finishing::kerning::names::GlyphNames;
use crate::finishing::kerning::pairs::{Pair, Source, distinct, find};
use crate::finishing::kerning::rules::DesignersGroups;
use crate::formats::ufo::Ufo;
use anyhow::{Context, Result, ensure};
use glyphfield::limits::MAX_KERNING_PAIRS;
use plist::{Dictionary, Value};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use write_fonts::OtRound;

const GROUPS: &str = "groups.plist";
const KERNING: &str = "kerning.plist";
const RECORD: &str = "data/org.glyphfield.kerning.plist";
const RECORDED_GROUPS: &str = "groups";
const RECORDED_PAIRS: &str = "kerning";

/// Two names of glyphs or groups.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct PairKey {
    pub first: String,
    pub second: String,
}

#[derive(Clone, Default)]
pub struct UfoKerning {
    /// Only those for kerning.
    pub groups: BTreeMap<String, Vec<String>>,
    /// The numbers stay as the file has them, whole or not.
    pub pairs: BTreeMap<PairKey, Value>,
}

pub fn group_prefix(side: Side) -> &'static str {
    match side {
        Side::First => "public.kern1.",
        Side::Second => "public.kern2.",
    }
}

fn is_kerning_group(name: &str) -> bool {
    [Side::First, Side::Second].into_iter().any(|side| name.starts_with(group_prefix(side)))
}

pub fn as_number(value: &Value) -> Option<f64> {
    value.as_real().or(value.as_signed_integer().map(|whole| whole as f64))
}

fn read_groups(groups: &Dictionary) -> Result<BTreeMap<String, Vec<String>>> {
    let read = |(name, members): (&String, &Value)| {
        let members = members
            .as_array()
            .and_then(|names| names.iter().map(|name| name.as_string().map(str::to_owned)).collect());
        Ok((name.clone(), members.with_context(|| format!("the group {name} is not a list of glyph names"))?))
    };
    groups.iter().filter(|(name, _)| is_kerning_group(name)).map(read).collect()
}

fn read_pairs(rows: &Dictionary) -> Result<BTreeMap<PairKey, Value>> {
    let mut pairs = BTreeMap::new();
    for (first, row) in rows {
        for (second, value) in
            row.as_dictionary().with_context(|| format!("{first} has no dictionary of pairs"))?
        {
            ensure!(
                as_number(value).is_some_and(f64::is_finite),
                "the kern of {first} and {second} is not a number"
            );
            pairs.insert(PairKey { first: first.clone(), second: second.clone() }, value.clone());
        }
    }
    Ok(pairs)
}

impl UfoKerning {
    /// All that the UFO has, whoever wrote it.
    pub fn whole(ufo: &Ufo) -> Result<Self> {
        let path = |name| ufo.folder().join(name).display().to_string();
        let groups = read_groups(&ufo.dictionary(GROUPS)?).with_context(|| path(GROUPS))?;
        Ok(Self { groups, pairs: read_pairs(&ufo.dictionary(KERNING)?).with_context(|| path(KERNING))? })
    }

    fn recorded(ufo: &Ufo) -> Result<Self> {
        let record = ufo.dictionary(RECORD)?;
        let part = |key| record.get(key).and_then(Value::as_dictionary).cloned().unwrap_or_default();
        let read = || {
            anyhow::Ok(Self {
                groups: read_groups(&part(RECORDED_GROUPS))?,
                pairs: read_pairs(&part(RECORDED_PAIRS))?,
            })
        };
        read().with_context(|| ufo.folder().join(RECORD).display().to_string())
    }

    /// All but what an earlier run added. A pair that the designer has changed keeps our groups and exceptions.
    pub fn designers(ufo: &Ufo) -> Result<Self> {
        let whole = Self::whole(ufo)?;
        let recorded = Self::recorded(ufo)?;
        let is_changed = |key: &PairKey| {
            whole
                .pairs
                .get(key)
                .is_some_and(|value| recorded.pairs.get(key).and_then(as_number) != as_number(value))
        };
        let [first_groups, second_groups] =
            [Side::First, Side::Second].map(|side| whole.group_of_each_glyph(side));
        let is_designers = |key: &PairKey| {
            let firsts = [Some(&key.first), first_groups.get(&key.first).copied()];
            let seconds = [Some(&key.second), second_groups.get(&key.second).copied()];
            firsts.into_iter().flatten().any(|first| {
                seconds
                    .into_iter()
                    .flatten()
                    .any(|second| is_changed(&PairKey { first: first.clone(), second: second.clone() }))
            })
        };
        let mut kept = whole.clone();
        kept.pairs.retain(|key, _| is_designers(key));
        let used: HashSet<&String> = kept.pairs.keys().flat_map(|key| [&key.first, &key.second]).collect();
        kept.groups.retain(|name, members| used.contains(name) || recorded.groups.get(name) != Some(members));
        Ok(kept)
    }

    fn side_groups(&self, side: Side) -> impl Iterator<Item = (&String, &Vec<String>)> {
        self.groups.iter().filter(move |(name, _)| name.starts_with(group_prefix(side)))
    }

    /// A glyph that is wrongly in two groups counts as in the first, as it does for fontmake.
    fn group_of_each_glyph(&self, side: Side) -> HashMap<&String, &String> {
        let mut groups = HashMap::new();
        for (name, members) in self.side_groups(side) {
            members.iter().for_each(|member| _ = groups.entry(member).or_insert(name));
        }
        groups
    }

    /// The groups of one side, with those of their glyphs that the font has.
    pub fn groups_on(&self, side: Side, names: &GlyphNames) -> DesignersGroups {
        let mut seen = HashSet::new();
        let groups = self.side_groups(side).map(|(name, members)| {
            let glyphs = members.iter().filter_map(|member| names.named(member));
            (name.clone(), glyphs.filter(|&glyph| seen.insert(glyph)).collect())
        });
        groups.collect()
    }

    /// The names that a new group must not take. A pair may name a group that is gone.
    pub fn names_in_use(&self) -> BTreeSet<String> {
        self.pairs
            .keys()
            .flat_map(|key| [&key.first, &key.second])
            .chain(self.groups.keys())
            .cloned()
            .collect()
    }

    /// Gives the glyphs on both sides of a rule.
    fn members(&self, names: &GlyphNames) -> impl Fn(&PairKey) -> [Vec<u16>; 2] {
        let groups = [Side::First, Side::Second].map(|side| self.groups_on(side, names));
        move |key| {
            [(&groups[0], &key.first), (&groups[1], &key.second)].map(|(groups, name)| {
                groups.get(name).cloned().unwrap_or_else(|| names.named(name).into_iter().collect())
            })
        }
    }

    /// Each pair of glyphs that a rule matches, ascending. That includes those that it sets to zero.
    pub fn pairs(&self, names: &GlyphNames, source: Source) -> Result<Vec<Pair>> {
        let members = self.members(names);
        let mut rules: Vec<_> = self.pairs.iter().collect();
        rules.sort_by_key(|(key, _)| [&key.first, &key.second].map(|name| !is_kerning_group(name)));
        let mut pairs = Vec::new();
        for (key, value) in rules {
            let units = as_number(value).unwrap_or_default().ot_round();
            let [firsts, seconds] = members(key);
            ensure!(
                pairs.len().saturating_add(firsts.len() * seconds.len()) <= MAX_KERNING_PAIRS,
                "the UFO kerns more than {MAX_KERNING_PAIRS} pairs of glyphs"
            );
            pairs.extend(
                firsts.iter().flat_map(|&first| {
                    seconds.iter().map(move |&second| Pair { first, second, units, source })
                }),
            );
        }
        Ok(distinct(pairs))
    }

    /// The kerning of only some pairs of glyphs. `wants` says whether a pair is one of them, or nothing if it does not matter.
    ///
    /// A rule stays as it is unless it has an unwanted pair. The wanted pairs of other rules become exceptions.
    pub fn only(&self, names: &GlyphNames, wants: impl Fn([u16; 2]) -> Option<bool>) -> Result<Self> {
        let mut wanted = self.pairs(names, Source::Kept)?;
        wanted.retain(|pair| wants(pair.glyphs()) == Some(true));
        let members = self.members(names);
        let mut kept = self.clone();
        kept.pairs.retain(|key, _| {
            let [firsts, seconds] = members(key);
            let pairs =
                || firsts.iter().flat_map(|&first| seconds.iter().map(move |&second| [first, second]));
            pairs().any(|pair| wants(pair) == Some(true)) && pairs().all(|pair| wants(pair) != Some(false))
        });
        let used: HashSet<&String> = kept.pairs.keys().flat_map(|key| [&key.first, &key.second]).collect();
        kept.groups.retain(|name, _| used.contains(name));
        let given = kept.pairs(names, Source::Kept)?;
        for pair in
            wanted.iter().filter(|pair| find(&given, pair.glyphs()).map_or(0, |own| own.units) != pair.units)
        {
            kept.set_exception(pair, names);
        }
        Ok(kept)
    }

    pub fn set_exception(&mut self, pair: &Pair, names: &GlyphNames) {
        let [first, second] = pair.glyphs().map(|glyph| names.name(glyph).to_owned());
        self.pairs.insert(PairKey { first, second }, pair.units.into());
    }

    fn group_entries(&self) -> Dictionary {
        let entry = |(name, members): (&String, &Vec<String>)| {
            (name.clone(), Value::Array(members.iter().map(|member| member.as_str().into()).collect()))
        };
        self.groups.iter().map(entry).collect()
    }

    fn pair_entries(&self) -> Dictionary {
        let mut rows: BTreeMap<&str, Dictionary> = BTreeMap::new();
        for (key, value) in &self.pairs {
            rows.entry(&key.first).or_default().insert(key.second.clone(), value.clone());
        }
        rows.into_iter().collect()
    }

    fn has_same_pairs(&self, other: &Self) -> bool {
        let [these, those] =
            [self, other].map(|kerning| kerning.pairs.iter().map(|(key, value)| (key, as_number(value))));
        these.eq(those)
    }

    /// Makes this and `added` the UFO's kerning, and records `added`. Groups that are not for kerning stay.
    pub fn write_with(mut self, added: Self, ufo: &mut Ufo) -> Result<()> {
        let recorded = Self::recorded(ufo)?;
        if recorded.groups != added.groups || !recorded.has_same_pairs(&added) {
            let record = [(RECORDED_GROUPS, added.group_entries()), (RECORDED_PAIRS, added.pair_entries())];
            ufo.set_property_list(RECORD, Dictionary::from_iter(record))?;
        }
        self.groups.extend(added.groups);
        self.pairs.extend(added.pairs);
        let earlier = Self::whole(ufo)?;
        if earlier.groups != self.groups {
            let mut groups = ufo.dictionary(GROUPS)?;
            groups.retain(|name, _| !is_kerning_group(name));
            groups.extend(self.group_entries());
            groups.sort_keys();
            replace_dictionary(ufo, GROUPS, groups)?;
        }
        if !earlier.has_same_pairs(&self) {
            replace_dictionary(ufo, KERNING, self.pair_entries())?;
        }
        Ok(())
    }
}
