//! Brings drawings to one scale, and sets them on the baseline.
//!
//! Letters that stand on the baseline and reach a level, such as H, x and h, give that level's height by their own.
//! Batches are scaled so that the levels which they share agree. The levels then let every letter vote for its row's
//! baseline, even in a row of descenders.

use super::model::{Level, Model, Models};
use super::outline::parts;
use super::statistics::median;
use super::{Batch, Drawing, Footing};
use anyhow::Result;
use kurbo::{Affine, Rect, Shape};
use std::collections::BTreeMap;

pub const UNITS_PER_EM: f64 = 1000.0;
/// The height that capitals are given, in font units.
pub const CAP_HEIGHT: f64 = 700.0;

/// A vote this far from a baseline does not support it. This and the other lengths are in cap heights.
const VOTE_REACH: f64 = 0.14;
/// The slopes that are tried for a written baseline, to each side.
const SLOPE_STEPS: i32 = 20;
const SLOPE_STEP: f64 = 0.004;
/// The votes that a slope of one costs, so that a few letters cannot tilt a row.
const SLOPE_COST: f64 = 25.0;
const ROUGH_SLOPE_COST: f64 = 150.0;
/// The nearest votes, which a wavering baseline follows.
const LOCAL_VOTES: usize = 5;
/// A letter this many median deviations from the baseline or its level was meant to lie on it, within these bounds.
const SNAP_DEVIATIONS: f64 = 7.0;
const LEAST_SNAP: f64 = 0.04;
const MOST_SNAP: f64 = 0.2;
/// Heights that deviate by less than this share were measured out, and what differences they have are meant.
const STEADY_DEVIATION: f64 = 0.01;
/// Fewer letters than this do not show how steady a level is.
const FEWEST_HEIGHTS: usize = 7;
/// Punctuation that neither stands nor hangs from a level, each with the character whose top it shares.
const LEVEL_TOPS: [(char, char); 3] = [(',', '.'), (';', ':'), ('\'', '"')];

/// A drawing, with what is known and expected of it.
struct Item<'a> {
    drawing: Drawing,
    model: &'a Model,
    bounds: Rect,
    /// The top of its largest part, where it has an accent or a dot.
    body_top: f64,
}

impl<'a> Item<'a> {
    fn new(drawing: Drawing, models: &'a Models) -> Self {
        let model = &models[drawing.character];
        let bounds = drawing.outline.bounding_box();
        let has_part_above = model.body.y1 < model.bounds.y1;
        let body =
            if has_part_above { parts(&drawing.outline).first().map(|part| part.bounds) } else { None };
        Self { body_top: body.unwrap_or(bounds).y1, bounds, model, drawing }
    }

    /// Scales it about the origin, and then raises it.
    fn transform(&mut self, scale: f64, rise: f64) {
        let transform = Affine::translate((0.0, rise)) * Affine::scale(scale);
        self.drawing.outline.apply_affine(transform);
        self.drawing.advance = self.drawing.advance.map(|advance| advance * scale);
        self.bounds = transform.transform_rect_bbox(self.bounds);
        self.body_top = self.body_top * scale + rise;
    }

    /// The height of its level, if it shows that by itself.
    fn level_height(&self) -> Option<(Level, f64)> {
        let level = self.model.level.filter(|_| self.model.sits && self.bounds.height() > 0.0)?;
        let overshoots = (self.model.body.y1 - self.model.bounds.y0) / level.height();
        Some((level, (self.body_top - self.bounds.y0) / overshoots))
    }

    /// Where it puts the baseline, if it stands there or hangs from a level.
    fn baseline(&self, levels: &Levels) -> Option<f64> {
        if self.model.sits {
            return Some(self.bounds.y0 - self.model.bounds.y0);
        }
        let level = self.model.level?;
        Some(self.body_top - self.model.body.y1 * levels.height(level) / level.height())
    }

    /// The same for any character. Punctuation is placed less surely.
    fn rough_baseline(&self, levels: &Levels) -> f64 {
        self.baseline(levels).unwrap_or(self.bounds.center().y - self.model.bounds.center().y)
    }
}

/// The heights of the levels that some drawings show.
#[derive(Default)]
struct Levels(BTreeMap<Level, f64>);

impl Levels {
    fn measure(rows: &[Vec<Item>]) -> Self {
        let heights = |level| {
            let shown = rows.iter().flatten().filter_map(Item::level_height);
            shown.filter(move |shown| shown.0 == level).map(|shown| shown.1)
        };
        Self(Level::ALL.into_iter().filter_map(|level| Some((level, median(heights(level))?))).collect())
    }

