//! Reads a part of a layout table as the 16-bit words that it is made of.
//!
//! Cutting a table copies most of its words unread, so their places matter more than their names. Each function's
//! comment in this module's neighbours lists them, as the OpenType specification does.

use read_fonts::FontData;
use read_fonts::types::BigEndian;

pub(super) type Words<'a> = &'a [BigEndian<u16>];

/// The bytes from a part's start to the end of the whole table. Every method gives `None` past that end.
#[derive(Clone, Copy)]
pub(super) struct Table<'a>(pub &'a [u8]);

impl<'a> Table<'a> {
    pub fn data(self) -> FontData<'a> {
        FontData::new(self.0)
    }

    pub fn word(self, place: usize) -> Option<u16> {
        self.data().read_at(place.checked_mul(2)?).ok()
    }

    /// Two words as one number.
    pub fn long(self, place: usize) -> Option<u32> {
        self.data().read_at(place.checked_mul(2)?).ok()
    }

    pub fn words(self, place: usize, count: usize) -> Option<Words<'a>> {
        self.data().read_array(place.checked_mul(2)?..place.checked_add(count)?.checked_mul(2)?).ok()
    }

    /// A count, and that many records of `width` words.
    pub fn records(self, place: usize, width: usize) -> Option<Words<'a>> {
        self.words(place + 1, usize::from(self.word(place)?) * width)
    }

    /// A count, and that many words.
    pub fn list(self, place: usize) -> Option<Words<'a>> {
        self.records(place, 1)
    }

    /// What an offset leads to, unless it is null.
    pub fn at(self, offset: impl Into<u32>) -> Option<Self> {
        let offset = offset.into() as usize;
        self.0.get(offset..).filter(|_| offset != 0).map(Self)
    }

    /// The same for the offset at a place.
    pub fn child(self, place: usize) -> Option<Self> {
        self.at(self.word(place)?)
    }
}

pub(super) fn each(words: Words<'_>) -> impl ExactSizeIterator<Item = u16> + Clone {
    words.iter().map(BigEndian::get)
}
