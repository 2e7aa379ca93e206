//! Every documented public item of release 0.1, generated from that release's rustdoc JSON. It never changes.

use glyphfield::{Error, ErrorKind, Font, Result, adf, atlas, design, field, glyphs, hint, image, kern, limits, motion, msdf, render, rle, shape, text, trace};
use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::ops::Add;
use std::ops::AddAssign;
use std::ops::Mul;
use std::ops::Neg;
use std::ops::Range;
use std::ops::Sub;
use std::ops::SubAssign;
use std::panic::RefUnwindSafe;
use std::panic::UnwindSafe;
use std::sync::Arc;

// Error
const _: () = {
    fn traits(it: Error) -> impl Clone + Debug + Display + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error { it }
    fn kind(it: &Error) -> ErrorKind { Error::kind(it) }
};

// ErrorKind
const _: () = {
    fn traits(it: ErrorKind) -> impl Clone + Copy + Debug + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(ErrorKind::InvalidArgument as isize == 0);
    const _: () = assert!(ErrorKind::BadFont as isize == 1);
    const _: () = assert!(ErrorKind::BadData as isize == 2);
    const _: () = assert!(ErrorKind::Unsupported as isize == 3);
    const _: () = assert!(ErrorKind::NotFound as isize == 4);
    const _: () = assert!(ErrorKind::NoOutline as isize == 5);
    const _: () = assert!(ErrorKind::LimitExceeded as isize == 6);
    const _: () = assert!(ErrorKind::FieldRange as isize == 7);
    const _: () = assert!(ErrorKind::BufferTooSmall as isize == 8);
    const _: () = assert!(ErrorKind::InvalidUtf8 as isize == 9);
    const _: () = assert!(ErrorKind::AtlasFull as isize == 10);
    const _: () = assert!(ErrorKind::WrongFont as isize == 11);
    const _: () = assert!(ErrorKind::Internal as isize == 12);
};

// Font
use glyphfield::glyphs::Font as _;
const _: () = {
    fn traits(it: Font) -> impl Clone + Debug + Send + Sync + Unpin { it }
    fn pixel_box(it: &Font, glyph: u32, options: &render::RenderOptions, position: shape::Point) -> Result<image::PixelBox> { Font::pixel_box(it, glyph, options, position) }
    fn draw(it: &Font, glyph: u32, options: &render::RenderOptions, position: shape::Point, canvas: &mut image::Canvas<'_>, paint: &image::Paint) -> Result<()> { Font::draw(it, glyph, options, position, canvas, paint) }
    fn render(it: &Font, glyph: u32, options: &render::RenderOptions, position: shape::Point) -> Result<image::Image> { Font::render(it, glyph, options, position) }
    fn glyph_metrics(it: &Font, glyph: u32, options: &render::RenderOptions) -> Result<glyphs::GlyphMetrics> { Font::glyph_metrics(it, glyph, options) }
    fn new(bytes: impl AsRef<[u8]> + Send + Sync + 'static, face: u32) -> Result<Font> { Font::new(bytes, face) }
    fn face_count(bytes: &[u8]) -> Result<u32> { Font::face_count(bytes) }
    fn with_axes(it: &Font, settings: &[(&str, f32)]) -> Result<Font> { Font::with_axes(it, settings) }
    fn with_normalized_coords(it: &Font, coords: &[i32]) -> Result<Font> { Font::with_normalized_coords(it, coords) }
    fn with_named_instance(it: &Font, index: u32) -> Result<Font> { Font::with_named_instance(it, index) }
    fn axes(it: &Font) -> Vec<glyphs::Axis> { Font::axes(it) }
    fn named_instances(it: &Font) -> Vec<glyphs::NamedInstance> { Font::named_instances(it) }
    fn name(it: &Font, id: u16) -> Option<String> { Font::name(it, id) }
    fn metrics(it: &Font) -> glyphs::FontMetrics { Font::metrics(it) }
    fn glyph_count(it: &Font) -> u32 { Font::glyph_count(it) }
    fn glyph_for(it: &Font, character: char) -> Option<u32> { Font::glyph_for(it, character) }
    fn characters(it: &Font) -> Vec<(char, u32)> { Font::characters(it) }
    fn glyph_name(it: &Font, glyph: u32) -> Option<String> { Font::glyph_name(it, glyph) }
    fn advance(it: &Font, glyph: u32) -> Result<f32> { Font::advance(it, glyph) }
    fn outline(it: &Font, glyph: u32) -> Result<shape::Path> { Font::outline(it, glyph) }
    fn shape(it: &Font, glyph: u32) -> Result<shape::Shape> { Font::shape(it, glyph) }
    fn field(it: &Font, glyph: u32) -> Result<field::SharedField> { Font::field(it, glyph) }
    fn has_kerning(it: &Font) -> bool { Font::has_kerning(it) }
    fn check_drawable(it: &Font, glyph: u32) -> Result<()> { Font::check_drawable(it, glyph) }
    fn script_of(it: &Font, glyph: u32) -> hint::Script { Font::script_of(it, glyph) }
    fn face_hints(it: &Font, script: hint::Script) -> &hint::FaceHints { Font::face_hints(it, script) }
    fn glyph_hints(it: &Font, glyph: u32) -> Result<hint::GlyphHints> { Font::glyph_hints(it, glyph) }
    fn kerner(it: &Font, options: &kern::KernOptions) -> Result<kern::Kerner> { Font::kerner(it, options) }
    fn kerning_pairs(it: &Font, glyphs: &[u32], source: glyphs::KerningSource) -> Result<Vec<glyphs::KerningPair>> { Font::kerning_pairs(it, glyphs, source) }
    fn pack(it: &Font, glyphs: &[u32], options: &glyphs::PackOptions) -> Result<Vec<u8>> { Font::pack(it, glyphs, options) }
    fn pack_with_progress(it: &Font, glyphs: &[u32], options: &glyphs::PackOptions, on_glyph: &dyn Fn()) -> Result<Vec<u8>> { Font::pack_with_progress(it, glyphs, options, on_glyph) }
};

fn result<T, E>(it: Result<T, E>) -> std::result::Result<T, E> { it }
fn result_by_default<T>(it: Result<T>) -> std::result::Result<T, Error> { it }

// adf::Adf
const _: () = {
    fn traits(it: adf::Adf) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + field::Field { it }
    fn new(field: &dyn field::Field, options: &adf::AdfOptions) -> Result<adf::Adf> { adf::Adf::new(field, options) }
    fn cell_count(it: &adf::Adf) -> usize { adf::Adf::cell_count(it) }
    fn memory(it: &adf::Adf) -> usize { adf::Adf::memory(it) }
};

// adf::AdfOptions
const _: () = {
    fn traits(it: adf::AdfOptions) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: adf::AdfOptions) {
        let _: f32 = it.error;
        let _: f32 = it.range;
    }
    const fn new(error: f32, range: f32) -> adf::AdfOptions { adf::AdfOptions::new(error, range) }
};

// atlas::Atlas
const _: () = {
    fn traits(it: atlas::Atlas) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn new(font: &Font, glyphs: &[u32], options: &atlas::AtlasOptions) -> Result<atlas::Atlas> { atlas::Atlas::new(font, glyphs, options) }
    fn with_progress(font: &Font, glyphs: &[u32], options: &atlas::AtlasOptions, on_glyph: &(dyn Fn() + Sync)) -> Result<atlas::Atlas> { atlas::Atlas::with_progress(font, glyphs, options, on_glyph) }
    fn pages(it: &atlas::Atlas) -> &[msdf::Texture] { atlas::Atlas::pages(it) }
    fn glyphs(it: &atlas::Atlas) -> &[atlas::AtlasGlyph] { atlas::Atlas::glyphs(it) }
    fn glyph(it: &atlas::Atlas, glyph: u32) -> Option<&atlas::AtlasGlyph> { atlas::Atlas::glyph(it, glyph) }
};

// atlas::AtlasGlyph
const _: () = {
    fn traits(it: atlas::AtlasGlyph) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: atlas::AtlasGlyph) {
        let _: u32 = it.glyph;
        let _: u32 = it.page;
        let _: f32 = it.advance;
        let _: image::PixelBox = it.place;
        let _: shape::Rect = it.plane;
    }
};

