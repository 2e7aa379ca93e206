//! Finds the script and the direction that each glyph is written in, since a font kerns each script apart.

use crate::error::Result;
use crate::font::{Substitute, Typeface};
use crate::memory;
use unicode_script::{Script, UnicodeScript};

/// The ISO 15924 codes of the scripts that are written from the right.
const RIGHT_TO_LEFT: [&[u8; 4]; 36] = [
    b"Adlm", b"Arab", b"Armi", b"Avst", b"Chrs", b"Cprt", b"Elym", b"Gara", b"Hatr", b"Hebr", b"Khar",
    b"Lydi", b"Mand", b"Mani", b"Mend", b"Merc", b"Mero", b"Narb", b"Nbat", b"Nkoo", b"Orkh", b"Ougr",
    b"Palm", b"Phli", b"Phlp", b"Phnx", b"Prti", b"Rohg", b"Samr", b"Sarb", b"Sidt", b"Sogd", b"Sogo",
    b"Syrc", b"Thaa", b"Yezi",
];
/// Passes over `GSUB`. Its lookups mostly come in the order in which they feed each other, so few are needed.
const SUBSTITUTION_PASSES: usize = 3;

pub(super) fn is_right_to_left(code: [u8; 4]) -> bool {
    RIGHT_TO_LEFT.contains(&&code)
}

/// The one script that a glyph is used in. This is for the tools, and is not promised.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlyphScript {
    /// Its ISO 15924 code, such as `Latn`.
    pub code: [u8; 4],
    /// Figures run to the right in every script.
    pub is_right_to_left: bool,
}

impl GlyphScript {
    fn of(character: char) -> Option<Self> {
        let script = character.script();
        let code: [u8; 4] = script.short_name().as_bytes().try_into().ok()?;
        let is_right_to_left = is_right_to_left(code) && !character.is_numeric();
        (!matches!(script, Script::Common | Script::Inherited | Script::Unknown))
            .then_some(Self { code, is_right_to_left })
    }

    /// The script of two glyphs side by side. Punctuation takes its neighbour's.
    pub fn of_pair(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        let is_right_to_left = [first, second].iter().flatten().any(|script| script.is_right_to_left);
        first.or(second).map(|script| Self { is_right_to_left, ..script })
    }

    /// Whether two glyphs are of scripts that run in opposite directions, and so are never shaped together.
    pub fn are_opposed(first: Option<Self>, second: Option<Self>) -> bool {
        first.zip(second).is_some_and(|(a, b)| a.code != b.code && a.is_right_to_left != b.is_right_to_left)
    }
}

/// What is known of the text that a glyph appears in.
#[derive(Clone, Copy, PartialEq)]
enum Usage {
    Unseen,
    In(GlyphScript),
    Shared,
}

impl Usage {
    fn joined(self, other: Self) -> Self {
        match (self, other) {
            (Self::Unseen, usage) | (usage, Self::Unseen) => usage,
            _ if self == other => self,
            _ => Self::Shared,
        }
    }
}

impl Typeface {
    /// The script of each glyph, from its characters or from those of the glyphs that it replaces. Punctuation, figures
    /// and the glyphs that several scripts share have none.
    pub fn glyph_scripts(&self) -> Result<Vec<Option<GlyphScript>>> {
        let mut usages = memory::filled(self.glyph_count() as usize, Usage::Unseen)?;
        // Fonts give private characters to their alternates, which say nothing of them.
        for (character, glyph) in self.mapped_characters().filter(|entry| entry.0.script() != Script::Unknown)
        {
            if let Some(usage) = usages.get_mut(glyph as usize) {
                *usage = usage.joined(GlyphScript::of(character).map_or(Usage::Shared, Usage::In));
            }
        }
        let is_encoded = memory::collect(usages.iter().map(|&usage| usage != Usage::Unseen))?;
        for _ in 0..SUBSTITUTION_PASSES {
            self.each_substitute(None, &mut |Substitute { from, to, .. }| {
                if !is_encoded[to as usize] {
                    usages[to as usize] = usages[to as usize].joined(usages[from as usize]);
                }
            });
        }
        memory::collect(usages.into_iter().map(|usage| match usage {
            Usage::In(script) => Some(script),
            Usage::Unseen | Usage::Shared => None,
        }))
    }
}
