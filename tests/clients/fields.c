/* Paths, fields, canvases and the conventions of the ABI. */
#include "check.h"

static gfld_field *unit_square(void) {
    gfld_path *path;
    gfld_field *field;
    OK(gfld_path_new(&path));
    OK(gfld_path_move_to(path, 0, 0));
    OK(gfld_path_line_to(path, 1, 0));
    OK(gfld_path_quad_to(path, 1, 0.5f, 1, 1));
    OK(gfld_path_cubic_to(path, 0.75f, 1, 0.25f, 1, 0, 1));
    OK(gfld_path_close(path));
    CHECK(gfld_path_line_to(path, NAN, 0) == GFLD_INVALID_ARGUMENT);
    OK(gfld_field_new(path, GFLD_FILL_NON_ZERO, &field));
    gfld_path_free(path);
    return field;
}

static void distances_and_gradients(void) {
    gfld_field *exact = unit_square(), *adf;
    gfld_adf_options options;
    OK(gfld_adf_options_init(&options, sizeof options));
    options.range = 1;
    OK(gfld_field_new_adf(exact, &options, &adf));
    gfld_field_free(exact);
    gfld_point points[] = {{0.25f, 0.5f}, {1.3f, 1.4f}};
    gfld_sample samples[2];
    OK(gfld_field_sample(adf, points, 2, samples));
    NEAR(samples[0].distance, 0.25, 1e-3);
    NEAR(samples[0].gradient.x, 1, 1e-2);
    NEAR(samples[1].distance, -0.5, 1e-3);
    gfld_field_info info;
    OK(gfld_field_get_info(adf, &info, sizeof info));
    CHECK(info.range == 1 && info.error == 1.0f / 1024 && info.bounds.x_max == 1);
    gfld_field_free(adf);
}

static void touching_squares_become_one_outline(void) {
    gfld_path *path;
    gfld_field *field;
    OK(gfld_path_new(&path));
    for (int square = 0; square < 40 * 40; square++) {
        float x = (float)(square % 40), y = (float)(square / 40);
        OK(gfld_path_move_to(path, x, y));
        OK(gfld_path_line_to(path, x + 1, y));
        OK(gfld_path_line_to(path, x + 1, y + 1));
        OK(gfld_path_line_to(path, x, y + 1));
    }
    OK(gfld_field_new(path, GFLD_FILL_NON_ZERO, &field));
    gfld_point middle = {20, 20};
    gfld_sample sample;
    OK(gfld_field_sample(field, &middle, 1, &sample));
    NEAR(sample.distance, 20, 1e-3);
    gfld_field_free(field);
    gfld_path_free(path);
}

static void a_field_gives_its_outline_and_hinted_pixels(void) {
    gfld_path *path;
    gfld_field *bar, *hinted;
    OK(gfld_path_new_from_svg("M0 0H.5V.13H0Z M.3 0H.6V.13H.3Z", 31, &path));
    OK(gfld_field_new(path, GFLD_FILL_NON_ZERO, &bar));
    gfld_path_free(path);
    gfld_path_command commands[16];
    size_t count, contours = 0;
    OK(gfld_path_new_from_field(bar, &path));
    OK(gfld_path_get_commands(path, commands, 16, &count));
    while (count > 0) contours += commands[--count].verb == GFLD_VERB_MOVE;
    CHECK(contours == 1);

    gfld_stem stems[4];
    OK(gfld_field_get_stems(bar, stems, sizeof *stems, 4, &count));
    CHECK(count >= 1 && stems[count - 1].is_horizontal);
    NEAR(stems[count - 1].high, 0.13, 2e-3);
    gfld_zone baseline = {0, 0, 0};
    gfld_stem_width width = {0.13f, 1};
    OK(gfld_field_new_hinted(bar, &baseline, sizeof baseline, 1, &width, 1, &hinted));
    gfld_render_options options = options_at(10);
    options.hinting = GFLD_HINTING_FULL;
    gfld_image *image;
    gfld_image_info info;
    OK(gfld_image_new_from_field(hinted, &options, 0, 0, &image));
    OK(gfld_image_get_info(image, &info, sizeof info));
    NEAR(ink(info.pixels, info.stride * info.place.height), 6, 0.3);
    gfld_image_free(image);
    gfld_field_free(hinted);
    gfld_field_free(bar);
    gfld_path_free(path);
}

