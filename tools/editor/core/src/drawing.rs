//! The calls that the canvas makes.

use crate::Answer;
use anyhow::{Context, Result};
use glyphfield_tools::editing::{
    Contour, Id, InkCache, Inker, Nib, Part, PenSample, Project, Shape, Stroke, contours_of, path_of,
    view_field,
};
use kurbo::{Affine, BezPath, Rect, Shape as _};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

/// Path data is in units of one over this.
const PATH_STEPS: f64 = 10.0;

thread_local! {
    pub static CACHE: RefCell<InkCache> = RefCell::default();
}

/// An outline for a canvas to fill.
#[derive(Serialize)]
struct Drawn {
    /// SVG path data, in tenths of a unit.
    path: String,
    /// The left, bottom, right and top of its ink, if it has any.
    bounds: Option<[f64; 4]>,
}

impl Drawn {
    fn of(outline: &BezPath) -> Self {
        let Rect { x0, y0, x1, y1 } = outline.bounding_box();
        Self { path: path_data(outline), bounds: (!outline.is_empty()).then_some([x0, y0, x1, y1]) }
    }
}

/// Whole numbers are several times quicker to write and to read than fractions.
fn path_data(outline: &BezPath) -> String {
    use kurbo::PathEl::{ClosePath, CurveTo, LineTo, MoveTo, QuadTo};
    use std::fmt::Write;
    let mut data = String::new();
    for element in Affine::scale(PATH_STEPS) * outline {
        let (letter, points) = match element {
            MoveTo(to) => ('M', &[to][..]),
            LineTo(to) => ('L', &[to][..]),
            QuadTo(control, to) => ('Q', &[control, to][..]),
            CurveTo(first, second, to) => ('C', &[first, second, to][..]),
            ClosePath => ('Z', &[][..]),
        };
        data.push(letter);
        for point in points {
            let _ = write!(data, "{} {} ", point.x.round() as i64, point.y.round() as i64);
        }
    }
    data
}

#[derive(Deserialize)]
pub struct Sketch {
    shape: Shape,
    nib: Option<Nib>,
}

/// The rough ink of curves or of a stroke.
pub fn sketch(Sketch { shape, nib }: Sketch) -> Result<Answer> {
    let outline = match &shape {
        Shape::Curves(contours) => path_of(contours),
        Shape::Stroke(stroke) => stroke.sketch(&nib.context("a nib is missing")?),
        Shape::Placement(_) => anyhow::bail!("a placement has no sketch of its own"),
    };
    Answer::new(&Drawn::of(&outline))
}

#[derive(Deserialize)]
pub struct Placed {
    /// As in [`Drawn`].
    path: String,
    transform: [f64; 6],
}

/// The tight box round an outline that is turned.
pub fn placed_bounds(Placed { path, transform }: Placed) -> Result<Answer> {
    let outline = Affine::new(transform).pre_scale(1.0 / PATH_STEPS) * BezPath::from_svg(&path)?;
    let Rect { x0, y0, x1, y1 } = outline.bounding_box();
    Answer::new(&[x0, y0, x1, y1])
}

#[derive(Deserialize)]
pub struct Fit {
    samples: Vec<PenSample>,
    nib: Id,
    tolerance: f64,
}

pub fn fit_stroke(Fit { samples, nib, tolerance }: Fit) -> Result<Answer> {
    Answer::new(&Stroke::fitted(&samples, nib, tolerance)?)
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct NearContour {
    contour: Contour,
    is_closed: bool,
    at: [f64; 2],
}

pub fn insert_node(NearContour { contour, is_closed, at }: NearContour) -> Result<Answer> {
    Answer::new(&contour.with_node_near(at, is_closed))
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Nodes {
    contour: Contour,
    is_closed: bool,
    indices: Vec<usize>,
}

pub fn delete_nodes(Nodes { contour, is_closed, indices }: Nodes) -> Result<Answer> {
    Answer::new(&contour.without_nodes(&indices, is_closed))
}

pub fn smooth_nodes(Nodes { contour, is_closed, indices }: Nodes) -> Result<Answer> {
    Answer::new(&contour.with_smooth_nodes(&indices, is_closed))
}

#[derive(Deserialize)]
pub struct Parts {
    project: Project,
    parts: Vec<Part>,
}

pub fn to_curves(Parts { project, parts }: Parts) -> Result<Answer> {
    Answer::new(&contours_of(&CACHE.with_borrow_mut(|cache| Inker::new(&project, cache).combine(&parts))?))
}

/// One drawing of a project that holds at least what that drawing uses.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Drawing {
    project: Project,
    id: Id,
    is_weighted: bool,
}

impl Drawing {
    fn outline(&self) -> Result<std::sync::Arc<BezPath>> {
        CACHE.with_borrow_mut(|cache| {
            let mut inker = Inker::new(&self.project, cache);
            if self.is_weighted { inker.weighted_outline(self.id) } else { inker.outline(self.id) }
        })
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Outcome {
    Drawn(Drawn),
    Failed { failure: String },
}

/// A drawing that fails does not keep the others from being shown.
pub fn outlines(drawings: Vec<Drawing>) -> Result<Answer> {
    let outcome = |drawing: &Drawing| match drawing.outline() {
        Ok(outline) => Outcome::Drawn(Drawn::of(&outline)),
        Err(error) => Outcome::Failed { failure: format!("{error:#}") },
    };
    Answer::new(&drawings.iter().map(outcome).collect::<Vec<_>>())
}

#[derive(Deserialize)]
pub struct FieldRequest {
    drawing: Drawing,
    area: [f64; 4],
    columns: usize,
    rows: usize,
}

/// The cells as JSON, and the distances as 32-bit numbers.
pub fn field(FieldRequest { drawing, area, columns, rows }: FieldRequest) -> Result<Answer> {
    let [left, bottom, right, top] = area;
    let area = Rect::new(left, bottom, right, top);
    let view = view_field(&*drawing.outline()?, drawing.project.em(), area, columns, rows)?;
    Answer::with_bytes(&view.cells, view.distances.into_iter().flat_map(f32::to_le_bytes).collect())
}

#[derive(Deserialize)]
pub struct GlyphRequest {
    /// It needs no glyphs.
    project: Project,
    id: Id,
}

pub fn is_substitute(GlyphRequest { project, id }: GlyphRequest) -> Result<Answer> {
    Answer::new(&project.is_substitute(id)?)
}
