//! Finds the [`Group`] of each glyph of a font, from the character that it shows or the glyph that it replaces.
//!
//! Substitutions take several times as long to read as characters, so they wait until a glyph needs them.

use crate::font::{Substitute, Typeface};
use crate::hint::{Group, SMALL_FORM_FEATURES, SmallForm};
use std::ops::RangeInclusive;
use std::sync::OnceLock;

/// A face with more glyphs than this, and with a common ideograph or Korean syllable, is mostly for East Asia.
const LARGE_FACE: u32 = 12_000;
/// The characters of East Asian scripts start here. Kana, and some Latin and Cyrillic letters, come after them.
const FIRST_EAST_ASIAN: char = '\u{2E80}';
const LATER_LETTERS: [RangeInclusive<char>; 3] =
    ['\u{3041}'..='\u{30FF}', '\u{A640}'..='\u{A7FF}', '\u{FB00}'..='\u{FB06}'];
/// A substitute of a substitute needs another pass if its lookup comes first.
const MAX_PASSES: usize = 3;
/// Glyphs that are looked at to find a face's main script.
const MAIN_SCRIPT_SAMPLE: usize = 64;

/// What a glyph stands for, in 32 bits so that a font's list starts as untouched zeros.
///
/// The low bits hold a character. The top byte is zero for a glyph that shows it, 1 for a glyph that replaces that one,
/// and from 2 on for each of the small forms.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Meaning(u32);

impl Meaning {
    const UNKNOWN: Self = Self(0);
    const SUBSTITUTE: u8 = 1;
    const FIRST_FORM: u8 = 2;

    fn character(self) -> Option<char> {
        char::from_u32(self.0 & 0xFF_FFFF).filter(|&character| character != '\0')
    }

    fn role(self) -> u8 {
        (self.0 >> 24) as u8
    }

    fn with_role(self, role: u8) -> Self {
        Self(self.0 & 0xFF_FFFF | u32::from(role) << 24)
    }

    /// Whether it shows a phonetic letter. Fonts let the small capitals among those serve as their own.
    fn is_phonetic(self) -> bool {
        matches!(self.0, 0x250..=0x2AF | 0x1D00..=0x1D2B | 0xA730..=0xA7AF)
    }

    /// The role of the small form that it is a figure of.
    fn figure_role(self) -> Option<u8> {
        self.character().filter(|character| character.is_numeric())?;
        let Group::Small { form, .. } = self.group()? else { return None };
        (Self::FIRST_FORM..).zip(SMALL_FORM_FEATURES).find(|&(_, (_, own))| own == form).map(|(role, _)| role)
    }

    #[inline]
    fn group(self) -> Option<Group> {
        let Some(index) = self.role().checked_sub(Self::FIRST_FORM) else {
            return self.character().map(Group::of);
        };
        let (_, form) = SMALL_FORM_FEATURES[usize::from(index)];
        Some(Group::Small { form, is_letter: self.character().is_none_or(char::is_alphabetic) })
    }
}

pub(super) struct Grouping {
    /// The meaning of each glyph that has a character.
    encoded: Vec<u32>,
    /// The same with the glyphs that substitution reaches.
    substituted: OnceLock<Vec<u32>>,
    /// The group of the glyphs that neither has.
    main_group: OnceLock<Group>,
    /// In an East Asian face, glyphs that lie among the ideographs, and need no further search.
    ideographs: Option<RangeInclusive<u32>>,
}

impl Grouping {
    pub fn new(typeface: &Typeface) -> Self {
        let mut encoded = vec![0; typeface.glyph_count() as usize];
        // A glyph's lowest character decides, so Latin wins where scripts share one. Private use says nothing.
        let note = |(character, glyph): (char, u32)| {
            let known = &mut encoded[glyph as usize];
            if (*known == 0 || u32::from(character) < *known)
                && !matches!(character, '\u{E000}'..='\u{F8FF}' | '\u{F0000}'..)
            {
                *known = character.into();
            }
        };
        let is_east_asian = typeface.glyph_count() > LARGE_FACE
            && ['的', '한'].into_iter().any(|common| typeface.glyph_for(common).is_some());
        if !is_east_asian {
            typeface.mapped_characters().for_each(note);
            return Self {
                encoded,
                substituted: OnceLock::new(),
                main_group: OnceLock::new(),
                ideographs: None,
            };
        }
        // Walking a map of thousands of ideographs takes as long as drawing a page of them.
        let earlier = typeface.mapped_characters().take_while(|&(character, _)| character < FIRST_EAST_ASIAN);
        let with_glyph = |character| {
            Some((character, typeface.glyph_for(character).filter(|&glyph| glyph < typeface.glyph_count())?))
        };
        earlier.chain(LATER_LETTERS.into_iter().flatten().filter_map(with_glyph)).for_each(note);
        // These come first and nearly last in the order of radicals.
        let ideographs =
            typeface.glyph_for('一').zip(typeface.glyph_for('鼻')).map(|(first, last)| first..=last);
        Self { encoded, substituted: OnceLock::new(), main_group: Group::Ideographs.into(), ideographs }
    }

