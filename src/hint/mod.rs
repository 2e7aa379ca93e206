//! Auto-hinting.

mod warp;

pub(crate) use warp::Warp;
