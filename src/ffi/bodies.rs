//! Collision, and worlds of rigid and soft bodies.

use super::design::read_transform;
use super::field::{gfld_field, read_field};
use super::pointers::*;
use super::status::{Exclusive, gfld_status, guard};
use super::values::{gfld_point, gfld_transform, mirror};
use crate::error::Result;
use crate::motion::{BodyOptions, Collider, Contact, World};
use crate::shape::Point;

/// A field that is ready for collision tests. It never changes, so threads may share it.
pub struct gfld_collider(Collider);

/// Bodies under gravity, between walls. It changes, so it belongs to one thread at a time.
pub struct gfld_world(Exclusive<World>);

/// The deepest place where two shapes overlap. It is all zero if they do not. Frozen.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct gfld_contact {
    pub point: gfld_point,
    /// The direction in which the second shape must move to get out there.
    pub normal: gfld_point,
    /// How far it must move.
    pub depth: f32,
}

mirror!(gfld_contact, Contact, point, normal, depth);

/// How a body starts, and what it is made of.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_body_options {
    pub struct_size: u32,
    /// Where the field's origin is put.
    pub position: gfld_point,
    /// Its turn about that origin, in radians anticlockwise.
    pub angle: f32,
    /// In units a second.
    pub velocity: gfld_point,
    /// In radians a second.
    pub spin: f32,
    /// From 0, rigid, to 1, like jelly.
    pub softness: f32,
    /// The share of its speed that it keeps in a collision. The default is 0.2.
    pub bounce: f32,
    /// From 0 to 2. The default is 0.5.
    pub friction: f32,
    /// 1 for an obstacle that never moves.
    pub is_fixed: u32,
}

impl Default for gfld_body_options {
    fn default() -> Self {
        let BodyOptions { position, angle, velocity, spin, softness, bounce, friction, .. } =
            BodyOptions::default();
        Self {
            struct_size: 0,
            position: position.into(),
            angle,
            velocity: velocity.into(),
            spin,
            softness,
            bounce,
            friction,
            is_fixed: 0,
        }
    }
}

unsafe fn read_world<'a>(world: *const gfld_world) -> Result<&'a World> {
    borrow(world, "world")?.0.get()
}

/// Prepares a field for collision tests.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_collider_new(
    field: *const gfld_field,
    collider: *mut *mut gfld_collider,
) -> gfld_status {
    construct(collider, || Collider::new(read_field(field)?).map(gfld_collider))
}

/// Finds where two shapes overlap. Their places may move, turn, mirror and scale evenly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_collider_get_contact(
    first: *const gfld_collider,
    first_place: *const gfld_transform,
    second: *const gfld_collider,
    second_place: *const gfld_transform,
    contact: *mut gfld_contact,
) -> gfld_status {
    guard(|| {
        let first_place = read_transform(first_place, "first_place")?;
        let second_place = read_transform(second_place, "second_place")?;
        let found =
            borrow(first, "first")?.0.contact(&first_place, &borrow(second, "second")?.0, &second_place)?;
        write(contact, "contact", found.map(Into::into).unwrap_or_default())
    })
}

/// Frees a collider.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_collider_free(collider: *mut gfld_collider) {
    destroy(collider);
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_body_options_init(options: *mut gfld_body_options, size: usize) -> gfld_status {
    init_options(options, size)
}

/// Makes an empty world. Gravity is in units a second squared, with y up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_world_new(
    gravity_x: f32,
    gravity_y: f32,
    world: *mut *mut gfld_world,
) -> gfld_status {
    construct(world, || Ok(gfld_world(Exclusive::new(World::new(Point::new(gravity_x, gravity_y))?))))
}

/// Adds an endless wall through a point. Bodies stay on the side that the normal points to.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_world_add_wall(
    world: *mut gfld_world,
    x: f32,
    y: f32,
    normal_x: f32,
    normal_y: f32,
) -> gfld_status {
    guard(|| {
        borrow_mut(world, "world")?
            .0
            .change(|world| world.add_wall(Point::new(x, y), Point::new(normal_x, normal_y)))
    })
}

/// Adds a body with the shape of a field, and gives its number. Bodies are numbered from zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_world_add_body(
    world: *mut gfld_world,
    field: *const gfld_field,
    options: *const gfld_body_options,
    body: *mut u32,
) -> gfld_status {
    guard(|| {
        let gfld_body_options {
            position, angle, velocity, spin, softness, bounce, friction, is_fixed, ..
        } = read_options(options, "the options")?;
        let position = position.into();
        let velocity = velocity.into();
        let is_fixed = flag(is_fixed, "is_fixed")?;
        let options = BodyOptions { position, angle, velocity, spin, softness, bounce, friction, is_fixed };
        write(body, "body", 0)?;
        let number =
            borrow_mut(world, "world")?.0.change(|world| world.add_body(read_field(field)?, &options))?;
        write(body, "body", number as u32)
    })
}

/// Lets time pass. A long step is as stable as many short ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_world_step(world: *mut gfld_world, seconds: f32) -> gfld_status {
    guard(|| borrow_mut(world, "world")?.0.change(|world| world.step(seconds)))
}

/// Gives the transform from a body's own field to the world. It leaves dents out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_world_get_place(
    world: *const gfld_world,
    body: u32,
    place: *mut gfld_transform,
) -> gfld_status {
    guard(|| write(place, "place", read_world(world)?.place(body as usize)?.into()))
}

/// Gives the bodies' energy of motion, of height above the origin and of dents, at a density of one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_world_get_energy(world: *const gfld_world, energy: *mut f32) -> gfld_status {
    guard(|| write(energy, "energy", read_world(world)?.energy()))
}

/// Makes a body's field where it is, dents included.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_from_body(
    world: *const gfld_world,
    body: u32,
    field: *mut *mut gfld_field,
) -> gfld_status {
    construct(field, || read_world(world)?.field(body as usize).map(gfld_field))
}

/// Frees a world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_world_free(world: *mut gfld_world) {
    destroy(world);
}
