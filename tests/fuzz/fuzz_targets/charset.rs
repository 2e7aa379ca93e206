//! Charsets, in every encoding that text files may have.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = glyphfield_tools::formats::text::decode_source_text(bytes) {
        let _ = glyphfield_tools::formats::charset::read_inline(&text);
    }
});
