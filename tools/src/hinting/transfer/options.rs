//! The choices that the caller of a transfer makes.

#[derive(Clone, Copy)]
pub struct Options {
    /// Write Talk for what the sources leave unfitted.
    pub generates: bool,
}
