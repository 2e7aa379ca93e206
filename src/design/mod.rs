//! New fields from old: pen strokes, set operations, offsets, deformations and components.
//!
//! Every result is a [`Field`], to be drawn, traced or combined again. Operations that need true distances
//! rebuild an operand that holds only a bound, or too short a range.

mod combine;
mod components;
mod fitted;
mod lattice;
mod nib;
mod stroke;

pub use combine::{Operation, combine, offset, union};
pub use components::{Components, Part, Source};
pub use lattice::Lattice;
pub use nib::{Nib, NibShape};
pub use stroke::{Stroke, StrokePoint};

use crate::error::Result;
use crate::field::{ExactField, Field, SharedField};
use crate::limits::MAX_TRACE_CELLS;
use crate::memory;
use crate::shape::{FillRule, Path, Shape, Transform};
use crate::trace::{TraceOptions, trace};
use std::borrow::Cow;
use std::sync::Arc;

/// A field is rebuilt to this share of its stroke width, within these shares of its size.
const STROKE_TOLERANCE: f32 = 1.0 / 128.0;
const SIZE_TOLERANCES: (f32, f32) = (2.0 / MAX_TRACE_CELLS as f32, 1.0 / 1024.0);

pub(crate) fn exact(path: &Path) -> Result<ExactField> {
    ExactField::try_new(Shape::new(path, FillRule::NonZero)?)
}

/// The field itself if it is exact, or else the exact field of its traced outline.
pub(crate) fn exact_form(field: &dyn Field) -> Result<Cow<'_, ExactField>> {
    if let Some(exact) = field.as_exact() {
        // Whoever asks for it copies it or its outline, and may keep that.
        memory::check_room_to_keep(2 * exact.memory())?;
        return Ok(Cow::Borrowed(exact));
    }
    let info = field.info();
    let side = info.bounds.longer_side().max(0.0);
    let wanted = (info.stroke_width * STROKE_TOLERANCE).max(0.25 * info.error).min(side * SIZE_TOLERANCES.1);
    let tolerance = wanted.max(side.max(info.bounds.magnitude() / 8.0) * SIZE_TOLERANCES.0);
    Ok(Cow::Owned(exact(&trace(field, &TraceOptions { tolerance, ..TraceOptions::default() })?)?))
}

/// The exact field of a field's outline, traced to within 1/1024 of its size. It holds true distances at
/// any range, and is as quick to read as one glyph.
pub fn rebuild(field: &SharedField) -> Result<SharedField> {
    Ok(match exact_form(&**field)? {
        Cow::Borrowed(_) => field.clone(),
        Cow::Owned(exact) => Arc::new(exact),
    })
}

/// The field moved by any transform that can be inverted.
pub fn transform(field: &SharedField, transform: &Transform) -> Result<SharedField> {
    if *transform == Transform::IDENTITY {
        return Ok(field.clone());
    }
    transform.inverse()?;
    Ok(Arc::new(exact(&exact_form(&**field)?.shape().to_path().transformed(transform))?))
}

/// The field bent by a lattice.
pub fn deform(field: &dyn Field, lattice: &Lattice) -> Result<SharedField> {
    Ok(Arc::new(exact(&lattice.bend(exact_form(field)?.shape())?)?))
}
