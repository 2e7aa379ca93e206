//! The pictures of a saved cache. Each is stored as run-length bitmaps: its alpha, and its colours if it has any.

use super::{BitmapKey, Pack, ROW_PHASE, SIZE, Shift, Style};
use crate::bytes::{Reader, Writer};
use crate::error::{Result, ensure, error};
use crate::font::PictureKind;
use crate::image::{Image, PixelFormat};
use crate::limits::MAX_SAVED_PICTURE_PIXELS;
use crate::rle::RleBitmap;
use std::ops::Range;

const IS_COLOR: u8 = 1;
const IS_BITMAP: u8 = 2;
const HAS_ADVANCE: u8 = 4;
const HAS_FOREGROUND: u8 = 8;

/// Names one cached picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PictureKey {
    pub bitmap: BitmapKey,
    pub palette: u16,
    /// The text's colour, if the picture uses it.
    pub foreground: Option<[u8; 3]>,
}

impl PictureKey {
    /// In pixels per em.
    pub fn size(&self) -> f32 {
        f32::from_bits(self.bitmap.style[SIZE])
    }
}

/// What placing a glyph needs to know of its picture.
#[derive(Clone, Copy)]
pub(crate) struct PictureTraits {
    pub kind: PictureKind,
    /// It comes from an embedded bitmap, and not from layers.
    pub is_bitmap: bool,
    /// In ems, if it replaces the glyph's own.
    pub advance: Option<f32>,
}

/// A picture as a cache holds it.
pub(crate) struct KeptPicture {
    pub traits: PictureTraits,
    /// Premultiplied RGBA, or grey coverage.
    pub image: Image,
}

impl KeptPicture {
    pub fn memory(&self) -> usize {
        size_of::<Self>() + self.image.pixels().len()
    }

    pub(super) fn write(&self, key: &PictureKey, writer: &mut Writer) -> Result<()> {
        let PictureTraits { kind, is_bitmap, advance } = self.traits;
        let flags = [
            (kind == PictureKind::Color, IS_COLOR),
            (is_bitmap, IS_BITMAP),
            (advance.is_some(), HAS_ADVANCE),
            (key.foreground.is_some(), HAS_FOREGROUND),
        ];
        writer.reserve_numbers(key.bitmap.style.len() + 6)?;
        key.bitmap.style.into_iter().for_each(|word| writer.u32(word));
        writer.varint(key.bitmap.glyph);
        writer.byte(key.bitmap.phase);
        writer.varint(key.palette.into());
        writer.byte(flags.into_iter().map(|(is_set, flag)| u8::from(is_set) * flag).sum());
        writer.f32(advance.unwrap_or(0.0));
        writer.bytes(&key.foreground.unwrap_or_default());

        let coded = |image: &Image| RleBitmap::new(image)?.try_to_bytes();
        if self.image.format() == PixelFormat::Grey8 {
            writer.long_blob(&coded(&self.image)?)?;
            return writer.long_blob(&[]);
        }
        for (format, channels) in [(PixelFormat::Grey8, 3..4), (PixelFormat::Rgb8, 0..3)] {
            let mut plane = Image::new(self.image.place(), format)?;
            for (part, pixel) in
                plane.pixels_mut().chunks_exact_mut(channels.len()).zip(self.image.pixels().chunks(4))
            {
                part.copy_from_slice(&pixel[channels.clone()]);
            }
            writer.long_blob(&coded(&plane)?)?;
        }
        Ok(())
    }
}

/// A picture in an opened file.
pub(crate) struct SavedPicture {
    key: PictureKey,
    pub traits: PictureTraits,
    /// Where its two bitmaps lie in the file. The colours' range is empty if it has none.
    alpha: Range<usize>,
    colors: Range<usize>,
}

