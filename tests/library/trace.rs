use crate::truth::{
    disc, distance_to, edges, figure, filled, hausdorff, length, letter, outline_of, scatter,
};
use glyphfield::ErrorKind;
use glyphfield::adf::{Adf, AdfOptions};
use glyphfield::field::{BitmapOptions, Field, SampledField};
use glyphfield::image::{Image, PixelBox, PixelFormat};
use glyphfield::shape::{Command, Path, Point, Transform};
use glyphfield::trace::{Curves, TraceOptions, trace, trace_image};
use proptest::prelude::*;

/// Black ink on white, averaged over `samples` squared points in each pixel. Y is up.
fn scan(side: u32, samples: u32, is_ink: impl Fn(Point) -> bool) -> Image {
    let mut image = Image::new(PixelBox::new(0, 0, side, side), PixelFormat::Grey8).unwrap();
    for (at, level) in (0..).zip(image.pixels_mut()) {
        let place = |pixel: u32, sample: u32| pixel as f32 + (sample as f32 + 0.5) / samples as f32;
        let point = |sample| {
            Point::new(place(at % side, sample % samples), place(side - 1 - at / side, sample / samples))
        };
        let inked = (0..samples * samples).filter(|&sample| is_ink(point(sample))).count();
        *level = (255.5 - 255.0 * inked as f32 / (samples * samples) as f32) as u8;
    }
    image
}

fn options(tolerance: f32, curves: Curves) -> TraceOptions {
    TraceOptions::default().with_tolerance(tolerance).with_curves(curves)
}

fn count(path: &Path, is_counted: fn(&Command) -> bool) -> usize {
    path.commands().iter().filter(|command| is_counted(command)).count()
}

#[test]
fn a_bitmaps_distances_agree_with_brute_force() {
    let is_ink =
        |x: i32, y: i32| (0..40).contains(&x) && (0..40).contains(&y) && ((x / 5 * 7 + y / 3 * 5) % 11 < 2);
    let image = scan(40, 1, |point| is_ink(point.x as i32, point.y as i32));
    let field = SampledField::from_image(&image, &BitmapOptions::default()).unwrap();
    let pixels = || (-1..41).flat_map(|y| (-1..41).map(move |x| (x, y)));
    let centre = |x: i32, y: i32| Point::new(x as f32 + 0.5, y as f32 + 0.5);
    let crossings: Vec<Point> = pixels()
        .flat_map(|(x, y)| [(x, y, x + 1, y), (x, y, x, y + 1)])
        .filter(|&(x, y, u, v)| is_ink(x, y) != is_ink(u, v))
        .map(|(x, y, u, v)| (centre(x, y) + centre(u, v)) * 0.5)
        .collect();
    for (x, y) in pixels().chain([(-30, 7), (90, 90), (20, -55)]) {
        let nearest = crossings.iter().map(|&point| length(point - centre(x, y))).fold(f32::MAX, f32::min);
        let found = field.sample_at(centre(x, y)).distance;
        // Near the edge, the lines between crossings are a little nearer than the crossings.
        let slack = if (4.0..=20.0).contains(&nearest) { 1e-4 } else { 0.15 };
        assert!(
            (found > 0.0) == is_ink(x, y) && (found.abs() - nearest).abs() < slack,
            "{x} {y}: {found} {nearest}"
        );
    }
}

#[test]
fn grey_levels_place_the_edge_between_pixels() {
    let depth = |point: Point| 20.3 - length(point - Point::new(31.2, 32.7));
    let worst = |samples| {
        let field = SampledField::from_image(
            &scan(64, samples, |point| depth(point) > 0.0),
            &BitmapOptions::default(),
        )
        .unwrap();
        let points = scatter(3000, 0.0, 64.0).filter(|&point| depth(point) < 15.0);
        points.map(|point| (field.sample_at(point).distance - depth(point)).abs()).fold(0.0, f32::max)
    };
    assert!(worst(16) < 0.08 && worst(1) > 0.3, "{} {}", worst(16), worst(1));
}

#[test]
fn threshold_inversion_and_specks_decide_what_is_ink() {
    let mut image = scan(20, 1, |point| (5.0..15.0).contains(&point.x) && (5.0..15.0).contains(&point.y));
    (image.pixels_mut()[2 * 20 + 2], image.pixels_mut()[10 * 20 + 10]) = (100, 255);
    let is_ink = |change: fn(&mut BitmapOptions)| {
        let mut options = BitmapOptions::default();
        change(&mut options);
        let field = SampledField::from_image(&image, &options).unwrap();
        [(2.5, 17.5), (10.5, 9.5), (7.5, 7.5)].map(|point| field.sample_at(point.into()).distance > 0.0)
    };
    assert_eq!(is_ink(|_| ()), [false, true, true]);
    assert_eq!(is_ink(|options| options.speck_area = 0), [true, false, true]);
    assert_eq!(is_ink(|options| (options.speck_area, options.threshold) = (0, 0.3)), [false, false, true]);
    assert_eq!(is_ink(|options| options.invert = true), [true, false, false]);
}

