//! Cell order: each cell writes the samples of a grid that fall inside it.
//!
//! Cells write whole blocks with no mask. What spills up or to the right belongs to a later cell in Z order,
//! which overwrites it.

use super::cell::{Patch, Wedge};
use super::tree::{Cell, Kind, Tree};
use crate::field::{BLOCK_COLUMNS, BLOCK_ROWS, SampleGrid};
use fearless_simd::{f32x8, prelude::*};
use std::ops::Range;

/// A distance and its gradient for one row of a block.
#[derive(Clone, Copy)]
struct Row<S: Simd>([f32x8<S>; 3]);

/// A patch at eight values of u: the coefficients of 1, v and v² for its value and for its slope in u.
#[derive(Clone, Copy)]
struct Columns<S: Simd> {
    value: [f32x8<S>; 3],
    slope: [f32x8<S>; 3],
}

impl<S: Simd> Columns<S> {
    #[inline(always)]
    fn new(Patch(c): &Patch, u: f32x8<S>) -> Self {
        let twice = u + u;
        Self {
            value: [u * (u * c[2] + c[1]) + c[0], u * (u * c[5] + c[4]) + c[3], u * (u * c[8] + c[7]) + c[6]],
            slope: [twice * c[2] + c[1], twice * c[5] + c[4], twice * c[8] + c[7]],
        }
    }

    #[inline(always)]
    fn row(&self, v: f32) -> Row<S> {
        let Self { value, slope } = *self;
        Row([
            value[0] + (value[1] + value[2] * v) * v,
            slope[0] + (slope[1] + slope[2] * v) * v,
            value[1] + value[2] * (v + v),
        ])
    }
}

impl<S: Simd> Row<S> {
    #[inline(always)]
    fn choose(mask: fearless_simd::mask32x8<S>, Self(a): Self, Self(b): Self) -> Self {
        Self([mask.select(a[0], b[0]), mask.select(a[1], b[1]), mask.select(a[2], b[2])])
    }

    #[inline(always)]
    fn with_wedge(self, wedge: &Wedge, u: f32x8<S>, v: f32, signed_half: f32) -> Self {
        let (x, y) = (u - wedge.tip.x, v - wedge.tip.y);
        let in_wedge = (x * wedge.arriving.x).simd_gt(-y * wedge.arriving.y)
            & (x * wedge.leaving.x).simd_lt(-y * wedge.leaving.y);
        let length = (x * x + y * y).sqrt();
        let scale = f32x8::splat(u.simd, signed_half) / length.max(1e-20);
        Self::choose(in_wedge, Self([length * signed_half, x * scale, scale * y]), self)
    }
}

/// For each cell boundary at `level` along one axis, the first sample at or past it.
#[inline(always)]
fn fill_boundaries(boundaries: &mut [u32], positions: &[f32], low: f32, cells_per_unit: f32) {
    let last = boundaries.len() - 2;
    for &position in positions {
        boundaries[(((position - low) * cells_per_unit) as u32 as usize).min(last) + 1] += 1;
    }
    let mut total = 0;
    for boundary in boundaries {
        total += *boundary;
        *boundary = total;
    }
}

impl Tree {
    #[inline(always)]
    pub(super) fn paint<S: Simd, const GRADIENT: bool>(
        &self,
        simd: S,
        level: u8,
        reach: f32,
        grid: &mut SampleGrid,
    ) {
        let count = 1usize << level;
        let mut boundaries = std::mem::take(&mut grid.scratch);
        boundaries.clear();
        boundaries.resize(2 * (count + 1), 0);
        let (first_columns, first_rows) = boundaries.split_at_mut(count + 1);
        let cells_per_unit = 0.5 * count as f32 / self.root.half;
        fill_boundaries(
            first_columns,
            &grid.xs[..grid.columns],
            self.root.centre.x - self.root.half,
            cells_per_unit,
        );
        fill_boundaries(
            first_rows,
            &grid.ys[..grid.rows],
            self.root.centre.y - self.root.half,
            cells_per_unit,
        );

        let mut next = 0;
        while let Some(cell) = self.cells.get(next) {
            next += 1;
            let shift = level - cell.address.level;
            let span = |firsts: &[u32], index: u16| {
                firsts[usize::from(index) << shift] as usize
                    ..firsts[(usize::from(index) + 1) << shift] as usize
            };
            let (columns, rows) = (span(first_columns, cell.address.x), span(first_rows, cell.address.y));
            let is_missed = columns.is_empty() | rows.is_empty();
            if cell.kind == Kind::Branch {
                if !is_missed && shift > 0 {
                    continue;
                }
                next = self.branches[cell.link as usize].end as usize;
            }
            if !is_missed {
                self.paint_cell::<S, GRADIENT>(simd, cell, columns, rows, reach, grid);
            }
        }
        grid.scratch = boundaries;
    }

