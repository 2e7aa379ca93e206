/* A build without optional features draws glyphs, and says what it lacks. The argument is a font. */
#include "clients/check.h"

int main(int count, char **arguments) {
    CHECK(count == 2 && gfld_features() == 0);
    gfld_font *font = open_font(arguments[1]), *wrapped;
    uint8_t pixels[32 * 32], woff[64] = "wOFF";
    gfld_canvas canvas = grey_canvas(pixels, 32, 32);
    OK(gfld_glyph_draw(font, glyph_of(font, 'a'), NULL, 4, 20, NULL, &canvas));
    CHECK(ink(pixels, sizeof pixels) > 20);
    gfld_layout *layout;
    CHECK(gfld_layout_new(&font, 1, "a", 1, NULL, NULL, &layout) == GFLD_UNSUPPORTED);
    CHECK(gfld_font_new(woff, sizeof woff, 0, &wrapped) == GFLD_UNSUPPORTED);
    gfld_font_free(font);
    return 0;
}
