//! Fits box-drawing lines and blocks, which must join their neighbours on every side.
//!
//! Such a glyph is not fitted by itself. Its sides go to the sides of its cell, which is its advance by the height of a
//! line, and each weight of line has one place in the cell that every glyph uses. Positions here are in pixels.

use super::{AxisHints, CellGlyphs, Extent, GlyphHints, quantise};
use crate::field::{Knot, Knots, Warp, push_knot};
use crate::font::{FontMetrics, LineRows};
use crate::shape::Rect;
use crate::simd::nearest;

/// An edge this near a side of the cell, in ems, is meant to reach it.
const SIDE_REACH: f32 = 0.02;
/// A stem is one of the standard lines if both of its edges are this near to that line's.
const LINE_REACH: f32 = 0.012;

/// What a face's cell glyphs share, in ems. Each pair is for x and then for y.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cell {
    pub glyphs: CellGlyphs,
    /// The extent of the full block.
    pub block: [Extent; 2],
    /// An edge that lies beyond this is on a side of the cell.
    pub inside: [Extent; 2],
    /// The light line, the heavy one, and both strokes of the double one. One that the face lacks has no length.
    pub lines: [[Extent; 4]; 2],
    /// The ascender, the descender and the gap that give the cell's height.
    pub heights: [f32; 3],
}

/// The pixels that a cell glyph is fitted to.
pub(crate) struct CellGrid {
    /// Pixels per em in x, unless the glyph is skewed.
    pub x_size: Option<f32>,
    pub y_size: f32,
    /// Where the pen is within its pixel.
    pub pen: f32,
    /// How far the pen moves.
    pub advance: f32,
}

impl Cell {
    /// Measures the full block and the straight lines. It is `None` if the face has none of them.
    pub fn measure(
        glyphs: CellGlyphs,
        metrics: &FontMetrics,
        advance_of: impl Fn(char) -> Option<f32>,
        bounds_of: impl Fn(char) -> Option<Rect>,
        hints_of: impl Fn(char) -> Option<GlyphHints>,
    ) -> Option<Self> {
        let advance = "█─│".chars().find_map(advance_of)?;
        let line_top = metrics.ascender + 0.5 * metrics.line_gap;
        let line_bottom = metrics.descender - 0.5 * metrics.line_gap;
        let across = |ink: Rect| Extent { start: quantise(ink.x_min), end: quantise(ink.x_max) };
        let upwards = |ink: Rect| Extent { start: quantise(ink.y_min), end: quantise(ink.y_max) };
        let nominal = Rect::new(0.0, line_bottom, advance, line_top);
        let [block, level, upright] =
            ['█', '─', '│'].map(|character| bounds_of(character).filter(|ink| !ink.is_empty()));
        let block =
            [across(block.or(level).unwrap_or(nominal)), upwards(block.or(upright).unwrap_or(nominal))];

        let heights = [metrics.ascender, metrics.descender, metrics.line_gap];
        let shared = |a: Extent, b: Extent| Extent { start: a.start.max(b.start), end: a.end.min(b.end) };
        let own =
            if glyphs == CellGlyphs::Lines { [level.map(across), upright.map(upwards)] } else { [None; 2] };
        let inside = [
            shared(own[0].unwrap_or(block[0]), across(nominal)),
            shared(own[1].unwrap_or(block[1]), upwards(nominal)),
        ];
        let lines = [(0, ['│', '┃', '║']), (1, ['─', '━', '═'])].map(|(axis, characters)| {
            let [light, heavy, double] = characters.map(|character| hints_of(character).unwrap_or_default());
            let stroke = |hints: &GlyphHints, index: usize| {
                let hints = &hints.axes[axis];
                if index < hints.parts.len() { hints.extent(index) } else { Extent::default() }
            };
            [stroke(&light, 0), stroke(&heavy, 0), stroke(&double, 0), stroke(&double, 1)]
        });
        block.iter().all(|extent| extent.length() > 0.0).then_some(Self {
            glyphs,
            block,
            inside,
            lines,
            heights,
        })
    }

