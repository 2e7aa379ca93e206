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

/// The coding of a pack's compressed sections, so that what is inside them can be damaged.
pub fn compress(bytes: &[u8]) -> Result<Vec<u8>> {
    crate::pack::compress(bytes)
}

pub fn decompress(coded: &[u8]) -> Result<Vec<u8>> {
    crate::pack::decompress(coded, usize::MAX)
}
