//! The same drawings, packs, atlases and kerns on each instruction set that this CPU has.

use glyphfield::Font;
use glyphfield::atlas::{Atlas, AtlasOptions};
use glyphfield::glyphs::KerningPair;
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::kern::KernOptions;
use glyphfield::render::{FieldSource, Hinting, Pictures, PixelMode, RenderOptions};
use glyphfield::shape::{Point, Transform};
use glyphfield::test_hooks::{code_by_rows, on_every_level};

#[test]
fn every_instruction_set_gives_the_same_bytes() {
    let results = on_every_level(|| {
        let font = Font::new(dejavu::serif::regular(), 0).unwrap();
        let glyphs = [9, 35, 68, 74, 137];
        let adaptive = |size: f32| RenderOptions::new(size).with_source(FieldSource::Adf);
        let transform = Transform::rotate(0.4);
        let styles = [
            RenderOptions::new(13.0),
            RenderOptions::new(700.0),
            RenderOptions::new(50.0).with_transform(transform),
            RenderOptions::new(14.0).with_hinting(Hinting::Full).with_mode(PixelMode::Rgb),
            RenderOptions::new(40.0).with_source(FieldSource::Exact),
            RenderOptions::new(40.0).with_transform(transform).with_embolden(0.5),
            adaptive(13.0),
            adaptive(150.0),
            adaptive(30.0).with_transform(transform),
            adaptive(150.0).with_transform(transform),
            adaptive(14.0).with_hinting(Hinting::Full).with_mode(PixelMode::Rgb),
        ];
        let images =
            glyphs.map(|glyph| styles.map(|style| font.render(glyph, &style, Point::new(0.3, 0.1)).unwrap()));
        let mut page = Image::new(PixelBox::new(-50, -600, 800, 800), PixelFormat::Grey8).unwrap();
        let runs = images.each_ref().map(|images| code_by_rows(&images[1]).unwrap());
        runs.iter().for_each(|runs| runs.draw(0, 0, &mut page.canvas(), &Paint::new([90, 90, 90, 255])));
        let pictures = [font_test_data::COLRV0V1, font_test_data::NOTO_HANDWRITING_SBIX].map(|bytes| {
            let font = Font::new(bytes, 0).unwrap();
            let options = RenderOptions::new(37.0).with_pictures(Pictures::Color);
            (0..font.glyph_count()).map(|glyph| font.render(glyph, &options, Point::ZERO)).collect::<Vec<_>>()
        });
        let examples = glyphs.map(|left| KerningPair { left, right: 57, value: -0.05 }).to_vec();
        let kerner = font.kerner(&KernOptions::default().with_examples(examples)).unwrap();
        (
            kerner.pairs(&[36, 55, 57, 68, 82]).unwrap(),
            pictures,
            images,
            runs,
            page,
            font.pack(&glyphs, &Default::default()).unwrap(),
            Atlas::new(&font, &glyphs, &AtlasOptions::default()).unwrap(),
        )
    });
    assert!(results.iter().all(|result| *result == results[0]));
}
