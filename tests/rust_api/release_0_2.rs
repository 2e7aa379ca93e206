//! Every documented public item that release 0.2 added, generated from its rustdoc JSON. It never changes.

use glyphfield::{Error, ErrorKind, Font, Result, adf, atlas, design, field, glyphs, gpu, hint, image, kern, limits, motion, msdf, painterly, render, rle, shape, spacing, text, trace};
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::panic::UnwindSafe;

// ErrorKind
const _: () = {
    const _: () = assert!(ErrorKind::OutOfMemory as isize == 13);
};

// Font
const _: () = {
    fn glyph_face_hints(it: &Font, glyph: u32) -> Result<&hint::FaceHints> { Font::glyph_face_hints(it, glyph) }
    fn with_kern_options(it: &Font, options: &kern::KernOptions) -> Result<Font> { Font::with_kern_options(it, options) }
    fn pack_with_report(it: &Font, selection: &glyphs::PackSelection<'_>, options: &glyphs::PackOptions, on_glyph: &dyn Fn(u32, Option<&Error>)) -> Result<Vec<u8>> { Font::pack_with_report(it, selection, options, on_glyph) }
    fn picture_kind(it: &Font, glyph: u32) -> Option<glyphs::PictureKind> { Font::picture_kind(it, glyph) }
    fn palette_count(it: &Font) -> u32 { Font::palette_count(it) }
    fn palette(it: &Font, index: u32) -> Result<glyphs::Palette> { Font::palette(it, index) }
    fn strike_sizes(it: &Font) -> Vec<u32> { Font::strike_sizes(it) }
    fn metrics_at(it: &Font, size: f32) -> glyphs::FontMetrics { Font::metrics_at(it, size) }
    fn lacking_characters(it: &Font, text: &str) -> Result<Vec<char>> { Font::lacking_characters(it, text) }
    fn glyphs_to_pack(it: &Font, selection: &glyphs::PackSelection<'_>) -> Result<Vec<u32>> { Font::glyphs_to_pack(it, selection) }
    fn spacer(it: &Font, options: &spacing::SpacingOptions) -> Result<spacing::Spacer> { Font::spacer(it, options) }
};

// adf::AdfOptions
const _: () = {
    fn with_error(it: adf::AdfOptions, error: f32) -> adf::AdfOptions { adf::AdfOptions::with_error(it, error) }
    fn with_range(it: adf::AdfOptions, range: f32) -> adf::AdfOptions { adf::AdfOptions::with_range(it, range) }
};

// atlas::Atlas
const _: () = {
    fn from_fonts(fonts: &[atlas::AtlasFont<'_>], options: &atlas::AtlasOptions) -> Result<atlas::Atlas> { atlas::Atlas::from_fonts(fonts, options) }
    fn from_fonts_with_progress(fonts: &[atlas::AtlasFont<'_>], options: &atlas::AtlasOptions, on_glyph: &(dyn Fn() + Sync)) -> Result<atlas::Atlas> { atlas::Atlas::from_fonts_with_progress(fonts, options, on_glyph) }
    fn records(it: &atlas::Atlas, font: u32, glyph: u32) -> &[atlas::AtlasGlyph] { atlas::Atlas::records(it, font, glyph) }
    fn skipped(it: &atlas::Atlas) -> &[atlas::SkippedGlyph] { atlas::Atlas::skipped(it) }
    fn size(it: &atlas::Atlas) -> f32 { atlas::Atlas::size(it) }
    fn outer_padding(it: &atlas::Atlas) -> atlas::Padding { atlas::Atlas::outer_padding(it) }
    fn grid(it: &atlas::Atlas) -> Option<atlas::AtlasGrid> { atlas::Atlas::grid(it) }
};

// atlas::AtlasBitmap
const _: () = {
    fn traits(it: atlas::AtlasBitmap) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: atlas::AtlasBitmap) {
        let _: image::PixelBox = it.place;
        let _: image::PixelBox = it.pixels;
        let _: atlas::Content = it.content;
    }
};

// atlas::AtlasFont
const _: () = {
    fn traits<'a>(it: atlas::AtlasFont<'a>) -> impl Clone + Copy + Debug + Send + Sync + Unpin { it }
    fn public_fields<'a>(it: atlas::AtlasFont<'a>) {
        let _: &'a Font = it.font;
        let _: &'a [u32] = it.glyphs;
        let _: f32 = it.scale;
    }
    fn new<'a>(font: &'a Font, glyphs: &'a [u32]) -> atlas::AtlasFont<'a> { atlas::AtlasFont::new(font, glyphs) }
    fn with_scale<'a>(it: atlas::AtlasFont<'a>, scale: f32) -> atlas::AtlasFont<'a> { atlas::AtlasFont::with_scale(it, scale) }
};

// atlas::AtlasGlyph
const _: () = {
    fn public_fields(it: atlas::AtlasGlyph) {
        let _: u32 = it.font;
        let _: bool = it.is_color;
    }
};

// atlas::AtlasGrid
const _: () = {
    fn traits(it: atlas::AtlasGrid) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: atlas::AtlasGrid) {
        let _: u32 = it.cell_width;
        let _: u32 = it.cell_height;
        let _: u32 = it.columns;
        let _: u32 = it.rows;
        let _: atlas::Axes = it.fixed_origin;
        let _: shape::Point = it.origin;
        let _: bool = it.is_cut;
    }
};

// atlas::AtlasMove
const _: () = {
    fn traits(it: atlas::AtlasMove) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: atlas::AtlasMove) {
        let _: u64 = it.id;
        let _: bool = it.is_image;
        let _: image::PixelBox = it.old_place;
        let _: image::PixelBox = it.new_place;
    }
};

