//! Text that is laid out from a pack or a saved cache, against the same text from the font.

use crate::damaged_font::sans_with_damaged;
use crate::reference::{id, ids, resealed, sans, seeded};
use glyphfield::glyphs::{GlyphCache, KerningSource, PackOptions, PackSelection, PlacedGlyph};
use glyphfield::image::{Image, Paint, PixelFormat};
use glyphfield::render::{Hinting, RenderOptions};
use glyphfield::shape::Point;
use glyphfield::test_hooks::{compress, decompress};
use glyphfield::text::{Decoration, Direction, Layout, LayoutOptions};
use glyphfield::{ErrorKind, Font};
use proptest::prelude::*;
use proptest::sample::Index;
use read_fonts::{FontRef, types::Tag};
use std::ops::Range;
use std::sync::LazyLock;

/// What the samples in tests/released/0.2 were made of. The cache has it at 16 px with the font's own hints.
const SAMPLE_TEXT: &str = "office AV e\u{301}\u{323} (שָׁלוֹם] لا سَلام";
const SAMPLE_PACK: &[u8] = include_bytes!("../released/0.2/shaped.gfld");
const SAMPLE_CACHE: &[u8] = include_bytes!("../released/0.2/shaped-16.cache");

/// The fields are as coarse as they can be, since only layouts are compared.
fn quickly() -> PackOptions {
    PackOptions::default().with_error(1.0 / 16.0).with_hints(false)
}

fn pack_of(font: &Font, text: &str, features: &str, options: PackOptions) -> Font {
    let selection = PackSelection::default().with_text(text).with_features(features);
    Font::new(font.pack_with_report(&selection, &options, &|_, _| {}).unwrap(), 0).unwrap()
}

fn laid_out(text: &str, font: &Font, render: &RenderOptions, options: &LayoutOptions<'_>) -> Layout {
    Layout::new(text, std::slice::from_ref(font), render, options).unwrap()
}

/// Each glyph that is not a space with its place, in font units.
fn placed(text: &str, font: &Font, options: &LayoutOptions<'_>) -> Vec<(u32, [i32; 2])> {
    let render = RenderOptions::new(font.metrics().units_per_em as f32);
    let layout = laid_out(text, font, &render, options);
    let inked = layout.glyphs().iter().filter(|glyph| Some(glyph.glyph) != font.glyph_for(' '));
    inked
        .map(|glyph| (glyph.glyph, [glyph.position.x, glyph.position.y].map(|at| at.round() as i32)))
        .collect()
}

fn drawn(layout: &Layout, cache: &GlyphCache) -> Image {
    let plain = Decoration::default();
    let mut image = Image::new(layout.page_box(cache, &plain).unwrap(), PixelFormat::Grey8).unwrap();
    layout.draw(cache, Point::ZERO, &plain, &mut image.canvas(), &Paint::default()).unwrap();
    image
}

/// Where a section's bytes lie in a file, and where its length starts.
fn section(file: &[u8], tag: &[u8; 4]) -> Option<(usize, Range<usize>)> {
    let mut place = 16;
    while place < file.len() {
        let digits = 1 + file[place + 4..].iter().take_while(|&&byte| byte >= 0x80).count();
        let start = place + 4 + digits;
        let length =
            file[place + 4..start].iter().rev().fold(0, |sum, byte| sum << 7 | usize::from(byte & 0x7F));
        if file[place..].starts_with(tag) {
            return Some((place + 4, start..start + length));
        }
        place = start + length;
    }
    None
}

/// A file in which the bytes of its rules, before they are compressed, have been changed.
fn with_changed_rules(file: &[u8], change: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let (length_place, range) = section(file, b"SHAP").unwrap();
    let mut rules = decompress(&file[range.clone()]).unwrap();
    change(&mut rules);
    let coded = compress(&rules).unwrap();
    let length = [coded.len() as u8 | 0x80, (coded.len() >> 7) as u8];
    resealed([&file[..length_place], &length, &coded, &file[range.end..]].concat())
}

