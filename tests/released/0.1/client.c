/* A client as it was written against the first header, which lies beside it. */

#include <glyphfield.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check_that((condition), #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == GFLD_OK)
#define NEAR(value, wanted, tolerance) CHECK(fabs((double)(value) - (wanted)) <= (tolerance))

static inline void check_that(int holds, const char *condition, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: %s does not hold (last error: %s)\n", file, line, condition, gfld_last_error());
        exit(1);
    }
}

/* The caller frees the bytes. */
static inline uint8_t *read_file(const char *path, size_t *length) {
    FILE *file = fopen(path, "rb");
    CHECK(file != NULL && fseek(file, 0, SEEK_END) == 0);
    *length = (size_t)ftell(file);
    uint8_t *bytes = (uint8_t *)malloc(*length);
    rewind(file);
    CHECK(fread(bytes, 1, *length, file) == *length);
    fclose(file);
    return bytes;
}

static inline gfld_font *open_font(const char *path) {
    size_t length;
    uint8_t *bytes = read_file(path, &length);
    gfld_font *font;
    OK(gfld_font_new(bytes, length, 0, &font));
    free(bytes);
    return font;
}

static inline uint32_t glyph_of(const gfld_font *font, uint32_t code_point) {
    uint32_t glyph;
    OK(gfld_font_get_glyph(font, code_point, &glyph));
    return glyph;
}

static inline gfld_render_options options_at(float size) {
    gfld_render_options options;
    OK(gfld_render_options_init(&options, sizeof options));
    options.size = size;
    return options;
}

/* Clears the pixels and describes them as a grey canvas. */
static inline gfld_canvas grey_canvas(uint8_t *pixels, uint32_t width, uint32_t height) {
    gfld_canvas canvas;
    OK(gfld_canvas_init(&canvas, sizeof canvas));
    canvas.pixels = pixels;
    canvas.length = (size_t)width * height;
    canvas.width = width;
    canvas.height = height;
    memset(pixels, 0, canvas.length);
    return canvas;
}

/* The area of the ink, in pixels. */
static inline double ink(const uint8_t *pixels, size_t length) {
    double sum = 0;
    for (size_t index = 0; index < length; index++) sum += pixels[index] / 255.0;
    return sum;
}

#include <pthread.h>

enum { WIDTH = 120, HEIGHT = 48, THREADS = 8 };

static gfld_font *font;
static gfld_cache *cache;
static gfld_layout *layout;
static uint8_t wanted[WIDTH * HEIGHT];

static void runs_keep_every_pixel(void) {
    gfld_render_options options = options_at(40);
    gfld_image *image, *small;
    gfld_image_info info;
    gfld_rle *rle;
    uint8_t pixels[WIDTH * HEIGHT];
    OK(gfld_image_new_from_glyph(font, glyph_of(font, 'a'), &options, 0, 0, &image));
    OK(gfld_image_get_info(image, &info, sizeof info));
    OK(gfld_rle_new(image, &rle));
    gfld_canvas canvas = grey_canvas(pixels, info.place.width, info.place.height);
    OK(gfld_rle_draw(rle, -info.place.left, -info.place.top, NULL, &canvas));
    CHECK(memcmp(pixels, info.pixels, canvas.length) == 0);
    OK(gfld_image_new_from_master(rle, 0.5f, 0, 0, &small));
    OK(gfld_image_get_info(small, &info, sizeof info));
    NEAR(4 * ink(info.pixels, info.stride * info.place.height), ink(pixels, canvas.length), 1);
    gfld_image_free(small);
    gfld_image_free(image);
    gfld_rle_free(rle);
}

static void a_layout_can_be_read(void) {
    gfld_line lines[2];
    gfld_layout_glyph glyphs[16];
    gfld_caret caret;
    uint32_t offset;
    size_t count;
    OK(gfld_layout_get_lines(layout, lines, sizeof *lines, 2, &count));
    CHECK(count == 2 && lines[1].text_start == 7);
    OK(gfld_layout_get_glyphs(layout, glyphs, sizeof *glyphs, 16, &count));
    CHECK(glyphs[lines[1].glyph_start].glyph == glyph_of(font, 'w') && glyphs[0].y == lines[0].baseline);
    OK(gfld_layout_get_caret(layout, 8, &caret, sizeof caret));
    OK(gfld_layout_hit_test(layout, caret.x, caret.top + 1, &offset));
    CHECK(caret.line == 1 && offset == 8);
    gfld_layout *refused;
    CHECK(gfld_layout_new(&font, 1, "ab\xC3(", 4, NULL, NULL, &refused) == GFLD_INVALID_UTF8);
    CHECK(strstr(gfld_last_error(), "byte 2") != NULL);
}

