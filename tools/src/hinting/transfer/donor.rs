//! A source font with its sources, read from its tables or lifted from its instructions.

use crate::hinting::interpreter::Outline;
use crate::hinting::lift;
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::compile::FontProgram;
use crate::hinting::vtt::talk::Item;
use crate::hinting::vtt::{Argument, Axis, ControlProgram, Problem, Sources, Statement, Talk, Verb};
use crate::sfnt::Glyph;
use anyhow::{Context, Result, ensure};
use std::cell::OnceCell;

const LICENCE: u16 = 13;
const LICENCE_ADDRESS: u16 = 14;

pub struct Donor<'a> {
    pub typeface: Typeface<'a>,
    pub sources: Sources,
    pub control: ControlProgram,
    pub name: String,
    pub is_lifted: bool,
    font_program: OnceCell<Result<FontProgram, Problem>>,
}

impl<'a> Donor<'a> {
    /// Takes the font's VTT sources, or lifts its instructions if it has no Talk.
    pub fn new(bytes: &'a [u8], file_name: &str) -> Result<Self> {
        let typeface = Typeface::new(bytes)?;
        match Sources::read(&typeface.file)?.filter(Sources::has_talk) {
            Some(sources) => Self::with_sources(typeface, sources, file_name, false),
            None => Self::lifted(typeface, file_name),
        }
    }

    pub fn lifted(typeface: Typeface<'a>, file_name: &str) -> Result<Self> {
        ensure!(
            typeface.is_hinted(),
            "the font has no VTT sources and no instructions; give a hand-hinted font as the source, and the target last"
        );
        let sources = lift::lift(&typeface)?;
        Self::with_sources(typeface, sources, file_name, true)
    }

    fn with_sources(
        typeface: Typeface<'a>,
        sources: Sources,
        file_name: &str,
        is_lifted: bool,
    ) -> Result<Self> {
        let control = ControlProgram::parse(&sources.control_program)
            .context("its Control Program has a fault; mend it with `hint-transfer export` and `compile`")?;
        let name = typeface.name(file_name);
        Ok(Self { typeface, sources, control, name, is_lifted, font_program: OnceCell::new() })
    }

    /// Only a lone source gives the target its font program, so this is assembled on demand.
    pub(super) fn font_program(&self) -> Result<&FontProgram> {
        let assembled = self.font_program.get_or_init(|| FontProgram::assemble(&self.sources.font_program));
        assembled.as_ref().map_err(Problem::clone).context("the source's font program cannot be assembled")
    }

    /// What the font says of its licence.
    pub fn licence(&self) -> Option<String> {
        let fields: Vec<_> =
            [LICENCE, LICENCE_ADDRESS].into_iter().filter_map(|id| self.typeface.file.name(id)).collect();
        (!fields.is_empty()).then(|| fields.join(" "))
    }

    /// The Talk of a glyph drawn as `drawing`. A composite's is gathered from its components.
    pub(super) fn talk(&self, id: u16, drawing: &Glyph) -> Talk {
        if !self.typeface.glyphs[usize::from(id)].is_composite() {
            let source = &self.sources.glyphs[usize::from(id)];
            let mut talk = Talk::parse(&source.talk);
            super::legacy::modernise(&mut talk, &source.assembly, drawing.points.len());
            return talk;
        }
        let mut talk = Talk::default();
        if let Ok(outline) = self.typeface.font.outline(id) {
            self.gather(&outline, 0, drawing, &mut talk);
        }
        talk.push(Statement::smooth());
        talk
    }

    /// Takes only vertical hints, since a component's horizontal ones hang from its own side bearings.
    fn gather(&self, outline: &Outline, mut start: u16, drawing: &Glyph, talk: &mut Talk) {
        let count = outline.on_curve().len() as u16;
        for component in outline.components() {
            if component.transform.is_none() {
                self.gather(&component.outline, start, drawing, talk);
            }
            start += component.outline.on_curve().len() as u16;
        }
        if outline.is_composite() || count == 0 {
            return;
        }
        let is_raised = drawing.points[usize::from(start)].y != outline.points()[0].y;
        for item in Talk::parse(&self.sources.glyphs[usize::from(outline.glyph)].talk).items {
            let Item::Statement(mut statement) = item else { continue };
            if statement.axis == Some(Axis::Y)
                && statement.verb != Verb::Smooth
                && statement.points_mut().all(|point| *point < count)
            {
                statement.points_mut().for_each(|point| *point += start);
                if is_raised && matches!(statement.verb, Verb::Anchor | Verb::ResAnchor) {
                    statement.arguments.retain(|argument| !matches!(argument, Argument::Cvt(_)));
                }
                talk.push(statement);
            }
        }
    }
}
