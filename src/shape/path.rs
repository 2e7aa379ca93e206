//! Outlines as their author wrote them: a list of commands that is not checked until it is used.

use super::{Point, Rect, Transform};
use crate::error::{Result, ensure, error};
use crate::limits::{MAX_COORDINATE, MAX_PATH_COMMANDS};
use crate::memory;
use kurbo::{BezPath, PathEl};

/// One step of a path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    /// Starts a contour.
    Move(Point),
    /// A straight line to the point.
    Line(Point),
    /// A quadratic Bézier curve: the control point, then the end.
    Quad(Point, Point),
    /// A cubic Bézier curve: two control points, then the end.
    Cubic(Point, Point, Point),
    /// A straight line back to the contour's start.
    Close,
}

impl Command {
    /// The command's points, in order.
    pub fn points(self) -> impl Iterator<Item = Point> {
        let (points, count) = match self {
            Self::Move(a) | Self::Line(a) => ([a; 3], 1),
            Self::Quad(a, b) => ([a, b, b], 2),
            Self::Cubic(a, b, c) => ([a, b, c], 3),
            Self::Close => ([Point::ZERO; 3], 0),
        };
        points.into_iter().take(count)
    }

    pub(crate) fn map(self, place: impl Fn(Point) -> Point) -> Self {
        match self {
            Self::Move(a) => Self::Move(place(a)),
            Self::Line(a) => Self::Line(place(a)),
            Self::Quad(a, b) => Self::Quad(place(a), place(b)),
            Self::Cubic(a, b, c) => Self::Cubic(place(a), place(b), place(c)),
            Self::Close => Self::Close,
        }
    }
}

/// An outline under construction. It is checked and cleaned when it becomes a [`Shape`](super::Shape).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    commands: Vec<Command>,
}