// atlas::AtlasOptions
const _: () = {
    fn traits(it: atlas::AtlasOptions) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: atlas::AtlasOptions) {
        let _: f32 = it.size;
        let _: msdf::TextureOptions = it.texture;
        let _: u32 = it.padding;
        let _: u32 = it.spacing;
        let _: atlas::Dimensions = it.dimensions;
        let _: u32 = it.width;
        let _: u32 = it.height;
        let _: u32 = it.threads;
    }
};

// atlas::Dimensions
const _: () = {
    fn traits(it: atlas::Dimensions) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(atlas::Dimensions::Smallest as isize == 0);
    const _: () = assert!(atlas::Dimensions::Fixed as isize == 1);
    const _: () = assert!(atlas::Dimensions::Square as isize == 2);
    const _: () = assert!(atlas::Dimensions::PowerOfTwo as isize == 3);
    const _: () = assert!(atlas::Dimensions::PowerOfTwoSquare as isize == 4);
};

// atlas::DynamicAtlas
const _: () = {
    fn traits(it: atlas::DynamicAtlas) -> impl RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn new(options: &atlas::DynamicAtlasOptions) -> Result<atlas::DynamicAtlas> { atlas::DynamicAtlas::new(options) }
    fn add(it: &mut atlas::DynamicAtlas, font: &Font, glyph: u32) -> Result<atlas::AtlasGlyph> { atlas::DynamicAtlas::add(it, font, glyph) }
    fn remove(it: &mut atlas::DynamicAtlas, font: &Font, glyph: u32) -> bool { atlas::DynamicAtlas::remove(it, font, glyph) }
    fn begin_frame(it: &mut atlas::DynamicAtlas) { atlas::DynamicAtlas::begin_frame(it) }
    fn texture(it: &atlas::DynamicAtlas) -> &msdf::Texture { atlas::DynamicAtlas::texture(it) }
    fn dirty(it: &atlas::DynamicAtlas) -> &[image::PixelBox] { atlas::DynamicAtlas::dirty(it) }
    fn clear_dirty(it: &mut atlas::DynamicAtlas) { atlas::DynamicAtlas::clear_dirty(it) }
};

// atlas::DynamicAtlasOptions
const _: () = {
    fn traits(it: atlas::DynamicAtlasOptions) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: atlas::DynamicAtlasOptions) {
        let _: f32 = it.size;
        let _: msdf::TextureOptions = it.texture;
        let _: u32 = it.padding;
        let _: u32 = it.width;
        let _: u32 = it.height;
        let _: u32 = it.max_side;
        let _: bool = it.evicts;
    }
};

// design::Components
const _: () = {
    fn traits(it: design::Components) -> impl Clone + Default + Send + Sync + Unpin { it }
    fn new() -> design::Components { design::Components::new() }
    fn define(it: &mut design::Components, name: &str, parts: Vec<design::Part>) { design::Components::define(it, name, parts) }
    fn build(it: &design::Components, name: &str) -> Result<field::SharedField> { design::Components::build(it, name) }
};

// design::Lattice
const _: () = {
    fn traits(it: design::Lattice) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn new(area: shape::Rect, columns: usize, offsets: &[shape::Point]) -> Result<design::Lattice> { design::Lattice::new(area, columns, offsets) }
    fn apply(it: &design::Lattice, point: shape::Point) -> shape::Point { design::Lattice::apply(it, point) }
};

// design::Nib
const _: () = {
    fn traits(it: design::Nib) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: design::Nib) {
        let _: design::NibShape = it.shape;
        let _: f32 = it.thickness;
    }
    const fn new(shape: design::NibShape, thickness: f32) -> design::Nib { design::Nib::new(shape, thickness) }
};

// design::NibShape
const _: () = {
    fn traits(it: design::NibShape) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(design::NibShape::Round as isize == 0);
    const _: () = assert!(design::NibShape::Square as isize == 1);
};

// design::Operation
const _: () = {
    fn traits(it: design::Operation) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: fn(f32) -> design::Operation = design::Operation::Blend;
    fn variants(it: design::Operation) { match it { design::Operation::Union | design::Operation::Intersection | design::Operation::Difference | design::Operation::Blend(..) | _ => {} } }
};

// design::Part
const _: () = {
    fn traits(it: design::Part) -> impl Clone + Send + Sync + Unpin { it }
    fn public_fields(it: design::Part) {
        let _: design::Source = it.source;
        let _: shape::Transform = it.transform;
        let _: design::Operation = it.operation;
    }
    fn new(source: design::Source, transform: shape::Transform, operation: design::Operation) -> design::Part { design::Part::new(source, transform, operation) }
};

// design::Source
const _: () = {
    fn traits(it: design::Source) -> impl Clone + Send + Sync + Unpin { it }
    const _: fn(field::SharedField) -> design::Source = design::Source::Field;
    const _: fn(String) -> design::Source = design::Source::Component;
    fn variants(it: design::Source) { match it { design::Source::Field(..) | design::Source::Component(..) | _ => {} } }
};

// design::Stroke
const _: () = {
    fn traits(it: design::Stroke) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn along(path: &shape::Path, widths: &[f32], angles: &[f32]) -> Result<design::Stroke> { design::Stroke::along(path, widths, angles) }
    fn through(points: &[design::StrokePoint], width: f32) -> Result<design::Stroke> { design::Stroke::through(points, width) }
    fn up_to(it: &design::Stroke, share: f32) -> Result<design::Stroke> { design::Stroke::up_to(it, share) }
    fn draw(it: &design::Stroke, nib: &design::Nib) -> Result<field::SharedField> { design::Stroke::draw(it, nib) }
};

// design::StrokePoint
const _: () = {
    fn traits(it: design::StrokePoint) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: design::StrokePoint) {
        let _: shape::Point = it.position;
        let _: f32 = it.pressure;
        let _: f32 = it.angle;
        let _ = design::StrokePoint { position: it.position, pressure: it.pressure, angle: it.angle };
    }
};

fn design_combine(first: &field::SharedField, operation: design::Operation, second: &field::SharedField) -> Result<field::SharedField> { design::combine(first, operation, second) }
fn design_deform(field: &dyn field::Field, lattice: &design::Lattice) -> Result<field::SharedField> { design::deform(field, lattice) }
fn design_offset(field: &field::SharedField, distance: f32) -> Result<field::SharedField> { design::offset(field, distance) }
fn design_rebuild(field: &field::SharedField) -> Result<field::SharedField> { design::rebuild(field) }
fn design_transform(field: &field::SharedField, transform: &shape::Transform) -> Result<field::SharedField> { design::transform(field, transform) }
fn design_union(fields: &[field::SharedField]) -> Result<field::SharedField> { design::union(fields) }

// field::BitmapOptions
const _: () = {
    fn traits(it: field::BitmapOptions) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: field::BitmapOptions) {
        let _: f32 = it.threshold;
        let _: bool = it.invert;
        let _: u32 = it.speck_area;
    }
};

