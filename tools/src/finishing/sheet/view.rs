//! Finds how the camera was held, so that the sheet can be seen square on.
//!
//! Rows show two of the camera's three angles: they are level, and they are parallel. The paper's sides show the
//! third, or else the stems of the letters, which lean alike across the page. Only arithmetic and square roots are used, which every machine
//! rounds alike.

use super::blots::Blot;
use super::paper::Paper;
use super::plane::Plane;
use crate::finishing::drawings::median;
use kurbo::{Line, Point, Rect, Vec2};

/// A phone's focal length, as a share of its picture's longer side. An error here stretches and slants the letters a little.
const FOCAL_SHARE: f64 = 0.78;
/// The largest tangents of the angles that are sought.
const MOST_ROLL: f64 = 0.48;
const MOST_YAW: f64 = 0.45;
const MOST_PITCH: f64 = 0.7;
/// The share of their sharpness that rows and stems must gain from a tangent of one, or perspective is left alone.
const YAW_COST: f64 = 0.15;
const PITCH_COST: f64 = 0.08;
/// The largest tangent by which stems lean.
const MOST_SLANT: f64 = 0.7;
/// Fewer glyphs than this show no tilt, and fewer letters no perspective.
const FEWEST_GLYPHS: usize = 4;
pub const FEWEST_LETTERS: usize = 18;
/// Points of the edge whose direction is measured.
const EDGE_SAMPLES: usize = 4000;

/// Maps pixels, with y down, to the levelled sheet, with y up. Near the picture's middle it keeps lengths.
#[derive(Clone, Copy)]
pub struct View {
    middle: Point,
    focal_length: f64,
    /// The directions in space of the sheet's rows, of its columns, and straight into it.
    axes: [[f64; 3]; 3],
    /// How far the writing leans: the x that a stem gains for each y.
    pub slant: f64,
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The tangents of the camera's angles.
#[derive(Clone, Copy, Default)]
struct Angles {
    roll: f64,
    yaw: f64,
    pitch: f64,
}

/// How often values fall into bins of one width. Each is shared among three bins, so that no edge of a bin matters.
struct Pile {
    least: f64,
    width: f64,
    counts: Vec<f64>,
}

impl Pile {
    fn new(values: impl Iterator<Item = f64>, reach: f64, width: f64) -> Self {
        let mut counts = vec![0.0; (2.0 * reach / width) as usize + 4];
        for value in values.filter(|value| value.abs() < reach) {
            let place = (value + reach) / width;
            let share = place.fract();
            counts[place as usize] += 0.5 * (1.0 - share) * (1.0 - share);
            counts[place as usize + 1] += 0.5 + share * (1.0 - share);
            counts[place as usize + 2] += 0.5 * share * share;
        }
        Self { least: -reach - 0.5 * width, width, counts }
    }

    fn sharpness(&self) -> f64 {
        self.counts.iter().map(|count| count * count).sum()
    }

    fn peak(&self) -> f64 {
        let filled = (0..self.counts.len()).filter(|&bin| self.counts[bin] > 0.0);
        let highest = filled.max_by(|&a, &b| self.counts[a].total_cmp(&self.counts[b]));
        highest.map_or(0.0, |bin| self.least + self.width * bin as f64)
    }
}

/// Values to both sides of `middle`, the nearest first.
fn around(middle: f64, reach: f64, steps: i32) -> impl Iterator<Item = f64> + Clone {
    let offsets = (1..=steps).flat_map(|step| [step, -step]);
    std::iter::once(middle)
        .chain(offsets.map(move |step| middle + reach * f64::from(step) / f64::from(steps)))
}

/// The first of the candidates with the highest score.
fn best(candidates: impl Iterator<Item = Angles>, score: impl Fn(Angles) -> f64) -> Angles {
    let scored = candidates.map(|angles| (angles, score(angles)));
    scored.reduce(|best, next| if next.1 > best.1 { next } else { best }).unwrap_or_default().0
}

impl View {
    fn new(plane: &Plane, angles: Angles) -> Self {
        let unit = |vector: [f64; 3]| vector.map(|part| part / dot(vector, vector).sqrt());
        let u = unit([1.0, angles.roll, angles.yaw]);
        let v = unit([-angles.roll - angles.yaw * angles.pitch, 1.0, angles.pitch]);
        let normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
        Self {
            middle: Point::new(plane.width as f64 / 2.0, plane.height as f64 / 2.0),
            focal_length: FOCAL_SHARE * plane.width.max(plane.height) as f64,
            axes: [u, v, normal],
            slant: 0.0,
        }
    }

