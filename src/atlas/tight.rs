//! Gives each glyph the least box that holds it, packs the boxes, and searches for the page that wastes least.

use super::frame::{Extent, Frame};
use super::layout::{Item, Layout, Place, PlacedBox, largest_size};
use super::shelves::Shelves;
use super::skyline::Skyline;
use super::{AtlasOptions, Dimensions};
use crate::error::{Result, ensure};
use crate::limits::MAX_IMAGE_SIDE;
use crate::memory;
use std::cmp::Reverse;
use std::ops::RangeInclusive;

/// Page widths tried round the square root of the boxes' area.
const TRIED_WIDTHS: u32 = 24;
/// A box's size, its order, its places and perhaps a shelf of its own.
const WORKING_BYTES_PER_BOX: usize = 192;
/// The skyline's time grows with the square of the boxes, and more than these fill shelves nearly as well.
const MOST_SKYLINE_BOXES: usize = 2048;

/// The boxes at one size, ready to be packed.
struct Boxes {
    /// Each with the gap to its right and below, descending by height and then by width.
    spaced: Vec<Extent>,
    /// The item that each of those belongs to.
    items: Vec<usize>,
    /// The spacing, or -1 if boxes share their borders. A page has no gap after its last box.
    gap: i32,
    tries_skyline: bool,
}

impl Boxes {
    fn new(items: &[Item], options: &AtlasOptions, size: f32) -> Self {
        let frame = Frame::new(options, size);
        let gap = if options.has_shared_borders() { -1 } else { options.spacing as i32 };
        let extents: Vec<Extent> = items.iter().map(|item| frame.extent(frame.room(&item.ink))).collect();
        let mut order: Vec<usize> = (0..items.len()).collect();
        order.sort_by_key(|&item| Reverse((extents[item].height, extents[item].width)));
        Self {
            spaced: order.iter().map(|&item| with_gap(extents[item], gap)).collect(),
            items: order,
            gap,
            tries_skyline: (options.is_single_page || options.fits_size) && items.len() <= MOST_SKYLINE_BOXES,
        }
    }

    /// The height that the boxes take on a page of this width, which must hold the widest.
    fn height_at(&self, width: u32) -> u32 {
        let width = width.saturating_add_signed(self.gap);
        let mut height = Shelves::fill(&self.spaced, width).height();
        if self.tries_skyline {
            height = height.min(Skyline::fill(&self.spaced, width).height);
        }
        height.saturating_add_signed((-self.gap).into()).clamp(1, u64::from(MAX_IMAGE_SIDE) + 1) as u32
    }

    fn fit(&self, page: Extent) -> bool {
        let room = with_gap(page, self.gap);
        self.spaced.iter().all(|&extent| room.holds(extent)) && self.height_at(page.width) <= page.height
    }

    /// The places of `spaced`, on as many pages as they need.
    fn places(&self, page: Extent) -> Vec<Place> {
        let room = with_gap(page, self.gap);
        let shelves = Shelves::fill(&self.spaced, room.width);
        let is_overfull = shelves.height() > room.height.into();
        let skyline = (is_overfull && self.tries_skyline).then(|| Skyline::fill(&self.spaced, room.width));
        match skyline {
            Some(skyline) if skyline.height <= room.height.into() => skyline.places,
            _ => shelves.deal(room.height),
        }
    }

    /// The least single page of the wanted kind, if there is one within `most`.
    fn smallest_page(&self, dimensions: Dimensions, most: Extent) -> Option<Extent> {
        let area: f64 = self.spaced.iter().map(|extent| extent.area() as f64).sum();
        let widest = self.spaced.iter().map(|&extent| with_gap(extent, -self.gap).width).max().unwrap_or(1);
        let side = (area.sqrt() as u32).max((area / f64::from(most.height)) as u32).clamp(widest, most.width);
        let powers = (0..=MAX_IMAGE_SIDE.ilog2())
            .map(|power| 1 << power)
            .filter(|&width| width >= widest && 2 * width >= side);
        let square = |side: u32| Extent { width: side, height: side };
        let is_allowed = |page: &Extent| most.holds(*page);
        let cost = |page: &Extent| (page.area(), page.width.max(page.height), page.height);
        match dimensions {
            Dimensions::Fixed => None,
            Dimensions::Smallest => {
                let first = (side - side / 8).max(widest);
                let widths = (0..TRIED_WIDTHS).map(|step| {
                    (first + step * (side / (3 * TRIED_WIDTHS)).max(2)).next_multiple_of(4).min(most.width)
                });
                let pages = widths.map(|width| Extent { width, height: self.height_at(width) });
                pages.filter(is_allowed).min_by_key(cost)
            }
            Dimensions::Square | Dimensions::EvenSquare | Dimensions::AnySquare => {
                let step = dimensions.step();
                let sides = side.next_multiple_of(step)..=most.width.min(most.height);
                let pages: Vec<Extent> = sides.step_by(step as usize).map(square).collect();
                pages.get(pages.partition_point(|&page| !self.fit(page))).copied()
            }
            Dimensions::PowerOfTwo => {
                let pages =
                    powers.map(|width| Extent { width, height: self.height_at(width).next_power_of_two() });
                pages.filter(is_allowed).min_by_key(cost)
            }
            Dimensions::PowerOfTwoSquare => {
                powers.map(square).filter(is_allowed).find(|&page| self.fit(page))
            }
        }
    }
}

fn with_gap(extent: Extent, gap: i32) -> Extent {
    Extent {
        width: extent.width.saturating_add_signed(gap),
        height: extent.height.saturating_add_signed(gap),
    }
}

/// Chooses the page at the least of `sizes`, and then takes the largest of them that fits on it.
pub(super) fn arrange(items: &[Item], options: &AtlasOptions, sizes: &RangeInclusive<f32>) -> Result<Layout> {
    memory::check_room(items.len(), WORKING_BYTES_PER_BOX)?;
    let most = Extent { width: options.width, height: options.height };
    let mut size = *sizes.start();
    let frame = Frame::new(options, size);
    for Item { glyph, ink } in items {
        let extent = frame.extent(frame.room(ink));
        ensure!(
            most.holds(extent),
            LimitExceeded,
            "glyph {glyph} needs {extent} texels, more than a page of {most}"
        );
    }
    let mut boxes = Boxes::new(items, options, size);
    let page = boxes.smallest_page(options.dimensions, most).unwrap_or(most);
    if options.fits_size && boxes.fit(page) {
        size = largest_size(sizes, |size| Boxes::new(items, options, size).fit(page));
        boxes = Boxes::new(items, options, size);
    }

    let mut places = vec![Place::default(); items.len()];
    for (&item, place) in boxes.items.iter().zip(boxes.places(page)) {
        places[item] = place;
    }
    let frame = Frame::new(options, size);
    let placed = items.iter().zip(places).map(|(item, place)| {
        let room = frame.room(&item.ink);
        let extent = frame.extent(room);
        PlacedBox { place, extent, sides: frame.centred(room, extent) }
    });
    Ok(Layout { size, page, boxes: memory::collect(placed)?, grid: None })
}
