//! The words that a font remembers must never change how a text is shaped.

use crate::layouts::{shaped_by_layout, shaped_whole};
use crate::ruled_font::{
    A, B, C, OTHER, Owner, SPACE, UNITS_PER_EM, covering, kerning, kerning_by_states, plain_font,
    positioning, substituting,
};
use glyphfield::Font;
use read_fonts::types::GlyphId16;
use write_fonts::FontBuilder;
use write_fonts::tables::gdef::Gdef;
use write_fonts::tables::gpos::{
    AnchorTable, CursivePos, EntryExitRecord, PairPos, PairSet, PairValueRecord, PositionLookup, SinglePos,
    ValueRecord,
};
use write_fonts::tables::gsub::{
    Ligature, LigatureSet, LigatureSubst, MultipleSubst, ReverseChainSingleSubst, Sequence, SingleSubst,
    SubstitutionLookup,
};
use write_fonts::tables::layout::{
    ChainedClassSequenceRule, ChainedClassSequenceRuleSet, ChainedSequenceContext, ChainedSequenceRule,
    ChainedSequenceRuleSet, ClassDef, ClassSequenceRule, ClassSequenceRuleSet, CoverageTable, Lookup,
    LookupFlag, SequenceContext, SequenceLookupRecord, SequenceRule, SequenceRuleSet,
};

const USUAL: Owner = Owner::Listed(b"calt");

/// Texts that are long enough to be shaped by words, and that have the same words in other orders.
fn texts<'a>(words: &'a [&str], count: usize) -> impl Iterator<Item = String> + 'a {
    let mut state = 1_u32;
    let mut next_word = move || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        words[(state >> 16) as usize % words.len()]
    };
    (0..count).map(move |_| (0..80).map(|_| next_word()).collect::<Vec<_>>().join(" "))
}

#[track_caller]
fn assert_shaped_as_whole(name: &str, mut font: FontBuilder<'_>, features: &str) {
    let bytes = font.build();
    let font = Font::new(bytes.clone(), 0).unwrap();
    let plain = plain_font().build();
    let mut has_effect = false;
    for text in texts(&["a", "b", "c", "ab", "ba", "ca", "bc", "aa", ""], 12) {
        let wanted = shaped_whole(&bytes, &text, features);
        has_effect |= wanted != shaped_whole(&plain, &text, features);
        assert!(shaped_by_layout(&font, UNITS_PER_EM.into(), &text, features) == wanted, "{name}: {text:?}");
    }
    assert!(has_effect, "{name}: the font's rule never applies");
}

fn lookup<T: Default>(table: T) -> Lookup<T> {
    Lookup::new(LookupFlag::empty(), vec![table])
}

fn ligature(flag: LookupFlag, first: GlyphId16, rest: &[GlyphId16]) -> SubstitutionLookup {
    let set = LigatureSet::new(vec![Ligature::new(OTHER, rest.to_vec())]);
    SubstitutionLookup::Ligature(Lookup::new(flag, vec![LigatureSubst::format_1(covering(first), vec![set])]))
}

fn across_space() -> SubstitutionLookup {
    ligature(LookupFlag::empty(), A, &[SPACE, B])
}

fn replacing(glyph: GlyphId16) -> SubstitutionLookup {
    SubstitutionLookup::Single(lookup(SingleSubst::format_2(covering(glyph), vec![OTHER])))
}

fn calls() -> Vec<SequenceLookupRecord> {
    vec![SequenceLookupRecord::new(0, 1)]
}

fn coverages(glyphs: &[GlyphId16]) -> Vec<CoverageTable> {
    glyphs.iter().copied().map(covering).collect()
}

/// The letters a and b are in classes 1 and 2.
fn classes(of_space: u16) -> ClassDef {
    ClassDef::format_1(SPACE, vec![of_space, 1, 2])
}

/// Rules of each format for an a that comes before a space and a b.
fn contexts() -> Vec<SequenceContext> {
    let by_glyphs = SequenceRuleSet::new(vec![SequenceRule::new(vec![SPACE, B], calls())]);
    let by_classes = |of_space| {
        let set = ClassSequenceRuleSet::new(vec![ClassSequenceRule::new(vec![of_space, 2], calls())]);
        SequenceContext::format_2(covering(A), classes(of_space), vec![None, Some(set)])
    };
    vec![
        SequenceContext::format_1(covering(A), vec![Some(by_glyphs)]),
        by_classes(0),
        by_classes(3),
        SequenceContext::format_3(coverages(&[A, SPACE, B]), calls()),
    ]
}

