// The C++ wrapper: ownership, exceptions, and calls that have no method.
#include <glyphfield.hpp>

#include "check.h"

namespace gf = glyphfield;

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

    gf::KernOptions settings;
    float kern = 0;
    gf::check(gfld_kerner_get_pair(gf::Kerner::make(gfld_kerner_new, font, &settings), font.glyph(U'A'), font.glyph(U'V'), &kern));
    CHECK(kern < -0.02f);

    gf::DynamicAtlas atlas;
    gfld_atlas_glyph found = atlas.add(font, font.glyph(U'a'));
    CHECK(atlas.take_dirty().at(0).width == found.place.width && atlas.take_dirty().empty());
    gf::check(gfld_dynamic_atlas_remove(atlas, font, found.glyph));
    CHECK(gfld_dynamic_atlas_remove(atlas, font, found.glyph) == GFLD_NOT_FOUND);
}
