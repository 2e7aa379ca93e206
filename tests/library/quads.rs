//! A layout's quads, drawn in software as the manual tells a shader to, against the layout's own drawing.

use crate::dynamic_atlas::of_kind;
use crate::layered_font::{FOREGROUND, LEFT_HALF, SQUARE, inside, layered_font, layers, solid};
use crate::layouts::{BLUE, RED, options};
use crate::reference::{ids, sans};
use crate::truth::serif;
use glyphfield::atlas::{
    Atlas, AtlasFont, AtlasOptions, Axes, Content, Dimensions, DynamicAtlas, Padding, Unit,
};
use glyphfield::glyphs::{CacheOptions, GlyphCache};
use glyphfield::gpu::{Quad, QuadOptions, Selection};
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::msdf::{Texels, Texture, TextureKind, TextureOptions};
use glyphfield::render::{Effect, Hinting, PixelMode, RenderOptions};
use glyphfield::shape::{Path, Point, Transform};
use glyphfield::text::{Decoration, Direction, Layout, LayoutOptions, Span};
use glyphfield::{ErrorKind, Font};

const PAGE: PixelBox = PixelBox::new(-60, -160, 460, 480);
const CORNER: Point = Point::new(3.25, 5.0);
const GREEN: [u8; 4] = [40, 220, 90, 255];
const TEXT: &str = "Joyful office";
/// A solid quad is sampled this many times each way in a pixel, as by multisampling.
const SAMPLES: usize = 8;

fn cross(a: Point, b: Point) -> f32 {
    a.x * b.y - a.y * b.x
}

/// How far across and down a quad a point lies, by whichever of its two triangles holds it.
fn shares(quad: &Quad, point: Point) -> Option<Point> {
    let [top_left, top_right, bottom_left, bottom_right] = quad.corners;
    let within = |corner: Point, along: Point, across: Point| {
        let area = cross(along - corner, across - corner);
        let found = Point::new(cross(point - corner, across - corner), cross(along - corner, point - corner))
            * (1.0 / area);
        (found.x >= 0.0 && found.y >= 0.0 && found.x + found.y <= 1.0 + 1e-5).then_some(found)
    };
    within(top_left, top_right, bottom_left)
        .or_else(|| Some(Point::new(1.0, 1.0) - within(bottom_right, bottom_left, top_right)?))
}

/// Linear filtering. A texture of one channel gives it four times.
fn sample(texture: &Texture, u: f32, v: f32) -> [f32; 4] {
    let Texels::Bytes(bytes) = texture.texels() else { panic!("floats") };
    let channels = texture.kind().channels();
    let x = u * texture.width() as f32 - 0.5;
    let y = v * texture.height() as f32 - 0.5;
    std::array::from_fn(|channel| {
        let texel = |column: f32, row: f32| {
            let column = (column as usize).min(texture.width() as usize - 1);
            let row = (row as usize).min(texture.height() as usize - 1);
            f32::from(bytes[(row * texture.width() as usize + column) * channels + channel.min(channels - 1)])
                / 255.0
        };
        let mix = |from: f32, to: f32, place: f32| from + (to - from) * (place - place.floor());
        let row = |row: f32| mix(texel(x.floor(), row), texel(x.floor() + 1.0, row), x);
        mix(row(y.floor()), row(y.floor() + 1.0), y)
    })
}

fn coverage_at(quad: &Quad, distance: f32) -> f32 {
    let unit = |value: f32| value.clamp(0.0, 1.0);
    let size = quad.effect_size;
    match quad.effect {
        Effect::Outline => unit(distance + 0.5 * size + 0.5) - unit(distance - 0.5 * size + 0.5),
        Effect::Glow => unit(distance + 0.5).max(unit(distance / size + 1.0).powi(2)),
        Effect::Shadow => {
            let along = unit(0.5 * distance / size.max(0.5) + 0.5);
            along * along * (3.0 - 2.0 * along)
        }
        _ => unit(distance + 0.5),
    }
}

