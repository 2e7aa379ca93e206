/* Runs each large job under caps on memory that rise until it succeeds. Below that it must give a status, never a signal.
 * A job that ran short must then succeed on the same handles, once the cap is lifted.
 *
 * The arguments, if any, are the ratio of each cap to the last, and the name of one job.
 */
#define _POSIX_C_SOURCE 200809L
#include "../clients/check.h"

#include <malloc.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { LEAST_ROOM = 1 << 20, MOST_ROOM = 2000 << 20, RAN_SHORT = 10, MANY = 2000000, FONT_BYTES = 40 << 20 };
enum { SPANS = 10000, SPAN_BYTES = 5 };

static const gfld_transform TURNED = {0.8f, 0.6f, -0.6f, 0.8f, 0, 0};
static const gfld_rect AREA = {-1, -1, 2, 2};

/* What a job works on. Each job has a process of its own, so nothing is freed. */
static gfld_font *font;
static gfld_field *letter, *field, *new_field;
static gfld_path *path;
static gfld_image *image;
static gfld_rle *rle;
static gfld_cache *cache;
static gfld_layout *layout;
static gfld_kerner *kerner;
static gfld_texture *texture;
static gfld_bytes *saved;
static gfld_level_set *level_set;
static gfld_particles *particles;
static gfld_span *spans;
static uint32_t *glyphs;
static char *text;
static const uint8_t *bytes;
static size_t length;

static void nothing(void) {}

static void make_padded_font(void) {
    uint8_t *padded = read_file("sans.ttf", &length);
    bytes = memcpy(calloc(1, FONT_BYTES), padded, length);
}

static void read_woff(void) { bytes = read_file("sans.woff", &length); }

static void open_layered_font(void) { font = open_font("layered.ttf"); }
static void open_bitmap_font(void) { font = open_font("hands.ttf"); }

static gfld_status draw_picture(uint32_t character, float size, uint32_t effect) {
    gfld_render_options options = options_at(size);
    options.pictures = GFLD_PICTURES_COLOR;
    options.effect = effect;
    options.transform = TURNED;
    return gfld_image_new_from_glyph(font, glyph_of(font, character), &options, 0, 0, &image);
}

static gfld_status paint_deep_layers(void) { return draw_picture('A', 500, GFLD_EFFECT_FILL); }
static gfld_status enlarge_bitmap(void) { return draw_picture(0x270D, 900, GFLD_EFFECT_FILL); }
static gfld_status outline_bitmap(void) { return draw_picture(0x270D, 700, GFLD_EFFECT_OUTLINE); }

static void repeat_text(const char *words, size_t least) {
    text = malloc(least + strlen(words) + 1);
    for (length = 0; length < least; length += strlen(words)) strcpy(text + length, words);
}

static void make_prose(void) { repeat_text("The office, \xd8\xb3\xd9\x84\xd8\xa7\xd9\x85 and more. ", 150000); }
static void make_one_word(void) { repeat_text("ffi\xcc\x81", 300000); }
static void make_short_lines(void) { repeat_text("a\n", 100000); }
static void make_thai(void) { repeat_text("ภาษาไทยไม่มีช่องว่างระหว่างคำ", 200000); }
static void make_path_data(void) { repeat_text("M0 0a1 1 0 1 1 0 .1z", 400000); }

static void make_layout(void) {
    make_prose();
    OK(gfld_layout_new(&font, 1, text, length, NULL, NULL, &layout));
    OK(gfld_cache_new(NULL, &cache));
}

/* No word comes twice, so the font has each one to remember. */
static void make_different_words(void) {
    enum { WORDS = 25000, LETTERS = 5 };
    text = malloc(WORDS * (LETTERS + 1));
    length = 0;
    for (int word = 0; word < WORDS; word++) {
        for (int letter = 0, rest = word; letter < LETTERS; letter++, rest /= 26) text[length++] = (char)('a' + rest % 26);
        text[length++] = ' ';
    }
}

