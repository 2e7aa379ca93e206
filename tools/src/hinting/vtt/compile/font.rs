//! Compiles all of a font's sources into it.

use super::{Context, FontProgram, GlyphCode, GlyphCompiler, link};
use crate::hinting::interpreter::Font;
use crate::hinting::vtt::assembly::{component_lines, matrix_entries};
use crate::hinting::vtt::{ControlProgram, GlyphSource, Problem, Sources, Talk, Text};
use crate::sfnt::{Bbox, Component, FontFile, Glyph, Hinting, nesting};
use anyhow::{Context as _, Result, ensure};
use std::collections::{BTreeMap, BTreeSet};

/// A glyph's id, and a fault in its sources.
pub type GlyphProblem = (usize, Problem);

/// Compiles `sources` into `font`, and stores them in it. Gives the faults of glyphs, which stop nothing else.
pub fn compile_font(sources: &mut Sources, font: &mut FontFile) -> Result<Vec<GlyphProblem>> {
    let glyphs = font.glyphs()?;
    let axes = font.axes()?.len();
    let control = ControlProgram::parse(&sources.control_program).context(Text::ControlProgram)?;
    let font_program = FontProgram::assemble(&sources.font_program).context(Text::FontProgram)?;
    let context = Context::new(&control, &font_program, font.units_per_em()?);
    let mut codes = Vec::new();
    let mut problems = Vec::new();
    let mut moved = BTreeMap::new();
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
    let displaced = hinting.components.iter().filter(|&(&id, new)| !same_places(new, &glyphs[id].components));
    let displaced: BTreeSet<usize> = displaced.map(|(&id, _)| id).collect();
    if !displaced.is_empty() {
        resize(font, displaced)?;
    }
    sources.write(font)?;
    Ok(problems)
}

/// Measures again the composites whose components changed, and those that hold them.
fn resize(font: &mut FontFile, mut changed: BTreeSet<usize>) -> Result<()> {
    let glyphs = font.glyphs()?;
    let bytes = font.build_unverified();
    let nesting = nesting(&glyphs)?;
    let outlines = Font::new(&bytes)?;
    let mut ids = Vec::from_iter(0..glyphs.len());
    ids.sort_by_key(|&id| nesting[id].depth);
    let mut boxes = BTreeMap::new();
    for id in ids {
        if changed.contains(&id)
            || glyphs[id].components.iter().any(|part| changed.contains(&(part.glyph.to_u32() as usize)))
        {
            changed.insert(id);
            let points = outlines.outline(id as u16)?.flattened_points();
            let xs = points.iter().map(|point| point.x);
            let ys = points.iter().map(|point| point.y);
            let sides =
                [xs.clone().min(), ys.clone().min(), xs.max(), ys.max()].map(Option::unwrap_or_default);
            ensure!(
                sides.iter().all(|&side| i16::try_from(side).is_ok()),
                "glyph {id} reaches outside the font's grid"
            );
            let [x_min, y_min, x_max, y_max] = sides.map(|side| side as i16);
            boxes.insert(id, Bbox { x_min, y_min, x_max, y_max });
        }
    }
    font.resize_composites(&boxes)
}

fn compile_simple(
    source: &mut GlyphSource,
    glyph: &Glyph,
    context: &Context,
    report: &mut impl FnMut(Problem),
) -> Result<GlyphCode, Problem> {
    let talk = Talk::parse(&source.talk);
    if talk.quits() {
        return GlyphCode::assemble(&source.assembly).map(|(code, _)| code);
    }
    let (program, failed) = GlyphCompiler::new(glyph, source.group, context).compile(talk.statements());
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
            let mut entries = std::iter::zip(matrix_entries(&a.transform), matrix_entries(&b.transform));
            a.glyph == b.glyph
                && a.flags == b.flags
                && a.anchor == b.anchor
                && entries.all(|(a, b)| a.abs_diff(b) <= 1)
        })
}

fn same_places(written: &[Component], stored: &[Component]) -> bool {
    let place = |component: &Component| (component.glyph, component.anchor, component.transform);
    written.iter().map(place).eq(stored.iter().map(place))
}

fn check_components(
    id: usize,
    components: &[Component],
    glyphs: &[Glyph],
    varies: bool,
) -> Result<(), Problem> {
    let is_unusable = |&glyph: &usize| glyph >= glyphs.len() || glyph == id;
    if let Some(glyph) =
        components.iter().map(|component| component.glyph.to_u32() as usize).find(is_unusable)
    {
        Err(Problem::new(0, format!("glyph {glyph} cannot be a component here")))
    } else if varies && !same_places(components, &glyphs[id].components) {
        Err(Problem::new(0, "the components of a variable font's glyph cannot be changed"))
    } else {
        Ok(())
    }
}
