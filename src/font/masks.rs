//! Reads black-and-white and grey bitmaps from `EBDT`, or from `bdat`, which is Apple's name for the same table.
//!
//! read-fonts finds and unpacks one bitmap. A composite, such as a letter with its accent, is put together here.

use super::Typeface;
use super::strikes::{Bitmap, Data};
use crate::error::{Result, ensure, error};
use crate::image::Image;
use crate::limits::{MAX_BITMAP_COMPONENTS, MAX_STRIKES};
use crate::shape::Point;
use read_fonts::model::glyph::bitmap::Mask;
use read_fonts::tables::bitmap::{BitmapContent, BitmapDataFormat, BitmapMetrics, BitmapSize};
use read_fonts::tables::ebdt::Ebdt;
use read_fonts::tables::eblc::Eblc;
use read_fonts::{FontData, FontRead};
use skrifa::GlyphId;

pub(super) struct MaskStrike<'a> {
    header: &'a BitmapSize,
    locations: FontData<'a>,
    bitmaps: Ebdt<'a>,
}

/// One glyph's entry in a strike. Lengths are in pixels.
struct Entry<'a> {
    width: u8,
    height: u8,
    bearings: [i8; 2],
    advance: u8,
    content: BitmapContent<'a>,
}

impl Typeface {
    pub(super) fn mask_strikes(&self) -> impl Iterator<Item = MaskStrike<'_>> {
        let tables = [[b"EBLC", b"EBDT"], [b"bloc", b"bdat"]].into_iter().find_map(|[locations, bitmaps]| {
            Some((Eblc::read(self.table(locations)?).ok()?, Ebdt::read(self.table(bitmaps)?).ok()?))
        });
        tables.into_iter().flat_map(|(eblc, bitmaps)| {
            let headers = eblc.bitmap_sizes().iter().take(MAX_STRIKES);
            headers.filter(|header| header.ppem_x() > 0 && header.ppem_y() > 0).map(move |header| {
                MaskStrike { header, locations: eblc.offset_data(), bitmaps: bitmaps.clone() }
            })
        })
    }
}

impl<'a> MaskStrike<'a> {
    /// Pixels per em, in x and in y.
    pub fn size(&self) -> [f32; 2] {
        [self.header.ppem_x(), self.header.ppem_y()].map(f32::from)
    }

    /// The ascender and the descender in ems, if the strike states them. Fonts disagree on the descender's sign.
    pub fn line(&self) -> Option<[f32; 2]> {
        let [ascender, descender] =
            [self.header.hori().ascender(), self.header.hori().descender()].map(f32::from);
        (ascender > 0.0).then(|| [ascender, -descender.abs()].map(|pixels| pixels / self.size()[1]))
    }

    pub fn has(&self, glyph: u32) -> bool {
        self.entry(glyph).is_some()
    }

    fn entry(&self, glyph: u32) -> Option<Entry<'a>> {
        let location = self.header.location(self.locations, GlyphId::new(glyph)).ok()?;
        let data = self.bitmaps.data(&location).ok()?;
        Some(match data.metrics {
            BitmapMetrics::Small(metrics) => Entry {
                width: metrics.width(),
                height: metrics.height(),
                bearings: [metrics.bearing_x(), metrics.bearing_y()],
                advance: metrics.advance(),
                content: data.content,
            },
            BitmapMetrics::Big(metrics) => Entry {
                width: metrics.width(),
                height: metrics.height(),
                bearings: [metrics.hori_bearing_x(), metrics.hori_bearing_y()],
                advance: metrics.hori_advance(),
                content: data.content,
            },
        })
    }

    pub fn bitmap(self, glyph: u32) -> Option<Bitmap<'a>> {
        let Entry { width, height, bearings: [left, top], advance, .. } = self.entry(glyph)?;
        Some(Bitmap {
            glyph,
            width: width.into(),
            height: height.into(),
            size: self.size(),
            corner: Point::new(left.into(), top.into()),
            advance: Some(f32::from(advance) / self.size()[0]),
            data: Data::InStrike(self),
        })
    }

    /// Draws a glyph and its components on a blank grey image of its size.
    pub fn draw(&self, glyph: u32, image: &mut Image) -> Result<()> {
        let damaged = || error!(BadFont, "the bitmap of glyph {glyph} is damaged");
        // Each bitmap that is still to be drawn, and where its top left corner goes.
        let mut pending = vec![(glyph, [0, 0])];
        let mut components = 0;
        while let Some((part, [left, top])) = pending.pop() {
            let Entry { width, height, content, .. } = self.entry(part).ok_or_else(damaged)?;
            match content {
                BitmapContent::Data(format, bytes) => {
                    let is_packed = format == BitmapDataFormat::BitAligned;
                    let mask =
                        Mask::new(bytes, width.into(), height.into(), self.header.bit_depth(), is_packed);
                    add_mask(&mask.ok_or_else(damaged)?, left, top, image);
                }
                BitmapContent::Composite(parts) => {
                    components += parts.len();
                    ensure!(
                        components <= MAX_BITMAP_COMPONENTS,
                        LimitExceeded,
                        "the bitmap of glyph {glyph} contains itself, or more than {MAX_BITMAP_COMPONENTS} components"
                    );
                    pending.extend(parts.iter().map(|part| {
                        let corner = [left + i32::from(part.x_offset()), top + i32::from(part.y_offset())];
                        (part.glyph_id().to_u32(), corner)
                    }));
                }
            }
        }
        Ok(())
    }
}

/// Adds a mask's ink to an image. What falls outside is left out.
fn add_mask(mask: &Mask<'_>, left: i32, top: i32, image: &mut Image) {
    let columns = 0..image.width() as i32;
    let rows = 0..image.height() as i32;
    for (y, row) in (top..).zip(mask.rows()).filter(|(y, _)| rows.contains(y)) {
        for (x, level) in (left..).zip(row.pixels()).filter(|(x, _)| columns.contains(x)) {
            image.pixels_mut()[(y * columns.end + x) as usize] |= level;
        }
    }
}
