//! Draws a long run of small glyphs, such as a paragraph, as [stamps](crate::image::Stamps).
//!
//! Such a run uses a few hundred bitmaps thousands of times. Each is found in the store once, and after that by a
//! multiplication, where the store hashes and compares all of its options.

use super::bitmap::CachedBitmap;
use super::cache::{Found, GlyphCache, PlacedGlyph};
use super::font::Font;
use super::key::Snapped;
use crate::error::Result;
use crate::image::{Canvas, Paint, Stamp, Stamps};
use crate::limits::MAX_POSITION;
use crate::memory;
use crate::render::{Pen, PixelMode, RenderOptions};
use crate::shape::Point;

/// A shorter run repeats too few bitmaps to pay for copying them.
const LEAST_GLYPHS: usize = 512;
/// Above this size, in pixels per em, many glyphs are kept as runs and cannot be stamps.
const MOST_SIZE: f32 = 28.0;
/// Glyphs that are found before they are painted.
const GLYPHS_AT_ONCE: usize = 256;
/// The table has two to this power slots.
const SLOT_BITS: u32 = 10;
/// Once the stamps take this many bytes, the run has too many different glyphs to gain from more.
const MAX_STAMP_BYTES: usize = 1 << 17;
/// No glyph with its phases has this key.
const NO_KEY: u64 = u64::MAX;

#[inline(always)]
pub(super) fn is_long_run(
    glyphs: &[PlacedGlyph],
    options: &RenderOptions,
    canvas: &Canvas<'_>,
    paint: &Paint,
) -> bool {
    glyphs.len() >= LEAST_GLYPHS
        && options.mode == PixelMode::Grey
        && options.pixels_per_em().most <= MOST_SIZE
        && canvas.takes_stamps(paint)
}

/// The glyphs of a script and their usual phases get keys that follow each other, which the table spreads best.
#[inline(always)]
fn key_of(glyph: u32, phase: u8, row_phase: u8) -> u64 {
    (u64::from(row_phase) << 40 | u64::from(glyph) << 8 | u64::from(phase)).rotate_right(6)
}

/// The two slots that a key may have. A second spares the commonest letters from taking turns in one.
#[inline(always)]
fn slots_for(key: u64) -> [usize; 2] {
    let first = (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOT_BITS)) as usize;
    [first, first ^ 1]
}

/// The stamps of one run, by their glyphs and phases.
struct Table {
    slots: Vec<(u64, Stamp)>,
    stamps: Stamps,
    /// Stamps in their places, which have yet to be painted.
    waiting: Vec<Stamp>,
    hits: u64,
}

/// A glyph and its phases as one key, and the pen's whole pixel.
#[derive(Clone, Copy, Default)]
struct Wanted {
    key: u64,
    x: i32,
    y: i32,
}

impl Table {
    /// Places the stamps of the first glyphs, and says how many it had them for.
    #[inline(never)]
    fn place_known(&mut self, wanted: &[Wanted]) -> usize {
        let before = self.waiting.len();
        let slots = &self.slots[..1 << SLOT_BITS];
        self.waiting.extend(wanted.iter().map_while(|&Wanted { key, x, y }| {
            let [first, second] = slots_for(key);
            let (kept, stamp) = slots[if slots[second].0 == key { second } else { first }];
            (kept == key).then(|| stamp.moved(x, y))
        }));
        let count = self.waiting.len() - before;
        self.hits += count as u64;
        count
    }

    /// Places a glyph that it had no stamp for. One that cannot be a stamp is drawn at once.
    fn place_new(
        &mut self,
        key: u64,
        found: Found<'_>,
        canvas: &mut Canvas<'_>,
        paint: &Paint,
    ) -> Result<()> {
        if let Found::Bitmap { bitmap: CachedBitmap::Plain { place, pixels }, x, y } = found
            && self.stamps.memory() < MAX_STAMP_BYTES
        {
            let stamp = self.stamps.add(*place, pixels)?;
            let [first, second] = slots_for(key);
            self.slots[second] = std::mem::replace(&mut self.slots[first], (key, stamp));
            self.waiting.push(stamp.moved(x, y));
            return Ok(());
        }
        self.paint(canvas, paint);
        found.draw(canvas, paint)
    }

    fn paint(&mut self, canvas: &mut Canvas<'_>, paint: &Paint) {
        canvas.paint_stamps(&self.stamps, &self.waiting, paint);
        self.waiting.clear();
    }
}

impl GlyphCache {
    /// It gives the same pixels as drawing the glyphs one by one.
    #[inline(never)]
    pub(super) fn draw_long_run(
        &self,
        font: &Font,
        glyphs: &[PlacedGlyph],
        options: &RenderOptions,
        canvas: &mut Canvas<'_>,
        paint: &Paint,
    ) -> Result<()> {
        let mut table = Table {
            slots: memory::filled(1 << SLOT_BITS, (NO_KEY, Stamp::default()))?,
            stamps: Stamps::default(),
            waiting: memory::with_capacity(GLYPHS_AT_ONCE)?,
            hits: 0,
        };
        let mut wanted = memory::filled(GLYPHS_AT_ONCE, Wanted::default())?;
        let outcome = glyphs.chunks(GLYPHS_AT_ONCE).try_for_each(|chunk| {
            let wanted = &mut wanted[..chunk.len()];
            if !self.snap(chunk, options, wanted) {
                // This draws the glyphs before the bad position, and then reports it.
                return self.each_bitmap(font, chunk, options, |found| found.draw(canvas, paint));
            }
            let mut done = table.place_known(wanted);
            let mut outcome = Ok(());
            while done < chunk.len() && outcome.is_ok() {
                let place = |found: Found<'_>| table.place_new(wanted[done].key, found, canvas, paint);
                outcome = self.each_bitmap(font, &chunk[done..=done], options, place);
                done += 1 + if outcome.is_ok() { table.place_known(&wanted[done + 1..]) } else { 0 };
            }
            table.paint(canvas, paint);
            outcome
        });
        self.count_hits(table.hits);
        outcome
    }

    /// Rounds each pen to its phases, and says whether all of them lie within the limit.
    #[inline(never)]
    fn snap(&self, glyphs: &[PlacedGlyph], options: &RenderOptions, wanted: &mut [Wanted]) -> bool {
        let [phases, row_phases] = self.phases(options);
        let is_within = |value: f32| value.abs() <= MAX_POSITION;
        if !glyphs
            .iter()
            .fold(true, |all, placed| all & is_within(placed.position.x) & is_within(placed.position.y))
        {
            return false;
        }
        let mut first = 0;
        for line in glyphs.chunk_by(|a, b| a.position.y == b.position.y) {
            let pen = Pen::new(line[0].position, options);
            let y = Snapped::new(pen.row, pen.fraction.y, row_phases);
            for (wanted, placed) in wanted[first..].iter_mut().zip(line) {
                let pen = Pen::new(Point::new(placed.position.x, 0.0), options);
                let x = Snapped::new(pen.column, pen.fraction.x, phases);
                *wanted = Wanted { key: key_of(placed.glyph, x.phase, y.phase), x: x.pixel, y: y.pixel };
            }
            first += line.len();
        }
        true
    }
}
