/* The inputs that take the most stack: the deepest nesting that the limits allow, and the curves that are halved most. */
#include "check.h"

enum { MAX_OPERANDS = 512, MAX_COMPONENT_DEPTH = 32, SIDE = 64 };

static const gfld_transform NUDGE = {1, 0, 0, 1, 0.001f, 0};
static uint8_t pixels[SIDE * SIDE];

static gfld_field *field_of(const char *svg) {
    gfld_path *path;
    gfld_field *field;
    OK(gfld_path_new_from_svg(svg, strlen(svg), &path));
    OK(gfld_field_new(path, GFLD_FILL_NON_ZERO, &field));
    gfld_path_free(path);
    return field;
}

/* Draws a field in each way that reads it deeply, and frees it. */
static void check_area(gfld_field *field, double area) {
    gfld_render_options options = options_at(20);
    for (options.source = GFLD_SOURCE_ADF; options.source <= GFLD_SOURCE_AUTO; options.source++) {
        gfld_canvas canvas = grey_canvas(pixels, SIDE, SIDE);
        OK(gfld_field_draw(field, &options, 10, 40, NULL, &canvas));
        NEAR(ink(pixels, sizeof pixels) / 400, area, 0.03);
    }
    gfld_field *made;
    OK(gfld_field_new_hinted(field, NULL, sizeof(gfld_zone), 0, NULL, 0, &made));
    gfld_field_free(made);
    OK(gfld_field_new_rebuilt(field, &made));
    gfld_field_free(made);
    gfld_field_free(field);
}

static void longest_chain_of_operations(const gfld_field *square, int is_first) {
    gfld_field *chain = field_of("M0 0H1V1H0Z"), *longer;
    for (int operands = 1; operands < MAX_OPERANDS; operands++) {
        const gfld_field *first = is_first ? chain : square, *second = is_first ? square : chain;
        gfld_status status = gfld_field_new_combined(first, second, GFLD_OPERATION_UNION, 0, &longer);
        if (status == GFLD_LIMIT_EXCEEDED && operands >= 128) break;
        OK(status);
        gfld_field_free(chain);
        chain = longer;
    }
    check_area(chain, 1);
}

static void long_chain_of_wrappers(void) {
    gfld_field *chain = field_of("M0 0H1V1H0Z"), *longer;
    for (int link = 0; link < 200; link++) {
        OK(link % 2 ? gfld_field_new_transformed(chain, &NUDGE, &longer)
                    : gfld_field_new_hinted(chain, NULL, sizeof(gfld_zone), 0, NULL, 0, &longer));
        gfld_field_free(chain);
        chain = longer;
    }
    check_area(chain, 1);
}

static void deepest_component(const gfld_field *square) {
    gfld_components *set;
    OK(gfld_components_new(&set));
    char name = 'A', inner = 0;
    for (int depth = 0; depth < MAX_COMPONENT_DEPTH; depth++, inner = name++) {
        gfld_component_part parts[2] = {{square, NULL, 0, NUDGE, GFLD_OPERATION_UNION, 0},
                                        {NULL, &inner, 1, NUDGE, GFLD_OPERATION_UNION, 0}};
        OK(gfld_components_define(set, &name, 1, parts, sizeof *parts, depth ? 2 : 1));
    }
    gfld_field *field;
    OK(gfld_field_new_from_component(set, &inner, 1, &field));
    gfld_components_free(set);
    check_area(field, 1.031);
}

static void text_in_every_style(void) {
    static const char text[] = "AVATAR office \xd8\xb3\xd9\x84\xd8\xa7\xd9\x85 (\xd7\xa9\xd7\x9c) e\xcc\x81\xcc\xa3 \xe1\xbb\x87";
    gfld_font *fonts[] = {open_font("sans.ttf"), open_font("variable.ttf")};
    gfld_layout_options kerned;
    OK(gfld_layout_options_init(&kerned, sizeof kerned));
    kerned.kerning = GFLD_KERNING_OPTICAL;
    gfld_cache *cache;
    OK(gfld_cache_new(NULL, &cache));
    gfld_render_options options = options_at(24);
    for (options.hinting = GFLD_HINTING_NONE; options.hinting <= GFLD_HINTING_FONT; options.hinting++) {
        for (options.source = GFLD_SOURCE_ADF; options.source <= GFLD_SOURCE_AUTO; options.source++) {
            gfld_layout *layout;
            gfld_canvas canvas = grey_canvas(pixels, SIDE, SIDE);
            OK(gfld_layout_new(fonts, 2, text, sizeof text - 1, &options, &kerned, &layout));
            OK(gfld_layout_draw(layout, cache, NULL, 0, 0, NULL, &canvas));
            CHECK(ink(pixels, sizeof pixels) > 100);
            gfld_layout_free(layout);
            gfld_font *first = fonts[0];
            fonts[0] = fonts[1];
            fonts[1] = first;
        }
    }
    gfld_cache_free(cache);
    gfld_font_free(fonts[0]);
    gfld_font_free(fonts[1]);
}

