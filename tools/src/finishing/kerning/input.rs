//! The font or UFO that is measured, and the steps from it to a table that all outputs share.

use super::masters::{Location, Masters};
use super::names::GlyphNames;
use super::pairs::{Pair, Source, distinct, find, font_pairs};
use super::settings::{KernSettings, PairOverride};
use super::table::{Ingredients, KerningTable};
use super::ufo::{UfoKerning, compile_for_kerning};
use crate::finishing::source::FontSource;
use crate::formats::ufo::Ufo;
use crate::limits::MAX_KERNED_GLYPHS;
use anyhow::{Context, Result, ensure};
use glyphfield::Font;
use glyphfield::glyphs::{GlyphScript, KerningPair};
use glyphfield::kern::{ClassTable, GlyphSectors};
use rayon::prelude::*;
use std::collections::HashSet;

/// The glyphs to kern, and the pairs that their designer has kerned.
pub struct KernInput {
    pub(super) font: Font,
    pub(super) names: GlyphNames,
    /// A UFO's pairs. A font holds its own.
    source_pairs: Option<Vec<Pair>>,
}

/// The kerning that was found for an output.
pub struct Kerning {
    pub(super) font: Font,
    pub(super) names: GlyphNames,
    pub(super) table: KerningTable,
    /// The script of each glyph.
    pub(super) scripts: Vec<Option<GlyphScript>>,
    /// The glyphs that the caller left out.
    pub(super) excluded: HashSet<u16>,
    /// What the user should know about the output.
    pub warnings: Vec<String>,
}

/// What an output brings to the table.
pub(super) struct Target {
    pub names: GlyphNames,
    pub units_per_em: f32,
    /// The pairs that it kerns already. They hold over the input's.
    pub pairs: Vec<Pair>,
    pub masters: Masters,
}

impl Kerning {
    /// How many pairs of glyphs got a new kern.
    pub fn new_pairs(&self) -> usize {
        self.table.new_pairs()
    }

    /// How many classes there are on the first and on the second side.
    pub fn class_counts(&self) -> [usize; 2] {
        [self.table.firsts.len(), self.table.seconds.len()]
    }
}

impl KernInput {
    pub fn from_font(font: Font) -> Self {
        Self { names: GlyphNames::of_font(&font), font, source_pairs: None }
    }

    pub fn from_ufo(ufo: &Ufo) -> Result<Self> {
        let source = FontSource::from_ufo(ufo)?;
        let font = compile_for_kerning(&source).with_context(|| ufo.folder().display().to_string())?;
        let names = GlyphNames::of_source(&font, &source.glyphs);
        let pairs = UfoKerning::designers(ufo)?.pairs(&names, Source::Input)?;
        Ok(Self { font, names, source_pairs: Some(pairs) })
    }

    /// The kerning alone, for CSV or a report. A variable font is kerned at the instance that it was opened at.
    pub fn kern(&self, settings: &KernSettings) -> Result<Kerning> {
        self.kern_for(self.plain_target(), settings)
    }

    /// An output that has nothing in it yet.
    pub(super) fn plain_target(&self) -> Target {
        let units_per_em = self.font.metrics().units_per_em as f32;
        Target { names: self.names.clone(), units_per_em, pairs: Vec::new(), masters: Masters::single() }
    }

    pub(super) fn kern_for(&self, target: Target, settings: &KernSettings) -> Result<Kerning> {
        let font = &self.font;
        ensure!(
            font.glyph_count() <= MAX_KERNED_GLYPHS,
            "kerning tables cannot hold more than 65,536 glyphs"
        );
        // A font whose outlines cannot be read must not pass for one that needs no kerning.
        if let Some(&(_, glyph)) = font.characters().iter().find(|entry| entry.0.is_alphabetic()) {
            font.outline(glyph)?;
        }
        let excluded = target.names.selected(&settings.excluded_names, &settings.excluded_characters)?;
        let job = Job {
            input: self,
            target: &target,
            settings,
            scripts: &font.glyph_scripts()?,
            excluded: &excluded,
        };

        let Masters { locations, own_peaks, .. } = &target.masters;
        let own = locations.par_iter().chain(own_peaks).map(|location| job.own_pairs(location));
        let own = own.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()?;
        let overrides = job.overrides(&own[0])?;
        let computed = locations.par_iter().zip(&own).map(|(location, own)| job.compute(location, own));
        let computed = computed.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()?;
        let table = KerningTable::new(&Ingredients {
            computed: &computed,
            own: &own,
            overrides: &overrides,
            scripts: job.scripts,
            units_per_em: target.units_per_em,
        })?;

        let lost = (0..=u16::MAX).take(job.scripts.len()).filter(|&glyph| {
            !target.names.has(glyph) && self.names.character(glyph).is_some_and(char::is_alphanumeric)
        });
        let lost: Vec<&str> = lost.map(|glyph| self.names.name(glyph)).collect();
        let warning =
            |first| format!("{} letters and figures are not in the output, such as {first}", lost.len());
        let warnings = lost.first().map(warning).into_iter().collect();
        let scripts = job.scripts.to_vec();
        Ok(Kerning { font: font.clone(), names: target.names, table, scripts, excluded, warnings })
    }
}

