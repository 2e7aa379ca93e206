//! Writes a font's glyphs as a pack: a catalogue of metrics and kerning, and each glyph's field and hints, or its outline.

use super::faults::is_glyph_fault;
use super::font::{Font, ascending};
use super::selection::PackSelection;
use super::sources::build_adf;
use super::{KerningPair, KerningSource};
use crate::adf::AdfOptions;
use crate::error::{Error, ErrorKind, Result, check_range, ensure, error};
use crate::field::Field;
use crate::hint::{FaceHints, GlyphHints, Script};
use crate::limits::{MAX_EFFECT_EMS, MAX_PACK_ERROR, MIN_PACK_ERROR, MIN_PACK_RANGE};
use crate::memory;
use crate::pack::{
    BUILD_SHARE, Catalogue, Contents, Outline, OutlineSection, PackedGlyph, Version, write_field, write_hints,
};
use crate::shape::Shape;

/// The copyright, family, style, full name, version, PostScript name, licence and typographic names.
const KEPT_NAMES: [u16; 10] = [0, 1, 2, 4, 5, 6, 13, 14, 16, 17];

/// What a pack holds. Lengths are in ems.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PackOptions {
    /// The most that a stored distance or point is wrong by. The default, 1/1024, is a quarter of a pixel at 256 px.
    pub error: f32,
    /// How far from the outline distances are kept. The default, 1/96, suits plain drawing; effects need their reach.
    /// A compact pack has no such limit.
    pub range: f32,
    /// Whether auto-hinting's analysis is stored. On by default.
    pub hints: bool,
    /// Whose kerning is stored.
    pub kerning: KerningSource,
    /// A font's glyph that is damaged or past a limit is left out, and is no failure.
    pub skips_faulty_glyphs: bool,
    /// Stores outlines, from which fields are made as they are needed. Such a pack is many times smaller.
    pub compact: bool,
    /// Whether a compact pack stores recurring strokes and radicals once. On by default. Without that it is larger, and
    /// quicker to make and to read.
    pub shares_components: bool,
    /// The version of the file format. The default is 2. Version 1 is larger and cannot be compact, but the first
    /// release reads it.
    pub format_version: u32,
}

setters!(PackOptions {
    with_error(error: f32),
    with_range(range: f32),
    with_hints(hints: bool),
    with_kerning(kerning: KerningSource),
    with_skips_faulty_glyphs(skips_faulty_glyphs: bool),
    with_compact(compact: bool),
    with_shares_components(shares_components: bool),
    with_format_version(format_version: u32),
});

impl Default for PackOptions {
    fn default() -> Self {
        Self {
            error: AdfOptions::default().error,
            range: 1.0 / 96.0,
            hints: true,
            kerning: KerningSource::Font,
            skips_faulty_glyphs: false,
            compact: false,
            shares_components: true,
            format_version: Version::Coded as u32,
        }
    }
}

impl PackOptions {
    /// Gives the version to write.
    pub(super) fn check(&self) -> Result<Version> {
        check_range("the pack's error", self.error, MIN_PACK_ERROR, MAX_PACK_ERROR)?;
        check_range("the pack's range", self.range, MIN_PACK_RANGE, MAX_EFFECT_EMS)?;
        let version = Version::from_number(self.format_version).ok_or_else(|| {
            error!(InvalidArgument, "the pack's format version is {}; it must be 1 or 2", self.format_version)
        })?;
        ensure!(
            !self.compact || version == Version::Coded,
            InvalidArgument,
            "a compact pack needs format version 2"
        );
        Ok(version)
    }
}

/// A shape's adaptive field in its stored form. Building it uses part of the allowed error, and rounding the rest.
pub(super) fn stored_field(shape: Shape, options: &PackOptions, version: Version) -> Result<Vec<u8>> {
    let adf = build_adf(shape, AdfOptions::new(options.error * BUILD_SHARE, options.range))?;
    // The stored form is smaller, but it grows by doubling and is copied once.
    memory::check_room(adf.memory(), 3)?;
    write_field(&adf, adf.info().error / BUILD_SHARE, version)
}

/// What a pack stores of one glyph. A glyph that is only a picture keeps its place, with no field or outline.
#[derive(Default)]
struct StoredGlyph {
    field: Vec<u8>,
    hints: GlyphHints,
    outline: Option<Outline>,
}

