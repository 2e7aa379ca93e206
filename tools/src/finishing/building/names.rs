//! The names of glyphs, and of the files that hold them.

use read_fonts::ps::agl::name_to_char;
use unicode_normalization::UnicodeNormalization;

/// The name that the Adobe Glyph List for New Fonts gives a character.
pub fn glyph_name(character: char) -> String {
    glyph_names::glyph_name(character.into()).unwrap_or_default().into_owned()
}

fn single(mut characters: impl Iterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.next().is_none())
}

/// The character that a name spells out: `a`, `A_`, `é`, `uni00E9`, `u1F600` or `U+00E9`.
pub fn spelt_character(name: &str) -> Option<char> {
    let numbered = || {
        let digits = ["uni", "U+", "u+", "u"].iter().find_map(|prefix| name.strip_prefix(prefix))?;
        let is_number =
            (4..=6).contains(&digits.len()) && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| is_number)?)
    };
    // Some file systems store a letter and its accent apart.
    let plain = |name: &str| single(name.chars()).or_else(|| single(name.nfc()));
    let marked = || plain(name.strip_suffix('_')?).filter(|letter| letter.is_uppercase());
    plain(name).or_else(marked).or_else(numbered).filter(|character| !character.is_control())
}

/// The same, or the character of a glyph name such as `period` or `A_acute`, where an underscore may follow a capital.
pub fn named_character(name: &str) -> Option<char> {
    let listed = || {
        let mut unmarked = String::new();
        for character in name.chars() {
            if character != '_' || !unmarked.ends_with(char::is_uppercase) {
                unmarked.push(character);
            }
        }
        // A name with a full stop is a variant, which no character stands for.
        name_to_char(&unmarked).filter(|character| !name.contains('.') && !character.is_control())
    };
    spelt_character(name).or_else(listed)
}
