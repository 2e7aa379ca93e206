//! A font as a set of tables that can be replaced.

use super::Reader;
use anyhow::{Context, Result, bail};
use std::borrow::Cow;
use std::collections::BTreeMap;
use write_fonts::FontBuilder;

pub type Tag = [u8; 4];

#[derive(Clone, Default)]
pub struct FontFile<'a> {
    tables: BTreeMap<Tag, Cow<'a, [u8]>>,
}

impl<'a> FontFile<'a> {
    /// Reads a TrueType or OpenType file that holds one font.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        if bytes.starts_with(b"ttcf") {
            bail!("this is a font collection; extract one font from it first");
        }
        Self::parse_face(bytes, 0)
    }

    /// Reads one font of a collection, or face 0 of any other file.
    pub fn parse_face(bytes: &'a [u8], face: u32) -> Result<Self> {
        let start = match bytes.first_chunk() {
            Some(b"ttcf") if face < Reader::at(bytes, 8).u32()? => {
                Reader::at(bytes, 12 + 4 * face as usize).u32()? as usize
            }
            Some(b"\0\x01\0\0" | b"OTTO" | b"true") if face == 0 => 0,
            Some(b"\0\x01\0\0" | b"OTTO" | b"true" | b"ttcf") => bail!("the file has no face {face}"),
            Some(b"wOFF" | b"wOF2") => bail!("this is a WOFF font; decompress it to TTF or OTF first"),
            _ => bail!("this is not a TrueType or OpenType font"),
        };
        let font = Self::read_directory(bytes, start).context("the font is damaged")?;
        font.units_per_em()?;
        font.glyph_count()?;
        Ok(font)
    }

    fn read_directory(bytes: &'a [u8], start: usize) -> Result<Self> {
        let count = Reader::at(bytes, start.saturating_add(4)).u16()?;
        let mut directory = Reader::at(bytes, start.saturating_add(12));
        let mut tables = BTreeMap::new();
        let mut total = 0;
        for _ in 0..count {
            let tag: Tag = directory.array()?;
            let _checksum = directory.u32()?;
            let offset = directory.u32()?;
            let length = directory.u32()?;
            let table = Reader::at(bytes, offset as usize).bytes(length as usize);
            let table = table.with_context(|| format!("table {} is cut short", tag.escape_ascii()))?;
            // A few tables may share their bytes, but many would make a small file huge when written.
            total += table.len();
            if total / 2 > bytes.len() {
                bail!("its tables overlap");
            }
            // Readers differ in which of the two they take.
            if tables.insert(tag, Cow::Borrowed(table)).is_some() {
                bail!("it has two {} tables", tag.escape_ascii());
            }
        }
        Ok(Self { tables })
    }

    pub fn table(&self, tag: &Tag) -> Option<&[u8]> {
        self.tables.get(tag).map(|table| &**table)
    }

    pub(super) fn required(&self, tag: &Tag) -> Result<&[u8]> {
        self.table(tag).with_context(|| format!("the font has no {} table", tag.escape_ascii()))
    }

    pub fn set(&mut self, tag: &Tag, table: Vec<u8>) {
        self.tables.insert(*tag, Cow::Owned(table));
    }

    pub fn remove(&mut self, tag: &Tag) {
        self.tables.remove(tag);
    }

    /// A 16-bit field of a table.
    pub(super) fn field(&self, tag: &Tag, offset: usize) -> Result<u16> {
        let field = Reader::at(self.required(tag)?, offset).u16();
        field.with_context(|| format!("the {} table is damaged", tag.escape_ascii()))
    }

    pub(super) fn set_field(&mut self, tag: &Tag, offset: usize, value: u16) -> Result<()> {
        self.field(tag, offset)?;
        if let Some(table) = self.tables.get_mut(tag) {
            table.to_mut()[offset..offset + 2].copy_from_slice(&value.to_be_bytes());
        }
        Ok(())
    }

    pub fn units_per_em(&self) -> Result<u16> {
        match self.field(b"head", 18)? {
            0 => bail!("the head table is damaged: it gives 0 units per em"),
            units => Ok(units),
        }
    }

    pub fn glyph_count(&self) -> Result<usize> {
        self.field(b"maxp", 4).map(usize::from)
    }

    /// The tags of a variable font's axes. A static font has none.
    pub fn axes(&self) -> Result<Vec<Tag>> {
        let Some(table) = self.table(b"fvar") else { return Ok(Vec::new()) };
        let [start, count, stride] = [4, 8, 10].map(|offset| self.field(b"fvar", offset).map(usize::from));
        let start = start?;
        let stride = stride?;
        let tags = (0..count?).map(|axis| Reader::at(table, start + axis * stride).array());
        tags.collect::<Result<_>>().context("the fvar table is damaged")
    }

    /// Writes the font and has a second reader check it. A signature would be void, so it is left out.
    pub fn build(&self) -> Result<Vec<u8>> {
        let bytes = self.build_unverified();
        super::verify::verify(&bytes, self).context("the font would be unreadable, so it was not written")?;
        Ok(bytes)
    }

    /// Writes the font for use in memory. Whatever is saved goes through [`Self::build`].
    pub fn build_unverified(&self) -> Vec<u8> {
        let mut builder = FontBuilder::new();
        for (tag, table) in self.tables.iter().filter(|(tag, table)| *tag != b"DSIG" && !table.is_empty()) {
            builder.add_raw(write_fonts::types::Tag::new(tag), &**table);
        }
        builder.build()
    }
}
