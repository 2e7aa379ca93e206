//! Finds out whether a font's shaping rules keep within words, so that [words](super::words) can be shaped apart.
//!
//! They do if no rule but the kerning of pairs can match the space or skip it. Every doubt counts against that: an
//! unknown format, a damaged table, or a rule that only another language of the script uses.

use super::Typeface;
use super::shaping::Plan;
use crate::limits::MAX_SPACE_RULES;
use harfrust::Direction;
use read_fonts::collections::IntSet;
use read_fonts::tables::gpos::{CursivePos, PairPos, PositionLookup, PositionSubtables};
use read_fonts::tables::gsub::{
    AlternateSubst, LigatureSubst, MultipleSubst, SingleSubst, SubstitutionLookup, SubstitutionSubtables,
};
use read_fonts::tables::kern::Kern;
use read_fonts::tables::layout::{
    ChainedSequenceContext, ClassDef, CoverageTable, LookupFlag, ScriptList, SequenceContext,
    SequenceLookupRecord,
};
use read_fonts::types::{BigEndian, GlyphId16, Tag};
use read_fonts::{ReadError, TableProvider};

/// Scripts that the shaper has no rules of its own for, by their tags in Unicode and in OpenType.
const PLAIN_SCRIPTS: [[&[u8; 4]; 2]; 3] = [[b"Latn", b"latn"], [b"Cyrl", b"cyrl"], [b"Grek", b"grek"]];
/// What the shaper falls back on in a font that does not list the script.
const DEFAULT_SCRIPTS: [&[u8; 4]; 3] = [b"DFLT", b"dflt", b"latn"];
/// What the shaper applies to those scripts unasked.
const DEFAULT_FEATURES: [&[u8; 4]; 22] = [
    b"abvm", b"blwm", b"calt", b"ccmp", b"clig", b"curs", b"dist", b"kern", b"liga", b"locl", b"ltra",
    b"ltrm", b"mark", b"mkmk", b"rclt", b"rlig", b"rvrn", b"trak", b"Harf", b"HARF", b"Buzz", b"BUZZ",
];
/// It picks alternates by their place in the whole text.
const RANDOM: &[u8; 4] = b"rand";
/// A language with this in it names the script's tag itself.
const SCRIPT_OVERRIDE: &str = "-hbsc";
/// The classes in `GDEF` that no lookup skips, unless it skips letters too.
const UNCLASSED_OR_BASE: [u32; 2] = [0, 1];

fn require(holds: bool) -> Option<()> {
    holds.then_some(())
}

/// A table that the font may lack. It is a doubt only if it is there and cannot be read.
fn if_present<T>(table: Result<T, ReadError>) -> Option<Option<T>> {
    match table {
        Err(ReadError::TableIsMissing(_)) => Some(None),
        table => table.ok().map(Some),
    }
}

/// The features that some language of these scripts requires. They apply whatever their tags are.
fn required_features(listed: &ScriptList<'_>, scripts: &IntSet<Tag>) -> Option<Vec<u16>> {
    let mut required = Vec::new();
    for index in scripts.iter().filter_map(|tag| listed.index_for_tag(tag)) {
        let script = listed.script_records().get(usize::from(index))?.script(listed.offset_data()).ok()?;
        let named = script.lang_sys_records().iter().map(|record| record.lang_sys(script.offset_data()));
        for language in named.chain(script.default_lang_sys()) {
            required.push(language.ok()?.required_feature_index());
        }
    }
    Some(required)
}

impl Typeface {
    pub(super) fn keeps_within_words(&self, plan: &Plan) -> bool {
        self.check_space_rules(plan).is_some()
    }

    fn check_space_rules(&self, plan: &Plan) -> Option<()> {
        let script = plan.prepared.script()?.tag().to_be_bytes();
        let [_, script] = PLAIN_SCRIPTS.into_iter().find(|tags| *tags[0] == script)?;
        require(plan.prepared.direction() == Direction::LeftToRight)?;
        require(plan.features.iter().all(|feature| (feature.start, feature.end) == (0, u32::MAX)))?;
        require(!plan.language.to_ascii_lowercase().contains(SCRIPT_OVERRIDE) && !self.has_state_machine())?;
        let tables = self.font.tables();
        let space = GlyphId16::new(self.glyph_for(' ')?.try_into().ok()?);
        if let Some(classes) = tables.gdef().ok().and_then(|gdef| gdef.glyph_class_def()) {
            require(UNCLASSED_OR_BASE.contains(&classes.ok()?.get(space)))?;
        }

        let scripts: IntSet<Tag> = DEFAULT_SCRIPTS.into_iter().chain([script]).map(Tag::new).collect();
        let mut features: IntSet<Tag> = DEFAULT_FEATURES.into_iter().map(Tag::new).collect();
        features.extend(plan.features.iter().filter(|feature| feature.value != 0).map(|feature| feature.tag));
        let languages = IntSet::all();
        let mut search = Search { space, rules: 0, nested: Vec::new() };
        if let Some(gsub) = if_present(tables.gsub())? {
            let listed = gsub.feature_list().ok()?;
            require(listed.feature_records().iter().all(|record| record.feature_tag() != Tag::new(RANDOM)))?;
            let mut applied = gsub.collect_features(&scripts, &languages, &features).ok()?;
            applied.extend(required_features(&gsub.script_list().ok()?, &scripts)?);
            let used = gsub.collect_lookups(&applied).ok()?;
            let lookups = gsub.lookup_list().ok()?.lookups();
            search.through(used, |search, index| search.substitution(&lookups.get(index).ok()?))?;
        }
        if let Some(gpos) = if_present(tables.gpos())? {
            let mut applied = gpos.collect_features(&scripts, &languages, &features).ok()?;
            applied.extend(required_features(&gpos.script_list().ok()?, &scripts)?);
            let used = gpos.collect_lookups(&applied).ok()?;
            let lookups = gpos.lookup_list().ok()?.lookups();
            search.through(used, |search, index| search.positioning(&lookups.get(index).ok()?))?;
        }
        Some(())
    }