// atlas::AtlasOptions
const _: () = {
    fn public_fields(it: atlas::AtlasOptions) {
        let _: bool = it.fits_size;
        let _: atlas::Unit = it.range_unit;
        let _: atlas::Padding = it.inner_padding;
        let _: atlas::Padding = it.outer_padding;
        let _: f32 = it.miter_limit;
        let _: atlas::Axes = it.alignment;
        let _: bool = it.shares_borders;
        let _: bool = it.is_single_page;
        let _: Option<atlas::GridOptions> = it.grid;
        let _: bool = it.skips_faulty_glyphs;
    }
    fn with_size(it: atlas::AtlasOptions, size: f32) -> atlas::AtlasOptions { atlas::AtlasOptions::with_size(it, size) }
    fn with_fits_size(it: atlas::AtlasOptions, fits_size: bool) -> atlas::AtlasOptions { atlas::AtlasOptions::with_fits_size(it, fits_size) }
    fn with_texture(it: atlas::AtlasOptions, texture: msdf::TextureOptions) -> atlas::AtlasOptions { atlas::AtlasOptions::with_texture(it, texture) }
    fn with_range_unit(it: atlas::AtlasOptions, range_unit: atlas::Unit) -> atlas::AtlasOptions { atlas::AtlasOptions::with_range_unit(it, range_unit) }
    fn with_padding(it: atlas::AtlasOptions, padding: u32) -> atlas::AtlasOptions { atlas::AtlasOptions::with_padding(it, padding) }
    fn with_inner_padding(it: atlas::AtlasOptions, inner_padding: atlas::Padding) -> atlas::AtlasOptions { atlas::AtlasOptions::with_inner_padding(it, inner_padding) }
    fn with_outer_padding(it: atlas::AtlasOptions, outer_padding: atlas::Padding) -> atlas::AtlasOptions { atlas::AtlasOptions::with_outer_padding(it, outer_padding) }
    fn with_miter_limit(it: atlas::AtlasOptions, miter_limit: f32) -> atlas::AtlasOptions { atlas::AtlasOptions::with_miter_limit(it, miter_limit) }
    fn with_alignment(it: atlas::AtlasOptions, alignment: atlas::Axes) -> atlas::AtlasOptions { atlas::AtlasOptions::with_alignment(it, alignment) }
    fn with_spacing(it: atlas::AtlasOptions, spacing: u32) -> atlas::AtlasOptions { atlas::AtlasOptions::with_spacing(it, spacing) }
    fn with_shares_borders(it: atlas::AtlasOptions, shares_borders: bool) -> atlas::AtlasOptions { atlas::AtlasOptions::with_shares_borders(it, shares_borders) }
    fn with_dimensions(it: atlas::AtlasOptions, dimensions: atlas::Dimensions) -> atlas::AtlasOptions { atlas::AtlasOptions::with_dimensions(it, dimensions) }
    fn with_width(it: atlas::AtlasOptions, width: u32) -> atlas::AtlasOptions { atlas::AtlasOptions::with_width(it, width) }
    fn with_height(it: atlas::AtlasOptions, height: u32) -> atlas::AtlasOptions { atlas::AtlasOptions::with_height(it, height) }
    fn with_is_single_page(it: atlas::AtlasOptions, is_single_page: bool) -> atlas::AtlasOptions { atlas::AtlasOptions::with_is_single_page(it, is_single_page) }
    fn with_grid(it: atlas::AtlasOptions, grid: Option<atlas::GridOptions>) -> atlas::AtlasOptions { atlas::AtlasOptions::with_grid(it, grid) }
    fn with_skips_faulty_glyphs(it: atlas::AtlasOptions, skips_faulty_glyphs: bool) -> atlas::AtlasOptions { atlas::AtlasOptions::with_skips_faulty_glyphs(it, skips_faulty_glyphs) }
    fn with_threads(it: atlas::AtlasOptions, threads: u32) -> atlas::AtlasOptions { atlas::AtlasOptions::with_threads(it, threads) }
};

// atlas::Axes
const _: () = {
    fn traits(it: atlas::Axes) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(atlas::Axes::Both as isize == 0);
    const _: () = assert!(atlas::Axes::Horizontal as isize == 1);
    const _: () = assert!(atlas::Axes::Vertical as isize == 2);
    const _: () = assert!(atlas::Axes::None as isize == 3);
    fn variants(it: atlas::Axes) { match it { atlas::Axes::Both | atlas::Axes::Horizontal | atlas::Axes::Vertical | atlas::Axes::None => {} } }
    fn has_x(it: atlas::Axes) -> bool { atlas::Axes::has_x(it) }
    fn has_y(it: atlas::Axes) -> bool { atlas::Axes::has_y(it) }
};

// atlas::Content
const _: () = {
    fn traits(it: atlas::Content) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(atlas::Content::Coverage as isize == 0);
    const _: () = assert!(atlas::Content::Lcd as isize == 1);
    const _: () = assert!(atlas::Content::Color as isize == 2);
    const _: () = assert!(atlas::Content::Distance as isize == 3);
    const _: () = assert!(atlas::Content::Solid as isize == 4);
};

// atlas::Dimensions
const _: () = {
    const _: () = assert!(atlas::Dimensions::AnySquare as isize == 5);
    const _: () = assert!(atlas::Dimensions::EvenSquare as isize == 6);
};

// atlas::DynamicAtlas
const _: () = {
    fn add_bitmap(it: &mut atlas::DynamicAtlas, font: &Font, glyph: u32, options: &render::RenderOptions, position: shape::Point) -> Result<atlas::AtlasBitmap> { atlas::DynamicAtlas::add_bitmap(it, font, glyph, options, position) }
    fn add_image(it: &mut atlas::DynamicAtlas, key: u64, image: &image::Image) -> Result<atlas::AtlasBitmap> { atlas::DynamicAtlas::add_image(it, key, image) }
    fn find_image(it: &mut atlas::DynamicAtlas, key: u64) -> Result<Option<atlas::AtlasBitmap>> { atlas::DynamicAtlas::find_image(it, key) }
    fn remove_image(it: &mut atlas::DynamicAtlas, key: u64) -> bool { atlas::DynamicAtlas::remove_image(it, key) }
    fn clear(it: &mut atlas::DynamicAtlas) { atlas::DynamicAtlas::clear(it) }
    fn moves(it: &atlas::DynamicAtlas) -> &[atlas::AtlasMove] { atlas::DynamicAtlas::moves(it) }
    fn clear_moves(it: &mut atlas::DynamicAtlas) { atlas::DynamicAtlas::clear_moves(it) }
};

// atlas::DynamicAtlasOptions
const _: () = {
    fn public_fields(it: atlas::DynamicAtlasOptions) {
        let _: bool = it.compacts;
        let _: u32 = it.phases;
    }
    fn with_size(it: atlas::DynamicAtlasOptions, size: f32) -> atlas::DynamicAtlasOptions { atlas::DynamicAtlasOptions::with_size(it, size) }
    fn with_texture(it: atlas::DynamicAtlasOptions, texture: msdf::TextureOptions) -> atlas::DynamicAtlasOptions { atlas::DynamicAtlasOptions::with_texture(it, texture) }
    fn with_padding(it: atlas::DynamicAtlasOptions, padding: u32) -> atlas::DynamicAtlasOptions { atlas::DynamicAtlasOptions::with_padding(it, padding) }
    fn with_width(it: atlas::DynamicAtlasOptions, width: u32) -> atlas::DynamicAtlasOptions { atlas::DynamicAtlasOptions::with_width(it, width) }
    fn with_height(it: atlas::DynamicAtlasOptions, height: u32) -> atlas::DynamicAtlasOptions { atlas::DynamicAtlasOptions::with_height(it, height) }
    fn with_max_side(it: atlas::DynamicAtlasOptions, max_side: u32) -> atlas::DynamicAtlasOptions { atlas::DynamicAtlasOptions::with_max_side(it, max_side) }
    fn with_evicts(it: atlas::DynamicAtlasOptions, evicts: bool) -> atlas::DynamicAtlasOptions { atlas::DynamicAtlasOptions::with_evicts(it, evicts) }
    fn with_compacts(it: atlas::DynamicAtlasOptions, compacts: bool) -> atlas::DynamicAtlasOptions { atlas::DynamicAtlasOptions::with_compacts(it, compacts) }
    fn with_phases(it: atlas::DynamicAtlasOptions, phases: u32) -> atlas::DynamicAtlasOptions { atlas::DynamicAtlasOptions::with_phases(it, phases) }
};

// atlas::GridOptions
const _: () = {
    fn traits(it: atlas::GridOptions) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: atlas::GridOptions) {
        let _: u32 = it.columns;
        let _: atlas::Dimensions = it.cell_dimensions;
        let _: u32 = it.cell_width;
        let _: u32 = it.cell_height;
        let _: atlas::Axes = it.fixed_origin;
    }
    fn with_columns(it: atlas::GridOptions, columns: u32) -> atlas::GridOptions { atlas::GridOptions::with_columns(it, columns) }
    fn with_cell_dimensions(it: atlas::GridOptions, cell_dimensions: atlas::Dimensions) -> atlas::GridOptions { atlas::GridOptions::with_cell_dimensions(it, cell_dimensions) }
    fn with_cell_width(it: atlas::GridOptions, cell_width: u32) -> atlas::GridOptions { atlas::GridOptions::with_cell_width(it, cell_width) }
    fn with_cell_height(it: atlas::GridOptions, cell_height: u32) -> atlas::GridOptions { atlas::GridOptions::with_cell_height(it, cell_height) }
    fn with_fixed_origin(it: atlas::GridOptions, fixed_origin: atlas::Axes) -> atlas::GridOptions { atlas::GridOptions::with_fixed_origin(it, fixed_origin) }
};

