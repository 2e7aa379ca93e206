//! Statuses and versions.

use crate::error::{ErrorKind, Result, ensure, error};
use std::cell::Cell;
use std::ffi::{CStr, c_char};

/// Zero for success, or one of the `GFLD_` statuses. Their numbers are permanent; more may be added.
pub type gfld_status = i32;

/// Success.
pub const GFLD_OK: gfld_status = 0;
/// An argument is NULL, not finite, out of its range, or contradicts another.
pub const GFLD_INVALID_ARGUMENT: gfld_status = 1;
/// The bytes are not a font, or the font is damaged.
pub const GFLD_BAD_FONT: gfld_status = 2;
/// A pack, a saved cache or a run-length bitmap is damaged.
pub const GFLD_BAD_DATA: gfld_status = 3;
/// The build, the font or this release cannot do what was asked.
pub const GFLD_UNSUPPORTED: gfld_status = 4;
/// The font has no such glyph, face, name, axis or instance.
pub const GFLD_NOT_FOUND: gfld_status = 5;
/// The glyph exists only as a bitmap or in colour. Draw it by other means.
pub const GFLD_NO_OUTLINE: gfld_status = 6;
/// The input is past one of the documented limits.
pub const GFLD_LIMIT_EXCEEDED: gfld_status = 7;
/// A field holds distances over a smaller range than the call needs.
pub const GFLD_FIELD_RANGE: gfld_status = 8;
/// The caller's buffer is too small.
pub const GFLD_BUFFER_TOO_SMALL: gfld_status = 9;
/// The text is not UTF-8. The message gives the byte offset.
pub const GFLD_INVALID_UTF8: gfld_status = 10;
/// A dynamic atlas has no room for the glyph.
pub const GFLD_ATLAS_FULL: gfld_status = 11;
/// A saved cache belongs to another font.
pub const GFLD_WRONG_FONT: gfld_status = 12;
/// A bug in the library. Your process is unharmed.
pub const GFLD_INTERNAL_ERROR: gfld_status = 13;
/// Memory is short. Every handle is still usable, and the same call may succeed when more is free.
pub const GFLD_OUT_OF_MEMORY: gfld_status = 14;

/// The header's major version.
pub const GFLD_VERSION_MAJOR: u32 = 0;
/// The header's minor version.
pub const GFLD_VERSION_MINOR: u32 = 2;
/// The header's patch version.
pub const GFLD_VERSION_PATCH: u32 = 0;
/// The header's version as `gfld_version` gives the library's.
pub const GFLD_VERSION: u32 = (GFLD_VERSION_MAJOR << 16) | (GFLD_VERSION_MINOR << 8) | GFLD_VERSION_PATCH;

/// The build can shape and lay out text.
pub const GFLD_FEATURE_TEXT: u32 = 1;
/// The build reads WOFF and WOFF2.
pub const GFLD_FEATURE_WOFF: u32 = 2;

const MESSAGE_BYTES: usize = 512;

// It has no destructor, for the sake of `dlclose`.
thread_local!(static MESSAGE: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) });

/// The library's version: the major number times 65536, plus the minor times 256, plus the patch.
#[unsafe(no_mangle)]
pub extern "C" fn gfld_version() -> u32 {
    GFLD_VERSION
}

/// The `GFLD_FEATURE_` bits of this build. A function of a missing feature gives `GFLD_UNSUPPORTED`.
#[unsafe(no_mangle)]
pub extern "C" fn gfld_features() -> u32 {
    u32::from(cfg!(feature = "text")) * GFLD_FEATURE_TEXT
        + u32::from(cfg!(feature = "woff")) * GFLD_FEATURE_WOFF
}

