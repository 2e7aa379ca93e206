//! Text layout.

use crate::reference::{id, ids, ink, pixel, sans};
use crate::render::styled;
use crate::truth::serif;
use glyphfield::glyphs::{GlyphCache, KerningSource, PackOptions};
use glyphfield::image::{Image, Paint, PixelFormat};
use glyphfield::render::{Hinting, RenderOptions};
use glyphfield::shape::Point;
use glyphfield::text::{Align, Decoration, Layout, LayoutOptions};
use glyphfield::{ErrorKind, Font};

const PROSE: &str = "Type is drawn from fields, and lines are broken at spaces.";

fn laid_out<'a>(text: &str, change: impl FnOnce(&mut LayoutOptions<'a>)) -> Layout {
    let mut options = LayoutOptions::default();
    change(&mut options);
    Layout::new(text, &[sans()], &RenderOptions::new(20.0), &options).unwrap()
}

fn clusters(layout: &Layout) -> Vec<u32> {
    layout.glyphs().iter().map(|glyph| glyph.cluster).collect()
}

fn drawn(layout: &Layout, change: fn(&mut Decoration)) -> Image {
    let cache = GlyphCache::default();
    let mut decoration = Decoration::default();
    change(&mut decoration);
    let mut image = Image::new(layout.page_box(&cache, &decoration).unwrap(), PixelFormat::Grey8).unwrap();
    layout.draw(&cache, Point::ZERO, &decoration, &mut image.canvas(), &Paint::default()).unwrap();
    image
}

#[test]
fn features_language_and_spacing_reach_the_shaper() {
    assert_eq!(clusters(&laid_out("fin", |_| {})), [0, 2]);
    assert_eq!(clusters(&laid_out("fin", |options| options.features = "-liga")), [0, 1, 2]);
    assert_ne!(laid_out("б", |options| options.language = "sr").glyphs()[0].glyph, id(&sans(), 'б'));
    let [plain, spaced] = [0.0, 3.0].map(|spacing| {
        laid_out("fin سلام", |options| {
            options.letter_spacing = spacing;
            options.features = "-liga";
        })
        .width()
    });
    assert!((spaced - plain - 12.0).abs() < 1e-3, "joined letters must not be spaced");
    let mut options = LayoutOptions::default();
    options.features = "not a feature";
    assert_eq!(
        Layout::new("a", &[sans()], &RenderOptions::default(), &options).unwrap_err().kind(),
        ErrorKind::InvalidArgument
    );
}

#[test]
fn each_kerning_source_gives_its_own_pairs() {
    let font = sans();
    let kern = |source| {
        laid_out("To", |options| options.kerning = source).width()
            - laid_out("To", |options| options.kerning = KerningSource::None).width()
    };
    for source in [KerningSource::Font, KerningSource::Optical, KerningSource::Fallback] {
        let pairs = font.kerning_pairs(&ids(&font, "To"), source).unwrap();
        let pair =
            pairs.iter().find(|pair| (pair.left, pair.right) == (id(&font, 'T'), id(&font, 'o'))).unwrap();
        assert!(pair.value < -0.03 && (kern(source) - 20.0 * pair.value).abs() < 1e-3, "{source:?}");
    }
    assert_ne!(kern(KerningSource::Font), kern(KerningSource::Optical));
}

#[test]
fn mixed_directions_are_reordered() {
    assert_eq!(clusters(&laid_out("a אב 12 c", |_| {})), [0, 1, 7, 8, 6, 4, 2, 9, 10]);
    let hebrew = laid_out("אב c", |options| options.width = 200.0);
    assert_eq!(clusters(&hebrew), [5, 4, 2, 0]);
    assert!((hebrew.caret(0).unwrap().x - 200.0).abs() < 1e-3);
}

#[test]
fn fallback_fonts_fill_in_and_the_rest_is_reported() {
    let pictures = Font::new(font_test_data::CBDT, 0).unwrap();
    let picture = pictures.characters().last().unwrap().0;
    let layout = Layout::new(
        &format!("aא永\u{200D}{picture}"),
        &[pictures, serif(), sans()],
        &RenderOptions::default(),
        &LayoutOptions::default(),
    )
    .unwrap();
    assert_eq!(layout.glyphs()[..2].iter().map(|glyph| glyph.font).collect::<Vec<_>>(), [1, 2]);
    assert!(layout.missing().contains(&'永') && !layout.missing().contains(&'\u{200D}'));
    assert!(ink(&drawn(&layout, |_| {})) > 20.0);
}

#[test]
fn lines_break_at_words_and_line_ends() {
    let lines = |text: &'static str, width| -> Vec<&str> {
        laid_out(text, |options| options.width = width)
            .lines()
            .iter()
            .map(|line| &text[line.text.clone()])
            .collect()
    };
    assert_eq!(lines(PROSE, 200.0), ["Type is drawn from ", "fields, and lines are ", "broken at spaces."]);
    assert_eq!(lines("a\r\nb\n\nc\n", 0.0), ["a", "b", "", "c", ""]);
    assert_eq!(lines("mmmmm", 45.0), ["mm", "mm", "m"]);
    assert_eq!(lines("mm", 1.0), ["m", "m"]);
    assert_eq!(lines("", 10.0), [""]);
    assert_eq!(laid_out("ab\tc", |_| {}).glyphs()[3].position.x, 40.0);
}

