/* Bitmaps and images in a dynamic atlas, what it moves, and layouts as quads. */
#include "check.h"

enum { SIDE = 64 };
static uint8_t drawn[SIDE * SIDE], wanted[SIDE * SIDE];

static gfld_dynamic_atlas *coverage_atlas(uint32_t width, uint32_t height, uint32_t compacts) {
    gfld_texture_options texture;
    gfld_dynamic_atlas_options options;
    gfld_dynamic_atlas *atlas;
    OK(gfld_texture_options_init(&texture, sizeof texture));
    OK(gfld_dynamic_atlas_options_init(&options, sizeof options));
    texture.kind = GFLD_TEXTURE_COVERAGE;
    options.width = width;
    options.height = height;
    options.compacts = compacts;
    OK(gfld_dynamic_atlas_new(&texture, &options, &atlas));
    return atlas;
}

static uint8_t texel_at(const gfld_dynamic_atlas *atlas, int x, int y) {
    gfld_texture_info info;
    OK(gfld_dynamic_atlas_get_texture(atlas, &info, sizeof info));
    return ((const uint8_t *)info.texels)[y * info.width + x];
}

/* One row of pixels, which all have the key's value. */
static gfld_status add_row(gfld_dynamic_atlas *atlas, uint64_t key, uint32_t width) {
    gfld_canvas canvas = grey_canvas(drawn, width, 1);
    gfld_image *image;
    gfld_atlas_bitmap found;
    memset(drawn, (int)key, width);
    OK(gfld_image_new(&canvas, 0, 0, &image));
    gfld_status status = gfld_dynamic_atlas_add_image(atlas, key, image, &found, sizeof found);
    gfld_image_free(image);
    return status;
}

static void images_move_only_if_allowed(uint32_t compacts) {
    gfld_dynamic_atlas *atlas = coverage_atlas(30, 1, compacts);
    gfld_atlas_bitmap found;
    gfld_atlas_move move;
    size_t count;
    OK(add_row(atlas, 1, 10));
    OK(add_row(atlas, 2, 10));
    OK(gfld_dynamic_atlas_remove_image(atlas, 1));
    CHECK(gfld_dynamic_atlas_remove_image(atlas, 1) == GFLD_NOT_FOUND);
    CHECK(add_row(atlas, 3, 20) == (compacts ? GFLD_OK : GFLD_ATLAS_FULL));
    CHECK(compacts || strstr(gfld_last_error(), "compacts"));
    OK(gfld_dynamic_atlas_find_image(atlas, 2, &found, sizeof found));
    CHECK(found.place.left == (compacts ? 20 : 10) && texel_at(atlas, found.place.left, 0) == 2);
    OK(gfld_dynamic_atlas_get_moves(atlas, &move, sizeof move, 1, &count));
    CHECK(count == compacts);
    CHECK(!compacts || (move.id == 2 && move.is_image && move.old_place.left == 10 && move.new_place.left == 20));
    OK(gfld_dynamic_atlas_clear_moves(atlas));
    OK(gfld_dynamic_atlas_get_moves(atlas, NULL, 0, 0, &count));
    CHECK(count == 0);
    OK(gfld_dynamic_atlas_clear(atlas));
    CHECK(gfld_dynamic_atlas_find_image(atlas, 2, &found, sizeof found) == GFLD_NOT_FOUND);
    gfld_dynamic_atlas_free(atlas);
}

