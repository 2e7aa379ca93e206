//! What a glyph is drawn from: its polygon or its adaptive field, each made for a class of sizes and kept.

use super::font::{Font, Source};
use super::polygons::PolygonKey;
use super::store::{Key, Store};
use crate::adf::{Adf, AdfOptions};
use crate::error::Result;
use crate::field::ExactField;
use crate::font::{HintTarget, Typeface};
use crate::render::{FillScratch, size_class};
use crate::shape::Shape;
use std::f32::consts::SQRT_2;
use std::sync::Arc;

/// The coarsest ADF serves sizes up to this. Each finer class serves four times the size, at 1/16 px or better.
const COARSEST_SIZE: f32 = 64.0;
const FINEST_CLASS: u8 = 3;
const SMALL_EFFECT_CLASS: u8 = FINEST_CLASS + 1;

/// What a drawing needs of an adaptive field. The default is the coarsest plain one.
#[derive(Clone, Copy, Default)]
pub(super) struct WantedField {
    /// Pixels per em.
    pub size: f32,
    /// How far from the outline it reads, in ems.
    pub range: f32,
    /// Whether an effect or emboldening is what reads that far.
    pub is_effect: bool,
}

impl Font {
    /// Puts a glyph's polygon for `size` in the scratch memory, after the font's own hints if `hinted` names their size.
    #[inline(always)]
    pub(super) fn load_polygon(
        &self,
        store: &Store,
        glyph: u32,
        size: f32,
        hinted: Option<(f32, HintTarget)>,
        scratch: &mut FillScratch,
    ) -> Result<()> {
        let key = PolygonKey {
            font: self.id(),
            glyph,
            size_class: size_class(size),
            hinted: hinted.map(|(size, target)| (size.to_bits(), target)),
        };
        if !store.polygons.fetch(&key, &mut scratch.polygon) {
            make_polygon(self.typeface_for("outlines")?, &key, scratch)?;
            store.polygons.keep(key, &scratch.polygon);
        }
        Ok(())
    }

    /// The ADF for a size and a range. They alone choose it, so earlier calls never change the pixels.
    #[inline]
    pub(super) fn adf(&self, store: &Store, glyph: u32, wanted: WantedField) -> Result<Arc<Adf>> {
        let WantedField { size, range, is_effect } = wanted;
        if let Source::Pack(pack) = &self.0.source {
            return store.get_or_make(Key::Field(self.id(), glyph, [0; 2]), || pack.field(glyph));
        }
        let mut options = AdfOptions::default();
        let mut error_class = 0;
        while error_class < FINEST_CLASS && size > COARSEST_SIZE * (1 << (2 * error_class)) as f32 {
            options.error /= 4.0;
            options.range /= 4.0;
            error_class += 1;
        }
        // Far from the outline a field has many more creases, so a small effect is spared an error that it cannot show.
        if is_effect && size <= 0.5 * COARSEST_SIZE {
            options.error *= 2.0;
            error_class = SMALL_EFFECT_CLASS;
        }
        // The edge of an effect is smoothed like that of a plain fill, so the plain range is needed beyond it.
        let needed = range + if range > 0.0 { options.range } else { 0.0 };
        // A field's size grows faster than its range, so whole doublings would crowd an alphabet out of the store.
        let step = if is_effect { 1 } else { 2 };
        let plain_range = options.range;
        let mut range_class = 0;
        while options.range < needed {
            range_class += step;
            options.range = plain_range
                * 2f32.powi(i32::from(range_class / 2))
                * [1.0, SQRT_2][usize::from(range_class % 2)];
        }
        let key = Key::Field(self.id(), glyph, [error_class, range_class]);
        store.get_or_make(key, || build_adf(self.shape(glyph)?, options))
    }
}

fn make_polygon(typeface: &Typeface, key: &PolygonKey, scratch: &mut FillScratch) -> Result<()> {
    let largest_size = f32::from(key.size_class);
    let mut flatten = |hinted: Option<(f32, HintTarget)>| {
        let units_per_em = hinted.map_or_else(|| typeface.units_per_em(), |(size, _)| size);
        let segments = &mut scratch.segments;
        segments.clear();
        typeface.read_outline(
            key.glyph,
            hinted,
            #[inline(always)]
            |command| segments.add(command),
        )?;
        scratch.polygon.flatten(segments, 1.0 / units_per_em, largest_size)
    };
    match key.hinted {
        // As in FreeType, broken hints leave the glyph unhinted.
        Some((size, target)) => flatten(Some((f32::from_bits(size), target))).or_else(|_| flatten(None)),
        None => flatten(None),
    }?;
    scratch.resolver.resolve(&mut scratch.polygon)
}

/// A glyph many ems wide gets the least error that its cells can reach.
pub(super) fn build_adf(shape: Shape, options: AdfOptions) -> Result<Adf> {
    let error = options.error.max(options.least_error(shape.bounds()));
    Adf::new(&ExactField::new(shape), &AdfOptions { error, ..options })
}
