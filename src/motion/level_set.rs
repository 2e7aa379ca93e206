//! Ink that grows, erodes and melts: a grid of distances whose edge is moved and measured again.
//!
//! While a [current](super::current) carries the ink, the edge leaves the grid and is held as a [front](super::front).

use super::current::Current;
use super::front::Front;
use super::substeps;
use super::vortex::Vortex;
use crate::design::exact_form;
use crate::error::{Result, check_range, ensure, optional};
use crate::field::{ExactField, Field, Nodes, Query, SampledField, SharedField};
use crate::limits::{
    MAX_COORDINATE, MAX_LEVEL_SET_CELLS, MAX_LEVEL_SET_TRAVERSALS, MIN_LEVEL_SET_CELLS, MIN_LEVEL_SET_SIDE,
};
use crate::memory;
use crate::random::noise;
use crate::shape::{Point, Rect};
use std::sync::Arc;

/// In cells: how far the edge may move before distances are measured again.
const MAX_MOVE: f32 = 1.5;
/// Measuring them moves the edge a little too, which would swamp small steps. So those are added up to this many cells.
const LEAST_MOVE: f32 = 0.5;
/// How often ink that comes to rest is given its area again.
const SETTLING_ROUNDS: usize = 4;
/// Roughness has features of this many stroke widths.
const GRAIN: f32 = 0.8;
/// The depth of a puddle as a share of the ink's height, and how much melting rounds the edge for each cell that it
/// moves.
const PUDDLE_DEPTH: f32 = 0.12;
const ROUNDING: f32 = 0.45;

/// What moves the edge of a level set.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LevelSetOptions {
    /// How fast the edge moves outwards, in units a second. Negative erodes.
    pub growth: f32,
    /// How fast the ink runs down, in units a second. It keeps its area and spreads over the floor.
    pub melting: f32,
    /// How much these speeds vary from place to place, from 0 to 1.
    pub roughness: f32,
    /// Makes the area a fluid, in which the ink is pulled down at this acceleration. Negative rises.
    pub weight: f32,
    /// How fast the fluid's swirls spread and die, in square units a second.
    pub viscosity: f32,
}

setters!(LevelSetOptions {
    with_growth(growth: f32),
    with_melting(melting: f32),
    with_roughness(roughness: f32),
    with_weight(weight: f32),
    with_viscosity(viscosity: f32),
});

/// A shape whose edge moves. It may split, merge and vanish.
///
/// Vortices and a fluid carry it and keep its area, its corners and its finest threads. Growth and melting work on the
/// grid, which holds nothing finer than a cell and nothing outside the area.
#[derive(Clone, Debug)]
pub struct LevelSet {
    /// It is out of date while the ink is carried.
    field: Arc<SampledField>,
    /// The small steps that led to that field.
    pending: Option<Pending>,
    /// The outline that it started from, until the ink changes.
    start: Option<Arc<ExactField>>,
    carried: Option<Carried>,
    /// The area that ink is due when it leaves the grid again.
    carried_area: Option<f64>,
    current: Current,
    seed: u64,
    /// In cells: the size of the roughness's features.
    grain_width: f32,
    /// For each node, and for each column, a variation from -1 to 1. The nodes' are made when they are first needed.
    grain: Vec<f32>,
    drips: Vec<f32>,
    /// In cells.
    puddle: f32,
    /// In cells: the ink when melting began, or when it last grew.
    kept_area: Option<f64>,
}

/// How far growth and melting move the edge, in cells.
#[derive(Clone, Copy, Debug, Default)]
struct Moves {
    growth: f32,
    fall: f32,
}

impl Moves {
    fn and(self, more: Self) -> Self {
        Self { growth: self.growth + more.growth, fall: self.fall + more.fall }
    }

    fn are_small(self) -> bool {
        self.growth.abs() + self.fall < LEAST_MOVE
    }
}

/// The moves since the field was `base`.
#[derive(Clone, Debug)]
struct Pending {
    base: Arc<SampledField>,
    moves: Moves,
    roughness: f32,
}

/// Ink that has left the grid.
#[derive(Clone, Debug)]
struct Carried {
    front: Front,
    /// The moves that are too small to take it back to the grid for.
    deferred: Moves,
    /// It shows the deferred growth.
    field: Arc<ExactField>,
}

