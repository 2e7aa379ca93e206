//! Fonts without outlines, whose shaping rules are ones that few real fonts have.

use read_fonts::types::{GlyphId, GlyphId16, Tag};
use write_fonts::FontBuilder;
use write_fonts::tables::cmap::Cmap;
use write_fonts::tables::gpos::{Gpos, PositionLookup};
use write_fonts::tables::gsub::{Gsub, SubstitutionLookup};
use write_fonts::tables::hmtx::{Hmtx, LongMetric};
use write_fonts::tables::layout::{
    CoverageTable, Feature, FeatureList, FeatureRecord, LangSys, LookupList, Script, ScriptList, ScriptRecord,
};
use write_fonts::tables::{head::Head, hhea::Hhea, maxp::Maxp};

pub const UNITS_PER_EM: u16 = 1024;
pub const SPACE: GlyphId16 = GlyphId16::new(1);
pub const A: GlyphId16 = GlyphId16::new(2);
pub const B: GlyphId16 = GlyphId16::new(3);
pub const C: GlyphId16 = GlyphId16::new(4);
/// No character has it.
pub const OTHER: GlyphId16 = GlyphId16::new(5);
const GLYPH_COUNT: u16 = 6;

/// The feature that a font's first lookup belongs to. The rest are there to be called by it.
#[derive(Clone, Copy)]
pub enum Owner {
    Listed(&'static [u8; 4]),
    Required(&'static [u8; 4]),
}

impl Owner {
    fn lists(self) -> (ScriptList, FeatureList) {
        let (tag, language) = match self {
            Self::Listed(tag) => (tag, LangSys::new(vec![0])),
            Self::Required(tag) => (tag, LangSys { required_feature_index: 0, ..LangSys::default() }),
        };
        let script = ScriptRecord::new(Tag::new(b"latn"), Script::new(Some(language), Vec::new()));
        let feature = FeatureRecord::new(Tag::new(tag), Feature::new(None, vec![0]));
        (ScriptList::new(vec![script]), FeatureList::new(vec![feature]))
    }
}

pub fn covering(glyph: GlyphId16) -> CoverageTable {
    CoverageTable::format_1(vec![glyph])
}

/// It has the space and the letters a, b and c.
pub fn plain_font() -> FontBuilder<'static> {
    let characters = [(' ', SPACE), ('a', A), ('b', B), ('c', C)];
    let metrics = (0..GLYPH_COUNT).map(|glyph| LongMetric::new(400 + 30 * glyph, 0));
    let mut builder = FontBuilder::new();
    builder.add_table(&Head { units_per_em: UNITS_PER_EM, ..Head::default() }).unwrap();
    builder.add_table(&Maxp::new(GLYPH_COUNT)).unwrap();
    builder.add_table(&Hhea { number_of_h_metrics: GLYPH_COUNT, ..Hhea::default() }).unwrap();
    builder.add_table(&Hmtx::new(metrics.collect(), Vec::new())).unwrap();
    let mappings = characters.map(|(character, glyph)| (character, GlyphId::from(glyph)));
    builder.add_table(&Cmap::from_mappings(mappings).unwrap()).unwrap();
    builder
}

pub fn substituting(owner: Owner, lookups: Vec<SubstitutionLookup>) -> FontBuilder<'static> {
    let (scripts, features) = owner.lists();
    let mut builder = plain_font();
    builder.add_table(&Gsub::new(scripts, features, LookupList::new(lookups))).unwrap();
    builder
}

pub fn positioning(lookups: Vec<PositionLookup>) -> FontBuilder<'static> {
    let (scripts, features) = Owner::Listed(b"kern").lists();
    let mut builder = plain_font();
    builder.add_table(&Gpos::new(scripts, features, LookupList::new(lookups))).unwrap();
    builder
}

fn with_kern_table(words: &[u16]) -> FontBuilder<'static> {
    let mut builder = plain_font();
    builder.add_raw(Tag::new(b"kern"), words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<u8>>());
    builder
}

/// It has one pair in an old `kern` table.
pub fn kerning(left: GlyphId16, right: GlyphId16, value: i16) -> FontBuilder<'static> {
    with_kern_table(&[0, 1, 0, 20, 1, 1, 6, 0, 0, left.to_u16(), right.to_u16(), value as u16])
}

/// It has a state machine in Apple's `kern` table, which moves the first b after each a, however far away.
pub fn kerning_by_states() -> FontBuilder<'static> {
    const CLASSES: u16 = 10;
    const STATES: u16 = 16;
    const ENTRIES: u16 = 34;
    const VALUES: u16 = 46;
    const AFTER_A: u16 = STATES + 12;
    const PUSH: u16 = 0x8000;
    let headers = [1, 0, 0, 1, 0, 8 + VALUES + 2, 1, 0, 6, CLASSES, STATES, ENTRIES, VALUES];
    let classes = [A.to_u16(), 2, 0x0405];
    let states = [0, 0, 0x0100, 0, 0, 0x0100, 0x0001, 0x0101, 0x0102];
    let entries = [STATES, 0, AFTER_A, 0, STATES, PUSH | VALUES];
    with_kern_table(&[&headers[..], &classes, &states, &entries, &[101]].concat())
}
