//! A paragraph from text to pixels, beside HarfBuzz with FreeType and a plain bitmap cache.
//!
//! Every run opens the font anew, so that neither side has ever laid out the paragraph that is timed.

use crate::fonts::{self, OPEN_SANS};
use crate::freetype::Face;
use crate::harfbuzz_shaping::{Shaper, ShapingLibrary};
use crate::plain_cache::PlainCache;
use crate::plain_layout::PlainLayout;
use crate::prose::{Prose, count_new_words};
use crate::quality::{difference, ink};
use crate::timing::{ROUNDS, Race, Start, median, timed};
use glyphfield::Font;
use glyphfield::glyphs::GlyphCache;
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::RenderOptions;
use glyphfield::shape::Point;
use glyphfield::text::{Decoration, Layout, LayoutOptions};
use std::io;

const ROBOTO: &str = "Roboto-Regular.ttf";
const INTER: &str = "Inter-Regular.otf";
const GARAMOND: &str = "EBGaramond12-Regular.otf";
const NASKH: &str = "NotoNaskhArabic-Regular.ttf";

pub const FIGURES: &[crate::Figure] = &[
    ("paragraph-cold-open-sans", |name| measure(name, OPEN_SANS, Prose::english(), Start::Cold)),
    ("paragraph-cold-roboto", |name| measure(name, ROBOTO, Prose::english(), Start::Cold)),
    ("paragraph-cold-inter", |name| measure(name, INTER, Prose::english(), Start::Cold)),
    ("paragraph-cold-garamond", |name| measure(name, GARAMOND, Prose::english(), Start::Cold)),
    ("paragraph-warm-open-sans", |name| measure(name, OPEN_SANS, Prose::english(), Start::Warm)),
    ("paragraph-warm-roboto", |name| measure(name, ROBOTO, Prose::english(), Start::Warm)),
    ("paragraph-warm-inter", |name| measure(name, INTER, Prose::english(), Start::Warm)),
    ("paragraph-warm-garamond", |name| measure(name, GARAMOND, Prose::english(), Start::Warm)),
    ("paragraph-warm-arabic", |name| measure(name, NASKH, Prose::arabic(), Start::Warm)),
];

const SIZE: f32 = 16.0;
const WIDTH: f32 = 600.0;
/// The peer does not clip, so the page has room for all ink.
const MARGIN: f32 = 20.0;
const PAGE_HEIGHT: u32 = 3000;
/// The share of ink that may differ. The rasterisers differ by a few percent, and a shift of one phase by far more.
const MAX_DIFFERENCE: f32 = 0.08;

/// One side of the race, with its font open.
trait Typesetter {
    type Layout;

    fn lay_out(&mut self, text: &str) -> Self::Layout;
    fn draw(&mut self, layout: &Self::Layout, page: &mut Image);
    fn line_starts(layout: &Self::Layout) -> Vec<usize>;
}

struct Ours {
    fonts: [Font; 1],
    cache: GlyphCache,
}

impl Typesetter for Ours {
    type Layout = Layout;

    fn lay_out(&mut self, text: &str) -> Layout {
        let options = LayoutOptions::default().with_width(WIDTH);
        Layout::new(text, &self.fonts, &RenderOptions::new(SIZE), &options).unwrap()
    }

    fn draw(&mut self, layout: &Layout, page: &mut Image) {
        let corner = Point::new(MARGIN, MARGIN);
        layout
            .draw(&self.cache, corner, &Decoration::default(), &mut page.canvas(), &Paint::default())
            .unwrap();
    }

    fn line_starts(layout: &Layout) -> Vec<usize> {
        assert_eq!(layout.missing(), [], "the font lacks characters");
        layout.lines().iter().map(|line| line.text.start).collect()
    }
}

struct Theirs<'a> {
    shaper: Shaper<'a>,
    cache: PlainCache,
}

impl Typesetter for Theirs<'_> {
    type Layout = PlainLayout;

    fn lay_out(&mut self, text: &str) -> PlainLayout {
        PlainLayout::new(text, &mut self.shaper, SIZE, WIDTH, Point::new(MARGIN, MARGIN))
    }

    fn draw(&mut self, layout: &PlainLayout, page: &mut Image) {
        self.cache.draw(&layout.glyphs, page);
    }

    fn line_starts(layout: &PlainLayout) -> Vec<usize> {
        layout.line_starts.clone()
    }
}

