//! The scripts and features of a `GPOS` table, while kerning is added to them.

use super::dump;
use anyhow::{Result, ensure};
use read_fonts::{FontData, FontRead};
use std::collections::{BTreeMap, BTreeSet};
use write_fonts::from_obj::ToOwnedTable;
use write_fonts::tables::layout::{
    self, Feature, FeatureRecord, FeatureTableSubstitution, FeatureTableSubstitutionRecord,
    FeatureVariations, LangSys, ScriptRecord,
};
use write_fonts::types::Tag;

const KERN: Tag = Tag::new(b"kern");
pub const DEFAULT_SCRIPT: Tag = Tag::new(b"DFLT");
/// What shapers fall back on for a script that is not listed, in order.
const FALLBACKS: [Tag; 3] = [DEFAULT_SCRIPT, Tag::new(b"dflt"), Tag::new(b"latn")];
const NO_FEATURE: u16 = u16::MAX;

/// A feature in all its forms.
#[derive(Clone, PartialEq)]
struct VariedFeature {
    tag: Tag,
    default: Feature,
    /// What takes its place in parts of a variable font's design space, by the index of the condition.
    alternates: BTreeMap<usize, Feature>,
}

impl VariedFeature {
    fn forms(&mut self) -> impl Iterator<Item = &mut Feature> {
        std::iter::once(&mut self.default).chain(self.alternates.values_mut())
    }
}

#[derive(Default)]
pub struct Layout {
    scripts: Vec<ScriptRecord>,
    features: Vec<VariedFeature>,
    /// Only its conditions count until the end.
    variations: Option<FeatureVariations>,
}

/// The parts of a `GPOS` table other than its lookups, encoded.
pub struct EncodedLayout {
    pub scripts: Vec<u8>,
    pub features: Vec<u8>,
    pub variations: Option<Vec<u8>>,
}

fn languages(record: &mut ScriptRecord) -> impl Iterator<Item = &mut LangSys> {
    let layout::Script { default_lang_sys, lang_sys_records } = &mut *record.script;
    default_lang_sys
        .as_mut()
        .into_iter()
        .chain(lang_sys_records.iter_mut().map(|record| &mut *record.lang_sys))
}

fn is_kern(features: &[VariedFeature], index: u16) -> bool {
    features.get(usize::from(index)).is_some_and(|feature| feature.tag == KERN)
}

/// Shapers use only a language's first feature of a name.
fn kern_feature(features: &[VariedFeature], language: &LangSys) -> Option<usize> {
    language.feature_indices.iter().find(|&&index| is_kern(features, index)).map(|&index| index.into())
}

impl Layout {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        const UNSUPPORTED: &str = "its version is not supported";
        ensure!(matches!(bytes, [0, 1, 0, 0 | 1, ..]), UNSUPPORTED);
        let table = read_fonts::tables::gpos::Gpos::read(FontData::new(bytes))?;
        let scripts: Option<layout::ScriptList> =
            table.original_script_list().transpose()?.map(|list| list.to_owned_table());
        let features: Option<layout::FeatureList> =
            table.original_feature_list().transpose()?.map(|list| list.to_owned_table());
        let variations: Option<FeatureVariations> =
            table.feature_variations().transpose()?.map(|table| table.to_owned_table());
        ensure!(
            variations.as_ref().is_none_or(|table| table.lookup_variation_records.is_none()),
            UNSUPPORTED
        );

