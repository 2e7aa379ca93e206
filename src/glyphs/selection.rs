//! Decides which glyphs a pack needs in order to draw its text as the font does, and which rules it keeps.

use super::KerningSource;
use super::font::{Font, ascending};
use crate::error::Result;
#[cfg(feature = "text")]
use crate::font::FeatureChoice;
use crate::font::ShapingRules;

const SOFT_HYPHEN: char = '\u{AD}';

/// What a pack is to draw. It also gets the ligatures, joined forms, mirrored brackets and accented letters that any
/// text of the same characters can need.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PackSelection<'a> {
    /// Glyphs by their ids, and so the characters that they show.
    pub glyphs: &'a [u32],
    /// More characters. They may be variation selectors, or accented letters that the font makes from parts.
    pub text: &'a str,
    /// OpenType features to keep besides those that apply unasked, or to leave out: "smcp,-locl". `*` stands for all.
    pub features: &'a str,
}

setters!(PackSelection<'a> {
    with_glyphs(glyphs: &'a [u32]),
    with_text(text: &'a str),
    with_features(features: &'a str),
});

impl Font {
    /// The glyphs that a selection names or has the characters of, and glyph 0. They ascend.
    pub(super) fn asked_glyphs(&self, selection: &PackSelection<'_>) -> Result<Vec<u32>> {
        let of_text = selection.text.chars().filter_map(|character| self.glyph_for(character));
        // A line that breaks at a soft hyphen ends in a hyphen.
        let may_break = selection.text.contains(SOFT_HYPHEN)
            || self.glyph_for(SOFT_HYPHEN).is_some_and(|glyph| selection.glyphs.contains(&glyph));
        let hyphen = self.glyph_for('-').filter(|_| may_break);
        ascending(selection.glyphs.iter().copied().chain(of_text).chain(hyphen).chain([0]))
    }
}

#[cfg(feature = "text")]
impl Font {
    /// The characters of a text that the font neither has nor can make from others, each once. Invisible ones, such as
    /// joiners, need no glyph. It fails for a pack.
    pub fn lacking_characters(&self, text: &str) -> Result<Vec<char>> {
        self.typeface_for("rules for making characters")?.lacking_characters(text)
    }

    /// The glyphs that a pack of a selection has, unless some are faulty. They ascend.
    pub fn glyphs_to_pack(&self, selection: &PackSelection<'_>) -> Result<Vec<u32>> {
        let typeface = self.typeface_for("outlines to pack")?;
        let features = FeatureChoice::parse(selection.features)?;
        typeface.closure(&self.asked_glyphs(selection)?, selection.text, &features)
    }

    /// Leaving out the feature `kern` leaves out the font's own kerning.
    pub(super) fn kerning_to_pack(
        &self,
        selection: &PackSelection<'_>,
        source: KerningSource,
    ) -> Result<KerningSource> {
        let is_left_out = FeatureChoice::parse(selection.features)?.leaves_out(b"kern");
        Ok(if is_left_out && self.kerner_for(source)?.is_none() { KerningSource::None } else { source })
    }

    /// The rules of a pack of `glyphs`. They kern only if the kerning is the font's own.
    pub(super) fn rules_to_pack(
        &self,
        glyphs: &[u32],
        selection: &PackSelection<'_>,
        source: KerningSource,
    ) -> Result<Option<ShapingRules>> {
        let mut features = FeatureChoice::parse(selection.features)?;
        if source == KerningSource::None || self.kerner_for(source)?.is_some() {
            features.leave_out(b"kern")?;
        }
        self.typeface_for("outlines to pack")?.rules_for_pack(glyphs, &features)
    }
}

#[cfg(not(feature = "text"))]
impl Font {
    /// The glyphs that a pack of a selection has, unless some are faulty. Without the feature `text`, none are added.
    pub fn glyphs_to_pack(&self, selection: &PackSelection<'_>) -> Result<Vec<u32>> {
        use crate::error::{ensure, error};
        self.typeface_for("outlines to pack")?;
        ensure!(selection.features.is_empty(), Unsupported, "this build leaves out text, and so features");
        match selection.text.chars().find(|&character| self.glyph_for(character).is_none()) {
            Some(lacking) => {
                Err(error!(NotFound, "the font has no glyph for {lacking:?} (U+{:04X})", u32::from(lacking)))
            }
            None => self.asked_glyphs(selection),
        }
    }

    pub(super) fn kerning_to_pack(
        &self,
        _: &PackSelection<'_>,
        source: KerningSource,
    ) -> Result<KerningSource> {
        Ok(source)
    }

    pub(super) fn rules_to_pack(
        &self,
        _: &[u32],
        _: &PackSelection<'_>,
        _: KerningSource,
    ) -> Result<Option<ShapingRules>> {
        Ok(None)
    }
}
