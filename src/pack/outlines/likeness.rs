//! Finds the contours that resemble each other: the strokes and radicals that recur under a shift or a scale.
//!
//! Only contours with the same steps can stand for each other. Among those, the commonest shapes are taken first, and
//! each joins the earlier shape that it is nearest to under a scale, or else founds a component.

use super::contour::{Contour, GridPoint, Step};
use super::model::{FULL_SCALE, strides};
use crate::error::Result;
use crate::memory;
use crate::pack::symbols::BIT;

/// A shape is compared with at most this many components, so that the time grows only as the contours do.
const MOST_RIVALS: usize = 400;
/// The rough price of a coordinate that needs no correction, along an axis where others do.
const MATCH_PRICE: u64 = BIT;
/// A shape founds a component if its corrections would take more than this, for each coordinate and once. That is about
/// three fifths of what it takes by itself, because a shape that is far from every component may serve later ones.
const COORDINATE_BOUND: u64 = 7 * BIT / 2;
const SHAPE_BOUND: u64 = 12 * BIT;

/// The contours that are the same but for a shift.
struct Shape {
    /// The first of them.
    contour: usize,
    count: u64,
    /// Where they lie in the sorted list of contours.
    members: std::ops::Range<usize>,
    size: GridPoint,
    /// The steps along each axis, where there are any.
    moves: [Vec<i32>; 2],
}

fn form(contour: &Contour) -> impl Iterator<Item = Step> {
    contour.steps.iter().map(|step| step.unsmoothed())
}

fn from_start(contour: &Contour) -> impl Iterator<Item = GridPoint> {
    let [start_x, start_y] = contour.start();
    contour.points.iter().map(move |[x, y]| [x - start_x, y - start_y])
}

pub(super) fn size(contour: &Contour) -> GridPoint {
    [0, 1].map(|axis| {
        let values = || contour.points.iter().map(|point| point[axis]);
        values().max().unwrap_or(0) - values().min().unwrap_or(0)
    })
}

pub(super) fn scale_between(from: i32, to: i32) -> i32 {
    let full = i64::from(FULL_SCALE);
    ((i64::from(to) * full + i64::from(from / 2)) / i64::from(from.max(1))).min(16 * full) as i32
}

impl Shape {
    fn new(contours: &[Contour], order: &[usize], members: std::ops::Range<usize>) -> Result<Self> {
        let contour = &contours[order[members.start]];
        let moves = |axis: usize| {
            let steps = contour.points.array_windows().map(|[from, to]| to[axis] - from[axis]);
            memory::collect(steps.filter(|&length| length != 0))
        };
        let count = members.len() as u64;
        Ok(Self {
            contour: order[members.start],
            count,
            members,
            size: size(contour),
            moves: [moves(0)?, moves(1)?],
        })
    }

    fn coordinates(&self) -> u64 {
        (self.moves[0].len() + self.moves[1].len()) as u64
    }

    /// The rough price of correcting `component` to this shape, if it is below `bound`.
    fn price_from(&self, component: &Self, stride: i32, bound: u64) -> Option<u64> {
        let mut price = 0;
        for axis in 0..2 {
            let scale = scale_between(component.size[axis], self.size[axis]);
            let bits = |(&own, &other): (&i32, &i32)| {
                let miss = own.wrapping_sub(
                    other.wrapping_mul(scale).wrapping_add(FULL_SCALE / 2) >> FULL_SCALE.ilog2(),
                );
                u64::from(u32::BITS - strides(miss, stride).unsigned_abs().leading_zeros())
            };
            let bits: u64 = self.moves[axis].iter().zip(&component.moves[axis]).map(bits).sum();
            if bits > 0 {
                price += bits * 3 * BIT / 2 + self.moves[axis].len() as u64 * MATCH_PRICE;
            }
            if price >= bound {
                return None;
            }
        }
        Some(price)
    }

    /// The component among `rivals` that is cheapest to correct, and its price.
    fn nearest(&self, rivals: &[&Self], stride: i32, mut bound: u64) -> Option<(usize, u64)> {
        let mut nearest = None;
        for rival in rivals {
            if let Some(price) = self.price_from(rival, stride, bound) {
                bound = price;
                nearest = Some((rival.contour, price));
            }
        }
        nearest
    }
}

/// The components, which ascend by width, whose widths are nearest to a shape's.
fn rivals<'a, 'b>(components: &'a [&'b Shape], shape: &Shape) -> &'a [&'b Shape] {
    let place = components.partition_point(|component| component.size < shape.size);
    let end = (place.saturating_sub(MOST_RIVALS / 2) + MOST_RIVALS).min(components.len());
    &components[end.saturating_sub(MOST_RIVALS)..end]
}

/// For each contour, the one that it may be coded from, which can be itself.
pub(super) fn find_models(contours: &[Contour], stride: i32) -> Result<Vec<Option<usize>>> {
    let mut order = memory::collect(0..contours.len())?;
    let by_shape = |a: usize, b: usize| from_start(&contours[a]).cmp(from_start(&contours[b]));
    let by_form = |a: usize, b: usize| form(&contours[a]).cmp(form(&contours[b]));
    order.sort_unstable_by(|&a, &b| by_form(a, b).then_with(|| by_shape(a, b)).then(a.cmp(&b)));
    let mut models = memory::filled(contours.len(), None)?;
    for alike in order.chunk_by(|&a, &b| by_form(a, b).is_eq()).filter(|alike| alike.len() > 1) {
        let mut shapes = Vec::new();
        let mut first = 0;
        for same in alike.chunk_by(|&a, &b| by_shape(a, b).is_eq()) {
            memory::push(&mut shapes, Shape::new(contours, alike, first..first + same.len())?)?;
            first += same.len();
        }
        shapes.sort_unstable_by_key(|shape| (std::cmp::Reverse(shape.count), shape.contour));
        let mut components: Vec<&Shape> = memory::with_capacity(shapes.len())?;
        for shape in &shapes {
            let bound = (shape.coordinates() * COORDINATE_BOUND + SHAPE_BOUND) / shape.count;
            if shape.nearest(rivals(&components, shape), stride, bound).is_none() {
                components.insert(components.partition_point(|component| component.size < shape.size), shape);
            }
        }
        for shape in &shapes {
            let nearest = shape.nearest(rivals(&components, shape), stride, u64::MAX);
            for &member in &alike[shape.members.clone()] {
                models[member] = nearest.map(|(contour, _)| contour);
            }
        }
    }
    Ok(models)
}
