//! Makes a font of drawings.
//!
//! The drawings come from a `sheet`, from `lone` files or from `designs`. They are placed on one baseline, made into
//! `glyphs` and spaced. `composing` then adds accented letters from the `marks` that can be had, and `metrics` the line.
//! That source is kerned, and written as a UFO, or hinted and written as a TrueType font.

mod composing;
mod designs;
mod glyphs;
mod lone;
mod marks;
mod metrics;
mod names;

pub use designs::{pack_drawings, scene_drawings};
pub use glyphs::{add_stand_ins, notdef};
pub use lone::{LoneDrawing, Medium, lone_batches};
pub use names::{glyph_name, named_character};

use super::drawings::{Batch, place};
use super::kerning::{KernSettings, declare_scripts, kern_font, kern_ufo};
use super::sheet::counted;
use super::source::{FontInfo, FontSource};
use super::spacing::{SpaceOptions, space_source};
use crate::formats::ufo::Ufo;
use crate::hinting::transfer::{Options, transfer};
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::Sources;
use crate::limits::MAX_DRAWINGS;
use anyhow::{Context, Result, bail, ensure};
use glyphfield::Font;
use glyphfield::spacing::SpacingOptions;
use glyphs::Glyphs;
use std::collections::BTreeSet;

/// How far a traced outline may stray unless the user says, in thousandths of an em.
pub const DEFAULT_TOLERANCE: f64 = 3.0;

/// A step that may be left out.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Aligning,
    Spacing,
    Accents,
    Kerning,
    Hinting,
}

#[derive(Default)]
pub struct BuildOptions {
    /// The font's names. Its metrics are measured.
    pub info: FontInfo,
    pub spacing: SpacingOptions,
    pub skipped: Vec<Step>,
}

impl BuildOptions {
    fn takes(&self, step: Step) -> bool {
        !self.skipped.contains(&step)
    }
}

/// A font that lacks only its kerning and its hints.
pub struct Built<'a> {
    pub source: FontSource,
    options: &'a BuildOptions,
    /// How many characters were drawn, and how many letters were composed.
    pub drawn: usize,
    pub composed: usize,
    /// The characters that were drawn more than once.
    pub redrawn: BTreeSet<char>,
}

fn space(glyphs: Glyphs, options: &BuildOptions) -> Result<Glyphs> {
    let mut source = FontSource { info: options.info.clone(), glyphs: glyphs::in_order(&glyphs) };
    // Drawings that happen to be equally wide do not ask for a monospaced font.
    let bearings = options.spacing.clone().with_ignore_widths(true);
    space_source(&mut source, &SpaceOptions { bearings, ..SpaceOptions::default() })?;
    Ok(source.glyphs.into_iter().filter_map(|glyph| Some((*glyph.characters.first()?, glyph))).collect())
}

impl<'a> Built<'a> {
    pub fn new(batches: Vec<Batch>, options: &'a BuildOptions) -> Result<Self> {
        let drawings = || batches.iter().flat_map(|batch| batch.rows.iter().flatten());
        ensure!(
            drawings().any(|drawing| !drawing.outline.is_empty()),
            "there is no drawing to build a font from"
        );
        ensure!(drawings().count() <= MAX_DRAWINGS, "there are over {MAX_DRAWINGS} drawings");
        let mut seen = BTreeSet::new();
        let redrawn = drawings()
            .map(|drawing| drawing.character)
            .filter(|&character| !seen.insert(character))
            .collect();

        let mut glyphs = glyphs::from_drawings(place(batches, options.takes(Step::Aligning))?)?;
        if options.takes(Step::Spacing) {
            glyphs = space(glyphs, options).context("the glyphs cannot be spaced")?;
        }
        glyphs::widen_space(&mut glyphs);
        let slant = metrics::slant(&glyphs);
        let x_height = metrics::x_height(&glyphs);
        let composed = if options.takes(Step::Accents) {
            composing::add_accented_letters(&mut glyphs, x_height, slant)
        } else {
            0
        };
        let mut source = FontSource { info: options.info.clone(), glyphs: glyphs::in_order(&glyphs) };
        add_stand_ins(&mut source.glyphs);
        metrics::set_metrics(&mut source, &glyphs, slant)?;
        Ok(Self { source, options, drawn: seen.len(), composed, redrawn })
    }

    pub fn to_truetype(&self) -> Result<Vec<u8>> {
        let mut font = self.source.to_truetype()?;
        if self.options.takes(Step::Kerning) {
            font = kern_font(&font, &KernSettings::default()).context("the font cannot be kerned")?;
        }
        if self.options.takes(Step::Hinting) {
            font = hinted(&font, &|| ())?;
        }
        Ok(font)
    }

    /// A UFO has no hints, since they belong to the quadratic outlines that are compiled from it. One that exists may
    /// have only glyphs that are built again, since any others would no longer suit those.
    pub fn write_ufo(&self, ufo: &mut Ufo) -> Result<()> {
        let built = self.source.ids();
        let glyphs = ufo.glyphs()?;
        let others: Vec<_> = glyphs.iter().filter(|glyph| !built.contains_key(&*glyph.name)).collect();
        if let Some(first) = others.first() {
            bail!(
                "{} has {} that these drawings do not give, such as {}; build from all the drawings, or into a new UFO",
                ufo.folder().display(),
                counted(others.len(), "glyph"),
                first.name
            );
        }
        self.source.write_ufo(ufo)?;
        declare_scripts(ufo, &Font::new(self.source.to_truetype()?, 0)?)?;
        if self.options.takes(Step::Kerning) {
            kern_ufo(ufo, &KernSettings::default()).context("the font cannot be kerned")?;
        }
        Ok(())
    }
}

/// The font with generated instructions, and without their sources, which would make it several times as large.
pub fn hinted(font: &[u8], on_glyph: &(dyn Fn() + Sync)) -> Result<Vec<u8>> {
    let hint = || {
        let options = Options { generates: true, ..Options::default() };
        let mut outcome = transfer(&[], &Typeface::new(font)?, options, on_glyph)?;
        Sources::strip(&mut outcome.font);
        outcome.font.build()
    };
    hint().context("the font cannot be hinted")
}
