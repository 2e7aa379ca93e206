//! What a device pays for the first line of text from a compact pack of all of Noto Sans CJK.

use crate::fonts::{self, CJK};
use crate::timing::Race;
use glyphfield::Font;
use glyphfield::glyphs::{GlyphCache, PackOptions};
use glyphfield::image::{Image, Paint, PixelFormat};
use glyphfield::render::RenderOptions;
use glyphfield::shape::Point;
use glyphfield::text::{Decoration, Layout, LayoutOptions};
use std::sync::LazyLock;

pub const FIGURES: &[crate::Figure] = &[("compact-line", line), ("compact-memory", memory)];

const LINE: &str = "「文字を距離場から描く」という考えは、漢字にも仮名にも使える。";

pub static WHOLE_CJK: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let font = fonts::open(CJK);
    font.pack(&Vec::from_iter(0..font.glyph_count()), &PackOptions::default().with_compact(true)).unwrap()
});

/// Opens a font, and lays out and draws the line at 16 px. It gives all that a program would keep.
fn first_line(bytes: &'static [u8]) -> (Layout, GlyphCache, Image) {
    let fonts = [Font::new(bytes, 0).unwrap()];
    let layout = Layout::new(LINE, &fonts, &RenderOptions::new(16.0), &LayoutOptions::default()).unwrap();
    let cache = GlyphCache::default();
    let plain = Decoration::default();
    let mut page = Image::new(layout.page_box(&cache, &plain).unwrap(), PixelFormat::Grey8).unwrap();
    layout.draw(&cache, Point::ZERO, &plain, &mut page.canvas(), &Paint::default()).unwrap();
    (layout, cache, page)
}

fn line(name: &str) {
    let font = fonts::bytes(CJK);
    Race::run(|| first_line(&WHOLE_CJK), || first_line(font)).report(name, "the font", 1);
}

fn heap_bytes() -> usize {
    // It only reads the allocator's counts.
    let counts = unsafe { libc::mallinfo2() };
    counts.uordblks + counts.hblkhd
}

fn memory(name: &str) {
    let pack = &*WHOLE_CJK;
    let before = heap_bytes();
    let kept = first_line(pack);
    println!("{name} {:.2} MB of heap are in use after the line", (heap_bytes() - before) as f64 / 1e6);
    drop(kept);
}
