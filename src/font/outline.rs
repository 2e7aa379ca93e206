//! Reads a glyph's outline, as it was designed or as the font's own hints fit it.
//!
//! skrifa assembles the outline and runs the hints, except that the commonest [TrueType](super::plain_glyphs) and
//! [CFF](super::plain_cff) glyphs take short cuts. Commands are passed on one by one, so that drawing needs no path in
//! between.

use super::Typeface;
use super::glyph_checks::{Finding, look_over};
use super::pictures::no_outline;
use super::plain_cff::PlainCff;
use super::plain_glyphs::{PlainGlyphs, PlainOutline};
use super::plain_hints::PlainHints;
use crate::error::{Result, ensure, error, optional};
use crate::interpreter::fixed::PIXEL;
use crate::limits::{MAX_OUTLINE_WORKING_BYTES, MAX_PATH_COMMANDS};
use crate::memory;
use crate::shape::{Command, FillRule, Path, Shape};
use crate::stack::with_large_stack;

use read_fonts::TableProvider;
use skrifa::{
    DrawMemory, GlyphId, GlyphSource, GlyphSourceOrder, HintOptions, OutlineSource, PathSink, RasterTarget,
    ScalerFont, ScalerOutline, ScalerSource,
};
use std::sync::{Arc, OnceLock, PoisonError};

/// Sizes for which a font keeps its prepared hints. A page rarely uses more.
const KEPT_HINTED_SIZES: usize = 8;
/// Colour fonts often give a glyph a point or a line in place of an outline. Such a stand-in has at most this many
/// commands.
const STAND_IN_COMMANDS: usize = 6;
/// A path starts with room for this many commands, which holds most letters.
const USUAL_COMMANDS: usize = 36;
/// An outline of up to this many commands takes too little memory to be worth a check.
const UNCHECKED_COMMANDS: usize = 4096;

/// The kind of pixel that a font's hints are run for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HintTarget {
    Grey,
    Mono,
    Lcd,
    VerticalLcd,
}

/// How a font's own hints are run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OwnHints {
    /// Pixels per em.
    pub size: f32,
    pub target: HintTarget,
}

/// A glyph after the font's own hints, in ems.
pub(crate) struct HintedOutline {
    pub path: Path,
    pub advance: f32,
}

/// The font's programs after they have run for one size, which takes far longer than hinting one glyph.
pub(super) struct HintedSize {
    hints: OwnHints,
    /// For the short cut, and for every other glyph. Each is made when it is first needed.
    plain: OnceLock<Option<PlainHints>>,
    scaler: OnceLock<ScalerFont>,
}

impl HintedSize {
    fn scaler(&self, font: &skrifa::Font) -> &ScalerFont {
        self.scaler.get_or_init(|| {
            let options = HintOptions::interpreter().with_target(match self.hints.target {
                HintTarget::Grey => RasterTarget::Normal,
                HintTarget::Mono => RasterTarget::Mono,
                HintTarget::Lcd => RasterTarget::Lcd,
                HintTarget::VerticalLcd => RasterTarget::VerticalLcd,
            });
            ScalerFont::hinted(source(font), self.hints.size, options)
        })
    }
}

/// What the short cut found besides a glyph's points.
pub(crate) struct PlainReading {
    /// The length of one unit of the points' coordinates.
    pub ems_per_unit: f32,
    /// In pixels, if hints gave one and nothing may overrule it.
    pub advance: Option<f32>,
}

/// The font, with the order in which its tables of outlines are tried.
fn source(font: &skrifa::Font) -> ScalerSource {
    use GlyphSource::{Cff, Cff2, Glyf, Varc};
    // A font may hold both kinds of outline; its first four bytes say which counts.
    let is_postscript = match font.source() {
        read_fonts::model::Source::Blob(bytes) => bytes.starts_with(b"OTTO"),
        _ => false,
    };
    let order = if is_postscript { [Varc, Cff2, Cff, Glyf] } else { [Varc, Glyf, Cff2, Cff] };
    ScalerSource::new(font.clone(), GlyphSourceOrder::new(&order))
}

