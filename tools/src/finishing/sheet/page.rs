//! The levelled sheet: its shapes, and what is expected of its characters.

use super::blots::{Blot, Inking};
use super::likeness::{Thumbnail, bounds_of};
use super::view::{View, pixel_point};
use crate::finishing::drawings::{Model, Models, median};
use kurbo::{Point, Rect};
use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// Points that stand for a typical letter's ink.
const INK_SAMPLES: f64 = 130.0;
/// Ink that is this many times the size of a letter is a frame, a line or a doodle.
const LARGEST_SHAPE: f64 = 4.5;
/// A shape is a speck if it is smaller than this many cap heights, and has less ink than this many square strokes.
const SPECK_SIZE: f64 = 0.33;
const SPECK_AREA: f64 = 4.0;
/// Boxes that are further apart than this many cap heights tell the distance between their shapes well enough.
const NEAR: f64 = 0.3;

/// A blot on the levelled sheet.
pub struct Shape {
    /// Its index among the blots.
    pub blot: usize,
    pub bounds: Rect,
    /// Its bounds, and points spread evenly over its ink, with the writing's slant taken out.
    pub upright: Rect,
    pub ink: Vec<Point>,
    /// In square stroke widths, and less if it is faint.
    pub weight: f64,
    /// It may be dirt, or a dot or an accent.
    pub is_small: bool,
}

/// Some shapes that may be one glyph.
pub struct Group {
    pub shapes: Vec<usize>,
    pub upright: Rect,
    pub thumbnail: Thumbnail,
    /// The distances that must be bridged to join its shapes, the longest first.
    pub links: Vec<f64>,
    /// The widest upright band of white between them.
    pub inner_gap: f64,
}

pub struct Page<'a> {
    pub shapes: Vec<Shape>,
    /// A first estimate of the cap height.
    pub cap_height: f64,
    pub models: &'a Models,
    thumbnails: BTreeMap<char, Thumbnail>,
    distances: RefCell<HashMap<[usize; 2], f64>>,
    groups: RefCell<HashMap<Vec<usize>, Arc<Group>>>,
}

pub fn distance_between(a: Rect, b: Rect) -> f64 {
    let across = (a.x0 - b.x1).max(b.x0 - a.x1).max(0.0);
    let down = (a.y0 - b.y1).max(b.y0 - a.y1).max(0.0);
    (across * across + down * down).sqrt()
}

/// The typical size of the larger of some things, of which there are about `count`.
fn size_of_larger(sizes: impl Iterator<Item = f64>, count: usize) -> f64 {
    let mut sizes: Vec<f64> = sizes.collect();
    sizes.sort_by(|a, b| b.total_cmp(a));
    median(sizes.into_iter().take(count.div_ceil(2))).unwrap_or(1.0)
}

impl<'a> Page<'a> {
    pub fn new(inking: &Inking, view: &View, characters: &[char], models: &'a Models) -> Self {
        let typical_area = size_of_larger(inking.blots.iter().map(|blot| blot.area as f64), characters.len());
        let shape = |(index, blot): (usize, &Blot)| {
            let ends =
                blot.runs.iter().flat_map(|run| [[run.columns.start, run.y], [run.columns.end - 1, run.y]]);
            let rim: Vec<Point> = ends.map(|pixel| view.level(pixel_point(pixel))).collect();
            // A step that is not whole cannot fall in time with a stem's width.
            let step = (typical_area.max(blot.area as f64 / 4.0) / INK_SAMPLES).floor() + 0.382;
            let is_sampled = |&(at, _): &(usize, [usize; 2])| step < 1.0 || at as f64 % step < 1.0;
            let samples = blot.pixels().enumerate().filter(is_sampled);
            let faintness = (blot.darkness / inking.darkness).min(1.0);
            Shape {
                blot: index,
                bounds: bounds_of(rim.iter().copied()).inflate(0.5, 0.5),
                upright: bounds_of(rim.iter().map(|&point| view.upright(point))).inflate(0.5, 0.5),
                ink: samples.map(|(_, pixel)| view.upright(view.level(pixel_point(pixel)))).collect(),
                weight: faintness * faintness * blot.area as f64
                    / (inking.stroke_width * inking.stroke_width),
                is_small: false,
            }
        };
        let mut shapes: Vec<Shape> = inking.blots.iter().enumerate().map(shape).collect();
        let drawn =
            size_of_larger(shapes.iter().map(|shape| shape.upright.size().max_side()), characters.len());
        let expected = characters.iter().map(|&character| models[character].body.size().max_side());
        let cap_height = drawn / size_of_larger(expected, characters.len());
        shapes.retain(|shape| shape.upright.size().max_side() < LARGEST_SHAPE * cap_height);
        for shape in &mut shapes {
            let size = shape.upright.size().max_side() / cap_height;
            shape.is_small = size < SPECK_SIZE && (shape.weight < SPECK_AREA || size < SPECK_SIZE / 2.0);
        }
        let known = characters.iter().filter(|&&character| !models[character].ink.is_empty());
        let thumbnails =
            known.map(|&character| (character, Thumbnail::new(&models[character].ink))).collect();
        Self {
            shapes,
            cap_height,
            models,
            thumbnails,
            distances: RefCell::default(),
            groups: RefCell::default(),
        }
    }

