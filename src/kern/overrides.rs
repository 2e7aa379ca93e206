//! The pairs whose kerns the caller has fixed.

use super::options::distinct;
use crate::error::Result;
use crate::font::KerningPair;
use crate::memory;

/// Each pair once, ascending by left and then right glyph.
pub(super) struct Overrides(Vec<KerningPair>);

impl Overrides {
    pub fn new(pairs: &[KerningPair]) -> Result<Self> {
        distinct(pairs).map(Self)
    }

    pub fn pairs(&self) -> &[KerningPair] {
        &self.0
    }

    #[inline]
    pub fn get(&self, left: u32, right: u32) -> Option<f32> {
        let place = self.0.binary_search_by_key(&(left, right), |pair| (pair.left, pair.right)).ok()?;
        Some(self.0[place].value)
    }

    /// The overrides that have both their glyphs among `glyphs`.
    pub fn among(&self, glyphs: &[u32]) -> Result<Vec<KerningPair>> {
        if self.0.is_empty() {
            return Ok(Vec::new());
        }
        let mut glyphs = memory::copy(glyphs)?;
        glyphs.sort_unstable();
        let is_listed = |glyph| glyphs.binary_search(&glyph).is_ok();
        memory::collect(self.0.iter().copied().filter(|pair| is_listed(pair.left) && is_listed(pair.right)))
    }
}
