//! Estimates how often a reader meets each glyph, from 0 for never to 1 for the commonest letter.
//!
//! The small letters of three alphabets are ranked by their rough frequency, and other characters fall into a few
//! classes. The figures only serve to order a list, so they are judged and not counted from any text.

use crate::hinting::typeface::Typeface;
use crate::sfnt::Glyph;

/// The small letters of English, Greek and Russian, the commonest first.
const ALPHABETS: [Alphabet; 3] = [
    Alphabet { letters: "etaoinshrdlcumwfgypbvkjxqz", weight: 1.0 },
    Alphabet { letters: "αοτεινρσκπυημςλάίέόγδωήύχθφώβξζψ", weight: 0.8 },
    Alphabet { letters: "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё", weight: 0.8 },
];
/// The last letter of an alphabet, as a share of the first.
const RAREST_LETTER: f32 = 0.4;
/// A capital, as a share of its small letter.
const CAPITAL: f32 = 0.35;
const FIGURE_OR_STOP: f32 = 0.3;
/// The rest of ASCII, and the accented letters of European languages.
const OCCASIONAL: f32 = 0.1;
const OTHER_LETTER: f32 = 0.04;
const OTHER_SYMBOL: f32 = 0.02;
/// Only a layout feature brings such a glyph into text.
const UNENCODED: f32 = 0.01;

struct Alphabet {
    letters: &'static str,
    /// The exposure of its first letter.
    weight: f32,
}

impl Alphabet {
    fn exposure(&self, letter: char) -> Option<f32> {
        let rank = self.letters.chars().position(|other| other == letter)?;
        let rarity = rank as f32 / (self.letters.chars().count() - 1) as f32;
        Some(self.weight * (1.0 - rarity * (1.0 - RAREST_LETTER)))
    }
}

fn of_character(character: char) -> f32 {
    for alphabet in &ALPHABETS {
        if let Some(exposure) = alphabet.exposure(character) {
            return exposure;
        }
        // The Kelvin and Ohm signs have small letters too, but are not the capitals of those.
        let is_small_form = |letter: &char| letter.to_uppercase().eq([character]);
        let small = character.to_lowercase().find(is_small_form);
        if let Some(exposure) = small.and_then(|letter| alphabet.exposure(letter)) {
            return CAPITAL * exposure;
        }
    }
    match character {
        '0'..='9' | '.' | ',' | ':' | ';' | '?' | '!' | '-' | '\'' | '’' => FIGURE_OR_STOP,
        '!'..='~' => OCCASIONAL,
        'À'..='ž' if character.is_alphabetic() => OCCASIONAL,
        _ if character.is_alphabetic() => OTHER_LETTER,
        _ => OTHER_SYMBOL,
    }
}

/// Whether a simple glyph has a contour with some width and height. VTT leaves a lone point in spaces, to hint their
/// width by.
fn has_ink(glyph: &Glyph) -> bool {
    glyph.contours().any(|contour| match &glyph.points[contour] {
        [first, rest @ ..] if rest.len() >= 2 => {
            rest.iter().any(|point| point.x != first.x) && rest.iter().any(|point| point.y != first.y)
        }
        _ => false,
    })
}

/// An entry for each glyph, which is absent if the glyph draws nothing.
pub(super) fn exposures(typeface: &Typeface) -> Vec<Option<f32>> {
    let components =
        |id: u16| typeface.glyph(id).components.iter().map(|component| component.glyph.to_u32() as usize);
    let mut exposures = vec![None; typeface.glyphs.len()];
    for &id in typeface.levels.iter().flatten() {
        let has_inked_component = components(id).any(|part| matches!(exposures.get(part), Some(Some(_))));
        exposures[usize::from(id)] =
            (has_inked_component || has_ink(typeface.glyph(id))).then_some(UNENCODED);
    }
    for &(code, id) in &typeface.names.characters {
        raise(&mut exposures, id.into(), char::from_u32(code).map_or(UNENCODED, of_character));
    }
    // A component is seen wherever its composites are.
    for &id in typeface.levels.iter().flatten().rev() {
        let Some(exposure) = exposures[usize::from(id)] else { continue };
        components(id).for_each(|part| raise(&mut exposures, part, exposure));
    }
    exposures
}

fn raise(exposures: &mut [Option<f32>], id: usize, least: f32) {
    if let Some(Some(exposure)) = exposures.get_mut(id) {
        *exposure = exposure.max(least);
    }
}
