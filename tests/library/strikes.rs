//! Black-and-white and grey bitmaps, in a font whose tables are written out here.

use crate::layered_font::{SQUARE, font_with};
use glyphfield::glyphs::PictureKind;
use glyphfield::image::{PixelBox, PixelFormat};
use glyphfield::render::{Pictures, PixelMode, RenderOptions};
use glyphfield::shape::Point;
use glyphfield::{ErrorKind, Font};

const SIZE: u8 = 8;
const WHOLE_BYTES: u16 = 1;
const COMPOSITE: u16 = 8;

/// A strike of two bits to the pixel. Each of `glyphs`, from glyph 1 on, has a format and what follows its metrics.
fn font_of(tags: [&[u8; 4]; 2], glyphs: &[(u16, [u8; 2], &[u8])]) -> Font {
    let count = glyphs.len() as u32;
    let mut bitmaps = vec![0, 2, 0, 0];
    let mut records = Vec::new();
    let mut subtables = Vec::new();
    for (glyph, &(format, [width, height], data)) in (1u32..).zip(glyphs) {
        records.extend([glyph << 16 | glyph, 8 * count + 4 * subtables.len() as u32]);
        subtables.extend([1 << 16 | u32::from(format), bitmaps.len() as u32, 0, 5 + data.len() as u32]);
        bitmaps.extend([height, width, 1, 3, 5].iter().chain(data));
    }
    let size = u32::from_be_bytes([SIZE, SIZE, 2, 1]);
    let header = [0x2_0000, 1, 56, 24 * count, count, 0, 0, 0, 0, 0, 0, 0, 1 << 16 | count, size];
    let locations = header.into_iter().chain(records).chain(subtables).flat_map(u32::to_be_bytes).collect();
    Font::new(font_with(&[(tags[0], locations), (tags[1], bitmaps)]), 0).unwrap()
}

/// Glyph 1 has two pixels. Glyph 2, which has an outline too, is two copies of it. Glyph 3 is a copy of itself.
fn sample(tags: [&[u8; 4]; 2]) -> Font {
    font_of(
        tags,
        &[
            (WHOLE_BYTES, [2, 1], &[0b1101_0000]),
            (COMPOSITE, [3, 2], &[0, 0, 2, 0, 1, 0, 0, 0, 1, 1, 1]),
            (COMPOSITE, [1, 1], &[0, 0, 1, 0, 3, 0, 0]),
        ],
    )
}

fn all(size: u8) -> RenderOptions {
    RenderOptions::new(size.into()).with_pictures(Pictures::All)
}

#[test]
fn a_composite_is_put_together_from_microsofts_tables_and_from_apples() {
    for tags in [[b"EBLC", b"EBDT"], [b"bloc", b"bdat"]] {
        let font = sample(tags);
        assert_eq!((font.strike_sizes(), font.picture_kind(2)), (vec![SIZE.into()], Some(PictureKind::Mask)));
        let image = font.render(2, &all(SIZE), Point::new(10.4, 0.0)).unwrap();
        assert_eq!(
            (image.place(), image.pixels()),
            (PixelBox::new(11, -3, 3, 2), &[255, 85, 0, 0, 255, 85][..])
        );
        let bits = font.render(2, &all(SIZE).with_mode(PixelMode::Mono), Point::ZERO).unwrap();
        assert_eq!((bits.format(), bits.pixels()), (PixelFormat::Mono1, &[0b1000_0000, 0b0100_0000][..]));
        assert_eq!(font.glyph_metrics(2, &all(SIZE)).unwrap().advance, 5.0);
        assert_eq!(font.render(3, &all(SIZE), Point::ZERO).unwrap_err().kind(), ErrorKind::LimitExceeded);
    }
}

#[test]
fn an_outline_gives_way_to_a_bitmap_only_when_asked_and_at_its_size() {
    let font = sample([b"EBLC", b"EBDT"]);
    for options in [all(SIZE).with_pictures(Pictures::Color), all(2 * SIZE)] {
        let side = options.size as u32;
        let outline = font.render(SQUARE.into(), &options, Point::ZERO).unwrap();
        assert_eq!(outline.place(), PixelBox::new(0, -(side as i32), side, side));
    }
}
