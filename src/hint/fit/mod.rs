//! Places a glyph's edges on the pixel grid at one size. Positions here are in pixels.
//!
//! Edges are placed one at a time, the most important first, and a placed edge never moves again.
//!
//! 1. In y, edges in alignment zones go to their zone's row, and accents are kept clear of the letter. In x, two or
//!    three stems are spaced from each other by whole pixels.
//! 2. Each other stem gets a rounded width, and the nearest place at which one of its edges lies between two pixels.
//! 3. Long flat edges that belong to no stem are rounded.
//!
//! An edge is left out if its place would cross a neighbour, close a counter or distort the space between them too
//! much. The placed edges become the knots of a [`Warp`], which carries the rest of the glyph along.

mod zones;

use super::{AxisHints, EdgeKind, FaceHints, GlyphHints, Link};
use crate::field::{Knot, Knots, PixelGrid, Warp, push_knot};
use crate::simd::nearest;
use smallvec::SmallVec;

/// A stem takes a standard width that is within this share of it and this many pixels.
const STANDARD_SHARE: f32 = 0.2;
const STANDARD_PIXELS: f32 = 0.35;
/// The most that rounding changes the width of a stem wider than a pixel.
const MAX_WIDTH_CHANGE: f32 = 0.35;
/// Strokes from this width up to a pixel become one pixel. Thinner ones grow in proportion.
const THIN_STEM: f32 = 0.62;
const THIN_SERIF: f32 = 0.7;
/// The most that a stem's middle moves from where its neighbours would put it.
const MAX_SHIFT: f32 = 0.8;
/// The space between two placed edges may shrink or grow by this factor.
const MAX_SQUEEZE: f32 = 2.0;
const MAX_STRETCH: f32 = 3.0;
/// Edges that are nearer than this have merged.
const MERGED_GAP: f32 = 1.0 / 256.0;
/// Edges may merge only if they are nearer than this in the design.
const MAX_MERGING_GAP: f32 = 0.6;
/// A counter at least this wide keeps a whole pixel.
const OPEN_COUNTER: f32 = 0.7;
/// Flat edges from this length, in ems, are worth rounding without a stem.
const LONE_EDGE_LENGTH: f32 = 0.05;
/// Up to this many stems are spaced together, as in an m.
const MAX_SPACED_STEMS: usize = 3;
/// Stems whose distances are within this share of the mean are meant to be evenly spaced.
const EVEN_SPACING: f32 = 0.05;
/// The gap that is kept after each of those stems, before the next one's place is rounded.
const MIN_STEM_GAP: f32 = 1.3;
/// The most that spacing stems together may move one of them.
const MAX_SPACING_SHIFT: f32 = 1.2;

/// The warp that fits a glyph to `grid`.
#[inline(always)]
pub(crate) fn fit(glyph: &GlyphHints, face: &FaceHints, grid: PixelGrid) -> Warp {
    let mut warp = Warp::default();
    fit_into(glyph, face, grid, &mut warp);
    warp
}

/// The same into an empty warp, which is slow to move.
pub(crate) fn fit_into(glyph: &GlyphHints, face: &FaceHints, grid: PixelGrid, warp: &mut Warp) {
    let mut places = Places::new();
    if let Some(size) = grid.x_size {
        let mut fitter = Fitter::new(&glyph.axes[0], face.stem_widths(), size, grid.is_mono, &mut places);
        fitter.shift = grid.centring;
        fitter.space_stems();
        fitter.finish(&mut warp.x.knots);
    }
    let mut fitter = Fitter::new(&glyph.axes[1], face.bar_widths(), grid.y_size, grid.is_mono, &mut places);
    fitter.place_zones(face);
    fitter.finish(&mut warp.y.knots);
}

/// The places for a stem's lower edge at which one of its edges lies between two pixels, the nearest to `ideal` first.
#[inline]
fn aligned_places(ideal: f32, width: f32) -> [f32; 4] {
    // The two nearest at which the point `offset` above the lower edge is a whole number.
    let aligned = |offset: f32| {
        let near = nearest(ideal + offset) - offset;
        [near, if near > ideal { near - 1.0 } else { near + 1.0 }]
    };
    let [[first, second], [third, fourth]] = [aligned(0.0), aligned(width)];
    let mut places = [first, second, third, fourth];
    places.sort_by(|a, b| (a - ideal).abs().total_cmp(&(b - ideal).abs()));
    places
}

type Places = SmallVec<[f32; 64]>;

/// Fits one axis. Its methods name edges by their indices.
struct Fitter<'a> {
    hints: &'a AxisHints,
    /// In ems.
    standard_widths: &'a [f32],
    /// Pixels per em.
    size: f32,
    is_mono: bool,
    /// How the design is scaled beyond the outermost placed edges.
    scale: f32,
    /// How the design is moved while no edge is placed.
    shift: f32,
    /// Each edge's place, or NaN while it has none.
    places: &'a mut [f32],
}

