//! Sorts characters into the groups whose glyphs are fitted alike.

use super::Script;
use unicode_script::{Script as UnicodeScript, UnicodeScript as _};

/// Glyphs that share their zones and standard widths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    /// Those of a script whose typical letters are known. [`Script::Other`] has the symbols, which share no heights.
    Known(Script),
    /// Those of any other script.
    Script(UnicodeScript),
    /// Ideographs, and the syllables that are drawn in the same square.
    Ideographs,
    /// The Japanese syllables, which are drawn in a smaller square.
    Kana,
    /// Smaller copies of letters, or of figures and their signs.
    Small { form: SmallForm, is_letter: bool },
    /// Mathematical signs and arrows, which share the bar of the plus.
    Operators,
    /// Glyphs that join their neighbours on every side.
    Cell(CellGlyphs),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SmallForm {
    Superscript,
    Subscript,
    /// A subscript for chemistry, which some fonts set lower.
    Inferior,
    Numerator,
    Denominator,
    Capital,
}

/// The OpenType features that give small forms. A glyph that several of them give belongs to the first.
pub(crate) const SMALL_FORM_FEATURES: [(&[&[u8]], SmallForm); 6] = [
    (&[b"sups", b"ordn"], SmallForm::Superscript),
    (&[b"subs"], SmallForm::Subscript),
    (&[b"sinf"], SmallForm::Inferior),
    (&[b"numr"], SmallForm::Numerator),
    (&[b"dnom"], SmallForm::Denominator),
    (&[b"smcp", b"c2sc", b"pcap", b"c2pc"], SmallForm::Capital),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CellGlyphs {
    /// Box-drawing lines.
    Lines,
    /// Solid parts of the cell.
    Blocks,
    /// Shades and diagonals, which have no edges worth fitting.
    Patterns,
}

impl Group {
    pub const LATIN: Self = Self::Known(Script::Latin);
    pub const SYMBOLS: Self = Self::Known(Script::Other);

    /// One more than the highest [`index`](Self::index).
    pub const COUNT: usize = 32 + 256;

    /// The group of a character's glyph.
    pub fn of(character: char) -> Self {
        let small = |form| Self::Small { form, is_letter: character.is_alphabetic() };
        match character {
            '+' | '±' | '÷' | '\u{2190}'..='\u{22FF}' => Self::Operators,
            'ª' | 'º' | '¹' | '²' | '³' | '\u{2070}'..='\u{207F}' => small(SmallForm::Superscript),
            '\u{2B0}'..='\u{2B8}' | '\u{2E0}'..='\u{2E4}' => small(SmallForm::Superscript),
            '\u{1D2C}'..='\u{1D61}' | '\u{1D9B}'..='\u{1DBF}' => small(SmallForm::Superscript),
            '\u{1D62}'..='\u{1D6A}' | '\u{2080}'..='\u{209C}' | '\u{2C7C}' => small(SmallForm::Subscript),
            '\u{2571}'..='\u{2573}' | '\u{2591}'..='\u{2593}' => Self::Cell(CellGlyphs::Patterns),
            '\u{2500}'..='\u{257F}' => Self::Cell(CellGlyphs::Lines),
            '\u{2580}'..='\u{259F}' | '\u{1FB00}'..='\u{1FB3B}' => Self::Cell(CellGlyphs::Blocks),
            _ => match Script::of(character) {
                Script::Other => Self::of_other_script(character),
                known => Self::Known(known),
            },
        }
    }

    fn of_other_script(character: char) -> Self {
        use UnicodeScript::*;
        let own = |character: char| {
            Some(character.script()).filter(|script| !matches!(script, Common | Inherited | Unknown))
        };
        // Below U+2000, a page of 128 characters is mostly for one script, and has a letter at this place. The page's
        // marks, stops and joining strokes count as common to many scripts, but are drawn for that one.
        const LETTER_IN_PAGE: u32 = 0x2A;
        let page_letter = char::from_u32(u32::from(character) & !0x7F | LETTER_IN_PAGE)
            .filter(|&letter| letter < '\u{2000}');
        match own(character).or_else(|| own(page_letter?)) {
            None => Self::SYMBOLS,
            Some(Latin) => Self::LATIN,
            Some(Greek) => Self::Known(Script::Greek),
            Some(Cyrillic) => Self::Known(Script::Cyrillic),
            Some(Han | Hangul | Bopomofo | Tangut) => Self::Ideographs,
            Some(Hiragana | Katakana) => Self::Kana,
            Some(script) => Self::Script(script),
        }
    }

    /// A number that no other group has.
    #[inline]
    pub fn index(self) -> usize {
        match self {
            Self::Known(script) => script as usize,
            Self::Ideographs => 4,
            Self::Kana => 5,
            Self::Operators => 6,
            Self::Cell(glyphs) => 7 + glyphs as usize,
            Self::Small { form, is_letter } => 10 + 2 * form as usize + usize::from(is_letter),
            Self::Script(script) => 32 + usize::from(script as u8),
        }
    }

    /// Whether it holds the letters of a script.
    pub fn is_script(self) -> bool {
        matches!(self, Self::Known(_) | Self::Script(_) | Self::Ideographs | Self::Kana)
            && self != Self::SYMBOLS
    }

    /// The script that it is reported under.
    pub fn script(self) -> Script {
        match self {
            Self::Known(script) => script,
            Self::Small { .. } | Self::Operators => Script::Latin,
            _ => Script::Other,
        }
    }
}
