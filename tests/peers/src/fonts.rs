//! The installed fonts that are measured.

use glyphfield::Font;
use std::path::PathBuf;
use std::process::Command;

pub const OPEN_SANS: &str = "OpenSans-Regular.ttf";
pub const CJK: &str = "NotoSansCJK-Regular.ttc";

/// Finds an installed font by its file name.
pub fn path(name: &str) -> PathBuf {
    let listed = Command::new("fc-list")
        .args(["-f", "%{file}\n"])
        .output()
        .expect("fontconfig is not installed")
        .stdout;
    let paths =
        String::from_utf8_lossy(&listed).lines().map(PathBuf::from).filter(|path| path.ends_with(name)).min();
    paths.unwrap_or_else(|| panic!("{name} is not installed; see .ci/packages.txt"))
}

/// The bytes last as long as the process, so that every side can borrow them.
pub fn bytes(name: &str) -> &'static [u8] {
    std::fs::read(path(name)).unwrap().leak()
}

pub fn open(name: &str) -> Font {
    Font::new(bytes(name), 0).unwrap()
}

pub fn glyphs(font: &Font, text: impl IntoIterator<Item = char>) -> Vec<u32> {
    text.into_iter().map(|character| font.glyph_for(character).unwrap()).collect()
}

/// The 94 ASCII glyphs that have ink.
pub fn ascii(font: &Font) -> Vec<u32> {
    glyphs(font, '!'..='~')
}
