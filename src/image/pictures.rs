//! Puts a glyph's picture on a canvas of any format. A canvas without colour takes its luma.

use super::shares::{luma, scale, straight};
use super::{Blend, Canvas, Coverage, Image, Paint, PixelBox, PixelFormat, over_row};

/// Pixels that are converted at once, on the stack.
const PIECE: usize = 64;

/// What a colour picture is drawn in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ink {
    /// Its own colours, faded by the paint's alpha.
    OwnColors,
    /// The paint's colour, as for a shadow.
    Silhouette,
}

impl Canvas<'_> {
    /// Draws grey coverage or premultiplied RGBA, moved by `dx` and `dy`.
    pub(crate) fn paint_picture(&mut self, image: &Image, [dx, dy]: [i32; 2], paint: &Paint, ink: Ink) {
        let place = image.place().moved(dx, dy);
        let visible = place.intersection(&self.clip());
        if visible.is_empty() {
            return;
        }
        let stride = image.stride();
        let hidden_bytes = image.format().row_bytes((visible.left - place.left) as u32);
        let pixels = &image.pixels()[(visible.top - place.top) as usize * stride + hidden_bytes..];
        if image.format() == PixelFormat::Grey8 {
            return self.paint_rows(visible, pixels, stride, 1, paint);
        }
        let PixelBox { left, top, width, height } = visible;
        for (y, row) in (top..).zip(pixels.chunks(stride).take(height as usize)) {
            let row = &row.as_chunks().0[..width as usize];
            for (x, piece) in (left..).step_by(PIECE).zip(row.chunks(PIECE)) {
                match ink {
                    Ink::OwnColors => self.paint_colors(x, y, piece, paint),
                    Ink::Silhouette => {
                        let alphas = converted(piece, |[.., alpha]| alpha);
                        self.paint_row(x, y, Coverage::Grey(&alphas[..piece.len()]), paint);
                    }
                }
            }
        }
    }

    fn paint_colors(&mut self, x: i32, y: i32, source: &[[u8; 4]], paint: &Paint) {
        let [.., opacity] = paint.color;
        let (row, first, format) = self.row_at(x, y);
        let bytes = format.row_bytes(first as u32)..format.row_bytes((first + source.len()) as u32);
        let faded = source.iter().map(|pixel| pixel.map(|channel| scale(channel, opacity)));
        let is_plain = paint.blend == Blend::Over && !paint.linear_light;
        match format {
            PixelFormat::Rgba8 if is_plain => over_row(&mut row[bytes], source.as_flattened(), opacity),
            PixelFormat::Bgra8 if is_plain => {
                let swapped = converted(source, |[red, green, blue, alpha]| [blue, green, red, alpha]);
                over_row(&mut row[bytes], swapped[..source.len()].as_flattened(), opacity);
            }
            PixelFormat::Rgb8 if is_plain => {
                for (pixel, ink) in row[bytes].as_chunks_mut::<3>().0.iter_mut().zip(faded) {
                    *pixel = std::array::from_fn(|channel| ink[channel] + scale(pixel[channel], !ink[3]));
                }
            }
            PixelFormat::Grey8 if is_plain => {
                for (pixel, [red, green, blue, alpha]) in row[bytes].iter_mut().zip(faded) {
                    *pixel = luma(red, green, blue) + scale(*pixel, !alpha);
                }
            }
            // Anything else treats each pixel as a paint of its own colour, which its alpha covers.
            _ => {
                for (column, &[red, green, blue, alpha]) in (first..).zip(source) {
                    let [red, green, blue] = [red, green, blue].map(|channel| straight(channel, alpha));
                    let own = Paint { color: [red, green, blue, opacity], ..*paint };
                    own.apply(row, column, format, Coverage::Grey(&[alpha]));
                }
            }
        }
    }
}

fn converted<T: Copy + Default>(piece: &[[u8; 4]], convert: impl Fn([u8; 4]) -> T) -> [T; PIECE] {
    let mut values = [T::default(); PIECE];
    values.iter_mut().zip(piece).for_each(|(value, &pixel)| *value = convert(pixel));
    values
}
