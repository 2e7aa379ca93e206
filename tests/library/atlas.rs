//! Textures and atlases.

use crate::reference::{Polygon, id, ids, ink, sans};
use crate::truth::serif;
use glyphfield::ErrorKind;
use glyphfield::atlas::{Atlas, AtlasGlyph, AtlasOptions, Dimensions, DynamicAtlas, DynamicAtlasOptions};
use glyphfield::msdf::{Fitting, Texels, Texture, TextureKind, TextureOptions};
use glyphfield::shape::{FillRule, Path, Point, Shape, Transform};

const TO_TEXELS: Transform = Transform { dx: 3.3, dy: 30.6, ..Transform::scale(32.0, -32.0) };

fn texture(shape: &Shape, change: impl FnOnce(&mut TextureOptions)) -> Texture {
    let mut options = TextureOptions::default();
    change(&mut options);
    Texture::new(shape, 40, 42, &TO_TEXELS, &options).unwrap()
}

fn figure(svg: &str) -> Shape {
    Shape::new(&Path::from_svg(svg).unwrap(), FillRule::NonZero).unwrap()
}

fn mismatch(shape: &Shape, change: impl FnOnce(&mut TextureOptions)) -> f32 {
    texture(shape, change).measure(shape, &TO_TEXELS).unwrap().pixels
}

fn texels_of(page: &Texture, glyph: &AtlasGlyph) -> Vec<u8> {
    let Texels::Bytes(bytes) = page.texels() else { panic!("floats") };
    let rows = bytes
        .chunks(3 * page.width() as usize)
        .skip(glyph.place.top as usize)
        .take(glyph.place.height as usize);
    rows.flat_map(|row| &row[3 * glyph.place.left as usize..][..3 * glyph.place.width as usize])
        .copied()
        .collect()
}

#[test]
fn true_distances_match_brute_force() {
    let font = sans();
    let glyph = id(&sans(), '&');
    let truth = Polygon::new(&font.outline(glyph).unwrap().transformed(&TO_TEXELS));
    for (kind, channel) in [(TextureKind::Sdf, 0), (TextureKind::Mtsdf, 3)] {
        let made = texture(&font.shape(glyph).unwrap(), |options| {
            options.kind = kind;
            options.is_float = true;
            options.range = 8.0;
        });
        let Texels::Floats(values) = made.texels() else { panic!("bytes") };
        for (at, texel) in values.chunks(kind.channels()).enumerate() {
            let wanted =
                truth.distance(Point::new((at % 40) as f32 + 0.5, (at / 40) as f32 + 0.5)).clamp(-4.0, 4.0);
            assert!(((texel[channel] - 0.5) * 8.0 - wanted).abs() < 0.005);
        }
    }
}

#[test]
fn an_asymmetric_range_moves_the_values_and_not_the_edge() {
    let font = sans();
    let glyph = id(&font, '&');
    let shape = font.shape(glyph).unwrap();
    let truth = Polygon::new(&font.outline(glyph).unwrap().transformed(&TO_TEXELS));
    let asymmetric = TextureOptions::default().with_range(8.0).with_range_middle(-3.0);
    let made = texture(&shape, |options| *options = asymmetric.with_kind(TextureKind::Sdf));
    let Texels::Bytes(values) = made.texels() else { panic!("floats") };
    for (at, &value) in values.iter().enumerate() {
        let wanted = truth.distance(Point::new((at % 40) as f32 + 0.5, (at / 40) as f32 + 0.5));
        assert!((f32::from(value) - (wanted.clamp(-7.0, 1.0) + 7.0) / 8.0 * 255.0).abs() < 0.7);
    }
    assert_eq!(made.edge_value(), 0.875);
    let drawn = ink(&texture(&shape, |options| *options = asymmetric).preview(8.0).unwrap());
    assert!((drawn / (shape.area() * 256.0 * 256.0) - 1.0).abs() < 0.01);
    // Upright, the baseline lies 0.006 texels from a row of the measure's samples, which rounding flips as a whole.
    let shape = shape.transformed(&Transform::rotate(0.1)).unwrap();
    let symmetric = mismatch(&shape, |options| options.range = 8.0);
    assert!(mismatch(&shape, |options| *options = asymmetric) < 1.3 * symmetric);
}

#[test]
fn pseudo_distances_are_mitred_beyond_a_corner() {
    let beyond = |kind| match texture(&figure("M0 0H.5V.5H0Z"), |options| {
        options.kind = kind;
        options.is_float = true;
    })
    .texels()
    {
        Texels::Floats(values) => (values[31 * 40 + 2] - 0.5) * 4.0,
        _ => panic!("bytes"),
    };
    assert!(
        (beyond(TextureKind::Psdf) + 0.9).abs() < 1e-4
            && (beyond(TextureKind::Sdf) + 0.8f32.hypot(0.9)).abs() < 1e-4
    );
}

