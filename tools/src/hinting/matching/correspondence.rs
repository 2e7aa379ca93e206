//! Pairs the points of a source glyph with those of a target glyph.
//!
//! Contours are paired first, then the knots of each pair in their order, then the control points between those knots.
//! Knots that are left over are paired across contours, the most alike first. Last, each point gets a stand-in on each
//! axis where it needs one: a point of the target on the same edge, which serves a hint along that axis just as well.

use super::alignment::align;
use super::assignment::assign;
use super::figure::{Contour, Figure, RingPoint};
use super::knot::Knot;
use super::{Pair, X, Y};

/// Contours whose boxes differ by this much, summed over the four sides, are not the same contour.
const CONTOUR_CEILING: f32 = 1.5;
/// Two knots must be this alike to be paired when the order of a contour does not support the pair.
const LOOSE_PAIR_LIKENESS: f32 = 1.2;
/// How far a stand-in may lie from its knot along the hint's axis, as a share of the glyph's box.
const STAND_IN_REACH_ALONG: f32 = 0.1;
/// The same across the hint's axis. The edge runs that way, so the reach is longer.
const STAND_IN_REACH_ACROSS: f32 = 0.45;

/// The match between two glyphs.
#[derive(Clone)]
pub struct Correspondence {
    /// The target's point for each point of the source.
    partners: Vec<Option<u16>>,
    /// For each point of the source and each axis, the target's point that a hint on that axis should use.
    on_axis: Vec<[Option<u16>; 2]>,
    quality: f32,
}

impl Correspondence {
    /// The match of a glyph of `point_count` points with itself.
    pub fn identity(point_count: usize) -> Self {
        let partners: Vec<_> = (0..point_count).map(|point| Some(point as u16)).collect();
        let on_axis = partners.iter().map(|&partner| [partner; 2]).collect();
        Self { partners, on_axis, quality: 1.0 }
    }

    /// Matches two figures.
    pub fn new(source: &Figure, target: &Figure) -> Self {
        let mut pairing = Pairing::new(source, target);
        let cost = |row: usize, column: usize| contour_cost(&source.contours[row], &target.contours[column]);
        for pair in assign(source.contours.len(), target.contours.len(), CONTOUR_CEILING, cost) {
            pairing.pair_contours(&source.contours[pair.source], &target.contours[pair.target]);
        }
        pairing.pair_leftovers();
        Self { on_axis: pairing.partners_by_axis(), quality: pairing.quality(), partners: pairing.partners }
    }

    /// The point's own partner. No two points share one.
    pub fn partner(&self, point: u16) -> Option<u16> {
        *self.partners.get(usize::from(point))?
    }

    /// The point that plays the same part on `axis`, which is 0 for x and 1 for y: the partner, or else a point on the same edge.
    pub fn partner_on_axis(&self, point: u16, axis: usize) -> Option<u16> {
        self.on_axis.get(usize::from(point))?[axis]
    }

    /// Every source point that has a partner, with that partner.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        let numbered = self.partners.iter().enumerate();
        numbered.filter_map(|(point, partner)| partner.map(|partner| (point, usize::from(partner))))
    }

    /// From 0, for nothing in common, to 1, for the same drawing.
    pub fn quality(&self) -> f32 {
        self.quality
    }
}

/// How unlike two contours are: the distances between the sides of their boxes, if they are of one kind.
fn contour_cost(source: &Contour, target: &Contour) -> f32 {
    if source.is_hole != target.is_hole || source.is_drawn() != target.is_drawn() {
        return CONTOUR_CEILING;
    }
    std::iter::zip(source.bounds.sides(), target.bounds.sides()).map(|(a, b)| (a - b).abs()).sum()
}

/// A correspondence while it is being worked out.
struct Pairing<'a> {
    source: &'a Figure,
    target: &'a Figure,
    partners: Vec<Option<u16>>,
    /// Whether each point of the target is some point's partner.
    is_taken: Vec<bool>,
    knots: Vec<Pair<&'a Knot>>,
}

/// Two knots that might be paired.
struct Candidate<'a> {
    knots: Pair<&'a Knot>,
    likeness: f32,
}

