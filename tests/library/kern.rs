use crate::truth::{edges, serif};
use glyphfield::glyphs::{KerningPair, KerningSource};
use glyphfield::kern::{Class, ClassTable, GlyphSectors, KernOptions, Kerner, Method, Script};
use glyphfield::{ErrorKind, Font};

fn glyphs(font: &Font, text: &str) -> Vec<u32> {
    text.chars().map(|character| font.glyph_for(character).unwrap()).collect()
}

fn kerner(font: &Font, change: impl FnOnce(&mut KernOptions)) -> Kerner {
    let mut options = KernOptions::default();
    change(&mut options);
    font.kerner(&options).unwrap()
}

fn kern(font: &Font, kerner: &Kerner, pair: &str) -> f32 {
    let pair = glyphs(font, pair);
    kerner.pair(pair[0], pair[1])
}

fn given(font: &Font, pairs: &[(&str, f32)]) -> Vec<KerningPair> {
    let pair =
        |&(text, value)| KerningPair { left: glyphs(font, text)[0], right: glyphs(font, text)[1], value };
    pairs.iter().map(pair).collect()
}

/// A pair's kern in a table, which is zero if a glyph is in no class.
fn by_class(table: &ClassTable, first: u32, second: u32) -> f32 {
    let class = |classes: &[Class], glyph| classes.iter().position(|class| class.glyphs.contains(&glyph));
    let cell = class(table.firsts(), first).zip(class(table.seconds(), second));
    cell.map_or(0.0, |(row, column)| table.values()[row * table.seconds().len() + column])
}

fn every_pair(glyphs: &[u32]) -> impl Iterator<Item = (u32, u32)> {
    glyphs.iter().flat_map(move |&first| glyphs.iter().map(move |&second| (first, second)))
}

/// How far a glyph's ink reaches left and right on each of many scan lines.
fn extents(font: &Font, glyph: u32) -> Vec<(f32, f32)> {
    let mut extents = vec![(f32::INFINITY, f32::NEG_INFINITY); 400];
    for [from, to] in edges(&font.outline(glyph).unwrap()) {
        let line = |y: f32| ((y + 0.5) * 200.0).ceil() as usize;
        let first = line(from.y.min(to.y));
        let end = line(from.y.max(to.y));
        for (line, extent) in (first..).zip(&mut extents[first..end]) {
            let x = from.x + (to.x - from.x) * (line as f32 / 200.0 - 0.5 - from.y) / (to.y - from.y);
            *extent = (extent.0.min(x), extent.1.max(x));
        }
    }
    extents
}

fn gap(first: &[(f32, f32)], distance: f32, second: &[(f32, f32)]) -> f32 {
    first
        .iter()
        .zip(second)
        .map(|(first, second)| distance + second.0 - first.1)
        .fold(f32::INFINITY, f32::min)
}

#[test]
fn open_pairs_are_closed_and_straight_ones_left_in_upright_and_italic() {
    for bytes in
        [dejavu::serif::regular(), dejavu::serif::italic(), dejavu::sans::regular(), dejavu::sans::oblique()]
    {
        let font = Font::new(bytes, 0).unwrap();
        let kerner = kerner(&font, |_| ());
        for pair in ["AV", "To", "LT", "Y.", "ГА", "ΑΥ"] {
            assert!(kern(&font, &kerner, pair) < -0.025, "{font:?} {pair}: {}", kern(&font, &kerner, pair));
        }
        for pair in ["HH", "nn", "Hn", "MI"] {
            assert!(
                kern(&font, &kerner, pair).abs() < 0.012,
                "{font:?} {pair}: {}",
                kern(&font, &kerner, pair)
            );
        }
    }
}

#[test]
fn what_is_set_on_a_grid_or_joined_is_left_alone() {
    assert!(kerner(&Font::new(dejavu::sans_mono::regular(), 0).unwrap(), |_| ()).glyphs().is_empty());
    let font = Font::new(dejavu::sans::regular(), 0).unwrap();
    let kerned = kerner(&font, |_| ()).glyphs();
    assert!(glyphs(&font, "0147 \u{301}رو+").iter().all(|glyph| !kerned.contains(glyph)));
    assert!(glyphs(&font, "Aäж.ﬁ").iter().all(|glyph| kerned.contains(glyph)));
    let greek = kerner(&font, |options| options.scripts = vec![Script::Greek]);
    assert!(kern(&font, &greek, "AV") == 0.0 && kern(&font, &greek, "ΑΥ") < 0.0);
}

