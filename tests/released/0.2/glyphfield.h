/* Glyphfield draws type from distance fields. This header is generated from src/ffi; do not edit it.
 *
 * Names       Functions are gfld_NOUN_VERB. A constant is named for the field or argument that takes it.
 * Arguments   The object comes first, then inputs, then outputs. Text is UTF-8, as a pointer and a length.
 *             A flag is 0 or 1.
 * Errors      A function that can fail returns a gfld_status, and gfld_last_error() says why. A constructor that
 *             fails stores NULL. Nothing is printed, and no input ends your process.
 * Memory      A call that memory is too short for gives GFLD_OUT_OF_MEMORY, and every handle stays usable. Small
 *             allocations of a fixed size are not checked, so a process with under 1 MiB left may still be ended.
 *             Every call fits on a thread whose stack is 64 kB.
 * Ownership   gfld_NOUN_new... makes a handle, and a function that saves or packs makes a gfld_bytes. Release each
 *             with its _free, which accepts NULL. A handle keeps whatever it was made from, so handles may be freed
 *             in any order. Your memory is used only during a call, except by gfld_font_new_lent.
 * Threads     Each handle's comment says whether threads may share it. One that changes may still be read by many
 *             while none changes it. The library starts no thread unless you ask, and ends it before it returns.
 *             A child of fork() may make new handles. It may use an old one unless another thread was using it,
 *             or any handle that shares a font with it.
 * Options     Fill a struct that begins with struct_size by its _init(&options, sizeof options), then change
 *             fields. NULL options, paint and decoration mean the defaults.
 * Records     A struct that is marked frozen never changes. Any other may gain fields at its end, so a function
 *             takes its size, or the stride of an array of them. Pass sizeof in both cases.
 * Lists       A function that lists things takes a capacity and stores the count, even if the capacity is too small.
 *             NULL with a capacity of 0 only asks for the count. Strings get a NUL, which the capacity includes
 *             and the length does not.
 * Versions    The ABI only grows: a program built on this header works with every later library.
 */

#ifndef GLYPHFIELD_H
#define GLYPHFIELD_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// An OpenType tag, such as GFLD_TAG('w', 'g', 'h', 't').
#define GFLD_TAG(a, b, c, d) ((uint32_t)(a) << 24 | (uint32_t)(b) << 16 | (uint32_t)(c) << 8 | (uint32_t)(d))

/* ---- Handles ---- */

// Pages of equal size, and where each glyph lies on them. It never changes, so threads may share it.
typedef struct gfld_atlas gfld_atlas;

// The contents of a file that the library made. It never changes, so threads may share it.
typedef struct gfld_bytes gfld_bytes;

// Keeps bitmaps, outlines and fields of any fonts within a budget. It locks itself, so threads may share it.
typedef struct gfld_cache gfld_cache;

// A field that is ready for collision tests. It never changes, so threads may share it.
typedef struct gfld_collider gfld_collider;

// Named parts that are defined once and used in many glyphs. It changes, so it belongs to one thread at a time.
typedef struct gfld_components gfld_components;

// One texture that glyphs and images are added to on demand. It changes, so it belongs to one thread at a time.
typedef struct gfld_dynamic_atlas gfld_dynamic_atlas;

// A signed distance field, positive inside the ink, with y up. It never changes, so threads may share it.
typedef struct gfld_field gfld_field;

// Exact fields of any fonts' glyphs, for the `field` shaders. It belongs to one thread at a time.
typedef struct gfld_field_buffer gfld_field_buffer;

// One face of a font file, a pack or a saved cache. Lengths are in ems. Threads may share it.
typedef struct gfld_font gfld_font;

// Pixels that the library owns, and the place where they belong. It never changes, so threads may share it.
typedef struct gfld_image gfld_image;

// Kerning by classes of glyphs whose sides look alike. It never changes, so threads may share it.
typedef struct gfld_kern_table gfld_kern_table;

// Kerns one font, in ems. Glyphs that are left alone or do not exist have no kerning. Threads may share it.
typedef struct gfld_kerner gfld_kerner;

// A text's glyphs in their places, in pixels with y down from its top. It never changes, so threads may share it.
typedef struct gfld_layout gfld_layout;

// A shape whose edge moves. It changes, so it belongs to one thread at a time.
typedef struct gfld_level_set gfld_level_set;

// A swarm of particles. It changes, so it belongs to one thread at a time.
typedef struct gfld_particles gfld_particles;

// An outline, with y up. It changes, so it belongs to one thread at a time.
typedef struct gfld_path gfld_path;

// Black-and-white, grey or LCD coverage, run-length coded without loss. It never changes, so threads may share it.
typedef struct gfld_rle gfld_rle;

// The side bearings of one font, in ems. It never changes, so threads may share it.
typedef struct gfld_spacer gfld_spacer;

// Distances or coverage on a regular grid. It never changes, so threads may share it.
typedef struct gfld_texture gfld_texture;

// Bodies under gravity, between walls. It changes, so it belongs to one thread at a time.
typedef struct gfld_world gfld_world;

/* ---- Statuses and versions ---- */

// Zero for success, or one of the `GFLD_` statuses. Their numbers are permanent; more may be added.
typedef int32_t gfld_status;

// Success.
#define GFLD_OK 0
// An argument is NULL, not finite, out of its range, or contradicts another.
#define GFLD_INVALID_ARGUMENT 1
// The bytes are not a font, or the font is damaged.
#define GFLD_BAD_FONT 2
// A pack, a saved cache or a run-length bitmap is damaged.
#define GFLD_BAD_DATA 3
// The build, the font or this release cannot do what was asked.
#define GFLD_UNSUPPORTED 4
// The font has no such glyph, face, name, axis or instance.
#define GFLD_NOT_FOUND 5
// The glyph exists only as a bitmap or in colour. Draw it by other means.
#define GFLD_NO_OUTLINE 6
// The input is past one of the documented limits.
#define GFLD_LIMIT_EXCEEDED 7
// A field holds distances over a smaller range than the call needs.
#define GFLD_FIELD_RANGE 8
// The caller's buffer is too small.
#define GFLD_BUFFER_TOO_SMALL 9
// The text is not UTF-8. The message gives the byte offset.
#define GFLD_INVALID_UTF8 10
// A dynamic atlas has no room for the glyph.
#define GFLD_ATLAS_FULL 11
// A saved cache belongs to another font.
#define GFLD_WRONG_FONT 12
// A bug in the library. Your process is unharmed.
#define GFLD_INTERNAL_ERROR 13
// Memory is short. Every handle is still usable, and the same call may succeed when more is free.
#define GFLD_OUT_OF_MEMORY 14

// The header's major version.
#define GFLD_VERSION_MAJOR 0
// The header's minor version.
#define GFLD_VERSION_MINOR 2
// The header's patch version.
#define GFLD_VERSION_PATCH 0
// The header's version as `gfld_version` gives the library's.
#define GFLD_VERSION (((GFLD_VERSION_MAJOR << 16) | (GFLD_VERSION_MINOR << 8)) | GFLD_VERSION_PATCH)

// The build can shape and lay out text.
#define GFLD_FEATURE_TEXT 1
// The build reads WOFF and WOFF2.
#define GFLD_FEATURE_WOFF 2

// The library's version: the major number times 65536, plus the minor times 256, plus the patch.
// Since 0.1.0.
uint32_t gfld_version(void);

// The `GFLD_FEATURE_` bits of this build. A function of a missing feature gives `GFLD_UNSUPPORTED`.
// Since 0.1.0.
uint32_t gfld_features(void);

// A status's name, such as "GFLD_BAD_FONT". The string is static.
// Since 0.1.0.
const char *gfld_status_name(gfld_status status);

// Why this thread's last failed call failed, or "". The string lasts until the thread's next failure.
// Since 0.1.0.
const char *gfld_last_error(void);

/* ---- Small values, and bytes that the library owns ---- */

// A position or a direction. Y is up in shapes and fields, and down on canvases. Frozen.
typedef struct gfld_point {
  float x;
  float y;
} gfld_point;

// An upright rectangle. Frozen.
typedef struct gfld_rect {
  float x_min;
  float y_min;
  float x_max;
  float y_max;
} gfld_rect;

// An affine transform: x' = xx x + xy y + dx, and y' = yx x + yy y + dy. The identity is {1, 0, 0, 1, 0, 0}. Frozen.
typedef struct gfld_transform {
  float xx;
  float xy;
  float yx;
  float yy;
  float dx;
  float dy;
} gfld_transform;

// A rectangle of whole pixels, with y down. Frozen.
typedef struct gfld_box {
  int32_t left;
  int32_t top;
  uint32_t width;
  uint32_t height;
} gfld_box;

// Points `data` at the bytes, which last until they are freed.
// Since 0.1.0.
gfld_status gfld_bytes_get_data(const gfld_bytes *bytes, const uint8_t **data, size_t *length);

// Frees the bytes.
// Since 0.1.0.
void gfld_bytes_free(gfld_bytes *bytes);

/* ---- Canvases, paint and images ---- */

// One byte: a grey level, or coverage.
#define GFLD_FORMAT_GREY8 0
// One bit, the leftmost pixel in the highest.
#define GFLD_FORMAT_MONO1 1
// Red, green and blue bytes, or coverage for each.
#define GFLD_FORMAT_RGB8 2
// Red, green, blue and alpha bytes, premultiplied.
#define GFLD_FORMAT_RGBA8 3
// Blue, green, red and alpha bytes, premultiplied.
#define GFLD_FORMAT_BGRA8 4
// Red, green, blue and alpha bytes, not premultiplied, as in PNG.
#define GFLD_FORMAT_RGBA8_STRAIGHT 5

// Ink goes over what is on the canvas.
#define GFLD_BLEND_OVER 0
// Every pixel of the glyph's box is replaced, as if the canvas were transparent black.
#define GFLD_BLEND_REPLACE 1

// Your pixels, to draw on or to read. Rows run from the top. Nothing outside the clip is touched.
// They are used only during a call. Threads that draw at once each need their own.
typedef struct gfld_canvas {
  uint32_t struct_size;
  // A `GFLD_FORMAT_` value.
  uint32_t format;
  uint8_t *pixels;
  // The bytes at `pixels`.
  size_t length;
  // The bytes from one row to the next, or 0 for rows without padding.
  size_t stride;
  uint32_t width;
  uint32_t height;
  // By default, everything.
  gfld_box clip;
} gfld_canvas;

// The colour to draw with. The default, opaque white, leaves plain coverage on a canvas of zeros.
typedef struct gfld_paint {
  uint32_t struct_size;
  // 0xRRGGBBAA, not premultiplied. A grey canvas takes its luma.
  uint32_t color;
  // A `GFLD_BLEND_` value.
  uint32_t blend;
  // 1 treats the canvas as sRGB and blends in linear light.
  uint32_t linear_light;
} gfld_paint;

// An image's pixels, which last until it is freed.
typedef struct gfld_image_info {
  // The top row first.
  const uint8_t *pixels;
  // The bytes in a row. There is no padding.
  size_t stride;
  // Its size, and where its corner lies. A glyph made at 0, 0 has its corner relative to its origin.
  gfld_box place;
  // A `GFLD_FORMAT_` value.
  uint32_t format;
  // Always 0.
  uint32_t reserved;
} gfld_image_info;

// Fills in an empty grey canvas without a clip.
// Since 0.1.0.
gfld_status gfld_canvas_init(gfld_canvas *canvas, size_t size);

// Paints every pixel inside the clip.
// Since 0.1.0.
gfld_status gfld_canvas_fill(const gfld_canvas *canvas, const gfld_paint *paint);

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_paint_init(gfld_paint *paint, size_t size);

// Copies a whole canvas, whose corner then lies at `left`, `top`. The canvas is only read.
// Since 0.1.0.
gfld_status gfld_image_new(const gfld_canvas *canvas, int32_t left, int32_t top, gfld_image **image);

// Describes an image and points at its pixels.
// Since 0.1.0.
gfld_status gfld_image_get_info(const gfld_image *image, gfld_image_info *info, size_t size);

// Frees an image.
// Since 0.1.0.
void gfld_image_free(gfld_image *image);

/* ---- Rendering options ---- */

// One level of coverage.
#define GFLD_MODE_GREY 0
// Black or white.
#define GFLD_MODE_MONO 1
// Red, green and blue stripes from left to right.
#define GFLD_MODE_RGB 2
// Blue, green and red stripes from left to right.
#define GFLD_MODE_BGR 3
// Red, green and blue stripes from top to bottom.
#define GFLD_MODE_VERTICAL_RGB 4
// Blue, green and red stripes from top to bottom.
#define GFLD_MODE_VERTICAL_BGR 5

// No grid fitting.
#define GFLD_HINTING_NONE 0
// Automatic and only vertical. Advances and subpixel positions are kept.
#define GFLD_HINTING_LIGHT 1
// Automatic in both directions. Advances and positions are whole pixels.
#define GFLD_HINTING_FULL 2
// The font's own TrueType or CFF hints.
#define GFLD_HINTING_FONT 3
// The font's own hints if it has any, or else `GFLD_HINTING_FULL`, as with FreeType's `FT_LOAD_DEFAULT`.
#define GFLD_HINTING_FALLBACK 4

