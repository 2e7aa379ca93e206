//! Lists the pair kerning that a font's designer made, as HarfBuzz applies it to two glyphs in their own script.
//!
//! Layout gets its kerning from the shaper. This list is for atlases and packs, which are used without one. So a pair
//! is listed as it stands on the page, and its value is the change in the distance between its two glyphs, whichever of
//! them the font moves. The list is built a row at a time, for the glyph that the font's tables name first.

mod legacy;
mod pair_lookups;
mod plans;
mod scripts;

pub use scripts::GlyphScript;

use super::Typeface;
use crate::error::{Result, ensure};
use crate::limits::MAX_KERNING_PAIRS;
use crate::memory;
use pair_lookups::PairLookups;
use plans::Plans;
use read_fonts::TableProvider;

/// Space to add between two glyphs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct KerningPair {
    /// The id of the glyph on the left. In a script that is written from the right, it comes second in the text.
    pub left: u32,
    /// The id of the glyph on the right.
    pub right: u32,
    /// In ems. Negative is tighter.
    pub value: f32,
}

/// Kerns are summed in this many steps to the font unit, which is the precision of variation deltas.
const STEPS_PER_UNIT: i64 = 1 << 16;

/// What the tables add to the distance between a first and a second glyph, in steps.
#[derive(Clone, Copy, Default, PartialEq)]
struct Kern {
    /// With the first glyph on the left, in text that runs to the right.
    left_to_right: i64,
    /// With the first glyph on the right, in text that runs to the left.
    right_to_left: i64,
    /// With the first glyph on the left, in any text. The tables older than `GPOS` know no direction.
    undirected: i64,
}

/// The sums of one first glyph against each listed glyph.
struct Row {
    kerns: Vec<Option<Kern>>,
    /// The places in `kerns` that are filled.
    filled: Vec<usize>,
}

impl Row {
    fn new(length: usize) -> Result<Self> {
        Ok(Self { kerns: memory::filled(length, None)?, filled: memory::with_capacity(length)? })
    }

    fn at(&mut self, place: usize) -> &mut Kern {
        self.kerns[place].get_or_insert_with(|| {
            self.filled.push(place);
            Kern::default()
        })
    }

    /// Gives each filled place with its sum, and leaves the row empty.
    fn drain(&mut self) -> impl Iterator<Item = (usize, Kern)> {
        self.filled.drain(..).filter_map(|place| Some((place, self.kerns[place].take()?)))
    }
}

/// The pairs found so far, in no order.
struct Found {
    pairs: Vec<KerningPair>,
    units_per_em: f32,
}

impl Found {
    fn add(&mut self, left: u32, right: u32, steps: i64) -> Result<()> {
        if steps == 0 {
            return Ok(());
        }
        ensure!(
            self.pairs.len() < MAX_KERNING_PAIRS,
            LimitExceeded,
            "these glyphs have more than {MAX_KERNING_PAIRS} kerning pairs"
        );
        let value = steps as f32 / STEPS_PER_UNIT as f32 / self.units_per_em;
        memory::push(&mut self.pairs, KerningPair { left, right, value })
    }

    /// A right-to-left pair can be found twice, in the rows of both its glyphs.
    fn into_sorted(mut self) -> Vec<KerningPair> {
        self.pairs.sort_unstable_by_key(|pair| (pair.left, pair.right));
        self.pairs.dedup_by(|later, kept| {
            let is_same = later.left == kept.left && later.right == kept.right;
            if is_same {
                kept.value += later.value;
            }
            is_same
        });
        self.pairs.retain(|pair| pair.value != 0.0);
        self.pairs
    }
}

impl Typeface {
    pub fn has_kerning(&self) -> bool {
        let tables = self.font.tables();
        tables.gpos().is_ok_and(|gpos| plans::has_kern_feature(&gpos))
            || tables.kern().is_ok()
            || tables.kerx().is_ok()
    }

    /// Every pair among `glyphs`, which ascend, that is kerned. The pairs ascend too.
    pub fn kerning_pairs(&self, glyphs: &[u32]) -> Result<Vec<KerningPair>> {
        let tables = self.font.tables();
        if glyphs.is_empty() || (tables.gpos().is_err() && !self.has_kerning()) {
            return Ok(Vec::new());
        }
        let all_scripts = self.glyph_scripts()?;
        let plans = Plans::new(self, &all_scripts);
        let script_of = |&glyph: &u32| all_scripts.get(glyph as usize).copied().flatten();
        let scripts = memory::collect(glyphs.iter().map(script_of))?;
        let plan_indices =
            memory::collect(scripts.iter().map(|script| script.map(|script| plans.index_for(script))))?;
        let mut lookups = PairLookups::new(self, glyphs, plans.lookups())?;
        let mut row = Row::new(glyphs.len())?;
        // For each glyph without a script, the latest first glyph that was listed with it.
        let mut listed_with = memory::filled(glyphs.len(), None)?;
        let mut found = Found { pairs: Vec::new(), units_per_em: self.units_per_em() };

        for (place, &first) in glyphs.iter().enumerate() {
            let own_plan = plan_indices[place];
            for (index, plan) in
                plans.iter().enumerate().filter(|plan| own_plan.is_none_or(|own| own == plan.0))
            {
                for &lookup in &plan.lookups {
                    lookups.add_row(lookup, place, &mut row)?;
                }
                if plan.reads_legacy_table {
                    self.add_legacy_row(first, glyphs, &mut row);
                }
                for (other, kern) in row.drain() {
                    let second = glyphs[other];
                    let rightwards = kern.left_to_right + kern.undirected;
                    match GlyphScript::of_pair(scripts[place], scripts[other]) {
                        // Such a pair occurs in any script's text, and the first plan that kerns it holds.
                        None if plan.serves_common_pairs
                            && rightwards != 0
                            && listed_with[other] != Some(first) =>
                        {
                            listed_with[other] = Some(first);
                            found.add(first, second, rightwards)?;
                        }
                        None => {}
                        Some(_) if own_plan.or(plan_indices[other]) != Some(index) => {}
                        Some(_) if GlyphScript::are_opposed(scripts[place], scripts[other]) => {}
                        Some(script) if script.is_right_to_left => {
                            found.add(second, first, kern.right_to_left)?;
                            found.add(first, second, kern.undirected)?;
                        }
                        Some(_) => found.add(first, second, rightwards)?,
                    }
                }
            }
        }
        Ok(found.into_sorted())
    }
}
