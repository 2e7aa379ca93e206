//! Particles, level sets, morphs and motion blur.

use super::design::read_transform;
use super::field::{gfld_field, read_field};
use super::image::gfld_image;
use super::pointers::*;
use super::render::{gfld_render_options, read_render_options};
use super::status::{Exclusive, gfld_status, guard};
use super::values::{gfld_point, gfld_rect, gfld_transform};
use crate::error::Result;
use crate::memory;
use crate::motion::{LevelSet, LevelSetOptions, ParticleOptions, Particles, Vortex, morph, render_blurred};
use crate::shape::Point;

/// A swarm of particles. It changes, so it belongs to one thread at a time.
pub struct gfld_particles(Exclusive<Particles>);

/// A shape whose edge moves. It changes, so it belongs to one thread at a time.
pub struct gfld_level_set(Exclusive<LevelSet>);

/// What moves particles.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_particle_options {
    pub struct_size: u32,
    /// They close their distance to the ink this many times a second, up to 60. At zero it is an obstacle.
    pub attraction: f32,
    /// In units a second. Particles that it carries out of their area come back on the other side.
    pub wind: gfld_point,
    /// How many times a second their velocity catches up with what moves them. The default is 8.
    pub drag: f32,
    /// The speed of their random wandering.
    pub jitter: f32,
    /// Those within the clearance are pushed out of it, and close the gap this many times a second, up to 60. The wind
    /// then flows round the clearance, and an attraction draws them only as far as its rim.
    pub repulsion: f32,
    /// How far from the ink the repulsion reaches. The default is 0.1.
    pub clearance: f32,
}

impl Default for gfld_particle_options {
    fn default() -> Self {
        let ParticleOptions { attraction, wind, drag, jitter, repulsion, clearance } =
            ParticleOptions::default();
        Self { struct_size: 0, attraction, wind: wind.into(), drag, jitter, repulsion, clearance }
    }
}

/// What moves the edge of a level set. Speeds are in units a second.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct gfld_level_set_options {
    pub struct_size: u32,
    /// How fast the edge moves outwards. Negative erodes.
    pub growth: f32,
    /// How fast the ink runs down. It keeps its area and spreads over the floor.
    pub melting: f32,
    /// How much these speeds vary from place to place, from 0 to 1.
    pub roughness: f32,
    /// Makes the area a fluid, in which the ink is pulled down at this acceleration. Negative rises.
    pub weight: f32,
    /// How fast the fluid's swirls spread and die, in square units a second.
    pub viscosity: f32,
}

/// A swirl. What is `r` from its centre goes round at `spin * (1 - r^2 / radius^2)^2`, and beyond the radius all is
/// still.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct gfld_vortex {
    pub centre: gfld_point,
    pub radius: f32,
    /// In radians a second, anticlockwise, up to 40.
    pub spin: f32,
}

unsafe fn read_vortices(vortices: *const gfld_vortex, stride: usize, count: usize) -> Result<Vec<Vortex>> {
    let given = read_records(vortices, stride, count, "vortices")?;
    memory::collect(
        given.into_iter().map(|vortex| Vortex::new(vortex.centre.into(), vortex.radius, vortex.spin)),
    )
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_particle_options_init(
    options: *mut gfld_particle_options,
    size: usize,
) -> gfld_status {
    init_options(options, size)
}

/// Scatters particles at rest over an area.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_particles_new(
    count: usize,
    area: *const gfld_rect,
    seed: u64,
    particles: *mut *mut gfld_particles,
) -> gfld_status {
    construct(particles, || {
        Ok(gfld_particles(Exclusive::new(Particles::new(count, (*borrow(area, "area")?).into(), seed)?)))
    })
}

/// Lets time pass near the ink of a field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_particles_step(
    particles: *mut gfld_particles,
    field: *const gfld_field,
    options: *const gfld_particle_options,
    seconds: f32,
) -> gfld_status {
    guard(|| {
        let gfld_particle_options { attraction, wind, drag, jitter, repulsion, clearance, .. } =
            read_options(options, "the options")?;
        let options = ParticleOptions { attraction, wind: wind.into(), drag, jitter, repulsion, clearance };
        borrow_mut(particles, "particles")?
            .0
            .change(|particles| particles.step(read_field(field)?, &options, seconds))
    })
}

