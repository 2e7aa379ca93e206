//! Every bound on input, each with its reason. They are far above what real fonts need, and are checked before
//! allocating.
//!
//! The public ones bound sizes and counts. The library also holds options to their ranges and caps what it reads from
//! damaged fonts, by constants that are private to it. `docs/limits.md` lists them all.

/// The largest coordinate, in either direction. Squared distances must fit in an `f32`.
pub const MAX_COORDINATE: f32 = 1e9;

/// Commands in one path. The most intricate glyphs in Debian's fonts have a few thousand, and 256 x 256 squares
/// have 327,680.
pub const MAX_PATH_COMMANDS: usize = 1 << 19;

/// Lines and quadratic curves in one shape, after cubics are converted.
pub const MAX_SEGMENTS: usize = 1 << 20;

/// Pairs of segments that cross or touch in one path. A grid of touching squares has twenty for each square.
pub const MAX_CROSSINGS: usize = 1 << 22;

/// Segments in contours that lie together, once they are cut where they cross.
pub const MAX_OVERLAPPING_SEGMENTS: usize = 1 << 21;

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

/// Levels in a colour glyph's graph of paints. A graph that contains itself has no end. Emoji have about ten.
pub const MAX_PAINT_DEPTH: usize = 64;

/// Paints or layers in one colour glyph, each counted as often as it is used. Noto's largest flag has 6,700.
pub const MAX_PAINTS: usize = 16_384;

/// Stops in all the gradients of one colour glyph. Emoji have a few hundred.
pub const MAX_GRADIENT_STOPS: usize = 1 << 16;

/// Points in all the flattened layers of one colour glyph. They are kept while it is painted, at eight bytes each.
pub const MAX_PAINT_POINTS: usize = 1 << 22;

/// Pixels that one drawing of a colour glyph paints, with each layer weighted by its cost: a few seconds' work.
pub const MAX_PAINT_PIXELS: u64 = 1 << 30;

/// The width or height of a colour glyph or an embedded bitmap, in ems. Whole phrases in one glyph take about twelve.
pub const MAX_PICTURE_EMS: u32 = 32;

/// The width or height of a glyph's embedded bitmap, in pixels. Emoji have up to 320.
pub const MAX_STRIKE_SIDE: u32 = 2048;

/// Components in one embedded bitmap, with those of its components. An accented letter has two or three.
pub const MAX_BITMAP_COMPONENTS: usize = 256;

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

/// Vortices that carry or stir a level set at once.
pub const MAX_VORTICES: usize = 64;

/// A vortex's spin, in radians a second. A fluid turns no faster either.
pub const MAX_VORTEX_SPIN: f32 = 40.0;

/// Sets of marks in one painterly drawing.
pub const MAX_MARK_SETS: usize = 64;

/// Distances that a painterly drawing measures: one for each pixel, or for every four from a size of 128.
pub const MAX_MARKED_NODES: usize = 40 << 20;

/// Seconds in one step of a simulation, which is made of many short substeps.
pub const MAX_TIME_STEP: f32 = 60.0;

/// Bytes in all the pages of one atlas. All of Noto Sans CJK at 32 px takes a quarter.
pub const MAX_ATLAS_BYTES: usize = 900 << 20;

/// Texels in a texture that is measured. Each takes 256 samples, which is seconds at this size.
pub const MAX_MEASURED_TEXELS: u64 = 1 << 20;

/// Lines and curves in one field of a field buffer, whose cells list them by 16-bit indices.
pub const MAX_BUFFER_CURVES: usize = 1 << 14;

/// Words in a field buffer: the 128 MiB that WebGPU binds by default.
pub const MAX_BUFFER_WORDS: usize = 1 << 25;

/// The least range of a field buffer, in ems. Less would serve no effect.
pub const MIN_BUFFER_RANGE: f32 = 1.0 / 32.0;

/// The greatest range of a field buffer, in ems.
pub const MAX_BUFFER_RANGE: f32 = 1024.0;

/// Threads that one call may start.
pub const MAX_THREADS: u32 = 256;

/// Bytes of text in one layout: several long novels.
pub const MAX_TEXT_BYTES: usize = 1 << 22;

/// Spans in one layout. It is one for every word of the longest text.
pub const MAX_SPANS: usize = 1 << 20;

/// Bytes in a layout's ellipsis. It is shaped again for each place where the text might be cut.
pub const MAX_ELLIPSIS_BYTES: usize = 256;

// The ranges of options and arguments. A value outside its range is refused. A share, which runs from 0 to 1 by its
// nature, needs no constant here.

