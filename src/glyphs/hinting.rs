//! A font's auto-hinting analysis, made when it is first needed.

use super::font::{Font, Source};
use super::store::{Key, Store};
use crate::error::Result;
use crate::hint::{self, ANALYSIS_SIZE, FaceHints, GlyphHints, Grid, Script, Warp};
use crate::render::{FillScratch, RenderOptions};
use std::sync::{Arc, OnceLock};

/// No face has this many glyphs for the scripts that have zones.
const LARGE_FACE: u32 = 12_000;

#[derive(Default)]
pub(super) struct FaceAnalysis {
    /// A bit for each glyph of ASCII, which is all that many first screens need of the character map.
    ascii_glyphs: OnceLock<Vec<u64>>,
    /// Each glyph's script.
    scripts: OnceLock<Vec<Script>>,
    faces: [OnceLock<FaceHints>; Script::ALL.len()],
    is_italic: OnceLock<bool>,
}

impl Font {
    /// The script whose zones and stem widths a glyph is fitted to.
    pub fn script_of(&self, glyph: u32) -> Script {
        let ascii = self.0.analysis.ascii_glyphs.get_or_init(|| self.find_ascii_glyphs());
        if ascii.get(glyph as usize / 64).is_some_and(|bits| bits >> (glyph % 64) & 1 != 0) {
            return Script::Latin;
        }
        let scripts = self.0.analysis.scripts.get_or_init(|| self.find_scripts());
        scripts.get(glyph as usize).copied().unwrap_or(Script::Other)
    }

    /// A pack has none, since it names each glyph's script.
    fn find_ascii_glyphs(&self) -> Vec<u64> {
        let Some(typeface) = self.typeface() else { return Vec::new() };
        let mut bits = vec![0; self.glyph_count().div_ceil(64) as usize];
        for glyph in (' '..='~').filter_map(|character| typeface.glyph_for(character)) {
            if let Some(word) = bits.get_mut(glyph as usize / 64) {
                *word |= 1 << (glyph % 64);
            }
        }
        bits
    }

    fn find_scripts(&self) -> Vec<Script> {
        let mut scripts = vec![Script::Latin; self.glyph_count() as usize];
        if let Source::Pack(pack) = &self.0.source {
            pack.catalogue.glyphs.iter().for_each(|glyph| scripts[glyph.id as usize] = glyph.script);
            return scripts;
        }
        // Walking the character map of a face with thousands of ideographs takes as long as drawing a page of them.
        let is_east_asian =
            self.glyph_count() > LARGE_FACE && ['的', '한'].iter().any(|&c| self.glyph_for(c).is_some());
        let characters = match is_east_asian {
            true => Script::zoned_characters().filter_map(|c| Some((c, self.glyph_for(c)?))).collect(),
            false => self.characters(),
        };
        // Glyphs without a character are alternates and ligatures, most likely of the script that the font is mostly for.
        let is_foreign =
            |entry: &&(char, u32)| Script::of(entry.0) == Script::Other && entry.0.is_alphabetic();
        if is_east_asian
            || 2 * characters.iter().filter(is_foreign).count() > characters.len()
            || self.glyph_for('x').is_none()
        {
            scripts.fill(Script::Other);
        }
        // The lowest character of a glyph decides, so Latin wins where scripts share one.
        for &(character, glyph) in characters.iter().rev() {
            if let Some(script) = scripts.get_mut(glyph as usize) {
                *script = Script::of(character);
            }
        }
        scripts
    }

    /// The alignment zones and standard stem widths that auto-hinting finds for a script.
    pub fn face_hints(&self, script: Script) -> &FaceHints {
        self.0.analysis.faces[script as usize].get_or_init(|| match &self.0.source {
            Source::File(_) => FaceHints::measure(
                script,
                |letter| self.ink_bounds(self.glyph_for(letter)?, None).ok(),
                |letter| self.glyph_hints(self.glyph_for(letter)?).ok(),
            ),
            Source::Pack(pack) => pack.face_hints(script),
        })
    }

    /// The stems that auto-hinting finds in a glyph.
    pub fn glyph_hints(&self, glyph: u32) -> Result<GlyphHints> {
        self.analyse(self.store(), glyph, true)
    }

    fn analyse(&self, store: &Store, glyph: u32, upright_stems: bool) -> Result<GlyphHints> {
        match &self.0.source {
            Source::File(_) => FillScratch::lend(|scratch| {
                self.load_polygon(store, glyph, ANALYSIS_SIZE, None, scratch)?;
                Ok(GlyphHints::of_polygon(&scratch.polygon, upright_stems))
            }),
            Source::Pack(pack) => pack.glyph_hints(glyph),
        }
    }

    pub(super) fn is_italic(&self) -> bool {
        *self.0.analysis.is_italic.get_or_init(|| match &self.0.source {
            Source::File(typeface) => typeface.is_italic(),
            Source::Pack(pack) => pack.catalogue.is_italic,
        })
    }

    /// The warp that fits a glyph to the grid, if the options ask for auto-hinting.
    #[inline]
    pub(super) fn warp(&self, store: &Store, glyph: u32, options: &RenderOptions) -> Result<Option<Warp>> {
        if options.grid(false).is_none() {
            return Ok(None);
        }
        let Some(grid) = options.grid(self.is_italic()) else { return Ok(None) };
        let upright_stems = grid.across.is_some();
        let key = Key::Hints(self.id(), glyph, upright_stems);
        let hints: Arc<GlyphHints> = store.get_or_make(key, || self.analyse(store, glyph, upright_stems))?;
        let advance =
            grid.across.map(|size| self.advance(glyph).map(|advance| advance * size)).transpose()?;
        let centring = advance.map_or(0.0, |advance| 0.5 * (advance.round() - advance));
        Ok(Some(hint::fit(&hints, self.face_hints(self.script_of(glyph)), Grid { centring, ..grid })))
    }
}
