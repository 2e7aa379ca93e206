//! Auto-hinting.

use crate::reference::{id, ids, ink, pixel, sans};
use crate::render::styled;
use crate::truth::serif;
use glyphfield::Font;
use glyphfield::hint::Script;
use glyphfield::image::Image;
use glyphfield::render::{Hinting, RenderOptions};
use glyphfield::shape::{Point, Transform};

fn hinted(font: &Font, character: char, size: u8, hinting: Hinting) -> Image {
    font.render(id(font, character), &styled(size.into(), |options| options.hinting = hinting), Point::ZERO)
        .unwrap()
}

/// Each row's y and its darkest pixel, for the rows that show.
fn rows(image: &Image) -> Vec<(i32, u8)> {
    let darkest = image.pixels().chunks(image.stride()).map(|row| *row.iter().max().unwrap());
    (image.place().top..).zip(darkest).filter(|row| row.1 > 24).collect()
}

/// The ink of each stroke that a row crosses, and the column where it starts.
fn strokes(image: &Image, y: i32) -> Vec<(i32, u32)> {
    let row: Vec<(i32, u8)> =
        (0..image.width() as i32).map(|x| x + image.place().left).map(|x| (x, pixel(image, x, y))).collect();
    let runs = row.split(|entry| entry.1 < 8).filter(|run| !run.is_empty());
    runs.map(|run| (run[0].0, (run.iter().map(|entry| u32::from(entry.1)).sum::<u32>() + 8) / 16)).collect()
}

#[test]
fn analysis_finds_the_designs_measurements() {
    let font = sans();
    let units = |ems: f32| (ems * 2048.0).round();
    let zones = font.face_hints(Script::Latin).zones();
    let found: Vec<_> =
        zones[..3].iter().map(|zone| (units(zone.position), units(zone.overshoot), zone.is_top)).collect();
    assert_eq!(found, [(0.0, 29.0, false), (1120.0, 27.0, true), (1493.0, 27.0, true)]);
    assert_eq!(units(font.face_hints(Script::Cyrillic).zones()[1].position), 1120.0);
    assert_eq!(
        ids(&font, "aλжא").into_iter().map(|glyph| font.script_of(glyph)).collect::<Vec<_>>(),
        [Script::Latin, Script::Greek, Script::Cyrillic, Script::Other]
    );

    let mut stems: Vec<_> = font
        .glyph_hints(id(&font, 'H'))
        .unwrap()
        .stems()
        .iter()
        .map(|stem| (stem.is_horizontal, units(stem.low), units(stem.high)))
        .collect();
    stems.sort_by(|a, b| a.partial_cmp(b).unwrap());
    assert_eq!(stems, [(false, 201.0, 403.0), (false, 1137.0, 1339.0), (true, 711.0, 881.0)]);
    assert!(font.glyph_hints(id(&font, 'o')).unwrap().stems().iter().all(|stem| stem.is_round));
    assert_eq!(
        serif().glyph_hints(id(&serif(), 'I')).unwrap().stems().iter().filter(|stem| stem.is_serif).count(),
        2
    );
}

#[test]
fn flat_edges_land_on_the_grid_and_heights_agree() {
    for (font, size) in
        [sans(), serif()].into_iter().flat_map(|font| (9..=17).map(move |size| (font.clone(), size)))
    {
        let extent = |character| {
            let rows = rows(&hinted(&font, character, size, Hinting::Light));
            (rows[0].0, rows[rows.len() - 1].0)
        };
        assert!(
            "xzoesnu".chars().all(|letter| extent(letter) == (extent('z').0, -1)),
            "{font:?} at {size} px"
        );
        assert!("HEOCS".chars().all(|letter| extent(letter) == (extent('E').0, -1)), "{font:?} at {size} px");
    }
    for size in 9..=15 {
        let image = hinted(&sans(), 'E', size, Hinting::Light);
        let column: Vec<u8> = (-16..2).map(|y| pixel(&image, i32::from(size) * 2 / 5, y)).collect();
        assert_eq!(column.iter().filter(|&&value| value >= 254).count(), 3, "{size} px: {column:?}");
    }
}

#[test]
fn overshoots_return_at_large_sizes() {
    let [flat, round] = ['z', 'o'].map(|letter| hinted(&sans(), letter, 80, Hinting::Light).place());
    assert_eq!((round.top, round.height), (flat.top - 1, flat.height + 2));
}

