//! Keeps bodies apart by sequential impulses.
//!
//! Impulses only stop an approach. Overlap is undone afterwards by moving the bodies, which gives them no
//! speed, so a pile never bursts.

use super::body::{Body, SPRINGS, weighted};
use crate::shape::Point;
use std::collections::HashMap;

/// Passes over the touches end when no velocity changes by this many body sizes a second, or after the most.
const SETTLED_SPEED: f32 = 0.002;
const MAX_VELOCITY_PASSES: usize = 32;
const POSITION_PASSES: usize = 8;
/// The share of an overlap that is undone in one substep.
const SEPARATION: f32 = 0.4;
/// As shares of a body's size: the overlap that is left so that contacts persist, and the most undone at once.
const RESTING_DEPTH: f32 = 0.001;
const MAX_SEPARATION: f32 = 0.02;
/// In body sizes a second. Slower collisions do not bounce, so that bodies come to rest.
const LEAST_BOUNCE: f32 = 1.0;

/// A point of a body.
pub(super) struct Anchor {
    pub body: usize,
    /// From the centre of mass.
    pub arm: Point,
    /// How much each spring moves it, if the body is soft.
    pub weights: Option<[f32; SPRINGS]>,
}

/// The body and probe that touch, and the number of the other body or, past all bodies, of the wall.
pub(super) type TouchKey = [usize; 3];

/// The forces that held each resting touch in the last substep, which are the best guess for the next.
pub(super) type Forces = HashMap<TouchKey, [f32; 2]>;

/// Two points that touch, or will within the substep.
pub(super) struct Touch {
    pub key: TouchKey,
    /// It is pushed along the normal.
    pub pushed: Anchor,
    /// It is pushed the other way. A wall has none.
    pub pusher: Option<Anchor>,
    pub normal: Point,
    /// Negative for a gap.
    pub depth: f32,
}

/// What is worked out for a touch, along its normal and then across it.
#[derive(Clone, Copy)]
struct Progress {
    masses: [f32; 2],
    impulses: [f32; 2],
    /// The least speed at which the two must part.
    parting: f32,
    friction: f32,
    size: f32,
    is_impact: bool,
}

impl Anchor {
    #[inline]
    fn velocity(&self, body: &Body) -> Point {
        let rigid = body.velocity + self.arm.left() * body.spin;
        let soft = self.weights.as_ref().zip(body.springs.as_ref());
        soft.map_or(rigid, |(weights, springs)| {
            rigid + body.place.apply_to_vector(weighted(weights, &springs.velocities))
        })
    }

    #[inline]
    fn push(&self, body: &mut Body, impulse: Point) {
        body.velocity += impulse * body.inverse_mass;
        body.spin += self.arm.cross(impulse) * body.inverse_inertia;
        if let Some((weights, springs)) = self.weights.as_ref().zip(body.springs.as_mut()) {
            let local = body.place.pull_back_gradient(impulse);
            for ((velocity, weight), inverse) in
                springs.velocities.iter_mut().zip(weights).zip(&springs.inverse_masses)
            {
                *velocity += local * (weight * inverse);
            }
        }
    }

    /// How much a unit impulse along `direction` speeds the point up through the rigid frame.
    fn rigid_mobility(&self, body: &Body, direction: Point) -> f32 {
        body.inverse_mass + self.arm.cross(direction).powi(2) * body.inverse_inertia
    }

    fn soft_mobility(&self, body: &Body) -> f32 {
        let soft = self.weights.iter().zip(&body.springs);
        let springs = soft.flat_map(|(weights, springs)| weights.iter().zip(&springs.inverse_masses));
        springs.map(|(weight, inverse)| weight * weight * inverse).sum()
    }
}

impl Touch {
    /// Each anchor, with the sign of what acts on it.
    fn anchors(&self) -> impl Iterator<Item = (&Anchor, f32)> {
        [(&self.pushed, 1.0)].into_iter().chain(self.pusher.iter().map(|anchor| (anchor, -1.0)))
    }

    #[inline]
    fn velocity(&self, bodies: &[Body]) -> Point {
        self.anchors()
            .fold(Point::ZERO, |sum, (anchor, sign)| sum + anchor.velocity(&bodies[anchor.body]) * sign)
    }

    fn sum(&self, bodies: &[Body], each: impl Fn(&Anchor, &Body) -> f32) -> f32 {
        self.anchors().map(|(anchor, _)| each(anchor, &bodies[anchor.body])).sum()
    }

    fn size(&self, bodies: &[Body]) -> f32 {
        self.anchors().map(|(anchor, _)| bodies[anchor.body].size()).fold(f32::MAX, f32::min)
    }

