//! Opening fonts and asking about them.

use super::pointers::*;
use super::status::{gfld_status, guard};
use super::values::gfld_bytes;
use crate::error::{Result, error};
use crate::glyphs::{Font, KerningPair, KerningSource, PackOptions};
use std::ffi::{c_char, c_void};

/// One face of a font file, a pack or a saved cache. Lengths are in ems. Threads may share it.
pub struct gfld_font(pub(super) Font);

pub(super) unsafe fn read_font<'a>(font: *const gfld_font) -> Result<&'a Font> {
    Ok(&borrow(font, "font")?.0)
}

/// The font's own kerning.
pub const GFLD_KERNING_FONT: u32 = 0;
/// No kerning.
pub const GFLD_KERNING_NONE: u32 = 1;
/// Kerning computed from the shapes, whatever the font has. A pack keeps what it was made with.
pub const GFLD_KERNING_OPTICAL: u32 = 2;
/// The font's own kerning if it has any, or else computed.
pub const GFLD_KERNING_FALLBACK: u32 = 3;

pub(super) fn read_kerning(value: u32) -> Result<KerningSource> {
    choice(
        value,
        "kerning source",
        &[KerningSource::Font, KerningSource::None, KerningSource::Optical, KerningSource::Fallback],
    )
}

/// Called once, on any thread, when the library has finished with lent bytes.
pub type gfld_release = Option<unsafe extern "C" fn(context: *mut c_void)>;

struct Lent {
    bytes: &'static [u8],
    release: gfld_release,
    context: *mut c_void,
}

// The header promises that the bytes do not change, and that any thread may release them.
unsafe impl Send for Lent {}
unsafe impl Sync for Lent {}

impl AsRef<[u8]> for Lent {
    fn as_ref(&self) -> &[u8] {
        self.bytes
    }
}

impl Drop for Lent {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            unsafe { release(self.context) }
        }
    }
}

/// A font's measurements, in ems with y up.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_font_metrics {
    /// One more than the highest glyph id.
    pub glyph_count: u32,
    pub units_per_em: u32,
    pub ascender: f32,
    /// Usually negative.
    pub descender: f32,
    pub line_gap: f32,
    pub x_height: f32,
    pub cap_height: f32,
    /// The top of the line.
    pub underline_position: f32,
    pub underline_thickness: f32,
    /// The top of the line.
    pub strike_position: f32,
    pub strike_thickness: f32,
    /// Degrees anticlockwise from upright, so italics are negative.
    pub italic_angle: f32,
    pub is_monospaced: u32,
    pub has_kerning: u32,
    pub named_instance_count: u32,
}

/// A way in which a variable font varies.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_axis {
    /// Four letters, the first in the highest byte, as `GFLD_TAG` makes them.
    pub tag: u32,
    pub min_value: f32,
    pub default_value: f32,
    pub max_value: f32,
}

/// A value for one axis.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_axis_value {
    pub tag: u32,
    pub value: f32,
}

/// A character and the glyph that shows it.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_character {
    pub code_point: u32,
    pub glyph: u32,
}

/// Space to add between two glyphs, in ems.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_kerning_pair {
    pub left: u32,
    pub right: u32,
    pub value: f32,
}

super::values::mirror!(gfld_kerning_pair, KerningPair, left, right, value);

/// What a pack holds. Lengths are in ems.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_pack_options {
    pub struct_size: u32,
    /// The most that a stored distance is wrong by. The default is 1/1024.
    pub error: f32,
    /// How far from the outline distances are kept. The default, 1/96, suits plain drawing; effects need their reach.
    pub range: f32,
    /// 1, the default, stores auto-hinting's analysis.
    pub hints: u32,
    /// A `GFLD_KERNING_` value.
    pub kerning: u32,
}

impl Default for gfld_pack_options {
    fn default() -> Self {
        let usual = PackOptions::default();
        Self {
            struct_size: 0,
            error: usual.error,
            range: usual.range,
            hints: usual.hints.into(),
            kerning: usual.kerning as u32,
        }
    }
}

