//! What cutting any part of a layout table needs: the glyphs that are kept, and the table that is being built.

use super::graph::{Classed, Graph, Part};
use super::table::{Table, Words, each};
use crate::limits::MAX_SUBSET_STEPS;
use read_fonts::FontRead;
use read_fonts::collections::IntSet;
use read_fonts::tables::layout::{ClassDef, CoverageTable};
use read_fonts::tables::variations::{DeltaSetIndex, ItemVariationStore};
use read_fonts::types::{F2Dot14, GlyphId};

/// The format of a device table that names a delta in the variation store.
const VARIATION_INDEX: u16 = 0x8000;

/// A kept glyph, and its index in the coverage table that it was found in.
#[derive(Clone, Copy)]
pub(super) struct Covered {
    pub glyph: u16,
    pub index: usize,
}

/// The place of a variable font's instance, and the deltas that apply there.
#[derive(Clone)]
pub(super) struct Instance<'a> {
    pub store: ItemVariationStore<'a>,
    pub coords: &'a [F2Dot14],
}

/// A method gives `None` if the table is damaged, of an unknown format or past a limit. One that cuts a subtable gives
/// [`Part::NONE`] if nothing is left of it.
pub(super) struct Cutter<'a> {
    pub glyphs: &'a IntSet<GlyphId>,
    pub instance: Option<Instance<'a>>,
    pub graph: Graph,
    /// The lookups that are kept, ascending. Until that is known, all keep their numbers.
    pub kept_lookups: Option<Vec<u16>>,
    /// The lookups that the rules which were just cut call on.
    pub calls: IntSet<u16>,
    steps: usize,
}

impl<'a> Cutter<'a> {
    pub fn new(glyphs: &'a IntSet<GlyphId>, instance: Option<Instance<'a>>, room: usize) -> Self {
        Self {
            glyphs,
            instance,
            graph: Graph::new(room),
            kept_lookups: None,
            calls: IntSet::empty(),
            steps: 0,
        }
    }

    /// Counts work, since a damaged table can name the same parts billions of times.
    pub fn step(&mut self, count: usize) -> Option<()> {
        self.steps = self.steps.saturating_add(count).saturating_add(1);
        (self.steps <= MAX_SUBSET_STEPS).then_some(())
    }

    /// As [`Table::list`], and counted as work.
    pub fn list<'t>(&mut self, table: Table<'t>, place: usize) -> Option<Words<'t>> {
        let list = table.list(place)?;
        self.step(list.len()).map(|()| list)
    }

    pub fn keeps(&self, glyph: u16) -> bool {
        self.glyphs.contains(glyph.into())
    }

    pub fn keeps_all(&self, glyphs: Words<'_>) -> bool {
        each(glyphs).all(|glyph| self.keeps(glyph))
    }

    fn kept_among(&self, glyphs: impl Iterator<Item = GlyphId>) -> IntSet<u16> {
        glyphs.filter_map(|glyph| glyph.to_u32().try_into().ok()).filter(|&glyph| self.keeps(glyph)).collect()
    }

    /// The kept glyphs of a coverage table, ascending.
    pub fn covered(&mut self, coverage: Table<'_>) -> Option<Vec<Covered>> {
        self.step(coverage.word(1)?.into())?;
        let coverage = CoverageTable::read(coverage.data()).ok()?;
        self.step(coverage.population())?;
        // Each is looked up as the shaper would, which misses some in a table that is out of order.
        let found = |glyph: u16| Some(Covered { glyph, index: coverage.get(GlyphId::from(glyph))? as usize });
        Some(self.kept_among(coverage.iter()).iter().filter_map(found).collect())
    }

    /// The kept glyphs of a class definition, ascending. One that is absent has none.
    pub fn classed(&mut self, definition: Option<Table<'_>>) -> Option<Vec<Classed>> {
        let Some(definition) = definition else { return Some(Vec::new()) };
        if definition.word(0)? == 2 {
            self.step(definition.word(1)?.into())?;
        }
        let definition = ClassDef::read(definition.data()).ok()?;
        self.step(definition.population())?;
        let kept = self.kept_among(definition.iter().map(|(glyph, _)| glyph));
        let classed = |glyph: u16| {
            Some(Classed { glyph, class: definition.get(GlyphId::from(glyph)).try_into().ok()? })
        };
        kept.iter().map(classed).collect()
    }

    pub fn coverage_of(&mut self, covered: &[Covered]) -> Option<Part> {
        self.graph.coverage(&covered.iter().map(|entry| entry.glyph).collect::<Vec<_>>())
    }

    /// Cuts the parts that a list of offsets has for each covered glyph, and leaves out the glyphs that have none left.
    pub fn cut_for_each<'t>(
        &mut self,
        table: Table<'t>,
        list_place: usize,
        mut cut: impl FnMut(&mut Self, Table<'t>) -> Option<Part>,
    ) -> Option<PerGlyph> {
        let listed = table.list(list_place)?;
        let mut glyphs = Vec::new();
        let mut parts = Vec::new();
        for Covered { glyph, index } in self.covered(table.child(1)?)? {
            let Some(own) = listed.get(index).and_then(|offset| table.at(offset.get())) else { continue };
            let part = cut(self, own)?;
            if part != Part::NONE {
                glyphs.push(glyph);
                parts.push(part);
            }
        }
        Some(PerGlyph { coverage: self.graph.coverage(&glyphs)?, parts })
    }

    /// A length at the font's instance. Other device tables adjust single sizes, and are not applied by layouts.
    pub fn varied(&mut self, length: u16, device: Option<Table<'_>>) -> Option<u16> {
        let device = device.filter(|device| device.word(2) == Some(VARIATION_INDEX));
        let (Some(Instance { store, coords }), Some(device)) = (&self.instance, device) else {
            return Some(length);
        };
        let index = DeltaSetIndex { outer: device.word(0)?, inner: device.word(1)? };
        let delta = store.compute_delta(index, coords).unwrap_or_default().to_f64();
        let data = store.item_variation_data().get(index.outer.into()).and_then(Result::ok);
        self.step(data.map_or(0, |data| data.region_indexes().len()) * coords.len() / 16)?;
        let varied = i32::from(length as i16).checked_add((delta + 0.5).floor() as i32)?;
        Some(i16::try_from(varied).ok()? as u16)
    }
}

/// A coverage table, and a part for each of its glyphs.
pub(super) struct PerGlyph {
    pub coverage: Part,
    pub parts: Vec<Part>,
}

/// A glyph's class among those that ascend.
pub(super) fn class_of(classed: &[Classed], glyph: u16) -> u16 {
    classed.binary_search_by_key(&glyph, |entry| entry.glyph).map_or(0, |place| classed[place].class)
}
