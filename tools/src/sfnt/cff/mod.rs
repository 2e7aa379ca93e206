//! Gives the glyphs of a `CFF ` table other places and widths, and keeps their hints and subroutines.

mod charstring;
mod dict;
mod splice;

use super::file::describe;
use super::{FontFile, GlyphMetrics, Move};
use anyhow::{Context, Result};
use charstring::{Change, Subroutines, moved_charstring, plain_charstring};
use read_fonts::ps::cff::index::Index;
use read_fonts::ps::cff::{CffFontRef, Subfont};
use read_fonts::types::GlyphId;

const DAMAGED: &str = "the CFF table is damaged";

impl FontFile<'_> {
    pub(super) fn move_charstrings(&mut self, moves: &[Move], metrics: &[GlyphMetrics]) -> Result<()> {
        let table = self.required(b"CFF ")?;
        let font = CffFontRef::new_cff(table, 0, None).ok().context(DAMAGED)?;
        let subfonts = (0..font.num_subfonts()).map(|index| font.subfont(index, &[]).ok());
        let subfonts: Vec<Subfont> = subfonts.collect::<Option<_>>().context(DAMAGED)?;
        let hmtx = describe(read_fonts::TableProvider::hmtx(&&*self), b"hmtx")?;
        let mut charstrings = Vec::new();
        for (id, change) in (0..).map(GlyphId::new).zip(moves) {
            let subfont = font.subfont_index(id).and_then(|index| subfonts.get(usize::from(index)));
            let is_changed = change.shift != 0 || hmtx.advance(id) != Some(change.advance);
            let charstring = moved_glyph(&font, subfont.context(DAMAGED)?, id, change, is_changed);
            charstrings.push(charstring.with_context(|| format!("cannot move glyph {}", id.to_u32()))?);
        }
        let inks = || metrics.iter().filter_map(|glyph| glyph.ink.as_ref());
        let left = inks().map(|ink| *ink.start()).min().unwrap_or(0);
        let right = inks().map(|ink| *ink.end()).max().unwrap_or(0);
        let table = splice::with_charstrings(table, charstrings, left..=right).context(DAMAGED)?;
        self.set(b"CFF ", table);
        Ok(())
    }
}

fn moved_glyph(
    font: &CffFontRef,
    subfont: &Subfont,
    id: GlyphId,
    change: &Move,
    is_changed: bool,
) -> Result<Vec<u8>> {
    let stored = font.charstrings().get(id.to_u32() as usize).context(DAMAGED)?;
    let local = match subfont.subrs_offset() as usize {
        0 => Index::Empty,
        offset => font.data().get(offset..).and_then(|data| Index::new(data, false).ok()).context(DAMAGED)?,
    };
    let advance = f64::from(change.advance);
    let is_default = subfont.default_width().map_or(0.0, |width| width.to_f64()) == advance;
    let width = (!is_default).then(|| advance - subfont.nominal_width().to_f64());
    let change = Change { shift: change.shift.into(), width };
    let subroutines = Subroutines { local: &local, global: font.global_subrs() };
    match moved_charstring(stored, &subroutines, &change) {
        // A glyph that is made of two others would be pulled apart when they move, even if it stays itself.
        Ok(None) => plain_charstring(font, subfont, id, &change),
        Ok(Some(moved)) if is_changed => Ok(moved),
        Err(error) if is_changed => Err(error),
        _ => Ok(stored.to_vec()),
    }
}
