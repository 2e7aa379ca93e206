//! Follows shaping forwards, to the glyphs that some characters can be drawn with, and backwards, to the characters
//! that some glyphs can be drawn for.

use super::Typeface;
use super::relatives::{Characters, Relatives, each_character, own_writing};
use super::subset::{FeatureChoice, Scope, Subsetter};
use crate::error::{Result, error};
use crate::limits::MAX_TRIED_CHARACTERS;
use crate::memory;
use crate::stack::with_large_stack;
use harfrust::{Buffer, Direction};
use read_fonts::TableProvider;
use read_fonts::collections::IntSet;
use read_fonts::types::{GlyphId, Tag};
use std::ops::RangeInclusive;

pub(super) type Glyphs = IntSet<GlyphId>;

/// The most that the sets of a closure take for each glyph of the font.
const CLOSURE_BYTES: usize = 256;
/// The features that join Arabic. In a font without them, the shaper takes Unicode's presentation forms.
const JOINING_FEATURES: [&[u8; 4]; 4] = [b"isol", b"init", b"medi", b"fina"];
const ARABIC_LETTERS: RangeInclusive<u32> = 0x621..=0x6D3;
const ARABIC_FORMS: [RangeInclusive<u32>; 3] = [0xF200..=0xF2FF, 0xFB50..=0xFDFF, 0xFE70..=0xFEFC];
/// Where a font without rules for Thai has its shifted marks and cut letters.
const THAI_FORMS: [RangeInclusive<u32>; 2] = [0xF700..=0xF71A, 0xF884..=0xF89E];
/// Joiners, selectors and tags. Rules can depend on them, although no drawn glyph comes from them.
const INVISIBLE: [RangeInclusive<u32>; 6] =
    [0xAD..=0xAD, 0x34F..=0x34F, 0x180B..=0x180F, 0x200B..=0x200F, 0xFE00..=0xFE0F, 0xE0000..=0xE0FFF];
/// The shaper reorders an Indic syllable by what these features would do, even if others then do it instead.
const CONSULTED_FEATURES: [&[u8; 4]; 5] = [b"rphf", b"pref", b"blwf", b"pstf", b"vatu"];

fn is_among(tag: Tag, tags: &[&[u8; 4]]) -> bool {
    tags.contains(&&tag.to_be_bytes())
}

/// What a saved cache needs beside the glyphs that it holds.
pub(super) struct Sources {
    /// Those, and the glyphs that they are made from.
    pub glyphs: Glyphs,
    pub characters: Vec<(char, u32)>,
}

impl Typeface {
    pub(super) fn characters_of(&self, glyphs: &Glyphs) -> Result<Vec<(char, u32)>> {
        let mut characters = self.try_characters()?;
        characters.retain(|&(_, glyph)| glyphs.contains(glyph.into()));
        Ok(characters)
    }

    fn glyphs_of(&self, characters: &Characters) -> impl Iterator<Item = GlyphId> {
        each_character(characters).filter_map(|character| self.glyph_for(character)).map(GlyphId::new)
    }

