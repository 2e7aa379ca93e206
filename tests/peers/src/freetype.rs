//! The system's FreeType.

use freetype_sys as ft;
use glyphfield::image::{Image, PixelBox, PixelFormat};
use glyphfield::shape::Transform;
use std::ptr::null_mut;

pub const UNHINTED: i32 = ft::FT_LOAD_NO_HINTING;
pub const LIGHT: i32 = ft::FT_LOAD_FORCE_AUTOHINT | ft::FT_LOAD_TARGET_LIGHT;
pub const LCD: i32 = ft::FT_LOAD_FORCE_AUTOHINT | ft::FT_LOAD_TARGET_LCD;
pub const OWN_HINTS: i32 = ft::FT_LOAD_NO_AUTOHINT;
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

    /// Loads and renders a colour glyph, and gives the pixels that it has.
    pub fn render_picture(&mut self, glyph: u32) -> u64 {
        let flags = UNHINTED | ft::FT_LOAD_RENDER | ft::FT_LOAD_COLOR;
        assert_eq!(unsafe { ft::FT_Load_Glyph(self.0, glyph, flags) }, 0);
        let bitmap = unsafe { &(*(*self.0).glyph).bitmap };
        assert_eq!(bitmap.pixel_mode as u32, ft::FT_PIXEL_MODE_BGRA);
        bitmap.width as u64 * bitmap.rows as u64
    }

    /// Turns, skews or stretches the glyphs that are drawn from now on.
    pub fn set_transform(&mut self, transform: &Transform) {
        let [xx, xy, yx, yy] =
            [transform.xx, transform.xy, transform.yx, transform.yy].map(|value| (value * 65536.0) as _);
        unsafe { ft::FT_Set_Transform(self.0, &mut ft::FT_Matrix { xx, xy, yx, yy }, null_mut()) };
    }

    /// Renders a line of `width` pixels along each glyph's outline, with round joins.
    pub fn stroke(&mut self, glyphs: &[u32], width: f32) {
        let mut stroker = null_mut();
        unsafe {
            assert_eq!(ft::FT_Stroker_New(LIBRARY.with(|library| *library), &mut stroker), 0);
            let radius = (0.5 * width * 64.0) as _;
            ft::FT_Stroker_Set(
                stroker,
                radius,
                ft::FT_STROKER_LINECAP_ROUND,
                ft::FT_STROKER_LINEJOIN_ROUND,
                0,
            );
            for &glyph in glyphs {
                let mut copy = null_mut();
                assert_eq!(ft::FT_Load_Glyph(self.0, glyph, UNHINTED | ft::FT_LOAD_NO_BITMAP), 0);
                assert_eq!(ft::FT_Get_Glyph((*self.0).glyph, &mut copy), 0);
                assert_eq!(ft::FT_Glyph_Stroke(&mut copy, stroker, 1), 0);
                assert_eq!(ft::FT_Glyph_To_Bitmap(&mut copy, ft::FT_RENDER_MODE_NORMAL, null_mut(), 1), 0);
                ft::FT_Done_Glyph(copy);
            }
            ft::FT_Stroker_Done(stroker);
        }
    }

    /// A copy of a glyph's pixels, drawn `offset` pixels to the right.
    pub fn image(&mut self, glyph: u32, flags: i32, offset: f32) -> Image {
        self.render_moved(glyph, flags, offset);
        self.copy_slot()
    }

    /// The same for a glyph that may have no pixels, such as a space.
    pub fn inked_image(&mut self, glyph: u32, flags: i32, offset: f32) -> Option<Image> {
        self.render_moved(glyph, flags, offset);
        let bitmap = unsafe { &(*(*self.0).glyph).bitmap };
        (bitmap.width > 0 && bitmap.rows > 0).then(|| self.copy_slot())
    }

    fn render_moved(&mut self, glyph: u32, flags: i32, offset: f32) {
        unsafe {
            ft::FT_Set_Transform(self.0, null_mut(), &mut ft::FT_Vector { x: (offset * 64.0) as _, y: 0 })
        };
        self.render(glyph, flags);
    }

    /// A copy of an unhinted glyph's pixels under a transform.
    pub fn turned_image(&mut self, glyph: u32, transform: &Transform) -> Image {
        self.set_transform(transform);
        self.render(glyph, UNHINTED);
        self.copy_slot()
    }

    fn copy_slot(&self) -> Image {
        let slot = unsafe { &*(*self.0).glyph };
        let bitmap = &slot.bitmap;
        let stride = slot.bitmap.pitch as usize;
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
