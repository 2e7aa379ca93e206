//! A compact pack's glyphs: minimal outlines, after sections 3.3.2 and 3.3.3 of Perry and Frisken.
//!
//! [`minimal`] puts each outline on a grid, [`sharing`] finds the contours that are worth storing once as components,
//! and [`model`] turns both into symbols. Each glyph and each component is a stream of its own, so reading a glyph
//! decodes only that and the components that it names.

mod contour;
mod likeness;
mod minimal;
mod model;
mod sharing;

pub(crate) use minimal::Outline;

use super::columns::{Column, range_in};
use super::symbols::{StreamReader, StreamWriter, Tables};
use crate::bytes::{Reader, Writer};
use crate::error::{Error, Result, ensure, error};
use crate::font::FontBytes;
use crate::limits::MAX_PATH_COMMANDS;
use crate::memory;
use crate::shape::Command;
use contour::Contour;
use minimal::Precision;
use model::{CONTEXTS, FAMILIES, GlyphModel, Placement, contour_count};
use sharing::{Glyphs, Plan};
use std::ops::Range;

/// The grid's exponent and the slack are far within these for any font and error.
const EXPONENTS: std::ops::RangeInclusive<i32> = -24..=24;
const MOST_SLACK: u32 = 1 << 16;
/// A reader starts with room for this many points of a contour.
const USUAL_POINTS: usize = 112;

#[cold]
fn damaged() -> Error {
    error!(BadData, "an outline in the pack is damaged")
}

/// The outlines that go into a pack.
pub(crate) struct OutlineSection {
    /// `None` stands for a glyph that has no outline.
    pub outlines: Vec<Option<Outline>>,
    /// In font units.
    pub error: f32,
    pub shares_components: bool,
}

impl OutlineSection {
    pub(super) fn write(self) -> Result<Writer> {
        let precision = Precision::new(self.outlines.iter().flatten(), self.error);
        let mut contours = Vec::new();
        let ranges = memory::try_collect(self.outlines.into_iter().map(|outline| {
            let Some(outline) = outline else { return Ok(None) };
            let first = contours.len();
            memory::extend(&mut contours, outline.into_contours(precision)?)?;
            Ok(Some(first..contours.len()))
        }))?;
        let glyphs = Glyphs { contours, ranges, stride: precision.stride() };
        let mut section = write_plan(&Plan::without_components(&glyphs)?, precision)?;
        if self.shares_components {
            // In a small pack, the tables for components may take more than the components save.
            let plan = Plan::with_components(&glyphs)?;
            if plan.has_components() {
                section =
                    std::cmp::min_by_key(section, write_plan(&plan, precision)?, |section| section.0.len());
            }
        }
        Ok(section)
    }
}

fn write_plan(plan: &Plan<'_>, precision: Precision) -> Result<Writer> {
    let stored_tables = plan.census()?.tables(&FAMILIES);
    let tables = Tables::read(Reader(&stored_tables), CONTEXTS)?;
    let mut streams = Vec::new();
    let mut offsets = vec![0];
    plan.code(&mut StreamWriter::new(&tables), |writer| {
        writer.finish(&mut streams)?;
        memory::push(&mut offsets, streams.len() as u32)
    })?;
    let mut section = Writer::default();
    section.signed(precision.exponent);
    section.varint(precision.slack);
    section.blob(&stored_tables);
    Column::new(offsets)?.write(&mut section)?;
    memory::extend(&mut section.0, streams)?;
    Ok(section)
}

/// The outlines of an opened pack.
pub(crate) struct Outlines {
    file: FontBytes,
    precision: Precision,
    tables: Tables,
    glyph_count: usize,
    /// Where each glyph's stream starts, then each component's, and then where the last ends.
    offsets: Column,
    streams: Range<usize>,
}

impl Outlines {
    pub(super) fn open(file: &FontBytes, mut reader: Reader<'_>, glyph_count: usize) -> Result<Self> {
        let precision = Precision { exponent: reader.signed()?, slack: reader.varint()? };
        let tables = Tables::read(Reader(reader.blob()?), CONTEXTS)?;
        let offsets = Column::read(file, &mut reader)?;
        ensure!(
            EXPONENTS.contains(&precision.exponent)
                && precision.slack <= MOST_SLACK
                && offsets.len() > glyph_count,
            BadData,
            "the pack's outlines are damaged"
        );
        Ok(Self {
            file: file.clone(),
            precision,
            tables,
            glyph_count,
            offsets,
            streams: range_in(file, reader.0),
        })
    }

    #[inline]
    fn stream(&self, index: usize) -> Result<StreamReader<'_>> {
        let streams = &(*self.file).as_ref()[self.streams.clone()];
        let bytes = self.offsets.span(index).and_then(|span| streams.get(span)).ok_or_else(damaged)?;
        Ok(StreamReader::new(&self.tables, bytes))
    }

    /// Whether the glyph at a place in the catalogue had an outline.
    pub(super) fn has_outline(&self, place: usize) -> Result<bool> {
        Ok(contour_count(&mut self.stream(place)?, None).is_some())
    }

    /// Passes on the commands of the glyph at a place in the catalogue, in font units. It says whether it had any.
    pub(super) fn read(&self, place: usize, mut add: impl FnMut(Command)) -> Result<bool> {
        let mut stream = self.stream(place)?;
        let Some(count) = contour_count(&mut stream, None) else { return Ok(false) };
        let roomy =
            || Contour { steps: Vec::with_capacity(USUAL_POINTS), points: Vec::with_capacity(USUAL_POINTS) };
        let mut contour = roomy();
        let mut spare_points = Vec::new();
        let mut model = GlyphModel::new(self.precision.stride());
        let mut total = 0;
        for _ in 0..count {
            self.read_contour(
                &mut stream,
                &mut model,
                MAX_PATH_COMMANDS - total,
                &mut contour,
                &mut spare_points,
            )?;
            total += contour.points.len();
            // Whatever takes the commands keeps them in a buffer that doubles.
            memory::check_room(total, 4 * size_of::<Command>())?;
            contour.draw(self.precision.spacing(), &mut add)?;
        }
        if stream.is_spent() { Ok(true) } else { Err(damaged()) }
    }

    /// Reads a glyph's next contour, of at most `most` points.
    #[inline(never)]
    fn read_contour(
        &self,
        stream: &mut StreamReader<'_>,
        model: &mut GlyphModel,
        most: usize,
        contour: &mut Contour,
        spare_points: &mut Vec<contour::GridPoint>,
    ) -> Result<()> {
        let Some(component) = model.source(stream, None) else { return model.contour(stream, contour, most) };
        let mut own_stream = self.stream(self.glyph_count.saturating_add(component as usize))?;
        GlyphModel::new(self.precision.stride()).contour(&mut own_stream, contour, most)?;
        if !own_stream.is_spent() {
            return Err(damaged());
        }
        spare_points.clear();
        memory::reserve(spare_points, contour.points.capacity())?;
        spare_points.resize(contour.points.len(), [0; 2]);
        model.placed(stream, contour, Placement { component, scale: [0; 2], fit: [0; 2] }, spare_points);
        std::mem::swap(&mut contour.points, spare_points);
        Ok(())
    }
}
