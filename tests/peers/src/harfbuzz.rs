//! HarfBuzz's rasteriser, which came with version 14. Few systems have it, so it is loaded only when it is timed.

use libloading::Library;
use std::ffi::{c_char, c_int, c_uint, c_void};
use std::ptr::null_mut;

pub type Handle = *mut c_void;
pub type Destroy = unsafe extern "C" fn(Handle);
pub type NewBlob = unsafe extern "C" fn(*const c_char, c_uint, c_int, Handle, Handle) -> Handle;

pub const READ_ONLY: c_int = 1;
/// Outlines are scaled to this many steps a pixel, as for FreeType.
const STEPS_PER_PIXEL: c_int = 64;

/// Which of its two rasterisers is used. Their functions differ only in one word.
#[derive(Clone, Copy)]
pub enum Rasteriser {
    Outlines,
    Color,
}

pub struct HarfBuzz {
    library: Library,
    /// The reused rasteriser.
    draw: Handle,
    /// The colour rasteriser must be told a glyph's box.
    set_extents: Option<unsafe extern "C" fn(Handle, *const [c_int; 4]) -> c_int>,
    draw_glyph: unsafe extern "C" fn(Handle, Handle, u32),
    render: unsafe extern "C" fn(Handle) -> Handle,
    recycle: unsafe extern "C" fn(Handle, Handle),
}

/// `F` must be the function's type.
pub unsafe fn function<F: Copy>(library: &Library, name: &str) -> F {
    *unsafe { library.get::<F>(name.as_bytes()) }.unwrap()
}

impl HarfBuzz {
    pub fn load(rasteriser: Rasteriser) -> Result<Self, libloading::Error> {
        let is_color = matches!(rasteriser, Rasteriser::Color);
        let own = |name: &str| format!("hb_raster_{}_{name}", if is_color { "paint" } else { "draw" });
        unsafe {
            let library = Library::new("libharfbuzz-raster.so.0")?;
            let create: unsafe extern "C" fn() -> Handle = function(&library, &own("create_or_fail"));
            let set_scale_factor: unsafe extern "C" fn(Handle, f32, f32) =
                function(&library, &own("set_scale_factor"));
            let draw = create();
            set_scale_factor(draw, STEPS_PER_PIXEL as f32, STEPS_PER_PIXEL as f32);
            Ok(Self {
                draw,
                set_extents: is_color.then(|| function(&library, &own("set_glyph_extents"))),
                draw_glyph: function(&library, &own("glyph")),
                render: function(&library, &own("render")),
                recycle: function(&library, &own("recycle_image")),
                library,
            })
        }
    }

    /// Work that opens a font, draws each glyph once and closes it. It gives the pixels that it made.
    pub fn first_draw(&self, bytes: &'static [u8], size: u32, glyphs: &[u32]) -> impl Fn() -> u64 {
        let library = &self.library;
        let new_blob: NewBlob = unsafe { function(library, "hb_blob_create") };
        let new_face: unsafe extern "C" fn(Handle, c_uint) -> Handle =
            unsafe { function(library, "hb_face_create") };
        let new_font: unsafe extern "C" fn(Handle) -> Handle = unsafe { function(library, "hb_font_create") };
        let set_scale: unsafe extern "C" fn(Handle, c_int, c_int) =
            unsafe { function(library, "hb_font_set_scale") };
        let get_extents: unsafe extern "C" fn(Handle, *mut [u32; 5]) =
            unsafe { function(library, "hb_raster_image_get_extents") };
        let glyph_extents: unsafe extern "C" fn(Handle, u32, *mut [c_int; 4]) -> c_int =
            unsafe { function(library, "hb_font_get_glyph_extents") };
        let destroyers: [Destroy; 3] = ["hb_font_destroy", "hb_face_destroy", "hb_blob_destroy"]
            .map(|name| unsafe { function(library, name) });
        move || unsafe {
            let blob =
                new_blob(bytes.as_ptr().cast(), bytes.len() as c_uint, READ_ONLY, null_mut(), null_mut());
            let face = new_face(blob, 0);
            let font = new_font(face);
            set_scale(font, size as c_int * STEPS_PER_PIXEL, size as c_int * STEPS_PER_PIXEL);
            let mut pixels = 0;
            for &glyph in glyphs {
                if let Some(set_extents) = self.set_extents {
                    let mut extents = [0; 4];
                    glyph_extents(font, glyph, &mut extents);
                    set_extents(self.draw, &extents);
                }
                (self.draw_glyph)(self.draw, font, glyph);
                let image = (self.render)(self.draw);
                let mut extents = [0; 5];
                get_extents(image, &mut extents);
                let [_, _, width, height, _] = extents;
                pixels += u64::from(width * height);
                (self.recycle)(self.draw, image);
            }
            destroyers.iter().zip([font, face, blob]).for_each(|(destroy, handle)| destroy(handle));
            pixels
        }
    }
}