/// Blank cells between the area and the grid's sides.
const BORDER: f32 = 1.5;

/// The cells of ink among distances in cells.
fn area(levels: impl Iterator<Item = f32>) -> f64 {
    levels.map(|level| f64::from((level + 0.5).clamp(0.0, 1.0))).sum()
}

impl LevelSet {
    /// Starts from the ink of `field`. It stays inside `area`, whose bottom is the floor and whose longer
    /// side is divided into `cells`.
    pub fn new(field: &dyn Field, area: Rect, cells: u32, seed: u64) -> Result<Self> {
        area.check()?;
        ensure!(
            area.width().min(area.height()) > MIN_LEVEL_SET_SIDE,
            InvalidArgument,
            "the level set's area is empty"
        );
        ensure!(
            cells >= MIN_LEVEL_SET_CELLS,
            InvalidArgument,
            "a level set needs at least {MIN_LEVEL_SET_CELLS} cells, not {cells}"
        );
        ensure!(
            cells <= MAX_LEVEL_SET_CELLS,
            LimitExceeded,
            "{cells} cells are past the limit of {MAX_LEVEL_SET_CELLS}"
        );
        let nodes = Nodes::over(area.grown(BORDER * area.longer_side() / cells as f32), cells as usize + 3);
        let levels = nodes.read(field, Query::within(2.0 * nodes.spacing))?;
        let stroke = (field.info().stroke_width.min(area.longer_side()) / nodes.spacing).max(3.0);
        // A sampled field has no finer edge to give than the grid's, and may take long to trace.
        let has_outline = field.as_exact().is_some() || field.info().is_bound;
        let start = if has_outline { optional(exact_form(field))? } else { None };
        Ok(Self {
            field: Arc::new(SampledField::from_levels(nodes, &levels)?),
            pending: None,
            start: start.map(|exact| Arc::new(exact.into_owned())),
            carried: None,
            carried_area: None,
            current: Current::new(area, cells as usize),
            seed,
            grain_width: GRAIN * stroke,
            grain: Vec::new(),
            drips: (0..nodes.columns)
                .map(|column| noise(seed, column as f32 / (GRAIN * stroke), 0.0))
                .collect(),
            puddle: (PUDDLE_DEPTH * field.info().bounds.height().min(area.height()) / nodes.spacing).max(3.0),
            kept_area: None,
        })
    }

    /// The ink as it is.
    pub fn field(&self) -> SharedField {
        match &self.carried {
            Some(carried) => carried.field.clone(),
            None => self.field.clone(),
        }
    }

    /// Sets the vortices that carry the ink from now on. They stay as they are, and may carry it out of the area.
    pub fn set_vortices(&mut self, vortices: &[Vortex]) -> Result<()> {
        Vortex::check_all(vortices)?;
        if !vortices.is_empty() {
            self.leave_grid()?;
        }
        self.current.vortices = vortices.to_vec();
        Ok(())
    }

    /// Makes the area a fluid between four walls, and adds the motion of these vortices to it. The fluid then moves by
    /// itself, and carries the ink.
    pub fn stir(&mut self, vortices: &[Vortex]) -> Result<()> {
        Vortex::check_all(vortices)?;
        self.leave_grid()?;
        self.current.fluid()?.stir(vortices)
    }

