//! Pairs the shapes of one row with its characters.
//!
//! The shapes are taken from left to right, and dynamic programming finds the cheapest way to deal them out. A character
//! takes a run of shapes, at a cost that grows as they differ from its model. A shape may also be left over, and a
//! character may go without. Both cost more than any one odd letter, but less than a run of letters that are each
//! given their neighbour's shape. So a slip is found where it is, even if another slip makes the count come out right.

use super::page::{Group, Page, Shape};
use crate::finishing::drawings::{Model, median};
use crate::limits::MAX_GLYPH_SHAPES;
use kurbo::Rect;
use std::sync::Arc;

/// The cost of a character without a shape, and of a letter-sized shape without a character.
pub const SLIP_COST: f64 = 5.0;
/// A reading that wins when slips cost only this is worth a warning.
const DOUBTFUL_SLIP_COST: f64 = 2.6;
/// The cost of a shape that is not at all like its model.
const UNLIKENESS_COST: f64 = 2.5;
/// The cost of each part that a character lacks, and of each that it has too many.
const LACKING_PART_COST: f64 = 0.7;
const EXTRA_PART_COST: f64 = 0.12;
/// What it costs besides to leave out a speck that nearly touches a letter.
const FRAGMENT_COST: f64 = 0.8;
/// A break in a stroke is narrower than this share of the gap between characters, and than this many cap heights.
const BREAK_GAPS: f64 = 0.45;
const BREAK_CAP_HEIGHTS: f64 = 0.2;
/// Shapes at the end of a row are not part of it if they are this many gaps, and cap heights, from the rest.
const STRAY_GAPS: f64 = 4.0;
const STRAY_CAP_HEIGHTS: f64 = 2.5;
/// In a row that has dots or accents, a speck with this share of their ink cannot be told from one.
const MARK_SHARE: f64 = 0.45;
/// A shape is stacked on another if it has this share of its width in common with it, and none of its height.
const STACKED_SHARE: f64 = 0.7;

/// Where a row's letters stand, and how large they are.
#[derive(Clone, Copy)]
pub struct Guide {
    /// The baseline's height where x is zero.
    baseline: f64,
    slope: f64,
    pub cap_height: f64,
}

impl Guide {
    /// From the middle of the row's shapes, before they are paired with characters.
    pub fn guess(page: &Page, shapes: &[usize], text: &[char]) -> Self {
        let all = || shapes.iter().map(|&shape| &page.shapes[shape]);
        let is_mostly_letters =
            2 * text.iter().filter(|character| character.is_alphanumeric()).count() > text.len();
        let large = all().filter(|shape| !(is_mostly_letters && shape.is_small));
        let middle = median(large.map(|shape| shape.upright.center().y));
        let middle = middle.or_else(|| median(all().map(|shape| shape.upright.center().y)));
        let expected = median(text.iter().map(|&character| page.model(character).body.center().y));
        let baseline = middle.unwrap_or_default() - page.cap_height * expected.unwrap_or_default();
        Self { baseline, slope: 0.0, cap_height: page.cap_height }
    }

    /// From the characters that have their shapes. The slope is the median of those between far pairs.
    pub fn refit(page: &Page, row: &Row) -> Self {
        let found = || row.glyphs().map(|(character, group)| (page.model(character), group.upright));
        let tall = found().filter(|(model, _)| model.bounds.height() > 0.6);
        let sizes = tall.map(|(model, bounds)| bounds.height() / model.bounds.height());
        let cap_height = median(sizes.chain([page.cap_height])).unwrap_or(page.cap_height);
        let foot = |(model, bounds): (&Model, Rect)| {
            let y =
                if model.sits { bounds.y0 } else { bounds.center().y - cap_height * model.bounds.center().y };
            kurbo::Point::new(bounds.center().x, y)
        };
        let feet: Vec<_> = found().map(foot).collect();
        let pairs = feet.iter().zip(&feet[feet.len() / 2..]).filter(|(a, b)| b.x - a.x > 3.0 * cap_height);
        let slope = median(pairs.map(|(a, b)| (b.y - a.y) / (b.x - a.x)).chain([0.0])).unwrap_or_default();
        let baseline = median(feet.iter().map(|foot| foot.y - slope * foot.x)).unwrap_or(row.guide.baseline);
        Self { baseline, slope, cap_height }
    }

