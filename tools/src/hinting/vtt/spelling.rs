//! Keeps the text of whatever was parsed for as long as its meaning is unchanged.

use super::scanner::{ONE, Scanner};
use std::fmt::{self, Display};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// VTT ends its lines with a lone carriage return.
pub const LINE_END: &str = "\r";

/// The text that a value was parsed from. It takes no part in comparisons.
#[derive(Clone, Debug, Default)]
pub struct Spelling(Option<(u64, Arc<str>)>);

impl Spelling {
    pub(super) fn new(meaning: &impl Hash, text: &str) -> Self {
        Self(Some((fingerprint(meaning), text.into())))
    }

    /// Whether there is a parsed text, and it still says `meaning`.
    pub(super) fn says(&self, meaning: &impl Hash) -> bool {
        self.0.as_ref().is_some_and(|(parsed, _)| *parsed == fingerprint(meaning))
    }

    /// Prints the parsed text if it still says `meaning`; else calls `afresh` and adds the text's comments.
    pub(super) fn print(
        &self,
        meaning: &impl Hash,
        out: &mut fmt::Formatter,
        afresh: impl FnOnce(&mut fmt::Formatter) -> fmt::Result,
    ) -> fmt::Result {
        let Some((_, text)) = &self.0 else { return afresh(out) };
        if self.says(meaning) {
            return out.write_str(text);
        }
        afresh(out)?;
        if !text.contains('*') {
            return Ok(());
        }
        let mut scanner = Scanner::new(text);
        while !scanner.at_end() {
            let start = scanner.position;
            if scanner.skip_comment() {
                write!(out, " {}", scanner.since(start))?;
            } else if !scanner.rest().starts_with('"') || scanner.string().is_err() {
                scanner.advance();
            }
        }
        Ok(())
    }
}

impl PartialEq for Spelling {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// A quick hash. Every statement is hashed when it is read and again when it is printed.
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, word: u64) {
        const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
        let product = u128::from(self.0 ^ word ^ GOLDEN_RATIO) * u128::from(GOLDEN_RATIO);
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

fn fingerprint(meaning: &impl Hash) -> u64 {
    let mut hasher = Mixer(0);
    meaning.hash(&mut hasher);
    hasher.finish()
}

/// `text` as one comment, whatever it holds.
pub fn comment(text: &str) -> String {
    let wrapped = format!("/* {text} */");
    let mut scanner = Scanner::new(&wrapped);
    if scanner.skip_comment() && scanner.at_end() {
        wrapped
    } else {
        format!("/* {} */", text.replace("/*", "/ *").replace("*/", "* /"))
    }
}

/// Prints 64ths as a whole number or a fraction in lowest terms.
pub(super) struct Fraction(pub i32);

impl Display for Fraction {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let common = 1 << (self.0 | ONE).trailing_zeros();
        match ONE / common {
            1 => write!(out, "{}", self.0 / common),
            denominator => write!(out, "{}/{denominator}", self.0 / common),
        }
    }
}

pub(super) fn write_list<T: Display>(
    out: &mut fmt::Formatter,
    separator: &str,
    items: impl IntoIterator<Item = T>,
) -> fmt::Result {
    for (index, item) in items.into_iter().enumerate() {
        write!(out, "{}{item}", if index == 0 { "" } else { separator })?;
    }
    Ok(())
}