pub(super) fn unhinted_scaler(font: &skrifa::Font) -> ScalerFont {
    // A few CJK fonts assemble their glyphs with instructions, which only run if a size is given.
    ScalerFont::unhinted(source(font), font.is_hint_reliant().then(|| font.units_per_em().into()))
}

/// Counts an outline's commands, and passes on those that are within the limit and that there is memory for.
struct Sink<F> {
    add: F,
    count: usize,
    /// The commands that there is known to be memory for.
    room: usize,
    shortage: Result<()>,
}

impl<F: FnMut(Command)> Sink<F> {
    #[inline(always)]
    fn new(add: F) -> Self {
        Self { add, count: 0, room: UNCHECKED_COMMANDS, shortage: Ok(()) }
    }

    #[inline(always)]
    fn add(&mut self, command: Command) {
        self.count += 1;
        if self.count <= self.room || self.double_room() {
            (self.add)(command);
        }
    }

    #[cold]
    fn double_room(&mut self) -> bool {
        if self.count > MAX_PATH_COMMANDS || self.shortage.is_err() {
            return false;
        }
        self.shortage = memory::check_room(2 * self.room, 2 * size_of::<Command>());
        if self.shortage.is_ok() {
            self.room = MAX_PATH_COMMANDS.min(2 * self.room);
        }
        self.shortage.is_ok()
    }
}

impl<F: FnMut(Command)> PathSink for Sink<F> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.add(Command::Move((x, y).into()));
    }

    #[inline(always)]
    fn line_to(&mut self, x: f32, y: f32) {
        self.add(Command::Line((x, y).into()));
    }

    #[inline(always)]
    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.add(Command::Quad((cx, cy).into(), (x, y).into()));
    }

    fn curve_to(&mut self, ax: f32, ay: f32, bx: f32, by: f32, x: f32, y: f32) {
        self.add(Command::Cubic((ax, ay).into(), (bx, by).into(), (x, y).into()));
    }

    fn close(&mut self) {
        self.add(Command::Close);
    }
}

impl Typeface {
    /// A glyph's outline as it was designed, in ems.
    pub fn outline(&self, glyph: u32) -> Result<Path> {
        let mut path = Path::with_capacity(USUAL_COMMANDS);
        self.read_path(glyph, None, &mut path)?;
        Ok(path)
    }

    /// A glyph's outline and advance after the font's own hints have run.
    pub fn hinted_outline(&self, glyph: u32, hints: OwnHints) -> Result<HintedOutline> {
        let mut path = Path::with_capacity(USUAL_COMMANDS);
        Ok(match optional(self.read_path(glyph, Some(hints), &mut path))? {
            Some(advance) => HintedOutline { path, advance: advance.unwrap_or_else(|| self.advance(glyph)) },
            // As in FreeType, broken hints leave the glyph unhinted.
            None => HintedOutline { path: self.outline(glyph)?, advance: self.advance(glyph) },
        })
    }

    /// [`read_outline`](Self::read_outline) into a path, with everything in ems.
    fn read_path(&self, glyph: u32, hints: Option<OwnHints>, path: &mut Path) -> Result<Option<f32>> {
        let scale = self.ems_per_unit(hints);
        let advance = self.read_outline(glyph, hints, |command| {
            path.push(command.map(|point| point * scale));
        })?;
        Ok(advance.map(|advance| advance * scale))
    }

    /// The length of one unit of [`read_outline`](Self::read_outline)'s coordinates.
    #[inline]
    pub fn ems_per_unit(&self, hints: Option<OwnHints>) -> f32 {
        1.0 / hints.map_or_else(|| self.units_per_em(), |hints| hints.size)
    }

