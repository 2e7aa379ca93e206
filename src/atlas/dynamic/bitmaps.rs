//! Puts finished pixels in a dynamic atlas: glyphs as a cache draws them, and the caller's own images.

use super::DynamicAtlas;
use super::tiles::{Record, TileKey};
use crate::error::{Result, ensure};
use crate::glyphs::{Font, PlacedGlyph};
use crate::image::{Image, PixelBox, PixelFormat, scale};
use crate::memory;
use crate::msdf::{Texture, TextureKind};
use crate::render::{Pictures, RenderOptions};
use crate::shape::Point;

/// What some texels of an atlas hold, which decides how they are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Content {
    /// The share of each pixel that ink covers, in the last channel.
    #[default]
    Coverage,
    /// The shares for red, green and blue. Alpha has the largest of them.
    Lcd,
    /// Premultiplied colours of their own.
    Color,
    /// Distances: the only channel, or else the median of the first three.
    Distance,
    /// Nothing. A quad that reads no texels is filled with its colour.
    Solid,
}

/// Where a glyph's bitmap or an image lies in a [`DynamicAtlas`], and where it is drawn, one texel to a pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AtlasBitmap {
    /// Its texels. Empty for a space.
    pub place: PixelBox,
    /// The pixels that they go on. An image's are its own place.
    pub pixels: PixelBox,
    /// What the texels hold.
    pub content: Content,
}

impl DynamicAtlas {
    /// A glyph's bitmap with its origin at `position`, after adding it if it is not there. The record holds until the
    /// next frame begins.
    ///
    /// The pixels are those that a [`GlyphCache`](crate::glyphs::GlyphCache) with as many phases draws. Grey and black
    /// and white need an atlas of the kind `Coverage` or `Color`. LCD and colour need `Color`, where
    /// [`Pictures::Auto`] draws colour glyphs.
    pub fn add_bitmap(
        &mut self,
        font: &Font,
        glyph: u32,
        options: &RenderOptions,
        position: Point,
    ) -> Result<AtlasBitmap> {
        let texture = self.tiles.options.texture;
        let holds_color = texture.kind == TextureKind::Color && cfg!(feature = "pictures");
        let pictures = match options.pictures {
            Pictures::Auto if holds_color => Pictures::Color,
            asked => asked,
        };
        let placed = PlacedGlyph { glyph, position };
        let (key, record) =
            self.keep_bitmap(font, placed, &options.with_pictures(pictures), texture.foreground)?;
        Ok(AtlasBitmap { place: self.promise(&key), ..record })
    }

    /// The same without its place, which may change until it is [promised](Self::promise).
    pub(crate) fn keep_bitmap(
        &mut self,
        font: &Font,
        placed: PlacedGlyph,
        options: &RenderOptions,
        foreground: [u8; 3],
    ) -> Result<(TileKey, AtlasBitmap)> {
        let wanted = self.cache.single_bitmap(font, placed, options, foreground)?;
        let key_of = |bitmap| TileKey::Bitmap { font: font.id(), bitmap };
        let at_pen =
            |record: AtlasBitmap| AtlasBitmap { pixels: wanted.moved_to_pen(record.pixels), ..record };
        for key in wanted.possible_ids().map(key_of) {
            if let Some(Record::Bitmap(record)) = self.tiles.keep(&key)? {
                return Ok((key, at_pen(record)));
            }
        }
        let key = key_of(wanted.id()?);
        let content = match wanted.format() {
            PixelFormat::Rgba8 => Content::Color,
            PixelFormat::Rgb8 => Content::Lcd,
            _ => Content::Coverage,
        };
        self.check_kind(&key, content)?;
        let record = AtlasBitmap { place: PixelBox::default(), pixels: wanted.pixel_box()?, content };
        // Blank bitmaps are not stored. They fill no room, so nothing would ever evict those of past sizes.
        if !record.pixels.is_empty() {
            self.check_size_with_gutter(&key, record.pixels)?;
            let texels = self.texels_of(&wanted.render(record.pixels)?, content)?;
            self.tiles.insert(key, Record::Bitmap(record), Some(&texels), self.tiles.options.padding)?;
        }
        Ok((key, at_pen(record)))
    }

