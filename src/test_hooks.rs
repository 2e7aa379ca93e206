//! The private parts that the project's own tests need. Nothing here is promised.

pub use crate::ffi::status;
pub use crate::simd::testing::on_every_level;

use crate::error::Result;
use crate::image::Image;
use crate::rle::RleBitmap;

/// The coding that caches use, which has kernels of its own.
pub fn code_by_rows(image: &Image) -> Result<RleBitmap> {
    RleBitmap::by_rows(image)
}
