/* Computed side bearings. */
#include "check.h"

int main(void) {
    gfld_font *font = open_font("sans.ttf");
    uint32_t stem = glyph_of(font, 'H');
    uint32_t round = glyph_of(font, 'O');
    gfld_spacing_options options;
    OK(gfld_spacing_options_init(&options, sizeof options));
    gfld_spacer *usual, *tight;
    options.ignore_widths = 2;
    CHECK(gfld_spacer_new(font, &options, &tight) == GFLD_INVALID_ARGUMENT && tight == NULL);
    options.ignore_widths = 0;
    options.tightness = 1.5f;
    OK(gfld_spacer_new(font, &options, &tight));
    OK(gfld_spacer_new(font, NULL, &usual));
    gfld_font_free(font);

    gfld_bearings of_stem, of_round, tightened;
    OK(gfld_spacer_get_bearings(usual, stem, &of_stem));
    OK(gfld_spacer_get_bearings(usual, round, &of_round));
    OK(gfld_spacer_get_bearings(tight, stem, &tightened));
    CHECK(of_round.left > 0.02f && of_round.left < of_stem.left - 0.02f);
    CHECK(tightened.right < of_stem.right - 0.01f);
    CHECK(gfld_spacer_get_bearings(usual, 0, &of_stem) == GFLD_NOT_FOUND);

    size_t count;
    float space;
    OK(gfld_spacer_get_glyphs(usual, NULL, 0, &count));
    OK(gfld_spacer_get_word_space(usual, &space));
    CHECK(count > 52 && space > 0.2f && space < 0.35f);
    gfld_spacer_free(usual);
    gfld_spacer_free(tight);
    return 0;
}
