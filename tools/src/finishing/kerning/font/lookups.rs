//! Assembles a `GPOS` table round the bytes of an earlier one's lookups, which are kept whatever they hold.
//!
//! Simple readers, such as stb_truetype, know only plain pair lookups, whose 16-bit offsets reach 64 kB. So what lies
//! that near the list is a plain lookup, and the rest is reached through extensions. After the list come the new
//! lookups' headers, then our plain subtables and the earlier bytes in either order, and then our other subtables.

use super::layout::EncodedLayout;
use crate::limits::MAX_GPOS_SUBTABLES;
use crate::sfnt::Reader;
use anyhow::{Context, Result, ensure};

const EXTENSION: u16 = 9;
const PAIR: u16 = 2;
const IGNORE_MARKS: u16 = 0x08;
const USE_MARK_FILTERING_SET: u16 = 0x10;
const EXTENSION_BYTES: usize = 8;
/// How far a 16-bit offset reaches.
const REACH: usize = u16::MAX as usize;
/// What is set aside for the headers of our lookups, until their size is known. It holds 400 subtables.
const RESERVED_HEADER_BYTES: usize = 4096;

/// The three runs of bytes that subtables lie in.
#[derive(Clone, Copy, PartialEq)]
enum Area {
    Earlier,
    Near,
    Far,
}

struct Subtable {
    kind: u16,
    /// From the start of its area.
    start: usize,
}

struct Lookup {
    flag: u16,
    mark_set: Option<u16>,
    area: Area,
    subtables: Vec<Subtable>,
    /// Where an earlier lookup has a header that can be used as it is.
    header: Option<usize>,
    is_plain_pairs: bool,
}

/// Encoded pair subtables. Each pair is kerned by at most one of them.
#[derive(Default)]
pub struct PairSubtables {
    pub plain: Vec<Vec<u8>>,
    pub extended: Vec<Vec<u8>>,
}

/// The bytes in which a plain lookup's subtables may still start.
pub struct Room(usize);

impl Room {
    pub fn of(lookups: &Lookups) -> Self {
        let before = if lookups.puts_earlier_first() { lookups.earlier.len() } else { 0 };
        Self(REACH.saturating_sub(lookups.most_header_bytes() + RESERVED_HEADER_BYTES + before))
    }

    /// Whether subtables of these lengths can be plain. The last may end out of reach.
    pub fn holds(&self, lengths: &[usize]) -> bool {
        lengths.iter().rev().skip(1).sum::<usize>() < self.0
    }

    /// Makes as many subtables plain as there is room for.
    pub fn split(&mut self, subtables: Vec<Vec<u8>>) -> PairSubtables {
        let (plain, extended) = subtables.into_iter().partition(|subtable| {
            let fits = self.0 > 0;
            self.0 = self.0.saturating_sub(subtable.len());
            fits
        });
        PairSubtables { plain, extended }
    }
}

/// The lookups of a table, and the bytes that their subtables lie in.
#[derive(Default)]
pub struct Lookups {
    lookups: Vec<Lookup>,
    /// The earlier table from its list of lookups on. Offsets only lead forwards, so the lookups need no more.
    earlier: Vec<u8>,
    near: Vec<u8>,
    far: Vec<u8>,
}

fn read_lookup(list: &[u8], start: usize) -> Result<Lookup> {
    let mut reader = Reader::at(list, start);
    let kind = reader.u16()?;
    let flag = reader.u16()?;
    let count = reader.u16()?;
    let mut subtables = Vec::new();
    for _ in 0..count {
        let mut subtable = Subtable { kind, start: start + usize::from(reader.u16()?) };
        if kind == EXTENSION {
            let mut extension = Reader::at(list, subtable.start + 2);
            subtable.kind = extension.u16()?;
            subtable.start = subtable.start.saturating_add(extension.u32()? as usize);
        }
        Reader::at(list, subtable.start).u16()?;
        subtables.push(subtable);
    }
    let mark_set = (flag & USE_MARK_FILTERING_SET != 0).then(|| reader.u16()).transpose()?;
    Ok(Lookup {
        flag,
        mark_set,
        area: Area::Earlier,
        subtables,
        header: Some(start),
        is_plain_pairs: kind == PAIR,
    })
}

fn short(value: usize) -> Result<[u8; 2]> {
    Ok(u16::try_from(value).ok().context("it has too many scripts, features or lookups")?.to_be_bytes())
}

impl Lookup {
    fn header_bytes(&self) -> usize {
        6 + 2 * (self.subtables.len() + usize::from(self.mark_set.is_some()))
    }

    /// Appends a header to `list`, in which the lookup's area starts at `area`.
    fn write(&self, list: &mut Vec<u8>, area: usize) -> Result<()> {
        let header = list.len();
        let is_plain = self.is_plain_pairs
            && self.subtables.iter().all(|subtable| area + subtable.start - header <= REACH);
        let kind = if is_plain { PAIR } else { EXTENSION };
        list.extend(
            [kind.to_be_bytes(), self.flag.to_be_bytes(), short(self.subtables.len())?].as_flattened(),
        );
        for (index, subtable) in self.subtables.iter().enumerate() {
            let extension = self.header_bytes() + EXTENSION_BYTES * index;
            list.extend(short(if is_plain { area + subtable.start - header } else { extension })?);
        }
        list.extend(self.mark_set.iter().flat_map(|set| set.to_be_bytes()));
        for Subtable { kind, start } in self.subtables.iter().filter(|_| !is_plain) {
            let offset = u32::try_from(area + start - list.len())?;
            list.extend([&[0, 1][..], &kind.to_be_bytes(), &offset.to_be_bytes()].concat());
        }
        Ok(())
    }
}

