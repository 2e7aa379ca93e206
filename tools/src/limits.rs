//! Every bound that the tools put on their input, with its reason.
//!
//! The library's bounds are in `glyphfield::limits`. Those on a running font program are in
//! `glyphfield::interpreter::limits`.

// Font files

/// Points in a font: three times those of a large CJK font. Repeated flags let a small table claim far more.
pub const MAX_POINTS_IN_FONT: usize = 30_000_000;
/// Nested composites. Real fonts stay under five, and a glyph that contains itself ends here.
pub const MAX_COMPONENT_DEPTH: usize = 16;
/// Components of a glyph at all depths together, so that nesting cannot multiply the work.
pub const MAX_COMPONENTS: usize = 1024;
/// Characters in a font. Unicode has no more, however many a damaged `cmap` claims.
pub const MAX_CHARACTERS: usize = 0x11_0000;
/// Axes of a font that is hinted. Every glyph is verified at both ends of each. Parametric families have a few dozen.
pub const MAX_AXES: usize = 128;
/// Masters that get control values of their own. Each costs a pass over the outlines. Large families have a few dozen.
pub const MAX_MEASURED_MASTERS: usize = 64;

// Glyphs that are matched, lifted and hinted

/// Points of a glyph that is matched. Matching takes time in the product of the two glyphs' sizes, and the most
/// complex ideographs have under a thousand.
pub const MAX_MATCHED_POINTS: usize = 3000;
/// Contours of such a glyph. The most complex ideographs have under a hundred.
pub const MAX_MATCHED_CONTOURS: usize = 256;
/// Edges of a glyph among which stems are sought, which takes time quadratic in their number.
pub const MAX_EDGES: usize = 512;
/// Moves recorded from one glyph's instructions. The largest real glyphs stay under a tenth of this.
pub const MAX_RECORDED_MOVES: usize = 20_000;
/// Control values remembered between two recorded moves. This is enough for any function that chooses among values.
pub const MAX_REMEMBERED_READS: usize = 16;
/// The nearest control values that are tried as the parent of a lifted one. Each is compared with it at every size.
pub const MAX_TRIED_PARENTS: usize = 64;
/// Parents without partners, one after another, that a hint is moved past. Real chains are a few links long.
pub const MAX_LOST_ANCESTORS: usize = 16;
/// Repairs to one glyph, each of which runs it many times. Hints that need more do not suit the glyph.
pub const MAX_REPAIRS: usize = 24;
/// Vertical lines along which a glyph's white space is measured. A glyph of over three ems is measured more coarsely.
pub const MAX_SECTIONS: usize = 120;
/// Places where those lines cross the outline. A glyph with more is a picture, whose gaps no hint can keep open.
pub const MAX_CROSSINGS: usize = 800;
/// Levels of a glyph that deltas may move. They are tried in pairs, and a letter with two accents has about ten.
pub const MAX_HANDLES: usize = 24;
/// Strokes and gaps at risk, on all of those lines, for which moves are tried in pairs. A crowded letter has half as many.
pub const MAX_PAIRED_RUNS: usize = 200;
/// Control values that are offered to crowded glyphs. Each is run at every size, and real fonts are offered under 100.
pub const MAX_LATE_STEPS: usize = 256;
/// Levels, and thicknesses, that are considered for the values of a font without a source. The commonest are taken.
pub const MAX_MEASURED_VALUES: usize = 96;
/// Shorter control values, and longer ones, that an unused length is estimated from. Real fonts use fewer in all.
pub const MAX_SIMILAR_VALUES: usize = 128;

// VTT sources

/// Arguments of a statement. VTT refuses more.
pub const MAX_ARGUMENTS: usize = 64;
/// Statements in a glyph: one for each byte that its instructions may have.
pub const MAX_STATEMENTS: usize = 65_535;
/// Brackets within each other. This is far deeper than any written expression, and safe for the parser's own stack.
pub const MAX_EXPRESSION_DEPTH: usize = 32;
/// Blocks of assembly within each other. Labels are looked up through every enclosing block.
pub const MAX_BLOCK_DEPTH: usize = 64;
/// The furthest that VTT lets one delta move a point, in 64ths of a pixel.
pub const MAX_DELTA_AMOUNT: i32 = 8 * 64;
/// VTT refuses control value numbers from here on.
pub const MAX_DECLARED_VALUES: usize = 4096;
/// Groups, and categories, in a Control Program. VTT keeps each in one byte.
pub const MAX_DECLARED_ATTRIBUTES: usize = 256;
/// Masters in the sources. Solving for their deltas takes quadratic time, and large families have a few dozen.
pub const MAX_MASTERS: usize = 512;
/// Bytes in a file that holds a whole font's sources or outlines. A font of 65,535 hinted ideographs needs about half.
pub const MAX_WHOLE_FONT_TEXT_BYTES: u64 = 512 << 20;
/// Nodes in such a file, if it is XML. A glyph takes under twenty.
pub const MAX_SOURCE_NODES: u32 = 4_000_000;

