//! Small values, and bytes that the library owns.

use super::pointers::{borrow, destroy, write};
use super::status::{gfld_status, guard};
use crate::image::PixelBox;
use crate::shape::{Point, Rect, Transform};

/// A position or a direction. Y is up in shapes and fields, and down on canvases. Frozen.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct gfld_point {
    pub x: f32,
    pub y: f32,
}

/// An upright rectangle. Frozen.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct gfld_rect {
    pub x_min: f32,
    pub y_min: f32,
    pub x_max: f32,
    pub y_max: f32,
}

/// An affine transform: x' = xx x + xy y + dx, and y' = yx x + yy y + dy. The identity is {1, 0, 0, 1, 0, 0}. Frozen.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_transform {
    pub xx: f32,
    pub xy: f32,
    pub yx: f32,
    pub yy: f32,
    pub dx: f32,
    pub dy: f32,
}

/// A rectangle of whole pixels, with y down. Frozen.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct gfld_box {
    pub left: i32,
    pub top: i32,
    pub width: u32,
    pub height: u32,
}

/// Converts both ways between a C struct and the library's, which have the same fields.
macro_rules! mirror {
    ($c:ident, $rust:ident, $($field:ident),+) => {
        impl From<$c> for $rust {
            #[inline]
            fn from(value: $c) -> Self {
                Self { $($field: value.$field.into()),+ }
            }
        }

        impl From<$rust> for $c {
            #[inline]
            fn from(value: $rust) -> Self {
                Self { $($field: value.$field.into()),+ }
            }
        }
    };
}

pub(super) use mirror;

mirror!(gfld_point, Point, x, y);
mirror!(gfld_rect, Rect, x_min, y_min, x_max, y_max);
mirror!(gfld_transform, Transform, xx, xy, yx, yy, dx, dy);
mirror!(gfld_box, PixelBox, left, top, width, height);

/// The contents of a file that the library made. It never changes, so threads may share it.
pub struct gfld_bytes(pub(super) Vec<u8>);

/// Points `data` at the bytes, which last until they are freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_bytes_get_data(
    bytes: *const gfld_bytes,
    data: *mut *const u8,
    length: *mut usize,
) -> gfld_status {
    guard(|| {
        let bytes = &borrow(bytes, "bytes")?.0;
        write(data, "data", bytes.as_ptr())?;
        write(length, "length", bytes.len())
    })
}

/// Frees the bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_bytes_free(bytes: *mut gfld_bytes) {
    destroy(bytes);
}
