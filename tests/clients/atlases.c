/* Atlases of several fonts, with a fitted size, a grid, and a glyph that is left out. */
#include "check.h"

int main(void) {
    gfld_font *damaged = open_font("damaged.ttf");
    gfld_font *serif = open_font("serif.ttf");
    uint32_t first[] = {glyph_of(damaged, 'x'), glyph_of(damaged, 'H')};
    uint32_t second[] = {glyph_of(serif, 'H')};
    gfld_atlas_font fonts[] = {{damaged, first, 2, 1, 0}, {serif, second, 1, 0.5f, 0}};

    gfld_texture_options texture;
    OK(gfld_texture_options_init(&texture, sizeof texture));
    texture.range = 0.125f;
    texture.range_middle = -0.03125f;
    gfld_atlas_options options;
    OK(gfld_atlas_options_init(&options, sizeof options));
    options.size = 2;
    options.fits_size = 1;
    options.range_unit = GFLD_UNIT_EMS;
    options.outer_padding.top = 0.0625f;
    options.outer_padding.unit = GFLD_UNIT_EMS;
    options.alignment = GFLD_AXES_NONE;
    options.is_grid = 1;
    options.columns = 2;
    options.cell_dimensions = GFLD_DIMENSIONS_FIXED;
    options.cell_width = 100;
    options.cell_height = 51;

    gfld_atlas *atlas;
    CHECK(gfld_atlas_new_from_fonts(fonts, sizeof *fonts, 2, &texture, &options, &atlas) == GFLD_BAD_FONT);
    CHECK(strstr(gfld_last_error(), "U+0078") != NULL);
    options.skips_faulty_glyphs = 1;
    OK(gfld_atlas_new_from_fonts(fonts, sizeof *fonts, 2, &texture, &options, &atlas));

    /* H is 1493 of 2048 units tall. With its range and padding it spans the 50 texels between centres. */
    gfld_atlas_info info;
    OK(gfld_atlas_get_info(atlas, &info, sizeof info));
    NEAR(info.size, 50 / (1493.0 / 2048 + 2 * 0.09375 + 0.0625), 0.06);
    NEAR(info.outer_padding.top, info.size / 16, 1e-4);
    NEAR(info.origin.y, 50.5 - 0.09375 * info.size, 0.06);
    CHECK(info.columns == 2 && info.rows == 1 && info.fixed_origin == GFLD_AXES_VERTICAL && !info.is_cut);

    size_t count;
    gfld_texture_info page;
    OK(gfld_atlas_get_pages(atlas, &page, sizeof page, 1, &count));
    CHECK(page.width == 200 && page.height == 51);
    NEAR(page.range, info.size / 8, 1e-4);
    NEAR(page.edge_value, 0.75, 1e-6);
    gfld_atlas_glyph records[2];
    OK(gfld_atlas_get_glyphs(atlas, records, sizeof *records, 2, &count));
    CHECK(count == 2 && records[1].font == 1 && records[1].place.left == 100);
    NEAR(records[1].plane.y_max, 2 * records[0].plane.y_max, 1e-4);

    gfld_skipped_glyph skipped;
    char reason[200];
    OK(gfld_atlas_get_skipped(atlas, &skipped, sizeof skipped, 1, &count));
    CHECK(count == 1 && skipped.font == 0 && skipped.glyph == first[0] && skipped.status == GFLD_BAD_FONT);
    OK(gfld_atlas_get_skip_reason(atlas, 0, reason, sizeof reason, &count));
    CHECK(strstr(reason, "damaged") != NULL);
    CHECK(gfld_atlas_get_skip_reason(atlas, 1, reason, sizeof reason, &count) == GFLD_NOT_FOUND);
    gfld_atlas_free(atlas);

    gfld_pack_options packing;
    gfld_bytes *pack;
    OK(gfld_pack_options_init(&packing, sizeof packing));
    CHECK(gfld_font_pack(damaged, first, 2, &packing, &pack) == GFLD_BAD_FONT);
    packing.skips_faulty_glyphs = 1;
    OK(gfld_font_pack(damaged, first, 2, &packing, &pack));
    gfld_bytes_free(pack);
    gfld_font_free(damaged);
    gfld_font_free(serif);
    return 0;
}