    fn height(&self, level: Level) -> f64 {
        self.0.get(&level).copied().unwrap_or(level.height())
    }
}

/// What a batch's lengths are multiplied by to give cap heights.
fn scale_of(rows: &[Vec<Item>], known: &Levels) -> f64 {
    let own = Levels::measure(rows);
    let shared = own.0.iter().find(|(level, _)| known.0.contains_key(level));
    if let Some((&level, height)) = shared.or(own.0.first_key_value()) {
        return known.height(level) / height;
    }
    // Dots and dashes vary too much in size to be trusted beside anything taller.
    let items = || rows.iter().flatten();
    let tall = items().filter(|item| item.model.bounds.height() > 0.5);
    let by_height = median(tall.map(|item| item.model.bounds.height() / item.bounds.height()));
    let by_size = items().map(|item| item.model.bounds.size().max_side() / item.bounds.size().max_side());
    by_height.or_else(|| median(by_size)).unwrap_or(1.0)
}

/// Where a drawing at `x` puts the baseline.
#[derive(Clone, Copy)]
struct Vote {
    x: f64,
    y: f64,
}

/// The votes of a row that lie near one line.
struct Baseline {
    slope: f64,
    /// With the slope taken out of their heights.
    votes: Vec<Vote>,
    /// The row has only signs, whose places differ too much between designs to show the line's wavering.
    is_rough: bool,
}

impl Baseline {
    fn fit(row: &[Item], levels: &Levels, slope_steps: i32) -> Self {
        let vote = |item: &Item, y| Vote { x: item.bounds.center().x, y };
        let mut votes: Vec<Vote> =
            row.iter().filter_map(|item| Some(vote(item, item.baseline(levels)?))).collect();
        let is_rough = votes.is_empty();
        if is_rough {
            votes = row.iter().map(|item| vote(item, item.rough_baseline(levels))).collect();
        }
        let slope_cost = if is_rough { ROUGH_SLOPE_COST } else { SLOPE_COST };
        let mut best = Self { slope: 0.0, votes: Vec::new(), is_rough };
        let mut best_support = f64::MIN;
        for slope in (-slope_steps..=slope_steps).map(|step| f64::from(step) * SLOPE_STEP) {
            let levelled: Vec<Vote> =
                votes.iter().map(|vote| Vote { y: vote.y - slope * vote.x, ..*vote }).collect();
            // Trying every vote's height would take quadratic time in a folder of thousands.
            for line in levelled.iter().step_by(levelled.len() / 64 + 1) {
                // Old-style figures and an italic f descend, but nothing that should stand floats.
                let support = |vote: &Vote| match (vote.y - line.y) / VOTE_REACH {
                    above if above > 1.0 && !is_rough => -0.5,
                    offset => (1.0 - offset * offset).max(0.0),
                };
                let total = levelled.iter().map(support).sum::<f64>() - slope_cost * slope.abs();
                if total > best_support {
                    let near = levelled.iter().filter(|vote| (vote.y - line.y).abs() < VOTE_REACH);
                    best = Self { slope, votes: near.copied().collect(), is_rough };
                    best_support = total;
                }
            }
        }
        best
    }

    fn overall(&self) -> f64 {
        median(self.votes.iter().map(|vote| vote.y)).unwrap_or_default()
    }

    fn near(&self, x: f64) -> f64 {
        if self.is_rough {
            return self.slope * x + self.overall();
        }
        let mut votes = self.votes.clone();
        votes.sort_by(|a, b| (a.x - x).abs().total_cmp(&(b.x - x).abs()));
        self.slope * x + median(votes.iter().take(LOCAL_VOTES).map(|vote| vote.y)).unwrap_or_default()
    }
}

fn set_on_baseline(row: &mut [Item], footing: Footing, levels: &Levels) {
    match footing {
        Footing::Designed => {}
        Footing::Lost => row.iter_mut().for_each(|item| item.transform(1.0, -item.rough_baseline(levels))),
        Footing::Shared => {
            // Flat feet show the baseline exactly, whatever overshoot the designer gave to round ones.
            let baseline = Baseline::fit(row, levels, 0).overall();
            let flat = row.iter().filter(|item| item.model.bounds.y0 == 0.0).map(|item| item.bounds.y0);
            let baseline = median(flat.filter(|y| (y - baseline).abs() < LEAST_SNAP)).unwrap_or(baseline);
            row.iter_mut().for_each(|item| item.transform(1.0, -baseline));
        }
        Footing::Written => {
            let baseline = Baseline::fit(row, levels, SLOPE_STEPS);
            row.iter_mut().for_each(|item| item.transform(1.0, -baseline.near(item.bounds.center().x)));
        }
    }
}

