//! Auto-hints a font's glyphs: finds each glyph's stems, and fits them to what [its group](super::face_hints) shares.
//!
//! Outlines are analysed when their hints are first needed. A pack of fields has its analysis stored.

use super::font::{Font, Source};
use super::store::{Key, Store};
use crate::coverage::Polygon;
use crate::error::Result;
use crate::field::{PixelGrid, Warp};
use crate::hint::{self, ANALYSIS_SIZE, CellGrid, FaceHints, FaceKind, GlyphHints};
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
        let Some(hinter) = self.auto_hinter(glyph, options)? else { return Ok(None) };
        let mut warp = Warp::default();
        hinter.fit(store, None, pen, &mut warp).map(|()| Some(warp))
    }

    /// What auto-hints a glyph, if the options ask for that.
    #[inline(always)]
    pub(super) fn auto_hinter<'a>(
        &'a self,
        glyph: u32,
        options: &'a RenderOptions,
    ) -> Result<Option<AutoHinter<'a>>> {
        let Some(grid) = options.auto_hinting_grid() else { return Ok(None) };
        Ok(Some(AutoHinter { font: self, glyph, options, face: self.glyph_face_hints(glyph)?, grid }))
    }
}

/// One glyph at one size, and the hints that its group shares.
pub(super) struct AutoHinter<'a> {
    font: &'a Font,
    glyph: u32,
    options: &'a RenderOptions,
    face: &'a FaceHints,
    grid: PixelGrid,
}

impl AutoHinter<'_> {
    /// Makes an empty warp fit the glyph. If the polygon that will be `drawn` is the one to analyse, it is not loaded again.
    #[inline(never)]
    pub fn fit(&self, store: &Store, drawn: Option<&Polygon>, pen: f32, warp: &mut Warp) -> Result<()> {
        let &Self { font, glyph, options, face, mut grid } = self;
        let analysed =
            drawn.filter(|_| font.typeface().is_some() && options.flattening_size() == ANALYSIS_SIZE);
        let hints = |upright_stems: bool| -> Result<Arc<GlyphHints>> {
            store.get_or_make_shared(Key::Hints { font: font.id(), glyph, upright_stems }, || {
                let Some(polygon) = analysed else {
                    return font.analyse(store, glyph, upright_stems).map(Arc::new);
                };
                let mut hints = Arc::<GlyphHints>::default();
                Arc::make_mut(&mut hints).analyse(polygon, upright_stems);
                Ok(hints)
            })
        };
        if let FaceKind::Cell(cell) = &face.kind {
            // Even light hinting fits these in x, since they would not join otherwise.
            let x_size = options.keeps_columns().then_some(options.size * options.transform.xx);
            let advance = font.hinted_advance(glyph, options)?;
            *warp = cell.fit(&*hints(true)?, &CellGrid { x_size, y_size: grid.y_size, pen, advance });
            return Ok(());
        }
        // An italic has no upright stems to fit.
        if font.is_italic() {
            grid.x_size = None;
        }
        if let Some(size) = grid.x_size {
            let advance = font.advance(glyph)? * size;
            grid.centring = 0.5 * (advance.round() - advance);
        }
        hint::fit_into(&*hints(grid.x_size.is_some())?, face, grid, warp);
        Ok(())
    }
}
