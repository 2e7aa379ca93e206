/* A program that uses what release 0.2 added, written against the header that lies beside it. */
#include <glyphfield.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MUST(holds) must((holds), __LINE__)
#define DO(call) MUST((call) == GFLD_OK)
#define NEAR(value, wanted) MUST(fabs((double)(value) - (wanted)) < 0.01)
#define DEFAULTS(type, name) \
    type name;               \
    DO(type##_init(&name, sizeof name))

static void must(int holds, int line) {
    if (!holds) {
        fprintf(stderr, "line %d: %s\n", line, gfld_last_error());
        exit(1);
    }
}

static gfld_font *open_font(const char *name) {
    static uint8_t bytes[1 << 20];
    FILE *file = fopen(name, "rb");
    MUST(file != NULL);
    size_t length = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    gfld_font *font;
    DO(gfld_font_new(bytes, length, 0, &font));
    return font;
}

static uint32_t glyph_of(const gfld_font *font, uint32_t character) {
    uint32_t glyph;
    DO(gfld_font_get_glyph(font, character, &glyph));
    return glyph;
}

static gfld_field *unit_square(void) {
    static const char outline[] = "M0 0H1V1H0Z";
    gfld_path *path;
    gfld_field *field;
    DO(gfld_path_new_from_svg(outline, strlen(outline), &path));
    DO(gfld_field_new(path, GFLD_FILL_NON_ZERO, &field));
    gfld_path_free(path);
    return field;
}

/* The A of layered.ttf fills its em with the first colour of the palette. */
static void pictures(void) {
    gfld_font *layered = open_font("layered.ttf");
    uint32_t glyph = glyph_of(layered, 'A');
    uint32_t kind;
    uint32_t palettes;
    uint32_t colors[2];
    gfld_palette_info palette;
    size_t count;
    DO(gfld_glyph_get_picture_kind(layered, glyph, &kind));
    DO(gfld_font_count_palettes(layered, &palettes));
    DO(gfld_font_get_palette_colors(layered, 1, colors, 2, &count));
    DO(gfld_font_get_palette_info(layered, 1, &palette, sizeof palette));
    MUST(kind == GFLD_PICTURE_KIND_COLOR && palettes == 2 && colors[0] == 0x00FF00FF && !palette.is_for_dark);

    DEFAULTS(gfld_render_options, render);
    DEFAULTS(gfld_canvas, canvas);
    uint8_t pixel[4] = {0};
    canvas.pixels = pixel;
    canvas.length = sizeof pixel;
    canvas.width = 1;
    canvas.height = 1;
    canvas.format = GFLD_FORMAT_RGBA8;
    render.pictures = GFLD_PICTURES_COLOR;
    render.palette = 1;
    DO(gfld_glyph_draw(layered, glyph, &render, -8, 8, NULL, &canvas));
    MUST(pixel[0] == 0 && pixel[1] == 255);
    gfld_font_free(layered);

    gfld_font *hands = open_font("hands.ttf");
    uint32_t strike;
    gfld_font_metrics metrics;
    DO(gfld_font_get_strike_sizes(hands, &strike, 1, &count));
    DO(gfld_font_get_metrics_at(hands, 109, &metrics, sizeof metrics));
    MUST(strike == 109 && metrics.ascender > 0);
    gfld_font_free(hands);
}

static void paragraph(gfld_font *font) {
    static const char text[] = "H\xEF\xBF\xBCH\ncut";
    DEFAULTS(gfld_layout_options, flow);
    flow.line_height = 40;
    flow.max_lines = 1;
    gfld_span spans[] = {
        {.text_start = 0, .text_end = 1, .size = 32},
        {.text_start = 1, .text_end = 4, .is_inline_box = 1, .box_width = 20, .box_height = 10},
    };
    gfld_layout *layout;
    DO(gfld_layout_new_with_spans(&font, 1, text, strlen(text), spans, sizeof *spans, 2, NULL, &flow,
                                  &layout));

    gfld_layout_info info;
    gfld_layout_glyph glyphs[4];
    gfld_placed_box box;
    gfld_rect selected;
    size_t count;
    DO(gfld_layout_get_info(layout, &info, sizeof info));
    DO(gfld_layout_get_glyphs(layout, glyphs, sizeof *glyphs, 4, &count));
    DO(gfld_layout_get_inline_boxes(layout, &box, sizeof box, 1, &count));
    DO(gfld_layout_get_selection(layout, 1, 4, &selected, 1, &count));
    MUST(info.is_truncated && info.height == 40 && box.span == 1);
    MUST(glyphs[0].span == 0 && glyphs[2].span == GFLD_NO_SPAN && glyphs[3].is_inserted);
    NEAR(glyphs[0].advance, 2 * glyphs[2].advance);
    NEAR(selected.x_max, box.rect.x_min + 20);
    gfld_layout_free(layout);
}

/* The x of damaged.ttf cannot be read. */
static void atlas_of_two_fonts(const gfld_font *font) {
    gfld_font *damaged = open_font("damaged.ttf");
    uint32_t letters[] = {glyph_of(font, 'H'), glyph_of(font, 'x')};
    gfld_atlas_font fonts[] = {
        {.font = font, .glyphs = letters, .count = 1, .scale = 1},
        {.font = damaged, .glyphs = letters, .count = 2, .scale = 2},
    };
    DEFAULTS(gfld_texture_options, texture);
    DEFAULTS(gfld_atlas_options, options);
    texture.range_middle = -1;
    options.skips_faulty_glyphs = 1;
    options.is_grid = 1;
    options.columns = 1;
    gfld_atlas *atlas;
    DO(gfld_atlas_new_from_fonts(fonts, sizeof *fonts, 2, &texture, &options, &atlas));

    gfld_atlas_info info;
    gfld_texture_info page;
    gfld_atlas_glyph glyphs[2];
    gfld_skipped_glyph skipped;
    size_t count;
    size_t reason_length;
    DO(gfld_atlas_get_info(atlas, &info, sizeof info));
    DO(gfld_atlas_get_pages(atlas, &page, sizeof page, 1, &count));
    DO(gfld_atlas_get_glyphs(atlas, glyphs, sizeof *glyphs, 2, &count));
    DO(gfld_atlas_get_skipped(atlas, &skipped, sizeof skipped, 1, &count));
    DO(gfld_atlas_get_skip_reason(atlas, 0, NULL, 0, &reason_length));
    MUST(info.columns == 1 && info.rows == 2 && glyphs[1].font == 1);
    MUST(skipped.font == 1 && skipped.glyph == letters[1] && skipped.status == GFLD_BAD_FONT);
    MUST(reason_length > 0);
    NEAR(page.edge_value, 0.75);
    gfld_atlas_free(atlas);
    gfld_font_free(damaged);
}

static void bitmaps(const gfld_font *font) {
    uint32_t glyph = glyph_of(font, 'H');
    DEFAULTS(gfld_texture_options, texture);
    texture.kind = GFLD_TEXTURE_COVERAGE;
    gfld_dynamic_atlas *atlas;
    gfld_image *image;
    gfld_atlas_bitmap drawn;
    gfld_atlas_bitmap added;
    gfld_atlas_bitmap found;
    gfld_atlas_move move;
    size_t moves;
    DO(gfld_dynamic_atlas_new(&texture, NULL, &atlas));
    DO(gfld_image_new_from_glyph(font, glyph, NULL, 0, 0, &image));
    DO(gfld_dynamic_atlas_add_bitmap(atlas, font, glyph, NULL, 0, 0, &drawn, sizeof drawn));
    DO(gfld_dynamic_atlas_add_image(atlas, 7, image, &added, sizeof added));
    DO(gfld_dynamic_atlas_find_image(atlas, 7, &found, sizeof found));
    DO(gfld_dynamic_atlas_get_moves(atlas, &move, sizeof move, 1, &moves));
    MUST(drawn.content == GFLD_CONTENT_COVERAGE && found.place.left == added.place.left && moves == 0);
    DO(gfld_dynamic_atlas_remove_image(atlas, 7));
    MUST(gfld_dynamic_atlas_find_image(atlas, 7, &found, sizeof found) == GFLD_NOT_FOUND);
    DO(gfld_dynamic_atlas_clear_moves(atlas));
    DO(gfld_dynamic_atlas_clear(atlas));
    gfld_dynamic_atlas_free(atlas);

    gfld_rle *master;
    gfld_image *small;
    gfld_image_info info;
    DO(gfld_rle_new(image, &master));
    DO(gfld_image_new_from_master_with_filter(master, 0.25f, 0, 0, GFLD_FILTER_TRIANGLE, 1, &small));
    DO(gfld_image_get_info(small, &info, sizeof info));
    MUST(info.place.height >= 3 && info.place.height < added.place.height);
    gfld_image_free(small);
    gfld_image_free(image);
    gfld_rle_free(master);
}

static void quads(gfld_font *font) {
    uint32_t glyph = glyph_of(font, 'o');
    DEFAULTS(gfld_quad_options, options);
    options.color = 0xFF0000FF;
    gfld_layout *layout;
    gfld_atlas *fixed;
    gfld_dynamic_atlas *growing;
    gfld_quad found[2];
    size_t count;
    DO(gfld_layout_new(&font, 1, "o o", 3, NULL, NULL, &layout));
    DO(gfld_atlas_new(font, &glyph, 1, NULL, NULL, &fixed));
    DO(gfld_dynamic_atlas_new(NULL, NULL, &growing));
    DO(gfld_layout_get_quads(layout, fixed, NULL, 0, 0, &options, found, sizeof *found, 2, &count));
    MUST(found[1].cluster == 2 && found[1].color == options.color);
    DO(gfld_layout_get_dynamic_quads(layout, growing, NULL, 0, 0, NULL, found, sizeof *found, 2, &count));
    MUST(found[1].content == GFLD_CONTENT_DISTANCE && found[1].color == 0xFFFFFFFF);
    gfld_atlas_free(fixed);
    gfld_dynamic_atlas_free(growing);

    DEFAULTS(gfld_field_buffer_options, reach);
    gfld_field *square = unit_square();
    gfld_field_buffer *buffer;
    gfld_field_quad fields[2];
    uint32_t shape;
    uint32_t letter;
    const uint32_t *words;
    DO(gfld_field_buffer_new(&reach, &buffer));
    DO(gfld_field_buffer_add_field(buffer, square, &shape));
    DO(gfld_field_buffer_add(buffer, font, glyph, &letter));
    DO(gfld_layout_get_field_quads(layout, buffer, NULL, 7, 0, NULL, fields, sizeof *fields, 2, &count));
    DO(gfld_field_buffer_get_words(buffer, &words, &count));
    MUST(shape != letter && letter < count && fields[1].field == letter && fields[0].transform.dx == 7);
    gfld_field_buffer_free(buffer);
    gfld_field_free(square);
    gfld_layout_free(layout);
}

static void compact_pack(const gfld_font *font) {
    DEFAULTS(gfld_pack_selection, selection);
    DEFAULTS(gfld_pack_options, options);
    selection.text = "fi";
    selection.text_length = 2;
    options.compact = 1;
    gfld_bytes *pack;
    const uint8_t *data;
    size_t length;
    gfld_font *packed;
    gfld_path *ligature;
    DO(gfld_font_pack_selection(font, &selection, &options, &pack));
    DO(gfld_bytes_get_data(pack, &data, &length));
    DO(gfld_font_new(data, length, 0, &packed));
    DO(gfld_path_new_from_glyph(packed, glyph_of(font, 0xFB01), &ligature));
    gfld_path_free(ligature);
    gfld_font_free(packed);
    gfld_bytes_free(pack);
}

static void measures(const gfld_font *font) {
    uint32_t glyph = glyph_of(font, 'H');
    gfld_zone zones[16];
    size_t count;
    DO(gfld_glyph_get_zones(font, glyph, zones, sizeof *zones, 16, &count));
    MUST(count >= 2);

    DEFAULTS(gfld_kern_options, kerning);
    gfld_kerning_pair override = {glyph, glyph, 0.25f};
    kerning.overrides = &override;
    kerning.override_count = 1;
    gfld_font *kerned;
    gfld_kerning_pair listed;
    DO(gfld_font_new_with_kern_options(font, &kerning, &kerned));
    DO(gfld_font_get_kerning(kerned, &glyph, 1, GFLD_KERNING_OPTICAL, &listed, 1, &count));
    MUST(count == 1 && listed.value == 0.25f);
    gfld_font_free(kerned);

    DEFAULTS(gfld_spacing_options, spacing);
    gfld_spacer *spacer;
    gfld_bearings bearings;
    float space;
    DO(gfld_spacer_new(font, &spacing, &spacer));
    DO(gfld_spacer_get_glyphs(spacer, NULL, 0, &count));
    DO(gfld_spacer_get_bearings(spacer, glyph, &bearings));
    DO(gfld_spacer_get_word_space(spacer, &space));
    MUST(count > 52 && bearings.left > 0.02f && bearings.right > 0.02f && space > 0.15f);
    gfld_spacer_free(spacer);
}

static void design_and_motion(void) {
    gfld_point samples[] = {{0, 0}, {1, 0.04f}, {2, 0}};
    gfld_path *fitted;
    size_t count;
    DO(gfld_path_new_fitted(samples, 3, 0.05f, &fitted));
    DO(gfld_path_get_commands(fitted, NULL, 0, &count));
    MUST(count == 2);
    gfld_path_free(fitted);

    /* A vortex this wide turns the square as a whole. An eighth of a turn takes a corner above its top. */
    gfld_field *square = unit_square();
    gfld_rect area = {-0.5f, -0.5f, 1.5f, 1.5f};
    gfld_vortex vortex = {{0.5f, 0.5f}, 1000, 0.7853982f};
    gfld_level_set *set;
    gfld_field *turned;
    gfld_field_info info;
    DO(gfld_level_set_new(square, &area, 32, 0, &set));
    DO(gfld_level_set_set_vortices(set, &vortex, sizeof vortex, 1));
    DO(gfld_level_set_step(set, NULL, 1));
    DO(gfld_field_new_from_level_set(set, &turned));
    DO(gfld_field_get_info(turned, &info, sizeof info));
    MUST(info.bounds.y_max > 1.15f);
    vortex.radius = 0.5f;
    DO(gfld_level_set_stir(set, &vortex, sizeof vortex, 1));
    gfld_field_free(turned);
    gfld_level_set_free(set);

    DEFAULTS(gfld_canvas, canvas);
    DEFAULTS(gfld_marks, marks);
    uint8_t pixels[20][20] = {{0}};
    canvas.pixels = &pixels[0][0];
    canvas.length = sizeof pixels;
    canvas.width = 20;
    canvas.height = 20;
    marks.kind = GFLD_MARK_HATCHING;
    marks.spacing = 0.25f;
    marks.width = 0.1f;
    DO(gfld_field_draw_marks(square, &marks, sizeof marks, 1, 20, 0, 20, &canvas));
    MUST(pixels[10][8] > 200 && pixels[12][8] < 50);
    gfld_field_free(square);
}

int main(void) {
    MUST(gfld_version() >= GFLD_VERSION);
    gfld_font *font = open_font("sans.ttf");
    pictures();
    paragraph(font);
    atlas_of_two_fonts(font);
    bitmaps(font);
    quads(font);
    compact_pack(font);
    measures(font);
    design_and_motion();
    gfld_font_free(font);
    return 0;
}