    /// Adds an image under a key of your choice, in place of any that has it. The record holds until the next frame
    /// begins.
    ///
    /// One channel is coverage, and more are colour. An atlas of distances takes an image with as many channels as its
    /// own, as they are.
    pub fn add_image(&mut self, key: u64, image: &Image) -> Result<AtlasBitmap> {
        let key = TileKey::Image(key);
        let kind = self.texture().kind();
        let channels = image.format().row_bytes(1);
        let content = if kind.is_distance() {
            ensure!(
                channels == kind.channels(),
                InvalidArgument,
                "{key} has {channels} channels, but the atlas's distances have {}",
                kind.channels()
            );
            Content::Distance
        } else {
            let content = if channels == 1 { Content::Coverage } else { Content::Color };
            self.check_kind(&key, content).map(|()| content)?
        };
        let record = AtlasBitmap { place: PixelBox::default(), pixels: image.place(), content };
        let mut texels = None;
        if !record.pixels.is_empty() {
            self.check_size_with_gutter(&key, record.pixels)?;
            texels = Some(self.texels_of(image, content)?);
        }
        self.tiles.replace(key, Record::Bitmap(record), texels.as_ref(), self.tiles.options.padding)?;
        Ok(AtlasBitmap { place: self.promise(&key), ..record })
    }

    /// An image's record, unless it was never added or has been evicted. This counts as using it in this frame.
    pub fn find_image(&mut self, key: u64) -> Result<Option<AtlasBitmap>> {
        let key = TileKey::Image(key);
        Ok(match self.tiles.keep(&key)? {
            Some(Record::Bitmap(record)) => Some(AtlasBitmap { place: self.promise(&key), ..record }),
            _ => None,
        })
    }

    /// Frees an image's room. Gives whether it was there.
    pub fn remove_image(&mut self, key: u64) -> bool {
        self.tiles.remove(&TileKey::Image(key))
    }

    fn check_kind(&self, key: &TileKey, content: Content) -> Result<()> {
        let kind = self.texture().kind();
        let (is_held, noun, kinds) = match content {
            Content::Lcd => (kind == TextureKind::Color, "an LCD bitmap", "color"),
            Content::Color => (kind == TextureKind::Color, "in colour", "color"),
            _ => (!kind.is_distance(), "a bitmap", "coverage or color"),
        };
        ensure!(is_held, InvalidArgument, "{key} is {noun}, which needs an atlas of the kind {kinds}");
        Ok(())
    }

    fn check_size_with_gutter(&self, key: &TileKey, pixels: PixelBox) -> Result<()> {
        let with_gutter = |side: u32| u64::from(side) + 2 * u64::from(self.tiles.options.padding);
        self.tiles.check_size(key, with_gutter(pixels.width), with_gutter(pixels.height))
    }

    /// An image in the atlas's channels, within a blank gutter.
    fn texels_of(&self, image: &Image, content: Content) -> Result<Texture> {
        let options = &self.tiles.options;
        let gutter = options.padding;
        let mut texels =
            Texture::blank(image.width() + 2 * gutter, image.height() + 2 * gutter, &options.texture)?;
        let channels = options.texture.kind.channels();
        let stride = texels.width() as usize * channels;
        let mut bytes = memory::zeros(stride * texels.height() as usize)?;
        let rows = bytes.chunks_exact_mut(stride).skip(gutter as usize);
        for (row, pixels) in rows.zip(image.pixels().chunks_exact(image.stride())) {
            let row = row.chunks_exact_mut(channels).skip(gutter as usize).take(image.width() as usize);
            for (column, texel) in row.enumerate() {
                texel.copy_from_slice(&texel_at(pixels, column, image.format(), content)[..channels]);
            }
        }
        texels.fill_from_bytes(&bytes, 1);
        Ok(texels)
    }
}

/// One pixel of a row as red, green, blue and alpha. Coverage is white ink.
fn texel_at(row: &[u8], column: usize, format: PixelFormat, content: Content) -> [u8; 4] {
    match format {
        PixelFormat::Grey8 => [row[column]; 4],
        PixelFormat::Mono1 => [if row[column / 8] & (0x80 >> (column % 8)) == 0 { 0 } else { u8::MAX }; 4],
        PixelFormat::Rgb8 => {
            let [red, green, blue] = row.as_chunks().0[column];
            [red, green, blue, if content == Content::Lcd { red.max(green).max(blue) } else { u8::MAX }]
        }
        PixelFormat::Bgra8 => {
            let [blue, green, red, alpha] = row.as_chunks().0[column];
            [red, green, blue, alpha]
        }
        PixelFormat::Rgba8Straight if content == Content::Color => {
            let [red, green, blue, alpha] = row.as_chunks().0[column];
            [scale(red, alpha), scale(green, alpha), scale(blue, alpha), alpha]
        }
        PixelFormat::Rgba8 | PixelFormat::Rgba8Straight => row.as_chunks().0[column],
    }
}