static void *hammer(void *seed) {
    uint8_t pixels[WIDTH * HEIGHT];
    for (int round = 0; round < 40; round++) {
        gfld_canvas canvas = grey_canvas(pixels, WIDTH, HEIGHT);
        gfld_render_options options = options_at((float)(9 + round % 11));
        options.hinting = (uint32_t)round % 4;
        gfld_placed_glyph other = {(uint32_t)(36 + *(int *)seed + round), 5, 30};
        OK(gfld_cache_draw(cache, font, &other, 1, &options, NULL, &canvas));
        OK(gfld_glyph_draw(font, other.glyph, &options, 5, 30, NULL, &canvas));
        canvas = grey_canvas(pixels, WIDTH, HEIGHT);
        OK(gfld_layout_draw(layout, cache, NULL, 0, 0, NULL, &canvas));
        CHECK(memcmp(pixels, wanted, sizeof wanted) == 0);
        if (round % 16 == 15) OK(gfld_cache_clear(cache));
    }
    return NULL;
}

static void a_saved_cache_needs_no_font(void) {
    gfld_bytes *saved;
    const uint8_t *data;
    size_t length;
    gfld_font *alone;
    gfld_box box, same;
    gfld_placed_glyph glyph = {glyph_of(font, 'Q'), 0, 0};
    OK(gfld_cache_get_box(cache, font, &glyph, 1, NULL, &box));
    OK(gfld_cache_save(cache, font, &saved));
    OK(gfld_bytes_get_data(saved, &data, &length));
    OK(gfld_cache_load(cache, font, data, length));
    OK(gfld_font_new(data, length, 0, &alone));
    OK(gfld_cache_get_box(cache, alone, &glyph, 1, NULL, &same));
    CHECK(box.width > 0 && memcmp(&box, &same, sizeof box) == 0);
    gfld_bytes_free(saved);
    gfld_font_free(alone);
}

static void textures_and_atlases_agree(void) {
    uint32_t glyph = glyph_of(font, 'R');
    gfld_atlas *atlas;
    gfld_atlas_glyph record;
    gfld_texture_info page, own;
    size_t count;
    OK(gfld_atlas_new(font, &glyph, 1, NULL, NULL, &atlas));
    OK(gfld_atlas_get_glyphs(atlas, &record, sizeof record, 1, &count));
    OK(gfld_atlas_get_pages(atlas, &page, sizeof page, 1, &count));
    gfld_field *field;
    gfld_texture *texture;
    gfld_mismatch mismatch;
    gfld_transform place = {32, 0, 0, -32, -32 * record.plane.x_min, 32 * record.plane.y_max};
    OK(gfld_field_new_from_glyph(font, glyph, &field));
    OK(gfld_texture_new(field, page.width, page.height, &place, NULL, &texture));
    OK(gfld_texture_get_info(texture, &own, sizeof own));
    CHECK(own.channels == 3 && memcmp(own.texels, page.texels, 3 * page.width * page.height) == 0);
    OK(gfld_texture_measure(texture, field, &place, &mismatch, sizeof mismatch));
    CHECK(mismatch.pixels > 0 && mismatch.pixels < 0.002f);
    gfld_texture_free(texture);
    gfld_field_free(field);
    gfld_atlas_free(atlas);
}

int main(void) {
    font = open_font("sans.ttf");
    gfld_cache_options budget;
    OK(gfld_cache_options_init(&budget, sizeof budget));
    budget.budget = 200000;
    OK(gfld_cache_new(&budget, &cache));
    gfld_layout_options options;
    OK(gfld_layout_options_init(&options, sizeof options));
    options.width = 70;
    OK(gfld_layout_new(&font, 1, "Hello, world", 12, NULL, &options, &layout));
    gfld_canvas canvas = grey_canvas(wanted, WIDTH, HEIGHT);
    OK(gfld_layout_draw(layout, cache, NULL, 0, 0, NULL, &canvas));
    CHECK(ink(wanted, sizeof wanted) > 200);

    pthread_t threads[THREADS];
    int seeds[THREADS];
    for (int index = 0; index < THREADS; index++) {
        seeds[index] = index;
        CHECK(pthread_create(&threads[index], NULL, hammer, &seeds[index]) == 0);
    }
    for (int index = 0; index < THREADS; index++) CHECK(pthread_join(threads[index], NULL) == 0);

    runs_keep_every_pixel();
    a_layout_can_be_read();
    a_saved_cache_needs_no_font();
    textures_and_atlases_agree();
    gfld_font_free(font);
    gfld_cache_free(cache);
    gfld_layout_free(layout);
    return 0;
}
