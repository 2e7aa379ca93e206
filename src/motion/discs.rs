//! The field of many equal discs. They are sorted into a grid of buckets, so that a sample measures only to those near
//! it.

use crate::error::Result;
use crate::field::{Field, FieldInfo, Query, Sample, SampleGrid};
use crate::limits::MAX_QUERY_REACH;
use crate::memory;
use crate::shape::{Point, Rect};

/// The most buckets along a side.
const BUCKETS: f32 = 256.0;
/// Buckets are at least this many radii wide.
const BUCKET_RADII: f32 = 3.0;

pub(super) struct Discs {
    /// Sorted by bucket, row by row, and the first of them in each bucket.
    centres: Vec<Point>,
    starts: Vec<usize>,
    radius: f32,
    bounds: Rect,
    side: f32,
    size: [usize; 2],
}

impl Discs {
    pub fn new(centres: &[Point], radius: f32) -> Result<Self> {
        let bounds = if centres.is_empty() {
            Rect::default()
        } else {
            Rect::around(centres.iter().copied()).grown(radius)
        };
        let side = (bounds.longer_side() / BUCKETS).max(BUCKET_RADII * radius);
        let size = [bounds.width(), bounds.height()].map(|length| (length / side) as usize + 1);
        let discs = Self { centres: Vec::new(), starts: Vec::new(), radius, bounds, side, size };
        let index = |&point: &Point| discs.bucket(point)[1] * size[0] + discs.bucket(point)[0];
        let mut centres = memory::copy(centres)?;
        memory::check_room(centres.len(), 2 * size_of::<usize>())?;
        centres.sort_by_cached_key(index);
        let mut starts = memory::zeros::<usize>(size[0] * size[1] + 1)?;
        centres.iter().for_each(|centre| starts[index(centre) + 1] += 1);
        (1..starts.len()).for_each(|bucket| starts[bucket] += starts[bucket - 1]);
        Ok(Self { centres, starts, ..discs })
    }

    #[inline]
    fn bucket(&self, point: Point) -> [usize; 2] {
        let along = |offset: f32, count: usize| ((offset / self.side) as usize).min(count - 1);
        [along(point.x - self.bounds.x_min, self.size[0]), along(point.y - self.bounds.y_min, self.size[1])]
    }

    /// The centres in the buckets from one corner of a box to the other.
    #[inline]
    fn near(&self, low: Point, high: Point) -> impl Iterator<Item = &Point> {
        let [left, bottom] = self.bucket(low);
        let [right, top] = self.bucket(high);
        let rows = (bottom..top + 1).map(|row| row * self.size[0]);
        rows.flat_map(move |first| &self.centres[self.starts[first + left]..self.starts[first + right + 1]])
    }
}

impl Field for Discs {
    fn info(&self) -> FieldInfo {
        FieldInfo { is_bound: true, ..FieldInfo::exact(self.bounds, 2.0 * self.radius) }
    }

    fn sample(&self, points: &[Point], query: Query, samples: &mut [Sample]) {
        let search = query.reach.min(MAX_QUERY_REACH) + self.radius;
        let corner = Point::new(search, search);
        for (&point, sample) in points.iter().zip(samples) {
            let mut way = Point::ZERO;
            let mut least = search * search;
            self.near(point - corner, point + corner).for_each(|&centre| {
                if (centre - point).dot(centre - point) < least {
                    way = centre - point;
                    least = (centre - point).dot(centre - point);
                }
            });
            *sample =
                Sample { distance: (self.radius - least.sqrt()).min(query.reach), gradient: way.unit() };
        }
    }

    /// Small discs touch few samples, so it is quicker for each to visit its own.
    fn sample_grid(&self, query: Query, grid: &mut SampleGrid) {
        let search = query.reach.min(MAX_QUERY_REACH) + self.radius;
        if grid.has_gradients() || grid.columns == 0 || grid.rows == 0 {
            return grid.fill_by_points(self, query, None);
        }
        let distance = |squared: f32| (self.radius - squared.sqrt()).min(query.reach);
        let near = grid.bounds(None, [0, grid.columns - 1], [0, grid.rows - 1]).grown(search);
        let SampleGrid { xs, ys, columns, rows, stride, distances, .. } = grid;
        distances[..*rows * *stride].fill(distance(search * search));
        let within = |places: &[f32], centre: f32| {
            places.partition_point(|&place| centre - place > search)
                ..places.partition_point(|&place| place - centre <= search)
        };
        for &centre in self.near(Point::new(near.x_min, near.y_min), Point::new(near.x_max, near.y_max)) {
            let across = within(&xs[..*columns], centre.x);
            for row in within(&ys[..*rows], centre.y) {
                for column in across.clone() {
                    let way = centre - Point::new(xs[column], ys[row]);
                    let nearest = &mut distances[row * *stride + column];
                    *nearest = nearest.max(distance(way.dot(way)));
                }
            }
        }
    }
}
