//! What layout needs to know of characters and their scripts.

use harfrust::Script;

pub(super) const SOFT_HYPHEN: char = '\u{AD}';

/// Scripts whose letters join, which spacing would tear apart. The first thirteen are those that Unicode gives joining
/// types, and the rest hang from one headline or stand on one stem.
const JOINED: [&[u8; 4]; 22] = [
    b"Adlm", b"Arab", b"Chrs", b"Mand", b"Mani", b"Mong", b"Nkoo", b"Ougr", b"Phag", b"Phlp", b"Rohg",
    b"Sogd", b"Syrc", b"Beng", b"Deva", b"Dogr", b"Guru", b"Modi", b"Ogam", b"Shrd", b"Sylo", b"Tirh",
];

/// Digits and punctuation have none.
pub(super) fn script_of(character: char) -> Option<Script> {
    Some(harfrust::unicode::script(character.into()))
        .filter(|script| ![b"Zyyy", b"Zinh", b"Zzzz"].contains(&&script.tag().to_be_bytes()))
}

pub(super) fn is_joined(script: Option<Script>) -> bool {
    script.is_some_and(|script| JOINED.contains(&&script.tag().to_be_bytes()))
}

pub(super) fn starts_in_joined_script(text: &str) -> bool {
    is_joined(text.chars().next().and_then(script_of))
}

/// Controls, joiners, direction marks and variation selectors, which need no glyph.
pub(super) fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, SOFT_HYPHEN | '\u{34F}' | '\u{61C}' | '\u{200B}'..='\u{200F}')
        || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{206F}')
        || matches!(character, '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' | '\u{E0000}'..='\u{E0FFF}')
}

pub(super) fn ends_paragraph(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{C}' | '\u{85}' | '\u{2029}')
}

/// The paragraph goes on after one of these, and keeps its direction.
pub(super) fn ends_only_line(character: char) -> bool {
    matches!(character, '\u{B}' | '\u{2028}')
}

pub(super) fn is_breaking_space(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\u{A0}' | '\u{2007}' | '\u{202F}')
}
