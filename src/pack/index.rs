//! An opened pack's catalogue, and its stored form in version 2.
//!
//! Its lists are [columns](super::columns) that stay in the file, so opening a face of any size takes little time or
//! memory. Their order is therefore not checked, and a list that is out of order only makes searches miss.

use super::catalogue::{CHARACTERS, Catalogue, GLYPHS, HEAD, Head, KERNING, NAMES, read_names, write_names};
use super::columns::{Column, range_in};
use super::compression::{compress, decompress};
use super::container::{Sections, Tag};
use super::kerning::{Entry, KERNING_STEPS, Kerning};
use crate::bytes::{Reader, Writer};
use crate::error::{Result, ensure, error};
use crate::font::{FontBytes, FontMetrics, KerningPair};
use crate::hint::Script;
use crate::limits::{MAX_COORDINATE, MAX_STORED_GLYPH_ID, MAX_STORED_NAME_BYTES};
use crate::memory;
use std::ops::Range;
use std::sync::OnceLock;

pub(crate) struct Index {
    /// Of the font that it was made from.
    pub fingerprint: u64,
    pub metrics: FontMetrics,
    pub is_italic: bool,
    /// They are decompressed when the first is wanted.
    names: OnceLock<Vec<(u16, String)>>,
    compressed_names: Option<(FontBytes, Range<usize>)>,
    ids: Column,
    /// One more than the last id.
    id_count: u32,
    /// Whether advances are whole font units, and not the bits of an `f32` in ems.
    has_whole_advances: bool,
    advances: Column,
    scripts: Column,
    code_points: Column,
    /// For each code point, its glyph's place.
    mapped_places: Column,
    kerning: Kerning,
}

impl Index {
    pub(super) fn new(catalogue: Catalogue) -> Result<Self> {
        let Catalogue { fingerprint, metrics, is_italic, names, glyphs, characters, kerning } = catalogue;
        let place_of =
            |id: u32| glyphs.binary_search_by_key(&id, |glyph| glyph.id).ok().map(|place| place as u32);
        let em = metrics.units_per_em as f32;
        let units = |advance: f32| (advance * em).round() as u32;
        let has_whole_advances = glyphs.iter().all(|glyph| units(glyph.advance) as f32 / em == glyph.advance);
        let stored_advance =
            |advance: f32| if has_whole_advances { units(advance) } else { advance.to_bits() };
        let entry = |pair: &KerningPair| {
            let value = (pair.value * KERNING_STEPS).round() as i32;
            Some(Entry { row: place_of(pair.left)?, column: place_of(pair.right)?, value })
        };
        Ok(Self {
            fingerprint,
            metrics,
            is_italic,
            names: names.into(),
            compressed_names: None,
            ids: Column::new(glyphs.iter().map(|glyph| glyph.id))?,
            id_count: glyphs.last().map_or(0, |glyph| glyph.id + 1),
            has_whole_advances,
            advances: Column::new(glyphs.iter().map(|glyph| stored_advance(glyph.advance)))?,
            scripts: Column::new(glyphs.iter().map(|glyph| glyph.script as u32))?,
            code_points: Column::new(characters.iter().map(|&(character, _)| character.into()))?,
            mapped_places: Column::new(characters.iter().map(|&(_, glyph)| place_of(glyph).unwrap_or(0)))?,
            kerning: Kerning::new(memory::collect(kerning.iter().filter_map(entry))?, glyphs.len())?,
        })
    }

    pub(super) fn write(&self) -> Result<[(Tag, Writer); 5]> {
        let head = Head { fingerprint: self.fingerprint, metrics: self.metrics, is_italic: self.is_italic };
        let names = Writer(compress(&write_names(self.names()?).0)?);
        let mut glyphs = Writer(vec![self.has_whole_advances.into()]);
        [&self.ids, &self.advances, &self.scripts].iter().try_for_each(|column| column.write(&mut glyphs))?;
        let mut characters = Writer::default();
        self.code_points.write(&mut characters)?;
        self.mapped_places.write(&mut characters)?;
        Ok([
            (HEAD, head.write()),
            (NAMES, names),
            (GLYPHS, glyphs),
            (CHARACTERS, characters),
            (KERNING, self.kerning.write()?),
        ])
    }

    pub(super) fn read(file: &FontBytes, sections: &Sections<'_>) -> Result<Self> {
        let Head { fingerprint, metrics, is_italic } = Head::read(sections)?;
        let mut glyphs = sections.require(GLYPHS)?;
        let mut characters = sections.require(CHARACTERS)?;
        let has_whole_advances = glyphs.byte()? != 0;
        let ids = Column::read(file, &mut glyphs)?;
        let last_id = ids.get(ids.len().wrapping_sub(1));
        let index = Self {
            fingerprint,
            metrics,
            is_italic,
            names: OnceLock::new(),
            compressed_names: Some((file.clone(), range_in(file, sections.require(NAMES)?.0))),
            ids,
            id_count: last_id.map_or(0, |id| id.saturating_add(1)),
            has_whole_advances,
            advances: Column::read(file, &mut glyphs)?,
            scripts: Column::read(file, &mut glyphs)?,
            code_points: Column::read(file, &mut characters)?,
            mapped_places: Column::read(file, &mut characters)?,
            kerning: Kerning::read(file, sections.require(KERNING)?)?,
        };
        ensure!(
            last_id.is_none_or(|id| id <= MAX_STORED_GLYPH_ID)
                && index.len() <= index.id_count as usize
                && [index.advances.len(), index.scripts.len()] == [index.len(); 2]
                && index.code_points.len() == index.mapped_places.len(),
            BadData,
            "the pack's lists contradict each other"
        );
        Ok(index)
    }

