//! Measures what the glyphs of a group share, when the first of them is auto-hinted. A pack has that stored.

use super::face_analysis::{AsciiGlyphs, GlyphSet};
use super::font::{Font, Source};
use super::grouping::{Grouping, evenly};
use crate::error::{Result, Shortage};
use crate::font::{PlainOutline, Typeface};
use crate::hint::{Cell, CellGlyphs, FaceHints, FaceKind, GlyphHints, Group, HeightFinder, Heights, Script};
use crate::shape::Rect;
use std::sync::OnceLock;

/// Unicode lists a script's everyday letters first. This many reach well into the second case of an alphabet.
const FIRST_LETTERS: usize = 64;
/// Letters that are sampled from the rest, which are its figures, rare letters and joined forms.
const LATER_LETTERS: usize = 12;
/// Letters whose stems are measured.
const STEM_LETTERS: usize = 5;
const SAMPLED_IDEOGRAPHS: usize = 16;

impl Font {
    /// The script that a glyph belongs to, among those that have names here.
    pub fn script_of(&self, glyph: u32) -> Script {
        match &self.shared.source {
            Source::File(typeface) => self.group_of(typeface, glyph).script(),
            Source::Pack(pack) => pack.catalogue.script_of(glyph),
        }
    }

    /// The alignment zones and standard stem widths that auto-hinting finds for a script. There are none if memory is
    /// too short to measure them.
    pub fn face_hints(&self, script: Script) -> &FaceHints {
        self.try_face_hints(script).unwrap_or(FaceHints::NONE)
    }

    /// The same, but it fails if memory is short.
    #[inline]
    pub(crate) fn try_face_hints(&self, script: Script) -> Result<&FaceHints> {
        self.kept_or_measured(&self.shared.analysis.face_hints[script as usize], |sampler| {
            match &self.shared.source {
                Source::File(_) => Ok(sampler.known_script(script)),
                Source::Pack(pack) => Ok(pack.face_hints(script)),
            }
        })
    }

    /// The zones and standard widths that a glyph is fitted to: those of its script, or of its kind of small form.
    #[inline]
    pub fn glyph_face_hints(&self, glyph: u32) -> Result<&FaceHints> {
        let typeface = match &self.shared.source {
            Source::File(typeface) => typeface,
            Source::Pack(pack) => {
                return pack
                    .group_hints(glyph)
                    .map_or_else(|| self.try_face_hints(self.script_of(glyph)), Ok);
            }
        };
        let analysis = &self.shared.analysis;
        match self.group_of(typeface, glyph) {
            Group::Known(script) => self.try_face_hints(script),
            Group::Operators => {
                self.kept_or_measured(&analysis.operator_hints, |sampler| sampler.operators())
            }
            group => {
                let kept =
                    analysis.group_hints.get_or_init(|| (0..Group::COUNT).map(|_| OnceLock::new()).collect());
                let members = || self.grouping(typeface).glyphs_of(typeface, group);
                self.kept_or_measured(&kept[group.index()], |sampler| {
                    sampler.group(group, members).map(Box::new)
                })
                .map(Box::as_ref)
            }
        }
    }

    #[inline]
    fn group_of(&self, typeface: &Typeface, glyph: u32) -> Group {
        let ascii = self.shared.analysis.ascii.get_or_init(|| {
            let glyphs = (' '..='~').filter_map(|character| typeface.glyph_for(character));
            AsciiGlyphs { all: GlyphSet::new(typeface.glyph_count(), glyphs), plus: typeface.glyph_for('+') }
        });
        match ascii.all.contains(glyph) {
            true if ascii.plus == Some(glyph) => Group::Operators,
            true => Group::LATIN,
            false => self.grouping(typeface).group_of(typeface, glyph),
        }
    }

    #[inline]
    fn grouping(&self, typeface: &Typeface) -> &Grouping {
        self.shared.analysis.grouping.get_or_init(|| Grouping::new(typeface))
    }

    #[inline]
    fn kept_or_measured<'a, T>(
        &self,
        kept: &'a OnceLock<T>,
        measure: impl FnOnce(&Sampler<'_>) -> Result<T>,
    ) -> Result<&'a T> {
        if let Some(hints) = kept.get() {
            return Ok(hints);
        }
        let sampler = Sampler { font: self, shortage: Shortage::default() };
        let hints = measure(&sampler)?;
        sampler.shortage.check().map(|()| kept.get_or_init(|| hints))
    }
}

/// Measures some of a font's glyphs. One that is missing or damaged is passed over.
struct Sampler<'a> {
    font: &'a Font,
    shortage: Shortage,
}

