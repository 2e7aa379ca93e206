//! Time and memory at ten times the usual input. Each run is a process of its own, so that its peak can be read.

use crate::fonts::{self, CJK, OPEN_SANS};
use crate::timing::{median, seconds};
use glyphfield::Font;
use glyphfield::atlas::{Atlas, AtlasOptions};
use glyphfield::field::{BitmapOptions, ExactField};
use glyphfield::glyphs::{CacheOptions, GlyphCache, PackOptions, PlacedGlyph};
use glyphfield::image::{Image, PixelBox, PixelFormat};
use glyphfield::motion::{BodyOptions, ParticleOptions, Particles, World};
use glyphfield::msdf::{Texture, TextureOptions};
use glyphfield::render::RenderOptions;
use glyphfield::shape::{FillRule, Path, Point, Rect, Shape, Transform};
use glyphfield::text::{Decoration, Layout, LayoutOptions, Span};
use glyphfield::trace::{TraceOptions, trace_image};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::hint::black_box;
use std::process::Command;

pub const FIGURES: &[crate::Figure] = &[("growth", growth)];

/// Tells a child which job to run, and how much of it.
const JOB_VARIABLE: &str = "GLYPHFIELD_GROWTH_JOB";

const THAI: &str = "NotoSansThai-Regular.ttf";
const STRIP: PixelBox = PixelBox::new(0, 0, 16, 1 << 16);

/// A job's name, its font, its usual amount and its work.
type Job = (&'static str, &'static str, usize, fn(&Font, usize));

const JOBS: &[Job] = &[
    ("text-bytes", OPEN_SANS, 100_000, |font, bytes| drop(lay_out(font, bytes, 600.0))),
    ("spans-wrapped", OPEN_SANS, 10_000, |font, count| draw_spans(font, count, wrapped())),
    ("spans-of-one-line", OPEN_SANS, 10_000, |font, count| draw_spans(font, count, LayoutOptions::default())),
    ("one-word", OPEN_SANS, 100_000, |font, bytes| draw_repeated(font, "AV", bytes, wrapped())),
    ("thai-bytes", THAI, 100_000, |font, bytes| draw_repeated(font, "ประเทศของเราสวยงาม", bytes, wrapped())),
    ("accented-spaces", OPEN_SANS, 100_000, |font, bytes| draw_repeated(font, " \u{301}", bytes, wrapped())),
    ("cut-text", OPEN_SANS, 100_000, |font, bytes| {
        draw_repeated(font, "Sphinx of ", bytes, wrapped().with_max_lines(3))
    }),
    ("carets-of-one-line", OPEN_SANS, 20_000, carets),
    ("glyphs-in-one-path", OPEN_SANS, 600, page_of_outlines),
    ("pixel-art-squares", OPEN_SANS, 6_554, |_, count| pixel_art(count)),
    ("atlas-glyphs", CJK, 500, |font, count| {
        drop(Atlas::new(font, &ideographs(count), &AtlasOptions::default()).unwrap())
    }),
    ("pack-glyphs", CJK, 200, |font, count| {
        drop(font.pack(&ideographs(count), &PackOptions::default()).unwrap())
    }),
    ("cache-entries", OPEN_SANS, 20_000, cache),
    ("traced-pixels", OPEN_SANS, 1_000_000, trace),
    ("particles", OPEN_SANS, 20_000, particles),
    ("bodies", OPEN_SANS, 100, bodies),
];

fn ideographs(count: usize) -> Vec<u32> {
    (0..count as u32).map(|index| 10_000 + index * 7919 % 30_000).collect()
}

fn lay_out(font: &Font, bytes: usize, width: f32) -> Layout {
    let mut options = LayoutOptions::default();
    options.width = width;
    let text = "Sphinx of quartz on ".repeat(bytes / 20);
    Layout::new(&text, std::slice::from_ref(font), &RenderOptions::new(16.0), &options).unwrap()
}

fn wrapped() -> LayoutOptions<'static> {
    LayoutOptions::default().with_width(600.0)
}

