//! Measures one glyph's box in an atlas, from its ink and the texture's range, and draws its texels.

use crate::error::{Result, check_range, ensure};
use crate::glyphs::{Font, PictureKind};
use crate::image::{Image, Paint, PixelBox, PixelFormat};
use crate::limits::{MAX_IMAGE_SIDE, MAX_SIZE, MIN_ATLAS_SIZE};
use crate::msdf::{Texture, TextureKind, TextureOptions};
use crate::render::{Pictures, RenderOptions};
use crate::shape::{Point, Rect, Transform};

/// Where a glyph lies in an atlas, and where its quad lies from the pen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AtlasGlyph {
    /// The glyph's id.
    pub glyph: u32,
    /// The index of its page.
    pub page: u32,
    /// How far it moves the pen, in ems.
    pub advance: f32,
    /// Its texels, with y down. Empty for a space.
    pub place: PixelBox,
    /// The outer sides of those texels, in ems from the pen with y up.
    pub plane: Rect,
    /// Its texels have colours of their own, so they are not to be tinted. Only a colour atlas has such glyphs.
    pub is_color: bool,
}

#[derive(Clone, Copy)]
pub(super) struct TileStyle {
    size: f32,
    pub texture: TextureOptions,
    padding: u32,
}

impl TileStyle {
    pub fn new(size: f32, texture: TextureOptions, padding: u32) -> Result<Self> {
        check_range("the size", size, MIN_ATLAS_SIZE, MAX_SIZE)?;
        texture.check()?;
        Ok(Self { size, texture, padding })
    }

    /// How glyphs are drawn, if the texels hold colour.
    fn color_options(&self) -> Option<RenderOptions> {
        let options =
            RenderOptions::new(self.size).with_pictures(Pictures::Color).with_palette(self.texture.palette);
        (self.texture.kind == TextureKind::Color).then_some(options)
    }

    /// The box round a glyph's ink, in texels from the pen with y up.
    fn ink(&self, font: &Font, glyph: u32) -> Result<Rect> {
        if let Some(options) = self.color_options() {
            let place = font.pixel_box(glyph, &options, Point::ZERO)?;
            return Ok(Rect::new(
                place.left as f32,
                -place.bottom() as f32,
                place.right() as f32,
                -place.top as f32,
            ));
        }
        let outline = font.outline(glyph)?;
        outline.check_room()?;
        let ink = outline.bounds();
        Ok(if ink.is_empty() { ink } else { Transform::scale(self.size, self.size).apply_to_rect(ink) })
    }

    /// A glyph's record, without its place on a page.
    pub fn measure(&self, font: &Font, glyph: u32) -> Result<AtlasGlyph> {
        let picture = self.color_options().and_then(|options| font.picture_traits(glyph, &options));
        let record = AtlasGlyph {
            glyph,
            advance: picture.and_then(|traits| traits.advance).unwrap_or(font.advance(glyph)?),
            is_color: picture.is_some_and(|traits| traits.kind == PictureKind::Color),
            ..AtlasGlyph::default()
        };
        let ink = self.ink(font, glyph)?;
        if ink.is_empty() {
            return Ok(record);
        }
        // Sampling is only safe between the outermost texels' centres, which adds half a texel.
        let outside = 0.5 * self.texture.range - self.texture.range_middle;
        let reach = if self.texture.kind.is_distance() { outside.max(0.0) } else { 0.5 };
        let needed = ink.grown(reach + 0.5 + self.padding as f32 - 1e-3);
        // The origin lies on a texel's corner, so that whole-pixel formats place every glyph exactly.
        let texels =
            Rect::new(needed.x_min.floor(), needed.y_min.floor(), needed.x_max.ceil(), needed.y_max.ceil());
        ensure!(
            texels.longer_side() <= MAX_IMAGE_SIDE as f32,
            LimitExceeded,
            "glyph {glyph} needs more than {MAX_IMAGE_SIDE} texels a side"
        );
        Ok(AtlasGlyph {
            place: PixelBox::new(0, 0, texels.width() as u32, texels.height() as u32),
            plane: Transform::scale(1.0 / self.size, 1.0 / self.size).apply_to_rect(texels),
            ..record
        })
    }

    pub fn draw(&self, font: &Font, record: &AtlasGlyph) -> Result<Texture> {
        let dx = (-record.plane.x_min * self.size).round();
        let dy = (record.plane.y_max * self.size).round();
        if let Some(options) = self.color_options() {
            let [red, green, blue] = if record.is_color { self.texture.foreground } else { [u8::MAX; 3] };
            let mut image = Image::new(PixelBox { left: 0, top: 0, ..record.place }, PixelFormat::Rgba8)?;
            let paint = Paint::new([red, green, blue, u8::MAX]);
            font.draw(record.glyph, &options, Point::new(dx, dy), &mut image.canvas(), &paint)?;
            let mut texture = Texture::blank(image.width(), image.height(), &self.texture)?;
            texture.fill_from_bytes(image.pixels(), 1);
            return Ok(texture);
        }
        let transform = Transform { dx, dy, ..Transform::scale(self.size, -self.size) };
        Texture::new(
            &font.shape(record.glyph)?,
            record.place.width,
            record.place.height,
            &transform,
            &self.texture,
        )
    }
}
