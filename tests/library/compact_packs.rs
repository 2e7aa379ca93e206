//! Compact packs, and what else is new in version 2 of the format.

use crate::drawn_font::{Contour, font_of, polygon};
use crate::reference::{id, ids, ink, largest_difference, resealed, sans};
use crate::render::styled;
use crate::truth::{hausdorff, length, serif};
use glyphfield::atlas::{Atlas, AtlasOptions};
use glyphfield::glyphs::{KerningSource, PackOptions, PackSelection};
use glyphfield::render::{Effect, FieldSource, Hinting, PixelMode, RenderOptions};
use glyphfield::shape::{Command, Path, Point};
use glyphfield::{ErrorKind, Font};

/// Small enough that no point of a font with 2,048 units to the em may move.
const LOSSLESS: f32 = 1.0 / 2048.0;

fn compact(error: f32) -> PackOptions {
    PackOptions::default().with_compact(true).with_error(error)
}

fn opened(font: &Font, glyphs: &[u32], options: &PackOptions) -> Font {
    Font::new(font.pack(glyphs, options).unwrap(), 0).unwrap()
}

/// Letters with and without accents, so that many contours recur.
fn latin(font: &Font) -> Vec<u32> {
    (' '..='ſ').filter_map(|character| font.glyph_for(character)).collect()
}

