//! Sorts characters into scripts and kinds, such as capitals and figures, by their code points. Others are not kerned.

use std::ops::RangeInclusive;

/// A script that can be kerned. Those that join, stack or are set on a grid are left alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Script {
    /// Latin, with its extensions.
    Latin,
    /// Greek, modern and polytonic.
    Greek,
    /// Cyrillic.
    Cyrillic,
    /// Armenian.
    Armenian,
    /// Georgian.
    Georgian,
}

impl Script {
    /// Every script that can be kerned.
    pub const ALL: &[Self] = &[Self::Latin, Self::Greek, Self::Cyrillic, Self::Armenian, Self::Georgian];

    /// The blocks that hold the script's letters, less modifier letters and marks.
    fn blocks(self) -> &'static [RangeInclusive<u32>] {
        match self {
            Self::Latin => &[
                0x41..=0x7A,
                0xC0..=0x2AF,
                0x1E00..=0x1EFF,
                0x2C60..=0x2C7B,
                0xA722..=0xA7DC,
                0xFB00..=0xFB06,
            ],
            // The gap after 0x3E1 holds Coptic.
            Self::Greek => &[0x370..=0x373, 0x37B..=0x3E1, 0x3F0..=0x3FF, 0x1F00..=0x1FBC, 0x1FC2..=0x1FFC],
            Self::Cyrillic => &[0x400..=0x481, 0x48A..=0x52F, 0xA640..=0xA66E, 0xA680..=0xA69B],
            Self::Armenian => &[0x531..=0x556, 0x560..=0x588, 0xFB13..=0xFB17],
            Self::Georgian => &[0x10A0..=0x10FA, 0x1C90..=0x1CBF, 0x2D00..=0x2D2D],
        }
    }
}

/// What a glyph is to its neighbours. Designers kern each kind in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Capital,
    Small,
    Figure,
    Punctuation,
}

const PUNCTUATION: &str = ".,:;!?¡¿-‐‑–—'\"‘’‚“”„«»‹›()[]{}/\\*&@…·®™\u{AD}\u{2BC}\u{37E}\u{387}";

impl Kind {
    pub const ALL: [Self; 4] = [Self::Capital, Self::Small, Self::Figure, Self::Punctuation];

    /// The kind and script of a character that is kerned. Figures and punctuation serve every script.
    pub fn of(character: char) -> Option<(Self, Option<Script>)> {
        if character.is_ascii_digit() {
            return Some((Self::Figure, None));
        }
        let holds = |script: &&Script| script.blocks().iter().any(|block| block.contains(&character.into()));
        match Script::ALL.iter().find(holds) {
            Some(&script) if character.is_alphabetic() => {
                Some((if character.is_uppercase() { Self::Capital } else { Self::Small }, Some(script)))
            }
            _ => PUNCTUATION.contains(character).then_some((Self::Punctuation, None)),
        }
    }
}
