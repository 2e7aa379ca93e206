//! What a font calls itself and its glyphs.

use super::FontFile;
use read_fonts::tables::{cmap::Cmap, name::Name, post::Post};
use read_fonts::{FontData, FontRead};

/// Unicode has no more characters than this, however many a damaged `cmap` claims.
const MAX_CHARACTERS: usize = 0x11_0000;

impl FontFile<'_> {
    fn parsed<'t, T: FontRead<'t, Args = ()>>(&'t self, tag: &super::Tag) -> Option<T> {
        T::read(FontData::new(self.table(tag)?)).ok()
    }

    /// An entry of the `name` table, in English if it has that.
    pub fn name(&self, id: u16) -> Option<String> {
        const ENGLISH: u16 = 0x409;
        let table: Name = self.parsed(b"name")?;
        let records = table.name_record().iter().filter(|record| record.name_id().to_u16() == id);
        let record = records.max_by_key(|record| record.language_id() == ENGLISH)?;
        Some(record.string(table.string_data()).ok()?.to_string()).filter(|text| !text.is_empty())
    }

    /// A name for each glyph, empty where the font gives none.
    pub fn glyph_names(&self) -> Vec<String> {
        let mut names = vec![String::new(); self.glyph_count().unwrap_or(0)];
        if let Some(post) = self.parsed::<Post>(b"post") {
            for (glyph, name) in post.glyph_names() {
                names.get_mut(glyph.to_u32() as usize).into_iter().for_each(|slot| name.clone_into(slot));
            }
        }
        names
    }

    /// Each Unicode character with its glyph, in order of character.
    pub fn characters(&self) -> Vec<(u32, u16)> {
        let Some((_, _, table)) = self.parsed::<Cmap>(b"cmap").and_then(|cmap| cmap.best_subtable()) else {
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
