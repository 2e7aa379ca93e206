//! Fields to pixels.

use crate::reference::{Polygon, hairline, id, ids, ink, largest_difference, pixel, sans};
use crate::truth::{figure, serif};
use glyphfield::adf::{Adf, AdfOptions};
use glyphfield::field::{ExactField, Field, FieldInfo, Query, Sample};
use glyphfield::image::{Blend, Canvas, Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{self, Effect, FieldSource, Hinting, PixelMode, Ramp, RenderOptions, Sampling};
use glyphfield::shape::{FillRule, Point, Transform};
use glyphfield::{ErrorKind, Font};

pub fn styled(size: f32, change: impl FnOnce(&mut RenderOptions)) -> RenderOptions {
    let mut options = RenderOptions::new(size);
    change(&mut options);
    options
}

/// The row through the middle of a square of 10 px whose left edge is at `x`, from two pixels before zero.
fn edge_profile(x: f32, change: impl FnOnce(&mut RenderOptions)) -> [u8; 5] {
    let image =
        render::render(&*figure("M0 0H.25V.25H0Z"), &styled(40.0, change), Point::new(x, 0.0)).unwrap();
    [-2, -1, 0, 1, 2].map(|column| pixel(&image, column, -5))
}

#[test]
fn coverage_matches_counting_points_under_any_transform() {
    let font = sans();
    let transforms = [
        Transform::IDENTITY,
        Transform::rotate(0.5),
        Transform::scale(1.7, 0.8),
        Transform::scale(-1.0, 1.0),
        Transform { xy: 0.4, ..Transform::IDENTITY },
    ];
    for (transform, source) in transforms
        .into_iter()
        .flat_map(|transform| [(transform, FieldSource::Adf), (transform, FieldSource::Exact)])
    {
        let glyph = id(&font, 'k');
        let pen = Point::new(3.3, -0.6);
        let image = font
            .render(glyph, &RenderOptions::new(20.0).with_transform(transform).with_source(source), pen)
            .unwrap();
        let to_pixels = transform.then(&Transform { dx: pen.x, dy: pen.y, ..Transform::scale(20.0, -20.0) });
        let truth = Polygon::new(&font.outline(glyph).unwrap().transformed(&to_pixels));
        let place = image.place();
        let mut wrong = 0.0;
        for (x, y) in (-1..=place.width as i32)
            .flat_map(|x| (-1..=place.height as i32).map(move |y| (place.left + x, place.top + y)))
        {
            let spot = |index: i32| {
                Point::new(
                    x as f32 + ((index % 16) as f32 + 0.5) / 16.0,
                    y as f32 + ((index / 16) as f32 + 0.5) / 16.0,
                )
            };
            let covered = (0..256).filter(|&index| truth.contains(spot(index), FillRule::NonZero)).count()
                as f32
                / 256.0;
            wrong += (covered - f32::from(pixel(&image, x, y)) / 255.0).abs();
        }
        // The exact source takes one sample per pixel at this size, and the adaptive one four.
        let allowed = if source == FieldSource::Exact { 0.07 } else { 0.025 };
        assert!(wrong < allowed * ink(&image), "{transform:?} from {source:?}: {wrong} of {}", ink(&image));
    }
}

/// A field that can only be read point by point, which is image order.
struct Pointwise<'a>(&'a dyn Field);

impl Field for Pointwise<'_> {
    fn info(&self) -> FieldInfo {
        self.0.info()
    }

    fn sample(&self, points: &[Point], query: Query, samples: &mut [Sample]) {
        self.0.sample(points, query, samples);
    }
}