/// A status's name, such as "GFLD_BAD_FONT". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn gfld_status_name(status: gfld_status) -> *const c_char {
    let name: &CStr = match status {
        GFLD_OK => c"GFLD_OK",
        GFLD_INVALID_ARGUMENT => c"GFLD_INVALID_ARGUMENT",
        GFLD_BAD_FONT => c"GFLD_BAD_FONT",
        GFLD_BAD_DATA => c"GFLD_BAD_DATA",
        GFLD_UNSUPPORTED => c"GFLD_UNSUPPORTED",
        GFLD_NOT_FOUND => c"GFLD_NOT_FOUND",
        GFLD_NO_OUTLINE => c"GFLD_NO_OUTLINE",
        GFLD_LIMIT_EXCEEDED => c"GFLD_LIMIT_EXCEEDED",
        GFLD_FIELD_RANGE => c"GFLD_FIELD_RANGE",
        GFLD_BUFFER_TOO_SMALL => c"GFLD_BUFFER_TOO_SMALL",
        GFLD_INVALID_UTF8 => c"GFLD_INVALID_UTF8",
        GFLD_ATLAS_FULL => c"GFLD_ATLAS_FULL",
        GFLD_WRONG_FONT => c"GFLD_WRONG_FONT",
        GFLD_INTERNAL_ERROR => c"GFLD_INTERNAL_ERROR",
        GFLD_OUT_OF_MEMORY => c"GFLD_OUT_OF_MEMORY",
        _ => c"unknown status",
    };
    name.as_ptr()
}

/// Why this thread's last failed call failed, or "". The string lasts until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn gfld_last_error() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast())
}

/// Runs the body of an exported function. No panic gets past it, and none prints.
#[inline]
pub fn guard(body: impl FnOnce() -> Result<()>) -> gfld_status {
    let outcome = crate::barrier::catch(body).unwrap_or_else(|panic| {
        let cause =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(error!(Internal, "internal error: {}", cause.unwrap_or("a panic")))
    });
    outcome.map_or_else(|error| record(&error), |()| GFLD_OK)
}

#[cold]
fn record(error: &crate::Error) -> gfld_status {
    let text = error.to_string().replace('\0', " ");
    let mut message = [0; MESSAGE_BYTES];
    let length = text.floor_char_boundary(MESSAGE_BYTES - 1);
    message[..length].copy_from_slice(&text.as_bytes()[..length]);
    MESSAGE.set(message);
    status_of(error)
}

pub(super) fn status_of(error: &crate::Error) -> gfld_status {
    match error.kind() {
        ErrorKind::InvalidArgument => GFLD_INVALID_ARGUMENT,
        ErrorKind::BadFont => GFLD_BAD_FONT,
        ErrorKind::BadData => GFLD_BAD_DATA,
        ErrorKind::Unsupported => GFLD_UNSUPPORTED,
        ErrorKind::NotFound => GFLD_NOT_FOUND,
        ErrorKind::NoOutline => GFLD_NO_OUTLINE,
        ErrorKind::LimitExceeded => GFLD_LIMIT_EXCEEDED,
        ErrorKind::FieldRange => GFLD_FIELD_RANGE,
        ErrorKind::BufferTooSmall => GFLD_BUFFER_TOO_SMALL,
        ErrorKind::InvalidUtf8 => GFLD_INVALID_UTF8,
        ErrorKind::AtlasFull => GFLD_ATLAS_FULL,
        ErrorKind::WrongFont => GFLD_WRONG_FONT,
        ErrorKind::Internal => GFLD_INTERNAL_ERROR,
        ErrorKind::OutOfMemory => GFLD_OUT_OF_MEMORY,
    }
}

/// The contents of a mutable handle. After a panic they may be half changed, so they refuse further work.
pub struct Exclusive<T> {
    value: T,
    is_broken: bool,
}

impl<T> Exclusive<T> {
    /// Contents that have seen no panic.
    pub fn new(value: T) -> Self {
        Self { value, is_broken: false }
    }

    /// Fails if the contents are broken.
    pub fn get(&self) -> Result<&T> {
        ensure!(!self.is_broken, Internal, "the handle saw an internal error earlier; free it");
        Ok(&self.value)
    }

    /// Runs `work`. If that panics, the contents stay marked as broken.
    pub fn change<R>(&mut self, work: impl FnOnce(&mut T) -> Result<R>) -> Result<R> {
        self.get()?;
        self.is_broken = true;
        let outcome = work(&mut self.value);
        self.is_broken = false;
        outcome
    }
}
