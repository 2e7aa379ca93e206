//! Keeps a glyph's sources true when its outline is edited.
//!
//! A [`Revision`] compares the outlines that the sources were written for with a font's. `identity` finds each earlier
//! glyph in the font, and `pairs` each earlier point in its glyph; for a composite, `drawing` does that a component at a
//! time. The result is an `OutlineChange`, by which `talk` and `assembly` renumber their texts. Nothing else in a text
//! changes, and a text that cannot be renumbered exactly is refused. Rewriting hints for another drawing is a
//! transfer's job.

mod assembly;
mod change;
mod components;
mod drawing;
mod identity;
mod pairs;
mod talk;

pub use components::{
    define_components, has_instructions, is_same_layout, with_hinting_flags, written_components,
};

use crate::hinting::matching::GlyphNames;
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::{Axis, GlyphSource, Problem, Talk, Text, Verb};
use crate::sfnt::{Component, Glyph};
use change::OutlineChange;
use drawing::Drawing;

/// What an edit has meant for a glyph's sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    /// Its points have moved, or it has new ones, and the sources name the same numbers as before.
    Reshaped,
    Renumbered,
    /// The font has other components, or has them in other places.
    Rearranged,
}

/// A glyph's sources, as they suit its outline in the font.
pub struct Revised {
    pub source: GlyphSource,
    /// Absent if the glyph's hints are as true as they were.
    pub edit: Option<Edit>,
    /// The hints whose points have moved away from their control values.
    pub misfits: Vec<Problem>,
}

/// Why a text cannot be renumbered.
pub struct Refusal {
    pub text: Text,
    pub problem: Problem,
}

/// A font's earlier outlines, beside those that it has now.
pub struct Revision<'a> {
    earlier: &'a [Glyph],
    font: &'a Typeface<'a>,
    /// For each earlier glyph, its id in the font.
    later_ids: Vec<Option<usize>>,
    /// For each glyph of the font, its earlier id.
    earlier_ids: Vec<Option<usize>>,
}

impl<'a> Revision<'a> {
    /// The earlier glyphs must be in the font's units.
    pub fn new(earlier: &'a [Glyph], names: &GlyphNames, font: &'a Typeface<'a>) -> Self {
        Self::with_ids(earlier, font, identity::later_ids(earlier, names, font))
    }

    /// For sources that do not say which outlines they were written for.
    pub fn none(font: &'a Typeface<'a>) -> Self {
        Self::with_ids(&font.glyphs, font, (0..font.glyphs.len()).map(Some).collect())
    }

    fn with_ids(earlier: &'a [Glyph], font: &'a Typeface<'a>, later_ids: Vec<Option<usize>>) -> Self {
        let mut earlier_ids = vec![None; font.glyphs.len()];
        for (earlier_id, &later_id) in later_ids.iter().enumerate() {
            if let Some(id) = later_id {
                earlier_ids[id] = Some(earlier_id);
            }
        }
        Self { earlier, font, later_ids, earlier_ids }
    }

    pub fn later_id(&self, earlier_id: usize) -> Option<usize> {
        *self.later_ids.get(earlier_id)?
    }

    pub fn earlier_id(&self, id: usize) -> Option<usize> {
        self.earlier_ids[id]
    }

