//! A font's computed side bearings.

use super::Font;
use crate::error::Result;
use crate::spacing::{Spacer, SpacingOptions};

impl Font {
    /// Finds side bearings from this font's shapes. The result holds no reference to this handle.
    pub fn spacer(&self, options: &SpacingOptions) -> Result<Spacer> {
        Spacer::new(self.typeface_for("outlines to space")?, options)
    }
}
