//! Drawings from designed fields: those in a pack, and the components of a scene.

use super::names::spelt_character;
use crate::finishing::drawings::{Batch, Drawing, Footing};
use crate::formats::outlines::to_bez_path;
use crate::scene::Scene;
use anyhow::{Context, Result, ensure};
use glyphfield::Font;
use glyphfield::field::Field;
use glyphfield::trace::{TraceOptions, trace};
use rayon::prelude::*;

/// How far an outline may stray from its field's edge, in ems: as far as rounding to font units may move it.
const TOLERANCE: f32 = 0.0007;

fn traced(character: char, field: &dyn Field, advance: Option<f64>) -> Result<Drawing> {
    let bounds = field.info().bounds;
    let tolerance = TOLERANCE * bounds.width().max(bounds.height()).max(1.0);
    let path = trace(field, &TraceOptions::default().with_tolerance(tolerance));
    let outline = to_bez_path(&path.with_context(|| format!("{character} cannot be traced"))?);
    Ok(Drawing { character, outline, advance })
}

fn batch(drawings: Vec<Result<Drawing>>) -> Result<Batch> {
    let mut drawings = drawings.into_iter().collect::<Result<Vec<_>>>()?;
    drawings.retain(|drawing| !drawing.outline.is_empty() || drawing.advance.is_some());
    Ok(Batch { rows: vec![drawings], footing: Footing::Designed })
}

/// Every character of a pack, with its advance.
pub fn pack_drawings(bytes: Vec<u8>) -> Result<Batch> {
    let font = Font::new(bytes, 0)?;
    let mut characters = font.characters();
    characters.retain(|(character, _)| !character.is_control());
    let drawing =
        |(character, glyph)| traced(character, &*font.field(glyph)?, Some(font.advance(glyph)?.into()));
    batch(characters.into_par_iter().map(drawing).collect())
}

/// The components whose names spell a character, at a time. Glyph names do not count, as `bar` or `ring` may be a part.
pub fn scene_drawings(scene: &Scene, time: f32) -> Result<Batch> {
    let components = scene.components(time, spelt_character)?;
    ensure!(
        !components.is_empty(),
        "no component is named after a character, as in [component.a] or [component.uni002E]"
    );
    batch(components.into_par_iter().map(|(character, field)| traced(character, &*field, None)).collect())
}
