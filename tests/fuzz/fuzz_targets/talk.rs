//! Talk prints as it was read, and any Talk in a source transfers.
#![no_main]

use glyphfield_tools::transfer::{Donor, Options, Typeface, transfer};
use glyphfield_tools::vtt::Talk;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let talk = Talk::parse(text);
    assert_eq!(talk.to_string(), text);
    if talk.statements().next().is_some() {
        let mut donor = Donor::new(include_bytes!("../../fonts/Sample-Regular.ttf"), "").unwrap();
        donor.sources.glyphs.iter_mut().for_each(|glyph| glyph.talk = text.into());
        let target = Typeface::new(include_bytes!("../../fonts/Sample-Bold.ttf")).unwrap();
        transfer(&[donor], &target, Options { generates: false }, &|| {}).unwrap().font.build().unwrap();
    }
});
