/* Draws text to a greyscale picture: render FONT TEXT OUT.pgm */
#include <glyphfield.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void fail(const char *subject, const char *cause) {
    fprintf(stderr, "render: %s: %s\n", subject, cause);
    exit(1);
}

static void check(gfld_status status, const char *subject) {
    if (status != GFLD_OK) fail(subject, gfld_last_error());
}

static gfld_font *open_font(const char *path) {
    FILE *file = fopen(path, "rb");
    long length = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    uint8_t *bytes = length < 0 ? NULL : malloc((size_t)length + 1);
    if (!bytes || fseek(file, 0, SEEK_SET) != 0 || fread(bytes, 1, (size_t)length, file) != (size_t)length)
        fail(path, "cannot read the file");
    fclose(file);
    /* The font keeps the bytes, and gives them to free when it is done. */
    gfld_font *font;
    check(gfld_font_new_lent(bytes, (size_t)length, 0, free, bytes, &font), path);
    return font;
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fputs("usage: render FONT TEXT OUT.pgm\n", stderr);
        return 2;
    }
    gfld_font *font = open_font(argv[1]);
    gfld_render_options options;
    gfld_render_options_init(&options, sizeof options);
    options.size = 48;

    gfld_layout *layout;
    gfld_cache *cache;
    gfld_box page;
    size_t missing;
    check(gfld_layout_new(&font, 1, argv[2], strlen(argv[2]), &options, NULL, &layout), argv[1]);
    check(gfld_layout_get_missing(layout, NULL, 0, &missing), argv[1]);
    if (missing) fprintf(stderr, "render: %s cannot draw %zu of the characters\n", argv[1], missing);
    check(gfld_cache_new(NULL, &cache), "the cache");
    check(gfld_layout_get_page_box(layout, cache, NULL, &page), argv[1]);

    gfld_canvas canvas;
    gfld_canvas_init(&canvas, sizeof canvas);
    canvas.width = page.width;
    canvas.height = page.height;
    canvas.length = (size_t)page.width * page.height;
    canvas.pixels = calloc(canvas.length, 1);
    gfld_paint black;
    gfld_paint_init(&black, sizeof black);
    black.color = 0x000000FF;
    check(gfld_canvas_fill(&canvas, NULL), argv[3]);
    check(gfld_layout_draw(layout, cache, NULL, (float)-page.left, (float)-page.top, &black, &canvas), argv[1]);

    FILE *out = fopen(argv[3], "wb");
    if (!out || fprintf(out, "P5\n%u %u\n255\n", (unsigned)page.width, (unsigned)page.height) < 0 ||
        fwrite(canvas.pixels, 1, canvas.length, out) != canvas.length || fclose(out) != 0)
        fail(argv[3], "cannot write the file");

    free(canvas.pixels);
    gfld_layout_free(layout);
    gfld_cache_free(cache);
    gfld_font_free(font);
    return 0;
}
