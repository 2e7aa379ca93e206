//! Chooses the text that the specimen shows: a sample for each script that the font covers, or else its own characters.

use crate::hinting::typeface::Typeface;
use std::collections::BTreeSet;

/// A font covers a script if it has this share of the sample's characters. The others are left out.
const COVERED: f32 = 0.9;
/// How a font's own characters are made into words, a line and a paragraph.
const WORD_LENGTH: usize = 5;
const LINE_WORDS: usize = 8;
const PARAGRAPH_WORDS: usize = 30;

#[derive(Clone, Copy)]
struct Script {
    name: &'static str,
    line: &'static str,
    paragraph: &'static str,
}

/// Each line has the letters whose counters close first, and each paragraph has every small letter.
const SCRIPTS: [Script; 3] = [
    Script {
        name: "Latin",
        line: "Seven eager geese quickly jab a waxed fig, BEG 3568",
        paragraph: "Before sunrise, eight bakers squeeze past the jammed gate with 368 loaves. \
                    Every Saturday a dozy fox waits beside the café, and Émile gives it a crust.",
    },
    Script {
        name: "Greek",
        line: "Έξι ζεστές θάλασσες βρέχουν ψηλά δέντρα, ΒΞΘΣ",
        paragraph: "Κάθε βράδυ έξι ψαράδες δένουν τις βάρκες στο μικρό λιμάνι. \
                    Η θάλασσα ησυχάζει, η φωνή σβήνει και οι γάτες περιμένουν.",
    },
    Script {
        name: "Cyrillic",
        line: "Все жёлтые звёзды в небе ещё яснее, ВЕЗЖЯ эй",
        paragraph: "Вечером в зелёном сквере жёлтые фонари освещают подъезд. \
                    Шесть учениц едят свежий хлеб, а юный поэт читает книгу.",
    },
];

pub(super) struct Sample {
    pub name: &'static str,
    /// For the waterfall.
    pub line: String,
    pub paragraph: String,
}

impl Sample {
    pub fn characters(&self) -> BTreeSet<char> {
        self.line.chars().chain(self.paragraph.chars()).collect()
    }
}

/// The glyph that a font has for a character. Glyph 0 stands for those that it lacks.
pub(super) fn glyph_for(typeface: &Typeface, character: char) -> Option<u16> {
    typeface.names.glyph_of(character.into()).filter(|&id| id != 0)
}

/// Gives none if no character of the font draws anything. `is_drawn` says that of a glyph.
pub(super) fn samples(typeface: &Typeface, is_drawn: impl Fn(u16) -> bool) -> Vec<Sample> {
    let mut samples: Vec<_> = SCRIPTS.iter().filter_map(|script| script_sample(script, typeface)).collect();
    if samples.is_empty() {
        samples.extend(own_characters(typeface, is_drawn));
    }
    samples
}

fn script_sample(script: &Script, typeface: &Typeface) -> Option<Sample> {
    let covered_part = |text: &str| -> String {
        text.chars().filter(|&each| each == ' ' || glyph_for(typeface, each).is_some()).collect()
    };
    let letter_count = |text: &str| text.chars().filter(|each| each.is_alphabetic()).count() as f32;
    let paragraph = covered_part(script.paragraph);
    let is_covered = letter_count(&paragraph) >= COVERED * letter_count(script.paragraph);
    is_covered.then(|| Sample { name: script.name, line: covered_part(script.line), paragraph })
}

/// The font's first letters, and then its other characters, in groups that look like words.
fn own_characters(typeface: &Typeface, is_drawn: impl Fn(u16) -> bool) -> Option<Sample> {
    let drawn = typeface.names.characters.iter().filter(|&&(_, id)| id != 0 && is_drawn(id));
    let mut characters: Vec<char> = drawn.filter_map(|&(code, _)| char::from_u32(code)).collect();
    characters.sort_by_key(|character| !character.is_alphabetic());
    let words: Vec<String> =
        characters.chunks(WORD_LENGTH).take(PARAGRAPH_WORDS).map(String::from_iter).collect();
    let line = words[..words.len().min(LINE_WORDS)].join(" ");
    (!words.is_empty()).then(|| Sample { name: "Its characters", line, paragraph: words.join(" ") })
}
