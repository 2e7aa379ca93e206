//! Fields on a regular grid.

use super::field::{gfld_field, read_field};
use super::image::gfld_image;
use super::pictures::palette_index;
use super::pointers::*;
use super::status::{gfld_status, guard};
use super::values::gfld_transform;
use crate::design::exact_form;
use crate::error::Result;
use crate::msdf::{Fitting, Mismatch, Texels, Texture, TextureKind, TextureOptions};
use std::ffi::c_void;

/// The true distance.
pub const GFLD_TEXTURE_SDF: u32 = 0;
/// The distance to the nearest edge continued past its corners.
pub const GFLD_TEXTURE_PSDF: u32 = 1;
/// Three distances whose median keeps corners sharp.
pub const GFLD_TEXTURE_MSDF: u32 = 2;
/// The same, with the true distance in a fourth channel.
pub const GFLD_TEXTURE_MTSDF: u32 = 3;
/// Anti-aliased coverage.
pub const GFLD_TEXTURE_COVERAGE: u32 = 4;
/// Black or white.
pub const GFLD_TEXTURE_MASK: u32 = 5;
/// Premultiplied red, green, blue and alpha. An atlas has colour glyphs as they are, and any other in white.
pub const GFLD_TEXTURE_COLOR: u32 = 6;
const KINDS: [(u32, TextureKind); 7] = [
    (GFLD_TEXTURE_SDF, TextureKind::Sdf),
    (GFLD_TEXTURE_PSDF, TextureKind::Psdf),
    (GFLD_TEXTURE_MSDF, TextureKind::Msdf),
    (GFLD_TEXTURE_MTSDF, TextureKind::Mtsdf),
    (GFLD_TEXTURE_COVERAGE, TextureKind::Coverage),
    (GFLD_TEXTURE_MASK, TextureKind::Mask),
    (GFLD_TEXTURE_COLOR, TextureKind::Color),
];

/// Multi-channel textures are adjusted, and the others are exact.
pub const GFLD_FITTING_AUTO: u32 = 0;
/// Exact distances.
pub const GFLD_FITTING_EXACT: u32 = 1;
/// Texels are adjusted so that the edge is right after bilinear sampling.
pub const GFLD_FITTING_EDGES: u32 = 2;
const FITTINGS: [(u32, Fitting); 3] = [
    (GFLD_FITTING_AUTO, Fitting::Auto),
    (GFLD_FITTING_EXACT, Fitting::Exact),
    (GFLD_FITTING_EDGES, Fitting::Edges),
];

/// Distances or coverage on a regular grid. It never changes, so threads may share it.
pub struct gfld_texture(Texture);

/// How a texture is made.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_texture_options {
    pub struct_size: u32,
    /// A `GFLD_TEXTURE_` value. The default is MSDF.
    pub kind: u32,
    /// The span of distances, in texels, between the least value and the greatest. The default is 4.
    pub range: f32,
    /// 1 gives floats from 0 to 1, not bytes.
    pub is_float: u32,
    /// A joint that turns by more than this many degrees is a corner. The default is 8.
    pub corner_angle: f32,
    /// 1, the default, removes the artifacts that interpolating three channels can cause.
    pub error_correction: u32,
    /// A `GFLD_FITTING_` value.
    pub fitting: u32,
    /// The palette of colour glyphs in an atlas of `GFLD_TEXTURE_COLOR`.
    pub palette: u32,
    /// 0xRRGGBBAA, which those glyphs take for the text's own colour. Its alpha is not used. The default is black.
    pub foreground: u32,
    /// The distance, in texels, halfway between the least value and the greatest. The default, 0, puts the edge
    /// there. A negative one gives more of the range to the outside.
    pub range_middle: f32,
}

impl Default for gfld_texture_options {
    fn default() -> Self {
        let TextureOptions {
            kind,
            range,
            range_middle,
            is_float,
            corner_angle,
            error_correction,
            fitting,
            palette,
            foreground: [red, green, blue],
        } = TextureOptions::default();
        Self {
            struct_size: 0,
            kind: kind as u32,
            range,
            is_float: is_float.into(),
            corner_angle,
            error_correction: error_correction.into(),
            fitting: fitting as u32,
            palette: palette.into(),
            foreground: u32::from_be_bytes([red, green, blue, u8::MAX]),
            range_middle,
        }
    }
}

