//! Auto-hints a font's glyphs: finds each glyph's script and stems, measures the script's zones, and fits them.
//!
//! A font file's hints are analysed from its outlines when they are first needed. A pack's were stored with it.

use super::face_analysis::GlyphSet;
use super::font::{Font, Source};
use super::store::{Key, Store};
use crate::error::Result;
use crate::field::Warp;
use crate::hint::{self, ANALYSIS_SIZE, FaceHints, GlyphHints, Script};
use crate::render::{FillScratch, RenderOptions};
use std::sync::Arc;

/// A face with more glyphs than this is mostly for scripts that have no zones.
const LARGE_FACE: u32 = 12_000;

impl Font {
    /// The script whose zones and stem widths a glyph is fitted to.
    pub fn script_of(&self, glyph: u32) -> Script {
        let analysis = &self.shared.analysis;
        if analysis.ascii_glyphs.get_or_init(|| self.find_ascii_glyphs()).contains(glyph) {
            return Script::Latin;
        }
        let scripts = analysis.scripts.get_or_init(|| self.find_scripts());
        scripts.get(glyph as usize).copied().unwrap_or(Script::Other)
    }

    /// The set is empty for a pack, which stores each glyph's script.
    fn find_ascii_glyphs(&self) -> GlyphSet {
        let Some(typeface) = self.typeface() else { return GlyphSet::default() };
        GlyphSet::new(self.glyph_count(), (' '..='~').filter_map(|character| typeface.glyph_for(character)))
    }

    /// Each glyph's script, from the characters that it shows.
    fn find_scripts(&self) -> Vec<Script> {
        let mut scripts = vec![Script::Latin; self.glyph_count() as usize];
        if let Source::Pack(pack) = &self.shared.source {
            for glyph in &pack.catalogue.glyphs {
                scripts[glyph.id as usize] = glyph.script;
            }
            return scripts;
        }
        // Walking the character map of a face with thousands of ideographs takes as long as drawing a page of them, so
        // only the characters that have zones are looked up there.
        let is_east_asian = self.glyph_count() > LARGE_FACE
            && ['的', '한'].into_iter().any(|common| self.glyph_for(common).is_some());
        let characters = if is_east_asian {
            Script::zoned_characters()
                .filter_map(|character| Some((character, self.glyph_for(character)?)))
                .collect()
        } else {
            self.characters()
        };
        // A glyph without a character is an alternate or a ligature, most likely of the font's main script.
        let is_unzoned_letter =
            |character: char| Script::of(character) == Script::Other && character.is_alphabetic();
        let unzoned_letters =
            characters.iter().filter(|&&(character, _)| is_unzoned_letter(character)).count();
        if is_east_asian || 2 * unzoned_letters > characters.len() || self.glyph_for('x').is_none() {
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
        self.shared.analysis.face_hints[script as usize].get_or_init(|| match &self.shared.source {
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

    /// Finds a glyph's edges and stems. Light hinting has no use for the upright ones.
    fn analyse(&self, store: &Store, glyph: u32, upright_stems: bool) -> Result<GlyphHints> {
        match &self.shared.source {
            Source::File(_) => FillScratch::lend(|scratch| {
                self.load_polygon(store, glyph, ANALYSIS_SIZE, None, scratch)?;
                Ok(GlyphHints::of_polygon(&scratch.polygon, upright_stems))
            }),
            Source::Pack(pack) => pack.glyph_hints(glyph),
        }
    }

    pub(super) fn is_italic(&self) -> bool {
        *self.shared.analysis.is_italic.get_or_init(|| match &self.shared.source {
            Source::File(typeface) => typeface.is_italic(),
            Source::Pack(pack) => pack.catalogue.is_italic,
        })
    }

    /// The warp that fits a glyph to the grid, if the options ask for auto-hinting.
    #[inline]
    pub(super) fn warp(&self, store: &Store, glyph: u32, options: &RenderOptions) -> Result<Option<Warp>> {
        let Some(mut grid) = options.auto_hinting_grid() else { return Ok(None) };
        // An italic has no upright stems to fit.
        if self.is_italic() {
            grid.x_size = None;
        }
        let upright_stems = grid.x_size.is_some();
        let key = Key::Hints { font: self.id(), glyph, upright_stems };
        let hints: Arc<GlyphHints> = store.get_or_make(key, || self.analyse(store, glyph, upright_stems))?;
        if let Some(size) = grid.x_size {
            let advance = self.advance(glyph)? * size;
            grid.centring = 0.5 * (advance.round() - advance);
        }
        Ok(Some(hint::fit(&hints, self.face_hints(self.script_of(glyph)), grid)))
    }
}
