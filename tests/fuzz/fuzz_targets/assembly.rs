//! Assembly gives bytes or a problem.
#![no_main]

use glyphfield_tools::vtt::compile::{FontProgram, GlyphCode};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok((code, _)) = GlyphCode::assemble(text) {
        assert_eq!(FontProgram::assemble(text).unwrap().code, code.bytes);
    }
});