/// How far a cutoff may lie from the edge, in pixels. A softer edge is better drawn as a shadow.
pub(crate) const MAX_CUTOFF: f32 = 4.0;

/// The least distance between the two cutoffs, in pixels. The ramp between them divides by it.
pub(crate) const MIN_CUTOFF_GAP: f32 = 0.01;

/// The least gamma. At this value, a pixel that is half covered already rounds to blank.
pub(crate) const MIN_GAMMA: f32 = 0.1;

/// The greatest gamma. At this value, the faintest level already becomes more than half dark.
pub(crate) const MAX_GAMMA: f32 = 10.0;

/// The greatest multiple of the fonts' own line height. No page is set so loosely.
pub(crate) const MAX_LINE_SPACING: f32 = 1000.0;

/// The smallest budget of a glyph cache, in bytes. Its empty tables take 3 KiB.
pub(crate) const MIN_CACHE_BUDGET: usize = 16 << 10;

/// Horizontal positions within a pixel that a cache keeps bitmaps for. FreeType places glyphs no more finely.
pub(crate) const MAX_CACHE_PHASES: u32 = 64;

/// Zones, or standard widths of one kind, that a caller may give. PostScript fonts are allowed twelve.
pub(crate) const MAX_FACE_HINTS: usize = 64;

/// How far a zone may lie from the baseline, in ems. Real zones lie within two.
pub(crate) const MAX_ZONE_POSITION: f32 = 1e3;

/// An overshoot or a standard width, in ems. A larger value was given in font units by mistake.
pub(crate) const MAX_HINT_LENGTH: f32 = 1.0;

/// The least range of an adaptive field. The squares of much shorter lengths vanish in an `f32`.
pub(crate) const MIN_ADF_RANGE: f32 = 1e-12;

/// The least error of a pack, in ems. It is half a pixel at the largest size.
pub(crate) const MIN_PACK_ERROR: f32 = 1.0 / 32_768.0;

/// The greatest error of a pack, in ems. It is most of a regular stem's width.
pub(crate) const MAX_PACK_ERROR: f32 = 1.0 / 16.0;

/// The least range of a pack, in ems. A plain fill reads half a pixel from the edge, which is this much at 128 px.
pub(crate) const MIN_PACK_RANGE: f32 = 1.0 / 256.0;

/// The advance of a caller's field in a pack, and its reach from the origin, in ems. A larger one is in other units.
pub(crate) const MAX_PACKED_FIELD_EMS: f32 = 16.0;

/// How far a point in a compact pack lies from its glyph's origin, in font units. Fonts store 16 bits.
pub(crate) const MAX_PACKED_OUTLINE_UNITS: f32 = 131_072.0;

/// Bytes in a pack. The file states its lengths in 32 bits.
pub(crate) const MAX_PACK_BYTES: u64 = u32::MAX as u64;

/// The least range of a distance texture, in texels. Values are divided by it.
pub(crate) const MIN_TEXTURE_RANGE: f32 = 0.01;

/// The greatest range of a distance texture, in texels. It spans the largest image.
pub(crate) const MAX_TEXTURE_RANGE: f32 = MAX_IMAGE_SIDE as f32;

/// The fewest pixels to a texel in a texture's preview. A thousand texels then make one pixel.
pub(crate) const MIN_PREVIEW_SCALE: f32 = 1e-3;

/// The most pixels to a texel in a texture's preview. One texel then spans the largest image.
pub(crate) const MAX_PREVIEW_SCALE: f32 = MAX_IMAGE_SIDE as f32;

/// The smallest size of an atlas, in texels per em. Below it a whole glyph lies within one texel.
pub(crate) const MIN_ATLAS_SIZE: f32 = 1.0;

/// A font's scale in an atlas, and its inverse. It is the most units that a font's em can have.
pub(crate) const MAX_FONT_SCALE: f32 = 65_536.0;

/// An atlas's mitre limit. A longer mitre of one texel's range would not fit in the largest image.
pub(crate) const MAX_MITER_LIMIT: f32 = MAX_IMAGE_SIDE as f32;

/// The width or height of a dynamic atlas, in texels. It is the largest texture that common GPUs take.
pub(crate) const MAX_DYNAMIC_ATLAS_SIDE: u32 = 16_384;

/// The least scale at which a run-length master is filtered. The largest master then becomes seven pixels.
pub(crate) const MIN_FILTER_SCALE: f32 = 1e-4;

/// The least width of a master's filter, as a share of its usual one. A narrower box is nearly a single sample.
pub(crate) const MIN_FILTER_WIDTH: f32 = 0.25;

