//! Small glyphs from adaptive fields, whose lattices go straight to pixels.

use glyphfield::Font;
use glyphfield::adf::{Adf, AdfOptions};
use glyphfield::field::ExactField;
use glyphfield::image::Image;
use glyphfield::render::{FieldSource, RenderOptions, render};
use glyphfield::shape::Point;

const PEN: Point = Point::new(0.3, 0.6);

fn worst_difference(first: &Image, second: &Image) -> u8 {
    assert_eq!(first.place(), second.place());
    first.pixels().iter().zip(second.pixels()).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
}

#[test]
fn one_pass_gives_the_levels_of_the_general_passes() {
    let font = Font::new(dejavu::sans::bold(), 0).unwrap();
    for size in 16..32 {
        for embolden in [0.0, 0.1] {
            let direct =
                RenderOptions::new(size as f32).with_source(FieldSource::Adf).with_embolden(embolden);
            // Any tone curve takes the general passes, and this one changes no level by itself.
            let general = direct.with_gamma(1.0001);
            for character in "i.oW@gM".chars() {
                let glyph = font.glyph_for(character).unwrap();
                let [direct, general] =
                    [direct, general].map(|options| font.render(glyph, &options, PEN).unwrap());
                let worst = worst_difference(&direct, &general);
                assert!(worst <= 1, "{character} at {size} px is {worst} levels off");
            }
        }
    }
}

/// These sizes space the samples from eight points of the lattice apart to four, which is too far for blocks at first.
#[test]
fn a_fine_lattice_gives_the_levels_of_its_exact_field() {
    let font = Font::new(dejavu::sans::bold(), 0).unwrap();
    for character in "los".chars() {
        let exact = ExactField::new(font.shape(font.glyph_for(character).unwrap()).unwrap());
        let fine = Adf::new(&exact, &AdfOptions::new(1.0 / 2048.0, 1.0 / 48.0)).unwrap();
        for size in 16..32 {
            let options = RenderOptions::new(size as f32).with_source(FieldSource::Adf);
            let expected = render(&exact, &options, PEN).unwrap();
            let worst = worst_difference(&render(&fine, &options, PEN).unwrap(), &expected);
            assert!(worst <= 12, "{character} at {size} px is {worst} levels off");
        }
    }
}