        let varied = |record: FeatureRecord| VariedFeature {
            tag: record.feature_tag,
            default: record.feature.into_inner(),
            alternates: BTreeMap::new(),
        };
        let mut features: Vec<_> =
            features.unwrap_or_default().feature_records.into_iter().map(varied).collect();
        for (condition, record) in
            variations.iter().flat_map(|table| &table.feature_variation_records).enumerate()
        {
            for substitution in
                record.feature_table_substitution.as_ref().iter().flat_map(|table| &table.substitutions)
            {
                if let Some(feature) = features.get_mut(usize::from(substitution.feature_index)) {
                    feature.alternates.insert(condition, (*substitution.alternate_feature).clone());
                }
            }
        }
        Ok(Self { scripts: scripts.unwrap_or_default().script_records, features, variations })
    }

    fn find(&self, tags: &[Tag]) -> Option<&layout::Script> {
        tags.iter()
            .find_map(|&tag| Some(&*self.scripts.iter().find(|record| record.script_tag == tag)?.script))
    }

    /// Whether a script is listed under one of its tags.
    pub fn lists(&self, tags: &[Tag]) -> bool {
        self.find(tags).is_some()
    }

    /// Whether a script is listed, and has a `kern` feature in all its languages.
    pub fn kerns(&self, tags: &[Tag]) -> bool {
        self.find(tags).is_some_and(|script| {
            let has_kern = |language: &LangSys| kern_feature(&self.features, language).is_some();
            script.default_lang_sys.as_ref().is_some_and(has_kern)
                && script.lang_sys_records.iter().all(|record| has_kern(&record.lang_sys))
        })
    }

    /// Makes sure that a script is listed with a default language. A new one gets what shapers fell back on for it.
    pub fn add_script(&mut self, tag: Tag, inherits_kerning: bool) {
        let mut inherited = self.find(&FALLBACKS).cloned().unwrap_or_default();
        if self.lists(&[tag]) {
            inherited = layout::Script::default();
        } else {
            self.scripts.push(ScriptRecord::new(tag, layout::Script::default()));
        }
        let mut language =
            inherited.default_lang_sys.into_inner().unwrap_or_else(|| LangSys::new(Vec::new()));
        language.feature_indices.retain(|&index| inherits_kerning || !is_kern(&self.features, index));
        let record = self.scripts.iter_mut().find(|record| record.script_tag == tag);
        if let Some(record) = record.filter(|record| record.script.default_lang_sys.is_none()) {
            record.script.default_lang_sys.set(language);
        }
    }

    pub fn remove_kerning(&mut self, tags: &BTreeSet<Tag>) {
        for language in
            self.scripts.iter_mut().filter(|record| tags.contains(&record.script_tag)).flat_map(languages)
        {
            language.feature_indices.retain(|&index| !is_kern(&self.features, index));
            if is_kern(&self.features, language.required_feature_index) {
                language.required_feature_index = NO_FEATURE;
            }
        }
        self.tidy();
    }

    pub fn used_lookups(&mut self) -> BTreeSet<u16> {
        let forms = self.features.iter_mut().flat_map(VariedFeature::forms);
        forms.flat_map(|feature| feature.lookup_list_indices.iter().copied()).collect()
    }

    /// `indices` gives each lookup that stays its new index.
    pub fn renumber_lookups(&mut self, indices: &BTreeMap<u16, u16>) {
        for feature in self.features.iter_mut().flat_map(VariedFeature::forms) {
            let renumbered =
                feature.lookup_list_indices.iter().filter_map(|index| indices.get(index).copied());
            feature.lookup_list_indices = renumbered.collect();
        }
    }

    /// Gives each language of the scripts `tags` one `kern` feature that ends in the lookups `computed`. One that had
    /// no such feature was kerned by the `kern` table, and gets the lookups `carried` too.
    pub fn add_kerning(&mut self, tags: &BTreeSet<Tag>, carried: &[u16], computed: &[u16]) {
        let first = VariedFeature {
            tag: KERN,
            default: Feature::new(None, carried.to_vec()),
            alternates: BTreeMap::new(),
        };
        for language in
            self.scripts.iter_mut().filter(|record| tags.contains(&record.script_tag)).flat_map(languages)
        {
            let mut feature =
                kern_feature(&self.features, language).map_or(&first, |index| &self.features[index]).clone();
            feature.forms().for_each(|form| form.lookup_list_indices.extend(computed));
            language.feature_indices.retain(|&index| !is_kern(&self.features, index));
            let index =
                self.features.iter().position(|other| *other == feature).unwrap_or(self.features.len());
            if index == self.features.len() {
                self.features.push(feature);
            }
            language.feature_indices.push(index as u16);
        }
    }

    /// Sorts the scripts and features, as the format asks, and drops the `kern` features that nothing uses any more.
    fn tidy(&mut self) {
        self.scripts.sort_by_key(|record| record.script_tag);
        let mut used = BTreeSet::new();
        for language in self.scripts.iter_mut().flat_map(languages) {
            used.extend(language.feature_indices.iter().copied().chain([language.required_feature_index]));
        }
        let mut kept: Vec<_> = (0..NO_FEATURE)
            .zip(std::mem::take(&mut self.features))
            .filter(|(index, feature)| feature.tag != KERN || used.contains(index))
            .collect();
        kept.sort_by_key(|(_, feature)| feature.tag);
        let moved: BTreeMap<u16, u16> = kept.iter().map(|&(old, _)| old).zip(0..NO_FEATURE).collect();
        for language in self.scripts.iter_mut().flat_map(languages) {
            language.feature_indices =
                language.feature_indices.iter().filter_map(|old| moved.get(old).copied()).collect();
            language.required_feature_index =
                moved.get(&language.required_feature_index).copied().unwrap_or(NO_FEATURE);
        }
        self.features = kept.into_iter().map(|(_, feature)| feature).collect();
    }

    pub fn finish(mut self) -> Result<EncodedLayout> {
        self.tidy();
        for (condition, record) in
            self.variations.iter_mut().flat_map(|table| &mut table.feature_variation_records).enumerate()
        {
            let substitutions = (0..NO_FEATURE).zip(&self.features).filter_map(|(index, feature)| {
                Some(FeatureTableSubstitutionRecord::new(index, feature.alternates.get(&condition)?.clone()))
            });
            record.feature_table_substitution.set(FeatureTableSubstitution::new(substitutions.collect()));
        }
        let records =
            self.features.into_iter().map(|feature| FeatureRecord::new(feature.tag, feature.default));
        Ok(EncodedLayout {
            scripts: dump(&layout::ScriptList::new(self.scripts))?,
            features: dump(&layout::FeatureList::new(records.collect()))?,
            variations: self.variations.as_ref().map(dump).transpose()?,
        })
    }
}