    fn begin(&self, bodies: &[Body], seconds: f32) -> Progress {
        let mean =
            |each: fn(&Body) -> f32| self.sum(bodies, |_, body| each(body)) / self.anchors().count() as f32;
        let soft = self.sum(bodies, Anchor::soft_mobility);
        let mass = |direction| {
            1.0 / (soft + self.sum(bodies, |anchor, body| anchor.rigid_mobility(body, direction)))
        };
        let approach = -self.velocity(bodies).dot(self.normal);
        let closing = self.depth.min(0.0) / seconds;
        let bounce = mean(|body| body.options.bounce);
        let size = self.size(bodies);
        let is_impact = approach > LEAST_BOUNCE * size;
        let bounces = bounce > 0.0 && is_impact && approach > -closing;
        Progress {
            masses: [self.normal, self.normal.left()].map(mass),
            impulses: [0.0; 2],
            parting: if bounces { bounce * approach } else { closing },
            friction: mean(|body| body.options.friction),
            size,
            is_impact,
        }
    }

    #[inline]
    fn push(&self, bodies: &mut [Body], impulse: Point) {
        self.anchors().for_each(|(anchor, sign)| anchor.push(&mut bodies[anchor.body], impulse * sign));
    }

    /// Corrects the impulses, and says if that changed anything that matters.
    #[inline]
    fn improve(&self, progress: &mut Progress, bodies: &mut [Body]) -> bool {
        let velocity = self.velocity(bodies);
        let Progress { masses, impulses: old, .. } = *progress;
        let holding = (old[0] + (progress.parting - velocity.dot(self.normal)) * masses[0]).max(0.0);
        if holding == 0.0 && old == [0.0; 2] {
            return false;
        }
        self.push(bodies, self.normal * (holding - old[0]));
        let grip = progress.friction * holding;
        let sliding = self.velocity(bodies).dot(self.normal.left());
        let rubbing = (old[1] - sliding * masses[1]).max(-grip).min(grip);
        self.push(bodies, self.normal.left() * (rubbing - old[1]));
        progress.impulses = [holding, rubbing];
        (holding - old[0]).abs() / masses[0] + (rubbing - old[1]).abs() / masses[1]
            > SETTLED_SPEED * progress.size
    }
}

/// Changes the bodies' velocities so that no touch deepens, and moves them out of each other.
pub(super) fn solve(bodies: &mut [Body], touches: &mut [Touch], forces: &mut Forces, seconds: f32) {
    // Neighbours along an edge say nearly the same, and converge far sooner when they are not taken in turn.
    touches.sort_by_cached_key(|touch| (touch.key[1] as u32).wrapping_mul(0x9E37_79B9));
    let mut progress: Vec<Progress> = touches.iter().map(|touch| touch.begin(bodies, seconds)).collect();
    for (touch, progress) in touches.iter().zip(&mut progress) {
        if let Some(force) = forces.get(&touch.key) {
            progress.impulses = force.map(|force| force * seconds);
            touch.push(
                bodies,
                touch.normal * progress.impulses[0] + touch.normal.left() * progress.impulses[1],
            );
        }
    }
    for _ in 0..MAX_VELOCITY_PASSES {
        let pass = touches.iter().zip(&mut progress);
        if !pass.fold(false, |changed, (touch, progress)| touch.improve(progress, bodies) | changed) {
            break;
        }
    }
    forces.clear();
    for (touch, progress) in
        touches.iter().zip(progress).filter(|(_, done)| done.impulses[0] > 0.0 && !done.is_impact)
    {
        forces.insert(touch.key, progress.impulses.map(|impulse| impulse / seconds));
    }
    separate(bodies, touches);
}

fn separate(bodies: &mut [Body], touches: &[Touch]) {
    let mut moves = vec![(Point::ZERO, 0.0_f32); bodies.len()];
    for touch in std::iter::repeat_n(touches, POSITION_PASSES).flatten() {
        let size = touch.size(bodies);
        let excess = touch.depth - RESTING_DEPTH * size;
        let wanted = if excess > 0.0 { (SEPARATION * excess).min(MAX_SEPARATION * size) } else { excess };
        let moved = |(anchor, sign): (&Anchor, f32)| {
            let (shift, turn) = moves[anchor.body];
            (shift + anchor.arm.left() * turn).dot(touch.normal) * sign
        };
        let short = wanted - touch.anchors().map(moved).sum::<f32>();
        if short > 0.0 {
            let amount = short / touch.sum(bodies, |anchor, body| anchor.rigid_mobility(body, touch.normal));
            for (anchor, sign) in touch.anchors() {
                let body = &bodies[anchor.body];
                let push = touch.normal * (sign * amount);
                moves[anchor.body].0 += push * body.inverse_mass;
                moves[anchor.body].1 += anchor.arm.cross(push) * body.inverse_inertia;
            }
        }
    }
    for (body, (shift, turn)) in bodies.iter_mut().zip(moves) {
        body.centre += shift;
        body.angle += turn;
    }
}
