//! An atlas that takes glyphs, bitmaps and images while a program runs. Each of those is a *tile*.
//!
//! What may happen to a tile depends on what the caller knows of it. One that this frame has not used is *stale*, and
//! may be moved or dropped. One whose record the caller has is *promised*, and stays where it is unless the option
//! `compacts` is on. In between, while a layout's quads are made, a tile is only *kept*: it may move, but not go.

mod bitmaps;
mod room;
mod space;
mod tiles;

pub use bitmaps::{AtlasBitmap, Content};
pub(crate) use tiles::TileKey;

use super::AtlasGlyph;
use super::tile::TileStyle;
use crate::error::{Result, ensure};
use crate::glyphs::{CacheOptions, Font, GlyphCache};
use crate::image::PixelBox;
use crate::limits::MAX_DYNAMIC_ATLAS_SIDE;
use crate::msdf::{Texture, TextureOptions};
use tiles::{Record, Tiles};

/// The budget for the outlines and fields that bitmaps are made from.
const CACHE_BYTES: usize = 2 << 20;

/// How a [`DynamicAtlas`] is made, and what it does when it is full.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DynamicAtlasOptions {
    /// Texels per em. The default is 32.
    pub size: f32,
    /// What the texels hold.
    pub texture: TextureOptions,
    /// Texels added on every side of a glyph's box, and left blank round a bitmap or an image.
    pub padding: u32,
    /// The texture's first width. The default is 512.
    pub width: u32,
    /// The texture's first height. The default is 512.
    pub height: u32,
    /// A full texture doubles a side, up to this. The default, 0, never grows.
    pub max_side: u32,
    /// Once it cannot grow, it drops the glyphs used longest ago, but none used in this frame. On by default.
    pub evicts: bool,
    /// Before it fails, it moves glyphs whose records still hold, and lists them among its
    /// [`moves`](DynamicAtlas::moves). Off by default.
    pub compacts: bool,
    /// Horizontal positions within a pixel that bitmaps are made for, from 1 to 64. The default is 4.
    pub phases: u32,
}

setters!(DynamicAtlasOptions {
    with_size(size: f32),
    with_texture(texture: TextureOptions),
    with_padding(padding: u32),
    with_width(width: u32),
    with_height(height: u32),
    with_max_side(max_side: u32),
    with_evicts(evicts: bool),
    with_compacts(compacts: bool),
    with_phases(phases: u32),
});

impl Default for DynamicAtlasOptions {
    fn default() -> Self {
        Self {
            size: 32.0,
            texture: TextureOptions::default(),
            padding: 0,
            width: 512,
            height: 512,
            max_side: 0,
            evicts: true,
            compacts: false,
            phases: CacheOptions::default().phases,
        }
    }
}

/// Texels that a [`DynamicAtlas`] has moved.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AtlasMove {
    /// The glyph's id, or the image's key.
    pub id: u64,
    /// They are one of your own images.
    pub is_image: bool,
    /// Their place when the moves were last cleared, or when they were added if that was later.
    pub old_place: PixelBox,
    /// Their place now.
    pub new_place: PixelBox,
}

impl AtlasMove {
    fn new(key: &TileKey, old_place: PixelBox, new_place: PixelBox) -> Self {
        let id = match *key {
            TileKey::Glyph { glyph, .. } => glyph.into(),
            TileKey::Bitmap { bitmap, .. } => bitmap.glyph().into(),
            TileKey::Image(key) => key,
        };
        Self { id, is_image: matches!(key, TileKey::Image(_)), old_place, new_place }
    }
}

/// One texture that glyphs of any fonts, their bitmaps and your own images are added to on demand.
///
/// A record holds until the next frame begins, or for ever if nothing is evicted. Its texels never move meanwhile, even
/// when the texture grows, unless [`compacts`](DynamicAtlasOptions::compacts) allows that.
pub struct DynamicAtlas {
    style: TileStyle,
    cache: GlyphCache,
    tiles: Tiles,
}

