//! Walks through what one layer of a layout is drawn from: runs of glyphs for the cache, and fields.

use super::pointing::{Stop, joined_extents};
use super::spans::Style;
use super::{Decoration, Layout, LayoutGlyph, Line};
use crate::error::Result;
use crate::field::ExactField;
use crate::glyphs::{Font, GlyphCache, PictureKind, PlacedGlyph};
use crate::image::PixelBox;
use crate::limits::MAX_IMAGE_OFFSET;
use crate::memory;
use crate::render::{self, Hinting, RenderOptions};
use crate::shape::{Point, Transform};
use std::ops::Range;

/// No glyph's ink lies this many ems from its line's band.
const MAX_OVERHANG: f32 = 8.0;
/// A batch is visited once it has this many glyphs.
const BATCH_GLYPHS: usize = 8192;

pub(super) enum Source<'a> {
    Glyphs(&'a Font, &'a [PlacedGlyph]),
    /// A field and the position of its origin.
    Field(&'a ExactField, Point),
}

pub(super) struct Piece<'a> {
    pub source: Source<'a>,
    pub options: &'a RenderOptions,
    /// Its span's.
    pub color: Option<[u8; 4]>,
    /// The part of it that has this colour, if it has several.
    pub window: Option<PixelBox>,
}

impl Piece<'_> {
    pub fn pixel_box(&self, cache: &GlyphCache) -> Result<PixelBox> {
        match self.source {
            Source::Glyphs(font, glyphs) => cache.pixel_box(font, glyphs, self.options),
            Source::Field(field, origin) => render::pixel_box(field, self.options, origin),
        }
    }
}

/// One pass over a layout.
#[derive(Clone, Copy)]
pub(super) struct Walk<'a> {
    pub layout: &'a Layout,
    pub cache: &'a GlyphCache,
    pub decoration: &'a Decoration,
    /// The layout's options, as this layer changes them.
    pub render: RenderOptions,
    /// Where the layout's corner goes.
    pub origin: Point,
    /// Lines far from it are left out.
    pub clip: Option<PixelBox>,
    pub has_span_colors: bool,
    pub has_color_glyphs: bool,
}

/// A style, and the part of the canvas that takes its colour, unless all does.
type Slice = (usize, Option<PixelBox>);
pub(super) type Slices = smallvec::SmallVec<[Slice; 2]>;
type Visitor<'a> = dyn FnMut(Piece<'_>) -> Result<()> + 'a;

/// Glyphs that wait to be visited together, since the cache draws a long run more quickly than its lines one by one.
struct Batch<'a, 'v> {
    walk: &'a Walk<'a>,
    visit: &'a mut Visitor<'v>,
    /// The first of them. All are drawn as it is.
    first: Option<&'a LayoutGlyph>,
    placed: Vec<PlacedGlyph>,
}

fn are_drawn_alike(one: &LayoutGlyph, other: &LayoutGlyph) -> bool {
    (one.font, one.style, one.direction) == (other.font, other.style, other.direction)
}

/// The one of some ligatures' bytes, which ascend, that a glyph belongs to.
pub(super) fn ligature_at<'a>(
    ligatures: &'a [Range<usize>],
    glyph: &LayoutGlyph,
) -> Option<&'a Range<usize>> {
    let cluster = glyph.cluster as usize;
    ligatures
        .get(ligatures.partition_point(|bytes| bytes.end <= cluster))
        .filter(|bytes| bytes.start <= cluster)
}