// field::ExactField
const _: () = {
    fn traits(it: field::ExactField) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + field::Field { it }
    fn new(shape: shape::Shape) -> field::ExactField { field::ExactField::new(shape) }
    fn shape(it: &field::ExactField) -> &shape::Shape { field::ExactField::shape(it) }
};

// field::Field
const _: () = {
    fn supertraits<T: field::Field>(it: T) -> impl Send + Sync { it }
    fn info(it: &dyn field::Field) -> field::FieldInfo { field::Field::info(it) }
    fn sample(it: &dyn field::Field, points: &[shape::Point], query: field::Query, samples: &mut [field::Sample]) { field::Field::sample(it, points, query, samples) }
    fn sample_at(it: &dyn field::Field, point: shape::Point) -> field::Sample { field::Field::sample_at(it, point) }
    struct WithRequiredMethods;
    impl field::Field for WithRequiredMethods {
        fn info(&self) -> field::FieldInfo { unreachable!() }
        fn sample(&self, _: &[shape::Point], _: field::Query, _: &mut [field::Sample]) { unreachable!() }
    }
    struct WithEveryMethod;
    impl field::Field for WithEveryMethod {
        fn info(&self) -> field::FieldInfo { unreachable!() }
        fn sample(&self, _: &[shape::Point], _: field::Query, _: &mut [field::Sample]) { unreachable!() }
        fn sample_at(&self, _: shape::Point) -> field::Sample { unreachable!() }
    }
};

// field::FieldInfo
const _: () = {
    fn traits(it: field::FieldInfo) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: field::FieldInfo) {
        let _: shape::Rect = it.bounds;
        let _: f32 = it.error;
        let _: f32 = it.range;
        let _: f32 = it.stroke_width;
        let _: bool = it.is_bound;
    }
    fn exact(bounds: shape::Rect, stroke_width: f32) -> field::FieldInfo { field::FieldInfo::exact(bounds, stroke_width) }
};

// field::Query
const _: () = {
    fn traits(it: field::Query) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: field::Query) {
        let _: f32 = it.reach;
        let _: f32 = it.detail;
    }
    const _: field::Query = field::Query::FULL;
    const fn within(reach: f32) -> field::Query { field::Query::within(reach) }
};

// field::Sample
const _: () = {
    fn traits(it: field::Sample) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: field::Sample) {
        let _: f32 = it.distance;
        let _: shape::Point = it.gradient;
        let _ = field::Sample { distance: it.distance, gradient: it.gradient };
    }
};

// field::SampledField
const _: () = {
    fn traits(it: field::SampledField) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + field::Field { it }
    fn from_image(image: &image::Image, options: &field::BitmapOptions) -> Result<field::SampledField> { field::SampledField::from_image(image, options) }
};

fn field_shared_field(it: field::SharedField) -> Arc<dyn field::Field> { it }

// glyphs::Axis
const _: () = {
    fn traits(it: glyphs::Axis) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: glyphs::Axis) {
        let _: String = it.tag;
        let _: String = it.name;
        let _: f32 = it.min;
        let _: f32 = it.default;
        let _: f32 = it.max;
    }
};

// glyphs::CacheOptions
const _: () = {
    fn traits(it: glyphs::CacheOptions) -> impl Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: glyphs::CacheOptions) {
        let _: usize = it.budget;
        let _: u32 = it.phases;
        let _: bool = it.derive_phases;
    }
};

// glyphs::CacheStats
const _: () = {
    fn traits(it: glyphs::CacheStats) -> impl Clone + Copy + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: glyphs::CacheStats) {
        let _: u64 = it.hits;
        let _: u64 = it.misses;
        let _: u64 = it.evictions;
        let _: u64 = it.bitmaps;
        let _: u64 = it.fields;
        let _: u64 = it.bytes;
    }
};

// glyphs::FontMetrics
const _: () = {
    fn traits(it: glyphs::FontMetrics) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: glyphs::FontMetrics) {
        let _: u32 = it.units_per_em;
        let _: f32 = it.ascender;
        let _: f32 = it.descender;
        let _: f32 = it.line_gap;
        let _: f32 = it.x_height;
        let _: f32 = it.cap_height;
        let _: f32 = it.underline_position;
        let _: f32 = it.underline_thickness;
        let _: f32 = it.strike_position;
        let _: f32 = it.strike_thickness;
        let _: f32 = it.italic_angle;
        let _: bool = it.is_monospaced;
    }
    fn line_height(it: &glyphs::FontMetrics) -> f32 { glyphs::FontMetrics::line_height(it) }
};

// glyphs::GlyphCache
const _: () = {
    fn traits(it: glyphs::GlyphCache) -> impl Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn new(options: &glyphs::CacheOptions) -> Result<glyphs::GlyphCache> { glyphs::GlyphCache::new(options) }
    fn draw(it: &glyphs::GlyphCache, font: &Font, glyphs: &[glyphs::PlacedGlyph], options: &render::RenderOptions, canvas: &mut image::Canvas<'_>, paint: &image::Paint) -> Result<()> { glyphs::GlyphCache::draw(it, font, glyphs, options, canvas, paint) }
    fn pixel_box(it: &glyphs::GlyphCache, font: &Font, glyphs: &[glyphs::PlacedGlyph], options: &render::RenderOptions) -> Result<image::PixelBox> { glyphs::GlyphCache::pixel_box(it, font, glyphs, options) }
    fn stats(it: &glyphs::GlyphCache) -> glyphs::CacheStats { glyphs::GlyphCache::stats(it) }
    fn clear(it: &glyphs::GlyphCache) { glyphs::GlyphCache::clear(it) }
    fn save(it: &glyphs::GlyphCache, font: &Font) -> Result<Vec<u8>> { glyphs::GlyphCache::save(it, font) }
    fn load(it: &glyphs::GlyphCache, font: &Font, bytes: &[u8]) -> Result<()> { glyphs::GlyphCache::load(it, font, bytes) }
};

// glyphs::GlyphMetrics
const _: () = {
    fn traits(it: glyphs::GlyphMetrics) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: glyphs::GlyphMetrics) {
        let _: f32 = it.advance;
        let _: f32 = it.left_bearing_change;
        let _: f32 = it.right_bearing_change;
    }
};

// glyphs::KerningPair
const _: () = {
    fn traits(it: glyphs::KerningPair) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: glyphs::KerningPair) {
        let _: u32 = it.left;
        let _: u32 = it.right;
        let _: f32 = it.value;
        let _ = glyphs::KerningPair { left: it.left, right: it.right, value: it.value };
    }
};

// glyphs::KerningSource
const _: () = {
    fn traits(it: glyphs::KerningSource) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(glyphs::KerningSource::Font as isize == 0);
    const _: () = assert!(glyphs::KerningSource::None as isize == 1);
    const _: () = assert!(glyphs::KerningSource::Optical as isize == 2);
    const _: () = assert!(glyphs::KerningSource::Fallback as isize == 3);
};

// glyphs::NamedInstance
const _: () = {
    fn traits(it: glyphs::NamedInstance) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: glyphs::NamedInstance) {
        let _: String = it.name;
        let _: Vec<f32> = it.coords;
    }
};

// glyphs::PackOptions
const _: () = {
    fn traits(it: glyphs::PackOptions) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: glyphs::PackOptions) {
        let _: f32 = it.error;
        let _: f32 = it.range;
        let _: bool = it.hints;
        let _: glyphs::KerningSource = it.kerning;
    }
};

// glyphs::PlacedGlyph
const _: () = {
    fn traits(it: glyphs::PlacedGlyph) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: glyphs::PlacedGlyph) {
        let _: u32 = it.glyph;
        let _: shape::Point = it.position;
        let _ = glyphs::PlacedGlyph { glyph: it.glyph, position: it.position };
    }
};

