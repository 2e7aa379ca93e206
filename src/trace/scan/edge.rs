//! One ring of an image's edge, with how far each of its points can be trusted.

use super::arc::{Arc, Moments, Spread};
use crate::field::BitmapEdges;
use crate::shape::Point;
use crate::trace::ring::{Ring, area};
use std::cell::Cell;
use std::ops::Range;

/// Blur has moved a point by about this many times its distance from the chord of its neighbours.
const BLUNTING: f32 = 1.4;

/// In pixels: the range of blur that is undone.
const LEAST_BLUR: f32 = 0.5;
const MAX_BLUR: f32 = 4.0;

/// What an image did to the shape that it shows. Lengths are in pixels.
#[derive(Clone, Copy)]
pub(super) struct Quality {
    /// The deviation of a point from the true edge, away from corners.
    pub noise: f32,
    /// The deviation of the blur, that of the pixels themselves included.
    pub blur: f32,
    pub is_bilevel: bool,
}

impl Quality {
    /// How many points to each side of a right angle the blur has moved.
    pub fn reach(&self) -> usize {
        (2.0 * self.blur).round().max(1.0) as usize
    }

    /// What may be believed of one ring. A blob that is no wider than the blur is a soft shade, and no sharp shape
    /// that was blurred, so it is traced as it is.
    pub fn of_ring(&self, points: &[Point]) -> Self {
        let way: f32 = points.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
        let half_width = area(points).abs() / way.max(1.0);
        let blur = self.blur.min(half_width.clamp(LEAST_BLUR, MAX_BLUR));
        Self { noise: self.noise.min(half_width.max(LEAST_BLUR)), blur, ..*self }
    }

    /// How far blur moves an edge of this curvature to its left.
    pub fn shrinkage(&self, curvature: f32) -> f32 {
        let blur = if self.is_bilevel { 0.0 } else { self.blur };
        0.5 * blur * (blur * curvature).clamp(-0.7, 0.7)
    }
}

pub(super) struct Edge<'a> {
    pub image: &'a BitmapEdges<'a>,
    pub ring: Ring,
    pub quality: Quality,
    /// For one lap: the inverse of each point's variance. It is low where blur has rounded a corner.
    weights: Vec<f32>,
    /// How many more times a short side may be searched for.
    searches: Cell<usize>,
}

/// A stretch of an edge that is one line or arc.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    /// In the ring's middle lap.
    pub start: usize,
    pub count: usize,
    pub arc: Arc,
}

impl Part {
    pub fn end(&self) -> usize {
        self.start + self.count
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }
}

impl<'a> Edge<'a> {
    pub fn new(image: &'a BitmapEdges, points: &[Point], quality: Quality, searches: usize) -> Self {
        let ring = Ring::new(points);
        let reach = (1.3 * quality.blur).round().clamp(1.0, ring.count as f32) as usize;
        let variance = quality.noise * quality.noise;
        let weight = |index: usize| {
            let before = ring.at(index - reach);
            let after = ring.at(index + reach);
            let bulge = BLUNTING * (after - before).unit().cross(ring.at(index) - before);
            1.0 / (variance + (bulge * bulge - 2.0 * variance).max(0.0))
        };
        let weights = (ring.count..2 * ring.count).map(weight).collect();
        Self { image, ring, quality, weights, searches: Cell::new(searches) }
    }

    /// Uses up a search, if one is left.
    pub fn spend_search(&self) -> bool {
        self.searches.replace(self.searches.get().saturating_sub(1)) > 0
    }

    pub fn weight(&self, index: usize) -> f32 {
        self.weights[index % self.ring.count]
    }

    /// From the first point of `range` to its last.
    pub fn chord(&self, range: Range<usize>) -> Point {
        self.ring.at(range.end - 1) - self.ring.at(range.start)
    }

    pub fn spread(&self, range: Range<usize>) -> Spread {
        let mut moments = Moments::about(self.ring.at(range.start));
        range.clone().for_each(|index| moments.add(self.ring.at(index), self.weight(index)));
        moments.spread(self.chord(range))
    }

    pub fn part(&self, range: Range<usize>, arc: Arc) -> Part {
        Part { start: self.ring.count + range.start % self.ring.count, count: range.len(), arc }
    }

    /// The place on the edge where a part starts.
    pub fn start_of(&self, part: &Part) -> Point {
        self.ring.at(part.start - 1).lerp(self.ring.at(part.start), 0.5)
    }

    /// The straight distance between a part's ends.
    pub fn span(&self, part: &Part) -> f32 {
        (self.ring.at(part.end() - 1).lerp(self.ring.at(part.end()), 0.5) - self.start_of(part)).length()
    }

    /// The index in `range` of the point that is nearest to `point`.
    pub fn nearest(&self, range: Range<usize>, point: Point) -> usize {
        let start = range.start;
        range.min_by_key(|&index| (self.ring.at(index) - point).length().to_bits()).unwrap_or(start)
    }
}
