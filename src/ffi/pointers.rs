//! Every read and write through a caller's pointer. `name` is the argument's name in the header.

use super::status::{gfld_status, guard};
use crate::error::{Error, Result, ensure, error};
use crate::limits::MAX_STRUCT_BYTES;
use crate::memory;
use std::ffi::c_char;
use std::ptr;

/// What a handle counts as holding in small allocations, which pile up if a program makes very many.
const HANDLE_BYTES: usize = 4096;

fn null(name: &str) -> Error {
    error!(InvalidArgument, "{name} is NULL")
}

#[inline]
pub(super) unsafe fn borrow<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    pointer.as_ref().ok_or_else(|| null(name))
}

pub(super) unsafe fn borrow_mut<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T> {
    pointer.as_mut().ok_or_else(|| null(name))
}

#[inline]
fn check_array<T>(pointer: *const T, count: usize, name: &str) -> Result<()> {
    ensure!(!pointer.is_null(), InvalidArgument, "{name} is NULL but its length is {count}");
    ensure!(pointer.is_aligned(), InvalidArgument, "{name} is not aligned");
    ensure!(
        count <= isize::MAX as usize / size_of::<T>(),
        InvalidArgument,
        "{name} cannot have a length of {count}"
    );
    Ok(())
}

/// NULL is an empty slice if the count is zero.
#[inline]
pub(super) unsafe fn slice<'a, T>(pointer: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    check_array(pointer, count, name)?;
    Ok(std::slice::from_raw_parts(pointer, count))
}

#[inline]
pub(super) unsafe fn slice_mut<'a, T>(pointer: *mut T, count: usize, name: &str) -> Result<&'a mut [T]> {
    if count == 0 {
        return Ok(&mut []);
    }
    check_array(pointer, count, name)?;
    Ok(std::slice::from_raw_parts_mut(pointer, count))
}

pub(super) unsafe fn text<'a>(pointer: *const c_char, length: usize, name: &str) -> Result<&'a str> {
    std::str::from_utf8(slice(pointer.cast(), length, name)?)
        .map_err(|invalid| error!(InvalidUtf8, "{name} is not valid UTF-8 at byte {}", invalid.valid_up_to()))
}

/// Stores a result.
pub(super) unsafe fn write<T>(out: *mut T, name: &str, value: T) -> Result<()> {
    ensure!(!out.is_null(), InvalidArgument, "{name} is NULL");
    out.write(value);
    Ok(())
}

/// The whole body of a constructor: stores the new handle, or NULL if it fails.
pub(super) unsafe fn construct<T>(out: *mut *mut T, make: impl FnOnce() -> Result<T>) -> gfld_status {
    guard(|| {
        write(out, "the pointer to the new handle", ptr::null_mut())?;
        memory::check_room_to_keep(HANDLE_BYTES)?;
        out.write(Box::into_raw(Box::new(make()?)));
        Ok(())
    })
}

/// The whole body of a `_free` function.
pub(super) unsafe fn destroy<T>(handle: *mut T) {
    guard(|| {
        drop((!handle.is_null()).then(|| Box::from_raw(handle)));
        Ok(())
    });
}

/// Stores as much of a record as the caller has room for, and zeros where the caller's is longer.
pub(super) unsafe fn write_record<T: Copy>(out: *mut T, size: usize, name: &str, value: T) -> Result<()> {
    ensure!(!out.is_null(), InvalidArgument, "{name} is NULL");
    ensure!(
        (4..=MAX_STRUCT_BYTES).contains(&size),
        InvalidArgument,
        "{name} cannot have a size of {size} bytes"
    );
    out.cast::<u8>().write_bytes(0, size);
    out.cast::<u8>().copy_from_nonoverlapping(ptr::from_ref(&value).cast(), size.min(size_of::<T>()));
    Ok(())
}

/// Reports how many items there are, and stores them `stride` bytes apart unless this is only the size query.
pub(super) unsafe fn write_records<T: Copy>(
    items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    out: *mut T,
    stride: usize,
    capacity: usize,
    count: *mut usize,
) -> Result<()> {
    let items = items.into_iter();
    write(count, "count", items.len())?;
    if out.is_null() && capacity == 0 {
        return Ok(());
    }
    ensure!(
        capacity >= items.len(),
        BufferTooSmall,
        "there are {} items, but room for {capacity}",
        items.len()
    );
    items.enumerate().try_for_each(|(index, item)| {
        write_record(out.wrapping_byte_add(index.wrapping_mul(stride)), stride, "the array", item)
    })
}

/// The same for items whose type is frozen.
pub(super) unsafe fn write_array<T: Copy>(
    items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    out: *mut T,
    capacity: usize,
    count: *mut usize,
) -> Result<()> {
    write_records(items, out, size_of::<T>(), capacity, count)
}

