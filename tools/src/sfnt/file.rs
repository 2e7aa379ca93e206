//! A font as a set of tables that can be replaced.

use anyhow::{Context, Result, anyhow, bail, ensure};
use read_fonts::{FontData, FontRef, ReadError, TableProvider};
use std::borrow::Cow;
use std::collections::BTreeMap;
use write_fonts::from_obj::ToOwnedTable;
use write_fonts::tables::head::{Flags, Head};
use write_fonts::tables::maxp::Maxp;
use write_fonts::validate::Validate;
use write_fonts::{FontBuilder, FontWrite};

/// Says which table read-fonts could not read, in a user's words.
pub(super) fn describe<T>(table: Result<T, ReadError>, tag: &Tag) -> Result<T> {
    table.map_err(|error| match error {
        ReadError::TableIsMissing(missing) => anyhow!("the font has no {missing} table"),
        _ => anyhow!("the {} table is damaged", tag.escape_ascii()),
    })
}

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
        match bytes.first_chunk() {
            Some(b"\0\x01\0\0" | b"OTTO" | b"true" | b"ttcf") => {}
            Some(b"wOFF" | b"wOF2") => bail!("this is a WOFF font; decompress it to TTF or OTF first"),
            _ => bail!("this is not a TrueType or OpenType font"),
        }
        let font = match FontRef::from_index(bytes, face) {
            Ok(font) => Self::from_directory(&font, bytes).context("the font is damaged")?,
            Err(ReadError::InvalidCollectionIndex(_)) => bail!("the file has no face {face}"),
            Err(_) => bail!("the font is damaged: its table directory cannot be read"),
        };
        font.units_per_em()?;
        font.glyph_count()?;
        Ok(font)
    }

    fn from_directory(font: &FontRef<'a>, bytes: &'a [u8]) -> Result<Self> {
        let directory = font.table_directory();
        let records = directory.table_records();
        ensure!(records.len() == usize::from(directory.num_tables()), "its table directory is cut short");
        let mut tables = BTreeMap::new();
        let mut total_length = 0;
        for record in records {
            let tag = record.tag().to_be_bytes();
            let table =
                bytes.get(record.offset() as usize..).and_then(|rest| rest.get(..record.length() as usize));
            let table = table.with_context(|| {
                format!("table {} is cut short: the data ends too early", tag.escape_ascii())
            })?;
            // A few tables may share their bytes, but many would make a small file huge when written.
            total_length += table.len();
            ensure!(total_length / 2 <= bytes.len(), "its tables overlap");
            // Readers differ in which of two tables with one tag they take.
            let is_first = tables.insert(tag, Cow::Borrowed(table)).is_none();
            ensure!(is_first, "it has two {} tables", tag.escape_ascii());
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

    pub fn set_table(&mut self, tag: &Tag, table: &(impl FontWrite + Validate)) -> Result<()> {
        let bytes = write_fonts::dump_table(table);
        self.set(
            tag,
            bytes.map_err(|error| anyhow!("the {} table cannot be written: {error}", tag.escape_ascii()))?,
        );
        Ok(())
    }

    pub fn remove(&mut self, tag: &Tag) {
        self.tables.remove(tag);
    }

    /// Makes some tables those of another font, and drops any of them that it lacks.
    pub fn take_tables(&mut self, mut other: Self, tags: &[&Tag]) {
        for &tag in tags {
            self.remove(tag);
            self.tables.extend(other.tables.remove_entry(tag));
        }
    }

    pub(super) fn edit_head(&mut self, edit: impl FnOnce(&mut Head)) -> Result<()> {
        let stored = describe((&*self).head(), b"head")?;
        let mut head = stored.to_owned_table();
        edit(&mut head);
        let mut table = write_fonts::dump_table(&head)?;
        // write-fonts knows only OpenType's flags, and would clear those that Apple defines.
        let place = stored.flags_byte_range();
        let stored_flags: u16 = stored.offset_data().read_at(place.start)?;
        let flags = head.flags.bits() | stored_flags & !Flags::all().bits();
        table[place].copy_from_slice(&flags.to_be_bytes());
        self.set(b"head", table);
        Ok(())
    }

    pub(super) fn edit_maxp(&mut self, edit: impl FnOnce(&mut Maxp)) -> Result<()> {
        let mut maxp: Maxp = describe((&*self).maxp(), b"maxp")?.to_owned_table();
        // Only the version for TrueType outlines has this field, which is its last.
        ensure!(maxp.max_component_depth.is_some(), "the maxp table is damaged");
        edit(&mut maxp);
        self.set(b"maxp", write_fonts::dump_table(&maxp)?);
        Ok(())
    }

    pub fn units_per_em(&self) -> Result<u16> {
        let units = describe(self.head(), b"head")?.units_per_em();
        ensure!(units > 0, "the head table is damaged: it gives 0 units per em");
        Ok(units)
    }

    pub fn glyph_count(&self) -> Result<usize> {
        Ok(describe(self.maxp(), b"maxp")?.num_glyphs().into())
    }

    /// The tags of a variable font's axes. A static font has none.
    pub fn axes(&self) -> Result<Vec<Tag>> {
        if self.table(b"fvar").is_none() {
            return Ok(Vec::new());
        }
        let fvar = describe(self.fvar(), b"fvar")?;
        let axes = describe(fvar.axes(), b"fvar")?;
        ensure!(axes.len() == usize::from(fvar.axis_count()), "the fvar table is damaged");
        Ok(axes.iter().map(|axis| axis.axis_tag().to_be_bytes()).collect())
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

impl<'t> TableProvider<'t> for &'t FontFile<'_> {
    fn data_for_tag(&self, tag: read_fonts::types::Tag) -> Option<FontData<'t>> {
        self.table(&tag.to_be_bytes()).map(FontData::new)
    }
}
