//! Chooses a glyph's embedded bitmap for a size, and decodes it. A strike is a font's set of bitmaps for one size.
//!
//! Colour strikes come from `sbix` or `CBDT`, and masks from `EBDT` or Apple's `bdat`.

use super::masks::MaskStrike;
use super::{PictureKind, Typeface};
use crate::error::{Result, ensure};
use crate::image::{Image, PixelBox, PixelFormat};
use crate::limits::{MAX_STRIKE_SIDE, MAX_STRIKES};
use crate::shape::Point;
use read_fonts::model::glyph::bitmap::{BitmapStrikes, Origin, Pixels};
use skrifa::{GlyphId, GlyphSource, GlyphSourceOrder};

/// One glyph of a strike, which has not been decoded yet.
pub(crate) struct Bitmap<'a> {
    pub(super) glyph: u32,
    pub width: u32,
    pub height: u32,
    /// The strike's pixels per em, in x and in y.
    pub size: [f32; 2],
    /// Its top left corner, in the strike's pixels from the glyph's origin, with y up.
    pub corner: Point,
    /// In ems, if the strike has an advance of its own.
    pub advance: Option<f32>,
    pub(super) data: Data<'a>,
}

pub(super) enum Data<'a> {
    Whole(Pixels<'a>),
    /// A mask, which may be put together from others of its strike.
    InStrike(MaskStrike<'a>),
    Blank,
}

impl Bitmap<'_> {
    pub(super) fn blank(glyph: u32) -> Self {
        Self {
            glyph,
            width: 0,
            height: 0,
            size: [1.0; 2],
            corner: Point::ZERO,
            advance: None,
            data: Data::Blank,
        }
    }

    pub fn kind(&self) -> PictureKind {
        match self.data {
            Data::Whole(Pixels::Png(_) | Pixels::Bgra(_)) => PictureKind::Color,
            _ => PictureKind::Mask,
        }
    }

    pub fn check_size(&self) -> Result<()> {
        let Self { glyph, width, height, .. } = *self;
        ensure!(
            width.max(height) <= MAX_STRIKE_SIDE,
            LimitExceeded,
            "the bitmap of glyph {glyph} has {width} x {height} pixels; the limit is {MAX_STRIKE_SIDE} a side"
        );
        Ok(())
    }

    /// Its pixels, as premultiplied RGBA or as grey coverage.
    pub fn decode(&self) -> Result<Image> {
        self.check_size()?;
        let format = if self.kind() == PictureKind::Color { PixelFormat::Rgba8 } else { PixelFormat::Grey8 };
        let mut image = Image::new(PixelBox::new(0, 0, self.width, self.height), format)?;
        match &self.data {
            Data::Whole(Pixels::Png(bytes)) => super::png::decode(self.glyph, bytes, &mut image)?,
            Data::Whole(Pixels::Bgra(bgra)) => {
                let pixels = image.pixels_mut().as_chunks_mut().0;
                for (pixel, &[blue, green, red, alpha]) in pixels.iter_mut().zip(bgra.data().as_chunks().0) {
                    // Blending relies on no channel exceeding the alpha.
                    *pixel = [red, green, blue, alpha].map(|channel| channel.min(alpha));
                }
            }
            Data::Whole(Pixels::Mask(mask)) => _ = mask.decode_into(image.pixels_mut()),
            Data::InStrike(strike) => strike.draw(self.glyph, &mut image)?,
            Data::Blank => {}
        }
        Ok(image)
    }
}

/// How badly a mask strike suits a size. Its own size is best, then a whole multiple, which keeps its pixels square,
/// and then the nearest.
fn unsuitability(strike: &MaskStrike<'_>, size: f32) -> (bool, u32) {
    let scale = size / strike.size()[1];
    // Positive floats are ordered as their bits are.
    (scale.fract() != 0.0, scale.max(1.0 / scale).to_bits())
}

impl Typeface {
    fn color_strikes(&self) -> BitmapStrikes<'_> {
        self.font.bitmap_strikes_with(GlyphSourceOrder::new(&[GlyphSource::Sbix, GlyphSource::Cbdt]))
    }

    /// The glyph from the smallest colour strike that has at least `size`, or else from the largest.
    pub(super) fn color_bitmap(&self, glyph: u32, size: f32) -> Option<Bitmap<'_>> {
        let strikes = self.color_strikes().iter().take(MAX_STRIKES);
        let bitmap = strikes.filter_map(|strike| strike.get(GlyphId::new(glyph))).min_by_key(|bitmap| {
            let is_smaller = f32::from(bitmap.ppem()) < size;
            (is_smaller, if is_smaller { !bitmap.ppem() } else { bitmap.ppem() })
        })?;
        let size = [bitmap.ppem_x(), bitmap.ppem_y()].map(f32::from);
        let rise = if bitmap.origin() == Origin::BottomLeft { bitmap.height() as f32 } else { 0.0 };
        let corner = Point::new(
            bitmap.x_bearing() as f32 * size[0] / self.units_per_em() + bitmap.inner_x_bearing() as f32,
            bitmap.y_bearing() as f32 * size[1] / self.units_per_em()
                + bitmap.inner_y_bearing() as f32
                + rise,
        );
        let data = Data::Whole(bitmap.pixels());
        // Colour bitmaps are scaled to any size, so the font's unrounded advances suit them best.
        Some(Bitmap {
            glyph,
            width: bitmap.width(),
            height: bitmap.height(),
            size,
            corner,
            advance: None,
            data,
        })
    }

    /// The glyph from the mask strike that suits `size` best.
    pub(super) fn mask(&self, glyph: u32, size: f32) -> Option<Bitmap<'_>> {
        let holding = self.mask_strikes().filter(|strike| strike.has(glyph));
        holding.min_by_key(|strike| unsuitability(strike, size))?.bitmap(glyph)
    }

    /// The ascender and descender, in ems, of the masks that a font without outlines draws at `size`.
    pub fn strike_line(&self, size: f32) -> Option<[f32; 2]> {
        if !self.is_bitmap_font() {
            return None;
        }
        self.mask_strikes().min_by_key(|strike| unsuitability(strike, size))?.line()
    }

    /// The sizes that the font has bitmaps for, ascending.
    pub fn strike_sizes(&self) -> Vec<u32> {
        let colored = self.color_strikes().iter().take(MAX_STRIKES).map(|strike| u32::from(strike.ppem_y()));
        let mut sizes: Vec<u32> =
            colored.chain(self.mask_strikes().map(|strike| strike.size()[1] as u32)).collect();
        sizes.sort_unstable();
        sizes.dedup();
        sizes
    }
}
