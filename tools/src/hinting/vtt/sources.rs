//! A font's VTT sources, and the `TSI` tables that hold them.

use super::{Talk, ValueVariations};
use crate::sfnt::{FontFile, Glyph, HintLimits, Reader, Tag};
use anyhow::{Context, Result, bail, ensure};
use std::fmt;

/// The tables that hold sources.
pub const SOURCE_TABLES: [&Tag; 6] = [b"TSI0", b"TSI1", b"TSI2", b"TSI3", b"TSI5", b"TSIC"];

const MARKER: Record = Record { id: 0xFFFE, length: 0, offset: 0xABFC_1F34 };
/// The ids of the `prep` assembly, the Control Program, an unused text and the font program follow from here.
const FIRST_EXTRA_ID: u16 = 0xFFFA;
/// Stands for any length that needs more than 15 bits.
const LONG: u16 = 0x8000;

/// One of a font's source texts. As an error's context, it tells which of them is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Text {
    ControlProgram,
    FontProgram,
    Masters,
    /// With the glyph's id.
    Talk(usize),
    Assembly(usize),
}

impl fmt::Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::ControlProgram => write!(out, "Control Program"),
            Self::FontProgram => write!(out, "font program"),
            Self::Masters => write!(out, "masters"),
            Self::Talk(id) => write!(out, "Talk of glyph {id}"),
            Self::Assembly(id) => write!(out, "assembly of glyph {id}"),
        }
    }
}

/// The sources of one glyph.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GlyphSource {
    pub talk: String,
    /// A composite's program. For a simple glyph it is derived from the Talk, unless that says `Quit()`.
    pub assembly: String,
    /// 0 any, 1 other, 2 upper case, 3 lower case, 4 figure, and from 8 the declared groups.
    pub group: u16,
}

impl GlyphSource {
    /// The text from which the glyph's instructions are made.
    pub fn text_in_force(&self, id: usize, glyph: &Glyph) -> Text {
        if glyph.is_composite() || Talk::parse(&self.talk).quits() {
            Text::Assembly(id)
        } else {
            Text::Talk(id)
        }
    }
}

/// Texts are read with VTT's line ends. Either kind may be written.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sources {
    /// One for each glyph of the font.
    pub glyphs: Vec<GlyphSource>,
    pub control_program: String,
    /// The assembly of `fpgm`.
    pub font_program: String,
    /// The assembly of `prep`, derived from the Control Program.
    pub pre_program: String,
    /// The control values away from a variable font's default instance.
    pub variations: ValueVariations,
    /// What the font program needs from `maxp`. Compiling raises these where it must.
    pub limits: HintLimits,
}

impl Sources {
    /// Gives `None` for a font without sources.
    pub fn read(font: &FontFile) -> Result<Option<Self>> {
        if [b"TSI0", b"TSI1", b"TSI2", b"TSI3"].iter().all(|tag| font.table(tag).is_none()) {
            return Ok(None);
        }
        let count = font.glyph_count()?;
        let (assembly, [pre_program, control_program, _, font_program]) = read_texts(
            font, b"TSI0", b"TSI1", count,
        )
        .context(
            "the tables TSI0 and TSI1 are damaged; save the font again from VTT, or use `hint-transfer lift`",
        )?;
        let (talk, _) = read_texts(font, b"TSI2", b"TSI3", count).context(
            "the tables TSI2 and TSI3 are damaged; save the font again from VTT, or use `hint-transfer lift`",
        )?;
        let mut groups = Reader::new(font.table(b"TSI5").unwrap_or_default());
        let glyphs = talk.into_iter().zip(assembly);
        let glyphs = glyphs
            .map(|(talk, assembly)| GlyphSource { talk, assembly, group: groups.u16().unwrap_or(0) })
            .collect();
        let variations = ValueVariations::read(font)?;
        let limits = font.hint_limits()?;
        Ok(Some(Self { glyphs, control_program, font_program, pre_program, variations, limits }))
    }

    /// Whether any glyph has Talk that works along an axis. A font hinted in assembly alone has none.
    pub fn has_talk(&self) -> bool {
        self.glyphs.iter().any(|glyph| Talk::parse(&glyph.talk).statements().any(|line| line.axis.is_some()))
    }