// Font sources

/// The size of a number in a UFO's glyph. Fonts hold 16 bits, but a designer may keep sketches far from the glyph.
pub const MAX_SOURCE_COORDINATE: f64 = 1e6;

// Kerning

/// Subtables in all lookups. Their extensions must lie within 16-bit offsets, and real fonts have hundreds.
pub const MAX_GPOS_SUBTABLES: usize = 5000;
/// Cells in a table of kerning classes, at all masters together: 384 MiB. Fonts of several thousand kerned glyphs have a few million.
pub const MAX_KERNING_CELLS: usize = 1 << 26;
/// Glyphs in a font that is kerned. `GPOS` numbers them in 16 bits.
pub const MAX_KERNED_GLYPHS: u32 = 1 << 16;
/// Masters on the axes of a variable font that is kerned. Each costs a kerning of its own. Parametric families need
/// about fifty.
pub const MAX_KERNING_MASTERS: usize = 128;
/// Those masters on each side of an axis's default. Further ones are interpolated.
pub const MAX_KERNING_STOPS: usize = 4;
/// Rules in `GSUB` and `GPOS` that are searched for the longest. Shared offsets let a small table claim far more.
pub const MAX_LAYOUT_RULES: usize = 1 << 20;
/// Blocks within blocks, and includes within includes, in a feature file. The specification allows 50 of the latter.
pub const MAX_FEATURE_NESTING: usize = 50;
/// Files that a feature file includes in all. Large families have a few dozen.
pub const MAX_FEATURE_INCLUDES: usize = 1024;

// Building a font

/// Characters in a row of a sheet. Matching them takes quadratic time, and a page has room for about forty.
pub const MAX_ROW_CHARACTERS: usize = 128;
/// Rows on a sheet. Each is tried against several bands of ink.
pub const MAX_SHEET_ROWS: usize = 64;
/// Separate shapes on a sheet, dust aside. A page of a thousand ideographs has fewer.
pub const MAX_SHEET_SHAPES: usize = 8192;
/// Level runs of ink on a sheet. A full page at the largest size has a tenth as many, and noise has far more.
pub const MAX_SHEET_RUNS: usize = 1 << 22;
/// Shapes that make one glyph on a sheet. An ideograph, or a letter in broken strokes, has about ten.
pub const MAX_GLYPH_SHAPES: usize = 16;
/// Drawings in a font that is built. Glyph ids have 16 bits, and composed letters need some.
pub const MAX_DRAWINGS: usize = 60_000;
/// How far a built glyph may reach from its origin, in ems. Differences of its coordinates must fit in 16 bits.
pub const MAX_BUILT_GLYPH_EMS: f64 = 16.0;
/// How far its traced outline may stray, in thousandths of an em. A stem is hardly wider.
pub const MAX_BUILD_TOLERANCE: f64 = 50.0;

// The editor's projects

/// Bytes in a project file. A browser can hardly hold a longer text.
pub const MAX_PROJECT_BYTES: usize = 256 << 20;
/// Glyphs in a project. As many ideographs take half of those bytes.
pub const MAX_PROJECT_GLYPHS: usize = 20_000;
/// Parts of one glyph or component. An ideograph has about thirty strokes.
pub const MAX_DRAWING_PARTS: usize = 1024;
/// Curves in those parts, so that components within components cannot multiply them. TrueType holds no more.
pub const MAX_DRAWING_CURVES: usize = 32_767;
/// How far the weight may move each edge, in ems. That closes the counters of any text face.
pub const MAX_WEIGHT_EMS: f64 = 0.1;
/// Characters of the text that is set beside the canvas. The rest is left out.
pub const MAX_PROOF_CHARACTERS: usize = 1000;
/// Pixels along a side of that text's picture. What lies lower is left out.
pub const MAX_PROOF_SIDE: u32 = 8192;

// Text files and pictures