// atlas::Padding
const _: () = {
    fn traits(it: atlas::Padding) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: atlas::Padding) {
        let _: f32 = it.left;
        let _: f32 = it.bottom;
        let _: f32 = it.right;
        let _: f32 = it.top;
        let _: atlas::Unit = it.unit;
        let _ = atlas::Padding { left: it.left, bottom: it.bottom, right: it.right, top: it.top, unit: it.unit };
    }
    fn uniform(width: f32, unit: atlas::Unit) -> atlas::Padding { atlas::Padding::uniform(width, unit) }
};

// atlas::SkippedGlyph
const _: () = {
    fn traits(it: atlas::SkippedGlyph) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: atlas::SkippedGlyph) {
        let _: u32 = it.font;
        let _: u32 = it.glyph;
        let _: Error = it.error;
    }
};

// atlas::Unit
const _: () = {
    fn traits(it: atlas::Unit) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(atlas::Unit::Texels as isize == 0);
    const _: () = assert!(atlas::Unit::Ems as isize == 1);
};

// design::Nib
const _: () = {
    fn with_shape(it: design::Nib, shape: design::NibShape) -> design::Nib { design::Nib::with_shape(it, shape) }
    fn with_thickness(it: design::Nib, thickness: f32) -> design::Nib { design::Nib::with_thickness(it, thickness) }
};

// design::Part
const _: () = {
    fn with_source(it: design::Part, source: design::Source) -> design::Part { design::Part::with_source(it, source) }
    fn with_transform(it: design::Part, transform: shape::Transform) -> design::Part { design::Part::with_transform(it, transform) }
    fn with_operation(it: design::Part, operation: design::Operation) -> design::Part { design::Part::with_operation(it, operation) }
};

// design::Stroke
const _: () = {
    fn fitted(points: &[design::StrokePoint], width: f32, tolerance: f32) -> Result<design::Stroke> { design::Stroke::fitted(points, width, tolerance) }
};

// field::BitmapOptions
const _: () = {
    fn with_threshold(it: field::BitmapOptions, threshold: f32) -> field::BitmapOptions { field::BitmapOptions::with_threshold(it, threshold) }
    fn with_invert(it: field::BitmapOptions, invert: bool) -> field::BitmapOptions { field::BitmapOptions::with_invert(it, invert) }
    fn with_speck_area(it: field::BitmapOptions, speck_area: u32) -> field::BitmapOptions { field::BitmapOptions::with_speck_area(it, speck_area) }
};

// field::Query
const _: () = {
    fn with_reach(it: field::Query, reach: f32) -> field::Query { field::Query::with_reach(it, reach) }
    fn with_detail(it: field::Query, detail: f32) -> field::Query { field::Query::with_detail(it, detail) }
};

// glyphs::CacheOptions
const _: () = {
    fn with_budget(it: glyphs::CacheOptions, budget: usize) -> glyphs::CacheOptions { glyphs::CacheOptions::with_budget(it, budget) }
    fn with_phases(it: glyphs::CacheOptions, phases: u32) -> glyphs::CacheOptions { glyphs::CacheOptions::with_phases(it, phases) }
    fn with_derive_phases(it: glyphs::CacheOptions, derive_phases: bool) -> glyphs::CacheOptions { glyphs::CacheOptions::with_derive_phases(it, derive_phases) }
};

// glyphs::PackOptions
const _: () = {
    fn public_fields(it: glyphs::PackOptions) {
        let _: bool = it.skips_faulty_glyphs;
        let _: bool = it.compact;
        let _: bool = it.shares_components;
        let _: u32 = it.format_version;
    }
    fn with_error(it: glyphs::PackOptions, error: f32) -> glyphs::PackOptions { glyphs::PackOptions::with_error(it, error) }
    fn with_range(it: glyphs::PackOptions, range: f32) -> glyphs::PackOptions { glyphs::PackOptions::with_range(it, range) }
    fn with_hints(it: glyphs::PackOptions, hints: bool) -> glyphs::PackOptions { glyphs::PackOptions::with_hints(it, hints) }
    fn with_kerning(it: glyphs::PackOptions, kerning: glyphs::KerningSource) -> glyphs::PackOptions { glyphs::PackOptions::with_kerning(it, kerning) }
    fn with_skips_faulty_glyphs(it: glyphs::PackOptions, skips_faulty_glyphs: bool) -> glyphs::PackOptions { glyphs::PackOptions::with_skips_faulty_glyphs(it, skips_faulty_glyphs) }
    fn with_compact(it: glyphs::PackOptions, compact: bool) -> glyphs::PackOptions { glyphs::PackOptions::with_compact(it, compact) }
    fn with_shares_components(it: glyphs::PackOptions, shares_components: bool) -> glyphs::PackOptions { glyphs::PackOptions::with_shares_components(it, shares_components) }
    fn with_format_version(it: glyphs::PackOptions, format_version: u32) -> glyphs::PackOptions { glyphs::PackOptions::with_format_version(it, format_version) }
};

// glyphs::PackSelection
const _: () = {
    fn traits<'a>(it: glyphs::PackSelection<'a>) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields<'a>(it: glyphs::PackSelection<'a>) {
        let _: &'a [u32] = it.glyphs;
        let _: &'a str = it.text;
        let _: &'a str = it.features;
    }
    fn with_glyphs<'a>(it: glyphs::PackSelection<'a>, glyphs: &'a [u32]) -> glyphs::PackSelection<'a> { glyphs::PackSelection::with_glyphs(it, glyphs) }
    fn with_text<'a>(it: glyphs::PackSelection<'a>, text: &'a str) -> glyphs::PackSelection<'a> { glyphs::PackSelection::with_text(it, text) }
    fn with_features<'a>(it: glyphs::PackSelection<'a>, features: &'a str) -> glyphs::PackSelection<'a> { glyphs::PackSelection::with_features(it, features) }
};

// glyphs::Palette
const _: () = {
    fn traits(it: glyphs::Palette) -> impl Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: glyphs::Palette) {
        let _: Vec<[u8; 4]> = it.colors;
        let _: bool = it.is_for_light;
        let _: bool = it.is_for_dark;
    }
};

// glyphs::PictureKind
const _: () = {
    fn traits(it: glyphs::PictureKind) -> impl Clone + Copy + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(glyphs::PictureKind::Color as isize == 0);
    const _: () = assert!(glyphs::PictureKind::Mask as isize == 1);
};

// gpu::AnyAtlas
const _: () = {
    fn traits<'a>(it: gpu::AnyAtlas<'a>) -> impl From<&'a atlas::Atlas> + From<&'a mut atlas::DynamicAtlas> + RefUnwindSafe + Send + Sync + Unpin { it }
    fn static_variant<'a>() -> fn(&'a atlas::Atlas) -> gpu::AnyAtlas<'a> { gpu::AnyAtlas::Static }
    fn dynamic_variant<'a>() -> fn(&'a mut atlas::DynamicAtlas) -> gpu::AnyAtlas<'a> { gpu::AnyAtlas::Dynamic }
    fn variants<'a>(it: gpu::AnyAtlas<'a>) { match it { gpu::AnyAtlas::Static(..) | gpu::AnyAtlas::Dynamic(..) | _ => {} } }
};