#[test]
fn a_compact_pack_draws_everything_that_its_font_does() {
    let font = serif();
    let pack = opened(&font, &latin(&font), &compact(LOSSLESS));
    let changes: [fn(&mut RenderOptions); 8] = [
        |_| {},
        |options| options.hinting = Hinting::Light,
        |options| options.hinting = Hinting::Full,
        |options| options.mode = PixelMode::Rgb,
        |options| options.embolden = 3.0,
        |options| options.source = FieldSource::Exact,
        |options| (options.effect, options.effect_size) = (Effect::Outline, 2.0),
        |options| (options.effect, options.effect_size) = (Effect::Glow, 1.9 * options.size),
    ];
    for glyph in ids(&font, "Hgé&% Å") {
        for (index, change) in changes.into_iter().enumerate() {
            for size in [13.0, 60.0] {
                let options = styled(size, change);
                let [ours, wanted] =
                    [&pack, &font].map(|font| font.render(glyph, &options, Point::ZERO).unwrap());
                assert!(largest_difference(&ours, &wanted) <= 2, "glyph {glyph}, options {index}, {size} px");
            }
        }
    }
    let [ours, wanted] =
        [&pack, &font].map(|font| Atlas::new(font, &ids(font, "Hgé"), &AtlasOptions::default()).unwrap());
    let [ours, wanted] = [ours, wanted].map(|atlas| atlas.pages()[0].preview(1.0).unwrap());
    assert!(ink(&wanted) > 0.0 && largest_difference(&ours, &wanted) < 64);
    let own_hints = RenderOptions::new(13.0).with_hinting(Hinting::Font);
    assert_eq!(
        pack.render(id(&font, 'H'), &own_hints, Point::ZERO).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}

#[test]
fn no_outline_strays_further_than_the_stated_error() {
    let variable =
        Font::new(font_test_data::VAZIRMATN_VAR, 0).unwrap().with_axes(&[("wght", 633.0)]).unwrap();
    let cubic = Font::new(font_test_data::NOTO_SERIF_DISPLAY_TRIMMED, 0).unwrap();
    let mut sizes = [0; 4];
    for (font, sampled) in
        [(serif(), ids(&serif(), "aéŠ")), (variable, vec![1, 2, 3]), (cubic, vec![1, 2, 3])]
    {
        let glyphs = [latin(&font), sampled.clone()].concat();
        for (error, size) in [1.0 / 8192.0, 1.0 / 1024.0, 1.0 / 200.0, 1.0 / 16.0].into_iter().zip(&mut sizes)
        {
            let bytes = font.pack(&glyphs, &compact(error)).unwrap();
            *size += bytes.len();
            let pack = Font::new(bytes, 0).unwrap();
            for &glyph in &sampled {
                let distance = hausdorff(&pack.outline(glyph).unwrap(), &font.outline(glyph).unwrap());
                // The measure's own chords miss a curve by a little.
                assert!(
                    distance <= error + 5e-5,
                    "glyph {glyph} of {font:?} is off by {distance}, not {error}"
                );
            }
        }
    }
    assert!(sizes.is_sorted_by(|finer, coarser| finer > coarser), "{sizes:?}");
}

/// The arms of each contour's control polygon that have a length, in order.
fn arms(path: &Path) -> Vec<Vec<[Point; 2]>> {
    let contours = path.commands().split(|command| *command == Command::Close).filter(|ring| ring.len() > 1);
    contours
        .map(|commands| {
            let mut points: Vec<Point> = commands.iter().flat_map(|command| command.points()).collect();
            points.push(points[0]);
            points.array_windows().copied().filter(|[from, to]| from != to).collect()
        })
        .collect()
}

#[test]
fn rounding_keeps_stems_level_edges_and_smooth_joins() {
    let font = serif();
    let pack = opened(&font, &latin(&font), &compact(1.0 / 1024.0));
    let mut moved = 0;
    let mut smooth_joins = 0;
    for glyph in latin(&font) {
        let outline = font.outline(glyph).unwrap();
        let joins: Vec<Point> =
            outline.commands().iter().filter_map(|command| command.points().last()).collect();
        let [ours, wanted] = [&pack, &font].map(|font| arms(&font.outline(glyph).unwrap()));
        for (ours, wanted) in ours.iter().zip(&wanted) {
            // A contour may start elsewhere.
            let miss = |turn: usize| -> f32 {
                ours.iter().cycle().skip(turn).zip(wanted).map(|(a, b)| length(a[0] - b[0])).sum()
            };
            assert_eq!(ours.len(), wanted.len(), "glyph {glyph}");
            let mut ours = ours.clone();
            ours.rotate_left((0..wanted.len()).min_by(|&a, &b| miss(a).total_cmp(&miss(b))).unwrap());
            for (index, (&[from, to], own)) in wanted.iter().zip(&ours).enumerate() {
                assert!(from.x != to.x || own.map(|point| point.x) == [from.x; 2], "glyph {glyph}");
                assert!(from.y != to.y || own.map(|point| point.y) == [from.y; 2], "glyph {glyph}");
                moved += usize::from(own[0] != from);
                let turn = |ring: &[[Point; 2]]| {
                    let [a, b] = [index, (index + 1) % ring.len()].map(|arm| ring[arm][1] - ring[arm][0]);
                    (a.x * b.y - a.y * b.x).atan2(a.x * b.x + a.y * b.y).abs().to_degrees()
                };
                if joins.contains(&to) && turn(wanted) < 1.0 {
                    smooth_joins += 1;
                    assert!(turn(&ours) < 2.5, "glyph {glyph} kinks by {} degrees", turn(&ours));
                }
            }
        }
    }
    assert!(moved > 1000 && smooth_joins > 1000, "{moved} points moved, {smooth_joins} joins");
}

/// A fixed sequence of numbers that looks random.
fn noise(seed: u32) -> impl FnMut() -> u32 {
    let mut state = seed;
    move || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        state >> 8
    }
}

/// One glyph that has a jagged radical many times, each in its own place and scaled by `scale`'s eighths.
fn radicals(scale: fn(i16) -> [i16; 2]) -> Font {
    let mut random = noise(1);
    let corners: Vec<[i16; 2]> = (0..40).map(|_| [0; 2].map(|_| (random() % 97) as i16 * 8)).collect();
    let copy = |index: i16| -> Contour {
        let [wide, tall] = scale(index);
        let place = |&[x, y]: &[i16; 2]| (x / 8 * wide + 37 * index, y / 8 * tall - 11 * index);
        polygon(&corners.iter().map(place).collect::<Vec<_>>())
    };
    font_of(&(0..60).map(copy).collect::<Vec<_>>())
}

