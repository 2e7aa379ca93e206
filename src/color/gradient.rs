//! Gives the colours of a gradient, sixteen pixels at a time.
//!
//! A pixel's centre is taken back to the gradient's own space, where the geometry gives it an offset. The colour of
//! that offset is looked up in a ramp. Stops are mixed before they are premultiplied, as Skia does.

use crate::font::display_list::{Color, Extend, Geometry, Gradient, Stop};
use crate::shape::{Point, Transform};
use crate::simd::{LANES, Lanes};
use fearless_simd::{i32x16, prelude::*};
use std::f32::consts::TAU;

/// A ramp has two steps for each pixel of an em, within these bounds.
const MIN_RAMP_STEPS: f32 = 128.0;
const MAX_RAMP_STEPS: f32 = 4096.0;
/// One circle counts as touching the other from inside if it is this near to that, as a share of their sizes squared.
/// Rounding would otherwise decide whether half of the plane is painted.
const TOUCHING: f32 = 1e-4;

pub(super) fn premultiplied([red, green, blue, alpha]: Color) -> [u8; 4] {
    let alpha = (255.0 * alpha).clamp(0.0, 255.0);
    [red, green, blue, 1.0].map(|channel| (channel.min(1.0) * alpha + 0.5) as u8)
}

pub(super) struct Shader<'a> {
    geometry: Geometry,
    extend: Extend,
    from_pixels: Transform,
    /// Transparency, the colour before the first stop, each step's colour, and the colour after the last stop.
    ramp: &'a [[u8; 4]],
}

impl<'a> Shader<'a> {
    /// It is `None` if the gradient has been squashed flat, and so paints nothing.
    pub fn new(
        gradient: &Gradient,
        stops: &[Stop],
        to_pixels: &Transform,
        ramp: &'a mut Vec<[u8; 4]>,
    ) -> Option<Self> {
        let from_pixels = gradient.transform.then(to_pixels).inverse().ok()?;
        let steps = (2.0 * to_pixels.scale_range().most).clamp(MIN_RAMP_STEPS, MAX_RAMP_STEPS) as usize;
        let first = stops.first()?;
        let last = stops.last()?;
        ramp.clear();
        ramp.extend([[0; 4], premultiplied(first.color)]);
        // Each step has the colour of its middle.
        let step_offset = |step: usize| (step as f32 + 0.5) / steps as f32;
        for [low, high] in stops.array_windows() {
            let end = ((high.offset * steps as f32 + 0.5) as usize).min(steps);
            let per_offset = 1.0 / (high.offset - low.offset);
            let start = ramp.len() - 2;
            ramp.extend((start..end).map(|step| {
                let share = (step_offset(step) - low.offset) * per_offset;
                premultiplied(std::array::from_fn(|at| {
                    low.color[at] + (high.color[at] - low.color[at]) * share
                }))
            }));
        }
        ramp.resize(steps + 3, premultiplied(last.color));
        Some(Self { geometry: gradient.geometry, extend: gradient.extend, from_pixels, ramp })
    }

    /// The colours of the sixteen pixels of row `y` from column `x` on.
    #[inline(always)]
    pub fn colors<S: Simd>(&self, simd: S, x: i32, y: i32) -> [[u8; 4]; LANES] {
        let Transform { xx, xy, yx, yy, dx, dy } = self.from_pixels;
        let column = Lanes::from_fn(simd, |lane| lane as f32 + 0.5) + x as f32;
        let row = y as f32 + 0.5;
        let offset = offsets(self.geometry, column * xx + (row * xy + dx), column * yx + (row * yy + dy));
        let within = match self.extend {
            Extend::Repeat => offset - offset.floor(),
            Extend::Reflect => {
                let half = offset * 0.5;
                -((half - half.floor()) * 2.0 - 1.0).abs() + 1.0
            }
            _ => offset,
        };
        let last = self.ramp.len() - 1;
        let index = (within * (last - 2) as f32 + 2.0).max(1.0).min(last as f32);
        let index =
            within.simd_eq(within).select(index, Lanes::splat(simd, 0.0)).to_int::<i32x16<S>>().to_array();
        let mut colors = [[0; 4]; LANES];
        for lane in 0..LANES {
            colors[lane] = self.ramp[(index[lane] as usize).min(last)];
        }
        colors
    }
}

/// The offsets of some points along a gradient. One that the gradient does not reach has NaN.
#[inline(always)]
fn offsets<S: Simd>(geometry: Geometry, x: Lanes<S>, y: Lanes<S>) -> Lanes<S> {
    match geometry {
        Geometry::Linear { from, to } => {
            let slope = (to - from) * (1.0 / (to - from).dot(to - from));
            (x - from.x) * slope.x + (y - from.y) * slope.y
        }
        Geometry::Radial { from, from_radius, to, to_radius } => {
            circle_offsets(x - from.x, y - from.y, to - from, from_radius, to_radius - from_radius)
        }
        Geometry::Sweep { centre, from, to } => {
            (clockwise_turns(x - centre.x, y - centre.y) - from) * (1.0 / (to - from))
        }
    }
}

/// The greatest t for which the circle round `t * way` with radius `radius + t * growth` passes through each point.
/// That radius must not be negative.
#[inline(always)]
fn circle_offsets<S: Simd>(x: Lanes<S>, y: Lanes<S>, way: Point, radius: f32, growth: f32) -> Lanes<S> {
    // The equation is a t² - 2 b t + c = 0.
    let a = way.dot(way) - growth * growth;
    let b = x * way.x + y * way.y + radius * growth;
    let c = x * x + y * y - radius * radius;
    let none = Lanes::splat(x.simd, f32::NAN);
    if a.abs() <= TOUCHING * (way.dot(way) + growth * growth) {
        let only = c / (b * 2.0);
        return ((only * growth + radius).simd_ge(0.0)).select(only, none);
    }
    let middle = b * (1.0 / a);
    let spread = (b * b - c * a).sqrt() * (1.0 / a.abs());
    let greater = middle + spread;
    let lesser = middle - spread;
    let otherwise = (lesser * growth + radius).simd_ge(0.0).select(lesser, none);
    (greater * growth + radius).simd_ge(0.0).select(greater, otherwise)
}

/// The direction of each point from the origin, from 0 to 1. A polynomial gives the same bits on every platform.
#[inline(always)]
fn clockwise_turns<S: Simd>(x: Lanes<S>, y: Lanes<S>) -> Lanes<S> {
    // Abramowitz and Stegun's 4.4.47, which is within 1e-5 of the arc tangent from 0 to 1.
    const COEFFICIENTS: [f32; 5] = [0.020_835_1, -0.085_133, 0.180_141, -0.330_299_5, 0.999_866];
    let tangent = x.abs().min(y.abs()) / x.abs().max(y.abs()).max(f32::MIN_POSITIVE);
    let mut sum = Lanes::splat(x.simd, 0.0);
    for coefficient in COEFFICIENTS {
        sum = sum * tangent * tangent + coefficient / TAU;
    }
    let octant = sum * tangent;
    let quadrant = y.abs().simd_gt(x.abs()).select(-octant + 0.25, octant);
    let half = x.simd_lt(0.0).select(-quadrant + 0.5, quadrant);
    y.simd_gt(0.0).select(-half + 1.0, half)
}