#[test]
fn no_method_tightness_or_class_makes_a_pair_touch() {
    let font = Font::new(dejavu::serif::bold_italic(), 0).unwrap();
    let glyphs = glyphs(&font, "AFLPTVWYfjrvyaoiäöïîìľďĄąģÅÝ.,’(/)");
    let extents: Vec<_> = glyphs.iter().map(|&glyph| extents(&font, glyph)).collect();
    for method in [Method::Optical, Method::Sector] {
        let kerner = kerner(&font, |options| (options.method, options.tightness) = (method, 4.0));
        let table = kerner.classes(&glyphs).unwrap();
        let mut closed = 0;
        for (first, right) in glyphs.iter().zip(&extents) {
            for (second, left) in glyphs.iter().zip(&extents) {
                let before = gap(right, font.advance(*first).unwrap(), left);
                for kern in [kerner.pair(*first, *second), by_class(&table, *first, *second)] {
                    assert!(before + kern >= before.min(0.004), "{first} {second}: {before} and {kern}");
                    closed += usize::from(kern < -0.05);
                }
            }
        }
        assert!(closed > 200);
    }
}

#[test]
fn a_narrow_glyph_does_not_let_its_neighbours_collide() {
    let font = serif();
    let kerner = kerner(&font, |options| options.tightness = 4.0);
    let run = glyphs(&font, "V.V");
    let advances = font.advance(run[0]).unwrap() + font.advance(run[1]).unwrap();
    let outer_gap = |kerns: f32| gap(&extents(&font, run[0]), advances + kerns, &extents(&font, run[2]));
    assert!(outer_gap(kerner.pair(run[0], run[1]) + kerner.pair(run[1], run[2])) < 0.0);
    let gap = outer_gap(kerner.run(&run).iter().sum());
    assert!((0.01..0.03).contains(&gap), "{gap}");
}

#[test]
fn a_sector_kern_follows_from_the_published_penetrations() {
    let font = serif();
    let kerner = kerner(&font, |options| options.method = Method::Sector);
    let [first, second] = glyphs(&font, "LT")[..] else { unreachable!() };
    let right = kerner.sectors(first).unwrap()[1];
    let left = kerner.sectors(second).unwrap()[0];
    let least = right.iter().zip(left).map(|(right, left)| right + left).fold(f32::INFINITY, f32::min);
    assert!(least > 0.05);
    assert_eq!(kerner.pair(first, second), -least);
    assert_eq!(kern(&font, &kerner, "HH"), 0.0);
}

#[test]
fn accents_follow_their_letter_unless_they_are_in_the_way() {
    let font = Font::new(dejavu::sans::regular(), 0).unwrap();
    let kerner = kerner(&font, |_| ());
    let table = kerner.classes(&kerner.glyphs()).unwrap();
    assert!(table.firsts().len() < kerner.glyphs().len() / 2);
    let [t, k, o, accented, e] = glyphs(&font, "TKoõe")[..] else { unreachable!() };
    let first = |glyph| table.firsts().iter().position(|class| class.glyphs.contains(&glyph)).unwrap();
    let second = |glyph| table.seconds().iter().position(|class| class.glyphs.contains(&glyph)).unwrap();
    let value = |left, right| table.values()[first(left) * table.seconds().len() + second(right)];
    assert!([second(o), second(e)].contains(&table.seconds()[second(accented)].base));
    assert!(value(t, accented) > value(t, o) + 0.02);
    assert!((value(k, accented) - value(k, o)).abs() < 0.005 && value(k, o) < 0.0);
}