// The default: as `GFLD_PICTURES_COLOR` in a layout or a colour atlas, and as `GFLD_PICTURES_NONE` in every other call.
#define GFLD_PICTURES_AUTO 0
// Only outlines are drawn. A glyph that is only a picture gives `GFLD_NO_OUTLINE`.
#define GFLD_PICTURES_NONE 1
// Colour glyphs are drawn, and the bitmaps of a font that has no outlines.
#define GFLD_PICTURES_COLOR 2
// Those, and upright black-and-white or grey bitmaps that were made for just this size.
#define GFLD_PICTURES_ALL 3

// An adaptive field, built on first use and kept.
#define GFLD_SOURCE_ADF 0
// The outline's exact field, for a glyph that is drawn once.
#define GFLD_SOURCE_EXACT 1
// The default. A plain fill is the outline's exact area under each pixel, and the rest reads the cheaper field.
#define GFLD_SOURCE_AUTO 2

// One sample per pixel from 32 px up, and more for smaller sizes and thinner strokes.
#define GFLD_SAMPLING_AUTO 0
// Always one sample.
#define GFLD_SAMPLING_SINGLE 1
// One sample, or a weighted mean of 5 or 13 where the field's cells are small.
#define GFLD_SAMPLING_ADAPTIVE 2

// Density rises evenly between the cutoffs.
#define GFLD_RAMP_LINEAR 0
// Density rises as under a Gaussian filter.
#define GFLD_RAMP_GAUSSIAN 1
// Density rises along a logistic curve.
#define GFLD_RAMP_SIGMOID 2

// The ink.
#define GFLD_EFFECT_FILL 0
// A line along the edge, `effect_size` wide.
#define GFLD_EFFECT_OUTLINE 1
// The ink and a halo that fades over `effect_size`.
#define GFLD_EFFECT_GLOW 2
// The ink, blurred over `effect_size` on each side of the edge.
#define GFLD_EFFECT_SHADOW 3

// How a glyph or a field becomes coverage.
typedef struct gfld_render_options {
  uint32_t struct_size;
  // Pixels per em. The default is 16.
  float size;
  // Applied in ems with y up, before the size.
  gfld_transform transform;
  // A `GFLD_MODE_` value.
  uint32_t mode;
  // A `GFLD_HINTING_` value.
  uint32_t hinting;
  // A `GFLD_SOURCE_` value.
  uint32_t source;
  // A `GFLD_SAMPLING_` value.
  uint32_t sampling;
  // A `GFLD_RAMP_` value.
  uint32_t ramp;
  // The distance in pixels where density starts to rise, from -4 to 0. The default is -0.5.
  float outside_cutoff;
  // The distance in pixels where density is full, from 0 to 4. The default is 0.5.
  float inside_cutoff;
  // Density is raised to one over this, so more is darker. The default is 1.
  float gamma;
  // Moves every edge outwards by this many pixels. Negative is thinner.
  float embolden;
  // A `GFLD_EFFECT_` value.
  uint32_t effect;
  // The effect's width or radius in pixels. The default is 1.
  float effect_size;
  // Extra contrast on left and bottom edges, from 0 to 1.
  float edge_contrast;
  // Extra darkness for strokes thinner than a pixel, from 0 to 1.
  float darkening;
  // 1 draws the cutoffs together as the size falls below 32 px.
  uint32_t cutoffs_follow_size;
  // 1, the default, keeps thin strokes whole in black and white.
  uint32_t dropout_control;
  // A `GFLD_PICTURES_` value.
  uint32_t pictures;
  // The index of the palette for colour layers. The first stands in for one that a font lacks.
  uint32_t palette;
} gfld_render_options;

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_render_options_init(gfld_render_options *options, size_t size);

/* ---- Opening fonts and asking about them ---- */

// Called once, on any thread, when the library has finished with lent bytes.
typedef void (*gfld_release)(void *context);

// A font's measurements, in ems with y up.
typedef struct gfld_font_metrics {
  // One more than the highest glyph id.
  uint32_t glyph_count;
  uint32_t units_per_em;
  float ascender;
  // Usually negative.
  float descender;
  float line_gap;
  float x_height;
  float cap_height;
  // The top of the line.
  float underline_position;
  float underline_thickness;
  // The top of the line.
  float strike_position;
  float strike_thickness;
  // Degrees anticlockwise from upright, so italics are negative.
  float italic_angle;
  uint32_t is_monospaced;
  uint32_t has_kerning;
  uint32_t named_instance_count;
} gfld_font_metrics;

// A character and the glyph that shows it. Frozen.
typedef struct gfld_character {
  uint32_t code_point;
  uint32_t glyph;
} gfld_character;

// Opens a face of a TrueType, OpenType or WOFF font, a collection, a pack or a saved cache. The bytes are copied.
// Since 0.1.0.
gfld_status gfld_font_new(const uint8_t *data, size_t length, uint32_t face, gfld_font **font);

// The same without a copy. The bytes must not change until `release` is called, which happens even on failure.
// `release` may be NULL.
// Since 0.1.0.
gfld_status gfld_font_new_lent(const uint8_t *data,
                               size_t length,
                               uint32_t face,
                               gfld_release release,
                               void *context,
                               gfld_font **font);

// Counts the faces in a font file.
// Since 0.1.0.
gfld_status gfld_font_count_faces(const uint8_t *data, size_t length, uint32_t *count);

// Gives the measurements that all glyphs share.
// Since 0.1.0.
gfld_status gfld_font_get_metrics(const gfld_font *font, gfld_font_metrics *metrics, size_t size);

// The same when pictures are drawn at some pixels per em, and still in ems. Only those of a font without outlines
// depend on that: its line is that of the strike that is drawn.
// Since 0.2.0.
gfld_status gfld_font_get_metrics_at(const gfld_font *font,
                                     float pixels_per_em,
                                     gfld_font_metrics *metrics,
                                     size_t size);

// Gives an entry of the OpenType name table: 1 is the family, 2 the style, 4 the full name.
// Since 0.1.0.
gfld_status gfld_font_get_name(const gfld_font *font, uint32_t id, char *name, size_t capacity, size_t *length);

// Gives the glyph that shows a character. That is 0, the font's sign for a missing one, if it has none.
// Since 0.1.0.
gfld_status gfld_font_get_glyph(const gfld_font *font, uint32_t code_point, uint32_t *glyph);

// Lists every character that has a glyph, ascending.
// Since 0.1.0.
gfld_status gfld_font_get_characters(const gfld_font *font,
                                     gfld_character *characters,
                                     size_t capacity,
                                     size_t *count);

// Frees a font. Whatever was made from it keeps what it needs.
// Since 0.1.0.
void gfld_font_free(gfld_font *font);

/* ---- Variable fonts ---- */

// A way in which a variable font varies.
typedef struct gfld_axis {
  // Four letters, the first in the highest byte, as `GFLD_TAG` makes them.
  uint32_t tag;
  float min_value;
  float default_value;
  float max_value;
} gfld_axis;

// A value for one axis. Frozen.
typedef struct gfld_axis_value {
  uint32_t tag;
  float value;
} gfld_axis_value;

// Makes an instance of a variable font. Values are clamped; axes left out take their defaults.
// Since 0.1.0.
gfld_status gfld_font_new_with_axes(const gfld_font *font,
                                    const gfld_axis_value *values,
                                    size_t count,
                                    gfld_font **instance);

// Makes an instance from the coordinates that `hb_font_get_var_coords_normalized` gives.
// Since 0.1.0.
gfld_status gfld_font_new_with_normalized_coords(const gfld_font *font,
                                                 const int32_t *coords,
                                                 size_t count,
                                                 gfld_font **instance);

// Makes one of the instances that the designer named.
// Since 0.1.0.
gfld_status gfld_font_new_with_named_instance(const gfld_font *font,
                                              uint32_t index,
                                              gfld_font **instance);

// Lists the axes.
// Since 0.1.0.
gfld_status gfld_font_get_axes(const gfld_font *font,
                               gfld_axis *axes,
                               size_t stride,
                               size_t capacity,
                               size_t *count);

// Gives an axis's name for people.
// Since 0.1.0.
gfld_status gfld_font_get_axis_name(const gfld_font *font,
                                    uint32_t index,
                                    char *name,
                                    size_t capacity,
                                    size_t *length);

// Gives a named instance's name.
// Since 0.1.0.
gfld_status gfld_font_get_instance_name(const gfld_font *font,
                                        uint32_t index,
                                        char *name,
                                        size_t capacity,
                                        size_t *length);

// Lists a named instance's value on each axis.
// Since 0.1.0.
gfld_status gfld_font_get_instance_values(const gfld_font *font,
                                          uint32_t index,
                                          float *values,
                                          size_t capacity,
                                          size_t *count);

/* ---- One glyph, which is named by a font and a glyph id ---- */

// How a glyph moves the pen when it is drawn with some options, in pixels.
typedef struct gfld_glyph_metrics {
  // A whole number under full hinting and the font's own hints.
  float advance;
  // How much hinting widened the space to the left of the ink.
  float left_bearing_change;
  // How much hinting widened the space to the right of the ink.
  float right_bearing_change;
} gfld_glyph_metrics;

// Gives a glyph's advance at a size, and what hinting does to its side bearings. A size of 1 gives ems.
// Since 0.1.0.
gfld_status gfld_glyph_get_metrics(const gfld_font *font,
                                   uint32_t glyph,
                                   const gfld_render_options *options,
                                   gfld_glyph_metrics *metrics,
                                   size_t size);

// Gives a glyph's PostScript name.
// Since 0.1.0.
gfld_status gfld_glyph_get_name(const gfld_font *font,
                                uint32_t glyph,
                                char *name,
                                size_t capacity,
                                size_t *length);

// Makes a path of a glyph's outline as the font has it, in ems. A space's is empty.
// Since 0.1.0.
gfld_status gfld_path_new_from_glyph(const gfld_font *font, uint32_t glyph, gfld_path **path);

// Makes a glyph's field, in ems: the exact one from a font file, or the stored adaptive one from a pack.
// Since 0.1.0.
gfld_status gfld_field_new_from_glyph(const gfld_font *font, uint32_t glyph, gfld_field **field);

// Gives the pixels that `gfld_glyph_draw` can touch. A space's box is empty.
// Since 0.1.0.
gfld_status gfld_glyph_get_box(const gfld_font *font,
                               uint32_t glyph,
                               const gfld_render_options *options,
                               float x,
                               float y,
                               gfld_box *pixels);

// Draws a glyph with its origin at `x`, `y` on the canvas.
// Since 0.1.0.
gfld_status gfld_glyph_draw(const gfld_font *font,
                            uint32_t glyph,
                            const gfld_render_options *options,
                            float x,
                            float y,
                            const gfld_paint *paint,
                            const gfld_canvas *canvas);

// Makes an image that just holds a glyph's coverage. If the options ask for pictures, a colour glyph gives
// `GFLD_FORMAT_RGBA8` instead, in which the text's own colour is black.
// Since 0.1.0.
gfld_status gfld_image_new_from_glyph(const gfld_font *font,
                                      uint32_t glyph,
                                      const gfld_render_options *options,
                                      float x,
                                      float y,
                                      gfld_image **image);

/* ---- What a font holds in colour and as bitmaps ---- */

// The font has no picture of the glyph, or only one in SVG.
#define GFLD_PICTURE_KIND_NONE 0
// Layers of colour, or a colour bitmap.
#define GFLD_PICTURE_KIND_COLOR 1
// A black-and-white or grey bitmap, which is drawn in the paint's colour.
#define GFLD_PICTURE_KIND_MASK 2

// One set of colours for a font's layered glyphs.
typedef struct gfld_palette_info {
  // 1 if the font says that it suits a light background.
  uint32_t is_for_light;
  // 1 if the font says that it suits a dark background.
  uint32_t is_for_dark;
} gfld_palette_info;

// Gives the `GFLD_PICTURE_KIND_` that the font has for a glyph, at any size.
// Since 0.2.0.
gfld_status gfld_glyph_get_picture_kind(const gfld_font *font, uint32_t glyph, uint32_t *kind);

// Counts the palettes for the font's colour layers.
// Since 0.2.0.
gfld_status gfld_font_count_palettes(const gfld_font *font, uint32_t *count);

// Describes one of those palettes.
// Since 0.2.0.
gfld_status gfld_font_get_palette_info(const gfld_font *font,
                                       uint32_t palette,
                                       gfld_palette_info *info,
                                       size_t size);

// Lists a palette's colours, as 0xRRGGBBAA, not premultiplied.
// Since 0.2.0.
gfld_status gfld_font_get_palette_colors(const gfld_font *font,
                                         uint32_t palette,
                                         uint32_t *colors,
                                         size_t capacity,
                                         size_t *count);

// Lists the sizes that the font has bitmaps for, in pixels per em, ascending.
// Since 0.2.0.
gfld_status gfld_font_get_strike_sizes(const gfld_font *font, uint32_t *sizes, size_t capacity, size_t *count);

/* ---- The glyph cache, and drawing runs of glyphs through it ---- */

// How a cache spends its memory.
typedef struct gfld_cache_options {
  uint32_t struct_size;
  // Horizontal positions within a pixel, from 1 to 64. The default is 4. Level text lies on whole rows.
  uint32_t phases;
  // The most bytes that it holds, bookkeeping included. The default is 16 MiB, and the least 16 KiB.
  uint64_t budget;
  // 1 stores one grey bitmap per glyph from 224 px, and makes the other phases by shifting its columns.
  uint32_t derive_phases;
  // Must be 0.
  uint32_t reserved;
} gfld_cache_options;