#[test]
fn a_radical_is_stored_once_under_a_shift_or_a_scale() {
    for font in [radicals(|_| [8, 8]), radicals(|index| [4 + index % 8, 4 + index / 8])] {
        let options = compact(LOSSLESS).with_hints(false);
        let [shared, alone] =
            [true, false].map(|shares| font.pack(&[0], &options.with_shares_components(shares)).unwrap());
        assert!(2 * shared.len() < alone.len(), "{} bytes against {}", shared.len(), alone.len());
        let corners = |font: &Font| {
            let starts = arms(&font.outline(0).unwrap()).concat().into_iter();
            let mut corners: Vec<_> = starts.map(|[from, _]| [from.x.to_bits(), from.y.to_bits()]).collect();
            corners.sort_unstable();
            corners
        };
        assert_eq!(corners(&Font::new(shared, 0).unwrap()), corners(&font));
    }
}

#[test]
fn the_catalogue_answers_as_the_font_does() {
    let font = sans();
    // Some ids are missing, and every column has several blocks.
    let glyphs: Vec<u32> = (0..900).filter(|glyph| glyph % 7 != 5).collect();
    let pack = opened(&font, &glyphs, &compact(1.0 / 64.0));
    for &glyph in &glyphs {
        assert_eq!(
            (pack.advance(glyph), pack.script_of(glyph)),
            (font.advance(glyph), font.script_of(glyph))
        );
        assert_eq!(
            pack.glyph_face_hints(glyph).unwrap().zones().len(),
            font.glyph_face_hints(glyph).unwrap().zones().len()
        );
    }
    assert_eq!(pack.advance(font.glyph_count() - 1).unwrap_err().kind(), ErrorKind::NotFound);
    let mut characters = font.characters();
    let packed = font.glyphs_to_pack(&PackSelection::default().with_glyphs(&glyphs)).unwrap();
    characters.retain(|(_, glyph)| packed.contains(glyph));
    assert!(packed.len() < font.glyph_count() as usize / 2);
    assert!(characters.iter().all(|&(character, glyph)| pack.glyph_for(character) == Some(glyph)));
    assert_eq!(pack.characters(), characters);
    let [ours, wanted] = [&pack, &font].map(|font| font.kerning_pairs(&glyphs, KerningSource::Font).unwrap());
    assert!(ours.len() > 1000 && ours == wanted);
    assert_eq!([0, 4, 13].map(|name| pack.name(name)), [0, 4, 13].map(|name| font.name(name)));
}

#[test]
fn listed_kerning_keeps_every_pair() {
    let font = sans();
    let glyphs = ids(&font, "AÀÁVWTYoòóaev.,");
    let pack = opened(&font, &glyphs, &compact(1.0 / 64.0).with_kerning(KerningSource::Optical));
    let ours = pack.kerning_pairs(&glyphs, KerningSource::Font).unwrap();
    let wanted = font.kerning_pairs(&glyphs, KerningSource::Optical).unwrap();
    assert!(ours.len() > 20 && ours.len() == wanted.len());
    for (ours, wanted) in ours.iter().zip(&wanted) {
        assert!(
            [ours.left, ours.right] == [wanted.left, wanted.right]
                && (ours.value - wanted.value).abs() < 1e-5
        );
    }
}

