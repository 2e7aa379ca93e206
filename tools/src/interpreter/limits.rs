//! Bounds on what a font's programs may use.

use read_fonts::tables::maxp::Maxp;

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
/// Nested composites. Real fonts stay under five, and a glyph that contains itself ends here.
pub const MAX_COMPONENT_DEPTH: usize = 16;
/// Components of a glyph at all depths together, so that nesting cannot multiply the work.
pub const MAX_COMPONENTS: usize = 1024;
/// Control values, which instructions push as 16-bit numbers.
pub const MAX_CONTROL_VALUES: usize = 1 << 16;
/// Many fonts understate their stack, so FreeType adds this much.
pub const SPARE_STACK: usize = 32;
/// FreeType gives the twilight zone phantom points too.
pub const SPARE_TWILIGHT_POINTS: usize = 4;
/// FreeType allows this many functions whatever the font declares.
pub const MIN_FUNCTIONS: u16 = 64;

/// The room that a font declares in `maxp`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Limits {
    pub stack: u16,
    pub storage: u16,
    pub twilight_points: u16,
    pub functions: u16,
    /// Instruction definitions.
    pub instructions: u16,
}

impl Limits {
    /// Room for any ordinary program, for use before `maxp` is written.
    pub const GENEROUS: Self =
        Self { stack: 8192, storage: 256, twilight_points: 64, functions: 1024, instructions: 16 };

    pub(super) fn declared_in(maxp: &Maxp) -> Self {
        Self {
            stack: maxp.max_stack_elements().unwrap_or(0),
            storage: maxp.max_storage().unwrap_or(0),
            twilight_points: maxp.max_twilight_points().unwrap_or(0),
            functions: maxp.max_function_defs().unwrap_or(0),
            instructions: maxp.max_instruction_defs().unwrap_or(0),
        }
    }
}

/// How often a run may jump backwards, and how often it may repeat a function. These are FreeType's
/// figures: a program that passes them fails there.
pub fn max_repeats(points: usize, control_values: usize) -> usize {
    match points {
        0 => 300 + 22 * control_values,
        _ => (10 * points).max(50) + (control_values / 10).max(50),
    }
}