static void make_spans(void) {
    repeat_text("word ", SPAN_BYTES * SPANS);
    spans = calloc(SPANS, sizeof *spans);
    for (uint32_t index = 0; index < SPANS; index++) {
        spans[index].text_start = SPAN_BYTES * index;
        spans[index].text_end = SPAN_BYTES * (index + 1);
        spans[index].size = 10 + (float)(index % 7);
        spans[index].color = index << 8 | 0xFF;
        spans[index].fonts = &font;
        spans[index].font_count = 1;
        spans[index].features = "-liga";
        spans[index].features_length = 5;
    }
}

static void make_large_arabic_line(uint32_t effect) {
    gfld_render_options options = options_at(500);
    options.effect = effect;
    repeat_text("سلام عليكم", 1);
    OK(gfld_layout_new(&font, 1, text, length, &options, NULL, &layout));
    OK(gfld_cache_new(NULL, &cache));
}

static void make_filled_arabic(void) { make_large_arabic_line(GFLD_EFFECT_FILL); }
static void make_outlined_arabic(void) { make_large_arabic_line(GFLD_EFFECT_OUTLINE); }

/* A page of small rings, of which each reaches `size` towards the next. */
static void make_rings(int side, float size) {
    OK(gfld_path_new(&path));
    for (int ring = 0; ring < side * side; ring++) {
        float x = (float)(ring % side) / (float)side, y = (float)(ring / side) / (float)side, step = size / (float)side;
        OK(gfld_path_move_to(path, x, y));
        OK(gfld_path_cubic_to(path, x + step, y - step / 8, x + step, y + step / 2, x + step, y + step / 2));
        OK(gfld_path_quad_to(path, x + step / 2, y + step, x, y + step / 2));
    }
}

static void make_intricate_path(void) { make_rings(90, 0.8f); }
static void make_crossing_path(void) { make_rings(60, 1.2f); }

/* Squares that each overlap their eight neighbours. */
static void make_pixel_art(void) {
    OK(gfld_path_new(&path));
    for (int square = 0; square < 96 * 96; square++) {
        float x = (float)(square % 96), y = (float)(square / 96);
        OK(gfld_path_move_to(path, x, y));
        OK(gfld_path_line_to(path, x + 1.1f, y));
        OK(gfld_path_line_to(path, x + 1.1f, y + 1.1f));
        OK(gfld_path_line_to(path, x, y + 1.1f));
    }
}

static void make_intricate_field(void) {
    make_intricate_path();
    OK(gfld_field_new(path, GFLD_FILL_NON_ZERO, &field));
}

static void make_image(void) {
    gfld_render_options options = options_at(3000);
    OK(gfld_image_new_from_glyph(font, glyph_of(font, '@'), &options, 0, 0, &image));
}

static void make_speckled_image(void) {
    enum { SIDE = 600 };
    gfld_canvas canvas = grey_canvas(malloc(SIDE * SIDE), SIDE, SIDE);
    for (int pixel = 0; pixel < SIDE * SIDE; pixel++) canvas.pixels[pixel] = pixel % 7 < 4 && pixel / SIDE % 6 < 4 ? 255 : 0;
    OK(gfld_image_new(&canvas, 0, 0, &image));
}

static void make_rle(void) {
    make_image();
    OK(gfld_rle_new(image, &rle));
}

static void make_glyph_list(void) {
    glyphs = malloc(MANY * sizeof *glyphs);
    for (uint32_t index = 0; index < MANY; index++) glyphs[index] = 3 + index % 1500;
}

static void make_kerner(void) {
    make_glyph_list();
    OK(gfld_kerner_new(font, NULL, &kerner));
}

static void make_texture(void) {
    gfld_transform scale = {60, 0, 0, -60, 0, 60};
    OK(gfld_texture_new(letter, 64, 64, &scale, NULL, &texture));
}

static void make_level_set(void) { OK(gfld_level_set_new(letter, &AREA, 1024, 1, &level_set)); }
static void make_particles(void) { OK(gfld_particles_new(200000, &AREA, 1, &particles)); }

