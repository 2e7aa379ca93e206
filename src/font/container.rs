//! Unwraps and checks what lies round a font's tables: WOFF, collections and the table directory.

use crate::error::{Result, ensure, error};
use crate::limits::MAX_DECOMPRESSED_FONT_BYTES;
use read_fonts::types::Tag;
use read_fonts::{FileRef, FontData, FontRef};
use std::ops::Range;
use std::sync::Arc;

/// Bytes that are owned or lent.
pub(crate) type FontBytes = Arc<dyn AsRef<[u8]> + Send + Sync>;

/// What decoding takes for each byte that it gives: Brotli's window, the tables, and the font that they are put in.
#[cfg(feature = "woff")]
const DECODING_BYTES: usize = 6;

/// Unwraps WOFF and WOFF2, and passes anything else through.
pub(super) fn decompress(bytes: FontBytes) -> Result<FontBytes> {
    match unwrap_woff((*bytes).as_ref())? {
        Some(unwrapped) => Ok(Arc::new(unwrapped)),
        None => Ok(bytes),
    }
}

/// The decompressed font, or `None` if the bytes are not WOFF or WOFF2.
fn unwrap_woff(bytes: &[u8]) -> Result<Option<Vec<u8>>> {
    let is_woff1 = bytes.starts_with(b"wOFF");
    if !is_woff1 && !bytes.starts_with(b"wOF2") {
        return Ok(None);
    }
    let size = stated_size(bytes, is_woff1);
    ensure!(
        size <= MAX_DECOMPRESSED_FONT_BYTES as u64,
        LimitExceeded,
        "the WOFF font claims {size} bytes; the limit is {MAX_DECOMPRESSED_FONT_BYTES}"
    );
    #[cfg(feature = "woff")]
    {
        crate::memory::check_room((size as usize).max(woff2_stream_size(bytes)), DECODING_BYTES)?;
        let decode = if is_woff1 { wuff::decompress_woff1 } else { wuff::decompress_woff2 };
        // The inflater's state is built on the stack, and would take nearly all of a small one.
        let decoded = crate::stack::with_large_stack(|| Ok(crate::barrier::catch(|| decode(bytes).ok())))?;
        let decoded = decoded.ok().flatten();
        decoded.map(Some).ok_or_else(|| error!(BadFont, "the WOFF font is damaged or cut short"))
    }
    #[cfg(not(feature = "woff"))]
    Err(error!(Unsupported, "this build leaves out WOFF"))
}

/// The bytes that a WOFF2 file's tables add up to, which its header's total need not be. It is 0 for a damaged file.
#[cfg(feature = "woff")]
fn woff2_stream_size(bytes: &[u8]) -> usize {
    let mut stream_size = 0;
    _ = wuff::decompress_woff2_with_custom_brotli(bytes, &mut |_, size| {
        stream_size = size;
        Err("only the size is wanted".into())
    });
    stream_size
}

/// The bytes that a WOFF or WOFF2 file says it has once decompressed. A field that is cut off counts as zero.
fn stated_size(bytes: &[u8], is_woff1: bool) -> u64 {
    // The offsets of `numTables`, `totalSfntSize`, and the first directory entry's `origLength`.
    const TABLE_COUNT: usize = 12;
    const TOTAL_SIZE: usize = 16;
    const FIRST_TABLE_SIZE: usize = 56;
    const ENTRY_BYTES: usize = 20;
    let data = FontData::new(bytes);
    let size_at = |offset: usize| u64::from(data.read_at::<u32>(offset).unwrap_or(0));
    if !is_woff1 {
        return size_at(TOTAL_SIZE);
    }
    // WOFF's decoder believes each table's stated size, so their sum counts as well as the header's total.
    let table_count = usize::from(data.read_at::<u16>(TABLE_COUNT).unwrap_or(0));
    let tables = (0..table_count).map(|table| size_at(FIRST_TABLE_SIZE + ENTRY_BYTES * table)).sum();
    size_at(TOTAL_SIZE).max(tables)
}

/// The number of faces in a font file.
pub(crate) fn face_count(bytes: &[u8]) -> Result<u32> {
    ensure!(!bytes.is_empty(), BadFont, "the font is empty");
    let unwrapped = unwrap_woff(bytes)?;
    match FileRef::new(unwrapped.as_deref().unwrap_or(bytes)) {
        Ok(FileRef::Font(_)) => Ok(1),
        Ok(FileRef::Collection(collection)) => Ok(collection.len()),
        Err(_) => Err(error!(BadFont, "this is not a TrueType, OpenType or WOFF font, nor a pack")),
    }
}

/// Refuses a face that is missing or whose tables run past the end of the file.
pub(super) fn check_face(bytes: &[u8], face: u32) -> Result<()> {
    let count = face_count(bytes)?;
    ensure!(face < count, NotFound, "there is no face {face}; the font has {count}");
    let font = FontRef::from_index(bytes, face)
        .map_err(|cause| error!(BadFont, "face {face} is damaged: {cause}"))?;
    let tables = font.table_directory.table_records();
    ensure!(!tables.is_empty(), BadFont, "the font is cut short or has no tables");
    for table in tables.iter().filter(|table| table.tag() != Tag::new(b"DSIG")) {
        // Some fonts count the last table's padding without storing it.
        let end = (u64::from(table.offset()) + u64::from(table.length())).saturating_sub(3);
        ensure!(
            table.length() == 0 || end <= bytes.len() as u64,
            BadFont,
            "the font is cut short: its '{}' table runs past byte {}",
            table.tag(),
            bytes.len()
        );
    }
    Ok(())
}

/// Where a table lies in its file, if all of it is there.
pub(super) fn place_of_table(file: &FontRef<'_>, tag: &[u8; 4]) -> Option<Range<usize>> {
    let record = file.table_directory.table_records().iter().find(|record| record.tag() == *tag)?;
    let start = record.offset() as usize;
    Some(start..start.checked_add(record.length() as usize).filter(|&end| end <= file.data().len())?)
}