#[test]
fn turned_fields_draw_as_they_do_point_by_point() {
    let font = serif();
    let exact = ExactField::new(font.shape(id(&font, '&')).unwrap());
    let adaptive = Adf::new(&exact, &AdfOptions::default()).unwrap();
    let transforms = [
        Transform::rotate(0.35),
        Transform::rotate(std::f32::consts::FRAC_PI_2),
        Transform::rotate(3.9),
        Transform::scale(-1.0, 1.0),
        Transform { xy: 0.3, ..Transform::IDENTITY },
        Transform { xx: 0.9, xy: 0.7, yx: 0.6, yy: -0.8, dx: 3.0, dy: -2.0 },
    ];
    // Up to 64 px an adaptive field is read from its lattice, which is a little coarser than its cells.
    let cases: [(&dyn Field, f32, u8); 4] =
        [(&exact, 40.0, 1), (&adaptive, 30.0, 24), (&adaptive, 100.0, 4), (&adaptive, 500.0, 4)];
    for ((field, size, most), transform) in
        cases.into_iter().flat_map(|case| transforms.map(|one| (case, one)))
    {
        let mut options = styled(size, |options| options.transform = transform);
        // Any other ramp keeps an exact field from being filled as an outline.
        options.ramp = Ramp::Gaussian;
        let [turned, pointwise] = [field, &Pointwise(field)]
            .map(|field| render::render(field, &options, Point::new(0.3, 0.6)).unwrap());
        let worst = largest_difference(&turned, &pointwise);
        assert!(ink(&turned) > 100.0 && worst <= most, "{worst} levels at {size} px under {transform:?}");
    }
}

#[test]
fn strokes_thinner_than_a_pixel_keep_their_ink() {
    let font = hairline();
    for (glyph, size) in
        ids(&font, "HoxS").into_iter().flat_map(|glyph| [4.0, 9.0, 16.0, 33.0].map(|size| (glyph, size)))
    {
        for source in [FieldSource::Auto, FieldSource::Adf] {
            let options = styled(size, |options| options.source = source);
            let drawn = ink(&font.render(glyph, &options, Point::new(0.3, 0.6)).unwrap());
            let share = drawn / (font.shape(glyph).unwrap().area() * size * size);
            assert!((0.93..1.07).contains(&share), "glyph {glyph} has {share} of its ink under {options:?}");
        }
    }
}

#[test]
fn ramps_cutoffs_and_gamma_shape_the_edge() {
    assert_eq!(edge_profile(0.2, |_| {}), [0, 0, 204, 255, 255]);
    assert_eq!(edge_profile(0.2, |options| options.gamma = 2.0), [0, 0, 228, 255, 255]);
    assert_eq!(
        edge_profile(0.2, |options| (options.outside_cutoff, options.inside_cutoff) = (-1.0, 1.0)),
        [0, 38, 166, 255, 255]
    );
    assert_eq!(
        edge_profile(0.4, |options| (options.outside_cutoff, options.inside_cutoff) = (-0.5, 0.25)),
        [0, 0, 204, 255, 255]
    );
    // The normal distribution at 1.2, stretched so that it spans 0 to 1 between -2 and 2.
    assert_eq!(edge_profile(0.2, |options| options.ramp = Ramp::Gaussian)[2], 230);
    assert_eq!(edge_profile(0.2, |options| options.ramp = Ramp::Sigmoid)[2], 244);
    for sampling in [Sampling::Single, Sampling::Adaptive] {
        assert_eq!(edge_profile(0.2, |options| options.sampling = sampling), [0, 0, 204, 255, 255]);
    }
}

#[test]
fn effects_follow_the_distance() {
    assert_eq!(edge_profile(0.2, |options| options.embolden = 1.0), [0, 204, 255, 255, 255]);
    assert_eq!(edge_profile(0.2, |options| options.embolden = -1.0), [0, 0, 0, 204, 255]);
    let effect = |effect, size| {
        edge_profile(0.2, |options| {
            options.effect = effect;
            options.effect_size = size;
        })
    };
    assert_eq!(effect(Effect::Outline, 2.0), [0, 204, 255, 51, 0]);
    assert_eq!(effect(Effect::Glow, 2.0), [6, 108, 255, 255, 255]);
    assert_eq!(effect(Effect::Shadow, 2.0), [4, 63, 156, 234, 255]);
}

