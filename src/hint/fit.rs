//! Places a glyph's edges on the pixel grid at one size. Positions here are in pixels.

use super::warp::{Knot, Knots, SEAM};
use super::{AxisHints, Edge, EdgeKind, FaceHints, GlyphHints, Link, Warp, Zone};
use crate::simd::nearest;
use smallvec::SmallVec;

/// An edge this far outside a zone, in ems, still belongs to it.
const ZONE_REACH: f32 = 0.012;
/// The x-height is rounded up from this fraction, because small letters need the room.
const X_HEIGHT_ROUNDS_UP: f32 = 0.4;
/// A stem takes a standard width that is within this share of it and this many pixels.
const STANDARD_SHARE: f32 = 0.2;
const STANDARD_PIXELS: f32 = 0.35;
/// The most that rounding changes the width of a stem wider than a pixel.
const MAX_WIDTH_CHANGE: f32 = 0.35;
/// Strokes from this width up to a pixel become one pixel; thinner ones grow in proportion.
const THIN_STEM: f32 = 0.62;
const THIN_SERIF: f32 = 0.7;
/// The most that a stem's middle moves from where its neighbours would put it.
const MAX_SHIFT: f32 = 0.8;
/// The space between two placed edges may shrink or grow by this factor.
const MAX_SQUEEZE: f32 = 2.0;
const MAX_STRETCH: f32 = 3.0;
/// A counter at least this wide keeps a whole pixel.
const OPEN_COUNTER: f32 = 0.7;
/// Flat edges from this length, in ems, are worth rounding without a stem.
const LONE_EDGE_LENGTH: f32 = 0.05;

/// The pixel grid as a glyph sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    /// Pixels per em across, if that axis is fitted.
    pub across: Option<f32>,
    pub up: f32,
    /// How far rounding the advance moves the middle of the glyph's space, in pixels.
    pub centring: f32,
    /// Black-and-white strokes must be whole pixels.
    pub is_mono: bool,
}

pub(crate) fn fit(glyph: &GlyphHints, face: &FaceHints, grid: Grid) -> Warp {
    let mut warp = Warp::default();
    let mut placed: SmallVec<[f32; 64]> = SmallVec::new();
    for (axis, size) in [grid.across, Some(grid.up)].into_iter().enumerate() {
        let Some(size) = size else { continue };
        let hints = &glyph.axes[axis];
        placed.clear();
        placed.resize(hints.edges.len(), f32::NAN);
        let mut fitter = Fitter {
            hints,
            standards: &face.widths[axis],
            size,
            is_mono: grid.is_mono,
            scale: 1.0,
            shift: if axis == 0 { grid.centring } else { 0.0 },
            placed: &mut placed,
        };
        if axis == 0 {
            fitter.place_rhythm();
        } else {
            fitter.place_zones(&face.zones);
        }
        fitter.finish(&mut warp[axis].knots);
    }
    warp
}

struct Fitter<'a> {
    hints: &'a AxisHints,
    standards: &'a [f32],
    size: f32,
    is_mono: bool,
    /// Where edges go while none is placed.
    scale: f32,
    shift: f32,
    /// Each edge's place, or NaN.
    placed: &'a mut [f32],
}