#[test]
fn equal_stems_are_equal_and_evenly_spaced() {
    let font = sans();
    for size in 9..=24 {
        let [m, n, h] =
            ['m', 'n', 'h'].map(|letter| strokes(&hinted(&font, letter, size, Hinting::Full), -2));
        assert!(
            m.iter().chain(&n).chain(&h).all(|stroke| stroke.1 == n[0].1),
            "{size} px: {m:?} {n:?} {h:?}"
        );
        assert_eq!(
            (m.len(), m[1].0 - m[0].0, n[1].0 - n[0].0),
            (3, m[2].0 - m[1].0, h[1].0 - h[0].0),
            "{size} px"
        );
    }
}

#[test]
fn counters_stay_open_and_accents_clear() {
    let bold = Font::new(dejavu::sans::bold(), 0).unwrap();
    for (font, size) in
        [sans(), bold].into_iter().flat_map(|font| (9..=16).map(move |size| (font.clone(), size)))
    {
        for letter in "éÉäiÑ".chars() {
            let rows = rows(&hinted(&font, letter, size, Hinting::Light));
            assert!(
                rows.windows(2).any(|pair| pair[1].0 > pair[0].0 + 1),
                "{letter} of {font:?} at {size} px"
            );
        }
        let image = hinted(&font, 'E', size, Hinting::Light);
        let column: Vec<u8> = (-16..0).map(|y| pixel(&image, i32::from(size) / 2 - 1, y)).collect();
        assert_eq!(
            column.split(|&value| value < 100).filter(|bar| !bar.is_empty()).count(),
            3,
            "{font:?} at {size} px: {column:?}"
        );
    }
}

#[test]
fn light_keeps_advances_and_full_reports_its_changes() {
    let font = sans();
    let glyph = id(&sans(), 'H');
    let metrics =
        |hinting| font.glyph_metrics(glyph, &styled(11.0, |options| options.hinting = hinting)).unwrap();
    assert_eq!(metrics(Hinting::Light), metrics(Hinting::None));
    let full = metrics(Hinting::Full);
    let place = hinted(&font, 'H', 11, Hinting::Full).place();
    assert_eq!(full.advance, 8.0);
    assert!((201.0 * 11.0 / 2048.0 + full.left_bearing_change - place.left as f32).abs() < 0.2);
    let light = |x| {
        font.render(glyph, &styled(11.0, |options| options.hinting = Hinting::Light), Point::new(x, 0.0))
            .unwrap()
    };
    assert_ne!(light(0.0), light(0.25));
}

#[test]
fn italics_are_fitted_vertically_and_rotated_text_not_at_all() {
    let italic = Font::new(dejavu::serif::italic(), 0).unwrap();
    assert_eq!(hinted(&italic, 'o', 12, Hinting::Full), hinted(&italic, 'o', 12, Hinting::Light));
    assert_ne!(hinted(&italic, 'o', 12, Hinting::None), hinted(&italic, 'o', 12, Hinting::Light));
    let turned = |hinting| {
        let options = RenderOptions::new(12.0).with_hinting(hinting).with_transform(Transform::rotate(0.2));
        sans().render(id(&sans(), 'E'), &options, Point::new(0.3, 0.3)).unwrap()
    };
    assert!(
        [Hinting::Full, Hinting::Font].into_iter().all(|hinting| turned(hinting) == turned(Hinting::None))
    );
}

#[test]
fn perceptual_hints_act_where_they_should() {
    let bar = |width: f32, change: fn(&mut RenderOptions)| {
        let field = crate::truth::figure(&format!("M0 0H{}V1H0Z", width / 10.0));
        glyphfield::render::render(&*field, &styled(10.0, change), Point::new(0.3, 0.0)).unwrap()
    };
    let plain = bar(3.0, |_| {});
    let contrasted = bar(3.0, |options| options.edge_contrast = 1.0);
    assert!(
        pixel(&contrasted, 0, -5) > pixel(&plain, 0, -5) + 30
            && pixel(&contrasted, 3, -5) == pixel(&plain, 3, -5)
    );
    assert!(ink(&bar(0.4, |options| options.darkening = 1.0)) > 1.4 * ink(&bar(0.4, |_| {})));
    assert_eq!(pixel(&bar(3.0, |options| options.darkening = 1.0), 0, -5), pixel(&plain, 0, -5));
    assert!(
        pixel(&bar(3.0, |options| options.cutoffs_follow_size = true), 0, -5) > pixel(&plain, 0, -5) + 20
    );
}
