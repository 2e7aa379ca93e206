//! Makes room for a tile, by the first of these that is allowed and serves.
//!
//! 1. A place that is free.
//! 2. Doubling the texture.
//! 3. Dropping the stale tiles that were used longest ago, until so much is free that it can only be too scattered.
//! 4. Packing every tile again round those whose places are promised.
//! 5. Packing those again too.

use super::AtlasMove;
use super::space::{Size, Space};
use super::tiles::{Tile, TileKey, Tiles};
use crate::error::{Error, ErrorKind, Result, error};
use crate::image::PixelBox;
use crate::memory;
use crate::msdf::Texture;
use std::cmp::Reverse;

/// Once one part in this many of the texture is free, tiles are moved together and no more are dropped.
const FREE_SHARE: u64 = 4;

/// The orders in which boxes are packed, greatest first. No one order suits every mix of shapes.
const PACKING_ORDERS: [fn(Size) -> [u64; 2]; 3] =
    [tallest, |size| [size.width.into(), size.height.into()], |size| [size.area(), size.height.into()]];

fn tallest(size: Size) -> [u64; 2] {
    [size.height.into(), size.width.into()]
}

/// Whether tiles whose places are promised may move.
#[derive(Clone, Copy, PartialEq)]
enum Promises {
    Kept,
    Broken,
}

/// A new arrangement, which changes nothing until it is applied.
struct Plan {
    /// It leaves the newcomer's room free.
    space: Space,
    moved: Vec<Relocation>,
    dropped: Vec<TileKey>,
    newcomer: PixelBox,
}

struct Relocation {
    key: TileKey,
    from: PixelBox,
    to: PixelBox,
}

/// A box that must be placed: a tile's, or else the newcomer's.
struct Wanted<'a> {
    size: Size,
    tile: Option<(&'a TileKey, &'a Tile)>,
}

impl Plan {
    fn new(size: Size) -> Result<Self> {
        let space = Space::new(size)?;
        Ok(Self { space, moved: Vec::new(), dropped: Vec::new(), newcomer: PixelBox::default() })
    }

    /// Says whether there was a place.
    fn place(&mut self, wanted: &Wanted<'_>) -> Result<bool> {
        let Some(to) = self.space.find(wanted.size) else { return Ok(false) };
        self.space.take(to);
        match wanted.tile {
            Some((_, tile)) if tile.room == to => {}
            Some((&key, tile)) => memory::push(&mut self.moved, Relocation { key, from: tile.room, to })?,
            None => self.newcomer = to,
        }
        Ok(true)
    }

    /// Places stale tiles, the latest first, and drops those that no longer fit.
    fn place_stale<'a>(&mut self, stale: impl Iterator<Item = (&'a TileKey, &'a Tile)>) -> Result<()> {
        let mut stale = memory::collect(stale)?;
        stale.sort_unstable_by_key(|(_, tile)| {
            (Reverse(tile.last_used), Reverse(tallest(Size::of(tile.room))), tile.serial)
        });
        for (key, tile) in stale {
            if !self.place(&Wanted { size: Size::of(tile.room), tile: Some((key, tile)) })? {
                memory::push(&mut self.dropped, *key)?;
            }
        }
        Ok(())
    }
}

impl Tiles {
    /// A free place of this size.
    pub fn make_room(&mut self, key: &TileKey, size: Size) -> Result<PixelBox> {
        loop {
            if let Some(place) = self.space.find(size) {
                return Ok(place);
            }
            if !self.grow()? {
                break;
            }
        }
        let was_refused = self.findings.refused.iter().any(|refused| refused.fits_in(size));
        if was_refused || self.needed_area + size.area() > self.space.size().area() {
            return Err(self.full(key));
        }
        if let Some(place) = self.evict_for(size)? {
            return Ok(place);
        }
        if let Some(plan) = self.plan(size, Promises::Kept)? {
            return self.apply(plan);
        }
        if self.options.compacts || !self.findings.is_scattered {
            match self.plan(size, Promises::Broken)? {
                Some(plan) if self.options.compacts => return self.apply(plan),
                plan => self.findings.is_scattered = plan.is_some(),
            }
        }
        memory::push(&mut self.findings.refused, size)?;
        Err(self.full(key))
    }

    fn full(&self, key: &TileKey) -> Error {
        let percent = 100 * self.needed_area / self.space.size().area();
        let advice = if self.findings.is_scattered { "; the option compacts would let it move" } else { "" };
        error!(AtlasFull, "the atlas has no room for {key}: what is in use fills {percent}% of it{advice}")
    }

    fn grow(&mut self) -> Result<bool> {
        let Size { width, height } = self.space.size();
        let doubled = |side: u32| (2 * side).min(self.options.max_side).max(side);
        let grown = if height <= width && doubled(height) > height {
            Size { width, height: doubled(height) }
        } else {
            Size { width: doubled(width), height }
        };
        if grown == self.space.size() {
            return Ok(false);
        }
        let mut texture = match Texture::blank(grown.width, grown.height, &self.options.texture) {
            // Many channels reach the limit on an image's bytes before the largest side.
            Err(error) if error.kind() == ErrorKind::LimitExceeded => return Ok(false),
            texture => texture?,
        };
        let mut space = Space::new(grown)?;
        texture.paste(&self.texture, 0, 0);
        self.table.values().for_each(|tile| space.take(tile.room));
        self.texture = texture;
        self.space = space;
        self.dirty = vec![PixelBox::new(0, 0, grown.width, grown.height)];
        Ok(true)
    }

