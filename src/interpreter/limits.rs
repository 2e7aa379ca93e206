//! Bounds on what a font's programs may use.

/// Instructions in one run. FreeType's bound; the longest real `prep` takes under a tenth of it.
pub const MAX_STEPS: u32 = 1_000_000;
/// Points that one run may visit in the instructions that sweep a whole contour or zone, which count as
/// one step each. It allows sixteen sweeps of the largest outline.
pub const MAX_SWEPT_POINTS: usize = 16 * MAX_POINTS;
/// Bytes that one run may pass over in branches not taken: sixty-four times the largest glyph program.
pub const MAX_SKIPPED_BYTES: usize = 64 << 16;
/// Nested calls. FreeType's bound, so a deeper program fails there too.
pub const MAX_CALL_DEPTH: usize = 32;
/// Points in a glyph, which instructions number in 16 bits.
pub const MAX_POINTS: usize = 0xFFFF;
/// Control values, which instructions push as 16-bit numbers.
pub const MAX_CONTROL_VALUES: usize = 1 << 16;
/// Points that one instruction may take after SLOOP. FreeType lowers a greater count to this.
pub const MAX_LOOP_COUNT: i32 = 0xFFFF;
/// Many fonts understate their stack, so FreeType adds this much.
pub const SPARE_STACK: usize = 32;
/// FreeType adds this many points to the twilight zone that a font declares, as it adds phantom points to a glyph.
pub const SPARE_TWILIGHT_POINTS: usize = 4;
/// FreeType allows this many functions whatever the font declares.
pub const MIN_FUNCTIONS: u16 = 64;

/// How often a run may jump backwards, and how often it may repeat a function. These are FreeType's
/// figures: a program that exceeds them fails there. `points` is zero outside glyph programs.
pub fn max_repeats(points: usize, control_values: usize) -> usize {
    match points {
        0 => 300 + 22 * control_values,
        _ => (10 * points).max(50) + (control_values / 10).max(50),
    }
}
