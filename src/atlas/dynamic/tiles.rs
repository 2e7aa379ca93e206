//! A dynamic atlas's texture, the tiles that lie on it, and what it owes to each.

use super::space::{Size, Space};
use super::{AtlasBitmap, AtlasMove, DynamicAtlasOptions};
use crate::atlas::AtlasGlyph;
use crate::error::{Result, ensure};
use crate::glyphs::BitmapId;
use crate::image::PixelBox;
use crate::memory;
use crate::msdf::Texture;
use foldhash::HashMap;
use std::fmt;

/// More dirty rectangles than this are merged into one.
const MAX_DIRTY: usize = 1024;
/// What a tile takes in the table, with the table's spare room, and in the lists that evict or move it.
const TILE_BYTES: usize = 768;

/// Names what a tile shows. Fonts are named by their ids.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum TileKey {
    Glyph { font: u64, glyph: u32 },
    Bitmap { font: u64, bitmap: BitmapId },
    Image(u64),
}

impl fmt::Display for TileKey {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Glyph { glyph, .. } => write!(formatter, "glyph {glyph}"),
            Self::Bitmap { bitmap, .. } => write!(formatter, "glyph {}", bitmap.glyph()),
            Self::Image(key) => write!(formatter, "image {key}"),
        }
    }
}

/// What the caller is told of a tile, apart from its place.
#[derive(Clone, Copy)]
pub(super) enum Record {
    Glyph(AtlasGlyph),
    Bitmap(AtlasBitmap),
}

pub(super) struct Tile {
    pub record: Record,
    /// Its texels. A space has none.
    pub room: PixelBox,
    /// Blank texels on each side of the room, which the caller's place leaves out.
    pub gutter: u32,
    /// Counts the tiles in the order that they came. It settles every tie, so that the table's order never shows.
    pub serial: u64,
    pub last_used: u64,
    /// The caller has been told its place since it was last stale.
    pub is_promised: bool,
    /// Its place before the moves that the caller has not cleared.
    pub moved_from: Option<PixelBox>,
}

impl Tile {
    pub fn place(&self) -> PixelBox {
        let PixelBox { left, top, width, height } = self.room;
        let gutter = self.gutter;
        PixelBox::new(left + gutter as i32, top + gutter as i32, width - 2 * gutter, height - 2 * gutter)
    }
}

/// What has been learnt while making room. It holds until the next frame, or until the caller frees some.
#[derive(Default)]
pub(super) struct Findings {
    /// The stale tiles, with the one used longest ago last. Some may have been used since.
    pub eviction_order: Option<Vec<TileKey>>,
    pub has_compacted: bool,
    /// Sizes that found no room.
    pub refused: Vec<Size>,
    /// One of those would have found room if promised tiles could move.
    pub is_scattered: bool,
}

pub(super) struct Tiles {
    pub options: DynamicAtlasOptions,
    pub texture: Texture,
    pub space: Space,
    pub table: HashMap<TileKey, Tile>,
    pub dirty: Vec<PixelBox>,
    pub moves: Vec<AtlasMove>,
    pub findings: Findings,
    /// The area of the tiles that are not stale.
    pub needed_area: u64,
    frame: u64,
    next_serial: u64,
    /// The last frame failed only because its tiles lay scattered, and nothing has been used since.
    is_gathering_due: bool,
}

impl Tiles {
    pub fn new(options: &DynamicAtlasOptions) -> Result<Self> {
        let &DynamicAtlasOptions { width, height, .. } = options;
        Ok(Self {
            options: *options,
            texture: Texture::blank(width, height, &options.texture)?,
            space: Space::new(Size { width, height })?,
            table: HashMap::default(),
            dirty: Vec::new(),
            moves: Vec::new(),
            findings: Findings::default(),
            needed_area: 0,
            frame: 0,
            next_serial: 0,
            is_gathering_due: false,
        })
    }

    /// A stale tile may be moved or dropped, since no record of it holds.
    pub fn is_stale(&self, tile: &Tile) -> bool {
        self.options.evicts && tile.last_used < self.frame
    }

    pub fn begin_frame(&mut self) {
        self.frame += 1;
        if self.options.evicts {
            self.is_gathering_due |= self.findings.is_scattered;
            self.findings = Findings::default();
            self.needed_area = 0;
        }
    }

    fn gather_if_due(&mut self) -> Result<()> {
        if self.is_gathering_due {
            self.gather_latest_frame()?;
            self.is_gathering_due = false;
        }
        Ok(())
    }

