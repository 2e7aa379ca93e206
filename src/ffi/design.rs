//! Strokes, set operations, offsets, deformations and components.

use super::field::{gfld_field, read_field};
use super::path::{gfld_path, read_path};
use super::pointers::*;
use super::status::{Exclusive, gfld_status, guard};
use super::values::{gfld_point, gfld_rect, gfld_transform, mirror};
use crate::design::{self, Components, Lattice, Nib, NibShape, Operation, Part, Source, Stroke, StrokePoint};
use crate::error::{Result, ensure};
use crate::memory;
use crate::shape::{Point, Transform};
use std::ffi::c_char;

/// The ink of either.
pub const GFLD_OPERATION_UNION: u32 = 0;
/// The ink of both.
pub const GFLD_OPERATION_INTERSECTION: u32 = 1;
/// The ink of the first where the second has none.
pub const GFLD_OPERATION_DIFFERENCE: u32 = 2;
/// A union with fillets, which reach about the radius from where the two meet.
pub const GFLD_OPERATION_BLEND: u32 = 3;

/// A circle, or an ellipse if it is thinner than it is wide.
pub const GFLD_NIB_ROUND: u32 = 0;
/// A square, or the rectangle of a broad-edged pen.
pub const GFLD_NIB_SQUARE: u32 = 1;
const NIBS: [(u32, NibShape); 2] = [(GFLD_NIB_ROUND, NibShape::Round), (GFLD_NIB_SQUARE, NibShape::Square)];

/// Named parts that are defined once and used in many glyphs. It changes, so it belongs to one thread at a time.
pub struct gfld_components(Exclusive<Components>);

/// The pen that draws a stroke.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_stroke_options {
    pub struct_size: u32,
    /// A `GFLD_NIB_` value.
    pub nib: u32,
    /// The nib's thickness as a share of its width, from 0.01 to the default, 1.
    pub thickness: f32,
    /// The share of the stroke's length that is drawn. The default is 1.
    pub written: f32,
    /// How far a stroke through points may pass from them. The default is 0, which passes through each.
    pub tolerance: f32,
}

impl Default for gfld_stroke_options {
    fn default() -> Self {
        Self { struct_size: 0, nib: GFLD_NIB_ROUND, thickness: 1.0, written: 1.0, tolerance: 0.0 }
    }
}

/// One sample from a tablet or a mouse. Frozen.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_stroke_point {
    pub position: gfld_point,
    /// Multiplies the nib's width.
    pub pressure: f32,
    /// In radians anticlockwise from level.
    pub angle: f32,
}

mirror!(gfld_stroke_point, StrokePoint, position, pressure, angle);

/// One part of a component: a field, or else another component. It is only read during the call.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_component_part {
    pub field: *const gfld_field,
    /// The name of a component, in UTF-8.
    pub component: *const c_char,
    pub component_length: usize,
    /// Where it is put.
    pub transform: gfld_transform,
    /// A `GFLD_OPERATION_` value: how it changes the parts before it.
    pub operation: u32,
    /// The radius of a blend.
    pub radius: f32,
}

impl Default for gfld_component_part {
    fn default() -> Self {
        let field = std::ptr::null();
        let component = std::ptr::null();
        let transform = Transform::IDENTITY.into();
        Self {
            field,
            component,
            component_length: 0,
            transform,
            operation: GFLD_OPERATION_UNION,
            radius: 0.0,
        }
    }
}

fn read_operation(operation: u32, radius: f32) -> Result<Operation> {
    choice(
        operation,
        "operation",
        &[
            (GFLD_OPERATION_UNION, Operation::Union),
            (GFLD_OPERATION_INTERSECTION, Operation::Intersection),
            (GFLD_OPERATION_DIFFERENCE, Operation::Difference),
            (GFLD_OPERATION_BLEND, Operation::Blend(radius)),
        ],
    )
}

pub(super) unsafe fn read_transform(transform: *const gfld_transform, name: &str) -> Result<Transform> {
    Ok((*borrow(transform, name)?).into())
}

unsafe fn draw_stroke(stroke: &Stroke, options: *const gfld_stroke_options) -> Result<gfld_field> {
    let gfld_stroke_options { nib, thickness, written, .. } = read_options(options, "the options")?;
    let shape = choice(nib, "nib", &NIBS)?;
    stroke.up_to(written)?.draw(&Nib::new(shape, thickness)).map(gfld_field)
}

