/* Styled paragraphs: spans, inline boxes, limits on lines, tabs, selections, strokes, columns and paths. */
#include <stddef.h>

#include "check.h"

#define OBJECT "\xEF\xBF\xBC"

enum { WIDTH = 160, HEIGHT = 80, SIZE = 20, MOST = 32 };

static gfld_font *sans;
static gfld_cache *cache;
static uint8_t pixels[WIDTH * HEIGHT];

/* The layout that was made last, and what it holds. */
static gfld_layout *layout;
static gfld_layout_info info;
static gfld_layout_line lines[MOST];
static gfld_layout_glyph glyphs[MOST];
static size_t line_count;
static size_t glyph_count;

static gfld_layout_options usual_options(void) {
    gfld_layout_options options;
    OK(gfld_layout_options_init(&options, sizeof options));
    return options;
}

static gfld_span span_over(uint32_t start, uint32_t end) {
    gfld_span span;
    memset(&span, 0, sizeof span);
    span.text_start = start;
    span.text_end = end;
    return span;
}

static gfld_status attempt(const char *text, const gfld_span *spans, size_t stride, size_t count,
                           const gfld_layout_options *options) {
    gfld_render_options render = options_at(SIZE);
    gfld_layout_free(layout);
    return gfld_layout_new_with_spans(&sans, 1, text, strlen(text), spans, stride, count, &render, options, &layout);
}

static void read_layout(void) {
    OK(gfld_layout_get_info(layout, &info, sizeof info));
    OK(gfld_layout_get_lines(layout, lines, sizeof *lines, MOST, &line_count));
    OK(gfld_layout_get_glyphs(layout, glyphs, sizeof *glyphs, MOST, &glyph_count));
}

static void lay_out(const char *text, const gfld_span *spans, size_t count, const gfld_layout_options *options) {
    OK(attempt(text, spans, sizeof *spans, count, options));
    read_layout();
}

static int is_refused(gfld_status status, const char *cause) {
    return status == GFLD_INVALID_ARGUMENT && strstr(gfld_last_error(), cause) && !layout;
}

/* Draws in white on black, and gives the area of the ink. */
static double draw(const gfld_decoration *decoration) {
    gfld_canvas canvas = grey_canvas(pixels, WIDTH, HEIGHT);
    gfld_paint paint;
    OK(gfld_paint_init(&paint, sizeof paint));
    paint.color = 0xFFFFFFFF;
    OK(gfld_layout_draw(layout, cache, decoration, 10, 10, &paint, &canvas));
    return ink(pixels, sizeof pixels);
}

static void spans_have_their_own_style(void) {
    gfld_font *serif = open_font("serif.ttf");
    gfld_span spans[] = {span_over(3, 4), span_over(1, 2), span_over(2, 3), span_over(4, 6)};
    spans[0].fonts = &serif;
    spans[0].font_count = 1;
    spans[1].size = 2 * SIZE;
    spans[2].baseline_shift = 5;
    spans[2].letter_spacing = 3;
    spans[3].features = "-liga";
    spans[3].features_length = 5;
    lay_out("HHHHfi fi", spans, 4, NULL);
    uint32_t serif_letter = glyph_of(serif, 'H');
    gfld_font_free(serif);
    CHECK(glyph_count == 8 && glyphs[0].span == GFLD_NO_SPAN && glyphs[1].span == 1 && glyphs[3].span == 0);
    NEAR(glyphs[1].advance, 2 * glyphs[0].advance, 0.01);
    NEAR(glyphs[2].advance, glyphs[0].advance + 3, 0.01);
    NEAR(glyphs[2].y, glyphs[0].y - 5, 0.01);
    CHECK(glyphs[3].font == 1 && glyphs[3].glyph == serif_letter && glyphs[4].font == 0);
    CHECK(draw(NULL) > 400);
}

static void a_span_can_turn_off_what_the_layout_has(void) {
    lay_out("H", NULL, 0, NULL);
    float plain = glyphs[0].advance;
    gfld_layout_options options = usual_options();
    options.letter_spacing = 4;
    options.synthetic_bold = 1;
    gfld_span span = span_over(1, 2);
    span.has_letter_spacing = 1;
    span.synthetic_bold = GFLD_SPAN_OFF;
    lay_out("HHH", &span, 1, &options);
    CHECK(glyphs[0].advance > plain + 4.1f);
    NEAR(glyphs[1].advance, plain, 0.01);
}

