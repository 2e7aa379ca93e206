//! Compiles VTT sources to instructions that place points where VTT's own do.

mod colour;
mod context;
mod diagonal;
mod emitter;
mod glyph;
mod prep;

use colour::Colour;
pub use context::{Context, FontProgram, function};
pub use glyph::compile_statements;
pub use prep::{ControlCode, compile_control};

use super::assembly::{Assembler, Program, component_lines};
use super::{ControlProgram, GlyphSource, Problem, Sources, Talk, Verb};
use crate::sfnt::{Component, FontFile, Glyph, HintLimits, Hinting};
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
    let control = compile_control(context).context("Control Program")?;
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
        pre_program: control.program.encode().context("Control Program")?,
        value_variations: sources.variations.compile(&control.values, axes)?,
        control_values: control.values,
        glyphs: glyphs.into_iter().map(|glyph| glyph.bytes).collect(),
        components: Default::default(),
        limits: sources.limits,
        linear_advances: control.linear_advances,
    })
}

/// Compiles `sources` into `font`, and stores them in it. Gives the faults of glyphs, which stop nothing else.
pub fn compile_font(sources: &mut Sources, font: &mut FontFile) -> Result<Vec<(usize, Problem)>> {
    let (glyphs, axes) = (font.glyphs()?, font.axes()?.len());
    let control = ControlProgram::parse(&sources.control_program).context("Control Program")?;
    let font_program = FontProgram::assemble(&sources.font_program).context("font program")?;
    let context = Context::new(&control, &font_program, font.units_per_em()?);
    let (mut codes, mut problems, mut moved) = (Vec::new(), Vec::new(), std::collections::BTreeMap::new());
    for (id, (glyph, source)) in glyphs.iter().zip(&mut sources.glyphs).enumerate() {
        let mut report = |problem| problems.push((id, problem));
        let code = if glyph.is_composite() {
            GlyphCode::assemble(&source.assembly).and_then(|(code, components)| {
                if components.is_empty() {
                    source.assembly.insert_str(0, &component_lines(&glyph.components));
                } else if !same_components(&components, &glyph.components) {
                    check_components(id, &components, &glyphs, axes > 0)?;
                    moved.insert(id, components);
                }
                Ok(code)
            })
        } else {
            compile_simple(source, glyph, &context, &mut report)
        };
        codes.push(code.map_err(report).unwrap_or_default());
    }
    let hinting = Hinting { components: moved, ..link(sources, &context, codes, axes)? };
    font.set_hinting(&hinting)?;
    sources.write(font)?;
    Ok(problems)
}

fn compile_simple(
    source: &mut GlyphSource,
    glyph: &Glyph,
    context: &Context,
    report: &mut impl FnMut(Problem),
) -> Result<GlyphCode, Problem> {
    let talk = Talk::parse(&source.talk);
    if talk.statements().any(|statement| statement.verb == Verb::Quit) {
        return GlyphCode::assemble(&source.assembly).map(|(code, _)| code);
    }
    let (program, failed) = compile_statements(talk.statements(), glyph, source.group, context);
    let mut problems: Vec<_> =
        talk.problems().cloned().chain(failed.into_iter().map(|failure| failure.1)).collect();
    problems.sort_by_key(|problem| problem.line);
    problems.into_iter().for_each(report);
    source.assembly = program.to_string();
    GlyphCode::encode(&program)
}

/// Text gives a matrix to four decimals, which may be a step from the stored one.
fn same_components(written: &[Component], stored: &[Component]) -> bool {
    written.len() == stored.len()
        && written.iter().zip(stored).all(|(a, b)| {
            (a.glyph, a.flags, a.arguments) == (b.glyph, b.flags, b.arguments)
                && a.matrix.iter().zip(b.matrix).all(|(a, b)| a.abs_diff(b) <= 1)
        })
}

fn check_components(
    id: usize,
    components: &[Component],
    glyphs: &[Glyph],
    varies: bool,
) -> Result<(), Problem> {
    let placements = |components: &[Component]| -> Vec<_> {
        components.iter().map(|component| (component.glyph, component.arguments, component.matrix)).collect()
    };
    let is_unusable = |glyph: &u16| usize::from(*glyph) >= glyphs.len() || usize::from(*glyph) == id;
    if let Some(glyph) = components.iter().map(|component| component.glyph).find(is_unusable) {
        Err(Problem::new(0, format!("glyph {glyph} cannot be a component here")))
    } else if varies && placements(components) != placements(&glyphs[id].components) {
        Err(Problem::new(0, "the components of a variable font's glyph cannot be changed"))
    } else {
        Ok(())
    }
}
