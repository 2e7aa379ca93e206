//! Turns straight lines into columns, or bends them along a path.
//!
//! A straight point has x along the lines and y across them, as in horizontal text.

use super::course::Course;
use super::{Layout, Line};
use crate::error::Result;
use crate::memory;
use crate::shape::{Point, Rect};

#[derive(Clone, Debug)]
pub(super) enum Frame {
    Level,
    /// A quarter turn clockwise, which puts the top of the first line at `right`.
    Columns {
        right: f32,
    },
    /// The course takes the place of the first `baseline`.
    Bent {
        course: Course,
        baseline: f32,
    },
}

impl Frame {
    pub fn is_level(&self) -> bool {
        matches!(self, Self::Level)
    }

    pub fn is_vertical(&self) -> bool {
        matches!(self, Self::Columns { .. })
    }

    pub fn is_bent(&self) -> bool {
        matches!(self, Self::Bent { .. })
    }

    /// Where a straight point lies in the layout.
    pub fn place(&self, straight: Point) -> Point {
        match self {
            Self::Level => straight,
            Self::Columns { right } => Point::new(right - straight.y, straight.x),
            Self::Bent { course, baseline } => {
                course.point(straight.x) + course.direction(straight.x, 0.0).left() * (straight.y - baseline)
            }
        }
    }

    /// The box round the corners of a straight rectangle.
    pub fn place_rect(&self, straight: Rect) -> Rect {
        Rect::around(straight.corners().map(|corner| self.place(corner)))
    }

    /// The straight point that lies at a point of the layout. If several do, it is the one whose x is nearest to `near`.
    pub fn locate(&self, point: Point, near: f32) -> Point {
        match self {
            Self::Level => point,
            Self::Columns { right } => Point::new(point.y, right - point.x),
            Self::Bent { course, baseline } => course.locate(point, near) + Point::new(0.0, *baseline),
        }
    }
}

impl Layout {
    /// Makes columns of the lines.
    pub(super) fn turn(&mut self) -> Result<()> {
        let right = self.depth();
        self.frame = Frame::Columns { right };
        self.glyphs.iter_mut().for_each(|glyph| glyph.position = self.frame.place(glyph.position));
        self.inline_boxes.iter_mut().for_each(|room| room.rect = self.frame.place_rect(room.rect));
        let columns = self.lines.iter().map(|line| Line {
            left: right - line.top - line.height,
            width: line.height,
            top: line.left,
            height: line.width,
            baseline: right - line.baseline,
            ..line.clone()
        });
        memory::extend(&mut self.columns, columns)
    }

    /// Sets the middle of each cluster on a course, and turns it to lie along that. Inline boxes stay upright.
    pub(super) fn bend(&mut self, course: Course) {
        let baseline = self.lines[0].baseline;
        for line in &self.lines {
            let mut pen = line.start;
            for cluster in
                self.glyphs[line.glyphs.clone()].chunk_by_mut(|a, b| a.cluster == b.cluster && !b.is_inserted)
            {
                let length: f32 = cluster.iter().map(|glyph| glyph.advance).sum();
                let middle = pen + 0.5 * length;
                let direction = course.direction(middle, length);
                for glyph in cluster {
                    let Point { x, y } = glyph.position - Point::new(middle, baseline);
                    glyph.position = course.point(middle) + direction * x + direction.left() * y;
                    glyph.direction = direction;
                }
                pen += length;
            }
        }
        self.frame = Frame::Bent { course, baseline };
        for room in &mut self.inline_boxes {
            let moved = self.frame.place(room.rect.centre()) - room.rect.centre();
            room.rect = Rect::around(room.rect.corners().map(|corner| corner + moved));
        }
    }
}
