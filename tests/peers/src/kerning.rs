//! Kerning beside the cost of drawing a glyph.

use crate::fonts::{self, OPEN_SANS};
use crate::freetype::{Face, UNHINTED};
use crate::timing::Race;
use glyphfield::kern::KernOptions;

pub const FIGURES: &[crate::Figure] = &[("kern-pair", pair), ("kern-scaling", scaling)];

/// Every pair of letters, with profiles built, against as many glyphs drawn at 16 px.
fn pair(name: &str) {
    let font = fonts::open(OPEN_SANS);
    let mut face = Face::new(fonts::bytes(OPEN_SANS), 16);
    let glyphs = fonts::glyphs(&font, ('A'..='Z').chain('a'..='z'));
    let kerner = font.kerner(&KernOptions::default()).unwrap();
    let pairs = || glyphs.iter().flat_map(|&first| glyphs.iter().map(move |&second| (first, second)));
    let ours = || pairs().map(|(first, second)| kerner.pair(first, second)).sum::<f32>();
    let theirs = || pairs().for_each(|(_, second)| face.render(second, UNHINTED));
    Race::run(ours, theirs).report(name, "FreeType drawing one glyph, warm", glyphs.len().pow(2));
}

/// A whole large font by classes, profiles included, against every fourth glyph of it.
fn scaling(name: &str) {
    let font = fonts::open("Inter-Regular.otf");
    let classes = |step: usize| {
        let kerner = font.kerner(&KernOptions::default()).unwrap();
        let glyphs: Vec<u32> = kerner.glyphs().into_iter().step_by(step).collect();
        (glyphs.len(), kerner.classes(&glyphs).unwrap().values().len())
    };
    let race = Race::run(|| classes(4), || classes(1));
    let (glyphs, cells) = classes(1);
    let (_, fewer_cells) = classes(4);
    println!(
        "{name} {:.1} times as long for 16 times the pairs and {:.1} times the class pairs: {glyphs} glyphs take {:.2} s",
        race.ratio,
        cells as f64 / fewer_cells as f64,
        race.seconds[1]
    );
}