// gpu::FieldBuffer
const _: () = {
    fn traits(it: gpu::FieldBuffer) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn new(options: &gpu::FieldBufferOptions) -> Result<gpu::FieldBuffer> { gpu::FieldBuffer::new(options) }
    fn add(it: &mut gpu::FieldBuffer, font: &Font, glyph: u32) -> Result<Option<u32>> { gpu::FieldBuffer::add(it, font, glyph) }
    fn add_shape(it: &mut gpu::FieldBuffer, shape: &shape::Shape) -> Result<Option<u32>> { gpu::FieldBuffer::add_shape(it, shape) }
    fn words(it: &gpu::FieldBuffer) -> &[u32] { gpu::FieldBuffer::words(it) }
    fn rows(it: &gpu::FieldBuffer) -> &[u32] { gpu::FieldBuffer::rows(it) }
};

// gpu::FieldBufferOptions
const _: () = {
    fn traits(it: gpu::FieldBufferOptions) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: gpu::FieldBufferOptions) {
        let _: f32 = it.range;
    }
    fn with_range(it: gpu::FieldBufferOptions, range: f32) -> gpu::FieldBufferOptions { gpu::FieldBufferOptions::with_range(it, range) }
};

// gpu::FieldQuad
const _: () = {
    fn traits(it: gpu::FieldQuad) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: gpu::FieldQuad) {
        let _: shape::Transform = it.transform;
        let _: f32 = it.left;
        let _: f32 = it.right;
        let _: f32 = it.embolden;
        let _: f32 = it.effect_size;
        let _: u32 = it.field;
        let _: render::Effect = it.effect;
        let _: [u8; 4] = it.color;
        let _: Option<u32> = it.cluster;
    }
    fn new(field: u32, transform: shape::Transform, color: [u8; 4]) -> gpu::FieldQuad { gpu::FieldQuad::new(field, transform, color) }
};

// gpu::Quad
const _: () = {
    fn traits(it: gpu::Quad) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: gpu::Quad) {
        let _: [shape::Point; 4] = it.corners;
        let _: shape::Rect = it.texels;
        let _: shape::Rect = it.uv;
        let _: u32 = it.page;
        let _: atlas::Content = it.content;
        let _: [u8; 4] = it.color;
        let _: f32 = it.distance_scale;
        let _: f32 = it.distance_offset;
        let _: render::Effect = it.effect;
        let _: f32 = it.effect_size;
        let _: Option<u32> = it.cluster;
    }
};

// gpu::QuadOptions
const _: () = {
    fn traits(it: gpu::QuadOptions) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: gpu::QuadOptions) {
        let _: [u8; 4] = it.color;
        let _: gpu::Selection = it.selection;
        let _: bool = it.skips_missing;
    }
    fn with_color(it: gpu::QuadOptions, color: [u8; 4]) -> gpu::QuadOptions { gpu::QuadOptions::with_color(it, color) }
    fn with_selection(it: gpu::QuadOptions, selection: gpu::Selection) -> gpu::QuadOptions { gpu::QuadOptions::with_selection(it, selection) }
    fn with_skips_missing(it: gpu::QuadOptions, skips_missing: bool) -> gpu::QuadOptions { gpu::QuadOptions::with_skips_missing(it, skips_missing) }
};

// gpu::Selection
const _: () = {
    fn traits(it: gpu::Selection) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(gpu::Selection::All as isize == 0);
    const _: () = assert!(gpu::Selection::Outlines as isize == 1);
    const _: () = assert!(gpu::Selection::Pictures as isize == 2);
};

const _: usize = gpu::FIELD_ROW_WORDS;
const _: () = assert!(gpu::FIELD_ROW_WORDS == 2_048);

// image::Paint
const _: () = {
    fn with_color(it: image::Paint, color: [u8; 4]) -> image::Paint { image::Paint::with_color(it, color) }
    fn with_blend(it: image::Paint, blend: image::Blend) -> image::Paint { image::Paint::with_blend(it, blend) }
    fn with_linear_light(it: image::Paint, linear_light: bool) -> image::Paint { image::Paint::with_linear_light(it, linear_light) }
};

// kern::GlyphSectors
const _: () = {
    fn traits(it: kern::GlyphSectors) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: kern::GlyphSectors) {
        let _: u32 = it.glyph;
        let _: [f32; 8] = it.left;
        let _: [f32; 8] = it.right;
        let _ = kern::GlyphSectors { glyph: it.glyph, left: it.left, right: it.right };
    }
};

// kern::KernOptions
const _: () = {
    fn public_fields(it: kern::KernOptions) {
        let _: Vec<glyphs::KerningPair> = it.overrides;
        let _: Vec<glyphs::KerningPair> = it.examples;
        let _: Vec<kern::GlyphSectors> = it.sectors;
    }
    fn with_method(it: kern::KernOptions, method: kern::Method) -> kern::KernOptions { kern::KernOptions::with_method(it, method) }
    fn with_tightness(it: kern::KernOptions, tightness: f32) -> kern::KernOptions { kern::KernOptions::with_tightness(it, tightness) }
    fn with_min_gap(it: kern::KernOptions, min_gap: f32) -> kern::KernOptions { kern::KernOptions::with_min_gap(it, min_gap) }
    fn with_threshold(it: kern::KernOptions, threshold: f32) -> kern::KernOptions { kern::KernOptions::with_threshold(it, threshold) }
    fn with_scripts(it: kern::KernOptions, scripts: Vec<kern::Script>) -> kern::KernOptions { kern::KernOptions::with_scripts(it, scripts) }
    fn with_overrides(it: kern::KernOptions, overrides: Vec<glyphs::KerningPair>) -> kern::KernOptions { kern::KernOptions::with_overrides(it, overrides) }
    fn with_examples(it: kern::KernOptions, examples: Vec<glyphs::KerningPair>) -> kern::KernOptions { kern::KernOptions::with_examples(it, examples) }
    fn with_sectors(it: kern::KernOptions, sectors: Vec<kern::GlyphSectors>) -> kern::KernOptions { kern::KernOptions::with_sectors(it, sectors) }
};

