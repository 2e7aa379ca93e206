//! Particles that are drawn to a field's ink, flow round it or keep their distance from it.
//!
//! In each substep, every particle samples the field. The distance and the gradient give the velocity that it wants,
//! and drag brings its own towards that.

use super::discs::Discs;
use super::substeps;
use crate::design::exact_form;
use crate::error::{Result, check_range, ensure};
use crate::field::{Field, Query, Sample, SharedField};
use crate::limits::{MAX_ATTRACTION, MAX_COORDINATE, MAX_PARTICLES, MIN_PARTICLE_RADIUS};
use crate::memory;
use crate::random::Random;
use crate::shape::{Point, Rect};
use std::sync::Arc;

/// In seconds.
const SUBSTEP: f32 = 1.0 / 120.0;
const _: () = assert!(MAX_ATTRACTION * SUBSTEP < 0.501, "a longer substep needs a lower limit");
/// As a share of the field's size: how near to the ink a flow starts to turn.
const INFLUENCE: f32 = 0.08;
/// A particle that is drawn to the ink aims this share of a stroke's width deep, at most.
const SETTLING_DEPTH: f32 = 0.5;
/// The chance each second that a particle which the ink has caught starts again.
const RELEASE_RATE: f32 = 1.0;

/// The wind dies away over this share of the clearance.
const SHELTERED_DEPTH: f32 = 0.02;
/// A batch of scattered points measures to every segment. Past this many, it is quicker for each to find its own.
const LONG_OUTLINE: usize = 256;

/// What moves the particles.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ParticleOptions {
    /// How fast they are drawn into the ink: they close their distance this many times a second. At zero,
    /// the default, the ink is an obstacle instead.
    pub attraction: f32,
    /// The wind, in units a second. Particles that it carries out of their area come back on the other side.
    pub wind: Point,
    /// How many times a second their velocity catches up with what moves them. The default is 8.
    pub drag: f32,
    /// The speed of their random wandering, in units a second.
    pub jitter: f32,
    /// How fast those within the clearance are pushed out of it: they close the gap this many times a second. The wind
    /// then flows round the clearance, and an attraction draws them only as far as its rim.
    pub repulsion: f32,
    /// How far from the ink the repulsion reaches. The default is 0.1.
    pub clearance: f32,
}

setters!(ParticleOptions {
    with_attraction(attraction: f32),
    with_wind(wind: Point),
    with_drag(drag: f32),
    with_jitter(jitter: f32),
    with_repulsion(repulsion: f32),
    with_clearance(clearance: f32),
});

impl Default for ParticleOptions {
    fn default() -> Self {
        Self { attraction: 0.0, wind: Point::ZERO, drag: 8.0, jitter: 0.0, repulsion: 0.0, clearance: 0.1 }
    }
}

/// A swarm of particles.
#[derive(Clone, Debug)]
pub struct Particles {
    area: Rect,
    positions: Vec<Point>,
    velocities: Vec<Point>,
    random: Random,
}

fn anywhere(area: &Rect, random: &mut Random) -> Point {
    Point::new(area.x_min + area.width() * random.share(), area.y_min + area.height() * random.share())
}

/// The wind at a place, turned along the ink as it comes near.
fn flow(wind: Point, sample: Sample, influence: f32) -> Point {
    let nearness = (1.0 + sample.distance / influence).clamp(0.0, 1.0);
    let inwards = wind.dot(sample.gradient);
    if inwards <= 0.0 {
        return wind;
    }
    let along = sample.gradient.left();
    wind.lerp(along * wind.length().copysign(along.dot(wind)), nearness * inwards / wind.length())
}

/// The velocity that a particle wants near ink that repels it.
fn keeping_clear(options: &ParticleOptions, sample: Sample, influence: f32) -> Point {
    let intrusion = sample.distance + options.clearance;
    let wind = flow(options.wind, Sample { distance: intrusion, ..sample }, influence);
    // At the rim, nothing of the wind may still blow inwards.
    let inwards = wind.dot(sample.gradient).max(0.0) * (1.0 + intrusion / influence).clamp(0.0, 1.0);
    // In a crease of the rim, sliding along one side would drive a particle through the other.
    let shelter = (intrusion / (SHELTERED_DEPTH * options.clearance).max(f32::MIN_POSITIVE)).clamp(0.0, 1.0);
    let rate = if intrusion > 0.0 { options.repulsion } else { options.attraction };
    (wind - sample.gradient * inwards) * (1.0 - shelter) - sample.gradient * (rate * intrusion)
}

impl Particles {
    /// Particles at rest, scattered over `area`.
    pub fn new(count: usize, area: Rect, seed: u64) -> Result<Self> {
        ensure!(
            count <= MAX_PARTICLES,
            LimitExceeded,
            "{count} particles are past the limit of {MAX_PARTICLES}"
        );
        area.check()?;
        ensure!(!area.is_empty(), InvalidArgument, "the particles' area is empty");
        let mut random = Random(seed);
        let positions = memory::collect((0..count).map(|_| anywhere(&area, &mut random)))?;
        Ok(Self { area, positions, velocities: memory::filled(count, Point::ZERO)?, random })
    }

