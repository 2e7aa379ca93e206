//! Strokes, and glyphs that overlap.

use crate::layouts::{BLUE, RED, colored_pixels, coverage, options, picture};
use crate::reference::{largest_difference, pixel, sans};
use glyphfield::field::ExactField;
use glyphfield::glyphs::{CacheOptions, GlyphCache};
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{Effect, PixelMode, RenderOptions, render};
use glyphfield::shape::{FillRule, Path, Point, Shape, Transform};
use glyphfield::text::{Decoration, Layout, LayoutOptions, Span};

const SIZE: f32 = 40.0;
const ARABIC: &str = "مستشفى بببـــب";
const TILE: [u32; 2] = [7, 19];
const HALF_WHITE: [u8; 4] = [255, 255, 255, 128];

fn large() -> RenderOptions {
    RenderOptions::new(SIZE)
}

fn lay_out(text: &str, render: RenderOptions, options: LayoutOptions<'_>) -> Layout {
    Layout::new(text, &[sans()], &render, &options).unwrap()
}

fn stroked(width: f32) -> Decoration {
    Decoration::default().with_stroke_width(width).with_stroke_color(RED)
}

/// Renders the outlines of all the glyphs as one shape.
fn as_one_shape(layout: &Layout, options: &RenderOptions) -> Image {
    let font = sans();
    let mut outlines = Path::new();
    for glyph in layout.glyphs() {
        let place = Transform::translate(glyph.position.x / SIZE, -glyph.position.y / SIZE);
        outlines.extend(font.outline(glyph.glyph).unwrap().transformed(&place).commands().iter().copied());
    }
    render(&ExactField::new(Shape::new(&outlines, FillRule::NonZero).unwrap()), options, Point::ZERO).unwrap()
}

/// With the most phases, a cached glyph lies where its outline does.
fn exact_picture(layout: &Layout, color: [u8; 4]) -> Image {
    let cache = GlyphCache::new(&CacheOptions::default().with_phases(64)).unwrap();
    let plain = Decoration::default();
    let mut image = Image::new(layout.page_box(&cache, &plain).unwrap(), PixelFormat::Grey8).unwrap();
    layout.draw(&cache, Point::ZERO, &plain, &mut image.canvas(), &Paint::new(color)).unwrap();
    image
}

#[test]
fn translucent_ink_is_never_darker_than_its_alpha() {
    let crowded = options().with_letter_spacing(-9.0).with_line_height(15.0).with_synthetic_bold(true);
    let ruled = Decoration::default().with_underline(true).with_strike_through(true);
    for mode in [PixelMode::Grey, PixelMode::Mono, PixelMode::Rgb, PixelMode::VerticalBgr] {
        for effect in [Effect::Fill, Effect::Outline, Effect::Glow] {
            let render = large().with_mode(mode).with_effect(effect).with_effect_size(3.0);
            let layout = lay_out(&format!("{ARABIC}\nMWMWo\u{338}\nMWMW"), render, crowded);
            let image = picture(&layout, ruled, PixelFormat::Rgb8, HALF_WHITE);
            let darkest = *image.pixels().iter().max().unwrap();
            assert!((127..=130).contains(&darkest), "{darkest} in {mode:?}, {effect:?}");
        }
    }
}

#[test]
fn translucent_joins_are_those_of_one_shape() {
    let layout = lay_out(ARABIC, large(), options());
    let mut wanted = as_one_shape(&layout, &large());
    wanted.pixels_mut().iter_mut().for_each(|value| *value = value.div_ceil(2));
    let found = exact_picture(&layout, HALF_WHITE);
    let place = found.place();
    let places = (0..place.height as i32).flat_map(|y| (0..place.width as i32).map(move |x| (x, y)));
    let wrong = places.filter(|&(x, y)| pixel(&found, x, y).abs_diff(pixel(&wanted, x, y)) > 20);
    // Coverage alone cannot tell how two glyphs share a pixel where a join meets a curve.
    assert!(wrong.count() <= 1 && largest_difference(&found, &wanted) < 64);
}

#[test]
fn an_outline_has_no_bars_across_joins() {
    let outlined = large().with_effect(Effect::Outline).with_effect_size(1.0);
    let layout = lay_out(ARABIC, outlined, options());
    let difference = largest_difference(&exact_picture(&layout, [255; 4]), &as_one_shape(&layout, &outlined));
    assert!(difference <= 8, "{difference}");
}

#[test]
fn a_stroke_lies_round_the_text_and_never_shows_through_it() {
    let layout = lay_out("Stroke بببب", large(), options().with_letter_spacing(-2.0));
    let fill = coverage(&layout);
    let grown = as_one_shape(&layout, &large().with_embolden(2.5));
    for alpha in [255, 100] {
        let image = picture(&layout, stroked(3.0), PixelFormat::Rgba8, [0, 0, 255, alpha]);
        for (x, y, color) in colored_pixels(&image) {
            match pixel(&fill, x, y) {
                255 => assert!(color[0] <= 2 && color[2].abs_diff(alpha) <= 2, "{color:?} at {x}, {y}"),
                0 if pixel(&grown, x, y) == 255 => assert_eq!(color, RED, "at {x}, {y}"),
                _ => {}
            }
        }
    }
}

#[test]
fn a_stroke_that_is_not_a_width_is_refused() {
    let layout = lay_out("a", large(), options());
    for width in [-1.0, f32::NAN, 1e9] {
        assert!(layout.pixel_box(&GlyphCache::default(), Point::ZERO, &stroked(width)).is_err());
    }
}

#[track_caller]
fn assert_tiles_match(layout: &Layout, decoration: Decoration, color: [u8; 4]) {
    let [width, height] = TILE;
    let whole = picture(layout, decoration, PixelFormat::Rgba8, color);
    let place = whole.place();
    let cache = GlyphCache::default();
    let mut tiled = Image::new(place, PixelFormat::Rgba8).unwrap();
    for top in (place.top..).step_by(height as usize).take(place.height.div_ceil(height) as usize) {
        for left in (place.left..).step_by(width as usize).take(place.width.div_ceil(width) as usize) {
            let mut canvas = tiled.canvas();
            canvas.set_clip(PixelBox::new(left, top, width, height));
            layout.draw(&cache, Point::ZERO, &decoration, &mut canvas, &Paint::new(color)).unwrap();
        }
    }
    let differing = colored_pixels(&whole).zip(colored_pixels(&tiled)).find(|(whole, tiled)| whole != tiled);
    assert_eq!(differing, None, "{decoration:?}");
}

#[test]
fn tiles_give_the_same_pixels_as_one_drawing() {
    let text = format!("office {ARABIC}\nMWMW");
    let spans = [Span::new(2..3).with_color(Some([0, 255, 0, 90])), Span::new(9..13).with_color(Some(BLUE))];
    let crowded = options().with_line_height(12.0).with_synthetic_bold(true);
    let shadowed = stroked(1.5).with_shadow_color([0, 0, 0, 99]).with_shadow_blur(2.0).with_underline(true);
    for mode in [PixelMode::Grey, PixelMode::Rgb, PixelMode::Mono] {
        let render = RenderOptions::new(20.0).with_mode(mode);
        let layout = Layout::with_spans(&text, &spans, &[sans()], &render, &crowded).unwrap();
        for decoration in [Decoration::default(), shadowed] {
            assert_tiles_match(&layout, decoration, HALF_WHITE);
        }
    }
}
