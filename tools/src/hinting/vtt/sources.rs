//! Reads and writes a font's VTT sources, which lie in its `TSI` tables.
//!
//! `TSI1` holds each glyph's assembly and the font's own programs, one text after another, and `TSI0` is its index. `TSI3`
//! and `TSI2` do the same for Talk. `TSI5` gives each glyph's group, and `TSIC` the control values of a variable font.

use super::{Talk, ValueVariations};
use crate::sfnt::{FontFile, Glyph, HintLimits, Reader, Tag};
use anyhow::{Context, Result, bail, ensure};
use std::fmt;

/// The tables that hold sources.
pub const SOURCE_TABLES: [&Tag; 6] = [b"TSI0", b"TSI1", b"TSI2", b"TSI3", b"TSI5", b"TSIC"];

const ASSEMBLY_TABLES: TextTables = TextTables { index: b"TSI0", text: b"TSI1" };
const TALK_TABLES: TextTables = TextTables { index: b"TSI2", text: b"TSI3" };

/// In an index, this record stands between those of the glyphs and the extra ones.
const MARKER: Record = Record { id: 0xFFFE, length: 0, offset: 0xABFC_1F34 };
/// The texts that belong to no glyph: the `prep` assembly, the Control Program, an unused one and the font program.
const EXTRA_TEXTS: usize = 4;
/// The id of the first of them. The others count on from it.
const FIRST_EXTRA_ID: u16 = 0xFFFA;
/// Stands for any length that needs more than 15 bits. Such a text runs up to the next one.
const LONG: u16 = 0x8000;
const RECORD_BYTES: usize = 8;
/// VTT puts a glyph that `TSI5` does not list in the group `Other`.
const UNLISTED_GROUP: u16 = 1;

/// One of a font's source texts. As an error's context, it tells which of them is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Text {
    ControlProgram,
    FontProgram,
    Masters,
    /// The Talk of the glyph with this id.
    Talk(usize),
    /// The assembly of the glyph with this id.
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

/// All the sources of a font. Texts are read with VTT's line ends, and any other kind is converted when they are written.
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
    /// Reads the source tables, and gives `None` for a font without them.
    pub fn read(font: &FontFile) -> Result<Option<Self>> {
        if !ASSEMBLY_TABLES.are_in(font) && !TALK_TABLES.are_in(font) {
            return Ok(None);
        }
        let count = font.glyph_count()?;
        let assembly = ASSEMBLY_TABLES.read(font, count).context(
            "the tables TSI0 and TSI1 are damaged; save the font again from VTT, or use `hint-transfer lift`",
        )?;
        let talk = TALK_TABLES.read(font, count).context(
            "the tables TSI2 and TSI3 are damaged; save the font again from VTT, or use `hint-transfer lift`",
        )?;
        let [pre_program, control_program, _unused, font_program] = assembly.extra;
        let mut groups = Reader::new(font.table(b"TSI5").unwrap_or_default());
        let mut glyphs = Vec::with_capacity(count);
        for (talk, assembly) in talk.glyphs.into_iter().zip(assembly.glyphs) {
            glyphs.push(GlyphSource { talk, assembly, group: groups.u16().unwrap_or(UNLISTED_GROUP) });
        }
        let variations = ValueVariations::read(font)?;
        let limits = font.hint_limits()?;
        Ok(Some(Self { glyphs, control_program, font_program, pre_program, variations, limits }))
    }

    /// Whether any glyph has Talk that works along an axis. A font hinted in assembly alone has none.
    pub fn has_talk(&self) -> bool {
        let mut talks = self.glyphs.iter().map(|glyph| Talk::parse(&glyph.talk));
        talks.any(|talk| talk.statements().any(|statement| statement.axis.is_some()))
    }

    /// Replaces the font's source tables.
    pub fn write(&self, font: &mut FontFile) -> Result<()> {
        self.write_assembly(font)?;
        TALK_TABLES.write(font, self.glyphs.iter().map(|glyph| glyph.talk.as_str()), [""; EXTRA_TEXTS])?;
        font.set(b"TSI5", self.glyphs.iter().flat_map(|glyph| glyph.group.to_be_bytes()).collect());
        self.variations.write_source(font)
    }

    /// Replaces only the tables that hold the assembly and the font's own programs.
    pub fn write_assembly(&self, font: &mut FontFile) -> Result<()> {
        let extra = [&*self.pre_program, &self.control_program, "", &self.font_program];
        ASSEMBLY_TABLES.write(font, self.glyphs.iter().map(|glyph| glyph.assembly.as_str()), extra)
    }

    /// Removes the source tables, as for shipping.
    pub fn strip(font: &mut FontFile) {
        for tag in SOURCE_TABLES {
            font.remove(tag);
        }
    }
}

