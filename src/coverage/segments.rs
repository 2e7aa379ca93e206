//! An outline's lines and curves as they are read, laid out for vector code.

use crate::shape::{Command, Point};
use crate::simd::{LANES, grow};

/// The degree that marks the start of a contour.
pub(super) const MOVE: f32 = 0.0;

/// Sixteen segments. Each starts where the one before it ends.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct SegmentBlock {
    /// The x and the y of the two control points and the end. A quadratic repeats its control point, and a line or a
    /// move has its end in all three.
    pub controls: [[[f32; LANES]; 2]; 3],
    /// 1 for a line, 2 for a quadratic, 3 for a cubic, or [`MOVE`].
    pub degrees: [f32; LANES],
}

/// The contours of one outline.
#[derive(Default)]
pub(crate) struct Segments {
    /// There may be more than are in use.
    pub(super) blocks: Vec<SegmentBlock>,
    pub(super) count: usize,
}

impl Segments {
    #[inline]
    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// The segments that there is memory for.
    pub fn capacity(&self) -> usize {
        self.blocks.len() * LANES
    }

    /// Each contour starts with a move, as in every font and shape. It is closed when it is flattened.
    #[inline(always)]
    pub fn add(&mut self, command: Command) {
        match command {
            Command::Move(to) => self.push(MOVE, [to; 3]),
            Command::Line(to) => self.push(1.0, [to; 3]),
            Command::Quad(control, to) => self.push(2.0, [control, control, to]),
            Command::Cubic(first, second, to) => self.push(3.0, [first, second, to]),
            Command::Close => {}
        }
    }

    #[inline(always)]
    fn push(&mut self, degree: f32, controls: [Point; 3]) {
        let lane = self.count % LANES;
        grow(&mut self.blocks, self.count / LANES + 1);
        let block = &mut self.blocks[self.count / LANES];
        for ([xs, ys], point) in block.controls.iter_mut().zip(controls) {
            xs[lane] = point.x;
            ys[lane] = point.y;
        }
        block.degrees[lane] = degree;
        self.count += 1;
    }
}
