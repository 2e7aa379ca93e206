//! Assembly gives bytes or a problem, and its lines print as text that gives the same bytes.
#![no_main]

use glyphfield_tools::hinting::vtt::assembly::parse;
use glyphfield_tools::hinting::vtt::compile::{FontProgram, GlyphCode};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok((code, _)) = GlyphCode::assemble(text) {
        let printed: String = parse(text).unwrap().iter().map(|line| format!("{line}\r")).collect();
        assert_eq!(FontProgram::assemble(&printed).map(|program| program.code), Ok(code.bytes), "{printed}");
    }
});
