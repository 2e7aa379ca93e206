//! Small glyphs from adaptive fields, whose lattices go straight to pixels.

use glyphfield::Font;
use glyphfield::render::{FieldSource, RenderOptions};
use glyphfield::shape::Point;

/// The sizes space the samples from under two points of the lattice apart to eight, which takes every way of picking them.
#[test]
fn one_pass_gives_the_levels_of_the_general_passes() {
    let font = Font::new(dejavu::sans::bold(), 0).unwrap();
    for size in 7..40 {
        for embolden in [0.0, 0.1] {
            let direct =
                RenderOptions::new(size as f32).with_source(FieldSource::Adf).with_embolden(embolden);
            // Any tone curve takes the general passes, and this one changes no level by itself.
            let general = direct.with_gamma(1.0001);
            for character in "i.oW@gM".chars() {
                let glyph = font.glyph_for(character).unwrap();
                let [direct, general] = [direct, general]
                    .map(|options| font.render(glyph, &options, Point::new(0.3, 0.6)).unwrap());
                assert_eq!(direct.place(), general.place());
                let worst = direct.pixels().iter().zip(general.pixels()).map(|(a, b)| a.abs_diff(*b)).max();
                assert!(matches!(worst, Some(0 | 1)), "{character} at {size} px is {worst:?} levels off");
            }
        }
    }
}
