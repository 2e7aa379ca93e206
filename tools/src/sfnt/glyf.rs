//! The `glyf` and `loca` tables: decodes their records to [`Glyph`]s, and writes them back with other instructions.

use super::file::describe;
use super::{Bbox, Component, FontFile, Glyph, Point};
use crate::limits::MAX_POINTS_IN_FONT;
use anyhow::{Context, Result, bail, ensure};
use read_fonts::tables::glyf::{self, CompositeGlyphFlags, PointFlags};
use read_fonts::types::GlyphId;
use read_fonts::{FontData, FontRead, TableProvider};
use write_fonts::from_obj::ToOwnedTable;
use write_fonts::tables::glyf::CompositeGlyph;
use write_fonts::tables::loca::Loca;

const CUT_SHORT: &str = "the data ends too early";

/// One glyph's bytes in `glyf`.
#[derive(Clone, Copy)]
pub(super) struct Record<'a>(pub &'a [u8]);

impl<'a> Record<'a> {
    /// Nothing if the glyph has neither contours nor components.
    pub(super) fn parse(self) -> Result<Option<glyf::Glyph<'a>>> {
        // Some fonts give an empty glyph a header that counts no contours.
        if self.0.is_empty() || self.0.starts_with(&[0, 0]) {
            return Ok(None);
        }
        glyf::Glyph::read(FontData::new(self.0)).ok().context(CUT_SHORT).map(Some)
    }

    /// The glyph, without its side bearings.
    pub(super) fn decode(self) -> Result<Glyph> {
        let glyph = self.parse()?.as_ref().map_or(Ok(Glyph::default()), Glyph::decode)?;
        let fits = |coordinate: i32| i16::try_from(coordinate).is_ok();
        let is_on_grid = glyph.points.iter().all(|point| fits(point.x) && fits(point.y));
        ensure!(is_on_grid, "a point lies outside the font's grid");
        Ok(glyph)
    }

    /// The glyph if it is a sound composite, and otherwise an empty one.
    pub(super) fn components_only(self) -> Glyph {
        match self.parse() {
            Ok(Some(glyf::Glyph::Composite(composite))) => decode_composite(&composite).unwrap_or_default(),
            _ => Glyph::default(),
        }
    }

    /// How many points the record claims to have. This is known without decoding them.
    fn point_count(self) -> usize {
        match self.parse() {
            Ok(Some(glyf::Glyph::Simple(simple))) => simple.num_points(),
            _ => 0,
        }
    }

    fn x_min(self) -> i16 {
        glyf::Glyph::read(FontData::new(self.0)).map_or(0, |glyph| glyph.x_min())
    }

    /// The record with other instructions and, if given, other components. A simple glyph keeps the very bytes of its
    /// points, because encoding them again could lose flags or renumber them.
    pub(super) fn with_instructions(
        self,
        instructions: &[u8],
        components: Option<&[Component]>,
    ) -> Result<Vec<u8>> {
        let length = u16::try_from(instructions.len()).context("its instructions exceed 65,535 bytes")?;
        match self.parse()? {
            None => Ok(self.0.to_vec()),
            Some(glyf::Glyph::Simple(simple)) => {
                let before = self.0.get(..simple.instruction_length_byte_range().start).context(CUT_SHORT)?;
                let after = self.0.get(simple.instructions_byte_range().end..).context(CUT_SHORT)?;
                Ok([before, &length.to_be_bytes(), instructions, after].concat())
            }
            Some(glyf::Glyph::Composite(stored)) => {
                let mut composite: CompositeGlyph = stored.to_owned_table();
                if let Some(components) = components {
                    let boxed = components.iter().map(|component| (component.clone(), composite.bbox));
                    composite = CompositeGlyph::try_from_iter(boxed)?;
                }
                composite.set_instructions(instructions);
                Ok(write_fonts::dump_table(&composite)?)
            }
        }
    }

    /// A composite's record with another bounding box.
    pub(super) fn with_box(self, bbox: Bbox) -> Result<Vec<u8>> {
        let mut composite = CompositeGlyph::read(FontData::new(self.0))?;
        composite.bbox = bbox;
        Ok(write_fonts::dump_table(&composite)?)
    }
}

impl Glyph {
    /// A glyph's points or components, and its instructions. Its side bearings are in another table.
    pub fn decode(record: &glyf::Glyph) -> Result<Self> {
        match record {
            glyf::Glyph::Simple(simple) => decode_simple(simple),
            glyf::Glyph::Composite(composite) => decode_composite(composite),
        }
    }
}

