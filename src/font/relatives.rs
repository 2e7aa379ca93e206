//! Finds the characters that the shaper may put in the place of others before it looks at a font's tables.
//!
//! It mirrors brackets, composes and decomposes accents, splits vowels and inserts dotted circles, each only if the font
//! has the result. Most of that is found by asking it, in a font whose glyphs are the characters themselves.

use super::Typeface;
use super::rules::{ShapingRules, StandIn};
use super::shaping::{ShapedGlyph, Writing};
use super::subset::{is_mark, is_simple_script, script_tag};
use crate::error::Result;
use crate::memory;
use harfrust::unicode::{Decomposed, compose, decompose};
use harfrust::{Buffer, Direction, Feature, FontFuncs, Script, ShaperFont, Tag};
use read_fonts::collections::IntSet;
use skrifa::GlyphId;
use std::ops::RangeInclusive;

const DOTTED_CIRCLE: u32 = 0x25CC;
const JAMO: [RangeInclusive<u32>; 3] = [0x1100..=0x11FF, 0xA960..=0xA97F, 0xD7B0..=0xD7FF];
const HANGUL_SYLLABLES: RangeInclusive<u32> = 0xAC00..=0xD7A3;
/// The shaper composes these although Unicode does not: Bengali's yya, and Hebrew's pointed letters.
const ALSO_COMPOSED: [RangeInclusive<u32>; 2] = [0x9DF..=0x9DF, 0xFB1D..=0xFB4E];
/// Spaces that the shaper makes as wide as another character if the font lacks them.
const MEASURED_SPACES: [[char; 2]; 2] = [['\u{2007}', '0'], ['\u{2008}', '.']];

/// Characters by their codes.
pub(super) type Characters = IntSet<u32>;

pub(super) fn each_character(characters: &Characters) -> impl Iterator<Item = char> {
    characters.iter().filter_map(char::from_u32)
}

/// How a text is written if it is the first character that decides its script.
pub(super) fn own_writing<'a>(text: &str, direction: Direction, features: &'a [Feature]) -> Writing<'a> {
    let has_script = |tag: &Tag| ![b"Zyyy", b"Zinh", b"Zzzz"].contains(&&tag.to_be_bytes());
    let script = text.chars().map(script_tag).find(has_script).and_then(Script::from_iso15924_tag);
    Writing { direction, script, language: "", features }
}

fn parts(code: u32) -> impl Iterator<Item = u32> {
    decompose(code).into_iter().flat_map(|parts| match parts {
        Decomposed::Singleton(only) => [only, only],
        Decomposed::Pair(base, mark) => [base, mark],
    })
}

/// Adds what a character decomposes to, at every step.
fn add_parts(code: u32, characters: &mut Characters) {
    for part in parts(code) {
        if characters.insert(part) {
            add_parts(part, characters);
        }
    }
}

pub(super) struct Relatives<'a> {
    typeface: &'a Typeface,
    without_tables: StandIn,
    /// The directions in which the shaper may swap characters.
    directions: &'static [Direction],
    buffer: Buffer,
}

/// Gives each character of a font its own code as its glyph.
struct Codes<'a>(&'a Typeface);

impl FontFuncs for Codes<'_> {
    fn nominal_glyph(&self, _: &ShaperFont<'_, '_>, code: u32) -> Option<GlyphId> {
        self.0.glyph_for(char::from_u32(code)?).map(|_| GlyphId::new(code))
    }
}

impl<'a> Relatives<'a> {
    /// In a font that `turns_glyphs` for columns itself, the shaper does not use Unicode's vertical forms.
    pub fn new(typeface: &'a Typeface, turns_glyphs: bool) -> Result<Self> {
        const DIRECTIONS: [Direction; 3] =
            [Direction::LeftToRight, Direction::RightToLeft, Direction::TopToBottom];
        Ok(Self {
            typeface,
            without_tables: StandIn::new(ShapingRules { glyph_count: 1, ..ShapingRules::default() }, 1000)?,
            directions: if turns_glyphs { &DIRECTIONS[..2] } else { &DIRECTIONS },
            buffer: Buffer::new(),
        })
    }

