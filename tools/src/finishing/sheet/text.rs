//! The text of a sheet: a line for each of its rows.

use crate::limits::{MAX_ROW_CHARACTERS, MAX_SHEET_ROWS};
use anyhow::{Result, bail, ensure};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The characters of each row, from the top and from the left.
pub type Rows = Vec<Vec<char>>;

/// Characters that have no ink, and that copied text brings along.
fn is_invisible(character: char) -> bool {
    matches!(character, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}')
}

fn parse_row(line: &str) -> Result<Vec<char>> {
    let mut row = Vec::new();
    for word in line.split_whitespace() {
        // Only marks are joined to their letters. Normalising the rest would turn an ohm into an omega.
        let word: Vec<char> = word.chars().filter(|&character| !is_invisible(character)).collect();
        for cluster in word.chunk_by(|_, &next| is_combining_mark(next)) {
            let composed: Vec<char> =
                if cluster.len() == 1 { cluster.into() } else { cluster.iter().copied().nfc().collect() };
            match composed[..] {
                [single] if single.is_control() || matches!(single, '\u{FFFE}' | '\u{FFFF}') => {
                    bail!("U+{:04X} cannot be drawn", u32::from(single))
                }
                [single] => row.push(single),
                _ => bail!(
                    "{} is not one character in Unicode; draw the letter and its accent apart, and type a space between them",
                    String::from_iter(cluster)
                ),
            }
        }
    }
    ensure!(
        row.len() <= MAX_ROW_CHARACTERS,
        "it has {} characters; the limit is {MAX_ROW_CHARACTERS}",
        row.len()
    );
    Ok(row)
}

/// The rows of each of some sheets. If there are several, an empty line parts one sheet's rows from the next's.
pub fn parse_rows(text: &str, sheets: usize) -> Result<Vec<Rows>> {
    let mut blocks = vec![Rows::new()];
    for (index, line) in text.split(['\n', '\r', '\u{2028}', '\u{2029}']).enumerate() {
        let row = parse_row(line).map_err(|error| error.context(format!("line {}", index + 1)))?;
        match blocks.last_mut() {
            Some(rows) if !row.is_empty() => rows.push(row),
            _ if sheets > 1 => blocks.push(Rows::new()),
            _ => {}
        }
    }
    blocks.retain(|rows| !rows.is_empty());
    ensure!(!blocks.is_empty(), "there are no characters in it");
    ensure!(
        blocks.len() == sheets,
        "it has rows for {} of {sheets} sheets; put one empty line between the rows of a sheet and those of the next",
        blocks.len()
    );
    for rows in &blocks {
        ensure!(
            rows.len() <= MAX_SHEET_ROWS,
            "a sheet has {} rows; the limit is {MAX_SHEET_ROWS}",
            rows.len()
        );
    }
    Ok(blocks)
}
