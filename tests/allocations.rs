//! A plain fill allocates nothing but its result, and a compact pack little. This is a program of its own because it
//! replaces the allocator.

#![allow(unsafe_code)]

use glyphfield::Font;
use glyphfield::glyphs::{KerningSource, PackOptions};
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{PixelMode, RenderOptions};
use glyphfield::shape::Point;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });
thread_local!(static BYTES: Cell<usize> = const { Cell::new(0) });
// The tests take turns, because they share the library's scratch memory.
static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());

struct Counting;

unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // The library asks for 4 MiB or more to see whether there is room, and frees that untouched.
        BYTES.set(BYTES.get() + if layout.size() < 4 << 20 { layout.size() } else { 0 });
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

#[test]
fn a_plain_fill_allocates_only_its_result() {
    let _turn = TURN.lock();
    const GLYPHS: std::ops::Range<u32> = 4..98;
    let open = || Font::new(dejavu::sans::regular(), 0).unwrap();
    let mut page = Image::new(PixelBox::new(0, -300, 400, 400), PixelFormat::Grey8).unwrap();
    for (size, mode) in
        [(16.0, PixelMode::Grey), (16.0, PixelMode::Rgb), (16.0, PixelMode::Mono), (300.0, PixelMode::Grey)]
    {
        let mut options = RenderOptions::new(size);
        options.mode = mode;
        let mut draw_all = |font: &Font| {
            for glyph in GLYPHS {
                font.draw(glyph, &options, Point::ZERO, &mut page.canvas(), &Paint::default()).unwrap();
            }
        };
        // This grows the scratch memory that all fonts share.
        (0..2).for_each(|_| draw_all(&open()));
        let font = open();
        let for_the_font = allocations(|| draw_all(&font));
        assert!(for_the_font < GLYPHS.len() / 4, "{for_the_font} allocations in a first draw");
        assert_eq!(allocations(|| draw_all(&font)), 0);
        let render_all = || GLYPHS.for_each(|glyph| drop(font.render(glyph, &options, Point::ZERO).unwrap()));
        assert_eq!(allocations(render_all), GLYPHS.len());
    }
}

#[test]
fn a_compact_pack_opens_a_glyph_without_expanding_the_rest() {
    let _turn = TURN.lock();
    let font = Font::new(dejavu::sans::regular(), 0).unwrap();
    let glyphs: Vec<u32> = (0..font.glyph_count()).collect();
    let bytes = font
        .pack(&glyphs, &PackOptions::default().with_compact(true).with_kerning(KerningSource::None))
        .unwrap();
    let before = BYTES.get();
    let pack = Font::new(bytes, 0).unwrap();
    let to_open = BYTES.get() - before;
    let image = pack.render(pack.glyph_for('ǟ').unwrap(), &RenderOptions::new(48.0), Point::ZERO).unwrap();
    let in_all = BYTES.get() - before;
    // Nearly all of it is the tables of symbols. Expanding the lists of these 6,253 glyphs would take over 100 kB more.
    assert!(
        !image.pixels().is_empty() && to_open < 350_000 && in_all < 1_000_000,
        "{to_open} and {in_all} bytes"
    );
}
