//! Follows the edge of the ink on a grid whose nodes are each in or out of it.
//!
//! The edge is a closed ring of crossings, each between a node in the ink and a neighbour outside. From one crossing,
//! the next follows from the two nodes ahead, as in marching squares.

use crate::error::Result;
use crate::memory;
use crate::shape::Point;

/// A node's column and row. Rows run upwards.
pub(crate) type Node = [i32; 2];

/// Crossings keep this far from nodes, so that their coordinates tell which grid line they lie on.
const NODE_CLEARANCE: f32 = 1.0 / 128.0;

/// Tells which nodes are in the ink.
pub(crate) trait Pattern {
    fn is_inside(&mut self, node: Node) -> bool;

    /// Whether ink that meets only at the centre of a cell is joined there. The cell is named by its least node.
    fn joins_ink(&mut self, _cell: Node) -> bool {
        true
    }
}

impl<F: FnMut(Node) -> bool> Pattern for F {
    #[inline]
    fn is_inside(&mut self, node: Node) -> bool {
        self(node)
    }
}

/// A step from a node in the ink to a neighbour outside it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Crossing {
    pub inside: Node,
    pub step: [i32; 2],
}

impl Crossing {
    /// The crossing with the ink at `inside` and none to its left. Every ring has one.
    pub fn leftwards(inside: Node) -> Self {
        Self { inside, step: [-1, 0] }
    }

    #[inline]
    pub fn is_leftwards(&self) -> bool {
        self.step[0] < 0
    }

    /// The node `steps` along from the one inside.
    #[inline]
    pub fn node(&self, steps: i32) -> Node {
        [self.inside[0] + steps * self.step[0], self.inside[1] + steps * self.step[1]]
    }

    /// The point that lies `share` of the way out.
    #[inline]
    pub fn point(&self, share: f32) -> Point {
        let share = if share > NODE_CLEARANCE { share.min(1.0 - NODE_CLEARANCE) } else { NODE_CLEARANCE };
        let along = |axis: usize| self.inside[axis] as f32 + share * self.step[axis] as f32;
        Point::new(along(0), along(1))
    }

    /// Visits the crossings of this one's ring, with the ink on the left.
    #[inline]
    pub fn walk(self, mut pattern: impl Pattern, mut visit: impl FnMut(Self) -> Result<()>) -> Result<()> {
        let mut at = self;
        loop {
            visit(at)?;
            let Self { inside: [x, y], step: [dx, dy] } = at;
            let ahead = [x - dy, y + dx];
            let diagonal = [x - dy + dx, y + dx + dy];
            let is_ahead_inside = pattern.is_inside(ahead);
            let cell = [x.min(diagonal[0]), y.min(diagonal[1])];
            if pattern.is_inside(diagonal) && (is_ahead_inside || pattern.joins_ink(cell)) {
                at = Self { inside: diagonal, step: [dy, -dx] };
            } else if is_ahead_inside {
                at.inside = ahead;
            } else {
                at.step = [-dy, dx];
            }
            if at == self {
                return Ok(());
            }
        }
    }
}

/// How many nodes a ring encloses, whether of ink or of a hole.
pub(crate) fn enclosed_nodes(ring: &[Crossing]) -> u64 {
    // Each row of the ring adds the x of its right end and takes away that of its left end.
    let edge =
        |crossing: &Crossing| i64::from(crossing.step[0] * crossing.inside[0] + crossing.step[0].max(0));
    ring.iter().map(edge).sum::<i64>().unsigned_abs()
}

/// Remembers which rings of a grid have been walked, by a bit for each node that a walk has passed on its left.
pub(crate) struct WalkedRings {
    words: Vec<u64>,
    columns: usize,
}

impl WalkedRings {
    pub fn new(columns: usize, rows: usize) -> Result<Self> {
        Ok(Self { words: memory::zeros((columns * rows).div_ceil(64))?, columns })
    }

    /// Fills `ring` with the ring that passes left of `start`. It gives `false` instead if that was walked before.
    #[inline]
    pub fn walk_new(&mut self, start: Node, pattern: impl Pattern, ring: &mut Vec<Crossing>) -> Result<bool> {
        let columns = self.columns;
        let index = |[x, y]: Node| y as usize * columns + x as usize;
        if self.words[index(start) / 64] >> (index(start) % 64) & 1 == 1 {
            return Ok(false);
        }
        ring.clear();
        Crossing::leftwards(start).walk(pattern, |crossing| {
            let at = index(crossing.inside);
            self.words[at / 64] |= u64::from(crossing.is_leftwards()) << (at % 64);
            memory::push(ring, crossing)
        })?;
        Ok(true)
    }
}