#[test]
fn the_list_of_pairs_agrees_with_single_pairs_and_ignores_unknown_glyphs() {
    let font = serif();
    let kerner = kerner(&font, |_| ());
    let mut glyphs = glyphs(&font, "VAHAo");
    glyphs.push(u32::MAX);
    let pairs = kerner.pairs(&glyphs).unwrap();
    assert!(pairs.len() >= 3 && pairs.is_sorted_by_key(|pair| (pair.left, pair.right)));
    assert!(pairs.iter().all(|pair| pair.value != 0.0 && pair.value == kerner.pair(pair.left, pair.right)));
    assert_eq!(kerner.run(&[glyphs[0], u32::MAX, glyphs[1]]), [0.0; 3]);
    let mut options = KernOptions::default();
    options.tightness = f32::NAN;
    assert_eq!(font.kerner(&options).err().unwrap().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn accents_are_taken_off_their_neighbours_whatever_the_settings() {
    let pairs = [
        "ľk", "ľb", "ďh", "ď!", "Vï", "Tĩ", "fï", "fì", "ïï", "ĩl", "(ï", "ąj", "įj", "đb", "łł", "її", "ÏÏ",
    ];
    let settings: [fn(&mut KernOptions); 4] = [
        |_| (),
        |options| options.threshold = 0.5,
        |options| options.tightness = 0.0,
        |options| options.method = Method::Sector,
    ];
    let mut hits = 0;
    for bytes in [dejavu::sans::regular(), dejavu::sans::bold_oblique(), dejavu::serif::regular()] {
        let font = Font::new(bytes, 0).unwrap();
        for change in settings {
            let kerner = kerner(&font, change);
            let table = kerner.classes(&glyphs(&font, &(pairs.concat() + "aildIt"))).unwrap();
            for pair in pairs {
                let [first, second] = glyphs(&font, pair)[..] else { unreachable!() };
                let before =
                    gap(&extents(&font, first), font.advance(first).unwrap(), &extents(&font, second));
                hits += usize::from(before < 0.0);
                for kern in [
                    kerner.pair(first, second),
                    kerner.run(&[first, second])[0],
                    by_class(&table, first, second),
                ] {
                    assert!(before + kern > 0.003, "{font:?} {pair}: {before} and {kern}");
                }
            }
        }
    }
    assert!(hits > 60, "{hits}");
}

#[test]
fn plain_letters_that_touch_are_not_opened_for_the_accents_of_others() {
    let font = Font::new(dejavu::serif::bold_italic(), 0).unwrap();
    // The sector method opens nothing of its own accord.
    let kerner = kerner(&font, |options| options.method = Method::Sector);
    let table = kerner.classes(&glyphs(&font, "fijlbkgqAVT?_ïîłľķąĄŤĵ")).unwrap();
    let mut touching = 0;
    for (first, second) in every_pair(&glyphs(&font, "fijlbkgqAVT?_")) {
        let before = gap(&extents(&font, first), font.advance(first).unwrap(), &extents(&font, second));
        touching += usize::from(before <= 0.0);
        assert!(
            kerner.pair(first, second) <= 0.0 && by_class(&table, first, second) <= 0.0,
            "{first} {second}"
        );
    }
    assert!(touching >= 4, "{touching}");
}

#[test]
fn overrides_hold_exactly_and_change_no_other_pair() {
    let font = serif();
    let listed = [
        ("AV", 0.3),
        ("AV", 0.0),
        ("Tõ", -0.9),
        ("Hn", 0.001),
        ("11", -0.05),
        ("A ", 0.02),
        ("AΥ", -0.1),
        ("ľk", 0.0),
    ];
    let overrides = given(&font, &listed);
    let plain = kerner(&font, |_| ());
    let kerner = kerner(&font, |options| options.overrides = overrides.clone());
    let all = glyphs(&font, "AÁVWTHMnmoõöe1 Υľk");
    assert!(
        overrides
            .iter()
            .all(|pair| [pair.left, pair.right].iter().all(|glyph| kerner.glyphs().contains(glyph)))
    );
    let table = kerner.classes(&all).unwrap();
    let plain_table = plain.classes(&all).unwrap();
    let mut expected = Vec::new();
    for (left, right) in every_pair(&all) {
        let fixed =
            overrides.iter().rfind(|pair| (pair.left, pair.right) == (left, right)).map(|pair| pair.value);
        let value = fixed.unwrap_or(plain.pair(left, right));
        assert_eq!(kerner.pair(left, right), value);
        assert_eq!(kerner.run(&[left, right])[0], value);
        assert_eq!(by_class(&table, left, right), fixed.unwrap_or(by_class(&plain_table, left, right)));
        expected.extend((value != 0.0).then_some(KerningPair { left, right, value }));
    }
    expected.sort_by_key(|pair| (pair.left, pair.right));
    assert_eq!(kerner.pairs(&all).unwrap(), expected);
    for classes in [table.firsts(), table.seconds()] {
        for (index, class) in classes.iter().enumerate() {
            assert!(
                !class.glyphs.is_empty() && class.base <= index && classes[class.base].base == class.base
            );
        }
    }
}

#[test]
fn glyphs_with_the_same_overrides_stay_in_one_class() {
    let font = serif();
    let kerner = kerner(&font, |options| {
        options.overrides = given(&font, &[("HA", 0.1), ("MA", 0.1), ("1A", 0.1), ("2A", 0.1)])
    });
    let table = kerner.classes(&glyphs(&font, "HMA12")).unwrap();
    let firsts: Vec<_> = table.firsts().iter().map(|class| class.glyphs.clone()).collect();
    assert_eq!(firsts, ["A", "HM", "12"].map(|members| glyphs(&font, members)));
}

#[test]
fn a_triplet_takes_its_room_from_the_pair_that_is_not_overridden() {
    let font = serif();
    let run = glyphs(&font, "V.V");
    let kerns = |overrides| kerner(&font, |options| options.overrides = given(&font, overrides)).run(&run);
    let second_fixed = kerns(&[(".V", -0.35)]);
    let first_fixed = kerns(&[("V.", -0.35)]);
    assert_eq!([first_fixed[0], second_fixed[1]], [-0.35; 2]);
    let advances = font.advance(run[0]).unwrap() + font.advance(run[1]).unwrap();
    for kerns in [first_fixed, second_fixed] {
        assert!(gap(&extents(&font, run[0]), advances + kerns[0] + kerns[1], &extents(&font, run[2])) > 0.01);
    }
    assert_eq!(kerns(&[("V.", -0.35), (".V", -0.35)]), [-0.35, -0.35, 0.0]);
}

#[test]
fn given_sectors_kern_their_glyph_under_either_method() {
    let font = Font::new(dejavu::sans::regular(), 0).unwrap();
    let [h, m, t, plus, space] = glyphs(&font, "HMT+ ")[..] else { unreachable!() };
    let sectors = [h, plus, space].map(|glyph| GlyphSectors { glyph, left: [-0.03; 8], right: [0.05; 8] });
    for method in [Method::Optical, Method::Sector] {
        let kerner =
            font.kerner(&KernOptions::default().with_method(method).with_sectors(sectors.to_vec())).unwrap();
        let table = kerner.classes(&[h, m, t, plus, space]).unwrap();
        for glyph in [h, plus, space] {
            assert_eq!(kerner.sectors(glyph), Some([[-0.03; 8], [0.05; 8]]));
            assert_eq!([kerner.pair(glyph, m), by_class(&table, glyph, m)], [-0.05; 2]);
            assert_eq!([kerner.pair(m, glyph), by_class(&table, m, glyph)], [0.03; 2]);
        }
        assert!(by_class(&table, m, m).abs() < 0.012);
    }
}

/// The usual pairs, as a designer would kern them who goes `strength` times as far as the model.
fn examples(font: &Font, strength: f32) -> Vec<KerningPair> {
    let plain = kerner(font, |_| ());
    let usual = "AV AT AO Av LT LO PA P. Fa To Ty Va Y. Ko OY r. ro v. ke ov".split(' ');
    given(font, &usual.map(|pair| (pair, strength * kern(font, &plain, pair))).collect::<Vec<_>>())
}

#[test]
fn other_pairs_and_scripts_follow_the_strength_of_the_examples() {
    let font = Font::new(dejavu::sans::regular(), 0).unwrap();
    let total =
        |kerner: &Kerner, pairs: &str| pairs.split(' ').map(|pair| kern(&font, kerner, pair)).sum::<f32>();
    let plain = kerner(&font, |_| ());
    for strength in [0.4, 1.6] {
        let kerner = kerner(&font, |options| options.examples = examples(&font, strength));
        for pairs in ["VA YA LY Te Ye T. y, Wa", "ГА Го ΑΥ Τα"] {
            let ratio = total(&kerner, pairs) / total(&plain, pairs);
            assert!((ratio - strength).abs() < 0.3, "{pairs} at {strength}: {ratio}");
        }
        assert!(["HH", "nn", "Hn", "MI"].iter().all(|pair| kern(&font, &kerner, pair).abs() < 0.012));
        let [v, a] = glyphs(&font, "VA")[..] else { unreachable!() };
        assert_eq!(by_class(&kerner.classes(&[v, a]).unwrap(), v, a), kerner.pair(v, a));
    }
}

#[test]
fn examples_for_one_shape_move_its_pairs_more_than_others() {
    let font = Font::new(dejavu::sans::regular(), 0).unwrap();
    let moved = |changed: &[(&str, f32)], pair| {
        let usual = examples(&font, 1.0);
        let before = kerner(&font, |options| options.examples = usual.clone());
        let after =
            kerner(&font, |options| options.examples = [usual.clone(), given(&font, changed)].concat());
        kern(&font, &after, pair) - kern(&font, &before, pair)
    };
    let loose_t = [("To", -0.04), ("Ta", -0.04), ("Ty", -0.02), ("Tu", -0.03)];
    assert!(moved(&loose_t, "Te") > 0.03 && moved(&loose_t, "VA").abs() < 0.015);
    // A slip of the finger is not taken for taste.
    assert!(moved(&[("Ko", 3.0)], "VA").abs() < 0.01);
}

#[test]
fn a_long_list_of_large_kerns_in_any_order_does_not_inflate_the_small_ones() {
    let font = serif();
    let plain = kerner(&font, |_| ());
    let letters = glyphs(
        &font,
        &('A'..='Z')
            .chain('a'..='z')
            .chain('À'..='Ö')
            .chain('à'..='ž')
            .filter(|letter| letter.is_alphabetic())
            .collect::<String>(),
    );
    let (mut large, small): (Vec<_>, Vec<_>) =
        plain.pairs(&letters).unwrap().into_iter().partition(|pair| pair.value < -0.02);
    assert!(large.len() > 1000, "{}", large.len());
    let forwards = kerner(&font, |options| options.examples = large.clone());
    large.reverse();
    let backwards = kerner(&font, |options| options.examples = large.clone());
    assert_eq!(forwards.pairs(&letters).unwrap(), backwards.pairs(&letters).unwrap());
    let mean = |pairs: &[KerningPair], of: &dyn Fn(&KerningPair) -> f32| {
        pairs.iter().map(of).sum::<f32>() / pairs.len() as f32
    };
    let followed = |pair: &KerningPair| forwards.pair(pair.left, pair.right);
    let change = mean(&small, &|pair| (followed(pair) - pair.value).abs());
    assert!(change < 0.006, "{change}");
    // Listed kerns are taken to be somewhat larger than their like.
    let kept = mean(&large, &followed) / mean(&large, &|pair| pair.value);
    assert!((0.75..1.0).contains(&kept), "{kept}");
    let unusable = kerner(&font, |options| options.examples = given(&font, &[("11", -0.1), ("A ", -0.1)]));
    assert_eq!(unusable.pairs(&letters).unwrap(), plain.pairs(&letters).unwrap());
}

#[test]
fn a_font_with_options_lists_that_kerning_and_leaves_its_original_alone() {
    let font = serif();
    let overrides = given(&font, &[("HH", 0.25)]);
    let tuned = font.with_kern_options(&KernOptions::default().with_overrides(overrides.clone())).unwrap();
    let h = glyphs(&font, "H");
    assert_eq!(tuned.kerning_pairs(&h, KerningSource::Optical).unwrap(), overrides);
    assert_ne!(font.kerning_pairs(&h, KerningSource::Optical).unwrap(), overrides);
}

#[test]
fn given_kerns_and_sectors_are_checked() {
    let font = serif();
    let refusal = |options: KernOptions| {
        font.kerner(&options).err().map(|error| (error.kind(), error.to_string())).unwrap()
    };
    let pair = |right, value| vec![KerningPair { left: 36, right, value }];
    let sectors = |glyph, value| vec![GlyphSectors { glyph, left: [0.0; 8], right: [value; 8] }];
    let usual = KernOptions::default;
    for (options, kind, words) in [
        (usual().with_overrides(pair(57, -80.0)), ErrorKind::InvalidArgument, "glyphs 36 and 57 by -80"),
        (usual().with_examples(pair(57, f32::NAN)), ErrorKind::InvalidArgument, "the examples"),
        (usual().with_overrides(pair(99_999, 0.0)), ErrorKind::NotFound, "glyph 99999"),
        (usual().with_sectors(sectors(36, f32::INFINITY)), ErrorKind::InvalidArgument, "glyph 36"),
        (usual().with_sectors(sectors(99_999, 0.0)), ErrorKind::NotFound, "glyph 99999"),
    ] {
        let (found, message) = refusal(options);
        assert!(found == kind && message.contains(words), "{message}");
    }
}
