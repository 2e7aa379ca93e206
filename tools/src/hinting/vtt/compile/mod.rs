//! Compiles VTT sources to instructions that place points where VTT's own do.

mod colour;
mod context;
mod deltas;
mod diagonal;
mod emitter;
mod font;
mod glyph;
mod prep;

use colour::Colour;
pub use context::{Context, FontProgram, function};
pub use deltas::{call_early_deltas, drop_value_deltas};
pub use font::{GlyphProblem, compile_font};
pub use glyph::GlyphCompiler;
use prep::compile_control;
pub use prep::shared_programs;

use super::assembly::{Assembler, Program};
use super::{Problem, Sources, Text};
use crate::sfnt::{Component, HintLimits, Hinting};
use anyhow::{Context as _, Result};

/// What VTT's functions need on top of a program's own pushes.
const STACK_FOR_FUNCTIONS: usize = 64;
/// The storage and twilight points that VTT's functions use.
const LEAST_STORAGE: u16 = 47;
const LEAST_TWILIGHT_POINTS: u16 = 16;

/// The instructions of one glyph.
#[derive(Clone, Default)]
pub struct GlyphCode {
    pub bytes: Vec<u8>,
    /// The most values that it pushes.
    pub pushed: usize,
}

impl GlyphCode {
    pub fn encode(program: &Program) -> Result<Self, Problem> {
        let bytes = program.encode()?;
        if bytes.len() > usize::from(u16::MAX) {
            return Err(Problem::new(0, "the glyph's instructions exceed 65,535 bytes"));
        }
        Ok(Self { bytes, pushed: program.pushed() })
    }

    /// Assembles a glyph's text, and gives the components that it defines too.
    pub fn assemble(text: &str) -> Result<(Self, Vec<Component>), Problem> {
        let (program, components) = Assembler::whole(text)?;
        Ok((Self::encode(&program)?, components))
    }
}

/// Puts compiled parts together, and records in `sources` the assembly and the limits that follow from them.
pub fn link(
    sources: &mut Sources,
    context: &Context,
    glyphs: Vec<GlyphCode>,
    axes: usize,
) -> Result<Hinting> {
    let control = compile_control(context).context(Text::ControlProgram)?;
    let pushed = glyphs.iter().map(|glyph| glyph.pushed).chain([control.program.pushed()]).max().unwrap_or(0);
    let functions = &context.font_program.functions;
    let at_least = |declared: u16, needed: usize| declared.max(needed.try_into().unwrap_or(u16::MAX));
    let declared = sources.limits;
    sources.limits = HintLimits {
        stack: at_least(declared.stack, pushed.max(functions.len()) + STACK_FOR_FUNCTIONS),
        functions: at_least(declared.functions, functions.last().map_or(0, |&last| last.max(0) as usize + 1)),
        storage: declared.storage.max(LEAST_STORAGE),
        twilight_points: declared.twilight_points.max(LEAST_TWILIGHT_POINTS),
        ..declared
    };
    sources.pre_program = control.program.to_string();
    Ok(Hinting {
        font_program: context.font_program.code.clone(),
        pre_program: control.program.encode().context(Text::ControlProgram)?,
        value_variations: sources.variations.compile(&control.values, axes).context(Text::Masters)?,
        control_values: control.values,
        glyphs: glyphs.into_iter().map(|glyph| glyph.bytes).collect(),
        components: Default::default(),
        limits: sources.limits,
        linear_advances: control.linear_advances,
    })
}
