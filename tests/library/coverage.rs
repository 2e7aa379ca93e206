//! Plain fills against the true area under each pixel, and the choice of what draws them.

use crate::drawn_font::{Contour, UNITS_PER_EM, font_of, polygon, rectangle, shifted_font};
use crate::reference::{Polygon, hairline, id, ids, largest_difference, pixel, sans, seeded};
use crate::render::styled;
use crate::truth::serif;
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{Effect, FieldSource, Hinting, PixelMode, Ramp, RenderOptions, Sampling};
use glyphfield::shape::{FillRule, Point, Transform};
use glyphfield::{ErrorKind, Font};
use proptest::prelude::*;

/// The most that any pixel may differ from the true area, in levels of 255.
const MOST_LEVELS: f64 = 16.0;
/// The same for outlines without curves, where only rounding is left.
const ROUNDING_LEVELS: f64 = 2.0;

fn truth(font: &Font, glyph: u32, options: &RenderOptions, pen: Point) -> Polygon {
    let to_pixels = Transform { dx: pen.x, dy: pen.y, ..Transform::scale(options.size, -options.size) };
    Polygon::new(&font.outline(glyph).unwrap().transformed(&options.transform.then(&to_pixels)))
}

/// The largest error of any pixel of `place`.
fn worst_in(place: PixelBox, image: &Image, truth: &Polygon) -> f64 {
    let error = |(index, area): (u32, f64)| {
        let [column, row] = [index % place.width, index / place.width].map(|count| count as i32);
        (f64::from(pixel(image, place.left + column, place.top + row)) - 255.0 * area).abs()
    };
    (0..).zip(truth.areas(place)).map(error).fold(0.0, f64::max)
}

/// The largest error of any pixel in a glyph's box, or beside it.
fn worst_pixel(font: &Font, glyph: u32, options: &RenderOptions, pen: Point) -> f64 {
    let image = font.render(glyph, options, pen).unwrap();
    let PixelBox { left, top, width, height } = image.place();
    worst_in(
        PixelBox::new(left - 1, top - 1, width + 2, height + 2),
        &image,
        &truth(font, glyph, options, pen),
    )
}

#[test]
fn letters_hold_their_true_area_at_every_size_and_angle() {
    let postscript = Font::new(font_test_data::NOTO_SERIF_DISPLAY_TRIMMED, 0).unwrap();
    let variable =
        Font::new(font_test_data::VAZIRMATN_VAR, 0).unwrap().with_axes(&[("wght", 150.0)]).unwrap();
    let fonts = [sans(), serif(), hairline()].map(|font| (ids(&font, "(S@g&Ç"), font));
    let transforms =
        [Transform::IDENTITY, Transform::rotate(0.8), Transform { xx: -1.5, xy: 0.4, ..Transform::IDENTITY }];
    for (glyphs, font) in fonts.into_iter().chain([(vec![1, 2, 3], postscript), (vec![1, 2, 3], variable)]) {
        for (size, transform) in
            [5.0, 16.0, 31.9, 64.0].into_iter().flat_map(|size| transforms.map(|one| (size, one)))
        {
            let options = styled(size, |options| options.transform = transform);
            for &glyph in &glyphs {
                let worst = worst_pixel(&font, glyph, &options, Point::new(0.3, -7.6));
                assert!(
                    worst <= MOST_LEVELS,
                    "glyph {glyph} of {font:?} is {worst:.1} off under {options:?}"
                );
            }
        }
    }
}

#[test]
fn large_glyphs_have_no_seams_between_their_tiles() {
    let font = serif();
    for (character, size) in [('@', 400.0), ('Q', 1000.0), ('—', 2000.0)] {
        let worst = worst_pixel(&font, id(&font, character), &RenderOptions::new(size), Point::new(0.7, 0.2));
        assert!(worst <= MOST_LEVELS, "{character} at {size} px is {worst:.1} off");
    }
}

#[test]
fn a_window_on_the_largest_size_is_as_exact() {
    let font = sans();
    let glyph = id(&font, 'o');
    let options = RenderOptions::new(16_384.0);
    let window = PixelBox::new(1000, -7900, 1500, 300);
    let mut image = Image::new(window, PixelFormat::Grey8).unwrap();
    font.draw(glyph, &options, Point::ZERO, &mut image.canvas(), &Paint::default()).unwrap();
    assert!(image.pixels().contains(&0) && image.pixels().contains(&255));
    assert!(worst_in(window, &image, &truth(&font, glyph, &options, Point::ZERO)) <= MOST_LEVELS);
}

