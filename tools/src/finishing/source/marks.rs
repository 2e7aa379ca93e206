//! Turns anchors into the tables that put a combining mark on its letter.

use super::{AnchorSource, GlyphSource};
use std::collections::BTreeSet;
use write_fonts::OtRound;
use write_fonts::tables::gdef::Gdef;
use write_fonts::tables::gpos::builders::{AnchorBuilder, MarkToBaseBuilder};
use write_fonts::tables::gpos::{Gpos, MarkBasePos, PositionLookup, PositionLookupList};
use write_fonts::tables::layout::builders::Builder;
use write_fonts::tables::layout::{
    Feature, FeatureList, FeatureRecord, LangSys, Lookup, LookupFlag, Script, ScriptList, ScriptRecord,
};
use write_fonts::tables::variations::ivs_builder::VariationStoreBuilder;
use write_fonts::types::{GlyphId16, Tag};

const BASE_CLASS: u16 = 1;
const MARK_CLASS: u16 = 3;

pub(super) struct MarkTables {
    pub gdef: Gdef,
    pub gpos: Gpos,
}

/// The name of the anchor that a glyph attaches to, and its own anchor, if it is a combining mark.
/// A spacing accent may have such an anchor too, for composing letters.
fn attachment(glyph: &GlyphSource) -> Option<(&str, &AnchorSource)> {
    let mut own = glyph.anchors.iter().filter(|_| glyph.advance == 0.0);
    own.find_map(|anchor| Some((anchor.name.strip_prefix('_')?, anchor)))
}

/// Nothing if no mark has a letter to attach to.
pub(super) fn mark_tables(glyphs: &[GlyphSource]) -> Option<MarkTables> {
    let place = |anchor: &AnchorSource| {
        AnchorBuilder::new(anchor.position.x.ot_round(), anchor.position.y.ot_round())
    };
    let numbered = || (0..=u16::MAX).map(GlyphId16::new).zip(glyphs);
    let mut builder = MarkToBaseBuilder::default();
    let mut names = BTreeSet::new();
    for (id, glyph) in numbered() {
        if let Some((name, anchor)) = attachment(glyph) {
            builder.insert_mark(id, name, place(anchor)).ok()?;
            names.insert(name);
        }
    }
    for (id, glyph) in numbered().filter(|(_, glyph)| attachment(glyph).is_none()) {
        for anchor in glyph.anchors.iter().filter(|anchor| names.contains(anchor.name.as_str())) {
            builder.insert_base(id, &anchor.name, place(anchor));
        }
    }
    if builder.is_empty() {
        return None;
    }
    let subtables = builder.build(&mut VariationStoreBuilder::new(0)).into_iter().map(MarkBasePos::Format1);
    let lookup = PositionLookup::MarkToBase(Lookup::new(LookupFlag::empty(), subtables.collect()));
    let script = ScriptRecord::new(Tag::new(b"DFLT"), Script::new(Some(LangSys::new(vec![0])), Vec::new()));
    let feature = FeatureRecord::new(Tag::new(b"mark"), Feature::new(None, vec![0]));
    let class = |glyph| if attachment(glyph).is_some() { MARK_CLASS } else { BASE_CLASS };
    let classes = numbered().skip(1).map(|(id, glyph)| (id, class(glyph))).collect();
    Some(MarkTables {
        gdef: Gdef::new(Some(classes), None, None, None),
        gpos: Gpos::new(
            ScriptList::new(vec![script]),
            FeatureList::new(vec![feature]),
            PositionLookupList::new(vec![lookup]),
        ),
    })
}