/// The points of a contour that lie strictly between two of its knots.
struct Span<'a> {
    ring: &'a [RingPoint],
    /// The place in the ring of the knot before them.
    start: usize,
    count: usize,
}

impl<'a> Span<'a> {
    fn between(contour: &'a Contour, from: &Knot, to: &Knot) -> Self {
        let length = contour.ring.len();
        let count = (to.place + length - from.place - 1) % length;
        Self { ring: &contour.ring, start: from.place, count }
    }

    fn point(&self, index: usize) -> RingPoint {
        self.ring[(self.start + 1 + index) % self.ring.len()]
    }

    /// Whether the two have equally many points, on and off the curve in the same order.
    fn is_built_like(&self, other: &Self) -> bool {
        self.count == other.count
            && (0..self.count).all(|index| self.point(index).on_curve == other.point(index).on_curve)
    }
}

impl<'a> Pairing<'a> {
    fn new(source: &'a Figure, target: &'a Figure) -> Self {
        Self {
            source,
            target,
            partners: vec![None; source.point_count],
            is_taken: vec![false; target.point_count],
            knots: Vec::with_capacity(source.point_count),
        }
    }

    /// Pairs two points, unless either has a partner already, and tells whether it did.
    fn pair(&mut self, source: u16, target: u16) -> bool {
        let partner = &mut self.partners[usize::from(source)];
        let is_taken = &mut self.is_taken[usize::from(target)];
        let are_free = partner.is_none() && !*is_taken;
        if are_free {
            *partner = Some(target);
            *is_taken = true;
        }
        are_free
    }

    fn pair_contours(&mut self, source: &'a Contour, target: &'a Contour) {
        let first = self.knots.len();
        for indices in align(&source.knots, &target.knots) {
            let knots = Pair { source: &source.knots[indices.source], target: &target.knots[indices.target] };
            self.pair(knots.source.point, knots.target.point);
            self.knots.push(knots);
        }
        for index in first..self.knots.len() {
            let from = self.knots[index];
            let to = *self.knots.get(index + 1).unwrap_or(&self.knots[first]);
            self.pair_between(Pair { source, target }, from, to);
        }
    }

    /// Pairs the points between two pairs of knots: all of them if they are alike in number and kind, and otherwise only
    /// the control points next to the knots.
    fn pair_between(&mut self, contours: Pair<&Contour>, from: Pair<&Knot>, to: Pair<&Knot>) {
        let source = Span::between(contours.source, from.source, to.source);
        let target = Span::between(contours.target, from.target, to.target);
        if source.is_built_like(&target) {
            for index in 0..source.count {
                self.pair(source.point(index).number, target.point(index).number);
            }
        } else if source.count > 0 && target.count > 0 {
            self.pair_control_points(source.point(0), target.point(0));
            // An implied knot is itself the control point next to it, so the point before it plays another part.
            if to.source.implied == to.target.implied {
                self.pair_control_points(source.point(source.count - 1), target.point(target.count - 1));
            }
        }
    }

    fn pair_control_points(&mut self, source: RingPoint, target: RingPoint) {
        if !source.on_curve && !target.on_curve {
            self.pair(source.number, target.number);
        }
    }

    /// Pairs knots across contours, which finds what survives where overlaps were removed or a letter is built
    /// differently.
    fn pair_leftovers(&mut self) {
        let free_sources =
            self.source.knots().filter(|knot| self.partners[usize::from(knot.point)].is_none());
        let free_targets: Vec<&Knot> =
            self.target.knots().filter(|knot| !self.is_taken[usize::from(knot.point)]).collect();
        let mut candidates = Vec::new();
        for source in free_sources {
            for &target in &free_targets {
                let likeness = source.likeness(target);
                if likeness > LOOSE_PAIR_LIKENESS {
                    candidates.push(Candidate { knots: Pair { source, target }, likeness });
                }
            }
        }
        candidates.sort_by(|a, b| b.likeness.total_cmp(&a.likeness));
        for Candidate { knots, .. } in candidates {
            if self.pair(knots.source.point, knots.target.point) {
                self.knots.push(knots);
            }
        }
    }

