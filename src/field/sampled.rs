//! A field that is stored on a regular grid and interpolated bilinearly.
//!
//! Its distances come from the rings where the edge crosses the grid, by the [distance transform](super::euclidean).

use super::bitmap::{BitmapEdges, BitmapOptions};
use super::boundary::{Crossing, Node, WalkedRings};
use super::euclidean::{TRANSFORM_ERROR, signed_distances};
use super::{Field, FieldInfo, Query, Sample};
use crate::error::Result;
use crate::image::Image;
use crate::limits::MAX_QUERY_REACH;
use crate::memory;
use crate::shape::{Point, Rect};

/// Blank pixels round an image, so that its edges lie inside the grid.
const BORDER: usize = 2;
/// In cells: how far interpolation can be from a distance field, which it reaches on a ridge.
const INTERPOLATION_ERROR: f32 = std::f32::consts::FRAC_1_SQRT_2;

/// Where the nodes of a grid lie. It has at least two each way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Nodes {
    pub origin: Point,
    pub spacing: f32,
    pub columns: usize,
    pub rows: usize,
}

impl Nodes {
    /// A grid over `area` with `cells` along its longer side.
    pub fn over(area: Rect, cells: usize) -> Self {
        let spacing = area.longer_side() / cells as f32;
        let count = |length: f32| ((length / spacing).ceil() as usize).clamp(1, cells) + 1;
        let origin = Point::new(area.x_min, area.y_min);
        Self { origin, spacing, columns: count(area.width()), rows: count(area.height()) }
    }

    /// Row by row, from the bottom.
    pub fn points(self) -> impl Iterator<Item = Point> {
        let place = move |column: usize, row: usize| {
            self.origin + Point::new(column as f32, row as f32) * self.spacing
        };
        (0..self.rows).flat_map(move |row| (0..self.columns).map(move |column| place(column, row)))
    }

    /// A field's distances at [`Self::points`].
    pub fn read(&self, field: &dyn Field, query: Query) -> Result<Vec<f32>> {
        let mut distances = memory::with_capacity(self.columns * self.rows)?;
        super::SampleGrid::check_room(self.columns, self.rows)?;
        let mut grid = super::SampleGrid::default();
        let along = |start: f32, count: usize| (0..count).map(move |node| start + node as f32 * self.spacing);
        grid.place(along(self.origin.x, self.columns), along(self.origin.y, self.rows), false);
        field.sample_grid(query, &mut grid);
        (0..self.rows).for_each(|row| distances.extend_from_slice(grid.row(row)));
        Ok(distances)
    }
}

/// Distances on a regular grid: the field of a scan, or of a level set.
#[derive(Clone, Debug, PartialEq)]
pub struct SampledField {
    nodes: Nodes,
    distances: Vec<f32>,
    info: FieldInfo,
}

impl SampledField {
    /// The field of an image's ink, in pixels, with the origin at its bottom left corner and y up.
    /// Grey levels place the edge between pixels.
    pub fn from_image(image: &Image, options: &BitmapOptions) -> Result<Self> {
        let mut rings = BitmapEdges::new(image, options)?.rings;
        let border = Point::new(BORDER as f32, BORDER as f32);
        rings.iter_mut().flatten().for_each(|point| *point += border);
        let [columns, rows] = [image.width(), image.height()].map(|pixels| pixels as usize + 2 * BORDER);
        Self::from_rings(Nodes { origin: Point::new(0.5, 0.5) - border, spacing: 1.0, columns, rows }, &rings)
    }

    /// The true distances to where `levels` change sign. The grid's outermost nodes count as outside.
    pub(crate) fn from_levels(nodes: Nodes, levels: &[f32]) -> Result<Self> {
        Self::from_rings(nodes, &Self::rings_of_levels(nodes, levels)?)
    }

    /// Where `levels` change sign, as polygons with the ink on their left.
    pub(crate) fn edge_of_levels(nodes: Nodes, levels: &[f32]) -> Result<Vec<Vec<Point>>> {
        let mut rings = Self::rings_of_levels(nodes, levels)?;
        rings.iter_mut().flatten().for_each(|point| *point = nodes.origin + *point * nodes.spacing);
        Ok(rings)
    }

    /// The same in cells.
    fn rings_of_levels(nodes: Nodes, levels: &[f32]) -> Result<Vec<Vec<Point>>> {
        let Nodes { columns, rows, .. } = nodes;
        let level = |[x, y]: Node| {
            let x = x as usize;
            let y = y as usize;
            let level = levels[y * columns + x];
            if x == 0 || y == 0 || x == columns - 1 || y == rows - 1 { level.min(0.0) } else { level }
        };
        let place = |crossing: &Crossing| {
            let inside = level(crossing.inside);
            crossing.point(inside / (inside - level(crossing.node(1))))
        };
        let mut walked = WalkedRings::new(columns, rows)?;
        let mut ring = Vec::new();
        let mut rings = Vec::new();
        for [x, y] in (1..rows as i32).flat_map(|y| (1..columns as i32).map(move |x| [x, y])) {
            let is_inside = |node| level(node) > 0.0;
            if is_inside([x, y]) && !is_inside([x - 1, y]) && walked.walk_new([x, y], is_inside, &mut ring)? {
                memory::push(&mut rings, memory::collect(ring.iter().map(place))?)?;
            }
        }
        Ok(rings)
    }