fn glyphs_pack_fields(glyphs: &[(char, field::SharedField, f32)], options: &glyphs::PackOptions) -> Result<Vec<u8>> { glyphs::pack_fields(glyphs, options) }

// hint::FaceHints
const _: () = {
    fn traits(it: hint::FaceHints) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn new(zones: &[hint::Zone], stem_widths: &[f32], bar_widths: &[f32]) -> Result<hint::FaceHints> { hint::FaceHints::new(zones, stem_widths, bar_widths) }
    fn zones(it: &hint::FaceHints) -> &[hint::Zone] { hint::FaceHints::zones(it) }
    fn stem_widths(it: &hint::FaceHints) -> &[f32] { hint::FaceHints::stem_widths(it) }
    fn bar_widths(it: &hint::FaceHints) -> &[f32] { hint::FaceHints::bar_widths(it) }
};

// hint::GlyphHints
const _: () = {
    fn traits(it: hint::GlyphHints) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn new(field: &dyn field::Field) -> hint::GlyphHints { hint::GlyphHints::new(field) }
    fn stems(it: &hint::GlyphHints) -> Vec<hint::Stem> { hint::GlyphHints::stems(it) }
};

// hint::HintedField
const _: () = {
    fn traits(it: hint::HintedField) -> impl Clone + Send + Sync + Unpin + field::Field { it }
    fn new(field: field::SharedField, face: hint::FaceHints) -> hint::HintedField { hint::HintedField::new(field, face) }
};

// hint::Script
const _: () = {
    fn traits(it: hint::Script) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(hint::Script::Latin as isize == 0);
    const _: () = assert!(hint::Script::Greek as isize == 1);
    const _: () = assert!(hint::Script::Cyrillic as isize == 2);
    const _: () = assert!(hint::Script::Other as isize == 3);
};

// hint::Stem
const _: () = {
    fn traits(it: hint::Stem) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: hint::Stem) {
        let _: bool = it.is_horizontal;
        let _: f32 = it.low;
        let _: f32 = it.high;
        let _: f32 = it.start;
        let _: f32 = it.end;
        let _: bool = it.is_round;
        let _: bool = it.is_serif;
    }
};

// hint::Zone
const _: () = {
    fn traits(it: hint::Zone) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: hint::Zone) {
        let _: f32 = it.position;
        let _: f32 = it.overshoot;
        let _: bool = it.is_top;
    }
    const fn new(position: f32, overshoot: f32, is_top: bool) -> hint::Zone { hint::Zone::new(position, overshoot, is_top) }
};

// image::Blend
const _: () = {
    fn traits(it: image::Blend) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(image::Blend::Over as isize == 0);
    const _: () = assert!(image::Blend::Replace as isize == 1);
};

// image::Canvas
const _: () = {
    fn traits<'a>(it: image::Canvas<'a>) -> impl Debug + RefUnwindSafe + Send + Sync + Unpin { it }
    fn new<'a>(pixels: &'a mut [u8], width: u32, height: u32, stride: usize, format: image::PixelFormat) -> Result<image::Canvas<'a>> { image::Canvas::new(pixels, width, height, stride, format) }
    fn set_clip<'a>(it: &mut image::Canvas<'a>, clip: image::PixelBox) { image::Canvas::set_clip(it, clip) }
    fn clip<'a>(it: &image::Canvas<'a>) -> image::PixelBox { image::Canvas::clip(it) }
    fn fill<'a>(it: &mut image::Canvas<'a>, paint: &image::Paint) { image::Canvas::fill(it, paint) }
};

// image::Image
const _: () = {
    fn traits(it: image::Image) -> impl Clone + Debug + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn new(place: image::PixelBox, format: image::PixelFormat) -> Result<image::Image> { image::Image::new(place, format) }
    fn from_pixels(pixels: &[u8], stride: usize, place: image::PixelBox, format: image::PixelFormat) -> Result<image::Image> { image::Image::from_pixels(pixels, stride, place, format) }
    fn place(it: &image::Image) -> image::PixelBox { image::Image::place(it) }
    fn width(it: &image::Image) -> u32 { image::Image::width(it) }
    fn height(it: &image::Image) -> u32 { image::Image::height(it) }
    fn format(it: &image::Image) -> image::PixelFormat { image::Image::format(it) }
    fn stride(it: &image::Image) -> usize { image::Image::stride(it) }
    fn pixels(it: &image::Image) -> &[u8] { image::Image::pixels(it) }
    fn pixels_mut(it: &mut image::Image) -> &mut [u8] { image::Image::pixels_mut(it) }
    fn canvas(it: &mut image::Image) -> image::Canvas<'_> { image::Image::canvas(it) }
};

// image::Paint
const _: () = {
    fn traits(it: image::Paint) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: image::Paint) {
        let _: [u8; 4] = it.color;
        let _: image::Blend = it.blend;
        let _: bool = it.linear_light;
    }
    const fn new(color: [u8; 4]) -> image::Paint { image::Paint::new(color) }
};

// image::PixelBox
const _: () = {
    fn traits(it: image::PixelBox) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: image::PixelBox) {
        let _: i32 = it.left;
        let _: i32 = it.top;
        let _: u32 = it.width;
        let _: u32 = it.height;
        let _ = image::PixelBox { left: it.left, top: it.top, width: it.width, height: it.height };
    }
    const fn new(left: i32, top: i32, width: u32, height: u32) -> image::PixelBox { image::PixelBox::new(left, top, width, height) }
    fn is_empty(it: &image::PixelBox) -> bool { image::PixelBox::is_empty(it) }
    fn intersection(it: &image::PixelBox, other: &image::PixelBox) -> image::PixelBox { image::PixelBox::intersection(it, other) }
    fn union(it: &image::PixelBox, other: &image::PixelBox) -> image::PixelBox { image::PixelBox::union(it, other) }
};

// image::PixelFormat
const _: () = {
    fn traits(it: image::PixelFormat) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(image::PixelFormat::Grey8 as isize == 0);
    const _: () = assert!(image::PixelFormat::Mono1 as isize == 1);
    const _: () = assert!(image::PixelFormat::Rgb8 as isize == 2);
    const _: () = assert!(image::PixelFormat::Rgba8 as isize == 3);
    const _: () = assert!(image::PixelFormat::Bgra8 as isize == 4);
    const _: () = assert!(image::PixelFormat::Rgba8Straight as isize == 5);
    fn row_bytes(it: image::PixelFormat, width: u32) -> usize { image::PixelFormat::row_bytes(it, width) }
};

// kern::Class
const _: () = {
    fn traits(it: kern::Class) -> impl Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: kern::Class) {
        let _: Vec<u32> = it.glyphs;
        let _: usize = it.base;
    }
};

// kern::ClassTable
const _: () = {
    fn traits(it: kern::ClassTable) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn firsts(it: &kern::ClassTable) -> &[kern::Class] { kern::ClassTable::firsts(it) }
    fn seconds(it: &kern::ClassTable) -> &[kern::Class] { kern::ClassTable::seconds(it) }
    fn values(it: &kern::ClassTable) -> &[f32] { kern::ClassTable::values(it) }
};

// kern::KernOptions
const _: () = {
    fn traits(it: kern::KernOptions) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: kern::KernOptions) {
        let _: kern::Method = it.method;
        let _: f32 = it.tightness;
        let _: f32 = it.min_gap;
        let _: f32 = it.threshold;
        let _: Vec<kern::Script> = it.scripts;
    }
};

