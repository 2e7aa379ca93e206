/* Colour glyphs, bitmaps, old character maps and the zones of any script. */
#include "check.h"

static uint8_t pixels[64 * 64 * 4];

static gfld_canvas color_canvas(void) {
    gfld_canvas canvas = grey_canvas(pixels, 4 * 64, 64);
    canvas.format = GFLD_FORMAT_RGBA8;
    canvas.width = 64;
    return canvas;
}

static const uint8_t *pixel_at(int x, int y) { return pixels + 4 * (64 * y + x); }

/* This font's A is a square in the first colour of its palette, inside as many levels of paints as are allowed. */
static void layers(void) {
    gfld_font *font = open_font("layered.ttf");
    uint32_t glyph = glyph_of(font, 'A'), kind, palettes, colors[2];
    size_t count;
    gfld_palette_info info;
    OK(gfld_glyph_get_picture_kind(font, glyph, &kind));
    OK(gfld_font_count_palettes(font, &palettes));
    OK(gfld_font_get_palette_colors(font, 1, colors, 2, &count));
    OK(gfld_font_get_palette_info(font, 1, &info, sizeof info));
    CHECK(kind == GFLD_PICTURE_KIND_COLOR && palettes == 2 && count == 2 && colors[0] == 0x00FF00FF && !info.is_for_dark);
    CHECK(gfld_font_get_palette_info(font, 2, &info, sizeof info) == GFLD_NOT_FOUND);
    CHECK(gfld_glyph_get_picture_kind(font, 99, &kind) == GFLD_NOT_FOUND);

    gfld_render_options options = options_at(20);
    gfld_canvas canvas = color_canvas();
    CHECK(gfld_glyph_draw(font, glyph, &options, 0, 20, NULL, &canvas) == GFLD_NO_OUTLINE);
    options.pictures = GFLD_PICTURES_COLOR;
    options.palette = 1;
    OK(gfld_glyph_draw(font, glyph, &options, 0, 20, NULL, &canvas));
    CHECK(!memcmp(pixel_at(10, 10), "\x00\xFF\x00\xFF", 4));

    gfld_texture_options texture;
    OK(gfld_texture_options_init(&texture, sizeof texture));
    texture.kind = GFLD_TEXTURE_COLOR;
    gfld_dynamic_atlas *atlas;
    gfld_atlas_glyph record;
    OK(gfld_dynamic_atlas_new(&texture, NULL, &atlas));
    OK(gfld_dynamic_atlas_add(atlas, font, glyph, &record, sizeof record));
    CHECK(record.is_color && record.place.width == 34);
    gfld_dynamic_atlas_free(atlas);
    gfld_font_free(font);
}

/* Both fonts have the writing hand, which is text unless a selector follows it. */
static void emoji_behind_text(void) {
    static const char text[] = "\xE2\x9C\x8D\xEF\xB8\x8F\xE2\x9C\x8D";
    gfld_font *fonts[] = {open_font("sans.ttf"), open_font("hands.ttf")};
    uint32_t size;
    size_t count;
    OK(gfld_font_get_strike_sizes(fonts[1], &size, 1, &count));
    CHECK(count == 1 && size == 109);
    gfld_font_metrics metrics;
    OK(gfld_font_get_metrics_at(fonts[0], 13, &metrics, sizeof metrics));
    NEAR(metrics.ascender, 1901 / 2048.0, 1e-6);

    gfld_render_options options = options_at(24);
    gfld_layout *layout;
    gfld_layout_glyph glyphs[3];
    OK(gfld_layout_new(fonts, 2, text, sizeof text - 1, &options, NULL, &layout));
    OK(gfld_layout_get_glyphs(layout, glyphs, sizeof *glyphs, 3, &count));
    CHECK(glyphs[0].font == 1 && glyphs[0].is_picture && glyphs[count - 1].font == 0 && !glyphs[count - 1].is_picture);

    gfld_cache *cache;
    gfld_canvas canvas = color_canvas();
    OK(gfld_cache_new(NULL, &cache));
    OK(gfld_layout_draw(layout, cache, NULL, 0, 0, NULL, &canvas));
    int colored = 0;
    for (int index = 0; index < 64 * 64; index++) colored += pixels[4 * index] > pixels[4 * index + 2] + 30;
    CHECK(colored > 100);
    gfld_cache_free(cache);
    gfld_layout_free(layout);
    gfld_font_free(fonts[0]);
    gfld_font_free(fonts[1]);
}

static void symbol_font(void) {
    gfld_font *font = open_font("symbol.ttf");
    gfld_character characters[32];
    size_t count;
    OK(gfld_font_get_characters(font, characters, 32, &count));
    CHECK(count > 0 && characters[0].code_point < 0x100);
    CHECK(characters[0].glyph == glyph_of(font, 0xF000 + characters[0].code_point));
    gfld_font_free(font);
}

static void hinting(void) {
    gfld_font *font = open_font("sans.ttf");
    gfld_zone zones[8];
    size_t count, first_top = 0;
    OK(gfld_glyph_get_zones(font, glyph_of(font, 0x5D1), zones, sizeof *zones, 8, &count));
    while (first_top < count && !zones[first_top].is_top) first_top++;
    CHECK(first_top < count);
    NEAR(zones[first_top].position, 1120 / 2048.0, 0.002);

    static uint8_t own[32 * 32], chosen[32 * 32];
    gfld_render_options options = options_at(13);
    gfld_canvas canvas = grey_canvas(own, 32, 32);
    options.hinting = GFLD_HINTING_FONT;
    OK(gfld_glyph_draw(font, glyph_of(font, 'g'), &options, 4, 20, NULL, &canvas));
    canvas = grey_canvas(chosen, 32, 32);
    options.hinting = GFLD_HINTING_FALLBACK;
    OK(gfld_glyph_draw(font, glyph_of(font, 'g'), &options, 4, 20, NULL, &canvas));
    CHECK(ink(own, sizeof own) > 10 && !memcmp(own, chosen, sizeof own));
    gfld_font_free(font);
}

int main(void) {
    layers();
    emoji_behind_text();
    symbol_font();
    hinting();
    return 0;
}
