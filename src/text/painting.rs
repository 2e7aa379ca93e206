//! Draws a layout in layers: its shadow, its stroke, and then the text itself.
//!
//! Within a layer, translucent ink that overlaps is [painted once](crate::image::Painted).

use super::Layout;
use super::pieces::{Piece, Source, Walk};
use crate::error::{Result, check_range};
use crate::glyphs::GlyphCache;
use crate::image::{Blend, Canvas, Ink, Overlap, Paint, Painted, PixelBox};
use crate::limits::MAX_SIZE;
use crate::render::{self, Effect, RenderOptions};
use crate::shape::{Point, Transform};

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
    /// How far a stroke reaches out from the edge of the ink, in pixels. Colour glyphs get none.
    pub stroke_width: f32,
    /// Red, green, blue and alpha. There is no stroke while the alpha is 0.
    pub stroke_color: [u8; 4],
    /// Draws every span in the paint's colour, as for a mask.
    pub ignore_span_colors: bool,
}

setters!(Decoration {
    with_underline(underline: bool),
    with_strike_through(strike_through: bool),
    with_shadow_color(shadow_color: [u8; 4]),
    with_shadow_offset(shadow_offset: Point),
    with_shadow_blur(shadow_blur: f32),
    with_stroke_width(stroke_width: f32),
    with_stroke_color(stroke_color: [u8; 4]),
    with_ignore_span_colors(ignore_span_colors: bool),
});

/// The passes that draw a layout.
pub(super) struct Layers<'a> {
    pub shadow: Option<Walk<'a>>,
    pub stroke: Option<Walk<'a>>,
    pub text: Walk<'a>,
}

impl Layout {
    /// Draws the layout with its top left corner, or the origin of its path, at `position`.
    pub fn draw(
        &self,
        cache: &GlyphCache,
        position: Point,
        decoration: &Decoration,
        canvas: &mut Canvas<'_>,
        paint: &Paint,
    ) -> Result<()> {
        let Layers { shadow, stroke, text } =
            self.layers(cache, position, decoration, Some(canvas.clip()))?;
        if paint.blend == Blend::Replace {
            // Glyphs' boxes overlap, so the whole box is cleared once.
            let cleared = self.pixel_box(cache, position, decoration)?.intersection(&canvas.clip());
            canvas.paint_area(cleared, [0; 3], paint);
        }
        let paint = paint.with_blend(Blend::Over);
        if let Some(shadow) = shadow {
            let paint = paint.with_color(decoration.shadow_color);
            shadow.paint(Ink::Silhouette, shadow.record(canvas, &paint)?.as_mut(), canvas, &paint)?;
        }
        if let Some(stroke) = stroke {
            let stroke_paint = paint.with_color(decoration.stroke_color);
            let mut painted = match text.is_translucent(&paint) {
                true => Some(stroke.around(&text, canvas, &paint)?),
                false => stroke.record(canvas, &stroke_paint)?,
            };
            stroke.paint(Ink::Silhouette, painted.as_mut(), canvas, &stroke_paint)?;
        }
        text.paint(Ink::OwnColors, text.record(canvas, &paint)?.as_mut(), canvas, &paint)
    }

    /// The pixels that [`draw`](Self::draw) can touch.
    pub fn pixel_box(
        &self,
        cache: &GlyphCache,
        position: Point,
        decoration: &Decoration,
    ) -> Result<PixelBox> {
        let Layers { shadow, stroke, text } = self.layers(cache, position, decoration, None)?;
        let mut layers = [shadow, stroke, Some(text)].into_iter().flatten();
        layers.try_fold(PixelBox::default(), |total, layer| Ok(total.union(&layer.pixel_box()?)))
    }

    /// The box of the lines and all their ink, with the layout's corner at the origin. It is never empty.
    pub fn page_box(&self, cache: &GlyphCache, decoration: &Decoration) -> Result<PixelBox> {
        let [width, height] = [self.width(), self.height()].map(|length| (length.ceil() as u32).max(1));
        let ink = self.pixel_box(cache, Point::ZERO, decoration)?;
        let is_straight = self.render.transform == Transform::IDENTITY && !self.frame.is_bent();
        Ok(if is_straight || ink.is_empty() { PixelBox::new(0, 0, width, height).union(&ink) } else { ink })
    }

