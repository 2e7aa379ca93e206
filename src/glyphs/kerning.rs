//! A font's way to computed kerning.

use super::Font;
use crate::error::Result;
use crate::kern::{KernOptions, Kerner};

impl Font {
    /// A kerner for this font's shapes. It takes no notice of the font's own kerning, and holds no
    /// reference to this handle.
    pub fn kerner(&self, options: &KernOptions) -> Result<Kerner> {
        Kerner::new(self.typeface_for("outlines to kern")?.duplicate(), options)
    }
}
