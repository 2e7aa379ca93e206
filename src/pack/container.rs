//! The frame of a `.gfld` file: a version, a checksum and tagged sections.

use crate::bytes::{Reader, Writer};
use crate::error::{Result, ensure};

const MAGIC: &[u8; 4] = b"GFLD";
/// Raised only if an older reader could misread the file. Readers skip sections that they do not know.
const VERSION: u32 = 1;
const HEADER_BYTES: usize = 16;

pub(super) type Tag = [u8; 4];

pub(crate) fn is_pack(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

pub(super) fn write(sections: &[(Tag, Writer)]) -> Result<Vec<u8>> {
    let mut body = Writer::default();
    for (tag, section) in sections.iter().filter(|section| !section.1.0.is_empty()) {
        body.bytes(tag);
        body.blob(&section.0);
    }
    ensure!(body.0.len() <= u32::MAX as usize, LimitExceeded, "a pack cannot hold more than 4 GiB");
    let mut file = Writer(MAGIC.to_vec());
    file.u32(VERSION);
    file.u32(body.0.len() as u32);
    file.u32(crc32fast::hash(&body.0));
    file.bytes(&body.0);
    Ok(file.0)
}

/// A checked file's sections.
pub(super) struct Sections<'a> {
    pub checksum: u32,
    sections: Vec<(Tag, &'a [u8])>,
}

impl<'a> Sections<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        ensure!(is_pack(bytes), BadData, "this is not a pack or a saved cache");
        ensure!(bytes.len() >= HEADER_BYTES, BadData, "the pack is cut short");
        let mut reader = Reader(&bytes[MAGIC.len()..]);
        let (version, length, checksum) = (reader.u32()?, reader.u32()?, reader.u32()?);
        ensure!(
            version == VERSION,
            Unsupported,
            "the pack is of version {version}; this release reads version {VERSION}"
        );
        let (stated, found) = (u64::from(length) + HEADER_BYTES as u64, bytes.len() as u64);
        ensure!(stated == found, BadData, "the pack should have {stated} bytes but has {found}");
        ensure!(
            crc32fast::hash(reader.0) == checksum,
            BadData,
            "the pack is damaged: its checksum does not match"
        );
        let mut sections = Vec::new();
        while !reader.0.is_empty() {
            sections.push((reader.array()?, reader.blob()?));
        }
        Ok(Self { checksum, sections })
    }

    pub fn get(&self, tag: Tag) -> Option<Reader<'a>> {
        self.sections.iter().find(|section| section.0 == tag).map(|section| Reader(section.1))
    }

    pub fn require(&self, tag: Tag) -> Result<Reader<'a>> {
        self.get(tag)
            .ok_or_else(|| crate::error::error!(BadData, "the pack has no {} section", tag.escape_ascii()))
    }
}
