//! Explains the short parts of an edge, which blur has shaped as much as the ink has.
//!
//! Between two parts there may be a bare corner, a short side such as the end of a serif, or the curve that was found.
//! Each is [blurred](super::blur) and held against the points, and the cheapest is kept.

use super::arc::Arc;
use super::blur::{level, miss};
use super::edge::{Edge, Part};
use super::joints::Joint;
use super::refit::{refit, refit_all};
use crate::shape::Point;
use crate::trace::ring::Line;
use std::collections::VecDeque;
use std::ops::Range;

/// Prices, in squared deviations.
const SIDE_PRICE: f32 = 10.0;
const CURVE_PRICE: f32 = 10.0;
/// Taken off for a side that is level, upright or square to its neighbours, as far as blur hides its direction.
const SQUARE_DISCOUNT: f32 = 4.0;
/// Added for a side between two gentle corners, which is rarer than a rounded corner.
const CHAMFER_PRICE: f32 = 8.0;
/// Added for a curve between two corners, and for a part that is a mere patch.
const BULGE_PRICE: f32 = 8.0;
const PATCH_PRICE: f32 = 14.0;
/// For each radian by which a tip is sharper than 60°. Where the points allow either, a blunt end does less harm.
const SLENDER_TIP_PRICE: f32 = 12.0;
/// A share of the ink's strength that may be missing from a tip for other reasons.
const FAINTEST_TRACE: f32 = 0.04;
/// Added for parts that turn sharply and do not meet.
const GAP_PRICE: f32 = 60.0;
/// In pixels: how well blur predicts the points near a corner.
const MODEL_ERROR: f32 = 0.05;
const MODEL_ERROR_PER_BLUR: f32 = 0.05;
/// In deviations of the blur.
const SHORTEST_SIDE: f32 = 1.5;
/// In deviations of the blur: the longest line and arc that it may have made.
const DOUBTFUL_LINE: f32 = 3.0;
const DOUBTFUL_ARC: f32 = 5.5;
/// The most parts that are replaced at once.
const MAX_REPLACED: usize = 3;
const PASSES: usize = 3;

/// The place between two parts that stay.
struct Gap<'a> {
    edge: &'a Edge<'a>,
    before: Part,
    after: Part,
    /// The points between them.
    between: Range<usize>,
    /// Those, and the points beside them that a corner would move.
    judged: Range<usize>,
}

/// What fills a gap, if it is not what was there.
#[derive(Clone, Copy)]
struct Filling {
    side: Option<Line>,
    cost: f32,
}

impl<'a> Gap<'a> {
    fn new(edge: &'a Edge, before: Part, count: usize, after: Part) -> Self {
        let between = before.end()..before.end() + count;
        let reach = edge.quality.reach() + 1;
        let judged = between.start - reach.min(before.count.div_ceil(2))
            ..between.end + reach.min(after.count.div_ceil(2));
        Self { edge, before, after: Part { start: between.end, ..after }, between, judged }
    }

    /// The parts from `before` to `after`, with the points between shared out.
    fn filled(&self, side: Option<Line>) -> Option<Vec<Part>> {
        let Self { edge, before, after, .. } = self;
        let ring = &edge.ring;
        let free = self.judged.start.max(before.start + 1)..self.judged.end.min(after.end() - 1) + 1;
        let split = |first: &Arc, second: &Arc, near: usize| {
            let tip = first.meet(second, ring.at(near));
            tip.map_or(near, |tip| edge.nearest(free.clone(), tip))
        };
        let part = |range: Range<usize>, arc: Arc| Part { start: range.start, count: range.len(), arc };
        let Some(side) = side.map(Arc::straight) else {
            let middle = split(&before.arc, &after.arc, self.between.start.midpoint(self.between.end));
            return Some(vec![part(before.start..middle, before.arc), part(middle..after.end(), after.arc)]);
        };
        let start = split(&before.arc, &side, self.between.start);
        let end = split(&side, &after.arc, self.between.end).max(start + 1);
        (end < after.end()).then(|| {
            vec![
                part(before.start..start, before.arc),
                part(start..end, side),
                part(end..after.end(), after.arc),
            ]
        })
    }

