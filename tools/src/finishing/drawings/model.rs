//! What to expect of a character: its size, its place on the baseline, its parts and its rough shape.
//!
//! All of this is measured on DejaVu Sans, which the tools carry anyway and which covers most alphabets. Lengths are
//! in cap heights.

use super::outline::parts;
use crate::formats::built_in::built_in_font;
use crate::formats::outlines::to_bez_path;
use anyhow::Result;
use glyphfield::Font;
use glyphfield::render::RenderOptions;
use kurbo::{Affine, Point, Rect, Shape};
use std::collections::BTreeMap;

/// The size at which a model's ink is sampled, in pixels per em.
const SAMPLED_SIZE: f32 = 40.0;
/// An edge this near a level lies on it. The rest is overshoot.
const ON_LEVEL: f64 = 0.03;
/// Letters that descend in some hands and typefaces, and not in others.
const WAYWARD: &str = "J";
/// The signs that stand on the baseline in every design. Others, such as + and #, do so only in some.
const STANDING_SIGNS: &str = ".:!?&%…£€";
/// East Asian stops and commas, which lie in the lower left of their squares.
const SMALL_AND_LOW: &str = "、。，．";

/// A height that many glyphs reach.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Capital,
    Ascender,
    Figure,
    Lowercase,
}

impl Level {
    pub const ALL: [Self; 4] = [Self::Capital, Self::Ascender, Self::Figure, Self::Lowercase];

    /// Its height in the models.
    pub fn height(self) -> f64 {
        match self {
            Self::Capital | Self::Figure => 1.0,
            Self::Ascender => 1.042,
            Self::Lowercase => 0.75,
        }
    }

    fn of(character: char, top: f64) -> Option<Self> {
        Self::ALL.into_iter().find(|level| {
            let suits = match level {
                Self::Capital => character.is_alphabetic() && !character.is_lowercase(),
                Self::Figure => character.is_ascii_digit(),
                Self::Ascender | Self::Lowercase => character.is_lowercase(),
            };
            suits && (top - level.height()).abs() < ON_LEVEL
        })
    }
}

pub struct Model {
    pub bounds: Rect,
    /// The bounds of its largest part, such as the stem of an i.
    pub body: Rect,
    /// How many separate parts it has, if the character is known.
    pub parts: Option<usize>,
    /// The widest upright band of white between its parts.
    pub inner_gap: f64,
    /// It stands on the baseline.
    pub sits: bool,
    /// The level that the top of its body reaches.
    pub level: Option<Level>,
    /// Points that are spread evenly over its ink. An unknown character has none.
    pub ink: Vec<Point>,
}

impl Model {
    /// A character that DejaVu Sans lacks is mostly taken to fill a square, as ideographs and icons do.
    fn unknown(character: char) -> Self {
        let size = if SMALL_AND_LOW.contains(character) { 0.35 } else { 1.15 };
        let bounds = Rect::from_origin_size((0.0, -0.1), (size, size));
        Self {
            bounds,
            body: bounds,
            parts: None,
            inner_gap: 0.13 * size,
            sits: false,
            level: None,
            ink: Vec::new(),
        }
    }

    fn measure(font: &Font, character: char, cap_height: f64) -> Result<Self> {
        let Some(glyph) = font.glyph_for(character) else { return Ok(Self::unknown(character)) };
        let outline = Affine::scale(1.0 / cap_height) * to_bez_path(&font.shape(glyph)?.to_path());
        let mut parts = parts(&outline);
        let Some(body) = parts.first().map(|part| part.bounds) else { return Ok(Self::unknown(character)) };
        let bounds = outline.bounding_box();

        parts.sort_by(|a, b| a.bounds.x0.total_cmp(&b.bounds.x0));
        let mut reached = bounds.x0;
        let mut inner_gap = 0.0f64;
        for part in &parts {
            inner_gap = inner_gap.max(part.bounds.x0 - reached);
            reached = reached.max(part.bounds.x1);
        }

        let image = font.render(glyph, &RenderOptions::new(SAMPLED_SIZE), glyphfield::shape::Point::ZERO)?;
        let inked = image.pixels().iter().enumerate().filter(|(_, coverage)| **coverage > u8::MAX / 2);
        let ink =
            inked.map(|(at, _)| Point::new((at % image.stride()) as f64, -((at / image.stride()) as f64)));
        let may_stand = character.is_alphanumeric() || STANDING_SIGNS.contains(character);
        Ok(Self {
            bounds,
            body,
            parts: Some(parts.len()),
            inner_gap,
            sits: may_stand && bounds.y0.abs() < ON_LEVEL && !WAYWARD.contains(character),
            level: Level::of(character, body.y1),
            ink: ink.collect(),
        })
    }
}

/// The models of some characters.
pub struct Models(BTreeMap<char, Model>);

impl Models {
    pub fn new(characters: impl IntoIterator<Item = char>) -> Result<Self> {
        let font = Font::new(built_in_font(), 0)?;
        let cap_height = font.outline(font.glyph_for('H').unwrap_or_default())?.bounds().y_max.into();
        let entry = |character| Ok((character, Model::measure(&font, character, cap_height)?));
        characters.into_iter().map(entry).collect::<Result<_>>().map(Self)
    }
}

impl std::ops::Index<char> for Models {
    type Output = Model;

    fn index(&self, character: char) -> &Model {
        &self.0[&character]
    }
}
