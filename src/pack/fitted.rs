//! Stores what hinting did to the advances and side bearings of a saved cache's glyphs.

use crate::bytes::{Reader, Writer};
use crate::error::{Result, ensure};
use crate::memory;

/// The words of a [`Style`](super::Style) that decide a glyph's hinted metrics: the mode and the hinting, the size, and
/// the transform's scales in x and in y.
pub(crate) type Fitting = [u32; 4];

#[derive(Clone, Copy)]
pub(crate) struct FittedGlyph {
    pub fitting: Fitting,
    pub glyph: u32,
    /// The advance, and how much the space to the left and to the right of the ink grew, in pixels.
    pub lengths: [f32; 3],
}

#[derive(Default)]
pub(crate) struct FittedMetrics {
    /// It decides what `Hinting::Fallback` stands for.
    pub has_own_hints: bool,
    /// Ascending by fitting and then by glyph.
    pub glyphs: Vec<FittedGlyph>,
}

impl FittedMetrics {
    pub(super) fn write(&self) -> Result<Writer> {
        let mut writer = Writer::default();
        if self.glyphs.is_empty() {
            return Ok(writer);
        }
        writer.byte(self.has_own_hints.into());
        for alike in self.glyphs.chunk_by(|a, b| a.fitting == b.fitting) {
            writer.reserve_numbers(5 + 4 * alike.len())?;
            alike[0].fitting.into_iter().for_each(|word| writer.u32(word));
            writer.list(alike, |writer, entry| {
                writer.varint(entry.glyph);
                entry.lengths.into_iter().for_each(|length| writer.f32(length));
            });
        }
        Ok(writer)
    }

    pub(super) fn read(mut reader: Reader<'_>) -> Result<Self> {
        let mut read = Self { has_own_hints: reader.byte()? & 1 != 0, glyphs: Vec::new() };
        while !reader.0.is_empty() {
            let fitting = [reader.u32()?, reader.u32()?, reader.u32()?, reader.u32()?];
            for _ in 0..reader.count()? {
                let glyph = reader.varint()?;
                let lengths = [reader.f32()?, reader.f32()?, reader.f32()?];
                memory::push(&mut read.glyphs, FittedGlyph { fitting, glyph, lengths })?;
            }
        }
        ensure!(
            read.glyphs.is_sorted_by_key(|entry| (entry.fitting, entry.glyph)),
            BadData,
            "the saved advances are out of order"
        );
        Ok(read)
    }

    pub fn get(&self, fitting: Fitting, glyph: u32) -> Option<[f32; 3]> {
        let place = self.glyphs.binary_search_by_key(&(fitting, glyph), |entry| (entry.fitting, entry.glyph));
        place.ok().map(|place| self.glyphs[place].lengths)
    }
}