static void bitmaps_have_the_glyphs_pixels(const gfld_font *font) {
    gfld_dynamic_atlas *atlas = coverage_atlas(SIDE, SIDE, 0);
    gfld_render_options options = options_at(20);
    gfld_canvas canvas = grey_canvas(wanted, SIDE, SIDE);
    gfld_atlas_bitmap found;
    uint32_t glyph = glyph_of(font, 'g');
    options.hinting = GFLD_HINTING_LIGHT;
    OK(gfld_glyph_draw(font, glyph, &options, 10.25f, 30, NULL, &canvas));
    OK(gfld_dynamic_atlas_add_bitmap(atlas, font, glyph, &options, 10.25f, 30, &found, sizeof found));
    memset(drawn, 0, sizeof drawn);
    for (int y = 0; y < (int)found.place.height; y++) {
        for (int x = 0; x < (int)found.place.width; x++) {
            drawn[(found.pixels.top + y) * SIDE + found.pixels.left + x] = texel_at(atlas, found.place.left + x, found.place.top + y);
        }
    }
    CHECK(found.content == GFLD_CONTENT_COVERAGE && ink(drawn, sizeof drawn) > 30 && !memcmp(drawn, wanted, sizeof drawn));
    options.mode = GFLD_MODE_RGB;
    CHECK(gfld_dynamic_atlas_add_bitmap(atlas, font, glyph, &options, 0, 0, &found, sizeof found) == GFLD_INVALID_ARGUMENT);
    gfld_dynamic_atlas_free(atlas);
}

static void both_atlases_give_quads(gfld_font *font) {
    uint32_t glyph = glyph_of(font, 'a');
    gfld_layout *layout;
    gfld_atlas *fixed;
    gfld_dynamic_atlas *dynamic;
    gfld_quad_options options;
    gfld_decoration decoration;
    gfld_quad quads[3], others[3];
    size_t count;
    OK(gfld_layout_new(&font, 1, "b a", 3, NULL, NULL, &layout));
    OK(gfld_atlas_new(font, &glyph, 1, NULL, NULL, &fixed));
    OK(gfld_dynamic_atlas_new(NULL, NULL, &dynamic));
    OK(gfld_quad_options_init(&options, sizeof options));
    OK(gfld_decoration_init(&decoration, sizeof decoration));
    decoration.strike_through = 1;
    options.color = 0x11223344;

    CHECK(gfld_layout_get_dynamic_quads(layout, dynamic, &decoration, 5, 7, &options, quads, sizeof *quads, 2, &count) == GFLD_BUFFER_TOO_SMALL);
    OK(gfld_layout_get_dynamic_quads(layout, dynamic, &decoration, 5, 7, &options, quads, sizeof *quads, count, &count));
    CHECK(count == 3 && quads[0].content == GFLD_CONTENT_SOLID && quads[0].cluster == GFLD_NO_CLUSTER && quads[0].corners[0].x == 5);
    CHECK(quads[2].content == GFLD_CONTENT_DISTANCE && quads[2].cluster == 2 && quads[2].color == 0x11223344);
    CHECK(quads[2].distance_scale == 2 && quads[2].distance_offset == -1 && quads[2].uv.x_max * 512 == quads[2].texels.x_max);

    CHECK(gfld_layout_get_quads(layout, fixed, NULL, 5, 7, NULL, others, sizeof *others, 3, &count) == GFLD_NOT_FOUND);
    CHECK(strstr(gfld_last_error(), "'b'") != NULL);
    options.skips_missing = 1;
    OK(gfld_layout_get_quads(layout, fixed, NULL, 5, 7, &options, others, sizeof *others, 3, &count));
    CHECK(count == 1 && !memcmp(others[0].corners, quads[2].corners, sizeof quads[2].corners));
    options.selection = GFLD_SELECTION_PICTURES;
    OK(gfld_layout_get_quads(layout, fixed, &decoration, 5, 7, &options, NULL, 0, 0, &count));
    CHECK(count == 0);
    options.selection = 9;
    CHECK(gfld_layout_get_quads(layout, fixed, NULL, 5, 7, &options, NULL, 0, 0, &count) == GFLD_INVALID_ARGUMENT);
    gfld_dynamic_atlas_free(dynamic);
    gfld_atlas_free(fixed);
    gfld_layout_free(layout);
}

int main(void) {
    gfld_font *font = open_font("sans.ttf");
    images_move_only_if_allowed(0);
    images_move_only_if_allowed(1);
    bitmaps_have_the_glyphs_pixels(font);
    both_atlases_give_quads(font);
    gfld_font_free(font);
    return 0;
}
