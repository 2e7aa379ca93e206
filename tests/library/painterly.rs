//! Contour lines, hatching and brush marks.

use crate::truth::{disc, distance_to, edges, figure, letter, outline_of};
use glyphfield::ErrorKind;
use glyphfield::adf::{Adf, AdfOptions};
use glyphfield::design::transform;
use glyphfield::field::Field;
use glyphfield::image::{Image, PixelBox, PixelFormat};
use glyphfield::motion::LevelSet;
use glyphfield::painterly::{MarkKind, Marks, draw_marks};
use glyphfield::shape::{Point, Rect, Transform};
use glyphfield::test_hooks::on_every_level;

const SIDE: usize = 240;
const WHOLE: PixelBox = PixelBox::new(0, 0, SIDE as u32, SIDE as u32);
const PEN: Point = Point::new(50.25, 190.5);
const KINDS: [MarkKind; 3] = [MarkKind::Contours, MarkKind::Hatching, MarkKind::Brush];

fn clipped(field: &dyn Field, marks: &[Marks], size: f32, clip: PixelBox) -> Vec<u8> {
    let mut image = Image::new(WHOLE, PixelFormat::Grey8).unwrap();
    let mut canvas = image.canvas();
    canvas.set_clip(clip);
    draw_marks(field, marks, size, PEN, &mut canvas).unwrap();
    image.pixels().to_vec()
}

fn drawn(field: &dyn Field, marks: Marks, size: f32) -> Vec<u8> {
    clipped(field, &[marks], size, WHOLE)
}

/// A pixel's centre, in pixels from the field's origin with y up.
fn place(pixel: usize) -> Point {
    Point::new((pixel % SIDE) as f32 + 0.5 - PEN.x, PEN.y - (pixel / SIDE) as f32 - 0.5)
}

/// The level of a pixel that is at `height` among lines at multiples of `spacing`.
fn ruled(height: f32, spacing: f32, width: f32) -> u8 {
    let offset = height - spacing * (height / spacing).round();
    let covered = (offset + 0.5).min(0.5 * width) - (offset - 0.5).max(-0.5 * width);
    (255.0 * covered.max(0.0)).round() as u8
}

fn greatest_difference(first: &[u8], second: &[u8]) -> u8 {
    first.iter().zip(second).map(|(first, second)| first.abs_diff(*second)).max().unwrap()
}

fn ink(pixels: &[u8]) -> f32 {
    pixels.iter().map(|&level| f32::from(level)).sum::<f32>() / 255.0
}

#[test]
fn contour_lines_lie_at_their_distances() {
    let field = letter('g');
    let outline = edges(&outline_of(&field));
    let adaptive = Adf::new(&*field, &AdfOptions::default()).unwrap();
    let sampled = LevelSet::new(&*field, Rect::new(-0.1, -0.3, 0.8, 0.7), 800, 0).unwrap().field();
    let marks =
        Marks::new(MarkKind::Contours).with_outer(-0.5).with_inner(0.0).with_spacing(0.08).with_width(0.02);
    for (source, size) in
        [(&*field, 100.0), (&*field, 200.0), (&*sampled, 100.0), (&adaptive as &dyn Field, 200.0)]
    {
        let pixels = drawn(source, marks.with_phase(0.25), size);
        let mut errors = Vec::new();
        for (pixel, level) in pixels.iter().enumerate().step_by(13) {
            let point = place(pixel) * (1.0 / size);
            let away = distance_to(&outline, point) * size;
            if field.sample_at(point).distance > 1.0 / size || away > 0.5 * size + 1.0 {
                assert_eq!(*level, 0);
            } else if away > 1.0 && away < 0.5 * size - 1.0 {
                errors.push(level.abs_diff(ruled(away + 0.02 * size, 0.08 * size, 0.02 * size)));
            }
        }
        // A line that is a tenth of a pixel out of place is 25 levels wrong. Only creases are that far out.
        let wrong = errors.iter().filter(|&&error| error > 25).count();
        assert!(errors.len() > 1000 && wrong * 100 < errors.len(), "{size}: {wrong} of {}", errors.len());
    }
}

#[test]
fn hatching_has_its_angle_spacing_and_relief() {
    let marks = Marks::new(MarkKind::Hatching).with_spacing(0.05).with_width(0.015).with_angle(0.5);
    let pixels = drawn(&*disc(0.35, 0.35, 0.5), marks, 200.0);
    let bent = drawn(&*disc(0.35, 0.35, 0.5), marks.with_relief(0.4), 200.0);
    for pixel in 0..SIDE * SIDE {
        let Point { x, y } = place(pixel);
        let depth = 100.0 - (x - 70.0).hypot(y - 70.0);
        let height = y * 0.5f32.cos() - x * 0.5f32.sin();
        if depth < -0.6 {
            assert_eq!([pixels[pixel], bent[pixel]], [0, 0]);
        } else if depth > 0.7 && depth < 90.0 {
            assert!(pixels[pixel].abs_diff(ruled(height, 10.0, 3.0)) <= 1);
            let wanted = |width: f32| ruled(height - 0.4 * depth, 10.0, width);
            assert!((wanted(2.2)..=wanted(3.8)).contains(&bent[pixel]));
        }
    }
}