static void colours_strokes_and_slants_are_drawn(void) {
    gfld_decoration decoration;
    OK(gfld_decoration_init(&decoration, sizeof decoration));
    gfld_span span = span_over(0, 1);
    lay_out("H", &span, 1, NULL);
    double plain = draw(NULL);
    decoration.stroke_width = 2;
    NEAR(draw(&decoration), plain, 0);
    decoration.stroke_color = 0xFFFFFFFF;
    CHECK(draw(&decoration) > 2 * plain);

    decoration.stroke_color = 0;
    decoration.ignore_span_colors = 1;
    span.color = 0x808080FF;
    lay_out("H", &span, 1, NULL);
    NEAR(draw(NULL) / plain, 0.5, 0.01);
    NEAR(draw(&decoration), plain, 0);

    gfld_box upright;
    gfld_box slanted;
    OK(gfld_layout_get_box(layout, cache, NULL, 0, 0, &upright));
    span.synthetic_italic = GFLD_SPAN_ON;
    lay_out("H", &span, 1, NULL);
    OK(gfld_layout_get_box(layout, cache, NULL, 0, 0, &slanted));
    CHECK(slanted.width >= upright.width + 2 && slanted.height == upright.height);
}

static void an_inline_box_stands_on_the_baseline(void) {
    gfld_span span = span_over(1, 4);
    span.box_width = 30;
    span.box_height = 50;
    lay_out("a" OBJECT "b", &span, 1, NULL);
    gfld_placed_box placed;
    size_t count;
    OK(gfld_layout_get_inline_boxes(layout, &placed, sizeof placed, 1, &count));
    CHECK(count == 1 && placed.span == 0 && glyphs[1].is_hidden && placed.rect.y_min >= 0);
    NEAR(placed.rect.x_min, glyphs[0].advance, 0.01);
    NEAR(placed.rect.x_max, glyphs[2].x, 0.01);
    NEAR(placed.rect.y_min, lines[0].baseline - 50, 0.01);
    NEAR(placed.rect.y_max, lines[0].baseline, 0.01);
}

static void lines_are_fixed_and_cut(void) {
    gfld_layout_options options = usual_options();
    options.line_height = 30;
    options.max_lines = 2;
    gfld_span large = span_over(2, 3);
    large.size = 3 * SIZE;
    lay_out("a\nb\nc", &large, 1, &options);
    CHECK(line_count == 2 && info.height == 60 && info.is_truncated);
    NEAR(lines[1].baseline - lines[0].baseline, 30, 0.01);
    CHECK(glyph_count == 3 && glyphs[2].is_inserted && glyphs[2].glyph == glyph_of(sans, 0x2026));
    options.ellipsis = NULL;
    options.ellipsis_length = 0;
    lay_out("a\nb\nc", NULL, 0, &options);
    CHECK(glyph_count == 2 && info.is_truncated);
    lay_out("a\nb", NULL, 0, &options);
    CHECK(!info.is_truncated);
}

static void tabs_lead_to_their_stops(void) {
    static const float stops[] = {25, 70};
    static const float descending[] = {70, 25};
    gfld_layout_options options = usual_options();
    options.tab_stops = stops;
    options.tab_stop_count = 2;
    options.tab_width = 100;
    lay_out("a\tb\tc\td", NULL, 0, &options);
    CHECK(glyphs[2].x == 25 && glyphs[4].x == 70 && glyphs[6].x == 100);
    options.tab_stops = descending;
    CHECK(is_refused(attempt("a", NULL, 0, 0, &options), "ascend"));
}

static void a_selection_splits_where_the_direction_changes(void) {
    gfld_rect rects[2];
    size_t count;
    lay_out("abאבג", NULL, 0, NULL);
    CHECK(gfld_layout_get_selection(layout, 1, 4, rects, 1, &count) == GFLD_BUFFER_TOO_SMALL && count == 2);
    OK(gfld_layout_get_selection(layout, 1, 4, rects, 2, &count));
    NEAR(rects[0].x_min, glyphs[1].x, 0.01);
    NEAR(rects[0].x_max, glyphs[2].x, 0.01);
    NEAR(rects[1].x_min, glyphs[4].x, 0.01);
    NEAR(rects[1].x_max, info.width, 0.01);
    CHECK(rects[0].y_min == 0 && rects[0].y_max == info.height);
    CHECK(gfld_layout_get_selection(layout, 1, 3, NULL, 0, &count) == GFLD_INVALID_ARGUMENT);
    CHECK(gfld_layout_get_selection(layout, 0, 9, NULL, 0, &count) == GFLD_INVALID_ARGUMENT);
}

static void columns_run_down_from_the_right(void) {
    gfld_layout_options options = usual_options();
    options.direction = GFLD_DIRECTION_TTB;
    lay_out("ab\nc", NULL, 0, &options);
    CHECK(line_count == 2 && lines[1].baseline < lines[0].baseline);
    CHECK(glyphs[0].direction.x == 0 && glyphs[0].direction.y == 1 && glyphs[1].x == glyphs[0].x);
    gfld_caret caret;
    OK(gfld_layout_get_caret(layout, 1, &caret, sizeof caret));
    CHECK(caret.height == 0 && caret.width == lines[0].width);
    NEAR(caret.top, glyphs[1].y, 0.01);
    CHECK(draw(NULL) > 100);
}