    /// Passes an outline's commands to `add`, and gives its advance if that may differ from the metrics.
    ///
    /// They are in font units, or in pixels if the font's own `hints` are run.
    pub fn read_outline(
        &self,
        glyph: u32,
        hints: Option<OwnHints>,
        mut add: impl FnMut(Command),
    ) -> Result<Option<f32>> {
        let mut plain = PlainOutline::default();
        let Some(reading) = self.read_plain(glyph, hints, &mut plain) else {
            return self.read_by_scaler(glyph, hints, add);
        };
        let scale = if hints.is_some() { 1.0 / PIXEL as f32 } else { 1.0 };
        plain.points.trace(|command| add(command.map(|point| point * scale)));
        match (hints, reading.advance) {
            (Some(_), None) => self.read_by_scaler(glyph, hints, |_| {}),
            (_, advance) => Ok(advance),
        }
    }

    /// The same without the short cut.
    pub fn read_by_scaler(
        &self,
        glyph: u32,
        hints: Option<OwnHints>,
        add: impl FnMut(Command),
    ) -> Result<Option<f32>> {
        let hinted = hints.map(|hints| self.hinted_size(hints));
        let scaler = hinted.as_ref().map_or(&self.unhinted, |size| size.scaler(&self.font));
        let mut sink = Sink::new(add);
        let advance = self.draw(scaler, glyph, &mut sink)?;
        sink.shortage?;
        ensure!(
            sink.count <= MAX_PATH_COMMANDS,
            LimitExceeded,
            "glyph {glyph} has {} commands; the limit is {MAX_PATH_COMMANDS}",
            sink.count
        );
        if self.may_stand_in(glyph, sink.count) && !self.encloses_anything(scaler, glyph) {
            return Err(no_outline(glyph));
        }
        Ok(advance)
    }

    /// Reads a glyph by the short cut, or gives `None` if it needs the scaler.
    #[inline(always)]
    pub fn read_plain(
        &self,
        glyph: u32,
        hints: Option<OwnHints>,
        outline: &mut PlainOutline,
    ) -> Option<PlainReading> {
        let bytes = (*self.bytes).as_ref();
        let glyphs =
            self.plain_glyphs.get_or_init(|| PlainGlyphs::new(&self.font, &self.unhinted, bytes, self.face));
        let glyphs = glyphs.as_ref()?;
        let reading = match hints {
            None => {
                glyphs.read(bytes, glyph, None, outline)?;
                PlainReading { ems_per_unit: self.ems_per_unit(None), advance: None }
            }
            Some(hints) => self.read_plain_hinted(glyphs, glyph, hints, outline)?,
        };
        // A command has at most two points.
        (!self.may_stand_in(glyph, outline.points.point_count() / 2)).then_some(reading)
    }

    #[inline(never)]
    fn read_plain_hinted(
        &self,
        glyphs: &PlainGlyphs,
        glyph: u32,
        hints: OwnHints,
        outline: &mut PlainOutline,
    ) -> Option<PlainReading> {
        let size = self.hinted_size(hints);
        let plain = size.plain.get_or_init(|| PlainHints::new(&self.font, hints)).as_ref()?;
        let advance = glyphs.read(self.bytes(), glyph, Some(plain), outline)?;
        Some(PlainReading {
            ems_per_unit: self.ems_per_unit(Some(hints)) * (1.0 / PIXEL as f32),
            advance: plain.rounded_advance(advance),
        })
    }

    /// Passes `add` the unhinted commands of a PostScript glyph by the short cut. If it says that the glyph needs the
    /// scaler, those so far are to be thrown away.
    #[inline(always)]
    pub fn read_plain_cff(&self, glyph: u32, add: impl FnMut(Command)) -> bool {
        let bytes = self.bytes();
        let plain = self.plain_cff.get_or_init(|| {
            let is_cff = self.unhinted.outline_source() == Some(OutlineSource::Cff);
            is_cff.then(|| PlainCff::new(bytes, self.face, self.font.units_per_em()))?
        });
        glyph < self.glyph_count()
            && !self.may_stand_in(glyph, 0)
            && plain.as_ref().and_then(|plain| plain.read(bytes, glyph, add)).is_some()
    }

    /// Whether a glyph with at least this many commands may only stand in for a picture.
    #[inline(always)]
    fn may_stand_in(&self, glyph: u32, count: usize) -> bool {
        count <= STAND_IN_COMMANDS && self.has_pictures() && self.is_picture(glyph)
    }