/// The greatest width of a master's filter, as a multiple of its usual one. The work grows with its square.
pub(crate) const MAX_FILTER_WIDTH: f32 = 8.0;

/// The greatest tightness of spacing. By then the serifs of a text face overlap.
pub(crate) const MAX_SPACING_TIGHTNESS: f32 = 2.0;

/// Forms of a letter among which an accented glyph's base is sought. Real fonts have a dozen.
pub(crate) const MAX_SPACING_BASES: usize = 64;

/// Examples that a kerner learns its taste from. It chooses among more, which would teach it next to nothing.
pub(crate) const MAX_KERN_EXAMPLES: usize = 256;

/// An override or an example of kerning, in ems either way. A larger value was given in font units by mistake.
pub(crate) const MAX_GIVEN_KERN: f32 = 4.0;

/// A kerner's least gap, its threshold and a sector, in ems. A larger value was given in font units by mistake.
pub(crate) const MAX_KERN_LENGTH: f32 = 1.0;

/// A nib's thickness as a share of its width. A nib with no thickness would leave no ink along its own direction.
pub(crate) const MIN_NIB_THICKNESS: f32 = 0.01;

/// A body's coefficient of friction. Rubber on concrete has about 1.
pub(crate) const MAX_FRICTION: f32 = 2.0;

/// The area of a body's ink must exceed this. The area is its mass, which impulses are divided by.
pub(crate) const MIN_BODY_AREA: f32 = 1e-12;

/// How strongly particles are drawn to the ink or repelled, per second. It takes them half way there in a substep of 1/120 s.
pub(crate) const MAX_ATTRACTION: f32 = 60.0;

/// The least radius of a particle. Its square must not vanish in an `f32`.
pub(crate) const MIN_PARTICLE_RADIUS: f32 = 1e-9;

/// The fewest cells along the longer side of a level set. Fewer cannot show a shape.
pub(crate) const MIN_LEVEL_SET_CELLS: u32 = 8;

/// Both sides of a level set's area must exceed this. Distances are divided by the size of a cell.
pub(crate) const MIN_LEVEL_SET_SIDE: f32 = 1e-9;

/// The least radius of a vortex. Its square must not vanish in an `f32`.
pub(crate) const MIN_VORTEX_RADIUS: f32 = 1e-9;

/// The least spacing of painterly marks. Distances are divided by it.
pub(crate) const MIN_MARK_SPACING: f32 = 1e-9;

/// A brush mark's width, in spacings. With its length, it bounds how often a pixel is painted.
pub(crate) const MAX_BRUSH_WIDTH: f32 = 4.0;

/// A brush mark's length, in spacings.
pub(crate) const MAX_BRUSH_LENGTH: f32 = 32.0;

/// How far hatching moves for each unit of distance. Beyond it, hatching is only contour lines.
pub(crate) const MAX_MARK_RELIEF: f32 = 4.0;

// Values that only damaged data can have. Such data is refused.

/// The highest glyph id in a pack. OpenType's widest ids have 24 bits, and tables are allocated up to the highest.
pub(crate) const MAX_STORED_GLYPH_ID: u32 = (1 << 24) - 1;

/// Bytes of shaping rules in a pack, once they are decompressed. The most intricate fonts have a few million.
pub(crate) const MAX_STORED_RULE_BYTES: usize = 1 << 26;

/// Font tables among a pack's shaping rules. The shaper reads fewer.
pub(crate) const MAX_STORED_TABLES: usize = 32;

/// Pixels in one picture of a saved cache. A cache keeps no larger one.
pub(crate) const MAX_SAVED_PICTURE_PIXELS: u64 = 1 << 20;

/// Edges, stems or parts on one axis of a glyph in a pack. Analysis keeps fewer, and fitting takes quadratic time.
pub(crate) const MAX_STORED_EDGES: usize = 256;

/// Tables of symbols in a compact pack. Each takes 1.5 kB while the pack is open.
pub(crate) const MAX_STORED_SYMBOL_TABLES: usize = 384;

/// Bytes of names in a pack, once they are decompressed. A font's ten names have at most 64 kB each before decoding.
pub(crate) const MAX_STORED_NAME_BYTES: usize = 1 << 21;

/// The least size, range or error of a field in a pack, in ems. Drawing divides by them.
pub(crate) const MIN_STORED_LENGTH: f32 = 1e-9;

/// The greatest size, range or error of a field in a pack, in ems. Real glyphs span a few.
pub(crate) const MAX_STORED_LENGTH: f32 = 1e6;