    fn relatives(&self) -> Result<Relatives<'_>> {
        let listed = self.font.tables().gsub().and_then(|gsub| gsub.feature_list());
        let is_vertical = |tag: Tag| tag == Tag::new(b"vert");
        Relatives::new(
            self,
            listed.is_ok_and(|list| {
                list.feature_records().iter().any(|record| is_vertical(record.feature_tag()))
            }),
        )
    }

    /// The characters of a text that the font neither has nor can make from others. Invisible ones need no glyph.
    pub fn lacking_characters(&self, text: &str) -> Result<Vec<char>> {
        let mut relatives = self.relatives()?;
        let mut lacking = Vec::new();
        for character in each_character(&text.chars().map(u32::from).collect()) {
            if !relatives.can_show(character)? {
                memory::push(&mut lacking, character)?;
            }
        }
        Ok(lacking)
    }

    /// Every glyph that text can need if it has only the characters of `glyphs` and of `text`. They ascend.
    pub fn closure(&self, glyphs: &[u32], text: &str, features: &FeatureChoice) -> Result<Vec<u32>> {
        memory::check_room(self.glyph_count() as usize, CLOSURE_BYTES)?;
        glyphs.iter().try_for_each(|&glyph| self.check_glyph(glyph))?;
        let lacking = self.lacking_characters(text)?;
        if let Some(&first) = lacking.first() {
            return Err(error!(NotFound, "the font has no glyph for {first:?} (U+{:04X})", u32::from(first)));
        }
        let mut found: Glyphs = glyphs.iter().copied().map(GlyphId::new).collect();
        let of_glyphs = self.characters_of(&found)?.into_iter().map(|entry| entry.0);
        let mut characters: Characters = text.chars().chain(of_glyphs).map(u32::from).collect();
        let mut relatives = self.relatives()?;
        relatives.add_replacements(&mut characters)?;
        relatives.add_combinations(&mut characters)?;
        let scope = Scope::new(memory::collect(each_character(&characters))?.into_iter(), features);
        let subsetter = Subsetter::new(self, &scope)?;
        if scope.has_script(b"Arab") && self.lacks_joining(&subsetter) {
            ARABIC_FORMS.into_iter().for_each(|forms| characters.insert_range(forms));
        }
        if scope.has_script(b"Thai") && !subsetter.substitutes_in_script(b"thai") {
            THAI_FORMS.into_iter().for_each(|forms| characters.insert_range(forms));
        }
        found.extend_unsorted(self.glyphs_of(&characters));
        let variants = self.font.charmap().unicode_variants();
        let variants = variants
            .filter(|&(code, selector, _)| characters.contains(code) && characters.contains(selector));
        found.extend_unsorted(variants.map(|(_, _, glyph)| glyph));
        if self.substitutes_by_states() {
            self.add_by_trying(&characters, text, &mut found)?;
        }
        self.add_substitutes(&subsetter.substitutions(|_| true), &mut found)?;
        memory::collect(found.iter().map(GlyphId::to_u32).filter(|&glyph| glyph < self.glyph_count()))
    }

    fn lacks_joining(&self, subsetter: &Subsetter<'_>) -> bool {
        !self.substitutes_by_states()
            && subsetter.substitutions(|tag| is_among(tag, &JOINING_FEATURES)).is_empty()
    }

    /// Apple's fonts have state machines in place of `GSUB`.
    pub(super) fn substitutes_by_states(&self) -> bool {
        let tables = self.font.tables();
        tables.morx_data().is_some() || tables.mort_data().is_some()
    }

    fn add_substitutes(&self, lookups: &IntSet<u16>, glyphs: &mut Glyphs) -> Result<()> {
        let Ok(gsub) = self.font.tables().gsub() else { return Ok(()) };
        // Lookups call on each other to a depth of 64.
        with_large_stack(|| {
            // What a damaged table gave before it failed is all that can be known.
            _ = gsub.closure_glyphs_with_num_glyphs(lookups, glyphs, self.glyph_count());
            Ok(())
        })
    }

    /// Adds the glyphs of a text, and of each character beside each other one. With too many to try, it adds all.
    fn add_by_trying(&self, characters: &Characters, text: &str, glyphs: &mut Glyphs) -> Result<()> {
        let tried = memory::collect(each_character(characters))?;
        if tried.len() > MAX_TRIED_CHARACTERS {
            glyphs.insert_range(GlyphId::NOTDEF..=GlyphId::new(self.glyph_count() - 1));
            return Ok(());
        }
        let mut buffer = Buffer::new();
        let mut shaped = Vec::new();
        let mut add = |text: &str| {
            for direction in [Direction::LeftToRight, Direction::RightToLeft] {
                self.shape(
                    text,
                    0..text.len(),
                    &own_writing(text, direction, &[]),
                    &mut buffer,
                    &mut shaped,
                )?;
                glyphs.extend_unsorted(shaped.drain(..).map(|shaped| GlyphId::new(shaped.glyph)));
            }
            Ok(())
        };
        text.split_whitespace().chain([text]).try_for_each(&mut add)?;
        tried.iter().try_for_each(|first| {
            add(&tried
                .iter()
                .map(|next| format!("{first} {first}{next} {first}{first}{next} "))
                .collect::<String>())
        })
    }

    /// The glyphs and characters that text went through if it came out as some of `held`.
    pub(super) fn sources(&self, held: &Glyphs) -> Result<Sources> {
        memory::check_room(self.glyph_count() as usize, CLOSURE_BYTES)?;
        let all_characters = self.try_characters()?;
        let scope = Scope::new(all_characters.iter().map(|entry| entry.0), &FeatureChoice::all());
        let subsetter = Subsetter::new(self, &scope)?;
        let Some(mut glyphs) = subsetter.with_sources(held).filter(|_| !self.substitutes_by_states()) else {
            let glyphs = (0..self.glyph_count()).map(GlyphId::new).collect();
            return Ok(Sources { glyphs, characters: all_characters });
        };
        let listed = all_characters.iter().filter(|entry| glyphs.contains(entry.1.into()));
        let mut characters: Characters = listed.map(|entry| entry.0.into()).collect();
        let variants = self.font.charmap().unicode_variants().filter(|&(.., glyph)| glyphs.contains(glyph));
        characters.extend_unsorted(variants.map(|(code, ..)| code));
        if ARABIC_FORMS.into_iter().any(|forms| characters.intersects_range(forms))
            && self.lacks_joining(&subsetter)
        {
            characters.insert_range(ARABIC_LETTERS);
        }
        self.relatives()?.add_replacements(&mut characters)?;
        Relatives::add_all_parts(&mut characters);
        INVISIBLE.into_iter().for_each(|codes| characters.insert_range(codes));
        let mut characters_kept = all_characters;
        characters_kept.retain(|entry| characters.contains(entry.0.into()));
        glyphs.extend_unsorted(characters_kept.iter().map(|entry| GlyphId::new(entry.1)));
        self.add_substitutes(
            &subsetter.substitutions(|tag| is_among(tag, &CONSULTED_FEATURES)),
            &mut glyphs,
        )?;
        Ok(Sources { glyphs, characters: characters_kept })
    }
}