// What a cache holds and how well it has served.
typedef struct gfld_cache_stats {
  // Glyphs drawn from a stored bitmap.
  uint64_t hits;
  // Glyphs that had to be rendered.
  uint64_t misses;
  // Bitmaps that were stored and are gone.
  uint64_t evictions;
  // Bitmaps held.
  uint64_t bitmaps;
  // Adaptive fields held.
  uint64_t fields;
  // The bytes charged to the budget.
  uint64_t bytes;
} gfld_cache_stats;

// A glyph and the place of its origin on the canvas. Frozen.
typedef struct gfld_placed_glyph {
  uint32_t glyph;
  float x;
  float y;
} gfld_placed_glyph;

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_cache_options_init(gfld_cache_options *options, size_t size);

// Makes an empty cache.
// Since 0.1.0.
gfld_status gfld_cache_new(const gfld_cache_options *options, gfld_cache **cache);

// Draws glyphs whose positions are known, as after HarfBuzz. It stops at the first glyph that fails.
// Since 0.1.0.
gfld_status gfld_cache_draw(const gfld_cache *cache,
                            const gfld_font *font,
                            const gfld_placed_glyph *glyphs,
                            size_t count,
                            const gfld_render_options *options,
                            const gfld_paint *paint,
                            const gfld_canvas *canvas);

// Gives the pixels that `gfld_cache_draw` can touch.
// Since 0.1.0.
gfld_status gfld_cache_get_box(const gfld_cache *cache,
                               const gfld_font *font,
                               const gfld_placed_glyph *glyphs,
                               size_t count,
                               const gfld_render_options *options,
                               gfld_box *pixels);

// Gives the statistics. It takes time in proportion to the entries.
// Since 0.1.0.
gfld_status gfld_cache_get_stats(const gfld_cache *cache, gfld_cache_stats *stats, size_t size);

// Drops everything that the cache holds.
// Since 0.1.0.
gfld_status gfld_cache_clear(const gfld_cache *cache);

// Makes a file of the bitmaps held for one font. Free it with `gfld_bytes_free`.
// `gfld_cache_load` reads it beside the font. Without the font, `gfld_font_new` opens it as one.
// Since 0.1.0.
gfld_status gfld_cache_save(const gfld_cache *cache, const gfld_font *font, gfld_bytes **saved);

// Adds the bitmaps that were saved for this font. A damaged or mismatched file adds nothing.
// Since 0.1.0.
gfld_status gfld_cache_load(const gfld_cache *cache,
                            const gfld_font *font,
                            const uint8_t *data,
                            size_t length);

// Frees a cache.
// Since 0.1.0.
void gfld_cache_free(gfld_cache *cache);

/* ---- The path builder ---- */

// Starts a contour at one point.
#define GFLD_VERB_MOVE 0
// A line to one point.
#define GFLD_VERB_LINE 1
// A quadratic curve through two points.
#define GFLD_VERB_QUAD 2
// A cubic curve through three points.
#define GFLD_VERB_CUBIC 3
// A line back to the contour's start.
#define GFLD_VERB_CLOSE 4

// One step of a path. Points that its verb does not use are zero. Frozen.
typedef struct gfld_path_command {
  // A `GFLD_VERB_` value.
  uint32_t verb;
  gfld_point points[3];
} gfld_path_command;

// Makes an empty path.
// Since 0.1.0.
gfld_status gfld_path_new(gfld_path **path);

// Reads the `d` attribute of an SVG path. Coordinates are kept as they are.
// Since 0.1.0.
gfld_status gfld_path_new_from_svg(const char *data, size_t length, gfld_path **path);

// Starts a contour.
// Since 0.1.0.
gfld_status gfld_path_move_to(gfld_path *path, float x, float y);

// Adds a straight line.
// Since 0.1.0.
gfld_status gfld_path_line_to(gfld_path *path, float x, float y);

// Adds a quadratic curve.
// Since 0.1.0.
gfld_status gfld_path_quad_to(gfld_path *path, float x1, float y1, float x, float y);

// Adds a cubic curve.
// Since 0.1.0.
gfld_status gfld_path_cubic_to(gfld_path *path, float x1, float y1, float x2, float y2, float x, float y);

// Ends the contour with a line back to its start.
// Since 0.1.0.
gfld_status gfld_path_close(gfld_path *path);

// Lists the commands.
// Since 0.1.0.
gfld_status gfld_path_get_commands(const gfld_path *path,
                                   gfld_path_command *commands,
                                   size_t capacity,
                                   size_t *count);

// Writes the path as the `d` attribute of an SVG path.
// Since 0.1.0.
gfld_status gfld_path_get_svg(const gfld_path *path, char *data, size_t capacity, size_t *length);

// Frees a path.
// Since 0.1.0.
void gfld_path_free(gfld_path *path);

/* ---- The options, spans and decoration of a text ---- */

// On the side where each paragraph's writing starts.
#define GFLD_ALIGN_START 0
// On the left.
#define GFLD_ALIGN_LEFT 1
// On the right.
#define GFLD_ALIGN_RIGHT 2
// In the middle.
#define GFLD_ALIGN_CENTER 3
// Spread over the width, except for each paragraph's last line.
#define GFLD_ALIGN_JUSTIFY 4

// The direction of each paragraph's first letter.
#define GFLD_DIRECTION_AUTO 0
// Left to right.
#define GFLD_DIRECTION_LTR 1
// Right to left.
#define GFLD_DIRECTION_RTL 2
// Downwards, in columns that follow each other leftwards. Latin and other horizontal scripts lie on their side.
#define GFLD_DIRECTION_TTB 3

// As in the rest of the layout.
#define GFLD_SPAN_INHERIT 0
// On in this span.
#define GFLD_SPAN_ON 1
// Off in this span.
#define GFLD_SPAN_OFF 2

// How text is shaped and broken into lines.
typedef struct gfld_layout_options {
  uint32_t struct_size;
  // Lines are broken to fit this length, which is a column's height in vertical text.
  // The default, 0, breaks only at line ends.
  float width;
  // A `GFLD_ALIGN_` value.
  uint32_t align;
  // A `GFLD_DIRECTION_` value.
  uint32_t direction;
  // Added between letters, except in scripts that join them. It turns optional ligatures off.
  float letter_spacing;
  // Multiplies the fonts' own line height. The default is 1.
  float line_spacing;
  // A `GFLD_KERNING_` value.
  uint32_t kerning;
  // Must be 0.
  uint32_t reserved;
  // OpenType features in HarfBuzz's syntax, separated by commas: "smcp,-liga,salt=2".
  const char *features;
  size_t features_length;
  // A BCP 47 language, such as "tr".
  const char *language;
  size_t language_length;
  // The height of every line, whatever its fonts and sizes. The default, 0, fits each line to what it holds.
  float line_height;
  // The text is cut after this many lines. The default, 0, is no limit.
  uint32_t max_lines;
  // What ends a text that was cut. The default is U+2026. Without one, the last line ends where it would have wrapped.
  const char *ellipsis;
  size_t ellipsis_length;
  // Where tabs lead, ascending, from the side where the paragraph's writing starts.
  const float *tab_stops;
  size_t tab_stop_count;
  // One contour, in pixels with y down, that the first baseline follows. It may be NULL.
  const gfld_path *path;
  // How far along the path the lines begin.
  float path_offset;
  // Beyond the last tab stop, a tab leads to the next multiple of this. The default, 0, stands for two ems.
  float tab_width;
  // 1 thickens the glyphs, and widens their advances to match.
  uint32_t synthetic_bold;
  // 1 slants each glyph on its own baseline.
  uint32_t synthetic_italic;
} gfld_layout_options;

// The style of a part of a text. Start from zeros: what is left zero is as in the rest of the layout.
// A grapheme takes the style of its first character.
typedef struct gfld_span {
  // Its bytes of the text.
  uint32_t text_start;
  uint32_t text_end;
  // Pixels per em.
  float size;
  // 0xRRGGBBAA, in place of the paint's. For no ink at all, give 0xFFFFFF00.
  uint32_t color;
  // Added between letters, except in scripts that join them.
  float letter_spacing;
  // 1 uses `letter_spacing` even if it is 0.
  uint32_t has_letter_spacing;
  // How far it is raised, in pixels. In a column, that is rightwards.
  float baseline_shift;
  // Each of these four is a `GFLD_SPAN_` value.
  uint32_t underline;
  uint32_t strike_through;
  uint32_t synthetic_bold;
  uint32_t synthetic_italic;
  // Room for something that you draw, in place of its text, which must be one U+FFFC.
  // It stands on the baseline, or in the middle of a column.
  float box_width;
  float box_height;
  // 1 makes it an inline box even if both of those are 0.
  uint32_t is_inline_box;
  // Tried before the layout's fonts.
  gfld_font *const *fonts;
  size_t font_count;
  // OpenType features, which are applied after the layout's.
  const char *features;
  size_t features_length;
  // A BCP 47 language.
  const char *language;
  size_t language_length;
} gfld_span;

// What is drawn with a text besides its glyphs. The default is nothing.
typedef struct gfld_decoration {
  uint32_t struct_size;
  // 1 draws a line under the text, with gaps for descenders.
  uint32_t underline;
  // 1 draws a line through the text.
  uint32_t strike_through;
  // 0xRRGGBBAA. There is no shadow while the alpha is 0.
  uint32_t shadow_color;
  gfld_point shadow_offset;
  // How far the shadow's edge fades on each side.
  float shadow_blur;
  // How far a stroke reaches out from the edge of the ink. Colour glyphs get none.
  float stroke_width;
  // 0xRRGGBBAA. There is no stroke while the alpha is 0.
  uint32_t stroke_color;
  // 1 draws every span in the paint's colour, as for a mask.
  uint32_t ignore_span_colors;
} gfld_decoration;

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_layout_options_init(gfld_layout_options *options, size_t size);

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_decoration_init(gfld_decoration *decoration, size_t size);

/* ---- Laying out and drawing text ---- */

// The `span` of a glyph that lies in none.
#define GFLD_NO_SPAN 4294967295

// The extent of a layout's lines. Ink may reach beyond it.
typedef struct gfld_layout_info {
  float width;
  float height;
  // 1 if the limit on lines cut off some of the text.
  uint32_t is_truncated;
} gfld_layout_info;

// One line of a layout. A line on a path is described as if the path were straight.
// For a column, `left` and `width` give its band, `top` and `height` its writing, and `baseline` the x of its centre.
typedef struct gfld_layout_line {
  // Its bytes of the text, without the line end.
  uint32_t text_start;
  uint32_t text_end;
  // Its glyphs, which run from left to right, or downwards.
  uint32_t glyph_start;
  uint32_t glyph_end;
  // The left end of its writing. Trailing spaces hang beyond the ends.
  float left;
  float width;
  float top;
  float height;
  float baseline;
} gfld_layout_line;

// One glyph of a layout.
typedef struct gfld_layout_glyph {
  // The index of its font among those given, which are followed by those of each span in turn.
  uint32_t font;
  uint32_t glyph;
  // The byte offset of the first character that it shows.
  uint32_t cluster;
  // Where its origin is drawn.
  float x;
  float y;
  float advance;
  uint32_t is_right_to_left;
  // 1 if it has no outline to draw: a tab, an inline box, or a glyph that its font holds only as a picture.
  uint32_t is_hidden;
  // 1 if the layout draws it from a picture, whether it is hidden or not.
  uint32_t is_picture;
  // 1 if the text does not have it: it is the hyphen at a break, or a part of the ellipsis.
  uint32_t is_inserted;
  // The index of the span that gives it its size and colour, or `GFLD_NO_SPAN`.
  uint32_t span;
  // The direction of its own baseline, at length one. It is (1, 0) unless it lies on its side or on a path.
  gfld_point direction;
} gfld_layout_glyph;

// The room that a layout left for an inline box.
typedef struct gfld_placed_box {
  // The index of its span.
  uint32_t span;
  // Where it lies, with y down.
  gfld_rect rect;
} gfld_placed_box;

// Where a text cursor is drawn: a stroke from `x`, `top` that runs `width` to the right and `height` down.
// In a level line the width is 0, and in a column the height is. On a path, either may be negative.
typedef struct gfld_caret {
  uint32_t line;
  float x;
  float top;
  float height;
  float width;
} gfld_caret;

// Shapes and lays out text. Each character takes the first of `fonts` that has it.
// `render` gives the size and the hinting, and is kept for drawing. Its transform is applied only then.
// The fonts are only read, so other threads may be using them.
// Since 0.1.0.
gfld_status gfld_layout_new(gfld_font *const *fonts,
                            size_t font_count,
                            const char *utf8,
                            size_t length,
                            const gfld_render_options *render,
                            const gfld_layout_options *options,
                            gfld_layout **layout);

// The same, with styles of their own for parts of the text. The spans lie `stride` bytes apart, in any order.
// Spans that overlap, or that split a character, give `GFLD_INVALID_ARGUMENT`.
// Since 0.2.0.
gfld_status gfld_layout_new_with_spans(gfld_font *const *fonts,
                                       size_t font_count,
                                       const char *utf8,
                                       size_t length,
                                       const gfld_span *spans,
                                       size_t stride,
                                       size_t span_count,
                                       const gfld_render_options *render,
                                       const gfld_layout_options *options,
                                       gfld_layout **layout);