#[test]
fn lines_keep_their_tint_at_any_size_and_thin_towards_the_light_and_in_a_fade() {
    let square = figure("M0 0H0.8V0.8H0Z");
    for kind in [MarkKind::Contours, MarkKind::Hatching] {
        for spacing in [1e-6, 0.004, 0.01, 0.04] {
            let marks = Marks::new(kind).with_spacing(spacing).with_width(0.25 * spacing).with_angle(0.3);
            let tint = ink(&drawn(&*square, marks, 200.0)) / (160.0 * 160.0);
            assert!((tint - 0.25).abs() < 0.01, "{kind:?} {spacing}: {tint}");
        }
    }
    let tint = Marks::new(MarkKind::Hatching).with_spacing(0.001).with_width(0.001);
    let at = |marks: Marks, x: usize| drawn(&*square, marks, 200.0)[110 * SIDE + 50 + x];
    let lit_from_right = tint.with_shading(0.8).with_light(0.0);
    assert!(at(lit_from_right, 20) >= 254 && at(lit_from_right, 140).abs_diff(51) <= 1);
    // This pixel is 20.25 deep.
    assert!(at(tint.with_outer_fade(0.2), 20).abs_diff(129) <= 1);
    assert!(at(tint.with_inner(0.15).with_inner_fade(0.1), 20).abs_diff(124) <= 1);
}

#[test]
fn brush_marks_fill_the_ink_and_follow_its_edge() {
    let bar = figure("M-1 0.25H2V0.45H-1Z");
    let marks = Marks::new(MarkKind::Brush).with_width(0.02);
    let change = |pixels: &[u8], step: usize| {
        pixels
            .iter()
            .zip(&pixels[step..])
            .map(|(first, second)| u32::from(first.abs_diff(*second)))
            .sum::<u32>()
    };
    let along = drawn(&*bar, marks, 200.0);
    assert!(change(&along, SIDE) > 3 * change(&along, 1));
    let across = drawn(&*bar, marks.with_angle(1.57), 200.0);
    assert!(change(&across, 1) > 2 * change(&across, SIDE));
    assert!(ink(&along) > 0.5 * 40.0 * SIDE as f32, "{}", ink(&along));
    assert!((0..SIDE * SIDE).all(|pixel| along[pixel] == 0 || (place(pixel).y - 70.0).abs() < 24.0));
    assert!(along != drawn(&*bar, marks.with_seed(1), 200.0));
}

#[test]
fn marks_change_little_when_the_field_moves_little() {
    let field = letter('&');
    for kind in KINDS {
        let marks = Marks::new(kind).with_outer(-0.1).with_width(0.015).with_relief(0.3).with_shading(0.5);
        let frame = |step: u16| {
            let shift = f32::from(step) * 0.04 / 200.0;
            drawn(&*transform(&field, &Transform::translate(shift, 0.6 * shift)).unwrap(), marks, 200.0)
        };
        // The letter crosses a whole cell of the lattice, a twentieth of a pixel at a time.
        let frames: Vec<Vec<u8>> = (0..52).map(frame).collect();
        let jump = frames.windows(2).map(|pair| greatest_difference(&pair[0], &pair[1])).max().unwrap();
        assert!(jump < 64 && greatest_difference(&frames[0], &frames[51]) > 128, "{kind:?}: {jump}");
    }
}

#[test]
fn a_clip_shows_the_same_marks_though_the_ink_is_outside_it() {
    let field = letter('i');
    let clip = PixelBox::new(131, 21, 93, 150);
    let is_inside =
        |pixel: usize| (131..224).contains(&(pixel % SIDE)) && (21..171).contains(&(pixel / SIDE));
    for kind in KINDS {
        let marks = [Marks::new(kind).with_outer(-0.6).with_relief(0.5)];
        let whole = clipped(&*field, &marks, 200.0, WHOLE).into_iter().enumerate();
        let wanted: Vec<u8> = whole.map(|(pixel, level)| if is_inside(pixel) { level } else { 0 }).collect();
        let error = greatest_difference(&clipped(&*field, &marks, 200.0, clip), &wanted);
        assert!(ink(&wanted) > 1000.0 && error < 16, "{kind:?}: {error}");
    }
}

#[test]
fn every_instruction_set_draws_the_same_marks() {
    let marks = KINDS.map(|kind| Marks::new(kind).with_outer(-0.2).with_relief(0.5).with_shading(0.5));
    let results = on_every_level(|| clipped(&*letter('a'), &marks, 200.0, WHOLE));
    assert!(results.iter().all(|result| *result == results[0]));
}

#[test]
fn bad_marks_are_refused_and_extreme_ones_do_no_harm() {
    let mut image = Image::new(PixelBox::new(0, 0, 17, 9), PixelFormat::Rgba8).unwrap();
    let mut draw = |marks: &[Marks], size: f32, x: f32| {
        let outcome = draw_marks(&*letter('a'), marks, size, Point::new(x, 8.0), &mut image.canvas());
        outcome.err().map(|error| error.kind())
    };
    let brush = Marks::new(MarkKind::Brush);
    for bad in [brush.with_spacing(0.0), brush.with_outer(0.1).with_inner(0.0), brush.with_angle(f32::NAN)] {
        assert_eq!(draw(&[bad], 20.0, 0.0), Some(ErrorKind::InvalidArgument));
    }
    for large in [&[brush.with_length(1.0)][..], &[brush; 65], &[brush.with_spacing(1e9).with_length(1e9)]] {
        assert_eq!(draw(large, 20.0, 0.0), Some(ErrorKind::LimitExceeded));
    }
    for kind in KINDS {
        let everywhere = Marks::new(kind).with_outer(-1e9).with_relief(4.0).with_shading(1.0);
        let tiny = everywhere.with_spacing(1e-9).with_width(1e-12).with_length(0.0);
        for marks in [everywhere, tiny, everywhere.with_spacing(1e9), everywhere.with_width(1e-40)] {
            for (size, x) in [(1.0, 0.0), (200.0, 8e6), (200.0, -8e6), (4000.0, -1000.0)] {
                assert_eq!(draw(&[marks], size, x), None, "{marks:?}");
            }
        }
    }
}
