// Thin C++17 owners for the handles of glyphfield.h. Failures are thrown as glyphfield::Error.
//
// Every owner converts to its C handle, so any function without a method here can be called directly:
//
//     auto path = glyphfield::Path::make(gfld_path_new_from_glyph, font, glyph);
//     glyphfield::check(gfld_cache_clear(cache));
#ifndef GLYPHFIELD_HPP
#define GLYPHFIELD_HPP

#include <initializer_list>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "glyphfield.h"

namespace glyphfield {

class Error : public std::runtime_error {
  public:
    explicit Error(gfld_status status) : std::runtime_error(gfld_last_error()), status_(status) {}
    gfld_status status() const noexcept { return status_; }

  private:
    gfld_status status_;
};

inline void check(gfld_status status) {
    if (status != GFLD_OK) throw Error(status);
}

// An options struct that starts with its defaults.
template <class Struct, gfld_status (*Init)(Struct *, size_t)> struct Defaults : Struct {
    Defaults() { check(Init(this, sizeof(Struct))); }
};

using AdfOptions = Defaults<gfld_adf_options, gfld_adf_options_init>;
using AtlasOptions = Defaults<gfld_atlas_options, gfld_atlas_options_init>;
using BitmapOptions = Defaults<gfld_bitmap_options, gfld_bitmap_options_init>;
using BodyOptions = Defaults<gfld_body_options, gfld_body_options_init>;
using CacheOptions = Defaults<gfld_cache_options, gfld_cache_options_init>;
using Decoration = Defaults<gfld_decoration, gfld_decoration_init>;
using DynamicAtlasOptions = Defaults<gfld_dynamic_atlas_options, gfld_dynamic_atlas_options_init>;
using FieldBufferOptions = Defaults<gfld_field_buffer_options, gfld_field_buffer_options_init>;
using KernOptions = Defaults<gfld_kern_options, gfld_kern_options_init>;
using LayoutOptions = Defaults<gfld_layout_options, gfld_layout_options_init>;
using LevelSetOptions = Defaults<gfld_level_set_options, gfld_level_set_options_init>;
using Marks = Defaults<gfld_marks, gfld_marks_init>;
using PackOptions = Defaults<gfld_pack_options, gfld_pack_options_init>;
using PackSelection = Defaults<gfld_pack_selection, gfld_pack_selection_init>;
using Paint = Defaults<gfld_paint, gfld_paint_init>;
using ParticleOptions = Defaults<gfld_particle_options, gfld_particle_options_init>;
using QuadOptions = Defaults<gfld_quad_options, gfld_quad_options_init>;
using RenderOptions = Defaults<gfld_render_options, gfld_render_options_init>;
using SpacingOptions = Defaults<gfld_spacing_options, gfld_spacing_options_init>;
using StrokeOptions = Defaults<gfld_stroke_options, gfld_stroke_options_init>;
using TextureOptions = Defaults<gfld_texture_options, gfld_texture_options_init>;
using TraceOptions = Defaults<gfld_trace_options, gfld_trace_options_init>;

// A view of your pixels, which must outlive it.
struct Canvas : Defaults<gfld_canvas, gfld_canvas_init> {
    Canvas(void *data, size_t data_length, uint32_t columns, uint32_t rows, uint32_t pixel_format = GFLD_FORMAT_GREY8,
           size_t row_stride = 0) {
        pixels = static_cast<uint8_t *>(data);
        length = data_length;
        width = columns;
        height = rows;
        format = pixel_format;
        stride = row_stride;
    }
    Canvas(std::vector<uint8_t> &bytes, uint32_t columns, uint32_t rows, uint32_t pixel_format = GFLD_FORMAT_GREY8)
        : Canvas(bytes.data(), bytes.size(), columns, rows, pixel_format) {}
};

// Calls a function that ends in a struct and its size.
template <class Record, class Function, class... Inputs> Record record(Function function, Inputs &&...inputs) {
    Record found;
    check(function(inputs..., &found, sizeof found));
    return found;
}

// Calls a function that ends in an array, its capacity and a count.
template <class Item, class Function, class... Inputs> std::vector<Item> list(Function function, Inputs &&...inputs) {
    size_t count = 0;
    check(function(inputs..., nullptr, 0, &count));
    std::vector<Item> items(count);
    check(function(inputs..., items.data(), items.size(), &count));
    return items;
}

// The same where a stride comes before the capacity.
template <class Item, class Function, class... Inputs> std::vector<Item> records(Function function, Inputs &&...inputs) {
    return list<Item>([&](Item *items, size_t capacity, size_t *count) {
        return function(inputs..., items, sizeof(Item), capacity, count);
    });
}

// Calls a function that ends in a buffer for text, its capacity and a length.
template <class Function, class... Inputs> std::string text(Function function, Inputs &&...inputs) {
    size_t length = 0;
    check(function(inputs..., nullptr, 0, &length));
    std::string found(length, '\0');
    check(function(inputs..., found.data(), length + 1, &length));
    return found;
}

// Owns one handle, and frees it. It can be moved but not copied.
template <class Handle, void (*Free)(Handle *)> class Owner {
  public:
    // Calls any constructor of the C API, whose last argument receives the handle.
    template <class Function, class... Inputs> static Owner make(Function function, Inputs &&...inputs) {
        Handle *handle = nullptr;
        check(function(inputs..., &handle));
        return Owner(handle);
    }

    explicit Owner(Handle *handle) noexcept : handle_(handle, Free) {}
    Handle *get() const noexcept { return handle_.get(); }
    operator Handle *() const noexcept { return get(); }

  private:
    std::unique_ptr<Handle, void (*)(Handle *)> handle_;
};

using Atlas = Owner<gfld_atlas, gfld_atlas_free>;
using Bytes = Owner<gfld_bytes, gfld_bytes_free>;
using Collider = Owner<gfld_collider, gfld_collider_free>;
using Components = Owner<gfld_components, gfld_components_free>;
using Field = Owner<gfld_field, gfld_field_free>;
using Image = Owner<gfld_image, gfld_image_free>;
using KernTable = Owner<gfld_kern_table, gfld_kern_table_free>;
using Kerner = Owner<gfld_kerner, gfld_kerner_free>;
using LevelSet = Owner<gfld_level_set, gfld_level_set_free>;
using Particles = Owner<gfld_particles, gfld_particles_free>;
using Path = Owner<gfld_path, gfld_path_free>;
using Rle = Owner<gfld_rle, gfld_rle_free>;
using Spacer = Owner<gfld_spacer, gfld_spacer_free>;
using Texture = Owner<gfld_texture, gfld_texture_free>;
using World = Owner<gfld_world, gfld_world_free>;

class Font : public Owner<gfld_font, gfld_font_free> {
  public:
    Font(Owner &&made) : Owner(std::move(made)) {}
    // The bytes are copied.
    Font(const void *data, size_t length, uint32_t face = 0)
        : Owner(make(gfld_font_new, static_cast<const uint8_t *>(data), length, face)) {}