/// The seconds that the stages of one run took.
struct Stages {
    /// Zero after a warm start.
    opening: f64,
    layout: f64,
    drawing: f64,
    /// Drawing once more, with every bitmap cached. It tells which part of `drawing` is blending.
    blending: f64,
}

impl Stages {
    fn total(&self) -> f64 {
        self.opening + self.layout + self.drawing
    }
}

/// One side's runs, and what the last of them made.
struct Runs {
    stages: Vec<Stages>,
    line_starts: Vec<usize>,
    page: Image,
}

impl Runs {
    fn new() -> Self {
        let place = PixelBox::new(0, 0, (WIDTH + 2.0 * MARGIN) as u32, PAGE_HEIGHT);
        Self {
            stages: Vec::new(),
            line_starts: Vec::new(),
            page: Image::new(place, PixelFormat::Grey8).unwrap(),
        }
    }

    /// Runs once more, and gives the seconds that count. The start is cold if there are no `earlier` paragraphs.
    fn add<T: Typesetter>(&mut self, open: impl FnOnce() -> T, earlier: &[String], text: &str) -> f64 {
        let (mut typesetter, opening) = timed(open);
        for paragraph in earlier {
            let layout = typesetter.lay_out(paragraph);
            typesetter.draw(&layout, &mut self.page);
        }
        self.page.pixels_mut().fill(0);
        let (layout, layout_seconds) = timed(|| typesetter.lay_out(text));
        let ((), drawing) = timed(|| typesetter.draw(&layout, &mut self.page));
        let first_page = self.page.clone();
        self.page.pixels_mut().fill(0);
        let ((), blending) = timed(|| typesetter.draw(&layout, &mut self.page));
        assert!(first_page.pixels() == self.page.pixels(), "a second drawing has other pixels");

        let opening = if earlier.is_empty() { opening } else { 0.0 };
        let stages = Stages { opening, layout: layout_seconds, drawing, blending };
        let total = stages.total();
        self.stages.push(stages);
        self.line_starts = T::line_starts(&layout);
        total
    }

    /// The median microseconds of each stage.
    fn split(&self) -> String {
        let of = |stage: fn(&Stages) -> f64| 1e6 * median(self.stages.iter().map(stage).collect());
        format!(
            "open {:.0}, layout {:.0}, rasterise {:.0}, blend {:.0}",
            of(|stages| stages.opening),
            of(|stages| stages.layout),
            of(|stages| (stages.drawing - stages.blending).max(0.0)),
            of(|stages| stages.blending),
        )
    }
}

fn measure(name: &str, file: &str, prose: io::Result<Prose>, start: Start) {
    let library = match ShapingLibrary::load() {
        Ok(library) => library,
        Err(cause) => return eprintln!("{name} is not measured, since it needs HarfBuzz: {cause}"),
    };
    let prose = match prose {
        Ok(prose) => prose,
        Err(cause) => return eprintln!("{name} is not measured, since it needs {cause}"),
    };
    let earlier = match start {
        Start::Cold => &[],
        Start::Warm => prose.earlier.as_slice(),
    };
    let bytes = fonts::bytes(file);
    let open_ours = || Ours { fonts: [Font::new(bytes, 0).unwrap()], cache: GlyphCache::default() };
    let open_theirs = || Theirs {
        shaper: Shaper::new(&library, bytes),
        cache: PlainCache::new(Face::new(bytes, SIZE as u32)),
    };

    let mut ours = Runs::new();
    let mut theirs = Runs::new();
    let round =
        |_| [ours.add(open_ours, earlier, &prose.timed), theirs.add(open_theirs, earlier, &prose.timed)];
    let race = Race::of_rounds(&(0..ROUNDS).map(round).collect::<Vec<_>>());

    assert_eq!(ours.line_starts, theirs.line_starts, "{name}: the lines start at other words");
    let differing = difference(&ours.page, &theirs.page) / ink(&theirs.page);
    assert!(differing < MAX_DIFFERENCE, "{name}: the pages differ by {differing} of their ink");
    println!(
        "{}; ours: {}; theirs: {}; {} new words, {} lines, {:.1}% of ink differs",
        race.line(name, &format!("HarfBuzz {} with FreeType", library.version()), 1),
        ours.split(),
        theirs.split(),
        count_new_words(&prose.timed, earlier),
        ours.line_starts.len(),
        100.0 * differing,
    );
}
