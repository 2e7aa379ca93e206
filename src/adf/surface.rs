//! Evaluates a cell's contents at eight samples at once, for the painters that go in cell order.
//!
//! Each kind of cell is a type of its own, so a painter's loop is compiled once for each and has no branch on the kind.

use super::cell::{Patch, Wedge};
use super::tree::{Cell, Kind, Tree};
use fearless_simd::{f32x8, mask32x8, prelude::*};

/// The field at eight samples.
#[derive(Clone, Copy)]
pub(super) struct Values<S: Simd> {
    pub distance: f32x8<S>,
    /// The gradient, in the cell's own coordinates.
    pub along_u: f32x8<S>,
    pub along_v: f32x8<S>,
}

/// What one kind of cell holds. The work that depends on u alone is done once for a column of samples.
pub(super) trait Surface<S: Simd>: Copy {
    type Columns: Copy;

    fn columns(self, u: f32x8<S>) -> Self::Columns;
    fn values(self, columns: &Self::Columns, v: f32x8<S>) -> Values<S>;
}

/// Writes a surface into the samples of one cell. It is a trait because a closure cannot be generic over the surface.
pub(super) trait Painter<S: Simd> {
    fn paint(self, surface: impl Surface<S>);
}

impl Tree {
    #[inline(always)]
    pub(super) fn paint_cell<S: Simd>(&self, cell: &Cell, half: f32, reach: f32, painter: impl Painter<S>) {
        let patch = cell.patch as usize;
        match cell.kind {
            Kind::Outside | Kind::Inside => {
                painter.paint(Constant(if cell.kind == Kind::Inside { reach } else { -reach }));
            }
            Kind::Smooth | Kind::Branch => painter.paint(&self.patches[patch]),
            Kind::Convex | Kind::Concave => {
                let side = if cell.kind == Kind::Convex { -1.0 } else { 1.0 };
                let sheets = Sheets { patches: [&self.patches[patch], &self.patches[patch + 1]], side };
                match self.wedges.get(cell.link as usize) {
                    None => painter.paint(sheets),
                    Some(wedge) => painter.paint(Corner { sheets, wedge, signed_half: side * half }),
                }
            }
        }
    }
}

/// `a` where the mask is set, and `b` elsewhere.
#[inline(always)]
fn choose<S: Simd>(mask: mask32x8<S>, a: Values<S>, b: Values<S>) -> Values<S> {
    Values {
        distance: mask.select(a.distance, b.distance),
        along_u: mask.select(a.along_u, b.along_u),
        along_v: mask.select(a.along_v, b.along_v),
    }
}

/// The clamped distance of a cell that is out of range.
#[derive(Clone, Copy)]
struct Constant(f32);

impl<S: Simd> Surface<S> for Constant {
    type Columns = ();

    #[inline(always)]
    fn columns(self, _: f32x8<S>) {}

    #[inline(always)]
    fn values(self, (): &(), v: f32x8<S>) -> Values<S> {
        let zero = f32x8::splat(v.simd, 0.0);
        Values { distance: f32x8::splat(v.simd, self.0), along_u: zero, along_v: zero }
    }
}

/// A patch at eight values of u: the coefficients of 1, v and v² for its value and for its slope in u.
#[derive(Clone, Copy)]
pub(super) struct Parabolas<S: Simd> {
    value: [f32x8<S>; 3],
    slope: [f32x8<S>; 3],
}

impl<S: Simd> Surface<S> for &Patch {
    type Columns = Parabolas<S>;

    #[inline(always)]
    fn columns(self, u: f32x8<S>) -> Parabolas<S> {
        let c = &self.0;
        let twice = u + u;
        Parabolas {
            value: [u * (u * c[2] + c[1]) + c[0], u * (u * c[5] + c[4]) + c[3], u * (u * c[8] + c[7]) + c[6]],
            slope: [twice * c[2] + c[1], twice * c[5] + c[4], twice * c[8] + c[7]],
        }
    }

    #[inline(always)]
    fn values(self, &Parabolas { value, slope }: &Parabolas<S>, v: f32x8<S>) -> Values<S> {
        Values {
            distance: value[0] + (value[1] + value[2] * v) * v,
            along_u: slope[0] + (slope[1] + slope[2] * v) * v,
            along_v: value[1] + value[2] * (v + v),
        }
    }
}

/// Both patches of a crease. `side` is -1 if it is convex, and 1 if it is concave.
#[derive(Clone, Copy)]
struct Sheets<'a> {
    patches: [&'a Patch; 2],
    side: f32,
}

impl<S: Simd> Surface<S> for Sheets<'_> {
    type Columns = [Parabolas<S>; 2];

    #[inline(always)]
    fn columns(self, u: f32x8<S>) -> Self::Columns {
        [self.patches[0].columns(u), self.patches[1].columns(u)]
    }

    #[inline(always)]
    fn values(self, columns: &Self::Columns, v: f32x8<S>) -> Values<S> {
        let first = self.patches[0].values(&columns[0], v);
        let second = self.patches[1].values(&columns[1], v);
        let is_concave = f32x8::splat(v.simd, self.side).simd_gt(0.0);
        choose(first.distance.simd_lt(second.distance) ^ is_concave, first, second)
    }
}

/// A crease with a wedge, in which the corner itself is the nearest point of the outline.
#[derive(Clone, Copy)]
struct Corner<'a> {
    sheets: Sheets<'a>,
    wedge: &'a Wedge,
    signed_half: f32,
}

/// A corner at eight values of u.
#[derive(Clone, Copy)]
struct CornerColumns<S: Simd> {
    sheets: [Parabolas<S>; 2],
    /// The offset in u from the tip.
    x: f32x8<S>,
}

impl<S: Simd> Surface<S> for Corner<'_> {
    type Columns = CornerColumns<S>;

    #[inline(always)]
    fn columns(self, u: f32x8<S>) -> Self::Columns {
        CornerColumns { sheets: self.sheets.columns(u), x: u - self.wedge.tip.x }
    }

    #[inline(always)]
    fn values(self, columns: &Self::Columns, v: f32x8<S>) -> Values<S> {
        let Wedge { tip, arriving, leaving } = *self.wedge;
        let x = columns.x;
        let y = v - tip.y;
        let in_wedge = (x * arriving.x).simd_gt(-y * arriving.y) & (x * leaving.x).simd_lt(-y * leaving.y);
        let length = (x * x + y * y).sqrt();
        let scale = f32x8::splat(v.simd, self.signed_half) / length.max(1e-20);
        let from_tip = Values { distance: length * self.signed_half, along_u: x * scale, along_v: y * scale };
        choose(in_wedge, from_tip, self.sheets.values(&columns.sheets, v))
    }
}