#[test]
fn adaptive_sampling_only_changes_pixels_near_detail() {
    let font = sans();
    let [single, adaptive] = [Sampling::Single, Sampling::Adaptive].map(|sampling| {
        font.render(id(&font, 'k'), &styled(12.0, |options| options.sampling = sampling), Point::ZERO)
            .unwrap()
    });
    assert!((20..110).contains(&largest_difference(&single, &adaptive)));
}

#[test]
fn lcd_stripes_are_in_their_order() {
    for source in [FieldSource::Auto, FieldSource::Exact] {
        let first_pixel = |mode, svg| {
            let options = RenderOptions::new(40.0).with_mode(mode).with_source(source);
            let image = render::render(&*figure(svg), &options, Point::ZERO).unwrap();
            let at = (-image.place().top) as usize * image.stride() + 3 * (-image.place().left) as usize;
            image.pixels()[at..at + 3].to_vec()
        };
        let right_of_zero = "M0 -1H1V1H0Z";
        let below_zero = "M-1 -1H1V0H-1Z";
        assert_eq!(first_pixel(PixelMode::Rgb, right_of_zero), [170, 255, 255]);
        assert_eq!(first_pixel(PixelMode::Bgr, right_of_zero), [255, 255, 170]);
        assert_eq!(first_pixel(PixelMode::VerticalRgb, below_zero), [170, 255, 255]);
        assert_eq!(first_pixel(PixelMode::VerticalBgr, below_zero), [255, 255, 170]);
    }
}

#[test]
fn dropout_control_keeps_a_hairline_in_black_and_white() {
    for source in [FieldSource::Auto, FieldSource::Exact] {
        let set_pixels = |dropout_control, x| {
            let mut options = styled(10.0, |options| options.mode = PixelMode::Mono);
            options.dropout_control = dropout_control;
            options.source = source;
            let image = render::render(&*figure("M0 0H.02V1H0Z"), &options, Point::new(x, 0.0)).unwrap();
            image.pixels().iter().map(|byte| byte.count_ones()).sum::<u32>()
        };
        assert_eq!([0.0, 0.2, 0.4, 0.6, 0.9].map(|x| set_pixels(true, x)), [10; 5]);
        assert_eq!([0.0, 0.4].map(|x| set_pixels(false, x)), [0, 10]);
    }
}

#[test]
fn clipping_and_earlier_calls_never_change_a_pixel() {
    for options in [
        RenderOptions::new(13.0),
        RenderOptions::new(1500.0),
        styled(700.0, |options| options.mode = PixelMode::Mono),
        styled(400.0, |options| options.mode = PixelMode::VerticalBgr),
        styled(32.0, |options| options.effect = Effect::Outline),
        RenderOptions::new(40.0).with_source(FieldSource::Adf).with_transform(Transform::rotate(2.0)),
        styled(1500.0, |options| options.source = FieldSource::Adf),
        RenderOptions::new(300.0).with_source(FieldSource::Adf).with_transform(Transform::rotate(0.4)),
        RenderOptions::new(20.0).with_hinting(Hinting::Light).with_darkening(1.0),
    ] {
        let font = sans();
        let pen = Point::new(0.4, 0.0);
        let whole = sans().render(id(&font, '@'), &options, pen).unwrap();
        font.render(id(&font, '@'), &styled(300.0, |options| options.effect = Effect::Glow), pen).unwrap();
        let mut pieced = Image::new(whole.place(), whole.format()).unwrap();
        let place = whole.place();
        for (left, top) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            let mut canvas = pieced.canvas();
            let width = place.width / 2 + 1;
            let height = place.height / 2 + 1;
            canvas.set_clip(PixelBox::new(
                place.left + left * width as i32,
                place.top + top * height as i32,
                width,
                height,
            ));
            font.draw(id(&font, '@'), &options, pen, &mut canvas, &Paint::default()).unwrap();
        }
        assert!(pieced == whole, "{options:?}");
    }
}

