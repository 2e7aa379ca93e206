//! The pairs that a font lists as its own.

use crate::ruled_font::{A, B, C, UNITS_PER_EM, covering, positioning};
use glyphfield::Font;
use glyphfield::glyphs::{KerningPair, KerningSource};
use read_fonts::types::{GlyphId, GlyphId16, Tag};
use write_fonts::FontBuilder;
use write_fonts::tables::cmap::Cmap;
use write_fonts::tables::gpos::{PairPos, PairSet, PairValueRecord, PositionLookup, ValueRecord};
use write_fonts::tables::layout::{Lookup, LookupFlag};

/// Latin's `kern` feature has the pair A, B. Scripts that the font does not list fall back on it, but for Hebrew.
fn with_pair(first: ValueRecord, second: ValueRecord) -> FontBuilder<'static> {
    let pairs = PairSet::new(vec![PairValueRecord::new(B, first, second)]);
    let table = PairPos::format_1(covering(A), vec![pairs]);
    positioning(vec![PositionLookup::Pair(Lookup::new(LookupFlag::empty(), vec![table]))])
}

fn moved(units: i16) -> ValueRecord {
    ValueRecord::new().with_x_placement(units).with_x_advance(units)
}

/// The pairs of a font in which the glyphs A, B and C show `letters`.
fn listed(mut font: FontBuilder, letters: &str) -> Vec<KerningPair> {
    font.add_table(&Cmap::from_mappings(letters.chars().zip([A, B, C].map(GlyphId::from))).unwrap()).unwrap();
    let glyphs = [A, B, C].map(GlyphId16::to_u32);
    Font::new(font.build(), 0).unwrap().kerning_pairs(&glyphs, KerningSource::Font).unwrap()
}

fn pair(left: GlyphId16, right: GlyphId16, units: f32) -> KerningPair {
    KerningPair { left: left.to_u32(), right: right.to_u32(), value: units / f32::from(UNITS_PER_EM) }
}

#[test]
fn a_kern_is_the_change_in_distance_whichever_glyph_moves() {
    assert_eq!(listed(with_pair(ValueRecord::new(), moved(-80)), "abc"), [pair(A, B, -80.0)]);
    assert_eq!(listed(with_pair(moved(-80), ValueRecord::new()), "abc"), []);
}

#[test]
fn a_pair_from_the_right_is_listed_as_it_stands_on_the_page() {
    assert_eq!(listed(with_pair(moved(-80), ValueRecord::new()), "\u{631}\u{62F}c"), [pair(B, A, -80.0)]);
    assert_eq!(listed(with_pair(moved(-80), ValueRecord::new()), "\u{631}.c"), [pair(B, A, -80.0)]);
    // Arabic's figures run to the right.
    assert_eq!(listed(with_pair(ValueRecord::new(), moved(-80)), "\u{661}\u{662}c"), [pair(A, B, -80.0)]);
}

#[test]
fn the_kern_table_serves_only_a_script_that_gpos_does_not_kern() {
    let font = || {
        let mut font = with_pair(ValueRecord::new(), moved(-80));
        let table = [0, 1, 0, 20, 1, 1, 6, 0, 0, C.to_u16(), A.to_u16(), 30];
        font.add_raw(Tag::new(b"kern"), table.map(u16::to_be_bytes).concat());
        font
    };
    assert_eq!(listed(font(), "abc"), [pair(A, B, -80.0)]);
    assert_eq!(listed(font(), "\u{5D0}\u{5D1}\u{5D2}"), [pair(C, A, 30.0)]);
}
