//! Which point of a target glyph answers to each point of a source glyph.

use super::alignment::align;
use super::assignment::assign;
use super::figure::{Contour, Figure};
use super::knot::Knot;
use super::{X, Y};

/// Contours whose boxes differ by this much, summed over the four sides, are not the same contour.
const CONTOUR_CEILING: f32 = 1.5;
/// Without the order of a contour to vouch for it, a pair of knots must be this alike.
const LOOSE_PAIR_LIKENESS: f32 = 1.2;
/// How far a stand-in may lie from where its edge is expected, along the axis and across it, as a
/// share of the glyph's box.
const STAND_IN_REACH: [f32; 2] = [0.1, 0.45];

/// The match between two glyphs.
#[derive(Clone)]
pub struct Correspondence {
    partners: Vec<Option<u16>>,
    /// For each axis, the point that a hint on that axis should use.
    on_axis: Vec<[Option<u16>; 2]>,
    quality: f32,
}

impl Correspondence {
    /// The match of a glyph of `point_count` points with itself.
    pub fn identity(point_count: usize) -> Self {
        let partners: Vec<_> = (0..point_count).map(|point| Some(point as u16)).collect();
        Self { on_axis: partners.iter().map(|&partner| [partner; 2]).collect(), partners, quality: 1.0 }
    }

    /// Matches two figures.
    pub fn new(source: &Figure, target: &Figure) -> Self {
        let mut pairing = Pairing {
            partners: vec![None; source.point_count],
            taken: vec![false; target.point_count],
            knots: Vec::with_capacity(source.point_count),
        };
        let cost = |row: usize, column: usize| contour_cost(&source.contours[row], &target.contours[column]);
        for (row, column) in assign(source.contours.len(), target.contours.len(), CONTOUR_CEILING, cost) {
            pairing.pair_contours(&source.contours[row], &target.contours[column]);
        }
        pairing.pair_leftovers(source, target);
        let attained: f32 = pairing.knots.iter().map(|(a, b)| a.likeness(b)).sum();
        let attainable: f32 = source.knots().chain(target.knots()).map(|knot| knot.likeness(knot)).sum();
        Self {
            on_axis: pairing.partners_by_axis(source, target),
            partners: pairing.partners,
            quality: if attainable > 0.0 { (2.0 * attained / attainable).clamp(0.0, 1.0) } else { 0.0 },
        }
    }

    /// The point's own partner. No two points share one.
    pub fn partner(&self, point: u16) -> Option<u16> {
        *self.partners.get(usize::from(point))?
    }

    /// The point that plays the same part on `axis`: the partner, or else a point on the same edge.
    pub fn partner_on_axis(&self, point: u16, axis: usize) -> Option<u16> {
        self.on_axis.get(usize::from(point))?[axis]
    }

    /// Every source point that has a partner, with that partner.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.partners
            .iter()
            .enumerate()
            .filter_map(|(point, partner)| Some((point, usize::from((*partner)?))))
    }

    /// From 0, for nothing in common, to 1, for the same drawing.
    pub fn quality(&self) -> f32 {
        self.quality
    }
}

fn contour_cost(source: &Contour, target: &Contour) -> f32 {
    if source.is_hole != target.is_hole || (source.ring.len() > 2) != (target.ring.len() > 2) {
        return CONTOUR_CEILING;
    }
    source.bounds.iter().zip(target.bounds).map(|(a, b)| (a - b).abs()).sum()
}

struct Pairing<'a> {
    partners: Vec<Option<u16>>,
    taken: Vec<bool>,
    knots: Vec<(&'a Knot, &'a Knot)>,
}

impl<'a> Pairing<'a> {
    /// Pairs two points, unless either has a partner already.
    fn pair(&mut self, source: u16, target: u16) -> bool {
        let partner = &mut self.partners[usize::from(source)];
        let taken = &mut self.taken[usize::from(target)];
        let free = partner.is_none() && !*taken;
        if free {
            (*partner, *taken) = (Some(target), true);
        }
        free
    }

    fn pair_contours(&mut self, source: &'a Contour, target: &'a Contour) {
        let first = self.knots.len();
        for (row, column) in align(&source.knots, &target.knots) {
            let a = &source.knots[row];
            let b = &target.knots[column];
            self.pair(a.point, b.point);
            self.knots.push((a, b));
        }
        for index in first..self.knots.len() {
            let next = self.knots.get(index + 1).unwrap_or(&self.knots[first]);
            self.pair_between(source, target, self.knots[index], *next);
        }
    }

