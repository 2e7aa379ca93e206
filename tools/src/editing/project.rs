//! What a project file holds. docs/formats.md describes it, and tools/editor/src/model/project.ts has the same types.
//!
//! Lengths are in font units, with y up. Angles are in degrees, anticlockwise from level.

use super::{Contour, Stroke};
use crate::finishing::source::FontInfo;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub(super) const FORMAT: &str = "glyphfield-project";
pub(super) const VERSION: u64 = 1;

/// Names a nib, a component or a glyph. No two of them share one.
pub type Id = u32;

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Project {
    pub format: String,
    pub version: u64,
    pub info: FontInfo,
    /// How far every edge moves outwards.
    pub weight: f64,
    /// From 0 to 2. Larger sets automatically spaced letters closer.
    pub tightness: f32,
    /// Whether kerning is computed. Otherwise it is that of the `layout`, if there is one.
    pub kerns_automatically: bool,
    /// Kerns that hold over either.
    pub kerns: Vec<Kern>,
    pub nibs: Vec<Nib>,
    pub components: Vec<Component>,
    pub glyphs: Vec<Glyph>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub layout: Option<Layout>,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Kern {
    pub left: Id,
    pub right: Id,
    pub units: i16,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum NibShape {
    Round,
    Broad,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Nib {
    pub id: Id,
    pub name: String,
    pub shape: NibShape,
    pub width: f64,
    /// As a share of the width.
    pub thickness: f64,
    pub angle: f64,
    /// From 0 to 1: how much a pen's pressure changes the width.
    pub sensitivity: f64,
    /// Whether a pen's tilt turns it.
    pub follows_tilt: bool,
}

/// A drawing that only other drawings show.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Component {
    pub id: Id,
    pub name: String,
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Glyph {
    pub id: Id,
    /// Without one, it is named after its first character.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub characters: Vec<char>,
    pub parts: Vec<Part>,
    /// It had no ink in the font that it came from, and so is not waiting to be drawn.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub blank: bool,
    /// The x of its origin. Without one, its left side is spaced automatically.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start: Option<f64>,
    /// The x of the next glyph's origin, likewise.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end: Option<f64>,
    /// Where combining marks attach.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub anchors: Vec<Anchor>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Anchor {
    pub name: String,
    pub at: [f64; 2],
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Part {
    pub shape: Shape,
    pub operation: Operation,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub enum Shape {
    /// Closed contours, filled by their winding.
    Curves(Vec<Contour>),
    Stroke(Stroke),
    Placement(Placement),
}

/// A component or a glyph, as a part of another.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Placement {
    pub source: Id,
    /// In the order of SVG's `matrix`.
    pub transform: [f64; 6],
}

/// How a part changes the ink of those before it.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Operation {
    Union,
    Subtraction,
    Intersection,
    /// A union with fillets that reach this far.
    Blend(f64),
}

/// The shaping rules of the font that a project started from: its ligatures, marks and kerning.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Layout {
    /// The rules name glyphs by number, so each glyph whose id is below this keeps that number.
    pub glyph_count: u32,
    /// In base64, by their tags.
    pub tables: BTreeMap<String, String>,
}

impl Project {
    /// A project without glyphs, whose nibs take the ids from `first_id`.
    pub fn new(info: FontInfo, first_id: Id) -> Self {
        let em = f64::from(info.units_per_em);
        let round = Nib {
            id: first_id,
            name: "Round".into(),
            shape: NibShape::Round,
            width: (0.08 * em).round(),
            thickness: 1.0,
            angle: 0.0,
            sensitivity: 0.5,
            follows_tilt: false,
        };
        let broad = Nib {
            id: first_id + 1,
            name: "Broad".into(),
            shape: NibShape::Broad,
            width: (0.11 * em).round(),
            thickness: 0.25,
            angle: 35.0,
            sensitivity: 0.25,
            follows_tilt: true,
        };
        let fine = Nib { id: first_id + 2, name: "Fine".into(), width: (0.04 * em).round(), ..round.clone() };
        Self {
            format: FORMAT.into(),
            version: VERSION,
            info,
            weight: 0.0,
            tightness: 1.0,
            kerns_automatically: true,
            kerns: Vec::new(),
            nibs: vec![round, broad, fine],
            components: Vec::new(),
            glyphs: Vec::new(),
            layout: None,
        }
    }

    pub fn em(&self) -> f64 {
        self.info.units_per_em.into()
    }

    /// The parts of each component and glyph.
    pub(super) fn drawings(&self) -> impl Iterator<Item = (Id, &[Part])> {
        let components = self.components.iter().map(|component| (component.id, &component.parts[..]));
        components.chain(self.glyphs.iter().map(|glyph| (glyph.id, &glyph.parts[..])))
    }
}

impl Glyph {
    /// What a message calls it.
    pub(super) fn label(&self) -> String {
        let character = self.characters.first().map(char::to_string);
        character.or_else(|| self.name.clone()).unwrap_or_else(|| format!("number {}", self.id))
    }

    /// Whether the font has it even without ink: a space, a sign that only has a width, or a blank of an opened font.
    pub(super) fn may_be_blank(&self) -> bool {
        let is_visible = |character: &char| character.is_alphanumeric() || character.is_ascii_graphic();
        let is_sign = self.name.is_none() && self.end.is_some() && !self.characters.iter().any(is_visible);
        self.blank || is_sign || self.characters.iter().any(|character| character.is_whitespace())
    }
}

impl Part {
    pub(super) fn placement(&self) -> Option<&Placement> {
        if let Shape::Placement(placement) = &self.shape { Some(placement) } else { None }
    }
}