    fn names(&self) -> Result<&[(u16, String)]> {
        if let (None, Some((file, range))) = (self.names.get(), &self.compressed_names) {
            let stored = decompress(&(**file).as_ref()[range.clone()], MAX_STORED_NAME_BYTES)?;
            // If another thread was quicker, its names are the same.
            _ = self.names.set(read_names(Reader(&stored))?);
        }
        Ok(self.names.get().map_or(&[], Vec::as_slice))
    }

    pub fn name(&self, id: u16) -> Option<String> {
        let (_, name) = self.names().ok()?.iter().find(|&&(stored_id, _)| stored_id == id)?;
        Some(name.clone())
    }

    /// The number of glyphs that it has.
    pub(super) fn len(&self) -> usize {
        self.ids.len()
    }

    /// One more than the highest glyph id.
    pub fn id_count(&self) -> u32 {
        self.id_count
    }

    /// A glyph's place, or else where it would go.
    #[inline]
    fn search(&self, glyph: u32) -> Result<usize, usize> {
        if glyph >= self.id_count {
            return Err(self.len());
        }
        // Ids ascend, so a place is at most its id, and is short of that by at most the number of missing ids.
        let missing = self.id_count as usize - self.len();
        let among = (glyph as usize).saturating_sub(missing)..glyph as usize + 1;
        if missing == 0 { Ok(among.start) } else { self.ids.search(among, glyph) }
    }

    /// A glyph's index in the pack's lists.
    #[inline]
    pub fn place_of(&self, glyph: u32) -> Result<usize> {
        self.search(glyph).map_err(|_| error!(NotFound, "glyph {glyph} is not in the pack"))
    }

    pub fn advance(&self, glyph: u32) -> Result<f32> {
        let stored = self.advances.get(self.place_of(glyph)?).unwrap_or(0);
        let advance = match self.has_whole_advances {
            true => stored as f32 / self.metrics.units_per_em as f32,
            false => f32::from_bits(stored),
        };
        ensure!(
            advance.abs() <= MAX_COORDINATE,
            BadData,
            "the advance of glyph {glyph} in the pack is {advance}"
        );
        Ok(advance)
    }

    pub fn script_of(&self, glyph: u32) -> Script {
        match self.search(glyph) {
            Ok(place) => self
                .scripts
                .get(place)
                .and_then(|script| Script::ALL.get(script as usize).copied())
                .unwrap_or(Script::Other),
            Err(place) if place < self.len() => Script::Latin,
            Err(_) => Script::Other,
        }
    }

    /// The glyph of the character map's entry at `index`.
    fn mapped_glyph(&self, index: usize) -> Option<u32> {
        self.ids.get(self.mapped_places.get(index)? as usize).filter(|&glyph| glyph < self.id_count)
    }

    pub fn glyph_for(&self, character: char) -> Option<u32> {
        self.mapped_glyph(self.code_points.search(0..usize::MAX, character.into()).ok()?)
    }

    /// Every character that has a glyph, ascending, with that glyph.
    pub fn characters(&self) -> impl Iterator<Item = (char, u32)> {
        let entries = self.code_points.iter().enumerate();
        entries.filter_map(|(index, code_point)| char::from_u32(code_point).zip(self.mapped_glyph(index)))
    }

    pub fn has_kerning(&self) -> bool {
        !self.kerning.is_empty()
    }

    #[cfg(feature = "text")]
    pub fn kerning(&self, left: u32, right: u32) -> Option<f32> {
        if self.kerning.is_empty() {
            return None;
        }
        self.kerning.between(self.search(left).ok()?, self.search(right).ok()?)
    }

    /// The kerning among some glyphs, which ascend.
    pub fn kerning_among(&self, glyphs: &[u32]) -> Result<Vec<KerningPair>> {
        let placed = || glyphs.iter().filter_map(|&glyph| Some((glyph, self.search(glyph).ok()?)));
        let mut rights = memory::collect(
            placed().filter_map(|(glyph, place)| Some((self.kerning.right_class(place)?, glyph))),
        )?;
        rights.sort_unstable();
        let mut pairs = Vec::new();
        for (left, place) in placed() {
            let first = pairs.len();
            for (class, value) in self.kerning.row(place) {
                let members = &rights[rights.partition_point(|&(earlier, _)| earlier < class)..];
                let members = members.iter().take_while(|&&(own, _)| own == class);
                memory::extend(&mut pairs, members.map(|&(_, right)| KerningPair { left, right, value }))?;
            }
            pairs[first..].sort_unstable_by_key(|pair| pair.right);
        }
        Ok(pairs)
    }
}
