//! The overlap remover on outlines whose edges coincide, touch or nearly do, against kurbo's winding numbers.
//!
//! `GLYPHFIELD_OUTLINES` sets how many outlines of each kind are tried.

use glyphfield::shape::{FillRule, Path, Shape};
use kurbo::{Affine, BezPath, ParamCurve, ParamCurveDeriv, PathSeg, Point, Shape as _, Vec2};

/// A linear congruential generator, so that a failure names a seed that repeats it.
struct Dice(u64);

impl Dice {
    fn below(&mut self, count: u32) -> u32 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as u32 % count
    }

    fn share(&mut self) -> f64 {
        f64::from(self.below(1 << 30)) / f64::from(1 << 30)
    }

    /// A point of a coarse lattice in the unit square, where edges often line up.
    fn lattice_point(&mut self, steps: u32) -> Point {
        let mut place = || f64::from(self.below(steps + 1)) / f64::from(steps);
        Point::new(place(), place())
    }

    /// From far less than the rounding of an `f32` to a thousand times that.
    fn nudge(&mut self) -> Vec2 {
        Vec2::new(self.share() - 0.5, self.share() - 0.5) * 10_f64.powf(-8.0 + 4.0 * self.share())
    }

    fn turn(&mut self) -> Affine {
        Affine::rotate_about(self.share() * 6.0, (0.5, 0.5))
    }

    fn lattice_outline(&mut self) -> BezPath {
        let steps = 2 + self.below(9);
        let curves_in_four = self.below(5);
        let mut path = BezPath::new();
        for _ in 0..=self.below(5) {
            let start = self.lattice_point(steps);
            path.move_to(start);
            for _ in 0..2 + self.below(5) {
                if self.below(4) < curves_in_four {
                    path.quad_to(self.lattice_point(steps), self.lattice_point(steps));
                } else {
                    path.line_to(self.lattice_point(steps));
                }
            }
            path.line_to(start);
            path.close_path();
        }
        path
    }

    /// The same curves in other pieces, and perhaps in the other direction.
    fn recut(&mut self, path: &BezPath) -> BezPath {
        let mut pieces: Vec<PathSeg> = Vec::new();
        for segment in path.segments() {
            let t = 0.05 + 0.9 * self.share();
            pieces.extend([segment.subsegment(0.0..t), segment.subsegment(t..1.0)]);
        }
        let mut copy = BezPath::new();
        let mut pen = None;
        for piece in pieces {
            if pen.is_none_or(|pen: Point| pen.distance(piece.start()) > 1e-9) {
                copy.move_to(piece.start());
            }
            copy.push(piece.as_path_el());
            pen = Some(piece.end());
        }
        if self.below(2) == 0 { copy.reverse_subpaths() } else { copy }
    }
}

/// The path as the library holds it, in single precision.
fn rounded(path: &Path) -> BezPath {
    let mut closed = BezPath::new();
    for contour in path.to_svg().split('M').skip(1) {
        closed.extend(BezPath::from_svg(&format!("M{contour}Z")).unwrap());
    }
    closed
}

fn is_ink(path: &BezPath, rule: FillRule, point: Point) -> bool {
    let winding = path.winding(point);
    if rule == FillRule::NonZero { winding != 0 } else { winding % 2 != 0 }
}

fn check_ink(given: &BezPath, rule: FillRule, clean: &BezPath, dice: &mut Dice) -> Result<(), String> {
    for _ in 0..60 {
        let point = Point::new(dice.share(), dice.share());
        let is_right = |point: Point| clean.winding(point) == i32::from(is_ink(given, rule, point));
        let beside = [(2e-4, 1e-4), (-1e-4, 2e-4), (-2e-4, -1e-4)].map(|step| point + Vec2::from(step));
        if !is_right(point) && !beside.into_iter().any(is_right) {
            return Err(format!("the winding number at {point} is {}", clean.winding(point)));
        }
    }
    Ok(())
}

/// Every edge must have ink on its left and paper on its right. A seam or a crack would show in the distance field.
fn check_seams(given: &BezPath, rule: FillRule, clean: &BezPath) -> Result<(), String> {
    for segment in clean.segments().filter(|segment| segment.start().distance(segment.end()) > 0.02) {
        let has_beside = |t: f64, side: f64, wants_ink: bool| {
            let left = segment.to_cubic().deriv().eval(t).to_vec2().normalize().turn_90();
            let place = |distance: f64| segment.eval(t) + left * side * distance;
            [1e-6, 1e-5, 4e-4].into_iter().any(|distance| is_ink(given, rule, place(distance)) == wants_ink)
        };
        if ![0.07, 0.45, 0.93].into_iter().any(|t| has_beside(t, 1.0, true) && has_beside(t, -1.0, false)) {
            return Err(format!("{segment:?} does not bound the ink"));
        }
    }
    Ok(())
}