/// The `struct_size` of a struct in the C ABI. None will grow this large, so a greater one was never initialised.
#[cfg(feature = "ffi")]
pub(crate) const MAX_STRUCT_BYTES: usize = 4096;

// Caps on work. The call succeeds, and what lies past the cap is left out or clamped.

/// The reach of a query to a field. Its square must fit in an `f32`.
pub(crate) const MAX_QUERY_REACH: f32 = 1e18;

/// Subtables in old encodings that are read from one character map. Real fonts have two or three.
pub(crate) const MAX_OLD_CHARMAPS: usize = 4;

/// Strikes that are read from one table of bitmaps. Real fonts have a dozen, but a damaged one can claim millions.
pub(crate) const MAX_STRIKES: usize = 256;

/// Scripts whose kerning is read from `GPOS`. OpenType registers fewer, but a damaged font can claim 65,535.
pub(crate) const MAX_KERNING_SCRIPTS: usize = 256;

/// Substitutions that are read from one font. Real fonts have a few thousand, but a damaged one can claim billions.
pub(crate) const MAX_SUBSTITUTES: usize = 1 << 18;

/// Characters of one cluster that are reported as missing. Unicode's stream-safe text has no longer sequences.
#[cfg(feature = "text")]
pub(crate) const MAX_MISSING_PER_CLUSTER: usize = 32;

/// Rules that are read to learn whether a font's words can be shaped one by one. Past it, they are shaped together.
#[cfg(feature = "text")]
pub(crate) const MAX_SPACE_RULES: usize = 1 << 16;

/// Glyphs, rules and values that are read in cutting a layout table down for a pack. Past it, the tables are kept whole.
#[cfg(feature = "text")]
pub(crate) const MAX_SUBSET_STEPS: usize = 1 << 26;

/// Bytes of memory for cutting a layout table down for a pack. Past it, the tables are kept whole.
#[cfg(feature = "text")]
pub(crate) const MAX_SUBSET_BYTES: usize = 1 << 27;

/// Characters whose pairs are shaped to find the glyphs that Apple's `morx` table gives. A pack of more has every glyph.
#[cfg(feature = "text")]
pub(crate) const MAX_TRIED_CHARACTERS: usize = 256;

/// Glyphs of a saved cache that keeps optical kerning, which is listed pair by pair. With more, it has only the font's.
#[cfg(feature = "text")]
pub(crate) const MAX_SAVED_KERNED_GLYPHS: usize = 512;

/// Glyphs that an outline effect draws round as one shape. It is far more than a word of joined letters has.
pub(crate) const MAX_JOINED_GLYPHS: usize = 128;

/// Straight pieces that the curves of a text's path are cut into. An intricate path is cut more coarsely.
pub(crate) const MAX_COURSE_PIECES: usize = 1 << 18;

/// Edges, and stems, that auto-hinting keeps on each axis, longest first. A dense ideograph has about fifty.
pub(crate) const MAX_HINT_EDGES: usize = 128;

/// Separate bands of ink that auto-hinting keeps on each axis. A letter with two accents has three.
pub(crate) const MAX_HINT_PARTS: usize = 32;

/// Stretches of outline that auto-hinting pairs on each axis, in quadratic time. A dense ideograph has under 100.
pub(crate) const MAX_HINT_STRETCHES: usize = 1024;

/// Lines along which auto-hinting scans a field. A field of more than four ems is scanned more coarsely.
pub(crate) const MAX_HINT_SCAN_LINES: f32 = 512.0;

/// A body's speed, in its own sizes a second. A faster one could pass through a stroke in one substep.
pub(crate) const MAX_BODY_SPEED: f32 = 60.0;

/// A body's spin, in radians a second. A faster one could pass through a stroke in one substep.
pub(crate) const MAX_BODY_SPIN: f32 = 40.0;

/// Times that a level set's edge may travel across its grid in one step. By then nothing changes.
pub(crate) const MAX_LEVEL_SET_TRAVERSALS: f32 = 4.0;

/// Curves in the edge of a carried level set. Past it, the thinnest threads are given to the rest of the ink.
pub(crate) const MAX_FRONT_PIECES: usize = 1 << 14;

/// Moments that are drawn for motion blur. Their sum fits in 16 bits, and more would not change a level.
pub(crate) const MAX_BLUR_MOMENTS: f32 = 256.0;

/// Bytes drawn for all the moments of a motion blur. A huge picture gets fewer moments, and takes a few seconds.
pub(crate) const MAX_BLUR_BYTES: f32 = 5e8;
