//! The stored form of what each group of glyphs shares for auto-hinting.

use super::columns::Column;
use super::container::Version;
use super::hints::{read_face, read_length, write_face, write_length};
use crate::bytes::{Reader, Writer};
use crate::error::{Result, ensure, error};
use crate::font::FontBytes;
use crate::hint::{Cell, CellGlyphs, Extent, FaceHints, FaceKind};
use crate::limits::MAX_ZONE_POSITION;
use crate::memory;

const CELL_GLYPHS: [CellGlyphs; 3] = [CellGlyphs::Lines, CellGlyphs::Blocks, CellGlyphs::Patterns];

#[derive(Default)]
pub(crate) struct Groups {
    faces: Vec<FaceHints>,
    /// For each glyph of the catalogue, the index of its face.
    indices: Vec<u32>,
}

impl Groups {
    /// Adds the next glyph.
    pub fn push(&mut self, face: &FaceHints) -> Result<()> {
        let index = self.faces.iter().position(|known| known == face).unwrap_or_else(|| {
            self.faces.push(face.clone());
            self.faces.len() - 1
        });
        memory::push(&mut self.indices, index as u32)
    }

    pub(super) fn write(&self, version: Version) -> Result<Writer> {
        let mut writer = Writer::default();
        if !self.faces.is_empty() {
            writer.list(&self.faces, write_group);
            match version {
                Version::Plain => {
                    writer.reserve_numbers(self.indices.len() + 1)?;
                    writer.list(self.indices.iter().copied(), Writer::varint);
                }
                Version::Coded => Column::new(self.indices.iter().copied())?.write(&mut writer)?,
            }
        }
        Ok(writer)
    }
}

/// The groups of an opened pack.
pub(super) struct StoredGroups {
    faces: Vec<FaceHints>,
    indices: Column,
}

impl StoredGroups {
    pub fn read(file: &FontBytes, mut reader: Reader<'_>, version: Version) -> Result<Self> {
        let faces = reader.list(read_group)?;
        let indices = match version {
            Version::Plain => Column::new(reader.list(Reader::varint)?)?,
            Version::Coded => Column::read(file, &mut reader)?,
        };
        Ok(Self { faces, indices })
    }

    /// The hints for the glyph at a place in the catalogue.
    pub fn get(&self, place: usize) -> Option<&FaceHints> {
        self.faces.get(self.indices.get(place)? as usize)
    }
}

fn write_extent(writer: &mut Writer, extent: &Extent) {
    write_length(writer, extent.start);
    write_length(writer, extent.end);
}

fn read_extents<const COUNT: usize>(reader: &mut Reader<'_>) -> Result<[Extent; COUNT]> {
    let mut extents = [Extent::default(); COUNT];
    for extent in &mut extents {
        *extent = Extent { start: read_length(reader)?, end: read_length(reader)? };
    }
    Ok(extents)
}

fn write_group(writer: &mut Writer, face: &FaceHints) {
    write_face(writer, face);
    face.zones.iter().for_each(|zone| write_length(writer, zone.slack));
    match &face.kind {
        FaceKind::Letters => writer.byte(0),
        FaceKind::Sampled => writer.byte(1),
        FaceKind::Small => writer.byte(2),
        FaceKind::Ideographs => writer.byte(3),
        FaceKind::Operators(bar) => {
            writer.byte(4);
            write_extent(writer, bar);
        }
        FaceKind::Cell(cell) => {
            writer.byte(5 + cell.glyphs as u8);
            let extents = cell.block.iter().chain(&cell.inside).chain(cell.lines.as_flattened());
            extents.for_each(|extent| write_extent(writer, extent));
            cell.heights.into_iter().for_each(|height| writer.f32(height));
        }
    }
}

fn read_group(reader: &mut Reader<'_>) -> Result<FaceHints> {
    memory::check_room_to_keep(size_of::<Cell>())?;
    let mut face = read_face(reader)?;
    for zone in &mut face.zones {
        zone.slack = read_length(reader)?;
    }
    face.kind = match reader.byte()? {
        0 => FaceKind::Letters,
        1 => FaceKind::Sampled,
        2 => FaceKind::Small,
        3 => FaceKind::Ideographs,
        4 => read_extents(reader).map(|[bar]| FaceKind::Operators(bar))?,
        code => {
            let glyphs = CELL_GLYPHS.get(usize::from(code - 5));
            let cell = Cell {
                glyphs: *glyphs.ok_or_else(|| error!(BadData, "the pack's hints are damaged"))?,
                block: read_extents(reader)?,
                inside: read_extents(reader)?,
                lines: [read_extents(reader)?, read_extents(reader)?],
                heights: [reader.f32()?, reader.f32()?, reader.f32()?],
            };
            ensure!(
                cell.heights.iter().all(|height| height.abs() <= MAX_ZONE_POSITION)
                    && cell.block.iter().all(|extent| extent.length() > 0.0),
                BadData,
                "the pack's hints are damaged"
            );
            FaceKind::Cell(Box::new(cell))
        }
    };
    Ok(face)
}