    Font with_axes(std::initializer_list<gfld_axis_value> values) const {
        return make(gfld_font_new_with_axes, get(), values.begin(), values.size());
    }
    Font with_kern_options(const KernOptions &options) const {
        return make(gfld_font_new_with_kern_options, get(), &options);
    }
    gfld_font_metrics metrics() const { return record<gfld_font_metrics>(gfld_font_get_metrics, get()); }
    std::string name(uint32_t id = 4) const { return text(gfld_font_get_name, get(), id); }
    // Gives 0 if the font lacks the character.
    uint32_t glyph(char32_t character) const {
        uint32_t found = 0;
        check(gfld_font_get_glyph(get(), character, &found));
        return found;
    }
    void draw(uint32_t glyph, const RenderOptions &options, float x, float y, const gfld_canvas &canvas,
              const Paint &paint = {}) const {
        check(gfld_glyph_draw(get(), glyph, &options, x, y, &paint, &canvas));
    }
};

class Cache : public Owner<gfld_cache, gfld_cache_free> {
  public:
    explicit Cache(const CacheOptions &options = {}) : Owner(make(gfld_cache_new, &options)) {}

    void draw(const Font &font, const std::vector<gfld_placed_glyph> &glyphs, const RenderOptions &options,
              const gfld_canvas &canvas, const Paint &paint = {}) const {
        check(gfld_cache_draw(get(), font, glyphs.data(), glyphs.size(), &options, &paint, &canvas));
    }
    gfld_cache_stats stats() const { return record<gfld_cache_stats>(gfld_cache_get_stats, get()); }
};

class Layout : public Owner<gfld_layout, gfld_layout_free> {
  public:
    Layout(const std::vector<gfld_font *> &fonts, std::string_view utf8, const RenderOptions &render,
           const LayoutOptions &options = {})
        : Owner(make(gfld_layout_new, fonts.data(), fonts.size(), utf8.data(), utf8.size(), &render, &options)) {}
    // As a template, this gives way to the constructor above in a call such as Layout(fonts, text, {}, {}).
    template <class = void>
    Layout(const std::vector<gfld_font *> &fonts, std::string_view utf8, const std::vector<gfld_span> &spans,
           const RenderOptions &render, const LayoutOptions &options = {})
        : Owner(make(gfld_layout_new_with_spans, fonts.data(), fonts.size(), utf8.data(), utf8.size(), spans.data(),
                     sizeof(gfld_span), spans.size(), &render, &options)) {}

