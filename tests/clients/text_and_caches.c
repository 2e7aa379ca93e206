/* Run-length bitmaps, the cache, layouts and atlases, with shared handles used by many threads at once. */
#include <pthread.h>

#include "check.h"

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
    uint32_t box_width = info.place.width;
    gfld_image_free(small);
    CHECK(gfld_image_new_from_master_with_filter(rle, 0.5f, 0, 0, 5, 1, &small) == GFLD_INVALID_ARGUMENT);
    OK(gfld_image_new_from_master_with_filter(rle, 0.5f, 0, 0, GFLD_FILTER_TRIANGLE, 1.5f, &small));
    OK(gfld_image_get_info(small, &info, sizeof info));
    CHECK(info.place.width == box_width + 2);
    NEAR(4 * ink(info.pixels, info.stride * info.place.height), ink(pixels, canvas.length), 1);
    gfld_image_free(small);
    gfld_image_free(image);
    gfld_rle_free(rle);
}

static void stored_runs_decode(void) {
    uint8_t pixels[4 * 3];
    gfld_canvas canvas = grey_canvas(pixels, 4, 3);
    pixels[5] = pixels[6] = 200;
    gfld_image *image, *decoded;
    gfld_rle *rle, *read;
    gfld_bytes *saved;
    const uint8_t *data;
    size_t length;
    gfld_box box;
    gfld_image_info info;
    OK(gfld_image_new(&canvas, -2, 7, &image));
    OK(gfld_rle_new(image, &rle));
    OK(gfld_rle_save(rle, &saved));
    OK(gfld_bytes_get_data(saved, &data, &length));
    CHECK(gfld_rle_new_from_bytes(data, length - 1, &read) == GFLD_BAD_DATA);
    OK(gfld_rle_new_from_bytes(data, length, &read));
    OK(gfld_rle_get_box(read, &box));
    OK(gfld_image_new_from_rle(read, &decoded));
    OK(gfld_image_get_info(decoded, &info, sizeof info));
    CHECK(box.left == -2 && box.top == 7 && box.width == 4 && memcmp(info.pixels, pixels, sizeof pixels) == 0);
    gfld_image_free(image);
    gfld_image_free(decoded);
    gfld_rle_free(rle);
    gfld_rle_free(read);
    gfld_bytes_free(saved);
}

static void a_layout_can_be_read(void) {
    gfld_layout_line lines[2];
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
    gfld_box box;
    OK(gfld_layout_get_box(layout, cache, NULL, 0, 0, &box));
    CHECK(box.top > 0 && ink(wanted, (size_t)box.top * WIDTH) == 0 && ink(wanted, (size_t)(box.top + 2) * WIDTH) > 0);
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
    gfld_texture_mismatch mismatch;
    gfld_transform place = {32, 0, 0, -32, -32 * record.plane.x_min, 32 * record.plane.y_max};
    OK(gfld_field_new_from_glyph(font, glyph, &field));
    OK(gfld_texture_new(field, page.width, page.height, &place, NULL, &texture));
    OK(gfld_texture_get_info(texture, &own, sizeof own));
    CHECK(own.channels == 3 && memcmp(own.texels, page.texels, 3 * page.width * page.height) == 0);
    OK(gfld_texture_measure(texture, field, &place, &mismatch, sizeof mismatch));
    CHECK(mismatch.pixels > 0 && mismatch.pixels < 0.002f);
    gfld_image *preview;
    gfld_image_info shown;
    OK(gfld_image_new_from_texture(texture, 2, &preview));
    OK(gfld_image_get_info(preview, &shown, sizeof shown));
    uint8_t pixels[80 * 80];
    gfld_canvas canvas = grey_canvas(pixels, 80, 80);
    gfld_render_options options = options_at(64);
    OK(gfld_field_draw(field, &options, 5, 70, NULL, &canvas));
    NEAR(ink(shown.pixels, shown.stride * shown.place.height), ink(pixels, sizeof pixels), 10);
    gfld_image_free(preview);
    gfld_texture_free(texture);
    gfld_field_free(field);
    gfld_atlas_free(atlas);
}

int main(void) {
    CHECK(gfld_features() & GFLD_FEATURE_TEXT);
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
    stored_runs_decode();
    a_layout_can_be_read();
    a_saved_cache_needs_no_font();
    textures_and_atlases_agree();
    gfld_font_free(font);
    gfld_cache_free(cache);
    gfld_layout_free(layout);
    return 0;
}
