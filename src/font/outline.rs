//! A glyph's outline in ems, as designed or as the font's own hints fit it.

use super::Typeface;
use crate::error::{Error, Result, ensure, error};
use crate::limits::{MAX_OUTLINE_WORKING_BYTES, MAX_PATH_COMMANDS};
use crate::shape::Path;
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
#[derive(Clone, Copy, Debug, PartialEq)]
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

struct Sink {
    path: Path,
    scale: f32,
}

impl Sink {
    #[inline]
    fn add(&mut self, command: crate::shape::Command) {
        // One command past the limit is enough for the path to be refused.
        if self.path.commands().len() <= MAX_PATH_COMMANDS {
            self.path.push(command.map(|point| point * self.scale));
        }
    }
}

impl PathSink for Sink {
    fn move_to(&mut self, x: f32, y: f32) {
        self.add(crate::shape::Command::Move((x, y).into()));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.add(crate::shape::Command::Line((x, y).into()));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.add(crate::shape::Command::Quad((cx, cy).into(), (x, y).into()));
    }

    fn curve_to(&mut self, ax: f32, ay: f32, bx: f32, by: f32, x: f32, y: f32) {
        self.add(crate::shape::Command::Cubic((ax, ay).into(), (bx, by).into(), (x, y).into()));
    }

    fn close(&mut self) {
        self.add(crate::shape::Command::Close);
    }
}

impl Typeface {
    pub fn outline(&self, glyph: u32) -> Result<Path> {
        self.draw(&self.unhinted, glyph, 1.0 / self.units_per_em()).map(|(path, _)| path)
    }

    /// The outline and the advance after the font's hints have run at `size`, still in ems.
    pub fn hinted_outline(&self, glyph: u32, size: f32, target: HintTarget) -> Result<(Path, f32)> {
        let scaler = self.hinted_scaler(size, target);
        // As in FreeType, broken hints leave the glyph unhinted.
        let drawn = self
            .draw(&scaler, glyph, 1.0 / size)
            .or_else(|_| self.outline(glyph).map(|path| (path, None)))?;
        Ok((drawn.0, drawn.1.unwrap_or_else(|| self.advance(glyph))))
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

    fn draw(&self, scaler: &ScalerFont, glyph: u32, scale: f32) -> Result<(Path, Option<f32>)> {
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
        let mut sink = Sink { path: Path::with_capacity(36), scale };
        let drawn = outline.draw(DrawMemory::Scratch, &mut sink);
        let drawn =
            drawn.map_err(|cause| error!(BadFont, "the outline of glyph {glyph} is damaged: {cause}"))?;
        // Colour fonts often give a glyph a point or a line as a stand-in for its outline.
        if sink.path.commands().len() <= 6 && !encloses_anything(&sink.path) && self.is_picture(glyph) {
            return Err(no_outline(glyph));
        }
        Ok((sink.path, drawn.h_advance.map(|advance| advance * scale)))
    }

    /// The length of a table, which is zero if the font has none.
    fn table_bytes(&self, tag: &[u8; 4]) -> usize {
        let font = read_fonts::FontRef::from_index((*self.bytes).as_ref(), self.face);
        font.ok().and_then(|font| font.table_data(Tag::new(tag))).map_or(0, |table| table.len())
    }

    pub fn has_pictures(&self) -> bool {
        [b"EBDT", b"CBDT", b"sbix", b"bdat", b"SVG ", b"COLR"]
            .into_iter()
            .any(|tag| self.table_bytes(tag) > 0)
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

fn encloses_anything(path: &Path) -> bool {
    crate::shape::Shape::new(path, crate::shape::FillRule::NonZero).is_ok_and(|shape| !shape.is_empty())
}

fn no_outline(glyph: u32) -> Error {
    error!(NoOutline, "glyph {glyph} has no outline: the font holds it only as a bitmap or in colour")
}
