//! Side bearings computed from the glyphs' shapes.

use crate::error::{Result, Shortage, check_range, optional};
use crate::font::Typeface;
use crate::limits::MAX_SPACING_TIGHTNESS;
use crate::profile::{Frame, Kind, least, silhouette};
use std::collections::BTreeMap;

/// In cap heights: the mean white beside a glyph, and the depth past which white does not count.
const WHITE: f32 = 0.11;
const MAX_DEPTH: f32 = 0.13;
/// In cap heights.
const WORD_SPACE: f32 = 0.36;

/// Settings of a [`Spacer`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpacingOptions {
    /// From 0 to 2. The default is 1, and larger is tighter.
    pub tightness: f32,
}

setters!(SpacingOptions { with_tightness(tightness: f32), });

impl Default for SpacingOptions {
    fn default() -> Self {
        Self { tightness: 1.0 }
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

/// The side bearings of one font.
#[derive(Clone, Debug, Default)]
pub struct Spacer {
    bearings: BTreeMap<u32, Bearings>,
    word_space: Option<f32>,
}

impl Spacer {
    pub(crate) fn new(face: &Typeface, options: &SpacingOptions) -> Result<Self> {
        check_range("the tightness", options.tightness, 0.0, MAX_SPACING_TIGHTNESS)?;
        let mut characters = face.try_characters()?;
        characters.retain(|&(character, _)| Kind::of(character).is_some());
        let letters: Vec<char> =
            characters.iter().map(|pair| pair.0).filter(|it| it.is_alphabetic()).collect();
        let shortage = Shortage::default();
        let draw = |character| {
            shortage.note(silhouette(face, face.glyph_for(character)?)).filter(|ink| !ink.is_empty())
        };
        let frame = Frame::new(draw, &letters);
        shortage.check()?;
        let Some(frame) = frame else { return Ok(Self::default()) };
        let white = WHITE * frame.unit * (MAX_SPACING_TIGHTNESS - options.tightness);
        let mut bearings = BTreeMap::new();
        for (_, glyph) in characters {
            let Some(outline) = optional(face.outline(glyph))? else { continue };
            let ink = silhouette(face, glyph)?.unslanted(frame.slant);
            if ink.is_empty() {
                continue;
            }
            let sides = ink.bearings(&frame.floors);
            let change = |side: &[f32]| {
                let deepest = least(side) + MAX_DEPTH * frame.unit;
                let inked: Vec<f32> = side.iter().copied().filter(|bearing| bearing.is_finite()).collect();
                white - inked.iter().map(|bearing| bearing.min(deepest)).sum::<f32>() / inked.len() as f32
            };
            let bounds = outline.bounds();
            let lean = frame.slant * frame.x_height() / 2.0;
            let left = bounds.x_min + change(&sides.left) - lean;
            let right = ink.advance() - bounds.x_max + change(&sides.right) + lean;
            bearings.insert(glyph, Bearings { left, right });
        }
        Ok(Self { bearings, word_space: Some(WORD_SPACE * frame.unit) })
    }

    /// The glyphs that are spaced, in ascending order.
    pub fn glyphs(&self) -> Vec<u32> {
        self.bearings.keys().copied().collect()
    }

    /// A glyph's new bearings, or `None` if it is left alone or does not exist.
    pub fn bearings(&self, glyph: u32) -> Option<Bearings> {
        self.bearings.get(&glyph).copied()
    }

    /// The advance, in ems, that suits the word space. A font that is monospaced or has no letters keeps its own.
    pub fn word_space(&self) -> Option<f32> {
        self.word_space
    }
}
