//! Turns the bytes of a text file into text whose lines all end in LF.
//!
//! A byte-order mark names the encoding, and without one it is UTF-8. Nothing is guessed. UTF-16 without its mark is
//! often valid UTF-8, but then it is full of control characters, so those are refused.

use anyhow::{Result, bail};
use encoding_rs::{DecoderResult, Encoding, UTF_8};

/// Decodes text that has no control characters but white space.
pub fn decode_text(bytes: &[u8]) -> Result<String> {
    decode_text_in(UTF_8, bytes)
}

/// The same for a format that declares its encoding. A byte-order mark overrides that.
pub fn decode_text_in(encoding: &'static Encoding, bytes: &[u8]) -> Result<String> {
    decode(encoding, bytes, |character| character.is_control() && !character.is_whitespace())
}

/// Decodes a charset, a scene or a hint source.
///
/// Files of these released formats may hold control characters in their strings and comments, and must go on opening.
/// Their parsers report one anywhere else. So only NUL is refused here, which their ASCII syntax has throughout if it
/// was saved as UTF-16 without a mark.
pub fn decode_source_text(bytes: &[u8]) -> Result<String> {
    decode(UTF_8, bytes, |character| character == '\0')
}

fn decode(encoding: &'static Encoding, bytes: &[u8], is_refused: fn(char) -> bool) -> Result<String> {
    let mut decoder = encoding.new_decoder();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut decoded = String::with_capacity(room.unwrap_or_default());
    let (outcome, bytes_read) = decoder.decode_to_string_without_replacement(bytes, &mut decoded, true);
    let text =
        if decoded.contains('\r') { decoded.replace("\r\n", "\n").replace('\r', "\n") } else { decoded };
    let line_at = |offset: usize| 1 + text[..offset].matches('\n').count();
    if let DecoderResult::Malformed(length, bytes_after) = outcome {
        let offset = bytes_read - usize::from(length + bytes_after);
        let name = decoder.encoding().name();
        bail!("line {}: invalid {name} at byte {offset}; save the text as UTF-8", line_at(text.len()));
    }
    if let Some((offset, character)) = text.char_indices().find(|&(_, character)| is_refused(character)) {
        bail!(
            "line {}: the text holds the control character U+{:04X}; remove it, or save the text as UTF-8",
            line_at(offset),
            u32::from(character)
        );
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::{decode_source_text, decode_text};

    fn utf16(text: &str) -> [Vec<u8>; 2] {
        [u16::to_le_bytes, u16::to_be_bytes].map(|bytes| text.encode_utf16().flat_map(bytes).collect())
    }

    #[test]
    fn every_encoding_and_line_end_reads_alike() {
        let saved = "a é\r\n永\r😀\n";
        let marked = format!("\u{FEFF}{saved}");
        for bytes in utf16(&marked).into_iter().chain([saved.into(), marked.into()]) {
            assert_eq!(decode_text(&bytes).unwrap(), "a é\n永\n😀\n");
        }
    }

    #[test]
    fn a_legacy_encoding_is_refused_with_its_place() {
        let message = decode_text(b"one\ncaf\xE9").unwrap_err().to_string();
        assert!(message.starts_with("line 2: invalid UTF-8 at byte 7"), "{message}");
        let message = decode_text(b"one\r\ncaf\xE9 au lait").unwrap_err().to_string();
        assert!(message.starts_with("line 2: invalid UTF-8 at byte 8"), "{message}");
    }

    #[test]
    fn cut_utf16_is_refused() {
        let message = decode_text(b"\xFF\xFEa\0b").unwrap_err().to_string();
        assert!(message.starts_with("line 1: invalid UTF-16LE at byte 4"), "{message}");
    }

    #[test]
    fn unmarked_utf16_and_utf32_are_refused_and_not_misread() {
        let utf32: Vec<u8> = "\u{FEFF}ab".chars().map(u32::from).flat_map(u32::to_le_bytes).collect();
        for bytes in utf16("привет").into_iter().chain(utf16("hello")).chain([utf32]) {
            let message = decode_text(&bytes).unwrap_err().to_string();
            assert!(message.starts_with("line 1: the text holds the control character U+000"), "{message}");
        }
        assert!(utf16("\"привет\"").iter().all(|bytes| decode_source_text(bytes).is_err()));
    }

    #[test]
    fn white_space_is_kept_and_only_sources_keep_other_controls() {
        assert_eq!(decode_text(b"a\t\x0B\x0Cb").unwrap(), "a\t\x0B\x0Cb");
        assert!(decode_text(b"\n\"\x7F\"").unwrap_err().to_string().starts_with("line 2:"));
        assert_eq!(decode_source_text(b"\"\x7F\"").unwrap(), "\"\x7F\"");
    }
}