    /// The squared misses of the judged points, and the prices of the inner parts' joints.
    fn misfit(&self, parts: &[Part]) -> f32 {
        let Self { edge, judged, .. } = self;
        let quality = &edge.quality;
        let run_out = 3.0 * quality.blur + 1.0;
        let first = self.before.arc.tangent(edge.ring.at(judged.start));
        let last = self.after.arc.tangent(edge.ring.at(judged.end - 1));
        let mut chain = Vec::with_capacity(16);
        chain.push(self.before.arc.foot(first.through - first.direction * run_out));
        let mut cost = 0.0;
        let mut joints = Vec::with_capacity(parts.len());
        for (at, pair) in parts.windows(2).enumerate() {
            let joint = Joint::new(edge, &pair[0], &pair[1]);
            let [arrives, leaves] =
                [0, 1].map(|side| joint.tip.unwrap_or_else(|| pair[side].arc.foot(joint.seen)));
            let from = chain[chain.len() - 1];
            let length = (arrives - from).dot(pair[0].arc.tangent(from.lerp(arrives, 0.5)).direction);
            let is_backwards = at > 0 && pair[0].arc.is_straight() && length < 0.3;
            let is_step = (leaves - arrives).length() > 0.3 * quality.blur + 3.0 * quality.noise;
            if is_backwards || is_step || joint.tip.is_none() && joint.turn.abs() > 0.7 {
                cost += GAP_PRICE;
            }
            cost += SLENDER_TIP_PRICE * (joint.turn.abs() - 2.1).max(0.0) * quality.blur.min(1.0);
            follow(&pair[0].arc, arrives, &mut chain);
            if leaves != arrives {
                chain.push(leaves);
            }
            joints.push(joint);
        }
        follow(&self.after.arc, self.after.arc.foot(last.through + last.direction * run_out), &mut chain);
        let misses = judged.clone().map(|index| miss(&chain, edge.ring.at(index), quality));
        let spurs = joints.iter().flat_map(|joint| self.spur(&chain, joint));
        let squares: f32 = misses.chain(spurs).map(|miss| miss * miss).sum();
        cost + squares / (quality.noise.powi(2) + (MODEL_ERROR + MODEL_ERROR_PER_BLUR * quality.blur).powi(2))
    }

    /// A slender tip reaches past the edge, and should leave a faint trace there. This gives how much of that trace
    /// the image lacks, at two places, as the distance that would make as much difference on an edge.
    fn spur(&self, chain: &[Point], joint: &Joint) -> [f32; 2] {
        let Edge { image, quality, .. } = self.edge;
        let Some(tip) = joint.tip.filter(|_| joint.turn.abs() > 1.7) else { return [0.0; 2] };
        let end = self.edge.ring.at(self.edge.nearest(self.judged.clone(), tip));
        if quality.is_bilevel {
            return [0.3 * ((tip - end).length() - 1.0).max(0.0), 0.0];
        }
        [0.35, 0.7].map(|share| {
            let place = end.lerp(tip, share);
            let lack = (level(chain, place, quality) - image.strength(place)) * joint.turn.signum();
            (lack - FAINTEST_TRACE).max(0.0) * 4.0 * quality.blur.max(0.8)
        })
    }

    /// The price of the part in the middle of three.
    fn price(&self, parts: &[Part]) -> f32 {
        let [first, second] = [0, 1].map(|at| Joint::new(self.edge, &parts[at], &parts[at + 1]));
        let gentler = first.turn.abs().min(second.turn.abs());
        let sharper = first.turn.abs().max(second.turn.abs());
        let length = (second.tip.unwrap_or(second.seen) - first.tip.unwrap_or(first.seen)).length();
        // Beside a corner, a short part that carries on from its neighbour only makes up for that one's error.
        let blur = self.edge.quality.blur;
        let is_patch =
            gentler < 0.45 && sharper > 0.8 || (first.turn + second.turn).abs() < 2.7 && length < 0.9 + blur;
        let patch = if is_patch { PATCH_PRICE } else { 0.0 };
        // Blur hides slivers and loops, so the points cannot speak against them.
        let is_zigzag = first.turn * second.turn < 0.0 && gentler > 0.45;
        let shortest = if is_zigzag { 2.0 * blur + 0.5 } else { SHORTEST_SIDE * blur + 0.15 };
        if length < shortest || sharper > 2.6 || (first.turn + second.turn).abs() > 3.9 {
            return 2.0 * GAP_PRICE;
        }
        if !parts[1].arc.is_straight() {
            return patch + CURVE_PRICE + if gentler > 0.45 { BULGE_PRICE } else { 0.0 };
        }
        let Point { x, y } = parts[1].arc.line.direction;
        let is_square = x == 0.0 || y == 0.0 || sharper - gentler < 0.04;
        let is_chamfer = sharper < 1.15 && first.turn * second.turn > 0.0;
        let side = SIDE_PRICE - if is_square { SQUARE_DISCOUNT * (blur * blur).min(1.0) } else { 0.0 };
        patch + side + if is_chamfer { CHAMFER_PRICE } else { 0.0 }
    }

    fn cost(&self, parts: &[Part]) -> f32 {
        self.misfit(parts) + parts.windows(3).map(|three| self.price(three)).sum::<f32>()
    }