/// Level runs of ink in an image that is taken as pixel art. A chequerboard of 256 x 256 has as many.
pub const MAX_PIXEL_ART_RUNS: usize = 1 << 15;
/// Bytes in a text file. The longest text, scene or path that the other limits allow has a few million.
pub const MAX_TEXT_FILE_BYTES: u64 = 32 << 20;
/// Symbolic links on the way to an output. Linux follows no more.
pub const MAX_SYMBOLIC_LINKS: usize = 40;
/// Folders within each other in a UFO that is copied. This also ends a link that leads back to its own folder.
pub const MAX_FOLDER_DEPTH: usize = 16;
/// Files that one charset may read, itself included. This also ends a file that includes itself.
pub const MAX_CHARSET_FILES: usize = 64;
/// XML elements within each other. The XML reader recurses, so a deeper file could overflow the stack.
pub const MAX_XML_DEPTH: usize = 256;
/// Elements and texts in an SVG file. Each takes about a kilobyte on its way to a shape.
pub const MAX_SVG_NODES: u32 = 400_000;
/// Bytes in an SVG file once its styles are written on each element, and what it uses is copied for each style.
pub const MAX_PLAIN_SVG_BYTES: usize = 64 << 20;
/// Commands in all the fills, strokes, clips and masks of an SVG file. 256 x 256 stroked squares have half as many.
pub const MAX_SVG_COMMANDS: usize = 1 << 22;
/// Tiles of a pattern in one fill or stroke. It is as many as the largest pixel art has squares.
pub const MAX_PATTERN_TILES: usize = 1 << 16;
/// CSS at-rules within each other. Real style sheets have two.
pub const MAX_CSS_RULE_DEPTH: usize = 16;
/// CSS variables that refer to each other in a chain. Themes have a few.
pub const MAX_CSS_VARIABLE_DEPTH: usize = 64;
/// Bytes in a CSS value that is made of variables. Each in a chain could double it.
pub const MAX_CSS_VALUE_BYTES: usize = 1 << 16;
/// The height of a traced image in font units: the largest em.
pub const MAX_TRACED_HEIGHT: f32 = 16_384.0;
/// How many times a proof may enlarge each pixel.
pub const MAX_PROOF_ZOOM: i64 = 16;

// Scenes

/// Bytes in a scene file.
pub const MAX_SCENE_BYTES: usize = 1 << 22;
/// Pixels along a side of a frame: the width of an 8K picture, and more.
pub const MAX_FRAME_SIDE: u32 = 8192;
/// Pixels in a frame: an 8K picture's, and more.
pub const MAX_FRAME_PIXELS: u32 = 1 << 25;
/// Seconds in a scene.
pub const MAX_SCENE_SECONDS: f32 = 600.0;
/// Pixels in all frames: a minute of 1920 x 1080 at 60 frames a second, and more.
pub const MAX_SCENE_PIXELS: u64 = 1 << 33;
/// Characters in one text.
pub const MAX_SCENE_LETTERS: usize = 1024;
/// The slant of a figure. Beyond this a letter lies flat.
pub const MAX_SLANT_DEGREES: f32 = 80.0;
/// Frames in a second. No display shows more.
pub const MAX_FRAMES_PER_SECOND: u32 = 240;
/// The size of any other number in a scene, which keeps sums and products of them finite.
pub const MAX_SCENE_NUMBER: f32 = 1e6;
/// A body's coefficient of friction. Rubber has about one.
pub const MAX_FRICTION: f32 = 2.0;
/// A particle's radius in ems.
pub const MIN_PARTICLE_RADIUS: f32 = 1e-4;
pub const MAX_PARTICLE_RADIUS: f32 = 10.0;
/// How strongly particles are drawn to a figure or repelled.
pub const MAX_ATTRACTION: f32 = 60.0;
/// A nib's thickness as a share of its width.
pub const MIN_NIB_THICKNESS: f32 = 0.01;
/// Cells along the longer side of a level set. Fewer cannot hold a letter.
pub const MIN_LEVEL_SET_CELLS: u32 = 8;
/// A vortex's spin in degrees a second: six turns, which is within the library's limit.
pub const MAX_SPIN_DEGREES: f32 = 2160.0;
/// A vortex's radius in ems.
pub const MIN_VORTEX_RADIUS: f32 = 1e-4;
/// From one painterly mark to the next, in ems.
pub const MIN_MARK_SPACING: f32 = 1e-4;

// The report of a transfer

/// Pixels along a side of a picture. A line of text at 24 ppem has about 700.
pub const MAX_REPORT_PICTURE_SIDE: u32 = 2048;
