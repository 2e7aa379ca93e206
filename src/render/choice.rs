//! Chooses what a glyph is drawn from. The options alone decide, so earlier calls never change the pixels.

use super::{Effect, FieldSource, Ramp, RenderOptions, Sampling, wanted_range};

/// From this many pixels to the em, building an adaptive field and reading it once is quicker than reading the exact
/// one. Below it the exact field wins a first draw, by about thirty times at text sizes.
const ADAPTIVE_FROM_SIZE: f32 = 1024.0;
/// A field that reaches further than this many ems has so many cells that it never wins.
const MAX_ADAPTIVE_REACH: f32 = 1.0 / 32.0;

/// What a drawing is made from, where there is an outline to make any of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// The outline's area under each pixel.
    Coverage,
    ExactField,
    AdaptiveField,
}

#[inline]
pub(crate) fn choose(options: &RenderOptions) -> Method {
    match options.source {
        FieldSource::Adf => Method::AdaptiveField,
        FieldSource::Exact => Method::ExactField,
        FieldSource::Auto if !reads_distances(options) => Method::Coverage,
        // That pattern follows the sizes of an adaptive field's cells.
        FieldSource::Auto if options.sampling == Sampling::Adaptive => Method::AdaptiveField,
        FieldSource::Auto if repays_adaptive_field(options) => Method::AdaptiveField,
        FieldSource::Auto => Method::ExactField,
    }
}

/// A hinted effect needs the exact field, to [follow its fill](super::fitted).
fn repays_adaptive_field(options: &RenderOptions) -> bool {
    let (size, _) = options.pixels_per_em();
    size >= ADAPTIVE_FROM_SIZE && wanted_range(options) <= MAX_ADAPTIVE_REACH && options.grid(false).is_none()
}

/// Gamma is not among these, since it is a curve on the finished coverage.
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