impl PairOverride {
    pub(super) fn resolve(&self, names: &GlyphNames) -> Result<Pair> {
        let find =
            |glyph| names.find(glyph).with_context(|| format!("the pair {},{}", self.first, self.second));
        Ok(Pair {
            first: find(&self.first)?,
            second: find(&self.second)?,
            units: self.units,
            source: Source::Override,
        })
    }
}

/// What stays the same from one master to the next.
struct Job<'a> {
    input: &'a KernInput,
    target: &'a Target,
    settings: &'a KernSettings,
    scripts: &'a [Option<GlyphScript>],
    excluded: &'a HashSet<u16>,
}

impl Job<'_> {
    fn instance(&self, location: &Location) -> Result<Font> {
        let coordinates: Vec<i32> = location.iter().map(|&coordinate| coordinate.into()).collect();
        let font = &self.input.font;
        Ok(if coordinates.is_empty() { font.clone() } else { font.with_normalized_coords(&coordinates)? })
    }

    fn own_pairs(&self, location: &Location) -> Result<Vec<Pair>> {
        let Target { names, units_per_em, .. } = self.target;
        let scale = units_per_em / self.input.font.metrics().units_per_em as f32;
        let scaled = |&pair: &Pair| Pair { units: (f32::from(pair.units) * scale).round() as i16, ..pair };
        let mut pairs = match &self.input.source_pairs {
            _ if self.settings.replaces => Vec::new(),
            Some(pairs) => pairs.iter().map(scaled).collect(),
            None => font_pairs(&self.instance(location)?, self.scripts, *units_per_em)?,
        };
        pairs.retain(|pair| names.has(pair.first) && names.has(pair.second));
        pairs.extend(&self.target.pairs);
        Ok(distinct(pairs))
    }

    /// The caller's pairs, less those that only repeat the designer's, as the rows of our own CSV do.
    fn overrides(&self, own: &[Pair]) -> Result<Vec<Pair>> {
        let names = &self.target.names;
        let pairs = self.settings.overrides.iter().map(|pair| pair.resolve(names));
        let mut pairs = distinct(pairs.collect::<Result<_>>()?);
        pairs.retain(|pair| find(own, pair.glyphs()).is_none_or(|own| own.units != pair.units));
        for pair in &pairs {
            ensure!(
                find(own, pair.glyphs()).is_none_or(|own| own.source != Source::Elsewhere),
                "the pair {},{} cannot be overridden, since the designer's features kern it too; change it there",
                names.name(pair.first),
                names.name(pair.second)
            );
        }
        Ok(pairs)
    }

    fn compute(&self, location: &Location, own: &[Pair]) -> Result<ClassTable> {
        let Target { names, units_per_em, .. } = self.target;
        let mut options = self.settings.options.clone();
        for sectors in &self.settings.sectors {
            let glyph = names.find(&sectors.glyph)?.into();
            options.sectors.push(GlyphSectors { glyph, left: sectors.left, right: sectors.right });
        }
        if self.settings.follows_taste && !self.settings.replaces {
            let examples =
                own.iter().filter(|pair| !pair.is_right_to_left(self.scripts)).map(|pair| KerningPair {
                    left: pair.first.into(),
                    right: pair.second.into(),
                    value: f32::from(pair.units) / units_per_em,
                });
            // A kern of an em or more places a glyph, and says nothing of taste.
            options.examples.extend(examples.filter(|example| example.value.abs() < 1.0));
        }
        let kerner = self.instance(location)?.kerner(&options)?;
        let mut glyphs = kerner.glyphs();
        glyphs.retain(|&glyph| names.has(glyph as u16) && !self.excluded.contains(&(glyph as u16)));
        Ok(kerner.classes(&glyphs)?)
    }
}