// kern::Kerner
const _: () = {
    fn traits(it: kern::Kerner) -> impl Send + Sync + Unpin { it }
    fn glyphs(it: &kern::Kerner) -> Vec<u32> { kern::Kerner::glyphs(it) }
    fn script(it: &kern::Kerner, glyph: u32) -> Option<kern::Script> { kern::Kerner::script(it, glyph) }
    fn pair(it: &kern::Kerner, first: u32, second: u32) -> f32 { kern::Kerner::pair(it, first, second) }
    fn triplet(it: &kern::Kerner, glyphs: [u32; 3], kerns: [f32; 2]) -> f32 { kern::Kerner::triplet(it, glyphs, kerns) }
    fn run(it: &kern::Kerner, glyphs: &[u32]) -> Vec<f32> { kern::Kerner::run(it, glyphs) }
    fn pairs(it: &kern::Kerner, glyphs: &[u32]) -> Result<Vec<glyphs::KerningPair>> { kern::Kerner::pairs(it, glyphs) }
    fn classes(it: &kern::Kerner, glyphs: &[u32]) -> Result<kern::ClassTable> { kern::Kerner::classes(it, glyphs) }
    fn sectors(it: &kern::Kerner, glyph: u32) -> Option<[[f32; 8]; 2]> { kern::Kerner::sectors(it, glyph) }
};

// kern::Method
const _: () = {
    fn traits(it: kern::Method) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(kern::Method::Optical as isize == 0);
    const _: () = assert!(kern::Method::Sector as isize == 1);
};

const _: usize = kern::SECTORS;
const _: () = assert!(kern::SECTORS == 8);

// kern::Script
const _: () = {
    fn traits(it: kern::Script) -> impl Clone + Copy + Debug + Eq + Hash + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(kern::Script::Latin as isize == 0);
    const _: () = assert!(kern::Script::Greek as isize == 1);
    const _: () = assert!(kern::Script::Cyrillic as isize == 2);
    const _: () = assert!(kern::Script::Armenian as isize == 3);
    const _: () = assert!(kern::Script::Georgian as isize == 4);
    const _: &[kern::Script] = kern::Script::ALL;
};

const _: usize = limits::MAX_ADF_CELLS;
const _: () = assert!(limits::MAX_ADF_CELLS >= 1_048_576);
const _: u8 = limits::MAX_ADF_DEPTH;
const _: () = assert!(limits::MAX_ADF_DEPTH >= 15);
const _: usize = limits::MAX_ATLAS_BYTES;
const _: () = assert!(limits::MAX_ATLAS_BYTES >= 943_718_400);
const _: usize = limits::MAX_BITMAP_PIXELS;
const _: () = assert!(limits::MAX_BITMAP_PIXELS >= 67_108_864);
const _: usize = limits::MAX_BODIES;
const _: () = assert!(limits::MAX_BODIES >= 1_024);
const _: usize = limits::MAX_BOUNDARY_POINTS;
const _: () = assert!(limits::MAX_BOUNDARY_POINTS >= 8_388_608);
const _: usize = limits::MAX_CLEANING_STEPS;
const _: () = assert!(limits::MAX_CLEANING_STEPS >= 268_435_456);
const _: usize = limits::MAX_COMPONENT_DEPTH;
const _: () = assert!(limits::MAX_COMPONENT_DEPTH >= 32);
const _: usize = limits::MAX_COMPONENT_PARTS;
const _: () = assert!(limits::MAX_COMPONENT_PARTS >= 4_096);
const _: f32 = limits::MAX_COORDINATE;
const _: () = assert!(limits::MAX_COORDINATE >= 1.0E+9);
const _: usize = limits::MAX_CROSSINGS;
const _: () = assert!(limits::MAX_CROSSINGS >= 20_000);
const _: usize = limits::MAX_DECOMPRESSED_FONT_BYTES;
const _: () = assert!(limits::MAX_DECOMPRESSED_FONT_BYTES >= 268_435_456);
const _: f32 = limits::MAX_EFFECT_EMS;
const _: () = assert!(limits::MAX_EFFECT_EMS >= 2.0);
const _: usize = limits::MAX_IMAGE_BYTES;
const _: () = assert!(limits::MAX_IMAGE_BYTES >= 268_435_456);
const _: u32 = limits::MAX_IMAGE_OFFSET;
const _: () = assert!(limits::MAX_IMAGE_OFFSET >= 1_073_741_824);
const _: u32 = limits::MAX_IMAGE_SIDE;
const _: () = assert!(limits::MAX_IMAGE_SIDE >= 65_536);
const _: usize = limits::MAX_KERNING_PAIRS;
const _: () = assert!(limits::MAX_KERNING_PAIRS >= 8_388_608);
const _: usize = limits::MAX_KERN_CLASSES;
const _: () = assert!(limits::MAX_KERN_CLASSES >= 4_096);
const _: usize = limits::MAX_KERN_PAIR_GLYPHS;
const _: () = assert!(limits::MAX_KERN_PAIR_GLYPHS >= 4_096);
const _: f32 = limits::MAX_KERN_TIGHTNESS;
const _: () = assert!(limits::MAX_KERN_TIGHTNESS >= 4.0);
const _: usize = limits::MAX_LATTICE_SIDE;
const _: () = assert!(limits::MAX_LATTICE_SIDE >= 16);
const _: u32 = limits::MAX_LEVEL_SET_CELLS;
const _: () = assert!(limits::MAX_LEVEL_SET_CELLS >= 2_048);
const _: u64 = limits::MAX_MEASURED_TEXELS;
const _: () = assert!(limits::MAX_MEASURED_TEXELS >= 1_048_576);
const _: usize = limits::MAX_OPERANDS;
const _: () = assert!(limits::MAX_OPERANDS >= 512);
const _: usize = limits::MAX_OUTLINE_WORKING_BYTES;
const _: () = assert!(limits::MAX_OUTLINE_WORKING_BYTES >= 33_554_432);
const _: usize = limits::MAX_OVERLAPPING_SEGMENTS;
const _: () = assert!(limits::MAX_OVERLAPPING_SEGMENTS >= 131_072);
const _: usize = limits::MAX_PARTICLES;
const _: () = assert!(limits::MAX_PARTICLES >= 262_144);
const _: usize = limits::MAX_PATH_COMMANDS;
const _: () = assert!(limits::MAX_PATH_COMMANDS >= 262_144);
const _: f32 = limits::MAX_POSITION;
const _: () = assert!(limits::MAX_POSITION >= 8388608.0);
const _: usize = limits::MAX_SEGMENTS;
const _: () = assert!(limits::MAX_SEGMENTS >= 1_048_576);
const _: f32 = limits::MAX_SIZE;
const _: () = assert!(limits::MAX_SIZE >= 16384.0);
const _: usize = limits::MAX_STROKE_STAMPS;
const _: () = assert!(limits::MAX_STROKE_STAMPS >= 16_384);
const _: usize = limits::MAX_TEXT_BYTES;
const _: () = assert!(limits::MAX_TEXT_BYTES >= 4_194_304);
const _: u32 = limits::MAX_THREADS;
const _: () = assert!(limits::MAX_THREADS >= 256);
const _: f32 = limits::MAX_TIME_STEP;
const _: () = assert!(limits::MAX_TIME_STEP >= 60.0);
const _: usize = limits::MAX_TOUCHES;
const _: () = assert!(limits::MAX_TOUCHES >= 524_288);
const _: usize = limits::MAX_TRACE_CELLS;
const _: () = assert!(limits::MAX_TRACE_CELLS >= 32_768);
const _: f32 = limits::MIN_SIZE;
const _: () = assert!(limits::MIN_SIZE <= 0.015625);

// motion::BodyOptions
const _: () = {
    fn traits(it: motion::BodyOptions) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: motion::BodyOptions) {
        let _: shape::Point = it.position;
        let _: f32 = it.angle;
        let _: shape::Point = it.velocity;
        let _: f32 = it.spin;
        let _: f32 = it.softness;
        let _: f32 = it.bounce;
        let _: f32 = it.friction;
        let _: bool = it.is_fixed;
    }
};

