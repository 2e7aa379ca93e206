/* Computed kerning. */
#include "check.h"

int main(void) {
    gfld_font *font = open_font("serif.ttf");
    uint32_t a = glyph_of(font, 'A'), v = glyph_of(font, 'V'), stop = glyph_of(font, '.');
    gfld_kern_options options;
    OK(gfld_kern_options_init(&options, sizeof options));
    gfld_kerner *kerner;
    options.scripts = 1u << 20;
    CHECK(gfld_kerner_new(font, &options, &kerner) == GFLD_INVALID_ARGUMENT && kerner == NULL);
    options.scripts = GFLD_KERN_SCRIPT_LATIN;
    OK(gfld_kerner_new(font, &options, &kerner));
    gfld_font_free(font);

    float kern, kerns[2], room, values[4];
    uint32_t glyphs[2] = {a, v};
    size_t count;
    OK(gfld_kerner_get_pair(kerner, a, v, &kern));
    OK(gfld_kerner_get_run(kerner, glyphs, 2, kerns));
    CHECK(kern < -0.03 && kerns[0] == kern && kerns[1] == 0);
    OK(gfld_kerner_get_triplet(kerner, v, stop, v, -0.3f, -0.3f, &room));
    CHECK(room > 0.2);
    OK(gfld_kerner_get_glyphs(kerner, NULL, 0, &count));
    CHECK(count > 52);

    gfld_kerning_pair pairs[4];
    OK(gfld_kerner_get_pairs(kerner, glyphs, 2, pairs, 4, &count));
    CHECK(count >= 2 && pairs[count - 1].left == v);
    gfld_kern_sectors sectors;
    OK(gfld_kerner_get_sectors(kerner, a, &sectors));
    CHECK(sectors.right[1] == 0 && sectors.right[6] > 0.05);
    CHECK(gfld_kerner_get_sectors(kerner, 0, &sectors) == GFLD_NOT_FOUND);

    gfld_kern_table *table;
    gfld_kern_member members[2];
    OK(gfld_kern_table_new(kerner, glyphs, 2, &table));
    gfld_kerner_free(kerner);
    OK(gfld_kern_table_get_members(table, GFLD_KERN_SIDE_SECOND, members, 2, &count));
    OK(gfld_kern_table_get_values(table, values, 4, &count));
    CHECK(members[1].glyph == v && values[members[1].class_index] == kern);
    gfld_kern_table_free(table);
    return 0;
}