#[test]
fn overlaps_count_once_and_leave_no_seam() {
    let body = || rectangle(100, 100, 700, 700);
    let cases: [(&str, Vec<Contour>); 10] = [
        (
            "hairlines that cross within a pixel",
            vec![rectangle(100, 400, 900, 440), rectangle(460, 100, 500, 900)],
        ),
        (
            "a stem that shares a side with its bar",
            vec![rectangle(100, 100, 230, 800), rectangle(100, 670, 700, 800)],
        ),
        ("the same contour three times", vec![body(), body(), body()]),
        (
            "a contour and its reverse",
            vec![body(), rectangle(700, 100, 100, 700), rectangle(750, 0, 900, 99)],
        ),
        ("neighbours that touch", vec![body(), rectangle(700, 100, 900, 700)]),
        ("neighbours of opposite directions", vec![body(), rectangle(900, 100, 700, 700)]),
        ("opposite directions a hair apart", vec![body(), rectangle(900, 100, 703, 700)]),
        ("an island that runs the same way", vec![body(), rectangle(110, 110, 690, 690)]),
        ("a bow tie", vec![polygon(&[(100, 100), (900, 830), (900, 100), (100, 830)])]),
        ("a star", vec![polygon(&[(200, 0), (500, 900), (800, 0), (20, 560), (980, 560)])]),
    ];
    for (name, contours) in cases {
        for size in [7.0, 13.0, 300.0] {
            let worst = worst_pixel(&font_of(&contours), 0, &RenderOptions::new(size), Point::new(0.2, 0.4));
            assert!(worst <= ROUNDING_LEVELS, "{name} at {size} px is {worst:.1} off");
        }
    }
}

/// Thin bars in both directions, each of which crosses all that run the other way.
fn mesh(bars: i16, pitch: i16) -> Font {
    let side = bars * pitch;
    let pair = |at: i16| [rectangle(at, -1, at + pitch / 2, side), rectangle(-1, at, side, at + pitch / 2)];
    font_of(&(0..bars).flat_map(|bar| pair(bar * pitch)).collect::<Vec<_>>())
}

#[test]
fn a_plain_fill_is_not_bound_by_the_overlap_removers_limits() {
    let font = mesh(520, 8);
    assert_eq!(font.shape(0).err().map(|error| error.kind()), Some(ErrorKind::LimitExceeded));
    assert!(worst_pixel(&font, 0, &RenderOptions::new(24.0), Point::ZERO) <= ROUNDING_LEVELS);
}

#[test]
fn a_tangle_past_the_fills_own_limit_is_refused() {
    let error = mesh(1100, 8).render(0, &RenderOptions::new(4.0), Point::ZERO).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded);
    assert!(error.to_string().contains("crosses itself"), "{error}");
}

#[test]
fn the_metrics_place_a_glyph_of_any_number_of_points() {
    // These counts lie in the ranges that are read in different ways.
    for squares in [1, 100, 500] {
        let contours: Vec<Contour> =
            (0..squares).map(|row| rectangle(100, 4 * row, 300, 4 * row + 2)).collect();
        let bounds = shifted_font(&contours, -40).shape(0).unwrap().bounds();
        let in_units = [bounds.x_min, bounds.x_max, bounds.y_max].map(|ems| ems * f32::from(UNITS_PER_EM));
        assert_eq!(in_units, [60.0, 260.0, f32::from(4 * squares - 2)]);
    }
}

#[test]
fn black_and_white_pixels_are_those_whose_centres_are_inked() {
    let font = font_of(&[
        polygon(&[(201, 3), (500, 907), (803, 0), (23, 561), (980, 569)]),
        rectangle(301, 99, 505, 411),
    ]);
    for size in [17.0, 600.0] {
        let mut options = styled(size, |options| options.mode = PixelMode::Mono);
        options.dropout_control = false;
        let pen = Point::new(0.31, 0.17);
        let place = font.pixel_box(0, &options, pen).unwrap();
        let mut image = Image::new(place, PixelFormat::Grey8).unwrap();
        font.draw(0, &options, pen, &mut image.canvas(), &Paint::default()).unwrap();
        let truth = truth(&font, 0, &options, pen);
        for (index, &level) in (0..).zip(image.pixels()) {
            let [column, row] = [index % place.width, index / place.width].map(|count| count as i32);
            let centre = Point::new((place.left + column) as f32 + 0.5, (place.top + row) as f32 + 0.5);
            let expected = if truth.contains(centre, FillRule::NonZero) { 255 } else { 0 };
            assert!(level == expected || truth.distance(centre).abs() < 0.02, "{centre:?} at {size} px");
        }
    }
}

/// The set pixels of an outline in black and white at 16 px, where a pixel is 64 units.
fn set_pixels(contour: Contour) -> u32 {
    let options = styled(16.0, |options| options.mode = PixelMode::Mono);
    let image = font_of(&[contour]).render(0, &options, Point::ZERO).unwrap();
    image.pixels().iter().map(|byte| byte.count_ones()).sum()
}

#[test]
fn a_thin_stroke_is_one_pixel_wide_wherever_its_edges_lie() {
    // These include strokes with either edge exactly on the centres, and ends on them too.
    for (low, thickness) in
        (128..192).step_by(4).flat_map(|low| [8, 24, 60].map(|thickness| (low, thickness)))
    {
        for start in [0, 32] {
            let stem = set_pixels(rectangle(low, start, low + thickness, start + 640));
            let bar = set_pixels(rectangle(start, low, start + 640, low + thickness));
            assert_eq!([stem, bar], [10, 10], "{thickness} units thick from {low}, starting at {start}");
        }
    }
}

