//! The wrappers round a font's tables: WOFF, collections and the table directory.

use crate::error::{Result, ensure, error};
use crate::limits::MAX_DECOMPRESSED_FONT_BYTES;
use read_fonts::types::Tag;
use read_fonts::{FileRef, FontRef};
use std::sync::Arc;

/// Bytes that are owned or lent.
pub(crate) type FontBytes = Arc<dyn AsRef<[u8]> + Send + Sync>;

/// Unwraps WOFF and WOFF2, and passes anything else through.
pub(super) fn decompress(bytes: FontBytes) -> Result<FontBytes> {
    match unwrap_woff((*bytes).as_ref())? {
        Some(unwrapped) => Ok(Arc::new(unwrapped)),
        None => Ok(bytes),
    }
}

fn unwrap_woff(bytes: &[u8]) -> Result<Option<Vec<u8>>> {
    if !bytes.starts_with(b"wOFF") && !bytes.starts_with(b"wOF2") {
        return Ok(None);
    }
    let number = |at: usize| {
        bytes.get(at..at + 4).map_or(0, |field| field.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte)))
    };
    // WOFF's decoder believes each table's stated size, so those are summed as well as the header's total.
    let tables = if bytes[3] == b'F' {
        (0..number(12) as usize >> 16).map(|table| number(56 + 20 * table)).sum()
    } else {
        0
    };
    let size = number(16).max(tables);
    ensure!(
        size <= MAX_DECOMPRESSED_FONT_BYTES as u64,
        LimitExceeded,
        "the WOFF font claims {size} bytes; the limit is {MAX_DECOMPRESSED_FONT_BYTES}"
    );
    #[cfg(feature = "woff")]
    {
        let decode = if bytes[3] == b'F' { wuff::decompress_woff1 } else { wuff::decompress_woff2 };
        let decoded = crate::barrier::catch(|| decode(bytes).ok()).ok().flatten();
        decoded.map(Some).ok_or_else(|| error!(BadFont, "the WOFF font is damaged or cut short"))
    }
    #[cfg(not(feature = "woff"))]
    Err(error!(Unsupported, "this build leaves out WOFF"))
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
