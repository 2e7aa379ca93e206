//! A figure with its colour and marks, and the simulations that it takes part in.

use super::Loader;
use super::figure::Figure;
use super::keyframes::Keyed;
use super::marks::KeyedMarks;
use super::reader::{ANY, POSITIVE, SHARE, Table, Value};
use crate::limits::{
    MAX_ATTRACTION, MAX_FRICTION, MAX_PARTICLE_RADIUS, MIN_LEVEL_SET_CELLS, MIN_PARTICLE_RADIUS,
};
use anyhow::Result;
use glyphfield::Font;
use glyphfield::limits::{MAX_LEVEL_SET_CELLS, MAX_MARK_SETS, MAX_PARTICLES};
use glyphfield::motion::{BodyOptions, LevelSetOptions, ParticleOptions};
use glyphfield::shape::{Point, Rect};

const BLACK: [f32; 4] = [0.0, 0.0, 0.0, 255.0];

/// A colour and its opacity, both of which may have keys.
pub(super) struct Ink {
    color: Keyed,
    opacity: Keyed,
}

pub(super) struct Bodies {
    pub options: BodyOptions,
    /// The seconds between one piece's release and the next's.
    pub stagger: f32,
    /// The most that each piece's spin differs by chance, in radians a second.
    pub tumble: f32,
}

pub(super) struct Flow {
    growth: Keyed,
    melting: Keyed,
    roughness: f32,
    weight: Option<Keyed>,
    viscosity: Keyed,
    pub cells: u32,
}

pub(super) struct Swarm {
    pub count: usize,
    pub area: Option<Rect>,
    pub radius: f32,
    pub ink: Ink,
    attraction: Keyed,
    wind: Keyed,
    jitter: Keyed,
    drag: f32,
    repulsion: Keyed,
    clearance: Keyed,
    pub start: f32,
}

pub(super) enum Simulation {
    None,
    Bodies(Bodies),
    LevelSet(Flow),
}

pub(super) struct Layer {
    pub figure: Figure,
    pub ink: Ink,
    pub marks: Vec<KeyedMarks>,
    pub swarm: Option<Swarm>,
    pub simulation: Simulation,
    /// When the simulation takes the figure over.
    pub start: f32,
}

impl Ink {
    pub fn read(table: &Table) -> Result<Self> {
        Ok(Self {
            color: Keyed::read(table, "color", &BLACK, |value| Ok(value.color()?.map(f32::from).to_vec()))?,
            opacity: Keyed::read_number(table, "opacity", SHARE, 1.0)?,
        })
    }

    pub fn at(&self, time: f32) -> [u8; 4] {
        let mut levels = self.color.numbers(time);
        levels[3] *= self.opacity.number(time);
        std::array::from_fn(|channel| levels[channel].round() as u8)
    }
}

pub(super) fn read_point(value: &Value) -> Result<Point> {
    value.numbers().map(|[x, y]| Point::new(x, y))
}

impl Bodies {
    fn read(table: &Table) -> Result<Self> {
        let defaults = BodyOptions::default();
        let options = BodyOptions::default()
            .with_velocity(table.optional("velocity", read_point)?.unwrap_or_default())
            .with_spin(table.number("spin", ANY, 0.0)?.to_radians())
            .with_softness(table.number("softness", SHARE, defaults.softness)?)
            .with_bounce(table.number("bounce", SHARE, defaults.bounce)?)
            .with_friction(table.number("friction", 0.0..=MAX_FRICTION, defaults.friction)?)
            .with_is_fixed(table.flag("fixed")?);
        let tumble = table.number("tumble", POSITIVE, 0.0)?.to_radians();
        Ok(Self { options, stagger: table.number("stagger", POSITIVE, 0.0)?, tumble })
    }
}