    /// Apple's state machines can see any distance.
    fn has_state_machine(&self) -> bool {
        let tables = self.font.tables();
        let kerns_by_states =
            |kern: Kern<'_>| kern.subtables().flatten().any(|table| table.is_state_machine());
        tables.morx().is_ok()
            || tables.mort().is_ok()
            || tables.kerx().is_ok()
            || tables.kern().is_ok_and(kerns_by_states)
    }
}

/// Looks for the space in lookups. Each method gives `None` if it may be there.
struct Search {
    space: GlyphId16,
    /// Tables, rules and their glyphs so far.
    rules: usize,
    /// The lookups that the rules which were just read call on.
    nested: Vec<u16>,
}

impl Search {
    fn through(
        &mut self,
        lookups: IntSet<u16>,
        check: impl Fn(&mut Self, usize) -> Option<()>,
    ) -> Option<()> {
        let mut checked = IntSet::<u16>::empty();
        self.nested = lookups.iter().collect();
        while let Some(index) = self.nested.pop() {
            if checked.insert(index) {
                check(self, index.into())?;
            }
        }
        Some(())
    }

    fn count(&mut self, rules: usize) -> Option<()> {
        self.rules += rules;
        require(self.rules <= MAX_SPACE_RULES)
    }

    fn each<T>(
        &mut self,
        mut tables: impl Iterator<Item = Result<T, ReadError>>,
        check: impl Fn(&mut Self, T) -> Option<()>,
    ) -> Option<()> {
        tables.try_for_each(|table| {
            self.count(1)?;
            check(self, table.ok()?)
        })
    }

    /// The same for sets of rules, any of which may be absent.
    fn each_set<T>(
        &mut self,
        sets: impl Iterator<Item = Option<Result<T, ReadError>>>,
        check: impl Fn(&mut Self, T) -> Option<()>,
    ) -> Option<()> {
        self.each(sets.map(Option::transpose), |search, set| set.map_or(Some(()), |set| check(search, set)))
    }

    fn coverage(&mut self, coverage: CoverageTable<'_>) -> Option<()> {
        require(coverage.get(self.space).is_none())
    }

    fn glyphs(&mut self, glyphs: &[BigEndian<GlyphId16>]) -> Option<()> {
        self.count(glyphs.len())?;
        require(glyphs.iter().all(|glyph| glyph.get() != self.space))
    }

    fn classes(&mut self, classes: &[BigEndian<u16>], of_space: u32) -> Option<()> {
        self.count(classes.len())?;
        require(classes.iter().all(|class| u32::from(class.get()) != of_space))
    }

    /// Every glyph is in class 0 of a definition that is left out.
    fn class_of_space(&self, classes: Result<ClassDef<'_>, ReadError>) -> u32 {
        classes.map_or(0, |classes| classes.get(self.space))
    }

    fn calls(&mut self, records: &[SequenceLookupRecord]) -> Option<()> {
        self.count(records.len())?;
        self.nested.extend(records.iter().map(SequenceLookupRecord::lookup_list_index));
        Some(())
    }

    fn substitution(&mut self, lookup: &SubstitutionLookup<'_>) -> Option<()> {
        require(!lookup.lookup_flag().contains(LookupFlag::IGNORE_BASE_GLYPHS))?;
        match lookup.subtables().ok()? {
            SubstitutionSubtables::Single(tables) => self.each(tables.iter(), |search, table| match table {
                SingleSubst::Format1(table) => search.coverage(table.coverage().ok()?),
                SingleSubst::Format2(table) => search.coverage(table.coverage().ok()?),
                _ => None,
            }),
            SubstitutionSubtables::Multiple(tables) => self.each(tables.iter(), Self::sequences),
            SubstitutionSubtables::Alternate(tables) => self.each(tables.iter(), |search, table| {
                let AlternateSubst::Format1(table) = table else { return None };
                search.coverage(table.coverage().ok()?)
            }),
            SubstitutionSubtables::Ligature(tables) => self.each(tables.iter(), Self::ligatures),
            SubstitutionSubtables::Contextual(tables) => self.each(tables.iter(), Self::context),
            SubstitutionSubtables::ChainContextual(tables) => self.each(tables.iter(), Self::chained_context),
            SubstitutionSubtables::Reverse(_) => None,
            SubstitutionSubtables::EmptyExtension => Some(()),
        }
    }

