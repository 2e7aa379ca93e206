use crate::truth::{area, disc, distance_to, edges, figure, length, letter, outline_of, scatter};
use glyphfield::ErrorKind;
use glyphfield::design::*;
use glyphfield::field::SharedField;
use glyphfield::render::{RenderOptions, render};
use glyphfield::shape::{Path, Point, Rect, Transform};
use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI};

const ROUND: Nib = Nib::new(NibShape::Round, 1.0);

fn depth(field: &SharedField, x: f32, y: f32) -> f32 {
    field.sample_at(Point::new(x, y)).distance
}

#[track_caller]
fn assert_near(found: f32, wanted: f32, slack: f32) {
    assert!((found - wanted).abs() <= slack, "{found} is not {wanted}");
}

fn stroke(svg: &str, widths: &[f32], angles: &[f32]) -> Stroke {
    Stroke::along(&Path::from_svg(svg).unwrap(), widths, angles).unwrap()
}

#[test]
fn a_round_nib_keeps_half_its_width_from_the_path() {
    let svg = "M0 0 C1 1 -0.3 1 0.8 0.1 L0.9 0.8";
    let field = stroke(svg, &[0.1], &[0.0]).draw(&ROUND).unwrap();
    let track = edges(&Path::from_svg(svg).unwrap());
    for point in scatter(2000, -0.3, 1.2).filter(|&point| distance_to(&track, point) > 0.05) {
        assert_near(field.sample_at(point).distance, 0.05 - distance_to(&track, point), 0.002);
    }
    assert!(track.iter().all(|edge| field.sample_at(edge[0]).distance > 0.048));
}

#[test]
fn width_and_angle_vary_along_a_stroke() {
    let taper = stroke("M0 0 H2", &[0.0, 0.2], &[0.0]).draw(&ROUND).unwrap();
    assert_near(depth(&taper, 1.0, 0.0), 0.05, 0.002);
    let broad = Nib::new(NibShape::Square, 0.1);
    let turning = stroke("M0 0 H4", &[0.2], &[0.0, FRAC_PI_2]).draw(&broad).unwrap();
    assert_near(depth(&turning, 0.0, 0.0), 0.01, 0.004);
    assert_near(turning.info().bounds.y_max, 0.1, 0.002);
    let slanted = stroke("M0 0 H1", &[0.2], &[FRAC_PI_4]).draw(&Nib::new(NibShape::Round, 0.5)).unwrap();
    assert_near(slanted.info().bounds.y_max, (0.5 * (0.01 + 0.0025_f32)).sqrt(), 0.001);
    let half =
        stroke("M0 0 H1", &[0.2], &[0.0]).up_to(0.5).unwrap().draw(&Nib::new(NibShape::Square, 1.0)).unwrap();
    assert_near(area(&*half), 0.7 * 0.2, 0.002);
}