impl Font {
    /// Writes a `.gfld` pack of some glyphs and of glyph 0, with all that text of their characters is shaped to.
    pub fn pack(&self, glyphs: &[u32], options: &PackOptions) -> Result<Vec<u8>> {
        self.pack_with_progress(glyphs, options, &|| {})
    }

    /// The same, calling `on_glyph` after each of those glyphs and glyph 0.
    pub fn pack_with_progress(
        &self,
        glyphs: &[u32],
        options: &PackOptions,
        on_glyph: &dyn Fn(),
    ) -> Result<Vec<u8>> {
        let asked = ascending(glyphs.iter().copied().chain([0]))?;
        self.pack_with_report(&PackSelection::default().with_glyphs(glyphs), options, &|glyph, _| {
            if asked.binary_search(&glyph).is_ok() {
                on_glyph();
            }
        })
    }

    /// Packs a selection, telling `on_glyph` each glyph's id, and what is wrong with it if it is left out. A faulty
    /// glyph that only shaping calls for is always left out.
    pub fn pack_with_report(
        &self,
        selection: &PackSelection<'_>,
        options: &PackOptions,
        on_glyph: &dyn Fn(u32, Option<&Error>),
    ) -> Result<Vec<u8>> {
        self.typeface_for("outlines to pack")?;
        let version = options.check()?;
        let asked = self.asked_glyphs(selection)?;
        asked.iter().try_for_each(|&glyph| self.advance(glyph).map(drop))?;
        let wanted = self.glyphs_to_pack(selection)?;
        let mut glyphs = memory::with_capacity(wanted.len())?;
        let outlines = options.compact.then(|| OutlineSection {
            outlines: Vec::new(),
            error: self.in_font_units(options.error),
            shares_components: options.shares_components,
        });
        let mut contents = Contents { version, outlines, ..Contents::default() };
        let mut has_outlines = false;
        for glyph in wanted {
            let outcome = match self.stored_glyph(glyph, options, version) {
                Err(error) if error.kind() == ErrorKind::NoOutline => Ok(StoredGlyph::default()),
                outcome => outcome,
            };
            let may_be_left_out = options.skips_faulty_glyphs || asked.binary_search(&glyph).is_err();
            match &outcome {
                Err(error) if !(may_be_left_out && is_glyph_fault(error)) => {
                    return Err(self.naming_glyph(glyph, error.clone()));
                }
                _ => on_glyph(glyph, outcome.as_ref().err()),
            }
            // Every pack has a glyph 0, even an empty one.
            let Some(stored) = outcome.ok().or((glyph == 0).then(StoredGlyph::default)) else { continue };
            glyphs.push(glyph);
            has_outlines |= !stored.field.is_empty() || stored.outline.is_some();
            if let Some(section) = &mut contents.outlines {
                memory::push(&mut section.outlines, stored.outline)?;
                continue;
            }
            contents.fields.push(&stored.field)?;
            if options.hints {
                memory::push(&mut contents.hints, memory::copy(&write_hints(&stored.hints))?)?;
            }
        }
        ensure!(has_outlines, NoOutline, "none of these glyphs has an outline");
        let source = self.kerning_to_pack(selection, options.kerning)?;
        contents.rules = self.rules_to_pack(&glyphs, selection, source)?;
        // The first release reads no rules, only pairs.
        let lists_pairs =
            version == Version::Plain || !contents.rules.as_ref().is_some_and(|rules| rules.kerns);
        let kerning = if lists_pairs { self.kerning_pairs(&glyphs, source)? } else { Vec::new() };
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

    fn in_font_units(&self, ems: f32) -> f32 {
        ems * self.metrics().units_per_em as f32
    }

    fn stored_glyph(&self, glyph: u32, options: &PackOptions, version: Version) -> Result<StoredGlyph> {
        if options.compact {
            let mut commands = Vec::new();
            self.typeface_for("outlines to pack")?
                .read_outline(glyph, None, |command| commands.push(command))?;
            let outline = Outline::new(&commands, self.in_font_units(options.error))?;
            return Ok(StoredGlyph { outline: Some(outline), ..StoredGlyph::default() });
        }
        let field = stored_field(self.shape(glyph)?, options, version)?;
        let hints = if options.hints { self.glyph_hints(glyph)? } else { GlyphHints::default() };
        Ok(StoredGlyph { field, hints, outline: None })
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
