//! A short cut for unhinted PostScript outlines: those of a `CFF` table that has no transform.
//!
//! The general scaler reads a dictionary again for each glyph, and passes each command through several filters, which
//! takes as long as all the rest of a first draw. Whatever is unusual or damaged is left to it.

use super::charstring;
use crate::shape::Command;
use read_fonts::ps::cff::dict::{self, Entry};
use read_fonts::ps::cff::fd_select::FdSelect;
use read_fonts::ps::cff::v1::Cff;
use read_fonts::{FontData, FontRead, FontRef};
use skrifa::GlyphId;
use std::ops::Range;
use std::sync::OnceLock;

/// A list of charstrings or dictionaries. read-fonts' own cannot be kept apart from its bytes, and is slower to search.
#[derive(Clone, Copy, Default)]
pub(super) struct Index<'a> {
    count: usize,
    offset_bytes: usize,
    /// From its first offset to the end of the table.
    bytes: &'a [u8],
}

impl<'a> Index<'a> {
    /// The list that starts at `place` in the table.
    #[inline(always)]
    fn new(table: &'a [u8], place: usize) -> Option<Self> {
        match *table.get(place..)? {
            [0, 0, ..] => Some(Self::default()),
            [high, low, offset_bytes @ 1..=4, ref bytes @ ..] => Some(Self {
                count: u16::from_be_bytes([high, low]).into(),
                offset_bytes: offset_bytes.into(),
                bytes,
            }),
            _ => None,
        }
    }

    #[inline(always)]
    fn get(&self, number: usize) -> Option<&'a [u8]> {
        // Each offset is read as four bytes, and counts from 1.
        let place = |number: usize| {
            let word = u32::from_be_bytes(*self.bytes.get(number * self.offset_bytes..)?.first_chunk()?);
            let offset = (word >> (32 - 8 * self.offset_bytes)).checked_sub(1)?;
            ((self.count + 1) * self.offset_bytes).checked_add(offset as usize)
        };
        (number < self.count).then(|| self.bytes.get(place(number)?..place(number + 1)?))?
    }

    /// Subroutines are numbered from a negative start, so that more of them have short numbers.
    #[inline(always)]
    pub fn subroutine(&self, number: i32) -> Option<&'a [u8]> {
        let bias = match self.count {
            ..1240 => 107,
            1240..33900 => 1131,
            _ => 32768,
        };
        self.get(usize::try_from(number + bias).ok()?)
    }
}

/// What drawing needs of a font's dictionary, or of that of a part of it. Places are counted from the table's start.
#[derive(Default)]
struct Dictionary {
    charstrings: Option<usize>,
    private: Option<Range<usize>>,
    parts: Option<usize>,
    part_selector: Option<usize>,
    has_matrix: bool,
}

impl Dictionary {
    /// Gives nothing if it is damaged, or asks for more than the scale that the font's units have anyway.
    fn new(bytes: &[u8], units_per_em: u16) -> Option<Self> {
        let mut found = Self::default();
        for entry in dict::entries(bytes, None) {
            match entry.ok()? {
                Entry::CharstringsOffset(place) => found.charstrings = Some(place),
                Entry::PrivateDictRange(place) => found.private = Some(place),
                Entry::FdArrayOffset(place) => found.parts = Some(place),
                Entry::FdSelectOffset(place) => found.part_selector = Some(place),
                Entry::FontMatrix(scaled) => {
                    if scaled.matrix != Default::default() || scaled.scale != i32::from(units_per_em) {
                        return None;
                    }
                    found.has_matrix = true;
                }
                Entry::CharstringType(kind) if kind != 2 => return None,
                _ => {}
            }
        }
        Some(found)
    }

    /// The place of its subroutines, or `Some(None)` if it has none.
    fn subroutines(&self, table: &[u8]) -> Option<Option<usize>> {
        let private = self.private.clone()?;
        let mut found = None;
        for entry in dict::entries(table.get(private.clone())?, None) {
            if let Entry::SubrsOffset(offset) = entry.ok()? {
                found = Some(private.start.checked_add(offset)?);
            }
        }
        Some(found)
    }
}

pub(super) struct PlainCff {
    /// Where the table lies in the font's bytes.
    table: Range<usize>,
    top: Dictionary,
    global_subroutines: usize,
    /// The place of each part's subroutines, as [`Dictionary::subroutines`] gives it. Most fonts are one part.
    local_subroutines: Vec<OnceLock<Option<Option<usize>>>>,
    units_per_em: u16,
}

impl PlainCff {
    pub fn new(bytes: &[u8], face: u32, units_per_em: u16) -> Option<Self> {
        let file = FontRef::from_index(bytes, face).ok()?;
        let place = super::container::place_of_table(&file, b"CFF ")?;
        let table = &bytes[place.clone()];
        let cff = Cff::read(FontData::new(table)).ok()?;
        let top = Dictionary::new(cff.top_dicts().get(0)?, units_per_em)?;
        let lists_before = [cff.names(), cff.top_dicts(), cff.strings()].map(|list| list.size_in_bytes());
        let parts = match top.parts {
            Some(place) => Index::new(table, place)?.count.min(256),
            None => 1,
        };
        Some(Self {
            table: place,
            top,
            global_subroutines: usize::from(cff.header().hdr_size())
                + lists_before.into_iter().sum::<Option<usize>>()?,
            local_subroutines: vec![OnceLock::new(); parts],
            units_per_em,
        })
    }

    /// Passes `add` a glyph's commands in font units. After `None`, those so far are to be thrown away.
    #[inline(always)]
    pub fn read(&self, bytes: &[u8], glyph: u32, add: impl FnMut(Command)) -> Option<()> {
        let table = bytes.get(self.table.clone())?;
        let code = Index::new(table, self.top.charstrings?)?.get(glyph as usize)?;
        let local = self
            .local_subroutines(table, glyph)?
            .map_or(Some(Index::default()), |place| Index::new(table, place))?;
        charstring::follow(code, [local, Index::new(table, self.global_subroutines)?], add)
    }

    fn local_subroutines(&self, table: &[u8], glyph: u32) -> Option<Option<usize>> {
        let Some(parts) = self.top.parts else {
            return *self.local_subroutines[0].get_or_init(|| self.top.subroutines(table));
        };
        let selector = FdSelect::read(FontData::new(table.get(self.top.part_selector?..)?)).ok()?;
        let part = usize::from(selector.font_index(GlyphId::new(glyph))?);
        *self.local_subroutines.get(part)?.get_or_init(|| {
            let own = Dictionary::new(Index::new(table, parts)?.get(part)?, self.units_per_em)?;
            // Two matrices would be multiplied.
            if own.has_matrix && self.top.has_matrix { None } else { own.subroutines(table) }
        })
    }
}