/// Draws every line, on narrow strips whose pixels take little memory.
fn draw(font: &Font, text: &str, spans: &[Span<'_>], options: LayoutOptions<'_>) {
    let layout =
        Layout::with_spans(text, spans, std::slice::from_ref(font), &RenderOptions::new(16.0), &options)
            .unwrap();
    let cache = GlyphCache::default();
    let plain = Decoration::default();
    let rows = layout.height() as u32;
    for top in (0..rows).step_by(STRIP.height as usize) {
        let mut strip = Image::new(PixelBox { top: top as i32, ..STRIP }, PixelFormat::Grey8).unwrap();
        layout.draw(&cache, Point::ZERO, &plain, &mut strip.canvas(), &Default::default()).unwrap();
    }
}

fn draw_repeated(font: &Font, piece: &str, bytes: usize, options: LayoutOptions<'_>) {
    draw(font, &piece.repeat(bytes / piece.len()), &[], options);
}

/// Each span is coloured and underlined, and starts inside a ligature.
fn draw_spans(font: &Font, count: usize, options: LayoutOptions<'_>) {
    let word = "figure ";
    let span = |index: usize| {
        let start = index * word.len();
        Span::new(start + 1..start + 4).with_color(Some([200, 0, 0, 255])).with_underline(Some(true))
    };
    draw(font, &word.repeat(count), &(0..count).map(span).collect::<Vec<_>>(), options);
}

fn carets(font: &Font, count: usize) {
    let layout = lay_out(font, count, 0.0);
    (0..count).for_each(|offset| _ = black_box(layout.caret(offset).unwrap()));
}

fn page_of_outlines(font: &Font, count: usize) {
    let glyphs = fonts::ascii(font);
    let columns = count.isqrt();
    let mut page = Path::new();
    for (index, &glyph) in glyphs.iter().cycle().take(count).enumerate() {
        let place = Transform::translate((index % columns) as f32, 1.2 * (index / columns) as f32);
        page.extend(font.outline(glyph).unwrap().transformed(&place).commands().iter().copied());
    }
    black_box(ExactField::new(Shape::new(&page, FillRule::NonZero).unwrap()));
}

/// A turned grid of squares, most of them ink, from one path to a texture with two texels to a square's side.
fn pixel_art(count: usize) {
    let side = count.isqrt();
    let mut path = Path::new();
    let is_ink = |index: &usize| BuildHasherDefault::<DefaultHasher>::new().hash_one(index) % 100 < 85;
    for index in (0..side * side).filter(is_ink) {
        let [x, y] = [index % side, index / side].map(|place| place as f32);
        path.move_to((x, y)).line_to((x + 1.0, y)).line_to((x + 1.0, y + 1.0)).line_to((x, y + 1.0)).close();
    }
    let shape = Shape::new(&path.transformed(&Transform::rotate(0.05)), FillRule::NonZero).unwrap();
    let texels = 2 * side as u32;
    let texture =
        Texture::new(&shape, texels, texels, &Transform::scale(2.0, 2.0), &TextureOptions::default());
    black_box(texture.unwrap());
}

fn cache(font: &Font, count: usize) {
    let mut options = CacheOptions::default();
    options.budget = 1 << 30;
    let cache = GlyphCache::new(&options).unwrap();
    let glyphs = fonts::ascii(font);
    for (index, &glyph) in glyphs.iter().cycle().take(count).enumerate() {
        let options = RenderOptions::new(12.0 + (index / glyphs.len()) as f32 / 1024.0);
        cache.pixel_box(font, &[PlacedGlyph { glyph, position: Point::ZERO }], &options).unwrap();
    }
}

fn trace(font: &Font, pixels: usize) {
    let side = pixels.isqrt() as u32;
    let glyphs = fonts::ascii(font);
    let mut page = Image::new(PixelBox::new(0, 0, side, side), PixelFormat::Grey8).unwrap();
    for (index, &glyph) in (0..(side / 100).pow(2)).zip(glyphs.iter().cycle()) {
        let pen = Point::new((index % (side / 100) * 100) as f32, (index / (side / 100) * 100 + 75) as f32);
        font.draw(glyph, &RenderOptions::new(90.0), pen, &mut page.canvas(), &Default::default()).unwrap();
    }
    let mut ink = BitmapOptions::default();
    ink.invert = true;
    black_box(trace_image(&page, &ink, &TraceOptions::default()).unwrap());
}

fn particles(font: &Font, count: usize) {
    let mut swarm = Particles::new(count, Rect::new(-1.0, -1.0, 2.0, 2.0), 1).unwrap();
    swarm.step(&*font.field(fonts::ascii(font)[64]).unwrap(), &ParticleOptions::default(), 0.25).unwrap();
}

/// Rows of three letters that fall on a floor as long as they need.
fn bodies(font: &Font, count: usize) {
    let mut world = World::new(Point::new(0.0, -10.0)).unwrap();
    world.add_wall(Point::ZERO, Point::new(0.0, 1.0)).unwrap();
    for (index, &glyph) in fonts::glyphs(font, 'A'..='Z').iter().cycle().take(count).enumerate() {
        let mut options = BodyOptions::default();
        options.position = Point::new((index / 3) as f32, 0.2 + (index % 3) as f32);
        world.add_body(&*font.field(glyph).unwrap(), &options).unwrap();
    }
    world.step(0.5).unwrap();
}

/// The process's memory in kilobytes, by its name in Linux's status file.
fn kilobytes(name: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(name)).unwrap();
    line.trim_end_matches("kB").trim().parse().unwrap()
}

/// If this process is a child of the `growth` figure, runs its job and prints the seconds and megabytes.
pub fn serve_as_child() -> bool {
    let Ok(order) = std::env::var(JOB_VARIABLE) else { return false };
    let (job, amount) = order.split_once(' ').unwrap();
    let (_, font, _, work) = JOBS[job.parse::<usize>().unwrap()];
    let font = fonts::open(font);
    let before = kilobytes("VmRSS:");
    let time = seconds(1, &mut || work(&font, amount.parse().unwrap()));
    println!("{time} {}", (kilobytes("VmHWM:") - before) / 1000.0);
    true
}

fn growth(name: &str) {
    for (index, &(job, _, usual, _)) in JOBS.iter().enumerate() {
        let run = |amount: usize| {
            let mut child = Command::new(std::env::current_exe().unwrap());
            let printed = child.env(JOB_VARIABLE, format!("{index} {amount}")).output().unwrap().stdout;
            let words = String::from_utf8(printed).unwrap();
            words.split_whitespace().map(|word| word.parse().unwrap()).collect::<Vec<f64>>()
        };
        let [small, large] = [usual, 10 * usual].map(|amount| {
            let runs = [amount; 3].map(run);
            [0, 1].map(|figure| median(runs.iter().map(|run| run[figure]).collect()))
        });
        println!(
            "{name}-{job} {:.1} times the time and {:.1} times the memory from {usual}: {:.3} s and {:.1} MB at ten times",
            large[0] / small[0],
            large[1] / small[1],
            large[0],
            large[1]
        );
    }
}
