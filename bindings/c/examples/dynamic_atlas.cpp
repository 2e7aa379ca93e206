// A game's text loop without the GPU: dynamic_atlas FONT OUT.ppm MESSAGE...
// Each message is a frame. Its glyphs are added on demand, and only what changed is uploaded.
#include <algorithm>
#include <fstream>
#include <glyphfield.hpp>
#include <iostream>
#include <sstream>

namespace gf = glyphfield;

// Stands in for a texture on the GPU, where upload would be glTexSubImage2D.
struct GpuTexture {
    uint32_t width = 0, height = 0;
    std::string texels;

    void upload(const gfld_texture_info &source, const gfld_box &box) {
        width = source.width;
        height = source.height;
        texels.resize(size_t{3} * width * height);
        for (size_t row = box.top; row < box.top + box.height; row++) {
            size_t first = 3 * (row * width + box.left);
            std::copy_n(static_cast<const char *>(source.texels) + first, 3 * box.width, &texels[first]);
        }
    }
};

// A rectangle on the screen in pixels, and the texels that it shows.
struct Quad {
    gfld_rect screen;
    gfld_box texels;
};

static std::vector<Quad> quads_for(const char *message, const gf::Font &font, gf::DynamicAtlas &atlas) {
    gf::RenderOptions style;
    style.size = 64;
    std::vector<Quad> quads;
    for (const gfld_layout_glyph &glyph : gf::Layout({font}, message, style).glyphs()) {
        if (glyph.is_hidden) continue;
        gfld_atlas_glyph found = atlas.add(font, glyph.glyph);
        gfld_rect screen = {glyph.x + found.plane.x_min * style.size, glyph.y - found.plane.y_max * style.size,
                            glyph.x + found.plane.x_max * style.size, glyph.y - found.plane.y_min * style.size};
        if (found.place.width > 0) quads.push_back({screen, found.place});
    }
    return quads;
}

int main(int argc, char **argv) try {
    if (argc < 4) {
        std::cerr << "usage: dynamic_atlas FONT OUT.ppm MESSAGE...\n";
        return 2;
    }
    std::ostringstream file;
    file << std::ifstream(argv[1], std::ios::binary).rdbuf();
    gf::Font font(file.str().data(), file.str().size());

    gf::DynamicAtlasOptions options;
    options.width = options.height = 64;
    options.max_side = 256;
    gf::DynamicAtlas atlas({}, options);
    GpuTexture texture;
    for (int frame = 3; frame < argc; frame++) {
        atlas.begin_frame();
        std::vector<Quad> quads = quads_for(argv[frame], font, atlas);
        std::vector<gfld_box> dirty = atlas.take_dirty();
        for (const gfld_box &box : dirty) texture.upload(atlas.texture(), box);
        std::cout << quads.size() << " quads, " << dirty.size() << " uploads\n";
    }

    std::ofstream out(argv[2], std::ios::binary);
    out << "P6\n" << texture.width << ' ' << texture.height << "\n255\n" << texture.texels << std::flush;
    if (!out) throw std::runtime_error(std::string("cannot write ") + argv[2]);
} catch (const std::exception &error) {
    std::cerr << "dynamic_atlas: " << error.what() << '\n';
    return 1;
}
