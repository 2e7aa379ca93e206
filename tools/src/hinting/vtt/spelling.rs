//! Keeps the text of whatever was parsed for as long as its meaning is unchanged, and helps to print it otherwise.
//!
//! A parsed value stores its text together with a hash of its fields. When it is printed, the fields are hashed again. So
//! callers may edit the fields freely, and need not say that they did.

use super::scanner::{ONE, Scanner};
use std::fmt::{self, Display};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// VTT ends its lines with a lone carriage return.
pub const LINE_END: &str = "\r";

/// The text that a value was parsed from. It takes no part in comparisons.
#[derive(Clone, Debug, Default)]
pub struct Spelling {
    parsed: Option<Parsed>,
}

#[derive(Clone, Debug)]
struct Parsed {
    text: Arc<str>,
    /// The hash of what the text meant.
    fingerprint: u64,
}

impl Spelling {
    pub(super) fn new(meaning: &impl Hash, text: &str) -> Self {
        Self { parsed: Some(Parsed { text: text.into(), fingerprint: fingerprint(meaning) }) }
    }

    /// Whether there is a parsed text, and it still says `meaning`.
    pub(super) fn says(&self, meaning: &impl Hash) -> bool {
        self.parsed.as_ref().is_some_and(|parsed| parsed.fingerprint == fingerprint(meaning))
    }

    /// Prints the parsed text if it still says `meaning`. Otherwise it calls `print_anew`, and adds the text's comments.
    pub(super) fn print(
        &self,
        meaning: &impl Hash,
        out: &mut fmt::Formatter,
        print_anew: impl FnOnce(&mut fmt::Formatter) -> fmt::Result,
    ) -> fmt::Result {
        let Some(parsed) = &self.parsed else { return print_anew(out) };
        if self.says(meaning) {
            return out.write_str(&parsed.text);
        }
        print_anew(out)?;
        write_comments_of(&parsed.text, out)
    }
}

/// Prints each comment of `text` after a space. What looks like one inside a quoted string is none.
fn write_comments_of(text: &str, out: &mut fmt::Formatter) -> fmt::Result {
    if !text.contains('*') {
        return Ok(());
    }
    let mut scanner = Scanner::new(text);
    while !scanner.at_end() {
        let start = scanner.position;
        if scanner.skip_comment() {
            write!(out, " {}", scanner.since(start))?;
            continue;
        }
        let skipped_string = scanner.rest().starts_with('"') && scanner.string().is_ok();
        if !skipped_string {
            scanner.advance();
        }
    }
    Ok(())
}

impl PartialEq for Spelling {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// A hash that multiplies by a constant and folds the product. It has to be quick, because every statement is hashed when
/// it is read and again when it is printed.
#[derive(Default)]
struct QuickHasher {
    state: u64,
}

impl Hasher for QuickHasher {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_u64(byte.into());
        }
    }

    fn write_u64(&mut self, word: u64) {
        const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
        let product = u128::from(self.state ^ word ^ GOLDEN_RATIO) * u128::from(GOLDEN_RATIO);
        self.state = product as u64 ^ (product >> 64) as u64;
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn finish(&self) -> u64 {
        self.state
    }
}

fn fingerprint(meaning: &impl Hash) -> u64 {
    let mut hasher = QuickHasher::default();
    meaning.hash(&mut hasher);
    hasher.finish()
}

/// `text` as one comment. Any marks of comments in it that do not pair up are broken with a space.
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
        let Self(sixty_fourths) = *self;
        // The denominator is a power of two, so the greatest common divisor is one too.
        let common = 1 << (sixty_fourths | ONE).trailing_zeros();
        let numerator = sixty_fourths / common;
        match ONE / common {
            1 => write!(out, "{numerator}"),
            denominator => write!(out, "{numerator}/{denominator}"),
        }
    }
}

/// Prints items with a separator between them.
pub(super) fn write_list<T: Display>(
    out: &mut fmt::Formatter,
    separator: &str,
    items: impl IntoIterator<Item = T>,
) -> fmt::Result {
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.write_str(separator)?;
        }
        write!(out, "{item}")?;
    }
    Ok(())
}