// Gives the extent of the lines.
// Since 0.1.0.
gfld_status gfld_layout_get_info(const gfld_layout *layout, gfld_layout_info *info, size_t size);

// Lists the lines, from the top, or the columns, from the right. Empty text has one.
// Since 0.1.0.
gfld_status gfld_layout_get_lines(const gfld_layout *layout,
                                  gfld_layout_line *lines,
                                  size_t stride,
                                  size_t capacity,
                                  size_t *count);

// Lists the glyphs of all lines.
// Since 0.1.0.
gfld_status gfld_layout_get_glyphs(const gfld_layout *layout,
                                   gfld_layout_glyph *glyphs,
                                   size_t stride,
                                   size_t capacity,
                                   size_t *count);

// Lists the room that was left for inline boxes, line by line. One that was cut off is left out.
// Since 0.2.0.
gfld_status gfld_layout_get_inline_boxes(const gfld_layout *layout,
                                         gfld_placed_box *boxes,
                                         size_t stride,
                                         size_t capacity,
                                         size_t *count);

// Lists the characters that no font can draw, ascending.
// Since 0.1.0.
gfld_status gfld_layout_get_missing(const gfld_layout *layout,
                                    uint32_t *code_points,
                                    size_t capacity,
                                    size_t *count);

// Gives the caret before the grapheme at a byte offset. The text's length gives the caret at its end.
// Since 0.1.0.
gfld_status gfld_layout_get_caret(const gfld_layout *layout,
                                  uint32_t offset,
                                  gfld_caret *caret,
                                  size_t size);

// Gives the byte offset of the caret position nearest to a point.
// Since 0.1.0.
gfld_status gfld_layout_hit_test(const gfld_layout *layout, float x, float y, uint32_t *offset);

// Lists the rectangles, with y down, that cover every grapheme which has some of the bytes from `start` to `end`.
// A line has more than one if its direction changes, and on a path each grapheme has its own.
// Since 0.2.0.
gfld_status gfld_layout_get_selection(const gfld_layout *layout,
                                      uint32_t start,
                                      uint32_t end,
                                      gfld_rect *rects,
                                      size_t capacity,
                                      size_t *count);

// Gives the pixels that `gfld_layout_draw` can touch. `decoration` may be NULL.
// Since 0.1.0.
gfld_status gfld_layout_get_box(const gfld_layout *layout,
                                const gfld_cache *cache,
                                const gfld_decoration *decoration,
                                float x,
                                float y,
                                gfld_box *pixels);

// Gives a box that holds the lines and all their ink when they are drawn at 0, 0. It is never empty.
// Since 0.1.0.
gfld_status gfld_layout_get_page_box(const gfld_layout *layout,
                                     const gfld_cache *cache,
                                     const gfld_decoration *decoration,
                                     gfld_box *pixels);

// Draws the text through a cache, with its top left corner, or the origin of its path, at `x`, `y`.
// `decoration` may be NULL.
// Since 0.1.0.
gfld_status gfld_layout_draw(const gfld_layout *layout,
                             const gfld_cache *cache,
                             const gfld_decoration *decoration,
                             float x,
                             float y,
                             const gfld_paint *paint,
                             const gfld_canvas *canvas);

// Frees a layout.
// Since 0.1.0.
void gfld_layout_free(gfld_layout *layout);

/* ---- Making, reading and drawing fields ---- */

// Ink is wherever the contours wind round a point on balance, as in fonts.
#define GFLD_FILL_NON_ZERO 0
// Ink is wherever a point lies inside an odd number of contours.
#define GFLD_FILL_EVEN_ODD 1

// What a field promises about its values, in its own units.
typedef struct gfld_field_info {
  // Holds all the ink. It has no area if there is none.
  gfld_rect bounds;
  // How far a value may be from the true distance.
  float error;
  // Values are clamped to this. It may be infinite.
  float range;
  // The width of the thinner strokes.
  float stroke_width;
  // 1 if values may be nearer zero than the true distance.
  uint32_t is_bound;
} gfld_field_info;

// A field's value at one point. Frozen.
typedef struct gfld_sample {
  float distance;
  // Points into the ink. It may be zero where the distance is clamped.
  gfld_point gradient;
} gfld_sample;

// How exact an adaptive field is, and how far from the outline.
typedef struct gfld_adf_options {
  uint32_t struct_size;
  // The most that a distance is wrong by. The default is 1/1024.
  float error;
  // How far from the outline distances are kept. The default, 1/48, is all that plain drawing needs.
  float range;
} gfld_adf_options;

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_adf_options_init(gfld_adf_options *options, size_t size);

// Cleans a path and makes its exact field. `fill` is a `GFLD_FILL_` value.
// Since 0.1.0.
gfld_status gfld_field_new(const gfld_path *path, uint32_t fill, gfld_field **field);

// Builds an adaptive field, which is much quicker to read and to draw.
// Since 0.1.0.
gfld_status gfld_field_new_adf(const gfld_field *field,
                               const gfld_adf_options *options,
                               gfld_field **adf);

// Describes a field.
// Since 0.1.0.
gfld_status gfld_field_get_info(const gfld_field *field, gfld_field_info *info, size_t size);

// Makes a path of an exact field's clean outline, without overlaps.
// Since 0.1.0.
gfld_status gfld_path_new_from_field(const gfld_field *field, gfld_path **path);

// Stores one sample for each of `count` points. Neighbouring points are fastest.
// Since 0.1.0.
gfld_status gfld_field_sample(const gfld_field *field,
                              const gfld_point *points,
                              size_t count,
                              gfld_sample *samples);

// Gives the pixels that `gfld_field_draw` can touch.
// Since 0.1.0.
gfld_status gfld_field_get_box(const gfld_field *field,
                               const gfld_render_options *options,
                               float x,
                               float y,
                               gfld_box *pixels);

// Draws a field with its origin at `x`, `y` on the canvas.
// Since 0.1.0.
gfld_status gfld_field_draw(const gfld_field *field,
                            const gfld_render_options *options,
                            float x,
                            float y,
                            const gfld_paint *paint,
                            const gfld_canvas *canvas);

// Makes an image that just holds a field's coverage.
// Since 0.1.0.
gfld_status gfld_image_new_from_field(const gfld_field *field,
                                      const gfld_render_options *options,
                                      float x,
                                      float y,
                                      gfld_image **image);

// Frees a field. Those made from it keep what they need.
// Since 0.1.0.
void gfld_field_free(gfld_field *field);

/* ---- Packs: a typeface's fields or outlines in one file ---- */

// What a pack holds. Lengths are in ems.
typedef struct gfld_pack_options {
  uint32_t struct_size;
  // The most that a stored distance or point is wrong by. The default is 1/1024.
  float error;
  // How far from the outline distances are kept. The default, 1/96, suits plain drawing; effects need their reach.
  float range;
  // 1, the default, stores auto-hinting's analysis.
  uint32_t hints;
  // A `GFLD_KERNING_` value.
  uint32_t kerning;
  // 1 leaves out a font's glyph that is damaged or past a limit, so that the pack does not have it. The default, 0,
  // fails and names the glyph.
  uint32_t skips_faulty_glyphs;
  // 1 stores outlines, from which fields of any range are made as they are needed. Such a pack is many times
  // smaller. The default is 0.
  uint32_t compact;
  // 1, the default, lets a compact pack store recurring strokes and radicals once.
  uint32_t shares_components;
  // The version of the file format. The default is 2. Version 1 is larger and cannot be compact, but the first
  // release reads it.
  uint32_t format_version;
} gfld_pack_options;

// What a pack is to draw. It also gets the ligatures, joined forms, mirrored brackets and accented letters that any text
// of the same characters can need.
typedef struct gfld_pack_selection {
  uint32_t struct_size;
  // It must be 0.
  uint32_t reserved;
  // Glyphs by their ids, and so the characters that they show.
  const uint32_t *glyphs;
  size_t glyph_count;
  // More characters. They may be variation selectors, or accented letters that the font makes from parts.
  const char *text;
  size_t text_length;
  // OpenType features to keep besides those that apply unasked, or to leave out: "smcp,-locl". `*` stands for all.
  const char *features;
  size_t features_length;
} gfld_pack_selection;

// A character and its design, in ems. Frozen.
typedef struct gfld_designed_glyph {
  const gfld_field *field;
  uint32_t code_point;
  float advance;
} gfld_designed_glyph;

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_pack_options_init(gfld_pack_options *options, size_t size);

// Makes a `.gfld` pack of some glyphs and of glyph 0, with all that text of their characters is shaped to.
// `gfld_font_new` opens it. Free it with `gfld_bytes_free`.
// Since 0.1.0.
gfld_status gfld_font_pack(const gfld_font *font,
                           const uint32_t *glyphs,
                           size_t count,
                           const gfld_pack_options *options,
                           gfld_bytes **pack);

// Fills in an empty selection.
// Since 0.2.0.
gfld_status gfld_pack_selection_init(gfld_pack_selection *selection, size_t size);

// As `gfld_font_pack`, for a selection. A character that the font cannot draw gives `GFLD_NOT_FOUND`.
// Since 0.2.0.
gfld_status gfld_font_pack_selection(const gfld_font *font,
                                     const gfld_pack_selection *selection,
                                     const gfld_pack_options *options,
                                     gfld_bytes **pack);

// Makes a `.gfld` pack of fields, without hints or kerning. `gfld_font_new` opens it, with glyphs numbered from 1
// in the order of their characters.
// Since 0.1.0.
gfld_status gfld_fields_pack(const gfld_designed_glyph *glyphs,
                             size_t count,
                             const gfld_pack_options *options,
                             gfld_bytes **pack);

/* ---- Fields on a regular grid ---- */

// The true distance.
#define GFLD_TEXTURE_SDF 0
// The distance to the nearest edge continued past its corners.
#define GFLD_TEXTURE_PSDF 1
// Three distances whose median keeps corners sharp.
#define GFLD_TEXTURE_MSDF 2
// The same, with the true distance in a fourth channel.
#define GFLD_TEXTURE_MTSDF 3
// Anti-aliased coverage.
#define GFLD_TEXTURE_COVERAGE 4
// Black or white.
#define GFLD_TEXTURE_MASK 5
// Premultiplied red, green, blue and alpha. An atlas has colour glyphs as they are, and any other in white.
#define GFLD_TEXTURE_COLOR 6

// Multi-channel textures are adjusted, and the others are exact.
#define GFLD_FITTING_AUTO 0
// Exact distances.
#define GFLD_FITTING_EXACT 1
// Texels are adjusted so that the edge is right after bilinear sampling.
#define GFLD_FITTING_EDGES 2

// How a texture is made.
typedef struct gfld_texture_options {
  uint32_t struct_size;
  // A `GFLD_TEXTURE_` value. The default is MSDF.
  uint32_t kind;
  // The span of distances, in texels, between the least value and the greatest. The default is 4.
  float range;
  // 1 gives floats from 0 to 1, not bytes.
  uint32_t is_float;
  // A joint that turns by more than this many degrees is a corner. The default is 8.
  float corner_angle;
  // 1, the default, removes the artifacts that interpolating three channels can cause.
  uint32_t error_correction;
  // A `GFLD_FITTING_` value.
  uint32_t fitting;
  // The palette of colour glyphs in an atlas of `GFLD_TEXTURE_COLOR`.
  uint32_t palette;
  // 0xRRGGBBAA, which those glyphs take for the text's own colour. Its alpha is not used. The default is black.
  uint32_t foreground;
  // The distance, in texels, halfway between the least value and the greatest. The default, 0, puts the edge
  // there. A negative one gives more of the range to the outside.
  float range_middle;
} gfld_texture_options;

// A texture's values. They last until their owner is changed or freed.
typedef struct gfld_texture_info {
  // Bytes or floats, row by row from the top without padding, with a texel's channels side by side.
  const void *texels;
  uint32_t width;
  uint32_t height;
  uint32_t channels;
  uint32_t is_float;
  // A `GFLD_TEXTURE_` value.
  uint32_t kind;
  float range;
  float range_middle;
  // The value on the outline, where the least is 0 and the greatest is 1. It is 0.5 unless `range_middle` is set.
  float edge_value;
} gfld_texture_info;

// A texture's errors after bilinear sampling, as means over its area. Distances are in texels.
typedef struct gfld_texture_mismatch {
  // The share of the area on the wrong side of the outline.
  float pixels;
  // The same, with each place weighted by its distance from the outline.
  float weighted_pixels;
  // The difference from the true distance, weighted to fade with distance from the outline.
  float weighted_distance;
} gfld_texture_mismatch;

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_texture_options_init(gfld_texture_options *options, size_t size);

// Makes the texture of any field. `transform` takes the field to texels, with y down. A field that is not exact is
// rebuilt first. For an image's corners to be sharp, give the field of its traced outline.
// Since 0.1.0.
gfld_status gfld_texture_new(const gfld_field *field,
                             uint32_t width,
                             uint32_t height,
                             const gfld_transform *transform,
                             const gfld_texture_options *options,
                             gfld_texture **texture);

// Describes a texture and points at its values.
// Since 0.1.0.
gfld_status gfld_texture_get_info(const gfld_texture *texture, gfld_texture_info *info, size_t size);

// Compares a texture with the field and the transform that it was made from.
// Since 0.1.0.
gfld_status gfld_texture_measure(const gfld_texture *texture,
                                 const gfld_field *field,
                                 const gfld_transform *transform,
                                 gfld_texture_mismatch *mismatch,
                                 size_t size);

