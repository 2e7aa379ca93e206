//! Finds the [`Group`] of each glyph of a font, from the character that it shows or the glyph that it replaces.

use crate::font::{Substitute, Typeface};
use crate::hint::{FaceHints, Group, SMALL_FORM_FEATURES, SmallForm};
use std::sync::OnceLock;

/// A face with more glyphs than this, and with a common ideograph or Korean syllable, is mostly for East Asia.
const LARGE_FACE: u32 = 12_000;
/// The characters of East Asian scripts start here.
const FIRST_EAST_ASIAN: char = '\u{2E80}';
/// A substitute of a substitute needs another pass if its lookup comes first.
const MAX_PASSES: usize = 3;
/// Marks the character of a glyph that only substitution reaches.
const SUBSTITUTED: u32 = 1 << 31;

/// A group that the font has glyphs of, and what they share once that is measured.
pub(super) struct FoundGroup {
    pub group: Group,
    pub hints: OnceLock<FaceHints>,
    /// Its letters that have a character.
    letters: usize,
}

pub(super) struct Grouping {
    /// For each glyph, its group's index plus one, or zero if nothing tells its group.
    numbers: Vec<u8>,
    /// For each glyph, the character that it shows or stands for.
    characters: Vec<u32>,
    /// There are fewer than 255, since Unicode has under 200 scripts.
    groups: Vec<FoundGroup>,
    /// The number of the group for the other glyphs.
    main_number: u8,
}

impl Grouping {
    pub fn new(typeface: &Typeface) -> Self {
        let count = typeface.glyph_count() as usize;
        let mut grouping =
            Self { numbers: vec![0; count], characters: vec![0; count], groups: Vec::new(), main_number: 0 };
        let is_east_asian = typeface.glyph_count() > LARGE_FACE
            && ['的', '한'].into_iter().any(|common| typeface.glyph_for(common).is_some());
        if is_east_asian {
            // Walking a map of thousands of ideographs takes as long as drawing a page of them. They are left to the
            // main group, and only kana and the later Latin and Cyrillic letters are looked up.
            let earlier =
                typeface.mapped_characters().take_while(|&(character, _)| character < FIRST_EAST_ASIAN);
            let later = ['\u{3041}'..='\u{30FF}', '\u{A640}'..='\u{A7FF}', '\u{FB00}'..='\u{FB06}']
                .into_iter()
                .flatten();
            let looked_up = later.filter_map(|character| Some((character, typeface.glyph_for(character)?)));
            grouping.add_characters(earlier.chain(looked_up));
        } else {
            grouping.add_characters(typeface.mapped_characters());
        }
        let commonest = grouping.groups.iter().max_by_key(|found| found.letters).map(|found| found.group);
        let main_group = if is_east_asian { Group::Ideographs } else { commonest.unwrap_or(Group::SYMBOLS) };
        grouping.main_number = grouping.number_of(main_group);

        for (features, form) in SMALL_FORM_FEATURES {
            typeface
                .each_substitute(Some(features), &mut |substitute| grouping.add_small_form(substitute, form));
        }
        for _ in 0..if is_east_asian { 1 } else { MAX_PASSES } {
            let mut has_changed = false;
            typeface
                .each_substitute(None, &mut |substitute| has_changed |= grouping.add_substitute(substitute));
            if !has_changed {
                break;
            }
        }
        grouping
    }

    fn number_of(&mut self, group: Group) -> u8 {
        let index = self.groups.iter().rposition(|found| found.group == group).unwrap_or_else(|| {
            self.groups.push(FoundGroup { group, hints: OnceLock::new(), letters: 0 });
            self.groups.len() - 1
        });
        index as u8 + 1
    }

    /// A glyph's lowest character decides, so Latin wins where scripts share one.
    fn add_characters(&mut self, characters: impl Iterator<Item = (char, u32)>) {
        for (character, glyph) in characters {
            let glyph = glyph as usize;
            let is_lowest = self.numbers[glyph] == 0 || u32::from(character) < self.characters[glyph];
            if let Some(group) = Group::of(character).filter(|_| is_lowest) {
                let number = self.number_of(group);
                self.numbers[glyph] = number;
                self.characters[glyph] = character.into();
                self.groups[usize::from(number) - 1].letters += usize::from(character.is_alphabetic());
            }
        }
    }

    fn add_small_form(&mut self, Substitute { from, to }: Substitute, form: SmallForm) {
        let [from, to] = [from, to].map(|glyph| glyph as usize);
        // Fonts let the phonetic alphabet's small capitals serve as their own.
        let is_phonetic = matches!(self.characters[to], 0x250..=0x2AF | 0x1D00..=0x1D2B | 0xA730..=0xA7AF);
        if self.numbers[to] == 0 || (form == SmallForm::Capital && is_phonetic) {
            let is_letter = self.character(from).is_none_or(char::is_alphabetic);
            self.numbers[to] = self.number_of(Group::Small { form, is_letter });
            self.characters[to] = self.characters[from] | SUBSTITUTED;
        }
    }

    /// Gives a substitute that has no group yet the group of what it replaces, and says whether it did.
    #[inline]
    fn add_substitute(&mut self, Substitute { from, to }: Substitute) -> bool {
        let [from, to] = [from, to].map(|glyph| glyph as usize);
        let is_new = self.numbers[from] != 0 && self.numbers[to] == 0;
        if is_new {
            self.numbers[to] = self.numbers[from];
            self.characters[to] = self.characters[from] | SUBSTITUTED;
        }
        is_new
    }

    fn character(&self, glyph: usize) -> Option<char> {
        char::from_u32(self.characters[glyph] & !SUBSTITUTED).filter(|&character| character != '\0')
    }

    #[inline]
    pub fn group_of(&self, glyph: u32) -> &FoundGroup {
        let number = self.numbers.get(glyph as usize).copied().filter(|&number| number != 0);
        &self.groups[usize::from(number.unwrap_or(self.main_number)) - 1]
    }

    /// A group's letters and figures in the order of their characters, and then the glyphs that replace them.
    pub fn letters_of(&self, group: Group) -> Vec<u32> {
        let is_member = |&glyph: &u32| {
            self.group_of(glyph).group == group
                && self.character(glyph as usize).is_some_and(char::is_alphanumeric)
        };
        let mut letters: Vec<u32> = (0..self.numbers.len() as u32).filter(is_member).collect();
        letters.sort_by_key(|&glyph| self.characters[glyph as usize]);
        letters
    }
}