    pub fn level(&self, pixel: Point) -> Point {
        let ray = [pixel.x - self.middle.x, self.middle.y - pixel.y, self.focal_length];
        let scale = self.focal_length * self.axes[2][2] / dot(ray, self.axes[2]);
        Point::new(dot(ray, self.axes[0]) * scale, dot(ray, self.axes[1]) * scale)
    }

    /// The inverse of [`level`](Self::level).
    pub fn pixel(&self, point: Point) -> Point {
        let [u, v, normal] = self.axes;
        let depth = self.focal_length * normal[2];
        let part = |axis: usize| point.x * u[axis] + point.y * v[axis] + depth * normal[axis];
        let scale = self.focal_length / part(2);
        Point::new(self.middle.x + part(0) * scale, self.middle.y - part(1) * scale)
    }

    /// A levelled point, with the writing's slant taken out.
    pub fn upright(&self, point: Point) -> Point {
        Point::new(point.x - self.slant * point.y, point.y)
    }

    /// The tangent of the angle at which its rows rise in the picture.
    pub fn roll(&self) -> f64 {
        self.axes[0][1] / self.axes[0][0]
    }

    /// The view that levels some glyphs, of which so many are letters or figures. Their `roll` may be known.
    pub fn find(paper: &Paper, glyphs: &[Blot], letters: usize, roll: Option<f64>) -> Self {
        let plane = &paper.darkness;
        let shows_perspective = letters >= FEWEST_LETTERS;
        let level = match roll {
            Some(roll) => Angles { roll, ..Angles::default() },
            None => Self::find_rows(plane, glyphs, if shows_perspective { MOST_YAW } else { 0.0 }),
        };
        let stems = edge_directions(plane, &glyphs[..letters.min(glyphs.len())]);
        let slants = |angles: Angles, width: f64| {
            let view = Self::new(plane, angles);
            Pile::new(stems.iter().map(|&stem| view.slant_of(stem)), MOST_SLANT, width)
        };
        let pitched = |score: &dyn Fn(Angles) -> f64| {
            let coarse = best(around(0.0, MOST_PITCH, 10).map(|pitch| Angles { pitch, ..level }), score);
            best(around(coarse.pitch, MOST_PITCH / 15.0, 3).map(|pitch| Angles { pitch, ..level }), score)
        };
        let angles = match paper.side_edges() {
            Some([left, right]) => pitched(&|angles| {
                let view = Self::new(plane, angles);
                -(view.slant_of(left) - view.slant_of(right)).abs()
            }),
            // Pitch also stretches the letters, which must not pass for a change in sharpness.
            None if shows_perspective => pitched(&|angles| {
                let stretch = Self::new(plane, angles).stretch();
                slants(angles, 0.03 / stretch).sharpness() * (1.0 - PITCH_COST * angles.pitch.abs())
            }),
            None => level,
        };
        let slant = if letters < FEWEST_GLYPHS { 0.0 } else { slants(angles, 0.04).peak() };
        Self { slant, ..Self::new(plane, angles) }
    }

    /// The x that a line of the picture gains for each y, on the levelled sheet.
    fn slant_of(&self, line: Line) -> f64 {
        let along = self.level(line.p1) - self.level(line.p0);
        along.x / along.y
    }

    /// How much more it enlarges heights than widths, in the picture's middle.
    fn stretch(&self) -> f64 {
        let step = |along: Vec2| (self.level(self.middle + along) - self.level(self.middle)).hypot2().sqrt();
        step(Vec2::new(0.0, 1.0)) / step(Vec2::new(1.0, 0.0))
    }