const _: usize = limits::MAX_BITMAP_COMPONENTS;
const _: () = assert!(limits::MAX_BITMAP_COMPONENTS >= 256);
const _: usize = limits::MAX_BUFFER_CURVES;
const _: () = assert!(limits::MAX_BUFFER_CURVES >= 16_384);
const _: f32 = limits::MAX_BUFFER_RANGE;
const _: () = assert!(limits::MAX_BUFFER_RANGE >= 1024.0);
const _: usize = limits::MAX_BUFFER_WORDS;
const _: () = assert!(limits::MAX_BUFFER_WORDS >= 33_554_432);
const _: () = assert!(limits::MAX_CROSSINGS >= 4_194_304);
const _: usize = limits::MAX_ELLIPSIS_BYTES;
const _: () = assert!(limits::MAX_ELLIPSIS_BYTES >= 256);
const _: usize = limits::MAX_FILL_COMPARISONS;
const _: () = assert!(limits::MAX_FILL_COMPARISONS >= 67_108_864);
const _: usize = limits::MAX_FILL_CROSSINGS;
const _: () = assert!(limits::MAX_FILL_CROSSINGS >= 4_194_304);
const _: usize = limits::MAX_FILL_POINTS;
const _: () = assert!(limits::MAX_FILL_POINTS >= 8_388_608);
const _: usize = limits::MAX_GRADIENT_STOPS;
const _: () = assert!(limits::MAX_GRADIENT_STOPS >= 65_536);
const _: usize = limits::MAX_MARKED_NODES;
const _: () = assert!(limits::MAX_MARKED_NODES >= 41_943_040);
const _: usize = limits::MAX_MARK_SETS;
const _: () = assert!(limits::MAX_MARK_SETS >= 64);
const _: () = assert!(limits::MAX_OVERLAPPING_SEGMENTS >= 2_097_152);
const _: usize = limits::MAX_PAINTS;
const _: () = assert!(limits::MAX_PAINTS >= 16_384);
const _: usize = limits::MAX_PAINT_DEPTH;
const _: () = assert!(limits::MAX_PAINT_DEPTH >= 64);
const _: u64 = limits::MAX_PAINT_PIXELS;
const _: () = assert!(limits::MAX_PAINT_PIXELS >= 1_073_741_824);
const _: usize = limits::MAX_PAINT_POINTS;
const _: () = assert!(limits::MAX_PAINT_POINTS >= 4_194_304);
const _: () = assert!(limits::MAX_PATH_COMMANDS >= 524_288);
const _: u32 = limits::MAX_PICTURE_EMS;
const _: () = assert!(limits::MAX_PICTURE_EMS >= 32);
const _: usize = limits::MAX_SPANS;
const _: () = assert!(limits::MAX_SPANS >= 1_048_576);
const _: u32 = limits::MAX_STRIKE_SIDE;
const _: () = assert!(limits::MAX_STRIKE_SIDE >= 2_048);
const _: f32 = limits::MAX_VORTEX_SPIN;
const _: () = assert!(limits::MAX_VORTEX_SPIN >= 40.0);
const _: usize = limits::MAX_VORTICES;
const _: () = assert!(limits::MAX_VORTICES >= 64);
const _: f32 = limits::MIN_BUFFER_RANGE;
const _: () = assert!(limits::MIN_BUFFER_RANGE <= 0.03125);

// motion::BodyOptions
const _: () = {
    fn with_position(it: motion::BodyOptions, position: shape::Point) -> motion::BodyOptions { motion::BodyOptions::with_position(it, position) }
    fn with_angle(it: motion::BodyOptions, angle: f32) -> motion::BodyOptions { motion::BodyOptions::with_angle(it, angle) }
    fn with_velocity(it: motion::BodyOptions, velocity: shape::Point) -> motion::BodyOptions { motion::BodyOptions::with_velocity(it, velocity) }
    fn with_spin(it: motion::BodyOptions, spin: f32) -> motion::BodyOptions { motion::BodyOptions::with_spin(it, spin) }
    fn with_softness(it: motion::BodyOptions, softness: f32) -> motion::BodyOptions { motion::BodyOptions::with_softness(it, softness) }
    fn with_bounce(it: motion::BodyOptions, bounce: f32) -> motion::BodyOptions { motion::BodyOptions::with_bounce(it, bounce) }
    fn with_friction(it: motion::BodyOptions, friction: f32) -> motion::BodyOptions { motion::BodyOptions::with_friction(it, friction) }
    fn with_is_fixed(it: motion::BodyOptions, is_fixed: bool) -> motion::BodyOptions { motion::BodyOptions::with_is_fixed(it, is_fixed) }
};

// motion::LevelSet
const _: () = {
    fn set_vortices(it: &mut motion::LevelSet, vortices: &[motion::Vortex]) -> Result<()> { motion::LevelSet::set_vortices(it, vortices) }
    fn stir(it: &mut motion::LevelSet, vortices: &[motion::Vortex]) -> Result<()> { motion::LevelSet::stir(it, vortices) }
};

// motion::LevelSetOptions
const _: () = {
    fn public_fields(it: motion::LevelSetOptions) {
        let _: f32 = it.weight;
        let _: f32 = it.viscosity;
    }
    fn with_growth(it: motion::LevelSetOptions, growth: f32) -> motion::LevelSetOptions { motion::LevelSetOptions::with_growth(it, growth) }
    fn with_melting(it: motion::LevelSetOptions, melting: f32) -> motion::LevelSetOptions { motion::LevelSetOptions::with_melting(it, melting) }
    fn with_roughness(it: motion::LevelSetOptions, roughness: f32) -> motion::LevelSetOptions { motion::LevelSetOptions::with_roughness(it, roughness) }
    fn with_weight(it: motion::LevelSetOptions, weight: f32) -> motion::LevelSetOptions { motion::LevelSetOptions::with_weight(it, weight) }
    fn with_viscosity(it: motion::LevelSetOptions, viscosity: f32) -> motion::LevelSetOptions { motion::LevelSetOptions::with_viscosity(it, viscosity) }
};

// motion::ParticleOptions
const _: () = {
    fn public_fields(it: motion::ParticleOptions) {
        let _: f32 = it.repulsion;
        let _: f32 = it.clearance;
    }
    fn with_attraction(it: motion::ParticleOptions, attraction: f32) -> motion::ParticleOptions { motion::ParticleOptions::with_attraction(it, attraction) }
    fn with_wind(it: motion::ParticleOptions, wind: shape::Point) -> motion::ParticleOptions { motion::ParticleOptions::with_wind(it, wind) }
    fn with_drag(it: motion::ParticleOptions, drag: f32) -> motion::ParticleOptions { motion::ParticleOptions::with_drag(it, drag) }
    fn with_jitter(it: motion::ParticleOptions, jitter: f32) -> motion::ParticleOptions { motion::ParticleOptions::with_jitter(it, jitter) }
    fn with_repulsion(it: motion::ParticleOptions, repulsion: f32) -> motion::ParticleOptions { motion::ParticleOptions::with_repulsion(it, repulsion) }
    fn with_clearance(it: motion::ParticleOptions, clearance: f32) -> motion::ParticleOptions { motion::ParticleOptions::with_clearance(it, clearance) }
};

// motion::Vortex
const _: () = {
    fn traits(it: motion::Vortex) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: motion::Vortex) {
        let _: shape::Point = it.centre;
        let _: f32 = it.radius;
        let _: f32 = it.spin;
    }
    const fn new(centre: shape::Point, radius: f32, spin: f32) -> motion::Vortex { motion::Vortex::new(centre, radius, spin) }
};

// msdf::Texture
const _: () = {
    fn range_middle(it: &msdf::Texture) -> f32 { msdf::Texture::range_middle(it) }
    fn edge_value(it: &msdf::Texture) -> f32 { msdf::Texture::edge_value(it) }
};

// msdf::TextureKind
const _: () = {
    const _: () = assert!(msdf::TextureKind::Color as isize == 6);
};

