//! Moves the places that layout tables keep on glyphs: anchors for marks and joins, carets, and accents in formulas.

use super::Move;
use crate::sfnt::FontFile;
use crate::sfnt::file::describe;
use anyhow::{Result, bail};
use read_fonts::{FontData, FontRead};
use std::collections::BTreeSet;
use write_fonts::NullableOffsetMarker;
use write_fonts::tables::gdef::{CaretValue, Gdef};
use write_fonts::tables::gpos::{
    AnchorTable, Class1Record, CursivePos, ExtensionSubtable, Gpos, MarkArray, MarkBasePos, MarkLigPos,
    MarkMarkPos, PairPos, PositionLookup,
};
use write_fonts::tables::layout::{ClassDef, CoverageTable};
use write_fonts::tables::math::Math;

/// Moves coordinates as their glyphs move, and notes whether any did.
struct Mover<'a> {
    moves: &'a [Move],
    has_moved: bool,
}

impl FontFile<'_> {
    /// A table in which nothing moves keeps its bytes.
    pub fn move_anchors(&mut self, moves: &[Move]) -> Result<()> {
        self.move_in(b"GPOS", moves, |mover, table| mover.positions(table))?;
        self.move_in(b"GDEF", moves, |mover, table| mover.carets(table))?;
        self.move_in(b"MATH", moves, |mover, table| mover.top_accents(table))
    }

    fn move_in<T>(
        &mut self,
        tag: &crate::sfnt::Tag,
        moves: &[Move],
        edit: fn(&mut Mover, &mut T) -> Result<()>,
    ) -> Result<()>
    where
        T: for<'a> FontRead<'a, Args = ()> + write_fonts::FontWrite + write_fonts::validate::Validate,
    {
        let Some(bytes) = self.table(tag).filter(|bytes| !bytes.is_empty()) else { return Ok(()) };
        let mut table = describe(T::read(FontData::new(bytes)), tag)?;
        let mut mover = Mover { moves, has_moved: false };
        edit(&mut mover, &mut table)?;
        if mover.has_moved { self.set_table(tag, &table) } else { Ok(()) }
    }
}

fn unsupported() -> Result<()> {
    bail!("its layout tables are in the formats for over 65,535 glyphs, which are not supported")
}

/// Numbers the classes without gaps, and gives the old number of each.
fn renumber(classes: &mut ClassDef) -> Vec<usize> {
    let used = Vec::from_iter(classes.iter().map(|(_, class)| class).chain([0]).collect::<BTreeSet<_>>());
    let renumbered =
        classes.iter().map(|(glyph, class)| (glyph, used.partition_point(|&other| other < class) as _));
    *classes = renumbered.collect();
    used.into_iter().map(|class| class as usize).collect()
}

/// A class without glyphs is legal, but write-fonts refuses to write one.
fn drop_unused_classes(subtable: &mut PairPos) {
    let PairPos::Format2(subtable) = subtable else { return };
    let rows = renumber(&mut subtable.class_def1);
    let columns = renumber(&mut subtable.class_def2);
    let kept = |row: &Class1Record| {
        Class1Record::new(
            columns.iter().filter_map(|&column| row.class2_records.get(column)).cloned().collect(),
        )
    };
    subtable.class1_records =
        rows.iter().filter_map(|&row| subtable.class1_records.get(row)).map(kept).collect();
}

