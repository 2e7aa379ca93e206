//! Fields and bitmaps back to outlines, after Frisken and Perry.
//!
//! The edge is first found as rings of points, where it crosses the lines of a grid. Each ring's corners, straight
//! parts and extrema become knots. Between knots, cubic curves are fitted, and split until they are within the
//! tolerance. An image's edge is less exact than a field's, so `scan` finds its knots in another way.
//!
//! Outlines have the ink on their left, with y up. Straight edges become lines, and curves have points at their
//! extrema.

mod cells;
mod corners;
mod cubic;
mod knots;
mod outline;
mod ring;
mod samples;
mod scan;
mod straights;

use crate::error::{Result, check_range, ensure};
use crate::field::{BitmapOptions, Field};
use crate::image::Image;
use crate::limits::{MAX_COORDINATE, MAX_PATH_COMMANDS, MAX_TRACE_CELLS};
use crate::memory;
use crate::shape::{Command, Path, Point};
use cells::Gridded;
use outline::{Outline, Piece};
use ring::{Gauge, Ring};
pub use samples::fit_curves;
pub(crate) use samples::{Span, fit_spans};
use scan::Scan;

/// The default tolerance for a field, as a share of its longer side, and for an image, in pixels.
const FIELD_TOLERANCE: f32 = 1.0 / 1024.0;
const IMAGE_TOLERANCE: f32 = 0.3;
/// Cells are at most this many tolerances wide, and at most this share of a stroke.
const CELL_TOLERANCES: f32 = 1.2;
const CELL_STROKES: f32 = 0.25;
/// The share of the tolerance that is spent on turning cubics into quadratics.
const QUADRATIC_SHARE: f32 = 0.4;
/// Blank cells round the ink. The fraction keeps round coordinates off the nodes.
const MARGIN: f32 = 2.37;
/// The most that fitting curves to a ring takes for each of its points.
const WORKING_BYTES_PER_POINT: usize = 128;

/// The kind of curves in a traced outline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Curves {
    /// Cubic, as in CFF fonts and drawing programs.
    #[default]
    Cubic,
    /// Quadratic, as in TrueType fonts.
    Quadratic,
}

/// How an outline is traced.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TraceOptions {
    /// How far the outline may stray from the edge. The default, zero, stands for 1/1024 of a field's longer
    /// side, or 0.3 pixels beyond what an image's pixels leave open.
    pub tolerance: f32,
    /// The kind of curves.
    pub curves: Curves,
}

setters!(TraceOptions {
    with_tolerance(tolerance: f32),
    with_curves(curves: Curves),
});

impl TraceOptions {
    /// The tolerance of the fit, and that of the conversion to quadratics if there is one.
    fn tolerances(&self, default: f32) -> Result<(f32, Option<f32>)> {
        check_range("the tolerance", self.tolerance, 0.0, MAX_COORDINATE)?;
        let whole = if self.tolerance == 0.0 { default } else { self.tolerance };
        Ok(match self.curves {
            Curves::Cubic => (whole, None),
            Curves::Quadratic => (whole * (1.0 - QUADRATIC_SHARE), Some(whole * QUADRATIC_SHARE)),
        })
    }
}

