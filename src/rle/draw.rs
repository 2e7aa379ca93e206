//! Draws a bitmap straight from its runs, without decoding it to an image first.

use super::{Coding, RleBitmap, Span, rows};
use crate::image::{Blend, Canvas, Coverage, Paint, PixelBox, PixelFormat, PlainGrey, mix};

impl RleBitmap {
    /// Draws the bitmap with its place moved by `x` and `y`.
    pub fn draw(&self, x: i32, y: i32, canvas: &mut Canvas<'_>, paint: &Paint) {
        let place = self.place.moved(x, y);
        let visible = place.intersection(&canvas.clip());
        if visible.is_empty() {
            return;
        }
        if paint.blend == Blend::Replace {
            canvas.paint_area(visible, [0; 3], paint);
        }
        let paint = &Paint { blend: Blend::Over, ..*paint };
        // The runs were checked when the bitmap was made, so the walk cannot fail.
        if (self.format, self.coding) == (PixelFormat::Grey8, Coding::Rows)
            && place.width as usize <= rows::MAX_WIDTH
        {
            let _ = rows::draw(&self.data, place, canvas, paint);
            return;
        }
        let _ = match canvas.plain_grey(place, paint).filter(|_| self.format != PixelFormat::Rgb8) {
            Some(PlainGrey { pixels, stride, ink }) => {
                let (along, across) = if self.coding == Coding::Columns { (stride, 1) } else { (1, stride) };
                self.walk(
                    #[inline(always)]
                    |span| draw_plain(&span, pixels, along, across, ink),
                )
            }
            None => self.walk(|span| self.draw_span(&span, place, canvas, paint)),
        };
    }

    fn draw_span(&self, span: &Span<'_>, place: PixelBox, canvas: &mut Canvas<'_>, paint: &Paint) {
        let area = self.area(span).moved(place.left, place.top);
        let visible = area.intersection(&canvas.clip());
        let channels = self.format.row_bytes(1);
        if visible.is_empty() {
            return;
        }
        let Some(values) = span.values else { return canvas.paint_area(visible, [u8::MAX; 3], paint) };
        if self.coding == Coding::Columns {
            for row in visible.top..visible.bottom() as i32 {
                let pixel = &values[(row - area.top) as usize * channels..];
                let coverage = [0, 1, 2].map(|channel| pixel[channel % channels]);
                canvas.paint_area(PixelBox { top: row, height: 1, ..visible }, coverage, paint);
            }
        } else {
            let values = &values[(visible.left - area.left) as usize * channels..]
                [..visible.width as usize * channels];
            let coverage = if channels == 1 { Coverage::Grey(values) } else { Coverage::Lcd(values) };
            (visible.top..visible.bottom() as i32)
                .for_each(|row| canvas.paint_row(visible.left, row, coverage, paint));
        }
    }
}

/// The common case: opaque ink on grey pixels, with nothing clipped.
#[inline(always)]
fn draw_plain(span: &Span<'_>, pixels: &mut [u8], along: usize, across: usize, ink: u8) {
    let first = span.line as usize * across + span.start as usize * along;
    let lines = span.lines as usize;
    let length = span.length as usize;
    match span.values {
        Some(values) => {
            for line in 0..lines {
                let mut at = first + line * across;
                for &value in values {
                    pixels[at] = mix(pixels[at], ink, value);
                    at += along;
                }
            }
        }
        None => {
            let (rows, width, stride) =
                if along == 1 { (lines, length, across) } else { (length, lines, along) };
            for row in 0..rows {
                match &mut pixels[first + row * stride..][..width] {
                    [pixel] => *pixel = ink,
                    run => run.fill(ink),
                }
            }
        }
    }
}
