//! Reads an image's grey levels as ink: which pixels are in it, and where its edge passes between two of them.
//!
//! In a sharp image a level is the inked share of the pixel's area. The edge is then placed so that this area is kept,
//! even across a hairline or a gap that fills no pixel. Elsewhere the levels are interpolated.

use super::boundary::{Crossing, Node, Pattern};
use crate::error::Result;
use crate::shape::Point;
use std::borrow::Cow;

/// Pixels that are passed over at once if all are ink or none is.
const CHUNK: usize = 32;
/// A level this near black or white counts as solid.
const SOLID_MARGIN: u8 = 5;
/// The level of a pixel that is half inked. Levels count as areas only if the edge is there.
const HALF: f32 = 127.5;
/// The least sum of the levels across a hairline, and the least level of its fullest pixel. Anything fainter is as likely
/// a grey line.
const THINNEST_HAIRLINE: f32 = 0.8 * 255.0;
const FAINTEST_HAIRLINE: u8 = 64;
/// How many pixels to each side of an edge are searched for the levels of the ink and the paper.
const PROFILE_REACH: i32 = 24;
/// About this many pixels tell whether an image is flat.
const PAPER_SAMPLES: usize = 256;

/// Grey levels, read so that more is more ink.
pub(super) struct Ink<'a> {
    levels: Cow<'a, [u8]>,
    width: usize,
    height: usize,
    /// Combined with each level by exclusive or: 255 if the ink is dark, and 0 if it is light.
    flip: u8,
    /// The level of the edge.
    edge: f32,
    /// The highest level that is not ink.
    blank: u8,
}

fn is_solid(level: u8) -> bool {
    level >= !SOLID_MARGIN
}

fn is_empty(level: u8) -> bool {
    level <= SOLID_MARGIN
}

/// Of the area that a pixel beside the edge lacks, the part that lies towards the edge. `level` gives that pixel at
/// zero, and counts towards the edge. There is no answer if the image is not sharp there.
#[inline]
fn lack_towards_edge(level: impl Fn(i32) -> u8) -> Option<f32> {
    let lack = f32::from(!level(0)) / 255.0;
    let behind = level(-1);
    if is_solid(level(0)) || is_solid(behind) {
        return Some(lack);
    }
    // The ink of a hairline lies towards the neighbour that has more of it.
    let behind = f32::from(behind);
    let share = if behind > HALF { 1.0 } else { (behind + 0.5) / (behind + f32::from(level(1)) + 1.0) };
    is_empty(level(-2)).then_some(lack * share)
}

impl<'a> Ink<'a> {
    pub fn new(levels: Cow<'a, [u8]>, width: usize, height: usize, flip: u8, edge: f32) -> Self {
        Self { levels, width, height, flip, edge, blank: edge as u8 }
    }

    /// The ink in one pixel. There is none outside the image.
    #[inline]
    fn at(&self, [x, y]: Node) -> u8 {
        let x = x as usize;
        let y = y as usize;
        if x < self.width && y < self.height {
            self.levels[(self.height - 1 - y) * self.width + x] ^ self.flip
        } else {
            0
        }
    }

    /// How far the level at any point is above that of the edge.
    pub fn above_edge(&self, point: Point) -> f32 {
        let corner = Point::new(point.x.floor(), point.y.floor());
        let level = |right: i32, up: i32| f32::from(self.at([corner.x as i32 + right, corner.y as i32 + up]));
        let [below, above] =
            [0, 1].map(|up| level(0, up) + (level(1, up) - level(0, up)) * (point.x - corner.x));
        below + (above - below) * (point.y - corner.y) - self.edge
    }

    /// Whether a pixel is the fullest across a sharp line that runs along `along`, and is about a pixel wide.
    /// With a `flip` of 255, the line is a gap.
    fn is_on_hairline(&self, [x, y]: Node, along: [i32; 2], flip: u8) -> bool {
        let across = |steps: i32| self.at([x + steps * along[1], y + steps * along[0]]) ^ flip;
        let ends = [-1, 1].map(|steps| self.at([x + steps * along[0], y + steps * along[1]]) ^ flip);
        let is_end_of_stem = ends.into_iter().any(is_solid) && ends.into_iter().any(is_empty);
        is_empty(across(-2))
            && is_empty(across(2))
            && across(0) >= across(-1).max(across(1))
            && (-1..=1).map(|steps| f32::from(across(steps))).sum::<f32>() > THINNEST_HAIRLINE
            && across(-1).min(across(1)) < FAINTEST_HAIRLINE
            && !is_end_of_stem
    }

    /// Whether the pixel belongs to a hairline or a gap, and so lies on the other side of the edge than its level says.
    #[inline(never)]
    fn changes_side(&self, node: Node, level: u8) -> bool {
        let flip = if level > self.blank { u8::MAX } else { 0 };
        self.edge == HALF && [[1, 0], [0, 1]].into_iter().any(|along| self.is_on_hairline(node, along, flip))
    }

    /// The levels inside and outside a crossing.
    #[inline]
    pub fn levels(&self, crossing: &Crossing) -> [u8; 2] {
        [self.at(crossing.inside), self.at(crossing.node(1))]
    }

    /// How far the edge lies from the inside pixel towards the outside one.
    pub fn share(&self, crossing: &Crossing) -> f32 {
        let level = |steps: i32| self.at(crossing.node(steps));
        let inside = f32::from(level(0));
        let outside = f32::from(level(1));
        if self.edge == HALF {
            let lack = lack_towards_edge(level);
            if let Some((lack, spill)) = lack.zip(lack_towards_edge(|steps| !level(1 - steps))) {
                return 0.5 - lack + spill;
            }
            // At the end of a hairline, its own level stands for a full pixel.
            if is_empty(level(2)) && self.is_on_hairline(crossing.node(-1), crossing.step, 0) {
                return (inside + outside) / f32::from(level(-1)).max(inside) - 0.5;
            }
        }
        (inside - self.edge) / (inside - outside).max(1.0)
    }

