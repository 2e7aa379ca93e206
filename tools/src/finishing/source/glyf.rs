//! Turns a source's glyphs into TrueType's: quadratic, clockwise and on the grid.

use super::{ComponentSource, FontSource, GlyphSource};
use crate::sfnt::{Anchor, Bbox, Component, ComponentFlags, Transform};
use anyhow::{Context, Result, ensure};
use kurbo::{BezPath, CubicBez, PathEl, PathSeg, Point, Rect, Shape};
use read_fonts::tables::glyf::CurvePoint;
use std::collections::HashMap;
use write_fonts::OtRound;
use write_fonts::tables::glyf::{CompositeGlyph, Contour, Glyph, SimpleGlyph};
use write_fonts::types::{F2Dot14, GlyphId};

/// In ems: how far a quadratic spline may stray from a cubic curve.
const SPLINE_ERROR: f64 = 0.001;
/// Coordinates are stored as 16-bit differences, so each may use half of that range.
const MOST_UNITS: f64 = 16383.0;

/// Every glyph of a source. One that has contours beside its components, or components that TrueType cannot place,
/// becomes plain contours.
pub(super) fn truetype_glyphs(source: &FontSource) -> Result<Vec<Glyph>> {
    let ids = source.ids();
    let tolerance = SPLINE_ERROR * f64::from(source.info.units_per_em);
    let outlines = source.whole_outlines()?;
    let convert = |glyph: &GlyphSource, outline: &BezPath| {
        let reach = outline.control_box();
        ensure!(
            [reach.x0, reach.y0, reach.x1, reach.y1].iter().all(|side| side.abs() <= MOST_UNITS),
            "it reaches over {MOST_UNITS} units from its origin"
        );
        let simple = simple_glyph(outline, tolerance)?;
        if simple.contours.is_empty() {
            return Ok(Glyph::Empty);
        }
        Ok(composite(source, glyph, &ids, simple.bbox).map_or(Glyph::Simple(simple), Glyph::Composite))
    };
    let named = |(glyph, outline): (&GlyphSource, &BezPath)| {
        convert(glyph, outline).with_context(|| format!("glyph {} does not fit a TrueType font", glyph.name))
    };
    source.glyphs.iter().zip(&outlines).map(named).collect()
}

fn composite(
    source: &FontSource,
    glyph: &GlyphSource,
    ids: &HashMap<&str, usize>,
    bbox: Bbox,
) -> Option<CompositeGlyph> {
    if !glyph.outline.is_empty() {
        return None;
    }
    let placed = |part: &ComponentSource| component(part, ids[part.base.as_str()]);
    let mut components: Vec<Component> = glyph.components.iter().map(placed).collect::<Option<_>>()?;
    // Hints may change a letter's advance, and its accented forms should keep the same one.
    let gives_metrics = |part: &&mut Component| {
        part.anchor == Anchor::Offset { x: 0, y: 0 }
            && part.transform == Transform::default()
            && source.glyphs[part.glyph.to_u32() as usize].advance == glyph.advance
    };
    if let Some(base) = components.iter_mut().find(gives_metrics) {
        base.flags.use_my_metrics = true;
    }
    CompositeGlyph::try_from_iter(components.into_iter().map(|component| (component, bbox))).ok()
}

fn component(part: &ComponentSource, id: usize) -> Option<Component> {
    let [xx, yx, xy, yy, x, y] = part.transform.as_coeffs();
    let fits = [xx, yx, xy, yy].iter().all(|factor| (-2.0..1.9999).contains(factor));
    let is_near = x.abs().max(y.abs()) <= MOST_UNITS;
    let [xx, yx, xy, yy] = [xx, yx, xy, yy].map(|factor| F2Dot14::from_f32(factor as f32));
    (fits && is_near && part.transform.determinant() > 0.0).then(|| Component {
        glyph: GlyphId::new(id as u32),
        anchor: Anchor::Offset { x: x.ot_round(), y: y.ot_round() },
        flags: ComponentFlags { round_xy_to_grid: true, ..ComponentFlags::default() },
        transform: Transform { xx, yx, xy, yy },
    })
}

fn simple_glyph(outline: &BezPath, tolerance: f64) -> Result<SimpleGlyph> {
    let reversed = (outline.area() > 0.0).then(|| outline.reverse_subpaths());
    let elements = reversed.as_ref().unwrap_or(outline).elements();
    let subpaths = elements.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    let contours = subpaths.map(|subpath| contour(subpath, tolerance)).filter(|points| points.len() > 2);
    let mut glyph = SimpleGlyph { contours: contours.map(Contour::from).collect(), ..SimpleGlyph::default() };
    let points: usize = glyph.contours.iter().map(Contour::len).sum();
    ensure!(points <= i16::MAX as usize, "it has {points} points, and the limit is {}", i16::MAX);
    glyph.recompute_bounding_box();
    Ok(glyph)
}

struct ContourPoint {
    position: Point,
    is_on_curve: bool,
}

fn contour(subpath: &[PathEl], tolerance: f64) -> Vec<CurvePoint> {
    let on_curve = |position| ContourPoint { position, is_on_curve: true };
    let control = |position| ContourPoint { position, is_on_curve: false };
    let mut points = Vec::new();
    for segment in kurbo::segments(subpath.iter().copied().chain([PathEl::ClosePath])) {
        match segment {
            PathSeg::Line(line) => points.push(on_curve(line.p0)),
            PathSeg::Quad(curve) => points.extend([on_curve(curve.p0), control(curve.p1)]),
            PathSeg::Cubic(curve) => {
                points.push(on_curve(curve.p0));
                points.extend(spline_controls(curve, tolerance).into_iter().map(control));
            }
        }
    }
    let count = points.len();
    let is_implied = |index: usize| {
        let before = &points[(index + count - 1) % count];
        let after = &points[(index + 1) % count];
        let is_halfway = before.position.midpoint(after.position) == points[index].position;
        // Hints need a point at each extreme, so one on a level or upright tangent stays.
        let is_extreme = before.position.x == after.position.x || before.position.y == after.position.y;
        points[index].is_on_curve && !before.is_on_curve && !after.is_on_curve && is_halfway && !is_extreme
    };
    let rounded = |point: &ContourPoint| {
        CurvePoint::new(point.position.x.ot_round(), point.position.y.ot_round(), point.is_on_curve)
    };
    let mut kept: Vec<CurvePoint> =
        (0..count).filter(|&index| !is_implied(index)).map(|index| rounded(&points[index])).collect();
    kept.dedup_by(|next, point| point.on_curve && next == point);
    if kept.len() > 1 && kept[0].on_curve && kept.first() == kept.last() {
        kept.pop();
    }
    kept
}

/// The control points of a quadratic spline that follows a cubic curve.
fn spline_controls(curve: CubicBez, tolerance: f64) -> Vec<Point> {
    match curve.approx_spline(tolerance) {
        Some(spline) => spline.points()[1..spline.points().len() - 1].to_vec(),
        None => curve.to_quads(tolerance).map(|(_, _, piece)| piece.p1).collect(),
    }
}

/// The box round a glyph's points, if it has any.
pub(super) fn bounds(glyph: &Glyph) -> Option<Rect> {
    let Bbox { x_min, y_min, x_max, y_max } = glyph.bbox()?;
    Some(Rect::new(x_min.into(), y_min.into(), x_max.into(), y_max.into()))
}