/// Lists where the particles are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_particles_get_positions(
    particles: *const gfld_particles,
    positions: *mut gfld_point,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        let found = borrow(particles, "particles")?.0.get()?.positions();
        write_array(found.iter().map(|&position| position.into()), positions, capacity, count)
    })
}

/// Makes the field of a disc round each particle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_from_particles(
    particles: *const gfld_particles,
    radius: f32,
    field: *mut *mut gfld_field,
) -> gfld_status {
    construct(field, || borrow(particles, "particles")?.0.get()?.field(radius).map(gfld_field))
}

/// Frees a swarm.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_particles_free(particles: *mut gfld_particles) {
    destroy(particles);
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_level_set_options_init(
    options: *mut gfld_level_set_options,
    size: usize,
) -> gfld_status {
    init_options(options, size)
}

/// Starts from a field's ink. It stays inside `area`, whose bottom is the floor and whose longer side is
/// divided into `cells`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_level_set_new(
    field: *const gfld_field,
    area: *const gfld_rect,
    cells: u32,
    seed: u64,
    level_set: *mut *mut gfld_level_set,
) -> gfld_status {
    construct(level_set, || {
        Ok(gfld_level_set(Exclusive::new(LevelSet::new(
            read_field(field)?,
            (*borrow(area, "area")?).into(),
            cells,
            seed,
        )?)))
    })
}

/// Lets time pass.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_level_set_step(
    level_set: *mut gfld_level_set,
    options: *const gfld_level_set_options,
    seconds: f32,
) -> gfld_status {
    guard(|| {
        let gfld_level_set_options { growth, melting, roughness, weight, viscosity, .. } =
            read_options(options, "the options")?;
        borrow_mut(level_set, "level_set")?.0.change(|set| {
            set.step(&LevelSetOptions { growth, melting, roughness, weight, viscosity }, seconds)
        })
    })
}

/// Sets the vortices that carry the ink from now on, keeping its area. They stay as they are, and may carry it out of
/// the level set's area.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_level_set_set_vortices(
    level_set: *mut gfld_level_set,
    vortices: *const gfld_vortex,
    stride: usize,
    count: usize,
) -> gfld_status {
    guard(|| {
        let vortices = read_vortices(vortices, stride, count)?;
        borrow_mut(level_set, "level_set")?.0.change(|set| set.set_vortices(&vortices))
    })
}

/// Makes the level set's area a fluid between four walls, and adds the motion of these vortices to it. The fluid then
/// moves by itself, and carries the ink.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_level_set_stir(
    level_set: *mut gfld_level_set,
    vortices: *const gfld_vortex,
    stride: usize,
    count: usize,
) -> gfld_status {
    guard(|| {
        let vortices = read_vortices(vortices, stride, count)?;
        borrow_mut(level_set, "level_set")?.0.change(|set| set.stir(&vortices))
    })
}

/// Makes a field of the ink as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_from_level_set(
    level_set: *const gfld_level_set,
    field: *mut *mut gfld_field,
) -> gfld_status {
    construct(field, || Ok(gfld_field(borrow(level_set, "level_set")?.0.get()?.field())))
}

/// Frees a level set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_level_set_free(level_set: *mut gfld_level_set) {
    destroy(level_set);
}

/// Makes the shape that is `share` of the way from one field to another, whatever their holes and parts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_morphed(
    start: *const gfld_field,
    end: *const gfld_field,
    share: f32,
    field: *mut *mut gfld_field,
) -> gfld_status {
    construct(field, || morph(&borrow(start, "start")?.0, &borrow(end, "end")?.0, share).map(gfld_field))
}

/// Makes an image of a field's mean coverage while it moves from one place to another. The places apply before
/// the options' transform.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_image_new_blurred(
    field: *const gfld_field,
    options: *const gfld_render_options,
    x: f32,
    y: f32,
    start: *const gfld_transform,
    end: *const gfld_transform,
    image: *mut *mut gfld_image,
) -> gfld_status {
    construct(image, || {
        let start = read_transform(start, "start")?;
        let end = read_transform(end, "end")?;
        render_blurred(read_field(field)?, &read_render_options(options)?, Point::new(x, y), &start, &end)
            .and_then(gfld_image::holding)
    })
}
