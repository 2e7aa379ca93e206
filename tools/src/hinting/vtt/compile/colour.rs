//! Whether a link runs through ink, through white space or through both.

use crate::sfnt::{Glyph, Point};
use std::collections::BTreeMap;

/// In the order of the instructions' flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Grey,
    Black,
    White,
}

impl Colour {
    pub(super) fn name(self) -> &'static str {
        ["Grey", "Black", "White"][self as usize]
    }
}

type Corner = [i64; 2];

fn corner(point: Point) -> Corner {
    [point.x.into(), point.y.into()]
}

/// Positive if `c` lies to the left of the line from `a` to `b`.
fn turn(a: Corner, b: Corner, c: Corner) -> i64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// The distance of `c` along the line from `a` to `b`, times that line's length.
fn reach(a: Corner, b: Corner, c: Corner) -> i64 {
    (b[0] - a[0]) * (c[0] - a[0]) + (b[1] - a[1]) * (c[1] - a[1])
}

struct Side {
    contour: usize,
    from: Corner,
    to: Corner,
    /// The outline turns left at both ends.
    is_hollow: bool,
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
            let [parent, child] = ends.map(|point| glyph.point(point).unwrap_or_default());
            let [first, second] = ends.map(|point| glyph.contour_of(point));
            let polygon = self.polygon.get_or_insert_with(|| Polygon::new(glyph));
            polygon.colour(parent, child, (first == second).then_some(first))
        })
    }
}

/// The polygon through all of a glyph's points, without the corners that do not turn.
struct Polygon(Vec<Side>);

impl Polygon {
    fn new(glyph: &Glyph) -> Self {
        let mut sides = Vec::with_capacity(glyph.points.len());
        let mut ring = Vec::new();
        let mut corners = Vec::new();
        for (index, contour) in glyph.contours().enumerate() {
            ring.clear();
            ring.extend(glyph.points[contour].iter().copied().map(corner));
            let before = ring.last().into_iter().chain(&ring);
            let turns = before.zip(&ring).zip(ring.iter().cycle().skip(1));
            corners.clear();
            corners.extend(turns.map(|((&a, &b), &c)| (b, turn(a, b, c))).filter(|corner| corner.1 != 0));
            let pairs = corners.iter().zip(corners.iter().cycle().skip(1));
            sides.extend(pairs.map(|(a, b)| Side {
                contour: index,
                from: a.0,
                to: b.0,
                is_hollow: a.1 > 0 && b.1 > 0,
            }));
        }
        Self(sides)
    }

    /// `shared` is the contour of the two points, if they are on the same one.
    fn colour(&self, parent: Point, child: Point, shared: Option<usize>) -> Colour {
        let p = corner(parent);
        let c = corner(child);
        let doubled_middle = [p[0] + c[0], p[1] + c[1]];
        let mut is_inside = false;
        let mut is_grey = false;
        for &Side { contour, from, to, is_hollow } in &self.0 {
            if from[1].max(to[1]) < p[1].min(c[1]) || from[1].min(to[1]) > p[1].max(c[1]) {
                continue;
            }
            let turns = [turn(from, to, p), turn(from, to, c)];
            if turns == [0, 0] {
                let length = reach(from, to, to);
                let ends = [reach(from, to, p), reach(from, to, c)];
                let near = ends[0].min(ends[1]);
                let far = ends[0].max(ends[1]);
                if (near, far) == (0, length) || near >= 0 && far <= length && shared == Some(contour) {
                    return if is_hollow { Colour::White } else { Colour::Black };
                }
                is_grey |= near < length && far > 0;
            } else if turns[0].signum() * turns[1].signum() < 0 {
                match turn(p, c, from).signum() * turn(p, c, to).signum() {
                    ..0 => return Colour::Grey,
                    // Passing through a corner counts only if the link lies on no later side.
                    0 => is_grey = true,
                    _ => {}
                }
            }
            if (2 * from[1] > doubled_middle[1]) != (2 * to[1] > doubled_middle[1]) {
                is_inside ^= (turns[0] + turns[1] > 0) == (to[1] > from[1]);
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
