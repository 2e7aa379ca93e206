//! The pictures of text that open the page: a paragraph at each reading size, and a waterfall of every text size.
//!
//! Each is set unhinted, with our hints and in the first source, in both renderings. Glyphs follow each other by their
//! advances, without kerning or shaping. The page's script shows the pictures that the controls ask for.

use super::controls::{choice, switch};
use super::picture::{Picture, ink_of};
use super::samples::{Sample, glyph_for, samples};
use super::scaler::{LoadedGlyph, Rendering, ScaledGlyph, Scaler, Strike};
use super::sizes::{PARAGRAPH_SIZES, TEXT_SIZES};
use crate::hinting::interpreter::Font;
use crate::hinting::typeface::Typeface;
use crate::limits::MAX_REPORT_PICTURE_SIDE;
use anyhow::Result;
use glyphfield::image::PixelBox;
use std::collections::BTreeMap;

/// In ems.
const PARAGRAPH_WIDTH: i32 = 16;
/// White pixels round the text.
const MARGIN: i32 = 1;
const FIRST_SIZE: u16 = 12;
const ZOOMS: [u8; 6] = [1, 2, 3, 4, 6, 8];
const FIRST_ZOOM: u8 = 2;

/// One of the things that are compared: a font, and whether and how its instructions run.
struct Face {
    name: &'static str,
    /// Those that it has for the samples' characters.
    glyphs: BTreeMap<char, LoadedGlyph>,
    scaler: Scaler,
}

/// The glyphs that one face has for a sample, at one strike.
struct ScaledText {
    strike: Strike,
    glyphs: BTreeMap<char, ScaledGlyph>,
}

/// A character, and where its origin goes.
struct Placed {
    character: char,
    x: i32,
    baseline: i32,
}

impl Face {
    fn scale(&mut self, sample: &Sample, strike: Strike) -> ScaledText {
        let glyphs = sample.characters().into_iter().filter_map(|character| {
            let glyph = self.glyphs.get(&character)?;
            Some((character, self.scaler.scale(glyph, strike)?))
        });
        ScaledText { strike, glyphs: glyphs.collect() }
    }

    /// A source need not have the target's scripts.
    fn has_letters_of(&self, sample: &Sample) -> bool {
        let visible = sample.paragraph.chars().filter(|&character| character != ' ');
        let present = visible.clone().filter(|character| self.glyphs.contains_key(character));
        2 * present.count() >= visible.count()
    }
}

impl ScaledText {
    /// A character that is missing, or whose program fails, leaves a gap.
    fn advance(&self, character: char) -> i32 {
        let gap = i32::from(self.strike.size) / 3;
        let advance = self.glyphs.get(&character).map_or(gap, |glyph| glyph.advance);
        advance.clamp(0, MAX_REPORT_PICTURE_SIDE as i32)
    }

    /// Breaks lines at spaces, so that they are at most `width` pixels long. The first baseline is at zero.
    fn lay_out(&self, text: &str, width: i32) -> Vec<Placed> {
        let line_height = i32::from(self.strike.size) * 4 / 3;
        let mut placed = Vec::new();
        let mut x = 0;
        let mut baseline = 0;
        for word in text.split(' ') {
            let length: i32 = word.chars().map(|character| self.advance(character)).sum();
            if x > 0 && x + length > width {
                x = 0;
                baseline += line_height;
            }
            for character in word.chars().chain([' ']) {
                placed.push(Placed { character, x, baseline });
                x += self.advance(character);
            }
        }
        placed
    }

    /// An `img` element. Its first baseline lies an em and a margin below its top, unless some glyph is taller.
    fn picture(&self, text: &str, width: i32) -> Result<String> {
        let placed = self.lay_out(text, width);
        let size = u32::from(self.strike.size);
        let mut frame =
            PixelBox::new(-MARGIN, -(size as i32) - MARGIN, 1, size + size / 4 + 2 * MARGIN as u32);
        for each in &placed {
            let ink = ink_of(self.glyphs.get(&each.character));
            frame = frame.union(&PixelBox { left: ink.left + each.x, top: ink.top + each.baseline, ..ink });
        }
        let mut picture = Picture::new(frame, self.strike.rendering.mode().format())?;
        for each in &placed {
            if let Some(glyph) = self.glyphs.get(&each.character) {
                picture.draw(glyph, each.x, each.baseline);
            }
        }
        picture.into_element(text)
    }
}

