//! Draws a layout: first its shadow, and then its glyphs, underlines and strike-throughs.
//!
//! Glyphs go through the cache. A line's rules are made into a field, so that they take the same transform and effects.

use super::{Layout, Line};
use crate::error::Result;
use crate::field::ExactField;
use crate::glyphs::{GlyphCache, PlacedGlyph};
use crate::image::{Blend, Canvas, Image, Ink, Paint, PixelBox, PixelFormat};
use crate::limits::MAX_IMAGE_SIDE;
use crate::memory;
use crate::render::{self, Effect, Hinting, RenderOptions};
use crate::shape::{Command, FillRule, Path, Point, Shape, Transform};

/// Coverage above this counts as a descender in an underline's way.
const IN_THE_WAY: u8 = 48;
/// No glyph's ink lies this many ems from its line's band.
const MAX_OVERHANG: f32 = 8.0;

/// What is drawn with a text besides its glyphs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Decoration {
    /// A line under the text, with gaps for descenders.
    pub underline: bool,
    /// A line through the text.
    pub strike_through: bool,
    /// Red, green, blue and alpha. There is no shadow while the alpha is 0.
    pub shadow_color: [u8; 4],
    /// In pixels, with y down.
    pub shadow_offset: Point,
    /// How far the shadow's edge fades on each side, in pixels.
    pub shadow_blur: f32,
}

setters!(Decoration {
    with_underline(underline: bool),
    with_strike_through(strike_through: bool),
    with_shadow_color(shadow_color: [u8; 4]),
    with_shadow_offset(shadow_offset: Point),
    with_shadow_blur(shadow_blur: f32),
});

/// One piece of a drawing.
enum Piece<'a> {
    Glyphs(&'a crate::Font, &'a [PlacedGlyph]),
    /// A field and the position of its origin.
    Rules(&'a ExactField, Point),
}

/// Takes a piece, the options to draw it with, and the shadow's colour if it is part of that.
type Visitor<'a> = dyn FnMut(Piece<'_>, &RenderOptions, Option<[u8; 4]>) -> Result<()> + 'a;

impl Layout {
    /// Draws the layout with its top left corner at `position`.
    pub fn draw(
        &self,
        cache: &GlyphCache,
        position: Point,
        decoration: &Decoration,
        canvas: &mut Canvas<'_>,
        paint: &Paint,
    ) -> Result<()> {
        if paint.blend == Blend::Replace {
            // Glyphs' boxes overlap, so the whole box is cleared once.
            canvas.paint_area(
                self.pixel_box(cache, position, decoration)?.intersection(&canvas.clip()),
                [0; 3],
                paint,
            );
        }
        let clip = canvas.clip();
        self.each_piece(cache, position, decoration, Some(clip), &mut |piece, options, shadow| {
            let paint = Paint { color: shadow.unwrap_or(paint.color), blend: Blend::Over, ..*paint };
            let ink = if shadow.is_some() { Ink::Silhouette } else { Ink::OwnColors };
            match piece {
                Piece::Glyphs(font, glyphs) => cache.draw_in(ink, font, glyphs, options, canvas, &paint),
                Piece::Rules(field, origin) => render::draw(field, options, origin, canvas, &paint),
            }
        })
    }

    /// The pixels that [`draw`](Self::draw) can touch.
    pub fn pixel_box(
        &self,
        cache: &GlyphCache,
        position: Point,
        decoration: &Decoration,
    ) -> Result<PixelBox> {
        let mut total = PixelBox::default();
        self.each_piece(cache, position, decoration, None, &mut |piece, options, _| {
            total = total.union(&match piece {
                Piece::Glyphs(font, glyphs) => cache.pixel_box(font, glyphs, options)?,
                Piece::Rules(field, origin) => render::pixel_box(field, options, origin)?,
            });
            Ok(())
        })?;
        Ok(total)
    }

    /// The box of the lines and all their ink, with the layout's corner at the origin. It is never empty.
    pub fn page_box(&self, cache: &GlyphCache, decoration: &Decoration) -> Result<PixelBox> {
        let lines = PixelBox::new(0, 0, (self.width.ceil() as u32).max(1), (self.height() as u32).max(1));
        let ink = self.pixel_box(cache, Point::ZERO, decoration)?;
        Ok(if self.render.transform == Transform::IDENTITY || ink.is_empty() {
            lines.union(&ink)
        } else {
            ink
        })
    }