// msdf::TextureOptions
const _: () = {
    fn public_fields(it: msdf::TextureOptions) {
        let _: f32 = it.range_middle;
        let _: u16 = it.palette;
        let _: [u8; 3] = it.foreground;
    }
    fn with_kind(it: msdf::TextureOptions, kind: msdf::TextureKind) -> msdf::TextureOptions { msdf::TextureOptions::with_kind(it, kind) }
    fn with_range(it: msdf::TextureOptions, range: f32) -> msdf::TextureOptions { msdf::TextureOptions::with_range(it, range) }
    fn with_range_middle(it: msdf::TextureOptions, range_middle: f32) -> msdf::TextureOptions { msdf::TextureOptions::with_range_middle(it, range_middle) }
    fn with_is_float(it: msdf::TextureOptions, is_float: bool) -> msdf::TextureOptions { msdf::TextureOptions::with_is_float(it, is_float) }
    fn with_corner_angle(it: msdf::TextureOptions, corner_angle: f32) -> msdf::TextureOptions { msdf::TextureOptions::with_corner_angle(it, corner_angle) }
    fn with_error_correction(it: msdf::TextureOptions, error_correction: bool) -> msdf::TextureOptions { msdf::TextureOptions::with_error_correction(it, error_correction) }
    fn with_fitting(it: msdf::TextureOptions, fitting: msdf::Fitting) -> msdf::TextureOptions { msdf::TextureOptions::with_fitting(it, fitting) }
    fn with_palette(it: msdf::TextureOptions, palette: u16) -> msdf::TextureOptions { msdf::TextureOptions::with_palette(it, palette) }
    fn with_foreground(it: msdf::TextureOptions, foreground: [u8; 3]) -> msdf::TextureOptions { msdf::TextureOptions::with_foreground(it, foreground) }
};

// painterly::MarkKind
const _: () = {
    fn traits(it: painterly::MarkKind) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(painterly::MarkKind::Contours as isize == 0);
    const _: () = assert!(painterly::MarkKind::Hatching as isize == 1);
    const _: () = assert!(painterly::MarkKind::Brush as isize == 2);
};

// painterly::Marks
const _: () = {
    fn traits(it: painterly::Marks) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: painterly::Marks) {
        let _: painterly::MarkKind = it.kind;
        let _: [u8; 4] = it.color;
        let _: f32 = it.outer;
        let _: f32 = it.inner;
        let _: f32 = it.outer_fade;
        let _: f32 = it.inner_fade;
        let _: f32 = it.spacing;
        let _: f32 = it.width;
        let _: f32 = it.length;
        let _: f32 = it.angle;
        let _: f32 = it.phase;
        let _: f32 = it.relief;
        let _: f32 = it.shading;
        let _: f32 = it.light;
        let _: u32 = it.seed;
    }
    fn with_kind(it: painterly::Marks, kind: painterly::MarkKind) -> painterly::Marks { painterly::Marks::with_kind(it, kind) }
    fn with_color(it: painterly::Marks, color: [u8; 4]) -> painterly::Marks { painterly::Marks::with_color(it, color) }
    fn with_outer(it: painterly::Marks, outer: f32) -> painterly::Marks { painterly::Marks::with_outer(it, outer) }
    fn with_inner(it: painterly::Marks, inner: f32) -> painterly::Marks { painterly::Marks::with_inner(it, inner) }
    fn with_outer_fade(it: painterly::Marks, outer_fade: f32) -> painterly::Marks { painterly::Marks::with_outer_fade(it, outer_fade) }
    fn with_inner_fade(it: painterly::Marks, inner_fade: f32) -> painterly::Marks { painterly::Marks::with_inner_fade(it, inner_fade) }
    fn with_spacing(it: painterly::Marks, spacing: f32) -> painterly::Marks { painterly::Marks::with_spacing(it, spacing) }
    fn with_width(it: painterly::Marks, width: f32) -> painterly::Marks { painterly::Marks::with_width(it, width) }
    fn with_length(it: painterly::Marks, length: f32) -> painterly::Marks { painterly::Marks::with_length(it, length) }
    fn with_angle(it: painterly::Marks, angle: f32) -> painterly::Marks { painterly::Marks::with_angle(it, angle) }
    fn with_phase(it: painterly::Marks, phase: f32) -> painterly::Marks { painterly::Marks::with_phase(it, phase) }
    fn with_relief(it: painterly::Marks, relief: f32) -> painterly::Marks { painterly::Marks::with_relief(it, relief) }
    fn with_shading(it: painterly::Marks, shading: f32) -> painterly::Marks { painterly::Marks::with_shading(it, shading) }
    fn with_light(it: painterly::Marks, light: f32) -> painterly::Marks { painterly::Marks::with_light(it, light) }
    fn with_seed(it: painterly::Marks, seed: u32) -> painterly::Marks { painterly::Marks::with_seed(it, seed) }
    const fn new(kind: painterly::MarkKind) -> painterly::Marks { painterly::Marks::new(kind) }
    fn check(it: &painterly::Marks) -> Result<()> { painterly::Marks::check(it) }
};

fn painterly_draw_marks(field: &dyn field::Field, marks: &[painterly::Marks], size: f32, position: shape::Point, canvas: &mut image::Canvas<'_>) -> Result<()> { painterly::draw_marks(field, marks, size, position, canvas) }

// render::FieldSource
const _: () = {
    const _: () = assert!(render::FieldSource::Auto as isize == 2);
};

// render::Hinting
const _: () = {
    const _: () = assert!(render::Hinting::Fallback as isize == 4);
};

// render::Pictures
const _: () = {
    fn traits(it: render::Pictures) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(render::Pictures::Auto as isize == 0);
    const _: () = assert!(render::Pictures::None as isize == 1);
    const _: () = assert!(render::Pictures::Color as isize == 2);
    const _: () = assert!(render::Pictures::All as isize == 3);
};

// render::RenderOptions
const _: () = {
    fn public_fields(it: render::RenderOptions) {
        let _: render::Pictures = it.pictures;
        let _: u16 = it.palette;
    }
    fn with_size(it: render::RenderOptions, size: f32) -> render::RenderOptions { render::RenderOptions::with_size(it, size) }
    fn with_transform(it: render::RenderOptions, transform: shape::Transform) -> render::RenderOptions { render::RenderOptions::with_transform(it, transform) }
    fn with_mode(it: render::RenderOptions, mode: render::PixelMode) -> render::RenderOptions { render::RenderOptions::with_mode(it, mode) }
    fn with_hinting(it: render::RenderOptions, hinting: render::Hinting) -> render::RenderOptions { render::RenderOptions::with_hinting(it, hinting) }
    fn with_source(it: render::RenderOptions, source: render::FieldSource) -> render::RenderOptions { render::RenderOptions::with_source(it, source) }
    fn with_sampling(it: render::RenderOptions, sampling: render::Sampling) -> render::RenderOptions { render::RenderOptions::with_sampling(it, sampling) }
    fn with_ramp(it: render::RenderOptions, ramp: render::Ramp) -> render::RenderOptions { render::RenderOptions::with_ramp(it, ramp) }
    fn with_outside_cutoff(it: render::RenderOptions, outside_cutoff: f32) -> render::RenderOptions { render::RenderOptions::with_outside_cutoff(it, outside_cutoff) }
    fn with_inside_cutoff(it: render::RenderOptions, inside_cutoff: f32) -> render::RenderOptions { render::RenderOptions::with_inside_cutoff(it, inside_cutoff) }
    fn with_gamma(it: render::RenderOptions, gamma: f32) -> render::RenderOptions { render::RenderOptions::with_gamma(it, gamma) }
    fn with_embolden(it: render::RenderOptions, embolden: f32) -> render::RenderOptions { render::RenderOptions::with_embolden(it, embolden) }
    fn with_effect(it: render::RenderOptions, effect: render::Effect) -> render::RenderOptions { render::RenderOptions::with_effect(it, effect) }
    fn with_effect_size(it: render::RenderOptions, effect_size: f32) -> render::RenderOptions { render::RenderOptions::with_effect_size(it, effect_size) }
    fn with_edge_contrast(it: render::RenderOptions, edge_contrast: f32) -> render::RenderOptions { render::RenderOptions::with_edge_contrast(it, edge_contrast) }
    fn with_darkening(it: render::RenderOptions, darkening: f32) -> render::RenderOptions { render::RenderOptions::with_darkening(it, darkening) }
    fn with_cutoffs_follow_size(it: render::RenderOptions, cutoffs_follow_size: bool) -> render::RenderOptions { render::RenderOptions::with_cutoffs_follow_size(it, cutoffs_follow_size) }
    fn with_dropout_control(it: render::RenderOptions, dropout_control: bool) -> render::RenderOptions { render::RenderOptions::with_dropout_control(it, dropout_control) }
    fn with_pictures(it: render::RenderOptions, pictures: render::Pictures) -> render::RenderOptions { render::RenderOptions::with_pictures(it, pictures) }
    fn with_palette(it: render::RenderOptions, palette: u16) -> render::RenderOptions { render::RenderOptions::with_palette(it, palette) }
};

// rle::Filter
const _: () = {
    fn traits(it: rle::Filter) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(rle::Filter::Box as isize == 0);
    const _: () = assert!(rle::Filter::Triangle as isize == 1);
    const _: () = assert!(rle::Filter::Gaussian as isize == 2);
    const _: () = assert!(rle::Filter::Mitchell as isize == 3);
    const _: () = assert!(rle::Filter::CatmullRom as isize == 4);
};

// rle::RleBitmap
const _: () = {
    fn filter_with(it: &rle::RleBitmap, scale: f32, offset: shape::Point, filter: rle::Filter, filter_width: f32) -> Result<image::Image> { rle::RleBitmap::filter_with(it, scale, offset, filter, filter_width) }
};

// spacing::Bearings
const _: () = {
    fn traits(it: spacing::Bearings) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: spacing::Bearings) {
        let _: f32 = it.left;
        let _: f32 = it.right;
        let _ = spacing::Bearings { left: it.left, right: it.right };
    }
};

