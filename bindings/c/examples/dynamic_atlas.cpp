// A game's text loop without the GPU: dynamic_atlas FONT OUT.pgm MESSAGE...
// Each message is a frame. Its glyphs are added on demand, only what changed is uploaded, and the last frame is saved.
#include <algorithm>
#include <cmath>
#include <fstream>
#include <glyphfield.hpp>
#include <iostream>
#include <sstream>

namespace gf = glyphfield;

// Stands in for a texture on the GPU, where upload would be glTexSubImage2D.
struct GpuTexture {
    uint32_t width = 0, height = 0;
    std::vector<uint8_t> texels;

    void upload(const gfld_texture_info &source, const gfld_box &box) {
        width = source.width;
        height = source.height;
        texels.resize(size_t{3} * width * height);
        for (size_t row = box.top; row < box.top + box.height; row++) {
            size_t first = 3 * (row * width + box.left);
            std::copy_n(static_cast<const uint8_t *>(source.texels) + first, 3 * box.width, &texels[first]);
        }
    }

    // One channel from 0 to 1, with linear filtering, at a place in texels.
    float sample(float x, float y, int channel) const {
        uint32_t left = static_cast<uint32_t>(x - 0.5f), top = static_cast<uint32_t>(y - 0.5f);
        float across = x - 0.5f - left, down = y - 0.5f - top;
        auto texel = [&](uint32_t column, uint32_t row) {
            return texels[3 * (size_t{std::min(row, height - 1)} * width + std::min(column, width - 1)) + channel];
        };
        auto row = [&](uint32_t row) { return texel(left, row) * (1 - across) + texel(left + 1, row) * across; };
        return (row(top) * (1 - down) + row(top + 1) * down) / 255;
    }
};

// Stands in for the fragment shader: how much of a pixel is ink.
static float coverage(const gfld_quad &quad, const GpuTexture &texture, float x, float y) {
    if (quad.content == GFLD_CONTENT_SOLID) return 1;
    float red = texture.sample(x, y, 0), green = texture.sample(x, y, 1), blue = texture.sample(x, y, 2);
    float median = std::max(std::min(red, green), std::min(std::max(red, green), blue));
    return std::clamp(median * quad.distance_scale + quad.distance_offset + 0.5f, 0.0f, 1.0f);
}

// Stands in for the rasteriser, for upright quads in grey.
struct Screen {
    static constexpr int width = 640, height = 96;
    std::string pixels = std::string(width * height, '\0');

    void draw(const gfld_quad &quad, const GpuTexture &texture) {
        gfld_point first = quad.corners[0], last = quad.corners[3];
        auto first_centre = [](float from, int end) { return std::clamp(static_cast<int>(std::ceil(from - 0.5f)), 0, end); };
        for (int row = first_centre(first.y, height); row < first_centre(last.y, height); row++) {
            for (int column = first_centre(first.x, width); column < first_centre(last.x, width); column++) {
                float across = (column + 0.5f - first.x) / (last.x - first.x);
                float down = (row + 0.5f - first.y) / (last.y - first.y);
                float x = quad.texels.x_min + across * (quad.texels.x_max - quad.texels.x_min);
                float y = quad.texels.y_min + down * (quad.texels.y_max - quad.texels.y_min);
                float alpha = coverage(quad, texture, x, y) * (quad.color & 0xFF) / 255;
                char &pixel = pixels[row * width + column];
                pixel = static_cast<char>(std::lround(static_cast<uint8_t>(pixel) * (1 - alpha) + (quad.color >> 24) * alpha));
            }
        }
    }
};

int main(int argc, char **argv) try {
    if (argc < 4) {
        std::cerr << "usage: dynamic_atlas FONT OUT.pgm MESSAGE...\n";
        return 2;
    }
    std::ostringstream file;
    file << std::ifstream(argv[1], std::ios::binary).rdbuf();
    gf::Font font(file.str().data(), file.str().size());
    gf::RenderOptions style;
    style.size = 64;
    gf::Decoration decoration;
    decoration.underline = 1;

    gf::DynamicAtlasOptions options;
    options.width = options.height = 64;
    options.max_side = 256;
    gf::DynamicAtlas atlas({}, options);
    GpuTexture texture;
    Screen screen;
    for (int frame = 3; frame < argc; frame++) {
        atlas.begin_frame();
        std::vector<gfld_quad> quads = gf::Layout({font}, argv[frame], style).quads(atlas, 10, 10, {}, decoration);
        std::vector<gfld_box> dirty = atlas.take_dirty();
        for (const gfld_box &box : dirty) texture.upload(atlas.texture(), box);
        screen = Screen();
        for (const gfld_quad &quad : quads) screen.draw(quad, texture);
        std::cout << quads.size() << " quads, " << dirty.size() << " uploads\n";
    }

    std::ofstream out(argv[2], std::ios::binary);
    out << "P5\n" << screen.width << ' ' << screen.height << "\n255\n" << screen.pixels << std::flush;
    if (!out) throw std::runtime_error(std::string("cannot write ") + argv[2]);
} catch (const std::exception &error) {
    std::cerr << "dynamic_atlas: " << error.what() << '\n';
    return 1;
}
