//! Hints a glyph: scales its points, hints and places any components, and runs its program on the result.

use super::components::Hinted;
use super::outline::Phantoms;
use super::{Error, Event, Outline, Program, Size, Version};
use crate::sfnt::Point;
use glyphfield::interpreter::fixed::nearest_pixel;
use glyphfield::interpreter::{GlyphProgram, Node, Scratch, Work};

/// One thread's working memory. It stops allocating once it has seen its largest glyph.
#[derive(Default)]
pub struct Machine {
    scratch: Scratch,
    /// The points of the last glyph, without its phantom points.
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

    /// Scales an outline without hinting it.
    pub fn unhinted(&mut self, size: &Size, outline: &Outline) -> &[Point] {
        self.points.clear();
        self.phantoms = self.append_unhinted(size, outline);
        self.move_to_origin()
    }

    /// The advance width of the last glyph, in 1/64 pixel.
    pub fn advance(&self) -> i32 {
        let [left, right, ..] = self.phantoms;
        (right - left).x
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
        self.scratch.work = Work::default();
        self.phantoms = self.append_hinted(size, outline, program, hook)?;
        Ok(self.move_to_origin())
    }

    /// Shifts the points so that the left phantom point is at zero.
    fn move_to_origin(&mut self) -> &[Point] {
        let [left, ..] = self.phantoms;
        if left.x != 0 {
            for point in &mut self.points {
                point.x = point.x.wrapping_sub(left.x);
            }
        }
        &self.points
    }

    /// Appends a glyph's scaled points, those of components included, and gives its phantom points.
    fn append_unhinted(&mut self, size: &Size, outline: &Outline) -> Phantoms {
        let first = self.points.len();
        let mut phantoms = self.append_scaled(size, outline);
        for component in &outline.components {
            let start = self.points.len();
            let component_phantoms = self.append_unhinted(size, &component.outline);
            if component.lends_metrics {
                phantoms = component_phantoms;
            }
            component.place(&mut self.points[first..], start - first, |offset, _| scale_point(size, offset));
        }
        phantoms
    }

    /// Appends a glyph's hinted points, those of components included, and gives its phantom points.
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
            let component_phantoms = self.append_component(size, &component.outline)?;
            if component.lends_metrics {
                phantoms = component_phantoms;
            }
            component.place(&mut self.points[first..], start - first, |offset, rounded| {
                hinted_offset(size, offset, rounded)
            });
        }
        let count = self.points.len() - first;
        if count == 0 || (outline.is_composite() && program.is_empty()) {
            return Ok(phantoms);
        }
        self.fill_zone(outline, first, &phantoms);
        let program = GlyphProgram {
            code: program,
            last_points: outline.contour_ends(),
            is_composite: outline.is_composite(),
        };
        let ignored_x = size.run(&mut self.scratch, &program, hook)?.ignored_x;
        let (outline_nodes, phantom_nodes) = self.scratch.glyph.split_at(count);
        for (point, node) in self.points[first..].iter_mut().zip(outline_nodes) {
            *point = node.current;
        }
        // Under backward compatibility, hinting does not change a glyph's metrics.
        if !ignored_x {
            phantoms = std::array::from_fn(|index| phantom_nodes[index].current);
        }
        Ok(phantoms)
    }

    /// The same for a component, which may have been hinted at this size before.
    fn append_component(&mut self, size: &Size, outline: &Outline) -> Result<Phantoms, Error> {
        let Some(kept) = &outline.hinted else {
            return self.append_hinted(size, outline, &outline.program, None);
        };
        let hinted = kept.at(size, || {
            let start = self.points.len();
            let earlier_work = std::mem::take(&mut self.scratch.work);
            let phantoms = self.append_hinted(size, outline, &outline.program, None)?;
            let work = std::mem::replace(&mut self.scratch.work, earlier_work);
            Ok(Hinted { points: self.points.split_off(start), phantoms, work })
        })?;
        let too_long = |fault| Error::Instruction { program: Program::Glyph, offset: 0, fault };
        self.scratch.work.add(hinted.work).map_err(too_long)?;
        self.points.extend_from_slice(&hinted.points);
        Ok(hinted.phantoms)
    }

    /// Appends a simple glyph's scaled points, and gives any glyph's phantom points.
    fn append_scaled(&mut self, size: &Size, outline: &Outline) -> Phantoms {
        if let Some(fine_points) = &outline.fine_points {
            self.points.extend(fine_points.iter().map(|&point| scale_fine_point(size, point)));
        } else {
            self.points.extend(outline.points.iter().map(|&point| scale_point(size, point)));
        }
        let mut phantoms = Phantoms::default();
        for phantom in phantoms.iter_mut().rev().take(outline.points.len()) {
            *phantom = self.points.pop().unwrap_or_default();
        }
        phantoms
    }

    /// Makes the glyph zone from the points from `first` on, and rounds its phantom points as rasterisers do.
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
            left.current.x = nearest_pixel(left.current.x);
            right.current.x = nearest_pixel(right.current.x);
            top.current.y = nearest_pixel(top.current.y);
            bottom.current.y = nearest_pixel(bottom.current.y);
        }
    }
}

#[inline]
fn scale_point(size: &Size, point: Point) -> Point {
    point.map(|part| size.scale(part))
}

/// Scales a point in 1/64 font unit, and then rounds the extra six bits away.
#[inline]
fn scale_fine_point(size: &Size, point: Point) -> Point {
    point.map(|part| size.scale(part).wrapping_add(32) >> 6)
}

/// Scales a component's offset. Version 40 rounds it in y only.
fn hinted_offset(size: &Size, offset: Point, rounded: bool) -> Point {
    let offset = scale_point(size, offset);
    match (rounded, size.version()) {
        (false, _) => offset,
        (true, Version::V35) => offset.map(nearest_pixel),
        (true, Version::V40) => Point::new(offset.x, nearest_pixel(offset.y)),
    }
}
