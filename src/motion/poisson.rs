//! Solves `shift * u - ∇²u = f` on a rectangular grid whose sides are held at zero.
//!
//! A sine transform up the columns leaves one tridiagonal system for each row. The grids are small, so the transform is a
//! plain product of matrices.

use crate::error::Result;
use crate::memory;
use crate::shape::Point;
use crate::simd::vectorised;
use std::f64::consts::PI;

#[derive(Clone, Debug)]
pub(super) struct Poisson {
    /// The nodes each way, the sides included.
    columns: usize,
    rows: usize,
    /// One over the square of the spacing in x.
    coupling: f32,
    /// The orthonormal sine transform, which is its own inverse, and what `-∂²/∂y²` multiplies each of its modes by.
    sines: Vec<f32>,
    eigenvalues: Vec<f32>,
}

impl Poisson {
    pub fn new(columns: usize, rows: usize, spacing: Point) -> Result<Self> {
        let cells = (rows - 1) as f64;
        let sine = |index: usize| {
            let turn = (index / rows * (index % rows)) as f64;
            ((2.0 / cells).sqrt() * (PI * turn / cells).sin()) as f32
        };
        let eigenvalue =
            |mode: usize| (2.0 - 2.0 * (PI * mode as f64 / cells).cos()) as f32 / (spacing.y * spacing.y);
        Ok(Self {
            columns,
            rows,
            coupling: 1.0 / (spacing.x * spacing.x),
            sines: memory::collect((0..rows * rows).map(sine))?,
            eigenvalues: (0..rows).map(eigenvalue).collect(),
        })
    }

    fn transform(&self, values: &[f32]) -> Result<Vec<f32>> {
        let Self { columns, rows, .. } = *self;
        let mut modes = memory::zeros::<f32>(values.len())?;
        vectorised!(_simd => {
            for mode in 1..rows - 1 {
                let sums = &mut modes[mode * columns..][..columns];
                for row in 1..rows - 1 {
                    let sine = self.sines[mode * rows + row];
                    for (sum, value) in sums.iter_mut().zip(&values[row * columns..][..columns]) {
                        *sum += sine * value;
                    }
                }
            }
        });
        Ok(modes)
    }

    /// `u` for the `source`, which is `f`. Both run row by row.
    pub fn solve(&self, source: &[f32], shift: f32) -> Result<Vec<f32>> {
        let last = self.columns - 1;
        let mut modes = self.transform(source)?;
        let mut factors = vec![0.0; self.columns];
        for (row, eigenvalue) in modes.chunks_exact_mut(self.columns).zip(&self.eigenvalues) {
            // The Thomas algorithm.
            let diagonal = shift + eigenvalue + 2.0 * self.coupling;
            row[0] = 0.0;
            row[last] = 0.0;
            for column in 1..last {
                let scale = 1.0 / (diagonal - self.coupling * factors[column - 1]);
                factors[column] = self.coupling * scale;
                row[column] = (row[column] + self.coupling * row[column - 1]) * scale;
            }
            for column in (1..last).rev() {
                row[column] += factors[column] * row[column + 1];
            }
        }
        self.transform(&modes)
    }
}
