//! Clean shapes, exact fields and adaptive fields, against brute force.

use crate::reference::{Polygon, ids, points, sans, seeded, tangled_path};
use glyphfield::adf::{Adf, AdfOptions};
use glyphfield::field::{ExactField, Field, FieldInfo, Query, Sample};
use glyphfield::shape::{FillRule, Path, Point, Rect, Shape};
use glyphfield::{ErrorKind, Font};
use proptest::prelude::*;

fn shape(svg: &str, rule: FillRule) -> Shape {
    Shape::new(&Path::from_svg(svg).unwrap(), rule).unwrap()
}

fn sample(field: &dyn Field, points: &[Point]) -> Vec<Sample> {
    let mut samples = vec![Sample::default(); points.len()];
    field.sample(points, Query::FULL, &mut samples);
    samples
}

/// The most that `field` strays from `truth` within its range.
fn worst_error(field: &dyn Field, truth: &dyn Field, points: &[Point]) -> f32 {
    let range = field.info().range;
    let pairs = sample(field, points).into_iter().zip(sample(truth, points));
    pairs
        .map(|(found, wanted)| (found.distance - wanted.distance.clamp(-range, range)).abs())
        .fold(0.0, f32::max)
}

#[test]
fn cleaning_keeps_the_area_of_the_ink() {
    for (svg, non_zero, even_odd) in [
        ("M0 0H2V2H0", 4.0, 4.0),
        ("M0 0V2H2V0Z", 4.0, 4.0),
        ("M0 0H2V2H0Z M1 1H3V3H1Z", 7.0, 6.0),
        ("M0 0H2V2H0Z M1 1V3H3V1Z", 6.0, 6.0),
        ("M0 0H4V4H0Z M1 1H3V3H1Z", 16.0, 12.0),
        ("M0 0H2V2H0Z M2 0H4V2H2Z", 8.0, 8.0),
        ("M0 0H2V2H0Z M0 0H2V2H0Z", 4.0, 0.0),
        ("M0 0L2 2V0L0 2Z", 2.0, 2.0),
        ("M0 0L0 0H2H2V2H5H0Z M7 7Z M8 8L9 9", 4.0, 4.0),
        ("M0 0Q1 2 2 0Z", 4.0 / 3.0, 4.0 / 3.0),
        ("M-1 0A1 1 0 1 0 1 0A1 1 0 1 0-1 0", std::f32::consts::PI, std::f32::consts::PI),
    ] {
        for (rule, area) in [(FillRule::NonZero, non_zero), (FillRule::EvenOdd, even_odd)] {
            assert!((shape(svg, rule).area() - area).abs() < 1e-3, "{svg} under {rule:?}");
        }
    }
}

#[test]
fn an_overlap_leaves_no_seam() {
    let field = ExactField::new(shape("M0 0H3V2H0Z M2 0H5V2H2Z", FillRule::NonZero));
    assert_eq!([2.0, 2.5, 3.0].map(|x| field.sample_at(Point::new(x, 1.0)).distance), [1.0; 3]);
}

#[test]
fn bad_paths_are_refused() {
    let kind = |path: &Path| Shape::new(path, FillRule::NonZero).unwrap_err().kind();
    assert_eq!(kind(Path::new().line_to((1.0, 1.0))), ErrorKind::InvalidArgument);
    assert_eq!(kind(Path::new().move_to((0.0, 0.0)).line_to((f32::NAN, 1.0))), ErrorKind::InvalidArgument);
    let mut scribble = Path::new();
    scribble.move_to((0.0, 0.0));
    points(30_000, 0.0, 1.0).into_iter().for_each(|point| _ = scribble.line_to(point));
    assert_eq!(kind(&scribble), ErrorKind::LimitExceeded);
}

#[test]
fn the_exact_field_matches_brute_force() {
    let cubics = Font::new(font_test_data::NOTO_SERIF_DISPLAY_TRIMMED, 0).unwrap();
    let quadratics = ids(&sans(), "a&@W%.").into_iter().map(|glyph| sans().outline(glyph).unwrap());
    let places = points(1500, -0.5, 1.3);
    for path in quadratics.chain((1..cubics.glyph_count()).map(|glyph| cubics.outline(glyph).unwrap())) {
        let field = ExactField::new(Shape::new(&path, FillRule::NonZero).unwrap());
        let truth = Polygon::new(&path);
        for (&point, Sample { distance, gradient }) in places.iter().zip(sample(&field, &places)) {
            assert!(
                (distance - truth.distance(point)).abs() <= field.info().error + 5e-5,
                "{point:?}: {distance} for {}",
                truth.distance(point)
            );
            let foot = Point::new(point.x - gradient.x * distance, point.y - gradient.y * distance);
            assert!(truth.distance(foot).abs() < 3e-4, "the gradient at {point:?} misses the outline");
        }
    }
}

