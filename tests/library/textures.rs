//! Textures of shapes with thousands of segments, and of letters whose strokes crowd the texels.

use crate::reference::{Polygon, ids};
use crate::truth::serif;
use glyphfield::field::{ExactField, Field, Query, Sample};
use glyphfield::msdf::{Texels, Texture, TextureKind, TextureOptions};
use glyphfield::shape::{FillRule, Path, Point, Shape, Transform};

/// Triangles that do not touch, on five in seven places of a lattice. Every corner lies on a texel's centre.
fn triangles(side: u32) -> Path {
    let mut outline = String::new();
    for place in (0..side * side).filter(|place| place * place % 7 != 2) {
        let x = (place % side * 6) as f32 + 2.5;
        let y = (place / side * 6) as f32 + 2.5;
        outline += &format!("M{x} {y}l4 {}l-{} 3z", place % 2, place % 5);
    }
    Path::from_svg(&outline).unwrap()
}

/// How far from the outline, in texels, the worst place lies that a default texture shows on the wrong side.
fn deepest_error(path: &Path, side: u32) -> f32 {
    const SCALE: f32 = 5.0;
    let shape = Shape::new(path, FillRule::NonZero).unwrap();
    let texture = Texture::new(&shape, side, side, &Transform::IDENTITY, &TextureOptions::default()).unwrap();
    let shown = texture.preview(SCALE).unwrap();
    let place = |index: u32| (index as f32 + 0.5) / SCALE;
    let points: Vec<Point> = (0..shown.width() * shown.height())
        .map(|pixel| Point::new(place(pixel % shown.width()), place(pixel / shown.width())))
        .collect();
    let mut truths = vec![Sample::default(); points.len()];
    ExactField::new(shape).sample(&points, Query::within(1.0), &mut truths);
    let wrong =
        shown.pixels().iter().zip(truths).filter(|(level, truth)| (**level > 127) != (truth.distance > 0.0));
    wrong.map(|(_, truth)| truth.distance.abs()).fold(0.0, f32::max)
}

#[test]
fn distances_to_many_contours_match_brute_force() {
    const SIDE: u32 = 124;
    let path = triangles(20);
    let shape = Shape::new(&path, FillRule::NonZero).unwrap();
    let options = TextureOptions::default().with_kind(TextureKind::Sdf).with_is_float(true).with_range(6.0);
    let texture = Texture::new(&shape, SIDE, SIDE, &Transform::IDENTITY, &options).unwrap();
    let Texels::Floats(values) = texture.texels() else { panic!("bytes") };
    let truth = Polygon::new(&path);
    for (texel, value) in (0..).zip(values).step_by(7) {
        let centre = Point::new((texel % SIDE) as f32 + 0.5, (texel / SIDE) as f32 + 0.5);
        let wanted = truth.distance(centre).clamp(-3.0, 3.0);
        assert!(((value - 0.5) * 6.0 - wanted).abs() < 0.005, "{centre:?}");
    }
}

#[test]
fn many_contours_through_the_texels_centres_have_no_artifact() {
    let deepest = deepest_error(&triangles(12), 76);
    assert!(deepest < 0.5, "{deepest}");
}

#[test]
fn crowded_letters_have_no_artifact() {
    let font = serif();
    let to_texels = Transform { dx: 3.3, dy: 21.6, ..Transform::scale(20.0, -20.0) };
    for glyph in ids(&font, "&@%#*WMKRXgkmswx8") {
        let deepest = deepest_error(&font.outline(glyph).unwrap().transformed(&to_texels), 30);
        assert!(deepest < 0.5, "glyph {glyph}: {deepest}");
    }
}
