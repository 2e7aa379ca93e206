//! One quad, and how it is made from a glyph's record in an atlas or from a piece of a rule.

use super::placed::{PageGlyph, PageRule};
use crate::atlas::{AtlasBitmap, AtlasGlyph, Content, Padding};
use crate::error::{Result, ensure};
use crate::image::PixelBox;
use crate::msdf::Texture;
use crate::render::Effect;
use crate::shape::{Point, Rect, Transform};

/// Four corners, the texels that are stretched between them, and how those become colour.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Quad {
    /// Top left, top right, bottom left and bottom right, which is a triangle strip. In pixels, with y down.
    pub corners: [Point; 4],
    /// The sides of what it shows, in texels with y down. The first corner has the least x and y.
    pub texels: Rect,
    /// The same from 0 to 1. These no longer hold once a dynamic atlas has grown.
    pub uv: Rect,
    /// The index of its texture.
    pub page: u32,
    /// What its texels hold.
    pub content: Content,
    /// Red, green, blue and alpha, not premultiplied. A colour glyph has white, with the text's alpha.
    pub color: [u8; 4],
    /// A sampled distance from 0 to 1, times this and plus the offset, is pixels inside the emboldened edge.
    pub distance_scale: f32,
    /// See [`distance_scale`](Self::distance_scale).
    pub distance_offset: f32,
    /// What is drawn from that distance. Any other content has its effect drawn already.
    pub effect: Effect,
    /// The effect's width or radius in pixels.
    pub effect_size: f32,
    /// The byte offset of the first character that its glyph shows. A rule has none.
    pub cluster: Option<u32>,
}

fn corners_of(rect: Rect) -> [Point; 4] {
    let Rect { x_min, y_min, x_max, y_max } = rect;
    [Point::new(x_min, y_min), Point::new(x_max, y_min), Point::new(x_min, y_max), Point::new(x_max, y_max)]
}

fn sides_of(place: PixelBox) -> Rect {
    Rect::new(place.left as f32, place.top as f32, place.right() as f32, place.bottom() as f32)
}

impl Quad {
    fn showing(glyph: &PageGlyph<'_>, content: Content) -> Self {
        let [.., alpha] = glyph.color;
        let (content, color) = match content {
            // Alpha is the last channel, so a colour glyph's texels also serve as its coverage.
            Content::Color if glyph.is_silhouette => (Content::Coverage, glyph.color),
            Content::Color => (content, [u8::MAX, u8::MAX, u8::MAX, alpha]),
            _ => (content, glyph.color),
        };
        Self { content, color, cluster: Some(glyph.cluster), ..Self::default() }
    }

    /// Shows a bitmap, one texel to a pixel. Its texels count from its tile's corner.
    pub(super) fn of_bitmap(glyph: &PageGlyph<'_>, bitmap: &AtlasBitmap) -> Self {
        Self {
            corners: corners_of(sides_of(bitmap.pixels)),
            texels: sides_of(PixelBox { left: 0, top: 0, ..bitmap.pixels }),
            ..Self::showing(glyph, bitmap.content)
        }
    }

    /// Shows a glyph of `texture` at any size and angle, less its `outer` padding in texels. Its texels count from its
    /// tile's corner.
    pub(super) fn of_glyph(
        glyph: &PageGlyph<'_>,
        record: &AtlasGlyph,
        texture: &Texture,
        outer: Padding,
    ) -> Result<Self> {
        let width = record.place.width as f32;
        let height = record.place.height as f32;
        // Sampling is only safe between the outermost texels' centres.
        let [left, top, right, bottom] =
            [outer.left, outer.top, outer.right, outer.bottom].map(|side| side.max(0.0) + 0.5);
        let texels = Rect::new(left, top, width - right, height - bottom);
        let texel_ems = record.plane.width() / width;
        let to_ems = Transform {
            dx: record.plane.x_min,
            dy: record.plane.y_max,
            ..Transform::scale(texel_ems, -texel_ems)
        };
        let to_page = to_ems.then(&glyph.to_page());
        let content = match texture.kind().is_distance() {
            true => Content::Distance,
            false if record.is_color => Content::Color,
            false => Content::Coverage,
        };
        let quad = Self {
            corners: corners_of(texels).map(|corner| to_page.apply(corner)),
            texels,
            page: record.page,
            ..Self::showing(glyph, content)
        };
        if content == Content::Distance {
            return quad.with_distances(glyph, texture, to_page.determinant().abs().sqrt());
        }
        let is_emboldened = glyph.options.embolden != 0.0 && !record.is_color;
        ensure!(
            !is_emboldened && glyph.options.effect == Effect::Fill,
            Unsupported,
            "synthetic bold, emboldening, strokes, blur and effects need an atlas of distances, or a dynamic one"
        );
        Ok(quad)
    }