    fn filling(&self, side: Option<Line>) -> Filling {
        Filling { side, cost: self.filled(side).map_or(f32::MAX, |parts| self.cost(&parts)) }
    }

    /// Moves a side to and fro in ever smaller steps, and turns it too if it `may_turn`.
    fn settle(&self, side: Line, may_turn: bool) -> Filling {
        let mut best = self.filling(Some(side));
        let half_length =
            0.5 * self.edge.chord(self.between.start - 1..self.between.end + 1).length().max(2.0);
        let mut step = 0.3 * self.edge.quality.blur + 0.1;
        for _ in 0..8 {
            let start = best.cost;
            for [shift, tilt] in
                [[step, 0.0], [0.0, step / half_length]].into_iter().take(1 + usize::from(may_turn))
            {
                let Line { through, direction } = best.side.unwrap_or(side);
                let moved = |sign: f32| {
                    let through = through + direction.left() * (sign * shift);
                    let direction = (direction + direction.left() * (sign * tilt)).unit();
                    self.filling(Some(Line { through, direction }))
                };
                best =
                    [1.0, -1.0].into_iter().map(moved).find(|other| other.cost < best.cost).unwrap_or(best);
            }
            step *= if best.cost < start - 1.0 { 0.7 } else { 0.4 };
            if step < 0.02 {
                break;
            }
        }
        best
    }

    /// The best single side.
    fn side(&self) -> Filling {
        let Self { edge, between, .. } = self;
        let ring = &edge.ring;
        let arriving = self.before.arc.tangent(ring.at(between.start - 1));
        let leaving = self.after.arc.tangent(ring.at(between.end));
        // The side passes through the points that are farthest from both neighbours.
        let mut sum = Point::ZERO;
        let mut total = 1e-9;
        let origin = ring.at(between.start);
        for point in self.judged.clone().map(|index| ring.at(index)) {
            let weight = self.before.arc.offset(point).abs().min(self.after.arc.offset(point).abs()).powi(2);
            sum += (point - origin) * weight;
            total += weight;
        }
        let through = origin + sum * (1.0 / total);
        let chord = (leaving.through - arriving.through).unit();
        let square = (arriving.direction - leaving.direction).left().unit();
        let square = square * square.dot(chord).signum();
        let is_hairpin = arriving.direction.dot(leaving.direction) < -0.9;
        let start = if between.len() < 2 && is_hairpin { square } else { chord };
        if !edge.spend_search() {
            return self.filling(Some(Line { through, direction: start }));
        }
        let free = self.settle(Line { through, direction: start }, true);
        let found = free.side.unwrap_or(arriving);
        let Point { x, y } = found.direction;
        let axis = if x.abs() < y.abs() { Point::new(0.0, y.signum()) } else { Point::new(x.signum(), 0.0) };
        [axis, square]
            .into_iter()
            .filter(|direction| direction.dot(found.direction) > 0.85)
            .map(|direction| self.settle(Line { direction, ..found }, false))
            .fold(free, |best, other| if other.cost < best.cost { other } else { best })
    }

    /// The same gap between neighbours that are fitted without the points that `filled` blunts, and by how much their
    /// other points then miss more. `outer` holds the parts beyond them.
    fn refitted(&self, filled: &[Part], outer: [&Part; 2]) -> (Self, f32) {
        let edge = self.edge;
        let last = filled.len() - 1;
        let before =
            refit(edge, outer[0], &filled[0], &filled[1]).map_or(self.before.arc, |fitted| fitted.arc);
        let after = refit(edge, &filled[last - 1], &filled[last], outer[1])
            .map_or(self.after.arc, |fitted| fitted.arc);
        let loss = |range: Range<usize>, old: &Arc, new: &Arc| {
            let square = |arc: &Arc, index: usize| arc.offset(edge.ring.at(index)).powi(2);
            range.map(|index| edge.weight(index) * (square(new, index) - square(old, index))).sum::<f32>()
        };
        let loss = loss(self.before.start..self.judged.start, &self.before.arc, &before)
            + loss(self.judged.end..self.after.end(), &self.after.arc, &after);
        let before = Part { arc: before, ..self.before };
        (Self::new(edge, before, self.between.len(), Part { arc: after, ..self.after }), loss.max(0.0))
    }