    /// The height of the point that is `height` cap heights above the baseline at `x`.
    pub fn y(&self, x: f64, height: f64) -> f64 {
        self.baseline + self.slope * x + height * self.cap_height
    }
}

/// What became of a character or a shape. A row's steps run from left to right.
#[derive(Clone)]
pub enum Step {
    Glyph {
        character: char,
        group: Arc<Group>,
        /// How far its shapes are from hanging together as its model's do.
        looseness: f64,
    },
    Missing(char),
    /// A shape that is too large to be dirt, with any that lie above or below it.
    Extra(Arc<Group>),
    /// A speck, or something far beside the row.
    LeftOut(usize),
}

#[derive(Clone)]
pub struct Row {
    pub steps: Vec<Step>,
    pub guide: Guide,
    pub cost: f64,
}

/// What it costs to leave a shape without a character.
pub fn leaving_cost(shape: &Shape) -> f64 {
    if shape.is_small { (0.8 * shape.weight).min(2.5) } else { SLIP_COST }
}

/// Grows as the square of a small deviation, and levels off at one.
fn saturated(deviation: f64) -> f64 {
    deviation * deviation / (1.0 + deviation * deviation)
}

fn square(value: f64) -> f64 {
    value * value
}

/// The cheapest way found to deal out the first so many shapes to the first so many characters.
#[derive(Clone)]
struct State {
    cost: f64,
    /// The last step, and how many shapes it took.
    step: Option<Step>,
    taken: usize,
}

struct Dealer<'a> {
    page: &'a Page<'a>,
    /// From left to right.
    shapes: Vec<usize>,
    guide: Guide,
    /// The white before each shape.
    cuts: Vec<f64>,
    /// The typical white between characters.
    gap: f64,
    /// A small shape that is this heavy is no dirt.
    least_mark: f64,
}

impl<'a> Dealer<'a> {
    fn new(page: &'a Page, shapes: &[usize], characters: usize, guide: Guide) -> Self {
        let mut shapes = shapes.to_vec();
        let middle = |shape: &usize| page.shapes[*shape].upright.center().x;
        shapes.sort_by(|a, b| middle(a).total_cmp(&middle(b)));
        let cuts_of = |shapes: &[usize]| -> Vec<f64> {
            let cut = |at: usize| {
                let pairs = shapes[at.saturating_sub(3)..at]
                    .iter()
                    .flat_map(|&a| shapes[at..].iter().take(3).map(move |&b| [a, b]));
                pairs.map(|[a, b]| page.distance(a, b)).fold(f64::MAX, f64::min)
            };
            (0..shapes.len()).map(cut).collect()
        };
        // Specks would halve the gaps that they lie in.
        let large: Vec<usize> =
            shapes.iter().copied().filter(|&shape| !page.shapes[shape].is_small).collect();
        let mut gaps = cuts_of(if 4 * large.len() >= 3 * characters { &large } else { &shapes });
        gaps.sort_by(|a, b| b.total_cmp(a));
        let gap = median(gaps.into_iter().take(characters).skip(1)).unwrap_or(guide.cap_height);
        Self {
            page,
            cuts: cuts_of(&shapes),
            shapes,
            guide,
            gap: gap.max(0.05 * guide.cap_height),
            least_mark: f64::MAX,
        }
    }

    fn widest_break(&self) -> f64 {
        (BREAK_GAPS * self.gap).min(BREAK_CAP_HEIGHTS * self.guide.cap_height)
    }

    fn may_be_dirt(&self, shape: usize) -> bool {
        let Shape { is_small, weight, .. } = self.page.shapes[shape];
        is_small && weight < self.least_mark
    }