    /// Replaces the font's source tables.
    pub fn write(&self, font: &mut FontFile) -> Result<()> {
        let extra = [&*self.pre_program, &self.control_program, "", &self.font_program];
        let (index, text) = write_texts(self.glyphs.iter().map(|glyph| &*glyph.assembly), extra)?;
        font.set(b"TSI0", index);
        font.set(b"TSI1", text);
        let (index, text) = write_texts(self.glyphs.iter().map(|glyph| &*glyph.talk), [""; 4])?;
        font.set(b"TSI2", index);
        font.set(b"TSI3", text);
        font.set(b"TSI5", self.glyphs.iter().flat_map(|glyph| glyph.group.to_be_bytes()).collect());
        self.variations.write_source(font)
    }

    /// Removes the source tables, as for shipping.
    pub fn strip(font: &mut FontFile) {
        SOURCE_TABLES.into_iter().for_each(|tag| font.remove(tag));
    }
}

#[derive(Clone, Copy)]
struct Record {
    id: u16,
    length: u16,
    offset: u32,
}

fn read_index(index: &[u8]) -> Result<Vec<Record>> {
    let mut reader = Reader::new(index);
    let records = (0..index.len() / 8)
        .map(|_| Ok(Record { id: reader.u16()?, length: reader.u16()?, offset: reader.u32()? }));
    let mut records = records.collect::<Result<Vec<_>>>()?;
    match records.len().checked_sub(5) {
        Some(marker) if records[marker].id == MARKER.id => records.remove(marker),
        _ => bail!("the index lacks its end marker"),
    };
    Ok(records)
}

fn read_texts(font: &FontFile, index: &Tag, text: &Tag, count: usize) -> Result<(Vec<String>, [String; 4])> {
    let mut glyphs = vec![String::new(); count];
    let mut extra = <[String; 4]>::default();
    let (records, text) = match (font.table(index), font.table(text)) {
        (None, None) => return Ok((glyphs, extra)),
        (None, Some(_)) => bail!("the index is missing"),
        (Some(index), text) => (read_index(index)?, text.unwrap_or_default()),
    };
    let mut total = 0;
    for (place, record) in records.iter().enumerate().filter(|(_, record)| record.length > 0) {
        let start = record.offset as usize;
        let end = match record.length {
            LONG => records.get(place + 1).map_or(text.len(), |next| next.offset as usize),
            length => start.saturating_add(usize::from(length)),
        };
        let bytes = text.get(start..end).with_context(|| format!("record {place} lies outside the text"))?;
        // Records that shared their text could make a small table fill the memory.
        total += bytes.len();
        ensure!(total <= text.len(), "record {place} overlaps others");
        let slot = if place + extra.len() < records.len() {
            glyphs.get_mut(place)
        } else {
            record.id.checked_sub(FIRST_EXTRA_ID).and_then(|index| extra.get_mut(usize::from(index)))
        };
        *slot.with_context(|| format!("record {place} belongs to no glyph or program"))? = decode(bytes);
    }
    Ok((glyphs, extra))
}

/// Text that is not UTF-8 comes from a classic Mac, which had signs of its own for three symbols.
fn decode(bytes: &[u8]) -> String {
    std::str::from_utf8(bytes).map(str::to_owned).unwrap_or_else(|_| {
        let mut text = String::with_capacity(bytes.len());
        for &byte in bytes {
            match byte {
                0xB3 => text.push_str(">="),
                0xAF => text.push_str("//"),
                0xA8 => text.push('$'),
                _ => text.push(read_fonts::tables::name::MacRomanMapping.decode(byte)),
            }
        }
        text
    })
}

fn write_texts<'a>(glyphs: impl Iterator<Item = &'a str>, extra: [&'a str; 4]) -> Result<(Vec<u8>, Vec<u8>)> {
    let mut records = Vec::new();
    let mut table = Vec::new();
    for (id, text) in (0..=u16::MAX).zip(glyphs).chain((FIRST_EXTRA_ID..).zip(extra)) {
        if table.len() % 2 == 1 {
            table.push(b'\r');
        }
        let start = table.len();
        if text.contains('\n') {
            table.extend(text.replace("\r\n", "\r").replace('\n', "\r").bytes());
        } else {
            table.extend_from_slice(text.as_bytes());
        }
        let length = (table.len() - start).min(usize::from(LONG)) as u16;
        records.push(Record { id, length, offset: start.try_into().context("the sources exceed 4 GB")? });
    }
    records.insert(records.len() - extra.len(), MARKER);
    let mut index = Vec::with_capacity(records.len() * 8);
    for record in records {
        index.extend(record.id.to_be_bytes());
        index.extend(record.length.to_be_bytes());
        index.extend(record.offset.to_be_bytes());
    }
    Ok((index, table))
}
