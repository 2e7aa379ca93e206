//! Finds the rows of a page, and which line of the text each one shows.
//!
//! The page is cut into level bands where it has the least ink. A row of letters makes one band, but a row of
//! punctuation may make three, and a title or dirt makes one that the text does not mention. So the bands are dealt out to
//! the lines much as shapes are to characters. A cut cannot part rows that interleave, so each shape then goes to the row
//! where it is expected, and the rows are matched again.

use super::page::{Page, Shape, distance_between};
use super::row::{Guide, Row, SLIP_COST, Step, leaving_cost};
use super::text::Rows;
use crate::finishing::drawings::median;
use crate::limits::MAX_ROW_CHARACTERS;
use kurbo::Rect;

/// Bins of the profile in a cap height, and the radius in bins of its smoothing.
const BINS_PER_CAP_HEIGHT: f64 = 16.0;
const SMOOTHING_BINS: usize = 4;
/// The most bands in a row, and the most cap heights between their peaks.
const ROW_BANDS: usize = 3;
const ROW_SPAN: f64 = 1.7;
/// The cost of a line of the text that has no row, for each character, and of a band without a line, as a share of its shapes'.
const MISSING_ROW_COST: f64 = 0.7 * SLIP_COST;
const UNLISTED_BAND_SHARE: f64 = 0.4;
/// A small shape that is this many cap heights from where any row could use it is dirt.
const FURTHEST_PART: f64 = 0.8;

struct Band {
    peak: f64,
    shapes: Vec<usize>,
}

/// From the top.
fn bands(page: &Page) -> Vec<Band> {
    let Some(all) = page.shapes.iter().map(|shape| shape.upright).reduce(|all, next| all.union(next)) else {
        return Vec::new();
    };
    let bin = page.cap_height / BINS_PER_CAP_HEIGHT;
    let top = all.y1 + 3.0 * SMOOTHING_BINS as f64 * bin;
    let bin_of = |y: f64| ((top - y) / bin) as usize;
    let mut profile = vec![0.0; bin_of(all.y0) + 3 * SMOOTHING_BINS];
    for shape in &page.shapes {
        let weight = if shape.is_small { 0.2 * shape.weight.min(1.0) } else { 1.0 };
        shape.ink.iter().for_each(|point| profile[bin_of(point.y)] += weight / shape.ink.len() as f64);
    }
    for _ in 0..3 {
        let near = |at: usize| {
            profile[at.saturating_sub(SMOOTHING_BINS)..]
                .iter()
                .take(SMOOTHING_BINS + 1 + at.min(SMOOTHING_BINS))
                .sum()
        };
        profile = (0..profile.len()).map(near).collect();
    }

    let mut bands = vec![Band { peak: top, shapes: Vec::new() }];
    let mut band_of_bin = vec![0];
    let mut is_rising = true;
    for (at, [before, here]) in profile.array_windows().enumerate() {
        if here > before && !is_rising {
            bands.push(Band { peak: top, shapes: Vec::new() });
        }
        is_rising = here > before || is_rising && here == before;
        let last = bands.len() - 1;
        if is_rising {
            bands[last].peak = top - at as f64 * bin;
        }
        band_of_bin.push(last);
    }
    for (index, shape) in page.shapes.iter().enumerate() {
        let middle = shape.ink.iter().map(|point| point.y).sum::<f64>() / shape.ink.len() as f64;
        bands[band_of_bin[bin_of(middle)]].shapes.push(index);
    }
    bands.retain(|band| !band.shapes.is_empty());
    bands
}

/// The cheapest way found to deal out the first so many bands to the first so many lines.
#[derive(Clone)]
struct State {
    cost: f64,
    rows: Vec<Option<std::sync::Arc<Row>>>,
}