    /// Whether a shape lies above or below the one before it.
    fn is_stacked(&self, at: usize) -> bool {
        let [a, b] = [at - 1, at].map(|at| self.page.shapes[self.shapes[at]].upright);
        let shared = a.x1.min(b.x1) - a.x0.max(b.x0);
        shared > STACKED_SHARE * a.width().min(b.width()) && (a.y0 > b.y1 || b.y0 > a.y1)
    }

    /// A small shape that nearly touches a large one is more likely a piece of it than dirt.
    fn leaving_cost(&self, shape: usize) -> f64 {
        let is_small = |shape: usize| self.page.shapes[shape].is_small;
        let is_near =
            |&other: &usize| !is_small(other) && self.page.distance(shape, other) < 0.6 * self.widest_break();
        let is_fragment = is_small(shape) && self.shapes.iter().any(is_near);
        leaving_cost(&self.page.shapes[shape]) + if is_fragment { FRAGMENT_COST } else { 0.0 }
    }

    fn appearance_cost(&self, group: &Group, character: char) -> f64 {
        let model = self.page.model(character);
        let bounds = group.upright;
        let cap_height = self.guide.cap_height;
        let off = |y: f64, expected: f64| (y - self.guide.y(bounds.center().x, expected)) / cap_height;
        let place = saturated(off(bounds.y1, model.bounds.y1) / 0.35)
            + saturated(off(bounds.y0, model.bounds.y0) / 0.3);
        let ratio = |drawn: f64, expected: f64| {
            (drawn / cap_height - expected) / (drawn / cap_height + expected + 0.3)
        };
        let size = square(ratio(bounds.size().max_side(), model.bounds.size().max_side()) / 0.22);
        let width = square(ratio(bounds.width(), model.bounds.width()) / 0.3).min(1.5);
        let unlikeness = self.page.likeness(group, character).map_or(0.4, |likeness| 1.0 - likeness.max(0.0));
        // A dot or a dash has no shape to speak of.
        let detail = model.bounds.height().min(0.6) / 0.6;
        place + size + width + UNLIKENESS_COST * detail * unlikeness
    }

    fn looseness(&self, group: &Group, model: &Model) -> f64 {
        let cap_height = self.guide.cap_height;
        let expected = model.parts.unwrap_or(usize::MAX) - 1;
        let (between_parts, breaks) = group.links.split_at(expected.min(group.links.len()));
        let far_parts: f64 =
            between_parts.iter().map(|link| square((link / cap_height - 0.6).max(0.0) / 0.2)).sum();
        let wide_breaks: f64 = breaks.iter().map(|link| square(link / self.widest_break())).sum();
        let spread = (group.inner_gap - 1.3 * model.inner_gap * cap_height).max(0.0) / (0.6 * self.gap);
        far_parts + wide_breaks + 2.0 * square(spread)
    }

    fn glyph(&self, shapes: &[usize], character: char) -> State {
        let model = self.page.model(character);
        let group = self.page.group(shapes);
        let parts = model.parts.unwrap_or(shapes.len());
        let count = LACKING_PART_COST * parts.saturating_sub(shapes.len()).min(2) as f64
            + EXTRA_PART_COST * shapes.len().saturating_sub(parts) as f64;
        let looseness = self.looseness(&group, model);
        let cost = self.appearance_cost(&group, character) + looseness + count;
        State { cost, step: Some(Step::Glyph { character, group, looseness }), taken: shapes.len() }
    }

    /// The same, without those specks within the run that it is better off without.
    fn cleaned_glyph(&self, run: &[usize], character: char) -> State {
        let mut kept = run.to_vec();
        let mut best = self.glyph(run, character);
        let mut left_out = 0.0;
        let inner = run.get(1..run.len() - 1).unwrap_or_default();
        let mut specks: Vec<usize> = inner.iter().copied().filter(|&shape| self.may_be_dirt(shape)).collect();
        specks.sort_by(|&a, &b| self.page.shapes[a].weight.total_cmp(&self.page.shapes[b].weight));
        for speck in specks {
            let others: Vec<usize> = kept.iter().copied().filter(|&shape| shape != speck).collect();
            let without = self.glyph(&others, character);
            let leaving = self.leaving_cost(speck);
            if without.cost + leaving < best.cost {
                best = without;
                kept = others;
                left_out += leaving;
            }
        }
        State { cost: best.cost + left_out, taken: run.len(), ..best }
    }

