//! Names and renders a cache's bitmaps one at a time, for whoever keeps them elsewhere.

use super::PictureKind;
use super::cache::{GlyphCache, PlacedGlyph};
use super::font::Font;
use super::key::{Snapped, style, within_pixel};
use super::pictures::picture_pen;
use crate::error::Result;
use crate::image::{Image, Paint, PixelBox, PixelFormat};
use crate::pack::{BitmapKey, PictureKey, ROW_PHASE};
use crate::render::{Effect, Pen, RenderOptions};

/// Tells one of a font's bitmaps from all its others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum BitmapId {
    Plain(BitmapKey),
    Picture(PictureKey),
}

impl BitmapId {
    pub fn glyph(&self) -> u32 {
        match self {
            Self::Plain(bitmap) | Self::Picture(PictureKey { bitmap, .. }) => bitmap.glyph,
        }
    }
}

/// The bitmap that a cache would draw for one glyph. Its pixels count from the pen's whole pixel.
pub(crate) struct SingleBitmap<'a> {
    cache: &'a GlyphCache,
    font: &'a Font,
    options: &'a RenderOptions,
    foreground: [u8; 3],
    picture: Option<PictureKind>,
    key: BitmapKey,
    x: Snapped,
    y: Snapped,
}

impl GlyphCache {
    /// Renders nothing yet, so the options are not checked yet either.
    pub(crate) fn single_bitmap<'a>(
        &'a self,
        font: &'a Font,
        PlacedGlyph { glyph, position }: PlacedGlyph,
        options: &'a RenderOptions,
        foreground: [u8; 3],
    ) -> Result<SingleBitmap<'a>> {
        Pen::check(position)?;
        let traits = font.picture_traits(glyph, options);
        let pen = traits
            .map_or_else(|| Pen::new(position, options), |traits| picture_pen(position, options, traits));
        let [phases, row_phases] = self.phases(options);
        let x = Snapped::new(pen.column, pen.fraction.x, phases);
        let y = Snapped::new(pen.row, pen.fraction.y, row_phases);
        let mut key = BitmapKey { style: style(options), glyph, phase: x.phase };
        key.style[ROW_PHASE] = y.phase.into();
        let picture = traits.map(|traits| traits.kind);
        Ok(SingleBitmap { cache: self, font, options, foreground, picture, key, x, y })
    }
}

impl SingleBitmap<'_> {
    fn id_in(&self, foreground: Option<[u8; 3]>) -> BitmapId {
        match self.picture {
            Some(_) => {
                BitmapId::Picture(PictureKey { bitmap: self.key, palette: self.options.palette, foreground })
            }
            None => BitmapId::Plain(self.key),
        }
    }

    /// Its id is one of these. Whether a picture uses the text's colour is only known once its layers are read.
    pub fn possible_ids(&self) -> impl Iterator<Item = BitmapId> + use<> {
        let in_one_color = self.picture.map(|_| self.id_in(Some(self.foreground)));
        [self.id_in(None)].into_iter().chain(in_one_color)
    }

    pub fn id(&self) -> Result<BitmapId> {
        if self.format() != PixelFormat::Rgba8 {
            return Ok(self.id_in(None));
        }
        let PlacedGlyph { glyph, position } = self.within_pixel();
        let placed =
            self.font.place_picture(&self.cache.store, glyph, self.options, position, self.foreground)?;
        // A saved cache has no layers to read, and may hold the picture in several colours.
        let uses_foreground = placed.is_none_or(|picture| picture.uses_foreground());
        Ok(self.id_in(uses_foreground.then_some(self.foreground)))
    }

    /// Premultiplied RGBA for a colour glyph, RGB for an LCD, and grey for anything else.
    pub fn format(&self) -> PixelFormat {
        if self.picture == Some(PictureKind::Color) && self.options.effect == Effect::Fill {
            PixelFormat::Rgba8
        } else if self.options.mode.channels() == 1 {
            PixelFormat::Grey8
        } else {
            PixelFormat::Rgb8
        }
    }

    fn within_pixel(&self) -> PlacedGlyph {
        PlacedGlyph { glyph: self.key.glyph, position: within_pixel(self.x.phase, self.y.phase) }
    }

    pub fn pixel_box(&self) -> Result<PixelBox> {
        self.cache.pixel_box(self.font, &[self.within_pixel()], self.options)
    }

    pub fn moved_to_pen(&self, pixels: PixelBox) -> PixelBox {
        pixels.moved(self.x.pixel, self.y.pixel)
    }

    pub fn render(&self, pixels: PixelBox) -> Result<Image> {
        let [red, green, blue] =
            if self.format() == PixelFormat::Rgba8 { self.foreground } else { [u8::MAX; 3] };
        let paint = Paint::new([red, green, blue, u8::MAX]);
        let mut image = Image::new(pixels, self.format())?;
        self.cache.draw(self.font, &[self.within_pixel()], self.options, &mut image.canvas(), &paint)?;
        Ok(image)
    }
}
