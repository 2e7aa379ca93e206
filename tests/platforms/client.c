/* Draws, hints, packs and kerns one font, and gives every result to the host. Each platform must give the same bytes. */
#include "host.h"

#include <glyphfield.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define OK(call) ((call) == GFLD_OK ? (void)0 : host_fail(#call, gfld_last_error()))

enum { PAGE_WIDTH = 400, PAGE_HEIGHT = 200, MAX_GLYPHS = 24 };

static const char TEXT[] = "HOT VILE oil, AVATAR & Wagé 38 office";

static uint8_t font_bytes[4 << 20];
static uint8_t page[PAGE_WIDTH * PAGE_HEIGHT * 3];
static uint32_t glyphs[MAX_GLYPHS];
static size_t glyph_count;

/* Blank results would be equal on every platform, and prove nothing. */
static void report(const char *label, const void *result, size_t length) {
    const uint8_t *bytes = result;
    size_t same = 0;
    while (same < length && bytes[same] == bytes[0]) same++;
    if (same == length) host_fail(label, "the result is blank");
    host_write_result(label, bytes, length);
}

static void report_bytes(const char *label, gfld_bytes *bytes) {
    const uint8_t *data;
    size_t length;
    OK(gfld_bytes_get_data(bytes, &data, &length));
    report(label, data, length);
    gfld_bytes_free(bytes);
}

/* Chooses the glyphs for atlases, kerning and the pack. The sample fonts lack some of them. */
static void choose_glyphs(const gfld_font *font) {
    for (const char *character = "HOTVILEoAWag&38"; *character; character++) {
        uint32_t glyph;
        if (gfld_font_get_glyph(font, (uint32_t)*character, &glyph) == GFLD_OK && glyph) glyphs[glyph_count++] = glyph;
    }
}

static gfld_render_options options_at(float size) {
    gfld_render_options options;
    OK(gfld_render_options_init(&options, sizeof options));
    options.size = size;
    return options;
}

/* Lays the text out and draws it on a black page. */
static void report_text(const char *label, gfld_font *font, const gfld_render_options *options, uint32_t kerning) {
    gfld_layout_options layout_options;
    OK(gfld_layout_options_init(&layout_options, sizeof layout_options));
    layout_options.width = PAGE_WIDTH - 20;
    layout_options.kerning = kerning;
    gfld_layout *layout;
    OK(gfld_layout_new(&font, 1, TEXT, sizeof TEXT - 1, options, &layout_options, &layout));

    int is_grey = options->mode != GFLD_MODE_RGB;
    gfld_canvas canvas;
    OK(gfld_canvas_init(&canvas, sizeof canvas));
    canvas.format = is_grey ? GFLD_FORMAT_GREY8 : GFLD_FORMAT_RGB8;
    canvas.pixels = page;
    canvas.length = is_grey ? sizeof page / 3 : sizeof page;
    canvas.width = PAGE_WIDTH;
    canvas.height = PAGE_HEIGHT;
    for (size_t index = 0; index < canvas.length; index++) page[index] = 0;

    gfld_paint paint;
    OK(gfld_paint_init(&paint, sizeof paint));
    paint.color = 0xFFFFFFFF;
    paint.linear_light = !is_grey;
    gfld_cache *cache;
    OK(gfld_cache_new(NULL, &cache));
    OK(gfld_layout_draw(layout, cache, NULL, 10.3f, 10, &paint, &canvas));
    report(label, page, canvas.length);
    gfld_cache_free(cache);
    gfld_layout_free(layout);
}

static void report_hinting(gfld_font *font) {
    static const struct {
        const char *label;
        uint32_t hinting;
    } levels[] = {
        {"no hinting", GFLD_HINTING_NONE},
        {"light hinting", GFLD_HINTING_LIGHT},
        {"full hinting", GFLD_HINTING_FULL},
        {"the font's hinting", GFLD_HINTING_FONT},
    };
    static const float sizes[] = {9, 12, 16.5f, 37, 150};
    static const uint32_t modes[] = {GFLD_MODE_GREY, GFLD_MODE_MONO, GFLD_MODE_RGB};
    for (size_t level = 0; level < COUNT(levels); level++) {
        for (size_t size = 0; size < COUNT(sizes); size++) {
            for (size_t mode = 0; mode < COUNT(modes); mode++) {
                gfld_render_options options = options_at(sizes[size]);
                options.hinting = levels[level].hinting;
                options.mode = modes[mode];
                report_text(levels[level].label, font, &options, GFLD_KERNING_FONT);
            }
        }
    }
}

