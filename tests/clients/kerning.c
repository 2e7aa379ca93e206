/* Computed kerning. */
#include "check.h"

static void give_pairs_and_sectors(const gfld_font *font) {
    uint32_t a = glyph_of(font, 'A'), v = glyph_of(font, 'V'), h = glyph_of(font, 'H');
    gfld_kerning_pair override = {a, a, 0.25f}, example = {a, v, -0.01f}, listed;
    gfld_glyph_sectors sectors = {h, {0}, {-0.125f}};
    gfld_kern_options options;
    OK(gfld_kern_options_init(&options, sizeof options));
    gfld_kerner *plain, *kerner;
    OK(gfld_kerner_new(font, &options, &plain));
    options.override_count = options.example_count = options.sector_count = 1;
    CHECK(gfld_kerner_new(font, &options, &kerner) == GFLD_INVALID_ARGUMENT);
    options.overrides = &override;
    options.examples = &example;
    options.sectors = &sectors;
    OK(gfld_kerner_new(font, &options, &kerner));

    float kern, usual;
    OK(gfld_kerner_get_pair(kerner, h, h, &kern));
    CHECK(kern == 0.125f);
    OK(gfld_kerner_get_pair(kerner, v, a, &kern));
    OK(gfld_kerner_get_pair(plain, v, a, &usual));
    CHECK(kern > usual + 0.005f);
    gfld_font *tuned;
    size_t count;
    OK(gfld_font_new_with_kern_options(font, &options, &tuned));
    OK(gfld_font_get_kerning(tuned, &a, 1, GFLD_KERNING_OPTICAL, &listed, 1, &count));
    CHECK(count == 1 && listed.value == 0.25f);
    gfld_font_free(tuned);
    gfld_kerner_free(kerner);
    gfld_kerner_free(plain);
}

int main(void) {
    gfld_font *font = open_font("serif.ttf");
    give_pairs_and_sectors(font);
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