pub(super) unsafe fn read_texture_options(options: *const gfld_texture_options) -> Result<TextureOptions> {
    let given = read_options(options, "the texture options")?;
    let [foreground @ .., _] = given.foreground.to_be_bytes();
    Ok(TextureOptions {
        kind: choice(given.kind, "kind of texture", &KINDS)?,
        range: given.range,
        range_middle: given.range_middle,
        is_float: flag(given.is_float, "is_float")?,
        corner_angle: given.corner_angle,
        error_correction: flag(given.error_correction, "error_correction")?,
        fitting: choice(given.fitting, "fitting", &FITTINGS)?,
        palette: palette_index(given.palette),
        foreground,
    })
}

/// A texture's values. They last until their owner is changed or freed.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_texture_info {
    /// Bytes or floats, row by row from the top without padding, with a texel's channels side by side.
    pub texels: *const c_void,
    pub width: u32,
    pub height: u32,
    pub channels: u32,
    pub is_float: u32,
    /// A `GFLD_TEXTURE_` value.
    pub kind: u32,
    pub range: f32,
    pub range_middle: f32,
    /// The value on the outline, where the least is 0 and the greatest is 1. It is 0.5 unless `range_middle` is set.
    pub edge_value: f32,
}

pub(super) fn texture_info(texture: &Texture) -> gfld_texture_info {
    let (texels, is_float) = match texture.texels() {
        Texels::Bytes(values) => (values.as_ptr().cast(), 0),
        Texels::Floats(values) => (values.as_ptr().cast(), 1),
    };
    let width = texture.width();
    let height = texture.height();
    let kind = texture.kind();
    gfld_texture_info {
        texels,
        width,
        height,
        channels: kind.channels() as u32,
        is_float,
        kind: kind as u32,
        range: texture.range(),
        range_middle: texture.range_middle(),
        edge_value: texture.edge_value(),
    }
}

/// A texture's errors after bilinear sampling, as means over its area. Distances are in texels.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_texture_mismatch {
    /// The share of the area on the wrong side of the outline.
    pub pixels: f32,
    /// The same, with each place weighted by its distance from the outline.
    pub weighted_pixels: f32,
    /// The difference from the true distance, weighted to fade with distance from the outline.
    pub weighted_distance: f32,
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_texture_options_init(
    options: *mut gfld_texture_options,
    size: usize,
) -> gfld_status {
    init_options(options, size)
}

/// Makes the texture of any field. `transform` takes the field to texels, with y down. A field that is not exact is
/// rebuilt first. For an image's corners to be sharp, give the field of its traced outline.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_texture_new(
    field: *const gfld_field,
    width: u32,
    height: u32,
    transform: *const gfld_transform,
    options: *const gfld_texture_options,
    texture: *mut *mut gfld_texture,
) -> gfld_status {
    construct(texture, || {
        let transform = (*borrow(transform, "transform")?).into();
        let exact = exact_form(read_field(field)?)?;
        Texture::new(exact.shape(), width, height, &transform, &read_texture_options(options)?)
            .map(gfld_texture)
    })
}

/// Describes a texture and points at its values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_texture_get_info(
    texture: *const gfld_texture,
    info: *mut gfld_texture_info,
    size: usize,
) -> gfld_status {
    guard(|| write_record(info, size, "info", texture_info(&borrow(texture, "texture")?.0)))
}

/// Compares a texture with the field and the transform that it was made from.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_texture_measure(
    texture: *const gfld_texture,
    field: *const gfld_field,
    transform: *const gfld_transform,
    mismatch: *mut gfld_texture_mismatch,
    size: usize,
) -> gfld_status {
    guard(|| {
        let texture = &borrow(texture, "texture")?.0;
        let transform = (*borrow(transform, "transform")?).into();
        let Mismatch { pixels, weighted_pixels, weighted_distance } =
            texture.measure(exact_form(read_field(field)?)?.shape(), &transform)?;
        write_record(
            mismatch,
            size,
            "mismatch",
            gfld_texture_mismatch { pixels, weighted_pixels, weighted_distance },
        )
    })
}

/// Draws a texture as the shaders do, at `scale` pixels to a texel.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_image_new_from_texture(
    texture: *const gfld_texture,
    scale: f32,
    image: *mut *mut gfld_image,
) -> gfld_status {
    construct(image, || borrow(texture, "texture")?.0.preview(scale).and_then(gfld_image::holding))
}

/// Frees a texture.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_texture_free(texture: *mut gfld_texture) {
    destroy(texture);
}