static gfld_status draw_glyph(uint32_t effect, uint32_t mode, float size) {
    gfld_render_options options = options_at(size);
    options.effect = effect;
    options.mode = mode;
    return gfld_image_new_from_glyph(font, glyph_of(font, '@'), &options, 0, 0, &image);
}

static gfld_status large_glyph(void) { return draw_glyph(GFLD_EFFECT_FILL, GFLD_MODE_GREY, 6000); }
static gfld_status large_lcd_glyph(void) { return draw_glyph(GFLD_EFFECT_FILL, GFLD_MODE_RGB, 2500); }
static gfld_status large_mono_glyph(void) { return draw_glyph(GFLD_EFFECT_FILL, GFLD_MODE_MONO, 6000); }
static gfld_status large_outline(void) { return draw_glyph(GFLD_EFFECT_OUTLINE, GFLD_MODE_GREY, 3000); }
static gfld_status copy_font(void) { return gfld_font_new(bytes, FONT_BYTES, 0, &font); }
static gfld_status decode_font(void) { return gfld_font_new(bytes, length, 0, &font); }
static gfld_status lay_out(void) { return gfld_layout_new(&font, 1, text, length, NULL, NULL, &layout); }
static gfld_status read_path(void) { return gfld_path_new_from_svg(text, length, &path); }
static gfld_status clean_path(void) { return gfld_field_new(path, GFLD_FILL_NON_ZERO, &field); }
static gfld_status turn_field(void) { return gfld_field_new_transformed(field, &TURNED, &new_field); }
static gfld_status trace_image(void) { return gfld_path_new_traced_image(image, NULL, NULL, &path); }
static gfld_status field_from_image(void) { return gfld_field_new_from_image(image, NULL, &field); }
static gfld_status encode_image(void) { return gfld_rle_new(image, &rle); }
static gfld_status decode_image(void) { return gfld_image_new_from_rle(rle, &image); }
static gfld_status enlarge_texture(void) { return gfld_image_new_from_texture(texture, 50, &image); }
static gfld_status new_level_set(void) { return gfld_level_set_new(letter, &AREA, 1024, 1, &level_set); }
static gfld_status new_particles(void) { return gfld_particles_new(200000, &AREA, 1, &particles); }
static gfld_status particles_as_field(void) { return gfld_field_new_from_particles(particles, 0.01f, &field); }
static gfld_status list_pairs(void) { return gfld_kerner_get_pairs(kerner, glyphs, 600, NULL, 0, &length); }
static gfld_status list_font_kerning(void) { return gfld_font_get_kerning(font, glyphs, MANY, GFLD_KERNING_FONT, NULL, 0, &length); }
static gfld_status pack_font(void) { return gfld_font_pack(font, glyphs, 400, NULL, &saved); }

static gfld_status pack_outlines(void) {
    gfld_pack_options packing;
    gfld_pack_options_init(&packing, sizeof packing);
    packing.compact = 1;
    return gfld_font_pack(font, glyphs, 400, &packing, &saved);
}

static gfld_status step_level_set(void) {
    gfld_level_set_options options;
    OK(gfld_level_set_options_init(&options, sizeof options));
    options.growth = options.melting = 0.1f;
    return gfld_level_set_step(level_set, &options, 0.001f);
}

static void make_intricate_level_set(void) {
    make_intricate_field();
    OK(gfld_level_set_new(field, &AREA, 64, 1, &level_set));
}

static gfld_status carry_level_set(void) {
    gfld_vortex vortex = {{0.3f, 0.3f}, 0.5f, 10};
    gfld_status status = gfld_level_set_stir(level_set, &vortex, sizeof vortex, 1);
    return status ? status : gfld_level_set_step(level_set, NULL, 0.001f);
}

static gfld_status draw_marks(void) {
    static uint8_t paper[600 * 600];
    gfld_canvas sheet;
    gfld_marks marks;
    OK(gfld_canvas_init(&sheet, sizeof sheet));
    sheet.pixels = paper;
    sheet.length = sizeof paper;
    sheet.width = sheet.height = 600;
    OK(gfld_marks_init(&marks, sizeof marks));
    marks.kind = GFLD_MARK_BRUSH;
    return gfld_field_draw_marks(letter, &marks, sizeof marks, 1, 1500, -100, 600, &sheet);
}