// Draws a texture as the shaders do, at `scale` pixels to a texel.
// Since 0.1.0.
gfld_status gfld_image_new_from_texture(const gfld_texture *texture, float scale, gfld_image **image);

// Frees a texture.
// Since 0.1.0.
void gfld_texture_free(gfld_texture *texture);

/* ---- The options of an atlas that is made at once ---- */

// The least area. A page is nearly square, and without a grid its width is a multiple of four.
#define GFLD_DIMENSIONS_SMALLEST 0
// As given.
#define GFLD_DIMENSIONS_FIXED 1
// The least square whose side is a multiple of four.
#define GFLD_DIMENSIONS_SQUARE 2
// The least rectangle whose sides are powers of two.
#define GFLD_DIMENSIONS_POWER_OF_TWO 3
// The least square whose side is a power of two.
#define GFLD_DIMENSIONS_POWER_OF_TWO_SQUARE 4
// The least square.
#define GFLD_DIMENSIONS_ANY_SQUARE 5
// The least square whose side is even.
#define GFLD_DIMENSIONS_EVEN_SQUARE 6

// Texels, whatever the size.
#define GFLD_UNIT_TEXELS 0
// Ems at the atlas's size. A font's scale does not change them.
#define GFLD_UNIT_EMS 1

// In x and in y.
#define GFLD_AXES_BOTH 0
// Only in x.
#define GFLD_AXES_HORIZONTAL 1
// Only in y, which is the baseline.
#define GFLD_AXES_VERTICAL 2
// In neither.
#define GFLD_AXES_NONE 3

// Room on each side of a glyph. A side may be negative. Frozen.
typedef struct gfld_padding {
  float left;
  float bottom;
  float right;
  float top;
  // A `GFLD_UNIT_` value.
  uint32_t unit;
} gfld_padding;

// How an atlas is laid out.
typedef struct gfld_atlas_options {
  uint32_t struct_size;
  // Texels per em. The default is 32.
  float size;
  // Texels added on every side of a glyph's box, beyond its distance range.
  uint32_t padding;
  // Blank texels between boxes.
  uint32_t spacing;
  // A `GFLD_DIMENSIONS_` value.
  uint32_t dimensions;
  // A page's size if the dimensions are fixed, or else the most it may be. The default is 8192.
  uint32_t width;
  uint32_t height;
  // Threads to work on. The default, 1, starts none. The texels are the same for any number.
  uint32_t threads;
  // 1 makes `size` only the least. It grows as far as the page, or the grid's cells, have room.
  uint32_t fits_size;
  // The `GFLD_UNIT_` value of the texture's range and of its middle. The default is texels.
  uint32_t range_unit;
  // Room that is added as `padding` is, side by side and in any amount.
  gfld_padding inner_padding;
  // More room in each box, which is to be left out of the glyph's quad.
  gfld_padding outer_padding;
  // Boxes hold the mitres of sharp corners, up to this many times the range outside. The default, 1, adds nothing.
  float miter_limit;
  // A `GFLD_AXES_` value: where a glyph's origin lies on a texel's side. Otherwise the glyph is centred in its box.
  // The default is both.
  uint32_t alignment;
  // 1 lets neighbouring boxes share their outermost texels, which are blank. It applies to one channel, without
  // spacing, negative padding or a grid.
  uint32_t shares_borders;
  // 1 packs more tightly, which takes longer, and gives `GFLD_LIMIT_EXCEEDED` if a second page is needed.
  uint32_t is_single_page;
  // 1 leaves out a glyph that is damaged or past a limit. The default, 0, fails and names the glyph.
  uint32_t skips_faulty_glyphs;
  // 1 gives the glyphs that have ink equal cells, row by row in the order that they are listed. The fields below
  // describe those.
  uint32_t is_grid;
  // Cells in a row. The default, 0, chooses them.
  uint32_t columns;
  // A `GFLD_DIMENSIONS_` value.
  uint32_t cell_dimensions;
  // A cell's size if its dimensions are fixed. It includes the spacing.
  uint32_t cell_width;
  uint32_t cell_height;
  // A `GFLD_AXES_` value: where every glyph's origin has the same place in its cell. Otherwise the glyph is centred.
  // The default is vertical.
  uint32_t fixed_origin;
} gfld_atlas_options;

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_atlas_options_init(gfld_atlas_options *options, size_t size);

/* ---- Atlases that are made at once ---- */

// One of the fonts of an atlas.
typedef struct gfld_atlas_font {
  const gfld_font *font;
  const uint32_t *glyphs;
  size_t count;
  // It gets this many times the atlas's texels per em, usually 1. Its glyphs' records are still in its own ems.
  float scale;
  // Must be 0.
  uint32_t reserved;
} gfld_atlas_font;

// What was settled while an atlas was made.
typedef struct gfld_atlas_info {
  // Texels per em, which differs from the options' size if that was fitted.
  float size;
  // In texels. A glyph's quad is its box less this, and less half a texel on each side.
  gfld_padding outer_padding;
  // From one cell of the grid to the next, in texels. Both are 0 without a grid.
  uint32_t cell_width;
  uint32_t cell_height;
  uint32_t columns;
  // The rows in use on the first page.
  uint32_t rows;
  // The `GFLD_AXES_` value that says which coordinates of `origin` hold for every glyph.
  uint32_t fixed_origin;
  // A glyph's origin in texels from its cell's top left corner, with y down.
  gfld_point origin;
  // 1 if the cells are too small, so that some glyph loses part of its padding, its range or its ink.
  uint32_t is_cut;
} gfld_atlas_info;

// A glyph that was left out of an atlas because it is damaged or past a limit.
typedef struct gfld_skipped_glyph {
  // The index of its font.
  uint32_t font;
  uint32_t glyph;
  // What it would have failed with.
  gfld_status status;
} gfld_skipped_glyph;

// Where a glyph lies in an atlas, and where its quad lies from the pen.
typedef struct gfld_atlas_glyph {
  uint32_t glyph;
  uint32_t page;
  // In ems.
  float advance;
  // Its texels. Empty for a space.
  gfld_box place;
  // The outer sides of those texels, in ems from the pen with y up. Draw half a texel less on each side.
  gfld_rect plane;
  // 1 if its texels have colours of their own, and are not to be tinted. Only `GFLD_TEXTURE_COLOR` has such glyphs.
  uint32_t is_color;
  // The index of its font, in an atlas that was made from several at once.
  uint32_t font;
} gfld_atlas_glyph;

// Makes an atlas of some glyphs. Those that do not fit go on further pages.
// Since 0.1.0.
gfld_status gfld_atlas_new(const gfld_font *font,
                           const uint32_t *glyphs,
                           size_t count,
                           const gfld_texture_options *texture,
                           const gfld_atlas_options *options,
                           gfld_atlas **atlas);

// Makes one atlas of several fonts, or of one font at several scales.
// Since 0.2.0.
gfld_status gfld_atlas_new_from_fonts(const gfld_atlas_font *fonts,
                                      size_t stride,
                                      size_t count,
                                      const gfld_texture_options *texture,
                                      const gfld_atlas_options *options,
                                      gfld_atlas **atlas);

// Gives the size, the outer padding and the grid.
// Since 0.2.0.
gfld_status gfld_atlas_get_info(const gfld_atlas *atlas, gfld_atlas_info *info, size_t size);

// Lists the pages. There is at least one.
// Since 0.1.0.
gfld_status gfld_atlas_get_pages(const gfld_atlas *atlas,
                                 gfld_texture_info *pages,
                                 size_t stride,
                                 size_t capacity,
                                 size_t *count);

// Lists the glyphs, ascending by font and then by id. In a grid, one that was listed twice has two records.
// Since 0.1.0.
gfld_status gfld_atlas_get_glyphs(const gfld_atlas *atlas,
                                  gfld_atlas_glyph *glyphs,
                                  size_t stride,
                                  size_t capacity,
                                  size_t *count);

// Lists the glyphs that `skips_faulty_glyphs` left out, in the same order.
// Since 0.2.0.
gfld_status gfld_atlas_get_skipped(const gfld_atlas *atlas,
                                   gfld_skipped_glyph *glyphs,
                                   size_t stride,
                                   size_t capacity,
                                   size_t *count);

// Says what is wrong with the glyph that has this index in that list.
// Since 0.2.0.
gfld_status gfld_atlas_get_skip_reason(const gfld_atlas *atlas,
                                       uint32_t index,
                                       char *buffer,
                                       size_t capacity,
                                       size_t *length);

// Frees an atlas.
// Since 0.1.0.
void gfld_atlas_free(gfld_atlas *atlas);

/* ---- Atlases that are filled while a program runs ---- */

// The share of each pixel that ink covers, in the last channel.
#define GFLD_CONTENT_COVERAGE 0
// The shares for red, green and blue. Alpha has the largest of them.
#define GFLD_CONTENT_LCD 1
// Premultiplied colours of their own.
#define GFLD_CONTENT_COLOR 2
// Distances: the only channel, or else the median of the first three.
#define GFLD_CONTENT_DISTANCE 3
// Nothing. A quad that reads no texels is filled with its colour.
#define GFLD_CONTENT_SOLID 4

// How a dynamic atlas is laid out, and what it does when it is full.
typedef struct gfld_dynamic_atlas_options {
  uint32_t struct_size;
  // Texels per em. The default is 32.
  float size;
  // Texels added on every side of a glyph's box, and left blank round a bitmap or an image.
  uint32_t padding;
  // The texture's first size. The default is 512.
  uint32_t width;
  uint32_t height;
  // A full texture doubles a side, up to this. The default, 0, never grows.
  uint32_t max_side;
  // 1, the default, then drops the glyphs used longest ago, but none used in this frame.
  uint32_t evicts;
  // With 1 it moves glyphs whose records still hold before it fails, and lists them among its moves.
  uint32_t compacts;
  // Horizontal positions within a pixel that bitmaps are made for, up to 64. The default, 0, stands for 4.
  uint32_t phases;
} gfld_dynamic_atlas_options;

// Where a glyph's bitmap or an image lies in a dynamic atlas, and where it is drawn, one texel to a pixel.
typedef struct gfld_atlas_bitmap {
  // Its texels. Empty for a space.
  gfld_box place;
  // The pixels that they go on. An image's are its own place.
  gfld_box pixels;
  // A `GFLD_CONTENT_` value.
  uint32_t content;
} gfld_atlas_bitmap;

// Texels that a dynamic atlas has moved.
typedef struct gfld_atlas_move {
  // The glyph's id, or the image's key.
  uint64_t id;
  // Their place when the moves were last cleared, or when they were added if that was later.
  gfld_box old_place;
  gfld_box new_place;
  // 1 if they are one of your own images.
  uint32_t is_image;
  // Always 0.
  uint32_t reserved;
} gfld_atlas_move;

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_dynamic_atlas_options_init(gfld_dynamic_atlas_options *options, size_t size);

// Makes an empty dynamic atlas.
// Since 0.1.0.
gfld_status gfld_dynamic_atlas_new(const gfld_texture_options *texture,
                                   const gfld_dynamic_atlas_options *options,
                                   gfld_dynamic_atlas **atlas);

// Gives a glyph's record, after adding it if it is not there. The record holds until the next frame begins.
// `GFLD_ATLAS_FULL` means that this frame's glyphs fill the atlas: draw them, begin a frame and try again.
// Since 0.1.0.
gfld_status gfld_dynamic_atlas_add(gfld_dynamic_atlas *atlas,
                                   const gfld_font *font,
                                   uint32_t glyph,
                                   gfld_atlas_glyph *found,
                                   size_t size);

// The same for a glyph's bitmap with its origin at `x`, `y`, which has the pixels that a cache would draw.
// It needs `GFLD_TEXTURE_COVERAGE` or `GFLD_TEXTURE_COLOR`, and LCD and colour glyphs need the latter.
// Since 0.2.0.
gfld_status gfld_dynamic_atlas_add_bitmap(gfld_dynamic_atlas *atlas,
                                          const gfld_font *font,
                                          uint32_t glyph,
                                          const gfld_render_options *options,
                                          float x,
                                          float y,
                                          gfld_atlas_bitmap *found,
                                          size_t size);

// Copies an image in, under a key of your choice and in place of any that has it.
// One channel is coverage, and more are colour. An atlas of distances takes as many channels as its own, as they are.
// Since 0.2.0.
gfld_status gfld_dynamic_atlas_add_image(gfld_dynamic_atlas *atlas,
                                         uint64_t key,
                                         const gfld_image *image,
                                         gfld_atlas_bitmap *found,
                                         size_t size);

// Gives an image's record, which counts as using it in this frame. `GFLD_NOT_FOUND` means that it must be added.
// Since 0.2.0.
gfld_status gfld_dynamic_atlas_find_image(gfld_dynamic_atlas *atlas,
                                          uint64_t key,
                                          gfld_atlas_bitmap *found,
                                          size_t size);

// Frees an image's room.
// Since 0.2.0.
gfld_status gfld_dynamic_atlas_remove_image(gfld_dynamic_atlas *atlas, uint64_t key);

// Frees the room of a glyph that `gfld_dynamic_atlas_add` gave.
// Since 0.1.0.
gfld_status gfld_dynamic_atlas_remove(gfld_dynamic_atlas *atlas, const gfld_font *font, uint32_t glyph);