/// Rules of each format for an a, with a space and a b in their backtrack, their input or their lookahead.
fn chained_contexts() -> Vec<ChainedSequenceContext> {
    let mut contexts = Vec::new();
    for part in 0..3 {
        let glyphs = |own: usize| if own == part { vec![SPACE, B] } else { Vec::new() };
        let rule = ChainedSequenceRule::new(glyphs(0), glyphs(1), glyphs(2), calls());
        let sets = vec![Some(ChainedSequenceRuleSet::new(vec![rule]))];
        contexts.push(ChainedSequenceContext::format_1(covering(A), sets));
        for of_space in [0, 3] {
            let listed = |own: usize| if own == part { vec![of_space, 2] } else { Vec::new() };
            let defined = |own: usize| classes(if own == part { of_space } else { 4 });
            let rule = ChainedClassSequenceRule::new(listed(0), listed(1), listed(2), calls());
            let sets = vec![None, Some(ChainedClassSequenceRuleSet::new(vec![rule]))];
            contexts.push(ChainedSequenceContext::format_2(
                covering(A),
                defined(0),
                defined(1),
                defined(2),
                sets,
            ));
        }
        let input = coverages(&[vec![A], glyphs(1)].concat());
        contexts.push(ChainedSequenceContext::format_3(
            coverages(&glyphs(0)),
            input,
            coverages(&glyphs(2)),
            calls(),
        ));
    }
    contexts
}

fn pair(first: GlyphId16, second: GlyphId16, second_value: ValueRecord) -> PositionLookup {
    let record = PairValueRecord::new(second, ValueRecord::new().with_x_advance(-50), second_value);
    PositionLookup::Pair(lookup(PairPos::format_1(covering(first), vec![PairSet::new(vec![record])])))
}

#[test]
fn real_fonts_shape_remembered_words_as_the_whole_text() {
    let long = "Pneumonoultramicroscopicsilicovolcanoconiosis";
    let latin = [
        "office",
        "AVATAR",
        "To",
        "T",
        "A",
        "fly",
        "e\u{301}",
        "\u{301}x",
        "y.",
        "",
        "f\u{200C}i",
        "of\u{AD}fer",
        "1\u{A0}V",
        "“A”",
        "f",
        "i",
        long,
        &long[..29],
        &long[..30],
        &long[..31],
        "\u{200D}",
        "naïve",
    ];
    let cyrillic = ["ГА", "Уф", "б", "и\u{306}", "", "Т."];
    let fonts = [dejavu::sans::regular(), dejavu::serif::italic(), dejavu::sans_mono::regular()];
    for bytes in fonts {
        let font = Font::new(bytes, 0).unwrap();
        for features in ["", "-liga", "dlig,salt", "-kern", ""] {
            for text in texts(&latin, 3).chain(texts(&cyrillic, 2)).chain(texts(&["1⁄2", "a", "3"], 1)) {
                let found = shaped_by_layout(&font, 2048.0, &text, features);
                assert!(found == shaped_whole(bytes, &text, features), "{features}: {text:?}");
            }
        }
    }
}

#[test]
fn more_words_than_a_font_keeps_are_shaped_alike() {
    let bytes = dejavu::sans::regular();
    let font = Font::new(bytes, 0).unwrap();
    for first in (0..5000).step_by(450) {
        let text: String = (first..first + 500).map(|number| format!("V{number:x} ")).collect();
        assert!(shaped_by_layout(&font, 2048.0, &text, "") == shaped_whole(bytes, &text, ""), "{first}");
    }
}

#[test]
fn substitutions_may_cross_a_space() {
    let check = |name, lookups| assert_shaped_as_whole(name, substituting(USUAL, lookups), "");
    check("within a word", vec![ligature(LookupFlag::empty(), A, &[B])]);
    check("over a space", vec![across_space()]);
    check("up to a space", vec![ligature(LookupFlag::empty(), A, &[SPACE])]);
    check("from a space", vec![ligature(LookupFlag::empty(), SPACE, &[B])]);
    let reverse = ReverseChainSingleSubst::format_1(covering(A), vec![], coverages(&[SPACE, B]), vec![OTHER]);
    check("reverse", vec![SubstitutionLookup::Reverse(lookup(reverse))]);
    let caller = SequenceContext::format_3(coverages(&[A]), calls());
    check("nested", vec![SubstitutionLookup::Contextual(lookup(caller.into())), across_space()]);
}