    /// What it costs to start a character at a shape that nearly touches those before it, or is stacked on them.
    fn cutting_cost(&self, at: usize) -> f64 {
        if at == 0 || [at - 1, at].into_iter().any(|at| self.may_be_dirt(self.shapes[at])) {
            return 0.0;
        }
        if self.is_stacked(at) {
            return SLIP_COST;
        }
        SLIP_COST * (1.0 - self.cuts[at] / self.widest_break()).max(0.0)
    }

    /// The step for a shape that gets no character, when so many characters lie before it and after it.
    fn leave(&self, at: usize, before: usize, after: usize) -> State {
        let shape = self.shapes[at];
        let far = (STRAY_GAPS * self.gap).max(STRAY_CAP_HEIGHTS * self.guide.cap_height);
        let is_parted = |cuts: &[f64]| cuts.iter().any(|&cut| cut > far && cut < f64::MAX);
        let is_stray = before == 0 && is_parted(&self.cuts[at + 1..self.cuts.len().min(at + 4)])
            || after == 0 && is_parted(&self.cuts[at.saturating_sub(2)..=at]);
        let cost = self.leaving_cost(shape);
        if is_stray || self.may_be_dirt(shape) {
            return State { cost: cost.min(2.5), step: Some(Step::LeftOut(shape)), taken: 1 };
        }
        let taken = 1 + (at + 1..self.shapes.len()).take(2).take_while(|&next| self.is_stacked(next)).count();
        let group = self.page.group(&self.shapes[at..][..taken]);
        State { cost: cost.max(SLIP_COST), step: Some(Step::Extra(group)), taken }
    }

    fn deal(&self, text: &[char], slip_surcharge: f64) -> Row {
        let count = self.shapes.len();
        let mut states =
            vec![vec![State { cost: f64::MAX, step: None, taken: 0 }; count + 1]; text.len() + 1];
        states[0][0].cost = 0.0;
        for placed in 0..=text.len() {
            for at in 0..=count {
                let so_far = states[placed][at].cost;
                let mut offer = |placed: usize, next: State| {
                    let is_slip = matches!(next.step, Some(Step::Missing(_) | Step::Extra(_)));
                    let cost = so_far + next.cost + if is_slip { slip_surcharge } else { 0.0 };
                    let state = &mut states[placed][at + next.taken];
                    if cost < state.cost {
                        *state = State { cost, ..next };
                    }
                };
                if at < count {
                    offer(placed, self.leave(at, placed, text.len() - placed));
                }
                let Some(&character) = text.get(placed) else { continue };
                offer(placed + 1, State { cost: SLIP_COST, step: Some(Step::Missing(character)), taken: 0 });
                let model = self.page.model(character);
                let widest = (1.4 * model.bounds.width() + 0.4) * self.guide.cap_height;
                let middle = |at: usize| self.page.shapes[self.shapes[at]].upright.center().x;
                for last in
                    (at..count).take(MAX_GLYPH_SHAPES).take_while(|&last| middle(last) - middle(at) < widest)
                {
                    let glyph = self.cleaned_glyph(&self.shapes[at..=last], character);
                    offer(placed + 1, State { cost: glyph.cost + self.cutting_cost(at), ..glyph });
                }
            }
        }

        let mut steps = Vec::new();
        let mut placed = text.len();
        let mut at = count;
        while let State { step: Some(step), taken, .. } = &states[placed][at] {
            if let Step::Glyph { group, .. } = step {
                let specks = self.shapes[at - taken..at].iter().filter(|shape| !group.shapes.contains(shape));
                steps.extend(specks.map(|&speck| Step::LeftOut(speck)));
            }
            steps.push(step.clone());
            placed -= usize::from(matches!(step, Step::Glyph { .. } | Step::Missing(_)));
            at -= taken;
        }
        steps.reverse();
        Row { steps, guide: self.guide, cost: states[text.len()][count].cost }
    }
}