/* The text is long enough to be shaped word by word, and to be drawn as one long run. */
static void long_paragraphs(void) {
    enum { REPEATS = 60, PLAIN = 0, STYLED, OUTLINED, ON_A_PATH, VERTICAL, KINDS };
    static const char phrase[] = "سلام office hours ภาษาไทยง่าย ";
    static const char curve[] = "M0 30C90 0 200 90 9000 30";
    static char text[REPEATS * sizeof phrase];
    static gfld_span spans[REPEATS];
    for (uint32_t index = 0; index < REPEATS; index++) {
        spans[index].text_start = (uint32_t)strlen(text);
        spans[index].text_end = spans[index].text_start + 4;
        spans[index].size = 20 + (float)(index % 3);
        spans[index].underline = spans[index].synthetic_bold = GFLD_SPAN_ON;
        strcat(text, phrase);
    }
    gfld_font *font = open_font("sans.ttf");
    gfld_path *path;
    gfld_cache *cache;
    gfld_paint translucent;
    OK(gfld_path_new_from_svg(curve, strlen(curve), &path));
    OK(gfld_cache_new(NULL, &cache));
    OK(gfld_paint_init(&translucent, sizeof translucent));
    translucent.color = 0xFFFFFF80;
    for (int kind = PLAIN; kind < KINDS; kind++) {
        gfld_render_options render = options_at(20);
        gfld_layout_options options;
        gfld_layout *layout;
        gfld_canvas canvas = grey_canvas(pixels, SIDE, SIDE);
        OK(gfld_layout_options_init(&options, sizeof options));
        render.effect = kind == OUTLINED ? GFLD_EFFECT_OUTLINE : GFLD_EFFECT_FILL;
        options.direction = kind == VERTICAL ? GFLD_DIRECTION_TTB : GFLD_DIRECTION_LTR;
        options.path = kind == ON_A_PATH ? path : NULL;
        options.width = kind == ON_A_PATH ? 0 : 90;
        size_t span_count = kind == STYLED ? REPEATS : 0;
        OK(gfld_layout_new_with_spans(&font, 1, text, strlen(text), spans, sizeof *spans, span_count, &render, &options,
                                      &layout));
        OK(gfld_layout_draw(layout, cache, NULL, 0, 0, &translucent, &canvas));
        CHECK(ink(pixels, sizeof pixels) > 20);
        gfld_layout_free(layout);
    }
    gfld_cache_free(cache);
    gfld_path_free(path);
    gfld_font_free(font);
}

static double ink_of(const gfld_font *font, uint32_t character, const gfld_render_options *options) {
    gfld_canvas canvas = grey_canvas(pixels, SIDE, SIDE);
    OK(gfld_glyph_draw(font, glyph_of(font, character), options, 10, 40, NULL, &canvas));
    return ink(pixels, sizeof pixels);
}

/* This font's n and H are its snowman, inside 3 and 64 levels of components. Kerning and hinting measure both letters. */
static void nested_glyphs(void) {
    gfld_font *font = open_font("nested.ttf");
    gfld_layout_options kerned;
    OK(gfld_layout_options_init(&kerned, sizeof kerned));
    kerned.kerning = GFLD_KERNING_OPTICAL;
    gfld_render_options options = options_at(24);
    for (options.hinting = GFLD_HINTING_NONE; options.hinting <= GFLD_HINTING_FONT; options.hinting++) {
        for (options.source = GFLD_SOURCE_ADF; options.source <= GFLD_SOURCE_AUTO; options.source++) {
            double snowman = ink_of(font, 0x2603, &options);
            NEAR(ink_of(font, 'n', &options) / snowman, 1, 0.05);
            NEAR(ink_of(font, 'H', &options) / snowman, 1, 0.05);
        }
        gfld_layout *layout;
        options.source = GFLD_SOURCE_AUTO;
        OK(gfld_layout_new(&font, 1, "HAnn", 4, &options, &kerned, &layout));
        gfld_layout_free(layout);
    }
    gfld_font_free(font);
}

/* It is opened under a buffer such as hosts have, because the decoder alone would just fit. */
static void compressed_font(const char *name) {
    char path[4096];
    snprintf(path, sizeof path, "./%s", name);
    gfld_font *font = open_font(path);
    gfld_font_metrics metrics;
    OK(gfld_font_get_metrics(font, &metrics, sizeof metrics));
    CHECK(metrics.glyph_count > 1);
    gfld_font_free(font);
}

int main(void) {
    gfld_field *square = field_of("M0 0H1V1H0Z");
    longest_chain_of_operations(square, 1);
    longest_chain_of_operations(square, 0);
    long_chain_of_wrappers();
    deepest_component(square);
    gfld_field_free(square);
    /* A cusp, and two curves that all but coincide. */
    check_area(field_of("M0 0C2 1 -1 1 1 0Z M0 0Q.5 2 1 0Z M0 .00001Q.50001 2 1 -.00001Z"), 0.667);
    text_in_every_style();
    long_paragraphs();
    nested_glyphs();
    compressed_font("compressed.woff2");
    compressed_font("sans.woff");
    return 0;
}
