//! Decides which lookups and tables kern each script, by the rules that HarfBuzz follows.

use super::scripts::{GlyphScript, is_right_to_left};
use crate::font::Typeface;
use crate::limits::MAX_KERNING_SCRIPTS;
use read_fonts::TableProvider;
use read_fonts::tables::gpos::Gpos;
use read_fonts::tables::layout::{Feature, FeatureList, LangSys, ScriptTags, SelectedFeatureVariations};
use read_fonts::types::Tag;
use std::collections::{BTreeMap, BTreeSet};

const KERN: Tag = Tag::new(b"kern");
/// The scripts of India have their kerning in this feature, which cannot be turned off.
const DISTANCES: Tag = Tag::new(b"dist");
const LATIN: [u8; 4] = *b"Latn";
const HEBREW: [u8; 4] = *b"Hebr";
/// Their shapers never read the `kern` table.
const NEVER_BY_KERN_TABLE: [&[u8; 4]; 3] = [b"Khmr", b"Laoo", b"Thai"];
/// Nor do those of these living scripts, unless the font's `GSUB` was made for the default script or for Latin.
const SYLLABIC: [&[u8; 4]; 13] = [
    b"Beng", b"Deva", b"Gujr", b"Guru", b"Knda", b"Mlym", b"Mong", b"Mymr", b"Orya", b"Sinh", b"Taml",
    b"Telu", b"Tibt",
];

/// How the pairs of some scripts are kerned.
#[derive(Default)]
pub(super) struct Plan {
    /// Indices in `GPOS`. Their values add up.
    pub lookups: BTreeSet<u16>,
    /// Whether `kerx` or `kern` applies too.
    pub reads_legacy_table: bool,
    /// Whether it kerns the pairs that are of no script, such as two figures.
    pub serves_common_pairs: bool,
}

/// A font's distinct plans: Latin's, then the default script's, then the others.
pub(super) struct Plans {
    plans: Vec<Plan>,
    by_script: BTreeMap<[u8; 4], usize>,
}

impl Plans {
    pub fn new(face: &Typeface, scripts: &[Option<GlyphScript>]) -> Self {
        let mut plans = Self { plans: Vec::new(), by_script: BTreeMap::new() };
        for code in [Some(LATIN), None] {
            plans.add(face, code, true);
        }
        let lacks_common_plan = plans.iter().all(|plan| plan.lookups.is_empty() && !plan.reads_legacy_table);
        // Collecting a set would first copy an entry for every glyph.
        let mut codes = BTreeSet::new();
        codes.extend(scripts.iter().flatten().map(|script| script.code));
        for code in codes {
            plans.add(face, Some(code), lacks_common_plan && !is_right_to_left(code));
        }
        plans
    }

    fn add(&mut self, face: &Typeface, code: Option<[u8; 4]>, serves_common_pairs: bool) {
        let plan = face.plan_for(code);
        let is_same = |other: &Plan| {
            other.lookups == plan.lookups && other.reads_legacy_table == plan.reads_legacy_table
        };
        let index = self.plans.iter().position(is_same).unwrap_or(self.plans.len());
        if index == self.plans.len() {
            self.plans.push(plan);
        }
        self.plans[index].serves_common_pairs |= serves_common_pairs;
        self.by_script.extend(code.map(|code| (code, index)));
    }

    pub fn iter(&self) -> impl Iterator<Item = &Plan> {
        self.plans.iter()
    }

    /// The plan of a script that some glyph of the font has.
    pub fn index_for(&self, script: GlyphScript) -> usize {
        self.by_script[&script.code]
    }

    /// The lookups of all plans.
    pub fn lookups(&self) -> BTreeSet<u16> {
        self.iter().flat_map(|plan| &plan.lookups).copied().collect()
    }
}

/// The feature of a name that a language uses. Only its first counts.
fn feature_index(language: &LangSys<'_>, features: &FeatureList<'_>, tag: Tag) -> Option<u16> {
    let required = language.required_feature_index();
    let is_required = features
        .feature_records()
        .get(usize::from(required))
        .is_some_and(|record| record.feature_tag() == tag);
    language.feature_index_for_tag(features, tag).or(is_required.then_some(required))
}

/// Whether any script has a `kern` feature with a lookup.
pub(super) fn has_kern_feature(gpos: &Gpos<'_>) -> bool {
    let (Ok(scripts), Ok(features)) = (gpos.script_list(), gpos.feature_list()) else { return false };
    let mut kern_features = scripts.script_records().iter().take(MAX_KERNING_SCRIPTS).filter_map(|record| {
        let language = record.script(scripts.offset_data()).ok()?.default_lang_sys()?.ok()?;
        features.get(feature_index(&language, &features, KERN)?).ok()
    });
    kern_features.any(|feature| feature.lookup_index_count() > 0)
}

impl Typeface {
    /// The plan of a script, or of text that has none.
    fn plan_for(&self, code: Option<[u8; 4]>) -> Plan {
        let tables = self.font.tables();
        let tags = code.map(|code| ScriptTags::from_unicode(Tag::new(&code))).unwrap_or_default();
        let has_kerx = tables.kerx().is_ok();
        // A font with `kerx` and no `GSUB` was made for Apple's shaper.
        let gpos = tables.gpos().ok().filter(|_| !has_kerx || tables.gsub().is_ok());
        let language = gpos.as_ref().and_then(|gpos| {
            let scripts = gpos.script_list().ok()?;
            // Hebrew does not fall back on another script's positioning.
            let chosen =
                scripts.select(&tags).filter(|chosen| !(chosen.is_fallback && code == Some(HEBREW)))?;
            scripts.get(chosen.index).ok()?.default_lang_sys()?.ok()
        });
        let [kern, distances] =
            [KERN, DISTANCES].map(|tag| self.position_feature(gpos.as_ref()?, language.as_ref()?, tag));

        let substitutes_as_latin = || {
            let scripts = tables.gsub().ok().and_then(|gsub| gsub.script_list().ok());
            scripts.and_then(|scripts| scripts.select(&tags)).is_some_and(|chosen| chosen.is_fallback)
        };
        let reads_kern_table = code.is_none_or(|code| {
            !NEVER_BY_KERN_TABLE.contains(&&code) && (!SYLLABIC.contains(&&code) || substitutes_as_latin())
        });
        let indices = kern.iter().chain(&distances).flat_map(Feature::lookup_list_indices);
        Plan {
            lookups: indices.map(|index| index.get()).collect(),
            reads_legacy_table: kern.is_none() && (has_kerx || (reads_kern_table && tables.kern().is_ok())),
            serves_common_pairs: false,
        }
    }

    /// A language's feature, or the one that takes its place at this instance of a variable font.
    fn position_feature<'a>(&self, gpos: &Gpos<'a>, language: &LangSys<'a>, tag: Tag) -> Option<Feature<'a>> {
        let features = gpos.feature_list().ok()?;
        let index = feature_index(language, &features, tag)?;
        let alternate = || {
            let variations = gpos.feature_variations()?.ok()?;
            let selected =
                SelectedFeatureVariations::new(&self.font.tables(), self.font.normalized_coords()).gpos?;
            let record = variations.feature_variation_records().get(selected as usize)?;
            let table = record.feature_table_substitution(variations.offset_data())?.ok()?;
            let substitution = table.substitutions().iter().find(|record| record.feature_index() == index)?;
            substitution.alternate_feature(table.offset_data()).ok()
        };
        alternate().or_else(|| Some(features.get(index).ok()?.element))
    }
}