    fn positioning(&mut self, lookup: &PositionLookup<'_>) -> Option<()> {
        require(!lookup.lookup_flag().contains(LookupFlag::IGNORE_BASE_GLYPHS))?;
        match lookup.subtables().ok()? {
            // A pair that moves its second glyph would make the space depend on the word before it.
            PositionSubtables::Pair(tables) => self.each(tables.iter(), |_, table| match table {
                PairPos::Format1(table) => require(table.value_format2().is_empty()),
                PairPos::Format2(table) => require(table.value_format2().is_empty()),
                _ => None,
            }),
            PositionSubtables::Cursive(tables) => self.each(tables.iter(), |search, table| {
                let CursivePos::Format1(table) = table else { return None };
                search.coverage(table.coverage().ok()?)
            }),
            PositionSubtables::Contextual(tables) => self.each(tables.iter(), Self::context),
            PositionSubtables::ChainContextual(tables) => self.each(tables.iter(), Self::chained_context),
            // The rest move one glyph, or put a mark on a glyph before it in its word.
            _ => Some(()),
        }
    }

    /// A first word whose glyphs are all deleted would give its cluster to the space after it.
    fn sequences(&mut self, table: MultipleSubst<'_>) -> Option<()> {
        let MultipleSubst::Format1(table) = table else { return None };
        self.coverage(table.coverage().ok()?)?;
        self.each(table.sequences().iter(), |_, sequence| require(sequence.glyph_count() > 0))
    }

    fn ligatures(&mut self, table: LigatureSubst<'_>) -> Option<()> {
        let LigatureSubst::Format1(table) = table else { return None };
        self.coverage(table.coverage().ok()?)?;
        self.each(table.ligature_sets().iter(), |search, set| {
            search.each(set.ligatures().iter(), |search, ligature| {
                search.glyphs(ligature.component_glyph_ids())
            })
        })
    }

    fn context(&mut self, table: SequenceContext<'_>) -> Option<()> {
        match table {
            SequenceContext::Format1(table) => {
                self.coverage(table.coverage().ok()?)?;
                self.each_set(table.seq_rule_sets().iter(), |search, set| {
                    search.each(set.seq_rules().iter(), |search, rule| {
                        search.glyphs(rule.input_sequence())?;
                        search.calls(rule.seq_lookup_records())
                    })
                })
            }
            SequenceContext::Format2(table) => {
                self.coverage(table.coverage().ok()?)?;
                let class = self.class_of_space(table.class_def());
                self.each_set(table.class_seq_rule_sets().iter(), |search, set| {
                    search.each(set.class_seq_rules().iter(), |search, rule| {
                        search.classes(rule.input_sequence(), class)?;
                        search.calls(rule.seq_lookup_records())
                    })
                })
            }
            SequenceContext::Format3(table) => {
                self.each(table.coverages().iter(), Self::coverage)?;
                self.calls(table.seq_lookup_records())
            }
            _ => None,
        }
    }

    fn chained_context(&mut self, table: ChainedSequenceContext<'_>) -> Option<()> {
        match table {
            ChainedSequenceContext::Format1(table) => {
                self.coverage(table.coverage().ok()?)?;
                self.each_set(table.chained_seq_rule_sets().iter(), |search, set| {
                    search.each(set.chained_seq_rules().iter(), |search, rule| {
                        search.glyphs(rule.backtrack_sequence())?;
                        search.glyphs(rule.input_sequence())?;
                        search.glyphs(rule.lookahead_sequence())?;
                        search.calls(rule.seq_lookup_records())
                    })
                })
            }
            ChainedSequenceContext::Format2(table) => {
                self.coverage(table.coverage().ok()?)?;
                let before = self.class_of_space(table.backtrack_class_def());
                let within = self.class_of_space(table.input_class_def());
                let after = self.class_of_space(table.lookahead_class_def());
                self.each_set(table.chained_class_seq_rule_sets().iter(), |search, set| {
                    search.each(set.chained_class_seq_rules().iter(), |search, rule| {
                        search.classes(rule.backtrack_sequence(), before)?;
                        search.classes(rule.input_sequence(), within)?;
                        search.classes(rule.lookahead_sequence(), after)?;
                        search.calls(rule.seq_lookup_records())
                    })
                })
            }
            ChainedSequenceContext::Format3(table) => {
                self.each(table.backtrack_coverages().iter(), Self::coverage)?;
                self.each(table.input_coverages().iter(), Self::coverage)?;
                self.each(table.lookahead_coverages().iter(), Self::coverage)?;
                self.calls(table.seq_lookup_records())
            }
            _ => None,
        }
    }
}