/// Opens a face of a TrueType, OpenType or WOFF font, a collection, a pack or a saved cache. The bytes are copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_new(
    data: *const u8,
    length: usize,
    face: u32,
    font: *mut *mut gfld_font,
) -> gfld_status {
    construct(font, || Font::new(slice(data, length, "data")?.to_vec(), face).map(gfld_font))
}

/// The same without a copy. The bytes must not change until `release` is called, which happens even on failure.
/// `release` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_new_lent(
    data: *const u8,
    length: usize,
    face: u32,
    release: gfld_release,
    context: *mut c_void,
    font: *mut *mut gfld_font,
) -> gfld_status {
    let mut lent = Lent { bytes: &[], release, context };
    construct(font, move || {
        lent.bytes = slice(data, length, "data")?;
        Font::new(lent, face).map(gfld_font)
    })
}

/// Counts the faces in a font file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_count_faces(
    data: *const u8,
    length: usize,
    count: *mut u32,
) -> gfld_status {
    guard(|| write(count, "count", Font::face_count(slice(data, length, "data")?)?))
}

/// Makes an instance of a variable font. Values are clamped; axes left out take their defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_new_with_axes(
    font: *const gfld_font,
    values: *const gfld_axis_value,
    count: usize,
    instance: *mut *mut gfld_font,
) -> gfld_status {
    construct(instance, || {
        let values = slice(values, count, "values")?;
        let tags: Vec<String> =
            values.iter().map(|value| String::from_utf8_lossy(&value.tag.to_be_bytes()).into()).collect();
        let settings: Vec<(&str, f32)> =
            tags.iter().zip(values).map(|(tag, value)| (tag.as_str(), value.value)).collect();
        read_font(font)?.with_axes(&settings).map(gfld_font)
    })
}

/// Makes an instance from the coordinates that `hb_font_get_var_coords_normalized` gives.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_new_with_coords(
    font: *const gfld_font,
    coords: *const i32,
    count: usize,
    instance: *mut *mut gfld_font,
) -> gfld_status {
    construct(instance, || {
        read_font(font)?.with_normalized_coords(slice(coords, count, "coords")?).map(gfld_font)
    })
}

/// Makes one of the instances that the designer named.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_new_named_instance(
    font: *const gfld_font,
    index: u32,
    instance: *mut *mut gfld_font,
) -> gfld_status {
    construct(instance, || read_font(font)?.with_named_instance(index).map(gfld_font))
}

/// Gives the measurements that all glyphs share.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_metrics(
    font: *const gfld_font,
    metrics: *mut gfld_font_metrics,
    size: usize,
) -> gfld_status {
    guard(|| {
        let font = read_font(font)?;
        let found = font.metrics();
        let record = gfld_font_metrics {
            glyph_count: font.glyph_count(),
            units_per_em: found.units_per_em,
            ascender: found.ascender,
            descender: found.descender,
            line_gap: found.line_gap,
            x_height: found.x_height,
            cap_height: found.cap_height,
            underline_position: found.underline_position,
            underline_thickness: found.underline_thickness,
            strike_position: found.strike_position,
            strike_thickness: found.strike_thickness,
            italic_angle: found.italic_angle,
            is_monospaced: found.is_monospaced.into(),
            has_kerning: font.has_kerning().into(),
            named_instance_count: font.named_instances().len() as u32,
        };
        write_record(metrics, size, "metrics", record)
    })
}

/// Gives an entry of the OpenType name table: 1 is the family, 2 the style, 4 the full name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_name(
    font: *const gfld_font,
    id: u32,
    name: *mut c_char,
    capacity: usize,
    length: *mut usize,
) -> gfld_status {
    guard(|| {
        let font = read_font(font)?;
        let found = u16::try_from(id).ok().and_then(|id| font.name(id));
        write_text(
            &found.ok_or_else(|| error!(NotFound, "the font has no name {id}"))?,
            name,
            capacity,
            length,
        )
    })
}