impl DynamicAtlas {
    /// An empty atlas.
    pub fn new(options: &DynamicAtlasOptions) -> Result<Self> {
        let &DynamicAtlasOptions { width, height, max_side, phases, .. } = options;
        ensure!(
            width.min(height) >= 1 && width.max(height).max(max_side) <= MAX_DYNAMIC_ATLAS_SIDE,
            InvalidArgument,
            "a dynamic atlas's sides must be from 1 to {MAX_DYNAMIC_ATLAS_SIDE}"
        );
        Ok(Self {
            style: TileStyle::new(options.size, options.texture, options.padding)?,
            cache: GlyphCache::new(&CacheOptions::default().with_budget(CACHE_BYTES).with_phases(phases))?,
            tiles: Tiles::new(options)?,
        })
    }

    /// A glyph's record, after adding it if it is not there. The record holds until the next frame begins.
    pub fn add(&mut self, font: &Font, glyph: u32) -> Result<AtlasGlyph> {
        let (key, record) = self.keep_glyph(font, glyph)?;
        Ok(AtlasGlyph { place: self.promise(&key), ..record })
    }

    /// The same with only the size of its place, since that may change until it is [promised](Self::promise).
    pub(crate) fn keep_glyph(&mut self, font: &Font, glyph: u32) -> Result<(TileKey, AtlasGlyph)> {
        let key = TileKey::Glyph { font: font.id(), glyph };
        if let Some(Record::Glyph(record)) = self.tiles.keep(&key)? {
            return Ok((key, record));
        }
        let record = self.style.measure(font, glyph)?;
        let mut texels = None;
        if !record.place.is_empty() {
            self.tiles.check_size(&key, record.place.width.into(), record.place.height.into())?;
            texels = Some(self.style.draw(font, &record)?);
        }
        self.tiles.insert(key, Record::Glyph(record), texels.as_ref(), 0)?;
        Ok((key, record))
    }

    /// The place of a tile that is kept, which the caller may then rely on.
    pub(crate) fn promise(&mut self, key: &TileKey) -> PixelBox {
        self.tiles.promise(key)
    }

    /// What its bitmaps are drawn through.
    pub(crate) fn cache(&self) -> &GlyphCache {
        &self.cache
    }

    /// Frees the room of a glyph that [`add`](Self::add) gave. Gives whether it was there.
    pub fn remove(&mut self, font: &Font, glyph: u32) -> bool {
        self.tiles.remove(&TileKey::Glyph { font: font.id(), glyph })
    }

    /// Frees the room of every glyph, bitmap and image. The texture keeps its size.
    pub fn clear(&mut self) {
        self.tiles.clear();
    }

    /// Lets all that was used so far be evicted or moved, until it is used again.
    pub fn begin_frame(&mut self) {
        self.tiles.begin_frame();
    }

    /// The texture. Its size changes when the atlas grows.
    pub fn texture(&self) -> &Texture {
        &self.tiles.texture
    }

    /// The rectangles that changed since [`clear_dirty`](Self::clear_dirty). After growth, that is the whole texture.
    pub fn dirty(&self) -> &[PixelBox] {
        &self.tiles.dirty
    }

    /// Records that the dirty rectangles have been uploaded.
    pub fn clear_dirty(&mut self) {
        self.tiles.dirty.clear();
    }

    /// What moved since [`clear_moves`](Self::clear_moves), each once. The new places are dirty too.
    ///
    /// Only an atlas that [`compacts`](DynamicAtlasOptions::compacts) needs this read, since no other moves anything
    /// whose record still holds.
    pub fn moves(&self) -> &[AtlasMove] {
        &self.tiles.moves
    }

    /// Records that the moves have been read.
    pub fn clear_moves(&mut self) {
        self.tiles.clear_moves();
    }
}
