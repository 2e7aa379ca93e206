//! Spaces a TrueType or CFF font.

use super::plan::Part;
use super::{Plan, SpaceOptions, Spaced, hint_sources};
use crate::sfnt::{Anchor, Component, FontFile, Glyph, Tag, Transform, nesting};
use anyhow::{Context, Result, bail, ensure};
use glyphfield::Font;
use glyphfield::render::{Hinting, PixelMode, RenderOptions};
use glyphfield::shape::Point;
use kurbo::{Affine, Vec2};
use read_fonts::TableProvider;
use std::collections::BTreeMap;

/// Tables that draw glyphs which would stay behind, each with what it holds.
const REFUSED_TABLES: [(&Tag, &str); 7] = [
    (b"COLR", "colour layers"),
    (b"SVG ", "SVG glyphs"),
    (b"sbix", "pictures"),
    (b"CBDT", "pictures"),
    (b"VARC", "variable components"),
    (b"CFF2", "CFF2 outlines"),
    (b"ankr", "anchors in Apple's format"),
];
/// Tables that stay as they are, each with what that means.
const CAUTIONS: [(&Tag, &str); 3] = [
    (
        b"gvar",
        "its default instance was spaced, and the others moved with that; to space each master, space their UFOs",
    ),
    (b"EBDT", "its bitmaps keep their old spacing"),
    (b"Glat", "its Graphite tables keep their old anchors"),
];
/// In font units: how far rounding the offsets of scaled components may put ink from its planned place.
const PLACE_TOLERANCE: f64 = 2.0;
/// The sizes at which hinted letters are compared, and a change of width that no shift of their outlines explains.
const HINTED_SIZES: [f32; 6] = [11.0, 12.0, 13.0, 14.0, 15.0, 16.0];
const DISTORTING_PIXELS: u32 = 2;

/// The spaced font's bytes, and what was done.
pub fn space_font(mut file: FontFile, options: &SpaceOptions) -> Result<(Vec<u8>, Spaced)> {
    if let Some((_, contents)) = REFUSED_TABLES.iter().find(|(tag, _)| file.table(tag).is_some()) {
        bail!("it has {contents}, which cannot be moved; space its UFO, and build it again");
    }
    let has_outlines =
        [b"glyf", b"CFF "].into_iter().any(|tag| file.table(tag).is_some_and(|table| !table.is_empty()));
    ensure!(has_outlines, "it has no outlines to space");
    let before = Font::new(file.build_unverified(), 0)?;
    let glyphs = if file.table(b"glyf").is_some() { file.glyphs()? } else { Vec::new() };
    nesting(&glyphs)?;
    let parts = glyphs.iter().enumerate().map(|(id, glyph)| {
        let parts = glyph.components.iter().map(|component| part(component, glyphs.len()));
        parts
            .collect::<Option<_>>()
            .with_context(|| format!("glyph {id} has a component that the font lacks"))
    });
    let parts: Vec<Vec<Part>> = parts.collect::<Result<_>>()?;
    let plan = Plan::new(&before, &parts, has_mark_anchors(&file), options)?;

    let mut components = BTreeMap::new();
    for (id, glyph) in glyphs.iter().enumerate() {
        let placed =
            glyph.components.iter().zip(&parts[id]).map(|(old, part)| corrected(old, id, part, &plan));
        let placed: Vec<Component> = placed.collect();
        if placed != glyph.components {
            components.insert(id, placed);
        }
    }
    let changed = plan.changed();
    let mut cautions = Vec::new();
    if !changed.is_empty() {
        file.move_glyphs(&plan.moves, &components, &ink_widths(&plan, &glyphs))?;
        cautions.extend(hint_sources::correct_font(&mut file, &glyphs, &components)?);
        let stale = CAUTIONS.iter().filter(|(tag, _)| file.table(tag).is_some());
        cautions.extend(stale.map(|&(_, caution)| caution.to_owned()));
    }
    let bytes = file.build()?;
    let after = Font::new(bytes.clone(), 0)?;
    verify(&after, &plan).context("the font would be wrong, so it was not written")?;
    if !glyphs.is_empty() {
        cautions.extend(hints_caution(&before, &after));
    }
    Ok((bytes, Spaced { before, after, changed, cautions }))
}