const ALPHABETS: [&str; 5] = [
    "AVTofil.(< ",
    "aeiué\u{301}\u{323}\u{308}",
    "שלוםב\u{5B8}\u{5BC}\u{5C1}(] ",
    "لامبسه\u{64E}\u{651}\u{200D} ",
    "ກນຳ\u{EC8}\u{EB4}§",
];
static PACKS: LazyLock<[Font; 5]> =
    LazyLock::new(|| ALPHABETS.map(|text| pack_of(&SANS, text, "", quickly())));
static SANS: LazyLock<Font> = LazyLock::new(sans);

fn random_text(alphabet: &str, picks: &[Index]) -> String {
    let characters: Vec<char> = alphabet.chars().collect();
    picks.iter().map(|pick| pick.get(&characters)).collect()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_pack_shapes_any_text_of_its_characters(which in 0..5_usize, direction in 0..3_usize, picks in prop::collection::vec(any::<Index>(), 1..16)) {
        let text = random_text(ALPHABETS[which], &picks);
        let direction = [Direction::Auto, Direction::RightToLeft, Direction::TopToBottom][direction];
        let options = LayoutOptions::default().with_direction(direction);
        prop_assert_eq!(placed(&text, &PACKS[which], &options), placed(&text, &SANS, &options), "{:?}", text);
    }

    #[test]
    fn wrong_rules_with_a_valid_checksum_are_survived(is_cache: bool, changes in prop::collection::vec(any::<(Index, u8)>(), 1..6)) {
        let file = with_changed_rules(if is_cache { SAMPLE_CACHE } else { SAMPLE_PACK }, |rules| {
            changes.iter().for_each(|(place, value)| *place.get_mut(rules) = *value);
        });
        let font = Font::new(file, 0).unwrap();
        let laid_out = Layout::new(SAMPLE_TEXT, std::slice::from_ref(&font), &RenderOptions::new(16.0), &LayoutOptions::default());
        let kerned = font.kerning_pairs(&ids(&SANS, "AV"), KerningSource::Font);
        for error in [laid_out.err(), kerned.err()].into_iter().flatten() {
            prop_assert_ne!(error.kind(), ErrorKind::Internal);
        }
    }

    #[test]
    fn wrong_advances_with_a_valid_checksum_are_survived(changes in prop::collection::vec(any::<(Index, u8)>(), 1..4)) {
        let mut file = SAMPLE_CACHE.to_vec();
        let (_, range) = section(&file, b"FITS").unwrap();
        changes.iter().for_each(|(place, value)| *place.get_mut(&mut file[range.clone()]) = *value);
        let render = RenderOptions::new(16.0).with_hinting(Hinting::Font);
        let outcome = Font::new(resealed(file), 0).and_then(|font| Layout::new("office", &[font], &render, &LayoutOptions::default()));
        prop_assert!(outcome.err().is_none_or(|error| error.kind() != ErrorKind::Internal));
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_font_with_damaged_rules_is_packed_and_saved(table in 0..4_usize, changes in prop::collection::vec(any::<(Index, u8)>(), 20)) {
        let mut bytes = dejavu::sans::regular().to_vec();
        let tag = Tag::new([b"GSUB", b"GPOS", b"GDEF", b"kern"][table]);
        let records = FontRef::new(dejavu::sans::regular()).unwrap().table_directory.table_records();
        let record = records.iter().find(|record| record.tag() == tag).unwrap();
        let table = &mut bytes[record.offset() as usize..][..record.length() as usize];
        changes.iter().for_each(|(place, value)| *place.get_mut(table) = *value);
        let font = Font::new(bytes, 0).unwrap();
        let pack = pack_of(&font, "fiلا\u{64E}", "", quickly());
        prop_assert!(pack.glyph_for('f').is_some());
        prop_assert!(GlyphCache::default().save(&font).is_ok());
    }
}

#[test]
fn every_build_reads_the_samples() {
    let options = LayoutOptions::default();
    let pack = Font::new(SAMPLE_PACK, 0).unwrap();
    assert_eq!(placed(SAMPLE_TEXT, &pack, &options), placed(SAMPLE_TEXT, &SANS, &options));
    let render = RenderOptions::new(16.0).with_hinting(Hinting::Font);
    let [saved, own] = [Font::new(SAMPLE_CACHE, 0).unwrap(), sans()]
        .map(|font| drawn(&laid_out(SAMPLE_TEXT, &font, &render, &options), &GlyphCache::default()));
    assert_eq!(saved.place(), own.place());
    assert!(crate::reference::largest_difference(&saved, &own) <= 8);
}

#[test]
fn a_list_of_glyphs_gets_its_ligatures_and_reports_only_itself() {
    let calls = std::cell::Cell::new(0);
    let bytes =
        SANS.pack_with_progress(&ids(&SANS, "fi"), &quickly(), &|| calls.set(calls.get() + 1)).unwrap();
    let ligature = placed("fi", &Font::new(bytes, 0).unwrap(), &LayoutOptions::default());
    assert_eq!((ligature.len(), ligature[0].0, calls.get()), (1, id(&SANS, 'ﬁ'), 3));
}

#[test]
fn an_accent_is_drawn_however_it_is_written() {
    let options = LayoutOptions::default();
    for [packed, written] in [["é", "e\u{301}"], ["e\u{301}", "é"]] {
        assert_eq!(
            placed(written, &pack_of(&SANS, packed, "", quickly()), &options),
            placed("é", &SANS, &options)
        );
    }
}

#[test]
fn features_are_kept_and_left_out_on_request() {
    let with = |features| LayoutOptions::default().with_features(features);
    let plain = placed("a", &SANS, &with(""));
    let alternate = placed("a", &SANS, &with("salt"));
    assert_ne!(plain, alternate);
    for (kept, wanted) in [("", &plain), ("salt", &alternate), ("*", &alternate), ("*,-salt", &plain)] {
        assert_eq!(&placed("a", &pack_of(&SANS, "a", kept, quickly()), &with("salt")), wanted, "{kept}");
    }
    let unligated = pack_of(&SANS, "fi", "-liga", quickly());
    assert_eq!(
        (placed("fi", &unligated, &with("")), unligated.glyph_for('ﬁ')),
        (placed("fi", &SANS, &with("-liga")), None)
    );

    assert!(!pack_of(&SANS, "AV", "-*", quickly()).has_kerning());

    let refused = |selection: PackSelection<'_>| SANS.glyphs_to_pack(&selection).unwrap_err().kind();
    assert_eq!(refused(PackSelection::default().with_features("small caps")), ErrorKind::InvalidArgument);
    assert_eq!(refused(PackSelection::default().with_text("a永")), ErrorKind::NotFound);
}

#[test]
fn a_pack_keeps_the_kerning_that_was_chosen() {
    let glyphs = ids(&SANS, "AVfi");
    for source in [KerningSource::Font, KerningSource::None, KerningSource::Optical] {
        let pack = pack_of(&SANS, "AVfi", "", quickly().with_kerning(source));
        let wanted = placed("AVfiVA", &SANS, &LayoutOptions::default().with_kerning(source));
        for asked in [KerningSource::Font, KerningSource::Optical] {
            let found = placed("AVfiVA", &pack, &LayoutOptions::default().with_kerning(asked));
            assert!(
                found.iter().zip(&wanted).all(|(a, b)| a.0 == b.0 && a.1[0].abs_diff(b.1[0]) <= 1),
                "{source:?}"
            );
        }
        let listed = pack.kerning_pairs(&glyphs, KerningSource::Font).unwrap();
        assert_eq!(listed.len(), SANS.kerning_pairs(&glyphs, source).unwrap().len());
        assert_eq!(pack.has_kerning(), source != KerningSource::None);
    }
}

#[test]
fn a_pack_for_the_first_release_lists_its_pairs_too() {
    let file = SANS.pack(&ids(&SANS, "AV"), &quickly().with_format_version(1)).unwrap();
    let (_, pairs) = section(&file, b"KERN").unwrap();
    assert_eq!(file[pairs.start], 3);
    let options = LayoutOptions::default();
    assert_eq!(placed("AVA", &Font::new(file, 0).unwrap(), &options), placed("AVA", &SANS, &options));
}

#[test]
fn rules_are_cut_to_the_glyphs_and_left_out_if_none_apply() {
    let rule_bytes = |text: &str| {
        let file = SANS.pack(&ids(&SANS, text), &quickly()).unwrap();
        section(&file, b"SHAP").map(|(_, range)| range.len())
    };
    assert_eq!(rule_bytes("123"), None);
    // The font's tables have 48 kB.
    assert!(rule_bytes("AVfi").is_some_and(|bytes| bytes < 300));
}

#[test]
fn a_faulty_ligature_is_left_out_and_its_letters_are_drawn() {
    let font = Font::new(sans_with_damaged('ﬁ'), 0).unwrap();
    let faults = std::cell::RefCell::new(Vec::new());
    let note =
        |glyph: u32, fault: Option<&glyphfield::Error>| faults.borrow_mut().extend(fault.map(|_| glyph));
    let pack = Font::new(
        font.pack_with_report(&PackSelection::default().with_text("fi"), &quickly(), &note).unwrap(),
        0,
    );
    assert_eq!(faults.into_inner(), ids(&font, "ﬁ"));
    assert_eq!(placed("fi", &pack.unwrap(), &LayoutOptions::default()).len(), 2);
}

#[test]
fn apples_state_machines_are_kept() {
    use font_test_data::morx;
    let options = LayoutOptions::default();
    for bytes in [morx::ONE, morx::FOUR, morx::FORTY_ONE] {
        let font = Font::new(bytes, 0).unwrap();
        let text: String =
            font.characters().into_iter().map(|entry| entry.0).filter(char::is_ascii_alphabetic).collect();
        let text = format!("{text}ac PQRABXYZ").replace(|character| font.glyph_for(character).is_none(), "");
        assert_eq!(
            placed(&text, &pack_of(&font, &text, "", quickly()), &options),
            placed(&text, &font, &options)
        );
    }
}

#[test]
fn a_variation_sequence_is_packed_only_with_its_selector() {
    let font = Font::new(font_test_data::CMAP14_FONT1, 0).unwrap();
    let sequence = "\u{4E08}\u{E0100}";
    let variant = placed(sequence, &font, &LayoutOptions::default())[0].0;
    let has_it =
        |text| font.glyphs_to_pack(&PackSelection::default().with_text(text)).unwrap().contains(&variant);
    assert_eq!([has_it("\u{4E08}"), has_it(sequence)], [false, true]);
}

#[test]
fn a_saved_cache_redraws_the_text_that_filled_it() {
    let text = format!("{SAMPLE_TEXT}\nwarm 1101 ນຳ");
    let options = LayoutOptions::default().with_features("salt");
    for hinting in [Hinting::None, Hinting::Light, Hinting::Full, Hinting::Font, Hinting::Fallback] {
        let render = RenderOptions::new(13.0).with_hinting(hinting);
        let mut font = sans();
        let wanted = drawn(&laid_out(&text, &font, &render, &options), &GlyphCache::default());
        // The second cache is filled from the first.
        for _ in 0..2 {
            let cache = GlyphCache::default();
            drawn(&laid_out(&text, &font, &render, &options), &cache);
            font = Font::new(cache.save(&font).unwrap(), 0).unwrap();
            let layout = laid_out(&text, &font, &render, &options);
            assert!(
                layout.missing().is_empty() && drawn(&layout, &GlyphCache::default()) == wanted,
                "{hinting:?}"
            );
        }
    }
}

#[test]
fn a_saved_cache_cuts_its_text_where_the_font_did() {
    let render = RenderOptions::new(17.0);
    for text in ["Hello wonderful world", "Save changes", "Downloads", "المستشفيات لا"] {
        for (width, lines) in (30..125).step_by(6).zip([1, 2].into_iter().cycle()) {
            let options = LayoutOptions::default().with_width(width as f32).with_max_lines(lines);
            let cache = GlyphCache::default();
            let wanted = drawn(&laid_out(text, &SANS, &render, &options), &cache);
            let saved = Font::new(cache.save(&SANS).unwrap(), 0).unwrap();
            let layout = laid_out(text, &saved, &render, &options);
            assert!(drawn(&layout, &GlyphCache::default()) == wanted, "{text} in {lines} of {width}");
        }
    }
}

#[test]
fn a_soft_hyphen_brings_a_hyphen() {
    let text = "won\u{AD}der";
    let options = LayoutOptions::default().with_width(2.6 * SANS.metrics().units_per_em as f32);
    let wanted = placed(text, &SANS, &options);
    assert!(wanted.iter().any(|glyph| Some(glyph.0) == SANS.glyph_for('-')));
    assert_eq!(placed(text, &pack_of(&SANS, text, "", quickly()), &options), wanted);
}

#[test]
fn long_and_short_data_come_back_unless_they_are_cut_short() {
    for length in [0, 300, 8192, 8193, 100_000] {
        let bytes: Vec<u8> = (0..length).map(|at: u32| (at / 7 % 13 * at) as u8).collect();
        let coded = compress(&bytes).unwrap();
        assert!(decompress(&coded).unwrap() == bytes, "{length}");
        assert!(length == 0 || decompress(&coded[..coded.len() / 2]).is_err(), "{length}");
    }
}

#[test]
fn a_saved_cache_has_both_the_fonts_kerning_and_the_optical_kerning_that_was_used() {
    let font = sans();
    let cache = GlyphCache::default();
    let options = [KerningSource::Font, KerningSource::Optical]
        .map(|source| LayoutOptions::default().with_kerning(source));
    let lay_out =
        |font: &Font| options.map(|options| laid_out("AVAW To", font, &RenderOptions::new(60.0), &options));
    let wanted = lay_out(&font).map(|layout| drawn(&layout, &cache));
    assert!(wanted[0] != wanted[1]);
    let saved = Font::new(cache.save(&font).unwrap(), 0).unwrap();
    assert!(lay_out(&saved).map(|layout| drawn(&layout, &GlyphCache::default())) == wanted);
}

#[test]
fn saved_caches_stand_in_for_a_list_of_fonts() {
    let fonts = [crate::truth::serif(), sans()];
    let lay_out =
        |fonts: &[Font]| Layout::new("fi ببب", fonts, &RenderOptions::new(20.0), &LayoutOptions::default());
    let cache = GlyphCache::default();
    let wanted = drawn(&lay_out(&fonts).unwrap(), &cache);
    let saved = fonts.map(|font| Font::new(cache.save(&font).unwrap(), 0).unwrap());
    assert_eq!(drawn(&lay_out(&saved).unwrap(), &GlyphCache::default()), wanted);
}

#[test]
fn a_cache_of_single_letters_draws_them_without_the_ligature_that_it_lacks() {
    let cache = GlyphCache::default();
    let render = RenderOptions::new(20.0);
    let run = ids(&SANS, "fi").into_iter().map(|glyph| PlacedGlyph { glyph, position: Point::ZERO });
    cache.pixel_box(&SANS, &Vec::from_iter(run), &render).unwrap();
    let layout = laid_out(
        "fix",
        &Font::new(cache.save(&SANS).unwrap(), 0).unwrap(),
        &render,
        &LayoutOptions::default(),
    );
    assert_eq!(crate::layouts::glyph_ids(&layout)[..2], ids(&SANS, "fi"));
    assert_eq!(layout.missing(), ['x']);
}