impl<'a> Fitter<'a> {
    #[inline]
    fn new(
        hints: &'a AxisHints,
        standard_widths: &'a [f32],
        size: f32,
        is_mono: bool,
        places: &'a mut Places,
    ) -> Self {
        places.clear();
        places.resize(hints.edges.len(), f32::NAN);
        Self { hints, standard_widths, size, is_mono, scale: 1.0, shift: 0.0, places }
    }

    /// Where an edge lies without hinting.
    fn design(&self, edge: usize) -> f32 {
        self.hints.edges[edge].position * self.size
    }

    /// Where a stem's middle lies without hinting.
    fn design_middle(&self, stem: &Link) -> f32 {
        0.5 * (self.design(stem.lower) + self.design(stem.upper))
    }

    fn is_placed(&self, edge: usize) -> bool {
        !self.places[edge].is_nan()
    }

    /// The nearest placed edge below `edge`.
    fn placed_below(&self, edge: usize) -> Option<usize> {
        (0..edge).rfind(|&other| self.is_placed(other))
    }

    /// The nearest placed edge above `edge`.
    fn placed_above(&self, edge: usize) -> Option<usize> {
        (edge + 1..self.places.len()).find(|&other| self.is_placed(other))
    }

    /// Where an edge that is not placed lies between those that are.
    fn interpolated(&self, edge: usize) -> f32 {
        let design = self.design(edge);
        match (self.placed_below(edge), self.placed_above(edge)) {
            (Some(low), Some(high)) => {
                let share =
                    (design - self.design(low)) / (self.design(high) - self.design(low)).max(MERGED_GAP);
                self.places[low] + share * (self.places[high] - self.places[low])
            }
            (Some(only), None) | (None, Some(only)) => {
                self.places[only] + (design - self.design(only)) * self.scale
            }
            (None, None) => design * self.scale + self.shift,
        }
    }

    /// The width that a stem is given: a standard one if that is near, and then rounded as far as is allowed.
    fn fitted_width(&self, stem: &Link) -> f32 {
        self.rounded_width(self.design(stem.upper) - self.design(stem.lower), stem.is_serif)
    }

    fn rounded_width(&self, own: f32, is_serif: bool) -> f32 {
        let is_near =
            |standard: &f32| (standard - own).abs() <= (STANDARD_SHARE * standard).min(STANDARD_PIXELS);
        let width =
            self.standard_widths.iter().map(|standard| standard * self.size).find(is_near).unwrap_or(own);
        if self.is_mono {
            nearest(width).max(1.0)
        } else if width < 1.0 {
            let thin = if is_serif { THIN_SERIF } else { THIN_STEM };
            (width / thin).min(1.0)
        } else {
            width + (nearest(width) - width).clamp(-MAX_WIDTH_CHANGE, MAX_WIDTH_CHANGE)
        }
    }

    /// Whether two edges may lie `gap` apart.
    fn allows_gap(&self, low: usize, high: usize, gap: f32) -> bool {
        let designed = self.design(high) - self.design(low);
        let below = &self.hints.edges[low];
        let above = &self.hints.edges[high];
        if gap.abs() < MERGED_GAP {
            // Edges that face the same way may merge, as a round top does with a flat one. Opposite edges may only if
            // they lie in different parts of the glyph, since a stroke or a counter between them would vanish.
            return designed < MAX_MERGING_GAP
                && (below.is_upper == above.is_upper || !below.span.overlaps(above.span));
        }
        let is_open_counter =
            below.is_upper && !above.is_upper && designed >= OPEN_COUNTER && below.span.overlaps(above.span);
        let is_in_proportion = gap * MAX_SQUEEZE >= designed && gap <= designed * MAX_STRETCH + MERGED_GAP;
        is_in_proportion && (!is_open_counter || gap >= 0.99)
    }

    /// Whether an edge may lie at `place`, given its placed neighbours.
    fn allows_place(&self, edge: usize, place: f32) -> bool {
        self.placed_below(edge).is_none_or(|low| self.allows_gap(low, edge, place - self.places[low]))
            && self
                .placed_above(edge)
                .is_none_or(|high| self.allows_gap(edge, high, self.places[high] - place))
    }

    /// Places an edge if it has no place yet and this one is allowed, and says whether it did.
    fn try_place(&mut self, edge: usize, place: f32) -> bool {
        let fits = !self.is_placed(edge) && self.allows_place(edge, place);
        if fits {
            self.places[edge] = place;
        }
        fits
    }

    /// Places both edges of a stem or neither, and says which.
    fn try_place_stem(&mut self, stem: &Link, low: f32, width: f32) -> bool {
        if !self.try_place(stem.lower, low) {
            return false;
        }
        let fits = self.try_place(stem.upper, low + width);
        if !fits {
            self.places[stem.lower] = f32::NAN;
        }
        fits
    }

