//! A path that text follows, cut into straight pieces so that it can be measured along its length.

use crate::error::{Result, ensure};
use crate::limits::{MAX_COURSE_PIECES, MAX_POSITION};
use crate::memory;
use crate::shape::{Command, Path, Point};

/// A curve gets this many pieces for the root of its length in pixels, which keeps them within 1/30 px of it.
const PIECES_PER_ROOT: f32 = 4.0;
/// The least length that a direction is measured over, in pixels.
const LEAST_CHORD: f32 = 1.0;

#[derive(Clone, Copy, Debug)]
struct Station {
    point: Point,
    /// From the path's start.
    distance: f32,
}

/// An open course goes straight on beyond its ends, and a closed one goes round again.
#[derive(Clone, Debug)]
pub(super) struct Course {
    /// At least two, and each further along than the last.
    stations: Vec<Station>,
    is_closed: bool,
    /// The distance at which lines begin.
    offset: f32,
}

/// The point of a Bézier curve, by de Casteljau's steps.
fn on_curve<const N: usize>(mut points: [Point; N], share: f32) -> Point {
    for last in (1..N).rev() {
        (0..last).for_each(|index| points[index] = points[index].lerp(points[index + 1], share));
    }
    points[0]
}

impl Course {
    pub fn new(path: &Path, offset: f32) -> Result<Self> {
        let reach = path.check()?.magnitude();
        let commands = path.commands();
        let [Command::Move(start), rest @ ..] = commands else {
            return Self::checked(Vec::new(), false, offset);
        };
        ensure!(reach <= MAX_POSITION, InvalidArgument, "the path reaches beyond {MAX_POSITION} pixels");
        let most_pieces = (MAX_COURSE_PIECES / commands.len()).max(1);
        let mut course =
            Self { stations: vec![Station { point: *start, distance: 0.0 }], is_closed: false, offset };
        let mut from = *start;
        for &command in rest {
            ensure!(
                !course.is_closed && !matches!(command, Command::Move(_)),
                InvalidArgument,
                "the path has more than one contour, and text can follow only one"
            );
            match command {
                Command::Move(to) | Command::Line(to) => course.add_curve([from, to], 1)?,
                Command::Quad(control, to) => course.add_curve([from, control, to], most_pieces)?,
                Command::Cubic(first, second, to) => {
                    course.add_curve([from, first, second, to], most_pieces)?
                }
                Command::Close => course.add_curve([from, *start], 1)?,
            }
            course.is_closed = command == Command::Close;
            from = command.points().last().unwrap_or(*start);
        }
        Self::checked(course.stations, course.is_closed, offset)
    }

    fn checked(stations: Vec<Station>, is_closed: bool, offset: f32) -> Result<Self> {
        ensure!(stations.len() >= 2, InvalidArgument, "the path has no length for text to follow");
        Ok(Self { stations, is_closed, offset })
    }

    fn add_curve<const N: usize>(&mut self, points: [Point; N], most_pieces: usize) -> Result<()> {
        let length: f32 = points.array_windows().map(|&[from, to]| (to - from).length()).sum();
        let pieces = ((PIECES_PER_ROOT * length.sqrt()).ceil() as usize).clamp(1, most_pieces);
        for piece in 1..=pieces {
            let point = on_curve(points, piece as f32 / pieces as f32);
            let last = self.stations[self.stations.len() - 1];
            let distance = last.distance + (point - last.point).length();
            if distance > last.distance {
                memory::push(&mut self.stations, Station { point, distance })?;
            }
        }
        Ok(())
    }

    pub fn length(&self) -> f32 {
        self.stations[self.stations.len() - 1].distance
    }

    /// The point that lies `along` a line.
    pub fn point(&self, along: f32) -> Point {
        let distance = along + self.offset;
        let distance = if self.is_closed { distance.rem_euclid(self.length()) } else { distance };
        let next = self.stations.partition_point(|station| station.distance <= distance);
        let next = next.clamp(1, self.stations.len() - 1);
        let (from, to) = (self.stations[next - 1], self.stations[next]);
        from.point.lerp(to.point, (distance - from.distance) / (to.distance - from.distance))
    }

    /// The direction of something that is `length` long and has its middle `along` a line. It leans over a corner.
    pub fn direction(&self, along: f32, length: f32) -> Point {
        let half = 0.5 * length.max(LEAST_CHORD);
        let direction = (self.point(along + half) - self.point(along - half)).unit();
        if direction == Point::ZERO { Point::new(1.0, 0.0) } else { direction }
    }

    /// How far along a line the course is nearest to a point, and how far the point lies to the right of it. On a closed
    /// course, it is the round that is nearest to `near`.
    pub fn locate(&self, point: Point, near: f32) -> Point {
        let on_piece = |[from, to]: &[Station; 2]| {
            let direction = (to.point - from.point).unit();
            let ahead = (point - from.point).dot(direction);
            let within = ahead.clamp(0.0, to.distance - from.distance);
            let gap = (point - (from.point + direction * within)).length();
            (gap, Point::new(from.distance + within - self.offset, direction.cross(point - from.point)))
        };
        let nearest = self.stations.array_windows().map(on_piece).min_by(|a, b| a.0.total_cmp(&b.0));
        let Point { x, y } = nearest.map_or(Point::ZERO, |(_, found)| found);
        let length = self.length();
        let rounds = if self.is_closed { ((near - x) / length).round() } else { 0.0 };
        // Beyond an open end, the course goes straight on.
        let is_at_end = !self.is_closed && (x + self.offset <= 0.0 || x + self.offset >= length);
        let beyond = if is_at_end { (point - self.point(x)).dot(self.direction(x, 0.0)) } else { 0.0 };
        Point::new(x + rounds * length + beyond, y)
    }
}
