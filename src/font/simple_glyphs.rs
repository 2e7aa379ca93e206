//! A short cut for the commonest glyphs: TrueType outlines without components, variations or hints.
//!
//! Their points are read straight from `glyf`. The general scaler would spend a fifth of a first draw on preparing for
//! work that they do not need.

use read_fonts::tables::glyf::outline::{PathContourStart, outline_to_path};
use read_fonts::tables::glyf::{Glyf, Glyph, PointFlags, SimpleGlyph};
use read_fonts::tables::{hmtx::Hmtx, loca::Loca};
use read_fonts::types::Point;
use read_fonts::{FontData, FontRead, TableProvider};
use skrifa::{GlyphId, OutlineSource, PathSink, ScalerFont};
use std::ops::Range;

/// Points are read into arrays on the stack. A usual letter gets small ones, since they must be zeroed first.
const USUAL_POINTS: usize = 64;
const USUAL_CONTOURS: usize = 8;
/// A glyph with more points or contours than this is left to the scaler.
const MOST_POINTS: usize = 1536;
const MOST_CONTOURS: usize = 256;

/// What came of drawing a glyph.
pub(super) enum Outcome {
    Drawn,
    /// Its points make no path. Some commands may have been passed on.
    Damaged,
}

/// Where the tables lie in the font's bytes.
pub(super) struct SimpleGlyphs {
    glyf: Range<usize>,
    loca: Range<usize>,
    hmtx: Range<usize>,
    has_long_offsets: bool,
    metric_count: u16,
}

impl SimpleGlyphs {
    /// Gives nothing if the font's glyphs come from elsewhere, or may be changed on the way.
    pub fn new(font: &skrifa::Font, scaler: &ScalerFont, bytes: &[u8], face: u32) -> Option<Self> {
        let is_plain = scaler.outline_source() == Some(OutlineSource::Glyf)
            && !font.is_hint_reliant()
            && font.normalized_coords().iter().all(|coord| coord.to_bits() == 0);
        let file = read_fonts::FontRef::from_index(bytes, face).ok().filter(|_| is_plain)?;
        let table = |tag: &[u8; 4]| {
            let record = file.table_directory.table_records().iter().find(|record| record.tag() == *tag)?;
            let start = record.offset() as usize;
            Some(start..start.checked_add(record.length() as usize).filter(|&end| end <= bytes.len())?)
        };
        // The tables for more than 65,535 glyphs take the place of these.
        if table(b"GLYF").or(table(b"HMTX")).is_some() {
            return None;
        }
        Some(Self {
            glyf: table(b"glyf")?,
            loca: table(b"loca")?,
            hmtx: table(b"hmtx")?,
            has_long_offsets: file.head().ok()?.index_to_loc_format() == 1,
            metric_count: file.hhea().ok()?.number_of_h_metrics(),
        })
    }

    /// Draws a glyph in font units, or gives `None` to leave it to the scaler.
    #[inline(always)]
    pub fn draw(&self, bytes: &[u8], glyph: u32, sink: &mut impl PathSink) -> Option<Outcome> {
        let data = |table: &Range<usize>| bytes.get(table.clone()).map(FontData::new);
        let id = GlyphId::new(glyph);
        let loca = Loca::read(data(&self.loca)?, self.has_long_offsets).ok()?;
        let Glyph::Simple(simple) = loca.get(id, &Glyf::read(data(&self.glyf)?).ok()?)?.into_glyph()? else {
            return None;
        };
        let side_bearing = Hmtx::read(data(&self.hmtx)?, self.metric_count).ok()?.side_bearing(id)?;

        let points = simple.num_points();
        let contours = simple.end_pts_of_contours().len();
        // A list of ends that runs past the glyph's bytes reads as empty, which would make it a blank.
        if contours != simple.number_of_contours() as usize {
            return Some(Outcome::Damaged);
        }
        // The metrics say where the glyph starts, even where its own box disagrees.
        let shift = f32::from(side_bearing) - f32::from(simple.x_min());
        if points <= USUAL_POINTS && contours <= USUAL_CONTOURS {
            draw_points::<USUAL_POINTS, USUAL_CONTOURS>(&simple, points, contours, shift, sink)
        } else {
            draw_points::<MOST_POINTS, MOST_CONTOURS>(&simple, points, contours, shift, sink)
        }
    }
}

#[inline(never)]
fn draw_points<const POINTS: usize, const CONTOURS: usize>(
    glyph: &SimpleGlyph<'_>,
    point_count: usize,
    contour_count: usize,
    shift: f32,
    sink: &mut impl PathSink,
) -> Option<Outcome> {
    let mut ends = [0; CONTOURS];
    let mut points = [Point::<f32>::default(); POINTS];
    let mut flags = [PointFlags::default(); POINTS];
    let ends = ends.get_mut(..contour_count)?;
    let points = points.get_mut(..point_count)?;
    let flags = &mut flags[..point_count];
    ends.iter_mut().zip(glyph.end_pts_of_contours()).for_each(|(end, stored)| *end = stored.get());
    glyph.read_points_fast(points, flags).ok()?;
    if shift != 0.0 {
        points.iter_mut().for_each(|point| point.x += shift);
    }
    let is_path = outline_to_path(points, flags, ends, PathContourStart::default(), sink);
    Some(if is_path { Outcome::Drawn } else { Outcome::Damaged })
}