impl Sampler<'_> {
    fn bounds(&self, character: char) -> Option<Rect> {
        self.shortage.note(self.font.ink_bounds(self.font.glyph_for(character)?, None))
    }

    fn glyph_hints(&self, glyph: u32, upright_stems: bool) -> Option<GlyphHints> {
        self.shortage.note(self.font.analyse(self.font.store(), glyph, upright_stems))
    }

    fn hints(&self, character: char) -> Option<GlyphHints> {
        self.glyph_hints(self.font.glyph_for(character)?, true)
    }

    fn known_script(&self, script: Script) -> FaceHints {
        FaceHints::measure(
            script,
            &self.font.metrics(),
            |letter| self.bounds(letter),
            |letter| self.hints(letter),
        )
    }

    fn operators(&self) -> Result<FaceHints> {
        let bar = |sign: char| self.glyph_hints(self.font.glyph_for(sign)?, false)?.axes[1].main_stem();
        let kind = ['+', '−'].into_iter().find_map(bar).map_or(FaceKind::Letters, FaceKind::Operators);
        Ok(FaceHints { kind, ..self.font.try_face_hints(Script::Latin)?.clone() })
    }

    fn group(&self, group: Group, members: impl FnOnce() -> Vec<u32>) -> Result<FaceHints> {
        Ok(match group {
            Group::Ideographs => self.squares(&self.common_ideographs().unwrap_or_else(members))?,
            Group::Kana => self.squares(&members())?,
            Group::Cell(glyphs) => self.cells(glyphs),
            Group::Small { .. } => self.letters(members(), FaceKind::Small),
            _ => self.letters(members(), FaceKind::Sampled),
        })
    }

    fn letters(&self, mut letters: Vec<u32>, kind: FaceKind) -> FaceHints {
        // Marks have no advance, and the shaper moves them to any height.
        letters.retain(|&glyph| self.font.advance(glyph).is_ok_and(|advance| advance > 0.0));
        let (first, later) = letters.split_at(letters.len().min(FIRST_LETTERS));
        let heights = self.heights(first.iter().chain(evenly(later, LATER_LETTERS)));
        let analysed: Vec<GlyphHints> =
            evenly(first, STEM_LETTERS).filter_map(|&glyph| self.glyph_hints(glyph, true)).collect();
        FaceHints::of_sample(&heights, &analysed, kind)
    }

    fn heights<'a>(&self, glyphs: impl Iterator<Item = &'a u32>) -> Vec<Heights> {
        let mut plain = PlainOutline::default();
        let measure = |&glyph: &u32| {
            let typeface = self.font.typeface()?;
            let mut finder = HeightFinder::default();
            if typeface.read_plain(glyph, None, &mut plain).is_some() {
                finder.add_quadratic(&plain.points);
            } else {
                self.shortage.note(typeface.read_by_scaler(glyph, None, |command| finder.add(command)))?;
            }
            finder.finish(typeface.ems_per_unit(None))
        };
        glyphs.filter_map(measure).collect()
    }

    /// Some of the common ideographs, or else of the Korean syllables. It is `None` if the font has few of either, as
    /// a subset may.
    fn common_ideographs(&self) -> Option<Vec<u32>> {
        let spread_over = |range: std::ops::RangeInclusive<char>| {
            // Fonts for one country have only part of each range.
            let step = (*range.end() as usize - *range.start() as usize) / (4 * SAMPLED_IDEOGRAPHS);
            let glyphs: Vec<u32> =
                range.step_by(step).filter_map(|character| self.font.glyph_for(character)).collect();
            Some(glyphs).filter(|glyphs| 2 * glyphs.len() >= SAMPLED_IDEOGRAPHS)
        };
        ['\u{4E00}'..='\u{9FA5}', '\u{AC00}'..='\u{D7A3}'].into_iter().find_map(spread_over)
    }

    /// Measures glyphs that are drawn to fill a square.
    fn squares(&self, glyphs: &[u32]) -> Result<FaceHints> {
        let heights = self.heights(evenly(glyphs, SAMPLED_IDEOGRAPHS));
        Ok(FaceHints::of_ideographs(&heights, self.font.try_face_hints(Script::Other)?.widths.clone()))
    }

    fn cells(&self, glyphs: CellGlyphs) -> FaceHints {
        let cell = Cell::measure(
            glyphs,
            &self.font.metrics(),
            |character| self.font.advance(self.font.glyph_for(character)?).ok(),
            |character| self.bounds(character),
            |character| self.hints(character),
        );
        FaceHints {
            kind: cell.map(Box::new).map_or(FaceKind::Letters, FaceKind::Cell),
            ..FaceHints::default()
        }
    }
}