#[test]
fn adaptive_fields_keep_their_stated_error() {
    let places = points(30_000, -0.3, 1.1);
    for font in [sans(), crate::truth::serif(), crate::reference::hairline()] {
        for glyph in ids(&font, "agkQW&%") {
            let exact = font.field(glyph).unwrap();
            for options in
                [AdfOptions::default(), AdfOptions::new(1.0 / 8192.0, 0.005), AdfOptions::new(0.002, 0.25)]
            {
                let error = worst_error(&Adf::new(&*exact, &options).unwrap(), &*exact, &places);
                assert!(error <= options.error, "glyph {glyph} of {font:?} with {options:?}: {error}");
            }
        }
    }
}

#[test]
fn corners_stay_sharp_in_a_coarse_field() {
    let exact = ExactField::new(shape("M0 0L1 .3L0 .6L.3 .3Z", FillRule::NonZero));
    let adf = Adf::new(&exact, &AdfOptions::new(0.01, 0.02)).unwrap();
    for corner in [Point::new(1.0, 0.3), Point::new(0.3, 0.3)] {
        let near: Vec<Point> = points(200, -0.002, 0.002).into_iter().map(|offset| corner + offset).collect();
        assert!(worst_error(&adf, &exact, &near) < 1e-5);
    }
}

struct Disc;

impl Field for Disc {
    fn info(&self) -> FieldInfo {
        FieldInfo::exact(Rect::new(-0.4, -0.4, 0.4, 0.4), 0.4)
    }

    fn sample(&self, points: &[Point], query: Query, samples: &mut [Sample]) {
        for (point, sample) in points.iter().zip(samples) {
            sample.distance = (0.4 - point.x.hypot(point.y)).clamp(-query.reach, query.reach);
        }
    }
}

#[test]
fn any_field_can_become_adaptive() {
    let adf = Adf::new(&Disc, &AdfOptions::default()).unwrap();
    assert!(worst_error(&adf, &Disc, &points(20_000, -0.5, 0.5)) <= adf.info().error);
    assert!((adf.sample_at(Point::new(0.39, 0.0)).gradient.x + 1.0).abs() < 0.02);
    assert_eq!(Adf::new(&adf, &AdfOptions::new(0.001, 0.5)).unwrap_err().kind(), ErrorKind::FieldRange);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_path_is_cleaned_to_its_own_ink(path in tangled_path(), is_even_odd: bool) {
        let rule = if is_even_odd { FillRule::EvenOdd } else { FillRule::NonZero };
        let field = ExactField::new(Shape::new(&path, rule).unwrap());
        let truth = Polygon::new(&path);
        let places = points(150, -0.1, 1.1);
        let adf = Adf::new(&field, &AdfOptions::default()).unwrap();
        for (&point, found) in places.iter().zip(sample(&field, &places)).filter(|entry| truth.distance(*entry.0).abs() > 1e-3) {
            prop_assert_eq!(found.distance > 0.0, truth.contains(point, rule), "{:?} in {}", point, path.to_svg());
        }
        prop_assert!(worst_error(&adf, &field, &places) <= adf.info().error);
    }
}

#[test]
fn a_page_of_contours_is_cleaned_only_where_they_cross() {
    let mut path = Path::new();
    let mut square = |x: f32, y: f32, side: f32| {
        path.move_to((x, y)).line_to((x + side, y)).line_to((x + side, y + side)).line_to((x, y + side));
    };
    for cell in 0..22_500 {
        let x = 10.0 * (cell % 150) as f32;
        let y = 10.0 * (cell / 150) as f32;
        square(x, y, 6.0);
        // Most have a hole, and a few have a second square across their corner.
        if cell % 1000 == 7 { square(x + 5.0, y + 5.0, 2.0) } else { square(x + 1.0, y + 1.0, 2.0) }
    }
    let area = |rule| Shape::new(&path, rule).unwrap().area();
    assert_eq!(area(FillRule::EvenOdd), 22_477.0 * 32.0 + 23.0 * 38.0);
    assert_eq!(area(FillRule::NonZero), 22_477.0 * 36.0 + 23.0 * 39.0);
}

#[test]
fn no_crossing_is_lost_where_edges_line_up() {
    for (svg, point, distance) in [
        (
            "M10 55L50 55L30 75ZM35 35L50 50L35 65ZM35 60L65 60L50 75ZM25 65L85 65L55 95Z",
            (41.5, 83.0),
            -1.0607,
        ),
        ("M45 0L75 30L45 60ZM35 75L55 55L15 55ZM40 50L55 65L40 80ZM60 75L60 15L30 45Z", (42.0, 72.0), 2.0),
    ] {
        let field = ExactField::new(Shape::new(&Path::from_svg(svg).unwrap(), FillRule::NonZero).unwrap());
        assert!((field.sample_at(point.into()).distance - distance).abs() < 0.01, "{svg}");
    }
}

#[test]
fn a_damaged_count_in_a_composite_font_takes_no_memory() {
    let whole = font_test_data::varc::CJK_6868;
    let outcomes = (0..whole.len() - 2).filter_map(|at| {
        let mut bytes = whole.to_vec();
        bytes[at..at + 2].fill(0x7F);
        Font::new(bytes, 0).ok()?.outline(1).err()
    });
    assert!(outcomes.filter(|error| error.kind() == ErrorKind::LimitExceeded).count() > 0);
}