    /// Where the particles are.
    pub fn positions(&self) -> &[Point] {
        &self.positions
    }

    /// The field of a disc round each particle.
    pub fn field(&self, radius: f32) -> Result<SharedField> {
        check_range("the particles' radius", radius, MIN_PARTICLE_RADIUS, MAX_COORDINATE)?;
        Ok(Arc::new(Discs::new(&self.positions, radius)?))
    }

    /// Lets time pass near the ink of `field`.
    pub fn step(&mut self, field: &dyn Field, options: &ParticleOptions, seconds: f32) -> Result<()> {
        check_range("the attraction", options.attraction, 0.0, MAX_ATTRACTION)?;
        check_range("the drag", options.drag, 0.0, MAX_COORDINATE)?;
        check_range("the jitter", options.jitter, 0.0, MAX_COORDINATE)?;
        check_range("the repulsion", options.repulsion, 0.0, MAX_ATTRACTION)?;
        check_range("the clearance", options.clearance, 0.0, MAX_COORDINATE)?;
        options.wind.checked()?;
        let (count, seconds) = substeps(seconds, SUBSTEP)?;
        let field = exact_form(field)?;
        let info = field.info();
        let mut samples = memory::filled(self.positions.len(), Sample::default())?;
        let influence = (INFLUENCE * info.bounds.width().min(info.bounds.height())).max(f32::MIN_POSITIVE);
        let is_drawn = options.attraction > 0.0 && !info.bounds.is_empty();
        let is_repelled = options.repulsion > 0.0 && !info.bounds.is_empty();
        // Repelled particles leave the ink by themselves, and are never seen to jump.
        let is_obstacle = !is_drawn && !is_repelled;
        let is_long = field.shape().segments().len() > LONG_OUTLINE;
        let batch = if is_repelled && is_long { 1 } else { MAX_PARTICLES };
        let catching_up = options.drag * seconds / (1.0 + options.drag * seconds);
        // Kicks of this size keep the wandering at the jitter's speed, whatever the substep.
        let kick = options.jitter * (3.0 * catching_up).sqrt();
        if count == 0 && is_obstacle {
            self.push_out(&*field, &mut samples);
        }
        for _ in 0..count {
            for (positions, samples) in self.positions.chunks(batch).zip(samples.chunks_mut(batch)) {
                field.sample(positions, Query::FULL, samples);
            }
            for (index, &sample) in samples.iter().enumerate() {
                let wanted = if is_repelled {
                    keeping_clear(options, sample, influence.max(options.clearance))
                } else if is_drawn {
                    // Each has its own depth, so that the swarm fills the strokes.
                    let depth = SETTLING_DEPTH * info.stroke_width * Random(index as u64).share();
                    options.wind + sample.gradient * (options.attraction * (depth - sample.distance).max(0.0))
                } else {
                    flow(options.wind, sample, influence)
                };
                let wander = Point::new(self.random.signed(), self.random.signed()) * kick;
                self.velocities[index] = self.velocities[index].lerp(wanted, catching_up) + wander;
                self.positions[index] += self.velocities[index] * seconds;
            }
            if !is_drawn {
                self.recycle(options.wind, if is_obstacle { RELEASE_RATE * seconds } else { 0.0 });
            }
            if is_obstacle {
                self.push_out(&*field, &mut samples);
            }
        }
        Ok(())
    }

    /// Brings back the particles that have left their area, and with some `chance` those that have been caught.
    fn recycle(&mut self, wind: Point, chance: f32) {
        let area = self.area;
        for (position, velocity) in self.positions.iter_mut().zip(&mut self.velocities) {
            if velocity.dot(wind) < 0.1 * wind.dot(wind) && self.random.share() < chance {
                *position = anywhere(&area, &mut self.random);
                *velocity = wind;
            }
            if !area.touches(&Rect::spanning(*position, *position)) {
                position.x = area.x_min + (position.x - area.x_min).rem_euclid(area.width());
                position.y = area.y_min + (position.y - area.y_min).rem_euclid(area.height());
            }
        }
    }

    fn push_out(&mut self, field: &dyn Field, samples: &mut [Sample]) {
        let clearance = 2.0 * field.info().error;
        field.sample(&self.positions, Query::FULL, samples);
        for ((position, velocity), sample) in self.positions.iter_mut().zip(&mut self.velocities).zip(samples)
        {
            if sample.distance > 0.0 {
                *position -= sample.gradient * (sample.distance + clearance);
                *velocity -= sample.gradient * velocity.dot(sample.gradient).max(0.0);
            }
        }
    }
}
