//! A glyph's outline, cut loose from its present bearings.
//!
//! It is moved by whole font units to start at zero. The same shape thus gives the same bits wherever it stood, and
//! spacing a font again changes nothing.

use crate::error::{Result, optional};
use crate::font::Typeface;
use crate::memory;
use crate::profile::{Silhouette, flattened};
use crate::shape::{Command, Path, Point};

/// Coordinates are rounded to this many steps in a font unit, which undoes the rounding of their division by the em.
const UNIT_STEPS: f32 = 64.0;

/// A glyph that has ink. Lengths are in ems.
pub(super) struct Drawing {
    /// Its advance is zero, so a bearing on the right is minus the ink's x.
    pub silhouette: Silhouette,
    /// The x of the leftmost and of the rightmost ink.
    pub left: f32,
    pub right: f32,
}

/// Where a glyph's advance starts and ends, in whole font units along its [`Drawing`].
#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub origin: f32,
    pub end: f32,
}

impl Drawing {
    /// A glyph that is blank or damaged has none.
    pub fn new(face: &Typeface, glyph: u32) -> Result<Option<Self>> {
        let Some(outline) = optional(face.outline(glyph))? else { return Ok(None) };
        let em = face.units_per_em();
        let units = |x: f32| (x * em * UNIT_STEPS).round() / UNIT_STEPS;
        let points = outline.commands().iter().flat_map(|command| command.points());
        let start = points.map(|point| units(point.x)).fold(f32::INFINITY, f32::min).floor();
        memory::check_room(outline.commands().len(), size_of::<Command>())?;
        let mut moved = Path::with_capacity(outline.commands().len());
        for command in outline.commands() {
            moved.push(command.map(|point| Point::new((units(point.x) - start) / em, point.y)));
        }
        let bounds = moved.bounds();
        if !(bounds.x_min < bounds.x_max && bounds.y_min < bounds.y_max) {
            return Ok(None);
        }
        let drawing = Self { silhouette: flattened(&moved, 0.0)?, left: bounds.x_min, right: bounds.x_max };
        Ok(Some(drawing).filter(|drawing| !drawing.silhouette.is_empty()))
    }
}
