//! HarfBuzz's shaper. It is loaded when it is timed, so that the loader's path can choose its version.

use crate::harfbuzz::{Destroy, Handle, NewBlob, READ_ONLY, function};
use libloading::Library;
use std::ffi::{CStr, c_char, c_int, c_uint};
use std::ptr::null_mut;

const RIGHT_TO_LEFT: c_int = 5;

/// `hb_glyph_info_t`.
#[repr(C)]
pub struct GlyphInfo {
    pub glyph: u32,
    mask: u32,
    pub cluster: u32,
    private: [u32; 2],
}

/// `hb_glyph_position_t`, in font units.
#[repr(C)]
pub struct GlyphPosition {
    pub x_advance: i32,
    y_advance: i32,
    pub x_offset: i32,
    pub y_offset: i32,
    private: u32,
}

/// `hb_font_extents_t`, in font units.
#[derive(Default)]
#[repr(C)]
pub struct FontExtents {
    pub ascender: i32,
    pub descender: i32,
    pub line_gap: i32,
    private: [i32; 9],
}

/// The library's functions, found once so that no lookup is timed.
pub struct ShapingLibrary {
    blob_create: NewBlob,
    blob_destroy: Destroy,
    face_create: unsafe extern "C" fn(Handle, c_uint) -> Handle,
    face_get_upem: unsafe extern "C" fn(Handle) -> c_uint,
    face_destroy: Destroy,
    font_create: unsafe extern "C" fn(Handle) -> Handle,
    font_get_h_extents: unsafe extern "C" fn(Handle, *mut FontExtents) -> c_int,
    font_destroy: Destroy,
    buffer_create: unsafe extern "C" fn() -> Handle,
    buffer_clear_contents: unsafe extern "C" fn(Handle),
    buffer_add_utf8: unsafe extern "C" fn(Handle, *const c_char, c_int, c_uint, c_int),
    buffer_guess_segment_properties: unsafe extern "C" fn(Handle),
    buffer_get_direction: unsafe extern "C" fn(Handle) -> c_int,
    buffer_reverse: unsafe extern "C" fn(Handle),
    buffer_get_glyph_infos: unsafe extern "C" fn(Handle, *mut c_uint) -> *const GlyphInfo,
    buffer_get_glyph_positions: unsafe extern "C" fn(Handle, *mut c_uint) -> *const GlyphPosition,
    buffer_destroy: Destroy,
    shape: unsafe extern "C" fn(Handle, Handle, Handle, c_uint),
    library: Library,
}

impl ShapingLibrary {
    pub fn load() -> Result<Self, libloading::Error> {
        unsafe {
            let library = Library::new("libharfbuzz.so.0")?;
            Ok(Self {
                blob_create: function(&library, "hb_blob_create"),
                blob_destroy: function(&library, "hb_blob_destroy"),
                face_create: function(&library, "hb_face_create"),
                face_get_upem: function(&library, "hb_face_get_upem"),
                face_destroy: function(&library, "hb_face_destroy"),
                font_create: function(&library, "hb_font_create"),
                font_get_h_extents: function(&library, "hb_font_get_h_extents"),
                font_destroy: function(&library, "hb_font_destroy"),
                buffer_create: function(&library, "hb_buffer_create"),
                buffer_clear_contents: function(&library, "hb_buffer_clear_contents"),
                buffer_add_utf8: function(&library, "hb_buffer_add_utf8"),
                buffer_guess_segment_properties: function(&library, "hb_buffer_guess_segment_properties"),
                buffer_get_direction: function(&library, "hb_buffer_get_direction"),
                buffer_reverse: function(&library, "hb_buffer_reverse"),
                buffer_get_glyph_infos: function(&library, "hb_buffer_get_glyph_infos"),
                buffer_get_glyph_positions: function(&library, "hb_buffer_get_glyph_positions"),
                buffer_destroy: function(&library, "hb_buffer_destroy"),
                shape: function(&library, "hb_shape"),
                library,
            })
        }
    }

    pub fn version(&self) -> String {
        unsafe {
            let version: unsafe extern "C" fn() -> *const c_char =
                function(&self.library, "hb_version_string");
            CStr::from_ptr(version()).to_string_lossy().into_owned()
        }
    }
}

/// A text's glyphs, in the order in which they are read.
pub struct Shaped<'a> {
    pub infos: &'a [GlyphInfo],
    pub positions: &'a [GlyphPosition],
    pub is_right_to_left: bool,
}

/// An open font and a reused buffer.
pub struct Shaper<'a> {
    library: &'a ShapingLibrary,
    font: Handle,
    buffer: Handle,
    pub units_per_em: u32,
    pub extents: FontExtents,
}

impl<'a> Shaper<'a> {
    pub fn new(library: &'a ShapingLibrary, bytes: &'static [u8]) -> Self {
        unsafe {
            let length = bytes.len() as c_uint;
            let blob =
                (library.blob_create)(bytes.as_ptr().cast(), length, READ_ONLY, null_mut(), null_mut());
            let face = (library.face_create)(blob, 0);
            let font = (library.font_create)(face);
            let units_per_em = (library.face_get_upem)(face);
            // The font keeps its own references to both.
            (library.face_destroy)(face);
            (library.blob_destroy)(blob);
            let mut extents = FontExtents::default();
            (library.font_get_h_extents)(font, &mut extents);
            Self { library, font, buffer: (library.buffer_create)(), units_per_em, extents }
        }
    }

    /// Shapes a text of one script and direction, which must not be empty.
    pub fn shape(&mut self, text: &str) -> Shaped<'_> {
        let Self { library, font, buffer, .. } = *self;
        unsafe {
            (library.buffer_clear_contents)(buffer);
            (library.buffer_add_utf8)(buffer, text.as_ptr().cast(), text.len() as c_int, 0, -1);
            (library.buffer_guess_segment_properties)(buffer);
            (library.shape)(font, buffer, null_mut(), 0);
            let is_right_to_left = (library.buffer_get_direction)(buffer) == RIGHT_TO_LEFT;
            if is_right_to_left {
                (library.buffer_reverse)(buffer);
            }
            let mut count = 0;
            let infos = (library.buffer_get_glyph_infos)(buffer, &mut count);
            let positions = (library.buffer_get_glyph_positions)(buffer, &mut count);
            assert!(count > 0, "HarfBuzz gave no glyphs");
            Shaped {
                infos: std::slice::from_raw_parts(infos, count as usize),
                positions: std::slice::from_raw_parts(positions, count as usize),
                is_right_to_left,
            }
        }
    }
}

impl Drop for Shaper<'_> {
    fn drop(&mut self) {
        unsafe {
            (self.library.buffer_destroy)(self.buffer);
            (self.library.font_destroy)(self.font);
        }
    }
}