    pub fn fit(&self, glyph: &GlyphHints, grid: &CellGrid) -> Warp {
        let mut warp = Warp::default();
        if let Some(size) = grid.x_size {
            // A cell that ends within a pixel takes all of it, or a seam would show between two cells.
            let end = grid.pen + grid.advance;
            let sides = Extent { start: 0.0, end: nearest(end + 0.49).max(1.0) };
            AxisFitter { cell: self, axis: 0, size, origin: grid.pen, sides }
                .fit(&glyph.axes[0], &mut warp.x.knots);
        }
        let [ascent, descender, gap] = self.heights.map(|ems| ems * grid.y_size);
        let LineRows { above_baseline, height } = LineRows::new(ascent, -descender, gap, 1.0);
        let sides = Extent { start: above_baseline - height.max(1.0), end: above_baseline };
        AxisFitter { cell: self, axis: 1, size: grid.y_size, origin: 0.0, sides }
            .fit(&glyph.axes[1], &mut warp.y.knots);
        warp
    }
}

struct AxisFitter<'a> {
    cell: &'a Cell,
    axis: usize,
    /// Pixels per em.
    size: f32,
    /// Where the design's zero lies.
    origin: f32,
    /// The sides of the cell.
    sides: Extent,
}

impl AxisFitter<'_> {
    fn fit(&self, hints: &AxisHints, knots: &mut Knots) {
        let mut add = |design: f32, place: f32| {
            push_knot(knots, Knot { design, fitted: (place - self.origin) / self.size });
        };
        let block = self.cell.block[self.axis];
        if self.cell.glyphs == CellGlyphs::Patterns {
            add(block.start, self.sides.start);
            return add(block.end, self.sides.end);
        }
        let inside = self.cell.inside[self.axis];
        for (index, edge) in hints.edges.iter().enumerate() {
            let place = if !edge.is_upper && edge.position <= inside.start + SIDE_REACH {
                Some(self.sides.start)
            } else if edge.is_upper && edge.position >= inside.end - SIDE_REACH {
                Some(self.sides.end)
            } else if self.cell.glyphs == CellGlyphs::Blocks {
                Some(self.division((edge.position - block.start) / block.length()))
            } else {
                let is_outermost = index == 0 || index == hints.edges.len() - 1;
                let rounded = is_outermost.then(|| nearest(self.origin + edge.position * self.size));
                self.line_edge(hints, index).or(rounded)
            };
            place.into_iter().for_each(|place| add(edge.position, place));
        }
    }

    /// Where a block ends that takes a share of the cell. Neither it nor the rest may vanish.
    fn division(&self, share: f32) -> f32 {
        // Blocks divide the cell in eighths or thirds. Rounding to those makes opposite ones meet exactly.
        let share = nearest(share * 24.0) / 24.0;
        (self.sides.start + nearest(share * self.sides.length()))
            .min(self.sides.end - 1.0)
            .max(self.sides.start + 1.0)
    }

    /// Where an edge goes, if it is a side of one of the standard lines.
    fn line_edge(&self, hints: &AxisHints, edge: usize) -> Option<f32> {
        hints.stems.iter().filter(|stem| stem.lower == edge || stem.upper == edge).find_map(|stem| {
            let distance = |line: &Extent| {
                (hints.edges[stem.lower].position - line.start)
                    .abs()
                    .max((hints.edges[stem.upper].position - line.end).abs())
            };
            let line = self.cell.lines[self.axis].iter().position(|line| distance(line) <= LINE_REACH)?;
            let place = self.line_places()[line];
            Some(if stem.lower == edge { place.start } else { place.end })
        })
    }

    /// The whole pixels of each standard line. The heavy one is always wider, and the double one always has a gap.
    fn line_places(&self) -> [Extent; 4] {
        let [light, heavy, lower, upper] = self.cell.lines[self.axis];
        let centred = |design: Extent, least: f32| {
            let width = nearest(design.length() * self.size).max(least);
            let start = nearest(self.origin + 0.5 * ((design.start + design.end) * self.size - width));
            Extent { start, end: start + width }
        };
        let light = centred(light, 1.0);
        let gap = centred(Extent { start: lower.end, end: upper.start }, 1.0);
        let stroke = nearest(lower.length() * self.size).max(1.0);
        [
            light,
            centred(heavy, light.length() + 1.0),
            Extent { start: gap.start - stroke, end: gap.start },
            Extent { start: gap.end, end: gap.end + stroke },
        ]
    }
}