fn deal_bands(page: &Page, text: &Rows) -> Vec<Option<Row>> {
    let bands = bands(page);
    let mut states = vec![vec![State { cost: f64::MAX, rows: Vec::new() }; bands.len() + 1]; text.len() + 1];
    states[0][0].cost = 0.0;
    for line in 0..=text.len() {
        // Matching is the slow part, so a start that is hopelessly dearer than the best is not followed.
        let promise = |band: usize, state: &State| {
            let later = bands[band..].iter().flat_map(|band| &band.shapes);
            state.cost
                + UNLISTED_BAND_SHARE * later.map(|&shape| leaving_cost(&page.shapes[shape])).sum::<f64>()
        };
        let most_promising = states[line]
            .iter()
            .enumerate()
            .map(|(band, state)| promise(band, state))
            .fold(f64::MAX, f64::min);
        let margin = SLIP_COST * text.iter().map(Vec::len).max().unwrap_or(0) as f64;
        for band in 0..=bands.len() {
            let here = states[line][band].clone();
            let mut offer = |line: usize, band: usize, cost: f64, row: Option<Option<Row>>| {
                if here.cost + cost < states[line][band].cost {
                    let rows = here.rows.iter().cloned().chain(row.map(|row| row.map(Into::into))).collect();
                    states[line][band] = State { cost: here.cost + cost, rows };
                }
            };
            if let Some(skipped) = bands.get(band) {
                let cost: f64 = skipped.shapes.iter().map(|&shape| leaving_cost(&page.shapes[shape])).sum();
                offer(line, band + 1, UNLISTED_BAND_SHARE * cost, None);
            }
            let Some(characters) = text.get(line) else { continue };
            offer(line + 1, band, MISSING_ROW_COST * characters.len() as f64, Some(None));
            if promise(band, &here) > most_promising + margin {
                continue;
            }
            let is_near = |&last: &usize| bands[band].peak - bands[last].peak < ROW_SPAN * page.cap_height;
            for last in (band..bands.len()).take(ROW_BANDS).take_while(is_near) {
                let shapes: Vec<usize> =
                    bands[band..=last].iter().flat_map(|band| &band.shapes).copied().collect();
                if 3 * shapes.len() >= characters.len() && shapes.len() <= 4 * MAX_ROW_CHARACTERS {
                    let row = Row::new(page, &shapes, characters, Guide::guess(page, &shapes, characters));
                    offer(line + 1, last + 1, row.cost, Some(Some(row)));
                }
            }
        }
    }
    states[text.len()][bands.len()].rows.iter().map(|row| row.as_deref().cloned()).collect()
}

/// The largest shape of each glyph in a row.
fn bodies<'a>(page: &'a Page, row: &'a Row) -> impl Iterator<Item = (char, usize)> {
    row.glyphs().filter_map(|(character, group)| {
        let weight = |shape: &&usize| page.shapes[**shape].weight;
        Some((character, *group.shapes.iter().max_by(|a, b| weight(a).total_cmp(&weight(b)))?))
    })
}

/// How far a shape is from where a row could use it, in cap heights.
fn misfit(page: &Page, row: &Row, guide: &Guide, shape: &Shape) -> f64 {
    let middle = shape.upright.center();
    let from_midline = (middle.y - guide.y(middle.x, 0.45)).abs() / guide.cap_height;
    let as_glyph =
        (from_midline - 0.3).max(0.0) + if shape.is_small && row.missing() == 0 { 0.4 } else { 0.1 };
    let as_part = bodies(page, row).map(|(character, body)| {
        let model = page.model(character);
        let body = page.shapes[body].upright;
        if model.parts == Some(1) {
            let as_fragment = 0.3 + distance_between(body, shape.upright) / guide.cap_height;
            return if shape.is_small { as_fragment } else { f64::MAX };
        }
        let margins = model.bounds - model.body;
        let expected = body + margins * guide.cap_height;
        distance_between(expected, Rect::from_points(middle, middle)) / guide.cap_height
    });
    as_part.fold(as_glyph, f64::min)
}