    /// Pairs the points between two pairs of knots: all of them if they are alike in number and
    /// kind, otherwise only the control points next to the knots.
    fn pair_between(&mut self, source: &Contour, target: &Contour, from: (&Knot, &Knot), to: (&Knot, &Knot)) {
        let between = |contour: &Contour, from: &Knot, to: &Knot| {
            let length = contour.ring.len();
            (to.place + length - from.place - 1) % length
        };
        let at = |contour: &Contour, knot: &Knot, step: usize| {
            contour.ring[(knot.place + step) % contour.ring.len()]
        };
        let counts = (between(source, from.0, to.0), between(target, from.1, to.1));
        let points = |steps: (usize, usize)| (at(source, from.0, steps.0), at(target, from.1, steps.1));
        let in_step = (1..=counts.0).map(|step| points((step, step)));
        if counts.0 == counts.1 && in_step.clone().all(|(a, b)| a.on_curve == b.on_curve) {
            for (a, b) in in_step {
                self.pair(a.number, b.number);
            }
        } else if counts.0 > 0 && counts.1 > 0 {
            let last = (to.0.implied == to.1.implied).then_some(counts);
            for (a, b) in [(1, 1)].into_iter().chain(last).map(points) {
                if !a.on_curve && !b.on_curve {
                    self.pair(a.number, b.number);
                }
            }
        }
    }

    /// Pairs knots across contours, which finds what survives where overlaps were removed or a
    /// letter is built differently.
    fn pair_leftovers(&mut self, source: &'a Figure, target: &'a Figure) {
        let free: Vec<_> = target.knots().filter(|knot| !self.taken[usize::from(knot.point)]).collect();
        let mut candidates: Vec<_> = source
            .knots()
            .filter(|knot| self.partners[usize::from(knot.point)].is_none())
            .flat_map(|a| free.iter().map(move |&b| (a.likeness(b), a, b)))
            .filter(|candidate| candidate.0 > LOOSE_PAIR_LIKENESS)
            .collect();
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, a, b) in candidates {
            if self.pair(a.point, b.point) {
                self.knots.push((a, b));
            }
        }
    }

    fn partners_by_axis(&self, source: &Figure, target: &Figure) -> Vec<[Option<u16>; 2]> {
        let mut on_axis: Vec<_> = self.partners.iter().map(|&partner| [partner; 2]).collect();
        let mut partner_knots = vec![None; source.point_count];
        for &(a, b) in &self.knots {
            partner_knots[usize::from(a.point)] = Some(b);
        }
        for (contour, axis) in source.contours.iter().flat_map(|contour| [(contour, X), (contour, Y)]) {
            for knot in contour.knots.iter().filter(|knot| knot.edge[axis] != 0.0) {
                let same_edge = |point: u16| {
                    partner_knots[usize::from(point)]
                        .filter(|other: &&Knot| other.edge[axis] == knot.edge[axis])
                };
                let found = same_edge(knot.point)
                    .or_else(|| level_neighbours(contour, knot.place, axis).find_map(same_edge))
                    .or_else(|| nearest_edge(knot, target, axis));
                let slot = &mut on_axis[usize::from(knot.point)][axis];
                *slot = found.map(|other| other.point).or(*slot);
            }
            for (place, point) in contour.ring.iter().enumerate() {
                if on_axis[usize::from(point.number)][axis].is_none() {
                    on_axis[usize::from(point.number)][axis] = level_neighbours(contour, place, axis)
                        .find_map(|other| on_axis[usize::from(other)][axis]);
                }
            }
        }
        on_axis
    }
}

/// The points that follow or precede `place` without leaving its coordinate on `axis`.
fn level_neighbours(contour: &Contour, place: usize, axis: usize) -> impl Iterator<Item = u16> {
    let level = contour.ring[place].units[axis];
    let others = contour.ring[place + 1..].iter().chain(&contour.ring[..place]);
    let forward = others.clone().take_while(move |point| point.units[axis] == level);
    forward.chain(others.rev().take_while(move |point| point.units[axis] == level)).map(|point| point.number)
}

/// The nearest knot of `target` that bounds the ink on the same side as `knot`.
fn nearest_edge<'a>(knot: &Knot, target: &'a Figure, axis: usize) -> Option<&'a Knot> {
    let remoteness = |other: &Knot| {
        let apart = |axis: usize| (other.position[axis] - knot.position[axis]).abs();
        (apart(axis) / STAND_IN_REACH[0]).powi(2) + (apart(1 - axis) / STAND_IN_REACH[1]).powi(2)
    };
    let alike = target.knots().filter(|other| other.edge[axis] == knot.edge[axis]);
    let near = alike.map(|other| (remoteness(other), other)).filter(|(remoteness, _)| *remoteness < 1.0);
    near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, other)| other)
}
