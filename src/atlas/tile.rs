//! Measures one glyph's box in an atlas, from its ink and the texture's range, and draws its texels.

use super::AtlasOptions;
use super::frame::{Extent, Frame, Ink};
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
    /// The index of its font, in an atlas that was made from several at once.
    pub font: u32,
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
    /// Texels per em of the font, with its scale.
    size: f32,
    scale: f32,
    pub texture: TextureOptions,
    frame: Frame,
}

impl TileStyle {
    pub fn new(size: f32, texture: TextureOptions, padding: u32) -> Result<Self> {
        let style =
            Self::scaled(&AtlasOptions::default().with_texture(texture).with_padding(padding), size, 1.0)?;
        texture.check()?;
        Ok(style)
    }

    /// The style of a font that is drawn `scale` times as large as an atlas of `size` texels per em.
    pub fn scaled(options: &AtlasOptions, size: f32, scale: f32) -> Result<Self> {
        let name = if scale == 1.0 { "the size" } else { "the size times a font's scale" };
        check_range(name, size * scale, MIN_ATLAS_SIZE, MAX_SIZE)?;
        Ok(Self {
            size: size * scale,
            scale,
            texture: options.texture_at(size),
            frame: Frame::new(options, size),
        })
    }

    /// How glyphs are drawn, if the texels hold colour.
    fn color_options(&self) -> Option<RenderOptions> {
        let options =
            RenderOptions::new(self.size).with_pictures(Pictures::Color).with_palette(self.texture.palette);
        (self.texture.kind == TextureKind::Color).then_some(options)
    }

    /// What a glyph's box must hold. A space has nothing.
    pub fn ink(&self, font: &Font, glyph: u32) -> Result<Option<Ink>> {
        let bounds = if let Some(options) = self.color_options() {
            let place = font.pixel_box(glyph, &options, Point::ZERO)?;
            let texels =
                Rect::new(place.left as f32, -place.bottom() as f32, place.right() as f32, -place.top as f32);
            self.in_ems(texels)
        } else {
            let outline = font.outline(glyph)?;
            outline.check_room()?;
            outline.bounds()
        };
        let scaling = Transform::scale(self.scale, self.scale);
        Ok((!bounds.is_empty()).then(|| Ink::new(scaling.apply_to_rect(bounds))))
    }

    fn in_ems(&self, texels: Rect) -> Rect {
        Transform::scale(1.0 / self.size, 1.0 / self.size).apply_to_rect(texels)
    }

    /// A glyph's record, without a box.
    pub fn record(&self, font: &Font, glyph: u32) -> Result<AtlasGlyph> {
        let picture = self.color_options().and_then(|options| font.picture_traits(glyph, &options));
        Ok(AtlasGlyph {
            glyph,
            advance: picture.and_then(|traits| traits.advance).unwrap_or(font.advance(glyph)?),
            is_color: picture.is_some_and(|traits| traits.kind == PictureKind::Color),
            ..AtlasGlyph::default()
        })
    }

    /// The record with a box whose `sides` are in texels from the pen.
    pub fn boxed(&self, record: AtlasGlyph, place: PixelBox, sides: Rect) -> AtlasGlyph {
        AtlasGlyph { place, plane: self.in_ems(sides), ..record }
    }

    /// A glyph's record, without its place on a page.
    pub fn measure(&self, font: &Font, glyph: u32) -> Result<AtlasGlyph> {
        let record = self.record(font, glyph)?;
        let Some(ink) = self.ink(font, glyph)? else { return Ok(record) };
        let room = self.frame.room(&ink);
        let extent @ Extent { width, height } = self.frame.extent(room);
        ensure!(
            width.max(height) <= MAX_IMAGE_SIDE,
            LimitExceeded,
            "glyph {glyph} needs more than {MAX_IMAGE_SIDE} texels a side"
        );
        Ok(self.boxed(record, PixelBox::new(0, 0, width, height), self.frame.centred(room, extent)))
    }

    /// The record without the outermost texels of its box.
    pub fn without_border(&self, record: &AtlasGlyph) -> AtlasGlyph {
        let PixelBox { left, top, width, height } = record.place;
        let place = PixelBox::new(left + 1, top + 1, width.saturating_sub(2), height.saturating_sub(2));
        AtlasGlyph { place, plane: record.plane.grown(-1.0 / self.size), ..*record }
    }

    pub fn draw(&self, font: &Font, record: &AtlasGlyph) -> Result<Texture> {
        // An aligned origin is a whole number again after its way through ems.
        let texels = |ems: f32, is_aligned: bool| match is_aligned {
            true => (ems * self.size).round(),
            false => ems * self.size,
        };
        let dx = texels(-record.plane.x_min, self.frame.alignment.has_x());
        let dy = texels(record.plane.y_max, self.frame.alignment.has_y());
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
