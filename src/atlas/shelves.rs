//! Packs boxes in rows, tallest first. It is quick, and wastes little when there are many.

use super::frame::Extent;
use super::layout::Place;
use std::collections::BTreeSet;

struct Slot {
    shelf: usize,
    left: u32,
}

/// Boxes on shelves of one width, before the shelves are dealt onto pages.
pub(super) struct Shelves {
    heights: Vec<u32>,
    slots: Vec<Slot>,
}

impl Shelves {
    /// Each box goes where it leaves least room. `boxes` descend by height, so every shelf is tall enough.
    pub fn fill(boxes: &[Extent], width: u32) -> Self {
        let mut heights = Vec::new();
        let mut room = BTreeSet::new();
        let slot = |extent: &Extent| {
            let (free, shelf) =
                room.range((extent.width, 0)..).next().copied().unwrap_or((width, heights.len()));
            if !room.remove(&(free, shelf)) {
                heights.push(extent.height);
            }
            room.insert((free - extent.width, shelf));
            Slot { shelf, left: width - free }
        };
        let slots = boxes.iter().map(slot).collect();
        Self { heights, slots }
    }

    pub fn height(&self) -> u64 {
        self.heights.iter().copied().map(u64::from).sum()
    }

    /// Each box's place, on pages that hold whole shelves.
    pub fn deal(&self, page_height: u32) -> Vec<Place> {
        let mut next = Place::default();
        let deal = |&height: &u32| {
            if next.top + height > page_height {
                next = Place { page: next.page + 1, ..Place::default() };
            }
            let shelf = next;
            next.top += height;
            shelf
        };
        let shelves: Vec<Place> = self.heights.iter().map(deal).collect();
        self.slots.iter().map(|slot| Place { left: slot.left, ..shelves[slot.shelf] }).collect()
    }
}