/// Lists the axes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_axes(
    font: *const gfld_font,
    axes: *mut gfld_axis,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    let convert = |axis: crate::glyphs::Axis| gfld_axis {
        tag: axis.tag.bytes().chain([b' '; 4]).take(4).fold(0, |tag, letter| tag << 8 | u32::from(letter)),
        min_value: axis.min,
        default_value: axis.default,
        max_value: axis.max,
    };
    guard(|| write_records(read_font(font)?.axes().into_iter().map(convert), axes, stride, capacity, count))
}

fn nth<T>(items: Vec<T>, index: u32, what: &str) -> Result<T> {
    items.into_iter().nth(index as usize).ok_or_else(|| error!(NotFound, "the font has no {what} {index}"))
}

/// Gives an axis's name for people.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_axis_name(
    font: *const gfld_font,
    index: u32,
    name: *mut c_char,
    capacity: usize,
    length: *mut usize,
) -> gfld_status {
    guard(|| write_text(&nth(read_font(font)?.axes(), index, "axis")?.name, name, capacity, length))
}

/// Gives a named instance's name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_instance_name(
    font: *const gfld_font,
    index: u32,
    name: *mut c_char,
    capacity: usize,
    length: *mut usize,
) -> gfld_status {
    guard(|| {
        write_text(
            &nth(read_font(font)?.named_instances(), index, "named instance")?.name,
            name,
            capacity,
            length,
        )
    })
}

/// Lists a named instance's value on each axis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_instance_values(
    font: *const gfld_font,
    index: u32,
    values: *mut f32,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        write_array(
            nth(read_font(font)?.named_instances(), index, "named instance")?.coords,
            values,
            capacity,
            count,
        )
    })
}

/// Gives the glyph that shows a character. That is 0, the font's sign for a missing one, if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_glyph(
    font: *const gfld_font,
    code_point: u32,
    glyph: *mut u32,
) -> gfld_status {
    guard(|| {
        let font = read_font(font)?;
        write(
            glyph,
            "glyph",
            char::from_u32(code_point).and_then(|character| font.glyph_for(character)).unwrap_or(0),
        )
    })
}

/// Lists every character that has a glyph, ascending.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_characters(
    font: *const gfld_font,
    characters: *mut gfld_character,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    let convert = |(character, glyph): (char, u32)| gfld_character { code_point: character.into(), glyph };
    guard(|| write_array(read_font(font)?.characters().into_iter().map(convert), characters, capacity, count))
}

/// Lists the kerning among some glyphs, ascending by left and then right glyph. `source` is a `GFLD_KERNING_` value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_kerning(
    font: *const gfld_font,
    glyphs: *const u32,
    glyph_count: usize,
    source: u32,
    pairs: *mut gfld_kerning_pair,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        let found =
            read_font(font)?.kerning_pairs(slice(glyphs, glyph_count, "glyphs")?, read_kerning(source)?)?;
        write_array(found.into_iter().map(Into::into), pairs, capacity, count)
    })
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_pack_options_init(options: *mut gfld_pack_options, size: usize) -> gfld_status {
    init_options(options, size)
}

/// Makes a `.gfld` pack of some glyphs and of glyph 0. `gfld_font_new` opens it. Free it with `gfld_bytes_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_pack(
    font: *const gfld_font,
    glyphs: *const u32,
    count: usize,
    options: *const gfld_pack_options,
    pack: *mut *mut gfld_bytes,
) -> gfld_status {
    construct(pack, || {
        let given = read_options(options, "the options")?;
        let options = PackOptions {
            error: given.error,
            range: given.range,
            hints: flag(given.hints, "hints")?,
            kerning: read_kerning(given.kerning)?,
        };
        read_font(font)?.pack(slice(glyphs, count, "glyphs")?, &options).map(gfld_bytes)
    })
}

/// Frees a font. Whatever was made from it keeps what it needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_free(font: *mut gfld_font) {
    destroy(font);
}
