//! Lists of pairs whose kerns are given and not computed.

use anyhow::Result;
use glyphfield::Font;
use glyphfield::glyphs::{GlyphScript, KerningSource};

/// Where a pair's kern comes from, which decides whether an output states it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Source {
    #[default]
    Computed,
    /// The designer's, in the input. A text format repeats it.
    Input,
    /// The designer's, in the list of pairs that is added to. It is left as it stands there.
    Kept,
    /// The designer's, in a place whose kerns add to the output's. So the output must give it zero.
    Elsewhere,
    Override,
}

/// Two glyphs in the order of the text, as `GPOS` and the source formats have them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pair {
    pub first: u16,
    pub second: u16,
    pub units: i16,
    pub source: Source,
}

impl Pair {
    pub fn glyphs(&self) -> [u16; 2] {
        [self.first, self.second]
    }

    pub fn script(&self, scripts: &[Option<GlyphScript>]) -> Option<GlyphScript> {
        GlyphScript::of_pair(scripts[usize::from(self.first)], scripts[usize::from(self.second)])
    }

    pub fn is_right_to_left(&self, scripts: &[Option<GlyphScript>]) -> bool {
        self.script(scripts).is_some_and(|script| script.is_right_to_left)
    }
}

/// The pairs in ascending order. Of two with the same glyphs, the later stays.
pub(super) fn distinct(mut pairs: Vec<Pair>) -> Vec<Pair> {
    pairs.sort_by_key(Pair::glyphs);
    pairs.dedup_by(|later, kept| {
        let is_same = later.glyphs() == kept.glyphs();
        if is_same {
            *kept = *later;
        }
        is_same
    });
    pairs
}

/// The pair of two glyphs in a list that ascends.
pub(super) fn find(pairs: &[Pair], glyphs: [u16; 2]) -> Option<&Pair> {
    pairs.binary_search_by_key(&glyphs, Pair::glyphs).ok().map(|place| &pairs[place])
}

/// All the pairs that a font kerns, ascending, on a grid of `units_per_em`.
pub(super) fn font_pairs(
    font: &Font,
    scripts: &[Option<GlyphScript>],
    units_per_em: f32,
) -> Result<Vec<Pair>> {
    let glyphs: Vec<u32> = (0..font.glyph_count()).collect();
    let pairs = font.kerning_pairs(&glyphs, KerningSource::Font)?.into_iter().map(|listed| {
        let units = (listed.value * units_per_em).round() as i16;
        let pair =
            Pair { first: listed.left as u16, second: listed.right as u16, units, source: Source::Input };
        if pair.is_right_to_left(scripts) {
            Pair { first: pair.second, second: pair.first, ..pair }
        } else {
            pair
        }
    });
    Ok(distinct(pairs.collect()))
}