impl Path {
    /// An empty path.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn with_capacity(commands: usize) -> Self {
        Self { commands: Vec::with_capacity(commands) }
    }

    /// Starts a contour.
    pub fn move_to(&mut self, to: impl Into<Point>) -> &mut Self {
        self.push(Command::Move(to.into()))
    }

    /// Adds a straight line.
    pub fn line_to(&mut self, to: impl Into<Point>) -> &mut Self {
        self.push(Command::Line(to.into()))
    }

    /// Adds a quadratic Bézier curve.
    pub fn quad_to(&mut self, control: impl Into<Point>, to: impl Into<Point>) -> &mut Self {
        self.push(Command::Quad(control.into(), to.into()))
    }

    /// Adds a cubic Bézier curve.
    pub fn cubic_to(
        &mut self,
        first: impl Into<Point>,
        second: impl Into<Point>,
        to: impl Into<Point>,
    ) -> &mut Self {
        self.push(Command::Cubic(first.into(), second.into(), to.into()))
    }

    /// Ends the contour with a line back to its start.
    pub fn close(&mut self) -> &mut Self {
        self.push(Command::Close)
    }

    /// Adds a command.
    #[inline]
    pub fn push(&mut self, command: Command) -> &mut Self {
        self.commands.push(command);
        self
    }

    /// The commands, in order.
    pub fn commands(&self) -> &[Command] {
        &self.commands
    }

    /// The tight box round the curves. All zero if there are none.
    pub fn bounds(&self) -> Rect {
        use kurbo::Shape;
        let on_curve = Rect::around(self.commands.iter().filter_map(|command| command.points().last()));
        let hull = Rect::around(self.commands.iter().flat_map(|command| command.points()));
        // Fonts nearly always have points at their extremes, and then no curve needs solving.
        if hull == on_curve || self.check().is_err() {
            return if hull == Rect::NOTHING { Rect::default() } else { hull };
        }
        let tight = self.to_kurbo().bounding_box();
        Rect::new(tight.x0 as f32, tight.y0 as f32, tight.x1 as f32, tight.y1 as f32)
    }

    /// The path with every point moved by `transform`.
    pub fn transformed(&self, transform: &Transform) -> Self {
        self.commands.iter().map(|command| command.map(|point| transform.apply(point))).collect()
    }

    /// The box round all its points. Refuses a path that is too long, has no start or has a point that is not finite.
    pub(crate) fn check(&self) -> Result<Rect> {
        let count = self.commands.len();
        ensure!(
            count <= MAX_PATH_COMMANDS,
            LimitExceeded,
            "the path has {count} commands; the limit is {MAX_PATH_COMMANDS}"
        );
        if !matches!(self.commands.first(), None | Some(Command::Move(_))) {
            return Err(error!(InvalidArgument, "the path does not begin with a move"));
        }
        // NaN would slip through the box's comparisons, but not through a sum.
        let mut hull = Rect::NOTHING;
        let mut sum = Point::ZERO;
        let mut add = |a: Point, b: Point| {
            hull = hull.union(Rect::spanning(a, b));
            sum += a + b;
        };
        for &command in &self.commands {
            match command {
                Command::Move(a) | Command::Line(a) => add(a, a),
                Command::Quad(a, b) => add(a, b),
                Command::Cubic(a, b, c) => {
                    add(a, b);
                    add(c, c);
                }
                Command::Close => {}
            }
        }
        if (sum.x + sum.y).is_nan() || hull.magnitude() > MAX_COORDINATE {
            // Only a path with a bad point pays for this second pass, which names the point.
            for point in self.commands.iter().flat_map(|command| command.points()) {
                point.checked()?;
            }
        }
        Ok(hull)
    }

    /// The same curves for kurbo. Every contour that follows a close gets a move of its own.
    pub(crate) fn to_kurbo(&self) -> BezPath {
        let mut elements = Vec::with_capacity(self.commands.len());
        let mut start = Point::ZERO;
        let mut open = false;
        for &command in &self.commands {
            match command {
                Command::Move(to) => start = to,
                Command::Close if !open => continue,
                _ if !open => elements.push(PathEl::MoveTo(start.to_kurbo())),
                _ => {}
            }
            open = command != Command::Close;
            elements.push(match command {
                Command::Move(a) => PathEl::MoveTo(a.to_kurbo()),
                Command::Line(a) => PathEl::LineTo(a.to_kurbo()),
                Command::Quad(a, b) => PathEl::QuadTo(a.to_kurbo(), b.to_kurbo()),
                Command::Cubic(a, b, c) => PathEl::CurveTo(a.to_kurbo(), b.to_kurbo(), c.to_kurbo()),
                Command::Close => PathEl::ClosePath,
            });
        }
        BezPath::from_vec(elements)
    }

    pub(crate) fn from_kurbo(elements: impl IntoIterator<Item = PathEl>) -> Self {
        let point = Point::from_kurbo;
        let command = |element| match element {
            PathEl::MoveTo(a) => Command::Move(point(a)),
            PathEl::LineTo(a) => Command::Line(point(a)),
            PathEl::QuadTo(a, b) => Command::Quad(point(a), point(b)),
            PathEl::CurveTo(a, b, c) => Command::Cubic(point(a), point(b), point(c)),
            PathEl::ClosePath => Command::Close,
        };
        elements.into_iter().map(command).collect()
    }
}

impl Path {
    /// Appends commands, unless they take the path past its limit or memory is short. It may then have some of them.
    pub(crate) fn try_extend(&mut self, commands: impl IntoIterator<Item = Command>) -> Result<()> {
        commands.into_iter().try_for_each(|command| {
            let has_room = self.commands.len() < MAX_PATH_COMMANDS;
            ensure!(has_room, LimitExceeded, "a path may have {MAX_PATH_COMMANDS} commands");
            memory::push(&mut self.commands, command)
        })
    }

    /// Fails unless there is memory to copy it, as it is or for kurbo.
    pub(crate) fn check_room(&self) -> Result<()> {
        memory::check_room(self.commands.len(), 2 * size_of::<PathEl>())
    }
}

impl FromIterator<Command> for Path {
    fn from_iter<I: IntoIterator<Item = Command>>(commands: I) -> Self {
        Self { commands: commands.into_iter().collect() }
    }
}

impl Extend<Command> for Path {
    fn extend<I: IntoIterator<Item = Command>>(&mut self, commands: I) {
        self.commands.extend(commands);
    }
}
