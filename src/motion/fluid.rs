//! An incompressible fluid in a box with slippery walls, held as its vorticity on a coarse grid.
//!
//! In each substep the vorticity is carried by the fluid's own motion (semi-Lagrangian), is made at the ink's edge by the
//! ink's weight (Boussinesq), and spreads by viscosity. Poisson's equation then gives the stream function. The velocity
//! is the curl of a cubic B-spline over that, so it keeps area everywhere, and not only at the nodes.

use super::front::Front;
use super::poisson::Poisson;
use super::vortex::Vortex;
use crate::error::Result;
use crate::limits::MAX_VORTEX_SPIN;
use crate::memory;
use crate::render::floor_to_int;
use crate::shape::{Point, Rect};

/// The fewest cells along a side.
const MIN_CELLS: usize = 4;
/// Less spreading than this in a substep, in square cells, is lost in rounding.
const NEGLIGIBLE_SPREAD: f32 = 1e-7;

/// Lengths inside are in `unit`s from the box's corner, so that they are near one whatever the field's units.
#[derive(Clone, Debug)]
pub(super) struct Fluid {
    origin: Point,
    unit: f32,
    spacing: Point,
    /// The nodes each way, the walls included.
    columns: usize,
    rows: usize,
    vorticity: Vec<f32>,
    stream: Vec<f32>,
    poisson: Poisson,
}

/// The four nodes round a place along one axis. Beyond a wall they are the mirror images of nodes inside.
struct Stencil {
    nodes: [usize; 4],
    /// Negative for an image, which keeps the flow from crossing the wall.
    signs: [f32; 4],
    /// How far the place is from the second node to the third.
    share: f32,
}

impl Stencil {
    #[inline(always)]
    fn new(place: f32, count: usize) -> Self {
        let cells = count as i32 - 1;
        let place = place.clamp(-1e6, 1e6);
        let cell = floor_to_int(place);
        let mut stencil = Self { nodes: [0; 4], signs: [1.0; 4], share: place - cell as f32 };
        for index in 0..4 {
            let mut node = cell - 1 + index as i32;
            if node < 0 || node > cells {
                node = node.rem_euclid(2 * cells);
                if node > cells {
                    node = 2 * cells - node;
                    stencil.signs[index] = -1.0;
                }
            }
            stencil.nodes[index] = node as usize;
        }
        stencil
    }

    #[inline(always)]
    fn signed(&self, weights: [f32; 4]) -> [f32; 4] {
        std::array::from_fn(|index| weights[index] * self.signs[index])
    }

    #[inline(always)]
    fn spline(&self) -> [f32; 4] {
        let inner = |t: f32| 2.0 / 3.0 + t * t * (0.5 * t - 1.0);
        let outer = |t: f32| t * t * t * (1.0 / 6.0);
        let rest = 1.0 - self.share;
        self.signed([outer(rest), inner(self.share), inner(rest), outer(self.share)])
    }

    #[inline(always)]
    fn spline_slope(&self) -> [f32; 4] {
        let inner = |t: f32| t * (1.5 * t - 2.0);
        let outer = |t: f32| 0.5 * t * t;
        let rest = 1.0 - self.share;
        self.signed([-outer(rest), inner(self.share), -inner(rest), outer(self.share)])
    }

    /// It passes through the nodes, and so does not blur the vorticity at every substep.
    #[inline(always)]
    fn catmull_rom(&self) -> [f32; 4] {
        let inner = |t: f32| 1.0 + t * t * (1.5 * t - 2.5);
        let outer = |t: f32| 0.5 * t * t * (t - 1.0);
        let rest = 1.0 - self.share;
        self.signed([outer(rest), inner(self.share), inner(rest), outer(self.share)])
    }
}

#[inline(always)]
fn weighted(values: [f32; 4], weights: [f32; 4]) -> f32 {
    (values[0] * weights[0] + values[1] * weights[1]) + (values[2] * weights[2] + values[3] * weights[3])
}

impl Fluid {
    /// A fluid at rest, with `cells` along the longer side of `area`.
    pub fn new(area: Rect, cells: usize) -> Result<Self> {
        let unit = area.longer_side() / cells as f32;
        let cells_along = |side: f32| ((side / unit + 0.5) as usize).max(MIN_CELLS);
        let across = cells_along(area.width());
        let up = cells_along(area.height());
        let spacing = Point::new(area.width() / across as f32, area.height() / up as f32) * (1.0 / unit);
        let columns = across + 1;
        let rows = up + 1;
        Ok(Self {
            origin: Point::new(area.x_min, area.y_min),
            unit,
            spacing,
            columns,
            rows,
            vorticity: memory::zeros(columns * rows)?,
            stream: memory::zeros(columns * rows)?,
            poisson: Poisson::new(columns, rows, spacing)?,
        })
    }

    /// A point of the field, in columns and rows.
    #[inline(always)]
    fn on_grid(&self, point: Point) -> Point {
        let offset = point - self.origin;
        Point::new(offset.x / (self.unit * self.spacing.x), offset.y / (self.unit * self.spacing.y))
    }

