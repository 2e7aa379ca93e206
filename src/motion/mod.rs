//! Fields in motion: collision, bodies, particles, level sets and the flows that carry them, morphs and motion blur.
//!
//! Time is in seconds and lengths are in the fields' units, with y up. A step of any length is cut into
//! substeps that are short enough to be stable. The same steps and seed give the same result.

mod blur;
mod body;
mod collision;
mod current;
mod discs;
mod fluid;
mod front;
mod level_set;
mod morph;
mod particles;
mod poisson;
mod solver;
mod vortex;
mod world;

pub use blur::render_blurred;
pub use body::BodyOptions;
pub use collision::{Collider, Contact};
pub use level_set::{LevelSet, LevelSetOptions};
pub use morph::morph;
pub use particles::{ParticleOptions, Particles};
pub use vortex::Vortex;
pub use world::World;

use crate::error::{Result, check_range};
use crate::limits::MAX_TIME_STEP;

/// How many equal substeps of at most `longest` make up a step, and their length.
fn substeps(seconds: f32, longest: f32) -> Result<(usize, f32)> {
    check_range("the time step", seconds, 0.0, MAX_TIME_STEP)?;
    // The allowance keeps rounding from adding a substep to a step that divides evenly.
    let count = (seconds / longest * 0.9999).ceil().max(1.0);
    Ok((if seconds > 1e-9 { count as usize } else { 0 }, seconds / count))
}