    /// Keeps a tile for this frame, if it is there. It may still move until its place is [promised](Self::promise).
    pub fn keep(&mut self, key: &TileKey) -> Result<Option<Record>> {
        self.gather_if_due()?;
        let Some(tile) = self.table.get_mut(key) else { return Ok(None) };
        if self.options.evicts && tile.last_used < self.frame {
            tile.is_promised = false;
            self.needed_area += tile.room.area();
        }
        tile.last_used = self.frame;
        Ok(Some(tile.record))
    }

    /// The place of a tile that is kept, which the caller may then rely on. It is empty if there is no such tile.
    pub fn promise(&mut self, key: &TileKey) -> PixelBox {
        self.table.get_mut(key).map_or(PixelBox::default(), |tile| {
            tile.is_promised = true;
            tile.place()
        })
    }

    /// Refuses what could not fit even alone, before any time is spent on drawing it.
    pub fn check_size(&self, key: &TileKey, width: u64, height: u64) -> Result<()> {
        let largest = |side: u32| u64::from(side.max(self.options.max_side));
        ensure!(
            width <= largest(self.texture.width()) && height <= largest(self.texture.height()),
            AtlasFull,
            "{key} needs {width} x {height} texels, more than the whole atlas"
        );
        Ok(())
    }

    /// Adds and keeps a tile that is not there yet. Its texels, if it has any, include the gutter.
    pub fn insert(
        &mut self,
        key: TileKey,
        record: Record,
        texels: Option<&Texture>,
        gutter: u32,
    ) -> Result<()> {
        memory::check_room_for_entry(TILE_BYTES, self.table.len() * TILE_BYTES)?;
        self.gather_if_due()?;
        let mut tile = Tile {
            record,
            room: PixelBox::default(),
            gutter: 0,
            serial: self.next_serial,
            last_used: self.frame,
            is_promised: false,
            moved_from: None,
        };
        if let Some(texels) = texels {
            tile.room = self.make_room(&key, Size { width: texels.width(), height: texels.height() })?;
            tile.gutter = gutter;
            self.space.take(tile.room);
            self.needed_area += tile.room.area();
            self.texture.paste(texels, tile.room.left as u32, tile.room.top as u32);
            self.mark_dirty(tile.room);
        }
        self.next_serial += 1;
        self.table.insert(key, tile);
        Ok(())
    }

    /// The same in place of any tile that has the key, whose room it may take. A failure leaves that tile as it was.
    pub fn replace(
        &mut self,
        key: TileKey,
        record: Record,
        texels: Option<&Texture>,
        gutter: u32,
    ) -> Result<()> {
        self.gather_if_due()?;
        let old = self.take_out(&key);
        let outcome = self.insert(key, record, texels, gutter);
        match old {
            Some(old) if outcome.is_ok() => self.forget_move(&key, &old),
            Some(old) => {
                self.space.take(old.room);
                self.needed_area += if self.is_stale(&old) { 0 } else { old.room.area() };
                self.table.insert(key, old);
            }
            None => {}
        }
        outcome
    }

    /// Frees a tile's room, and says whether it was there.
    pub fn remove(&mut self, key: &TileKey) -> bool {
        self.take_out(key).inspect(|tile| self.forget_move(key, tile)).is_some()
    }

    fn forget_move(&mut self, key: &TileKey, tile: &Tile) {
        if let Some(old_place) = tile.moved_from {
            self.moves.retain(|each| *each != AtlasMove::new(key, old_place, tile.place()));
        }
    }

    fn take_out(&mut self, key: &TileKey) -> Option<Tile> {
        let tile = self.table.remove(key)?;
        self.space.free(tile.room);
        if !self.is_stale(&tile) {
            self.needed_area -= tile.room.area();
            self.findings.refused.clear();
            self.findings.is_scattered = false;
        }
        Some(tile)
    }

    pub fn clear(&mut self) {
        self.table.drain().for_each(|(_, tile)| self.space.free(tile.room));
        self.moves.clear();
        self.findings = Findings::default();
        self.needed_area = 0;
    }

    pub fn mark_dirty(&mut self, place: PixelBox) {
        if self.dirty.len() >= MAX_DIRTY {
            self.dirty = vec![self.dirty.iter().fold(place, |all, next| all.union(next))];
        } else if self.dirty.first().is_none_or(|first| !first.contains(&place)) {
            self.dirty.push(place);
        }
    }

    pub fn clear_moves(&mut self) {
        if !self.moves.is_empty() {
            self.moves.clear();
            self.table.values_mut().for_each(|tile| tile.moved_from = None);
        }
    }
}
