//! A plain fill allocates nothing but its result. This is a program of its own because it replaces the allocator.

#![allow(unsafe_code)]

use glyphfield::Font;
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{PixelMode, RenderOptions};
use glyphfield::shape::Point;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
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