#[test]
fn contexts_of_every_format_may_cross_a_space() {
    let moving = || {
        let value = ValueRecord::new().with_x_advance(70);
        PositionLookup::Single(lookup(SinglePos::format_1(covering(A), value)))
    };
    for (index, context) in contexts().into_iter().enumerate() {
        let name = format!("context {index}");
        let first = SubstitutionLookup::Contextual(lookup(context.clone().into()));
        assert_shaped_as_whole(&name, substituting(USUAL, vec![first, replacing(A)]), "");
        let first = PositionLookup::Contextual(lookup(context.into()));
        assert_shaped_as_whole(&name, positioning(vec![first, moving()]), "");
    }
    for (index, context) in chained_contexts().into_iter().enumerate() {
        let name = format!("chained context {index}");
        let first = SubstitutionLookup::ChainContextual(lookup(context.clone().into()));
        assert_shaped_as_whole(&name, substituting(USUAL, vec![first, replacing(A)]), "");
        let first = PositionLookup::ChainContextual(lookup(context.into()));
        assert_shaped_as_whole(&name, positioning(vec![first, moving()]), "");
    }
}

#[test]
fn a_lookup_may_skip_the_space() {
    let flags = [LookupFlag::IGNORE_BASE_GLYPHS, LookupFlag::IGNORE_LIGATURES, LookupFlag::IGNORE_MARKS];
    for (class, flag) in (1..).zip(flags) {
        let mut font = substituting(USUAL, vec![ligature(flag, A, &[B])]);
        font.add_table(&Gdef::new(Some(ClassDef::format_1(SPACE, vec![class])), None, None, None)).unwrap();
        assert_shaped_as_whole(&format!("class {class}"), font, "");
    }
}

#[test]
fn every_feature_that_applies_is_searched() {
    let check =
        |name, owner, asked| assert_shaped_as_whole(name, substituting(owner, vec![across_space()]), asked);
    check("asked for", Owner::Listed(b"ss01"), "ss01");
    check("the shaper's own", Owner::Listed(b"HARF"), "");
    check("the shaper's own, late", Owner::Listed(b"BUZZ"), "");
}

#[test]
fn a_required_feature_is_searched_whatever_its_tag() {
    assert_shaped_as_whole("required", substituting(Owner::Required(b" RQD"), vec![across_space()]), "");
}

#[test]
fn a_rule_may_delete_a_whole_word() {
    let deleting = MultipleSubst::format_1(covering(C), vec![Sequence::new(Vec::new())]);
    let bytes = substituting(USUAL, vec![SubstitutionLookup::Multiple(lookup(deleting))]).build();
    let font = Font::new(bytes.clone(), 0).unwrap();
    let text = format!("c{}", " ab".repeat(40));
    assert!(shaped_by_layout(&font, UNITS_PER_EM.into(), &text, "") == shaped_whole(&bytes, &text, ""));
}

#[test]
fn pairs_and_attachments_may_hold_the_space() {
    for (first, second) in [(A, SPACE), (SPACE, B), (SPACE, SPACE), (A, B)] {
        let name = format!("{first} and {second}");
        let none = ValueRecord::new;
        for value in [none(), none().with_x_advance(30), none().with_x_placement(30)] {
            assert_shaped_as_whole(&name, positioning(vec![pair(first, second, value)]), "");
        }
        for value in [-81, -1, 1] {
            assert_shaped_as_whole(&name, kerning(first, second, value), "");
        }
    }
    let anchors =
        |x| EntryExitRecord::new(Some(AnchorTable::format_1(x, 0)), Some(AnchorTable::format_1(300, 0)));
    let cursive =
        CursivePos::format_1(CoverageTable::format_1(vec![SPACE, A]), vec![anchors(0), anchors(20)]);
    assert_shaped_as_whole("cursive", positioning(vec![PositionLookup::Cursive(lookup(cursive))]), "");
}

#[test]
fn a_state_machine_may_kern_across_words() {
    assert_shaped_as_whole("states", kerning_by_states(), "");
}