impl<'a> Batch<'a, '_> {
    fn add_line(&mut self, index: usize) -> Result<()> {
        let Walk { layout, cache, decoration, render, .. } = *self.walk;
        let unhinted = render.with_hinting(Hinting::None);
        for rules in layout.rules(cache, index, decoration)? {
            self.visit_field(&rules.field(render.size)?, rules.origin, &unhinted, &[(rules.style, None)])?;
        }
        let parted = self.walk.parted_ligatures(index)?;
        let Range { start: mut next, end } = layout.lines[index].glyphs;
        for joined in layout.joined(index)? {
            self.add_glyphs(index, &layout.glyphs[next..joined.glyphs.start], &parted)?;
            let glyphs = &layout.glyphs[joined.glyphs.clone()];
            let thickening = layout.styles.setting(glyphs[0].style as usize).thickening();
            let options = unhinted.with_embolden(render.embolden + thickening);
            self.visit_field(&joined.field, joined.origin, &options, &self.walk.slices(index, glyphs)?)?;
            next = joined.glyphs.end;
        }
        self.add_glyphs(index, &layout.glyphs[next..end], &parted)
    }

    /// Each `parted` ligature is set apart, since it is drawn once for each of its colours.
    fn add_glyphs(&mut self, line: usize, glyphs: &'a [LayoutGlyph], parted: &[Range<usize>]) -> Result<()> {
        let mut runs = glyphs.chunk_by(are_drawn_alike);
        if parted.is_empty() {
            return runs.try_for_each(|run| self.add_run(run));
        }
        let ligature_of = |glyph: &LayoutGlyph| ligature_at(parted, glyph);
        for part in runs.flat_map(|run| run.chunk_by(|a, b| ligature_of(a) == ligature_of(b))) {
            if ligature_of(&part[0]).is_some() {
                self.flush()?;
                self.add_run(part)?;
                self.flush_in(&self.walk.slices(line, part)?)?;
            } else {
                self.add_run(part)?;
            }
        }
        Ok(())
    }

    /// Adds one or more glyphs that are drawn alike.
    fn add_run(&mut self, run: &'a [LayoutGlyph]) -> Result<()> {
        let walk = self.walk;
        let is_alike = self.first.is_some_and(|first| are_drawn_alike(first, &run[0]));
        if !is_alike || self.placed.len() >= BATCH_GLYPHS {
            self.flush()?;
        }
        self.first = self.first.or(run.first());
        memory::reserve(&mut self.placed, run.len())?;
        let shown = run.iter().filter(|glyph| walk.shows(glyph));
        self.placed
            .extend(shown.map(|own| PlacedGlyph { glyph: own.glyph, position: walk.place(own.position) }));
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.first.map_or(Ok(()), |first| self.flush_in(&[(first.style as usize, None)]))
    }

    fn flush_in(&mut self, slices: &[Slice]) -> Result<()> {
        let Some(first) = self.first.take() else { return Ok(()) };
        let styles = &self.walk.layout.styles;
        let options =
            &styles.setting(first.style as usize).render_options(&self.walk.render, first.direction);
        for &(style, window) in slices {
            let source = Source::Glyphs(&styles.fonts[first.font as usize], &self.placed);
            (self.visit)(Piece { source, options, color: self.walk.color(style), window })?;
        }
        self.placed.clear();
        Ok(())
    }

    fn visit_field(
        &mut self,
        field: &ExactField,
        origin: Point,
        options: &RenderOptions,
        slices: &[Slice],
    ) -> Result<()> {
        self.flush()?;
        slices.iter().try_for_each(|&(style, window)| {
            let source = Source::Field(field, self.walk.place_field(origin));
            (self.visit)(Piece { source, options, color: self.walk.color(style), window })
        })
    }
}

impl Layout {
    /// Whether its lines run along rows of pixels.
    pub(super) fn is_level(&self) -> bool {
        self.frame.is_level() && self.render.transform == Transform::IDENTITY
    }
}

