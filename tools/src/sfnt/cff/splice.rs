//! Puts other charstrings into a `CFF ` table, and corrects the offsets of what lies after them.

use super::dict::{Dict, Operand};
use read_fonts::ps::cff::index::Index;
use std::ops::{Range, RangeInclusive};

const FONT_BOX: &[u8] = &[5];
const CHARSET: &[u8] = &[15];
const ENCODING: &[u8] = &[16];
const CHARSTRINGS: &[u8] = &[17];
const PRIVATE: &[u8] = &[18];
const FD_ARRAY: &[u8] = &[12, 36];
const FD_SELECT: &[u8] = &[12, 37];
/// The last operand of each of these is an offset from the table's start.
const OFFSET_OPERATORS: [&[u8]; 6] = [CHARSET, ENCODING, CHARSTRINGS, PRIVATE, FD_ARRAY, FD_SELECT];
const HEADER_SIZE_OFFSET: usize = 2;
const OFFSET_SIZE_OFFSET: usize = 3;

/// An index of dictionaries, and where it lies in the table.
struct DictIndex {
    place: Range<usize>,
    dicts: Vec<Dict>,
}

/// Bytes that take the place of a part of the table.
struct Splice {
    place: Range<usize>,
    bytes: Vec<u8>,
}

fn index_at(table: &[u8], start: usize) -> Option<(Index<'_>, Range<usize>)> {
    let index = Index::new(table.get(start..)?, false).ok()?;
    let end = start + index.size_in_bytes()?;
    Some((index, start..end))
}

fn index_bytes(items: Vec<Vec<u8>>) -> Option<Vec<u8>> {
    let wide = write_fonts::dump_table(&write_fonts::ps::cff::v2::Index::from_items(items)).ok()?;
    // write-fonts has only CFF2's index, which differs in having 32 bits for its count.
    wide.strip_prefix(&[0, 0]).map(<[u8]>::to_vec)
}

fn offset(dict: &Dict, operator: &[u8]) -> Option<usize> {
    dict.operands(operator)?.last()?.whole()?.try_into().ok()
}

impl DictIndex {
    fn read(table: &[u8], start: usize) -> Option<Self> {
        let (index, place) = index_at(table, start)?;
        let dicts =
            (0..index.count() as usize).map(|item| Dict::read(index.get(item)?)).collect::<Option<_>>()?;
        Some(Self { place, dicts })
    }

    /// The index with its offsets as they are after `splices`. The small numbers that stand for a predefined charset
    /// or encoding lie before every splice, and so stay.
    fn rewritten(&self, splices: &[Splice]) -> Option<Splice> {
        let mut dicts = self.dicts.clone();
        for dict in &mut dicts {
            for operator in OFFSET_OPERATORS {
                let Some(old) = offset(dict, operator) else { continue };
                let earlier = splices.iter().filter(|splice| splice.place.end <= old);
                let new = earlier.fold(old, |at, splice| at + splice.bytes.len() - splice.place.len());
                *dict.operands_mut(operator)?.last_mut()? = Operand::long(new.try_into().ok()?);
            }
        }
        Some(Splice {
            place: self.place.clone(),
            bytes: index_bytes(dicts.iter().map(Dict::to_bytes).collect())?,
        })
    }
}

/// `ink` is how far the glyphs reach sideways. The result is nothing if the table is damaged.
pub(super) fn with_charstrings(
    table: &[u8],
    charstrings: Vec<Vec<u8>>,
    ink: RangeInclusive<i16>,
) -> Option<Vec<u8>> {
    let (_, names) = index_at(table, (*table.get(HEADER_SIZE_OFFSET)?).into())?;
    let mut top = DictIndex::read(table, names.end)?;
    let [top_dict] = &mut top.dicts[..] else { return None };
    if let Some([left, _, right, _]) = top_dict.operands_mut(FONT_BOX) {
        *left = Operand::long((*ink.start()).into());
        *right = Operand::long((*ink.end()).into());
    }
    let (_, place) = index_at(table, offset(top_dict, CHARSTRINGS)?)?;
    let mut indexes = match offset(top_dict, FD_ARRAY) {
        Some(start) => vec![DictIndex::read(table, start)?],
        None => Vec::new(),
    };
    indexes.push(top);

    let mut splices = vec![Splice { place, bytes: index_bytes(charstrings)? }];
    // The first pass finds the dictionaries' lengths, and the second their offsets.
    for _ in 0..2 {
        let rewritten: Vec<Splice> =
            indexes.iter().map(|index| index.rewritten(&splices)).collect::<Option<_>>()?;
        splices.truncate(1);
        splices.extend(rewritten);
    }
    splices.sort_by_key(|splice| splice.place.start);
    let mut spliced = Vec::new();
    let mut copied = 0;
    for Splice { place, bytes } in splices {
        spliced.extend(table.get(copied..place.start)?.iter().chain(&bytes));
        copied = place.end;
    }
    spliced.extend(table.get(copied..)?);
    spliced[OFFSET_SIZE_OFFSET] = size_of::<u32>() as u8;
    Some(spliced)
}
