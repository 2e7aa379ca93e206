//! Gathers what a saved cache needs besides its bitmaps to lay out text alone: shaping rules, and hinted metrics.

use super::draw::GlyphMetrics;
use super::font::{Font, Source};
use super::key::{fitting, fitting_options};
use crate::error::{Result, optional};
use crate::font::ShapingRules;
use crate::limits::MAX_COORDINATE;
use crate::memory;
use crate::pack::{BitmapKey, FittedGlyph, FittedMetrics};
use crate::render::RenderOptions;
use crate::shape::Transform;

impl Font {
    /// The rules that lead from characters to the glyphs that a cache holds, which ascend.
    pub(super) fn rules_to_save(&self, held: &[u32]) -> Result<Option<ShapingRules>> {
        let pack = match &self.shared.source {
            #[cfg(feature = "text")]
            Source::File(typeface) => {
                let kerner =
                    self.shared.kerner.get().filter(|_| held.len() <= crate::limits::MAX_SAVED_KERNED_GLYPHS);
                let pairs = kerner.map(|kerner| optional(kerner.pairs(held))).transpose()?;
                return Ok(Some(ShapingRules {
                    computed_kerning: pairs.flatten(),
                    ..typeface.rules_for_cache(held)?
                }));
            }
            #[cfg(not(feature = "text"))]
            Source::File(_) => return Ok(None),
            Source::Pack(pack) => pack,
        };
        let Some(mut rules) = pack.rules()? else { return Ok(None) };
        let others =
            self.try_characters()?.into_iter().filter(|(_, glyph)| held.binary_search(glyph).is_err());
        memory::extend(&mut rules.unlisted, others)?;
        rules.unlisted.sort_unstable();
        rules.unlisted.dedup_by_key(|entry| entry.0);
        Ok(Some(rules))
    }

    /// The metrics of each hinted bitmap's glyph, under its own scale and under none, which is how layouts ask.
    pub(super) fn metrics_to_save<'a>(
        &self,
        keys: impl Iterator<Item = &'a BitmapKey>,
    ) -> Result<FittedMetrics> {
        let mut wanted = Vec::new();
        for key in keys {
            let Some(scaled) = fitting_options(&key.style) else { continue };
            let scaled = scaled.with_hinting(self.chosen_hinting(scaled.hinting));
            let both = [scaled, scaled.with_transform(Transform::IDENTITY)];
            let fitted = both.into_iter().filter(|options| options.fitted_axes().x);
            memory::extend(&mut wanted, fitted.map(|options| (options, key.glyph)))?;
        }
        wanted.sort_unstable_by_key(|(options, glyph)| (fitting(options), *glyph));
        wanted.dedup_by_key(|(options, glyph)| (fitting(options), *glyph));
        let mut saved = FittedMetrics { has_own_hints: self.has_own_hints(), glyphs: Vec::new() };
        for (options, glyph) in wanted {
            let Some(metrics) = optional(self.glyph_metrics(glyph, &options))? else { continue };
            let lengths = [metrics.advance, metrics.left_bearing_change, metrics.right_bearing_change];
            if lengths.iter().all(|length| length.abs() <= MAX_COORDINATE) {
                memory::push(&mut saved.glyphs, FittedGlyph { fitting: fitting(&options), glyph, lengths })?;
            }
        }
        Ok(saved)
    }

    /// Whether the font, or the one that a cache was saved for, comes with hints.
    pub(super) fn has_own_hints(&self) -> bool {
        match &self.shared.source {
            Source::File(typeface) => typeface.has_own_hints(),
            Source::Pack(saved) => saved.fitted.has_own_hints,
        }
    }

    /// What a saved cache says of a glyph that the options fit in x.
    pub(super) fn saved_metrics(&self, glyph: u32, options: &RenderOptions) -> Option<GlyphMetrics> {
        let Source::Pack(saved) = &self.shared.source else { return None };
        let chosen = options.with_hinting(self.chosen_hinting(options.hinting));
        let [advance, left_bearing_change, right_bearing_change] =
            saved.fitted.get(fitting(&chosen), glyph)?;
        Some(GlyphMetrics { advance, left_bearing_change, right_bearing_change })
    }
}
