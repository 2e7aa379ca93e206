//! The frame of a `.gfld` file: a version, a checksum and tagged sections.

use crate::bytes::{Reader, Writer};
use crate::error::{Result, ensure, error};
use crate::limits::MAX_PACK_BYTES;
use crate::memory;

const MAGIC: &[u8; 4] = b"GFLD";
const HEADER_BYTES: usize = 16;

pub(super) type Tag = [u8; 4];

/// Raised only if an older reader could misread the file. Readers skip sections that they do not know.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Version {
    /// Plain lists and fields. Saved caches are always of this version.
    #[default]
    Plain = 1,
    /// A catalogue that is read in place, and entropy-coded fields or outlines.
    Coded = 2,
}

impl Version {
    pub fn from_number(number: u32) -> Option<Self> {
        [Self::Plain, Self::Coded].into_iter().find(|&version| version as u32 == number)
    }
}

pub(crate) fn is_pack(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

/// Makes room without doubling the memory, or fails.
pub(super) fn reserve(section: &mut Writer, more: usize) -> Result<()> {
    let bytes = section.0.len();
    let needed = section.0.len() as u64 + more as u64;
    ensure!(needed <= MAX_PACK_BYTES, LimitExceeded, "a pack cannot hold more than 4 GiB");
    if section.0.capacity() - bytes < more {
        memory::reserve_exact(&mut section.0, more + bytes / 8)?;
    }
    Ok(())
}

/// The file is made in the memory of the last section that is not empty, which should be the largest.
pub(super) fn write(version: Version, mut sections: Vec<(Tag, Writer)>) -> Result<Vec<u8>> {
    sections.retain(|section| !section.1.0.is_empty());
    let mut front = Writer(vec![0; HEADER_BYTES]);
    let (last_tag, mut file) = sections.pop().unwrap_or_default();
    for (tag, section) in &sections {
        front.reserve_numbers(1)?;
        front.bytes(tag);
        front.long_blob(&section.0)?;
    }
    front.reserve_numbers(2)?;
    front.bytes(&last_tag);
    front.varint(file.0.len() as u32);
    reserve(&mut file, front.0.len())?;
    file.0.splice(..0, front.0);
    let (header, body) = file.0.split_at_mut(HEADER_BYTES);
    let words = [version as u32, body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes);
    header.copy_from_slice(&[MAGIC, words.as_flattened()].concat());
    Ok(file.0)
}

/// A checked file's sections.
pub(super) struct Sections<'a> {
    pub version: Version,
    pub checksum: u32,
    sections: Vec<(Tag, &'a [u8])>,
}

impl<'a> Sections<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        ensure!(is_pack(bytes), BadData, "this is not a pack or a saved cache");
        ensure!(bytes.len() >= HEADER_BYTES, BadData, "the pack is cut short");
        let mut reader = Reader(&bytes[MAGIC.len()..]);
        let version = reader.u32()?;
        let length = reader.u32()?;
        let checksum = reader.u32()?;
        let version = Version::from_number(version).ok_or_else(|| {
            error!(Unsupported, "the pack is of version {version}; this release reads versions 1 and 2")
        })?;
        let stated = u64::from(length) + HEADER_BYTES as u64;
        let found = bytes.len() as u64;
        ensure!(stated == found, BadData, "the pack should have {stated} bytes but has {found}");
        ensure!(
            crc32fast::hash(reader.0) == checksum,
            BadData,
            "the pack is damaged: its checksum does not match"
        );
        let mut sections = Vec::new();
        while !reader.0.is_empty() {
            memory::push(&mut sections, (reader.array()?, reader.blob()?))?;
        }
        Ok(Self { version, checksum, sections })
    }

    pub fn get(&self, tag: Tag) -> Option<Reader<'a>> {
        self.sections.iter().find(|section| section.0 == tag).map(|section| Reader(section.1))
    }

    pub fn require(&self, tag: Tag) -> Result<Reader<'a>> {
        self.get(tag).ok_or_else(|| error!(BadData, "the pack has no {} section", tag.escape_ascii()))
    }
}
