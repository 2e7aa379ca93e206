//! Finds whether a link runs through ink, through white space or through both.
//!
//! The outline is taken as the polygon through all its points, and the link is tested against each side in exact integer
//! arithmetic. A link that crosses a side is grey. Otherwise the even-odd rule at its middle decides.

use crate::sfnt::{Glyph, Point};
use std::collections::BTreeMap;

/// What a link runs through. The order is that of the flags of MDRP and MIRP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// Both ink and white space.
    Grey,
    Black,
    White,
}

impl Colour {
    /// The attribute of the control values that such a link may take.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Grey => "Grey",
            Self::Black => "Black",
            Self::White => "White",
        }
    }

    /// The flags that give an MDRP or a MIRP this colour.
    pub(super) fn flag(self) -> u8 {
        self as u8
    }
}

/// The colours of one glyph's links. Each takes a pass over the outline, so it is found once.
#[derive(Default)]
pub(super) struct Colours {
    polygon: Option<Polygon>,
    known: BTreeMap<[u16; 2], Colour>,
}

impl Colours {
    pub fn of(&mut self, glyph: &Glyph, ends: [u16; 2]) -> Colour {
        *self.known.entry(ends).or_insert_with(|| {
            let [parent, child] = ends.map(|point| Position::from(glyph.point(point).unwrap_or_default()));
            let [first, second] = ends.map(|point| glyph.contour_of(point));
            let shared_contour = (first == second).then_some(first);
            let polygon = self.polygon.get_or_insert_with(|| Polygon::new(glyph));
            polygon.colour(Segment { from: parent, to: child }, shared_contour)
        })
    }
}

/// A point in font units, wide enough for products of its coordinates.
#[derive(Clone, Copy)]
struct Position {
    x: i64,
    y: i64,
}

impl From<Point> for Position {
    fn from(point: Point) -> Self {
        Self { x: point.x.into(), y: point.y.into() }
    }
}

#[derive(Clone, Copy)]
struct Segment {
    from: Position,
    to: Position,
}

impl Segment {
    /// How far a point lies to the left of this segment's line, times the segment's length.
    fn leftward(self, point: Position) -> i64 {
        let Self { from, to } = self;
        (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x)
    }

    /// How far a point lies along this segment from its start, times the segment's length.
    fn along(self, point: Position) -> i64 {
        let Self { from, to } = self;
        (to.x - from.x) * (point.x - from.x) + (to.y - from.y) * (point.y - from.y)
    }

    fn is_wholly_below(self, other: Self) -> bool {
        self.from.y.max(self.to.y) < other.from.y.min(other.to.y)
    }
}

/// A point at which the polygon turns.
struct Corner {
    position: Position,
    turns_left: bool,
}

struct Side {
    segment: Segment,
    contour: usize,
    /// Whether the outline turns left at both ends, as it does around white space.
    is_hollow: bool,
}

/// The polygon through all of a glyph's points, without the corners that do not turn.
struct Polygon {
    sides: Vec<Side>,
}

impl Polygon {
    fn new(glyph: &Glyph) -> Self {
        let mut sides = Vec::with_capacity(glyph.points.len());
        for (contour, range) in glyph.contours().enumerate() {
            let corners = corners(&glyph.points[range]);
            for (start, end) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let segment = Segment { from: start.position, to: end.position };
                sides.push(Side { segment, contour, is_hollow: start.turns_left && end.turns_left });
            }
        }
        Self { sides }
    }

    /// `shared_contour` is the contour of the link's two points, if they are on the same one.
    fn colour(&self, link: Segment, shared_contour: Option<usize>) -> Colour {
        let doubled_middle_y = link.from.y + link.to.y;
        let mut is_inside = false;
        let mut is_grey = false;
        for &Side { segment: side, contour, is_hollow } in &self.sides {
            if side.is_wholly_below(link) || link.is_wholly_below(side) {
                continue;
            }
            let parent_offset = side.leftward(link.from);
            let child_offset = side.leftward(link.to);
            if parent_offset == 0 && child_offset == 0 {
                // The link and the side lie on one line.
                let length = side.along(side.to);
                let near = side.along(link.from).min(side.along(link.to));
                let far = side.along(link.from).max(side.along(link.to));
                let is_whole_side = near == 0 && far == length;
                let is_part_of_own_side = near >= 0 && far <= length && shared_contour == Some(contour);
                if is_whole_side || is_part_of_own_side {
                    return if is_hollow { Colour::White } else { Colour::Black };
                }
                let overlaps = near < length && far > 0;
                is_grey |= overlaps;
            } else if parent_offset.signum() * child_offset.signum() < 0 {
                // The link crosses the side's line. It crosses the side itself if that has an end on either hand.
                match link.leftward(side.from).signum() * link.leftward(side.to).signum() {
                    ..0 => return Colour::Grey,
                    // Passing through a corner counts only if the link lies on no later side.
                    0 => is_grey = true,
                    _ => {}
                }
            }
            // Each side that a ray from the link's middle to the right crosses swaps inside and outside.
            let spans_middle = (2 * side.from.y > doubled_middle_y) != (2 * side.to.y > doubled_middle_y);
            if spans_middle {
                let middle_is_leftward = parent_offset + child_offset > 0;
                let rises = side.to.y > side.from.y;
                is_inside ^= middle_is_leftward == rises;
            }
        }
        if is_grey {
            Colour::Grey
        } else if is_inside {
            Colour::Black
        } else {
            Colour::White
        }
    }
}

/// The points of a contour at which it turns.
fn corners(points: &[Point]) -> Vec<Corner> {
    let count = points.len();
    let mut corners = Vec::with_capacity(count);
    for (index, &point) in points.iter().enumerate() {
        let previous = points[(index + count - 1) % count];
        let next = points[(index + 1) % count];
        let arriving = Segment { from: previous.into(), to: point.into() };
        let turn = arriving.leftward(next.into());
        if turn != 0 {
            corners.push(Corner { position: point.into(), turns_left: turn > 0 });
        }
    }
    corners
}
