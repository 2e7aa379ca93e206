/* Field buffers, and a layout's quads from one. */
#include <stddef.h>

#include "check.h"

static float float_at(const uint32_t *words, uint32_t index) {
    float value;
    memcpy(&value, words + index, sizeof value);
    return value;
}

static void glyphs_and_shapes(const gfld_font *font) {
    const char triangle[] = "M0.25 0.5 L2.25 0.5 L1 1 Z";
    gfld_field_buffer_options options;
    gfld_field_buffer *buffer;
    gfld_path *path;
    gfld_field *exact, *adaptive;
    uint32_t field, again;
    const uint32_t *words;
    size_t count;
    OK(gfld_field_buffer_options_init(&options, sizeof options));
    options.range = 0;
    CHECK(gfld_field_buffer_new(&options, &buffer) == GFLD_INVALID_ARGUMENT && buffer == NULL);
    options.range = 0.5f;
    OK(gfld_field_buffer_new(&options, &buffer));

    OK(gfld_field_buffer_add(buffer, font, glyph_of(font, ' '), &field));
    CHECK(field == GFLD_NO_FIELD);
    OK(gfld_field_buffer_add(buffer, font, glyph_of(font, 'g'), &field));
    OK(gfld_field_buffer_add(buffer, font, glyph_of(font, 'g'), &again));
    CHECK(field == 0 && again == 0);
    CHECK(gfld_field_buffer_add(buffer, font, 1u << 30, &field) == GFLD_NOT_FOUND);
    CHECK(gfld_field_buffer_add(buffer, font, 5, NULL) == GFLD_INVALID_ARGUMENT);

    OK(gfld_path_new_from_svg(triangle, sizeof triangle - 1, &path));
    OK(gfld_field_new(path, GFLD_FILL_NON_ZERO, &exact));
    OK(gfld_field_new_adf(exact, NULL, &adaptive));
    CHECK(gfld_field_buffer_add_field(buffer, adaptive, &field) == GFLD_UNSUPPORTED);
    OK(gfld_field_buffer_add_field(buffer, exact, &field));
    OK(gfld_field_buffer_get_words(buffer, &words, &count));
    CHECK(field > 0 && field < count);
    CHECK(float_at(words, field) == 0.25f && float_at(words, field + 1) == 0.5f && float_at(words, field + 3) == 0.5f);
    NEAR(float_at(words, field + 2) * 65535, 2, 1e-5);
    for (; count % GFLD_BUFFER_ROW_WORDS != 0; count++) CHECK(words[count] == 0);

    gfld_field_free(adaptive);
    gfld_field_free(exact);
    gfld_path_free(path);
    gfld_field_buffer_free(buffer);
}

static void quads_of_a_layout(gfld_font *font) {
    gfld_render_options render = options_at(40);
    gfld_decoration decoration;
    gfld_field_buffer *buffer;
    gfld_layout *layout;
    gfld_field_quad quads[3];
    size_t count;
    OK(gfld_decoration_init(&decoration, sizeof decoration));
    decoration.strike_through = 1;
    OK(gfld_field_buffer_new(NULL, &buffer));
    OK(gfld_layout_new(&font, 1, "o o", 3, &render, NULL, &layout));
    CHECK(gfld_layout_get_field_quads(layout, buffer, &decoration, 7, 0, NULL, quads, sizeof *quads, 2, &count) ==
          GFLD_BUFFER_TOO_SMALL);
    OK(gfld_layout_get_field_quads(layout, buffer, &decoration, 7, 0, NULL, quads, sizeof *quads, 3, &count));
    CHECK(count == 3 && quads[0].cluster == GFLD_NO_CLUSTER && quads[1].cluster == 0 && quads[2].cluster == 2);
    CHECK(quads[1].field == quads[2].field && quads[0].field != quads[1].field);
    CHECK(quads[1].transform.xx == 40 && quads[1].transform.yy == -40 && quads[1].transform.dx == 7);
    CHECK(quads[1].effect == GFLD_EFFECT_FILL && quads[1].color == 0xFFFFFFFF);
    /* The shaders' attributes lie at these offsets. */
    CHECK(offsetof(gfld_field_quad, left) == 24 && offsetof(gfld_field_quad, field) == 40);
    gfld_layout_free(layout);
    gfld_field_buffer_free(buffer);
}

int main(void) {
    gfld_font *font = open_font("sans.ttf");
    glyphs_and_shapes(font);
    quads_of_a_layout(font);
    gfld_font_free(font);
    return 0;
}
