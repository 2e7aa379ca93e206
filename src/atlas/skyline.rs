//! Packs boxes by always filling the least filled stretch of the page with the box that suits it best, after Burke,
//! Kendall and Whitwell. With a few hundred boxes it wastes less than shelves do.

use super::frame::Extent;
use super::layout::Place;
use std::cmp::Reverse;

/// A stretch of the page's width that is filled down to one depth.
#[derive(Clone, Copy)]
struct Ledge {
    left: u32,
    width: u32,
    depth: u32,
}

/// A ledge that is less deep than both its neighbours. The page's sides count as endlessly deep.
struct Gap {
    ledge: Ledge,
    left_depth: u32,
    right_depth: u32,
}

impl Gap {
    /// Best is a box that fills the width, then one that leaves room for another, then one that is level with a
    /// neighbour.
    fn suitability(&self, extent: Extent, narrowest: u32) -> [bool; 3] {
        let spare = self.ledge.width - extent.width;
        let depth = self.ledge.depth + extent.height;
        let is_level = depth == self.left_depth.max(self.right_depth)
            || (spare == 0 && depth == self.left_depth.min(self.right_depth));
        [spare == 0, spare >= narrowest, is_level]
    }
}

pub(super) struct Skyline {
    pub places: Vec<Place>,
    pub height: u64,
}

impl Skyline {
    /// The better of two packings: with the tallest boxes preferred, and with the largest. `boxes` descend by height
    /// and then by width, and none is wider than `width`.
    pub fn fill(boxes: &[Extent], width: u32) -> Self {
        let mut order: Vec<usize> = (0..boxes.len()).collect();
        let by_height = Self::fill_in_order(boxes, &order, width);
        order.sort_by_key(|&index| Reverse(boxes[index].area()));
        let by_area = Self::fill_in_order(boxes, &order, width);
        if by_area.height < by_height.height { by_area } else { by_height }
    }

    fn fill_in_order(boxes: &[Extent], order: &[usize], width: u32) -> Self {
        // Boxes of one size are judged once.
        let mut waiting: Vec<&[usize]> = order.chunk_by(|&a, &b| boxes[a] == boxes[b]).collect();
        let mut ledges = vec![Ledge { left: 0, width, depth: 0 }];
        let mut packed = Self { places: vec![Place::default(); boxes.len()], height: 0 };
        while let Some(narrowest) = waiting.iter().map(|alike| boxes[alike[0]].width).min() {
            let at = (0..ledges.len()).min_by_key(|&at| ledges[at].depth).unwrap_or(0);
            let depth_at = |at: usize| ledges.get(at).map_or(u32::MAX, |ledge| ledge.depth);
            let ledge = ledges[at];
            let gap = Gap { ledge, left_depth: depth_at(at.wrapping_sub(1)), right_depth: depth_at(at + 1) };
            let extent_of = |group: usize| boxes[waiting[group][0]];
            let fitting = (0..waiting.len()).filter(|&group| extent_of(group).width <= ledge.width);
            if let Some(group) =
                fitting.min_by_key(|&group| Reverse(gap.suitability(extent_of(group), narrowest)))
            {
                let extent = extent_of(group);
                let spare = ledge.width - extent.width;
                let mut filled =
                    Ledge { left: ledge.left, width: extent.width, depth: ledge.depth + extent.height };
                let mut rest = Ledge { width: spare, ..ledge };
                // Beside the deeper neighbour, it leaves the rest a chance to join the other.
                if gap.left_depth >= gap.right_depth {
                    rest.left += extent.width;
                    ledges.splice(at..=at, [filled, rest]);
                } else {
                    filled.left += spare;
                    ledges.splice(at..=at, [rest, filled]);
                }
                packed.places[waiting[group][0]] = Place { page: 0, left: filled.left, top: ledge.depth };
                packed.height = packed.height.max(filled.depth.into());
                waiting[group] = &waiting[group][1..];
                waiting.retain(|alike| !alike.is_empty());
            } else {
                ledges[at].depth = gap.left_depth.min(gap.right_depth);
            }
            join_level_ledges(&mut ledges);
        }
        packed
    }
}

fn join_level_ledges(ledges: &mut Vec<Ledge>) {
    ledges.retain(|ledge| ledge.width > 0);
    ledges.dedup_by(|right, left| {
        let is_level = right.depth == left.depth;
        if is_level {
            left.width += right.width;
        }
        is_level
    });
}
