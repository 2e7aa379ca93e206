//! Auto-hints a font's glyphs: finds each glyph's stems, and fits them to what [its group](super::face_hints) shares.
//!
//! Outlines are analysed when their hints are first needed. A pack of fields has its analysis stored.

use super::font::{Font, Source};
use super::store::{Key, Store};
use crate::error::Result;
use crate::field::Warp;
use crate::hint::{self, ANALYSIS_SIZE, CellGrid, FaceKind, GlyphHints};
use crate::render::{FillScratch, RenderOptions};
use std::sync::Arc;

impl Font {
    /// The stems that auto-hinting finds in a glyph.
    pub fn glyph_hints(&self, glyph: u32) -> Result<GlyphHints> {
        self.analyse(self.store(), glyph, true)
    }

    /// Finds a glyph's edges and stems. Light hinting has no use for the upright ones.
    pub(super) fn analyse(&self, store: &Store, glyph: u32, upright_stems: bool) -> Result<GlyphHints> {
        if let Source::Pack(pack) = &self.shared.source
            && let Some(hints) = pack.glyph_hints(glyph)?
        {
            return Ok(hints);
        }
        FillScratch::lend(|scratch| {
            self.load_polygon(store, glyph, ANALYSIS_SIZE, None, scratch)?;
            Ok(GlyphHints::of_polygon(&scratch.polygon, upright_stems))
        })
    }

    pub(super) fn is_italic(&self) -> bool {
        *self.shared.analysis.is_italic.get_or_init(|| match &self.shared.source {
            Source::File(typeface) => typeface.is_flagged_italic() || self.metrics().italic_angle != 0.0,
            Source::Pack(pack) => pack.catalogue.is_italic,
        })
    }

    /// Whether a glyph is auto-hinted to fill its cell, as box-drawing lines and blocks are.
    pub(super) fn fills_cell(&self, glyph: u32, options: &RenderOptions) -> Result<bool> {
        Ok(options.is_auto_hinted() && matches!(self.glyph_face_hints(glyph)?.kind, FaceKind::Cell(_)))
    }

    /// The warp that fits a glyph to the grid, if the options ask for auto-hinting. `pen` is the pen's place within its
    /// pixel, in x.
    #[inline]
    pub(super) fn warp(
        &self,
        store: &Store,
        glyph: u32,
        options: &RenderOptions,
        pen: f32,
    ) -> Result<Option<Warp>> {
        let Some(mut grid) = options.auto_hinting_grid() else { return Ok(None) };
        let face = self.glyph_face_hints(glyph)?;
        let hints = |upright_stems: bool| -> Result<Arc<GlyphHints>> {
            let key = Key::Hints { font: self.id(), glyph, upright_stems };
            store.get_or_make(key, || self.analyse(store, glyph, upright_stems))
        };
        if let FaceKind::Cell(cell) = &face.kind {
            // Even light hinting fits these in x, since they would not join otherwise.
            let x_size = options.keeps_columns().then_some(options.size * options.transform.xx);
            let advance = self.hinted_advance(glyph, options)?;
            return Ok(Some(
                cell.fit(&*hints(true)?, &CellGrid { x_size, y_size: grid.y_size, pen, advance }),
            ));
        }
        // An italic has no upright stems to fit.
        if self.is_italic() {
            grid.x_size = None;
        }
        if let Some(size) = grid.x_size {
            let advance = self.advance(glyph)? * size;
            grid.centring = 0.5 * (advance.round() - advance);
        }
        Ok(Some(hint::fit(&*hints(grid.x_size.is_some())?, face, grid)))
    }
}