/// The pictures of one sample in one rendering.
fn sheet(sample: &Sample, rendering: Rendering, faces: &mut [Face]) -> Result<String> {
    let mut paragraphs = String::new();
    let mut waterfall = String::new();
    for size in TEXT_SIZES {
        waterfall += "<tbody>";
        for face in faces.iter_mut().filter(|face| face.has_letters_of(sample)) {
            let name = face.name;
            let scaled = face.scale(sample, Strike { size, rendering });
            let line = scaled.picture(&sample.line, i32::MAX)?;
            waterfall += &format!("<tr data-face=\"{name}\"><th>{size}<th>{name}<td>{line}\n");
            if PARAGRAPH_SIZES.contains(&size) {
                let paragraph = scaled.picture(&sample.paragraph, PARAGRAPH_WIDTH * i32::from(size))?;
                paragraphs += &format!(
                    "<figure data-face=\"{name}\" data-size=\"{size}\">\
                     <figcaption>{name}, {size} ppem</figcaption>{paragraph}</figure>\n"
                );
            }
        }
    }
    Ok(format!(
        "<div class=\"sheet\" data-script=\"{}\" data-rendering=\"{}\">\n<div class=\"panels\">{paragraphs}</div>\n\
         <table class=\"waterfall\">{waterfall}</table></div>\n",
        sample.name,
        rendering.name()
    ))
}

fn controls(samples: &[Sample], faces: &[Face]) -> String {
    let switches: String = faces.iter().map(|face| switch("face", face.name, face.name)).collect();
    [
        choice("Rendering", "rendering", Rendering::ALL.map(Rendering::name), Rendering::Grey.name()),
        choice("Script", "script", samples.iter().map(|sample| sample.name), samples[0].name),
        format!("<fieldset><legend>Show</legend>{switches}</fieldset>"),
        choice("Paragraph size", "size", PARAGRAPH_SIZES, FIRST_SIZE),
        choice("Enlarge", "zoom", ZOOMS, FIRST_ZOOM),
    ]
    .concat()
}

/// `hinted` is the target as it was written, and `is_drawn` says whether one of its glyphs draws anything.
pub(super) fn specimen(
    target: &Typeface,
    hinted: &Font,
    source: Option<&Typeface>,
    is_drawn: impl Fn(u16) -> bool,
) -> Result<String> {
    let samples = samples(target, is_drawn);
    if samples.is_empty() {
        return Ok("<p>The font has no characters to set text in.</p>".into());
    }
    let load = |typeface: &Typeface, font: &Font| {
        let glyph = |character| Some((character, LoadedGlyph::new(font, glyph_for(typeface, character)?)?));
        samples.iter().flat_map(Sample::characters).filter_map(glyph).collect()
    };
    let mut faces = vec![
        Face { name: "Unhinted", glyphs: load(target, hinted), scaler: Scaler::unhinted(hinted) },
        Face { name: "Hinted", glyphs: load(target, hinted), scaler: Scaler::strict(hinted) },
    ];
    faces.extend(source.map(|source| Face {
        name: "Source",
        glyphs: load(source, &source.font),
        scaler: Scaler::lenient(&source.font),
    }));
    faces.retain(|face| samples.iter().any(|sample| face.has_letters_of(sample)));
    let mut html = format!("<form class=\"controls\">{}</form>\n", controls(&samples, &faces));
    for sample in &samples {
        for rendering in Rendering::ALL {
            html += &sheet(sample, rendering, &mut faces)?;
        }
    }
    Ok(html)
}