static gfld_status hint_field(void) {
    return gfld_field_new_hinted(field, NULL, sizeof(gfld_zone), 0, NULL, 0, &new_field);
}

static gfld_status draw_field(void) {
    gfld_render_options options = options_at(2000);
    return gfld_image_new_from_field(field, &options, 0, 0, &image);
}

static gfld_status fine_adaptive_field(void) {
    gfld_adf_options options;
    OK(gfld_adf_options_init(&options, sizeof options));
    options.error = 0.0005f;
    return gfld_field_new_adf(field, &options, &new_field);
}

static gfld_status large_texture(void) {
    gfld_transform scale = {800, 0, 0, -800, 0, 800};
    return gfld_texture_new(letter, 900, 900, &scale, NULL, &texture);
}

static gfld_status atlas_on_threads(void) {
    gfld_atlas_options options;
    gfld_atlas *atlas;
    OK(gfld_atlas_options_init(&options, sizeof options));
    options.dimensions = GFLD_DIMENSIONS_FIXED;
    options.width = options.height = 3000;
    options.threads = 4;
    return gfld_atlas_new(font, glyphs, 60, NULL, &options, &atlas);
}

static gfld_status grid_of_spaces_and_mitres(void) {
    gfld_atlas_options options;
    gfld_atlas *atlas;
    static uint32_t repeated[100000];
    for (size_t index = 0; index < COUNT(repeated); index++) repeated[index] = index % 100 ? 3 : 57;
    OK(gfld_atlas_options_init(&options, sizeof options));
    options.size = 4;
    options.fits_size = options.is_grid = 1;
    options.miter_limit = 4;
    gfld_atlas_font fonts[] = {{font, repeated, COUNT(repeated), 1, 0}, {font, repeated, 10, 0.5f, 0}};
    return gfld_atlas_new_from_fonts(fonts, sizeof *fonts, COUNT(fonts), NULL, &options, &atlas);
}

static gfld_status small_atlas_on_threads(void) {
    static const uint32_t letters[] = {36, 37, 38, 39, 40, 41, 42, 43};
    gfld_atlas_options options;
    gfld_atlas *atlas;
    OK(gfld_atlas_options_init(&options, sizeof options));
    options.size = 8;
    options.threads = COUNT(letters);
    return gfld_atlas_new(font, letters, COUNT(letters), NULL, &options, &atlas);
}

static gfld_status large_dynamic_atlas(void) {
    gfld_dynamic_atlas_options options;
    gfld_dynamic_atlas *atlas;
    OK(gfld_dynamic_atlas_options_init(&options, sizeof options));
    options.width = options.height = 8192;
    return gfld_dynamic_atlas_new(NULL, &options, &atlas);
}

/* The images lie scattered, so the last one needs the others moved. */
static gfld_status compact_dynamic_atlas(void) {
    enum { SIDE = 1000 };
    static uint8_t pixels[2 * SIDE * SIDE];
    gfld_texture_options coverage;
    gfld_dynamic_atlas_options options;
    gfld_dynamic_atlas *atlas;
    gfld_atlas_bitmap found;
    gfld_image *narrow, *wide;
    OK(gfld_texture_options_init(&coverage, sizeof coverage));
    OK(gfld_dynamic_atlas_options_init(&options, sizeof options));
    coverage.kind = GFLD_TEXTURE_COLOR;
    options.width = 4 * SIDE;
    options.height = SIDE;
    options.compacts = 1;
    gfld_canvas canvas = grey_canvas(pixels, 2 * SIDE, SIDE);
    gfld_status status = gfld_image_new(&canvas, 0, 0, &wide);
    canvas.width = SIDE;
    if (!status) status = gfld_image_new(&canvas, 0, 0, &narrow);
    if (!status) status = gfld_dynamic_atlas_new(&coverage, &options, &atlas);
    for (uint64_t key = 0; key < 4 && !status; key++) {
        status = gfld_dynamic_atlas_add_image(atlas, key, narrow, &found, sizeof found);
    }
    if (!status) status = gfld_dynamic_atlas_remove_image(atlas, 0);
    return status ? status : gfld_dynamic_atlas_add_image(atlas, 2, wide, &found, sizeof found);
}