#[test]
fn sampled_points_give_a_smooth_stroke_as_wide_as_their_pressure() {
    let point = |step: u8| {
        let (sine, cosine) = (f32::from(step) * PI / 8.0).sin_cos();
        StrokePoint { position: Point::new(cosine, sine), pressure: 0.5 + f32::from(step) / 8.0, angle: 0.0 }
    };
    let field = Stroke::through(&(0..=8).map(point).collect::<Vec<_>>(), 0.2).unwrap().draw(&ROUND).unwrap();
    let between = 4.5 * PI / 8.0;
    assert_near(depth(&field, between.cos(), between.sin()), 0.1 * (0.5 + 4.5 / 8.0), 0.003);
    assert_near(area(&*Stroke::through(&[point(4)], 0.2).unwrap().draw(&ROUND).unwrap()), PI * 0.01, 0.0005);
    assert_eq!(Stroke::through(&[point(0)], -1.0).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn set_operations_have_the_right_ink_and_never_overstate_a_distance() {
    let a = letter('O');
    let b = letter('X');
    type Rule = fn(bool, bool) -> bool;
    let rules: [(_, Rule); 3] = [
        (Operation::Union, |a, b| a || b),
        (Operation::Intersection, |a, b| a && b),
        (Operation::Difference, |a, b| a && !b),
    ];
    for (operation, rule) in rules {
        let field = combine(&a, operation, &b).unwrap();
        let outline = edges(&outline_of(&rebuild(&field).unwrap()));
        for point in scatter(1000, -0.1, 0.9) {
            let [a, b, found] = [&a, &b, &field].map(|field| field.sample_at(point).distance);
            assert!(a.abs().min(b.abs()) < 1e-3 || (found > 0.0) == rule(a > 0.0, b > 0.0));
            assert!(found.abs() <= distance_to(&outline, point) + 0.002, "{operation:?} {point:?}");
        }
    }
}

#[test]
fn abutting_parts_leave_no_seam() {
    let joined = union(&[figure("M0 0H1V1H0Z"), figure("M1 0H2V1H1Z")]).unwrap();
    assert_near(depth(&joined, 1.0, 0.5), 0.5, 1e-4);
    let image = render(&*joined, &RenderOptions::new(10.0), Point::new(0.5, 0.0)).unwrap();
    assert_eq!(image.pixels()[5 * image.stride() + 10], 255);
}

#[test]
fn a_blend_fills_only_the_corner() {
    let upright = figure("M0 0H0.2V2H0Z");
    let level = figure("M0 0H2V0.2H0Z");
    let blend = combine(&upright, Operation::Blend(0.2), &level).unwrap();
    assert_near(depth(&blend, 0.25, 0.25), 0.0, 1e-4);
    assert_near(depth(&blend, 0.2, 1.0), 0.0, 1e-4);
}

#[test]
fn an_offset_of_a_bound_uses_true_distances() {
    assert_near(area(&*offset(&disc(0.0, 0.0, 1.0), -0.5).unwrap()), PI / 4.0, 0.005);
    let square = combine(&figure("M0 0H1V5H0Z"), Operation::Intersection, &figure("M0 0H5V1H0Z")).unwrap();
    assert_near(depth(&offset(&square, 0.5).unwrap(), 1.3, 1.4), 0.0, 0.003);
    assert!(offset(&square, -2.0).unwrap().info().bounds.is_empty());
}

#[test]
fn transforms_and_lattices_move_the_outline() {
    let stretched = transform(&disc(0.0, 0.0, 1.0), &Transform::scale(3.0, -1.0)).unwrap();
    assert_near(depth(&stretched, 4.0, 0.0), -1.0, 0.002);
    assert_near(depth(&stretched, 0.0, 0.0), 1.0, 0.002);
    let mut offsets = [Point::ZERO; 6];
    offsets[4].y = 1.0;
    let bent =
        deform(&*figure("M0 0H1V1H0Z"), &Lattice::new(Rect::new(0.0, 0.0, 1.0, 1.0), 3, &offsets).unwrap())
            .unwrap();
    for x in [0.1, 0.5, 0.7] {
        assert_near(depth(&bent, x, 1.0 + 2.0 * x * (1.0 - x)), 0.0, 5e-4);
    }
    assert!(Lattice::new(Rect::new(0.0, 0.0, 1.0, 1.0), 4, &offsets).is_err());
}

#[test]
fn a_long_chain_of_operations_stays_readable() {
    let mut field = disc(0.0, 0.0, 1.0);
    for _ in 0..2000 {
        field = combine(&field, Operation::Difference, &figure("M0 0H2V2H0Z")).unwrap();
    }
    assert!(length(field.sample_at(Point::new(-0.5, 0.0)).gradient) > 0.9);
    assert_near(area(&*rebuild(&field).unwrap()), 0.75 * PI, 0.03);
}

#[test]
fn changing_a_component_changes_every_glyph_that_uses_it() {
    let using = |name: &str, x: f32| {
        Part::new(Source::Component(name.into()), Transform::translate(x, 0.0), Operation::Union)
    };
    let stem = |width: f32| {
        vec![Part::new(
            Source::Field(figure(&format!("M0 0H{width}V1H0Z"))),
            Transform::IDENTITY,
            Operation::Union,
        )]
    };
    let mut components = Components::new();
    components.define("I", vec![using("stem", 0.0)]);
    components.define("II", vec![using("I", 0.0), using("stem", 0.5)]);
    assert_eq!(components.build("II").err().unwrap().kind(), ErrorKind::NotFound);
    for width in [0.1, 0.3] {
        components.define("stem", stem(width));
        assert_near(area(&*components.build("I").unwrap()), width, 0.002);
        assert_near(area(&*components.build("II").unwrap()), 2.0 * width, 0.002);
    }
    components.define("stem", vec![using("II", 0.0)]);
    assert!(components.build("I").err().unwrap().to_string().ends_with("contains itself: I > stem > II > I"));

    components.define("0", Vec::new());
    (1..30).for_each(|level| {
        components.define(&level.to_string(), vec![using(&(level - 1).to_string(), 0.0); 2])
    });
    assert_eq!(components.build("29").err().unwrap().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn a_long_thin_stroke_keeps_its_ink() {
    for (svg, length) in [("M0 0H500", 500.0), ("M0 0L1200 900", 1500.0)] {
        assert_near(area(&*stroke(svg, &[1.0], &[0.0]).draw(&ROUND).unwrap()) / length, 1.0, 0.05);
    }
}

#[test]
fn a_fitted_stroke_follows_the_pen_and_its_pressure_without_their_noise() {
    let pressure = |turn: f32| 1.0 + 0.5 * (2.0 * turn).sin();
    let sample = |(step, shake): (usize, Point)| {
        // The pen gathers speed.
        let turn = PI * (step as f32 / 399.0).powi(2);
        let position = Point::new(turn.cos(), turn.sin()) + shake * 0.006;
        StrokePoint { position, pressure: pressure(turn) + 0.1 * shake.x, angle: 0.0 }
    };
    let points: Vec<StrokePoint> = scatter(400, -1.0, 1.0).enumerate().map(sample).collect();
    let worst = |tolerance: f32| {
        let field = Stroke::fitted(&points, 0.2, tolerance).unwrap().draw(&ROUND).unwrap();
        let miss = |turn: f32| (depth(&field, turn.cos(), turn.sin()) - 0.1 * pressure(turn)).abs();
        (5..95).map(|step| miss(PI * step as f32 / 100.0)).fold(0.0, f32::max)
    };
    assert!(worst(0.012) < 0.004 && worst(0.0) > 0.006, "{} {}", worst(0.012), worst(0.0));
    for count in [1, 3] {
        let dot = Stroke::fitted(&vec![points[0]; count], 0.2, 0.1).unwrap().draw(&ROUND).unwrap();
        assert_near(area(&*dot), PI * (0.1 * points[0].pressure).powi(2), 0.001);
    }
    assert_eq!(Stroke::fitted(&points, 0.2, f32::NAN).unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn a_fitted_stroke_keeps_a_press_where_the_pen_rests() {
    let at = |x: f32, pressure: f32| StrokePoint { position: Point::new(x, 0.0), pressure, angle: 0.0 };
    let moving = |steps: std::ops::Range<i16>| steps.map(|step| at(f32::from(step) / 200.0, 0.3));
    let press = [0.5, 0.8, 1.0, 0.8, 0.5].map(|pressure| at(0.5, pressure));
    let points: Vec<StrokePoint> = moving(0..100).chain(press).chain(moving(101..200)).collect();
    let field = Stroke::fitted(&points, 0.2, 0.005).unwrap().draw(&ROUND).unwrap();
    assert_near(depth(&field, 0.5, 0.0), 0.1, 0.01);
    assert_near(depth(&field, 0.8, 0.0), 0.03, 0.002);
}
