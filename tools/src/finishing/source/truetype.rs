//! Compiles a source to a complete TrueType font, without kerning or hints.

use super::description::{RULE_THICKNESS, mac_style, name_table, os2_table};
use super::glyf::{bounds, truetype_glyphs};
use super::marks::{MarkTables, mark_tables};
use super::{FontInfo, FontSource, GlyphSource, NOTDEF};
use crate::sfnt::{FontFile, GlyphMetrics};
use anyhow::{Result, ensure};
use kurbo::Rect;
use std::collections::{BTreeMap, HashSet};
use write_fonts::OtRound;
use write_fonts::tables::cmap::Cmap;
use write_fonts::tables::glyf::{Contour, GlyfLocaBuilder, Glyph};
use write_fonts::tables::head::{Flags, Head};
use write_fonts::tables::hhea::Hhea;
use write_fonts::tables::maxp::Maxp;
use write_fonts::tables::post::Post;
use write_fonts::types::{FWord, Fixed, GlyphId, LongDateTime};

/// The start of 1970, in seconds from 1904. Every font has this date, so that a source always gives the same bytes.
const DATE: i64 = 2_082_844_800;
/// The longest glyph name that `post` allows.
const MAX_NAME_BYTES: usize = 63;
/// The standard Macintosh names take the other numbers of `post`.
const MAX_GLYPHS: usize = 65_535 - 258;

impl FontSource {
    pub fn to_truetype(&self) -> Result<Vec<u8>> {
        self.check()?;
        let glyphs = truetype_glyphs(self)?;
        let ink = glyphs.iter().filter_map(bounds).reduce(|a, b| a.union(b)).unwrap_or_default();
        // A character that two glyphs claim goes to the first.
        let claims = self.glyphs.iter().enumerate().skip(1).rev().flat_map(|(id, glyph)| {
            glyph.characters.iter().map(move |&character| (character, GlyphId::new(id as u32)))
        });
        let mapping: BTreeMap<char, GlyphId> = claims.collect();
        let characters: Vec<char> = mapping.keys().copied().collect();

        let mut outlines = GlyfLocaBuilder::new();
        for glyph in &glyphs {
            outlines.add_glyph(glyph)?;
        }
        let (glyf, loca, loca_format) = outlines.build();
        let mut font = FontFile::default();
        font.set_table(b"glyf", &glyf)?;
        font.set_table(b"loca", &loca)?;
        font.set_table(b"head", &head_table(&self.info, ink, loca_format as i16))?;
        font.set_table(b"hhea", &hhea_table(&self.info))?;
        font.set_table(b"maxp", &maxp_table(&glyphs))?;
        font.set_table(b"cmap", &Cmap::from_mappings(mapping)?)?;
        font.set_table(b"name", &name_table(&self.info))?;
        font.set_table(b"OS/2", &os2_table(&self.info, &characters, ink))?;
        font.set_table(b"post", &self.post_table())?;
        if let Some(MarkTables { gdef, gpos }) = mark_tables(&self.glyphs) {
            font.set_table(b"GDEF", &gdef)?;
            font.set_table(b"GPOS", &gpos)?;
        }
        let metrics = self.glyphs.iter().zip(&glyphs).map(|(source, glyph)| GlyphMetrics {
            advance: source.advance.ot_round(),
            ink: glyph.bbox().map(|bbox| bbox.x_min..=bbox.x_max),
        });
        font.set_horizontal_metrics(&metrics.collect::<Vec<_>>())?;
        font.reserve_for_composites(&font.glyphs()?)?;
        font.build()
    }

    fn check(&self) -> Result<()> {
        ensure!(
            self.glyphs.first().is_some_and(|glyph| glyph.name == NOTDEF),
            "the first glyph is not {NOTDEF}"
        );
        let count = self.glyphs.len();
        ensure!(count <= MAX_GLYPHS, "{count} glyphs are past the limit of {MAX_GLYPHS}");
        let mut names = HashSet::new();
        for glyph in &self.glyphs {
            let name = &glyph.name;
            ensure!(names.insert(name), "two glyphs are named {name}");
            ensure!(glyph.advance <= i16::MAX.into(), "glyph {name} is over {} units wide", i16::MAX);
        }
        Ok(())
    }