    /// Spaces two or three stems by whole pixels from each other, so that the counters of n, u and m come out equal.
    fn space_stems(&mut self) {
        let stems = self.separate_stems();
        if !(2..=MAX_SPACED_STEMS).contains(&stems.len()) {
            return;
        }
        let offsets = self.stem_offsets(&stems);
        let fitted_middle = |stem: &Link, low: f32| low + 0.5 * self.fitted_width(stem);
        // The stems move together, by the whole number of pixels that keeps them nearest to the design.
        let mut total_shift = 0.0;
        for (stem, offset) in stems.iter().zip(offsets) {
            total_shift += self.design_middle(stem) + self.shift - fitted_middle(stem, offset);
        }
        let start = nearest(total_shift / stems.len() as f32);
        let stays_near = |(stem, offset): (&Link, f32)| {
            (fitted_middle(stem, start + offset) - self.design_middle(stem)).abs() <= MAX_SPACING_SHIFT
        };
        if stems.iter().zip(offsets).all(stays_near) {
            for (stem, offset) in stems.iter().zip(offsets) {
                self.try_place_stem(stem, start + offset, self.fitted_width(stem));
            }
        }
    }

    /// The stems that overlap no more important one, ascending.
    #[inline]
    fn separate_stems(&self) -> SmallVec<[Link; 8]> {
        let mut stems: SmallVec<[Link; 8]> = SmallVec::new();
        for stem in &self.hints.stems {
            if stems.iter().all(|other| other.upper < stem.lower || stem.upper < other.lower) {
                stems.push(*stem);
            }
        }
        stems.sort_by_key(|stem| stem.lower);
        stems
    }

    /// The whole pixels from the first stem's lower edge to that of each stem.
    fn stem_offsets(&self, stems: &[Link]) -> [f32; MAX_SPACED_STEMS] {
        let last = stems.len() - 1;
        let mean_pitch = (self.design_middle(&stems[last]) - self.design_middle(&stems[0])) / last as f32;
        let mut offsets = [0.0; MAX_SPACED_STEMS];
        for (index, [before, stem]) in stems.array_windows().enumerate() {
            let own_pitch = self.design_middle(stem) - self.design_middle(before);
            let is_even = (own_pitch - mean_pitch).abs() < EVEN_SPACING * mean_pitch;
            let pitch = if is_even { mean_pitch } else { own_pitch };
            let width_before = self.fitted_width(before);
            let step = nearest(pitch + 0.5 * (width_before - self.fitted_width(stem)));
            offsets[index + 1] = offsets[index] + step.max(nearest(width_before + MIN_STEM_GAP));
        }
        offsets
    }

    /// Gives each stem that has one edge placed its other one.
    fn complete_stems(&mut self) {
        for stem in &self.hints.stems {
            self.complete_stem(stem);
        }
    }

    fn complete_stem(&mut self, stem: &Link) {
        match (self.is_placed(stem.lower), self.is_placed(stem.upper)) {
            (true, false) => self.try_place(stem.upper, self.places[stem.lower] + self.fitted_width(stem)),
            (false, true) => self.try_place(stem.lower, self.places[stem.upper] - self.fitted_width(stem)),
            _ => false,
        };
    }

    /// Places a stem with one of its edges between two pixels, as near as it can to where its neighbours would put it.
    /// A stem with no room stays unplaced, and moves with its neighbours.
    fn place_stem(&mut self, stem: &Link) {
        let width = self.fitted_width(stem);
        let ideal = 0.5 * (self.interpolated(stem.lower) + self.interpolated(stem.upper) - width);
        for low in aligned_places(ideal, width) {
            if (low - ideal).abs() <= MAX_SHIFT && self.try_place_stem(stem, low, width) {
                break;
            }
        }
    }

    /// Places the stems and the lone edges that are left, and writes the warp's knots.
    fn finish(mut self, knots: &mut Knots) {
        self.complete_stems();
        for stem in &self.hints.stems {
            if self.is_placed(stem.lower) || self.is_placed(stem.upper) {
                self.complete_stem(stem);
            } else {
                self.place_stem(stem);
            }
        }
        self.place_lone_edges();
        self.write_knots(knots);
    }

    fn place_lone_edges(&mut self) {
        for (index, edge) in self.hints.edges.iter().enumerate() {
            let is_lone = !self.is_placed(index)
                && self.hints.stems.iter().all(|stem| stem.lower != index && stem.upper != index);
            if is_lone && edge.kind == EdgeKind::Flat && edge.length >= LONE_EDGE_LENGTH {
                self.try_place(index, nearest(self.interpolated(index)));
            }
        }
    }

    /// Makes a knot of each placed edge. Their design positions must rise, and their fitted ones must not fall.
    fn write_knots(&self, knots: &mut Knots) {
        for (edge, place) in self.hints.edges.iter().zip(&*self.places) {
            if place.is_nan() {
                continue;
            }
            push_knot(knots, Knot { design: edge.position, fitted: place / self.size });
        }
    }
}