    /// The index, column and row of each node that is not on a wall.
    fn inner_nodes(&self) -> impl Iterator<Item = (usize, Point)> + use<> {
        let Self { columns, rows, .. } = *self;
        (1..rows - 1).flat_map(move |row| {
            (1..columns - 1)
                .map(move |column| (row * columns + column, Point::new(column as f32, row as f32)))
        })
    }

    /// The values of a stencil's four rows.
    #[inline(always)]
    fn patch(&self, values: &[f32], across: &Stencil, up: &Stencil) -> [[f32; 4]; 4] {
        let mut patch = [[0.0; 4]; 4];
        for (found, row) in patch.iter_mut().zip(up.nodes) {
            let row = &values[row * self.columns..];
            *found = std::array::from_fn(|index| row[across.nodes[index]]);
        }
        patch
    }

    /// The velocity at a place on the grid, in columns and rows a second.
    #[inline(always)]
    fn grid_velocity(&self, place: Point) -> Point {
        let across = Stencil::new(place.x, self.columns);
        let up = Stencil::new(place.y, self.rows);
        let patch = self.patch(&self.stream, &across, &up);
        let by_rows = |weights: [f32; 4]| std::array::from_fn(|row| weighted(patch[row], weights));
        let rightwards = weighted(by_rows(across.spline()), up.spline_slope());
        let upwards = -weighted(by_rows(across.spline_slope()), up.spline());
        Point::new(rightwards, upwards) * (1.0 / (self.spacing.x * self.spacing.y))
    }

    #[inline]
    pub fn velocity(&self, point: Point) -> Point {
        let velocity = self.grid_velocity(self.on_grid(point));
        Point::new(velocity.x * self.spacing.x, velocity.y * self.spacing.y) * self.unit
    }

    /// About how fast it turns or shears anything, in radians a second.
    pub fn fastest_turn(&self) -> f32 {
        self.vorticity.iter().fold(0.0, |most, vorticity| vorticity.abs().max(most))
    }

    /// Adds the motion of some vortices.
    pub fn stir(&mut self, vortices: &[Vortex]) -> Result<()> {
        for (node, place) in self.inner_nodes() {
            let point =
                self.origin + Point::new(place.x * self.spacing.x, place.y * self.spacing.y) * self.unit;
            self.vorticity[node] += vortices.iter().map(|vortex| vortex.vorticity(point)).sum::<f32>();
        }
        self.find_stream()
    }

    /// Lets a substep pass. The ink inside `front` is pulled down by `weight`.
    pub fn step(&mut self, front: &Front, weight: f32, viscosity: f32, seconds: f32) -> Result<()> {
        self.carry_vorticity(seconds)?;
        if weight != 0.0 {
            self.pull_ink(front, weight * seconds / self.unit);
        }
        let spread = viscosity * seconds / self.unit / self.unit;
        if spread > NEGLIGIBLE_SPREAD {
            // The step is implicit, so it is stable at any viscosity.
            self.vorticity.iter_mut().for_each(|vorticity| *vorticity /= spread);
            self.vorticity = self.poisson.solve(&self.vorticity, 1.0 / spread)?;
        }
        self.find_stream()
    }

    fn carry_vorticity(&mut self, seconds: f32) -> Result<()> {
        let mut carried = memory::zeros(self.vorticity.len())?;
        let scale = 0.5 / (self.spacing.x * self.spacing.y);
        for (node, place) in self.inner_nodes() {
            let rightwards = self.stream[node + self.columns] - self.stream[node - self.columns];
            let upwards = self.stream[node - 1] - self.stream[node + 1];
            let half_way = place - Point::new(rightwards, upwards) * (0.5 * seconds * scale);
            let source = place - self.grid_velocity(half_way) * seconds;
            let across = Stencil::new(source.x, self.columns);
            let up = Stencil::new(source.y, self.rows);
            let weights = across.catmull_rom();
            let patch = self.patch(&self.vorticity, &across, &up);
            carried[node] =
                weighted(std::array::from_fn(|row| weighted(patch[row], weights)), up.catmull_rom());
        }
        self.vorticity = carried;
        Ok(())
    }

    /// Gives the ink a downward `speed` against the fluid round it, which is a sheet of vorticity along its sides.
    fn pull_ink(&mut self, front: &Front, speed: f32) {
        let scale = speed / (self.unit * self.spacing.x * self.spacing.y);
        front.for_each_chord(|middle, chord| {
            let place = self.on_grid(middle);
            let across = Stencil::new(place.x, self.columns);
            let up = Stencil::new(place.y, self.rows);
            for (row, row_weight) in up.nodes.into_iter().zip(up.spline()) {
                for (column, weight) in across.nodes.into_iter().zip(across.spline()) {
                    if (1..self.rows - 1).contains(&row) && (1..self.columns - 1).contains(&column) {
                        self.vorticity[row * self.columns + column] += scale * chord.y * row_weight * weight;
                    }
                }
            }
        });
    }

    fn find_stream(&mut self) -> Result<()> {
        // The bound keeps the substeps from getting ever shorter. Vorticity is twice the spin.
        let most = 2.0 * MAX_VORTEX_SPIN;
        self.vorticity.iter_mut().for_each(|vorticity| *vorticity = most.min(vorticity.max(-most)));
        self.stream = self.poisson.solve(&self.vorticity, 0.0)?;
        Ok(())
    }
}
