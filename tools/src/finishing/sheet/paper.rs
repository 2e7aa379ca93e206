//! Takes the lighting out of a photograph, and tells the paper from what lies round it.
//!
//! A morphological closing fills every dark mark that is narrower than its window, and keeps the edges of wider ones.
//! What is left is the bare paper with its shadows, and the table. A pixel's darkness is its share of that.

use super::plane::{Histogram, Plane};
use crate::finishing::drawings::Ink;
use kurbo::{Affine, Line, Point};

/// The window's side, as a share of the side of the square that each character has to itself. No stroke is as wide.
const WINDOW_SHARE: f64 = 0.4;
/// Cells along the window's side.
const WINDOW_CELLS: f64 = 25.0;
/// Cells side by side that differ by more than this share lie on an edge of the paper, or of a hard shadow.
const EDGE_STEP: f64 = 0.1;
/// Such an edge reaches no more than this many cells to each side.
const WIDEST_EDGE: usize = 6;
/// No shadow on the paper is darker than this share of its lit part.
const DARKEST_SHADOW: f64 = 0.3;
/// A surface whose median darkness exceeds the paper's by this much has a grain or a pattern.
const GRAIN: u8 = 5;
/// An edge of the paper runs along at least this share of the picture.
const SHORTEST_EDGE: f64 = 0.35;

#[derive(Clone)]
pub struct Paper {
    /// From 0 for bare paper to 255 for black ink.
    pub darkness: Plane,
    /// For each cell, 1 where it surely shows paper, and otherwise 0.
    surface: Plane,
    /// The side of a cell, in pixels.
    cell: usize,
    is_everywhere: bool,
}

fn total(plane: &Plane) -> i64 {
    plane.values.iter().map(|&value| i64::from(value)).sum()
}

fn darkness(level: u8, ground: f32) -> f32 {
    255.0 * (1.0 - f32::from(level) / ground.max(1.0))
}

/// Whether light marks lie on a dark ground. Filling the gaps between marks changes more than removing the marks does.
fn seems_light(cells: &Plane, closed: &Plane, opened: &Plane) -> bool {
    // A few dark dots have no gaps between them, so the picture must also be dark on the whole.
    let levels = Histogram::of(cells.values.iter().copied());
    let is_dark = levels.quantile(0.3) < levels.quantile(0.0).midpoint(levels.quantile(1.0));
    is_dark && total(cells) - total(opened) < total(closed) - total(cells)
}

/// The cells of each connected region that no edge crosses.
fn smooth_regions(ground: &Plane) -> Vec<Vec<usize>> {
    let brightest = ground.dilated(1);
    let darkest = ground.eroded(1);
    let is_smooth = |(&high, &low): (&u8, &u8)| f64::from(high - low) <= EDGE_STEP * f64::from(high) + 2.0;
    let mut is_open: Vec<bool> = brightest.values.iter().zip(&darkest.values).map(is_smooth).collect();
    let mut regions = Vec::new();
    for start in 0..is_open.len() {
        if !std::mem::take(&mut is_open[start]) {
            continue;
        }
        let mut region = vec![start];
        let mut visited = 0;
        while let Some(&cell) = region.get(visited) {
            let x = cell % ground.width;
            let left = cell - usize::from(x > 0);
            let right = cell + usize::from(x + 1 < ground.width);
            for next in [left, right, cell.wrapping_sub(ground.width), cell + ground.width] {
                if is_open.get_mut(next).is_some_and(std::mem::take) {
                    region.push(next);
                }
            }
            visited += 1;
        }
        regions.push(region);
    }
    regions
}

/// The cells that show paper, and the darkness of its bare parts.
fn find_surface(cells: &Plane, ground: &Plane) -> (Plane, f32) {
    let regions = smooth_regions(ground);
    let light =
        |region: &[usize]| f64::from(Histogram::of(region.iter().map(|&at| ground.values[at])).quantile(0.5));
    let grain = |region: &[usize]| {
        let values = region.iter().map(|&at| darkness(cells.values[at], ground.values[at].into()) as u8);
        Histogram::of(values).quantile(0.4)
    };
    // The paper may be small in the picture, but it is much lighter than a table that could be taken for it.
    let weight = |region: &&Vec<usize>| region.len() as u64 * (light(region) as u64).pow(3);
    let mut surface = Plane { values: vec![0; cells.values.len()], ..*cells };
    let Some(main) = regions.iter().max_by_key(weight) else { return (surface, 0.0) };
    let darkest = DARKEST_SHADOW * light(main);
    let bare = grain(main);
    for region in &regions {
        if light(region) >= darkest && grain(region) <= bare.saturating_add(bare / 2).saturating_add(GRAIN) {
            region.iter().for_each(|&at| surface.values[at] = 1);
        }
    }
    // An edge that has paper on both sides is a shadow's.
    (surface.dilated(WIDEST_EDGE).eroded(WIDEST_EDGE), bare.into())
}

