//! Places a line's underlines and strike-throughs. They are drawn as fields, so that they take the same transform and
//! effects as its glyphs.

use super::pointing::joined_extents;
use super::{Decoration, Layout, Line};
use crate::error::Result;
use crate::field::ExactField;
use crate::glyphs::{GlyphCache, PlacedGlyph};
use crate::image::{Image, Ink, Paint, PixelBox, PixelFormat};
use crate::limits::{MAX_IMAGE_SIDE, MAX_POSITION};
use crate::memory;
use crate::render::RenderOptions;
use crate::shape::{Command, FillRule, Path, Point, Shape, Transform};
use std::ops::Range;

/// Coverage above this counts as a descender in an underline's way.
const IN_THE_WAY: u8 = 48;
/// No descender lies this many ems along the line from its glyph's origin.
const MAX_DESCENDER_EMS: f32 = 4.0;
/// An underline avoids only this many glyphs for each pixel of its length, so that text which spacing has heaped up is
/// not drawn again for every span in it.
const MAX_GLYPHS_PER_COLUMN: usize = 8;
/// A rule on a path is made of pieces this long, in pixels, up to this many.
const BENT_PIECE: f32 = 3.0;
const MAX_BENT_PIECES: usize = 4096;

/// One unbroken rule, as its upper and lower corner at two or more places along it.
pub(crate) type Strip = Vec<[Point; 2]>;

/// The rules of a part of a line that has one style.
pub(super) struct Rules {
    /// In pixels from the origin, with y down.
    pub strips: Vec<Strip>,
    /// A point of the layout, on a whole row.
    pub origin: Point,
    pub style: usize,
}

impl Rules {
    /// Their shape in the ems of a layout of this size, with y up.
    pub fn field(&self, size: f32) -> Result<ExactField> {
        let mut path = Path::new();
        for strip in &self.strips {
            let uppers = strip.iter().map(|&[upper, _]| upper);
            let lowers = strip.iter().rev().map(|&[_, lower]| lower);
            let sides = uppers.skip(1).chain(lowers).map(Command::Line);
            path.try_extend([Command::Move(strip[0][0])].into_iter().chain(sides).chain([Command::Close]))?;
        }
        path.check_room()?;
        let to_ems = Transform::scale(1.0 / size, -1.0 / size);
        ExactField::try_new(Shape::new(&path.transformed(&to_ems), FillRule::NonZero)?)
    }
}

/// Whole rows of pixels, counted down from a baseline.
#[derive(Clone, Copy)]
struct Band {
    top: f32,
    thickness: f32,
}

impl Layout {
    pub(super) fn rules(
        &self,
        cache: &GlyphCache,
        index: usize,
        decoration: &Decoration,
    ) -> Result<Vec<Rules>> {
        let line = &self.lines[index];
        let asked = |style: usize| {
            let own = &self.styles.all[style];
            [
                own.underline.unwrap_or(decoration.underline),
                own.strike_through.unwrap_or(decoration.strike_through),
            ]
        };
        let writing = line.left..line.left + line.width;
        let parts = match self.styles.has_spans() {
            true => {
                let ruled = self.stops(index)?.iter().filter(|stop| asked(stop.style) != [false; 2]);
                joined_extents(memory::collect(ruled.map(|stop| (stop.extent(), stop.style)))?)
            }
            false => Vec::from_iter((asked(0) != [false; 2]).then(|| (writing.clone(), 0))),
        };
        let within = |along: f32| along.max(writing.start).min(writing.end);
        let parts = parts.into_iter().map(|(along, style)| (within(along.start)..within(along.end), style));
        let written = parts.filter(|(along, _)| !along.is_empty());
        memory::try_collect(
            written.map(|(along, style)| self.rules_of_part(cache, line, along, style, asked(style))),
        )
    }

    fn rules_of_part(
        &self,
        cache: &GlyphCache,
        line: &Line,
        along: Range<f32>,
        style: usize,
        [is_underlined, is_struck]: [bool; 2],
    ) -> Result<Rules> {
        let setting = self.styles.setting(style);
        let size = setting.size;
        let metrics = self.styles.fonts[self.styles.first_font(style)].metrics();
        let band = |height: f32, thickness: f32| Band {
            top: (-height * size).round(),
            thickness: (thickness * size).round().clamp(1.0, size.max(1.0)),
        };
        // A column is struck through its middle, and underlined on its left.
        let (strike_height, underline_height) = match self.frame.is_vertical() {
            true => (0.5 * metrics.strike_thickness, -0.5 - metrics.underline_thickness),
            false => (metrics.strike_position, metrics.underline_position),
        };
        let start = Point::new(along.start, (line.baseline - setting.baseline_shift).round());
        let length = along.end - along.start;
        let mut strips = Vec::new();
        let mut add = |along, band| memory::push(&mut strips, self.strip(start, along, band)?);
        if is_struck {
            add(0.0..length, band(strike_height, metrics.strike_thickness))?;
        }
        if is_underlined {
            let band = band(underline_height, metrics.underline_thickness);
            let band = Band { top: band.top.max(1.0), ..band };
            match self.frame.is_level() {
                true => {
                    for stretch in self.clear_stretches(cache, line, start, length, size, band)? {
                        add(stretch, band)?;
                    }
                }
                false => add(0.0..length, band)?,
            }
        }
        Ok(Rules { strips, origin: self.rule_origin(start), style })
    }

