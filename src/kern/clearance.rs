//! Finds how near two glyphs come, from the least white beside each in thin horizontal bands.
//!
//! This limits the kern of every method, so that no pair is made to touch and no accent hits its neighbour.

use crate::profile::{Silhouette, gaps, least};

const BANDS: usize = 96;
/// In cap heights: the bands run from below descenders to above stacked accents.
const LOWEST: f32 = -0.45;
const HIGHEST: f32 = 1.55;
/// In ems. Ink that stands out this far from a letter's body is its accent's.
const LEAST_PROTRUSION: f32 = 0.005;

type Bands = [f32; BANDS];

/// The least white beside one side of a glyph, in thin bands. Each band also answers for its two
/// neighbours, so that ink which passes just above or below other ink counts as facing it.
#[derive(Clone)]
pub(super) struct Clearance {
    ink: Bands,
    /// The same for the accents alone, if any shows on this side.
    accents: Option<Box<Bands>>,
}

fn widened(bands: Bands) -> Bands {
    std::array::from_fn(|band| least(&bands[band.saturating_sub(1)..BANDS.min(band + 2)]))
}

/// The bands in which `whole` reaches farther than `body`.
fn protrusions(whole: &Bands, body: &Bands) -> Option<Bands> {
    let protrudes = |band: usize| whole[band] + LEAST_PROTRUSION < body[band];
    let bands = std::array::from_fn(|band| if protrudes(band) { whole[band] } else { f32::INFINITY });
    least(&bands).is_finite().then_some(bands)
}

fn include(own: &mut Bands, other: &Bands) {
    own.iter_mut().zip(other).for_each(|(own, &other)| *own = own.min(other));
}

impl Clearance {
    /// The left and right side of a glyph in a font whose cap height is `unit`. `body` is the glyph without its accents.
    pub fn of(glyph: &Silhouette, body: Option<&Silhouette>, unit: f32) -> [Self; 2] {
        let floors =
            std::array::from_fn(|band| unit * (LOWEST + (HIGHEST - LOWEST) * band as f32 / BANDS as f32));
        let whole = glyph.bearings::<BANDS>(&floors);
        let body = body.map(|body| body.bearings(&floors));
        let left = body.as_ref().and_then(|body| protrusions(&whole.left, &body.left));
        let right = body.as_ref().and_then(|body| protrusions(&whole.right, &body.right));
        // Widening one side of each pair is enough.
        [
            Self { ink: whole.left, accents: left.map(Box::new) },
            Self { ink: widened(whole.right), accents: right.map(widened).map(Box::new) },
        ]
    }

    /// Makes this side reach as far as `other` wherever that reaches farther.
    pub fn include(&mut self, other: &Self) {
        include(&mut self.ink, &other.ink);
        if let Some(accents) = &other.accents {
            include(self.accents.get_or_insert_with(|| accents.clone()), accents);
        }
    }

    /// The least white beside this side's accents, if it has any.
    pub fn accent_bearing(&self) -> Option<f32> {
        self.accents.as_deref().map(|accents| least(accents))
    }

    /// The unkerned gap from this right side to the `next` left side. It is infinite if they never face.
    pub fn gap_to(&self, next: &Self) -> f32 {
        least(&gaps(&self.ink, &next.ink))
    }

    /// The same where an accent of either faces the other.
    #[inline]
    pub fn accent_gap_to(&self, next: &Self) -> f32 {
        let gap = |accents: &Option<Box<Bands>>, ink| {
            accents.as_deref().map_or(f32::INFINITY, |accents| least(&gaps(accents, ink)))
        };
        gap(&self.accents, &next.ink).min(gap(&next.accents, &self.ink))
    }
}

/// The most negative kern that leaves `min_gap` of a `gap`, or all of it if it is narrower already.
pub(super) fn tightest_kern(gap: f32, min_gap: f32) -> f32 {
    (min_gap - gap).min(0.0)
}
