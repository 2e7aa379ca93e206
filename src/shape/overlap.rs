//! Finds the true boundary of the ink among contours that cross.
//!
//! linesweeper sometimes fails its own assertions, and sometimes misses a crossing where edges line up exactly. Both
//! depend on the direction of the sweep, so a result counts only once a sweep in another direction agrees with it.

use super::contours::{PerRing, ring_area};
use super::nesting::{Rings, Role};
use super::{Contours, FillRule, Path};
use crate::error::{Result, ensure, error};
use crate::limits::MAX_OVERLAPPING_SEGMENTS;
use kurbo::{Affine, BezPath, Shape};
use linesweeper::topology::Topology;

const SIDEWAYS: Affine = Affine::new([0.0, 1.0, 1.0, 0.0, 0.0, 0.0]);
const SLANTED: Affine = Affine::new([0.96, 0.28, 0.28, -0.96, 0.0, 0.0]);

/// One way to sweep a path.
struct Attempt {
    /// The path is reflected by this before the sweep, and again after it.
    mirror: Affine,
    tolerance_factor: f32,
}

const ATTEMPTS: [Attempt; 8] = [
    Attempt { mirror: Affine::IDENTITY, tolerance_factor: 1.0 },
    Attempt { mirror: SIDEWAYS, tolerance_factor: 1.0 },
    Attempt { mirror: Affine::FLIP_Y, tolerance_factor: 1.0 },
    Attempt { mirror: SLANTED, tolerance_factor: 1.0 },
    Attempt { mirror: Affine::IDENTITY, tolerance_factor: 3.7 },
    Attempt { mirror: SIDEWAYS, tolerance_factor: 3.7 },
    Attempt { mirror: Affine::FLIP_Y, tolerance_factor: 17.3 },
    Attempt { mirror: SLANTED, tolerance_factor: 17.3 },
];

/// Two sweeps agree if their outlines are this many tolerances apart on average.
const AGREEMENT: f64 = 8.0;

struct SweptContour {
    path: BezPath,
    /// Whether the ink is inside it.
    is_outer: bool,
}

impl SweptContour {
    /// What it adds to the area of the ink.
    fn ink_area(&self) -> f64 {
        let area = self.path.area().abs();
        if self.is_outer { area } else { -area }
    }
}

/// What one sweep found.
struct Boundary {
    contours: Vec<SweptContour>,
    area: f64,
    tolerance: f32,
}

impl Boundary {
    /// Sweeps a path once, or gives `None` if linesweeper fails.
    fn swept(path: &BezPath, rule: FillRule, mirror: Affine, tolerance: f32) -> Option<Self> {
        let sweep = || {
            let topology = Topology::<i32>::from_path(&(mirror * path), tolerance.into()).ok()?;
            Some(topology.contours(|&winding| rule.fills(winding)))
        };
        let found = crate::barrier::catch(sweep).ok()??.into_contours();
        let contours: Vec<_> = found
            .map(|contour| SweptContour { path: mirror * contour.path, is_outer: contour.outer })
            .collect();
        Some(Self { area: contours.iter().map(SweptContour::ink_area).sum(), contours, tolerance })
    }
}

/// Sweeps until two results have nearly the same area, and gives the earlier of them.
fn agreed_boundary(rings: &Contours, rule: FillRule, tolerance: f32) -> Option<Boundary> {
    // The sweep is given our monotonic quadratics. It is less reliable on cubics, which can loop or nearly have a cusp.
    let path = rings.to_path().to_kurbo();
    let length: f64 = rings.segments.iter().map(|segment| f64::from(segment.chord().length())).sum();
    let mut earlier: Vec<Boundary> = Vec::new();
    for Attempt { mirror, tolerance_factor } in ATTEMPTS {
        let Some(found) = Boundary::swept(&path, rule, mirror, tolerance * tolerance_factor) else {
            continue;
        };
        let slack = AGREEMENT * f64::from(found.tolerance) * length;
        match earlier.iter().position(|other| (other.area - found.area).abs() <= slack) {
            Some(place) => return Some(earlier.swap_remove(place)),
            None => earlier.push(found),
        }
    }
    None
}

/// Cuts rings at their crossings and keeps the boundary of the ink, to within `tolerance`.
pub(super) fn remove_overlaps(rings: &Contours, rule: FillRule, size: f32, tolerance: f32) -> Result<Rings> {
    ensure!(
        rings.segments.len() <= MAX_OVERLAPPING_SEGMENTS,
        LimitExceeded,
        "overlapping contours have more than {MAX_OVERLAPPING_SEGMENTS} segments"
    );
    let Boundary { contours: found, tolerance, .. } = agreed_boundary(rings, rule, tolerance)
        .ok_or_else(|| error!(Internal, "the overlaps of this outline could not be removed"))?;

    let mut contours = Contours::default();
    let mut roles = PerRing::new();
    for SweptContour { path, is_outer } in found {
        // Merging points at several tolerances removes the hooks that the sweep leaves at crossings.
        let cleaned = Contours::from_path(&Path::from_kurbo(path.iter()), size, 4.0 * tolerance)?;
        for ring in cleaned.rings() {
            let length: f32 = ring.iter().map(|segment| segment.chord().length()).sum();
            let area = ring_area(ring);
            // A ring that is no wider than the tolerance allows is a sliver, and is dropped.
            if area.abs() > 2.0 * tolerance * length {
                roles.push(if (area > 0.0) == is_outer { Role::Keep } else { Role::Reverse });
                contours.add_ring(ring);
            }
        }
        contours.check_size()?;
    }
    Ok(Rings { contours, roles })
}