/// Reports a string's length without its NUL, and stores it with one unless this is only the size query.
pub(super) unsafe fn write_text(
    text: &str,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
) -> Result<()> {
    write(length, "length", text.len())?;
    if out.is_null() && capacity == 0 {
        return Ok(());
    }
    ensure!(
        capacity > text.len(),
        BufferTooSmall,
        "the text needs {} bytes, but there is room for {capacity}",
        text.len() + 1
    );
    let buffer = slice_mut(out.cast::<u8>(), text.len() + 1, "the buffer")?;
    buffer[..text.len()].copy_from_slice(text.as_bytes());
    buffer[text.len()] = 0;
    Ok(())
}

/// Whether some release could give a struct this size.
fn is_struct_size<T>(size: usize) -> bool {
    (4..=MAX_STRUCT_BYTES).contains(&size) && size.is_multiple_of(align_of::<T>())
}

/// Reads the part of a record that both sides know over `value`, and refuses an unknown part that is in use.
unsafe fn read_over<T: Copy>(mut value: T, pointer: *const T, size: usize, name: &str) -> Result<T> {
    ensure!(
        is_struct_size::<T>(size),
        InvalidArgument,
        "{name} cannot have a size of {size} bytes; fill it with its _init function"
    );
    let (known, unknown) = slice(pointer.cast::<u8>(), size, name)?.split_at(size.min(size_of::<T>()));
    ensure!(
        unknown.iter().all(|&byte| byte == 0),
        Unsupported,
        "{name} sets fields that this release does not have"
    );
    ptr::from_mut(&mut value).cast::<u8>().copy_from_nonoverlapping(known.as_ptr(), known.len());
    Ok(value)
}

/// Reads a struct of plain numbers that begins with `struct_size`. NULL gives the defaults.
pub(super) unsafe fn read_options<T: Copy + Default>(pointer: *const T, name: &str) -> Result<T> {
    if pointer.is_null() {
        return Ok(T::default());
    }
    read_over(T::default(), pointer, pointer.cast::<u32>().read_unaligned() as usize, name)
}

/// The same without a copy, which shows in a small glyph's time. Only a struct of another release goes to `spare`.
#[inline(always)]
pub(super) unsafe fn borrow_options<'a, T: Copy + Default>(
    pointer: *const T,
    spare: &'a mut Option<T>,
    name: &str,
) -> Result<&'a T> {
    if !pointer.is_null() && pointer.is_aligned() && pointer.cast::<u32>().read() as usize == size_of::<T>() {
        return Ok(&*pointer);
    }
    Ok(spare.insert(read_options(pointer, name)?))
}

/// Reads records of plain numbers that lie `stride` bytes apart.
pub(super) unsafe fn read_records<T: Copy + Default>(
    pointer: *const T,
    stride: usize,
    count: usize,
    name: &str,
) -> Result<Vec<T>> {
    ensure!(
        count == 0 || is_struct_size::<T>(stride),
        InvalidArgument,
        "{name} cannot lie {stride} bytes apart; give the size of one as the stride"
    );
    slice(pointer.cast::<u8>(), stride.saturating_mul(count), name)?;
    memory::try_collect(
        (0..count).map(|index| read_over(T::default(), pointer.byte_add(index * stride), stride, name)),
    )
}

/// The whole body of an `_init` function.
pub(super) unsafe fn init_options<T: Copy + Default>(out: *mut T, size: usize) -> gfld_status {
    guard(|| {
        write_record(out, size, "the struct", T::default())?;
        out.cast::<u32>().write_unaligned(size as u32);
        Ok(())
    })
}

/// Converts an enum from C. `choices` pairs each constant with its meaning.
#[inline]
pub(super) fn choice<T: Copy>(value: u32, name: &str, choices: &[(u32, T)]) -> Result<T> {
    #[cold]
    #[inline(never)]
    fn unknown(value: u32, name: &str) -> Error {
        error!(InvalidArgument, "{value} is not a known {name}")
    }
    let found = choices.iter().find(|choice| choice.0 == value);
    found.map(|choice| choice.1).ok_or_else(|| unknown(value, name))
}

/// Keeps a field free for a later release.
pub(super) fn check_reserved(value: u32) -> Result<()> {
    ensure!(value == 0, InvalidArgument, "the reserved field is {value}; it must be 0");
    Ok(())
}

/// Converts a 0 or a 1.
#[inline]
pub(super) fn flag(value: u32, name: &str) -> Result<bool> {
    #[cold]
    #[inline(never)]
    fn neither(value: u32, name: &str) -> Error {
        error!(InvalidArgument, "{name} is {value}; it must be 0 or 1")
    }
    if value <= 1 { Ok(value == 1) } else { Err(neither(value, name)) }
}
