//! The system's FreeType.

use freetype_sys as ft;
use glyphfield::image::{Image, PixelBox, PixelFormat};
use std::ptr::null_mut;

pub const UNHINTED: i32 = ft::FT_LOAD_NO_HINTING;
pub const LIGHT: i32 = ft::FT_LOAD_FORCE_AUTOHINT | ft::FT_LOAD_TARGET_LIGHT;
pub const FULL: i32 = ft::FT_LOAD_FORCE_AUTOHINT;

thread_local! {
    static LIBRARY: ft::FT_Library = {
        let mut library = null_mut();
        assert_eq!(unsafe { ft::FT_Init_FreeType(&mut library) }, 0);
        library
    };
}

pub struct Face(ft::FT_Face);

impl Face {
    pub fn new(bytes: &'static [u8], size: u32) -> Self {
        let mut face = null_mut();
        unsafe {
            assert_eq!(
                ft::FT_New_Memory_Face(
                    LIBRARY.with(|library| *library),
                    bytes.as_ptr(),
                    bytes.len() as _,
                    0,
                    &mut face
                ),
                0
            );
            assert_eq!(ft::FT_Set_Pixel_Sizes(face, 0, size), 0);
        }
        Self(face)
    }

    pub fn glyph_for(&self, character: char) -> u32 {
        unsafe { ft::FT_Get_Char_Index(self.0, u32::from(character).into()) }
    }

    /// Loads and renders a glyph into FreeType's own slot.
    pub fn render(&mut self, glyph: u32, flags: i32) {
        assert_eq!(
            unsafe { ft::FT_Load_Glyph(self.0, glyph, flags | ft::FT_LOAD_RENDER | ft::FT_LOAD_NO_BITMAP) },
            0
        );
    }

    /// A copy of a glyph's pixels, drawn `offset` pixels to the right.
    pub fn image(&mut self, glyph: u32, flags: i32, offset: f32) -> Image {
        unsafe {
            ft::FT_Set_Transform(self.0, null_mut(), &mut ft::FT_Vector { x: (offset * 64.0) as _, y: 0 })
        };
        self.render(glyph, flags);
        let slot = unsafe { &*(*self.0).glyph };
        let (bitmap, stride) = (&slot.bitmap, slot.bitmap.pitch as usize);
        let pixels = unsafe { std::slice::from_raw_parts(bitmap.buffer, stride * bitmap.rows as usize) };
        let place =
            PixelBox::new(slot.bitmap_left, -slot.bitmap_top, bitmap.width as u32, bitmap.rows as u32);
        Image::from_pixels(pixels, stride, place, PixelFormat::Grey8).unwrap()
    }
}

impl Drop for Face {
    fn drop(&mut self) {
        unsafe { ft::FT_Done_Face(self.0) };
    }
}
