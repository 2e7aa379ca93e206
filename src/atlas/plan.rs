//! Everything about an atlas but its texels: which glyphs it has, at what size, and where.

use super::frame::{Extent, Ink};
use super::layout::{Item, Layout};
use super::tile::TileStyle;
use super::{AtlasFont, AtlasGlyph, AtlasGrid, AtlasOptions, SkippedGlyph, grid, tight};
use crate::error::{Result, check_range, ensure};
use crate::glyphs::{ascending, is_glyph_fault};
use crate::image::PixelBox;
use crate::limits::{MAX_ATLAS_BYTES, MAX_FONT_SCALE, MAX_SIZE};
use crate::memory;
use crate::msdf::TextureKind;

/// Colour glyphs are measured in whole texels. Until their size is known, they are measured at this many to the em.
const FITTING_COLOR_SIZE: f32 = 512.0;

pub(super) struct Plan {
    pub size: f32,
    /// One for each font.
    pub styles: Vec<TileStyle>,
    pub page: Extent,
    pub page_count: usize,
    pub grid: Option<AtlasGrid>,
    /// Ascending by font and id.
    pub glyphs: Vec<AtlasGlyph>,
    pub skipped: Vec<SkippedGlyph>,
}

/// The glyphs of all the fonts, without boxes.
#[derive(Default)]
struct Survey {
    spaces: Vec<AtlasGlyph>,
    /// The glyphs that have ink, each with an entry in `items`.
    inked: Vec<AtlasGlyph>,
    items: Vec<Item>,
    skipped: Vec<SkippedGlyph>,
}

impl Survey {
    fn add_font(&mut self, index: u32, source: &AtlasFont<'_>, options: &AtlasOptions) -> Result<()> {
        let &AtlasFont { font, glyphs, scale } = source;
        check_range("a font's scale", scale, 1.0 / MAX_FONT_SCALE, MAX_FONT_SCALE)?;
        let mut style = TileStyle::scaled(options, options.size, scale)?;
        if options.fits_size && options.texture.kind == TextureKind::Color {
            style = TileStyle::scaled(options, FITTING_COLOR_SIZE / scale, scale)?;
        }
        let glyphs =
            if options.grid.is_some() { memory::copy(glyphs)? } else { ascending(glyphs.iter().copied())? };
        for glyph in glyphs {
            let record = AtlasGlyph { font: index, ..style.record(font, glyph)? };
            match ink_with_mitres(&style, source, glyph, options) {
                Ok(None) => memory::push(&mut self.spaces, record)?,
                Ok(Some(ink)) => {
                    memory::push(&mut self.inked, record)?;
                    memory::push(&mut self.items, Item { glyph, ink })?;
                }
                Err(error) if options.skips_faulty_glyphs && is_glyph_fault(&error) => {
                    memory::push(&mut self.skipped, SkippedGlyph { font: index, glyph, error })?;
                }
                Err(error) => return Err(font.naming_glyph(glyph, error)),
            }
        }
        Ok(())
    }
}

/// Outlines are read again when they are drawn, which costs less than keeping thousands.
fn ink_with_mitres(
    style: &TileStyle,
    source: &AtlasFont<'_>,
    glyph: u32,
    options: &AtlasOptions,
) -> Result<Option<Ink>> {
    let Some(mut ink) = style.ink(source.font, glyph)? else { return Ok(None) };
    let is_mitred =
        matches!(options.texture.kind, TextureKind::Psdf | TextureKind::Msdf | TextureKind::Mtsdf);
    if is_mitred && options.miter_limit > 1.0 {
        ink.add_mitres(&source.font.shape(glyph)?, source.scale, options.miter_limit)?;
    }
    Ok(Some(ink))
}

impl Plan {
    pub fn new(fonts: &[AtlasFont<'_>], options: &AtlasOptions) -> Result<Self> {
        ensure!(!fonts.is_empty(), InvalidArgument, "an atlas needs a font");
        options.check()?;
        let mut survey = Survey::default();
        fonts.iter().zip(0..).try_for_each(|(source, index)| survey.add_font(index, source, options))?;
        let Survey { spaces: mut glyphs, inked, items, skipped } = survey;

        let largest_scale = fonts.iter().map(|source| source.scale).fold(0.0, f32::max);
        // One step down, so that rounding cannot take the product past the limit.
        let most = (MAX_SIZE / largest_scale).next_down().max(options.size);
        let sizes = options.size..=if options.fits_size && !items.is_empty() { most } else { options.size };
        let layout = match options.grid {
            Some(cells) => grid::arrange(&items, options, cells, &sizes)?,
            None => tight::arrange(&items, options, &sizes)?,
        };
        check_pages(&layout, options)?;
        let page_count = layout.page_count();
        let Layout { size, page, boxes, grid } = layout;

        let styles =
            memory::try_collect(fonts.iter().map(|source| TileStyle::scaled(options, size, source.scale)))?;
        let placed = inked.into_iter().zip(boxes).map(|(record, placed)| {
            let Extent { width, height } = placed.extent;
            let place = PixelBox::new(placed.place.left as i32, placed.place.top as i32, width, height);
            styles[record.font as usize].boxed(
                AtlasGlyph { page: placed.place.page, ..record },
                place,
                placed.sides,
            )
        });
        memory::extend(&mut glyphs, placed)?;
        // A glyph that has several cells keeps them in their order.
        glyphs.sort_unstable_by_key(|record| {
            (record.font, record.glyph, record.page, record.place.top, record.place.left)
        });
        Ok(Self { size, styles, page, page_count, grid, glyphs, skipped })
    }
}

fn check_pages(layout: &Layout, options: &AtlasOptions) -> Result<()> {
    let page = layout.page;
    let page_count = layout.page_count();
    ensure!(
        page_count == 1 || !options.is_single_page,
        LimitExceeded,
        "{} of {} glyphs do not fit on a page of {page} texels, at {} texels per em",
        layout.boxes.iter().filter(|placed| placed.place.page > 0).count(),
        layout.boxes.len(),
        layout.size
    );
    let texel_bytes = options.texture.kind.channels() * if options.texture.is_float { 4 } else { 1 };
    ensure!(
        page.area().saturating_mul(page_count as u64).saturating_mul(texel_bytes as u64)
            <= MAX_ATLAS_BYTES as u64,
        LimitExceeded,
        "{page_count} pages of {page} texels are past the limit of {} MiB",
        MAX_ATLAS_BYTES >> 20
    );
    Ok(())
}
