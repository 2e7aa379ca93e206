//! What auto-hinting knows about a font as a whole. Each part is found when it is first needed, and then kept.

use super::grouping::Grouping;
use crate::hint::{FaceHints, Script};
use std::sync::OnceLock;

#[derive(Default)]
pub(super) struct FaceAnalysis {
    /// The glyphs of ASCII. Text that has no others is hinted without reading the whole character map.
    pub ascii: OnceLock<AsciiGlyphs>,
    /// Each glyph's group.
    pub grouping: OnceLock<Grouping>,
    /// What the glyphs of each group share, by the group's index, unless it is one of those below.
    pub group_hints: OnceLock<Box<[OnceLock<Box<FaceHints>>]>>,
    /// What mathematical signs share. ASCII has one, and should not need that whole list.
    pub operator_hints: OnceLock<FaceHints>,
    /// The zones and standard widths of each script that can be asked for by name.
    pub face_hints: [OnceLock<FaceHints>; Script::ALL.len()],
    pub is_italic: OnceLock<bool>,
}

pub(super) struct AsciiGlyphs {
    pub all: GlyphSet,
    pub plus: Option<u32>,
}

/// A set of a font's glyphs, with a bit for each.
#[derive(Default)]
pub(super) struct GlyphSet {
    words: Vec<u64>,
}

impl GlyphSet {
    /// Ids far past `glyph_count`, which a damaged character map may give, are left out.
    pub fn new(glyph_count: u32, glyphs: impl Iterator<Item = u32>) -> Self {
        let mut words = vec![0; glyph_count.div_ceil(64) as usize];
        for glyph in glyphs {
            if let Some(word) = words.get_mut(glyph as usize / 64) {
                *word |= 1 << (glyph % 64);
            }
        }
        Self { words }
    }

    #[inline]
    pub fn contains(&self, glyph: u32) -> bool {
        self.words.get(glyph as usize / 64).is_some_and(|word| (word >> (glyph % 64)) & 1 != 0)
    }
}
