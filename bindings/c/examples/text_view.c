/* A text view for a program that shapes with HarfBuzz: text_view FONT OUT.pgm LINE...
 * HarfBuzz gives ids and positions, and the glyph cache turns them into pixels. */
#include <glyphfield.h>
#include <hb.h>
#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 640, SIZE = 18, MARGIN = 8 };

static void check(gfld_status status) {
    if (status == GFLD_OK) return;
    fprintf(stderr, "text_view: %s\n", gfld_last_error());
    exit(1);
}

static void release_blob(void *blob) { hb_blob_destroy(blob); }

/* Shares HarfBuzz's bytes, and follows it to the same instance of a variable font. */
static gfld_font *matching_font(hb_blob_t *blob, hb_font_t *shaper) {
    unsigned length, axes;
    const char *bytes = hb_blob_get_data(blob, &length);
    const int *coords = hb_font_get_var_coords_normalized(shaper, &axes);
    gfld_font *face, *instance;
    check(gfld_font_new_lent((const uint8_t *)bytes, length, 0, release_blob, hb_blob_reference(blob), &face));
    check(gfld_font_new_with_normalized_coords(face, coords, axes, &instance));
    gfld_font_free(face);
    return instance;
}

/* The caller frees the run. HarfBuzz has y up, and counts in 64ths of a pixel here. */
static gfld_placed_glyph *shape(hb_font_t *shaper, const char *text, float x, float y, unsigned *count) {
    hb_buffer_t *buffer = hb_buffer_create();
    hb_buffer_add_utf8(buffer, text, -1, 0, -1);
    hb_buffer_guess_segment_properties(buffer);
    hb_shape(shaper, buffer, NULL, 0);
    const hb_glyph_info_t *infos = hb_buffer_get_glyph_infos(buffer, count);
    const hb_glyph_position_t *places = hb_buffer_get_glyph_positions(buffer, NULL);
    gfld_placed_glyph *run = calloc(*count + 1, sizeof *run);
    for (unsigned index = 0; run && index < *count; index++) {
        run[index].glyph = infos[index].codepoint;
        run[index].x = x + (float)places[index].x_offset / 64;
        run[index].y = y - (float)places[index].y_offset / 64;
        x += (float)places[index].x_advance / 64;
    }
    hb_buffer_destroy(buffer);
    return run;
}

int main(int argc, char **argv) {
    if (argc < 4) {
        fputs("usage: text_view FONT OUT.pgm LINE...\n", stderr);
        return 2;
    }
    hb_blob_t *blob = hb_blob_create_from_file(argv[1]);
    hb_face_t *face = hb_face_create(blob, 0);
    hb_font_t *shaper = hb_font_create(face);
    hb_font_set_scale(shaper, SIZE * 64, SIZE * 64);
    gfld_font *font = matching_font(blob, shaper);

    gfld_font_metrics metrics;
    check(gfld_font_get_metrics(font, &metrics, sizeof metrics));
    float line_height = (metrics.ascender - metrics.descender + metrics.line_gap) * SIZE;
    gfld_canvas canvas;
    gfld_canvas_init(&canvas, sizeof canvas);
    canvas.width = WIDTH;
    canvas.height = (uint32_t)(line_height * (float)(argc - 3)) + 2 * MARGIN;
    canvas.length = (size_t)canvas.width * canvas.height;
    canvas.pixels = calloc(canvas.length, 1);
    check(gfld_canvas_fill(&canvas, NULL));

    gfld_render_options options;
    gfld_render_options_init(&options, sizeof options);
    options.size = SIZE;
    options.hinting = GFLD_HINTING_LIGHT;
    gfld_paint black;
    gfld_paint_init(&black, sizeof black);
    black.color = 0x000000FF;
    gfld_cache *cache;
    check(gfld_cache_new(NULL, &cache));
    for (int line = 3; line < argc; line++) {
        unsigned count;
        float baseline = MARGIN + metrics.ascender * SIZE + line_height * (float)(line - 3);
        gfld_placed_glyph *run = shape(shaper, argv[line], MARGIN, baseline, &count);
        check(gfld_cache_draw(cache, font, run, count, &options, &black, &canvas));
        free(run);
    }

    gfld_cache_stats stats;
    check(gfld_cache_get_stats(cache, &stats, sizeof stats));
    printf("%lu hits, %lu misses\n", (unsigned long)stats.hits, (unsigned long)stats.misses);
    FILE *out = fopen(argv[2], "wb");
    int is_written = out && fprintf(out, "P5\n%d %u\n255\n", WIDTH, (unsigned)canvas.height) > 0 &&
                     fwrite(canvas.pixels, 1, canvas.length, out) == canvas.length && fclose(out) == 0;
    if (!is_written) perror(argv[2]);

    free(canvas.pixels);
    gfld_cache_free(cache);
    gfld_font_free(font);
    hb_font_destroy(shaper);
    hb_face_destroy(face);
    hb_blob_destroy(blob);
    return !is_written;
}