static void glyphs_follow_a_path(void) {
    static const char slope[] = "M0 10L80 70";
    gfld_path *path;
    OK(gfld_path_new_from_svg(slope, strlen(slope), &path));
    gfld_layout_options options = usual_options();
    options.path = path;
    options.path_offset = 10;
    options.direction = GFLD_DIRECTION_TTB;
    CHECK(is_refused(attempt("a", NULL, 0, 0, &options), "path"));
    options.direction = GFLD_DIRECTION_AUTO;
    lay_out("HH", NULL, 0, &options);
    gfld_path_free(path);
    NEAR(glyphs[0].x, 8, 0.01);
    NEAR(glyphs[0].y, 16, 0.01);
    NEAR(glyphs[1].direction.x, 0.8, 0.001);
    NEAR(glyphs[1].direction.y, 0.6, 0.001);
    CHECK(draw(NULL) > 100);
}

static void bad_spans_get_a_status(void) {
    const size_t stride = sizeof(gfld_span);
    gfld_span spans[] = {span_over(1, 3), span_over(0, 3)};
    CHECK(is_refused(attempt("aéb", spans, stride, 2, NULL), "overlap"));
    CHECK(is_refused(attempt("abé", spans, stride, 1, NULL), "splits a character"));
    CHECK(is_refused(attempt("ab", spans, stride, 1, NULL), "in a text of 2"));
    CHECK(is_refused(attempt("abc", NULL, stride, 1, NULL), "spans"));
    CHECK(is_refused(attempt("abc", spans, 0, 1, NULL), "stride"));
    CHECK(is_refused(attempt("abc", spans, 3, 1, NULL), "stride"));
    CHECK(is_refused(attempt("abc", spans, stride - 1, 1, NULL), "stride"));
    CHECK(attempt("abc", spans, stride, (size_t)-1, NULL) == GFLD_LIMIT_EXCEEDED);
    spans[0].is_inline_box = 1;
    CHECK(is_refused(attempt("abc", spans, stride, 1, NULL), "U+FFFC"));
    spans[1].underline = 3;
    CHECK(is_refused(attempt("abc", spans + 1, stride, 1, NULL), "GFLD_SPAN_"));
    spans[1].underline = GFLD_SPAN_ON;
    spans[1].size = NAN;
    CHECK(is_refused(attempt("abc", spans + 1, stride, 1, NULL), "size"));
}

static void spans_of_a_later_release_are_read_while_their_new_fields_are_zero(void) {
    struct {
        gfld_span span;
        uint64_t added;
    } longer[] = {{span_over(0, 1), 0}, {span_over(1, 2), 0}};
    OK(attempt("ab", &longer[0].span, sizeof *longer, 2, NULL));
    read_layout();
    CHECK(glyphs[1].span == 1);
    longer[1].added = 1;
    CHECK(attempt("ab", &longer[0].span, sizeof *longer, 2, NULL) != GFLD_OK);
}

/* The bytes beyond each struct's first size are set, so reading or writing them would show. */
static void structs_of_the_first_release_keep_their_meaning(void) {
    gfld_layout_options options;
    gfld_decoration decoration;
    memset(&options, 0xFF, sizeof options);
    memset(&decoration, 0xFF, sizeof decoration);
    OK(gfld_layout_options_init(&options, offsetof(gfld_layout_options, line_height)));
    OK(gfld_decoration_init(&decoration, offsetof(gfld_decoration, stroke_width)));
    CHECK(options.max_lines == UINT32_MAX && decoration.stroke_color == UINT32_MAX);
    lay_out("a\nb", NULL, 0, NULL);
    double usual = draw(NULL);
    lay_out("a\nb", NULL, 0, &options);
    NEAR(draw(&decoration), usual, 0);

    gfld_caret caret;
    caret.width = 7;
    info.is_truncated = 7;
    OK(gfld_layout_get_caret(layout, 2, &caret, offsetof(gfld_caret, width)));
    OK(gfld_layout_get_info(layout, &info, offsetof(gfld_layout_info, is_truncated)));
    CHECK(caret.line == 1 && caret.width == 7 && info.is_truncated == 7);
}

int main(void) {
    sans = open_font("sans.ttf");
    OK(gfld_cache_new(NULL, &cache));
    spans_have_their_own_style();
    a_span_can_turn_off_what_the_layout_has();
    colours_strokes_and_slants_are_drawn();
    an_inline_box_stands_on_the_baseline();
    lines_are_fixed_and_cut();
    tabs_lead_to_their_stops();
    a_selection_splits_where_the_direction_changes();
    columns_run_down_from_the_right();
    glyphs_follow_a_path();
    bad_spans_get_a_status();
    spans_of_a_later_release_are_read_while_their_new_fields_are_zero();
    structs_of_the_first_release_keep_their_meaning();
    gfld_layout_free(layout);
    gfld_cache_free(cache);
    gfld_font_free(sans);
    return 0;
}
