//! A font as a designer edits it, which is read from a UFO, and written as one or as a TrueType font.

mod description;
mod glyf;
mod info;
mod marks;
mod truetype;

pub use crate::formats::ufo::{AnchorSource, ComponentSource, GlyphSource};
pub use info::FontInfo;

use crate::formats::ufo::Ufo;
use crate::limits::{MAX_COMPONENT_DEPTH, MAX_COMPONENTS};
use anyhow::{Context, Result, ensure};
use kurbo::{Affine, BezPath};
use plist::Value;
use std::collections::HashMap;

/// The name of the glyph that stands for missing characters.
pub const NOTDEF: &str = ".notdef";
const LIB: &str = "lib.plist";
const GLYPH_ORDER: &str = "public.glyphOrder";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FontSource {
    pub info: FontInfo,
    /// A glyph's place here is its id in the TrueType font, so the first is `.notdef`.
    pub glyphs: Vec<GlyphSource>,
}

impl FontSource {
    /// Reads the default layer in the UFO's glyph order. If it has no `.notdef`, an empty one is put first.
    pub fn from_ufo(ufo: &Ufo) -> Result<Self> {
        let info = FontInfo::from_ufo(ufo)?;
        let order = ufo.dictionary(LIB)?.remove(GLYPH_ORDER).and_then(Value::into_array).unwrap_or_default();
        let places: HashMap<&str, usize> = order.iter().filter_map(Value::as_string).zip(0..).collect();
        let mut glyphs = ufo.glyphs()?;
        ensure!(!glyphs.is_empty(), "{} has no glyphs", ufo.folder().display());
        if !glyphs.iter().any(|glyph| glyph.name == NOTDEF) {
            let advance = f64::from(info.units_per_em / 2);
            glyphs.push(GlyphSource { name: NOTDEF.into(), advance, ..GlyphSource::default() });
        }
        glyphs.sort_by_cached_key(|glyph| {
            (glyph.name != NOTDEF, places.get(&*glyph.name).copied().unwrap_or(usize::MAX))
        });
        Ok(Self { info, glyphs })
    }

    /// Puts the names, metrics, glyphs and their order into a UFO, over any of the same names.
    pub fn write_ufo(&self, ufo: &mut Ufo) -> Result<()> {
        self.info.write_ufo(ufo)?;
        ufo.set_glyphs(&self.glyphs)?;
        let mut lib = ufo.dictionary(LIB)?;
        let order = self.glyphs.iter().map(|glyph| glyph.name.as_str().into());
        lib.insert(GLYPH_ORDER.into(), Value::Array(order.collect()));
        ufo.set_property_list(LIB, lib)
    }

    /// Each glyph's id by its name.
    pub fn ids(&self) -> HashMap<&str, usize> {
        self.glyphs.iter().map(|glyph| glyph.name.as_str()).zip(0..).collect()
    }

    /// Each glyph's outline together with those of its components.
    pub fn whole_outlines(&self) -> Result<Vec<BezPath>> {
        let ids = self.ids();
        let whole = |glyph: &GlyphSource| {
            let mut outline = BezPath::new();
            for (part, transform) in self.drawn_parts(glyph, &ids)? {
                let placed = transform * &part.outline;
                // A mirrored contour runs the other way round, and would cancel the ink that it overlaps.
                outline.extend(if transform.determinant() < 0.0 {
                    placed.reverse_subpaths()
                } else {
                    placed
                });
            }
            Ok(outline)
        };
        self.glyphs.iter().map(whole).collect()
    }

    /// The glyph and its components at all depths, each with its place in the glyph.
    fn drawn_parts<'a>(
        &'a self,
        glyph: &'a GlyphSource,
        ids: &HashMap<&str, usize>,
    ) -> Result<Vec<(&'a GlyphSource, Affine)>> {
        let mut parts = Vec::new();
        let mut pending = vec![(glyph, Affine::IDENTITY, 0)];
        while let Some((part, transform, depth)) = pending.pop() {
            parts.push((part, transform));
            ensure!(
                depth <= MAX_COMPONENT_DEPTH && parts.len() + pending.len() <= MAX_COMPONENTS,
                "glyph {} contains itself, or has over {MAX_COMPONENTS} components or {MAX_COMPONENT_DEPTH} levels of them",
                glyph.name
            );
            for ComponentSource { base, transform: inner } in part.components.iter().rev() {
                let missing = || format!("glyph {} has a component {base}, which the font lacks", part.name);
                let id = *ids.get(base.as_str()).with_context(missing)?;
                pending.push((&self.glyphs[id], transform * *inner, depth + 1));
            }
        }
        Ok(parts)
    }
}