static gfld_status quads_of_long_text(void) {
    gfld_dynamic_atlas *atlas;
    size_t count;
    gfld_status status = gfld_dynamic_atlas_new(NULL, NULL, &atlas);
    return status ? status : gfld_layout_get_dynamic_quads(layout, atlas, NULL, 0, 0, NULL, NULL, 0, 0, &count);
}

static gfld_status field_quads_of_long_text(void) {
    gfld_field_buffer *buffer;
    uint32_t found;
    size_t count;
    gfld_status status = gfld_field_buffer_new(NULL, &buffer);
    for (uint32_t glyph = 0; glyph < 1500 && !status; glyph++) status = gfld_field_buffer_add(buffer, font, glyph, &found);
    return status ? status : gfld_layout_get_field_quads(layout, buffer, NULL, 0, 0, NULL, NULL, 0, 0, &count);
}

static gfld_status fill_and_save_cache(void) {
    static uint8_t pixel;
    gfld_cache_options unbounded;
    OK(gfld_cache_options_init(&unbounded, sizeof unbounded));
    unbounded.budget = 1 << 30;
    gfld_status status = gfld_cache_new(&unbounded, &cache);
    for (uint32_t index = 0; !status && index < 20000; index++) {
        gfld_placed_glyph glyph = {3 + index % 1500, 0, 1};
        gfld_render_options options = options_at(30 + (float)(index / 1500));
        gfld_canvas canvas = grey_canvas(&pixel, 1, 1);
        status = gfld_cache_draw(cache, font, &glyph, 1, &options, NULL, &canvas);
    }
    return status ? status : gfld_cache_save(cache, font, &saved);
}

static void make_saved_cache(void) {
    OK(fill_and_save_cache());
    OK(gfld_bytes_get_data(saved, &bytes, &length));
    gfld_cache_options unbounded;
    OK(gfld_cache_options_init(&unbounded, sizeof unbounded));
    unbounded.budget = 1 << 30;
    OK(gfld_cache_new(&unbounded, &cache));
}

static gfld_status load_cache(void) { return gfld_cache_load(cache, font, bytes, length); }

static gfld_status draw_decorated_text(void) {
    static uint8_t pixels[64 * 64];
    gfld_canvas canvas = grey_canvas(pixels, 64, 64);
    gfld_decoration decoration;
    gfld_caret caret;
    OK(gfld_decoration_init(&decoration, sizeof decoration));
    decoration.underline = 1;
    gfld_status status = gfld_layout_draw(layout, cache, &decoration, 0, 0, NULL, &canvas);
    return status ? status : gfld_layout_get_caret(layout, 4, &caret, sizeof caret);
}

static gfld_status lay_out_spans(void) {
    return gfld_layout_new_with_spans(&font, 1, text, length, spans, sizeof *spans, SPANS, NULL, NULL, &layout);
}

static gfld_status wrap(void) {
    gfld_layout_options options;
    OK(gfld_layout_options_init(&options, sizeof options));
    options.width = 300;
    return gfld_layout_new(&font, 1, text, length, NULL, &options, &layout);
}

static void make_wavy_path(void) {
    repeat_text("Along the waves. ", 40000);
    OK(gfld_path_new(&path));
    OK(gfld_path_move_to(path, 0, 0));
    for (int wave = 0; wave < 8000; wave++) {
        float x = 40 * (float)wave;
        OK(gfld_path_quad_to(path, x + 20, wave % 2 ? 30 : -30, x + 40, 0));
    }
}

static gfld_status follow_path_and_select(void) {
    gfld_layout_options options;
    size_t count;
    OK(gfld_layout_options_init(&options, sizeof options));
    options.path = path;
    gfld_status status = gfld_layout_new(&font, 1, text, length, NULL, &options, &layout);
    return status ? status : gfld_layout_get_selection(layout, 0, (uint32_t)length, NULL, 0, &count);
}