#[test]
fn three_channels_keep_corners_of_every_kind_of_contour() {
    let triangle = "M0 0L.9 .2L.2 .8Z";
    let teardrop = "M0 0C1.2 .2 .2 1.2 0 0";
    let lens = "M0 .3Q.4 .9 .9 .3Q.4 -.2 0 .3";
    for shape in [triangle, teardrop, lens].map(figure) {
        let [single, multi] =
            [TextureKind::Sdf, TextureKind::Msdf].map(|kind| mismatch(&shape, |options| options.kind = kind));
        assert!(multi < 0.6 * single, "{multi} against {single}");
    }
    assert!(
        mismatch(&figure(triangle), |options| options.corner_angle = 179.0)
            > 2.0 * mismatch(&figure(triangle), |_| {})
    );
}

#[test]
fn fitting_and_correction_each_lower_the_error() {
    let font = serif();
    let shapes: Vec<Shape> =
        ids(&font, "aegs&@%W").into_iter().map(|glyph| font.shape(glyph).unwrap()).collect();
    let total = |change: fn(&mut TextureOptions)| -> [f32; 2] {
        let each: Vec<_> =
            shapes.iter().map(|shape| texture(shape, change).measure(shape, &TO_TEXELS).unwrap()).collect();
        [each.iter().map(|found| found.pixels).sum(), each.iter().map(|found| found.weighted_pixels).sum()]
    };
    assert!(total(|_| {})[0] < 0.6 * total(|options| options.fitting = Fitting::Exact)[0]);
    assert!(total(|_| {})[1] < total(|options| options.error_correction = false)[1]);
}

#[test]
fn previews_and_coverage_have_the_shapes_area() {
    let shape = sans().shape(id(&sans(), 'R')).unwrap();
    for (kind, scale) in [(TextureKind::Msdf, 8.0), (TextureKind::Coverage, 1.0)] {
        let drawn = ink(&texture(&shape, |options| options.kind = kind).preview(scale).unwrap());
        assert!((drawn / (shape.area() * (32.0 * scale).powi(2)) - 1.0).abs() < 0.01);
    }
}

#[test]
fn every_layout_holds_the_same_texels_without_overlap() {
    let font = sans();
    let glyphs = (3..120).collect::<Vec<u32>>();
    let plain = Atlas::new(&font, &glyphs, &AtlasOptions::default()).unwrap();
    for dimensions in [
        Dimensions::Smallest,
        Dimensions::Fixed,
        Dimensions::Square,
        Dimensions::PowerOfTwo,
        Dimensions::PowerOfTwoSquare,
    ] {
        let mut options = AtlasOptions::default().with_dimensions(dimensions).with_threads(3).with_spacing(1);
        if dimensions == Dimensions::Fixed {
            options = options.with_width(128).with_height(100);
        }
        let atlas = Atlas::new(&font, &glyphs, &options).unwrap();
        let width = atlas.pages()[0].width();
        let height = atlas.pages()[0].height();
        assert!(
            match dimensions {
                Dimensions::Fixed => (width, height) == (128, 100) && atlas.pages().len() > 4,
                Dimensions::Square => width == height && width < 340,
                Dimensions::PowerOfTwo => (width, height) == (512, 256),
                Dimensions::PowerOfTwoSquare => (width, height) == (512, 512),
                _ => width.is_multiple_of(4) && atlas.pages().len() == 1,
            },
            "{dimensions:?}: {width} x {height}"
        );
        for (glyph, first) in atlas.glyphs().iter().zip(plain.glyphs()) {
            assert_eq!(
                texels_of(&atlas.pages()[glyph.page as usize], glyph),
                texels_of(&plain.pages()[0], first)
            );
        }
    }
}

#[test]
fn a_dynamic_atlas_grows_then_evicts_then_is_full() {
    let font = sans();
    let options = DynamicAtlasOptions::default().with_width(64).with_height(64).with_max_side(128);
    let mut atlas = DynamicAtlas::new(&options).unwrap();
    let fixed = Atlas::new(&font, &(36..136).collect::<Vec<_>>(), &AtlasOptions::default()).unwrap();
    let first = atlas.add(&font, 36).unwrap();
    assert_eq!(atlas.dirty(), [first.place]);
    atlas.clear_dirty();
    assert_eq!((atlas.add(&font, 36).unwrap(), atlas.dirty()), (first, &[][..]));

    let full = (37..136).find_map(|glyph| atlas.add(&font, glyph).err()).unwrap();
    assert_eq!(
        (full.kind(), atlas.texture().width(), atlas.dirty()[0].height),
        (ErrorKind::AtlasFull, 128, 128)
    );
    assert_eq!(atlas.add(&font, 36).unwrap(), first);
    for frame in (36..136).collect::<Vec<u32>>().chunks(2) {
        atlas.begin_frame();
        for record in frame.iter().map(|&glyph| atlas.add(&font, glyph).unwrap()).collect::<Vec<_>>() {
            assert_eq!(
                texels_of(atlas.texture(), &record),
                texels_of(&fixed.pages()[0], fixed.glyph(record.glyph).unwrap())
            );
        }
    }
    assert!(atlas.remove(&font, 135) && !atlas.remove(&font, 36));
}
