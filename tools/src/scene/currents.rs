//! The vortices that carry a scene's level sets, and the stirs that set their fluid moving.

use super::keyframes::Keyed;
use super::layer::read_point;
use super::reader::{POSITIVE, Place, Table, Value};
use crate::limits::{MAX_SCENE_NUMBER, MAX_SPIN_DEGREES, MIN_VORTEX_RADIUS};
use anyhow::Result;
use glyphfield::limits::MAX_VORTICES;
use glyphfield::motion::{LevelSet, Vortex};
use std::ops::RangeInclusive;

const RADII: RangeInclusive<f32> = MIN_VORTEX_RADIUS..=MAX_SCENE_NUMBER;
const SPINS: RangeInclusive<f32> = -MAX_SPIN_DEGREES..=MAX_SPIN_DEGREES;
/// In seconds: the clock is a sum of ticks, and may fall this far short of a time that it has reached.
const CLOCK_ERROR: f32 = 1e-3;

struct KeyedVortex {
    at: Keyed,
    radius: Keyed,
    spin: Keyed,
}

struct Stir {
    time: f32,
    vortex: Vortex,
}

pub(super) struct Currents {
    vortices: Vec<KeyedVortex>,
    /// In order of time.
    stirs: Vec<Stir>,
    /// Where the first of them is written.
    pub place: Option<Place>,
}

impl KeyedVortex {
    fn read(table: &Table) -> Result<Self> {
        for key in ["at", "radius", "spin"] {
            table.required(key)?;
        }
        Ok(Self {
            at: Keyed::read_point(table, "at", 0.0)?,
            radius: Keyed::read_number(table, "radius", RADII, 1.0)?,
            spin: Keyed::read_number(table, "spin", SPINS, 0.0)?,
        })
    }

    fn at(&self, time: f32) -> Vortex {
        Vortex::new(self.at.point(time), self.radius.number(time), self.spin.number(time).to_radians())
    }
}

impl Stir {
    fn read(table: &Table) -> Result<Self> {
        let centre = read_point(&table.required("at")?)?;
        let radius = table.required("radius")?.number(RADII)?;
        let spin = table.required("spin")?.number(SPINS)?.to_radians();
        Ok(Self { time: table.number("time", POSITIVE, 0.0)?, vortex: Vortex::new(centre, radius, spin) })
    }
}

impl Currents {
    pub fn read(table: &Table) -> Result<Self> {
        let vortices = table.tables("vortex", MAX_VORTICES, KeyedVortex::read)?;
        let mut stirs = table.tables("stir", MAX_VORTICES, Stir::read)?;
        stirs.sort_by(|a, b| a.time.total_cmp(&b.time));
        let first = table.get("vortex").or(table.get("stir"));
        Ok(Self { vortices, stirs, place: first.map(|value: Value| value.place) })
    }

    /// Prepares a level set for the tick of `seconds` from `time`. `stirred` counts the stirs that it has had.
    pub fn drive(
        &self,
        set: &mut LevelSet,
        stirred: &mut usize,
        time: f32,
        seconds: f32,
    ) -> glyphfield::Result<()> {
        // The middle of the tick makes a flow that is played backwards undo itself.
        let middle = time + 0.5 * seconds;
        set.set_vortices(&self.vortices.iter().map(|vortex| vortex.at(middle)).collect::<Vec<_>>())?;
        let waiting = &self.stirs[*stirred..];
        let due = waiting.iter().take_while(|stir| stir.time <= time + CLOCK_ERROR);
        let due: Vec<Vortex> = due.map(|stir| stir.vortex).collect();
        *stirred += due.len();
        if due.is_empty() { Ok(()) } else { set.stir(&due) }
    }

    pub fn has_stirs(&self) -> bool {
        !self.stirs.is_empty()
    }
}
