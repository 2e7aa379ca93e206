//! What a caller can tell a [`Kerner`](super::Kerner), and the checks on it.

use super::sectors::SECTORS;
use crate::error::{Result, check_range, ensure};
use crate::font::KerningPair;
use crate::limits::{MAX_GIVEN_KERN, MAX_KERN_LENGTH, MAX_KERN_TIGHTNESS, MAX_KERNING_PAIRS};
use crate::memory;
use crate::profile::Script;

/// How a pair's kern is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// From the white between the two sides, by a model fitted to designers' kerning.
    #[default]
    Optical,
    /// By closing up the narrowest of a few sectors. It is crude, above all on serifs, but needs only
    /// [`Kerner::sectors`](super::Kerner::sectors) to reproduce.
    Sector,
}

/// How far, in ems, a neighbour may enter a glyph's box in each sector, from the lowest up. A negative value keeps the
/// neighbour away.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GlyphSectors {
    /// The glyph's id.
    pub glyph: u32,
    /// For the glyph before it.
    pub left: [f32; SECTORS],
    /// For the glyph after it.
    pub right: [f32; SECTORS],
}

/// Settings of a [`Kerner`](super::Kerner). Where a list names a pair or a glyph twice, the later entry holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct KernOptions {
    /// How a pair's kern is found.
    pub method: Method,
    /// Multiplies every kern that closes a pair up. The default is 1.
    pub tightness: f32,
    /// In ems. Kerning never brings two glyphs nearer than this. The default is 0.012.
    pub min_gap: f32,
    /// In ems. Smaller kerns are dropped, unless they keep an accent off its neighbour. The default is 0.005.
    pub threshold: f32,
    /// The scripts whose letters are kerned. The default is all.
    pub scripts: Vec<Script>,
    /// Pairs that get exactly these kerns, zero included, whatever their glyphs and the other settings.
    pub overrides: Vec<KerningPair>,
    /// Pairs that the designer has kerned, whose taste the optical method follows. They need not get exactly these
    /// kerns, unless they are overrides too. Examples with a glyph that is left alone are passed over.
    pub examples: Vec<KerningPair>,
    /// Sectors that replace the measured ones. Under either method, these glyphs' pairs are kerned by sectors, even if
    /// the glyphs would be left alone otherwise.
    pub sectors: Vec<GlyphSectors>,
}

setters!(KernOptions {
    with_method(method: Method),
    with_tightness(tightness: f32),
    with_min_gap(min_gap: f32),
    with_threshold(threshold: f32),
    with_scripts(scripts: Vec<Script>),
    with_overrides(overrides: Vec<KerningPair>),
    with_examples(examples: Vec<KerningPair>),
    with_sectors(sectors: Vec<GlyphSectors>),
});

impl Default for KernOptions {
    fn default() -> Self {
        Self {
            method: Method::Optical,
            tightness: 1.0,
            min_gap: 0.012,
            threshold: 0.005,
            scripts: Script::ALL.to_vec(),
            overrides: Vec::new(),
            examples: Vec::new(),
            sectors: Vec::new(),
        }
    }
}

impl KernOptions {
    /// Checks the settings for a font of `glyph_count` glyphs.
    pub(super) fn check(&self, glyph_count: u32) -> Result<()> {
        check_range("the tightness", self.tightness, 0.0, MAX_KERN_TIGHTNESS)?;
        check_range("the least gap", self.min_gap, 0.0, MAX_KERN_LENGTH)?;
        check_range("the threshold", self.threshold, 0.0, MAX_KERN_LENGTH)?;
        let check_glyph = |list: &str, glyph: u32| {
            ensure!(
                glyph < glyph_count,
                NotFound,
                "the {list} name glyph {glyph}, but the font has {glyph_count}"
            );
            Ok(())
        };
        for (list, pairs) in [("overrides", &self.overrides), ("examples", &self.examples)] {
            check_list_length(list, pairs.len())?;
            for &KerningPair { left, right, value } in pairs {
                check_glyph(list, left)?;
                check_glyph(list, right)?;
                ensure!(
                    value.abs() <= MAX_GIVEN_KERN,
                    InvalidArgument,
                    "the {list} kern glyphs {left} and {right} by {value}; a kern is in ems, and at most \
                     {MAX_GIVEN_KERN} either way"
                );
            }
        }
        check_list_length("sectors", self.sectors.len())?;
        for GlyphSectors { glyph, left, right } in &self.sectors {
            check_glyph("sectors", *glyph)?;
            for value in left.iter().chain(right) {
                ensure!(
                    value.abs() <= MAX_KERN_LENGTH,
                    InvalidArgument,
                    "a sector of glyph {glyph} is {value}; it is in ems, and at most {MAX_KERN_LENGTH} either way"
                );
            }
        }
        Ok(())
    }
}

/// Refuses a list of [`KernOptions`] that is too long.
pub(crate) fn check_list_length(list: &str, length: usize) -> Result<()> {
    ensure!(
        length <= MAX_KERNING_PAIRS,
        LimitExceeded,
        "there are {length} {list}; the limit is {MAX_KERNING_PAIRS}"
    );
    Ok(())
}

/// The last entry for each pair, ascending by left and then right glyph.
pub(super) fn distinct(pairs: &[KerningPair]) -> Result<Vec<KerningPair>> {
    // A stable sort would allocate, and abort if it could not.
    let mut order = memory::collect(0..pairs.len())?;
    order.sort_unstable_by_key(|&index| (pairs[index].left, pairs[index].right, std::cmp::Reverse(index)));
    order.dedup_by_key(|index| (pairs[*index].left, pairs[*index].right));
    memory::collect(order.into_iter().map(|index| pairs[index]))
}
