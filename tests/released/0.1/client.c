/* A program as it was written against the first header, which lies beside it. It passes the structs that may grow. */
#include <glyphfield.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MUST(holds) ((holds) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, gfld_last_error()), exit(1)))
#define DO(call) MUST((call) == GFLD_OK)
#define DEFAULTS(type, name) \
    type name;               \
    DO(type##_init(&name, sizeof name))

static uint8_t file[1 << 20], pixels[64 * 32];

static void text(gfld_font *font, uint32_t glyph) {
    DEFAULTS(gfld_render_options, render);
    DEFAULTS(gfld_layout_options, flow);
    DEFAULTS(gfld_decoration, decoration);
    DEFAULTS(gfld_cache_options, budget);
    DEFAULTS(gfld_paint, paint);
    DEFAULTS(gfld_canvas, canvas);
    canvas.pixels = pixels, canvas.length = sizeof pixels, canvas.width = 64, canvas.height = 32;
    render.size = 24, render.hinting = GFLD_HINTING_FULL, paint.color = 0x808080FF;
    gfld_layout *layout;
    gfld_cache *cache;
    DO(gfld_layout_new(&font, 1, "HH\nH", 4, &render, &flow, &layout));
    DO(gfld_cache_new(&budget, &cache));
    DO(gfld_layout_draw(layout, cache, &decoration, 0, 0, &paint, &canvas));
    MUST(memchr(pixels, 0x80, sizeof pixels) && !memchr(pixels, 0xFF, sizeof pixels));

    gfld_layout_line lines[2];
    gfld_layout_glyph glyphs[3];
    gfld_glyph_metrics metrics;
    gfld_cache_stats stats;
    gfld_caret caret;
    size_t count;
    DO(gfld_layout_get_lines(layout, lines, sizeof *lines, 2, &count));
    DO(gfld_layout_get_glyphs(layout, glyphs, sizeof *glyphs, 3, &count));
    DO(gfld_layout_get_caret(layout, 1, &caret, sizeof caret));
    DO(gfld_glyph_get_metrics(font, glyph, &render, &metrics, sizeof metrics));
    DO(gfld_cache_get_stats(cache, &stats, sizeof stats));
    MUST(lines[1].text_start == 3 && glyphs[2].glyph == glyph && glyphs[2].y == lines[1].baseline);
    MUST(metrics.advance == 18 && caret.x == 18 && stats.misses == 1);
    gfld_layout_free(layout);
    gfld_cache_free(cache);
}

static void atlases(const gfld_font *font, uint32_t glyph) {
    DEFAULTS(gfld_texture_options, texture);
    DEFAULTS(gfld_atlas_options, fixed);
    DEFAULTS(gfld_dynamic_atlas_options, growing);
    texture.kind = GFLD_TEXTURE_MTSDF;
    gfld_atlas *atlas;
    gfld_dynamic_atlas *dynamic;
    gfld_texture_info page;
    gfld_atlas_glyph packed, added;
    size_t count;
    DO(gfld_atlas_new(font, &glyph, 1, &texture, &fixed, &atlas));
    DO(gfld_atlas_get_pages(atlas, &page, sizeof page, 1, &count));
    DO(gfld_atlas_get_glyphs(atlas, &packed, sizeof packed, 1, &count));
    DO(gfld_dynamic_atlas_new(&texture, &growing, &dynamic));
    DO(gfld_dynamic_atlas_add(dynamic, font, glyph, &added, sizeof added));
    MUST(page.channels == 4 && page.range == 4 && added.place.width == packed.place.width);
    gfld_atlas_free(atlas);
    gfld_dynamic_atlas_free(dynamic);
}

static void shapes(const gfld_font *font, uint32_t glyph) {
    DEFAULTS(gfld_adf_options, exactness);
    DEFAULTS(gfld_trace_options, tracing);
    DEFAULTS(gfld_kern_options, spacing);
    gfld_field *exact, *adf;
    gfld_path *traced;
    gfld_kerner *kerner;
    gfld_field_info info;
    gfld_stem stems[3];
    size_t count;
    uint32_t letters[2];
    float kern;
    DO(gfld_field_new_from_glyph(font, glyph, &exact));
    DO(gfld_field_new_adf(exact, &exactness, &adf));
    DO(gfld_field_get_info(adf, &info, sizeof info));
    DO(gfld_glyph_get_stems(font, glyph, stems, sizeof *stems, 3, &count));
    DO(gfld_path_new_traced_field(adf, &tracing, &traced));
    DO(gfld_path_get_commands(traced, NULL, 0, &count));
    MUST(info.range == exactness.range && stems[2].is_horizontal && count >= 13);
    DO(gfld_font_get_glyph(font, 'A', &letters[0]));
    DO(gfld_font_get_glyph(font, 'V', &letters[1]));
    DO(gfld_kerner_new(font, &spacing, &kerner));
    DO(gfld_kerner_get_pair(kerner, letters[0], letters[1], &kern));
    MUST(kern < 0);
    gfld_field_free(exact);
    gfld_field_free(adf);
    gfld_path_free(traced);
    gfld_kerner_free(kerner);
}

int main(void) {
    FILE *source = fopen("sans.ttf", "rb");
    MUST(source && gfld_version() >= GFLD_VERSION);
    size_t length = fread(file, 1, sizeof file, source);
    fclose(source);
    gfld_font *font;
    gfld_font_metrics metrics;
    uint32_t glyph;
    MUST(gfld_font_new(file, 64, 0, &font) == GFLD_BAD_FONT);
    DO(gfld_font_new_lent(file, length, 0, NULL, NULL, &font));
    DO(gfld_font_get_metrics(font, &metrics, sizeof metrics));
    DO(gfld_font_get_glyph(font, 'H', &glyph));
    MUST(metrics.units_per_em == 2048 && metrics.has_kerning);
    text(font, glyph);
    atlases(font, glyph);
    shapes(font, glyph);
    gfld_font_free(font);
    return 0;
}