    /// Visits the shadow's pieces, with its colour, and then the text's. Lines far from `clip` are left out.
    fn each_piece(
        &self,
        cache: &GlyphCache,
        position: Point,
        decoration: &Decoration,
        clip: Option<PixelBox>,
        visit: &mut Visitor<'_>,
    ) -> Result<()> {
        let effect = if decoration.shadow_blur == 0.0 {
            (self.render.effect, self.render.effect_size)
        } else {
            (Effect::Shadow, decoration.shadow_blur)
        };
        let shadow = (
            RenderOptions { effect: effect.0, effect_size: effect.1, ..self.render },
            decoration.shadow_offset,
            Some(decoration.shadow_color),
        );
        let layers = [shadow, (self.render, Point::ZERO, None)];
        let flip = Transform::scale(1.0, -1.0);
        let turn = flip.then(&self.render.transform).then(&flip);
        for (options, offset, color) in layers.into_iter().skip(usize::from(decoration.shadow_color[3] == 0))
        {
            let origin = (position + offset).checked()?;
            let place = |point: Point| origin + turn.apply_to_vector(point);
            let is_visible = |line: &&Line| {
                let top = origin.y + line.top;
                let margin = MAX_OVERHANG * options.size;
                let is_near = |clip: PixelBox| {
                    top - margin < clip.bottom() as f32 && top + line.height + margin > clip.top as f32
                };
                options.transform != Transform::IDENTITY || clip.is_none_or(is_near)
            };
            for line in self.lines.iter().filter(is_visible) {
                if decoration.underline || decoration.strike_through {
                    let options = RenderOptions { hinting: Hinting::None, ..options };
                    let mut baseline = place(Point::new(line.left, line.baseline));
                    if options.transform.yx == 0.0 {
                        baseline.y = baseline.y.round();
                    }
                    visit(Piece::Rules(&self.rules(cache, line, decoration)?, baseline), &options, color)?;
                }
                self.each_run(line, place, |font, glyphs| {
                    visit(Piece::Glyphs(font, glyphs), &options, color)
                })?;
            }
        }
        Ok(())
    }

    fn each_run(
        &self,
        line: &Line,
        place: impl Fn(Point) -> Point,
        mut visit: impl FnMut(&crate::Font, &[PlacedGlyph]) -> Result<()>,
    ) -> Result<()> {
        self.glyphs[line.glyphs.clone()].chunk_by(|a, b| a.font == b.font).try_for_each(|run| {
            let shown = run.iter().filter(|glyph| glyph.is_picture || !glyph.is_hidden);
            let mut placed = memory::with_capacity(run.len())?;
            placed.extend(
                shown.map(|glyph| PlacedGlyph { glyph: glyph.glyph, position: place(glyph.position) }),
            );
            visit(&self.fonts[run[0].font as usize], &placed)
        })
    }

    /// A line's underline and strike-through on whole rows of pixels, in ems from the left end of its baseline.
    fn rules(&self, cache: &GlyphCache, line: &Line, decoration: &Decoration) -> Result<ExactField> {
        let metrics = self.fonts[0].metrics();
        let size = self.render.size;
        let rows = |top: f32, thickness: f32| {
            ((-top * size).round(), (thickness * size).round().clamp(1.0, size.max(1.0)))
        };
        let mut path = Path::new();
        let mut add = |(left, right): (f32, f32), (top, thickness): (f32, f32)| {
            path.move_to((left, top))
                .line_to((right, top))
                .line_to((right, top + thickness))
                .line_to((left, top + thickness))
                .close();
        };
        if decoration.strike_through {
            add((0.0, line.width), rows(metrics.strike_position, metrics.strike_thickness));
        }
        if decoration.underline {
            let (top, thickness) = rows(metrics.underline_position, metrics.underline_thickness);
            let band = (top.max(1.0), thickness);
            let stretches = self.clear_stretches(cache, line, band)?;
            // Each has five commands, in a path that grows by doubling and is then copied.
            memory::check_room(stretches.len(), 15 * size_of::<Command>())?;
            stretches.into_iter().for_each(|stretch| add(stretch, band));
        }
        ExactField::try_new(Shape::new(
            &path.transformed(&Transform::scale(1.0 / size, -1.0 / size)),
            FillRule::NonZero,
        )?)
    }

    /// The stretches of a band under the baseline that keep their own thickness away from any ink.
    fn clear_stretches(
        &self,
        cache: &GlyphCache,
        line: &Line,
        (top, thickness): (f32, f32),
    ) -> Result<Vec<(f32, f32)>> {
        let options = RenderOptions { transform: Transform::IDENTITY, ..self.render };
        let clearance = thickness.max(0.07 * self.render.size);
        let mut stretches = Vec::new();
        let mut start = 0.0;
        let mut add = |start: f32, end: f32| {
            memory::extend(&mut stretches, (end - start >= 1.5 * clearance).then_some((start, end)))
        };
        let columns = line.width.clamp(0.0, crate::limits::MAX_POSITION).ceil() as u32;
        for first in (0..columns).step_by(MAX_IMAGE_SIDE as usize) {
            let place = PixelBox::new(
                first as i32,
                top as i32,
                (columns - first).min(MAX_IMAGE_SIDE),
                thickness as u32,
            );
            let mut band = Image::new(place, PixelFormat::Grey8)?;
            self.each_run(
                line,
                |point| point - Point::new(line.left, line.baseline),
                |font, glyphs| {
                    cache.draw_in(
                        Ink::Silhouette,
                        font,
                        glyphs,
                        &options,
                        &mut band.canvas(),
                        &Paint::default(),
                    )
                },
            )?;
            let is_blocked = |&column: &usize| {
                band.pixels()[column..].iter().step_by(band.stride()).any(|&value| value > IN_THE_WAY)
            };
            for column in (0..band.stride()).filter(is_blocked).map(|column| (first as usize + column) as f32)
            {
                add(start, column - clearance)?;
                start = column + 1.0 + clearance;
            }
        }
        add(start, line.width)?;
        Ok(stretches)
    }
}
