//! A glyph in font units, read once and hinted at any size.

use super::HintedComponents;
use crate::sfnt::Point;
use glyphfield::interpreter::fixed::scaled;
use std::sync::Arc;

/// The points that follow a glyph's own and carry its metrics: left, right, top and bottom.
pub const PHANTOM_POINTS: usize = 4;

pub(super) type Phantoms = [Point; PHANTOM_POINTS];

/// Where a component goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    Offset {
        offset: Point,
        /// Whether the offset is rounded to whole pixels.
        rounded: bool,
    },
    /// Its point `own` lands on the point `base` of the components before it.
    Points { base: u16, own: u16 },
}

/// A component with its own outline read, and its place in this instance of the font.
#[derive(Clone, Debug)]
pub struct Part {
    pub outline: Outline,
    pub placement: Placement,
    /// The images of the x and y axes, in 16.16.
    pub transform: Option<[Point; 2]>,
    /// Whether the composite takes this component's phantom points for its own.
    pub lends_metrics: bool,
}

impl Part {
    /// Moves this component, whose points are `points[start..]`, into place.
    ///
    /// `scale_offset` converts an offset in font units to the units of the points, and is told whether to round it.
    pub(super) fn place(
        &self,
        points: &mut [Point],
        start: usize,
        scale_offset: impl Fn(Point, bool) -> Point,
    ) {
        let (earlier, own) = points.split_at_mut(start);
        if let Some([x_axis, y_axis]) = self.transform {
            for point in own.iter_mut() {
                *point = x_axis.map(|part| scaled(point.x, part)) + y_axis.map(|part| scaled(point.y, part));
            }
        }
        let offset = match self.placement {
            Placement::Offset { offset, rounded } => scale_offset(offset, rounded),
            Placement::Points { base, own: index } => earlier[usize::from(base)] - own[usize::from(index)],
        };
        for point in own {
            *point = *point + offset;
        }
    }
}

/// A simple glyph, or a composite with the outlines of all its components.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    pub glyph: u16,
    /// The glyph's own instructions.
    pub program: Vec<u8>,
    pub(super) components: Vec<Part>,
    /// A simple glyph's points, then the phantom points; a composite has only the latter.
    pub(super) points: Vec<Point>,
    /// The same in 1/64 font unit, in an instance whose points are not whole numbers.
    pub(super) fine_points: Option<Vec<Point>>,
    pub(super) on_curve: Vec<bool>,
    pub(super) contour_ends: Vec<u16>,
    /// Where a simple glyph that is a component keeps its results, if anywhere.
    pub(super) hinted: Option<Arc<HintedComponents>>,
}

impl Outline {
    /// A simple glyph's points in font units, followed by its four phantom points.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Every point in font units, those of components included, without phantom points.
    pub fn flattened_points(&self) -> Vec<Point> {
        let own_count = self.points.len().saturating_sub(PHANTOM_POINTS);
        let mut points = self.points[..own_count].to_vec();
        for component in &self.components {
            let start = points.len();
            points.extend(component.outline.flattened_points());
            component.place(&mut points, start, |offset, _| offset);
        }
        points
    }

    /// The x of the two side-bearing points.
    pub fn sides(&self) -> [i32; 2] {
        self.points.last_chunk::<PHANTOM_POINTS>().map_or([0; 2], |[left, right, ..]| [left.x, right.x])
    }

    /// Whether each point is on the curve, those of components included.
    pub fn on_curve(&self) -> &[bool] {
        &self.on_curve
    }

    /// The last point of each contour, those of components included.
    pub fn contour_ends(&self) -> &[u16] {
        &self.contour_ends
    }

    pub fn components(&self) -> &[Part] {
        &self.components
    }

    pub fn is_composite(&self) -> bool {
        !self.components.is_empty()
    }

    /// Gives this glyph's components their final instructions by glyph id, and places to keep what those give.
    pub fn set_components(&mut self, program_of: &dyn Fn(u16) -> Vec<u8>, hinted: &[Arc<HintedComponents>]) {
        for Part { outline, .. } in &mut self.components {
            outline.program = program_of(outline.glyph);
            outline.hinted =
                hinted.get(usize::from(outline.glyph)).filter(|_| !outline.is_composite()).cloned();
            outline.set_components(program_of, hinted);
        }
    }
}