static void report_drawings_from_fields(gfld_font *font) {
    static const struct {
        const char *label;
        uint32_t source;
        uint32_t effect;
        uint32_t ramp;
    } styles[] = {
        {"exact field", GFLD_SOURCE_EXACT, GFLD_EFFECT_FILL, GFLD_RAMP_LINEAR},
        {"adaptive field", GFLD_SOURCE_ADF, GFLD_EFFECT_FILL, GFLD_RAMP_LINEAR},
        {"Gaussian ramp", GFLD_SOURCE_ADF, GFLD_EFFECT_FILL, GFLD_RAMP_GAUSSIAN},
        {"sigmoid ramp", GFLD_SOURCE_EXACT, GFLD_EFFECT_FILL, GFLD_RAMP_SIGMOID},
        {"outline", GFLD_SOURCE_AUTO, GFLD_EFFECT_OUTLINE, GFLD_RAMP_LINEAR},
        {"glow", GFLD_SOURCE_AUTO, GFLD_EFFECT_GLOW, GFLD_RAMP_LINEAR},
        {"shadow", GFLD_SOURCE_AUTO, GFLD_EFFECT_SHADOW, GFLD_RAMP_LINEAR},
    };
    for (size_t style = 0; style < COUNT(styles); style++) {
        gfld_render_options options = options_at(40);
        options.source = styles[style].source;
        options.effect = styles[style].effect;
        options.effect_size = 3;
        options.ramp = styles[style].ramp;
        report_text(styles[style].label, font, &options, GFLD_KERNING_NONE);
        options.size = 15;
        options.transform.xy = 0.25f;
        options.embolden = 0.3f;
        options.gamma = 1.4f;
        report_text(styles[style].label, font, &options, GFLD_KERNING_NONE);
    }
}

static void report_atlases(const gfld_font *font) {
    static const struct {
        const char *label;
        uint32_t kind;
        uint32_t is_float;
    } kinds[] = {
        {"sdf atlas", GFLD_TEXTURE_SDF, 1},
        {"psdf atlas", GFLD_TEXTURE_PSDF, 0},
        {"msdf atlas", GFLD_TEXTURE_MSDF, 0},
        {"mtsdf atlas", GFLD_TEXTURE_MTSDF, 1},
    };
    for (size_t kind = 0; kind < COUNT(kinds); kind++) {
        gfld_texture_options options;
        OK(gfld_texture_options_init(&options, sizeof options));
        options.kind = kinds[kind].kind;
        options.is_float = kinds[kind].is_float;
        gfld_atlas *atlas;
        OK(gfld_atlas_new(font, glyphs, glyph_count, &options, NULL, &atlas));
        gfld_texture_info texture;
        size_t count;
        OK(gfld_atlas_get_pages(atlas, &texture, sizeof texture, 1, &count));
        size_t values = (size_t)texture.width * texture.height * texture.channels;
        report(kinds[kind].label, texture.texels, values * (texture.is_float ? sizeof(float) : 1));
        gfld_atlas_free(atlas);
    }
}