impl Fitter<'_> {
    fn design(&self, edge: usize) -> f32 {
        self.hints.edges[edge].position * self.size
    }

    fn is_placed(&self, edge: usize) -> bool {
        !self.placed[edge].is_nan()
    }

    fn neighbours(&self, edge: usize) -> (Option<usize>, Option<usize>) {
        (
            (0..edge).rfind(|&other| self.is_placed(other)),
            (edge + 1..self.placed.len()).find(|&other| self.is_placed(other)),
        )
    }

    /// Where the placed edges carry an edge that is not placed.
    fn carried(&self, edge: usize) -> f32 {
        let design = self.design(edge);
        match self.neighbours(edge) {
            (Some(low), Some(high)) => {
                let share = (design - self.design(low)) / (self.design(high) - self.design(low)).max(SEAM);
                self.placed[low] + share * (self.placed[high] - self.placed[low])
            }
            (Some(only), None) | (None, Some(only)) => {
                self.placed[only] + (design - self.design(only)) * self.scale
            }
            (None, None) => design * self.scale + self.shift,
        }
    }

    fn width(&self, stem: &Link) -> f32 {
        let own = self.design(stem.upper) - self.design(stem.lower);
        let is_close =
            |standard: &f32| (standard - own).abs() <= (STANDARD_SHARE * standard).min(STANDARD_PIXELS);
        let width = self.standards.iter().map(|standard| standard * self.size).find(is_close).unwrap_or(own);
        match width {
            _ if self.is_mono => nearest(width).max(1.0),
            ..1.0 => (width / if stem.is_serif { THIN_SERIF } else { THIN_STEM }).min(1.0),
            _ => width + (nearest(width) - width).clamp(-MAX_WIDTH_CHANGE, MAX_WIDTH_CHANGE),
        }
    }

    /// Whether two edges may lie at these places without folding, tearing or closing a counter.
    fn may_space(&self, low: usize, high: usize, gap: f32) -> bool {
        let designed = self.design(high) - self.design(low);
        let [below, above] = [low, high].map(|edge| &self.hints.edges[edge]);
        if gap.abs() < SEAM {
            // Like edges may merge, as a round top does with a flat one; facing ones only if they do not overlap.
            return designed < 0.6 && (below.is_upper == above.is_upper || !overlap(below, above));
        }
        let is_counter =
            below.is_upper && !above.is_upper && designed >= OPEN_COUNTER && overlap(below, above);
        gap * MAX_SQUEEZE >= designed && gap <= designed * MAX_STRETCH + SEAM && (!is_counter || gap >= 0.99)
    }

    fn may_place(&self, edge: usize, place: f32) -> bool {
        let (low, high) = self.neighbours(edge);
        low.is_none_or(|low| self.may_space(low, edge, place - self.placed[low]))
            && high.is_none_or(|high| self.may_space(edge, high, self.placed[high] - place))
    }

    fn try_place(&mut self, edge: usize, place: f32) -> bool {
        let fits = !self.is_placed(edge) && self.may_place(edge, place);
        if fits {
            self.placed[edge] = place;
        }
        fits
    }

    fn try_place_stem(&mut self, stem: &Link, low: f32, width: f32) -> bool {
        if !self.try_place(stem.lower, low) {
            return false;
        }
        let fits = self.try_place(stem.upper, low + width);
        if !fits {
            self.placed[stem.lower] = f32::NAN;
        }
        fits
    }

    /// Puts the letter's body on its zones, then keeps each accent a pixel clear of it.
    fn place_zones(&mut self, zones: &[Zone]) {
        let AxisHints { edges, parts, .. } = self.hints;
        let x_height = zones.iter().position(|zone| zone.is_top);
        let size = self.size;
        let line = |zone: usize| {
            nearest(
                zones[zone].position * size
                    + if x_height == Some(zone) { 0.5 - X_HEIGHT_ROUNDS_UP } else { 0.0 },
            )
        };
        if let Some(zone) = x_height.filter(|&zone| line(zone) >= 3.0) {
            self.scale = line(zone) / (zones[zone].position * size);
        }
        let height = |part: &(usize, usize)| edges[part.1].position - edges[part.0].position;
        let Some(body) = (0..parts.len()).max_by(|&a, &b| height(&parts[a]).total_cmp(&height(&parts[b])))
        else {
            return;
        };
        for (index, edge) in edges.iter().enumerate() {
            let past =
                |zone: usize| (edge.position - zones[zone].position) * if edge.is_upper { 1.0 } else { -1.0 };
            let outside = |zone: usize| (-past(zone)).max(past(zone) - zones[zone].overshoot);
            let is_in_body = edge.position <= edges[parts[body].1].position + ZONE_REACH;
            let zone = (0..zones.len())
                .filter(|&zone| {
                    is_in_body && zones[zone].is_top == edge.is_upper && outside(zone) <= ZONE_REACH
                })
                .filter(|&zone| {
                    edge.position >= edges[parts[body].0].position - ZONE_REACH
                        || zones[zone].position.abs() < ZONE_REACH
                })
                .min_by(|&a, &b| outside(a).total_cmp(&outside(b)));
            if let Some(zone) = zone {
                let overshoots = past(zone) > 0.5 * zones[zone].overshoot;
                let overshoot = if overshoots { nearest(zones[zone].overshoot * size) } else { 0.0 };
                let place = line(zone) + if edge.is_upper { overshoot } else { -overshoot };
                // A zone outranks the limits on spacing, as long as the order holds.
                if self
                    .neighbours(index)
                    .0
                    .is_none_or(|low| self.placed[low] < place || self.may_space(low, index, 0.0))
                {
                    self.placed[index] = place;
                }
            }
        }
        if !zones.is_empty() {
            (body + 1..parts.len()).for_each(|part| self.keep_clear(parts[part - 1], parts[part].0, 1.0));
            (0..body).rev().for_each(|part| self.keep_clear(parts[part + 1], parts[part].1, -1.0));
        }
    }

    /// Places `edge` at least a pixel beyond the part before it, in the direction `outwards`.
    fn keep_clear(&mut self, inner: (usize, usize), edge: usize, outwards: f32) {
        self.complete_stems();
        let facing = if outwards > 0.0 { inner.1 } else { inner.0 };
        // Without a placed edge to keep clear of, as in an equals sign, the stems are better placed by themselves.
        if self.is_placed(facing) && !self.is_placed(edge) {
            let gap = nearest((self.design(edge) - self.design(facing)).abs()).max(1.0);
            let place = nearest(self.placed[facing]) + outwards * gap;
            let (low, high) = self.neighbours(edge);
            if (if outwards > 0.0 { high } else { low }).is_none() || self.may_place(edge, place) {
                self.placed[edge] = place;
            }
        }
    }

    /// Spaces up to three stems by whole pixels from each other, so that n, u and m keep one rhythm.
    fn place_rhythm(&mut self) {
        let mut stems: SmallVec<[Link; 8]> = SmallVec::new();
        for stem in &self.hints.stems {
            if stems.iter().all(|other| other.upper < stem.lower || stem.upper < other.lower) {
                stems.push(*stem);
            }
        }
        if !(2..=3).contains(&stems.len()) {
            return;
        }
        stems.sort_by_key(|stem| stem.lower);
        let middle = |stem: &Link| 0.5 * (self.design(stem.lower) + self.design(stem.upper));
        let pitch = (middle(&stems[stems.len() - 1]) - middle(&stems[0])) / (stems.len() - 1) as f32;
        let mut lows = [0.0; 3];
        let mut drift = 0.0;
        for (index, stem) in stems.iter().enumerate() {
            if let Some(before) = stems[..index].last() {
                let own = middle(stem) - middle(before);
                let step = if (own - pitch).abs() < 0.05 * pitch { pitch } else { own };
                let least = nearest(self.width(before) + 1.3);
                lows[index] = lows[index - 1]
                    + nearest(step + 0.5 * (self.width(before) - self.width(stem))).max(least);
            }
            drift += middle(stem) + self.shift - (lows[index] + 0.5 * self.width(stem));
        }
        let start = nearest(drift / stems.len() as f32);
        let shift = |(stem, low): (&Link, f32)| (start + low + 0.5 * self.width(stem) - middle(stem)).abs();
        if stems.iter().zip(lows).map(shift).all(|shift| shift <= 1.2) {
            for (stem, low) in stems.iter().zip(lows) {
                self.try_place_stem(stem, start + low, self.width(stem));
            }
        }
    }

    /// Gives each stem that has one edge placed its other one.
    fn complete_stems(&mut self) {
        self.hints.stems.iter().for_each(|stem| self.complete_stem(stem));
    }

    fn complete_stem(&mut self, stem: &Link) {
        match (self.is_placed(stem.lower), self.is_placed(stem.upper)) {
            (true, false) => self.try_place(stem.upper, self.placed[stem.lower] + self.width(stem)),
            (false, true) => self.try_place(stem.lower, self.placed[stem.upper] - self.width(stem)),
            _ => false,
        };
    }

    fn place_stem(&mut self, stem: &Link) {
        let width = self.width(stem);
        let ideal = 0.5 * (self.carried(stem.lower) + self.carried(stem.upper) - width);
        let aligned = |offset: f32| {
            let near = nearest(ideal + offset) - offset;
            [near, if near > ideal { near - 1.0 } else { near + 1.0 }]
        };
        let mut lows = [aligned(0.0), aligned(width)];
        let lows = lows.as_flattened_mut();
        lows.sort_by(|a, b| (a - ideal).abs().total_cmp(&(b - ideal).abs()));
        // A stem with no room stays unplaced, and moves with its neighbours.
        let _ =
            lows.iter().any(|&low| (low - ideal).abs() <= MAX_SHIFT && self.try_place_stem(stem, low, width));
    }

    fn finish(mut self, knots: &mut Knots) {
        self.complete_stems();
        for stem in &self.hints.stems {
            if self.is_placed(stem.lower) || self.is_placed(stem.upper) {
                self.complete_stem(stem);
            } else {
                self.place_stem(stem);
            }
        }
        for (index, edge) in self.hints.edges.iter().enumerate() {
            let is_lone = !self.is_placed(index)
                && self.hints.stems.iter().all(|stem| stem.lower != index && stem.upper != index);
            if is_lone && edge.kind == EdgeKind::Flat && edge.length >= LONE_EDGE_LENGTH {
                self.try_place(index, nearest(self.carried(index)));
            }
        }
        for (edge, place) in self.hints.edges.iter().zip(&*self.placed).filter(|entry| !entry.1.is_nan()) {
            let knot = Knot { design: edge.position, fitted: place / self.size };
            match knots.last() {
                Some(last) if last.design >= knot.design => {}
                Some(last) => knots.push(Knot { fitted: knot.fitted.max(last.fitted), ..knot }),
                None => knots.push(knot),
            }
        }
    }
}

fn overlap(a: &Edge, b: &Edge) -> bool {
    a.span.0 < b.span.1 && b.span.0 < a.span.1
}
