//! Scales outlines, assembles composites and runs their programs.

use super::engine::{Engine, Node, Scratch};
use super::fixed::{UNIT_SCALE, nearest_pixel};
use super::outline::PHANTOM_POINTS;
use super::{Error, Event, Outline, Point, Size, Version};

type Phantoms = [Point; PHANTOM_POINTS];

/// One thread's working memory. It stops allocating once it has seen its largest glyph.
#[derive(Default)]
pub struct Machine {
    scratch: Scratch,
    points: Vec<Point>,
    phantoms: Phantoms,
}

impl Machine {
    /// Hints an outline with its own program. The points are in 1/64 pixel, from the glyph's origin.
    pub fn hint(&mut self, size: &Size, outline: &Outline) -> Result<&[Point], Error> {
        self.run(size, outline, &outline.program)
    }

    /// Hints an outline with another program. Components keep their own.
    pub fn run(&mut self, size: &Size, outline: &Outline, program: &[u8]) -> Result<&[Point], Error> {
        self.load(size, outline, program, None)
    }

    /// Like [`Self::run`], reporting what `program` does. The programs of components are not reported.
    pub fn trace(
        &mut self,
        size: &Size,
        outline: &Outline,
        program: &[u8],
        hook: &mut dyn FnMut(Event),
    ) -> Result<&[Point], Error> {
        self.load(size, outline, program, Some(hook))
    }

    /// Scales an outline and no more.
    pub fn unhinted(&mut self, size: &Size, outline: &Outline) -> &[Point] {
        self.points.clear();
        self.phantoms = self.append_unhinted(size, outline);
        self.move_to_origin()
    }

    /// The advance width of the last glyph, in 1/64 pixel.
    pub fn advance(&self) -> i32 {
        (self.phantoms[1] - self.phantoms[0]).x
    }

    fn load(
        &mut self,
        size: &Size,
        outline: &Outline,
        program: &[u8],
        hook: Option<&mut dyn FnMut(Event)>,
    ) -> Result<&[Point], Error> {
        if !size.is_hinted() {
            return Ok(self.unhinted(size, outline));
        }
        self.points.clear();
        self.scratch.renew_budget();
        self.phantoms = self.append_hinted(size, outline, program, hook)?;
        Ok(self.move_to_origin())
    }

    fn move_to_origin(&mut self) -> &[Point] {
        let origin = self.phantoms[0].x;
        if origin != 0 {
            self.points.iter_mut().for_each(|point| point.x = point.x.wrapping_sub(origin));
        }
        &self.points
    }

    fn append_unhinted(&mut self, size: &Size, outline: &Outline) -> Phantoms {
        let first = self.points.len();
        let mut phantoms = self.append_scaled(size, outline);
        for component in &outline.components {
            let start = self.points.len();
            let own = self.append_unhinted(size, &component.outline);
            phantoms = if component.lends_metrics { own } else { phantoms };
            component.place(&mut self.points[first..], start - first, |offset, _| {
                offset.map(|part| size.scale(part))
            });
        }
        phantoms
    }

    fn append_hinted(
        &mut self,
        size: &Size,
        outline: &Outline,
        program: &[u8],
        hook: Option<&mut dyn FnMut(Event)>,
    ) -> Result<Phantoms, Error> {
        let first = self.points.len();
        let mut phantoms = self.append_scaled(size, outline);
        for component in &outline.components {
            let start = self.points.len();
            let own = self.append_hinted(size, &component.outline, &component.outline.program, None)?;
            phantoms = if component.lends_metrics { own } else { phantoms };
            component.place(&mut self.points[first..], start - first, |offset, rounded| {
                hinted_offset(size, offset, rounded)
            });
        }
        if self.points.len() == first || (outline.is_composite() && program.is_empty()) {
            return Ok(phantoms);
        }
        self.fill_zone(outline, first, &phantoms);
        // A composite's program sees its hinted components as the design, already in pixels.
        let design_scale = if outline.is_composite() { UNIT_SCALE } else { size.environment.scale };
        let ignored_x =
            Engine::new(&size.environment, &size.definitions, &size.memory, &mut self.scratch, hook)
                .run_glyph(size.settings, outline, design_scale, program)?;
        let (own, metrics) = self.scratch.glyph.split_at(self.points.len() - first);
        self.points[first..].iter_mut().zip(own).for_each(|(point, node)| *point = node.current);
        Ok(if ignored_x { phantoms } else { std::array::from_fn(|index| metrics[index].current) })
    }

    /// Appends a simple glyph's points, and gives any glyph's phantom points.
    fn append_scaled(&mut self, size: &Size, outline: &Outline) -> Phantoms {
        match &outline.fine_points {
            Some(fine) => self
                .points
                .extend(fine.iter().map(|point| point.map(|part| size.scale(part).wrapping_add(32) >> 6))),
            None => self.points.extend(outline.points.iter().map(|point| point.map(|part| size.scale(part)))),
        }
        let mut phantoms = Phantoms::default();
        for phantom in phantoms.iter_mut().rev().take(outline.points.len()) {
            *phantom = self.points.pop().unwrap_or_default();
        }
        phantoms
    }

    fn fill_zone(&mut self, outline: &Outline, first: usize, phantoms: &Phantoms) {
        let zone = &mut self.scratch.glyph;
        let points = self.points[first..].iter().chain(phantoms);
        zone.clear();
        if outline.is_composite() {
            zone.extend(points.map(|&point| Node::new(point, point)));
        } else {
            zone.extend(points.zip(&outline.points).map(|(&point, &design)| Node::new(point, design)));
        }
        if let [.., left, right, top, bottom] = zone.as_mut_slice() {
            for coordinate in
                [&mut left.current.x, &mut right.current.x, &mut top.current.y, &mut bottom.current.y]
            {
                *coordinate = nearest_pixel(*coordinate);
            }
        }
    }
}

fn hinted_offset(size: &Size, offset: Point, rounded: bool) -> Point {
    let offset = offset.map(|part| size.scale(part));
    match (rounded, size.environment.version) {
        (false, _) => offset,
        (true, Version::V35) => offset.map(nearest_pixel),
        (true, Version::V40) => Point::new(offset.x, nearest_pixel(offset.y)),
    }
}