    /// Whether it has all of ASCII's small letters, and they are equally wide. Terminals list only such fonts.
    fn is_monospaced(&self) -> bool {
        let is_letter = |glyph: &&GlyphSource| glyph.characters.iter().any(char::is_ascii_lowercase);
        let advances: Vec<f64> = self.glyphs.iter().filter(is_letter).map(|glyph| glyph.advance).collect();
        advances.len() == 26 && advances.iter().all(|&advance| advance > 0.0 && advance == advances[0])
    }

    fn post_table(&self) -> Post {
        let is_storable = |name: &str| {
            (1..=MAX_NAME_BYTES).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_graphic())
        };
        let names = self.glyphs.iter().enumerate().map(|(id, glyph)| {
            if is_storable(&glyph.name) { glyph.name.clone() } else { format!("glyph{id:05}") }
        });
        let names: Vec<String> = names.collect();
        let ems = |share: f64| FWord::new((share * f64::from(self.info.units_per_em)).ot_round());
        Post {
            italic_angle: Fixed::from_f64(self.info.italic_angle),
            underline_position: ems(-1.5 * RULE_THICKNESS),
            underline_thickness: ems(RULE_THICKNESS),
            is_fixed_pitch: self.is_monospaced().into(),
            ..Post::new_v2(names.iter().map(String::as_str))
        }
    }
}

fn head_table(info: &FontInfo, ink: Rect, loca_format: i16) -> Head {
    const SMALLEST_READABLE_SIZE: u16 = 8;
    Head {
        font_revision: Fixed::ONE,
        flags: Flags::BASELINE_AT_Y_0 | Flags::LSB_AT_X_0,
        units_per_em: info.units_per_em,
        created: LongDateTime::new(DATE),
        modified: LongDateTime::new(DATE),
        x_min: ink.x0 as i16,
        y_min: ink.y0 as i16,
        x_max: ink.x1 as i16,
        y_max: ink.y1 as i16,
        mac_style: mac_style(info),
        lowest_rec_ppem: SMALLEST_READABLE_SIZE,
        index_to_loc_format: loca_format,
        ..Head::default()
    }
}

fn hhea_table(info: &FontInfo) -> Hhea {
    let caret_run = (-info.italic_angle.to_radians().tan() * f64::from(info.units_per_em)).ot_round();
    Hhea {
        ascender: FWord::new(info.ascender.ot_round()),
        descender: FWord::new(info.descender.ot_round()),
        line_gap: FWord::new(info.line_gap.ot_round()),
        caret_slope_rise: if caret_run == 0 { 1 } else { info.units_per_em as i16 },
        caret_slope_run: caret_run,
        ..Hhea::default()
    }
}

fn maxp_table(glyphs: &[Glyph]) -> Maxp {
    let most = |count: fn(&[Contour]) -> usize| {
        let of = |glyph: &Glyph| if let Glyph::Simple(simple) = glyph { count(&simple.contours) } else { 0 };
        glyphs.iter().map(|glyph| of(glyph) as u16).max()
    };
    Maxp {
        num_glyphs: glyphs.len() as u16,
        max_points: most(|contours| contours.iter().map(Contour::len).sum()),
        max_contours: most(<[Contour]>::len),
        max_composite_points: Some(0),
        max_composite_contours: Some(0),
        max_zones: Some(1),
        max_twilight_points: Some(0),
        max_storage: Some(0),
        max_function_defs: Some(0),
        max_instruction_defs: Some(0),
        max_stack_elements: Some(0),
        max_size_of_instructions: Some(0),
        max_component_elements: Some(0),
        max_component_depth: Some(0),
    }
}