/// The outline of a field's ink. Specks, hairlines and tips narrower than the tolerance may be lost.
pub fn trace(field: &dyn Field, options: &TraceOptions) -> Result<Path> {
    let info = field.info();
    let side = info.bounds.longer_side();
    let finest = side.max(info.bounds.magnitude() / 8.0) / MAX_TRACE_CELLS as f32;
    let (tolerance, conversion) = options.tolerances((side * FIELD_TOLERANCE).max(2.0 * finest))?;
    if info.bounds.is_empty() {
        return Ok(Path::new());
    }
    info.bounds.check()?;
    ensure!(
        tolerance * CELL_TOLERANCES >= finest,
        LimitExceeded,
        "a tolerance of {} is too fine for ink of this size; use {} or more",
        options.tolerance,
        1.5 * finest
    );
    let cell = (tolerance * CELL_TOLERANCES).min((info.stroke_width * CELL_STROKES).max(0.25 * tolerance));
    let cell = cell.min(side / 16.0).max(finest);
    let area = info.bounds.grown(MARGIN * cell);
    let size = [area.width(), area.height()].map(|length| (length / cell) as i32 + 1);
    let grid = Gridded { field, origin: Point::new(area.x_min, area.y_min), cell, size };
    // The error is measured at points, and may be a little more between them.
    let tolerance = 0.8 * tolerance / cell;
    let gauge = Gauge { noise: 0.0, tolerance, reach: 2, least_corner: 0.3, field: Some(&grid) };
    let outline = |points: &[Point]| {
        let ring = Ring::new(points);
        outline::outline(&ring, &knots::with_extrema(&ring, knots::frame(&ring, &gauge), &gauge), &gauge)
    };
    assemble(&grid.rings()?, outline, |point| grid.origin + point * cell, conversion)
}

/// The outline of an image's ink, in pixels, with the origin at its bottom left corner and y up.
///
/// The image's blur and noise are measured. Corners that the blur rounded come back sharp, and the noise is smoothed
/// away. Only the pixels along the edge are measured, so this is much quicker than tracing the image's field.
pub fn trace_image(image: &Image, ink: &BitmapOptions, options: &TraceOptions) -> Result<Path> {
    let (tolerance, conversion) = options.tolerances(IMAGE_TOLERANCE)?;
    let scan = Scan::new(image, ink, tolerance)?;
    assemble(
        &scan.edges.rings,
        |points| scan.outline(points),
        |point| point + Point::new(0.5, 0.5),
        conversion,
    )
}

fn assemble(
    rings: &[Vec<Point>],
    outline: impl Fn(&[Point]) -> Outline,
    place: impl Fn(Point) -> Point,
    conversion: Option<f32>,
) -> Result<Path> {
    let mut path = Path::new();
    for ring in rings {
        memory::check_room(ring.len(), WORKING_BYTES_PER_POINT)?;
        let Outline { start, pieces } = outline(ring);
        add(&mut path, [Command::Move(place(start))])?;
        for (at, piece) in pieces.iter().enumerate() {
            match *piece {
                Piece::Line(_) if at + 1 == pieces.len() => {}
                Piece::Line(to) => add(&mut path, [Command::Line(place(to))])?,
                Piece::Curve(curve) => add_curve(&mut path, curve.0.map(&place), conversion)?,
            }
        }
        add(&mut path, [Command::Close])?;
    }
    Ok(path)
}

/// Adds a cubic, or a smooth run of quadratics within `conversion` of it.
fn add_curve(path: &mut Path, points: [Point; 4], conversion: Option<f32>) -> Result<()> {
    let Some(tolerance) = conversion.map(f64::from) else {
        return add(path, [Command::Cubic(points[1], points[2], points[3])]);
    };
    let [a, b, c, d] = points.map(Point::to_kurbo);
    let cubic = kurbo::CubicBez::new(a, b, c, d);
    let command =
        |quad: kurbo::QuadBez| Command::Quad(Point::from_kurbo(quad.p1), Point::from_kurbo(quad.p2));
    match cubic.approx_spline(tolerance) {
        Some(spline) => add(path, spline.to_quads().map(command)),
        None => add(path, cubic.to_quads(tolerance).map(|(_, _, quad)| command(quad))),
    }
}

fn add(path: &mut Path, commands: impl IntoIterator<Item = Command>) -> Result<()> {
    commands.into_iter().try_for_each(|command| {
        ensure!(
            path.commands().len() < MAX_PATH_COMMANDS,
            LimitExceeded,
            "the outline needs more than {MAX_PATH_COMMANDS} segments; raise the tolerance or remove specks"
        );
        path.try_extend([command])
    })
}