    gfld_layout_info info() const { return record<gfld_layout_info>(gfld_layout_get_info, get()); }
    std::vector<gfld_layout_line> lines() const { return records<gfld_layout_line>(gfld_layout_get_lines, get()); }
    std::vector<gfld_layout_glyph> glyphs() const { return records<gfld_layout_glyph>(gfld_layout_get_glyphs, get()); }
    std::vector<gfld_placed_box> inline_boxes() const {
        return records<gfld_placed_box>(gfld_layout_get_inline_boxes, get());
    }
    gfld_caret caret(uint32_t offset) const { return record<gfld_caret>(gfld_layout_get_caret, get(), offset); }
    uint32_t hit_test(float x, float y) const {
        uint32_t offset = 0;
        check(gfld_layout_hit_test(get(), x, y, &offset));
        return offset;
    }
    std::vector<gfld_rect> selection(uint32_t start, uint32_t end) const {
        return list<gfld_rect>(gfld_layout_get_selection, get(), start, end);
    }
    void draw(const Cache &cache, float x, float y, const gfld_canvas &canvas, const Paint &paint = {},
              const Decoration &decoration = {}) const {
        check(gfld_layout_draw(get(), cache, &decoration, x, y, &paint, &canvas));
    }
    std::vector<gfld_quad> quads(const gfld_atlas *atlas, float x, float y, const QuadOptions &options = {},
                                 const Decoration &decoration = {}) const {
        return records<gfld_quad>(gfld_layout_get_quads, get(), atlas, &decoration, x, y, &options);
    }
    std::vector<gfld_quad> quads(gfld_dynamic_atlas *atlas, float x, float y, const QuadOptions &options = {},
                                 const Decoration &decoration = {}) const {
        return records<gfld_quad>(gfld_layout_get_dynamic_quads, get(), atlas, &decoration, x, y, &options);
    }
    std::vector<gfld_field_quad> quads(gfld_field_buffer *buffer, float x, float y, const QuadOptions &options = {},
                                       const Decoration &decoration = {}) const {
        return records<gfld_field_quad>(gfld_layout_get_field_quads, get(), buffer, &decoration, x, y, &options);
    }
};

class DynamicAtlas : public Owner<gfld_dynamic_atlas, gfld_dynamic_atlas_free> {
  public:
    explicit DynamicAtlas(const TextureOptions &texture = {}, const DynamicAtlasOptions &options = {})
        : Owner(make(gfld_dynamic_atlas_new, &texture, &options)) {}

    gfld_atlas_glyph add(const Font &font, uint32_t glyph) {
        return record<gfld_atlas_glyph>(gfld_dynamic_atlas_add, get(), font, glyph);
    }
    gfld_atlas_bitmap add_bitmap(const Font &font, uint32_t glyph, const RenderOptions &options, float x, float y) {
        return record<gfld_atlas_bitmap>(gfld_dynamic_atlas_add_bitmap, get(), font, glyph, &options, x, y);
    }
    gfld_atlas_bitmap add_image(uint64_t key, const gfld_image *image) {
        return record<gfld_atlas_bitmap>(gfld_dynamic_atlas_add_image, get(), key, image);
    }
    // Gives nothing if the image must be added.
    std::optional<gfld_atlas_bitmap> find_image(uint64_t key) {
        gfld_atlas_bitmap found;
        gfld_status status = gfld_dynamic_atlas_find_image(get(), key, &found, sizeof found);
        if (status == GFLD_NOT_FOUND) return std::nullopt;
        check(status);
        return found;
    }
    void clear() { check(gfld_dynamic_atlas_clear(get())); }
    void begin_frame() { check(gfld_dynamic_atlas_begin_frame(get())); }
    gfld_texture_info texture() const { return record<gfld_texture_info>(gfld_dynamic_atlas_get_texture, get()); }
    // The rectangles that changed since the last call.
    std::vector<gfld_box> take_dirty() {
        std::vector<gfld_box> boxes = list<gfld_box>(gfld_dynamic_atlas_get_dirty, get());
        check(gfld_dynamic_atlas_clear_dirty(get()));
        return boxes;
    }
    // What moved since the last call.
    std::vector<gfld_atlas_move> take_moves() {
        std::vector<gfld_atlas_move> moves = records<gfld_atlas_move>(gfld_dynamic_atlas_get_moves, get());
        check(gfld_dynamic_atlas_clear_moves(get()));
        return moves;
    }
};

class FieldBuffer : public Owner<gfld_field_buffer, gfld_field_buffer_free> {
  public:
    // Zeros follow the words, up to a multiple of GFLD_BUFFER_ROW_WORDS. Adding a field may move them.
    struct Words {
        const uint32_t *data;
        size_t count;
    };

    explicit FieldBuffer(const FieldBufferOptions &options = {}) : Owner(make(gfld_field_buffer_new, &options)) {}

    // Gives GFLD_NO_FIELD if the glyph has no ink.
    uint32_t add(const Font &font, uint32_t glyph) {
        uint32_t found = 0;
        check(gfld_field_buffer_add(get(), font, glyph, &found));
        return found;
    }
    Words words() const {
        Words found;
        check(gfld_field_buffer_get_words(get(), &found.data, &found.count));
        return found;
    }
};

}  // namespace glyphfield

#endif