#[test]
fn coded_fields_are_smaller_and_draw_the_same() {
    let font = serif();
    let glyphs = ids(&font, "ag&W@.");
    let options = PackOptions::default().with_hints(false);
    let [plain, coded] =
        [1, 2].map(|version| font.pack(&glyphs, &options.with_format_version(version)).unwrap());
    assert_eq!([plain[4], coded[4]], [1, 2]);
    assert!(4 * coded.len() < 3 * plain.len(), "{} bytes against {}", coded.len(), plain.len());
    let [plain, coded] = [plain, coded].map(|bytes| Font::new(bytes, 0).unwrap());
    for glyph in glyphs {
        let draw = |font: &Font| font.render(glyph, &RenderOptions::new(300.0), Point::ZERO).unwrap();
        assert_eq!(draw(&coded).pixels(), draw(&plain).pixels());
    }
    for wrong in [options.with_format_version(3), compact(LOSSLESS).with_format_version(1)] {
        assert_eq!(font.pack(&[0], &wrong).unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
}

#[test]
fn a_default_pack_of_fields_can_be_emboldened() {
    let font = serif();
    let pack = opened(&font, &ids(&font, "g "), &PackOptions::default());
    for (size, embolden) in [(12.0, 0.3), (16.0, -0.2), (48.0, 0.3), (48.0, 0.5), (48.0, 2.0), (200.0, 5.0)] {
        let options = RenderOptions::new(size).with_embolden(embolden);
        let [ours, wanted] =
            [&pack, &font].map(|font| font.render(id(font, 'g'), &options, Point::ZERO).unwrap());
        assert!((ink(&ours) / ink(&wanted) - 1.0).abs() < 0.02, "{embolden} at {size} px");
        assert!(
            f32::from(largest_difference(&ours, &wanted)) <= 255.0 * size / 512.0 + 24.0,
            "{embolden} at {size} px"
        );
        assert!(pack.render(id(&font, ' '), &options, Point::ZERO).unwrap().pixels().is_empty());
    }
}

/// Asks everything of a pack that may be damaged, and gives the number of glyphs that were refused.
fn exercise(pack: &Font, glyphs: &[u32]) -> usize {
    _ = (pack.characters(), pack.glyph_for('A'), pack.kerning_pairs(glyphs, KerningSource::Font));
    let is_refused = |&&glyph: &&u32| {
        _ = (pack.advance(glyph), pack.script_of(glyph), pack.check_drawable(glyph));
        let options = RenderOptions::new(9.0).with_hinting(Hinting::Full);
        // A large box is only slow.
        match pack.pixel_box(glyph, &options, Point::ZERO) {
            Ok(place) if place.width.max(place.height) < 100 => {
                pack.render(glyph, &options, Point::ZERO).is_err()
            }
            outcome => outcome.is_err(),
        }
    };
    glyphs.iter().filter(is_refused).count()
}

#[test]
fn damage_behind_a_good_checksum_is_refused_or_drawn() {
    let font = serif();
    let text = ids(&font, "AVÀÂo");
    let scaled = radicals(|index| [4 + index % 8, 4 + index / 8]);
    // Computed kerning is stored as a list of pairs.
    let listing = compact(1.0 / 512.0).with_kerning(KerningSource::Optical);
    let samples = [
        (font.pack(&ids(&font, "AVÀÁÂÃÄoòóôõö"), &listing).unwrap(), text, 2500),
        (scaled.pack(&[0], &compact(1.0 / 256.0)).unwrap(), vec![0], 100),
        (font.pack(&ids(&font, "Vo"), &PackOptions::default()).unwrap(), ids(&font, "Vo"), 1000),
    ];
    let mut random = noise(7);
    for (whole, glyphs, rounds) in samples {
        assert_eq!(exercise(&Font::new(whole.clone(), 0).unwrap(), &glyphs), 0);
        // The names are long and slow to read, so most of the damage is kept for what follows them.
        let names_end = whole.windows(4).position(|tag| tag == b"GLYF").unwrap();
        let mut refusals = 0;
        for round in 0..rounds {
            let mut damaged = whole.clone();
            let first = if round % 50 == 0 { 16 } else { names_end };
            for _ in 0..1 + round % 3 {
                let byte = &mut damaged[first + random() as usize % (whole.len() - first)];
                *byte = [0, 0xFF, *byte ^ 1 << (random() % 8), random() as u8][random() as usize % 4];
            }
            refusals += Font::new(resealed(damaged), 0).map_or(1, |pack| {
                _ = (first == 16).then(|| pack.name(4));
                exercise(&pack, &glyphs).min(1)
            });
        }
        assert!(refusals > rounds / 20 && refusals < rounds, "{refusals} of {rounds} were refused");
    }
}