/// The line that the most points lie on, if at least `fewest` do. There is one point at each of some heights, in order.
fn straight_line(points: &[Point], fewest: f64) -> Option<Line> {
    let support = |line: &Line| {
        let slope = (line.p1.x - line.p0.x) / (line.p1.y - line.p0.y);
        points
            .iter()
            .filter(|point| (line.p0.x + slope * (point.y - line.p0.y) - point.x).abs() < 1.5)
            .count()
    };
    let far_pairs = points.iter().zip(&points[points.len().div_ceil(2)..]).step_by(points.len() / 64 + 1);
    far_pairs
        .map(|(&a, &b)| Line::new(a, b))
        .max_by_key(support)
        .filter(|line| support(line) as f64 >= fewest)
}

impl Paper {
    /// Without `ink`, that is whichever of light and dark takes up less of the picture.
    pub fn new(mut picture: Plane, characters: usize, ink: Option<Ink>) -> Self {
        let window = WINDOW_SHARE * (picture.values.len() as f64 / characters as f64).sqrt();
        let cell = ((window / WINDOW_CELLS).round() as usize).max(2);
        let radius = (window / (2 * cell) as f64).ceil() as usize;
        let mut cells = picture.reduced(cell);
        let mut ground = cells.dilated(radius).eroded(radius);
        if ink != Some(Ink::Dark) {
            let opened = cells.eroded(radius).dilated(radius);
            if ink == Some(Ink::Light) || seems_light(&cells, &ground, &opened) {
                ground = opened;
                [&mut picture, &mut cells, &mut ground].into_iter().for_each(Plane::invert);
            }
        }
        let (surface, bare) = find_surface(&cells, &ground);

        let between = |pixel: usize, cells: usize| {
            let place = ((pixel as f32 + 0.5) / cell as f32 - 0.5).clamp(0.0, (cells - 1) as f32);
            Between { before: place as usize, after: place.ceil() as usize, share: place.fract() }
        };
        let columns: Vec<Between> = (0..picture.width).map(|x| between(x, ground.width)).collect();
        for (y, row) in picture.values.chunks_exact_mut(picture.width).enumerate() {
            let rows = between(y, ground.height);
            let pairs = ground.row(rows.before).iter().zip(ground.row(rows.after));
            let line: Vec<f32> = pairs.map(|(&above, &below)| rows.mix(above.into(), below.into())).collect();
            for (pixel, column) in row.iter_mut().zip(&columns) {
                let ground = column.mix(line[column.before], line[column.after]);
                *pixel = (darkness(*pixel, ground) - bare + 0.5) as u8;
            }
        }
        let is_everywhere = total(&surface) as f64 > 0.99 * surface.values.len() as f64;
        Self { darkness: picture, surface, cell, is_everywhere }
    }

    /// Whether a pixel surely lies on the paper.
    pub fn holds(&self, x: usize, y: usize) -> bool {
        self.surface.at(x / self.cell, y / self.cell) == 1
    }

    /// Whether the paper fills the picture.
    pub fn is_everywhere(&self) -> bool {
        self.is_everywhere
    }

    /// The darkness of pixels that are spread over the paper.
    pub fn histogram(&self) -> Histogram {
        let width = self.darkness.width;
        let samples = self.darkness.values.iter().enumerate().step_by(7);
        Histogram::of(samples.filter(|(at, _)| self.holds(at % width, at / width)).map(|(_, &value)| value))
    }

    /// The standard deviation of bare paper. Ink has few pixels, and hardly moves the quantiles that show it.
    pub fn noise(&self) -> f64 {
        let histogram = self.histogram();
        let above_median = |share| f64::from(histogram.quantile(share) - histogram.quantile(0.5));
        // The second measure is coarser, but it holds on a page that is a third ink.
        (above_median(0.72) / 0.58).min((above_median(0.6) + 1.0) / 0.25)
    }

    /// The paper's left and right edges, if both can be seen and are straight.
    pub fn side_edges(&self) -> Option<[Line; 2]> {
        let Plane { width, height, .. } = self.surface;
        let edge = |find: fn(&[u8]) -> Option<usize>| {
            let ends = (0..height).filter_map(|y| Some([find(self.surface.row(y))?, y]));
            let ends = ends.filter(|&[x, _]| x > 0 && x + 1 < width);
            let points: Vec<Point> = ends.map(|[x, y]| Point::new(x as f64 + 0.5, y as f64 + 0.5)).collect();
            let line = straight_line(&points, SHORTEST_EDGE * height as f64)?;
            Some(Affine::scale(self.cell as f64) * line)
        };
        let left = edge(|row| row.iter().position(|&cell| cell == 1))?;
        let right = edge(|row| row.iter().rposition(|&cell| cell == 1))?;
        Some([left, right])
    }

    /// Turned a quarter clockwise.
    pub fn turned(&self) -> Self {
        Self { darkness: self.darkness.turned(), surface: self.surface.turned(), ..*self }
    }
}

/// A place between two cells.
struct Between {
    before: usize,
    after: usize,
    share: f32,
}

impl Between {
    fn mix(&self, before: f32, after: f32) -> f32 {
        before + (after - before) * self.share
    }
}
