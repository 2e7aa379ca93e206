//! What a font calls itself and its glyphs.

use super::FontFile;
use crate::limits::MAX_CHARACTERS;
use read_fonts::TableProvider;

impl FontFile<'_> {
    /// An entry of the `name` table, in English if it has that.
    pub fn name(&self, id: u16) -> Option<String> {
        const ENGLISH: u16 = 0x409;
        let table = TableProvider::name(&self).ok()?;
        let records = table.name_record().iter().filter(|record| record.name_id().to_u16() == id);
        let record = records.max_by_key(|record| record.language_id() == ENGLISH)?;
        Some(record.string(table.string_data()).ok()?.to_string()).filter(|text| !text.is_empty())
    }

    /// A name for each glyph, empty where the font gives none.
    pub fn glyph_names(&self) -> Vec<String> {
        let mut names = vec![String::new(); self.glyph_count().unwrap_or(0)];
        if let Ok(post) = self.post() {
            for (glyph, name) in post.glyph_names() {
                if let Some(slot) = names.get_mut(glyph.to_u32() as usize) {
                    name.clone_into(slot);
                }
            }
        }
        names
    }

    /// Each Unicode character with its glyph, in order of character.
    pub fn characters(&self) -> Vec<(u32, u16)> {
        let Some((_, _, table)) = self.cmap().ok().and_then(|cmap| cmap.best_subtable()) else {
            return Vec::new();
        };
        let count = self.glyph_count().unwrap_or(0) as u32;
        let pairs =
            table.iter().take(MAX_CHARACTERS).filter(|(_, glyph)| (1..count).contains(&glyph.to_u32()));
        let mut pairs: Vec<_> = pairs.map(|(character, glyph)| (character, glyph.to_u32() as u16)).collect();
        pairs.sort_unstable();
        pairs
    }
}