    /// What the font's glyph `id` was, unless it is new.
    pub fn earlier_glyph(&self, id: usize) -> Option<&'a Glyph> {
        Some(&self.earlier[self.earlier_id(id)?])
    }

    /// Revises the sources of the font's simple glyph `id`, which was the simple glyph `earlier`. `bias` is the font
    /// program's.
    pub fn simple(
        &self,
        id: usize,
        earlier: &Glyph,
        source: &GlyphSource,
        bias: u16,
    ) -> Result<Revised, Refusal> {
        let glyph = &self.font.glyphs[id];
        let mut revised = Revised { source: source.clone(), edit: None, misfits: Vec::new() };
        if pairs::is_same_outline(earlier, glyph) && earlier.sides == glyph.sides {
            return Ok(revised);
        }
        let change = OutlineChange::between(earlier, glyph, self.font.frame);
        let parsed = Talk::parse(&source.talk);
        let listing = assembly::renumber(&source.assembly, &change, bias);
        let is_renumbered = if parsed.quits() {
            let listing = listing.map_err(|problem| Refusal { text: Text::Assembly(id), problem })?;
            revised.source.assembly = listing.text;
            revised.misfits = listing.misfits;
            revised.source.assembly != source.assembly
        } else {
            let talk = talk::renumber(&parsed, &change, bias);
            let talk = talk.map_err(|problem| Refusal { text: Text::Talk(id), problem })?;
            // This assembly is only derived from the Talk, so it can be made again.
            revised.source.assembly = listing.map(|listing| listing.text).unwrap_or_default();
            revised.source.talk = talk.text;
            revised.misfits = talk.misfits;
            revised.source.talk != source.talk
        };
        let hints = parsed.statements().filter(|statement| statement.verb != Verb::Smooth);
        let works_on = |axis: &Axis| hints.clone().any(|statement| statement.may_move_along(*axis));
        let is_reshaped = !change.keeps_numbers() && hints.clone().next().is_some()
            || [Axis::X, Axis::Y].into_iter().filter(works_on).any(|axis| change.moves_along(axis));
        revised.edit =
            if is_renumbered { Some(Edit::Renumbered) } else { is_reshaped.then_some(Edit::Reshaped) };
        Ok(revised)
    }

    /// Whether each earlier glyph is in the font at the id that it had.
    pub fn keeps_order(&self) -> bool {
        self.later_ids.iter().zip(0..).all(|(&later_id, earlier_id)| later_id == Some(earlier_id))
    }

    /// Whether the font's composite `id` has the very points that it had.
    pub fn keeps_drawing(&self, id: usize) -> bool {
        let old = self.earlier_glyph(id).and_then(|earlier| Drawing::new(&earlier.components, self.earlier));
        let new = Drawing::new(&self.font.glyphs[id].components, &self.font.glyphs);
        old.zip(new).is_some_and(|(old, new)| pairs::is_same_outline(&old.glyph, &new.glyph))
    }

    /// Earlier components with the font's glyph ids. Absent if the font has lost one of the glyphs.
    pub fn later_components(&self, components: &[Component]) -> Option<Vec<Component>> {
        let later = |component: &Component| {
            let id = self.later_id(component.glyph.to_u32() as usize)?;
            Some(Component { glyph: (id as u16).into(), ..component.clone() })
        };
        components.iter().map(later).collect()
    }

    /// Revises the assembly of the font's composite `id`. It was written for the earlier glyphs in the layout `before`, and
    /// is to define the components `after`.
    pub fn composite(
        &self,
        id: usize,
        source: &GlyphSource,
        [before, after]: [&[Component]; 2],
        bias: u16,
    ) -> Result<Revised, Refusal> {
        let refusal = |problem| Refusal { text: Text::Assembly(id), problem };
        let mut revised = Revised { source: source.clone(), edit: None, misfits: Vec::new() };
        if components::has_instructions(&source.assembly) {
            let drawings = Drawing::new(before, self.earlier).zip(Drawing::new(after, &self.font.glyphs));
            let missing =
                || refusal(Problem::new(0, "its instructions are for components that cannot be found"));
            let (old, new) = drawings.ok_or_else(missing)?;
            let renumbered =
                assembly::renumber(&source.assembly, &old.change_to(new, self), bias).map_err(refusal)?;
            revised.edit = (renumbered.text != source.assembly).then_some(Edit::Renumbered);
            revised.source.assembly = renumbered.text;
            revised.misfits = renumbered.misfits;
        }
        let written = written_components(&source.assembly).map_err(refusal)?;
        let lends_metrics =
            |components: &[Component]| components.iter().any(|each| each.flags.use_my_metrics);
        let has_same_layout =
            self.later_components(before).is_some_and(|before| is_same_layout(&before, after));
        if !has_same_layout || lends_metrics(&written) && !lends_metrics(after) {
            revised.edit = Some(Edit::Rearranged);
        }
        revised.source.assembly = define_components(&revised.source.assembly, after).map_err(refusal)?;
        Ok(revised)
    }
}
