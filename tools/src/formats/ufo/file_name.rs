//! Names a glyph's file by the rules of the UFO specification, as ufoLib applies them, so that any file system takes it.

use std::collections::BTreeSet;

const EXTENSION: &str = ".glif";
/// The longest name that common file systems take.
const NAME_BYTES: usize = 255;
/// The digits of the number that tells clashing names apart.
const COUNTER_DIGITS: usize = 15;
const FORBIDDEN: &str = "\"*+/:<>?[\\]()|";

/// `taken` holds the names in use, in lower case.
pub fn for_glyph(name: &str, taken: &BTreeSet<String>) -> String {
    let stem = spell(name);
    let mut file = format!("{}{EXTENSION}", shortened(&stem, 0));
    let mut counter = 0u64;
    while taken.contains(&file.to_lowercase()) {
        counter += 1;
        file = format!("{}{counter:0COUNTER_DIGITS$}{EXTENSION}", shortened(&stem, COUNTER_DIGITS));
    }
    file
}

fn spell(name: &str) -> String {
    let mut stem = String::new();
    for character in name.chars() {
        // A name that starts with a full stop would be a hidden file.
        let would_hide = character == '.' && stem.is_empty();
        if would_hide || character.is_ascii_control() || FORBIDDEN.contains(character) {
            stem.push('_');
        } else {
            stem.push(character);
            // Capitals are marked, because some file systems ignore case.
            if !character.to_lowercase().eq([character]) {
                stem.push('_');
            }
        }
    }
    let parts =
        stem.split('.').map(|part| if is_device(part) { format!("_{part}") } else { part.to_owned() });
    parts.collect::<Vec<_>>().join(".")
}

/// Whether Windows keeps this name for a device. Capitals have been marked, so only lower case can match.
fn is_device(part: &str) -> bool {
    let is_port =
        matches!(part.as_bytes(), [b'c', b'o', b'm', b'1'..=b'9'] | [b'l', b'p', b't', b'1'..=b'9']);
    is_port || ["aux", "clock$", "con", "nul", "prn"].contains(&part)
}

/// As much of the stem as leaves room for the extension and `spare` more bytes.
fn shortened(stem: &str, spare: usize) -> &str {
    &stem[..stem.floor_char_boundary(NAME_BYTES - EXTENSION.len() - spare)]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected names are what fontTools' `userNameToFileName` gives.
    #[test]
    fn names_are_those_of_ufolib() {
        let cases = [
            ("a", "a"),
            ("AE", "A_E_"),
            ("a.Alt", "a.A_lt"),
            (".notdef", "_notdef"),
            ("F_F_I", "F__F__I_"),
            ("con", "_con"),
            ("CON", "C_O_N_"),
            ("alt.con", "alt._con"),
            ("lpt9.sc", "_lpt9.sc"),
            ("<b>/", "_b__"),
            ("Éé", "É_é"),
        ];
        for (name, stem) in cases {
            assert_eq!(for_glyph(name, &BTreeSet::new()), format!("{stem}.glif"));
        }
    }

    #[test]
    fn long_names_that_clash_stay_within_the_length() {
        let mut taken = BTreeSet::new();
        for _ in 0..120 {
            let file = for_glyph(&"É".repeat(200), &taken);
            assert!(file.len() <= NAME_BYTES && taken.insert(file.to_lowercase()));
        }
    }
}