/// A table of texts, and the table that is its index.
struct TextTables {
    index: &'static Tag,
    text: &'static Tag,
}

/// What such a pair of tables holds.
struct Texts {
    glyphs: Vec<String>,
    extra: [String; EXTRA_TEXTS],
}

/// An index's entry for one text.
#[derive(Clone, Copy)]
struct Record {
    id: u16,
    length: u16,
    offset: u32,
}

impl TextTables {
    /// Whether the font has either of the two.
    fn are_in(&self, font: &FontFile) -> bool {
        font.table(self.index).is_some() || font.table(self.text).is_some()
    }

    fn read(&self, font: &FontFile, glyph_count: usize) -> Result<Texts> {
        let mut texts = Texts { glyphs: vec![String::new(); glyph_count], extra: Default::default() };
        if !self.are_in(font) {
            return Ok(texts);
        }
        let records = read_index(font.table(self.index).context("the index is missing")?)?;
        let table = font.table(self.text).unwrap_or_default();
        let mut bytes_read = 0;
        for (place, record) in records.iter().enumerate().filter(|(_, record)| record.length > 0) {
            let start = record.offset as usize;
            let end = match record.length {
                LONG => records.get(place + 1).map_or(table.len(), |next| next.offset as usize),
                length => start.saturating_add(usize::from(length)),
            };
            let bytes =
                table.get(start..end).with_context(|| format!("record {place} lies outside the text"))?;
            // Records that shared their text could make a small table fill the memory.
            bytes_read += bytes.len();
            ensure!(bytes_read <= table.len(), "record {place} overlaps others");
            let is_of_glyph = place + EXTRA_TEXTS < records.len();
            let slot = if is_of_glyph {
                texts.glyphs.get_mut(place)
            } else {
                let index = record.id.checked_sub(FIRST_EXTRA_ID);
                index.and_then(|index| texts.extra.get_mut(usize::from(index)))
            };
            let slot = slot.with_context(|| format!("record {place} belongs to no glyph or program"))?;
            *slot = decode(bytes);
        }
        Ok(texts)
    }

    fn write<'a>(
        &self,
        font: &mut FontFile,
        glyphs: impl Iterator<Item = &'a str>,
        extra: [&str; EXTRA_TEXTS],
    ) -> Result<()> {
        let mut records = Vec::new();
        let mut table = Vec::new();
        for (id, text) in (0..=u16::MAX).zip(glyphs) {
            records.push(append_text(&mut table, id, text)?);
        }
        records.push(MARKER);
        for (id, text) in (FIRST_EXTRA_ID..).zip(extra) {
            records.push(append_text(&mut table, id, text)?);
        }
        font.set(self.index, write_index(&records));
        font.set(self.text, table);
        Ok(())
    }
}

/// Reads the records of an index, without its marker.
fn read_index(index: &[u8]) -> Result<Vec<Record>> {
    let mut reader = Reader::new(index);
    let mut records = Vec::new();
    for _ in 0..index.len() / RECORD_BYTES {
        records.push(Record { id: reader.u16()?, length: reader.u16()?, offset: reader.u32()? });
    }
    match records.len().checked_sub(1 + EXTRA_TEXTS) {
        Some(marker) if records[marker].id == MARKER.id => records.remove(marker),
        _ => bail!("the index lacks its end marker"),
    };
    Ok(records)
}

fn write_index(records: &[Record]) -> Vec<u8> {
    let mut index = Vec::with_capacity(records.len() * RECORD_BYTES);
    for record in records {
        index.extend(record.id.to_be_bytes());
        index.extend(record.length.to_be_bytes());
        index.extend(record.offset.to_be_bytes());
    }
    index
}

/// Adds a text to a table, at an even offset and with VTT's line ends, and gives its record.
fn append_text(table: &mut Vec<u8>, id: u16, text: &str) -> Result<Record> {
    if table.len() % 2 == 1 {
        table.push(b'\r');
    }
    let start = table.len();
    for line in text.split_inclusive('\n') {
        let ended = line.strip_suffix('\n').map(|line| line.strip_suffix('\r').unwrap_or(line));
        table.extend_from_slice(ended.unwrap_or(line).as_bytes());
        table.extend(ended.map(|_| b'\r'));
    }
    let length = (table.len() - start).min(usize::from(LONG)) as u16;
    let offset = start.try_into().context("the sources exceed 4 GB")?;
    Ok(Record { id, length, offset })
}

/// Text that is not UTF-8 comes from a classic Mac, where VTT wrote three of Talk's symbols as single characters.
fn decode(bytes: &[u8]) -> String {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return text.to_owned();
    }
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
}