    fn from_rings(nodes: Nodes, rings: &[Vec<Point>]) -> Result<Self> {
        let mut distances = signed_distances(rings, nodes.columns, nodes.rows)?;
        let inked = distances.iter().filter(|&&distance| distance > 0.0).count();
        distances.iter_mut().for_each(|distance| *distance *= nodes.spacing);
        let edge = rings.iter().flatten().map(|&point| nodes.origin + point * nodes.spacing);
        let bounds =
            if rings.is_empty() { Rect::default() } else { Rect::around(edge).grown(0.5 * nodes.spacing) };
        let crossings: usize = rings.iter().map(Vec::len).sum();
        // The mean width of a stroke is twice its area over its perimeter.
        let stroke_width = (2.0 * inked as f32 / crossings.max(1) as f32).max(1.0) * nodes.spacing;
        let error = (TRANSFORM_ERROR + INTERPOLATION_ERROR) * nodes.spacing;
        Ok(Self { nodes, distances, info: FieldInfo { error, ..FieldInfo::exact(bounds, stroke_width) } })
    }

    pub(crate) fn nodes(&self) -> Nodes {
        self.nodes
    }

    /// The distances at the nodes.
    pub(crate) fn distances(&self) -> &[f32] {
        &self.distances
    }

    /// Interpolates at a position in cells, which lies on the grid. The gradient is not normalised.
    #[inline]
    fn interpolate(&self, at: Point) -> Sample {
        let Nodes { columns, rows, .. } = self.nodes;
        let column = (at.x as usize).min(columns - 2);
        let row = (at.y as usize).min(rows - 2);
        let across = at.x - column as f32;
        let up = at.y - row as f32;
        let [lower_left, lower_right, upper_left, upper_right] =
            [0, 1, columns, columns + 1].map(|step| self.distances[row * columns + column + step]);
        let lower_slope = lower_right - lower_left;
        let upper_slope = upper_right - upper_left;
        let below = lower_left + lower_slope * across;
        let above = upper_left + upper_slope * across;
        let gradient = Point::new(lower_slope + (upper_slope - lower_slope) * up, above - below);
        Sample { distance: below + (above - below) * up, gradient }
    }

    /// The value at any point, not clamped.
    #[inline]
    pub(crate) fn value(&self, point: Point) -> Sample {
        let Nodes { origin, spacing, columns, rows } = self.nodes;
        let at = (point - origin) * (1.0 / spacing);
        let clamped = Point::new(at.x.clamp(0.0, (columns - 1) as f32), at.y.clamp(0.0, (rows - 1) as f32));
        if clamped == at {
            let Sample { distance, gradient } = self.interpolate(at);
            return Sample { distance, gradient: gradient.unit() };
        }
        self.beyond(at)
    }

    /// The value at a position in cells that lies outside the grid.
    ///
    /// The shortest way from there to the ink passes through a side of the grid that faces it, so each node of those is
    /// tried.
    fn beyond(&self, at: Point) -> Sample {
        let Nodes { spacing, columns, rows, .. } = self.nodes;
        let facing = |at: f32, count: usize| {
            (at < 0.0 || at > (count - 1) as f32).then_some((at as usize).min(count - 1))
        };
        let side_nodes =
            facing(at.x, columns).into_iter().flat_map(|column| (0..rows).map(move |row| [column, row]));
        let end_nodes =
            facing(at.y, rows).into_iter().flat_map(|row| (0..columns).map(move |column| [column, row]));
        let through = |[column, row]: [usize; 2]| {
            let way = Point::new(column as f32, row as f32) - at;
            Sample {
                distance: self.distances[row * columns + column] - way.length() * spacing,
                gradient: way,
            }
        };
        let nearest = side_nodes
            .chain(end_nodes)
            .map(through)
            .max_by(|a, b| a.distance.total_cmp(&b.distance))
            .unwrap_or(Sample { distance: f32::MIN, gradient: Point::ZERO });
        Sample { gradient: nearest.gradient.unit(), ..nearest }
    }
}

impl Field for SampledField {
    fn info(&self) -> FieldInfo {
        self.info
    }

    fn sample(&self, points: &[Point], query: Query, samples: &mut [Sample]) {
        let reach = query.reach.min(MAX_QUERY_REACH);
        let near = self.info.bounds.grown(reach);
        for (&point, sample) in points.iter().zip(samples) {
            *sample = Sample { distance: -reach, gradient: Point::ZERO };
            if !self.info.bounds.is_empty() && near.touches(&Rect::spanning(point, point)) {
                *sample = self.value(point);
                sample.distance = sample.distance.max(-reach).min(reach);
            }
        }
    }
}