impl Row {
    pub fn new(page: &Page, shapes: &[usize], text: &[char], guide: Guide) -> Self {
        let mut dealer = Dealer::new(page, shapes, text.len(), guide);
        let mut row = dealer.deal(text, 0.0);
        // Leaving out a dot would give the signs after it their neighbours' shapes, and the count would still be right.
        if let Some(least_mark) = row.least_mark(page)
            && row.left_out().any(|shape| page.shapes[shape].weight >= least_mark)
        {
            dealer.least_mark = least_mark;
            row = Self { cost: row.cost, ..dealer.deal(text, 0.0) };
        }
        // Symbols or ornaments that stand in for letters are like no model, so their likenesses mean nothing.
        if row.missing() > 0 && row.missing() == row.extra() && row.looks_like_its_text(page) == Some(false) {
            return Self { cost: row.cost, ..dealer.deal(text, 2.0 * SLIP_COST) };
        }
        row
    }

    /// The row as it would be read if slips were cheap, if that gives some letters their neighbours' shapes.
    pub fn rival(&self, page: &Page, text: &[char]) -> Option<Self> {
        let shapes: Vec<usize> = self.glyphs().flat_map(|(_, group)| &group.shapes).copied().collect();
        let rival =
            Dealer::new(page, &shapes, text.len(), self.guide).deal(text, DOUBTFUL_SLIP_COST - SLIP_COST);
        let is_moved = |(character, group): (char, &Group)| {
            self.glyphs().any(|(other, own)| other != character && own.shapes == group.shapes)
        };
        (rival.missing() > 0 && rival.missing() == rival.extra() && rival.glyphs().any(is_moved))
            .then_some(rival)
    }

    pub fn glyphs(&self) -> impl Iterator<Item = (char, &Group)> {
        self.steps.iter().filter_map(|step| match step {
            Step::Glyph { character, group, .. } => Some((*character, &**group)),
            _ => None,
        })
    }

    pub fn left_out(&self) -> impl Iterator<Item = usize> {
        self.steps.iter().filter_map(|step| if let Step::LeftOut(shape) = step { Some(*shape) } else { None })
    }

    /// The weight from which a speck might be one of the row's signs, if it has any that are only specks.
    fn least_mark(&self, page: &Page) -> Option<f64> {
        let weight = |(_, group): (char, &Group)| {
            let shapes = || group.shapes.iter().map(|&shape| &page.shapes[shape]);
            let heaviest = shapes().map(|shape| shape.weight).fold(0.0, f64::max);
            shapes().all(|shape| shape.is_small).then_some(heaviest)
        };
        Some(MARK_SHARE * self.glyphs().filter_map(weight).reduce(f64::min)?)
    }

    pub fn missing(&self) -> usize {
        self.steps.iter().filter(|step| matches!(step, Step::Missing(_))).count()
    }

    pub fn extra(&self) -> usize {
        self.steps.iter().filter(|step| matches!(step, Step::Extra(_))).count()
    }

    /// Whether its shapes are clearly more like their own characters than like its others, if it has enough to tell.
    pub fn looks_like_its_text(&self, page: &Page) -> Option<bool> {
        const FEWEST: usize = 6;
        /// A shape's own character outranks half of the others by chance, and nearly all of them in a true row.
        const LEAST_RANK: f64 = 0.63;
        let letters = || self.glyphs().filter(|(character, _)| character.is_alphanumeric());
        let rank = |(own, group): (char, &Group)| {
            let likeness = page.likeness(group, own)?;
            let others = letters()
                .filter(|&(other, _)| other != own)
                .filter_map(|(other, _)| page.likeness(group, other));
            let others: Vec<f64> = others.collect();
            let beaten = others.iter().filter(|&&other| other < likeness).count();
            (others.len() + 1 >= FEWEST).then(|| beaten as f64 / others.len() as f64)
        };
        let ranks: Vec<f64> = letters().filter_map(rank).collect();
        (ranks.len() >= FEWEST).then(|| ranks.iter().sum::<f64>() >= LEAST_RANK * ranks.len() as f64)
    }
}
