//! Makes a layout's quads from either kind of atlas.

use super::Quad;
use super::placed::{PageGlyph, Placed, place};
use crate::atlas::{Atlas, AtlasGlyph, DynamicAtlas, Padding, TileKey};
use crate::error::{Error, ErrorKind, Result, error};
use crate::glyphs::{CacheOptions, GlyphCache, PictureKind, PlacedGlyph};
use crate::memory;
use crate::msdf::TextureKind;
use crate::shape::Point;
use crate::text::{Decoration, Layout};

/// The budget for finding descenders under one text, where the atlas has no cache to lend.
const DESCENDER_CACHE_BYTES: usize = 256 << 10;

/// Either kind of atlas. A reference to one converts to this.
#[non_exhaustive]
pub enum AnyAtlas<'a> {
    /// It must hold the glyphs already.
    Static(&'a Atlas),
    /// The glyphs that it lacks are added.
    Dynamic(&'a mut DynamicAtlas),
}

impl<'a> From<&'a Atlas> for AnyAtlas<'a> {
    fn from(atlas: &'a Atlas) -> Self {
        Self::Static(atlas)
    }
}

impl<'a> From<&'a mut DynamicAtlas> for AnyAtlas<'a> {
    fn from(atlas: &'a mut DynamicAtlas) -> Self {
        Self::Dynamic(atlas)
    }
}

/// Which parts of a layout get quads. Text can thus come from an atlas of distances, and emoji from one of colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Selection {
    /// All of them.
    #[default]
    All,
    /// The glyphs that are drawn from outlines, and the rules.
    Outlines,
    /// The glyphs that are drawn from pictures.
    Pictures,
}

impl Selection {
    pub(super) fn takes(self, placed: &Placed<'_>) -> bool {
        let is_picture = matches!(placed, Placed::Glyph(PageGlyph { is_picture: true, .. }));
        self != if is_picture { Self::Outlines } else { Self::Pictures }
    }
}

/// How a layout becomes quads.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct QuadOptions {
    /// Red, green, blue and alpha of the text that no span colours. The default is white.
    pub color: [u8; 4],
    /// Which parts get quads.
    pub selection: Selection,
    /// Leaves out the glyphs that a static atlas lacks, and the pictures that an atlas's kind cannot hold. By default
    /// they are an error.
    pub skips_missing: bool,
}

setters!(QuadOptions {
    with_color(color: [u8; 4]),
    with_selection(selection: Selection),
    with_skips_missing(skips_missing: bool),
});

impl Default for QuadOptions {
    fn default() -> Self {
        Self { color: [u8::MAX; 4], selection: Selection::All, skips_missing: false }
    }
}

/// A quad whose texels still count from the corner of a dynamic atlas's tile.
struct Pending {
    index: usize,
    tile: TileKey,
}

/// The quads so far.
struct Builder<'a> {
    atlas: AnyAtlas<'a>,
    quads: Vec<Quad>,
    pending: Vec<Pending>,
}

impl Layout {
    /// The quads that show what [`draw`](Self::draw) would, in the order to draw them.
    ///
    /// A dynamic atlas of coverage or colour gets a bitmap of each glyph, made just as the layout would draw it. From
    /// any other atlas, glyphs are scaled and turned to fit, and are not hinted. Quads hold as long as records do.
    pub fn quads<'a>(
        &self,
        atlas: impl Into<AnyAtlas<'a>>,
        position: Point,
        decoration: &Decoration,
        options: &QuadOptions,
    ) -> Result<Vec<Quad>> {
        let builder = Builder { atlas: atlas.into(), quads: Vec::new(), pending: Vec::new() };
        builder.build(self, position, decoration, options)
    }
}