#[test]
fn an_outline_comes_back_from_its_field_within_the_tolerance() {
    for (tolerance, curves) in
        [(0.001, Curves::Cubic), (0.001, Curves::Quadratic), (0.0002, Curves::Cubic), (0.004, Curves::Cubic)]
    {
        for character in "agsRQW&4%@kß".chars() {
            let field = letter(character);
            let traced = trace(&*field, &options(tolerance, curves)).unwrap();
            let error = hausdorff(&traced, &outline_of(&field));
            assert!(error <= tolerance, "{character} at {tolerance}: {error}");
            assert!(traced.commands().len() < 130, "{character} at {tolerance}: {}", traced.commands().len());
            assert!(
                curves == Curves::Cubic
                    || count(&traced, |command| matches!(command, Command::Cubic(..))) == 0
            );
        }
    }
}

#[test]
fn an_adaptive_field_is_traced_as_well() {
    let field = letter('R');
    let adf = Adf::new(&*field, &AdfOptions::new(0.0002, 0.02)).unwrap();
    assert!(hausdorff(&trace(&adf, &options(0.001, Curves::Cubic)).unwrap(), &outline_of(&field)) < 0.0012);
}

#[test]
fn straight_edges_are_lines_and_curves_end_at_their_extrema() {
    let field = letter('E');
    let traced = trace(&*field, &TraceOptions::default()).unwrap();
    let original = outline_of(&field);
    assert_eq!(count(&traced, |command| matches!(command, Command::Cubic(..))), 0);
    assert!(traced.commands().len() <= original.commands().len());

    let ring = scan(200, 1, |point| (40.0..80.0).contains(&length(point - Point::new(100.3, 99.6))));
    let scanned = trace_image(&ring, &BitmapOptions::default(), &TraceOptions::default()).unwrap();
    for (path, curves) in [(trace(&*disc(0.0, 0.0, 1.0), &TraceOptions::default()).unwrap(), 4), (scanned, 8)]
    {
        let is_upright = |command: &Command| matches!(command, Command::Cubic(_, handle, end) if handle.x == end.x || handle.y == end.y);
        assert_eq!(
            (count(&path, is_upright), path.commands().len()),
            (curves, curves * 3 / 2),
            "{}",
            path.to_svg()
        );
    }
}

#[test]
fn a_scan_is_traced_to_within_its_pixels() {
    let large = filled(&outline_of(&letter('g')).transformed(&Transform {
        dx: 10.2,
        dy: 55.4,
        ..Transform::scale(220.0, 220.0)
    }));
    for (samples, mean_limit, limit) in [(1, 0.25, 1.2), (4, 0.08, 0.8)] {
        let image = scan(190, samples, |point| large.sample_at(point).distance > 0.0);
        let traced = trace_image(&image, &BitmapOptions::default(), &TraceOptions::default()).unwrap();
        let points = edges(&traced);
        let truth = edges(&outline_of(&large));
        let mean = points.iter().map(|edge| distance_to(&truth, edge[0])).sum::<f32>() / points.len() as f32;
        let worst = hausdorff(&traced, &outline_of(&large));
        assert!(
            mean < mean_limit && worst < limit && traced.commands().len() < 40,
            "{mean} {worst} {}",
            traced.to_svg()
        );
    }
}

#[test]
fn nothing_traces_to_nothing_and_a_hopeless_tolerance_is_refused() {
    assert!(trace(&*figure(""), &TraceOptions::default()).unwrap().commands().is_empty());
    assert!(
        trace_image(&Image::default(), &BitmapOptions::default(), &TraceOptions::default())
            .unwrap()
            .commands()
            .is_empty()
    );
    assert_eq!(
        trace(&*letter('a'), &options(1e-7, Curves::Cubic)).unwrap_err().kind(),
        ErrorKind::LimitExceeded
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, max_shrink_iters: 0, rng_seed: prop::test_runner::RngSeed::Fixed(9), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn noise_gives_a_finite_outline_near_the_image(levels in prop::collection::vec(prop_oneof![Just(0_u8), Just(255), any::<u8>()], 36), zoom in 1_usize..9, bilevel: bool, tolerance in 0.0_f32..4.0) {
        let side = 6 * zoom;
        let level = |at: usize| levels[at / side / zoom * 6 + at % side / zoom];
        let pixels: Vec<u8> = (0..side * side).map(|at| if bilevel { level(at) / 128 * 255 } else { level(at) }).collect();
        let image = Image::from_pixels(&pixels, side, PixelBox::new(0, 0, side as u32, side as u32), PixelFormat::Grey8).unwrap();
        let mut ink = BitmapOptions::default();
        ink.speck_area = 0;
        let field = SampledField::from_image(&image, &ink).unwrap();
        let options = options(if tolerance < 2.0 { 0.0 } else { tolerance - 1.9 }, Curves::Cubic);
        for path in [trace_image(&image, &ink, &options).unwrap(), trace(&field, &options).unwrap()] {
            for [point, _] in edges(&path) {
                prop_assert!(field.sample_at(point).distance.abs() < 3.5 + options.tolerance, "{point:?} {}", path.to_svg());
            }
        }
    }
}
