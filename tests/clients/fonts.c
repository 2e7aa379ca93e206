/* Fonts, glyphs, packs and hinting. */
#include "check.h"

static uint8_t first[64 * 64], second[64 * 64];

static double draw(const gfld_font *font, uint32_t code_point, const gfld_render_options *options, uint8_t *pixels) {
    gfld_canvas canvas = grey_canvas(pixels, 64, 64);
    OK(gfld_glyph_draw(font, glyph_of(font, code_point), options, 4, 48, NULL, &canvas));
    return ink(pixels, 64 * 64);
}

static void count_release(void *count) { ++*(int *)count; }

static void lent_bytes_outlive_every_instance(void) {
    size_t length, count;
    uint8_t *bytes = read_file("variable.ttf", &length);
    int released = 0;
    gfld_font *font, *bold, *by_coords, *named;
    CHECK(gfld_font_new_lent(bytes, 100, 0, count_release, &released, &font) == GFLD_BAD_FONT && released == 1);
    OK(gfld_font_new_lent(bytes, length, 0, count_release, &released, &font));
    gfld_axis axis;
    OK(gfld_font_get_axes(font, &axis, sizeof axis, 1, &count));
    CHECK(axis.tag == GFLD_TAG('w', 'g', 'h', 't') && axis.max_value == 900);
    gfld_axis_value heaviest = {axis.tag, 5000};
    int32_t coord = 16384;
    gfld_font_metrics metrics;
    OK(gfld_font_get_metrics(font, &metrics, sizeof metrics));
    OK(gfld_font_new_with_axes(font, &heaviest, 1, &bold));
    OK(gfld_font_new_with_normalized_coords(font, &coord, 1, &by_coords));
    OK(gfld_font_new_with_named_instance(font, metrics.named_instance_count - 1, &named));
    char name[32];
    float weight;
    OK(gfld_font_get_axis_name(font, 0, name, sizeof name, &length));
    CHECK(strcmp(name, "Weight") == 0);
    OK(gfld_font_get_instance_name(font, metrics.named_instance_count - 1, name, sizeof name, &length));
    OK(gfld_font_get_instance_values(font, metrics.named_instance_count - 1, &weight, 1, &count));
    CHECK(name[0] == '\0' && weight == 900); /* This font's instances have no names. */
    gfld_render_options options = options_at(40);
    double regular = draw(font, 'A', &options, first);
    gfld_font_free(font);
    CHECK(draw(bold, 'A', &options, first) > 1.3 * regular);
    draw(by_coords, 'A', &options, second);
    CHECK(memcmp(first, second, sizeof first) == 0);
    draw(named, 'A', &options, second);
    CHECK(memcmp(first, second, sizeof first) == 0);
    gfld_font_free(bold);
    gfld_font_free(named);
    CHECK(released == 1);
    gfld_font_free(by_coords);
    CHECK(released == 2);
    free(bytes);
}

static void glyphs_have_their_statuses(const gfld_font *font) {
    gfld_box box;
    OK(gfld_glyph_get_box(font, glyph_of(font, ' '), NULL, 0, 0, &box));
    CHECK(box.width == 0 && glyph_of(font, 0x4E00) == 0);
    CHECK(gfld_glyph_get_box(font, 70000, NULL, 0, 0, &box) == GFLD_NOT_FOUND);
    gfld_font *bitmaps = open_font("bitmap.ttf");
    CHECK(gfld_glyph_get_box(bitmaps, 1, NULL, 0, 0, &box) == GFLD_NO_OUTLINE);
    gfld_font_free(bitmaps);
    char name[32];
    size_t length;
    OK(gfld_font_get_name(font, 1, name, sizeof name, &length));
    CHECK(strcmp(name, "DejaVu Sans") == 0);
    OK(gfld_glyph_get_name(font, glyph_of(font, '&'), name, sizeof name, &length));
    CHECK(strcmp(name, "ampersand") == 0);
}

static void a_pack_has_the_ligatures_of_its_text(const gfld_font *font) {
    gfld_pack_selection selection;
    OK(gfld_pack_selection_init(&selection, sizeof selection));
    selection.text = "if";
    selection.text_length = 2;
    selection.features = "-liga";
    for (selection.features_length = 0; selection.features_length <= 5; selection.features_length += 5) {
        gfld_bytes *pack;
        const uint8_t *data;
        size_t length;
        gfld_font *packed;
        uint32_t ligature;
        OK(gfld_font_pack_selection(font, &selection, NULL, &pack));
        OK(gfld_bytes_get_data(pack, &data, &length));
        OK(gfld_font_new(data, length, 0, &packed));
        OK(gfld_font_get_glyph(packed, 0xFB01, &ligature));
        CHECK(ligature == (selection.features_length ? 0 : glyph_of(font, 0xFB01)));
        gfld_font_free(packed);
        gfld_bytes_free(pack);
    }
}