    #[inline(always)]
    fn paint_cell<S: Simd, const GRADIENT: bool>(
        &self,
        simd: S,
        cell: &Cell,
        columns: Range<usize>,
        rows: Range<usize>,
        reach: f32,
        grid: &mut SampleGrid,
    ) {
        let square = self.root.part(cell.address);
        let (scale, stride) = (1.0 / square.half, grid.stride);
        let SampleGrid { xs, ys, distances, gradients: [along_x, along_y], .. } = grid;

        // Expands to the loops over the cell's blocks; closures would lose the instruction set.
        macro_rules! blocks {
            (|$u:ident| $prepare:expr, |$prepared:ident, $v:ident| $evaluate:expr) => {{
                let mut column = columns.start;
                while column < columns.end {
                    let x = f32x8::from_slice(simd, &xs[column..column + BLOCK_COLUMNS]);
                    let $u = ((x - square.centre.x) * scale).max(-1.0).min(1.0);
                    let $prepared = $prepare;
                    let mut row = rows.start;
                    while row < rows.end {
                        let y = fearless_simd::f32x4::from_slice(simd, &ys[row..row + BLOCK_ROWS]);
                        let vs = ((y - square.centre.y) * scale).max(-1.0).min(1.0).to_array();
                        for (offset, $v) in vs.into_iter().enumerate() {
                            let Row([distance, x, y]) = $evaluate;
                            let at = (row + offset) * stride + column;
                            distance
                                .max(-reach)
                                .min(reach)
                                .store_slice(&mut distances[at..at + BLOCK_COLUMNS]);
                            if GRADIENT {
                                (x * scale).store_slice(&mut along_x[at..at + BLOCK_COLUMNS]);
                                (y * scale).store_slice(&mut along_y[at..at + BLOCK_COLUMNS]);
                            }
                        }
                        row += BLOCK_ROWS;
                    }
                    column += BLOCK_COLUMNS;
                }
            }};
        }

        match cell.kind {
            Kind::Outside | Kind::Inside => {
                let zero = f32x8::splat(simd, 0.0);
                let distance = f32x8::splat(simd, if cell.kind == Kind::Inside { reach } else { -reach });
                blocks!(|_u| Row([distance, zero, zero]), |constant, _v| constant);
            }
            Kind::Smooth | Kind::Branch => {
                let patch = &self.patches[cell.patch as usize];
                blocks!(|u| Columns::new(patch, u), |sheet, v| sheet.row(v));
            }
            Kind::Convex | Kind::Concave => {
                let patches = &self.patches[cell.patch as usize..cell.patch as usize + 2];
                let side = if cell.kind == Kind::Convex { -1.0 } else { 1.0 };
                match self.wedges.get(cell.link as usize) {
                    None => blocks!(|u| Sheets::new(patches, u, side), |sheets, v| sheets.row(v)),
                    Some(wedge) => blocks!(|u| Sheets::new(patches, u, side), |sheets, v| {
                        sheets.row(v).with_wedge(wedge, sheets.u, v, side * square.half)
                    }),
                }
            }
        }
    }
}

/// Both patches of a crease at eight values of u.
#[derive(Clone, Copy)]
struct Sheets<S: Simd> {
    columns: [Columns<S>; 2],
    u: f32x8<S>,
    is_concave: fearless_simd::mask32x8<S>,
}

impl<S: Simd> Sheets<S> {
    #[inline(always)]
    fn new(patches: &[Patch], u: f32x8<S>, side: f32) -> Self {
        let is_concave = f32x8::splat(u.simd, side).simd_gt(0.0);
        Self { columns: [Columns::new(&patches[0], u), Columns::new(&patches[1], u)], u, is_concave }
    }

    #[inline(always)]
    fn row(&self, v: f32) -> Row<S> {
        let (first, second) = (self.columns[0].row(v), self.columns[1].row(v));
        Row::choose(first.0[0].simd_lt(second.0[0]) ^ self.is_concave, first, second)
    }
}
