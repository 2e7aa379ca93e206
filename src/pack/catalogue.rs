//! What a pack says about its face: metrics, names, glyphs, characters and kerning.
//!
//! This is how a writer lists them, and how version 1 stores them. An opened pack has an [index](super::index) instead.

use super::container::{Sections, Tag};
use super::kerning::KERNING_STEPS;
use crate::bytes::{Reader, Writer};
use crate::error::{Result, ensure, error};
use crate::font::{FontMetrics, KerningPair};
use crate::hint::Script;
use crate::limits::MAX_STORED_GLYPH_ID;
use crate::memory;

pub(super) const HEAD: Tag = *b"HEAD";
pub(super) const NAMES: Tag = *b"NAME";
pub(super) const GLYPHS: Tag = *b"GLYF";
pub(super) const CHARACTERS: Tag = *b"CMAP";
pub(super) const KERNING: Tag = *b"KERN";

#[derive(Clone, Copy, Debug)]
pub(crate) struct PackedGlyph {
    /// As in the font that the pack was made from.
    pub id: u32,
    pub advance: f32,
    pub script: Script,
}

/// Every list ascends.
#[derive(Debug, Default)]
pub(crate) struct Catalogue {
    /// Of the font that it was made from.
    pub fingerprint: u64,
    pub metrics: FontMetrics,
    pub is_italic: bool,
    pub names: Vec<(u16, String)>,
    pub glyphs: Vec<PackedGlyph>,
    pub characters: Vec<(char, u32)>,
    pub kerning: Vec<KerningPair>,
}

fn lengths(metrics: &mut FontMetrics) -> [&mut f32; 10] {
    [
        &mut metrics.ascender,
        &mut metrics.descender,
        &mut metrics.line_gap,
        &mut metrics.x_height,
        &mut metrics.cap_height,
        &mut metrics.underline_position,
        &mut metrics.underline_thickness,
        &mut metrics.strike_position,
        &mut metrics.strike_thickness,
        &mut metrics.italic_angle,
    ]
}

/// The section that is the same in every version.
pub(super) struct Head {
    pub fingerprint: u64,
    pub metrics: FontMetrics,
    pub is_italic: bool,
}

impl Head {
    pub fn write(mut self) -> Writer {
        let mut writer = Writer::default();
        writer.bytes(&self.fingerprint.to_le_bytes());
        writer.varint(self.metrics.units_per_em);
        writer.byte(u8::from(self.metrics.is_monospaced) | u8::from(self.is_italic) << 1);
        lengths(&mut self.metrics).into_iter().for_each(|length| writer.f32(*length));
        writer
    }

    pub fn read(sections: &Sections<'_>) -> Result<Self> {
        let mut reader = sections.require(HEAD)?;
        let fingerprint = u64::from_le_bytes(reader.array()?);
        let units_per_em = reader.varint()?;
        ensure!(units_per_em > 0, BadData, "the pack's em has no units");
        let flags = reader.byte()?;
        let mut metrics =
            FontMetrics { units_per_em, is_monospaced: flags & 1 != 0, ..FontMetrics::default() };
        for length in lengths(&mut metrics) {
            *length = reader.f32()?;
        }
        Ok(Self { fingerprint, metrics, is_italic: flags & 2 != 0 })
    }
}

pub(super) fn write_names(names: &[(u16, String)]) -> Writer {
    let mut writer = Writer::default();
    writer.list(names, |writer, (id, name)| {
        writer.varint((*id).into());
        writer.blob(name.as_bytes());
    });
    writer
}

pub(super) fn read_names(mut reader: Reader<'_>) -> Result<Vec<(u16, String)>> {
    reader.list(|reader| {
        let id = reader.varint()? as u16;
        let name = reader.blob()?;
        // A damaged byte becomes three, in a string that grows by doubling.
        memory::check_room_to_keep(name.len().saturating_mul(8).max(size_of::<String>()))?;
        Ok((id, String::from_utf8_lossy(name).into_owned()))
    })
}

impl Catalogue {
    pub(super) fn write(&self) -> Result<[(Tag, Writer); 5]> {
        let head =
            Head { fingerprint: self.fingerprint, metrics: self.metrics, is_italic: self.is_italic }.write();
        let names = write_names(&self.names);
        let [mut glyphs, mut characters, mut kerning] = <[Writer; 3]>::default();
        glyphs.reserve_numbers(1 + 3 * self.glyphs.len())?;
        characters.reserve_numbers(1 + 2 * self.characters.len())?;
        kerning.reserve_numbers(1 + 3 * self.kerning.len())?;
        glyphs.list(&self.glyphs, |writer, glyph| {
            writer.varint(glyph.id);
            writer.f32(glyph.advance);
            writer.byte(glyph.script as u8);
        });
        characters.list(&self.characters, |writer, &(character, glyph)| {
            writer.varint(character.into());
            writer.varint(glyph);
        });
        kerning.list(&self.kerning, |writer, pair| {
            writer.varint(pair.left);
            writer.varint(pair.right);
            writer.signed((pair.value * KERNING_STEPS).round() as i32);
        });
        Ok([(HEAD, head), (NAMES, names), (GLYPHS, glyphs), (CHARACTERS, characters), (KERNING, kerning)])
    }

    pub(super) fn read(sections: &Sections<'_>) -> Result<Self> {
        let Head { fingerprint, metrics, is_italic } = Head::read(sections)?;
        let glyph = |reader: &mut Reader<'_>| {
            let id = reader.varint()?;
            let advance = reader.f32()?;
            Ok(PackedGlyph {
                id,
                advance,
                script: Script::ALL.get(usize::from(reader.byte()?)).copied().unwrap_or(Script::Other),
            })
        };
        let character = |reader: &mut Reader<'_>| {
            let character = char::from_u32(reader.varint()?)
                .ok_or_else(|| error!(BadData, "the pack maps an impossible character"))?;
            Ok((character, reader.varint()?))
        };
        let pair = |reader: &mut Reader<'_>| {
            Ok(KerningPair {
                left: reader.varint()?,
                right: reader.varint()?,
                value: reader.signed()? as f32 / KERNING_STEPS,
            })
        };
        let catalogue = Self {
            fingerprint,
            metrics,
            is_italic,
            names: read_names(sections.require(NAMES)?)?,
            glyphs: sections.require(GLYPHS)?.list(glyph)?,
            characters: sections.require(CHARACTERS)?.list(character)?,
            kerning: sections.require(KERNING)?.list(pair)?,
        };
        let has_glyph = |id: u32| catalogue.glyphs.binary_search_by_key(&id, |glyph| glyph.id).is_ok();
        ensure!(
            catalogue.glyphs.is_sorted_by(|a, b| a.id < b.id)
                && catalogue.glyphs.last().is_none_or(|glyph| glyph.id <= MAX_STORED_GLYPH_ID)
                && catalogue.characters.is_sorted_by(|a, b| a.0 < b.0)
                && catalogue.characters.iter().all(|entry| has_glyph(entry.1))
                && catalogue.kerning.is_sorted_by_key(|pair| (pair.left, pair.right)),
            BadData,
            "the pack's lists contradict each other"
        );
        Ok(catalogue)
    }
}
