//! What carries a level set: vortices that the caller places, and a fluid that moves by itself.

use super::fluid::Fluid;
use super::front::Front;
use super::level_set::LevelSetOptions;
use super::substeps;
use super::vortex::Vortex;
use crate::error::{Result, optional};
use crate::field::{ExactField, Nodes, Query};
use crate::limits::MAX_FRONT_PIECES;
use crate::memory;
use crate::shape::{Point, Rect};

/// In radians: how far the flow may turn anything in a substep.
const MAX_TURN: f32 = 0.2;
/// In seconds: the longest substep of a fluid.
const FLUID_SUBSTEP: f32 = 1.0 / 60.0;
/// A fluid's cell is this many of the level set's, and it has from 8 to 128 along its longer side.
const FLUID_CELL: usize = 4;
const FLUID_CELLS: [usize; 2] = [8, 128];
/// In cells: the longest piece of the edge, and how far small vortices may shorten it.
const LONGEST_PIECE: f32 = 4.0;
const SHORTEST_LONGEST_PIECE: f32 = 0.5;
/// A vortex's radius spans at least this many pieces.
const PIECES_PER_RADIUS: f32 = 8.0;
/// In cells: threads up to each of these widths are dropped in turn, until this share of the allowed pieces is left.
const DROPPED_WIDTHS: [f32; 4] = [1.0 / 12.0, 1.0 / 6.0, 1.0 / 3.0, 1.0 / 2.0];
const KEPT_SHARE: f32 = 0.85;
/// In cells: the most that the edge is moved to make up for the threads that simplifying drops.
const MAX_SWELLING: f32 = 2.0;

#[derive(Clone, Debug)]
pub(super) struct Current {
    pub area: Rect,
    cells: usize,
    pub vortices: Vec<Vortex>,
    fluid: Option<Fluid>,
    /// The pieces that the edge had when it was last made afresh.
    fresh_pieces: Option<usize>,
}

impl Current {
    pub fn new(area: Rect, cells: usize) -> Self {
        Self { area, cells, vortices: Vec::new(), fluid: None, fresh_pieces: None }
    }

    pub fn is_still(&self) -> bool {
        self.vortices.is_empty() && self.fluid.is_none()
    }

    /// The fluid, which starts at rest when it is first asked for.
    pub fn fluid(&mut self) -> Result<&mut Fluid> {
        let [fewest, most] = FLUID_CELLS;
        let fluid = match self.fluid.take() {
            Some(fluid) => fluid,
            None => Fluid::new(self.area, (self.cells / FLUID_CELL).clamp(fewest, most))?,
        };
        Ok(self.fluid.insert(fluid))
    }

    fn cell(&self) -> f32 {
        self.area.longer_side() / self.cells as f32
    }

    fn velocity(&self, point: Point) -> Point {
        let own = self.fluid.as_ref().map_or(Point::ZERO, |fluid| fluid.velocity(point));
        self.vortices.iter().fold(own, |sum, vortex| sum + vortex.velocity(point))
    }

    /// Lets time pass, and moves the edge along.
    pub fn carry(&mut self, front: &mut Front, options: &LevelSetOptions, seconds: f32) -> Result<()> {
        let longest_piece = (self.vortices.iter().map(|vortex| vortex.radius / PIECES_PER_RADIUS))
            .fold(LONGEST_PIECE * self.cell(), f32::min)
            .max(SHORTEST_LONGEST_PIECE * self.cell());
        let vortices_turn = Vortex::fastest_turn(&self.vortices);
        let mut left = f64::from(seconds);
        loop {
            let longest = match &self.fluid {
                Some(fluid) => (MAX_TURN / (vortices_turn + 0.5 * fluid.fastest_turn())).min(FLUID_SUBSTEP),
                None => MAX_TURN / vortices_turn,
            };
            let (count, substep) = substeps(left as f32, longest)?;
            front.respace(longest_piece)?;
            // An edge that has many pieces to begin with may still double.
            let fresh_pieces = *self.fresh_pieces.get_or_insert(front.pieces());
            let allowed = MAX_FRONT_PIECES.max(2 * fresh_pieces);
            if front.pieces() > allowed {
                *front = self.simplified(front, longest_piece, allowed)?;
                continue;
            }
            if let Some(fluid) = &mut self.fluid {
                fluid.step(front, options.weight, options.viscosity, substep)?;
            }
            front.carry(|point| self.velocity(point), substep);
            if count <= 1 {
                return Ok(());
            }
            left -= f64::from(substep);
        }
    }

    /// The edge without its faintest threads and gaps, and with the same area.
    ///
    /// Stirring lengthens the edge without end, and this bounds the work of a substep.
    fn simplified(&mut self, front: &Front, longest_piece: f32, allowed: usize) -> Result<Front> {
        for width in DROPPED_WIDTHS.map(|cells| cells * self.cell()) {
            let Some(mut fewer) = optional(front.without_threads(width))? else { break };
            fewer.respace(longest_piece)?;
            if fewer.pieces() as f32 <= KEPT_SHARE * allowed as f32
                && fewer.swelling_for(front.area()).abs() < width
            {
                fewer.swell_to(front.area(), width);
                fewer.swell_to(front.area(), width);
                return Ok(fewer);
            }
        }
        self.fresh_pieces = None;
        self.resampled(front)
    }

    /// The edge without any thread or gap that a grid cannot hold, for ink that is mixed through and through.
    fn resampled(&self, front: &Front) -> Result<Front> {
        let field = ExactField::try_new(front.shape()?)?;
        let bounds = field.shape().bounds();
        let mut cell = self.cell().max(bounds.longer_side() / self.cells as f32);
        loop {
            let room = bounds.grown((MAX_SWELLING + 2.0) * cell);
            let nodes = Nodes::over(room, (room.longer_side() / cell) as usize);
            let levels = nodes.read(&field, Query::within(2.0 * MAX_SWELLING * cell))?;
            if Front::of_levels(nodes, &levels)?.pieces() > MAX_FRONT_PIECES {
                // A coarser grid leaves fewer.
                cell *= 1.5;
                continue;
            }
            let swelling = Front::swelling_of_levels(nodes, &levels, front.area(), MAX_SWELLING * cell)?;
            return Front::of_levels(nodes, &memory::collect(levels.iter().map(|level| level + swelling))?);
        }
    }
}
