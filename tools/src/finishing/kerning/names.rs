//! Names for a font's glyphs in text formats: the font's own, or those of the UFO that it was built from.

use crate::formats::ufo::{GlyphSource, Ufo};
use anyhow::{Context, Result, ensure};
use glyphfield::Font;
use std::collections::{HashMap, HashSet};

pub(super) const LIB: &str = "lib.plist";
const PRODUCTION_NAMES: &str = "public.postscriptNames";

/// A distinct name for each glyph that the output knows, and its first character.
#[derive(Clone)]
pub struct GlyphNames {
    names: Vec<Option<String>>,
    /// By these names, and by any that the glyphs had before.
    glyphs: HashMap<String, u16>,
    characters: HashMap<u16, char>,
    by_character: HashMap<char, u16>,
}

/// One way to find the font's glyph that a UFO's glyph became.
type Matcher<'a> = &'a dyn Fn(&GlyphSource) -> Option<u16>;

/// Whether a feature file can spell the name. Such a name is also safe in CSV and XML.
pub(super) fn is_plain(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic() || "_.".contains(first))
        && name.chars().all(|character| character.is_ascii_alphanumeric() || "_.-+*:^|~".contains(character))
}

fn unicode_name(character: char) -> String {
    match u32::from(character) {
        code @ 0x1_0000.. => format!("u{code:X}"),
        code => format!("uni{code:04X}"),
    }
}

/// The name that the Adobe Glyph List gives a character.
fn standard_name(character: char) -> String {
    let mut buffer = [0; read_fonts::ps::agl::MAX_NAME_LEN];
    // Searching the list is slow, so it is not tried for the thousands of other characters.
    let listed = character.is_ascii().then(|| read_fonts::ps::agl::char_to_name(character, &mut buffer));
    listed.flatten().map_or_else(|| unicode_name(character), str::to_owned)
}

/// The names that compilers give an unencoded glyph after the characters of its parts: `Te-cy.sc` is `uni0422.sc`.
fn derived_names(name: &str, characters: &HashMap<&str, char>) -> Option<[String; 2]> {
    let (stem, suffix) = name.split_at(name.find('.').unwrap_or(name.len()));
    let parts: Vec<char> =
        stem.split('_').map(|part| characters.get(part).copied()).collect::<Option<_>>()?;
    let codes: String = parts.iter().map(|&part| format!("{:04X}", u32::from(part))).collect();
    let names: Vec<String> = parts.into_iter().map(unicode_name).collect();
    Some([format!("uni{codes}{suffix}"), format!("{}{suffix}", names.join("_"))])
}

impl GlyphNames {
    /// A glyph without a usable name is named after its character, or else its number.
    pub fn of_font(font: &Font) -> Self {
        let mut names = Self::unnamed(font);
        let mut own_names: HashMap<u32, String> = font.glyph_names().collect();
        for glyph in (0..=u16::MAX).take(names.names.len()) {
            let own = own_names
                .remove(&glyph.into())
                .filter(|name| is_plain(name) && *name != format!("gid{glyph}"));
            let standard = names.character(glyph).map(standard_name);
            let name = own.into_iter().chain(standard).find(|name| !names.glyphs.contains_key(name));
            names.set(glyph, name.unwrap_or_else(|| format!("glyph{glyph:05}")));
        }
        names
    }

    /// For a font that was compiled from exactly these glyphs.
    pub fn of_source(font: &Font, glyphs: &[GlyphSource]) -> Self {
        let mut names = Self::unnamed(font);
        (0..=u16::MAX).zip(glyphs).for_each(|(glyph, source)| names.set(glyph, source.name.clone()));
        names
    }

    fn unnamed(font: &Font) -> Self {
        let characters = font.characters().into_iter().map(|(character, glyph)| (character, glyph as u16));
        Self {
            names: vec![None; font.glyph_count() as usize],
            glyphs: HashMap::new(),
            characters: characters.clone().rev().map(|(character, glyph)| (glyph, character)).collect(),
            by_character: characters.collect(),
        }
    }

    fn set(&mut self, glyph: u16, name: String) {
        self.glyphs.insert(name.clone(), glyph);
        self.names[usize::from(glyph)] = Some(name);
    }

