//! Tells a fault in one glyph from a failure of the whole job, and names the glyph.

use super::Font;
use crate::error::{Error, ErrorKind};

/// Whether a failure to read or clean a glyph says nothing about the others.
pub(crate) fn is_glyph_fault(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::LimitExceeded | ErrorKind::BadFont | ErrorKind::Internal)
}

impl Font {
    /// Puts a glyph's id, character and name before a fault in it. Any other error stays as it is.
    pub(crate) fn naming_glyph(&self, glyph: u32, error: Error) -> Error {
        if !is_glyph_fault(&error) {
            return error;
        }
        let characters = match self.try_characters() {
            Ok(characters) => characters,
            Err(shortage) => return shortage,
        };
        let character = characters.into_iter().find(|&(_, shown)| shown == glyph);
        let code = character.map(|(character, _)| format!("U+{:04X}", u32::from(character)));
        let names: Vec<String> = code.into_iter().chain(self.glyph_name(glyph)).collect();
        match names.is_empty() {
            true => Error::new(error.kind(), format_args!("glyph {glyph}: {error}")),
            false => Error::new(error.kind(), format_args!("glyph {glyph} ({}): {error}", names.join(", "))),
        }
    }
}
