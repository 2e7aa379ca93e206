//! Every bound on input. Each is far above what real fonts need, and is checked before allocating.

/// The largest coordinate, in either direction. Squared distances must fit in an `f32`.
pub const MAX_COORDINATE: f32 = 1e9;

/// Commands in one path. The most intricate glyphs in Debian's fonts have a few thousand.
pub const MAX_PATH_COMMANDS: usize = 1 << 18;

/// Lines and quadratic curves in one shape, after cubics are converted.
pub const MAX_SEGMENTS: usize = 1 << 20;

/// Pairs of segments that cross or touch in one path. Each costs the overlap remover kilobytes.
pub const MAX_CROSSINGS: usize = 20_000;

/// Pairs of segments or contours compared while one path is cleaned: about a second's work.
pub const MAX_CLEANING_STEPS: usize = 1 << 28;

/// The smallest size, in pixels per em.
pub const MIN_SIZE: f32 = 1.0 / 64.0;

/// The largest size, in pixels per em, before or after the transform.
pub const MAX_SIZE: f32 = 16_384.0;

/// How far from a canvas's origin something may be drawn, in pixels. `f32` has no fractions beyond it.
pub const MAX_POSITION: f32 = 8_388_608.0;

/// The width or height of an image, in pixels.
pub const MAX_IMAGE_SIDE: u32 = 1 << 16;

/// Bytes in an image that the library allocates: a 16,384 x 16,384 greyscale picture.
pub const MAX_IMAGE_BYTES: usize = 1 << 28;

/// Levels below an adaptive field's root. Cell coordinates are 16 bits wide.
pub const MAX_ADF_DEPTH: u8 = 15;

/// Cells in one adaptive field. A dense ideograph at the finest error has a few thousand.
pub const MAX_ADF_CELLS: usize = 1 << 20;

/// The reach of an effect, and the range of a pack, in ems.
pub const MAX_EFFECT_EMS: f32 = 2.0;

/// Bytes in a font after WOFF or WOFF2 decompression. Whole CJK collections have about half.
pub const MAX_DECOMPRESSED_FONT_BYTES: usize = 1 << 28;

/// Kerning pairs listed at once. Class kerning among 3,000 glyphs gives about a million.
pub const MAX_KERNING_PAIRS: usize = 1 << 23;
