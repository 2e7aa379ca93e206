//! The glyph cache's way with pictures. They have keys of their own, so that plain glyphs pay nothing for them.

use super::cache::{GlyphCache, PlacedGlyph};
use super::font::{Font, Source};
use super::key::{Snapped, style, within_pixel};
use super::pictures::{PlacedPicture, picture_pen};
use super::store::{Entry, Key, Stored};
use crate::error::Result;
use crate::image::{Canvas, Ink, Paint, PixelBox};
use crate::limits::MAX_SAVED_PICTURE_PIXELS;
use crate::pack::{BitmapKey, KeptPicture, PictureKey, PictureTraits, ROW_PHASE};
use crate::render::{Pen, RenderOptions};
use crate::shape::Point;
use std::sync::Arc;

/// What there is to draw for one picture.
pub(super) enum FoundPicture<'a> {
    /// A stored image, and how far it is moved.
    Kept(Arc<KeptPicture>, [i32; 2]),
    /// One that is too large to store.
    Large(Box<PlacedPicture<'a>>),
}

impl FoundPicture<'_> {
    pub fn pixel_box(&self) -> Result<PixelBox> {
        match self {
            &Self::Kept(ref kept, [x, y]) => Ok(kept.image.place().moved(x, y)),
            Self::Large(picture) => picture.pixel_box(),
        }
    }

    pub fn draw(&self, canvas: &mut Canvas<'_>, paint: &Paint, ink: Ink) -> Result<()> {
        match self {
            Self::Kept(kept, offset) => canvas.paint_picture(&kept.image, *offset, paint, ink),
            Self::Large(picture) => picture.draw(canvas, paint, ink)?,
        }
        Ok(())
    }
}

/// A stretch of glyphs that are drawn in the same way.
pub(super) enum Stretch<'a> {
    Plain(&'a [PlacedGlyph]),
    Picture(FoundPicture<'a>),
}

impl GlyphCache {
    /// Visits each picture, and each stretch of plain glyphs between them, in order.
    #[inline(always)]
    pub(super) fn each_stretch(
        &self,
        font: &Font,
        glyphs: &[PlacedGlyph],
        options: &RenderOptions,
        foreground: [u8; 3],
        mut visit: impl FnMut(Stretch<'_>) -> Result<()>,
    ) -> Result<()> {
        let has_pictures = font.may_draw_pictures(options);
        let mut rest = glyphs;
        loop {
            let with_traits = |(index, placed): (usize, &PlacedGlyph)| {
                Some((index, font.picture_traits(placed.glyph, options)?))
            };
            let next = if has_pictures { rest.iter().enumerate().find_map(with_traits) } else { None };
            visit(Stretch::Plain(next.map_or(rest, |(index, _)| &rest[..index])))?;
            let Some((index, traits)) = next else { return Ok(()) };
            if let Some(found) = self.find_picture(font, rest[index], traits, options, foreground)? {
                visit(Stretch::Picture(found))?;
            }
            rest = &rest[index + 1..];
        }
    }

    /// A glyph's picture, which is made first if it is not stored.
    fn find_picture<'a>(
        &'a self,
        font: &'a Font,
        PlacedGlyph { glyph, position }: PlacedGlyph,
        traits: PictureTraits,
        options: &RenderOptions,
        foreground: [u8; 3],
    ) -> Result<Option<FoundPicture<'a>>> {
        Pen::check(position)?;
        let pen = picture_pen(position, options, traits);
        let [phases, row_phases] = self.phases(options);
        let x = Snapped::new(pen.column, pen.fraction.x, phases);
        let y = Snapped::new(pen.row, pen.fraction.y, row_phases);
        let mut bitmap = BitmapKey { style: style(options), glyph, phase: x.phase };
        bitmap.style[ROW_PHASE] = y.phase.into();
        // Most pictures do not use the text's colour, and one image then serves every colour.
        let general = PictureKey { bitmap, palette: options.palette, foreground: None };
        let particular = PictureKey { foreground: Some(foreground), ..general };

        let stored = |picture: PictureKey| {
            self.store
                .read()
                .get(&Key::Picture { font: font.id(), picture })
                .and_then(KeptPicture::from_entry)
                .cloned()
        };
        if let Some(kept) = stored(general).or_else(|| stored(particular)) {
            self.count_hits(1);
            return Ok(Some(FoundPicture::Kept(kept, [x.pixel, y.pixel])));
        }
        self.count_miss();
        let (key, image) = match &font.shared.source {
            Source::Pack(saved) => (particular, saved.nearest_picture(&particular)?),
            Source::File(_) => {
                let fraction = within_pixel(x.phase, y.phase);
                let place = |position| font.place_picture(&self.store, glyph, options, position, foreground);
                let Some(picture) = place(fraction)? else { return Ok(None) };
                if picture.pixel_box()?.area() > MAX_SAVED_PICTURE_PIXELS {
                    let picture = place(Point::new(x.pixel as f32, y.pixel as f32) + fraction)?;
                    return Ok(picture.map(Box::new).map(FoundPicture::Large));
                }
                (
                    if picture.uses_foreground() { particular } else { general },
                    picture.pixels(picture.pixel_box()?)?,
                )
            }
        };
        let kept = self.keep_picture(font, key, KeptPicture { traits, image })?;
        Ok(Some(FoundPicture::Kept(kept, [x.pixel, y.pixel])))
    }

    pub(super) fn keep_picture(
        &self,
        font: &Font,
        key: PictureKey,
        picture: KeptPicture,
    ) -> Result<Arc<KeptPicture>> {
        let picture = Arc::new(picture);
        self.keep_entry(Key::Picture { font: font.id(), picture: key }, Entry::Picture(picture.clone()))?;
        Ok(picture)
    }

    /// The pictures held for one font, in the order that a file has them.
    pub(super) fn pictures_of(&self, font: &Font) -> Result<Vec<(PictureKey, Arc<KeptPicture>)>> {
        let entries = self.store.read();
        let of_font = entries.iter().filter_map(|entry| match entry {
            (Key::Picture { font: id, picture: key }, Entry::Picture(picture)) if *id == font.id() => {
                Some((*key, picture.clone()))
            }
            _ => None,
        });
        let mut held = crate::memory::collect(of_font)?;
        held.sort_unstable_by_key(|&(key, _)| (key.bitmap.glyph, key));
        Ok(held)
    }
}