static void stride_and_clip_protect_other_pixels(void) {
    gfld_field *square = unit_square();
    uint8_t pixels[10 * 8];
    gfld_canvas canvas = grey_canvas(pixels, 10, 8);
    canvas.width = 6;
    canvas.stride = 10;
    canvas.clip.top = 2;
    gfld_render_options options = options_at(100);
    OK(gfld_field_draw(square, &options, -20, 50, NULL, &canvas));
    for (int at = 0; at < 80; at++) CHECK(pixels[at] == (at >= 20 && at % 10 < 6 ? 255 : 0));
    canvas.length = 75;
    CHECK(gfld_field_draw(square, &options, 0, 0, NULL, &canvas) == GFLD_BUFFER_TOO_SMALL);
    gfld_field_free(square);
}

static void alpha_is_premultiplied_or_straight(void) {
    uint8_t pixel[4];
    gfld_canvas canvas = grey_canvas(pixel, 4, 1);
    gfld_paint paint;
    OK(gfld_paint_init(&paint, sizeof paint));
    canvas.width = 1;
    canvas.format = GFLD_FORMAT_BGRA8;
    paint.color = 0xFF000080;
    OK(gfld_canvas_fill(&canvas, &paint));
    CHECK(memcmp(pixel, "\0\0\x80\x80", 4) == 0);
    memcpy(pixel, "\xFF\xFF\xFF\0", 4);
    canvas.format = GFLD_FORMAT_RGBA8_STRAIGHT;
    OK(gfld_canvas_fill(&canvas, &paint));
    CHECK(memcmp(pixel, "\xFF\0\0\x80", 4) == 0);
}

static void options_of_other_releases(void) {
    gfld_field *square = unit_square();
    gfld_box box;
    struct { uint32_t struct_size; float size; uint32_t guard; } older = {0, 0, 0xDEADBEEF};
    OK(gfld_render_options_init((gfld_render_options *)(void *)&older, 8));
    CHECK(older.size == 16 && older.guard == 0xDEADBEEF);
    OK(gfld_field_get_box(square, (gfld_render_options *)(void *)&older, 0, 0, &box));
    CHECK(box.width == 16 && box.top == -16);

    struct { gfld_render_options known; uint32_t added; } newer;
    OK(gfld_render_options_init(&newer.known, sizeof newer));
    OK(gfld_field_get_box(square, &newer.known, 0, 0, &box));
    newer.added = 1;
    CHECK(gfld_field_get_box(square, &newer.known, 0, 0, &box) == GFLD_UNSUPPORTED);

    gfld_render_options options = options_at(16);
    options.ramp = 99;
    CHECK(gfld_field_get_box(square, &options, 0, 0, &box) == GFLD_INVALID_ARGUMENT);
    CHECK(strcmp(gfld_last_error(), "99 is not a known ramp") == 0);
    options = options_at(1e9f);
    CHECK(gfld_field_get_box(square, &options, 0, 0, &box) == GFLD_INVALID_ARGUMENT);
    gfld_field_free(square);
}

static void lists_and_strings_report_their_size(void) {
    gfld_path *path;
    OK(gfld_path_new_from_svg("m1 1h2v2z", 9, &path));
    size_t length, count;
    char text[14];
    OK(gfld_path_get_svg(path, NULL, 0, &length));
    CHECK(length == 13 && gfld_path_get_svg(path, text, 13, &length) == GFLD_BUFFER_TOO_SMALL);
    OK(gfld_path_get_svg(path, text, sizeof text, &length));
    CHECK(strcmp(text, "M1 1L3 1L3 3Z") == 0);
    gfld_path_command commands[4];
    CHECK(gfld_path_get_commands(path, commands, 3, &count) == GFLD_BUFFER_TOO_SMALL && count == 4);
    OK(gfld_path_get_commands(path, commands, 4, &count));
    CHECK(commands[2].verb == GFLD_VERB_LINE && commands[2].points[0].y == 3);
    gfld_path_free(path);
    CHECK(gfld_path_new_from_svg("M0 0\xFF", 5, &path) == GFLD_INVALID_UTF8 && path == NULL);
}

int main(void) {
    CHECK(gfld_version() >= GFLD_VERSION);
    CHECK(strcmp(gfld_status_name(GFLD_BAD_FONT), "GFLD_BAD_FONT") == 0);
    distances_and_gradients();
    touching_squares_become_one_outline();
    a_field_gives_its_outline_and_hinted_pixels();
    stride_and_clip_protect_other_pixels();
    alpha_is_premultiplied_or_straight();
    options_of_other_releases();
    lists_and_strings_report_their_size();
    return 0;
}
