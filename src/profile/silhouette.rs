//! A glyph as its neighbours see it: how far its ink reaches in each horizontal band.

use kurbo::{PathEl, Point};
use std::ops::Range;

/// In ems. A tenth of the least gap that kerning leaves by default.
const FLATTENING_TOLERANCE: f64 = 0.001;

/// A glyph's outline as straight edges, in ems.
#[derive(Default)]
pub(crate) struct Silhouette {
    edges: Vec<[[f32; 2]; 2]>,
    /// The first edge of each contour.
    starts: Vec<usize>,
    advance: f32,
}

/// The white between a glyph's ink and the ends of its advance, by band. A band without ink is infinite.
pub(crate) struct Bearings<const BANDS: usize> {
    pub left: [f32; BANDS],
    pub right: [f32; BANDS],
}

impl Silhouette {
    pub fn new(path: impl IntoIterator<Item = PathEl>, advance: f32) -> Self {
        let mut edges = Vec::new();
        let mut starts = Vec::new();
        let mut start = [0.0; 2];
        let mut pen = [0.0; 2];
        let narrow = |point: Point| [point.x as f32, point.y as f32];
        kurbo::flatten(path, FLATTENING_TOLERANCE, |element| {
            let next = match element {
                PathEl::MoveTo(point) => {
                    start = narrow(point);
                    pen = narrow(point);
                    return starts.push(edges.len());
                }
                PathEl::LineTo(point) => narrow(point),
                _ => start,
            };
            if next != pen {
                edges.push([std::mem::replace(&mut pen, next), next]);
            }
        });
        Self { edges, starts, advance }
    }

    pub fn is_empty(&self) -> bool {
        self.edges.is_empty()
    }

    pub fn advance(&self) -> f32 {
        self.advance
    }

    pub fn top(&self) -> f32 {
        self.edges.iter().flatten().map(|&[_, y]| y).fold(f32::MIN, f32::max)
    }

    /// The stretches of ink on a horizontal line, from left to right. Contours that overlap give one stretch.
    pub fn runs(&self, y: f32) -> Vec<Range<f32>> {
        let crossed = self.edges.iter().filter(|[from, to]| (from[1] <= y) != (to[1] <= y));
        let mut crossings: Vec<(f32, i32)> = crossed
            .map(|&[[x0, y0], [x1, y1]]| {
                (x0 + (x1 - x0) * (y - y0) / (y1 - y0), if y0 < y1 { 1 } else { -1 })
            })
            .collect();
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut runs: Vec<Range<f32>> = Vec::new();
        let mut winding = 0;
        for (x, turn) in crossings {
            match runs.last_mut() {
                Some(run) if winding != 0 || run.end == x => run.end = x,
                _ => runs.push(x..x),
            }
            winding += turn;
        }
        runs
    }

    /// Shears the glyph upright. Every horizontal gap between two glyphs keeps its width.
    pub fn unslanted(mut self, slant: f32) -> Self {
        for [x, y] in self.edges.iter_mut().flatten() {
            *x -= slant * *y;
        }
        self
    }

    /// The glyph without the contours that lie wholly outside the heights `low..high`, if it has any.
    pub fn without_accents(&self, low: f32, high: f32) -> Option<Self> {
        let mut body = Self { advance: self.advance, ..Self::default() };
        let ends = self.starts.iter().skip(1).copied().chain([self.edges.len()]);
        for contour in self.starts.iter().zip(ends).map(|(&start, end)| &self.edges[start..end]) {
            let heights = || contour.iter().map(|&[[_, y], _]| y);
            if heights().any(|y| y > low) && heights().any(|y| y < high) {
                body.starts.push(body.edges.len());
                body.edges.extend(contour);
            }
        }
        (!body.is_empty() && body.edges.len() < self.edges.len()).then_some(body)
    }

    /// The bearings in bands that start at the ascending heights `floors`. The lowest band also takes
    /// all ink below it and the highest all ink above, so nothing is missed.
    pub fn bearings<const BANDS: usize>(&self, floors: &[f32; BANDS]) -> Bearings<BANDS> {
        let mut bearings = Bearings { left: [f32::INFINITY; BANDS], right: [f32::INFINITY; BANDS] };
        let mut reach = |band: usize, x: f32| {
            bearings.left[band] = bearings.left[band].min(x);
            bearings.right[band] = bearings.right[band].min(self.advance - x);
        };
        let band_of = |y: f32| floors[1..].partition_point(|&floor| floor <= y);
        for &[from, to] in &self.edges {
            let ([x0, y0], [x1, y1]) = if from[1] <= to[1] { (from, to) } else { (to, from) };
            let first = band_of(y0);
            let last = band_of(y1);
            reach(first, x0);
            reach(last, x1);
            for band in first..last {
                let crossing = x0 + (x1 - x0) * (floors[band + 1] - y0) / (y1 - y0);
                reach(band, crossing);
                reach(band + 1, crossing);
            }
        }
        bearings
    }
}

/// The least of `values`, or infinity.
pub(crate) fn least(values: &[f32]) -> f32 {
    // Independent lanes and a plain comparison let the compiler use vector instructions.
    let lesser = |a: f32, b: f32| if b < a { b } else { a };
    let (chunks, rest) = values.as_chunks::<8>();
    let mut lanes = [f32::INFINITY; 8];
    for chunk in chunks {
        for lane in 0..8 {
            lanes[lane] = lesser(lanes[lane], chunk[lane]);
        }
    }
    lanes.iter().chain(rest).copied().fold(f32::INFINITY, lesser)
}

/// The gap in each band between a glyph's right side and the next glyph's left side.
pub(crate) fn gaps<const BANDS: usize>(right: &[f32; BANDS], left: &[f32; BANDS]) -> [f32; BANDS] {
    let mut gaps = *right;
    for band in 0..BANDS {
        gaps[band] += left[band];
    }
    gaps
}