// spacing::Spacer
const _: () = {
    fn traits(it: spacing::Spacer) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn glyphs(it: &spacing::Spacer) -> Vec<u32> { spacing::Spacer::glyphs(it) }
    fn bearings(it: &spacing::Spacer, glyph: u32) -> Option<spacing::Bearings> { spacing::Spacer::bearings(it, glyph) }
    fn word_space(it: &spacing::Spacer) -> Option<f32> { spacing::Spacer::word_space(it) }
};

// spacing::SpacingOptions
const _: () = {
    fn traits(it: spacing::SpacingOptions) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: spacing::SpacingOptions) {
        let _: f32 = it.tightness;
        let _: bool = it.ignore_widths;
    }
    fn with_tightness(it: spacing::SpacingOptions, tightness: f32) -> spacing::SpacingOptions { spacing::SpacingOptions::with_tightness(it, tightness) }
    fn with_ignore_widths(it: spacing::SpacingOptions, ignore_widths: bool) -> spacing::SpacingOptions { spacing::SpacingOptions::with_ignore_widths(it, ignore_widths) }
};

// text::Caret
const _: () = {
    fn public_fields(it: text::Caret) {
        let _: f32 = it.width;
    }
};

// text::Decoration
const _: () = {
    fn public_fields(it: text::Decoration) {
        let _: f32 = it.stroke_width;
        let _: [u8; 4] = it.stroke_color;
        let _: bool = it.ignore_span_colors;
    }
    fn with_underline(it: text::Decoration, underline: bool) -> text::Decoration { text::Decoration::with_underline(it, underline) }
    fn with_strike_through(it: text::Decoration, strike_through: bool) -> text::Decoration { text::Decoration::with_strike_through(it, strike_through) }
    fn with_shadow_color(it: text::Decoration, shadow_color: [u8; 4]) -> text::Decoration { text::Decoration::with_shadow_color(it, shadow_color) }
    fn with_shadow_offset(it: text::Decoration, shadow_offset: shape::Point) -> text::Decoration { text::Decoration::with_shadow_offset(it, shadow_offset) }
    fn with_shadow_blur(it: text::Decoration, shadow_blur: f32) -> text::Decoration { text::Decoration::with_shadow_blur(it, shadow_blur) }
    fn with_stroke_width(it: text::Decoration, stroke_width: f32) -> text::Decoration { text::Decoration::with_stroke_width(it, stroke_width) }
    fn with_stroke_color(it: text::Decoration, stroke_color: [u8; 4]) -> text::Decoration { text::Decoration::with_stroke_color(it, stroke_color) }
    fn with_ignore_span_colors(it: text::Decoration, ignore_span_colors: bool) -> text::Decoration { text::Decoration::with_ignore_span_colors(it, ignore_span_colors) }
};

// text::Direction
const _: () = {
    const _: () = assert!(text::Direction::TopToBottom as isize == 3);
};

// text::InlineBox
const _: () = {
    fn traits(it: text::InlineBox) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: text::InlineBox) {
        let _: f32 = it.width;
        let _: f32 = it.height;
    }
    const fn new(width: f32, height: f32) -> text::InlineBox { text::InlineBox::new(width, height) }
};

// text::Layout
const _: () = {
    fn field_quads(it: &text::Layout, buffer: &mut gpu::FieldBuffer, position: shape::Point, decoration: &text::Decoration, options: &gpu::QuadOptions) -> Result<Vec<gpu::FieldQuad>> { text::Layout::field_quads(it, buffer, position, decoration, options) }
    fn quads<'a>(it: &text::Layout, atlas: impl Into<gpu::AnyAtlas<'a>>, position: shape::Point, decoration: &text::Decoration, options: &gpu::QuadOptions) -> Result<Vec<gpu::Quad>> { text::Layout::quads(it, atlas, position, decoration, options) }
    fn selection(it: &text::Layout, text: Range<usize>) -> Result<Vec<shape::Rect>> { text::Layout::selection(it, text) }
    fn with_spans(text: &str, spans: &[text::Span<'_>], fonts: &[Font], render: &render::RenderOptions, options: &text::LayoutOptions<'_>) -> Result<text::Layout> { text::Layout::with_spans(text, spans, fonts, render, options) }
    fn fonts(it: &text::Layout) -> &[Font] { text::Layout::fonts(it) }
    fn inline_boxes(it: &text::Layout) -> &[text::PlacedBox] { text::Layout::inline_boxes(it) }
    fn is_truncated(it: &text::Layout) -> bool { text::Layout::is_truncated(it) }
};

// text::LayoutGlyph
const _: () = {
    fn public_fields(it: text::LayoutGlyph) {
        let _: shape::Point = it.direction;
        let _: bool = it.is_picture;
        let _: bool = it.is_inserted;
    }
    fn span(it: &text::LayoutGlyph) -> Option<usize> { text::LayoutGlyph::span(it) }
};

