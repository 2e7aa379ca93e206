//! A glyph's outline in ems, as designed or as the font's own hints fit it.

use super::Typeface;
use super::simple_glyphs::SimpleGlyphs;
use crate::error::{Error, Result, ensure, error};
use crate::limits::{MAX_OUTLINE_WORKING_BYTES, MAX_PATH_COMMANDS};
use crate::shape::{Command, FillRule, Path, Shape};
use read_fonts::TableProvider;
use read_fonts::types::Tag;
use skrifa::{
    DrawMemory, GlyphId, GlyphSource, GlyphSourceOrder, HintOptions, PathSink, RasterTarget, ScalerFont,
    ScalerSource,
};
use std::sync::{Arc, PoisonError};

/// Sizes for which a font keeps its prepared hints. A page rarely uses more.
const KEPT_HINTED_SIZES: usize = 8;

/// The kind of pixel that a font's hints are run for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HintTarget {
    Grey,
    Mono,
    Lcd,
    VerticalLcd,
}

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

/// Passes on an outline's commands, and counts them.
struct Sink<F> {
    add: F,
    count: usize,
}

impl<F: FnMut(Command)> Sink<F> {
    #[inline(always)]
    fn add(&mut self, command: Command) {
        self.count += 1;
        if self.count <= MAX_PATH_COMMANDS {
            (self.add)(command);
        }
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
    pub fn outline(&self, glyph: u32) -> Result<Path> {
        self.path(glyph, None).map(|(path, _)| path)
    }

    /// The outline and the advance after the font's hints have run at `size`, still in ems.
    pub fn hinted_outline(&self, glyph: u32, size: f32, target: HintTarget) -> Result<(Path, f32)> {
        // As in FreeType, broken hints leave the glyph unhinted.
        let (path, advance) = self
            .path(glyph, Some((size, target)))
            .or_else(|_| self.outline(glyph).map(|path| (path, None)))?;
        Ok((path, advance.unwrap_or_else(|| self.advance(glyph))))
    }

    /// An outline and its advance, in ems.
    fn path(&self, glyph: u32, hinted: Option<(f32, HintTarget)>) -> Result<(Path, Option<f32>)> {
        let scale = 1.0 / hinted.map_or_else(|| self.units_per_em(), |(size, _)| size);
        let mut path = Path::with_capacity(36);
        let advance = self.read_outline(glyph, hinted, |command| {
            path.push(command.map(|point| point * scale));
        })?;
        Ok((path, advance.map(|advance| advance * scale)))
    }

    /// Passes an outline's commands to `add`, and gives its advance if that may differ from the metrics.
    ///
    /// They are in font units, or in pixels if `hinted` gives a size to run the font's hints at.
    pub fn read_outline(
        &self,
        glyph: u32,
        hinted: Option<(f32, HintTarget)>,
        add: impl FnMut(Command),
    ) -> Result<Option<f32>> {
        let hinted = hinted.map(|(size, target)| self.hinted_scaler(size, target));
        let scaler = hinted.as_deref().unwrap_or(&self.unhinted);
        let mut sink = Sink { add, count: 0 };
        let advance = match hinted.is_none().then(|| self.draw_simple(glyph, &mut sink)).flatten() {
            Some(true) => None,
            Some(false) => return Err(error!(BadFont, "the outline of glyph {glyph} is damaged")),
            None => self.draw(scaler, glyph, &mut sink)?,
        };
        ensure!(
            sink.count <= MAX_PATH_COMMANDS,
            LimitExceeded,
            "glyph {glyph} has {} commands; the limit is {MAX_PATH_COMMANDS}",
            sink.count
        );
        // Colour fonts often give a glyph a point or a line as a stand-in for its outline.
        if sink.count <= 6
            && self.has_pictures()
            && self.is_picture(glyph)
            && !self.encloses_anything(scaler, glyph)
        {
            return Err(no_outline(glyph));
        }
        Ok(advance)
    }

    #[inline(always)]
    fn draw_simple(&self, glyph: u32, sink: &mut impl PathSink) -> Option<bool> {
        let bytes = (*self.bytes).as_ref();
        let simple = self
            .simple_glyphs
            .get_or_init(|| SimpleGlyphs::new(&self.font, &self.unhinted, bytes, self.face));
        simple.as_ref().filter(|_| glyph < self.glyph_count())?.draw(bytes, glyph, sink)
    }

    fn encloses_anything(&self, scaler: &ScalerFont, glyph: u32) -> bool {
        let mut commands = Vec::new();
        let drawn = self.draw(scaler, glyph, &mut Sink { add: |command| commands.push(command), count: 0 });
        let shape = drawn.and_then(|_| Shape::new(&Path::from_iter(commands), FillRule::NonZero));
        shape.is_ok_and(|shape| !shape.is_empty())
    }

    fn hinted_scaler(&self, size: f32, target: HintTarget) -> Arc<ScalerFont> {
        let mut kept = self.hinted.lock().unwrap_or_else(PoisonError::into_inner);
        match kept.iter().position(|entry| (entry.0, entry.1) == (size, target)) {
            Some(place) => kept[..=place].rotate_right(1),
            None => {
                let options = HintOptions::interpreter().with_target(match target {
                    HintTarget::Grey => RasterTarget::Normal,
                    HintTarget::Mono => RasterTarget::Mono,
                    HintTarget::Lcd => RasterTarget::Lcd,
                    HintTarget::VerticalLcd => RasterTarget::VerticalLcd,
                });
                kept.truncate(KEPT_HINTED_SIZES - 1);
                kept.insert(
                    0,
                    (size, target, Arc::new(ScalerFont::hinted(source(&self.font), size, options))),
                );
            }
        }
        kept[0].2.clone()
    }

    fn draw(&self, scaler: &ScalerFont, glyph: u32, sink: &mut impl PathSink) -> Result<Option<f32>> {
        self.check_glyph(glyph)?;
        let Some(outline) = scaler.outline(GlyphId::new(glyph)) else {
            let is_bitmap_font =
                self.has_pictures() && (scaler.outline_source().is_none() || self.is_picture(glyph));
            return Err(if is_bitmap_font {
                no_outline(glyph)
            } else {
                error!(BadFont, "the outline of glyph {glyph} is missing or damaged")
            });
        };
        ensure!(
            outline.required_memory_size() <= MAX_OUTLINE_WORKING_BYTES,
            LimitExceeded,
            "glyph {glyph} needs more than {} MiB to be assembled; the font may be damaged",
            MAX_OUTLINE_WORKING_BYTES >> 20
        );
        match outline.draw(DrawMemory::Scratch, sink) {
            Ok(drawn) => Ok(drawn.h_advance),
            Err(cause) => Err(error!(BadFont, "the outline of glyph {glyph} is damaged: {cause}")),
        }
    }

    /// The length of a table, which is zero if the font has none.
    fn table_bytes(&self, tag: &[u8; 4]) -> usize {
        let font = read_fonts::FontRef::from_index((*self.bytes).as_ref(), self.face);
        font.ok().and_then(|font| font.table_data(Tag::new(tag))).map_or(0, |table| table.len())
    }

    pub fn has_pictures(&self) -> bool {
        let tags = [b"EBDT", b"CBDT", b"sbix", b"bdat", b"SVG ", b"COLR"];
        *self.has_pictures.get_or_init(|| tags.into_iter().any(|tag| self.table_bytes(tag) > 0))
    }

    fn is_picture(&self, glyph: u32) -> bool {
        let id = GlyphId::new(glyph);
        let is_svg = self.font.tables().svg().is_ok_and(|svg| svg.glyph_data(id).is_some());
        let is_blank = || [' ', '\u{A0}'].into_iter().any(|space| self.glyph_for(space) == Some(glyph));
        // Fonts with embedded black-and-white strikes have bitmaps for their blank glyphs too.
        let has_colour_strikes = [b"CBDT", b"sbix"].into_iter().any(|tag| self.table_bytes(tag) > 0);
        let is_bitmap = || {
            (has_colour_strikes || self.has_no_outlines())
                && self.font.bitmap_strikes().select_bitmap(id, None).is_some()
        };
        (is_svg || self.font.color_glyphs().get(id).is_some() || is_bitmap()) && !is_blank()
    }

    /// Bitmap fonts may come with a `glyf` table that holds next to nothing.
    fn has_no_outlines(&self) -> bool {
        [b"glyf", b"CFF ", b"CFF2"]
            .into_iter()
            .all(|tag| self.table_bytes(tag) < 4 * self.glyph_count() as usize)
    }
}

fn no_outline(glyph: u32) -> Error {
    error!(NoOutline, "glyph {glyph} has no outline: the font holds it only as a bitmap or in colour")
}
