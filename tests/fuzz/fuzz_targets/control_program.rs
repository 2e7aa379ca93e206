//! A Control Program prints as it was read, and a source with it transfers or is refused.
#![no_main]

use glyphfield_tools::transfer::{Donor, Options, Typeface, transfer};
use glyphfield_tools::vtt::ControlProgram;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(control) = ControlProgram::parse(text) else { return };
    assert_eq!(control.to_string(), text);
    let donor =
        Donor { control, ..Donor::new(include_bytes!("../../fonts/Sample-Regular.ttf"), "").unwrap() };
    let target = Typeface::new(include_bytes!("../../fonts/Sample-Bold.ttf")).unwrap();
    if let Ok(outcome) = transfer(&[donor], &target, Options { generates: false }, &|| {}) {
        outcome.font.build().unwrap();
    }
});