    /// The rise in level across the edge at a crossing, in all and in its steepest pixel.
    pub fn rise(&self, crossing: &Crossing) -> Rise {
        let level = |steps: i32| f32::from(self.at(crossing.node(steps)));
        let slope = level(0) - level(1);
        // Each side is followed until it levels off.
        let end = |from: i32, step: i32| {
            let is_level = |&at: &i32| (level(at) - level(at + step)) * (step as f32) <= 0.03 * slope;
            (0..PROFILE_REACH).map(|steps| from + steps * step).find(is_level).unwrap_or(from)
        };
        let paper = end(1, 1);
        let beside = |side: i32| {
            let nodes = [crossing.inside, crossing.node(1)];
            let moved = nodes.map(|[x, y]| [x + side * crossing.step[1], y + side * crossing.step[0]]);
            0.5 * (f32::from(self.at(moved[0])) + f32::from(self.at(moved[1])))
        };
        let sideways = 0.5 * (beside(1) - beside(-1));
        Rise {
            whole: level(end(0, -1)) - level(paper),
            steepest: (slope * slope + sideways * sideways).sqrt(),
            grain: (level(paper + 1) - level(paper + 2)).abs(),
        }
    }

    /// Whether most pixels away from the edge equal the next, as in a drawing and not in a scan.
    pub fn is_flat(&self) -> bool {
        let pairs = self.levels.windows(2).step_by((self.levels.len() / PAPER_SAMPLES) | 1);
        let is_ink = |level: u8| level ^ self.flip > self.blank;
        let alike = pairs.filter(|pair| is_ink(pair[0]) == is_ink(pair[1]));
        alike.map(|pair| if pair[0] == pair[1] { 1 } else { -1 }).sum::<i32>() >= 0
    }

    /// Calls `found` with each pixel of ink that has none to its left.
    #[inline]
    pub fn left_edges(&self, mut found: impl FnMut(Node) -> Result<()>) -> Result<()> {
        let surely_blank = self.blank.min(FAINTEST_HAIRLINE - 1);
        let maybe_blank = self.blank.max(!FAINTEST_HAIRLINE);
        for (row, levels) in self.levels.chunks_exact(self.width.max(1)).enumerate() {
            let mut was_ink = false;
            for (chunk, levels) in levels.chunks(CHUNK).enumerate() {
                if let Ok(levels) = <&[u8; CHUNK]>::try_from(levels) {
                    // A fold without an early exit becomes vector code.
                    let limit = if was_ink { maybe_blank } else { surely_blank };
                    let changes = |any, &level: &u8| any | ((level ^ self.flip > limit) != was_ink);
                    if !levels.iter().fold(false, changes) {
                        continue;
                    }
                }
                for (column, &level) in levels.iter().enumerate() {
                    let node = [(chunk * CHUNK + column) as i32, (self.height - 1 - row) as i32];
                    let is_ink = self.is_ink(node, level ^ self.flip);
                    if is_ink && !was_ink {
                        found(node)?;
                    }
                    was_ink = is_ink;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn is_ink(&self, node: Node, level: u8) -> bool {
        let is_doubtful = (FAINTEST_HAIRLINE..=!FAINTEST_HAIRLINE).contains(&level);
        (level > self.blank) != (is_doubtful && self.changes_side(node, level))
    }

    /// Blurs the levels by a binomial filter, which adds a variance of `passes / 2` pixels squared.
    pub fn smooth(&mut self, passes: usize) {
        let mean = |before: u8, own: u8, after: u8| {
            let sum = u16::from(before) + 2 * u16::from(own) + u16::from(after);
            // Halves round to even, so that the ink neither grows nor shrinks.
            ((sum + 1 + (sum >> 2 & 1)) >> 2) as u8
        };
        let width = self.width.max(1);
        let levels = self.levels.to_mut();
        for _ in 0..passes {
            for row in levels.chunks_exact_mut(width) {
                let mut before = row[0];
                for column in 0..width {
                    let own = row[column];
                    row[column] = mean(before, own, row[(column + 1).min(width - 1)]);
                    before = own;
                }
            }
            let mut above = levels[..width.min(levels.len())].to_vec();
            for start in (0..levels.len()).step_by(width) {
                let below = (start + width).min(levels.len() - width);
                for (column, above) in above.iter_mut().enumerate() {
                    let own = levels[start + column];
                    levels[start + column] = mean(*above, own, levels[below + column]);
                    *above = own;
                }
            }
        }
    }
}

/// How the levels rise across an edge.
pub(super) struct Rise {
    pub whole: f32,
    pub steepest: f32,
    /// How much two pixels of the paper beside it differ.
    pub grain: f32,
}

impl Pattern for &Ink<'_> {
    #[inline]
    fn is_inside(&mut self, node: Node) -> bool {
        self.is_ink(node, self.at(node))
    }

    /// Whichever of ink and paper is scarcer round the corner is the thin line that passes through it.
    fn joins_ink(&mut self, [left, bottom]: Node) -> bool {
        let pixels = (0..16).map(|at| [left - 1 + at % 4, bottom - 1 + at / 4]);
        pixels.filter(|&pixel| self.at(pixel) > self.blank).count() <= 8
    }
}