fn rematch(page: &Page, text: &Rows, rows: &[Option<Row>]) -> Vec<Option<Row>> {
    let guided =
        |(line, row): (usize, &'_ Option<Row>)| row.as_ref().map(|row| (line, Guide::refit(page, row)));
    let guides: Vec<(usize, Guide)> = rows.iter().enumerate().filter_map(guided).collect();
    let mut line_of_shape = vec![None; page.shapes.len()];
    for (line, row) in rows.iter().enumerate() {
        let Some(row) = row else { continue };
        bodies(page, row).for_each(|(_, body)| line_of_shape[body] = Some(line));
    }
    let mut shapes = vec![Vec::new(); rows.len()];
    for (index, shape) in page.shapes.iter().enumerate() {
        let nearest = || {
            let misfits = guides
                .iter()
                .filter_map(|(line, guide)| Some((*line, misfit(page, rows[*line].as_ref()?, guide, shape))));
            let near = misfits.filter(|&(_, misfit)| misfit < FURTHEST_PART);
            near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(line, _)| line)
        };
        if let Some(line) = line_of_shape[index].or_else(nearest) {
            shapes[line].push(index);
        }
    }
    let mut rematched = vec![None; rows.len()];
    for (line, guide) in guides {
        shapes[line].truncate(4 * MAX_ROW_CHARACTERS);
        rematched[line] = Some(Row::new(page, &shapes[line], &text[line], guide));
    }
    rematched
}

/// The rows of a page.
pub struct Matching {
    /// One for each line of the text, unless the page has none for it.
    pub rows: Vec<Option<Row>>,
    /// The shapes that are in no row.
    pub strays: Vec<usize>,
    pub cost: f64,
}

impl Matching {
    pub fn new(page: &Page, text: &Rows) -> Self {
        let mut rows = deal_bands(page, text);
        for _ in 0..2 {
            rows = rematch(page, text, &rows);
        }
        let mut is_stray = vec![true; page.shapes.len()];
        for step in rows.iter().flatten().flat_map(|row| &row.steps) {
            match step {
                Step::Glyph { group, .. } | Step::Extra(group) => {
                    group.shapes.iter().for_each(|&shape| is_stray[shape] = false)
                }
                Step::LeftOut(shape) => is_stray[*shape] = false,
                Step::Missing(_) => {}
            }
        }
        let strays: Vec<usize> = (0..is_stray.len()).filter(|&shape| is_stray[shape]).collect();
        let cost_of = |(row, line): (&Option<Row>, &Vec<char>)| {
            row.as_ref().map_or(MISSING_ROW_COST * line.len() as f64, |row| row.cost)
        };
        let unlisted: f64 = strays.iter().map(|&shape| leaving_cost(&page.shapes[shape])).sum();
        let cost = rows.iter().zip(text).map(cost_of).sum::<f64>() + UNLISTED_BAND_SHARE * unlisted;
        Self { rows, strays, cost }
    }

    /// The slope of the rows in a picture that was levelled by `roll`, from glyphs whose feet or heads should be level.
    ///
    /// Glyphs that lie close together show a slope poorly, so the result is then drawn towards zero.
    pub fn roll(&self, page: &Page, roll: f64) -> f64 {
        /// In cap heights: edges that are level in the models, and the distance at which a pair is half believed.
        const LEVEL: f64 = 0.04;
        const HALF_BELIEVED: f64 = 2.0;
        let mut slopes = Vec::new();
        let mut furthest = 0.0f64;
        for row in self.rows.iter().flatten() {
            let glyphs: Vec<_> = row
                .glyphs()
                .map(|(character, group)| (page.model(character).bounds, group.upright))
                .collect();
            for (at, &(left_model, left)) in glyphs.iter().enumerate() {
                for &(right_model, right) in &glyphs[at + 1..] {
                    let run = (right.center().x - left.center().x).max(1.0);
                    for edge in [Rect::min_y, Rect::max_y] {
                        if (edge(&left_model) - edge(&right_model)).abs() < LEVEL {
                            slopes.push((edge(&right) - edge(&left)) / run);
                            furthest = furthest.max(run / page.cap_height);
                        }
                    }
                }
            }
        }
        let belief = furthest * furthest / (furthest * furthest + HALF_BELIEVED * HALF_BELIEVED);
        belief * (roll + median(slopes).unwrap_or_default())
    }
}
