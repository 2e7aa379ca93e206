//! Cuts a font's layout tables down to some of its glyphs, which keep their ids.
//!
//! A variable font's deltas and feature variations are applied, so that what is left is static. Tables that cannot be
//! cut, because they are damaged or of a format that is not known here, are kept whole by the caller.

mod adjustments;
mod attachments;
mod contexts;
mod cutter;
mod features;
mod graph;
mod lookups;
mod other_tables;
mod scope;
mod substitutions;
mod table;

pub(crate) use scope::FeatureChoice;
pub(super) use scope::{Scope, is_mark, is_simple_script, script_tag};

use super::Typeface;
use super::rules::LayoutTable;
use crate::error::Result;
use crate::limits::MAX_SUBSET_BYTES;
use crate::memory;
use cutter::{Cutter, Instance};
use features::Features;
use graph::Cell::{Offset, Word};
use lookups::{Lookups, Stage};
use read_fonts::TableProvider;
use read_fonts::collections::IntSet;
use read_fonts::types::{GlyphId, Tag};
use table::Table;

/// The memory that cutting may take for each byte of a font's tables, and for any font.
const BYTES_PER_BYTE: usize = 64;
const LEAST_BYTES: usize = 1 << 17;
const KERNING: Tag = Tag::new(b"kern");

/// One font's `GSUB` and `GPOS`, as far as a scope wants them.
pub(super) struct Subsetter<'a> {
    typeface: &'a Typeface,
    scope: &'a Scope,
    /// The bytes that one [`Cutter`] may take.
    room: usize,
}

impl<'a> Subsetter<'a> {
    pub fn new(typeface: &'a Typeface, scope: &'a Scope) -> Result<Self> {
        let tables = typeface.font.tables();
        let sources = [tables.gsub_data(), tables.gpos_data(), tables.gdef_data(), tables.kern_data()];
        let longest = sources.into_iter().flatten().map(<[u8]>::len).max().unwrap_or(0);
        let room = longest.saturating_mul(BYTES_PER_BYTE).clamp(LEAST_BYTES, MAX_SUBSET_BYTES);
        memory::check_room(room, 2)?;
        Ok(Self { typeface, scope, room })
    }

    fn cutter<'g>(&'g self, glyphs: &'g IntSet<GlyphId>) -> Cutter<'g> {
        let font = &self.typeface.font;
        let coords = font.normalized_coords();
        let store = font.tables().gdef().ok().and_then(|gdef| gdef.item_var_store()?.ok());
        Cutter::new(
            glyphs,
            store.filter(|_| !coords.is_empty()).map(|store| Instance { store, coords }),
            self.room,
        )
    }

