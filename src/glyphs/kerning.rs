//! Chooses between a font's own kerning and that which [`kern`](crate::kern) computes from its shapes.

use super::{Font, GlyphScript, KerningPair};
use crate::error::Result;
use crate::kern::{KernOptions, Kerner};

/// Whose kerning a layout, an atlas or a pack uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KerningSource {
    /// The font's own.
    #[default]
    Font,
    /// No kerning.
    None,
    /// Computed from the shapes, whatever the font has. A pack has no shapes, and keeps what it was made with.
    Optical,
    /// The font's own if it has any, or else computed.
    Fallback,
}

impl Font {
    /// A kerner for this font's shapes. It takes no notice of the font's own kerning, and holds no
    /// reference to this handle.
    pub fn kerner(&self, options: &KernOptions) -> Result<Kerner> {
        Kerner::new(self.typeface_for("outlines to kern")?.duplicate(), options)
    }

    /// The same font, whose computed kerning has these settings. Layouts, atlases and packs use it under
    /// [`KerningSource::Optical`] and [`KerningSource::Fallback`]. An instance made from it has the default settings.
    pub fn with_kern_options(&self, options: &KernOptions) -> Result<Self> {
        let kerner = self.kerner(options)?;
        let font = Self::from_file(self.typeface_for("outlines to kern")?.duplicate());
        font.shared.kerner.get_or_init(|| kerner);
        Ok(font)
    }

    /// The kerning among some glyphs, ascending by left and then right glyph. The font's own is what a shaper
    /// gives the two glyphs in their own script, less any rules that depend on a context.
    pub fn kerning_pairs(&self, glyphs: &[u32], source: KerningSource) -> Result<Vec<KerningPair>> {
        match self.kerner_for(source)? {
            Some(kerner) => kerner.pairs(glyphs),
            None if source == KerningSource::None => Ok(Vec::new()),
            None => self.designed_kerning(glyphs),
        }
    }

    /// The script of each glyph that is used in only one. This is for the tools, and is not promised.
    #[doc(hidden)]
    pub fn glyph_scripts(&self) -> Result<Vec<Option<GlyphScript>>> {
        self.typeface_for("scripts")?.glyph_scripts()
    }

    /// The font's shared kerner, if `source` asks for computed kerning here.
    pub(crate) fn kerner_for(&self, source: KerningSource) -> Result<Option<&Kerner>> {
        let is_computed =
            source == KerningSource::Optical || (source == KerningSource::Fallback && !self.has_kerning());
        if !is_computed || self.typeface().is_none() {
            return Ok(None);
        }
        if self.shared.kerner.get().is_none() {
            // If another thread was quicker, its kerner is the same.
            _ = self.shared.kerner.set(self.kerner(&KernOptions::default())?);
        }
        Ok(self.shared.kerner.get())
    }
}