// Frees the room of every glyph, bitmap and image. The texture keeps its size.
// Since 0.2.0.
gfld_status gfld_dynamic_atlas_clear(gfld_dynamic_atlas *atlas);

// Lets all that was used so far be evicted or moved, until it is used again.
// Since 0.1.0.
gfld_status gfld_dynamic_atlas_begin_frame(gfld_dynamic_atlas *atlas);

// Describes the texture and points at its values. Adding a glyph may move them and change the size.
// Since 0.1.0.
gfld_status gfld_dynamic_atlas_get_texture(const gfld_dynamic_atlas *atlas,
                                           gfld_texture_info *info,
                                           size_t size);

// Lists the rectangles that changed since they were last cleared. After growth, that is the whole texture.
// Since 0.1.0.
gfld_status gfld_dynamic_atlas_get_dirty(const gfld_dynamic_atlas *atlas,
                                         gfld_box *boxes,
                                         size_t capacity,
                                         size_t *count);

// Records that the dirty rectangles have been uploaded.
// Since 0.1.0.
gfld_status gfld_dynamic_atlas_clear_dirty(gfld_dynamic_atlas *atlas);

// Lists what moved since the moves were last cleared, each once. The new places are dirty too.
// Only an atlas that `compacts` needs this read, since no other moves anything whose record still holds.
// Since 0.2.0.
gfld_status gfld_dynamic_atlas_get_moves(const gfld_dynamic_atlas *atlas,
                                         gfld_atlas_move *moves,
                                         size_t stride,
                                         size_t capacity,
                                         size_t *count);

// Records that the moves have been read.
// Since 0.2.0.
gfld_status gfld_dynamic_atlas_clear_moves(gfld_dynamic_atlas *atlas);

// Frees a dynamic atlas.
// Since 0.1.0.
void gfld_dynamic_atlas_free(gfld_dynamic_atlas *atlas);

/* ---- Layouts as quads for a GPU ---- */

// Every glyph and rule.
#define GFLD_SELECTION_ALL 0
// The glyphs that are drawn from outlines, and the rules.
#define GFLD_SELECTION_OUTLINES 1
// The glyphs that are drawn from pictures.
#define GFLD_SELECTION_PICTURES 2

// The `cluster` of a quad that belongs to a rule.
#define GFLD_NO_CLUSTER 4294967295

// How a layout becomes quads.
typedef struct gfld_quad_options {
  uint32_t struct_size;
  // 0xRRGGBBAA of the text that no span colours. The default is white.
  uint32_t color;
  // A `GFLD_SELECTION_` value. Text can thus come from an atlas of distances, and emoji from one of colour.
  uint32_t selection;
  // 1 leaves out the glyphs that a static atlas lacks, and the pictures that an atlas's kind cannot hold.
  // By default they give `GFLD_NOT_FOUND`.
  uint32_t skips_missing;
} gfld_quad_options;

// Four corners, the texels that are stretched between them, and how those become colour.
typedef struct gfld_quad {
  // Top left, top right, bottom left and bottom right, which is a triangle strip. In pixels, with y down.
  gfld_point corners[4];
  // The sides of what it shows, in texels with y down. The first corner has the least x and y.
  gfld_rect texels;
  // The same from 0 to 1. These no longer hold once a dynamic atlas has grown.
  gfld_rect uv;
  // The index of its texture.
  uint32_t page;
  // A `GFLD_CONTENT_` value.
  uint32_t content;
  // 0xRRGGBBAA, not premultiplied. A colour glyph has white, with the text's alpha.
  uint32_t color;
  // A sampled distance from 0 to 1, times the scale and plus the offset, is pixels inside the emboldened edge.
  float distance_scale;
  float distance_offset;
  // A `GFLD_EFFECT_` value, to draw from that distance. Any other content has its effect drawn already.
  uint32_t effect;
  float effect_size;
  // The byte offset of the first character that its glyph shows, or `GFLD_NO_CLUSTER`.
  uint32_t cluster;
} gfld_quad;

// Fills in the defaults.
// Since 0.2.0.
gfld_status gfld_quad_options_init(gfld_quad_options *options, size_t size);

// Lists the quads that show what `gfld_layout_draw` would, in the order to draw them. `decoration` may be NULL.
// The atlas's glyphs are scaled and turned to fit, and are not hinted.
// Since 0.2.0.
gfld_status gfld_layout_get_quads(const gfld_layout *layout,
                                  const gfld_atlas *atlas,
                                  const gfld_decoration *decoration,
                                  float x,
                                  float y,
                                  const gfld_quad_options *options,
                                  gfld_quad *quads,
                                  size_t stride,
                                  size_t capacity,
                                  size_t *count);

// The same from a dynamic atlas, which gets the glyphs that it lacks, even when only the count is asked for.
// One of coverage or colour gets a bitmap of each, made just as the layout would draw it.
// The quads hold as long as records do.
// Since 0.2.0.
gfld_status gfld_layout_get_dynamic_quads(const gfld_layout *layout,
                                          gfld_dynamic_atlas *atlas,
                                          const gfld_decoration *decoration,
                                          float x,
                                          float y,
                                          const gfld_quad_options *options,
                                          gfld_quad *quads,
                                          size_t stride,
                                          size_t capacity,
                                          size_t *count);

/* ---- Fields as a buffer for a shader, and layouts as quads that draw from one ---- */

// Words in a row of the texture that the GLSL shaders read a field buffer from.
#define GFLD_BUFFER_ROW_WORDS 2048

// Stands for the field of something without ink, such as a space.
#define GFLD_NO_FIELD 4294967295

// How a field buffer encodes its fields.
typedef struct gfld_field_buffer_options {
  uint32_t struct_size;
  // How far from the outline an effect may reach, in ems. The default is 1.
  float range;
} gfld_field_buffer_options;

// One instance for the `field` shaders: a field, where it goes on the page, and what is drawn from it.
typedef struct gfld_field_quad {
  // From the field's ems, with y up, to the page's pixels, with y down.
  gfld_transform transform;
  // Nothing is drawn left of this x. A ligature of several colours has a quad for each.
  float left;
  // Nothing is drawn from this x on.
  float right;
  // Moves every edge outwards by this many of the page's pixels.
  float embolden;
  // The effect's width or radius, in the page's pixels.
  float effect_size;
  // The index of the field's first word.
  uint32_t field;
  // A `GFLD_EFFECT_` value.
  uint32_t effect;
  // 0xRRGGBBAA, not premultiplied.
  uint32_t color;
  // The byte offset of the first character that its glyph shows, or `GFLD_NO_CLUSTER`.
  uint32_t cluster;
} gfld_field_quad;

// Fills in the defaults.
// Since 0.2.0.
gfld_status gfld_field_buffer_options_init(gfld_field_buffer_options *options, size_t size);

// Makes an empty field buffer.
// Since 0.2.0.
gfld_status gfld_field_buffer_new(const gfld_field_buffer_options *options, gfld_field_buffer **buffer);

// Gives the index of the first word of a glyph's field, or `GFLD_NO_FIELD`, after adding it if it is not there.
// Since 0.2.0.
gfld_status gfld_field_buffer_add(gfld_field_buffer *buffer,
                                  const gfld_font *font,
                                  uint32_t glyph,
                                  uint32_t *found);

// The same for the exact field of your own outline, in ems.
// Since 0.2.0.
gfld_status gfld_field_buffer_add_field(gfld_field_buffer *buffer,
                                        const gfld_field *field,
                                        uint32_t *found);

// Points at the words, which adding a field may move. They are only ever appended to.
// Zeros follow them, up to a multiple of `GFLD_BUFFER_ROW_WORDS`.
// Since 0.2.0.
gfld_status gfld_field_buffer_get_words(const gfld_field_buffer *buffer, const uint32_t **words, size_t *count);

// Frees a field buffer.
// Since 0.2.0.
void gfld_field_buffer_free(gfld_field_buffer *buffer);

// Lists the quads that show what `gfld_layout_draw` would without hinting, in the order to draw them.
// The buffer gets the fields that it lacks, even when only the count is asked for. `decoration` may be NULL.
// Since 0.2.0.
gfld_status gfld_layout_get_field_quads(const gfld_layout *layout,
                                        gfld_field_buffer *buffer,
                                        const gfld_decoration *decoration,
                                        float x,
                                        float y,
                                        const gfld_quad_options *options,
                                        gfld_field_quad *quads,
                                        size_t stride,
                                        size_t capacity,
                                        size_t *count);

/* ---- What auto-hinting finds, and zones for the caller's own outlines ---- */

// Latin letters, figures and punctuation.
#define GFLD_HINT_SCRIPT_LATIN 0
// Greek letters.
#define GFLD_HINT_SCRIPT_GREEK 1
// Cyrillic letters.
#define GFLD_HINT_SCRIPT_CYRILLIC 2
// Everything else, which has no zones in common. `gfld_glyph_get_zones` gives those of any glyph.
#define GFLD_HINT_SCRIPT_OTHER 3

// A height that many glyphs share, in ems.
typedef struct gfld_zone {
  // Where flat letters end.
  float position;
  // How far round letters go past that.
  float overshoot;
  // 1 if letters end here at their tops, 0 if at their bottoms.
  uint32_t is_top;
} gfld_zone;

// A standard width, in ems. Frozen.
typedef struct gfld_stem_width {
  float width;
  // 1 for bars, 0 for upright stems.
  uint32_t is_horizontal;
} gfld_stem_width;

// A stem, bar or serif, in ems.
typedef struct gfld_stem {
  // The left or bottom edge.
  float low;
  // The right or top edge.
  float high;
  // Where it begins along its length.
  float start;
  // Where it ends along its length.
  float end;
  // 1 for a bar, whose edges are heights.
  uint32_t is_horizontal;
  uint32_t is_round;
  uint32_t is_serif;
} gfld_stem;

// Lists the alignment zones of a `GFLD_HINT_SCRIPT_`.
// Since 0.1.0.
gfld_status gfld_font_get_zones(const gfld_font *font,
                                uint32_t script,
                                gfld_zone *zones,
                                size_t stride,
                                size_t capacity,
                                size_t *count);

// Lists the alignment zones that a glyph is fitted to: those of its script, or of its kind of small form.
// Since 0.2.0.
gfld_status gfld_glyph_get_zones(const gfld_font *font,
                                 uint32_t glyph,
                                 gfld_zone *zones,
                                 size_t stride,
                                 size_t capacity,
                                 size_t *count);

// Lists the standard widths of a `GFLD_HINT_SCRIPT_`: those of upright stems, then those of bars.
// Since 0.1.0.
gfld_status gfld_font_get_stem_widths(const gfld_font *font,
                                      uint32_t script,
                                      gfld_stem_width *widths,
                                      size_t capacity,
                                      size_t *count);

// Lists a glyph's stems.
// Since 0.1.0.
gfld_status gfld_glyph_get_stems(const gfld_font *font,
                                 uint32_t glyph,
                                 gfld_stem *stems,
                                 size_t stride,
                                 size_t capacity,
                                 size_t *count);

// Lists the stems of a field whose units are ems.
// Since 0.1.0.
gfld_status gfld_field_get_stems(const gfld_field *field,
                                 gfld_stem *stems,
                                 size_t stride,
                                 size_t capacity,
                                 size_t *count);

// Analyses a field once for auto-hinting, with the zones and standard widths of your design.
// The first top zone is taken for the x-height. Other fields are analysed each time they are drawn hinted.
// Since 0.1.0.
gfld_status gfld_field_new_hinted(const gfld_field *field,
                                  const gfld_zone *zones,
                                  size_t zone_stride,
                                  size_t zone_count,
                                  const gfld_stem_width *widths,
                                  size_t width_count,
                                  gfld_field **hinted);

/* ---- Kerning: a font's own, and that computed from its shapes ---- */

// The font's own kerning.
#define GFLD_KERNING_FONT 0
// No kerning.
#define GFLD_KERNING_NONE 1
// Kerning computed from the shapes, whatever the font has. A pack keeps what it was made with.
#define GFLD_KERNING_OPTICAL 2
// The font's own kerning if it has any, or else computed.
#define GFLD_KERNING_FALLBACK 3

// Space to add between two glyphs, in ems. Frozen.
typedef struct gfld_kerning_pair {
  uint32_t left;
  uint32_t right;
  float value;
} gfld_kerning_pair;

// Lists the kerning among some glyphs, ascending by left and then right glyph. `source` is a `GFLD_KERNING_` value.
// Since 0.1.0.
gfld_status gfld_font_get_kerning(const gfld_font *font,
                                  const uint32_t *glyphs,
                                  size_t glyph_count,
                                  uint32_t source,
                                  gfld_kerning_pair *pairs,
                                  size_t capacity,
                                  size_t *count);

// From the white between two sides, by a model fitted to designers' kerning.
#define GFLD_KERN_METHOD_OPTICAL 0
// By closing up the narrowest of a few sectors. It is crude, above all on serifs.
#define GFLD_KERN_METHOD_SECTOR 1

// The scripts that can be kerned are bits.
#define GFLD_KERN_SCRIPT_LATIN 1
#define GFLD_KERN_SCRIPT_GREEK 2
#define GFLD_KERN_SCRIPT_CYRILLIC 4
#define GFLD_KERN_SCRIPT_ARMENIAN 8
#define GFLD_KERN_SCRIPT_GEORGIAN 16