    fn encloses_anything(&self, scaler: &ScalerFont, glyph: u32) -> bool {
        let mut commands = Vec::new();
        let drawn = self.draw(scaler, glyph, &mut Sink::new(|command| commands.push(command)));
        let shape = drawn.and_then(|_| Shape::new(&Path::from_iter(commands), FillRule::NonZero));
        shape.is_ok_and(|shape| !shape.is_empty())
    }

    /// What is prepared for `hints`, which is moved to the front of the sizes that are kept.
    fn hinted_size(&self, hints: OwnHints) -> Arc<HintedSize> {
        let mut kept = self.hinted.lock().unwrap_or_else(PoisonError::into_inner);
        match kept.iter().position(|entry| entry.hints == hints) {
            Some(0) => {}
            Some(place) => kept[..=place].rotate_right(1),
            None => {
                kept.truncate(KEPT_HINTED_SIZES - 1);
                kept.insert(
                    0,
                    Arc::new(HintedSize { hints, plain: OnceLock::new(), scaler: OnceLock::new() }),
                );
            }
        }
        kept[0].clone()
    }

    /// What comes of a glyph whose outline cannot be read. A bitmap font's empty table of outlines is enough for a space.
    #[cold]
    fn without_outline(&self, glyph: u32) -> Result<Option<f32>> {
        let has_outline_table = self.unhinted.outline_source().is_some();
        let has_only_pictures = self.is_bitmap_font() || (self.has_pictures() && !has_outline_table);
        if has_only_pictures && has_outline_table && self.is_space(glyph) {
            Ok(None)
        } else if has_only_pictures || self.is_picture(glyph) {
            Err(no_outline(glyph))
        } else {
            Err(error!(BadFont, "the outline of glyph {glyph} is missing or damaged"))
        }
    }

    /// Whether the font has hints of its own. As in FreeType, PostScript outlines always count as hinted.
    pub fn has_own_hints(&self) -> bool {
        // Fonts without hints often have a control program of this size, which only turns on dropout control.
        const TRIVIAL_PROGRAM_BYTES: usize = 7;
        *self.has_own_hints.get_or_init(|| {
            let longest_program =
                self.font.tables().maxp().ok().and_then(|maxp| maxp.max_size_of_instructions());
            self.unhinted.outline_source() != Some(OutlineSource::Glyf)
                || self.font.is_hint_reliant()
                || longest_program.is_some_and(|bytes| bytes > 0)
                || self.table(b"fpgm").is_some()
                || self.table(b"prep").is_some_and(|program| program.len() > TRIVIAL_PROGRAM_BYTES)
        })
    }

    /// Draws any glyph through skrifa, and gives its advance if that may differ from the metrics.
    fn draw(&self, scaler: &ScalerFont, glyph: u32, sink: &mut impl PathSink) -> Result<Option<f32>> {
        self.check_glyph(glyph)?;
        let Some(outline) = scaler.outline(GlyphId::new(glyph)) else { return self.without_outline(glyph) };
        match look_over(&self.font, &outline) {
            Finding::Nothing => assemble(&outline, sink),
            Finding::NestsDeeply => with_large_stack(|| assemble(&outline, sink)),
            Finding::IsCutShort => self.without_outline(glyph),
        }
    }
}

/// Draws an outline that the scaler has found, and gives its advance if that may differ from the metrics.
fn assemble(outline: &ScalerOutline<'_>, sink: &mut impl PathSink) -> Result<Option<f32>> {
    let glyph = outline.glyph().to_u32();
    ensure!(
        outline.required_memory_size() <= MAX_OUTLINE_WORKING_BYTES,
        LimitExceeded,
        "glyph {glyph} needs more than {} MiB to be assembled; the font may be damaged",
        MAX_OUTLINE_WORKING_BYTES >> 20
    );
    memory::check_room(outline.required_memory_size(), 1)?;
    match outline.draw(DrawMemory::Scratch, sink) {
        Ok(drawn) => Ok(drawn.h_advance),
        Err(cause) => Err(error!(BadFont, "the outline of glyph {glyph} is damaged: {cause}")),
    }
}