    pub(super) fn layers<'a>(
        &'a self,
        cache: &'a GlyphCache,
        position: Point,
        decoration: &'a Decoration,
        clip: Option<PixelBox>,
    ) -> Result<Layers<'a>> {
        let &Decoration { stroke_width, shadow_blur, .. } = decoration;
        check_range("the stroke's width", stroke_width, 0.0, MAX_SIZE)?;
        let text = Walk {
            layout: self,
            cache,
            decoration,
            render: self.render,
            origin: position,
            clip,
            has_span_colors: !decoration.ignore_span_colors
                && self.styles.all.iter().any(|style| style.color.is_some()),
            has_color_glyphs: true,
        };
        let has_stroke = stroke_width > 0.0 && decoration.stroke_color[3] != 0;
        let stroked = match self.render.effect {
            _ if !has_stroke => self.render,
            Effect::Outline => self.render.with_effect_size(self.render.effect_size + 2.0 * stroke_width),
            _ => self.render.with_embolden(self.render.embolden + stroke_width),
        };
        let stroke = Walk { render: stroked, has_span_colors: false, has_color_glyphs: false, ..text };
        let blurred = RenderOptions { effect: Effect::Shadow, effect_size: shadow_blur, ..stroked };
        let shadow = Walk {
            render: if shadow_blur == 0.0 { stroked } else { blurred },
            origin: position + decoration.shadow_offset,
            has_span_colors: false,
            ..text
        };
        Ok(Layers {
            shadow: (decoration.shadow_color[3] != 0).then_some(shadow),
            stroke: has_stroke.then_some(stroke),
            text,
        })
    }
}

impl Walk<'_> {
    fn pixel_box(&self) -> Result<PixelBox> {
        let mut total = PixelBox::default();
        let plain = Walk { has_span_colors: false, ..*self };
        plain.visit(&mut |piece| piece.pixel_box(self.cache).map(|place| total = total.union(&place)))?;
        Ok(total)
    }

    fn is_translucent(&self, paint: &Paint) -> bool {
        let of_spans =
            self.layout.styles.all.iter().filter_map(|style| style.color).filter(|_| self.has_span_colors);
        of_spans.chain([paint.color]).any(|[.., alpha]| alpha != u8::MAX)
    }

    fn overlap(&self) -> Overlap {
        match self.render.effect {
            Effect::Fill | Effect::Outline => Overlap::SharpEdges,
            Effect::Glow | Effect::Shadow => Overlap::SoftEdges,
        }
    }

    fn blank_record(&self, canvas: &Canvas<'_>) -> Result<Painted> {
        Painted::new(self.pixel_box()?, canvas.clip(), self.render.mode.channels(), self.overlap())
    }

    /// A record of what this layer paints, unless its ink is opaque and so cannot get any darker.
    fn record(&self, canvas: &Canvas<'_>, paint: &Paint) -> Result<Option<Painted>> {
        self.is_translucent(paint).then(|| self.blank_record(canvas)).transpose()
    }

    /// A record that already holds `text`, so that this layer does not show through it.
    fn around(&self, text: &Self, canvas: &mut Canvas<'_>, paint: &Paint) -> Result<Painted> {
        let mut painted = self.blank_record(canvas)?;
        let mut nowhere = Canvas::new(&mut [], 0, 0, 0, Default::default())?;
        let text = Walk { has_color_glyphs: false, ..*text };
        text.paint(Ink::Silhouette, Some(&mut painted), &mut nowhere, paint).map(|()| painted)
    }

    fn paint(
        &self,
        ink: Ink,
        mut painted: Option<&mut Painted>,
        canvas: &mut Canvas<'_>,
        paint: &Paint,
    ) -> Result<()> {
        let clip = canvas.clip();
        self.visit(&mut |piece| {
            if let Some(window) = piece.window {
                canvas.set_clip(clip.intersection(&window));
            }
            let paint = paint.with_color(piece.color.unwrap_or(paint.color));
            let outcome = self.paint_piece(&piece, ink, painted.as_deref_mut(), canvas, &paint);
            canvas.set_clip(clip);
            outcome
        })
    }

    fn paint_piece(
        &self,
        piece: &Piece<'_>,
        ink: Ink,
        painted: Option<&mut Painted>,
        canvas: &mut Canvas<'_>,
        paint: &Paint,
    ) -> Result<()> {
        let options = piece.options;
        let Some(painted) = painted else {
            return match piece.source {
                Source::Glyphs(font, glyphs) => self.cache.draw_in(ink, font, glyphs, options, canvas, paint),
                Source::Field(field, origin) => render::draw(field, options, origin, canvas, paint),
            };
        };
        painted.set_window(piece.window);
        match piece.source {
            Source::Glyphs(font, glyphs) => {
                self.cache.draw_once((ink, painted), font, glyphs, options, canvas, paint)
            }
            Source::Field(field, origin) => {
                let draw = |alone: &mut Canvas<'_>, white: &Paint| {
                    render::draw(field, options, origin, alone, white)
                };
                painted.add(piece.pixel_box(self.cache)?, draw, canvas, paint)
            }
        }
    }
}