impl SavedPicture {
    pub(super) fn read(
        reader: &mut Reader<'_>,
        blob: impl Fn(&mut Reader<'_>) -> Result<Range<usize>>,
    ) -> Result<Self> {
        let bitmap =
            BitmapKey { style: super::read_style(reader)?, glyph: reader.varint()?, phase: reader.byte()? };
        let palette = reader.varint()? as u16;
        let flags = reader.byte()?;
        let has = |flag: u8| flags & flag != 0;
        let kind = if has(IS_COLOR) { PictureKind::Color } else { PictureKind::Mask };
        let advance = has(HAS_ADVANCE).then_some(reader.f32()?);
        let foreground = has(HAS_FOREGROUND).then_some(reader.array()?);
        Ok(Self {
            key: PictureKey { bitmap, palette, foreground },
            traits: PictureTraits { kind, is_bitmap: has(IS_BITMAP), advance },
            alpha: blob(reader)?,
            colors: blob(reader)?,
        })
    }

    pub(super) fn glyph(&self) -> u32 {
        self.key.bitmap.glyph
    }

    fn style(&self) -> &Style {
        &self.key.bitmap.style
    }
}

/// A picture whose runs have been checked.
pub(crate) struct CodedPicture {
    traits: PictureTraits,
    alpha: RleBitmap,
    colors: Option<RleBitmap>,
}

impl CodedPicture {
    pub fn decode(&self) -> Result<KeptPicture> {
        let alpha = self.alpha.decode()?;
        let Some(colors) = &self.colors else { return Ok(KeptPicture { traits: self.traits, image: alpha }) };
        let colors = colors.decode()?;
        let mut image = Image::new(alpha.place(), PixelFormat::Rgba8)?;
        let parts = colors.pixels().as_chunks().0.iter().zip(alpha.pixels());
        for (pixel, (&[red, green, blue], &alpha)) in
            image.pixels_mut().as_chunks_mut().0.iter_mut().zip(parts)
        {
            // Blending relies on no channel exceeding the alpha.
            *pixel = [red, green, blue, alpha].map(|channel| channel.min(alpha));
        }
        Ok(KeptPicture { traits: self.traits, image })
    }
}

impl Pack {
    pub fn has_pictures(&self) -> bool {
        !self.pictures.is_empty()
    }

    pub fn pictures_of(&self, glyph: u32) -> &[SavedPicture] {
        let later = &self.pictures[self.pictures.partition_point(|picture| picture.glyph() < glyph)..];
        &later[..later.partition_point(|picture| picture.glyph() == glyph)]
    }

    /// Those of a glyph's picture, if one was saved at this size.
    pub fn picture_traits(&self, glyph: u32, size: f32) -> Option<PictureTraits> {
        let found = self.pictures_of(glyph).iter().find(|picture| picture.key.size() == size);
        found.map(|picture| picture.traits)
    }

    /// The ascender and the descender of the strike that pictures of this size came from.
    pub fn strike_line(&self, size: f32) -> Option<[f32; 2]> {
        self.strike_lines.iter().find(|[own, ..]| *own == size).map(|&[_, line @ ..]| line)
    }

    fn coded(&self, picture: &SavedPicture) -> Result<CodedPicture> {
        let alpha = RleBitmap::from_bytes(self.slice(&picture.alpha))?;
        let colors = Some(self.slice(&picture.colors)).filter(|bytes| !bytes.is_empty());
        let colors = colors.map(RleBitmap::from_bytes).transpose()?;
        let matches_alpha =
            |colors: &RleBitmap| colors.format() == PixelFormat::Rgb8 && colors.place() == alpha.place();
        ensure!(
            alpha.format() == PixelFormat::Grey8
                && alpha.place().area() <= MAX_SAVED_PICTURE_PIXELS
                && colors.as_ref().is_none_or(matches_alpha),
            BadData,
            "a saved picture is damaged"
        );
        Ok(CodedPicture { traits: picture.traits, alpha, colors })
    }

    pub fn pictures(&self) -> impl Iterator<Item = Result<(PictureKey, CodedPicture)>> {
        self.pictures.iter().map(|picture| Ok((picture.key, self.coded(picture)?)))
    }

    /// The saved picture of a glyph and its options whose phases are nearest. One in the wanted text colour comes first.
    pub fn nearest_picture(&self, wanted: &PictureKey) -> Result<Image> {
        let BitmapKey { style, glyph, phase } = wanted.bitmap;
        let shifts = |picture: &SavedPicture| {
            let y = Shift::between(picture.style()[ROW_PHASE] as u8, style[ROW_PHASE] as u8);
            [Shift::between(picture.key.bitmap.phase, phase), y]
        };
        let unlikeness = |picture: &&SavedPicture| {
            let [x, y] = shifts(picture);
            (
                picture.key.foreground.is_some() && picture.key.foreground != wanted.foreground,
                x.error + y.error,
            )
        };
        let nearest = (self.pictures_of(glyph).iter())
            .filter(|picture| {
                picture.key.palette == wanted.palette && picture.style()[..ROW_PHASE] == style[..ROW_PHASE]
            })
            .min_by_key(unlikeness)
            .ok_or_else(|| {
                error!(NotFound, "the saved cache has no picture of glyph {glyph} with these options")
            })?;
        let [x, y] = shifts(nearest);
        Ok(self.coded(nearest)?.decode()?.image.moved(x.pixels, y.pixels))
    }
}
