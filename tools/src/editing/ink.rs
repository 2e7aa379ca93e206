//! Combines a drawing's parts into one outline, through their fields.

use super::contour::path_of;
use super::project::{Id, Nib, Operation, Part, Project, Shape};
use crate::formats::outlines::{from_bez_path, to_bez_path};
use crate::formats::whole_units::in_whole_units;
use crate::limits::{MAX_BUILT_GLYPH_EMS, MAX_DRAWING_CURVES, MAX_DRAWING_PARTS};
use anyhow::{Context, Result, ensure};
use glyphfield::design::{self, combine, offset, union};
use glyphfield::field::{ExactField, SharedField};
use glyphfield::shape::FillRule;
use glyphfield::trace::{TraceOptions, trace};
use kurbo::{Affine, BezPath, Rect, Shape as _};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

/// How far an outline may stray from its field's edge, in ems.
const TOLERANCE: f64 = 0.0007;
/// A cache that has this many results starts again.
const MOST_CACHED: usize = 2048;

/// A hash of all that a result depends on.
type Key = u64;

/// Results that are kept from one edit to the next, so that only what changed is drawn again.
#[derive(Default)]
pub struct InkCache {
    strokes: HashMap<Key, SharedField>,
    outlines: HashMap<Key, Arc<BezPath>>,
}

fn keep<T: Clone>(cache: &mut HashMap<Key, T>, key: Key, value: T) -> T {
    if cache.len() >= MOST_CACHED {
        cache.clear();
    }
    cache.entry(key).or_insert(value).clone()
}

fn key_of(inputs: &impl serde::Serialize) -> Result<Key> {
    let mut hasher = DefaultHasher::new();
    serde_json::to_vec(inputs)?.hash(&mut hasher);
    Ok(hasher.finish())
}

pub(super) fn field_of(outline: &BezPath) -> Result<SharedField> {
    let shape = glyphfield::shape::Shape::new(&from_bez_path(outline), FillRule::NonZero)?;
    Ok(Arc::new(ExactField::new(shape)))
}

/// The ink of one part. Curves stay as they were drawn for as long as they can.
enum Piece {
    Outline(BezPath),
    Field(SharedField),
}

/// The outlines of one project's drawings.
pub struct Inker<'a> {
    project: &'a Project,
    cache: &'a mut InkCache,
    drawings: HashMap<Id, &'a [Part]>,
    finished: HashMap<Id, (Key, Arc<BezPath>)>,
}

impl<'a> Inker<'a> {
    /// No drawing of the project may contain itself.
    pub fn new(project: &'a Project, cache: &'a mut InkCache) -> Self {
        Self { project, cache, drawings: project.drawings().collect(), finished: HashMap::new() }
    }

    /// A drawing's outline, as it is placed in others.
    pub fn outline(&mut self, id: Id) -> Result<Arc<BezPath>> {
        Ok(self.keyed_outline(id)?.1)
    }

    /// A glyph's outline at the font's weight.
    pub fn weighted_outline(&mut self, id: Id) -> Result<Arc<BezPath>> {
        let (key, outline) = self.keyed_outline(id)?;
        let weight = self.project.weight;
        if weight == 0.0 {
            return Ok(outline);
        }
        let key = key_of(&(key, weight, self.project.info.cap_height))?;
        if let Some(weighted) = self.cache.outlines.get(&key) {
            return Ok(weighted.clone());
        }
        let field = offset(&field_of(&(self.project.squeeze() * &*outline))?, weight as f32)?;
        let weighted = Arc::new(self.traced(&field)?);
        Ok(keep(&mut self.cache.outlines, key, weighted))
    }

    fn keyed_outline(&mut self, id: Id) -> Result<(Key, Arc<BezPath>)> {
        if let Some(finished) = self.finished.get(&id) {
            return Ok(finished.clone());
        }
        let parts = *self.drawings.get(&id).context("a component is missing")?;
        let mut inputs = Vec::new();
        for part in parts {
            inputs.push(match &part.shape {
                Shape::Curves(_) => 0,
                Shape::Stroke(stroke) => key_of(self.nib(stroke.nib)?)?,
                Shape::Placement(placement) => self.keyed_outline(placement.source)?.0,
            });
        }
        let key = key_of(&(parts, inputs, self.project.em()))?;
        let outline = match self.cache.outlines.get(&key) {
            Some(outline) => outline.clone(),
            None => {
                let outline = Arc::new(self.combine(parts)?);
                keep(&mut self.cache.outlines, key, outline)
            }
        };
        self.finished.insert(id, (key, outline.clone()));
        Ok((key, outline))
    }

