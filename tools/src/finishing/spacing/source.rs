//! Spaces a font's source, in memory or as a UFO.

use super::plan::Part;
use super::{Plan, SpaceOptions, Spaced, hint_sources};
use crate::finishing::source::{FontSource, GlyphSource};
use crate::formats::ufo::{MovedGlyph, Ufo};
use anyhow::Result;
use glyphfield::Font;
use kurbo::{Affine, Vec2};

const FEATURES: &str = "features.fea";

/// Sets the glyphs' bearings, and moves components and anchors with their bases.
pub fn space_source(source: &mut FontSource, options: &SpaceOptions) -> Result<Spaced> {
    Ok(move_glyphs(source, options)?.0)
}

fn move_glyphs(source: &mut FontSource, options: &SpaceOptions) -> Result<(Spaced, Plan)> {
    // Compiling also shows that every component exists, and that no glyph contains itself.
    let before = Font::new(source.to_truetype()?, 0)?;
    let ids = source.ids();
    let parts_of = |glyph: &GlyphSource| -> Vec<Part> {
        let parts = glyph.components.iter();
        parts
            .map(|part| Part { glyph: ids[&*part.base], transform: part.transform, lends_metrics: false })
            .collect()
    };
    let parts: Vec<Vec<Part>> = source.glyphs.iter().map(parts_of).collect();
    let mut anchors = source.glyphs.iter().flat_map(|glyph| &glyph.anchors);
    let has_mark_anchors = anchors.any(|anchor| anchor.name.starts_with('_'));
    let plan = Plan::new(&before, &parts, has_mark_anchors, options)?;
    for (id, glyph) in source.glyphs.iter_mut().enumerate() {
        for (component, part) in glyph.components.iter_mut().zip(&parts[id]) {
            component.transform = component.transform.then_translate(plan.correction(id, part).round());
        }
        if plan.is_changed(id) {
            let shift = Vec2::new(plan.moves[id].shift.into(), 0.0);
            glyph.outline.apply_affine(Affine::translate(shift));
            glyph.anchors.iter_mut().for_each(|anchor| anchor.position += shift);
            glyph.advance = plan.moves[id].advance.into();
        }
    }
    let after = Font::new(source.to_truetype()?, 0)?;
    Ok((Spaced { before, after, changed: plan.changed(), cautions: Vec::new() }, plan))
}

/// Spaces the default layer of a UFO, which was read as `source`.
pub fn space_ufo(ufo: &mut Ufo, source: &FontSource, options: &SpaceOptions) -> Result<Spaced> {
    let mut moved = source.clone();
    let (mut spaced, plan) = move_glyphs(&mut moved, options)?;
    let glyphs = moved.glyphs.iter().zip(&plan.moves);
    let glyphs: Vec<MovedGlyph> =
        glyphs.map(|(glyph, change)| MovedGlyph { glyph, shift: change.shift.into() }).collect();
    ufo.move_glyphs(&glyphs)?;
    spaced.cautions.extend(hint_sources::correct_ufo(ufo, source, &moved)?);
    let features = ufo.file(FEATURES)?.unwrap_or_default();
    let features = String::from_utf8_lossy(&features);
    for (keyword, places) in [("<anchor", "anchors"), ("LigatureCaretByPos", "ligature carets")] {
        if !spaced.changed.is_empty() && features.contains(keyword) {
            spaced.cautions.push(format!(
                "the {places} that are written out in its {FEATURES} did not move with the glyphs"
            ));
        }
    }
    Ok(spaced)
}
