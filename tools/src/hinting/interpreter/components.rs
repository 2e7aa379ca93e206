//! Keeps a simple glyph as it is hinted at each size, since one letter is a component of dozens of others.

use super::outline::Phantoms;
use super::{Error, Size, Version};
use crate::sfnt::Point;
use glyphfield::interpreter::Work;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// What hinting a glyph gave.
#[derive(Debug)]
pub(super) struct Hinted {
    pub points: Vec<Point>,
    pub phantoms: Phantoms,
    pub work: Work,
}

/// One glyph's results, for one program in one instance of a font. Threads may share it.
#[derive(Debug, Default)]
pub struct HintedComponents(Mutex<HashMap<(u16, Version), Arc<Hinted>>>);

impl HintedComponents {
    pub(super) fn at(
        &self,
        size: &Size,
        hint: impl FnOnce() -> Result<Hinted, Error>,
    ) -> Result<Arc<Hinted>, Error> {
        let key = (size.ppem(), size.version());
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(hinted) = known.get(&key) {
            return Ok(hinted.clone());
        }
        let hinted = Arc::new(hint()?);
        known.insert(key, hinted.clone());
        Ok(hinted)
    }
}
