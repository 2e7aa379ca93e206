//! Side bearings computed from the glyphs' shapes.
//!
//! A [`Spacer`] first measures the font's slant, heights, weight and serifs from its plainest letters. A small fitted
//! network then gives each side of a glyph its bearing, from the profile of the white beside it. Accented letters
//! follow their bases. The present bearings only show what must be kept: equal widths, and the joins of handwriting.

mod accents;
mod drawing;
mod features;
mod joins;
mod model;
mod placing;
mod repertoire;
mod style;
mod widths;

use crate::error::{Result, Shortage, check_range};
use crate::font::Typeface;
use crate::limits::MAX_SPACING_TIGHTNESS;
use crate::profile::silhouette;
use drawing::Drawing;
use placing::Placer;
use repertoire::{Role, Roles};
use std::collections::BTreeMap;
use style::Style;
use widths::FixedWidths;

/// In cap heights: what each side loses as the tightness rises by one.
const TRACKING: f32 = 0.05;
/// Designers' word spaces are about this many cap heights, plus this share of the distance between an n's stems.
const WORD_SPACE: f32 = 0.23;
const WORD_SPACE_PITCHES: f32 = 0.3;
/// In font units. A glyph whose advance is this near its ink's width has not been spaced.
const BARE_TOLERANCE: f32 = 1.5;
/// Dashes that many designers draw from edge to edge, so that several make a rule.
const LONG_DASHES: &str = "–—";
/// In ems. A dash that overhangs its advance by more has not been spaced.
const DASH_OVERLAP: f32 = 0.06;

/// Settings of a [`Spacer`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpacingOptions {
    /// From 0 to 2, and larger is tighter. Each 0.1 above the default of 1 takes 0.5% of the cap height from each side.
    pub tightness: f32,
    /// Takes no notice of the present advances, so that monospaced letters, tabular figures and connected handwriting
    /// are spaced like any others. It suits drawings that all have some default width.
    pub ignore_widths: bool,
}

setters!(SpacingOptions { with_tightness(tightness: f32), with_ignore_widths(ignore_widths: bool), });

impl Default for SpacingOptions {
    fn default() -> Self {
        Self { tightness: 1.0, ignore_widths: false }
    }
}

/// The white beside a glyph's ink, in ems. A negative bearing is an overhang.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bearings {
    /// From the origin to the leftmost ink.
    pub left: f32,
    /// From the rightmost ink to the advance.
    pub right: f32,
}

/// The side bearings of one font. They move each outline by whole font units, and give it an advance of whole units.
#[derive(Clone, Debug, Default)]
pub struct Spacer {
    bearings: BTreeMap<u32, Bearings>,
    word_space: Option<f32>,
}

impl Spacer {
    pub(crate) fn new(face: &Typeface, options: &SpacingOptions) -> Result<Self> {
        check_range("the tightness", options.tightness, 0.0, MAX_SPACING_TIGHTNESS)?;
        let shortage = Shortage::default();
        let draw = |glyph| shortage.note(Drawing::new(face, glyph)).flatten();
        let roles = repertoire::roles(face, |glyph| draw(glyph).is_some())?;
        let spacer = Self::of_roles(face, &roles, options, &shortage);
        shortage.check()?;
        Ok(spacer.unwrap_or_default())
    }

    /// A font without letters or figures, or of connected handwriting, has none.
    fn of_roles(
        face: &Typeface,
        roles: &Roles,
        options: &SpacingOptions,
        shortage: &Shortage,
    ) -> Option<Self> {
        let em = face.units_per_em();
        let draw = |glyph| shortage.note(Drawing::new(face, glyph)).flatten();
        let glyph_for = |character| face.glyph_for(character).filter(|glyph| roles.contains_key(glyph));
        let characters = roles.values().filter(|role| role.character.is_alphanumeric() && !role.is_alternate);
        let characters: Vec<char> = characters.map(|role| role.character).collect();
        let style = Style::new(|character| Some(draw(glyph_for(character)?)?.silhouette), &characters)?;

        let room = |glyph| draw(glyph).map_or(0.0, |ink| (face.advance(glyph) - (ink.right - ink.left)) * em);
        let has_room = |glyph| room(glyph) > BARE_TOLERANCE;
        let is_bare = |glyph| room(glyph).abs() <= BARE_TOLERANCE;
        let as_spaced = |character| {
            let glyph = glyph_for(character).filter(|&glyph| face.advance(glyph) > 0.0 && !is_bare(glyph))?;
            Some(shortage.note(silhouette(face, glyph))?.unslanted(style.slant))
        };
        if !options.ignore_widths && joins::is_connected(as_spaced, &style) {
            return None;
        }
        let fixed = if options.ignore_widths {
            FixedWidths::default()
        } else {
            FixedWidths::new(face, roles, has_room)
        };

        let is_spaced =
            !options.ignore_widths && characters.iter().filter_map(|&own| glyph_for(own)).any(has_room);
        let joins_up = |glyph, role: &Role| {
            is_spaced
                && LONG_DASHES.contains(role.character)
                && (-DASH_OVERLAP * em..=BARE_TOLERANCE).contains(&room(glyph))
        };

        let tracking = (1.0 - options.tightness) * TRACKING * style.unit;
        let mut placer = Placer::new(&style, em, tracking);
        let mut order: Vec<_> = roles.iter().filter(|&(&glyph, role)| !joins_up(glyph, role)).collect();
        order.sort_by_key(|(_, role)| (role.base.is_some(), role.is_alternate));
        let mut bearings = BTreeMap::new();
        for (&glyph, role) in order {
            let width = fixed.glyphs.contains(&glyph).then(|| (face.advance(glyph) * em).round());
            let Some(drawing) = draw(glyph).filter(|_| width.is_some() || !fixed.is_monospaced) else {
                continue;
            };
            let placement = placer.place(&drawing.silhouette.unslanted(style.slant), role, width);
            let left = drawing.left - placement.origin / em;
            let right = placement.end / em - drawing.right;
            bearings.insert(glyph, Bearings { left, right });
        }
        let word_space = WORD_SPACE * style.unit + WORD_SPACE_PITCHES * style.pitch + 2.0 * tracking;
        let word_space = (!fixed.is_monospaced).then(|| (word_space * em).round() / em);
        Some(Self { bearings, word_space })
    }

    /// The glyphs that are spaced, in ascending order.
    pub fn glyphs(&self) -> Vec<u32> {
        self.bearings.keys().copied().collect()
    }

    /// A glyph's new bearings, or `None` if it is left alone or does not exist.
    pub fn bearings(&self, glyph: u32) -> Option<Bearings> {
        self.bearings.get(&glyph).copied()
    }

    /// The advance, in ems, that suits the word space. A font that is monospaced or is left alone keeps its own.
    pub fn word_space(&self) -> Option<f32> {
        self.word_space
    }
}
