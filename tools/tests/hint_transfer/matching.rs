//! Matches letters of DejaVu Sans, and boxes, whose right pairs are known.

use crate::support::seeded;
use glyphfield_tools::hinting::matching::{Correspondence, Figure, Frame, GlyphNames};
use glyphfield_tools::hinting::typeface::Typeface;
use glyphfield_tools::sfnt::{Glyph, Point};
use proptest::prelude::*;
use std::collections::BTreeSet;
use std::sync::LazyLock;

const UPRIGHT: Frame = Frame { units_per_em: 2048, slant: 0.0 };

struct Letters {
    glyphs: Vec<Glyph>,
    names: GlyphNames,
}

/// The character in DejaVu Sans and in its bold.
fn letters(character: char) -> [Glyph; 2] {
    static FONTS: LazyLock<[Letters; 2]> = LazyLock::new(|| {
        let fonts =
            [dejavu::sans::regular(), dejavu::sans::bold()].map(|bytes| Typeface::new(bytes).unwrap());
        fonts.map(|font| Letters { glyphs: font.glyphs, names: font.names })
    });
    FONTS.each_ref().map(|font| {
        let id = font.names.glyph_of(character.into()).unwrap();
        font.glyphs[usize::from(id)].clone()
    })
}

/// The x and y of each paired point and of its partner, with the target's slant and scale taken out again.
fn pairs(source: &Glyph, target: &Glyph, frame: Frame) -> BTreeSet<[i32; 4]> {
    let correspondence = Correspondence::new(&Figure::new(source, UPRIGHT), &Figure::new(target, frame));
    let scale = i32::from(frame.units_per_em / UPRIGHT.units_per_em);
    let mut places = BTreeSet::new();
    for (point, partner) in correspondence.pairs() {
        let from = source.points[point];
        let to = target.points[partner];
        let upright_x = to.x - (frame.slant * to.y as f32) as i32;
        places.insert([from.x, from.y, upright_x / scale, to.y / scale]);
    }
    places
}

/// The same drawing, with each contour started `start` points on, and the contours rotated by `order`.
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

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn numbering_direction_and_em_do_not_matter(
        character in prop::char::range('!', '~'), start in 0..99usize, order in 0..9usize, reverse: bool,
    ) {
        let [source, target] = letters(character);
        let mut other = renumbered(&target, start, order, reverse);
        for point in &mut other.points {
            *point = Point::new(2 * point.x, 2 * point.y);
        }
        let doubled = Frame { units_per_em: 4096, slant: 0.0 };
        prop_assert_eq!(pairs(&renumbered(&source, order, start, false), &other, doubled), pairs(&source, &target, UPRIGHT));
    }

    #[test]
    fn a_slanted_copy_matches_point_for_point(character in prop::char::range('A', 'z'), start in 0..99usize) {
        let [source, _] = letters(character);
        let mut slanted = renumbered(&source, start, start, false);
        for point in &mut slanted.points {
            *point = Point::new(4 * point.x + point.y, 4 * point.y);
        }
        let found = pairs(&source, &slanted, Frame { units_per_em: 8192, slant: 0.25 });
        prop_assert!(found.iter().all(|[x, y, to_x, to_y]| (x, y) == (to_x, to_y)));
        prop_assert!(source.points.iter().zip(&source.on_curve).filter(|(_, on_curve)| **on_curve).all(|(p, _)| found.contains(&[p.x, p.y, p.x, p.y])));
    }

    #[test]
    fn no_two_points_share_a_partner(first in prop::char::range('!', '~'), second in prop::char::range('!', '~')) {
        let source = Figure::new(&letters(first)[0], UPRIGHT);
        let target = Figure::new(&letters(second)[1], UPRIGHT);
        let partners: Vec<usize> = Correspondence::new(&source, &target).pairs().map(|(_, partner)| partner).collect();
        prop_assert_eq!(partners.iter().collect::<BTreeSet<_>>().len(), partners.len());
    }
}

/// A glyph of rectangles, each given as left, bottom, right and top.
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