// motion::Collider
const _: () = {
    fn traits(it: motion::Collider) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn new(field: &dyn field::Field) -> Result<motion::Collider> { motion::Collider::new(field) }
    fn contact(it: &motion::Collider, place: &shape::Transform, other: &motion::Collider, other_place: &shape::Transform) -> Result<Option<motion::Contact>> { motion::Collider::contact(it, place, other, other_place) }
};

// motion::Contact
const _: () = {
    fn traits(it: motion::Contact) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: motion::Contact) {
        let _: shape::Point = it.point;
        let _: shape::Point = it.normal;
        let _: f32 = it.depth;
        let _ = motion::Contact { point: it.point, normal: it.normal, depth: it.depth };
    }
};

// motion::LevelSet
const _: () = {
    fn traits(it: motion::LevelSet) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn new(field: &dyn field::Field, area: shape::Rect, cells: u32, seed: u64) -> Result<motion::LevelSet> { motion::LevelSet::new(field, area, cells, seed) }
    fn field(it: &motion::LevelSet) -> field::SharedField { motion::LevelSet::field(it) }
    fn step(it: &mut motion::LevelSet, options: &motion::LevelSetOptions, seconds: f32) -> Result<()> { motion::LevelSet::step(it, options, seconds) }
};

// motion::LevelSetOptions
const _: () = {
    fn traits(it: motion::LevelSetOptions) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: motion::LevelSetOptions) {
        let _: f32 = it.growth;
        let _: f32 = it.melting;
        let _: f32 = it.roughness;
    }
};

// motion::ParticleOptions
const _: () = {
    fn traits(it: motion::ParticleOptions) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: motion::ParticleOptions) {
        let _: f32 = it.attraction;
        let _: shape::Point = it.wind;
        let _: f32 = it.drag;
        let _: f32 = it.jitter;
    }
};

// motion::Particles
const _: () = {
    fn traits(it: motion::Particles) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn new(count: usize, area: shape::Rect, seed: u64) -> Result<motion::Particles> { motion::Particles::new(count, area, seed) }
    fn positions(it: &motion::Particles) -> &[shape::Point] { motion::Particles::positions(it) }
    fn field(it: &motion::Particles, radius: f32) -> Result<field::SharedField> { motion::Particles::field(it, radius) }
    fn step(it: &mut motion::Particles, field: &dyn field::Field, options: &motion::ParticleOptions, seconds: f32) -> Result<()> { motion::Particles::step(it, field, options, seconds) }
};

// motion::World
const _: () = {
    fn traits(it: motion::World) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn new(gravity: shape::Point) -> Result<motion::World> { motion::World::new(gravity) }
    fn add_wall(it: &mut motion::World, point: shape::Point, normal: shape::Point) -> Result<()> { motion::World::add_wall(it, point, normal) }
    fn add_body(it: &mut motion::World, field: &dyn field::Field, options: &motion::BodyOptions) -> Result<usize> { motion::World::add_body(it, field, options) }
    fn step(it: &mut motion::World, seconds: f32) -> Result<()> { motion::World::step(it, seconds) }
    fn field(it: &motion::World, body: usize) -> Result<field::SharedField> { motion::World::field(it, body) }
    fn place(it: &motion::World, body: usize) -> Result<shape::Transform> { motion::World::place(it, body) }
    fn energy(it: &motion::World) -> f32 { motion::World::energy(it) }
};

fn motion_morph(from: &field::SharedField, to: &field::SharedField, share: f32) -> Result<field::SharedField> { motion::morph(from, to, share) }
fn motion_render_blurred(field: &dyn field::Field, options: &render::RenderOptions, position: shape::Point, from: &shape::Transform, to: &shape::Transform) -> Result<image::Image> { motion::render_blurred(field, options, position, from, to) }

// msdf::Fitting
const _: () = {
    fn traits(it: msdf::Fitting) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(msdf::Fitting::Auto as isize == 0);
    const _: () = assert!(msdf::Fitting::Exact as isize == 1);
    const _: () = assert!(msdf::Fitting::Edges as isize == 2);
};

// msdf::Mismatch
const _: () = {
    fn traits(it: msdf::Mismatch) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: msdf::Mismatch) {
        let _: f32 = it.pixels;
        let _: f32 = it.weighted_pixels;
        let _: f32 = it.weighted_distance;
    }
};

// msdf::Texels
const _: () = {
    fn traits(it: msdf::Texels) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: fn(Vec<u8>) -> msdf::Texels = msdf::Texels::Bytes;
    const _: fn(Vec<f32>) -> msdf::Texels = msdf::Texels::Floats;
    fn variants(it: msdf::Texels) { match it { msdf::Texels::Bytes(..) | msdf::Texels::Floats(..) | _ => {} } }
};

// msdf::Texture
const _: () = {
    fn traits(it: msdf::Texture) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn measure(it: &msdf::Texture, shape: &shape::Shape, transform: &shape::Transform) -> Result<msdf::Mismatch> { msdf::Texture::measure(it, shape, transform) }
    fn width(it: &msdf::Texture) -> u32 { msdf::Texture::width(it) }
    fn height(it: &msdf::Texture) -> u32 { msdf::Texture::height(it) }
    fn kind(it: &msdf::Texture) -> msdf::TextureKind { msdf::Texture::kind(it) }
    fn range(it: &msdf::Texture) -> f32 { msdf::Texture::range(it) }
    fn texels(it: &msdf::Texture) -> &msdf::Texels { msdf::Texture::texels(it) }
    fn preview(it: &msdf::Texture, scale: f32) -> Result<image::Image> { msdf::Texture::preview(it, scale) }
    fn new(shape: &shape::Shape, width: u32, height: u32, transform: &shape::Transform, options: &msdf::TextureOptions) -> Result<msdf::Texture> { msdf::Texture::new(shape, width, height, transform, options) }
};

// msdf::TextureKind
const _: () = {
    fn traits(it: msdf::TextureKind) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(msdf::TextureKind::Sdf as isize == 0);
    const _: () = assert!(msdf::TextureKind::Psdf as isize == 1);
    const _: () = assert!(msdf::TextureKind::Msdf as isize == 2);
    const _: () = assert!(msdf::TextureKind::Mtsdf as isize == 3);
    const _: () = assert!(msdf::TextureKind::Coverage as isize == 4);
    const _: () = assert!(msdf::TextureKind::Mask as isize == 5);
    fn channels(it: msdf::TextureKind) -> usize { msdf::TextureKind::channels(it) }
};

// msdf::TextureOptions
const _: () = {
    fn traits(it: msdf::TextureOptions) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: msdf::TextureOptions) {
        let _: msdf::TextureKind = it.kind;
        let _: f32 = it.range;
        let _: bool = it.is_float;
        let _: f32 = it.corner_angle;
        let _: bool = it.error_correction;
        let _: msdf::Fitting = it.fitting;
    }
};

// render::Effect
const _: () = {
    fn traits(it: render::Effect) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(render::Effect::Fill as isize == 0);
    const _: () = assert!(render::Effect::Outline as isize == 1);
    const _: () = assert!(render::Effect::Glow as isize == 2);
    const _: () = assert!(render::Effect::Shadow as isize == 3);
};

// render::FieldSource
const _: () = {
    fn traits(it: render::FieldSource) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(render::FieldSource::Adf as isize == 0);
    const _: () = assert!(render::FieldSource::Exact as isize == 1);
};

