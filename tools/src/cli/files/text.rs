//! Text files as editors really save them.

use crate::limits::MAX_TEXT_FILE_BYTES;
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::io::Read;
use std::path::Path;

/// Reads a text file through [`decode_text`].
pub fn read_text(path: &Path) -> Result<String> {
    decode_text(&read_bounded(path)?).with_context(|| path.display().to_string())
}

/// The bytes of a text file, or of standard input if the path is `-`.
pub fn read_bounded(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let most = MAX_TEXT_FILE_BYTES + 1;
    let read = match path.to_str() {
        Some("-") => std::io::stdin().take(most).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    let length = read.with_context(|| format!("cannot read {}", path.display()))? as u64;
    ensure!(length < most, "{} is past the limit of {} MiB of text", path.display(), most >> 20);
    Ok(bytes)
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and makes every line end in LF.
pub fn decode_text(bytes: &[u8]) -> Result<String> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => bail!("the text is UTF-32; save it as UTF-8"),
        [0x1F, 0x8B, ..] => bail!("the file is compressed; unpack it with gunzip"),
        [0xEF, 0xBB, 0xBF, ..] => decode_utf8(bytes)?.split_off(3),
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes)?,
        // No text holds a NUL, so one in the first character is half of a UTF-16 unit.
        [1..=255, 0, ..] => decode_utf16(bytes, u16::from_le_bytes)?,
        [0, 1..=255, ..] => decode_utf16(bytes, u16::from_be_bytes)?,
        _ => decode_utf8(bytes)?,
    };
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

fn decode_utf8(bytes: &[u8]) -> Result<String> {
    std::str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let offset = error.valid_up_to();
        let line = 1 + bytes[..offset].iter().filter(|&&byte| byte == b'\n').count();
        anyhow!("line {line}: invalid UTF-8 at byte {offset}; save the text as UTF-8")
    })
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    if !odd_byte.is_empty() {
        bail!("the UTF-16 text ends in the middle of a character");
    }
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<_, _>>()
        .map_err(|error| anyhow!("invalid UTF-16: {error}"))
}

#[cfg(test)]
mod tests {
    use super::decode_text;

    #[test]
    fn every_encoding_and_line_end_reads_alike() {
        let saved = "a é\r\n永\r😀\n";
        let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            format!("{mark}{saved}").encode_utf16().flat_map(bytes).collect()
        };
        for mark in ["", "\u{FEFF}"] {
            let utf8 = format!("{mark}{saved}").into_bytes();
            for bytes in [utf8, utf16(mark, u16::to_le_bytes), utf16(mark, u16::to_be_bytes)] {
                assert_eq!(decode_text(&bytes).unwrap(), "a é\n永\n😀\n");
            }
        }
    }

    #[test]
    fn a_legacy_encoding_is_refused_with_its_place() {
        let message = decode_text(b"one\ncaf\xE9").unwrap_err().to_string();
        assert!(message.starts_with("line 2: invalid UTF-8 at byte 7"), "{message}");
    }
}