impl<'a> Mover<'a> {
    /// The shift of each glyph of a coverage, in the order of its records.
    fn shifts<'c>(&self, coverage: &'c CoverageTable) -> impl Iterator<Item = i16> + use<'a, 'c> {
        let moves = self.moves;
        coverage.iter().map(|glyph| moves.get(glyph.to_u32() as usize).map_or(0, |change| change.shift))
    }

    fn coordinate(&mut self, x: &mut i16, shift: i16) {
        *x = x.saturating_add(shift);
        self.has_moved |= shift != 0;
    }

    fn anchor(&mut self, anchor: &mut AnchorTable, shift: i16) {
        match anchor {
            AnchorTable::Format1(anchor) => self.coordinate(&mut anchor.x_coordinate, shift),
            AnchorTable::Format2(anchor) => self.coordinate(&mut anchor.x_coordinate, shift),
            AnchorTable::Format3(anchor) => self.coordinate(&mut anchor.x_coordinate, shift),
        }
    }

    fn anchors<'t>(
        &mut self,
        anchors: impl IntoIterator<Item = &'t mut NullableOffsetMarker<AnchorTable>>,
        shift: i16,
    ) {
        anchors
            .into_iter()
            .filter_map(|anchor| anchor.as_mut())
            .for_each(|anchor| self.anchor(anchor, shift));
    }

    fn marks(&mut self, coverage: &CoverageTable, marks: &mut MarkArray) {
        for (shift, record) in self.shifts(coverage).zip(&mut marks.mark_records) {
            self.anchor(&mut record.mark_anchor, shift);
        }
    }

    fn positions(&mut self, table: &mut Gpos) -> Result<()> {
        if table.lookup_list2.is_some() {
            return unsupported();
        }
        for lookup in table.lookup_list.as_mut().into_iter().flat_map(|list| &mut list.lookups) {
            match &mut **lookup {
                PositionLookup::Cursive(lookup) => {
                    lookup.subtables.iter_mut().try_for_each(|it| self.joins(it))?
                }
                PositionLookup::MarkToBase(lookup) => {
                    lookup.subtables.iter_mut().try_for_each(|it| self.bases(it))?
                }
                PositionLookup::MarkToLig(lookup) => {
                    lookup.subtables.iter_mut().try_for_each(|it| self.ligatures(it))?
                }
                PositionLookup::MarkToMark(lookup) => {
                    lookup.subtables.iter_mut().try_for_each(|it| self.stacks(it))?
                }
                PositionLookup::Pair(lookup) => {
                    lookup.subtables.iter_mut().for_each(|it| drop_unused_classes(it))
                }
                PositionLookup::Extension(lookup) => {
                    lookup.subtables.iter_mut().try_for_each(|it| self.extension(it))?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn extension(&mut self, subtable: &mut ExtensionSubtable) -> Result<()> {
        match subtable {
            ExtensionSubtable::Pair(outer) => {
                drop_unused_classes(&mut outer.extension);
                Ok(())
            }
            ExtensionSubtable::Cursive(outer) => self.joins(&mut outer.extension),
            ExtensionSubtable::MarkToBase(outer) => self.bases(&mut outer.extension),
            ExtensionSubtable::MarkToLig(outer) => self.ligatures(&mut outer.extension),
            ExtensionSubtable::MarkToMark(outer) => self.stacks(&mut outer.extension),
            _ => Ok(()),
        }
    }

    fn joins(&mut self, subtable: &mut CursivePos) -> Result<()> {
        let CursivePos::Format1(subtable) = subtable else { return unsupported() };
        for (shift, record) in self.shifts(&subtable.coverage).zip(&mut subtable.entry_exit_record) {
            self.anchors([&mut record.entry_anchor, &mut record.exit_anchor], shift);
        }
        Ok(())
    }

    fn bases(&mut self, subtable: &mut MarkBasePos) -> Result<()> {
        let MarkBasePos::Format1(subtable) = subtable else { return unsupported() };
        self.marks(&subtable.mark_coverage, &mut subtable.mark_array);
        for (shift, record) in self.shifts(&subtable.base_coverage).zip(&mut subtable.base_array.base_records)
        {
            self.anchors(&mut record.base_anchors, shift);
        }
        Ok(())
    }

    fn ligatures(&mut self, subtable: &mut MarkLigPos) -> Result<()> {
        let MarkLigPos::Format1(subtable) = subtable else { return unsupported() };
        self.marks(&subtable.mark_coverage, &mut subtable.mark_array);
        let ligatures = &mut subtable.ligature_array.ligature_attaches;
        for (shift, ligature) in self.shifts(&subtable.ligature_coverage).zip(ligatures) {
            self.anchors(
                ligature.component_records.iter_mut().flat_map(|part| &mut part.ligature_anchors),
                shift,
            );
        }
        Ok(())
    }

    fn stacks(&mut self, subtable: &mut MarkMarkPos) -> Result<()> {
        let MarkMarkPos::Format1(subtable) = subtable else { return unsupported() };
        self.marks(&subtable.mark1_coverage, &mut subtable.mark1_array);
        for (shift, record) in
            self.shifts(&subtable.mark2_coverage).zip(&mut subtable.mark2_array.mark2_records)
        {
            self.anchors(&mut record.mark2_anchors, shift);
        }
        Ok(())
    }

    fn carets(&mut self, table: &mut Gdef) -> Result<()> {
        if table.lig_caret_list2.is_some() {
            return unsupported();
        }
        let Some(list) = table.lig_caret_list.as_mut() else { return Ok(()) };
        for (shift, ligature) in self.shifts(&list.coverage).zip(&mut list.lig_glyphs) {
            for caret in &mut ligature.caret_values {
                match &mut **caret {
                    CaretValue::Format1(caret) => self.coordinate(&mut caret.coordinate, shift),
                    CaretValue::Format3(caret) => self.coordinate(&mut caret.coordinate, shift),
                    // This kind names a point of the outline.
                    CaretValue::Format2(_) => {}
                }
            }
        }
        Ok(())
    }

    fn top_accents(&mut self, table: &mut Math) -> Result<()> {
        let Some(accents) = table.math_glyph_info.math_top_accent_attachment.as_mut() else { return Ok(()) };
        for (shift, record) in
            self.shifts(&accents.top_accent_coverage).zip(&mut accents.top_accent_attachment)
        {
            let mut x = record.value.to_i16();
            self.coordinate(&mut x, shift);
            record.value = x.into();
        }
        Ok(())
    }
}