// The glyph on the left of a pair.
#define GFLD_KERN_SIDE_FIRST 0
// The glyph on the right of a pair.
#define GFLD_KERN_SIDE_SECOND 1

// The sectors that a glyph is given, as in `gfld_kern_sectors`. A negative value keeps the neighbour away. Frozen.
typedef struct gfld_glyph_sectors {
  uint32_t glyph;
  float left[8];
  float right[8];
} gfld_glyph_sectors;

// Settings of a kerner. Its lists are copied. Where one names a pair or a glyph twice, the later entry holds.
typedef struct gfld_kern_options {
  uint32_t struct_size;
  // A `GFLD_KERN_METHOD_` value.
  uint32_t method;
  // Multiplies every kern that closes a pair up. The default is 1.
  float tightness;
  // In ems. Kerning never brings two glyphs nearer than this. The default is 0.012.
  float min_gap;
  // In ems. Smaller kerns are dropped, unless they keep an accent off its neighbour. The default is 0.005.
  float threshold;
  // `GFLD_KERN_SCRIPT_` bits. The default is all.
  uint32_t scripts;
  // Pairs that get exactly these kerns, zero included, whatever their glyphs and the other settings.
  const gfld_kerning_pair *overrides;
  size_t override_count;
  // Pairs that the designer has kerned, whose taste the optical method follows.
  const gfld_kerning_pair *examples;
  size_t example_count;
  // Sectors that replace the measured ones. Under either method, these glyphs' pairs are kerned by sectors.
  const gfld_glyph_sectors *sectors;
  size_t sector_count;
} gfld_kern_options;

// How far a neighbour may enter a glyph's box, in each sector from the lowest up. Frozen.
typedef struct gfld_kern_sectors {
  float left[8];
  float right[8];
} gfld_kern_sectors;

// A glyph's place in a table of classes. Frozen.
typedef struct gfld_kern_member {
  uint32_t glyph;
  uint32_t class_index;
  // For an accented glyph, the class that it follows unless the accent is in the way. For one that overrides
  // split from a class, that class or its base. Otherwise its own.
  uint32_t base_index;
} gfld_kern_member;

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_kern_options_init(gfld_kern_options *options, size_t size);

// Makes a kerner for a font's shapes. It takes no notice of the font's own kerning.
// Since 0.1.0.
gfld_status gfld_kerner_new(const gfld_font *font,
                            const gfld_kern_options *options,
                            gfld_kerner **kerner);

// Makes the same font, whose computed kerning has these settings. Layouts, atlases and packs use it under
// `GFLD_KERNING_OPTICAL` and `GFLD_KERNING_FALLBACK`.
// Since 0.2.0.
gfld_status gfld_font_new_with_kern_options(const gfld_font *font,
                                            const gfld_kern_options *options,
                                            gfld_font **kerned);

// Lists the glyphs that are kerned, with those of the overrides. A monospaced font has no others.
// Since 0.1.0.
gfld_status gfld_kerner_get_glyphs(const gfld_kerner *kerner, uint32_t *glyphs, size_t capacity, size_t *count);

// Gives what to add to the advance of the `left` glyph.
// Since 0.1.0.
gfld_status gfld_kerner_get_pair(const gfld_kerner *kerner, uint32_t left, uint32_t right, float *kern);

// Gives the room to add before the `last` glyph so that it keeps clear of the `first`. The kerns are those of
// the two pairs, from any source.
// Since 0.1.0.
gfld_status gfld_kerner_get_triplet(const gfld_kerner *kerner,
                                    uint32_t first,
                                    uint32_t middle,
                                    uint32_t last,
                                    float first_kern,
                                    float second_kern,
                                    float *room);

// Stores the kern after each of `count` glyphs of a left-to-right run, with triplets checked.
// Since 0.1.0.
gfld_status gfld_kerner_get_run(const gfld_kerner *kerner, const uint32_t *glyphs, size_t count, float *kerns);

// Lists the kerned pairs among some glyphs, ascending by left and then right glyph.
// Since 0.1.0.
gfld_status gfld_kerner_get_pairs(const gfld_kerner *kerner,
                                  const uint32_t *glyphs,
                                  size_t glyph_count,
                                  gfld_kerning_pair *pairs,
                                  size_t capacity,
                                  size_t *count);

// Gives a kerned glyph's sectors. A sector kern is minus the least sum of two facing values.
// Since 0.1.0.
gfld_status gfld_kerner_get_sectors(const gfld_kerner *kerner,
                                    uint32_t glyph,
                                    gfld_kern_sectors *sectors);

// Frees a kerner.
// Since 0.1.0.
void gfld_kerner_free(gfld_kerner *kerner);

// Sorts some glyphs into classes and kerns those.
// Since 0.1.0.
gfld_status gfld_kern_table_new(const gfld_kerner *kerner,
                                const uint32_t *glyphs,
                                size_t glyph_count,
                                gfld_kern_table **table);

// Lists the glyphs of one side, class by class. `side` is a `GFLD_KERN_SIDE_` value.
// Since 0.1.0.
gfld_status gfld_kern_table_get_members(const gfld_kern_table *table,
                                        uint32_t side,
                                        gfld_kern_member *members,
                                        size_t capacity,
                                        size_t *count);

// Lists the kerns: a row for each first class, with a value for each second class.
// Since 0.1.0.
gfld_status gfld_kern_table_get_values(const gfld_kern_table *table,
                                       float *values,
                                       size_t capacity,
                                       size_t *count);

// Frees a table.
// Since 0.1.0.
void gfld_kern_table_free(gfld_kern_table *table);

/* ---- Side bearings computed from a font's shapes ---- */

// Settings of a spacer.
typedef struct gfld_spacing_options {
  uint32_t struct_size;
  // From 0 to 2, and larger is tighter. Each 0.1 above the default of 1 takes 0.5% of the cap height from each side.
  float tightness;
  // 1 spaces monospaced letters, tabular figures and connected handwriting like any others.
  uint32_t ignore_widths;
} gfld_spacing_options;

// The white from a glyph's origin to its leftmost ink, and from its rightmost ink to its advance. Frozen.
typedef struct gfld_bearings {
  float left;
  float right;
} gfld_bearings;

// Fills in the defaults.
// Since 0.2.0.
gfld_status gfld_spacing_options_init(gfld_spacing_options *options, size_t size);

// Finds side bearings from a font's shapes. The font does not change.
// Since 0.2.0.
gfld_status gfld_spacer_new(const gfld_font *font,
                            const gfld_spacing_options *options,
                            gfld_spacer **spacer);

// Lists the glyphs that are spaced, in ascending order.
// Since 0.2.0.
gfld_status gfld_spacer_get_glyphs(const gfld_spacer *spacer, uint32_t *glyphs, size_t capacity, size_t *count);

// Gives a glyph's new bearings. The status is `GFLD_NOT_FOUND` if it is left alone or does not exist.
// Since 0.2.0.
gfld_status gfld_spacer_get_bearings(const gfld_spacer *spacer, uint32_t glyph, gfld_bearings *bearings);

// Gives the advance that suits the word space. The status is `GFLD_NOT_FOUND` if the font is monospaced or is left
// alone.
// Since 0.2.0.
gfld_status gfld_spacer_get_word_space(const gfld_spacer *spacer, float *advance);

// Frees a spacer.
// Since 0.2.0.
void gfld_spacer_free(gfld_spacer *spacer);

/* ---- Run-length bitmaps ---- */

// The area under the pixel, as in a plain fill.
#define GFLD_FILTER_BOX 0
// Falls evenly to nothing at one pixel.
#define GFLD_FILTER_TRIANGLE 1
// A bell whose standard deviation is half a pixel.
#define GFLD_FILTER_GAUSSIAN 2
// Mitchell and Netravali's cubic.
#define GFLD_FILTER_MITCHELL 3
// A cubic that sharpens edges.
#define GFLD_FILTER_CATMULL_ROM 4

// Codes an image in the `GREY8`, `MONO1` or `RGB8` format.
// Since 0.1.0.
gfld_status gfld_rle_new(const gfld_image *image, gfld_rle **rle);

// Reads what `gfld_rle_save` wrote, checking every run.
// Since 0.1.0.
gfld_status gfld_rle_new_from_bytes(const uint8_t *data, size_t length, gfld_rle **rle);

// Makes the stored form. Free it with `gfld_bytes_free`.
// Since 0.1.0.
gfld_status gfld_rle_save(const gfld_rle *rle, gfld_bytes **saved);

// Gives the place of the image that was coded.
// Since 0.1.0.
gfld_status gfld_rle_get_box(const gfld_rle *rle, gfld_box *pixels);

// Draws straight from the runs, with the bitmap's place moved by `x`, `y`.
// Since 0.1.0.
gfld_status gfld_rle_draw(const gfld_rle *rle,
                          int32_t x,
                          int32_t y,
                          const gfld_paint *paint,
                          const gfld_canvas *canvas);

// Makes the image that was coded.
// Since 0.1.0.
gfld_status gfld_image_new_from_rle(const gfld_rle *rle, gfld_image **image);

// Makes a grey glyph from a large master, scaled by at most 1 about its origin and then moved by `x`, `y`.
// Since 0.1.0.
gfld_status gfld_image_new_from_master(const gfld_rle *master,
                                       float scale,
                                       float x,
                                       float y,
                                       gfld_image **image);

// The same with a `GFLD_FILTER_` value, which is stretched to `width` times its usual width, from 0.25 to 8.
// Since 0.2.0.
gfld_status gfld_image_new_from_master_with_filter(const gfld_rle *master,
                                                   float scale,
                                                   float x,
                                                   float y,
                                                   uint32_t filter,
                                                   float width,
                                                   gfld_image **image);

// Frees a run-length bitmap.
// Since 0.1.0.
void gfld_rle_free(gfld_rle *rle);

/* ---- Images to fields, and fields, images and samples to outlines ---- */

// Cubic curves, as in CFF fonts and drawing programs.
#define GFLD_CURVES_CUBIC 0
// Quadratic curves, as in TrueType fonts.
#define GFLD_CURVES_QUADRATIC 1

// What counts as ink in an image. Colours count by their luma, and what is transparent is never ink.
typedef struct gfld_bitmap_options {
  uint32_t struct_size;
  // The level of the edge, from 0 for black to 1 for white. The default is 0.5.
  float threshold;
  // 1 if ink is lighter than the threshold, as in coverage. By default it is darker.
  uint32_t invert;
  // Specks and pinholes of up to this many pixels are removed. The default is 2.
  uint32_t speck_area;
} gfld_bitmap_options;

// How an outline is traced.
typedef struct gfld_trace_options {
  uint32_t struct_size;
  // How far the outline may stray. Zero stands for 1/1024 of a field's size, or 0.3 pixels of an image.
  float tolerance;
  // A `GFLD_CURVES_` value.
  uint32_t curves;
} gfld_trace_options;

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_bitmap_options_init(gfld_bitmap_options *options, size_t size);

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_trace_options_init(gfld_trace_options *options, size_t size);

// Makes the field of an image's ink, in pixels, with the origin at its bottom left corner and y up.
// Since 0.1.0.
gfld_status gfld_field_new_from_image(const gfld_image *image,
                                      const gfld_bitmap_options *options,
                                      gfld_field **field);

// Traces any field's outline, with straight edges as lines and points at the extrema.
// Since 0.1.0.
gfld_status gfld_path_new_traced_field(const gfld_field *field,
                                       const gfld_trace_options *options,
                                       gfld_path **path);

// Fits an open path of few lines and curves to a pen's samples. It passes within `tolerance` of each, and keeps their
// corners. The tolerance should be about twice the most that the pen shakes.
// Since 0.2.0.
gfld_status gfld_path_new_fitted(const gfld_point *points,
                                 size_t count,
                                 float tolerance,
                                 gfld_path **path);

// Traces an image's ink, in the coordinates of `gfld_field_new_from_image` but without making that field.
// Since 0.1.0.
gfld_status gfld_path_new_traced_image(const gfld_image *image,
                                       const gfld_bitmap_options *ink,
                                       const gfld_trace_options *options,
                                       gfld_path **path);

/* ---- Strokes, set operations, offsets, deformations and components ---- */

// The ink of either.
#define GFLD_OPERATION_UNION 0
// The ink of both.
#define GFLD_OPERATION_INTERSECTION 1
// The ink of the first where the second has none.
#define GFLD_OPERATION_DIFFERENCE 2
// A union with fillets, which reach about the radius from where the two meet.
#define GFLD_OPERATION_BLEND 3

// A circle, or an ellipse if it is thinner than it is wide.
#define GFLD_NIB_ROUND 0
// A square, or the rectangle of a broad-edged pen.
#define GFLD_NIB_SQUARE 1

// The pen that draws a stroke.
typedef struct gfld_stroke_options {
  uint32_t struct_size;
  // A `GFLD_NIB_` value.
  uint32_t nib;
  // The nib's thickness as a share of its width, from 0.01 to the default, 1.
  float thickness;
  // The share of the stroke's length that is drawn. The default is 1.
  float written;
  // How far a stroke through points may pass from them. The default is 0, which passes through each.
  float tolerance;
} gfld_stroke_options;

// One sample from a tablet or a mouse. Frozen.
typedef struct gfld_stroke_point {
  gfld_point position;
  // Multiplies the nib's width.
  float pressure;
  // In radians anticlockwise from level.
  float angle;
} gfld_stroke_point;