static gfld_status draw_translucent_text(void) {
    enum { WIDTH = 2400, HEIGHT = 600 };
    static uint8_t pixels[WIDTH * HEIGHT];
    gfld_canvas canvas = grey_canvas(pixels, WIDTH, HEIGHT);
    gfld_paint paint;
    OK(gfld_paint_init(&paint, sizeof paint));
    paint.color = 0xFFFFFF80;
    return gfld_layout_draw(layout, cache, NULL, 0, 0, &paint, &canvas);
}

static gfld_status kern_by_classes(void) {
    gfld_kern_table *table;
    return gfld_kern_table_new(kerner, glyphs, 1500, &table);
}

static gfld_status kern_with_given_pairs(void) {
    static gfld_kerning_pair pairs[200 * 200];
    for (uint32_t index = 0; index < 200 * 200; index++)
        pairs[index] = (gfld_kerning_pair){3 + index / 200, 3 + index % 200, -0.001f * (float)(index % 61)};
    gfld_kern_options options;
    OK(gfld_kern_options_init(&options, sizeof options));
    options.overrides = options.examples = pairs;
    options.override_count = options.example_count = 200 * 200;
    gfld_status status = gfld_kerner_new(font, &options, &kerner);
    gfld_kern_table *table;
    return status == GFLD_OK ? gfld_kern_table_new(kerner, glyphs, 300, &table) : status;
}

static gfld_status space_font(void) {
    gfld_spacer *spacer;
    return gfld_spacer_new(font, NULL, &spacer);
}

#define JOB(prepare, run) {#run " after " #prepare, prepare, run}

static const struct job {
    const char *name;
    void (*prepare)(void);
    gfld_status (*run)(void);
} JOBS[] = {
    JOB(nothing, large_glyph),
    JOB(nothing, large_lcd_glyph),
    JOB(nothing, large_mono_glyph),
    JOB(nothing, large_outline),
    JOB(make_padded_font, copy_font),
    JOB(read_woff, decode_font),
    JOB(make_prose, lay_out),
    JOB(make_one_word, lay_out),
    JOB(make_short_lines, lay_out),
    JOB(make_layout, draw_decorated_text),
    JOB(make_different_words, wrap),
    JOB(make_thai, wrap),
    JOB(make_spans, lay_out_spans),
    JOB(make_wavy_path, follow_path_and_select),
    JOB(make_filled_arabic, draw_translucent_text),
    JOB(make_outlined_arabic, draw_translucent_text),
    JOB(make_path_data, read_path),
    JOB(make_intricate_path, clean_path),
    JOB(make_crossing_path, clean_path),
    JOB(make_pixel_art, clean_path),
    JOB(make_intricate_field, turn_field),
    JOB(make_intricate_field, hint_field),
    JOB(make_intricate_field, draw_field),
    JOB(make_intricate_field, fine_adaptive_field),
    JOB(make_image, trace_image),
    JOB(make_speckled_image, trace_image),
    JOB(make_image, field_from_image),
    JOB(make_image, encode_image),
    JOB(make_rle, decode_image),
    JOB(open_layered_font, paint_deep_layers),
    JOB(open_bitmap_font, enlarge_bitmap),
    JOB(open_bitmap_font, outline_bitmap),
    JOB(nothing, large_texture),
    JOB(make_texture, enlarge_texture),
    JOB(make_glyph_list, atlas_on_threads),
    JOB(nothing, grid_of_spaces_and_mitres),
    JOB(nothing, large_dynamic_atlas),
    JOB(nothing, compact_dynamic_atlas),
    JOB(make_layout, quads_of_long_text),
    JOB(make_layout, field_quads_of_long_text),
    JOB(nothing, fill_and_save_cache),
    JOB(make_saved_cache, load_cache),
    JOB(make_glyph_list, pack_font),
    JOB(make_glyph_list, pack_outlines),
    JOB(make_glyph_list, list_font_kerning),
    JOB(make_kerner, list_pairs),
    JOB(make_kerner, kern_by_classes),
    JOB(make_glyph_list, kern_with_given_pairs),
    JOB(make_glyph_list, space_font),
    JOB(nothing, new_level_set),
    JOB(make_level_set, step_level_set),
    JOB(make_intricate_level_set, carry_level_set),
    JOB(nothing, draw_marks),
    JOB(nothing, new_particles),
    JOB(make_particles, particles_as_field),
};