/// Takes the hand's unsteadiness out of written letters: their wavering about the baseline, and their uneven sizes.
fn align(rows: &mut [Vec<Item>], levels: &Levels) {
    let reach = |deviation: f64| (SNAP_DEVIATIONS * deviation).clamp(LEAST_SNAP, MOST_SNAP);
    let offsets = rows.iter().flatten().filter_map(|item| item.baseline(levels));
    let offset_reach = reach(median(offsets.map(f64::abs)).unwrap_or_default());
    let excess = |item: &Item| item.level_height().map(|(level, height)| height / levels.height(level) - 1.0);
    // A hand is unsteady at every level. A design may vary at some, as with old-style figures, but not at all.
    let deviation_at = |level: Level| {
        let items = rows.iter().flatten().filter(|item| item.model.level == Some(level));
        let deviations: Vec<f64> = items.filter_map(excess).map(f64::abs).collect();
        if deviations.len() < FEWEST_HEIGHTS { None } else { median(deviations) }
    };
    let is_steady = Level::ALL.into_iter().filter_map(deviation_at).reduce(f64::min) < Some(STEADY_DEVIATION);
    let unevenness = median(rows.iter().flatten().filter_map(excess).map(f64::abs)).unwrap_or_default();
    for item in rows.iter_mut().flatten() {
        let Some(offset) = item.baseline(levels) else { continue };
        // What floats cannot have been meant to, but what sinks may be a descender.
        if offset < -offset_reach || !item.model.sits && offset > offset_reach {
            continue;
        }
        let is_uneven = |excess: &f64| !is_steady && excess.abs() < reach(unevenness);
        item.transform(1.0 / (1.0 + excess(item).filter(is_uneven).unwrap_or(0.0)), 0.0);
        item.transform(1.0, -item.baseline(levels).unwrap_or_default());
    }
    for (follower, leader) in LEVEL_TOPS {
        let leader = rows.iter().flatten().rfind(|item| item.drawing.character == leader);
        let Some(top) = leader.map(|item| item.bounds.y1) else { continue };
        let followers = rows.iter_mut().flatten().filter(|item| item.drawing.character == follower);
        for item in followers.filter(|item| (top - item.bounds.y1).abs() < offset_reach) {
            item.transform(1.0, top - item.bounds.y1);
        }
    }
}

/// Every drawing in font units, in the order given. If `aligns`, written letters are made to agree with each other.
pub fn place(batches: Vec<Batch>, aligns: bool) -> Result<Vec<Drawing>> {
    let drawings = batches.iter().flat_map(|batch| batch.rows.iter().flatten());
    let models = Models::new(drawings.map(|drawing| drawing.character))?;
    let measured = |row: Vec<Drawing>| row.into_iter().map(|drawing| Item::new(drawing, &models)).collect();
    let mut batches: Vec<(Footing, Vec<Vec<Item>>)> = batches
        .into_iter()
        .map(|batch| (batch.footing, batch.rows.into_iter().map(measured).collect()))
        .collect();

    // Designs keep their size. Of the others, the batch that shows the most levels is the measure for the next.
    let mut by_authority: Vec<_> = batches.iter_mut().collect();
    by_authority.sort_by_cached_key(|(footing, rows)| {
        let levels = Levels::measure(rows).0;
        (*footing != Footing::Designed, Level::ALL.map(|level| !levels.contains_key(&level)))
    });
    let mut levels = Levels::default();
    for (footing, rows) in by_authority {
        let is_designed = *footing == Footing::Designed;
        let scale = if is_designed { UNITS_PER_EM / CAP_HEIGHT } else { scale_of(rows, &levels) };
        rows.iter_mut().flatten().for_each(|item| item.transform(scale, 0.0));
        for (level, height) in Levels::measure(rows).0 {
            levels.0.entry(level).or_insert(height);
        }
    }

    for (footing, rows) in &mut batches {
        rows.iter_mut().for_each(|row| set_on_baseline(row, *footing, &levels));
        if aligns && *footing == Footing::Written {
            align(rows, &levels);
        }
    }
    let in_font_units = |mut item: Item| {
        item.transform(CAP_HEIGHT, 0.0);
        item.drawing
    };
    Ok(batches.into_iter().flat_map(|(_, rows)| rows).flatten().map(in_font_units).collect())
}
