//! Writes a font's glyphs as a pack: an adaptive field and the hints of each, and a catalogue of metrics and kerning.

use super::faults::is_glyph_fault;
use super::font::{Font, ascending};
use super::sources::build_adf;
use super::{KerningPair, KerningSource};
use crate::adf::AdfOptions;
use crate::error::{Error, ErrorKind, Result, check_range, ensure};
use crate::field::Field;
use crate::hint::{FaceHints, GlyphHints, Script};
use crate::limits::{MAX_EFFECT_EMS, MAX_PACK_ERROR, MIN_PACK_ERROR, MIN_PACK_RANGE};
use crate::memory;
use crate::pack::{BUILD_SHARE, Catalogue, Contents, PackedGlyph, write_field, write_hints};
use crate::shape::Shape;

/// The copyright, family, style, full name, version, PostScript name, licence and typographic names.
const KEPT_NAMES: [u16; 10] = [0, 1, 2, 4, 5, 6, 13, 14, 16, 17];

/// What a pack holds. Lengths are in ems.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PackOptions {
    /// The most that a stored distance is wrong by. The default, 1/1024, is a quarter of a pixel at 256 px.
    pub error: f32,
    /// How far from the outline distances are kept. The default, 1/96, suits plain drawing; effects need their reach.
    pub range: f32,
    /// Whether auto-hinting's analysis is stored. On by default.
    pub hints: bool,
    /// Whose kerning is stored.
    pub kerning: KerningSource,
    /// A font's glyph that is damaged or past a limit is left out, and is no failure.
    pub skips_faulty_glyphs: bool,
}

setters!(PackOptions {
    with_error(error: f32),
    with_range(range: f32),
    with_hints(hints: bool),
    with_kerning(kerning: KerningSource),
    with_skips_faulty_glyphs(skips_faulty_glyphs: bool),
});

impl Default for PackOptions {
    fn default() -> Self {
        Self {
            error: AdfOptions::default().error,
            range: 1.0 / 96.0,
            hints: true,
            kerning: KerningSource::Font,
            skips_faulty_glyphs: false,
        }
    }
}

impl PackOptions {
    pub(super) fn check(&self) -> Result<()> {
        check_range("the pack's error", self.error, MIN_PACK_ERROR, MAX_PACK_ERROR)?;
        check_range("the pack's range", self.range, MIN_PACK_RANGE, MAX_EFFECT_EMS)
    }
}

/// A shape's adaptive field in its stored form. Building it uses part of the allowed error, and rounding the rest.
pub(super) fn stored_field(shape: Shape, options: &PackOptions) -> Result<Vec<u8>> {
    let adf = build_adf(shape, AdfOptions::new(options.error * BUILD_SHARE, options.range))?;
    // The stored form is smaller, but it grows by doubling and is copied once.
    memory::check_room(adf.memory(), 3)?;
    Ok(write_field(&adf, adf.info().error / BUILD_SHARE))
}

/// What a pack stores of one glyph. A glyph that is only a picture keeps its place, with an empty field.
#[derive(Default)]
struct StoredGlyph {
    field: Vec<u8>,
    hints: GlyphHints,
}

impl Font {
    /// Writes a `.gfld` pack of some glyphs and of glyph 0, with their characters and the kerning among them.
    pub fn pack(&self, glyphs: &[u32], options: &PackOptions) -> Result<Vec<u8>> {
        self.pack_with_progress(glyphs, options, &|| {})
    }

    /// The same, calling `on_glyph` after each glyph.
    pub fn pack_with_progress(
        &self,
        glyphs: &[u32],
        options: &PackOptions,
        on_glyph: &dyn Fn(),
    ) -> Result<Vec<u8>> {
        self.pack_with_report(glyphs, options, &|_, _| on_glyph())
    }

    /// The same, telling `on_glyph` each glyph's id, and what is wrong with it if it is left out.
    pub fn pack_with_report(
        &self,
        glyphs: &[u32],
        options: &PackOptions,
        on_glyph: &dyn Fn(u32, Option<&Error>),
    ) -> Result<Vec<u8>> {
        self.typeface_for("outlines to pack")?;
        options.check()?;
        let wanted = ascending(glyphs.iter().copied().chain([0]))?;
        let mut kerning = self.kerning_pairs(&wanted, options.kerning)?;
        wanted.iter().try_for_each(|&glyph| self.advance(glyph).map(drop))?;
        let mut glyphs = memory::with_capacity(wanted.len())?;
        let mut contents = Contents::default();
        let mut has_outlines = false;
        for glyph in wanted {
            let outcome = self.stored_glyph(glyph, options);
            match &outcome {
                Err(error) if !(options.skips_faulty_glyphs && is_glyph_fault(error)) => {
                    return Err(self.naming_glyph(glyph, error.clone()));
                }
                _ => on_glyph(glyph, outcome.as_ref().err()),
            }
            // Every pack has a glyph 0, even an empty one.
            let Some(stored) = outcome.ok().or((glyph == 0).then(StoredGlyph::default)) else { continue };
            glyphs.push(glyph);
            has_outlines |= !stored.field.is_empty();
            contents.fields.push(&stored.field)?;
            if options.hints {
                memory::push(&mut contents.hints, memory::copy(&write_hints(&stored.hints))?)?;
            }
        }
        ensure!(has_outlines, NoOutline, "none of these glyphs has an outline");
        kerning
            .retain(|pair| [pair.left, pair.right].iter().all(|glyph| glyphs.binary_search(glyph).is_ok()));
        contents.catalogue = self.catalogue(&glyphs, kerning)?;
        if options.hints {
            let is_used = |script: Script| glyphs.iter().any(|&glyph| self.script_of(glyph) == script);
            let face_hints = |script: Script| {
                if is_used(script) { self.try_face_hints(script).cloned() } else { Ok(FaceHints::default()) }
            };
            contents.faces = memory::try_collect(Script::ALL.map(face_hints))?;
            for &glyph in &glyphs {
                contents.groups.push(self.glyph_face_hints(glyph)?)?;
            }
        }
        contents.write()
    }

    fn stored_glyph(&self, glyph: u32, options: &PackOptions) -> Result<StoredGlyph> {
        let field = match self.shape(glyph) {
            Err(error) if error.kind() == ErrorKind::NoOutline => return Ok(StoredGlyph::default()),
            shape => stored_field(shape?, options)?,
        };
        let hints = if options.hints { self.glyph_hints(glyph)? } else { GlyphHints::default() };
        Ok(StoredGlyph { field, hints })
    }

    /// Describes the font and some of its glyphs, which ascend.
    pub(super) fn catalogue(&self, glyphs: &[u32], kerning: Vec<KerningPair>) -> Result<Catalogue> {
        let packed =
            |&id: &u32| Ok(PackedGlyph { id, advance: self.advance(id)?, script: self.script_of(id) });
        let mut characters = self.try_characters()?;
        characters.retain(|(_, glyph)| glyphs.binary_search(glyph).is_ok());
        Ok(Catalogue {
            fingerprint: self.fingerprint(),
            metrics: self.metrics(),
            is_italic: self.is_italic(),
            names: KEPT_NAMES.into_iter().filter_map(|id| Some((id, self.name(id)?))).collect(),
            glyphs: memory::try_collect(glyphs.iter().map(packed))?,
            characters,
            kerning,
        })
    }
}