#[test]
fn paint_blends_in_every_format() {
    let painted = |format: PixelFormat, under: &[u8], change: fn(&mut Paint)| {
        let mut pixels = under.to_vec();
        let mut paint = Paint::new([255, 0, 0, 255]);
        change(&mut paint);
        let mut canvas = Canvas::new(&mut pixels, 1, 1, under.len(), format).unwrap();
        render::draw(
            &*figure("M0 -1H1V1H0Z"),
            &RenderOptions::new(40.0),
            Point::new(0.4, 0.0),
            &mut canvas,
            &paint,
        )
        .unwrap();
        pixels
    };
    assert_eq!(painted(PixelFormat::Grey8, &[200], |_| {}), [112]);
    assert_eq!(painted(PixelFormat::Rgb8, &[0, 0, 255], |_| {}), [153, 0, 102]);
    assert_eq!(painted(PixelFormat::Rgb8, &[0, 0, 255], |paint| paint.blend = Blend::Replace), [153, 0, 0]);
    assert_eq!(painted(PixelFormat::Bgra8, &[0; 4], |paint| paint.color[3] = 85), [0, 0, 51, 51]);
    // Six tenths and four tenths of the light, in sRGB.
    assert_eq!(
        painted(PixelFormat::Rgba8, &[0, 0, 255, 255], |paint| paint.linear_light = true),
        [203, 0, 170, 255]
    );
    assert_eq!(painted(PixelFormat::Mono1, &[0x01], |paint| paint.color = [255; 4]), [0x81]);
}

#[test]
fn absurd_requests_are_refused() {
    let font = sans();
    let kind = |options: RenderOptions, x: f32| {
        font.render(id(&font, 'a'), &options, Point::new(x, 0.0)).unwrap_err().kind()
    };
    for size in [0.0, -1.0, 1e9, f32::NAN, f32::INFINITY] {
        assert_eq!(kind(RenderOptions::new(size), 0.0), ErrorKind::InvalidArgument);
    }
    assert_eq!(kind(RenderOptions::default(), f32::NAN), ErrorKind::InvalidArgument);
    assert_eq!(
        kind(styled(16.0, |options| options.transform = Transform::scale(1.0, 0.0)), 0.0),
        ErrorKind::InvalidArgument
    );
    assert_eq!(kind(styled(16.0, |options| options.transform.dx = 1e30), 0.0), ErrorKind::LimitExceeded);
    assert_eq!(kind(styled(16.0, |options| options.embolden = 1000.0), 0.0), ErrorKind::LimitExceeded);
}

#[test]
fn damaged_fonts_never_panic() {
    let mut opened = 0;
    for whole in [
        font_test_data::VAZIRMATN_VAR,
        font_test_data::NOTO_SERIF_DISPLAY_TRIMMED,
        font_test_data::CANTARELL_VF_TRIMMED,
    ] {
        assert_eq!(Font::new(&whole[..whole.len() / 2], 0).unwrap_err().kind(), ErrorKind::BadFont);
        for at in (0..whole.len()).step_by(whole.len() / 400) {
            let mut bytes = whole.to_vec();
            bytes[at] ^= 0xD5;
            let Ok(font) = Font::new(bytes, 0) else { continue };
            opened += 1;
            let _ = (font.metrics(), font.axes(), font.kerning_pairs(&[1, 2, 3], Default::default()));
            for (glyph, hinting) in [(1, Hinting::None), (2, Hinting::Full), (3, Hinting::Font)] {
                let _ = font.render(glyph, &styled(12.0, |options| options.hinting = hinting), Point::ZERO);
            }
        }
    }
    assert!(opened > 1000);
}

#[test]
fn a_one_off_glyph_is_within_a_level_of_its_exact_field() {
    let font = crate::truth::serif();
    let options = styled(32.0, |options| options.source = FieldSource::Exact);
    for glyph in 3..400 {
        let truth = glyphfield::render::render(&*font.field(glyph).unwrap(), &options, Point::ZERO).unwrap();
        assert!(
            largest_difference(&font.render(glyph, &options, Point::ZERO).unwrap(), &truth) <= 1,
            "{glyph}"
        );
    }
}