    /// Lets time pass.
    pub fn step(&mut self, options: &LevelSetOptions, seconds: f32) -> Result<()> {
        check_range("the growth", options.growth, -MAX_COORDINATE, MAX_COORDINATE)?;
        check_range("the melting", options.melting, 0.0, MAX_COORDINATE)?;
        check_range("the roughness", options.roughness, 0.0, 1.0)?;
        check_range("the weight", options.weight, -MAX_COORDINATE, MAX_COORDINATE)?;
        check_range("the viscosity", options.viscosity, 0.0, MAX_COORDINATE)?;
        let nodes = self.field.nodes();
        let speed = (options.growth.abs() + options.melting) * (1.0 + options.roughness) / nodes.spacing;
        let (count, substep) = substeps(seconds, MAX_MOVE / speed)?;
        let most = (MAX_LEVEL_SET_TRAVERSALS * nodes.columns.max(nodes.rows) as f32 / MAX_MOVE) as usize;
        let count = count.min(most);
        if options.weight != 0.0 {
            self.current.fluid()?;
        }
        let each = Moves {
            growth: options.growth * substep / nodes.spacing,
            fall: options.melting * substep / nodes.spacing,
        };
        for _ in 0..count {
            let due = match self.current.is_still() {
                true => (speed > 0.0).then_some(each),
                false => self.carry(options, seconds / count as f32, each)?,
            };
            if let Some(moves) = due {
                self.return_to_grid()?;
                if self.field.info().bounds.is_empty() {
                    break;
                }
                self.grow_and_melt(moves, options.roughness)?;
            }
        }
        Ok(())
    }

    fn leave_grid(&mut self) -> Result<()> {
        if self.carried.is_some() {
            return Ok(());
        }
        let area = self.current.area;
        let nodes = self.field.nodes();
        let front = match self.start.as_ref().map(|field| field.shape()) {
            Some(shape) if area.union(shape.bounds()) == area => Front::of_shape(shape)?,
            Some(shape) => Front::of_shape(&shape.within(area)?)?,
            None => {
                let mut front = Front::of_levels(nodes, self.field.distances())?;
                if let Some(due) = self.carried_area {
                    front.swell_to(due, LEAST_MOVE * nodes.spacing);
                }
                front
            }
        };
        let field = Arc::new(ExactField::try_new(front.shape()?)?);
        self.carried = Some(Carried { front, deferred: Moves::default(), field });
        Ok(())
    }

    /// Threads that are finer than a cell are given to the rest of the ink. What lies outside the grid is lost.
    fn return_to_grid(&mut self) -> Result<()> {
        if let Some(Carried { field, .. }) = &self.carried {
            let nodes = self.field.nodes();
            let mut levels = nodes.read(&**field, Query::within(2.0 * nodes.spacing))?;
            let last = nodes.origin
                + Point::new(nodes.columns as f32 - 1.0, nodes.rows as f32 - 1.0) * nodes.spacing;
            let grid = Rect::spanning(nodes.origin, last);
            self.carried_area =
                (grid.union(field.shape().bounds()) == grid).then(|| field.shape().area().into());
            // Measuring the distances loses more threads. A current makes up for that when the ink next leaves the grid.
            for round in 0..if self.current.is_still() { SETTLING_ROUNDS } else { 1 } {
                if round > 0 {
                    levels = memory::copy(self.field.distances())?;
                }
                if let Some(area) = self.carried_area {
                    let swelling = Front::swelling_of_levels(nodes, &levels, area, MAX_MOVE * nodes.spacing)?;
                    levels.iter_mut().for_each(|level| *level += swelling);
                }
                self.field = Arc::new(SampledField::from_levels(nodes, &levels)?);
            }
            self.pending = None;
            self.kept_area = None;
        }
        self.carried = None;
        self.start = None;
        Ok(())
    }

    /// Carries the ink, and gives the moves that are now due on the grid, if any are.
    fn carry(&mut self, options: &LevelSetOptions, seconds: f32, moves: Moves) -> Result<Option<Moves>> {
        self.leave_grid()?;
        let Some(Carried { front, deferred, field }) = &mut self.carried else { return Ok(None) };
        self.current.carry(front, options, seconds)?;
        let moves = deferred.and(moves);
        *deferred = if moves.are_small() { moves } else { Moves::default() };
        let shape = front.grown_shape(deferred.growth * self.field.nodes().spacing)?;
        *field = Arc::new(ExactField::try_new(shape)?);
        Ok((!moves.are_small()).then_some(moves))
    }