    #[inline]
    pub fn group_of(&self, typeface: &Typeface, glyph: u32) -> Group {
        let meaning = |list: &[u32]| list.get(glyph as usize).copied().map_or(Meaning::UNKNOWN, Meaning);
        let mut found = meaning(&self.encoded);
        let is_ideograph = self.ideographs.as_ref().is_some_and(|glyphs| glyphs.contains(&glyph));
        if (found == Meaning::UNKNOWN && !is_ideograph) || found.is_phonetic() {
            found = meaning(self.substituted(typeface));
        }
        found.group().unwrap_or_else(|| *self.main_group.get_or_init(|| self.commonest_script()))
    }

    fn commonest_script(&self) -> Group {
        let meanings: Vec<Meaning> =
            self.encoded.iter().copied().filter(|&known| known != 0).map(Meaning).collect();
        let sample = evenly(&meanings, MAIN_SCRIPT_SAMPLE);
        let groups: Vec<Group> =
            sample.filter_map(|meaning| meaning.group()).filter(|group| group.is_script()).collect();
        let count = |group: &&Group| groups.iter().filter(|other| other == group).count();
        groups.iter().max_by_key(count).copied().unwrap_or(Group::SYMBOLS)
    }

    fn substituted(&self, typeface: &Typeface) -> &[u32] {
        self.substituted.get_or_init(|| {
            let mut meanings = self.encoded.clone();
            for (role, (features, form)) in (Meaning::FIRST_FORM..).zip(SMALL_FORM_FEATURES) {
                // A feature that takes some of its figures from another form, as numerators may take ¹²³, gives that form.
                let mut role = role;
                typeface.each_substitute(Some(features), &mut |Substitute { to, .. }| {
                    role = Meaning(meanings[to as usize])
                        .figure_role()
                        .filter(|_| form != SmallForm::Capital)
                        .unwrap_or(role);
                });
                typeface.each_substitute(Some(features), &mut |Substitute { from, to, .. }| {
                    let known = Meaning(meanings[to as usize]);
                    if known == Meaning::UNKNOWN || (form == SmallForm::Capital && known.is_phonetic()) {
                        meanings[to as usize] = Meaning(meanings[from as usize]).with_role(role).0;
                    }
                });
            }
            for _ in 0..MAX_PASSES {
                let mut has_changed = false;
                typeface.each_substitute(None, &mut |Substitute { from, to, .. }| {
                    let replaced = Meaning(meanings[from as usize]);
                    if replaced != Meaning::UNKNOWN && meanings[to as usize] == 0 {
                        meanings[to as usize] =
                            replaced.with_role(replaced.role().max(Meaning::SUBSTITUTE)).0;
                        has_changed = true;
                    }
                });
                if !has_changed {
                    break;
                }
            }
            meanings
        })
    }

    /// A group's glyphs in the order of their characters. Only small forms include those that replace others.
    pub fn glyphs_of(&self, typeface: &Typeface, group: Group) -> Vec<u32> {
        let meanings =
            if matches!(group, Group::Small { .. }) { self.substituted(typeface) } else { &self.encoded };
        let own =
            (0..).zip(meanings).filter(|&(_, &known)| known != 0 && Meaning(known).group() == Some(group));
        let mut glyphs: Vec<u32> = own.map(|(glyph, _)| glyph).collect();
        glyphs.sort_by_key(|&glyph| meanings[glyph as usize]);
        glyphs
    }
}

/// Up to `count` items, from all through the list.
pub(super) fn evenly<T>(items: &[T], count: usize) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len().div_ceil(count).max(1))
}
