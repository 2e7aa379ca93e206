//! Keeps bodies apart by sequential impulses.
//!
//! Impulses only stop an approach. Overlap is undone afterwards by moving the bodies, which gives them no
//! speed, so a pile never bursts.

use super::body::{Body, SPRINGS, weighted};
use crate::shape::Point;

const VELOCITY_PASSES: usize = 10;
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

/// Two points that touch, or will within the substep.
pub(super) struct Touch {
    /// It is pushed along the normal.
    pub pushed: Anchor,
    /// It is pushed the other way. A wall has none.
    pub pusher: Option<Anchor>,
    pub normal: Point,
    /// Negative for a gap.
    pub depth: f32,
}

/// What is worked out for a touch, along its normal and then across it.
struct Progress {
    masses: [f32; 2],
    impulses: [f32; 2],
    /// The least speed at which the two must part.
    parting: f32,
    friction: f32,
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
        let (approach, closing) = (-self.velocity(bodies).dot(self.normal), self.depth.min(0.0) / seconds);
        let bounce = mean(|body| body.options.bounce);
        let bounces = bounce > 0.0 && approach > LEAST_BOUNCE * self.size(bodies) && approach > -closing;
        Progress {
            masses: [self.normal, self.normal.left()].map(mass),
            impulses: [0.0; 2],
            parting: if bounces { bounce * approach } else { closing },
            friction: mean(|body| body.options.friction),
        }
    }

    #[inline]
    fn improve(&self, progress: &mut Progress, bodies: &mut [Body]) {
        for (axis, direction) in [self.normal, self.normal.left()].into_iter().enumerate() {
            let grip = progress.friction * progress.impulses[0];
            let (target, least, most) =
                if axis == 0 { (progress.parting, 0.0, f32::MAX) } else { (0.0, -grip, grip) };
            if most == 0.0 && progress.impulses[axis] == 0.0 {
                return;
            }
            let wanted = progress.impulses[axis]
                + (target - self.velocity(bodies).dot(direction)) * progress.masses[axis];
            let impulse = wanted.max(least).min(most);
            let change = impulse - std::mem::replace(&mut progress.impulses[axis], impulse);
            if change != 0.0 {
                self.anchors().for_each(|(anchor, sign)| {
                    anchor.push(&mut bodies[anchor.body], direction * (sign * change))
                });
            }
        }
    }
}

/// Changes the bodies' velocities so that no touch deepens, and moves them out of each other.
pub(super) fn solve(bodies: &mut [Body], touches: &[Touch], seconds: f32) {
    let mut progress: Vec<Progress> = touches.iter().map(|touch| touch.begin(bodies, seconds)).collect();
    for pass in 0..VELOCITY_PASSES {
        // Going both ways keeps the order of the touches from tipping bodies over.
        for step in 0..touches.len() {
            let index = if pass % 2 == 0 { step } else { touches.len() - 1 - step };
            touches[index].improve(&mut progress[index], bodies);
        }
    }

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
                let (body, push) = (&bodies[anchor.body], touch.normal * (sign * amount));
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
