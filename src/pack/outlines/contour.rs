//! A minimal contour: a ring of points on a grid, and the kind of step that leads to each.

use crate::error::Result;
use crate::shape::{Command, Point};

/// A point's x and y, in steps of the pack's grid.
pub(super) type GridPoint = [i32; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    OnCurve,
    /// A quadratic's control point. Between two of them, the curve passes through their middle.
    Quadratic,
    /// One of a cubic's two control points.
    Cubic,
}

/// How a point is reached from the one before: its role, and the sign of the move along each axis.
///
/// From the lowest bit up, two bits say whether x stays, rises or falls, two say that of y, and two give the role. The
/// last two are flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Step(pub u8);

impl Step {
    const SMOOTH: u8 = 1 << 6;
    const FINE: u8 = 1 << 7;
    /// The values that [`outline`](Self::outline) takes.
    pub const OUTLINES: usize = 48;

    pub fn new(role: Role, from: GridPoint, to: GridPoint) -> Self {
        let way = |axis: usize| u8::from(to[axis] > from[axis]) + 2 * u8::from(to[axis] < from[axis]);
        Self(way(0) | way(1) << 2 | (role as u8) << 4)
    }

    /// Its signs and role alone.
    #[inline(always)]
    pub fn outline(self) -> usize {
        usize::from(self.0 & 63)
    }

    /// 0 if it does not move along the axis, 1 if it rises and 2 if it falls.
    #[inline(always)]
    pub fn way(self, axis: usize) -> usize {
        usize::from(self.0 >> (2 * axis) & 3)
    }

    #[inline(always)]
    pub fn role(self) -> Role {
        match self.0 >> 4 & 3 {
            0 => Role::OnCurve,
            1 => Role::Quadratic,
            _ => Role::Cubic,
        }
    }

    pub fn is_slanted(self) -> bool {
        self.way(0) != 0 && self.way(1) != 0
    }

    /// It is slanted, and goes on in nearly the direction of the step before.
    #[inline(always)]
    pub fn is_smooth(self) -> bool {
        self.0 & Self::SMOOTH != 0
    }

    pub fn smoothed(self) -> Self {
        Self(self.0 | Self::SMOOTH)
    }

    pub fn unsmoothed(self) -> Self {
        Self(self.0 & !Self::SMOOTH)
    }

    /// Its point is not rounded, because that would bend a smooth join.
    #[inline(always)]
    pub fn is_fine(self) -> bool {
        self.0 & Self::FINE != 0
    }

    pub fn refined(self) -> Self {
        Self(self.0 | Self::FINE)
    }

    /// The stored form, which is below 96. A smooth step has the signs of the one before, so it sets all four bits.
    pub fn symbol(self) -> u8 {
        (self.0 & 63 | if self.is_smooth() { 15 } else { 0 })
            + u8::from(self.is_fine()) * Self::OUTLINES as u8
    }

    /// Gives `None` for a symbol that no step has.
    #[inline(always)]
    pub fn from_symbol(symbol: u8, previous: Self) -> Option<Self> {
        let is_fine = symbol >= Self::OUTLINES as u8;
        let outline = symbol - u8::from(is_fine) * Self::OUTLINES as u8;
        let plain = if outline & 15 == 15 { outline & !15 | previous.0 & 15 | Self::SMOOTH } else { outline };
        let is_valid = (outline < Self::OUTLINES as u8) & (plain & plain >> 1 & 0b101 == 0);
        is_valid.then_some(Self(plain | (u8::from(is_fine) * Self::FINE)))
    }
}

/// It starts at its last point, so the first step leads from there to the first.
#[derive(Clone, Debug, Default)]
pub(super) struct Contour {
    pub steps: Vec<Step>,
    pub points: Vec<GridPoint>,
}

impl Contour {
    #[inline]
    pub fn start(&self) -> GridPoint {
        self.points.last().copied().unwrap_or_default()
    }

    /// Passes on its commands. `spacing` is the length of one step of the grid.
    #[inline(always)]
    pub fn draw(&self, spacing: f32, add: &mut impl FnMut(Command)) -> Result<()> {
        let place = |[x, y]: GridPoint| Point::new(x as f32 * spacing, y as f32 * spacing);
        let middle = |a: Point, b: Point| (a + b) * 0.5;
        let (Some(&first), Some(last)) = (self.points.first(), self.steps.last()) else { return Ok(()) };
        // Only a ring of quadratics' control points has no point on the curve to start from.
        let mut start = place(self.start());
        if last.role() != Role::OnCurve {
            start = middle(start, place(first));
        }
        add(Command::Move(start));
        let mut rest = self.steps.iter().map(|step| step.role()).zip(self.points.iter().copied().map(place));
        let mut next = rest.next();
        while let Some((role, point)) = next {
            next = rest.next();
            match (role, next) {
                (Role::OnCurve, None) => {}
                (Role::OnCurve, _) => add(Command::Line(point)),
                (Role::Quadratic, None) => add(Command::Quad(point, start)),
                (Role::Quadratic, Some((Role::OnCurve, end))) => {
                    add(Command::Quad(point, end));
                    next = rest.next();
                }
                (Role::Quadratic, Some((_, control))) => add(Command::Quad(point, middle(point, control))),
                (Role::Cubic, _) => {
                    let (Some((Role::Cubic, control)), Some((Role::OnCurve, end))) = (next, rest.next())
                    else {
                        return Err(super::damaged());
                    };
                    add(Command::Cubic(point, control, end));
                    next = rest.next();
                }
            }
        }
        add(Command::Close);
        Ok(())
    }
}
