//! Makes small grey glyphs from a large master, by a filter that is applied to its runs without decoding them.

use super::{Coding, Filter, RleBitmap};
use crate::error::{Result, check_range, ensure};
use crate::image::{Image, PixelBox, PixelFormat};
use crate::limits::{MAX_FILTER_WIDTH, MAX_POSITION, MIN_FILTER_SCALE, MIN_FILTER_WIDTH};
use crate::memory;
use crate::shape::Point;

/// A filter at some width.
#[derive(Clone, Copy)]
struct Kernel {
    filter: Filter,
    width: f64,
}

impl Kernel {
    /// How far it reaches past its pixel's side.
    fn margin(self) -> f64 {
        (self.filter.radius() * self.width - 0.5).max(0.0)
    }

    /// The pixels that `low..high` counts towards, each with the weight that it has there.
    fn shares(self, low: f64, high: f64, count: u32) -> impl Iterator<Item = (usize, f32)> {
        let share = move |pixel: usize| {
            let start = pixel as f64;
            let up_to = |place: f64| self.filter.integral((place - (start + 0.5)) / self.width);
            let is_area = self.filter == Filter::Box && self.width == 1.0;
            (
                pixel,
                if is_area { high.min(start + 1.0) - low.max(start) } else { up_to(high) - up_to(low) }
                    as f32,
            )
        };
        ((low - self.margin()) as usize..((high + self.margin()).ceil() as usize).min(count as usize))
            .map(share)
    }
}

impl RleBitmap {
    /// Grey coverage of the bitmap scaled down by `scale` about its origin and then moved by `offset` pixels.
    pub fn filter(&self, scale: f32, offset: Point) -> Result<Image> {
        self.filter_with(scale, offset, Filter::Box, 1.0)
    }

    /// The same with a choice of filter, which is stretched to `filter_width` times its usual width.
    ///
    /// Each run adds the filter's integral between its ends, so the cost follows the runs, not the master's area.
    pub fn filter_with(&self, scale: f32, offset: Point, filter: Filter, filter_width: f32) -> Result<Image> {
        ensure!(
            self.format != PixelFormat::Rgb8,
            InvalidArgument,
            "a master must be black-and-white or grey"
        );
        check_range("the scale", scale, MIN_FILTER_SCALE, 1.0)?;
        check_range("the filter's width", filter_width, MIN_FILTER_WIDTH, MAX_FILTER_WIDTH)?;
        let kernel = Kernel { filter, width: filter_width.into() };
        let scale = f64::from(scale);
        let extent = |start: i32, length: u32, offset: f32| {
            let low = f64::from(start) * scale + f64::from(offset);
            check_range("the filtered bitmap's position", low as f32, -MAX_POSITION, MAX_POSITION)?;
            let margin = if length == 0 { 0.0 } else { kernel.margin() };
            let first = (low - margin).floor();
            Ok((first as i32, (low - first + f64::from(length) * scale + margin).ceil() as u32, low - first))
        };
        let (left, width, x) = extent(self.place.left, self.place.width, offset.x)?;
        let (top, height, y) = extent(self.place.top, self.place.height, offset.y)?;
        crate::image::checked_image_bytes(width, height, 4 * width as usize)?;
        let mut sums = memory::zeros::<f32>(width as usize * height as usize)?;
        let mut columns = memory::with_capacity(width as usize)?;
        let mut add = |area: PixelBox, value: u8| {
            columns.clear();
            columns.extend(kernel.shares(
                x + f64::from(area.left) * scale,
                x + area.right() as f64 * scale,
                width,
            ));
            for (row, down) in
                kernel.shares(y + f64::from(area.top) * scale, y + area.bottom() as f64 * scale, height)
            {
                columns.iter().for_each(|&(column, across)| {
                    sums[row * width as usize + column] += across * down * f32::from(value)
                });
            }
        };
        // The runs were checked when the bitmap was made.
        let _ = self.walk(|span| match (span.values, self.area(&span)) {
            (None, area) => add(area, u8::MAX),
            (Some(values), area) => {
                for (index, &value) in (0..).zip(values) {
                    let pixel = match self.coding {
                        Coding::Columns => PixelBox { top: area.top + index, height: 1, ..area },
                        _ => PixelBox { left: area.left + index, width: 1, ..area },
                    };
                    add(pixel, value);
                }
            }
        });
        let mut image = Image::new(PixelBox::new(left, top, width, height), PixelFormat::Grey8)?;
        image.pixels_mut().iter_mut().zip(sums).for_each(|(pixel, sum)| *pixel = (sum + 0.5) as u8);
        Ok(image)
    }
}
