//! Chooses what a glyph is drawn from. The options alone decide, so earlier calls never change the pixels.

use super::{Effect, FieldSource, Ramp, RenderOptions, Sampling, wanted_range};

/// From this many pixels to the em, building an adaptive field and reading it once is quicker than reading the exact
/// one. Below it a first draw is quicker from the exact field, by about thirty times at text sizes.
const ADAPTIVE_FROM_SIZE: f32 = 1024.0;
/// An adaptive field that reaches further than this many ems has so many cells that it is slower at every size.
const MAX_ADAPTIVE_REACH: f32 = 1.0 / 32.0;

/// What the pixels of a glyph that has an outline are made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// The outline's area under each pixel.
    Coverage,
    /// Distances that are measured to the outline for each sample.
    ExactField,
    /// Distances that are interpolated in a quadtree, which is built first.
    AdaptiveField,
}

#[inline]
pub(crate) fn choose(options: &RenderOptions) -> Method {
    match options.source {
        FieldSource::Adf => Method::AdaptiveField,
        FieldSource::Exact => Method::ExactField,
        FieldSource::Auto if !reads_distances(options) => Method::Coverage,
        // Adaptive sampling picks its pattern by the sizes of an adaptive field's cells.
        FieldSource::Auto if options.sampling == Sampling::Adaptive => Method::AdaptiveField,
        FieldSource::Auto if repays_adaptive_field(options) => Method::AdaptiveField,
        FieldSource::Auto => Method::ExactField,
    }
}

/// Whether an adaptive field saves more time than it takes to build. An auto-hinted effect never gets one, because it
/// needs the exact field to [follow its fill](super::fitted).
fn repays_adaptive_field(options: &RenderOptions) -> bool {
    let size = options.pixels_per_em().least;
    size >= ADAPTIVE_FROM_SIZE && wanted_range(options) <= MAX_ADAPTIVE_REACH && !options.is_auto_hinted()
}

/// Whether any option needs distances. Gamma does not, since it is a curve on the finished coverage.
#[inline]
fn reads_distances(options: &RenderOptions) -> bool {
    options.effect != Effect::Fill
        || options.embolden != 0.0
        || options.sampling != Sampling::Auto
        || options.ramp != Ramp::Linear
        || options.outside_cutoff != -0.5
        || options.inside_cutoff != 0.5
        || options.cutoffs_follow_size
        || options.edge_contrast != 0.0
        || options.darkening != 0.0
}
