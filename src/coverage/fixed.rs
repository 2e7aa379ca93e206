//! The fixed-point numbers in which areas are summed. Whole numbers add up to the same in any order.

pub(super) const FRACTION_BITS: u32 = 12;
/// The steps in a pixel's side, and in its full coverage. Sixteen bits then hold eight layers of ink.
pub(super) const FULL: i32 = 1 << FRACTION_BITS;
/// One step, in pixels.
pub(super) const STEP: f32 = 1.0 / FULL as f32;
/// Within 1,024 of this, an `f32` holds every whole step and nothing between them.
pub(super) const BIAS: f32 = (3 << (22 - FRACTION_BITS)) as f32;