impl Lookups {
    pub fn read(table: &[u8]) -> Result<Self> {
        let start = usize::from(Reader::at(table, 8).u16()?);
        if start == 0 {
            return Ok(Self::default());
        }
        let list = table.get(start..).unwrap_or_default();
        let mut reader = Reader::new(list);
        let mut lookups = Vec::new();
        let mut subtables = 0;
        for _ in 0..reader.u16()? {
            let lookup = read_lookup(list, reader.u16()?.into())?;
            subtables += lookup.subtables.len();
            ensure!(subtables <= MAX_GPOS_SUBTABLES, "it has more than {MAX_GPOS_SUBTABLES} subtables");
            lookups.push(lookup);
        }
        let mut earlier = if lookups.is_empty() { Vec::new() } else { list.to_vec() };
        earlier.resize(earlier.len().next_multiple_of(2), 0);
        Ok(Self { lookups, earlier, ..Self::default() })
    }

    /// Makes extensions of the earlier pair lookups. Simple readers take no notice of scripts and features, and would
    /// find the old kerns in a lookup that only another script still uses.
    pub fn supersede_pairs(&mut self) {
        for lookup in self.lookups.iter_mut().filter(|lookup| lookup.is_plain_pairs) {
            lookup.is_plain_pairs = false;
            lookup.header = None;
        }
    }

    /// The designer's pairs have the first claim to stay plain.
    fn puts_earlier_first(&self) -> bool {
        self.lookups.iter().any(|lookup| lookup.area == Area::Earlier && lookup.is_plain_pairs)
    }

    /// The length of the list and the headers, if every lookup should need an extension.
    fn most_header_bytes(&self) -> usize {
        2 + self
            .lookups
            .iter()
            .map(|lookup| 2 + lookup.header_bytes() + EXTENSION_BYTES * lookup.subtables.len())
            .sum::<usize>()
    }

    /// Adds up to two lookups that pass over marks, and gives their indices.
    pub fn add_pairs(&mut self, tables: PairSubtables) -> Result<Vec<u16>> {
        let mut indices = Vec::new();
        for (area, tables, bytes) in
            [(Area::Near, tables.plain, &mut self.near), (Area::Far, tables.extended, &mut self.far)]
        {
            let place = |table: Vec<u8>| {
                let start = bytes.len();
                bytes.extend(table);
                Subtable { kind: PAIR, start }
            };
            let subtables: Vec<Subtable> = tables.into_iter().map(place).collect();
            if !subtables.is_empty() {
                indices.push(u16::from_be_bytes(short(self.lookups.len())?));
                let is_plain_pairs = area == Area::Near;
                self.lookups.push(Lookup {
                    flag: IGNORE_MARKS,
                    mark_set: None,
                    area,
                    subtables,
                    header: None,
                    is_plain_pairs,
                });
            }
        }
        Ok(indices)
    }

    /// The list of lookups, with all that it leads to.
    fn encode(&self) -> Result<Vec<u8>> {
        let headers = self.most_header_bytes();
        let mut areas = [(Area::Near, &self.near), (Area::Earlier, &self.earlier), (Area::Far, &self.far)];
        if self.puts_earlier_first() {
            areas.swap(0, 1);
        }
        let start_of = |area: Area| {
            headers
                + areas.iter().take_while(|other| other.0 != area).map(|other| other.1.len()).sum::<usize>()
        };
        let mut list = short(self.lookups.len())?.to_vec();
        list.resize(2 + 2 * self.lookups.len(), 0);
        for (index, lookup) in self.lookups.iter().enumerate() {
            let area = start_of(lookup.area);
            let kept = lookup.header.map(|header| area + header).filter(|&header| header <= REACH);
            let header = short(kept.unwrap_or(list.len()))?;
            list[2 + 2 * index..][..2].copy_from_slice(&header);
            if kept.is_none() {
                lookup.write(&mut list, area)?;
            }
        }
        list.resize(headers, 0);
        areas.iter().for_each(|(_, bytes)| list.extend(*bytes));
        Ok(list)
    }

    /// The whole table.
    pub fn assemble(&self, layout: &EncodedLayout) -> Result<Vec<u8>> {
        let EncodedLayout { scripts, features, variations } = layout;
        let lookups = self.encode()?;
        let header = if variations.is_some() { 14 } else { 10 };
        let list = header + scripts.len() + features.len();
        let mut table = vec![0, 1, 0, u8::from(variations.is_some())];
        table.extend([short(header)?, short(header + scripts.len())?, short(list)?].as_flattened());
        if variations.is_some() {
            table.extend(u32::try_from(list + lookups.len())?.to_be_bytes());
        }
        [scripts, features, &lookups].into_iter().chain(variations).for_each(|part| table.extend(part));
        Ok(table)
    }
}
