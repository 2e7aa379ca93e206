//! Every bound on input. Each is far above what real fonts need, and is checked before allocating.

/// The largest coordinate, in either direction. Squared distances must fit in an `f32`.
pub const MAX_COORDINATE: f32 = 1e9;

/// Commands in one path. The most intricate glyphs in Debian's fonts have a few thousand.
pub const MAX_PATH_COMMANDS: usize = 1 << 18;

/// Lines and quadratic curves in one shape, after cubics are converted.
pub const MAX_SEGMENTS: usize = 1 << 20;

/// Pairs of segments that cross or touch in one path. Each costs the overlap remover kilobytes.
pub const MAX_CROSSINGS: usize = 20_000;

/// Segments in contours that lie together, if any of them cross. Each costs the overlap remover kilobytes too.
pub const MAX_OVERLAPPING_SEGMENTS: usize = 1 << 17;

/// Pairs of segments or contours compared while one path is cleaned: about a second's work.
pub const MAX_CLEANING_STEPS: usize = 1 << 28;

/// Places where one glyph's outline crosses itself in a plain fill. Each takes forty bytes.
pub const MAX_FILL_CROSSINGS: usize = 1 << 22;

/// Steps taken to find those places: about a second's work.
pub const MAX_FILL_COMPARISONS: usize = 1 << 26;

/// Points that one glyph's curves are flattened to. A letter of the largest size takes about a thousand.
pub const MAX_FILL_POINTS: usize = 1 << 23;

/// The smallest size, in pixels per em.
pub const MIN_SIZE: f32 = 1.0 / 64.0;

/// The largest size, in pixels per em, before or after the transform.
pub const MAX_SIZE: f32 = 16_384.0;

/// How far from a canvas's origin something may be drawn, in pixels. `f32` has no fractions beyond it.
pub const MAX_POSITION: f32 = 8_388_608.0;

/// The width or height of an image, in pixels.
pub const MAX_IMAGE_SIDE: u32 = 1 << 16;

/// How far an image's corner may lie from the origin, in pixels. Its far side then still fits in 32 bits.
pub const MAX_IMAGE_OFFSET: u32 = 1 << 30;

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

/// Working memory for assembling one glyph from its font. Real glyphs take kilobytes.
pub const MAX_OUTLINE_WORKING_BYTES: usize = 1 << 25;

/// Kerning pairs listed at once. Class kerning among 3,000 glyphs gives about a million.
pub const MAX_KERNING_PAIRS: usize = 1 << 23;

/// Kerning classes on each side. A font that covers all five kerned scripts has under 2,000.
pub const MAX_KERN_CLASSES: usize = 4096;

/// Glyphs whose pairs are listed one by one: 16 million pairs. Classes serve any number.
pub const MAX_KERN_PAIR_GLYPHS: usize = 4096;

/// The most that kerns may be multiplied by. At 2, most strong pairs already stop at the least gap.
pub const MAX_KERN_TIGHTNESS: f32 = 4.0;

/// Pixels in an image that is traced or made a field: 8,192 x 8,192, whose field takes 256 MiB.
pub const MAX_BITMAP_PIXELS: usize = 1 << 26;

/// Points on the edges of what is traced. A page of text scanned at 600 dpi has about a million.
pub const MAX_BOUNDARY_POINTS: usize = 1 << 23;

/// Cells along the longer side of a traced field. An `f32` places points to 1/256 of a cell at this size.
pub const MAX_TRACE_CELLS: usize = 1 << 15;

/// Fields that are combined into one before it is rebuilt. Each is read for every sample.
pub const MAX_OPERANDS: usize = 512;

/// Parts in a component, with those of its components counted each time that they are used.
pub const MAX_COMPONENT_PARTS: usize = 4096;

/// Components inside components.
pub const MAX_COMPONENT_DEPTH: usize = 32;

/// Positions of the nib along one stroke. A letter takes a few hundred.
pub const MAX_STROKE_STAMPS: usize = 1 << 14;

/// Control points along each side of a deformation's lattice. More would each have almost no effect.
pub const MAX_LATTICE_SIDE: usize = 16;

/// Bodies, and walls, in one world. A pile this large takes seconds for each second.
pub const MAX_BODIES: usize = 1024;

/// Points at which bodies touch at one moment. A settled pile has a few dozen for each body.
pub const MAX_TOUCHES: usize = 1 << 19;

/// Particles in one swarm.
pub const MAX_PARTICLES: usize = 1 << 18;

/// Cells along the longer side of a level set.
pub const MAX_LEVEL_SET_CELLS: u32 = 2048;

/// Seconds in one step of a simulation, which is made of many short substeps.
pub const MAX_TIME_STEP: f32 = 60.0;

/// Bytes in all the pages of one atlas. All of Noto Sans CJK at 32 px takes a quarter.
pub const MAX_ATLAS_BYTES: usize = 900 << 20;

/// Texels in a texture that is measured. Each takes 256 samples, which is seconds at this size.
pub const MAX_MEASURED_TEXELS: u64 = 1 << 20;

/// Threads that one call may start.
pub const MAX_THREADS: u32 = 256;

/// Bytes of text in one layout: several long novels.
pub const MAX_TEXT_BYTES: usize = 1 << 22;
