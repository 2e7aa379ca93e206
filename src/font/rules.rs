//! What a pack keeps of its font so that it shapes text alike, and the stand-in for the font that is made from that.

use super::{KerningPair, Typeface};
use crate::error::Result;
use crate::memory;
use std::sync::Arc;

/// The lengths of the parts of a font file that the stand-in has to have.
const DIRECTORY_BYTES: usize = 12;
const RECORD_BYTES: usize = 16;
const HEAD_BYTES: usize = 54;
const UNITS_PER_EM_PLACE: usize = 18;

/// A table of a font file.
#[derive(Clone, Debug)]
pub(crate) struct LayoutTable {
    pub tag: [u8; 4],
    pub bytes: Vec<u8>,
}

/// The glyph of a character with a variation selector after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Variant {
    pub selector: char,
    pub character: char,
    pub glyph: u32,
}

/// Some numbers of a glyph, in font units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GlyphNumbers<const N: usize> {
    pub glyph: u32,
    pub numbers: [i32; N],
}

/// Everything but characters and advances that decides how a font shapes text. The lists ascend.
#[derive(Clone, Debug, Default)]
pub(crate) struct ShapingRules {
    /// The tables hold the kerning. Otherwise it is the pack's list of pairs.
    pub kerns: bool,
    /// That of the whole font.
    pub glyph_count: u16,
    pub tables: Vec<LayoutTable>,
    /// The instance, if the tables still vary.
    pub coords: Vec<i32>,
    /// Characters whose own glyphs are not in the pack, but can be turned into those that are.
    pub unlisted: Vec<(char, u32)>,
    pub variants: Vec<Variant>,
    /// The advance and the origin's height in a column, for each glyph up to the next that is listed.
    pub vertical: Vec<GlyphNumbers<2>>,
    /// The left, top, width and downward height of the ink, if the shaper has to place marks itself.
    pub extents: Vec<GlyphNumbers<4>>,
    /// A saved cache's kerning from the shapes, if its font was used with any.
    pub computed_kerning: Option<Vec<KerningPair>>,
}

/// The characters and advances of a pack.
#[cfg(feature = "text")]
pub(crate) trait PackedGlyphs {
    fn glyph_for(&self, character: char) -> Option<u32>;
    /// In ems.
    fn advance(&self, glyph: u32) -> Option<f32>;
}

/// A font that has only a pack's rules.
pub(crate) struct StandIn {
    pub(super) typeface: Typeface,
    /// Its tables have moved to the typeface.
    pub rules: ShapingRules,
}

impl StandIn {
    pub fn new(mut rules: ShapingRules, units_per_em: u32) -> Result<Self> {
        let mut head = vec![0; HEAD_BYTES];
        head[1] = 1;
        head[UNITS_PER_EM_PLACE..][..2].copy_from_slice(&(units_per_em as u16).to_be_bytes());
        let maxp = [[0, 0], [0x50, 0], rules.glyph_count.to_be_bytes()].concat();
        let mut tables = std::mem::take(&mut rules.tables);
        memory::extend(
            &mut tables,
            [(*b"head", head), (*b"maxp", maxp)].map(|(tag, bytes)| LayoutTable { tag, bytes }),
        )?;
        tables.sort_by_key(|table| table.tag);

        let mut start = DIRECTORY_BYTES + RECORD_BYTES * tables.len();
        let mut file =
            memory::with_capacity(start + tables.iter().map(|table| table.bytes.len()).sum::<usize>())?;
        file.extend([1, 0, tables.len() as u16, 0, 0, 0].into_iter().flat_map(u16::to_be_bytes));
        for LayoutTable { tag, bytes } in &tables {
            file.extend(tag);
            file.extend([0, start as u32, bytes.len() as u32].into_iter().flat_map(u32::to_be_bytes));
            start += bytes.len();
        }
        tables.into_iter().for_each(|table| file.extend(table.bytes));
        let typeface = Typeface::open(Arc::new(file), 0)?.with_normalized_coords(&rules.coords)?;
        Ok(Self { typeface, rules })
    }

    pub fn has_kerning(&self) -> bool {
        self.rules.kerns && self.typeface.has_kerning()
    }

    /// The kerning among `glyphs`, which ascend. The pack's `characters` tell which script each is in.
    pub fn kerning_pairs(&self, glyphs: &[u32], characters: Vec<(char, u32)>) -> Result<Vec<KerningPair>> {
        let typeface = self.typeface.duplicate();
        typeface.old_charmap.get_or_init(|| Some(characters));
        typeface.kerning_pairs(glyphs)
    }
}
