//! Moves glyphs sideways within their widths, with everything in the font that is measured from their origins.

mod anchors;
mod glyf;

use super::file::describe;
use super::{Component, FontFile, GlyphMetrics};
use anyhow::{Context, Result};
use read_fonts::TableProvider;
use read_fonts::types::GlyphId;
use std::collections::BTreeMap;

/// Caches of the former advances, and of the sizes from which they scaled evenly.
const STALE_TABLES: [&super::Tag; 2] = [b"hdmx", b"LTSH"];

/// What happens to one glyph, in font units.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Move {
    /// How far its ink goes to the right.
    pub shift: i16,
    pub advance: u16,
}

fn moved(coordinate: i16, shift: i16) -> Result<i16> {
    coordinate.checked_add(shift).context("a point would leave the font's grid")
}

impl FontFile<'_> {
    /// `moves` has every glyph. `components` has the composites whose parts need new offsets, by glyph id, and
    /// `ink_widths` gives each glyph's width, or nothing if it is empty.
    pub fn move_glyphs(
        &mut self,
        moves: &[Move],
        components: &BTreeMap<usize, Vec<Component>>,
        ink_widths: &[Option<i16>],
    ) -> Result<()> {
        let metrics = self.moved_metrics(moves, ink_widths)?;
        if self.table(b"glyf").is_some() {
            self.move_truetype_outlines(moves, components)?;
        } else {
            self.move_charstrings(moves, &metrics)?;
        }
        self.set_horizontal_metrics(&metrics)?;
        self.move_anchors(moves)?;
        STALE_TABLES.into_iter().for_each(|tag| self.remove(tag));
        Ok(())
    }

    fn moved_metrics(&self, moves: &[Move], ink_widths: &[Option<i16>]) -> Result<Vec<GlyphMetrics>> {
        let hmtx = describe(self.hmtx(), b"hmtx")?;
        let mut metrics = Vec::new();
        for (id, (change, width)) in (0..).map(GlyphId::new).zip(moves.iter().zip(ink_widths)) {
            let left = moved(hmtx.side_bearing(id).unwrap_or(0), change.shift)?;
            let ink = width.map(|width| left..=left.saturating_add(width));
            metrics.push(GlyphMetrics { advance: change.advance, ink });
        }
        Ok(metrics)
    }
}