// text::LayoutOptions
const _: () = {
    fn public_fields<'a>(it: text::LayoutOptions<'a>) {
        let _: f32 = it.line_height;
        let _: u32 = it.max_lines;
        let _: &'a str = it.ellipsis;
        let _: &'a [f32] = it.tab_stops;
        let _: f32 = it.tab_width;
        let _: bool = it.synthetic_bold;
        let _: bool = it.synthetic_italic;
        let _: Option<&'a shape::Path> = it.path;
        let _: f32 = it.path_offset;
    }
    fn with_width<'a>(it: text::LayoutOptions<'a>, width: f32) -> text::LayoutOptions<'a> { text::LayoutOptions::with_width(it, width) }
    fn with_align<'a>(it: text::LayoutOptions<'a>, align: text::Align) -> text::LayoutOptions<'a> { text::LayoutOptions::with_align(it, align) }
    fn with_direction<'a>(it: text::LayoutOptions<'a>, direction: text::Direction) -> text::LayoutOptions<'a> { text::LayoutOptions::with_direction(it, direction) }
    fn with_letter_spacing<'a>(it: text::LayoutOptions<'a>, letter_spacing: f32) -> text::LayoutOptions<'a> { text::LayoutOptions::with_letter_spacing(it, letter_spacing) }
    fn with_line_spacing<'a>(it: text::LayoutOptions<'a>, line_spacing: f32) -> text::LayoutOptions<'a> { text::LayoutOptions::with_line_spacing(it, line_spacing) }
    fn with_kerning<'a>(it: text::LayoutOptions<'a>, kerning: glyphs::KerningSource) -> text::LayoutOptions<'a> { text::LayoutOptions::with_kerning(it, kerning) }
    fn with_features<'a>(it: text::LayoutOptions<'a>, features: &'a str) -> text::LayoutOptions<'a> { text::LayoutOptions::with_features(it, features) }
    fn with_language<'a>(it: text::LayoutOptions<'a>, language: &'a str) -> text::LayoutOptions<'a> { text::LayoutOptions::with_language(it, language) }
    fn with_line_height<'a>(it: text::LayoutOptions<'a>, line_height: f32) -> text::LayoutOptions<'a> { text::LayoutOptions::with_line_height(it, line_height) }
    fn with_max_lines<'a>(it: text::LayoutOptions<'a>, max_lines: u32) -> text::LayoutOptions<'a> { text::LayoutOptions::with_max_lines(it, max_lines) }
    fn with_ellipsis<'a>(it: text::LayoutOptions<'a>, ellipsis: &'a str) -> text::LayoutOptions<'a> { text::LayoutOptions::with_ellipsis(it, ellipsis) }
    fn with_tab_stops<'a>(it: text::LayoutOptions<'a>, tab_stops: &'a [f32]) -> text::LayoutOptions<'a> { text::LayoutOptions::with_tab_stops(it, tab_stops) }
    fn with_tab_width<'a>(it: text::LayoutOptions<'a>, tab_width: f32) -> text::LayoutOptions<'a> { text::LayoutOptions::with_tab_width(it, tab_width) }
    fn with_synthetic_bold<'a>(it: text::LayoutOptions<'a>, synthetic_bold: bool) -> text::LayoutOptions<'a> { text::LayoutOptions::with_synthetic_bold(it, synthetic_bold) }
    fn with_synthetic_italic<'a>(it: text::LayoutOptions<'a>, synthetic_italic: bool) -> text::LayoutOptions<'a> { text::LayoutOptions::with_synthetic_italic(it, synthetic_italic) }
    fn with_path<'a>(it: text::LayoutOptions<'a>, path: Option<&'a shape::Path>) -> text::LayoutOptions<'a> { text::LayoutOptions::with_path(it, path) }
    fn with_path_offset<'a>(it: text::LayoutOptions<'a>, path_offset: f32) -> text::LayoutOptions<'a> { text::LayoutOptions::with_path_offset(it, path_offset) }
};

// text::PlacedBox
const _: () = {
    fn traits(it: text::PlacedBox) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: text::PlacedBox) {
        let _: usize = it.span;
        let _: shape::Rect = it.rect;
    }
};

// text::Span
const _: () = {
    fn traits<'a>(it: text::Span<'a>) -> impl Clone + Debug + Default + Send + Sync + Unpin { it }
    fn public_fields<'a>(it: text::Span<'a>) {
        let _: Range<usize> = it.text;
        let _: &'a [Font] = it.fonts;
        let _: Option<f32> = it.size;
        let _: Option<[u8; 4]> = it.color;
        let _: &'a str = it.features;
        let _: &'a str = it.language;
        let _: Option<f32> = it.letter_spacing;
        let _: f32 = it.baseline_shift;
        let _: Option<bool> = it.underline;
        let _: Option<bool> = it.strike_through;
        let _: Option<bool> = it.synthetic_bold;
        let _: Option<bool> = it.synthetic_italic;
        let _: Option<text::InlineBox> = it.inline_box;
    }
    fn with_text<'a>(it: text::Span<'a>, text: Range<usize>) -> text::Span<'a> { text::Span::with_text(it, text) }
    fn with_fonts<'a>(it: text::Span<'a>, fonts: &'a [Font]) -> text::Span<'a> { text::Span::with_fonts(it, fonts) }
    fn with_size<'a>(it: text::Span<'a>, size: Option<f32>) -> text::Span<'a> { text::Span::with_size(it, size) }
    fn with_color<'a>(it: text::Span<'a>, color: Option<[u8; 4]>) -> text::Span<'a> { text::Span::with_color(it, color) }
    fn with_features<'a>(it: text::Span<'a>, features: &'a str) -> text::Span<'a> { text::Span::with_features(it, features) }
    fn with_language<'a>(it: text::Span<'a>, language: &'a str) -> text::Span<'a> { text::Span::with_language(it, language) }
    fn with_letter_spacing<'a>(it: text::Span<'a>, letter_spacing: Option<f32>) -> text::Span<'a> { text::Span::with_letter_spacing(it, letter_spacing) }
    fn with_baseline_shift<'a>(it: text::Span<'a>, baseline_shift: f32) -> text::Span<'a> { text::Span::with_baseline_shift(it, baseline_shift) }
    fn with_underline<'a>(it: text::Span<'a>, underline: Option<bool>) -> text::Span<'a> { text::Span::with_underline(it, underline) }
    fn with_strike_through<'a>(it: text::Span<'a>, strike_through: Option<bool>) -> text::Span<'a> { text::Span::with_strike_through(it, strike_through) }
    fn with_synthetic_bold<'a>(it: text::Span<'a>, synthetic_bold: Option<bool>) -> text::Span<'a> { text::Span::with_synthetic_bold(it, synthetic_bold) }
    fn with_synthetic_italic<'a>(it: text::Span<'a>, synthetic_italic: Option<bool>) -> text::Span<'a> { text::Span::with_synthetic_italic(it, synthetic_italic) }
    fn with_inline_box<'a>(it: text::Span<'a>, inline_box: Option<text::InlineBox>) -> text::Span<'a> { text::Span::with_inline_box(it, inline_box) }
    fn new<'a>(text: Range<usize>) -> text::Span<'a> { text::Span::new(text) }
};

// trace::TraceOptions
const _: () = {
    fn with_tolerance(it: trace::TraceOptions, tolerance: f32) -> trace::TraceOptions { trace::TraceOptions::with_tolerance(it, tolerance) }
    fn with_curves(it: trace::TraceOptions, curves: trace::Curves) -> trace::TraceOptions { trace::TraceOptions::with_curves(it, curves) }
};

fn trace_fit_curves(points: &[shape::Point], tolerance: f32) -> Result<shape::Path> { trace::fit_curves(points, tolerance) }