static void leave_room(rlim_t room) {
    unsigned long pages;
    FILE *sizes = fopen("/proc/self/statm", "r");
    CHECK(sizes && fscanf(sizes, "%lu", &pages) == 1 && !fclose(sizes));
    struct rlimit limit = {pages * (rlim_t)sysconf(_SC_PAGESIZE) + room, RLIM_INFINITY};
    CHECK(!setrlimit(RLIMIT_AS, &limit));
}

static int run_with_room(const struct job *job, rlim_t room) {
    leave_room(room);
    gfld_status status = job->run();
    if (status == GFLD_OK) return 0;
    CHECK(status == GFLD_OUT_OF_MEMORY && strstr(gfld_last_error(), "no memory"));
    return RAN_SHORT;
}

static int retry_without_cap(const struct job *job, rlim_t room) {
    struct rlimit none = {RLIM_INFINITY, RLIM_INFINITY};
    CHECK(run_with_room(job, room) == RAN_SHORT);
    CHECK(!setrlimit(RLIMIT_AS, &none));
    OK(job->run());
    return 0;
}

static int status_of(pid_t child) {
    int status;
    CHECK(child > 0 && waitpid(child, &status, 0) == child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static int in_child(int (*run)(const struct job *, rlim_t), const struct job *job, double room) {
    pid_t child = fork();
    if (!child) _exit(run(job, (rlim_t)room));
    return status_of(child);
}

/* A thread's stack may leave too little for it to start, but only under a few caps, which a sweep would step over. */
static int sweep_finely(int least_mib, int most_mib) {
    static const struct job job = JOB(nothing, small_atlas_on_threads);
    font = open_font("sans.ttf");
    for (int room = least_mib << 20; room < most_mib << 20; room += 16 << 10) {
        int status = in_child(run_with_room, &job, room);
        if (status == 0 || status == RAN_SHORT) continue;
        fprintf(stderr, "%s crashed with %d KiB of room\n", job.name, room >> 10);
        return 1;
    }
    return 0;
}

static int sweep(const struct job *job, double ratio) {
    font = open_font("sans.ttf");
    OK(gfld_field_new_from_glyph(font, glyph_of(font, '@'), &letter));
    job->prepare();
    for (double room = LEAST_ROOM; room < MOST_ROOM; room *= ratio) {
        int status = in_child(run_with_room, job, room);
        if (status == RAN_SHORT) continue;
        if (status == 0 && room > LEAST_ROOM) return in_child(retry_without_cap, job, room / ratio);
        fprintf(stderr, "%s %s with %.1f MiB of room\n", job->name, status ? "crashed" : "never ran short", room / (1 << 20));
        return 1;
    }
    fprintf(stderr, "%s never succeeded\n", job->name);
    return 1;
}

int main(int count, char **arguments) {
    double ratio = count > 1 ? atof(arguments[1]) : 1.6;
    int failures = 0, runs = 0;
    /* Large blocks go back to the system when they are freed, so what prepared a job leaves it no hidden room. */
    mallopt(M_MMAP_THRESHOLD, 128 << 10);
    for (const struct job *job = JOBS; job < JOBS + COUNT(JOBS); job++) {
        if (count > 2 && !strstr(job->name, arguments[2])) continue;
        pid_t child = fork();
        if (!child) _exit(sweep(job, ratio));
        failures += status_of(child) != 0;
        runs++;
    }
    /* Stacks would fit in the first range. In the second, the library finds room to start a thread. */
    return failures || !runs || sweep_finely(2, 7) || sweep_finely(133, 138);
}
