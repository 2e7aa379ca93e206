use crate::truth::{edges, serif};
use glyphfield::kern::{KernOptions, Kerner, Method, Script};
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
        let class = |classes: &[glyphfield::kern::Class], glyph| {
            classes.iter().position(|class| class.glyphs.contains(glyph)).unwrap()
        };
        let mut closed = 0;
        for (first, right) in glyphs.iter().zip(&extents) {
            for (second, left) in glyphs.iter().zip(&extents) {
                let before = gap(right, font.advance(*first).unwrap(), left);
                let by_class = table.values()
                    [class(table.firsts(), first) * table.seconds().len() + class(table.seconds(), second)];
                for kern in [kerner.pair(*first, *second), by_class] {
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
