//! HarfBuzz's encoder of outlines for its fragment shader. It came with version 14, so it is loaded only when it is timed.

use crate::harfbuzz::{Destroy, Handle, NewBlob, READ_ONLY, function};
use libloading::Library;
use std::ffi::{c_int, c_uint};
use std::ptr::null_mut;

pub fn load() -> Result<Library, libloading::Error> {
    unsafe { Library::new("libharfbuzz-gpu.so.0") }
}

/// Work that opens a font, encodes each glyph once and closes it. It gives the bytes that it made.
pub fn encoding(library: &Library, bytes: &'static [u8], glyphs: &[u32]) -> impl Fn() -> usize {
    unsafe {
        let new_blob: NewBlob = function(library, "hb_blob_create");
        let new_face: unsafe extern "C" fn(Handle, c_uint) -> Handle = function(library, "hb_face_create");
        let new_font: unsafe extern "C" fn(Handle) -> Handle = function(library, "hb_font_create");
        let new_encoder: unsafe extern "C" fn() -> Handle = function(library, "hb_gpu_draw_create_or_fail");
        let draw: unsafe extern "C" fn(Handle, Handle, u32) = function(library, "hb_gpu_draw_glyph");
        let encode: unsafe extern "C" fn(Handle, *mut [c_int; 4]) -> Handle =
            function(library, "hb_gpu_draw_encode");
        let length: unsafe extern "C" fn(Handle) -> c_uint = function(library, "hb_blob_get_length");
        let recycle: unsafe extern "C" fn(Handle, Handle) = function(library, "hb_gpu_draw_recycle_blob");
        let destroyers: [Destroy; 4] =
            ["hb_gpu_draw_destroy", "hb_font_destroy", "hb_face_destroy", "hb_blob_destroy"]
                .map(|name| function(library, name));
        move || {
            let blob =
                new_blob(bytes.as_ptr().cast(), bytes.len() as c_uint, READ_ONLY, null_mut(), null_mut());
            let face = new_face(blob, 0);
            let font = new_font(face);
            let encoder = new_encoder();
            let mut total = 0;
            for &glyph in glyphs {
                draw(encoder, font, glyph);
                let encoded = encode(encoder, &mut [0; 4]);
                total += length(encoded) as usize;
                recycle(encoder, encoded);
            }
            destroyers.iter().zip([encoder, font, face, blob]).for_each(|(destroy, handle)| destroy(handle));
            total
        }
    }
}