/// What a quad adds to a pixel's red, green and blue, and the share of each that it hides.
struct Fragment {
    added: [f32; 3],
    hidden: [f32; 3],
}

fn shade(quad: &Quad, pages: &[Texture], centre: Point) -> Option<Fragment> {
    let [red, green, blue, alpha] = quad.color.map(|value| f32::from(value) / 255.0);
    let color = [red, green, blue];
    let ink = |coverage: [f32; 3]| Fragment {
        added: std::array::from_fn(|channel| color[channel] * alpha * coverage[channel]),
        hidden: coverage.map(|share| share * alpha),
    };
    let at = shares(quad, centre)?;
    let uv = quad.uv;
    let page = &pages[quad.page as usize];
    let [r, g, b, a] = sample(page, uv.x_min + at.x * uv.width(), uv.y_min + at.y * uv.height());
    Some(match quad.content {
        Content::Coverage => ink([a; 3]),
        Content::Lcd => ink([r, g, b]),
        Content::Color => Fragment { hidden: [a * alpha; 3], ..ink([r, g, b]) },
        Content::Distance => {
            let median = r.min(g).max(r.max(g).min(b));
            ink([coverage_at(quad, median * quad.distance_scale + quad.distance_offset); 3])
        }
        _ => ink([1.0; 3]),
    })
}

fn draw_quads(quads: &[Quad], pages: &[Texture]) -> Image {
    let mut image = Image::new(PAGE, PixelFormat::Rgb8).unwrap();
    // The pieces of a rule are drawn together, since each covers other samples of a pixel that they share.
    let are_one_rule = |a: &Quad, b: &Quad| {
        a.content == Content::Solid && a.corners[1] == b.corners[0] && a.color == b.color
    };
    for group in quads.chunk_by(are_one_rule) {
        let side = if group[0].content == Content::Solid { SAMPLES } else { 1 };
        let weight = 1.0 / (side * side) as f32;
        let mut sums = std::collections::BTreeMap::new();
        for quad in group {
            let range = |part: fn(&Point) -> f32| {
                let values = quad.corners.iter().map(part);
                values.clone().fold(f32::MAX, f32::min).floor() as i32
                    ..values.fold(f32::MIN, f32::max).ceil() as i32
            };
            for (x, y) in range(|corner| corner.y).flat_map(|y| range(|corner| corner.x).map(move |x| (x, y)))
            {
                let offset = |index: usize| (index as f32 + 0.5) / side as f32;
                let points = (0..side * side)
                    .map(|at| Point::new(x as f32 + offset(at % side), y as f32 + offset(at / side)));
                for fragment in points.filter_map(|point| shade(quad, pages, point)) {
                    assert!(!PAGE.intersection(&PixelBox::new(x, y, 1, 1)).is_empty(), "{x}, {y}");
                    let index = ((y - PAGE.top) * PAGE.width as i32 + x - PAGE.left) as usize;
                    let sum = sums.entry(index).or_insert(Fragment { added: [0.0; 3], hidden: [0.0; 3] });
                    for channel in 0..3 {
                        sum.added[channel] += weight * fragment.added[channel];
                        sum.hidden[channel] += weight * fragment.hidden[channel];
                    }
                }
            }
        }
        for (index, sum) in sums {
            for (channel, value) in image.pixels_mut()[3 * index..][..3].iter_mut().enumerate() {
                *value = (f32::from(*value) * (1.0 - sum.hidden[channel]) + 255.0 * sum.added[channel])
                    .round() as u8;
            }
        }
    }
    image
}

struct Scene {
    name: &'static str,
    layout: Layout,
    decoration: Decoration,
}