/// Instructions in x may tie stems to the old bearings. Only black-and-white drawing obeys those.
fn hints_caution(before: &Font, after: &Font) -> Option<String> {
    let is_distorted = |&letter: &char| {
        HINTED_SIZES.into_iter().any(|size| {
            let options = RenderOptions::new(size).with_hinting(Hinting::Font).with_mode(PixelMode::Mono);
            let width =
                |font: &Font| Some(font.render(font.glyph_for(letter)?, &options, Point::ZERO).ok()?.width());
            width(before).zip(width(after)).is_some_and(|(old, new)| old.abs_diff(new) >= DISTORTING_PIXELS)
        })
    };
    let letters: String = ('A'..='Z').chain('a'..='z').filter(is_distorted).collect();
    (!letters.is_empty()).then(|| {
        format!("its hints in x were made for the old bearings, and now distort {letters} in small black-and-white text")
    })
}

fn has_mark_anchors(file: &FontFile) -> bool {
    let features = file.gpos().ok().and_then(|table| table.original_feature_list()?.ok());
    features.is_some_and(|list| list.feature_records().iter().any(|record| record.feature_tag() == "mark"))
}

fn part(component: &Component, glyph_count: usize) -> Option<Part> {
    let Transform { xx, yx, xy, yy } = component.transform;
    let [xx, yx, xy, yy] = [xx, yx, xy, yy].map(|factor| f64::from(factor.to_f32()));
    let (x, y) = match component.anchor {
        Anchor::Offset { x, y } => (x.into(), y.into()),
        Anchor::Point { .. } => (0.0, 0.0),
    };
    let glyph = component.glyph.to_u32() as usize;
    let transform = Affine::new([xx, yx, xy, yy, x, y]);
    (glyph < glyph_count).then_some(Part { glyph, transform, lends_metrics: component.flags.use_my_metrics })
}

/// A component as it must be after the plan. One that is placed by a point follows that point.
fn corrected(component: &Component, glyph: usize, part: &Part, plan: &Plan) -> Component {
    let mut corrected = component.clone();
    if let Anchor::Offset { x, y } = &mut corrected.anchor {
        let mut change = plan.correction(glyph, part);
        if component.flags.scaled_component_offset {
            let [xx, yx, xy, yy, ..] = part.transform.as_coeffs();
            change = Vec2::new(change.x / xx.hypot(xy), change.y / yy.hypot(yx));
        }
        *x = x.saturating_add(change.x.round() as i16);
        *y = y.saturating_add(change.y.round() as i16);
    }
    corrected.flags.use_my_metrics &= plan.moves[glyph] == plan.moves[part.glyph];
    corrected
}

/// The width of each glyph's box. In TrueType that takes in the control points.
fn ink_widths(plan: &Plan, glyphs: &[Glyph]) -> Vec<Option<i16>> {
    let of_points = |glyph: &Glyph| {
        let xs = || glyph.points.iter().map(|point| point.x);
        Some(f64::from(xs().max()? - xs().min()?))
    };
    let width = |(id, ink): (usize, &Option<kurbo::Rect>)| {
        glyphs.get(id).and_then(of_points).or(ink.map(|ink| ink.width()))
    };
    plan.inks.iter().enumerate().map(|glyph| width(glyph).map(|width| width.round() as i16)).collect()
}

/// Checks that a reader finds every glyph where the plan puts it.
fn verify(font: &Font, plan: &Plan) -> Result<()> {
    let units_per_em = f64::from(font.metrics().units_per_em);
    for (glyph, (change, ink)) in (0..).zip(plan.moves.iter().zip(&plan.inks)) {
        let Some(ink) = ink.map(|ink| ink + Vec2::new(change.shift.into(), 0.0)) else { continue };
        let found = font.outline(glyph)?.bounds();
        let sides =
            [(found.x_min, ink.x0), (found.x_max, ink.x1), (found.y_min, ink.y0), (found.y_max, ink.y1)];
        let is_near = |&(found, planned): &(f32, f64)| {
            (f64::from(found) * units_per_em - planned).abs() <= PLACE_TOLERANCE
        };
        ensure!(sides.iter().all(is_near), "glyph {glyph} did not move as it should");
    }
    Ok(())
}