    /// Drawing rounds the origin to a row, which would move a rule that is not level.
    fn rule_origin(&self, start: Point) -> Point {
        let Point { x, y } = self.frame.place(start);
        Point::new(x, y.round())
    }

    /// A stretch of a band, which are both measured from the straight point `start`.
    fn strip(&self, start: Point, along: Range<f32>, band: Band) -> Result<Strip> {
        let length = along.end - along.start;
        let pieces =
            if self.frame.is_bent() { ((length / BENT_PIECE) as usize).clamp(1, MAX_BENT_PIECES) } else { 1 };
        let origin = self.rule_origin(start);
        let corner = |piece: usize, down: f32| {
            let offset = Point::new(along.start + length * piece as f32 / pieces as f32, down);
            if self.frame.is_level() { offset } else { self.frame.place(start + offset) - origin }
        };
        memory::collect(
            (0..=pieces).map(|piece| [corner(piece, band.top), corner(piece, band.top + band.thickness)]),
        )
    }

    /// The stretches of a band that keep their own thickness away from any ink.
    fn clear_stretches(
        &self,
        cache: &GlyphCache,
        line: &Line,
        start: Point,
        length: f32,
        size: f32,
        band: Band,
    ) -> Result<Vec<Range<f32>>> {
        let clearance = band.thickness.max(0.07 * size);
        let mut stretches = Vec::new();
        let mut add = |start: f32, end: f32| {
            memory::extend(&mut stretches, (end - start >= 1.5 * clearance).then_some(start..end))
        };
        let mut clear_from = 0.0;
        let columns = length.clamp(0.0, MAX_POSITION).ceil() as u32;
        for first in (0..columns).step_by(MAX_IMAGE_SIDE as usize) {
            let width = (columns - first).min(MAX_IMAGE_SIDE);
            let place = PixelBox::new(first as i32, band.top as i32, width, band.thickness as u32);
            let ink = self.ink_in(cache, line, start, place, MAX_DESCENDER_EMS * size)?;
            let is_blocked = |&column: &usize| {
                ink.pixels()[column..].iter().step_by(ink.stride()).any(|&value| value > IN_THE_WAY)
            };
            for column in (0..ink.stride()).filter(is_blocked).map(|column| (first as usize + column) as f32)
            {
                add(clear_from, column - clearance)?;
                clear_from = column + 1.0 + clearance;
            }
        }
        add(clear_from, length)?;
        Ok(stretches)
    }

    /// The coverage of a line's glyphs in a `place` that is measured from `start`. Those beyond `reach` are left out.
    fn ink_in(
        &self,
        cache: &GlyphCache,
        line: &Line,
        start: Point,
        place: PixelBox,
        reach: f32,
    ) -> Result<Image> {
        let glyphs = &self.glyphs[line.glyphs.clone()];
        let first_beyond = |x: f32| glyphs.partition_point(|glyph| glyph.position.x - start.x < x);
        let near = first_beyond(place.left as f32 - reach)..first_beyond(place.right() as f32 + reach);
        let render = RenderOptions { transform: Transform::IDENTITY, ..self.render };
        let mut ink = Image::new(place, PixelFormat::Grey8)?;
        let most = MAX_GLYPHS_PER_COLUMN * (place.width as usize + 2 * reach as usize);
        for glyph in glyphs.get(near).unwrap_or(glyphs).iter().take(most).filter(|glyph| glyph.is_drawn()) {
            let font = &self.styles.fonts[glyph.font as usize];
            let options = self.styles.setting(glyph.style as usize).render_options(&render, glyph.direction);
            let placed = [PlacedGlyph { glyph: glyph.glyph, position: glyph.position - start }];
            cache.draw_in(Ink::Silhouette, font, &placed, &options, &mut ink.canvas(), &Paint::default())?;
        }
        Ok(ink)
    }
}