    fn nib(&self, id: Id) -> Result<&'a Nib> {
        self.project.nibs.iter().find(|nib| nib.id == id).context("a nib is missing")
    }

    fn check_reach(&self, outline: &BezPath) -> Result<()> {
        let most = MAX_BUILT_GLYPH_EMS * self.project.em();
        ensure!(
            outline.is_finite() && Rect::new(-most, -most, most, most).contains_rect(outline.control_box()),
            "a part lies over {MAX_BUILT_GLYPH_EMS} ems from the origin"
        );
        Ok(())
    }

    fn piece(&mut self, shape: &Shape) -> Result<Piece> {
        let outline = match shape {
            Shape::Curves(contours) => path_of(contours.iter().filter(|contour| !contour.is_flat())),
            Shape::Placement(placement) => {
                Affine::new(placement.transform) * &*self.outline(placement.source)?
            }
            Shape::Stroke(stroke) => {
                self.check_reach(&stroke.line.to_path(false))?;
                let nib = self.nib(stroke.nib)?;
                let key = key_of(&(stroke, nib))?;
                let field = match self.cache.strokes.get(&key) {
                    Some(field) => field.clone(),
                    None => keep(&mut self.cache.strokes, key, stroke.draw(nib)?),
                };
                return Ok(Piece::Field(field));
            }
        };
        self.check_reach(&outline)?;
        Ok(Piece::Outline(outline))
    }

    /// The outline of some parts, each of which changes the ink of those before it.
    pub fn combine(&mut self, parts: &[Part]) -> Result<BezPath> {
        ensure!(parts.len() <= MAX_DRAWING_PARTS, "it has over {MAX_DRAWING_PARTS} parts");
        let mut pieces = Vec::new();
        let mut curves = 0;
        for part in parts {
            let piece = self.piece(&part.shape)?;
            if let Piece::Outline(outline) = &piece {
                curves += outline.elements().len();
                ensure!(curves <= MAX_DRAWING_CURVES, "it has over {MAX_DRAWING_CURVES} curves");
            }
            pieces.push(piece);
        }
        if parts.iter().all(|part| part.operation == Operation::Union)
            && let Some(outline) = side_by_side(&pieces)
        {
            return Ok(outline);
        }
        // Parts that are simply added wait, to be joined in one pass.
        let mut added = Vec::new();
        for (part, piece) in parts.iter().zip(pieces) {
            let field = match piece {
                Piece::Outline(outline) => field_of(&outline)?,
                Piece::Field(field) => field,
            };
            let changed = |operation| combine(&union(&added)?, operation, &field);
            match part.operation {
                Operation::Union => added.push(field),
                Operation::Subtraction => added = vec![changed(design::Operation::Difference)?],
                Operation::Intersection => added = vec![changed(design::Operation::Intersection)?],
                Operation::Blend(reach) => {
                    added = vec![union(&added)?, field];
                    added.push(self.fillets(&added[0], &added[1], reach as f32)?);
                }
            }
        }
        self.traced(&union(&added)?)
    }

    /// Ink that has the fillets between two fields, and otherwise lies within them.
    ///
    /// A blend swells wherever both edges are near, even where they run together, as the feet of a stem and its serif do.
    /// So it is cut back to the morphological closing of the two, which fills only hollows.
    fn fillets(&self, first: &SharedField, second: &SharedField, reach: f32) -> Result<SharedField> {
        let blend = combine(first, design::Operation::Blend(reach), second)?;
        let both = union(&[first.clone(), second.clone()])?;
        // The closing stays just within straight edges, so that its own error does not show there.
        let margin = (2.0 * TOLERANCE * self.project.em()) as f32;
        let closing = offset(&offset(&both, 2.0 * reach)?, -2.0 * reach - margin)?;
        Ok(combine(&blend, design::Operation::Intersection, &closing)?)
    }

    fn traced(&self, field: &SharedField) -> Result<BezPath> {
        let size = f64::from(field.info().bounds.width().max(field.info().bounds.height()));
        let options =
            TraceOptions::default().with_tolerance((TOLERANCE * size.max(self.project.em())) as f32);
        Ok(to_bez_path(&in_whole_units(&trace(&**field, &options)?)))
    }
}

/// The pieces as one outline with the designer's own points, if all are curves and none comes near another.
fn side_by_side(pieces: &[Piece]) -> Option<BezPath> {
    let mut whole = BezPath::new();
    let mut boxes: Vec<Rect> = Vec::new();
    for piece in pieces {
        let Piece::Outline(outline) = piece else { return None };
        let bounds = outline.bounding_box();
        if boxes.iter().any(|other| other.overlaps(bounds)) {
            return None;
        }
        boxes.push(bounds);
        // All outer contours of a glyph must run the same way.
        let is_opposed = whole.area() * outline.area() < 0.0;
        whole.extend(if is_opposed { outline.reverse_subpaths() } else { outline.clone() });
    }
    Some(whole)
}

impl Project {
    /// What is done to a glyph before its edges move, so that it then still spans the baseline and the cap height.
    pub(super) fn squeeze(&self) -> Affine {
        let height = self.info.cap_height.max(self.em() / 2.0);
        Affine::scale_non_uniform(1.0, 1.0 - 2.0 * self.weight / height)
            .then_translate((0.0, self.weight).into())
    }
}