// render::Hinting
const _: () = {
    fn traits(it: render::Hinting) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(render::Hinting::None as isize == 0);
    const _: () = assert!(render::Hinting::Light as isize == 1);
    const _: () = assert!(render::Hinting::Full as isize == 2);
    const _: () = assert!(render::Hinting::Font as isize == 3);
};

// render::PixelMode
const _: () = {
    fn traits(it: render::PixelMode) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(render::PixelMode::Grey as isize == 0);
    const _: () = assert!(render::PixelMode::Mono as isize == 1);
    const _: () = assert!(render::PixelMode::Rgb as isize == 2);
    const _: () = assert!(render::PixelMode::Bgr as isize == 3);
    const _: () = assert!(render::PixelMode::VerticalRgb as isize == 4);
    const _: () = assert!(render::PixelMode::VerticalBgr as isize == 5);
    fn format(it: render::PixelMode) -> image::PixelFormat { render::PixelMode::format(it) }
};

// render::Ramp
const _: () = {
    fn traits(it: render::Ramp) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(render::Ramp::Linear as isize == 0);
    const _: () = assert!(render::Ramp::Gaussian as isize == 1);
    const _: () = assert!(render::Ramp::Sigmoid as isize == 2);
};

// render::RenderOptions
const _: () = {
    fn traits(it: render::RenderOptions) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: render::RenderOptions) {
        let _: f32 = it.size;
        let _: shape::Transform = it.transform;
        let _: render::PixelMode = it.mode;
        let _: render::Hinting = it.hinting;
        let _: render::FieldSource = it.source;
        let _: render::Sampling = it.sampling;
        let _: render::Ramp = it.ramp;
        let _: f32 = it.outside_cutoff;
        let _: f32 = it.inside_cutoff;
        let _: f32 = it.gamma;
        let _: f32 = it.embolden;
        let _: render::Effect = it.effect;
        let _: f32 = it.effect_size;
        let _: f32 = it.edge_contrast;
        let _: f32 = it.darkening;
        let _: bool = it.cutoffs_follow_size;
        let _: bool = it.dropout_control;
    }
    const fn new(size: f32) -> render::RenderOptions { render::RenderOptions::new(size) }
};

// render::Sampling
const _: () = {
    fn traits(it: render::Sampling) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(render::Sampling::Auto as isize == 0);
    const _: () = assert!(render::Sampling::Single as isize == 1);
    const _: () = assert!(render::Sampling::Adaptive as isize == 2);
};

fn render_draw(field: &dyn field::Field, options: &render::RenderOptions, position: shape::Point, canvas: &mut image::Canvas<'_>, paint: &image::Paint) -> Result<()> { render::draw(field, options, position, canvas, paint) }
fn render_pixel_box(field: &dyn field::Field, options: &render::RenderOptions, position: shape::Point) -> Result<image::PixelBox> { render::pixel_box(field, options, position) }
fn render_render(field: &dyn field::Field, options: &render::RenderOptions, position: shape::Point) -> Result<image::Image> { render::render(field, options, position) }

// rle::RleBitmap
const _: () = {
    fn traits(it: rle::RleBitmap) -> impl Clone + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn draw(it: &rle::RleBitmap, x: i32, y: i32, canvas: &mut image::Canvas<'_>, paint: &image::Paint) { rle::RleBitmap::draw(it, x, y, canvas, paint) }
    fn filter(it: &rle::RleBitmap, scale: f32, offset: shape::Point) -> Result<image::Image> { rle::RleBitmap::filter(it, scale, offset) }
    fn new(image: &image::Image) -> Result<rle::RleBitmap> { rle::RleBitmap::new(image) }
    fn from_bytes(bytes: &[u8]) -> Result<rle::RleBitmap> { rle::RleBitmap::from_bytes(bytes) }
    fn to_bytes(it: &rle::RleBitmap) -> Vec<u8> { rle::RleBitmap::to_bytes(it) }
    fn place(it: &rle::RleBitmap) -> image::PixelBox { rle::RleBitmap::place(it) }
    fn format(it: &rle::RleBitmap) -> image::PixelFormat { rle::RleBitmap::format(it) }
    fn decode(it: &rle::RleBitmap) -> Result<image::Image> { rle::RleBitmap::decode(it) }
};

// shape::Command
const _: () = {
    fn traits(it: shape::Command) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: fn(shape::Point) -> shape::Command = shape::Command::Move;
    const _: fn(shape::Point) -> shape::Command = shape::Command::Line;
    const _: fn(shape::Point, shape::Point) -> shape::Command = shape::Command::Quad;
    const _: fn(shape::Point, shape::Point, shape::Point) -> shape::Command = shape::Command::Cubic;
    fn variants(it: shape::Command) { match it { shape::Command::Move(..) | shape::Command::Line(..) | shape::Command::Quad(..) | shape::Command::Cubic(..) | shape::Command::Close => {} } }
    fn points(it: shape::Command) -> impl Iterator<Item = shape::Point> { shape::Command::points(it) }
};

// shape::FillRule
const _: () = {
    fn traits(it: shape::FillRule) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(shape::FillRule::NonZero as isize == 0);
    const _: () = assert!(shape::FillRule::EvenOdd as isize == 1);
    fn variants(it: shape::FillRule) { match it { shape::FillRule::NonZero | shape::FillRule::EvenOdd => {} } }
};

// shape::Path
const _: () = {
    fn traits(it: shape::Path) -> impl Clone + Debug + Default + Extend<shape::Command> + FromIterator<shape::Command> + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn new() -> shape::Path { shape::Path::new() }
    fn from_svg(data: &str) -> Result<shape::Path> { shape::Path::from_svg(data) }
    fn to_svg(it: &shape::Path) -> String { shape::Path::to_svg(it) }
    fn move_to(it: &mut shape::Path, to: impl Into<shape::Point>) -> &mut shape::Path { shape::Path::move_to(it, to) }
    fn line_to(it: &mut shape::Path, to: impl Into<shape::Point>) -> &mut shape::Path { shape::Path::line_to(it, to) }
    fn quad_to(it: &mut shape::Path, control: impl Into<shape::Point>, to: impl Into<shape::Point>) -> &mut shape::Path { shape::Path::quad_to(it, control, to) }
    fn cubic_to(it: &mut shape::Path, first: impl Into<shape::Point>, second: impl Into<shape::Point>, to: impl Into<shape::Point>) -> &mut shape::Path { shape::Path::cubic_to(it, first, second, to) }
    fn close(it: &mut shape::Path) -> &mut shape::Path { shape::Path::close(it) }
    fn push(it: &mut shape::Path, command: shape::Command) -> &mut shape::Path { shape::Path::push(it, command) }
    fn commands(it: &shape::Path) -> &[shape::Command] { shape::Path::commands(it) }
    fn bounds(it: &shape::Path) -> shape::Rect { shape::Path::bounds(it) }
    fn transformed(it: &shape::Path, transform: &shape::Transform) -> shape::Path { shape::Path::transformed(it, transform) }
};

// shape::Point
const _: () = {
    fn traits(it: shape::Point) -> impl Add<Output = shape::Point> + AddAssign + Clone + Copy + Debug + Default + From<(f32, f32)> + Mul<f32, Output = shape::Point> + Neg<Output = shape::Point> + PartialEq + RefUnwindSafe + Send + Sub<Output = shape::Point> + SubAssign + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: shape::Point) {
        let _: f32 = it.x;
        let _: f32 = it.y;
        let _ = shape::Point { x: it.x, y: it.y };
    }
    const _: shape::Point = shape::Point::ZERO;
    const fn new(x: f32, y: f32) -> shape::Point { shape::Point::new(x, y) }
};

// shape::Rect
const _: () = {
    fn traits(it: shape::Rect) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: shape::Rect) {
        let _: f32 = it.x_min;
        let _: f32 = it.y_min;
        let _: f32 = it.x_max;
        let _: f32 = it.y_max;
        let _ = shape::Rect { x_min: it.x_min, y_min: it.y_min, x_max: it.x_max, y_max: it.y_max };
    }
    const fn new(x_min: f32, y_min: f32, x_max: f32, y_max: f32) -> shape::Rect { shape::Rect::new(x_min, y_min, x_max, y_max) }
    fn width(it: &shape::Rect) -> f32 { shape::Rect::width(it) }
    fn height(it: &shape::Rect) -> f32 { shape::Rect::height(it) }
    fn is_empty(it: &shape::Rect) -> bool { shape::Rect::is_empty(it) }
};

