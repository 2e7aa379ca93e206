// The C++ wrapper: ownership, exceptions, and calls that have no method.
#include <glyphfield.hpp>

#include "check.h"

namespace gf = glyphfield;

static void styled_paragraph(const gf::Font &font) {
    std::vector<gfld_span> spans(2);
    spans[0].text_end = 3;
    spans[0].size = 32;
    spans[1].text_start = 3;
    spans[1].text_end = 6;
    spans[1].box_width = 20;
    spans[1].box_height = 10;
    gf::LayoutOptions options;
    options.line_height = 40;
    options.max_lines = 1;
    const char *text = "Big\uFFFCsmall\ncut";
    gf::Layout layout({font}, text, spans, {}, options);
    CHECK(layout.info().is_truncated && layout.info().height == 40 && layout.glyphs().back().is_inserted);
    gfld_rect room = layout.inline_boxes().at(0).rect;
    NEAR(layout.caret(3).x, room.x_min, 0.01);
    NEAR(layout.selection(0, 6).at(0).x_max, room.x_min + 20, 0.01);
    CHECK(layout.hit_test(room.x_max - 1, 20) == 6);

    CHECK(gf::Layout({font}, text, {spans[0]}, {}).glyphs()[0].span == 0);
    // These braces are options, as they were before there were spans.
    CHECK(gf::Layout({font}, text, {}, {}).lines().size() == 2);
    try {
        gf::Layout overlapping({font}, text, {spans[0], spans[0]}, {});
        CHECK(false);
    } catch (const gf::Error &error) {
        CHECK(error.status() == GFLD_INVALID_ARGUMENT && strstr(error.what(), "overlap") != nullptr);
    }
}

static void quads_and_images(const gf::Font &font) {
    gf::Layout layout({font}, "a a", {});
    uint32_t letter = font.glyph(U'a');
    gf::QuadOptions red;
    red.color = 0xFF0000FF;
    std::vector<gfld_quad> fixed = layout.quads(gf::Atlas::make(gfld_atlas_new, font, &letter, 1, nullptr, nullptr), 0, 0, red);
    CHECK(fixed.size() == 2 && fixed[1].color == red.color && fixed[1].content == GFLD_CONTENT_DISTANCE);

    gf::TextureOptions coverage;
    coverage.kind = GFLD_TEXTURE_COVERAGE;
    gf::DynamicAtlas atlas(coverage);
    gfld_atlas_bitmap bitmap = atlas.add_bitmap(font, letter, {}, 0, layout.lines()[0].baseline);
    gfld_quad first = layout.quads(atlas, 0, 0).at(0);
    CHECK(first.corners[0].y == bitmap.pixels.top && first.texels.x_max == bitmap.place.left + bitmap.place.width);

    std::vector<uint8_t> pixels(6, 255);
    gf::Canvas canvas(pixels, 3, 2);
    CHECK(!atlas.find_image(7) && atlas.add_image(7, gf::Image::make(gfld_image_new, &canvas, 0, 0)).place.width == 3);
    CHECK(atlas.find_image(7)->place.height == 2 && atlas.take_moves().empty());
    atlas.clear();
    CHECK(!atlas.find_image(7));
}

int main() {
    size_t length;
    std::unique_ptr<uint8_t, void (*)(void *)> bytes(read_file("sans.ttf", &length), free);
    try {
        gf::Font broken(bytes.get(), 100);
        CHECK(false);
    } catch (const gf::Error &error) {
        CHECK(error.status() == GFLD_BAD_FONT && strstr(error.what(), "cut short") != nullptr);
    }
    gf::Font opened(bytes.get(), length);
    gf::Font font = std::move(opened);
    CHECK(font.name() == "DejaVu Sans" && font.metrics().units_per_em == 2048);
    auto path = gf::Path::make(gfld_path_new_from_glyph, font, font.glyph(U'I'));
    CHECK(gf::list<gfld_path_command>(gfld_path_get_commands, path).size() == 5);

    std::vector<uint8_t> direct(32 * 32), laid_out(32 * 32);
    gf::Cache cache;
    gf::Layout layout({font}, "é", {});
    layout.draw(cache, 0, 0, gf::Canvas(laid_out, 32, 32));
    font.draw(font.glyph(U'é'), {}, 0, layout.lines()[0].baseline, gf::Canvas(direct.data(), direct.size(), 20, 32, GFLD_FORMAT_GREY8, 32));
    CHECK(direct == laid_out && ink(direct.data(), direct.size()) > 20 && cache.stats().misses == 1);

    styled_paragraph(font);

    gf::KernOptions settings;
    float kern = 0;
    gf::check(gfld_kerner_get_pair(gf::Kerner::make(gfld_kerner_new, font, &settings), font.glyph(U'A'), font.glyph(U'V'), &kern));
    CHECK(kern < -0.02f);
    gfld_kerning_pair spaced_out{font.glyph(U'H'), font.glyph(U'H'), 0.25f}, listed;
    settings.overrides = &spaced_out;
    settings.override_count = 1;
    size_t pairs = 0;
    gf::check(gfld_font_get_kerning(font.with_kern_options(settings), &spaced_out.left, 1, GFLD_KERNING_OPTICAL, &listed, 1, &pairs));
    CHECK(pairs == 1 && listed.value == 0.25f);

    gf::SpacingOptions spacing;
    gfld_bearings bearings;
    gf::check(gfld_spacer_get_bearings(gf::Spacer::make(gfld_spacer_new, font, &spacing), font.glyph(U'o'), &bearings));
    CHECK(bearings.left > 0.02f && bearings.left < 0.08f);

    gf::DynamicAtlas atlas;
    gfld_atlas_glyph found = atlas.add(font, font.glyph(U'a'));
    CHECK(atlas.take_dirty().at(0).width == found.place.width && atlas.take_dirty().empty());
    gf::check(gfld_dynamic_atlas_remove(atlas, font, found.glyph));
    CHECK(gfld_dynamic_atlas_remove(atlas, font, found.glyph) == GFLD_NOT_FOUND);

    quads_and_images(font);

    gf::FieldBuffer fields;
    CHECK(fields.add(font, font.glyph(U'a')) == 0);
    size_t first_words = fields.words().count;
    CHECK(layout.quads(fields, 0, 0).at(0).field == first_words && fields.words().count > first_words);
}
