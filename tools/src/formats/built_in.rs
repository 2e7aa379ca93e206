//! The font that the tools have of their own.

/// DejaVu Sans. Each inlined call of the crate's function would embed the file once more.
#[inline(never)]
pub fn built_in_font() -> &'static [u8] {
    dejavu::sans::regular()
}