    /// The names that the same glyphs have in a UFO. Those that it lacks get none. A UFO without glyphs changes nothing.
    pub fn in_ufo(&self, ufo: &Ufo) -> Result<Self> {
        let sources = ufo.glyphs()?;
        if sources.is_empty() {
            return Ok(self.clone());
        }
        let lib = ufo.dictionary(LIB)?;
        let production = lib.get(PRODUCTION_NAMES).and_then(|names| names.as_dictionary());
        let characters: HashMap<&str, char> =
            sources.iter().filter_map(|source| Some((&*source.name, *source.characters.first()?))).collect();
        let without_hyphens = |name: &str| {
            name.replace(
                |character: char| !character.is_ascii_alphanumeric() && !"._".contains(character),
                "",
            )
        };
        // The surer ways come first.
        let ways: [Matcher; 5] = [
            &|source| self.named(production?.get(&source.name)?.as_string()?),
            &|source| self.named(&source.name),
            &|source| {
                source.characters.iter().find_map(|character| self.by_character.get(character).copied())
            },
            &|source| {
                derived_names(&source.name, &characters)?
                    .iter()
                    .find_map(|name| self.named(&without_hyphens(name)))
            },
            &|source| self.named(&without_hyphens(&source.name)),
        ];
        let mut names = Self { names: vec![None; self.names.len()], ..self.clone() };
        let mut unmatched: Vec<&GlyphSource> = sources.iter().collect();
        for find in ways {
            unmatched.retain(|source| {
                let glyph = find(source).filter(|&glyph| !names.has(glyph));
                glyph.inspect(|&glyph| names.set(glyph, source.name.clone())).is_none()
            });
        }
        ensure!(unmatched.len() < sources.len(), "{} has none of the font's glyphs", ufo.folder().display());
        Ok(names)
    }

    /// Takes some glyphs out of the output.
    pub fn retain(&mut self, is_kept: impl Fn(&str) -> bool) {
        self.names.iter_mut().for_each(|name| drop(name.take_if(|name| !is_kept(name))));
    }

    pub fn has(&self, glyph: u16) -> bool {
        self.names[usize::from(glyph)].is_some()
    }

    /// A glyph that the output lacks has the empty name.
    pub fn name(&self, glyph: u16) -> &str {
        self.names[usize::from(glyph)].as_deref().unwrap_or_default()
    }

    /// The glyph that has exactly this name in the output.
    pub fn named(&self, name: &str) -> Option<u16> {
        self.glyphs.get(name).copied().filter(|&glyph| self.has(glyph) && self.name(glyph) == name)
    }

    pub fn character(&self, glyph: u16) -> Option<char> {
        self.characters.get(&glyph).copied()
    }

    /// The glyph that a user means: by its name in the output or in the font, or by its character.
    pub fn find(&self, word: &str) -> Result<u16> {
        let by_character = || self.by_character.get(&word.parse().ok()?);
        let glyph = self.glyphs.get(word).or_else(by_character).copied();
        glyph.filter(|&glyph| self.has(glyph)).with_context(|| format!("no glyph is named {word:?}"))
    }

    /// The glyphs that match one of some names, or that show one of some characters.
    pub fn selected(&self, patterns: &[String], characters: &str) -> Result<HashSet<u16>> {
        let mut glyphs: HashSet<u16> =
            characters.chars().filter_map(|character| self.by_character.get(&character).copied()).collect();
        for pattern in patterns {
            glyphs.extend(self.matching(pattern.trim())?);
        }
        Ok(glyphs)
    }

    /// The glyphs that have such a name in the output or in the font. One `*` stands for any text.
    fn matching(&self, pattern: &str) -> Result<Vec<u16>> {
        let matches = |name: &str| match pattern.split_once('*') {
            Some((start, end)) => name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
            None => name == pattern,
        };
        let glyphs: Vec<u16> =
            self.glyphs.iter().filter(|entry| matches(entry.0)).map(|entry| *entry.1).collect();
        ensure!(!glyphs.is_empty(), "no glyph is named {pattern:?}");
        Ok(glyphs)
    }
}