    /// The characters that one becomes by itself, as glyphs. One that the font lacks is 0. It is written in its own
    /// script, or else in `script`.
    fn shown_as(
        &mut self,
        character: char,
        direction: Direction,
        script: Option<Script>,
    ) -> Result<Vec<ShapedGlyph>> {
        let text = character.to_string();
        // Arabic letters would take Unicode's presentation forms, as this font has no others.
        let features = [Feature::new(Tag::new(b"isol"), 0, ..)];
        let mut writing = own_writing(&text, direction, &features);
        writing.script = writing.script.or(script);
        let mut shaped = Vec::new();
        let blank = &self.without_tables.typeface;
        blank.shape_through(
            &Codes(self.typeface),
            &text,
            0..text.len(),
            &writing,
            &mut self.buffer,
            &mut shaped,
        )?;
        Ok(shaped)
    }

    /// Whether the font has a character, can make it from others, or needs no glyph for it.
    pub fn can_show(&mut self, character: char) -> Result<bool> {
        Ok(self.typeface.glyph_for(character).is_some()
            || self.shown_as(character, Direction::LeftToRight, None)?.iter().all(|shaped| shaped.glyph != 0))
    }

    /// Adds the characters that each may be swapped for, wherever it stands.
    pub fn add_replacements(&mut self, characters: &mut Characters) -> Result<()> {
        for character in memory::collect(each_character(characters))? {
            let is_mapped = self.typeface.glyph_for(character).is_some();
            let is_plain =
                is_simple_script(script_tag(character)) || HANGUL_SYLLABLES.contains(&character.into());
            if is_mapped && is_plain && character.is_alphanumeric() {
                continue;
            }
            for &direction in self.directions {
                let shown = self.shown_as(character, direction, None)?;
                characters.extend_unsorted(shown.iter().map(|shaped| shaped.glyph).filter(|&code| code != 0));
            }
            let measure = MEASURED_SPACES.iter().find(|entry| entry[0] == character && !is_mapped);
            characters.extend(measure.map(|entry| entry[1].into()));
        }
        if !characters.contains(DOTTED_CIRCLE) && self.breaks_a_syllable(characters)? {
            characters.insert(DOTTED_CIRCLE);
        }
        Ok(())
    }

    /// Whether a mark or a joiner of no script gets a dotted circle by the rules of another character's script.
    fn breaks_a_syllable(&mut self, characters: &Characters) -> Result<bool> {
        let scripts: IntSet<Tag> = each_character(characters).map(script_tag).collect();
        let is_shared = |&character: &char| script_tag(character) == Tag::new(b"Zinh");
        let shared = memory::collect(each_character(characters).filter(is_shared))?;
        for script in scripts.iter().filter(|&script| !is_simple_script(script)) {
            for &character in &shared {
                let shown =
                    self.shown_as(character, Direction::LeftToRight, Script::from_iso15924_tag(script))?;
                if shown.iter().any(|shaped| shaped.glyph == DOTTED_CIRCLE) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Adds the parts of every character.
    pub fn add_all_parts(characters: &mut Characters) {
        characters.clone().iter().for_each(|code| add_parts(code, characters));
    }

    /// Adds what the characters may be decomposed to beside a mark or a jamo among them, and then composed to.
    pub fn add_combinations(&self, characters: &mut Characters) -> Result<()> {
        let has_marks = each_character(characters).any(is_mark);
        let has_jamo = JAMO.into_iter().any(|range| characters.intersects_range(range));
        if !has_marks && !has_jamo {
            return Ok(());
        }
        for code in memory::collect(characters.iter())? {
            let may_be_split = if HANGUL_SYLLABLES.contains(&code) { has_jamo } else { has_marks };
            if may_be_split {
                add_parts(code, characters);
            }
        }
        let composite = |(character, _): (char, u32)| {
            let code = u32::from(character);
            let Decomposed::Pair(base, mark) = decompose(code)? else { return None };
            let is_made =
                compose(base, mark).is_some() || ALSO_COMPOSED.iter().any(|range| range.contains(&code));
            is_made.then_some([code, base, mark])
        };
        let composites = memory::collect(self.typeface.mapped_characters().filter_map(composite))?;
        loop {
            let count = characters.len();
            for &[code, base, mark] in &composites {
                if characters.contains(base) && characters.contains(mark) {
                    characters.insert(code);
                }
            }
            if characters.len() == count {
                return Ok(());
            }
        }
    }
}
