//! Says what is wrong with a sheet, or doubtful, in its writer's terms.

use super::bands::Matching;
use super::page::{Group, Page, distance_between};
use super::row::{Row, Step};
use super::text::Rows;

/// A glyph that is looser than this may be two characters.
const DOUBTFUL_LOOSENESS: f64 = 2.5;
/// So may one with a gap of this many cap heights.
const DOUBTFUL_GAP: f64 = 0.2;
/// A speck that lies this many cap heights outside the rest of its glyph may be dirt.
const CLEAR_SPECK: f64 = 0.05;
/// A glyph with too few parts has lost one, and has not merely joined two, if it has less than this share of its height,
/// or of the width of parts that stand side by side.
const SHORT_SHARE: f64 = 0.55;
/// A speck of this many square stroke widths may be a full stop or a dot.
const NOTABLE_SPECK: f64 = 1.0;
/// Neighbours seem to be swapped if that would make each of them this much more like its model.
const SWAP_GAIN: f64 = 0.3;
/// A row shows another line if its shapes are this much more like that line's characters, on average.
const ROW_GAIN: f64 = 0.2;
/// Slips that are spelt out for one row. After these the picture says it better.
const LISTED_SLIPS: usize = 4;

#[derive(Default)]
pub struct Remarks {
    /// What keeps a font from being built.
    pub faults: Vec<String>,
    /// What may have been misread.
    pub doubts: Vec<String>,
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn unaccounted(marks: usize) -> String {
    let verb = if marks == 1 { "was" } else { "were" };
    format!("{} that the text does not account for {verb} left out", counted(marks, "mark"))
}

fn row_name(line: usize, text: &[char]) -> String {
    match text {
        [first, _, _, _, .., last] => format!("row {} ({first} to {last})", line + 1),
        _ => format!("row {} ({})", line + 1, String::from_iter(text)),
    }
}

/// Where a row and its text part company, if they do.
fn slips(row: &Row, text: &[char]) -> Option<String> {
    let mut slips = Vec::new();
    let mut placed = 0usize;
    for step in &row.steps {
        match (step, placed.checked_sub(1)) {
            (Step::Missing(character), _) => {
                slips.push(format!("{character} seems to be missing or to touch a neighbour"))
            }
            (Step::Extra(_), Some(last)) => {
                slips.push(format!("there is a shape too many after {}", text[last]))
            }
            (Step::Extra(_), None) => slips.push(format!("there is a shape too many before {}", text[0])),
            _ => {}
        }
        placed += usize::from(matches!(step, Step::Glyph { .. } | Step::Missing(_)));
    }
    slips.dedup();
    let more = if slips.len() > LISTED_SLIPS { "; and so on" } else { "" };
    slips.truncate(LISTED_SLIPS);
    (!slips.is_empty()).then(|| slips.join("; ") + more)
}

/// Another line of the text, of the same length, that a row is much more like than its own.
fn likelier_line(page: &Page, row: &Row, line: usize, text: &Rows) -> Option<usize> {
    let likeness = |characters: &[char]| {
        let pairs = row
            .glyphs()
            .zip(characters)
            .filter_map(|((_, group), &character)| page.likeness(group, character));
        pairs.sum::<f64>() / characters.len() as f64
    };
    let is_likelier = |other: &Vec<char>| {
        other.len() == text[line].len() && likeness(other) > likeness(&text[line]) + ROW_GAIN
    };
    text.iter().position(is_likelier).filter(|_| row.looks_like_its_text(page) == Some(false))
}

fn fault(page: &Page, row: &Row, line: usize, text: &Rows) -> Option<String> {
    let characters = text[line].len();
    let Some(slips) = slips(row, &text[line]) else {
        return likelier_line(page, row, line, text)
            .map(|other| format!("looks like line {} of the text", other + 1));
    };
    let shapes = counted(characters + row.extra() - row.missing(), "shape");
    Some(format!("has {shapes} for {}: {slips}", counted(characters, "character")))
}

/// Whether a glyph has a shape more than its model, which stands clear of the others: to one side, or as a speck.
fn has_stray_part(page: &Page, character: char, group: &Group, cap_height: f64) -> bool {
    let model = page.model(character);
    let is_clear = |&speck: &usize| {
        let others =
            group.shapes.iter().filter(|&&shape| shape != speck).map(|&shape| page.shapes[shape].upright);
        let rest = others.reduce(|all, next| all.union(next)).unwrap_or_default();
        page.shapes[speck].is_small
            && distance_between(rest, page.shapes[speck].upright) > CLEAR_SPECK * cap_height
    };
    model.parts.is_some_and(|parts| parts < group.shapes.len())
        && (group.inner_gap / cap_height > model.inner_gap + DOUBTFUL_GAP
            || model.parts == Some(1) && group.shapes.iter().any(is_clear))
}

fn doubts(page: &Page, row: &Row, text: &[char]) -> Vec<String> {
    if row.looks_like_its_text(page) == Some(false) {
        return vec!["does not look like its text".into()];
    }
    if let Some(slips) = row.rival(page, text).and_then(|rival| slips(&rival, text)) {
        return vec![format!("may be out of step with its text: {slips}")];
    }
    let mut doubts = Vec::new();
    for step in &row.steps {
        if let Step::Glyph { character, group, looseness } = step
            && (*looseness > DOUBTFUL_LOOSENESS
                || has_stray_part(page, *character, group, row.guide.cap_height))
        {
            doubts.push(format!(
                "has {} far apart, which were all taken for {character}",
                counted(group.shapes.len(), "shape")
            ));
        }
    }
    for (character, group) in row.glyphs() {
        let model = page.model(character);
        let height = group.upright.height() / row.guide.cap_height;
        let width = group.upright.width() / row.guide.cap_height;
        let is_narrow = model.inner_gap > 0.0 && width < SHORT_SHARE * model.bounds.width();
        if model.parts > Some(group.shapes.len())
            && (is_narrow || height < SHORT_SHARE * model.bounds.height())
        {
            doubts.push(format!("seems to lack a part of {character}"));
        }
    }
    let glyphs: Vec<_> = row.glyphs().filter(|(character, _)| character.is_alphanumeric()).collect();
    for &[(first, left), (second, right)] in glyphs.array_windows() {
        let gain = |group, own, other| Some(page.likeness(group, other)? - page.likeness(group, own)?);
        if [gain(left, first, second), gain(right, second, first)].iter().all(|&gain| gain > Some(SWAP_GAIN))
        {
            doubts.push(format!("seems to have {first} and {second} the other way round"));
        }
    }
    doubts
}

impl Remarks {
    pub fn new(page: &Page, matching: &Matching, text: &Rows) -> Self {
        let mut remarks = Self::default();
        for (line, row) in matching.rows.iter().enumerate() {
            let name = row_name(line, &text[line]);
            let Some(row) = row else {
                remarks.faults.push(format!("{name} was not found"));
                continue;
            };
            match fault(page, row, line, text) {
                Some(fault) => remarks.faults.push(format!("{name} {fault}")),
                None => remarks
                    .doubts
                    .extend(doubts(page, row, &text[line]).iter().map(|doubt| format!("{name} {doubt}"))),
            }
            let specks = row.left_out().filter(|&shape| page.shapes[shape].weight >= NOTABLE_SPECK).count();
            remarks.doubts.extend((specks > 0).then(|| format!("in {name}, {}", unaccounted(specks))));
        }
        let strays = matching.strays.iter().filter(|&&shape| !page.shapes[shape].is_small).count();
        remarks.doubts.extend((strays > 0).then(|| format!("outside the rows, {}", unaccounted(strays))));
        remarks
    }
}