    fn table(&self, stage: Stage) -> Option<Table<'a>> {
        let tables = self.typeface.font.tables();
        if stage == Stage::Substitution { tables.gsub_data() } else { tables.gpos_data() }.map(Table)
    }

    fn lookups(&self, stage: Stage) -> Lookups<'a> {
        Lookups { stage, list: self.table(stage).and_then(|table| table.child(4)) }
    }

    /// A font that lacks the table has no features. `None` says that they cannot be read.
    fn features(&self, stage: Stage) -> Option<Features> {
        let Some(table) = self.table(stage) else { return Some(Features::default()) };
        let selected = self.typeface.font.feature_variations();
        let variation = if stage == Stage::Substitution { selected.gsub } else { selected.gpos };
        (!selected.has_lookup_variations).then_some(())?;
        Features::read(&mut self.cutter(&IntSet::empty()), table, variation, self.scope)
    }

    /// The substitutions of those features in the scope that `is_wanted` picks, or all if that cannot be told.
    pub fn substitutions(&self, is_wanted: impl Fn(Tag) -> bool) -> IntSet<u16> {
        self.features(Stage::Substitution).map_or_else(IntSet::all, |features| features.lookups(is_wanted))
    }

    pub fn substitutes_in_script(&self, tag: &[u8; 4]) -> bool {
        self.features(Stage::Substitution).is_some_and(|features| features.has_script(Tag::new(tag)))
    }

    /// Some glyphs, with all those that substitutions can turn into them.
    pub fn with_sources(&self, glyphs: &IntSet<GlyphId>) -> Option<IntSet<GlyphId>> {
        self.features(Stage::Substitution)?;
        let mut found = glyphs.clone();
        self.cutter(&IntSet::all()).add_all_sources(self.lookups(Stage::Substitution), &mut found)?;
        Some(found)
    }

    /// What is left of the font's tables. Those of which nothing matters any more are left out.
    pub fn cut(&self, glyphs: &IntSet<GlyphId>) -> Option<Vec<LayoutTable>> {
        let tables = self.typeface.font.tables();
        // The shaper kerns from the old table wherever `GPOS` has no feature for it.
        let uses_old_kerning = self.scope.has_feature(KERNING)
            && (self.scope.has_script(b"Hebr") || !self.features(Stage::Positioning)?.always_has(KERNING));
        let old_kerning = match tables.kern_data().filter(|_| uses_old_kerning) {
            Some(bytes) => {
                self.cutter(glyphs).old_kerning(Table(bytes)).or_else(|| memory::copy(bytes).ok())?
            }
            None => Vec::new(),
        };
        let keeps_empty = self.scope.has_fallbacks() || !old_kerning.is_empty();
        let substitutions = self.cut_stage(Stage::Substitution, glyphs, keeps_empty)?;
        let positions = self.cut_stage(Stage::Positioning, glyphs, keeps_empty)?;
        let is_mark = |glyph: GlyphId| self.typeface.is_classed_as_mark(glyph);
        let uses_classes =
            keeps_empty || !substitutions.is_empty() || !positions.is_empty() || glyphs.iter().any(is_mark);
        let definitions = match tables.gdef_data().filter(|_| uses_classes) {
            Some(bytes) => self.cutter(glyphs).definitions(Table(bytes))?,
            None => Vec::new(),
        };
        let cut =
            [(b"GDEF", definitions), (b"GPOS", positions), (b"GSUB", substitutions), (b"kern", old_kerning)];
        let cut = cut.into_iter().filter(|entry| !entry.1.is_empty());
        Some(cut.map(|(&tag, bytes)| LayoutTable { tag, bytes }).collect())
    }

    /// With `keeps_empty`, a feature or a table stays although it does nothing, so that the shaper does not step in.
    fn cut_stage(&self, stage: Stage, glyphs: &IntSet<GlyphId>, keeps_empty: bool) -> Option<Vec<u8>> {
        let features = self.features(stage)?;
        let lookups = self.lookups(stage);
        let kept = self.cutter(glyphs).effective_lookups(lookups, &features.lookups(|_| true))?;
        if self.table(stage).is_none() || (kept.is_empty() && !keeps_empty) {
            return Some(Vec::new());
        }
        // Subtables share their parts unless the table is too long for that.
        [false, true].into_iter().find_map(|are_apart| {
            let mut cutter = self.cutter(glyphs);
            let lookup_list = cutter.lookup_list(lookups, &kept, are_apart)?;
            let graph = &mut cutter.graph;
            graph.stop_sharing();
            let [scripts, features] = features.write(graph, &kept, keeps_empty)?;
            let root =
                graph.add([Word(1), Word(0), Offset(scripts), Offset(features), Offset(lookup_list)])?;
            graph.write(root)
        })
    }
}

impl Typeface {
    fn is_classed_as_mark(&self, glyph: GlyphId) -> bool {
        const MARK: u32 = 3;
        let classes = self.font.tables().gdef().ok().and_then(|gdef| gdef.glyph_class_def()?.ok());
        classes.is_some_and(|classes| classes.get(glyph) == MARK)
    }
}
