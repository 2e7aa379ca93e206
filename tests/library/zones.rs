//! Auto-hinting of other scripts, small forms, signs and box-drawing, from a font and from its pack.

use glyphfield::Font;
use glyphfield::glyphs::{GlyphCache, PackOptions};
use glyphfield::image::{Image, Paint, PixelFormat};
use glyphfield::render::{Hinting, RenderOptions};
use glyphfield::shape::Point;
use glyphfield::text::{Decoration, Layout, LayoutOptions};
use std::collections::BTreeSet;

fn sans() -> Font {
    Font::new(dejavu::sans::regular(), 0).unwrap()
}

fn mono() -> Font {
    Font::new(dejavu::sans_mono::regular(), 0).unwrap()
}

fn glyphs(font: &Font, text: &str) -> Vec<u32> {
    text.chars().map(|character| font.glyph_for(character).unwrap()).collect()
}

/// The rows in which a glyph has a pixel that is at least a third inked.
fn inked_rows(font: &Font, glyph: u32, size: u32) -> Vec<i32> {
    let image = font
        .render(glyph, &RenderOptions::new(size as f32).with_hinting(Hinting::Light), Point::ZERO)
        .unwrap();
    let rows = (image.place().top..).zip(image.pixels().chunks(image.stride()));
    rows.filter(|(_, row)| row.iter().any(|&level| level > 85)).map(|(y, _)| y).collect()
}

fn page(font: &Font, text: &str, options: &RenderOptions) -> Image {
    let layout = Layout::new(text, std::slice::from_ref(font), options, &LayoutOptions::default()).unwrap();
    let cache = GlyphCache::default();
    let plain = Decoration::default();
    let mut image =
        Image::new(layout.pixel_box(&cache, Point::ZERO, &plain).unwrap(), PixelFormat::Grey8).unwrap();
    layout.draw(&cache, Point::ZERO, &plain, &mut image.canvas(), &Paint::default()).unwrap();
    image
}

#[test]
fn letters_of_one_height_share_their_rows_in_a_font_and_in_its_pack() {
    let font = sans();
    for text in ["בדהוחטכםסרשת", "աոսռօ", "ⴱⴲⴸⵀ", "₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹"]
    {
        let letters = glyphs(&font, text);
        let pack = Font::new(font.pack(&letters, &PackOptions::default()).unwrap(), 0).unwrap();
        assert_eq!(pack.glyph_face_hints(letters[0]).unwrap(), font.glyph_face_hints(letters[0]).unwrap());
        for size in 11..=24 {
            let ends = |rows: Vec<i32>| [rows[0], rows[rows.len() - 1]];
            let found: BTreeSet<_> = [&font, &pack]
                .iter()
                .flat_map(|font| letters.iter().map(|&glyph| ends(inked_rows(font, glyph, size))))
                .collect();
            assert_eq!(found.len(), 1, "{text} at {size} px: {found:?}");
        }
    }
}

#[test]
fn a_minus_has_the_rows_of_the_bar_of_the_plus() {
    let font = mono();
    for size in 9..=40 {
        let options = RenderOptions::new(size as f32).with_hinting(Hinting::Light);
        let [plus, minus] = ['+', '−'].map(|sign| {
            let image = font.render(font.glyph_for(sign).unwrap(), &options, Point::ZERO).unwrap();
            let column = image.pixels()[1..].iter().step_by(image.stride()).copied();
            (image.place().top..)
                .zip(column)
                .filter(|&(_, level)| level > 128)
                .map(|(y, _)| y)
                .collect::<Vec<_>>()
        });
        assert!(!minus.is_empty() && plus == minus, "{size} px: {plus:?}, {minus:?}");
    }
}

#[test]
fn blocks_fill_their_cells_and_lines_meet_their_corners_at_every_size() {
    let font = mono();
    let pack = Font::new(font.pack(&glyphs(&font, "█┌─┐│└┘ "), &PackOptions::default()).unwrap(), 0).unwrap();
    assert_eq!(
        pack.glyph_face_hints(pack.glyph_for('┌').unwrap()),
        font.glyph_face_hints(font.glyph_for('┌').unwrap())
    );
    for (halves, hinting) in (16..100).flat_map(|halves| [(halves, Hinting::Light), (halves, Hinting::Full)])
    {
        let options = RenderOptions::new(halves as f32 / 2.0).with_hinting(hinting);
        for text in ["████\n████\n████", "▗▄▄▖\n▐██▌\n▝▀▀▘"] {
            let image = page(&font, text, &options);
            assert!(image.pixels().iter().all(|&level| level == u8::MAX), "{text}: {options:?}");
        }
        // A frame's outer side is solid all round, and it has no grey.
        for text in ["┌──┐\n│  │\n└──┘", "┏━━┓\n┃  ┃\n┗━━┛", "╔═╦╗\n╠═╬╣\n╚═╩╝"]
        {
            let image = page(&font, text, &options);
            let rows: Vec<&[u8]> = image.pixels().chunks(image.stride()).collect();
            let sides = rows.iter().flat_map(|row| [&row[0], &row[row.len() - 1]]);
            assert!(
                sides.chain(rows[0]).chain(rows[rows.len() - 1]).all(|&level| level == u8::MAX),
                "{text}: {options:?}"
            );
            assert!(
                image.pixels().iter().all(|&level| level == 0 || level == u8::MAX),
                "{text}: {options:?}"
            );
        }
    }
}

#[test]
fn the_fallback_level_takes_the_fonts_hints_only_if_it_has_some() {
    let unhinted = Font::new(include_bytes!("../fonts/Sample-Bold.ttf"), 0).unwrap();
    for (font, like, unlike) in
        [(sans(), Hinting::Font, Hinting::Full), (unhinted, Hinting::Full, Hinting::Font)]
    {
        let with = |hinting| page(&font, "HOTEL", &RenderOptions::new(13.0).with_hinting(hinting));
        assert!(with(Hinting::Fallback) == with(like) && with(Hinting::Fallback) != with(unlike));
    }
}