// shape::Shape
const _: () = {
    fn traits(it: shape::Shape) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn new(path: &shape::Path, rule: shape::FillRule) -> Result<shape::Shape> { shape::Shape::new(path, rule) }
    fn transformed(it: &shape::Shape, transform: &shape::Transform) -> Result<shape::Shape> { shape::Shape::transformed(it, transform) }
    fn is_empty(it: &shape::Shape) -> bool { shape::Shape::is_empty(it) }
    fn bounds(it: &shape::Shape) -> shape::Rect { shape::Shape::bounds(it) }
    fn area(it: &shape::Shape) -> f32 { shape::Shape::area(it) }
    fn to_path(it: &shape::Shape) -> shape::Path { shape::Shape::to_path(it) }
};

// shape::Transform
const _: () = {
    fn traits(it: shape::Transform) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: shape::Transform) {
        let _: f32 = it.xx;
        let _: f32 = it.xy;
        let _: f32 = it.yx;
        let _: f32 = it.yy;
        let _: f32 = it.dx;
        let _: f32 = it.dy;
        let _ = shape::Transform { xx: it.xx, xy: it.xy, yx: it.yx, yy: it.yy, dx: it.dx, dy: it.dy };
    }
    const _: shape::Transform = shape::Transform::IDENTITY;
    const fn scale(x: f32, y: f32) -> shape::Transform { shape::Transform::scale(x, y) }
    const fn translate(dx: f32, dy: f32) -> shape::Transform { shape::Transform::translate(dx, dy) }
    fn rotate(radians: f32) -> shape::Transform { shape::Transform::rotate(radians) }
    fn then(it: &shape::Transform, next: &shape::Transform) -> shape::Transform { shape::Transform::then(it, next) }
    fn apply(it: &shape::Transform, point: shape::Point) -> shape::Point { shape::Transform::apply(it, point) }
};

// text::Align
const _: () = {
    fn traits(it: text::Align) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(text::Align::Start as isize == 0);
    const _: () = assert!(text::Align::Left as isize == 1);
    const _: () = assert!(text::Align::Right as isize == 2);
    const _: () = assert!(text::Align::Center as isize == 3);
    const _: () = assert!(text::Align::Justify as isize == 4);
};

// text::Caret
const _: () = {
    fn traits(it: text::Caret) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: text::Caret) {
        let _: usize = it.line;
        let _: f32 = it.x;
        let _: f32 = it.top;
        let _: f32 = it.height;
    }
};

// text::Decoration
const _: () = {
    fn traits(it: text::Decoration) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: text::Decoration) {
        let _: bool = it.underline;
        let _: bool = it.strike_through;
        let _: [u8; 4] = it.shadow_color;
        let _: shape::Point = it.shadow_offset;
        let _: f32 = it.shadow_blur;
    }
};

// text::Direction
const _: () = {
    fn traits(it: text::Direction) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(text::Direction::Auto as isize == 0);
    const _: () = assert!(text::Direction::LeftToRight as isize == 1);
    const _: () = assert!(text::Direction::RightToLeft as isize == 2);
};

// text::Layout
const _: () = {
    fn traits(it: text::Layout) -> impl Clone + Debug + Send + Sync + Unpin { it }
    fn draw(it: &text::Layout, cache: &glyphs::GlyphCache, position: shape::Point, decoration: &text::Decoration, canvas: &mut image::Canvas<'_>, paint: &image::Paint) -> Result<()> { text::Layout::draw(it, cache, position, decoration, canvas, paint) }
    fn pixel_box(it: &text::Layout, cache: &glyphs::GlyphCache, position: shape::Point, decoration: &text::Decoration) -> Result<image::PixelBox> { text::Layout::pixel_box(it, cache, position, decoration) }
    fn page_box(it: &text::Layout, cache: &glyphs::GlyphCache, decoration: &text::Decoration) -> Result<image::PixelBox> { text::Layout::page_box(it, cache, decoration) }
    fn caret(it: &text::Layout, offset: usize) -> Result<text::Caret> { text::Layout::caret(it, offset) }
    fn hit_test(it: &text::Layout, point: shape::Point) -> Result<usize> { text::Layout::hit_test(it, point) }
    fn new(text: &str, fonts: &[Font], render: &render::RenderOptions, options: &text::LayoutOptions<'_>) -> Result<text::Layout> { text::Layout::new(text, fonts, render, options) }
    fn lines(it: &text::Layout) -> &[text::Line] { text::Layout::lines(it) }
    fn glyphs(it: &text::Layout) -> &[text::LayoutGlyph] { text::Layout::glyphs(it) }
    fn missing(it: &text::Layout) -> &[char] { text::Layout::missing(it) }
    fn width(it: &text::Layout) -> f32 { text::Layout::width(it) }
    fn height(it: &text::Layout) -> f32 { text::Layout::height(it) }
};

// text::LayoutGlyph
const _: () = {
    fn traits(it: text::LayoutGlyph) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: text::LayoutGlyph) {
        let _: u32 = it.font;
        let _: u32 = it.glyph;
        let _: u32 = it.cluster;
        let _: shape::Point = it.position;
        let _: f32 = it.advance;
        let _: bool = it.is_right_to_left;
        let _: bool = it.is_hidden;
    }
};

// text::LayoutOptions
const _: () = {
    fn traits<'a>(it: text::LayoutOptions<'a>) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields<'a>(it: text::LayoutOptions<'a>) {
        let _: f32 = it.width;
        let _: text::Align = it.align;
        let _: text::Direction = it.direction;
        let _: f32 = it.letter_spacing;
        let _: f32 = it.line_spacing;
        let _: glyphs::KerningSource = it.kerning;
        let _: &'a str = it.features;
        let _: &'a str = it.language;
    }
};

// text::Line
const _: () = {
    fn traits(it: text::Line) -> impl Clone + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: text::Line) {
        let _: Range<usize> = it.text;
        let _: Range<usize> = it.glyphs;
        let _: f32 = it.left;
        let _: f32 = it.width;
        let _: f32 = it.top;
        let _: f32 = it.height;
        let _: f32 = it.baseline;
    }
};

// trace::Curves
const _: () = {
    fn traits(it: trace::Curves) -> impl Clone + Copy + Debug + Default + Eq + Hash + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    const _: () = assert!(trace::Curves::Cubic as isize == 0);
    const _: () = assert!(trace::Curves::Quadratic as isize == 1);
};

// trace::TraceOptions
const _: () = {
    fn traits(it: trace::TraceOptions) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn public_fields(it: trace::TraceOptions) {
        let _: f32 = it.tolerance;
        let _: trace::Curves = it.curves;
    }
};

fn trace_trace(field: &dyn field::Field, options: &trace::TraceOptions) -> Result<shape::Path> { trace::trace(field, options) }
fn trace_trace_image(image: &image::Image, ink: &field::BitmapOptions, options: &trace::TraceOptions) -> Result<shape::Path> { trace::trace_image(image, ink, options) }
