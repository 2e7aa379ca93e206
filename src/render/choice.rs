//! Chooses what a glyph is drawn from. The options alone decide, so earlier calls never change the pixels.

use super::{Effect, FieldSource, Ramp, RenderOptions, Sampling};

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
        FieldSource::Auto => Method::ExactField,
    }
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
