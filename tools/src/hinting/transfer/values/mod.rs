//! The second step of a transfer: finds the target's control values.
//!
//! Each drafted hint that names a value is a *use* of it, and measures a position or a length in both fonts. `estimate`
//! moves each value as its uses moved. The estimates are written into a lone source's Control Program (`apply`), or
//! those of several sources become a new one (`merge`). `settle` does all this, and then revises the hints that do not
//! suit their values. `inheritance` checks the result at text sizes, and `masters` repeats the estimate across a
//! variable font.

mod apply;
mod deltas;
mod entries;
mod estimate;
mod inheritance;
mod late_steps;
mod masters;
mod merge;
mod outliers;
mod pixels;
mod settle;
mod stems;
mod target;
mod uses;

pub use inheritance::limit_inheritance;
pub use late_steps::LateSteps;
pub use masters::vary;
pub use pixels::{Prep, ValuePixels};
pub use settle::settle;
pub use target::{TargetValues, ValueRecord};