    fn grow_and_melt(&mut self, moves: Moves, roughness: f32) -> Result<()> {
        let nodes = self.field.nodes();
        if self.grain.is_empty() {
            let along = |node: usize| node as f32 / self.grain_width;
            let at = |node: usize| noise(self.seed, along(node % nodes.columns), along(node / nodes.columns));
            self.grain = memory::collect((0..nodes.columns * nodes.rows).map(at))?;
        }
        let goes_on = |pending: &Pending| pending.roughness == roughness && pending.moves.are_small();
        let fresh = || Pending { base: self.field.clone(), moves: Moves::default(), roughness };
        let mut pending = self.pending.clone().filter(goes_on).unwrap_or_else(fresh);
        pending.moves = pending.moves.and(moves);
        let Moves { growth, fall } = pending.moves;

        let mut levels =
            memory::collect(pending.base.distances().iter().map(|distance| distance / nodes.spacing))?;
        if fall > 0.0 {
            let kept = *self.kept_area.get_or_insert_with(|| area(levels.iter().copied()));
            levels = self.melted(&pending.base, &levels, kept, fall, roughness)?;
        }
        self.kept_area = self.kept_area.filter(|_| growth == 0.0);
        self.carried_area = self.carried_area.filter(|_| !self.current.is_still());
        let ink = |levels: &[f32]| Front::of_levels(nodes, levels).map(|front| front.area());
        let before = self.carried_area.map(|_| ink(&levels)).transpose()?;
        for (node, (level, grain)) in levels.iter_mut().zip(&self.grain).enumerate() {
            *level = (*level + growth * (1.0 + roughness * grain)).min(self.room(node));
        }
        if let Some((area, before)) = self.carried_area.as_mut().zip(before) {
            *area += ink(&levels)? - before;
        }
        self.field = Arc::new(SampledField::from_levels(nodes, &levels)?);
        self.pending = Some(pending);
        Ok(())
    }

    /// How many cells a node is above the floor.
    fn height(&self, node: usize) -> f32 {
        (node / self.drips.len()) as f32 - BORDER
    }

    /// How many cells a node is clear of the floor and the sides.
    fn room(&self, node: usize) -> f32 {
        let columns = self.drips.len();
        let column = node % self.drips.len();
        self.height(node).min(column.min(columns - 1 - column) as f32 - BORDER)
    }

    /// Lets the ink fall by about `fall` cells and rounds it, then gives what was lost to the puddle.
    fn melted(
        &self,
        field: &SampledField,
        levels: &[f32],
        wanted: f64,
        fall: f32,
        roughness: f32,
    ) -> Result<Vec<f32>> {
        let nodes = field.nodes();
        let columns = self.drips.len();
        let fallen = nodes.points().enumerate().map(|(node, point)| {
            let slowing = (self.height(node) / self.puddle - 1.0).clamp(0.0, 1.0);
            let drop = fall * (1.0 + roughness * self.drips[node % columns]) * slowing;
            match levels[node] {
                level if level.abs() > 3.0 * MAX_MOVE || node + 3 * columns >= levels.len() => level,
                _ => field.value(point + Point::new(0.0, drop * nodes.spacing)).distance / nodes.spacing,
            }
        });
        let fallen = memory::collect(fallen)?;
        let rounded = |node: usize| {
            let beside = [node.wrapping_sub(1), node + 1, node.wrapping_sub(columns), node + columns];
            let mean =
                beside.iter().map(|&other| fallen.get(other).unwrap_or(&fallen[node])).sum::<f32>() / 4.0;
            fallen[node] + (mean - fallen[node]) * (ROUNDING * fall)
        };
        let mut melted = memory::collect((0..levels.len()).map(rounded))?;

        let pooling = |node: usize| 0.02 + 1.0 / (1.0 + (self.height(node) / self.puddle).powi(4));
        let edge =
            memory::collect((0..levels.len()).filter(|&node| melted[node].abs() < 2.0 * MAX_MOVE + 1.0))?;
        let swollen =
            |by: f32| area(edge.iter().map(|&node| (melted[node] + by * pooling(node)).min(self.room(node))));
        let rest = area((0..levels.len()).map(|node| melted[node].min(self.room(node)))) - swollen(0.0);
        let mut least = -2.0 * MAX_MOVE;
        let mut most = 2.0 * MAX_MOVE;
        for _ in 0..14 {
            let middle = least.midpoint(most);
            if rest + swollen(middle) < wanted {
                least = middle;
            } else {
                most = middle;
            }
        }
        edge.iter().for_each(|&node| melted[node] += least * pooling(node));
        Ok(melted)
    }
}