    fn with_distances(self, glyph: &PageGlyph<'_>, texture: &Texture, texel_pixels: f32) -> Result<Self> {
        let options = &glyph.options;
        let inward_effect = if options.effect == Effect::Glow { 0.0 } else { options.effect_reach() };
        let edge = texture.edge_value();
        // The range, in pixels, that reaches this much further than the effect on both sides of the edge.
        let needed_range = |margin: f32| {
            let outwards = options.effect_reach() + options.embolden + margin;
            let inwards = inward_effect - options.embolden + margin;
            (outwards / edge).max(inwards / (1.0 - edge))
        };
        ensure!(
            edge > 0.0 && edge < 1.0,
            FieldRange,
            "the atlas's range of distances must reach both sides of the outline"
        );
        let range = texture.range() * texel_pixels;
        // An edge within the last half texel of the range is interpolated with clamped values, and comes out ragged.
        let is_plain = options.effect_reach() == 0.0 && options.embolden == 0.0;
        let least_range = needed_range(if is_plain { 0.0 } else { 0.5 * texel_pixels });
        ensure!(
            least_range <= range,
            FieldRange,
            "this emboldening, stroke, blur or effect needs an atlas with a range of {}, not {}",
            (least_range / texel_pixels).ceil(),
            texture.range()
        );
        // If the range ended within the edge's own ramp, a haze would fill the whole quad. A steeper ramp avoids that.
        let distance_scale = range.max(needed_range(0.5));
        Ok(Self {
            distance_scale,
            distance_offset: options.embolden - edge * distance_scale,
            effect: options.effect,
            effect_size: if options.effect == Effect::Fill { 0.0 } else { options.effect_size },
            ..self
        })
    }

    /// A quad for each piece of a rule, moved down by `shift`.
    pub(super) fn of_rule(rule: &PageRule, shift: f32) -> impl Iterator<Item = Self> {
        rule.strip.array_windows().map(move |&[[top_left, bottom_left], [top_right, bottom_right]]| Self {
            corners: [top_left, top_right, bottom_left, bottom_right]
                .map(|corner| corner + Point::new(0.0, shift)),
            content: Content::Solid,
            color: rule.color,
            ..Self::default()
        })
    }

    /// The part of a level quad that lies in a window's columns, if any does. A slanted one is cut along its slant.
    pub(super) fn within(self, window: PixelBox) -> Option<Self> {
        let [top_left, top_right, bottom_left, bottom_right] = self.corners;
        let left = 0.5 * (top_left.x + bottom_left.x);
        let width = top_right.x - top_left.x;
        let start = (window.left as f32 - left).max(0.0);
        let end = (window.right() as f32 - left).min(width);
        let from_left = Point::new(start, 0.0);
        let from_right = Point::new(end - width, 0.0);
        let texel = |along: f32| self.texels.x_min + along * (self.texels.width() / width);
        (start < end).then(|| Self {
            corners: [
                top_left + from_left,
                top_right + from_right,
                bottom_left + from_left,
                bottom_right + from_right,
            ],
            texels: Rect { x_min: texel(start), x_max: texel(end), ..self.texels },
            ..self
        })
    }

    /// Moves its texels to their tile's place on a texture.
    pub(super) fn locate(&mut self, place: PixelBox, texture: &Texture) {
        let Rect { x_min, y_min, x_max, y_max } = self.texels;
        let left = place.left as f32;
        let top = place.top as f32;
        let width = texture.width() as f32;
        let height = texture.height() as f32;
        self.texels = Rect::new(x_min + left, y_min + top, x_max + left, y_max + top);
        let Rect { x_min, y_min, x_max, y_max } = self.texels;
        self.uv = Rect::new(x_min / width, y_min / height, x_max / width, y_max / height);
    }
}