    /// The roll and the yaw at which the letters' feet, and their heads, line up best.
    fn find_rows(plane: &Plane, letters: &[Blot], most_yaw: f64) -> Angles {
        let boxes: Vec<Rect> = letters.iter().map(pixel_bounds).collect();
        let size = median(boxes.iter().map(|bounds| bounds.size().max_side())).unwrap_or(1.0);
        let reach = (plane.width + plane.height) as f64;
        let sharpness = |angles: Angles, points: &[Point], width: f64| {
            let view = Self::new(plane, angles);
            let pile = Pile::new(points.iter().map(|&point| view.level(point).y), reach, width * size);
            pile.sharpness() * (1.0 - YAW_COST * angles.yaw.abs() - 0.05 * angles.roll.abs())
        };
        let grid = |middle: Angles, reach: Angles, steps: [i32; 2]| {
            let rolls = around(middle.roll, reach.roll, steps[0]);
            let yaws = around(middle.yaw, reach.yaw, steps[1]);
            yaws.flat_map(move |yaw| rolls.clone().map(move |roll| Angles { roll, yaw, pitch: 0.0 }))
        };
        if letters.len() < FEWEST_GLYPHS {
            return Angles::default();
        }
        let middles: Vec<Point> = boxes.iter().map(Rect::center).collect();
        let whole = Angles { roll: MOST_ROLL, yaw: most_yaw, pitch: 0.0 };
        let mut angles =
            best(grid(Angles::default(), whole, [32, 4]), |angles| sharpness(angles, &middles, 0.4));

        let view = Self::new(plane, angles);
        let extreme = |letter: &Blot, sign: f64| {
            let ends = letter
                .runs
                .iter()
                .flat_map(|run| [run.columns.start, run.columns.end - 1].map(|x| pixel_point([x, run.y])));
            let heights = ends.map(|point| (point, sign * view.level(point).y));
            heights.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default().0
        };
        let feet: Vec<Point> = letters.iter().map(|letter| extreme(letter, -1.0)).collect();
        let heads: Vec<Point> = letters.iter().map(|letter| extreme(letter, 1.0)).collect();
        for (reach, width) in [(1.0, 0.15), (0.25, 0.07)] {
            let reach = Angles { roll: 0.032 * reach, yaw: 0.5 * most_yaw * reach, pitch: 0.0 };
            let score = |angles| sharpness(angles, &feet, width) + 0.5 * sharpness(angles, &heads, width);
            angles = best(grid(angles, reach, [8, 6]), score);
        }
        angles
    }
}

pub fn pixel_point([x, y]: [usize; 2]) -> Point {
    Point::new(x as f64, y as f64)
}

/// The box round the centres of a blot's pixels.
pub fn pixel_bounds(blot: &Blot) -> Rect {
    let boxes = blot.runs.iter().map(|run| {
        Rect::from_points(pixel_point([run.columns.start, run.y]), pixel_point([run.columns.end - 1, run.y]))
    });
    boxes.reduce(|all, next| all.union(next)).unwrap_or_default()
}

/// Steps along the sides of some letters, from pixels that are spread over them.
fn edge_directions(plane: &Plane, letters: &[Blot]) -> Vec<Line> {
    const RADIUS: isize = 4;
    let runs = || letters.iter().flat_map(|letter| &letter.runs);
    let step = (2 * runs().count()).div_ceil(EDGE_SAMPLES).max(1);
    let ends =
        runs().step_by(step).flat_map(|run| [run.columns.start, run.columns.end - 1].map(|x| [x, run.y]));
    let edge = |[x, y]: [usize; 2]| {
        // The structure tensor serves for thin strokes too, whose two edges would cancel in a summed gradient.
        let mut across = 0.0;
        let mut mixed = 0.0;
        for y in y as isize - RADIUS..=y as isize + RADIUS {
            for x in x as isize - 1..=x as isize + 1 {
                let gradient_x = plane.get(x + 1, y) - plane.get(x - 1, y);
                let gradient_y = plane.get(x, y + 1) - plane.get(x, y - 1);
                across += gradient_x * gradient_x;
                mixed += gradient_x * gradient_y;
            }
        }
        let start = pixel_point([x, y]);
        (across > 0.0).then(|| Line::new(start, start + Vec2::new(-mixed / across, 1.0)))
    };
    ends.filter_map(edge).collect()
}