// One part of a component: a field, or else another component. It is only read during the call.
typedef struct gfld_component_part {
  const gfld_field *field;
  // The name of a component, in UTF-8.
  const char *component;
  size_t component_length;
  // Where it is put.
  gfld_transform transform;
  // A `GFLD_OPERATION_` value: how it changes the parts before it.
  uint32_t operation;
  // The radius of a blend.
  float radius;
} gfld_component_part;

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_stroke_options_init(gfld_stroke_options *options, size_t size);

// Draws a stroke along a path. The widths, and the angles in radians, are spread evenly along its length and
// joined smoothly. Each needs at least one value.
// Since 0.1.0.
gfld_status gfld_field_new_stroke_along(const gfld_path *path,
                                        const float *widths,
                                        size_t width_count,
                                        const float *angles,
                                        size_t angle_count,
                                        const gfld_stroke_options *options,
                                        gfld_field **field);

// Draws a smooth stroke through sampled points, with a nib that is `width` wide at a pressure of one.
// Since 0.1.0.
gfld_status gfld_field_new_stroke_through(const gfld_stroke_point *points,
                                          size_t count,
                                          float width,
                                          const gfld_stroke_options *options,
                                          gfld_field **field);

// Changes the first field by the second. `operation` is a `GFLD_OPERATION_` value, and only a blend has a radius.
// Since 0.1.0.
gfld_status gfld_field_new_combined(const gfld_field *first,
                                    const gfld_field *second,
                                    uint32_t operation,
                                    float radius,
                                    gfld_field **field);

// Moves every edge outwards by `distance`, or inwards if it is negative.
// Since 0.1.0.
gfld_status gfld_field_new_offset(const gfld_field *field, float distance, gfld_field **result);

// Moves a field by any transform that can be inverted.
// Since 0.1.0.
gfld_status gfld_field_new_transformed(const gfld_field *field,
                                       const gfld_transform *transform,
                                       gfld_field **result);

// Bends a field by a lattice of control points, which are spread evenly over `area` and then moved by `count`
// offsets in rows of `columns` from the bottom.
// Since 0.1.0.
gfld_status gfld_field_new_deformed(const gfld_field *field,
                                    const gfld_rect *area,
                                    size_t columns,
                                    const gfld_point *offsets,
                                    size_t count,
                                    gfld_field **result);

// Makes the exact field of any field's traced outline, which holds true distances at any range.
// Since 0.1.0.
gfld_status gfld_field_new_rebuilt(const gfld_field *field, gfld_field **result);

// Makes an empty set of components.
// Since 0.1.0.
gfld_status gfld_components_new(gfld_components **components);

// Defines a component from parts that lie `stride` bytes apart, or replaces it. Those that it names need not
// be defined yet.
// Since 0.1.0.
gfld_status gfld_components_define(gfld_components *components,
                                   const char *name,
                                   size_t name_length,
                                   const gfld_component_part *parts,
                                   size_t stride,
                                   size_t count);

// Makes the field of a component as it is defined at this moment.
// Since 0.1.0.
gfld_status gfld_field_new_from_component(const gfld_components *components,
                                          const char *name,
                                          size_t name_length,
                                          gfld_field **field);

// Frees a set of components.
// Since 0.1.0.
void gfld_components_free(gfld_components *components);

/* ---- Collision, and worlds of rigid and soft bodies ---- */

// The deepest place where two shapes overlap. It is all zero if they do not. Frozen.
typedef struct gfld_contact {
  gfld_point point;
  // The direction in which the second shape must move to get out there.
  gfld_point normal;
  // How far it must move.
  float depth;
} gfld_contact;

// How a body starts, and what it is made of.
typedef struct gfld_body_options {
  uint32_t struct_size;
  // Where the field's origin is put.
  gfld_point position;
  // Its turn about that origin, in radians anticlockwise.
  float angle;
  // In units a second.
  gfld_point velocity;
  // In radians a second.
  float spin;
  // From 0, rigid, to 1, like jelly.
  float softness;
  // The share of its speed that it keeps in a collision. The default is 0.2.
  float bounce;
  // From 0 to 2. The default is 0.5.
  float friction;
  // 1 for an obstacle that never moves.
  uint32_t is_fixed;
} gfld_body_options;

// Prepares a field for collision tests.
// Since 0.1.0.
gfld_status gfld_collider_new(const gfld_field *field, gfld_collider **collider);

// Finds where two shapes overlap. Their places may move, turn, mirror and scale evenly.
// Since 0.1.0.
gfld_status gfld_collider_get_contact(const gfld_collider *first,
                                      const gfld_transform *first_place,
                                      const gfld_collider *second,
                                      const gfld_transform *second_place,
                                      gfld_contact *contact);

// Frees a collider.
// Since 0.1.0.
void gfld_collider_free(gfld_collider *collider);

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_body_options_init(gfld_body_options *options, size_t size);

// Makes an empty world. Gravity is in units a second squared, with y up.
// Since 0.1.0.
gfld_status gfld_world_new(float gravity_x, float gravity_y, gfld_world **world);

// Adds an endless wall through a point. Bodies stay on the side that the normal points to.
// Since 0.1.0.
gfld_status gfld_world_add_wall(gfld_world *world, float x, float y, float normal_x, float normal_y);

// Adds a body with the shape of a field, and gives its number. Bodies are numbered from zero.
// Since 0.1.0.
gfld_status gfld_world_add_body(gfld_world *world,
                                const gfld_field *field,
                                const gfld_body_options *options,
                                uint32_t *body);

// Lets time pass. A long step is as stable as many short ones.
// Since 0.1.0.
gfld_status gfld_world_step(gfld_world *world, float seconds);

// Gives the transform from a body's own field to the world. It leaves dents out.
// Since 0.1.0.
gfld_status gfld_world_get_place(const gfld_world *world, uint32_t body, gfld_transform *place);

// Gives the bodies' energy of motion, of height above the origin and of dents, at a density of one.
// Since 0.1.0.
gfld_status gfld_world_get_energy(const gfld_world *world, float *energy);

// Makes a body's field where it is, dents included.
// Since 0.1.0.
gfld_status gfld_field_new_from_body(const gfld_world *world, uint32_t body, gfld_field **field);

// Frees a world.
// Since 0.1.0.
void gfld_world_free(gfld_world *world);

/* ---- Particles, level sets, morphs and motion blur ---- */

// What moves particles.
typedef struct gfld_particle_options {
  uint32_t struct_size;
  // They close their distance to the ink this many times a second, up to 60. At zero it is an obstacle.
  float attraction;
  // In units a second. Particles that it carries out of their area come back on the other side.
  gfld_point wind;
  // How many times a second their velocity catches up with what moves them. The default is 8.
  float drag;
  // The speed of their random wandering.
  float jitter;
  // Those within the clearance are pushed out of it, and close the gap this many times a second, up to 60. The wind
  // then flows round the clearance, and an attraction draws them only as far as its rim.
  float repulsion;
  // How far from the ink the repulsion reaches. The default is 0.1.
  float clearance;
} gfld_particle_options;

// What moves the edge of a level set. Speeds are in units a second.
typedef struct gfld_level_set_options {
  uint32_t struct_size;
  // How fast the edge moves outwards. Negative erodes.
  float growth;
  // How fast the ink runs down. It keeps its area and spreads over the floor.
  float melting;
  // How much these speeds vary from place to place, from 0 to 1.
  float roughness;
  // Makes the area a fluid, in which the ink is pulled down at this acceleration. Negative rises.
  float weight;
  // How fast the fluid's swirls spread and die, in square units a second.
  float viscosity;
} gfld_level_set_options;

// A swirl. What is `r` from its centre goes round at `spin * (1 - r^2 / radius^2)^2`, and beyond the radius all is
// still.
typedef struct gfld_vortex {
  gfld_point centre;
  float radius;
  // In radians a second, anticlockwise, up to 40.
  float spin;
} gfld_vortex;

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_particle_options_init(gfld_particle_options *options, size_t size);

// Scatters particles at rest over an area.
// Since 0.1.0.
gfld_status gfld_particles_new(size_t count,
                               const gfld_rect *area,
                               uint64_t seed,
                               gfld_particles **particles);

// Lets time pass near the ink of a field.
// Since 0.1.0.
gfld_status gfld_particles_step(gfld_particles *particles,
                                const gfld_field *field,
                                const gfld_particle_options *options,
                                float seconds);

// Lists where the particles are.
// Since 0.1.0.
gfld_status gfld_particles_get_positions(const gfld_particles *particles,
                                         gfld_point *positions,
                                         size_t capacity,
                                         size_t *count);

// Makes the field of a disc round each particle.
// Since 0.1.0.
gfld_status gfld_field_new_from_particles(const gfld_particles *particles,
                                          float radius,
                                          gfld_field **field);

// Frees a swarm.
// Since 0.1.0.
void gfld_particles_free(gfld_particles *particles);

// Fills in the defaults.
// Since 0.1.0.
gfld_status gfld_level_set_options_init(gfld_level_set_options *options, size_t size);

// Starts from a field's ink. It stays inside `area`, whose bottom is the floor and whose longer side is
// divided into `cells`.
// Since 0.1.0.
gfld_status gfld_level_set_new(const gfld_field *field,
                               const gfld_rect *area,
                               uint32_t cells,
                               uint64_t seed,
                               gfld_level_set **level_set);

// Lets time pass.
// Since 0.1.0.
gfld_status gfld_level_set_step(gfld_level_set *level_set,
                                const gfld_level_set_options *options,
                                float seconds);

// Sets the vortices that carry the ink from now on, keeping its area. They stay as they are, and may carry it out of
// the level set's area.
// Since 0.2.0.
gfld_status gfld_level_set_set_vortices(gfld_level_set *level_set,
                                        const gfld_vortex *vortices,
                                        size_t stride,
                                        size_t count);

// Makes the level set's area a fluid between four walls, and adds the motion of these vortices to it. The fluid then
// moves by itself, and carries the ink.
// Since 0.2.0.
gfld_status gfld_level_set_stir(gfld_level_set *level_set,
                                const gfld_vortex *vortices,
                                size_t stride,
                                size_t count);

// Makes a field of the ink as it is.
// Since 0.1.0.
gfld_status gfld_field_new_from_level_set(const gfld_level_set *level_set, gfld_field **field);

// Frees a level set.
// Since 0.1.0.
void gfld_level_set_free(gfld_level_set *level_set);

// Makes the shape that is `share` of the way from one field to another, whatever their holes and parts.
// Since 0.1.0.
gfld_status gfld_field_new_morphed(const gfld_field *start,
                                   const gfld_field *end,
                                   float share,
                                   gfld_field **field);

// Makes an image of a field's mean coverage while it moves from one place to another. The places apply before
// the options' transform.
// Since 0.1.0.
gfld_status gfld_image_new_blurred(const gfld_field *field,
                                   const gfld_render_options *options,
                                   float x,
                                   float y,
                                   const gfld_transform *start,
                                   const gfld_transform *end,
                                   gfld_image **image);

/* ---- Painterly drawing: contour lines, hatching and brush marks ---- */

// Lines at even distances from the edge.
#define GFLD_MARK_CONTOURS 0
// Parallel lines, which may bend over the ink as in an engraving.
#define GFLD_MARK_HATCHING 1
// Scattered strokes of a dry brush, which follow the edge.
#define GFLD_MARK_BRUSH 2

// One set of marks. They fill the band of distances from `outer` to `inner`, which by default is the ink. Lengths are
// in the field's units, and angles in radians anticlockwise.
typedef struct gfld_marks {
  uint32_t struct_size;
  // A `GFLD_MARK_` value.
  uint32_t kind;
  // 0xRRGGBBAA, not premultiplied. The default is white.
  uint32_t color;
  // The least distance that has marks. Negative is outside the ink.
  float outer;
  // The greatest distance that has marks.
  float inner;
  // Marks thin to nothing over this much of the band's outer side.
  float outer_fade;
  // The same for its inner side.
  float inner_fade;
  // From one mark to the next. The default is 0.025.
  float spacing;
  // The width of a mark. The default is 0.01, and a brush's is at most 4 spacings.
  float width;
  // The length of a brush mark. The default is 0.12, and it is at most 32 spacings.
  float length;
  // Hatching's angle from the x axis, or a brush's from the edge.
  float angle;
  // Moves lines by this many spacings: contours inwards, and hatching to its left.
  float phase;
  // Hatching moves to its left by this much for each unit of distance, from -4 to 4.
  float relief;
  // Distance is taken as height. Marks thin by this share, from 0 to 1, where its slope faces the light.
  float shading;
  // The direction that light comes from. The default is the top left.
  float light;
  // Chooses where brush marks fall, and their bristles.
  uint32_t seed;
} gfld_marks;

// Fills in the defaults.
// Since 0.2.0.
gfld_status gfld_marks_init(gfld_marks *marks, size_t size);

// Draws each set of marks in turn, with the field's origin at `x`, `y` on the canvas and `size` pixels to its unit.
// Marks hold still where the field does, and grow, turn and fade as it changes.
// Since 0.2.0.
gfld_status gfld_field_draw_marks(const gfld_field *field,
                                  const gfld_marks *marks,
                                  size_t stride,
                                  size_t count,
                                  float size,
                                  float x,
                                  float y,
                                  const gfld_canvas *canvas);

#ifdef __cplusplus
}
#endif

#endif