impl Builder<'_> {
    fn build(
        mut self,
        layout: &Layout,
        position: Point,
        decoration: &Decoration,
        options: &QuadOptions,
    ) -> Result<Vec<Quad>> {
        let cache = match &self.atlas {
            AnyAtlas::Static(_) => &descender_cache()?,
            AnyAtlas::Dynamic(atlas) => atlas.cache(),
        };
        for placed in place(layout, cache, position, decoration, options.color)? {
            match placed {
                _ if !options.selection.takes(&placed) => {}
                Placed::Glyph(glyph) => match self.add_glyph(&glyph) {
                    Err(error) if options.skips_missing && error.kind() == ErrorKind::NotFound => {}
                    outcome => outcome.map_err(|error| with_character(error, layout, &glyph))?,
                },
                Placed::Rule(rule) => {
                    let shift = if self.makes_bitmaps() { rule.to_row } else { 0.0 };
                    memory::extend(&mut self.quads, Quad::of_rule(&rule, shift))?;
                }
            }
        }
        // Places are asked for last, so that until now the atlas could move these tiles to make room.
        if let AnyAtlas::Dynamic(atlas) = self.atlas {
            for Pending { index, tile } in self.pending {
                self.quads[index].locate(atlas.promise(&tile), atlas.texture());
            }
        }
        Ok(self.quads)
    }

    fn kind(&self) -> TextureKind {
        match &self.atlas {
            AnyAtlas::Static(atlas) => atlas.pages()[0].kind(),
            AnyAtlas::Dynamic(atlas) => atlas.texture().kind(),
        }
    }

    fn makes_bitmaps(&self) -> bool {
        matches!(self.atlas, AnyAtlas::Dynamic(_)) && !self.kind().is_distance()
    }

    fn check_holds_picture(&self, glyph: &PageGlyph<'_>) -> Result<()> {
        let is_mask = || {
            let traits = glyph.font.picture_traits(glyph.glyph, &glyph.options);
            traits.is_some_and(|traits| traits.kind == PictureKind::Mask)
        };
        if !glyph.is_picture || self.kind() == TextureKind::Color || (self.makes_bitmaps() && is_mask()) {
            return Ok(());
        }
        Err(glyph.picture_refusal())
    }

    fn add_glyph(&mut self, glyph: &PageGlyph<'_>) -> Result<()> {
        self.check_holds_picture(glyph)?;
        let makes_bitmaps = self.makes_bitmaps();
        let shown = |quad: Quad| glyph.window.map_or(Some(quad), |window| quad.within(window));
        let (tile, quad) = match &mut self.atlas {
            AnyAtlas::Static(atlas) => {
                let Some(record) = best_record(atlas, glyph) else { return check_blank(glyph) };
                if record.place.is_empty() {
                    return Ok(());
                }
                let page = &atlas.pages()[record.page as usize];
                let mut quad = shown(Quad::of_glyph(glyph, record, page, atlas.outer_padding())?);
                quad.iter_mut().for_each(|quad| quad.locate(record.place, page));
                return memory::extend(&mut self.quads, quad);
            }
            AnyAtlas::Dynamic(atlas) if makes_bitmaps => {
                let [foreground @ .., _] = glyph.color;
                let placed = PlacedGlyph { glyph: glyph.glyph, position: glyph.position };
                let (tile, bitmap) = atlas.keep_bitmap(glyph.font, placed, &glyph.options, foreground)?;
                (tile, (!bitmap.pixels.is_empty()).then(|| Quad::of_bitmap(glyph, &bitmap)))
            }
            AnyAtlas::Dynamic(atlas) => {
                let (tile, record) = atlas.keep_glyph(glyph.font, glyph.glyph)?;
                let quad = (!record.place.is_empty())
                    .then(|| Quad::of_glyph(glyph, &record, atlas.texture(), Padding::default()));
                (tile, quad.transpose()?)
            }
        };
        let Some(quad) = quad.and_then(shown) else { return Ok(()) };
        memory::push(&mut self.pending, Pending { index: self.quads.len(), tile })?;
        memory::push(&mut self.quads, quad)
    }
}

/// Of a font that an atlas has at several scales, the least that need not be enlarged, or else the greatest.
fn best_record<'a>(atlas: &'a Atlas, glyph: &PageGlyph<'_>) -> Option<&'a AtlasGlyph> {
    let wanted_size = glyph.options.pixels_per_em().most;
    let size = |record: &AtlasGlyph| record.place.width as f32 / record.plane.width();
    atlas.records_of(glyph.font, glyph.glyph).reduce(|one, other| {
        let [less, greater] = if size(one) <= size(other) { [one, other] } else { [other, one] };
        // A size comes back from its way through ems only nearly the same.
        if size(less) + 0.01 >= wanted_size { less } else { greater }
    })
}

pub(super) fn descender_cache() -> Result<GlyphCache> {
    GlyphCache::new(&CacheOptions::default().with_budget(DESCENDER_CACHE_BYTES))
}

/// An atlas need not hold a glyph that has no ink, such as a space.
fn check_blank(glyph: &PageGlyph<'_>) -> Result<()> {
    if glyph.font.pixel_box(glyph.glyph, &glyph.options, Point::ZERO)?.is_empty() {
        return Ok(());
    }
    Err(error!(
        NotFound,
        "the atlas does not hold glyph {} of the font that the layout uses there", glyph.glyph
    ))
}

/// Says where in the text a glyph failed, since few callers know glyphs by their ids.
pub(super) fn with_character(error: Error, layout: &Layout, glyph: &PageGlyph<'_>) -> Error {
    match layout.character_at(glyph.cluster) {
        Some(character) => Error::new(error.kind(), format_args!("at {character:?} in the text: {error}")),
        None => error,
    }
}