impl Flow {
    fn read(table: &Table) -> Result<Self> {
        Ok(Self {
            growth: Keyed::read_number(table, "growth", ANY, 0.0)?,
            melting: Keyed::read_number(table, "melting", POSITIVE, 0.0)?,
            roughness: table.number("roughness", SHARE, 0.0)?,
            weight: table.optional("weight", |_| Keyed::read_number(table, "weight", ANY, 0.0))?,
            viscosity: Keyed::read_number(table, "viscosity", POSITIVE, 0.0)?,
            cells: table.count("cells", MIN_LEVEL_SET_CELLS..=MAX_LEVEL_SET_CELLS, 512)?,
        })
    }

    pub fn options(&self, time: f32) -> LevelSetOptions {
        LevelSetOptions::default()
            .with_growth(self.growth.number(time))
            .with_melting(self.melting.number(time))
            .with_roughness(self.roughness)
            .with_weight(self.weight.as_ref().map_or(0.0, |weight| weight.number(time)))
            .with_viscosity(self.viscosity.number(time))
    }

    pub fn has_weight(&self) -> bool {
        self.weight.is_some()
    }
}

impl Swarm {
    fn read(table: &Table) -> Result<Self> {
        let defaults = ParticleOptions::default();
        if let Some(clearance) = table.get("clearance").filter(|_| table.get("repulsion").is_none()) {
            return Err(clearance.place.error("a clearance needs a repulsion to keep it"));
        }
        let read_area = |value: &Value| {
            value.numbers().map(|[left, bottom, right, top]| Rect::new(left, bottom, right, top))
        };
        Ok(Self {
            count: table.count("count", 0..=MAX_PARTICLES as u32, 1000)? as usize,
            area: table.optional("area", read_area)?,
            radius: table.number("radius", MIN_PARTICLE_RADIUS..=MAX_PARTICLE_RADIUS, 0.01)?,
            ink: Ink::read(table)?,
            attraction: Keyed::read_number(table, "attraction", 0.0..=MAX_ATTRACTION, 0.0)?,
            wind: Keyed::read_point(table, "wind", 0.0)?,
            jitter: Keyed::read_number(table, "jitter", POSITIVE, 0.0)?,
            drag: table.number("drag", POSITIVE, defaults.drag)?,
            repulsion: Keyed::read_number(table, "repulsion", 0.0..=MAX_ATTRACTION, 0.0)?,
            clearance: Keyed::read_number(table, "clearance", POSITIVE, defaults.clearance)?,
            start: table.number("start", POSITIVE, 0.0)?,
        })
    }

    pub fn options(&self, time: f32) -> ParticleOptions {
        ParticleOptions::default()
            .with_attraction(self.attraction.number(time))
            .with_wind(self.wind.point(time))
            .with_jitter(self.jitter.number(time))
            .with_drag(self.drag)
            .with_repulsion(self.repulsion.number(time))
            .with_clearance(self.clearance.number(time))
    }
}

impl Layer {
    pub fn read(table: &Table, load: Loader, font: &Font) -> Result<Self> {
        type Read = fn(&Table) -> Result<Simulation>;
        let kinds: [(&str, Read); 2] = [
            ("body", |table| Bodies::read(table).map(Simulation::Bodies)),
            ("level_set", |table| Flow::read(table).map(Simulation::LevelSet)),
        ];
        let mut simulation = Simulation::None;
        let mut start = 0.0;
        for (value, read) in kinds.into_iter().filter_map(|(key, read)| Some((table.get(key)?, read))) {
            if !matches!(simulation, Simulation::None) {
                return Err(value.place.error("a layer takes only one of body and level_set"));
            }
            (simulation, start) =
                value.table(|table| Ok((read(table)?, table.number("start", POSITIVE, 0.0)?)))?;
        }
        let swarm = table.optional("particles", |value| match simulation {
            Simulation::Bodies(_) => Err(value.place.error("a layer takes only one of body and particles")),
            _ => value.table(Swarm::read),
        })?;
        Ok(Self {
            figure: Figure::read(table, load, font)?,
            ink: Ink::read(table)?,
            marks: table.tables("marks", MAX_MARK_SETS, KeyedMarks::read)?,
            swarm,
            simulation,
            start,
        })
    }
}