unsafe fn read_part(part: &gfld_component_part) -> Result<Part> {
    ensure!(
        part.field.is_null() != part.component.is_null(),
        InvalidArgument,
        "a part needs either a field or a component"
    );
    let source = match part.field.as_ref() {
        Some(field) => Source::Field(field.0.clone()),
        None => {
            let name = text(part.component, part.component_length, "the part's component")?;
            memory::check_room_to_keep(name.len().max(size_of::<String>()))?;
            Source::Component(name.to_owned())
        }
    };
    Ok(Part::new(source, part.transform.into(), read_operation(part.operation, part.radius)?))
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_stroke_options_init(
    options: *mut gfld_stroke_options,
    size: usize,
) -> gfld_status {
    init_options(options, size)
}

/// Draws a stroke along a path. The widths, and the angles in radians, are spread evenly along its length and
/// joined smoothly. Each needs at least one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_stroke_along(
    path: *const gfld_path,
    widths: *const f32,
    width_count: usize,
    angles: *const f32,
    angle_count: usize,
    options: *const gfld_stroke_options,
    field: *mut *mut gfld_field,
) -> gfld_status {
    construct(field, || {
        let widths = slice(widths, width_count, "widths")?;
        let angles = slice(angles, angle_count, "angles")?;
        draw_stroke(&Stroke::along(read_path(path)?, widths, angles)?, options)
    })
}

/// Draws a smooth stroke through sampled points, with a nib that is `width` wide at a pressure of one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_stroke_through(
    points: *const gfld_stroke_point,
    count: usize,
    width: f32,
    options: *const gfld_stroke_options,
    field: *mut *mut gfld_field,
) -> gfld_status {
    construct(field, || {
        let points: Vec<StrokePoint> =
            memory::collect(slice(points, count, "points")?.iter().map(|&point| point.into()))?;
        let gfld_stroke_options { tolerance, .. } = read_options(options, "the options")?;
        draw_stroke(&Stroke::fitted(&points, width, tolerance)?, options)
    })
}

/// Changes the first field by the second. `operation` is a `GFLD_OPERATION_` value, and only a blend has a radius.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_combined(
    first: *const gfld_field,
    second: *const gfld_field,
    operation: u32,
    radius: f32,
    field: *mut *mut gfld_field,
) -> gfld_status {
    construct(field, || {
        design::combine(
            &borrow(first, "first")?.0,
            read_operation(operation, radius)?,
            &borrow(second, "second")?.0,
        )
        .map(gfld_field)
    })
}

/// Moves every edge outwards by `distance`, or inwards if it is negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_offset(
    field: *const gfld_field,
    distance: f32,
    result: *mut *mut gfld_field,
) -> gfld_status {
    construct(result, || design::offset(&borrow(field, "field")?.0, distance).map(gfld_field))
}

/// Moves a field by any transform that can be inverted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_transformed(
    field: *const gfld_field,
    transform: *const gfld_transform,
    result: *mut *mut gfld_field,
) -> gfld_status {
    construct(result, || {
        design::transform(&borrow(field, "field")?.0, &read_transform(transform, "transform")?)
            .map(gfld_field)
    })
}

/// Bends a field by a lattice of control points, which are spread evenly over `area` and then moved by `count`
/// offsets in rows of `columns` from the bottom.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_deformed(
    field: *const gfld_field,
    area: *const gfld_rect,
    columns: usize,
    offsets: *const gfld_point,
    count: usize,
    result: *mut *mut gfld_field,
) -> gfld_status {
    construct(result, || {
        let offsets: Vec<Point> =
            memory::collect(slice(offsets, count, "offsets")?.iter().map(|&offset| offset.into()))?;
        design::deform(read_field(field)?, &Lattice::new((*borrow(area, "area")?).into(), columns, &offsets)?)
            .map(gfld_field)
    })
}

/// Makes the exact field of any field's traced outline, which holds true distances at any range.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_rebuilt(
    field: *const gfld_field,
    result: *mut *mut gfld_field,
) -> gfld_status {
    construct(result, || design::rebuild(&borrow(field, "field")?.0).map(gfld_field))
}

/// Makes an empty set of components.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_components_new(components: *mut *mut gfld_components) -> gfld_status {
    construct(components, || Ok(gfld_components(Exclusive::new(Components::new()))))
}

/// Defines a component from parts that lie `stride` bytes apart, or replaces it. Those that it names need not
/// be defined yet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_components_define(
    components: *mut gfld_components,
    name: *const c_char,
    name_length: usize,
    parts: *const gfld_component_part,
    stride: usize,
    count: usize,
) -> gfld_status {
    guard(|| {
        let name = text(name, name_length, "name")?;
        let parts = memory::try_collect(
            read_records(parts, stride, count, "parts")?.iter().map(|part| read_part(part)),
        )?;
        borrow_mut(components, "components")?.0.change(|components| components.try_define(name, parts))
    })
}

/// Makes the field of a component as it is defined at this moment.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_from_component(
    components: *const gfld_components,
    name: *const c_char,
    name_length: usize,
    field: *mut *mut gfld_field,
) -> gfld_status {
    construct(field, || {
        borrow(components, "components")?.0.get()?.build(text(name, name_length, "name")?).map(gfld_field)
    })
}

/// Frees a set of components.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_components_free(components: *mut gfld_components) {
    destroy(components);
}
