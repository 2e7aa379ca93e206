//! Every pair as a row of CSV, and such rows as overrides, also after a spreadsheet has saved them.

use super::input::Kerning;
use super::pairs::Source;
use super::settings::{PairOverride, parse_units};
use ::csv::{ReaderBuilder, StringRecord, Trim};
use anyhow::{Context, Result, bail, ensure};
use glyphfield::limits::MAX_KERNING_PAIRS;
use std::borrow::Cow;
use std::fmt::Write;

/// The headings of the three columns that are read. The first of each is the one that is written.
const HEADINGS: [&[&str]; 3] = [&["first", "left"], &["second", "right"], &["kern", "value", "kerning"]];
const DELIMITERS: [u8; 3] = *b",;\t";
/// Lines of a title that may come before the headings.
const TITLE_LINES: usize = 20;
/// A spreadsheet runs a cell that starts with one of these as a formula, unless an apostrophe comes first.
const FORMULA_STARTS: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

fn as_cell(name: &str) -> Cow<'_, str> {
    let guard = if name.starts_with(FORMULA_STARTS) { "'" } else { "" };
    match name.contains([',', ';', '"', '\n', '\r', '\t']) || !guard.is_empty() {
        true => format!("\"{guard}{}\"", name.replace('"', "\"\"")).into(),
        false => name.into(),
    }
}

fn from_cell(cell: &str) -> String {
    cell.strip_prefix('\'').filter(|name| name.starts_with(FORMULA_STARTS)).unwrap_or(cell).to_owned()
}

impl Kerning {
    /// Every kerned pair of glyphs, in font units.
    pub fn csv(&self) -> Result<String> {
        let count = self.new_pairs();
        ensure!(
            count <= MAX_KERNING_PAIRS,
            "{count} pairs are past the limit of {MAX_KERNING_PAIRS} for CSV; kern fewer glyphs"
        );
        let mut pairs = Vec::new();
        let listed =
            self.table.cells().filter(|(_, _, cell)| cell.total != 0 || cell.source == Source::Override);
        for (firsts, seconds, cell) in listed {
            pairs.extend(
                firsts
                    .glyphs
                    .iter()
                    .flat_map(|&first| seconds.glyphs.iter().map(move |&second| ([first, second], cell))),
            );
        }
        pairs.sort_unstable_by_key(|&(glyphs, _)| glyphs);
        let mut text = String::from("first,second,kern,source\n");
        for (glyphs, cell) in pairs {
            let [first, second] = glyphs.map(|glyph| as_cell(self.names.name(glyph)));
            let source = match cell.source {
                Source::Computed => "computed",
                Source::Override => "override",
                Source::Input | Source::Kept | Source::Elsewhere => "font",
            };
            let _ = writeln!(text, "{first},{second},{},{source}", cell.total);
        }
        Ok(text)
    }
}

/// Where a file has its pairs.
struct Shape {
    delimiter: u8,
    columns: [usize; 3],
    /// The rows before the first pair.
    skipped: usize,
}

/// The rows that are not blank.
fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = ::csv::Result<StringRecord>> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(Trim::All).comment(None);
    let rows = builder.from_reader(text.as_bytes()).into_records();
    rows.filter(|row| !row.as_ref().is_ok_and(|row| row.iter().all(str::is_empty)))
}

fn headed_columns(row: &StringRecord) -> Option<[usize; 3]> {
    let [first, second, kern] = HEADINGS.map(|names| {
        names.iter().find_map(|name| row.iter().position(|cell| cell.eq_ignore_ascii_case(name)))
    });
    Some([first?, second?, kern?])
}

fn shape(text: &str) -> Option<Shape> {
    let headed = DELIMITERS.into_iter().find_map(|delimiter| {
        let mut top = rows(text, delimiter).take(TITLE_LINES).enumerate();
        top.find_map(|(index, row)| {
            Some(Shape { delimiter, columns: headed_columns(&row.ok()?)?, skipped: index + 1 })
        })
    });
    let starts_with_pair = |&delimiter: &u8| {
        rows(text, delimiter)
            .next()
            .is_none_or(|row| row.is_ok_and(|row| row.get(2).is_some_and(|kern| parse_units(kern).is_ok())))
    };
    headed.or_else(|| {
        Some(Shape {
            delimiter: DELIMITERS.into_iter().find(starts_with_pair)?,
            columns: [0, 1, 2],
            skipped: 0,
        })
    })
}

/// A row's own position is that of the empty lines before it.
fn line_of(row: &StringRecord, text: &str) -> usize {
    let start = row.position().map_or(0, |start| start.byte() as usize);
    let rest = text.get(start..).unwrap_or_default().trim_start_matches(['\r', '\n']);
    1 + text[..text.len() - rest.len()].matches('\n').count()
}

/// Reads the columns `first`, `second` and `kern`, or the first three if they have no headings.
pub fn read_overrides(text: &str) -> Result<Vec<PairOverride>> {
    let Some(Shape { delimiter, columns, skipped }) = shape(text) else {
        bail!(
            "it has no columns headed first, second and kern, and does not start with a pair such as A,V,-80"
        );
    };
    let mut rows = rows(text, delimiter).peekable();
    let headings = rows.by_ref().take(skipped).last().transpose()?;
    let width = headings.as_ref().map_or(usize::MAX, StringRecord::len);
    let mut pairs = Vec::new();
    for row in rows {
        let row = row?;
        // Tables that were pasted together repeat their headings.
        if Some(&row) == headings.as_ref() {
            continue;
        }
        let read = || {
            ensure!(row.iter().skip(width).all(str::is_empty), "it has more cells than there are headings");
            let [first, second, kern] = columns.map(|column| row.get(column).unwrap_or_default());
            ensure!(!first.is_empty() && !second.is_empty(), "a pair needs two glyphs and a kern");
            Ok(PairOverride { first: from_cell(first), second: from_cell(second), units: parse_units(kern)? })
        };
        pairs.push(read().with_context(|| format!("line {}", line_of(&row, text)))?);
        ensure!(pairs.len() <= MAX_KERNING_PAIRS, "it has more than {MAX_KERNING_PAIRS} pairs");
    }
    Ok(pairs)
}
