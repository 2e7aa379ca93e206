//! Grids of squares that touch or nearly do, as pixel art and QR codes have, against the grid itself.
//!
//! `GLYPHFIELD_PIXELS` sets the side of every grid.

use glyphfield::field::{ExactField, Field};
use glyphfield::shape::{FillRule, Path, Point, Shape, Transform};

struct Art {
    side: i32,
    /// Of a hundred squares, how many are ink.
    density: u32,
    /// The side of a square. They are one apart.
    square: f32,
    place: Transform,
}

impl Art {
    fn new(side: i32, density: u32, square: f32, place: Transform) -> Self {
        let side = std::env::var("GLYPHFIELD_PIXELS").map_or(side, |side| side.parse().unwrap());
        Self { side, density, square, place }
    }

    fn has(&self, x: i32, y: i32) -> bool {
        let noise = crc32fast::hash(format!("{x} {y}").as_bytes());
        [x, y].iter().all(|at| (0..self.side).contains(at)) && noise % 100 < self.density
    }

    fn cells(&self) -> impl Iterator<Item = (i32, i32)> {
        (0..self.side).flat_map(|y| (0..self.side).map(move |x| (x, y)))
    }

    fn squares(&self) -> impl Iterator<Item = Path> {
        self.cells().filter(|&(x, y)| self.has(x, y)).map(|(x, y)| {
            let corner = self.place.apply(Point::new(x as f32, y as f32));
            let own = Transform { dx: corner.x, dy: corner.y, ..self.place };
            let side = self.square;
            Path::from_svg(&format!("M0 0H{side}V{side}H0Z")).unwrap().transformed(&own)
        })
    }

    fn shape(&self, rule: FillRule) -> Shape {
        Shape::new(&self.squares().flat_map(|square| square.commands().to_vec()).collect(), rule).unwrap()
    }

    /// The distance from the middle of a cell to the nearest of the other colour, or 1 if that is further.
    fn distance(&self, x: i32, y: i32) -> f32 {
        let differs = |(dx, dy): (i32, i32)| self.has(x + dx, y + dy) != self.has(x, y);
        let distance = if [(-1, 0), (1, 0), (0, -1), (0, 1)].into_iter().any(differs) {
            0.5
        } else if [(-1, -1), (1, -1), (-1, 1), (1, 1)].into_iter().any(differs) {
            0.5_f32.sqrt()
        } else {
            1.0
        };
        if self.has(x, y) { distance } else { -distance }
    }

    /// Compares distances in a few thousand cells. A seam between two squares would show as one of a half.
    fn check(&self, shape: Shape) {
        let scale = Point::new(self.place.xx, self.place.yx);
        let scale = scale.x.hypot(scale.y);
        let field = ExactField::new(shape);
        for (x, y) in self.cells().step_by((self.side * self.side / 3000) as usize | 1) {
            let middle = self.place.apply(Point::new(x as f32 + 0.5, y as f32 + 0.5));
            let found = (field.sample_at(middle).distance / scale).clamp(-1.0, 1.0);
            let slack = 0.02 + 1.5 * (self.square - 1.0).abs();
            assert!(
                (found - self.distance(x, y)).abs() <= slack,
                "{found} at {x}, {y} with {:?}",
                self.place
            );
        }
    }
}

fn placements() -> [Transform; 5] {
    [
        Transform::IDENTITY,
        Transform { dx: 0.7, dy: -3.3, ..Transform::scale(0.264_583, 0.264_583) },
        Transform::scale(1.0 / 3.0, -1.0 / 3.0),
        Transform::rotate(0.5),
        Transform::rotate(std::f32::consts::FRAC_PI_4),
    ]
}

#[test]
fn touching_squares_join_without_seams() {
    for place in placements() {
        for (density, rule) in [(50, FillRule::EvenOdd), (85, FillRule::NonZero)] {
            let art = Art::new(48, density, 1.0, place);
            art.check(art.shape(rule));
        }
    }
}

#[test]
fn squares_that_overlap_slightly_join_too() {
    for place in placements() {
        for square in [1.0001, 1.001, 1.03] {
            let art = Art::new(40, 85, square, place);
            art.check(art.shape(FillRule::NonZero));
        }
    }
}

#[test]
fn even_odd_leaves_out_where_squares_overlap() {
    for place in [Transform::IDENTITY, Transform::rotate(0.5)] {
        let art = Art::new(40, 100, 1.125, place);
        // Along each axis, all but the overlaps is covered once. The corners where four squares meet are even too.
        let once = art.side as f32 + 0.125 - 0.125 * (art.side - 1) as f32;
        assert!((art.shape(FillRule::EvenOdd).area() / (once * once) - 1.0).abs() < 1e-3);
    }
}

#[test]
fn the_largest_grid_is_within_the_limits() {
    let full = Art::new(256, 100, 1.0, Transform::IDENTITY);
    assert_eq!(full.shape(FillRule::NonZero).area(), (full.side * full.side) as f32);
    let overlapping = Art::new(256, 97, 1.02, Transform::rotate(0.5));
    overlapping.check(overlapping.shape(FillRule::NonZero));
}

#[test]
fn a_shape_with_thousands_of_holes_can_be_turned() {
    let upright = Art::new(160, 85, 1.03, Transform::IDENTITY);
    let turn = Transform::rotate(0.5);
    let turned = upright.shape(FillRule::NonZero).transformed(&turn).unwrap();
    Art { place: turn, ..upright }.check(turned);
}

#[test]
fn a_union_closes_gaps_within_its_tolerance() {
    for place in placements() {
        for square in [1.0, 0.999] {
            let art = Art::new(80, 85, square, place);
            let shapes: Vec<Shape> =
                art.squares().map(|square| Shape::new(&square, FillRule::NonZero).unwrap()).collect();
            art.check(Shape::union(&shapes.iter().collect::<Vec<_>>(), 0.002).unwrap());
        }
    }
}

#[test]
fn intersections_and_differences_keep_the_right_squares() {
    for place in [Transform::IDENTITY, Transform::rotate(0.5)] {
        // The denser grid has every square of the sparser one.
        let [sparse, dense] = [40, 70].map(|density| Art::new(48, density, 1.0, place));
        let [few, many] = [&sparse, &dense].map(|art| art.shape(FillRule::NonZero));
        sparse.check(many.intersection(&few, 0.0).unwrap());
        assert!(few.difference(&many, 0.0).unwrap().is_empty());
        let rest = many.difference(&few, 0.0).unwrap();
        assert!(rest.intersection(&few, 0.0).unwrap().is_empty());
        dense.check(Shape::union(&[&rest, &few], 0.0).unwrap());
    }
}