    /// What should replace `parts`, which run from `before` to `after`, and how much that saves.
    fn improvement(&self, parts: &[Part], outer: [&Part; 2]) -> Option<(Vec<Part>, f32)> {
        let present = self.cost(parts);
        // A bad explanation is not traded for another that is nearly as bad.
        let mut best = (None, (present - 0.05).min(GAP_PRICE + 2.0 * self.judged.len() as f32));
        let mut offer = |gap: &Self, filling: Filling, loss: f32| {
            if filling.cost + loss < best.1 {
                best = (gap.filled(filling.side), filling.cost + loss);
            }
            best.1
        };
        let mut least = offer(self, self.filling(None), 0.0);
        if parts.len() > 2 {
            let (gap, loss) = self.refitted(&self.filled(None)?, outer);
            least = offer(&gap, gap.filling(None), loss);
        }
        if least > SIDE_PRICE - SQUARE_DISCOUNT + 0.3 * self.judged.len() as f32
            || parts.len() == 3 && least > present - 0.1
        {
            let side = self.side();
            offer(self, side, 0.0);
            if let Some(filled) = self.filled(side.side) {
                let (gap, loss) = self.refitted(&filled, outer);
                offer(&gap, side.side.map_or(side, |side| gap.settle(side, false)), loss);
            }
        }
        Some((best.0?, present - best.1))
    }
}

/// Adds the way along an arc from the end of `chain` to `to`, which is less than a full turn.
fn follow(arc: &Arc, to: Point, chain: &mut Vec<Point>) {
    let from = chain[chain.len() - 1];
    let halfway = |from: Point, to: Point| {
        arc.foot(from.lerp(to, 0.5) - (to - from).left() * (0.5 * arc.curvature.signum()))
    };
    let chord = to - from;
    if arc.curvature.abs() * chord.dot(chord) > 0.3 {
        let middle = halfway(from, to);
        let inner = [halfway(from, middle), middle, halfway(middle, to)];
        // The chords cut inside the arc, so their ends are put outside it.
        let bulge = (middle - inner[0]).dot(middle - inner[0]) * arc.curvature / 12.0;
        chain.extend(inner.map(|point| point - arc.tangent(point).direction.left() * bulge));
    }
    chain.push(to);
}

/// Whether blur could have made this part, or have bent it.
fn is_doubtful(edge: &Edge, part: &Part) -> bool {
    let blur = edge.quality.blur;
    let span = edge.span(part);
    let sagitta = span * span * part.arc.curvature.abs() / 8.0;
    let is_short = |blurs: f32| span <= blurs * blur + 3.0 && part.count as f32 <= 1.7 * blurs * blur + 6.0;
    match part.arc.is_straight() {
        true => is_short(DOUBTFUL_LINE),
        false => is_short(DOUBTFUL_ARC) || span < 14.0 * blur && sagitta < 0.5 * blur + edge.quality.noise,
    }
}

/// The parts with their corners made sharp again.
pub(super) fn sharpen(edge: &Edge, parts: Vec<Part>) -> Vec<Part> {
    let mut parts = VecDeque::from(parts);
    for pass in 0..PASSES {
        if pass > 0 && !edge.spend_search() {
            break;
        }
        // The longest part is the surest one to start from.
        let longest = (0..parts.len()).max_by_key(|&at| parts[at].count).unwrap_or(0);
        parts.rotate_left(longest);
        let mut left = parts.len();
        while left > 0 && parts.len() > 1 {
            let doubtful = parts.iter().skip(1).take(MAX_REPLACED).take_while(|part| is_doubtful(edge, part));
            let most = doubtful.count().min(parts.len() - 2);
            let option = |count: usize| {
                let mut window: Vec<Part> = parts.range(..count + 2).copied().collect();
                (1..window.len()).for_each(|at| window[at].start = window[at - 1].end());
                let after = window[count + 1];
                let gap = Gap::new(edge, window[0], after.start - window[0].end(), after);
                // Between two parts that meet gently, or that explain the points, no side is hidden.
                let joint = Joint::new(edge, &window[0], &after);
                let is_gentle = joint.turn.abs() < if joint.tip.is_some() { 2.0 } else { 1.2 };
                if count == 0 && (is_gentle || gap.misfit(&window) < SIDE_PRICE - SQUARE_DISCOUNT) {
                    return None;
                }
                let outer = [&parts[parts.len() - 1], &parts[(count + 2) % parts.len()]];
                let (filled, saving) = gap.improvement(&window, outer)?;
                (parts.len() - window.len() + filled.len() > 2).then_some((count, filled, saving))
            };
            if let Some((count, filled, _)) = (0..=most).filter_map(option).max_by(|a, b| a.2.total_cmp(&b.2))
            {
                parts.drain(..count + 2);
                filled.iter().rev().for_each(|part| parts.push_front(edge.part(part.range(), part.arc)));
                left = (left + filled.len()).saturating_sub(count + 2).min(left);
            }
            parts.rotate_left(1);
            left = left.saturating_sub(1);
        }
        if pass + 1 < PASSES {
            refit_all(edge, &mut parts);
        }
    }
    parts.into()
}