    pub fn model(&self, character: char) -> &'a Model {
        &self.models[character]
    }

    /// How like a character's model a group is, if there is a model.
    pub fn likeness(&self, group: &Group, character: char) -> Option<f64> {
        Some(self.thumbnails.get(&character)?.likeness(&group.thumbnail))
    }

    /// The distance between the ink of two shapes.
    pub fn distance(&self, first: usize, second: usize) -> f64 {
        let a = &self.shapes[first];
        let b = &self.shapes[second];
        let between_boxes = distance_between(a.upright, b.upright);
        if between_boxes > NEAR * self.cap_height {
            return between_boxes;
        }
        let measure = || {
            let mut least = f64::MAX;
            for p in &a.ink {
                for q in &b.ink {
                    let squared = (p.x - q.x) * (p.x - q.x) + (p.y - q.y) * (p.y - q.y);
                    least = if squared < least { squared } else { least };
                }
            }
            least.sqrt()
        };
        *self.distances.borrow_mut().entry([first.min(second), first.max(second)]).or_insert_with(measure)
    }

    /// The edges of the shapes' minimum spanning tree, by Prim's method.
    fn links(&self, shapes: &[usize]) -> Vec<f64> {
        let mut outside: Vec<(usize, f64)> = shapes.iter().map(|&shape| (shape, f64::MAX)).collect();
        let mut links = Vec::new();
        while let Some(nearest) = (0..outside.len()).min_by(|&a, &b| outside[a].1.total_cmp(&outside[b].1)) {
            let (joined, length) = outside.swap_remove(nearest);
            links.extend((length < f64::MAX).then_some(length));
            for (shape, distance) in &mut outside {
                *distance = distance.min(self.distance(*shape, joined));
            }
        }
        links.sort_by(|a, b| b.total_cmp(a));
        links
    }

    pub fn group(&self, shapes: &[usize]) -> Arc<Group> {
        if let Some(group) = self.groups.borrow().get(shapes) {
            return group.clone();
        }
        let mut boxes: Vec<Rect> = shapes.iter().map(|&shape| self.shapes[shape].upright).collect();
        boxes.sort_by(|a, b| a.x0.total_cmp(&b.x0));
        let mut upright = boxes[0];
        let mut inner_gap = 0.0f64;
        for next in boxes {
            inner_gap = inner_gap.max(next.x0 - upright.x1);
            upright = upright.union(next);
        }
        let ink: Vec<Point> = shapes.iter().flat_map(|&shape| &self.shapes[shape].ink).copied().collect();
        let thumbnail = Thumbnail::new(&ink);
        let group = Arc::new(Group {
            shapes: shapes.into(),
            upright,
            thumbnail,
            links: self.links(shapes),
            inner_gap,
        });
        self.groups.borrow_mut().insert(shapes.into(), group.clone());
        group
    }
}