    /// The likeness of the paired knots, as a share of what the two figures would reach against themselves.
    fn quality(&self) -> f32 {
        let attained: f32 = self.knots.iter().map(|pair| pair.source.likeness(pair.target)).sum();
        let all_knots = self.source.knots().chain(self.target.knots());
        let attainable: f32 = all_knots.map(|knot| knot.likeness(knot)).sum();
        if attainable > 0.0 { (2.0 * attained / attainable).clamp(0.0, 1.0) } else { 0.0 }
    }

    fn partners_by_axis(&self) -> Vec<[Option<u16>; 2]> {
        let mut on_axis: Vec<_> = self.partners.iter().map(|&partner| [partner; 2]).collect();
        let mut partner_knots = vec![None; self.source.point_count];
        for pair in &self.knots {
            partner_knots[usize::from(pair.source.point)] = Some(pair.target);
        }
        for contour in &self.source.contours {
            for axis in [X, Y] {
                for knot in contour.knots.iter().filter(|knot| knot.edge[axis] != 0.0) {
                    if let Some(stand_in) = self.knot_on_same_edge(contour, knot, axis, &partner_knots) {
                        on_axis[usize::from(knot.point)][axis] = Some(stand_in.point);
                    }
                }
                borrow_from_level_neighbours(contour, axis, &mut on_axis);
            }
        }
        on_axis
    }

    /// The knot of the target that bounds the ink as `knot` does on `axis`. It is the knot's partner, or else the partner
    /// of a neighbour on its edge, or else the nearest such knot.
    fn knot_on_same_edge(
        &self,
        contour: &Contour,
        knot: &Knot,
        axis: usize,
        partner_knots: &[Option<&'a Knot>],
    ) -> Option<&'a Knot> {
        let edge_points = std::iter::once(knot.point).chain(level_neighbours(contour, knot.place, axis));
        let mut partners = edge_points.filter_map(|point| partner_knots[usize::from(point)]);
        let paired = partners.find(|partner| partner.edge[axis] == knot.edge[axis]);
        paired.or_else(|| nearest_edge(knot, self.target, axis))
    }
}

/// Lets each point that has no partner on `axis` use that of a neighbour with the same coordinate.
fn borrow_from_level_neighbours(contour: &Contour, axis: usize, on_axis: &mut [[Option<u16>; 2]]) {
    for (place, point) in contour.ring.iter().enumerate() {
        let number = usize::from(point.number);
        if on_axis[number][axis].is_none() {
            let mut neighbours = level_neighbours(contour, place, axis);
            on_axis[number][axis] = neighbours.find_map(|other| on_axis[usize::from(other)][axis]);
        }
    }
}

/// The points that follow or precede `place` without leaving its coordinate on `axis`.
fn level_neighbours(contour: &Contour, place: usize, axis: usize) -> impl Iterator<Item = u16> {
    let level = contour.ring[place].units[axis];
    let is_level = move |point: &&RingPoint| point.units[axis] == level;
    let others = contour.ring[place + 1..].iter().chain(&contour.ring[..place]);
    let following = others.clone().take_while(is_level);
    let preceding = others.rev().take_while(is_level);
    following.chain(preceding).map(|point| point.number)
}

/// The nearest knot of `target` that bounds the ink on the same side as `knot`, if one is within a stand-in's reach.
fn nearest_edge<'a>(knot: &Knot, target: &'a Figure, axis: usize) -> Option<&'a Knot> {
    let mut nearest = None;
    // The reach is an ellipse, on whose rim the remoteness is one.
    let mut least_remoteness = 1.0;
    for other in target.knots().filter(|other| other.edge[axis] == knot.edge[axis]) {
        let along = (other.position[axis] - knot.position[axis]) / STAND_IN_REACH_ALONG;
        let across = (other.position[1 - axis] - knot.position[1 - axis]) / STAND_IN_REACH_ACROSS;
        let remoteness = along.powi(2) + across.powi(2);
        if remoteness < least_remoteness {
            least_remoteness = remoteness;
            nearest = Some(other);
        }
    }
    nearest
}