    /// A frame moves stale tiles together only once, since that has most of the texture uploaded again.
    fn evict_for(&mut self, size: Size) -> Result<Option<PixelBox>> {
        while self.findings.has_compacted || self.space.free_area() < self.space.size().area() / FREE_SHARE {
            let Some(oldest) = self.next_to_evict()? else { break };
            let Some(tile) = self.table.get(&oldest).filter(|tile| self.is_stale(tile)) else { continue };
            let freed = tile.room;
            self.remove(&oldest);
            if let Some(place) = self.space.find_over(size, freed) {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    fn next_to_evict(&mut self) -> Result<Option<TileKey>> {
        if self.findings.eviction_order.is_none() {
            let mut stale = memory::collect(self.table.iter().filter(|(_, tile)| self.is_stale(tile)))?;
            stale.sort_unstable_by_key(|(_, tile)| Reverse((tile.last_used, tile.serial)));
            self.findings.eviction_order = Some(memory::collect(stale.iter().map(|&(key, _)| *key))?);
        }
        Ok(self.findings.eviction_order.as_mut().and_then(Vec::pop))
    }

    fn with_texels(&self) -> impl Iterator<Item = (&TileKey, &Tile)> {
        self.table.iter().filter(|(_, tile)| !tile.room.is_empty())
    }

    /// An arrangement of all the tiles that are not stale and of a newcomer, if one is found.
    fn plan(&self, newcomer: Size, promises: Promises) -> Result<Option<Plan>> {
        let needed = || self.with_texels().filter(|(_, tile)| !self.is_stale(tile));
        let is_fixed = |tile: &Tile| tile.is_promised && promises == Promises::Kept;
        let movable = needed().filter(|(_, tile)| !is_fixed(tile));
        let movable =
            movable.map(|(key, tile)| Wanted { size: Size::of(tile.room), tile: Some((key, tile)) });
        let mut wanted = memory::collect(movable.chain([Wanted { size: newcomer, tile: None }]))?;
        'orders: for order in PACKING_ORDERS.iter().take(wanted.len()) {
            let serial = |each: &Wanted<'_>| each.tile.map_or(u64::MAX, |(_, tile)| tile.serial);
            wanted.sort_unstable_by_key(|each| (Reverse(order(each.size)), serial(each)));
            let mut plan = Plan::new(self.space.size())?;
            needed().filter(|(_, tile)| is_fixed(tile)).for_each(|(_, tile)| plan.space.take(tile.room));
            for each in &wanted {
                if !plan.place(each)? {
                    continue 'orders;
                }
            }
            plan.place_stale(self.with_texels().filter(|(_, tile)| self.is_stale(tile)))?;
            plan.space.free(plan.newcomer);
            return Ok(Some(plan));
        }
        Ok(None)
    }

    /// Packs the tiles of the latest frame together and drops the rest, while all of them are stale. A program that
    /// draws the same frame again then has all the free room in one piece.
    pub fn gather_latest_frame(&mut self) -> Result<()> {
        let latest = self.with_texels().map(|(_, tile)| tile.last_used).max();
        let is_latest = |tile: &Tile| Some(tile.last_used) == latest;
        let mut plan = Plan::new(self.space.size())?;
        plan.place_stale(self.with_texels().filter(|(_, tile)| is_latest(tile)))?;
        let older = self.with_texels().filter(|(_, tile)| !is_latest(tile));
        memory::extend(&mut plan.dropped, older.map(|(key, _)| *key))?;
        self.apply(plan).map(drop)
    }

    /// Gives the newcomer's place. All memory is taken first, so that a shortage changes nothing.
    fn apply(&mut self, plan: Plan) -> Result<PixelBox> {
        let texels = memory::try_collect(plan.moved.iter().map(|each| self.texture.cut(each.from)))?;
        let mut moves = memory::with_capacity(self.moves.len() + plan.moved.len())?;
        for key in &plan.dropped {
            self.table.remove(key);
        }
        let mut changed = PixelBox::default();
        for (Relocation { key, to, .. }, texels) in plan.moved.iter().zip(&texels) {
            self.texture.paste(texels, to.left as u32, to.top as u32);
            changed = changed.union(to);
            if let Some(tile) = self.table.get_mut(key) {
                tile.moved_from = tile.moved_from.or(Some(tile.place()));
                tile.room = *to;
            }
        }
        if !changed.is_empty() {
            self.dirty.retain(|dirty| !changed.contains(dirty));
            self.mark_dirty(changed);
        }
        let listed =
            |(key, tile): (&TileKey, &Tile)| Some(AtlasMove::new(key, tile.moved_from?, tile.place()));
        moves.extend(self.table.iter().filter_map(listed));
        moves.sort_unstable_by_key(|each: &AtlasMove| (each.new_place.top, each.new_place.left));
        self.moves = moves;
        self.space = plan.space;
        self.findings.has_compacted = true;
        Ok(plan.newcomer)
    }
}
