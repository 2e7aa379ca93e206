//! Sets `usMaxContext` in `OS/2`: the most glyphs that a rule looks at from its first on, which editors shape again.

use crate::limits::MAX_LAYOUT_RULES;
use crate::sfnt::{FontFile, Reader};
use read_fonts::TableProvider;
use read_fonts::tables::gpos::PositionSubtables;
use read_fonts::tables::gsub::{LigatureSubst, ReverseChainSingleSubst, SubstitutionSubtables};
use read_fonts::tables::layout::{ChainedSequenceContext, SequenceContext};

/// Where the field lies, in the versions of the table that have it.
const FIELD: std::ops::Range<usize> = 94..96;
const FIRST_VERSION: u16 = 2;
const PAIR: usize = 2;

/// Finds the longest rule. Each method gives `None` at a table that is damaged or unknown, or after too many rules.
#[derive(Default)]
struct Longest {
    glyphs: usize,
    rules: usize,
}

/// Notes the rules in some sets, whose accessors have other names in each format.
macro_rules! note_sets {
    ($longest:expr, $sets:expr, $rules:ident, $length:expr) => {
        $sets.iter().try_for_each(|set| {
            $longest.note(0)?;
            let Some(set) = set else { return Some(()) };
            set.ok()?
                .$rules()
                .iter()
                .map(|rule| rule.ok().map($length))
                .try_for_each(|length| $longest.note(length?))
        })
    };
}

impl Longest {
    fn note(&mut self, glyphs: usize) -> Option<()> {
        self.glyphs = self.glyphs.max(glyphs);
        self.rules += 1;
        (self.rules <= MAX_LAYOUT_RULES).then_some(())
    }

    fn context(&mut self, subtable: SequenceContext) -> Option<()> {
        self.note(0)?;
        match subtable {
            SequenceContext::Format1(table) => {
                note_sets!(self, table.seq_rule_sets(), seq_rules, |rule| rule.glyph_count().into())
            }
            SequenceContext::Format2(table) => {
                note_sets!(self, table.class_seq_rule_sets(), class_seq_rules, |rule| rule
                    .glyph_count()
                    .into())
            }
            SequenceContext::Format3(table) => self.note(table.glyph_count().into()),
            _ => None,
        }
    }

    fn chain(&mut self, subtable: ChainedSequenceContext) -> Option<()> {
        let sum = |input: u16, lookahead: u16| usize::from(input) + usize::from(lookahead);
        self.note(0)?;
        match subtable {
            ChainedSequenceContext::Format1(table) => {
                note_sets!(self, table.chained_seq_rule_sets(), chained_seq_rules, |rule| {
                    sum(rule.input_glyph_count(), rule.lookahead_glyph_count())
                })
            }
            ChainedSequenceContext::Format2(table) => {
                note_sets!(self, table.chained_class_seq_rule_sets(), chained_class_seq_rules, |rule| {
                    sum(rule.input_glyph_count(), rule.lookahead_glyph_count())
                })
            }
            ChainedSequenceContext::Format3(table) => {
                self.note(sum(table.input_glyph_count(), table.lookahead_glyph_count()))
            }
            _ => None,
        }
    }

    fn ligatures(&mut self, subtable: LigatureSubst) -> Option<()> {
        let LigatureSubst::Format1(table) = subtable else { return None };
        self.note(0)?;
        table.ligature_sets().iter().try_for_each(|set| {
            self.note(0)?;
            set.ok()?
                .ligatures()
                .iter()
                .try_for_each(|ligature| self.note(ligature.ok()?.component_count().into()))
        })
    }

    fn substitutions(&mut self, subtables: SubstitutionSubtables) -> Option<()> {
        match subtables {
            SubstitutionSubtables::Ligature(tables) => {
                tables.iter().try_for_each(|table| self.ligatures(table.ok()?))
            }
            SubstitutionSubtables::Contextual(tables) => {
                tables.iter().try_for_each(|table| self.context(table.ok()?))
            }
            SubstitutionSubtables::ChainContextual(tables) => {
                tables.iter().try_for_each(|table| self.chain(table.ok()?))
            }
            SubstitutionSubtables::Reverse(tables) => tables.iter().try_for_each(|table| {
                let ReverseChainSingleSubst::Format1(table) = table.ok()? else { return None };
                self.note(1 + usize::from(table.lookahead_glyph_count()))
            }),
            _ => self.note(1),
        }
    }

    fn positions(&mut self, subtables: PositionSubtables) -> Option<()> {
        match subtables {
            PositionSubtables::Contextual(tables) => {
                tables.iter().try_for_each(|table| self.context(table.ok()?))
            }
            PositionSubtables::ChainContextual(tables) => {
                tables.iter().try_for_each(|table| self.chain(table.ok()?))
            }
            PositionSubtables::Pair(_) => self.note(PAIR),
            _ => self.note(1),
        }
    }

    fn font(&mut self, file: &FontFile) -> Option<()> {
        if let Ok(gsub) = file.gsub() {
            let lookups = gsub.lookup_list().ok()?.lookups();
            lookups.iter().try_for_each(|lookup| self.substitutions(lookup.ok()?.subtables().ok()?))?;
        }
        let lookups = file.gpos().ok()?.lookup_list().ok()?.lookups();
        lookups.iter().try_for_each(|lookup| self.positions(lookup.ok()?.subtables().ok()?))
    }
}

/// A table from before the field is left as it is.
pub fn set_max_context(file: &mut FontFile) {
    let Some(mut os2) = file.table(b"OS/2").map(<[u8]>::to_vec) else { return };
    let has_field = Reader::new(&os2).u16().is_ok_and(|version| version >= FIRST_VERSION);
    let Some(stated) = Reader::at(&os2, FIELD.start).u16().ok().filter(|_| has_field) else { return };
    let mut longest = Longest::default();
    if longest.font(file).is_none() {
        longest.glyphs = longest.glyphs.max(stated.into()).max(PAIR);
    }
    os2[FIELD].copy_from_slice(&u16::try_from(longest.glyphs).unwrap_or(u16::MAX).to_be_bytes());
    file.set(b"OS/2", os2);
}
