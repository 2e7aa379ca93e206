//! Charsets, and the path data of SVG.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = glyphfield_tools::files::decode_text(bytes) {
        let _ = glyphfield_tools::import::charset::read_inline(&text);
        let _ = glyphfield::shape::Path::from_svg(&text);
    }
});