#[test]
fn a_dot_between_the_centres_keeps_a_pixel() {
    for (left, bottom) in
        (100..164).step_by(9).flat_map(|left| (100..164).step_by(9).map(move |low| (left, low)))
    {
        assert_eq!(set_pixels(rectangle(left, bottom, left + 20, bottom + 20)), 1, "at {left}, {bottom}");
    }
}

#[test]
fn a_hinted_effect_follows_its_hinted_fill() {
    let font = serif();
    for (hinting, size) in [(Hinting::Light, 16.0), (Hinting::Full, 11.0), (Hinting::Full, 20.0)] {
        for glyph in ids(&font, "¼%Ñ4k") {
            // Emboldening this slightly reads a field, and changes next to nothing.
            let [filled, from_field] = [0.0, 0.001].map(|embolden| {
                let options = RenderOptions::new(size).with_hinting(hinting).with_embolden(embolden);
                font.render(glyph, &options, Point::ZERO).unwrap()
            });
            let worst = largest_difference(&filled, &from_field);
            assert!(worst <= 40, "glyph {glyph} under {hinting:?} at {size} px differs by {worst}");
        }
    }
}

#[test]
fn auto_reads_the_field_that_the_options_call_for() {
    type Change = fn(&mut RenderOptions);
    let font = sans();
    let drawn = |size: f32, change: Change, source: FieldSource| {
        let mut options = styled(size, change);
        options.source = source;
        font.render(id(&font, 'g'), &options, Point::new(0.3, 0.0)).unwrap()
    };
    let cases: [(f32, Change, FieldSource); 7] = [
        (40.0, |options| options.effect = Effect::Outline, FieldSource::Exact),
        (40.0, |options| options.embolden = 0.5, FieldSource::Exact),
        (40.0, |options| options.ramp = Ramp::Sigmoid, FieldSource::Exact),
        (40.0, |options| options.darkening = 1.0, FieldSource::Exact),
        (40.0, |options| options.sampling = Sampling::Adaptive, FieldSource::Adf),
        (1100.0, |options| options.embolden = 2.0, FieldSource::Adf),
        (1100.0, |options| options.embolden = 50.0, FieldSource::Exact),
    ];
    for (index, (size, change, source)) in cases.into_iter().enumerate() {
        let other = if source == FieldSource::Adf { FieldSource::Exact } else { FieldSource::Adf };
        let chosen = drawn(size, change, FieldSource::Auto);
        assert!(
            chosen == drawn(size, change, source) && chosen != drawn(size, change, other),
            "case {index}"
        );
    }
}

#[test]
fn hinted_fills_agree_with_hinted_fields() {
    let font = sans();
    for hinting in [Hinting::Light, Hinting::Full, Hinting::Font] {
        for glyph in ids(&font, "HETLon") {
            let [filled, from_field] = [FieldSource::Auto, FieldSource::Adf].map(|source| {
                let mut options = styled(15.0, |options| options.hinting = hinting);
                options.source = source;
                font.render(glyph, &options, Point::ZERO).unwrap()
            });
            assert!(largest_difference(&filled, &from_field) <= 48, "glyph {glyph} under {hinting:?}");
        }
    }
}

/// Contours on a coarse grid, where points and edges often coincide.
fn tangle(on_curve: impl Strategy<Value = bool>) -> impl Strategy<Value = Vec<Contour>> {
    let point = (0..9i16, 0..9i16, on_curve).prop_map(|(x, y, on_curve)| (113 * x, 113 * y, on_curve));
    prop::collection::vec(prop::collection::vec(point, 1..12), 1..7)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn tangled_lines_hold_their_true_area(contours in tangle(Just(true)), size in 3.0..40f32, angle in 0..3) {
        let options = styled(size, |options| options.transform = Transform::rotate(0.4 * angle as f32));
        let worst = worst_pixel(&font_of(&contours), 0, &options, Point::new(0.25, 0.5));
        prop_assert!(worst <= ROUNDING_LEVELS, "{worst:.1} levels off");
    }

    /// They have too many points for every pair of lines to be compared.
    #[test]
    fn crowds_of_tangles_hold_their_true_area(tangles in prop::collection::vec(tangle(Just(true)), 9..14)) {
        let placed = (0..).zip(tangles).flat_map(|(number, contours): (i16, _)| {
            let [left, bottom] = [number % 4, number / 4].map(|place| 791 * place);
            let moved = move |contour: Contour| contour.iter().map(|&(x, y, on)| (left + x, bottom + y, on)).collect();
            contours.into_iter().map(moved)
        });
        let font = font_of(&placed.collect::<Vec<_>>());
        let worst = worst_pixel(&font, 0, &RenderOptions::new(5.0), Point::new(0.25, 0.5));
        prop_assert!(worst <= ROUNDING_LEVELS, "{worst:.1} levels off");
    }

    #[test]
    fn tangled_curves_hold_their_true_area(contours in tangle(any::<bool>()), size in 3.0..33f32) {
        let worst = worst_pixel(&font_of(&contours), 0, &RenderOptions::new(size), Point::new(0.25, 0.5));
        prop_assert!(worst <= MOST_LEVELS, "{worst:.1} levels off");
    }
}
