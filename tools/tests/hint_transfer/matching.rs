use crate::support::seeded;
use glyphfield_tools::hinting::matching::{Correspondence, Figure, Frame, GlyphNames};
use glyphfield_tools::hinting::typeface::Typeface;
use glyphfield_tools::sfnt::{Glyph, Point};
use proptest::prelude::*;
use std::collections::BTreeSet;
use std::sync::LazyLock;

/// The character in DejaVu Sans and in its bold.
fn letters(character: char) -> [Glyph; 2] {
    static FONTS: LazyLock<[(Vec<Glyph>, GlyphNames); 2]> = LazyLock::new(|| {
        let fonts =
            [dejavu::sans::regular(), dejavu::sans::bold()].map(|bytes| Typeface::new(bytes).unwrap());
        fonts.map(|font| (font.glyphs, font.names))
    });
    FONTS
        .each_ref()
        .map(|(glyphs, names)| glyphs[usize::from(names.glyph_of(character.into()).unwrap())].clone())
}

/// The places that are paired, with the target's slant and scale taken out again.
fn pairs(source: &Glyph, target: &Glyph, frame: Frame) -> BTreeSet<[i32; 4]> {
    let upright = Frame { units_per_em: 2048, slant: 0.0 };
    let correspondence = Correspondence::new(&Figure::new(source, upright), &Figure::new(target, frame));
    let scale = i32::from(frame.units_per_em / 2048);
    let places = correspondence.pairs().map(|(a, b)| (source.points[a], target.points[b]));
    places.map(|(a, b)| [a.x, a.y, (b.x - (frame.slant * b.y as f32) as i32) / scale, b.y / scale]).collect()
}

fn renumbered(glyph: &Glyph, start: usize, order: usize, reverse: bool) -> Glyph {
    let mut contours: Vec<Vec<usize>> = glyph.contours().map(Vec::from_iter).collect();
    let count = contours.len();
    contours.rotate_left(order % count);
    let mut result = Glyph::default();
    for mut contour in contours {
        let length = contour.len();
        contour.rotate_left(start % length);
        if reverse {
            contour.reverse();
        }
        result.points.extend(contour.iter().map(|&number| glyph.points[number]));
        result.on_curve.extend(contour.iter().map(|&number| glyph.on_curve[number]));
        result.contour_ends.push(result.points.len() as u16 - 1);
    }
    result
}

const UPRIGHT: Frame = Frame { units_per_em: 2048, slant: 0.0 };

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn numbering_direction_and_em_do_not_matter(
        character in prop::char::range('!', '~'), start in 0..99usize, order in 0..9usize, reverse: bool,
    ) {
        let [source, target] = letters(character);
        let mut other = renumbered(&target, start, order, reverse);
        other.points.iter_mut().for_each(|point| (point.x, point.y) = (2 * point.x, 2 * point.y));
        let doubled = Frame { units_per_em: 4096, slant: 0.0 };
        prop_assert_eq!(pairs(&renumbered(&source, order, start, false), &other, doubled), pairs(&source, &target, UPRIGHT));
    }

    #[test]
    fn a_slanted_copy_matches_point_for_point(character in prop::char::range('A', 'z'), start in 0..99usize) {
        let [source, _] = letters(character);
        let mut slanted = renumbered(&source, start, start, false);
        slanted.points.iter_mut().for_each(|point| (point.x, point.y) = (4 * point.x + point.y, 4 * point.y));
        let found = pairs(&source, &slanted, Frame { units_per_em: 8192, slant: 0.25 });
        prop_assert!(found.iter().all(|[x, y, to_x, to_y]| (x, y) == (to_x, to_y)));
        prop_assert!(source.points.iter().zip(&source.on_curve).filter(|(_, on_curve)| **on_curve).all(|(p, _)| found.contains(&[p.x, p.y, p.x, p.y])));
    }

    #[test]
    fn no_two_points_share_a_partner(first in prop::char::range('!', '~'), second in prop::char::range('!', '~')) {
        let source = Figure::new(&letters(first)[0], UPRIGHT);
        let target = Figure::new(&letters(second)[1], UPRIGHT);
        let partners: Vec<usize> = Correspondence::new(&source, &target).pairs().map(|pair| pair.1).collect();
        prop_assert_eq!(partners.iter().collect::<BTreeSet<_>>().len(), partners.len());
    }
}

fn boxes(corners: impl IntoIterator<Item = [i32; 4]>) -> Glyph {
    let mut glyph = Glyph::default();
    for [left, bottom, right, top] in corners {
        glyph.points.extend(
            [(left, bottom), (left, top), (right, top), (right, bottom)].map(|(x, y)| Point::new(x, y)),
        );
        glyph.on_curve.extend([true; 4]);
        glyph.contour_ends.push(glyph.points.len() as u16 - 1);
    }
    glyph
}

#[test]
fn dozens_of_contours_find_their_partners() {
    let grid = |size: i32| {
        boxes((0..64).map(|cell| [cell % 8 * 200, cell / 8 * 200]).map(|[x, y]| [x, y, x + size, y + size]))
    };
    let found = pairs(&grid(100), &renumbered(&grid(120), 1, 37, false), UPRIGHT);
    assert_eq!(found.len(), 256);
    assert!(
        found
            .iter()
            .all(|[x, y, to_x, to_y]| (0..=20).contains(&(to_x - x)) && (0..=20).contains(&(to_y - y)))
    );
}

#[test]
fn corners_survive_the_removal_of_overlaps() {
    let overlapping = boxes([[201, 0, 403, 1493], [1137, 0, 1339, 1493], [300, 711, 1200, 881]]);
    let found = pairs(&overlapping, &letters('H')[0], UPRIGHT);
    assert!(overlapping.points[..8].iter().all(|p| found.contains(&[p.x, p.y, p.x, p.y])), "{found:?}");
}