static void report_kerning(gfld_font *font) {
    static gfld_kerning_pair pairs[MAX_GLYPHS * MAX_GLYPHS];
    size_t count;
    OK(gfld_font_get_kerning(font, glyphs, glyph_count, GFLD_KERNING_OPTICAL, pairs, COUNT(pairs), &count));
    report("optical kerning", pairs, count * sizeof *pairs);
    gfld_kern_options settings;
    OK(gfld_kern_options_init(&settings, sizeof settings));
    settings.examples = pairs;
    settings.example_count = count < 40 ? count : 40;
    gfld_kerner *kerner;
    OK(gfld_kerner_new(font, &settings, &kerner));
    OK(gfld_kerner_get_pairs(kerner, glyphs, glyph_count, pairs, COUNT(pairs), &count));
    gfld_kerner_free(kerner);
    report("kerning after examples", pairs, count * sizeof *pairs);
    gfld_render_options options = options_at(40);
    report_text("optically kerned text", font, &options, GFLD_KERNING_OPTICAL);
}

static void report_spacing(gfld_font *font) {
    static gfld_bearings bearings[MAX_GLYPHS];
    gfld_spacer *spacer;
    OK(gfld_spacer_new(font, NULL, &spacer));
    size_t count = 0;
    for (size_t index = 0; index < glyph_count; index++) {
        count += gfld_spacer_get_bearings(spacer, glyphs[index], &bearings[count]) == GFLD_OK;
    }
    report("side bearings", bearings, count * sizeof *bearings);
    gfld_spacer_free(spacer);
}

/* Draws a colour font's glyphs in rows, upright and then turned. Gives 0 for any other font. */
static int report_pictures(gfld_font *font) {
    uint32_t palettes;
    size_t strikes;
    OK(gfld_font_count_palettes(font, &palettes));
    OK(gfld_font_get_strike_sizes(font, NULL, 0, &strikes));
    if (palettes == 0 && strikes == 0) return 0;
    gfld_font_metrics metrics;
    OK(gfld_font_get_metrics(font, &metrics, sizeof metrics));
    gfld_canvas canvas;
    OK(gfld_canvas_init(&canvas, sizeof canvas));
    canvas.format = GFLD_FORMAT_RGB8;
    canvas.pixels = page;
    canvas.length = sizeof page;
    canvas.width = PAGE_WIDTH;
    canvas.height = PAGE_HEIGHT;
    gfld_render_options options = options_at(23);
    options.pictures = GFLD_PICTURES_COLOR;
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t glyph = 0; glyph < metrics.glyph_count; glyph++) {
            /* Some glyphs of a test font are meant to be refused, and then leave the same gap everywhere. */
            gfld_glyph_draw(font, glyph, &options, 24.3f * (float)(glyph % 16), 24.0f * (float)(1 + glyph / 16), NULL, &canvas);
        }
        report("pictures", page, sizeof page);
        options.transform.xy = 0.25f;
    }
    return 1;
}

/* Gives a variable font's instance a third of the way along each axis, and any other font as it is. */
static gfld_font *open_font(void) {
    gfld_font *font;
    OK(gfld_font_new(font_bytes, host_read_font(font_bytes, sizeof font_bytes), 0, &font));
    gfld_axis axes[64];
    gfld_axis_value values[COUNT(axes)];
    size_t count;
    OK(gfld_font_get_axes(font, axes, sizeof *axes, COUNT(axes), &count));
    if (count == 0) return font;
    for (size_t axis = 0; axis < count; axis++) {
        values[axis].tag = axes[axis].tag;
        values[axis].value = (2 * axes[axis].min_value + axes[axis].max_value) / 3;
    }
    gfld_font *instance;
    OK(gfld_font_new_with_axes(font, values, count, &instance));
    gfld_font_free(font);
    return instance;
}

void run_client(void) {
    gfld_font *font = open_font();
    if (report_pictures(font)) {
        gfld_font_free(font);
        return;
    }
    choose_glyphs(font);
    report_hinting(font);
    report_drawings_from_fields(font);
    report_atlases(font);
    report_kerning(font);
    report_spacing(font);
    gfld_bytes *pack;
    OK(gfld_font_pack(font, glyphs, glyph_count, NULL, &pack));
    report_bytes("pack", pack);
    gfld_pack_options packing;
    OK(gfld_pack_options_init(&packing, sizeof packing));
    packing.compact = 1;
    OK(gfld_font_pack(font, glyphs, glyph_count, &packing, &pack));
    report_bytes("compact pack", pack);
    gfld_font_free(font);
}