static void a_pack_draws_like_its_font(const gfld_font *font, uint32_t compact) {
    gfld_pack_options packing;
    OK(gfld_pack_options_init(&packing, sizeof packing));
    packing.compact = compact;
    uint32_t glyphs[] = {glyph_of(font, 'A'), glyph_of(font, 'V')};
    gfld_bytes *pack;
    const uint8_t *data;
    size_t length, count;
    gfld_font *packed;
    OK(gfld_font_pack(font, glyphs, 2, &packing, &pack));
    OK(gfld_bytes_get_data(pack, &data, &length));
    CHECK(gfld_font_new(data, length - 1, 0, &packed) == GFLD_BAD_DATA && packed == NULL);
    OK(gfld_font_new(data, length, 0, &packed));
    uint32_t faces;
    gfld_character characters[2];
    OK(gfld_font_count_faces(data, length, &faces));
    OK(gfld_font_get_characters(packed, characters, 2, &count));
    CHECK(faces == 1 && characters[1].code_point == 'V' && characters[1].glyph == glyphs[1]);
    gfld_bytes_free(pack);
    gfld_render_options options = options_at(40);
    options.source = GFLD_SOURCE_EXACT;
    draw(font, 'A', &options, first);
    draw(packed, 'A', &options, second);
    double misplaced = 0;
    for (size_t at = 0; at < sizeof first; at++) misplaced += abs(first[at] - second[at]) / 255.0;
    CHECK(misplaced < 0.03 * ink(first, sizeof first));
    gfld_kerning_pair pairs[4];
    OK(gfld_font_get_kerning(packed, glyphs, 2, GFLD_KERNING_FONT, pairs, 4, &count));
    CHECK(count == 3 && pairs[1].left == glyphs[0] && pairs[1].right == glyphs[1] && pairs[1].value == -131.0f / 2048);
    gfld_path *outline;
    CHECK(gfld_path_new_from_glyph(packed, glyphs[0], &outline) == (compact ? GFLD_OK : GFLD_UNSUPPORTED));
    gfld_path_free(outline);
    gfld_font_free(packed);
}

static void the_default_source_gives_each_pixel_its_area(const gfld_font *font) {
    gfld_render_options options = options_at(20);
    CHECK(options.source == GFLD_SOURCE_AUTO);
    /* The I is a rectangle from 201 to 403 across and 1493 high, in an em of 2048. */
    double left = 201 * 20 / 2048.0, right = 403 * 20 / 2048.0, top = 1493 * 20 / 2048.0;
    gfld_image *image;
    gfld_image_info info;
    OK(gfld_image_new_from_glyph(font, glyph_of(font, 'I'), &options, 0, 0, &image));
    OK(gfld_image_get_info(image, &info, sizeof info));
    CHECK(info.place.left == 1 && info.place.top == -15 && info.place.width == 3);
    NEAR(info.pixels[0], 255 * (2 - left) * (top - 14), 1);
    NEAR(info.pixels[1], 255 * (top - 14), 1);
    NEAR(info.pixels[2], 255 * (right - 3) * (top - 14), 1);
    gfld_image_free(image);
}

static void hinting_puts_edges_on_the_grid(const gfld_font *font) {
    gfld_render_options options = options_at(12);
    gfld_glyph_metrics metrics;
    for (options.hinting = GFLD_HINTING_FULL; options.hinting <= GFLD_HINTING_FONT; options.hinting++) {
        options.mode = options.hinting == GFLD_HINTING_FONT ? GFLD_MODE_MONO : GFLD_MODE_GREY;
        NEAR(draw(font, 'L', &options, first), 13.5, 1.1);
        CHECK(first[47 * 64 + 7] == 255 && first[46 * 64 + 7] == 0 && first[48 * 64 + 7] == 0);
        OK(gfld_glyph_get_metrics(font, glyph_of(font, 'L'), &options, &metrics, sizeof metrics));
        CHECK(metrics.advance == floorf(metrics.advance));
    }
    gfld_zone zones[8];
    gfld_stem stems[8];
    gfld_stem_width widths[8];
    size_t count;
    OK(gfld_font_get_zones(font, GFLD_HINT_SCRIPT_LATIN, zones, sizeof *zones, 8, &count));
    NEAR(zones[1].position, 1120.0 / 2048, 1e-3);
    OK(gfld_font_get_stem_widths(font, GFLD_HINT_SCRIPT_LATIN, widths, 8, &count));
    NEAR(widths[0].width, 185.0 / 2048, 1e-3);
    OK(gfld_glyph_get_stems(font, glyph_of(font, 'H'), stems, sizeof *stems, 8, &count));
    CHECK(count == 3 && stems[2].is_horizontal);
}

int main(void) {
    gfld_font *font = open_font("sans.ttf");
    lent_bytes_outlive_every_instance();
    glyphs_have_their_statuses(font);
    a_pack_draws_like_its_font(font, 0);
    a_pack_draws_like_its_font(font, 1);
    a_pack_has_the_ligatures_of_its_text(font);
    the_default_source_gives_each_pixel_its_area(font);
    hinting_puts_edges_on_the_grid(font);
    gfld_font_free(font);
    return 0;
}