impl Scene {
    fn new(
        name: &'static str,
        spans: &[Span<'_>],
        render: RenderOptions,
        options: LayoutOptions<'_>,
    ) -> Self {
        let layout = Layout::with_spans(TEXT, spans, &[sans()], &render, &options).unwrap();
        Self { name, layout, decoration: Decoration::default() }
    }

    fn with(self, decoration: Decoration) -> Self {
        Self { decoration, ..self }
    }

    fn drawn(&self, phases: u32) -> Image {
        let cache = GlyphCache::new(&CacheOptions::default().with_phases(phases)).unwrap();
        let mut image = Image::new(PAGE, PixelFormat::Rgb8).unwrap();
        self.layout.draw(&cache, CORNER, &self.decoration, &mut image.canvas(), &Paint::new(GREEN)).unwrap();
        image
    }

    fn through(&self, atlas: &mut DynamicAtlas) -> Image {
        let quads = self.layout.quads(&mut *atlas, CORNER, &self.decoration, &in_green()).unwrap();
        draw_quads(&quads, std::slice::from_ref(atlas.texture()))
    }
}

fn in_green() -> QuadOptions {
    QuadOptions::default().with_color(GREEN)
}

fn largest_difference(found: &Image, wanted: &Image) -> u8 {
    assert!(wanted.pixels().iter().any(|&value| value > 128));
    found.pixels().iter().zip(wanted.pixels()).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
}

/// The percent of the wanted ink that differs.
fn mismatch(found: &Image, wanted: &Image) -> f32 {
    let ink: u32 = wanted.pixels().iter().copied().map(u32::from).sum();
    let wrong: u32 = found.pixels().iter().zip(wanted.pixels()).map(|(a, b)| u32::from(a.abs_diff(*b))).sum();
    assert!(ink > 10_000);
    100.0 * wrong as f32 / ink as f32
}

/// Scenes without rules, which bitmaps can match exactly.
fn scenes() -> Vec<Scene> {
    let large = RenderOptions::new(40.0);
    let other_font = [serif()];
    let styled = [
        Span::new(0..1).with_size(Some(64.0)).with_color(Some(RED)).with_fonts(&other_font),
        Span::new(1..3).with_synthetic_bold(Some(true)).with_baseline_shift(9.0),
        Span::new(3..6).with_synthetic_italic(Some(true)).with_color(Some([255, 255, 0, 255])),
    ];
    let arch = Path::from_svg("M0 120 Q150 -60 300 120").unwrap();
    let skewed =
        Transform { xy: 0.3, dx: 0.2, dy: -0.1, ..Transform::IDENTITY }.then(&Transform::rotate(-0.4));
    let shadow = Decoration::default().with_shadow_color(BLUE).with_shadow_offset(Point::new(3.0, 4.0));
    let stroke = shadow.with_shadow_blur(2.0).with_stroke_width(1.5).with_stroke_color(RED);
    let apart = options().with_letter_spacing(4.0);
    vec![
        Scene::new("wrapped", &[], large, options().with_width(150.0)),
        Scene::new("spans", &styled, large, options()),
        Scene::new("no colours", &styled, large, options())
            .with(Decoration::default().with_ignore_span_colors(true)),
        Scene::new("parted ligature", &[Span::new(9..10).with_color(Some(RED))], large, options()),
        Scene::new(
            "columns",
            &styled,
            large,
            options().with_direction(Direction::TopToBottom).with_width(200.0),
        ),
        Scene::new("path", &styled, large, options().with_path(Some(&arch))),
        Scene::new("transform", &styled, large.with_transform(skewed), options()),
        Scene::new("mirrored", &[], large.with_transform(Transform::scale(1.0, -1.0)), options()),
        Scene::new("shadow", &styled, large, options()).with(shadow),
        Scene::new("stroke", &[], large, options()).with(stroke),
        Scene::new("outline", &[], large.with_effect(Effect::Outline).with_effect_size(2.0), apart),
        Scene::new("glow", &[], large.with_effect(Effect::Glow).with_effect_size(3.0), options()),
    ]
}

fn ruled_scenes() -> Vec<Scene> {
    let ruled = |scene: Scene| {
        let decoration =
            scene.decoration.with_underline(true).with_strike_through(true).with_shadow_blur(0.0);
        scene.with(decoration)
    };
    scenes().into_iter().filter(|scene| !["outline", "glow"].contains(&scene.name)).map(ruled).collect()
}

fn with_range(range: f32) -> TextureOptions {
    TextureOptions::default().with_range(range)
}

#[test]
fn quads_of_bitmaps_draw_the_layouts_own_pixels() {
    let small = RenderOptions::new(13.0);
    let hinted = [
        Scene::new("hinted", &[], small.with_hinting(Hinting::Full), options()),
        Scene::new("lcd", &[], small.with_hinting(Hinting::Light).with_mode(PixelMode::Rgb), options()),
        Scene::new("mono", &[], small.with_mode(PixelMode::Mono), options()),
    ];
    let mut atlas = DynamicAtlas::new(&of_kind(TextureKind::Color, 256)).unwrap();
    for scene in scenes().into_iter().chain(hinted) {
        atlas.begin_frame();
        let found = scene.through(&mut atlas);
        assert!(largest_difference(&found, &scene.drawn(4)) <= 2, "{}", scene.name);
    }
}

#[test]
fn rules_lie_where_the_layout_draws_them() {
    let mut atlas = DynamicAtlas::new(&of_kind(TextureKind::Coverage, 512)).unwrap();
    for scene in ruled_scenes() {
        let wrong = mismatch(&scene.through(&mut atlas), &scene.drawn(4));
        assert!(wrong < 0.4, "{}: {wrong}%", scene.name);
    }
}

#[test]
fn quads_of_distances_draw_nearly_the_same() {
    let options = of_kind(TextureKind::Msdf, 512).with_size(48.0).with_texture(with_range(12.0));
    let mut atlas = DynamicAtlas::new(&options).unwrap();
    for scene in scenes().into_iter().chain(ruled_scenes()) {
        atlas.begin_frame();
        let wrong = mismatch(&scene.through(&mut atlas), &scene.drawn(64));
        assert!(wrong < 3.5, "{}: {wrong}%", scene.name);
    }
}

#[test]
fn small_bold_text_has_no_haze_round_it() {
    let scene = Scene::new("small", &[], RenderOptions::new(7.0), options().with_synthetic_bold(true));
    let mut atlas = DynamicAtlas::new(&of_kind(TextureKind::Sdf, 256)).unwrap();
    let quads = scene.layout.quads(&mut atlas, CORNER, &scene.decoration, &in_green()).unwrap();
    assert!(quads.len() > 8 && quads.iter().all(|quad| coverage_at(quad, quad.distance_offset) < 1e-6));
}

#[test]
fn a_static_atlas_of_any_kind_draws_from_all_its_pages() {
    let scene = Scene::new("plain", &[], RenderOptions::new(40.0), options());
    let font = &scene.layout.fonts()[0];
    let mut glyphs: Vec<u32> = scene.layout.glyphs().iter().map(|glyph| glyph.glyph).collect();
    glyphs.retain(|glyph| !ids(font, " ").contains(glyph));
    // Scaling blurs coverage, but not distances.
    for (kind, most) in [
        (TextureKind::Sdf, 1.2),
        (TextureKind::Mtsdf, 1.2),
        (TextureKind::Coverage, 7.0),
        (TextureKind::Color, 7.0),
    ] {
        let options =
            AtlasOptions::default().with_size(50.0).with_texture(TextureOptions::default().with_kind(kind));
        let options = options.with_dimensions(Dimensions::Fixed).with_width(64).with_height(64);
        let atlas = Atlas::new(font, &glyphs, &options).unwrap();
        let quads = scene.layout.quads(&atlas, CORNER, &scene.decoration, &in_green()).unwrap();
        let wrong = mismatch(&draw_quads(&quads, atlas.pages()), &scene.drawn(64));
        assert!(atlas.pages().len() > 2 && wrong < most, "{kind:?}: {wrong}%");
    }
}

#[test]
fn a_static_atlas_of_several_fonts_gives_each_its_own_glyphs() {
    let fonts = [sans(), serif()];
    let spans = [Span::new(2..4).with_fonts(&fonts[1..])];
    let layout = Layout::with_spans("TaTa", &spans, &fonts, &RenderOptions::new(40.0), &options()).unwrap();
    let scene = Scene { name: "two fonts", layout, decoration: Decoration::default() };
    let glyphs = ids(&fonts[0], "Ta");
    // An atlas knows a font that is opened again.
    let fonts = [sans(), serif()];
    let sources = [AtlasFont::new(&fonts[1], &glyphs).with_scale(1.5), AtlasFont::new(&fonts[0], &glyphs)];
    let outer = Padding { left: 3.5, top: 1.0, ..Padding::uniform(2.0, Unit::Texels) };
    let plain = AtlasOptions::default().with_size(50.0);
    let uneven = plain
        .with_texture(with_range(6.0).with_range_middle(-1.5))
        .with_outer_padding(outer)
        .with_alignment(Axes::None);
    for options in [plain, uneven] {
        let atlas = Atlas::from_fonts(&sources, &options).unwrap();
        let quads = scene.layout.quads(&atlas, CORNER, &scene.decoration, &in_green()).unwrap();
        let wrong = mismatch(&draw_quads(&quads, atlas.pages()), &scene.drawn(64));
        assert!(wrong < 1.5, "{wrong}%");
        let place = atlas.records(1, glyphs[0])[0].place;
        assert_eq!(quads[0].texels.x_min, place.left as f32 + options.outer_padding.left + 0.5);
    }

    // The other font has a glyph of the same id, which must not stand in.
    let only_sans = Atlas::new(&fonts[0], &glyphs, &plain).unwrap();
    let error = scene.layout.quads(&only_sans, CORNER, &scene.decoration, &in_green()).unwrap_err();
    assert!(error.kind() == ErrorKind::NotFound && error.to_string().starts_with("at 'T'"), "{error}");
}

#[test]
fn a_font_at_several_scales_is_read_at_the_least_that_is_large_enough() {
    let fonts = [sans()];
    let glyphs = ids(&fonts[0], "o");
    let sources = [2.0, 0.5, 1.0].map(|scale| AtlasFont::new(&fonts[0], &glyphs).with_scale(scale));
    let atlas = Atlas::from_fonts(&sources, &AtlasOptions::default()).unwrap();
    for (size, font) in [(10.0, 1), (32.0, 2), (33.0, 0), (200.0, 0)] {
        let layout = Layout::new("o", &fonts, &RenderOptions::new(size), &options()).unwrap();
        let quads = layout.quads(&atlas, CORNER, &Decoration::default(), &in_green()).unwrap();
        assert_eq!(quads[0].texels.width() + 1.0, atlas.glyphs()[font].place.width as f32, "{size}");
    }
}

/// Its A is a square, blue on the right and in the text's colour on the left.
fn with_colour_glyph() -> Scene {
    let halves = [(inside(SQUARE, &solid(1)), 1), (inside(LEFT_HALF, &solid(FOREGROUND)), 1)];
    let fonts = [Font::new(layered_font(&layers(0, 2), &halves), 0).unwrap(), sans()];
    let spans = [Span::new(2..3).with_color(Some(RED)), Span::new(3..4).with_color(Some([0, 255, 255, 128]))];
    let layout = Layout::with_spans("AxAA", &spans, &fonts, &RenderOptions::new(30.0), &options()).unwrap();
    let decoration =
        Decoration::default().with_shadow_color([255; 4]).with_shadow_offset(Point::new(0.0, 40.0));
    Scene { name: "colour", layout, decoration }
}

#[test]
fn colour_glyphs_take_the_texts_colour_and_cast_shadows() {
    let scene = with_colour_glyph();
    let mut atlas = DynamicAtlas::new(&of_kind(TextureKind::Color, 256)).unwrap();
    assert!(largest_difference(&scene.through(&mut atlas), &scene.drawn(4)) <= 2);
}

#[test]
fn outlines_and_pictures_can_come_from_two_atlases() {
    let Scene { layout, decoration, .. } = with_colour_glyph();
    let mut distances = DynamicAtlas::new(&of_kind(TextureKind::Msdf, 64)).unwrap();
    let mut colours = DynamicAtlas::new(&of_kind(TextureKind::Color, 256)).unwrap();
    let clusters = |atlas: &mut DynamicAtlas, options: QuadOptions| {
        let quads = layout.quads(atlas, CORNER, &decoration, &options);
        quads.map(|quads| quads.iter().map(|quad| quad.cluster.unwrap()).collect::<Vec<_>>())
    };
    let refusal = clusters(&mut distances, in_green()).unwrap_err().to_string();
    assert_eq!(refusal, "at 'A' in the text: glyph 1 is a picture, which needs an atlas of the kind color");
    assert_eq!(clusters(&mut distances, in_green().with_skips_missing(true)).unwrap(), [1, 1]);
    assert_eq!(clusters(&mut distances, in_green().with_selection(Selection::Outlines)).unwrap(), [1, 1]);
    assert_eq!(
        clusters(&mut colours, in_green().with_selection(Selection::Pictures)).unwrap(),
        [0, 2, 3, 0, 2, 3]
    );
}

#[test]
fn one_layout_moves_its_own_glyphs_but_not_those_of_the_last() {
    let font = sans();
    let lay_out = |text: &str| {
        let layout = Layout::new(
            text,
            std::slice::from_ref(&font),
            &RenderOptions::new(24.0),
            &options().with_width(380.0),
        );
        Scene { name: "letters", layout: layout.unwrap(), decoration: Decoration::default() }
    };
    let mut atlas = DynamicAtlas::new(&of_kind(TextureKind::Coverage, 96).with_phases(1)).unwrap();
    lay_out("abcdefghijklmnopqrstuvwxyz 0123456789").through(&mut atlas);
    atlas.begin_frame();
    let first = lay_out("gq");
    let held = first.layout.quads(&mut atlas, CORNER, &first.decoration, &in_green()).unwrap();
    let second = lay_out("acegikmoqsuwy ABCDGHMNOQUW@%");
    assert!(largest_difference(&second.through(&mut atlas), &second.drawn(1)) <= 2);
    assert!(atlas.moves().iter().any(|moved| ids(&font, "acegikmoqsuwy").contains(&(moved.id as u32))));
    assert!(
        largest_difference(&draw_quads(&held, std::slice::from_ref(atlas.texture())), &first.drawn(1)) <= 2
    );
}

#[test]
fn what_quads_cannot_show_is_refused() {
    let scene = Scene::new("plain", &[], RenderOptions::new(32.0), options().with_features("-liga"));
    let font = &scene.layout.fonts()[0];
    let atlas_of = |font: &Font, text, texture| {
        Atlas::new(font, &ids(font, text), &AtlasOptions::default().with_texture(texture)).unwrap()
    };
    let plain = Decoration::default();
    let stroked = plain.with_stroke_width(3.0).with_stroke_color(RED);
    let coverage = TextureOptions::default().with_kind(TextureKind::Coverage);
    for (atlas, decoration, kind, cause) in [
        (atlas_of(font, "Joy", with_range(4.0)), plain, ErrorKind::NotFound, "at 'f' in the text"),
        (atlas_of(font, TEXT, with_range(4.0)), stroked, ErrorKind::FieldRange, "a range of 7, not 4"),
        (atlas_of(font, TEXT, coverage), stroked, ErrorKind::Unsupported, "an atlas of distances"),
        (
            atlas_of(font, TEXT, coverage),
            plain.with_shadow_color(RED).with_shadow_blur(-1.0),
            ErrorKind::InvalidArgument,
            "is -1",
        ),
    ] {
        let error = scene.layout.quads(&atlas, CORNER, &decoration, &in_green()).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(cause), "{error}");
    }
    let enough = atlas_of(font, TEXT, with_range(7.0));
    assert!(scene.layout.quads(&enough, CORNER, &stroked, &in_green()).is_ok());
    assert!(scene.layout.quads(&enough, Point::new(f32::NAN, 0.0), &plain, &in_green()).is_err());
}