fn decode_simple(simple: &glyf::SimpleGlyph) -> Result<Glyph> {
    let contour_ends: Vec<u16> = simple.end_pts_of_contours().iter().map(|end| end.get()).collect();
    ensure!(contour_ends.len() == simple.number_of_contours() as usize, CUT_SHORT);
    ensure!(contour_ends.is_sorted_by(|a, b| a < b), "its contours are out of order");
    let mut points = vec![read_fonts::types::Point::<i32>::default(); simple.num_points()];
    let mut flags = vec![PointFlags::default(); points.len()];
    simple.read_points_fast(&mut points, &mut flags).ok().context(CUT_SHORT)?;
    Ok(Glyph {
        points: points.into_iter().map(|point| Point::new(point.x, point.y)).collect(),
        on_curve: flags.into_iter().map(|flag| flag.is_on_curve()).collect(),
        contour_ends,
        instructions: simple.instructions().to_vec(),
        ..Glyph::default()
    })
}

fn decode_composite(composite: &glyf::CompositeGlyph) -> Result<Glyph> {
    // read-fonts stops quietly where the data does, so the last component that it gives must say that it is the last.
    let last = composite.components().last().context(CUT_SHORT)?;
    ensure!(!last.flags.contains(CompositeGlyphFlags::MORE_COMPONENTS), CUT_SHORT);
    let owned: CompositeGlyph = composite.to_owned_table();
    Ok(Glyph {
        components: owned.components().to_vec(),
        instructions: owned.instructions().to_vec(),
        ..Glyph::default()
    })
}

impl FontFile<'_> {
    pub(super) fn glyph_records(&self) -> Result<Vec<Record<'_>>> {
        let has_cff = self.table(b"CFF ").is_some() || self.table(b"CFF2").is_some();
        if has_cff && self.table(b"glyf").is_none() {
            bail!("the font has CFF outlines, which take no TrueType instructions; convert it to TTF first");
        }
        let table = self.required(b"glyf")?;
        let loca = describe(self.loca(None), b"loca")?;
        let offset =
            |id: usize| loca.get_raw(id).map(|offset| offset as usize).context("the loca table is damaged");
        let record = |id: usize| {
            let bytes = table.get(offset(id)?..offset(id + 1)?);
            bytes.map(Record).with_context(|| format!("the loca table is damaged at glyph {id}"))
        };
        (0..self.glyph_count()?).map(record).collect()
    }

    /// Replaces `glyf`, and makes `loca` and its format in `head` agree with it.
    pub(super) fn set_glyph_records(&mut self, records: &[Vec<u8>]) -> Result<()> {
        let mut table = Vec::new();
        let mut offsets = vec![0];
        for record in records {
            table.extend(record);
            // A short `loca` can only hold even offsets.
            table.resize(table.len().next_multiple_of(2), 0);
            offsets.push(u32::try_from(table.len()).context("the glyphs exceed 4 GB")?);
        }
        let loca = Loca::new(offsets);
        self.set(b"glyf", table);
        self.set(b"loca", write_fonts::dump_table(&loca)?);
        self.edit_head(|head| head.index_to_loc_format = loca.format() as i16)
    }

    /// Every glyph of a TrueType font, at a variable font's default instance.
    pub fn glyphs(&self) -> Result<Vec<Glyph>> {
        let records = self.glyph_records()?;
        let points: usize = records.iter().map(|record| record.point_count()).sum();
        ensure!(points <= MAX_POINTS_IN_FONT, "the font has over {MAX_POINTS_IN_FONT} points");
        describe(self.hhea(), b"hhea")?;
        let metrics = describe(self.hmtx(), b"hmtx")?;
        let mut glyphs = Vec::with_capacity(records.len());
        for (id, record) in (0..).map(GlyphId::new).zip(records) {
            let mut glyph = record.decode().with_context(|| format!("glyph {} is damaged", id.to_u32()))?;
            let advance = metrics.advance(id).context("the hmtx table is damaged")?;
            let bearing = metrics.side_bearing(id).unwrap_or(0);
            let left = i32::from(record.x_min()) - i32::from(bearing);
            glyph.sides = [left, left + i32::from(advance)];
            glyphs.push(glyph);
        }
        Ok(glyphs)
    }
}
