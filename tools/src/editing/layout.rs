//! The shaping rules that a project keeps of the font that it started from.

use super::project::{Id, Layout};
use crate::sfnt::{FontFile, Tag};
use anyhow::{Context, Result};
use base64::prelude::{BASE64_STANDARD, Engine};
use std::collections::BTreeMap;

const TABLES: [&Tag; 4] = [b"GDEF", b"GPOS", b"GSUB", b"kern"];

impl Layout {
    /// A font's rules at its default instance, if it has any.
    pub(super) fn of(file: &FontFile, glyph_count: Id) -> Option<Self> {
        let mut tables = BTreeMap::new();
        for tag in TABLES {
            let Some(mut table) = file.table(tag).map(<[u8]>::to_vec) else { continue };
            // Each of these has its variations in the last field of its newest header, which a lower version leaves out.
            match (tag, &mut table[..]) {
                (b"GDEF", [0, 1, 0, minor @ 3, ..]) => *minor = 2,
                (b"GPOS" | b"GSUB", [0, 1, 0, minor @ 1, ..]) => *minor = 0,
                _ => {}
            }
            tables.insert(tag.escape_ascii().to_string(), BASE64_STANDARD.encode(table));
        }
        (!tables.is_empty()).then_some(Self { glyph_count, tables })
    }

    /// Puts the rules in the place of a font's own.
    pub(super) fn write(&self, file: &mut FontFile) -> Result<()> {
        TABLES.into_iter().for_each(|tag| file.remove(tag));
        for (name, text) in &self.tables {
            let tag = TABLES.into_iter().find(|tag| name.as_bytes() == *tag);
            let table =
                BASE64_STANDARD.decode(text).with_context(|| format!("its {name} table is damaged"))?;
            file.set(tag.with_context(|| format!("{name} is no layout table"))?, table);
        }
        Ok(())
    }
}