#[test]
fn lines_are_aligned_in_the_width() {
    for align in [Align::Left, Align::Right, Align::Center, Align::Justify] {
        let layout = laid_out(PROSE, |options| {
            options.width = 220.0;
            options.align = align;
        });
        let glyphs = &layout.glyphs()[layout.lines()[0].glyphs.clone()];
        // The last glyph is the space that hangs.
        let left = glyphs[0].position.x;
        let right = 220.0 - glyphs[glyphs.len() - 1].position.x;
        let is_flush = [left, right, left - right].map(|gap| gap.abs() < 1e-3);
        let wanted = match align {
            Align::Left => [true, false, false],
            Align::Right => [false, true, false],
            Align::Center => [false, false, true],
            _ => [true; 3],
        };
        assert_eq!(is_flush, wanted, "{align:?}");
        assert!(layout.lines().last().unwrap().width < 200.0);
    }
}

#[test]
fn carets_and_hit_tests_agree() {
    for text in ["office e\u{301} wraps here\nend", "שלום עולם שלום עולם"] {
        let layout = laid_out(text, |options| options.width = 110.0);
        for offset in (0..=text.len())
            .filter(|&offset| text.is_char_boundary(offset) && !text[offset..].starts_with('\u{301}'))
        {
            let caret = layout.caret(offset).unwrap();
            assert_eq!(
                layout.hit_test(Point::new(caret.x + 0.2, caret.top + 1.0)).unwrap(),
                offset,
                "{text}"
            );
        }
        assert_eq!(layout.caret(text.len() + 1).unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
}

#[test]
fn full_hinting_gives_whole_pixel_positions() {
    let options = styled(13.0, |options| options.hinting = Hinting::Full);
    let layout = Layout::new(PROSE, &[sans()], &options, &LayoutOptions::default()).unwrap();
    assert!(layout.glyphs().iter().all(|glyph| glyph.position.x.fract() == 0.0));
}

#[test]
fn a_pack_lays_out_like_its_font() {
    let pack = Font::new(sans().pack(&ids(&sans(), "AVTo "), &PackOptions::default()).unwrap(), 0).unwrap();
    let layout = Layout::new("AV To", &[pack], &RenderOptions::new(20.0), &LayoutOptions::default()).unwrap();
    assert_eq!(layout.glyphs(), laid_out("AV To", |_| {}).glyphs());
}

#[test]
fn underlines_skip_descenders_and_shadows_lie_behind() {
    let layout = laid_out("nnpnn", |_| {});
    let plain = drawn(&layout, |_| {});
    let underlined = drawn(&layout, |rules| rules.underline = true);
    let y = layout.lines()[0].baseline as i32 + 1;
    let row: Vec<u8> = (0..layout.width() as i32).map(|x| pixel(&underlined, x, y)).collect();
    let stem = (0..).find(|&x| pixel(&plain, x, y) > 48).unwrap() as usize;
    assert_eq!((row[1], row[stem - 1], row[row.len() - 2]), (255, 0, 255));
    assert!(ink(&drawn(&layout, |rules| rules.strike_through = true)) > ink(&plain) + 30.0);
    let shadowed = drawn(&layout, |shadow| {
        shadow.shadow_color = [100, 100, 100, 255];
        shadow.shadow_offset = Point::new(0.0, 30.0);
        shadow.shadow_blur = 0.0;
    });
    assert_eq!(
        (pixel(&shadowed, stem as i32 + 1, y), pixel(&shadowed, stem as i32 + 1, y + 30) / 4),
        (
            pixel(&plain, stem as i32 + 1, y),
            (u32::from(pixel(&plain, stem as i32 + 1, y)) * 100 / 255 / 4) as u8
        )
    );
}

#[test]
fn tabs_stop_from_the_start_of_the_writing_and_take_only_their_room() {
    let layout = laid_out("ab\tab\tab", |options| options.width = 110.0);
    assert_eq!((layout.lines().len(), layout.glyphs()[6].position.x), (1, 80.0));
    let layout = laid_out("א\tאב\tא", |_| {});
    let first = layout.glyphs()[0];
    assert!((layout.width() - first.position.x - first.advance - 80.0).abs() < 1e-3);
}

#[test]
fn turned_text_keeps_a_straight_baseline() {
    let mut options = RenderOptions::new(14.0);
    options.transform = glyphfield::shape::Transform::rotate(0.05);
    let layout = Layout::new("EEEEEEEE", &[sans()], &options, &LayoutOptions::default()).unwrap();
    let cached = drawn(&layout, |_| {});
    let mut direct = Image::new(cached.place(), PixelFormat::Grey8).unwrap();
    for glyph in layout.glyphs() {
        let Point { x, y } = options.transform.apply(Point::new(glyph.position.x, -glyph.position.y));
        sans()
            .draw(glyph.glyph, &options, Point::new(x, -y), &mut direct.canvas(), &Paint::default())
            .unwrap();
    }
    assert!(crate::reference::largest_difference(&cached, &direct) < 64);
}

#[test]
fn a_line_with_thousands_of_descenders_is_underlined() {
    let layout = laid_out(&"jam ".repeat(20_000), |_| {});
    let mut decoration = Decoration::default();
    decoration.underline = true;
    let found = layout.pixel_box(&GlyphCache::default(), Point::ZERO, &decoration).unwrap();
    assert!(found.width as f32 > layout.width() - 1.0);
}
