//! Assembles a `GPOS` table round the bytes of an earlier one.
//!
//! Every lookup becomes an extension, whose 32-bit offsets reach its subtables wherever they lie. So the
//! font's own are kept byte for byte, whatever they hold, and no size of table overflows.

use crate::limits::MAX_GPOS_SUBTABLES;
use crate::sfnt::Reader;
use anyhow::{Context, Result, ensure};

const EXTENSION: u16 = 9;
const PAIR: u16 = 2;
const IGNORE_MARKS: u16 = 0x08;
const USE_MARK_FILTERING_SET: u16 = 0x10;
const HEADER_BYTES: usize = 10;
const EXTENSION_BYTES: usize = 8;

struct Lookup {
    flag: u16,
    mark_set: Option<u16>,
    /// Each subtable's type, and where it starts in the data.
    subtables: Vec<(u16, usize)>,
}

/// The lookups of a table, and the bytes that their subtables lie in.
#[derive(Default)]
pub(super) struct Lookups {
    lookups: Vec<Lookup>,
    data: Vec<u8>,
}

fn read_lookup(table: &[u8], start: usize) -> Result<Lookup> {
    let mut reader = Reader::at(table, start);
    let kind = reader.u16()?;
    let flag = reader.u16()?;
    let count = reader.u16()?;
    let mut subtables = Vec::new();
    for _ in 0..count {
        let at = start + usize::from(reader.u16()?);
        let mut extension = Reader::at(table, at + 2);
        let (kind, at) =
            if kind == EXTENSION { (extension.u16()?, at + extension.u32()? as usize) } else { (kind, at) };
        Reader::at(table, at).u16()?;
        subtables.push((kind, at));
    }
    let mark_set = (flag & USE_MARK_FILTERING_SET != 0).then(|| reader.u16()).transpose()?;
    Ok(Lookup { flag, mark_set, subtables })
}

fn short(value: usize) -> Result<[u8; 2]> {
    Ok(u16::try_from(value).ok().context("it has too many scripts, features or lookups")?.to_be_bytes())
}

impl Lookup {
    fn header_bytes(&self) -> usize {
        6 + 2 * (self.subtables.len() + usize::from(self.mark_set.is_some()))
    }

    fn bytes(&self) -> usize {
        self.header_bytes() + EXTENSION_BYTES * self.subtables.len()
    }
}

impl Lookups {
    pub fn read(table: &[u8]) -> Result<Self> {
        let list = usize::from(Reader::at(table, 8).u16()?);
        let mut reader = Reader::at(table, list);
        let mut lookups = Vec::new();
        let mut subtables = 0;
        for _ in 0..if list == 0 { 0 } else { reader.u16()? } {
            let lookup = read_lookup(table, list + usize::from(reader.u16()?))?;
            subtables += lookup.subtables.len();
            ensure!(subtables <= MAX_GPOS_SUBTABLES, "it has more than {MAX_GPOS_SUBTABLES} subtables");
            lookups.push(lookup);
        }
        Ok(Self { lookups, data: table.to_vec() })
    }

    /// Adds a lookup of pair subtables that passes over marks, and gives its index.
    pub fn add_pairs(&mut self, tables: &[Vec<u8>]) -> Result<u16> {
        let mut subtables = Vec::new();
        for table in tables {
            self.data.resize(self.data.len().next_multiple_of(2), 0);
            subtables.push((PAIR, self.data.len()));
            self.data.extend(table);
        }
        self.lookups.push(Lookup { flag: IGNORE_MARKS, mark_set: None, subtables });
        Ok(u16::from_be_bytes(short(self.lookups.len() - 1)?))
    }

    /// The whole table, from its list of scripts and its list of features.
    pub fn assemble(&self, scripts: &[u8], features: &[u8]) -> Result<Vec<u8>> {
        let list = HEADER_BYTES + scripts.len() + features.len();
        let offsets = [short(HEADER_BYTES)?, short(HEADER_BYTES + scripts.len())?, short(list)?];
        let mut table =
            [&[0, 1, 0, 0][..], offsets.as_flattened(), scripts, features, &short(self.lookups.len())?]
                .concat();
        let mut end = 2 + 2 * self.lookups.len();
        for lookup in &self.lookups {
            table.extend(short(end)?);
            end += lookup.bytes();
        }
        for lookup in &self.lookups {
            table.extend(
                [EXTENSION.to_be_bytes(), lookup.flag.to_be_bytes(), short(lookup.subtables.len())?]
                    .as_flattened(),
            );
            for index in 0..lookup.subtables.len() {
                table.extend(short(lookup.header_bytes() + EXTENSION_BYTES * index)?);
            }
            table.extend(lookup.mark_set.iter().flat_map(|set| set.to_be_bytes()));
            for &(kind, start) in &lookup.subtables {
                let offset = u32::try_from(list + end + start - table.len())?;
                table.extend([&[0, 1][..], &kind.to_be_bytes(), &offset.to_be_bytes()].concat());
            }
        }
        table.extend(&self.data);
        Ok(table)
    }
}