impl Walk<'_> {
    pub fn visit(&self, visit: &mut Visitor<'_>) -> Result<()> {
        self.origin.checked()?;
        let reach = |style: &Style| MAX_OVERHANG * style.setting.size + style.setting.baseline_shift.abs();
        let margin = self.layout.styles.all.iter().map(reach).fold(0.0, f32::max);
        let is_visible = |line: &Line| {
            let top = self.origin.y + line.top;
            let is_near = |clip: PixelBox| {
                top - margin < clip.bottom() as f32 && top + line.height + margin > clip.top as f32
            };
            !self.layout.is_level() || self.clip.is_none_or(is_near)
        };
        let mut batch = Batch { walk: self, visit, first: None, placed: Vec::new() };
        let lines = self.layout.lines.iter().enumerate();
        lines.filter(|(_, line)| is_visible(line)).try_for_each(|(index, _)| batch.add_line(index))?;
        batch.flush()
    }

    #[inline]
    pub fn shows(&self, glyph: &LayoutGlyph) -> bool {
        let is_color = || {
            self.layout.styles.fonts[glyph.font as usize].picture_kind(glyph.glyph)
                == Some(PictureKind::Color)
        };
        if glyph.is_picture { self.has_color_glyphs || !is_color() } else { !glyph.is_hidden }
    }

    pub fn color(&self, style: usize) -> Option<[u8; 4]> {
        self.layout.styles.all[style].color.filter(|_| self.has_span_colors)
    }

    /// From the layout to the canvas. The options' transform has y up.
    #[inline]
    pub fn place(&self, point: Point) -> Point {
        let Transform { xx, xy, yx, yy, .. } = self.render.transform;
        self.origin + Point::new(xx * point.x - xy * point.y, yy * point.y - yx * point.x)
    }

    /// A field goes on a whole row if the cache puts glyphs there.
    pub fn place_field(&self, origin: Point) -> Point {
        let Point { x, y } = self.place(origin);
        let is_on_row = self.render.transform.yx == 0.0 && !self.layout.frame.is_bent();
        Point::new(x, if is_on_row { y.round() } else { y })
    }

    fn can_slice(&self) -> bool {
        self.has_span_colors && self.layout.is_level()
    }

    /// The bytes of each of a line's ligatures whose graphemes differ in colour, ascending.
    pub fn parted_ligatures(&self, line: usize) -> Result<Vec<Range<usize>>> {
        if !self.can_slice() {
            return Ok(Vec::new());
        }
        let clusters = self.layout.stops(line)?.chunk_by(|_, next| next.is_inside_ligature);
        let is_parted = |stops: &&[Stop]| {
            stops.array_windows().any(|[one, next]| self.color(one.style) != self.color(next.style))
        };
        memory::collect(
            clusters.filter(is_parted).map(|stops| stops[0].text.start..stops[stops.len() - 1].text.end),
        )
    }

    /// The styles that some glyphs are painted in, with the columns of each. A ligature or a joined word takes the colour
    /// of each grapheme in the columns of that grapheme.
    pub fn slices(&self, line: usize, glyphs: &[LayoutGlyph]) -> Result<Slices> {
        let whole = Slices::from_iter([(glyphs[0].style as usize, None)]);
        if !self.can_slice() {
            return Ok(whole);
        }
        let stops = self.layout.stops(line)?;
        let starts = |offset: u32| stops.partition_point(|stop| stop.text.start < offset as usize);
        let clusters = glyphs.iter().map(|glyph| glyph.cluster);
        let (first, last) = (clusters.clone().min().unwrap_or(0), clusters.max().unwrap_or(0));
        let end = stops[starts(last + 1)..].iter().take_while(|stop| stop.is_inside_ligature).count()
            + starts(last + 1);
        let shown = &stops[starts(first)..end];
        if shown.iter().all(|stop| self.color(stop.style) == self.color(whole[0].0)) {
            return Ok(whole);
        }
        let extents =
            joined_extents(memory::collect(shown.iter().map(|stop: &Stop| (stop.extent(), stop.style)))?);
        let far = MAX_IMAGE_OFFSET as i32;
        let side = |index: usize| match extents.get(index) {
            _ if index == 0 => -far,
            Some((along, _)) => ((self.origin.x + along.start).round() as i32).clamp(-far, far),
            None => far,
        };
        let window = |index: usize| {
            PixelBox::new(side(index), -far, side(index + 1).abs_diff(side(index)), 2 * MAX_IMAGE_OFFSET)
        };
        Ok(extents.iter().enumerate().map(|(index, &(_, style))| (style, Some(window(index)))).collect())
    }
}