#[derive(PartialEq)]
enum Edges {
    /// They coincide to within rounding or lie well apart, so none may be left inside the ink.
    TogetherOrApart,
    AnyDistanceApart,
}

fn check_outlines(edges: Edges, make: impl Fn(&mut Dice) -> BezPath) {
    let count = std::env::var("GLYPHFIELD_OUTLINES").map_or(150, |count| count.parse().unwrap());
    let failures: Vec<String> = (0..count)
        .filter_map(|seed| {
            let mut dice = Dice(seed);
            let path = Path::from_svg(&make(&mut dice).to_svg()).unwrap();
            let given = rounded(&path);
            let rule = [FillRule::NonZero, FillRule::EvenOdd][seed as usize % 2];
            let outcome = Shape::new(&path, rule).map_err(|error| error.to_string()).and_then(|shape| {
                let clean = rounded(&shape.to_path());
                check_ink(&given, rule, &clean, &mut dice)?;
                if edges == Edges::TogetherOrApart { check_seams(&given, rule, &clean) } else { Ok(()) }
            });
            outcome.err().map(|cause| format!("seed {seed}, {rule:?}: {cause} in {}", path.to_svg()))
        })
        .collect();
    assert!(failures.is_empty(), "{} failed; the first is {}", failures.len(), failures[0]);
}

#[test]
fn edges_that_line_up_exactly() {
    check_outlines(Edges::TogetherOrApart, Dice::lattice_outline);
}

#[test]
fn edges_that_line_up_but_for_rounding() {
    check_outlines(Edges::TogetherOrApart, |dice| dice.turn() * dice.lattice_outline());
}

#[test]
fn one_curve_in_different_pieces() {
    check_outlines(Edges::AnyDistanceApart, |dice| {
        let mut path = dice.lattice_outline();
        path.extend(dice.recut(&path));
        path.extend(dice.lattice_outline());
        dice.turn() * path
    });
}

#[test]
fn copies_that_are_barely_moved() {
    check_outlines(Edges::AnyDistanceApart, |dice| {
        let original = dice.lattice_outline();
        let mut path = original.clone();
        for _ in 0..=dice.below(3) {
            let turn = Affine::rotate_about(dice.nudge().x, (0.5, 0.5));
            path.extend(Affine::translate(dice.nudge()) * turn * dice.recut(&original));
        }
        path
    });
}

#[test]
fn circles_that_touch_or_nearly_coincide() {
    check_outlines(Edges::AnyDistanceApart, |dice| {
        let mut path = BezPath::new();
        for _ in 0..2 + dice.below(6) {
            let radius = f64::from(1 + dice.below(2)) / 4.0;
            let circle = kurbo::Circle::new(Point::ZERO, radius).to_path(1e-3);
            let spin = Affine::rotate(f64::from(dice.below(2)) * dice.share());
            path.extend(Affine::translate(dice.lattice_point(2).to_vec2() + dice.nudge()) * spin * circle);
        }
        path
    });
}

#[test]
fn many_edges_through_nearly_one_point() {
    check_outlines(Edges::AnyDistanceApart, |dice| {
        let mut path = BezPath::new();
        for _ in 0..2 + dice.below(24) {
            let spoke = BezPath::from_svg("M0 .5L1 .5Q.6 .6 .5 .7Z").unwrap();
            path.extend(Affine::translate(dice.nudge() * 0.1) * dice.turn() * spoke);
        }
        path
    });
}

#[test]
fn a_scribble_with_details_as_fine_as_the_tolerance_keeps_its_area() {
    let mut scribble = Path::new();
    scribble.move_to((0.0, 0.0));
    (0..2500)
        .for_each(|step| _ = scribble.line_to(((step * 7919 % 1000) as f32, (step * step % 997) as f32)));
    let shape = Shape::new(&scribble, FillRule::NonZero).unwrap();
    let welded = Shape::union(&[&shape], 1000.0 / 32_768.0).unwrap();
    assert!((welded.area() / shape.area() - 1.0).abs() < 1e-3);
}
