//! Makes what a glyph is drawn from, which is its polygon or its adaptive field, and keeps it in a store.
//!
//! Each is made for a class of sizes and not for one size, so that a change of size seldom needs a new one. The class
//! depends only on the options, so earlier calls never change the pixels.

use super::font::{Font, Source};
use super::polygons::PolygonKey;
use super::store::{Key, Store};
use crate::adf::{Adf, AdfOptions};
use crate::coverage::{Flattener, Polygon};
use crate::error::{Result, optional};
use crate::field::ExactField;
use crate::font::{OwnHints, Typeface};
use crate::pack::Pack;
use crate::render::{FillScratch, size_class};
use crate::shape::Shape;
use std::f32::consts::SQRT_2;
use std::sync::Arc;

/// What no pack has.
pub(super) const OWN_HINTS: &str = "hints of the font's own";
/// The coarsest adaptive field serves sizes up to this. Each finer class serves four times the size, with an error of
/// 1/16 px or less.
const COARSEST_SIZE: f32 = 64.0;
const FINEST_CLASS: u8 = 3;
/// The class for effects at up to half the coarsest size, which has twice the coarsest error.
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

/// The options of an adaptive field, and the two numbers that name them in a store.
struct FieldClass {
    options: AdfOptions,
    error_class: u8,
    range_class: u8,
}

impl FieldClass {
    /// The coarsest and narrowest class that has what is wanted.
    #[inline]
    fn new(WantedField { size, range, is_effect }: WantedField) -> Self {
        let mut options = AdfOptions::default();
        let mut error_class = 0;
        while error_class < FINEST_CLASS && size > COARSEST_SIZE * (1 << (2 * error_class)) as f32 {
            options.error /= 4.0;
            options.range /= 4.0;
            error_class += 1;
        }
        // An effect's long range takes many cells. At a small size a larger error does not show, and saves many of
        // them.
        if is_effect && size <= 0.5 * COARSEST_SIZE {
            options.error *= 2.0;
            error_class = SMALL_EFFECT_CLASS;
        }

        // The edge of an effect is smoothed like that of a plain fill, so the plain range is needed beyond it.
        let plain_range = options.range;
        let needed = range + if range > 0.0 { plain_range } else { 0.0 };
        // Each class has √2 times the range of the one before. Effects use every class, because a field's memory grows
        // faster than its range, and with doubled ranges an alphabet would not fit in the store.
        let step = if is_effect { 1 } else { 2 };
        let mut range_class = 0;
        while options.range < needed {
            range_class += step;
            let doublings = i32::from(range_class / 2);
            let half_doubling = if range_class % 2 == 1 { SQRT_2 } else { 1.0 };
            options.range = plain_range * 2f32.powi(doublings) * half_doubling;
        }
        Self { options, error_class, range_class }
    }
}

impl Font {
    /// Puts a glyph's polygon for `size` pixels per em in the scratch memory, from the store if it is there.
    #[inline(always)]
    pub(super) fn load_polygon(
        &self,
        store: &Store,
        glyph: u32,
        size: f32,
        own_hints: Option<OwnHints>,
        scratch: &mut FillScratch,
    ) -> Result<()> {
        let key = PolygonKey {
            font: self.id(),
            glyph,
            size_class: size_class(size),
            own_hints: own_hints.map(Into::into),
        };
        if !store.polygons.fetch(&key, &mut scratch.polygon) {
            let largest_size = key.size_class.into();
            match &self.shared.source {
                Source::Pack(pack) if own_hints.is_none() => {
                    unpack_polygon(pack, glyph, largest_size, scratch)
                }
                _ => make_polygon(self.typeface_for(OWN_HINTS)?, glyph, largest_size, own_hints, scratch),
            }?;
            store.polygons.keep(key, &scratch.polygon);
        }
        scratch.polygon.check_room()
    }

    /// A glyph's adaptive field, from the store if it is there. A pack of fields has only one for each glyph.
    #[inline]
    pub(super) fn adf(&self, store: &Store, glyph: u32, wanted: WantedField) -> Result<Arc<Adf>> {
        let font = self.id();
        if let Some(pack) = self.pack_without_outlines() {
            let key = Key::Field { font, glyph, error_class: 0, range_class: 0 };
            return store.get_or_make(key, || pack.field(glyph));
        }
        let FieldClass { options, error_class, range_class } = FieldClass::new(wanted);
        let key = Key::Field { font, glyph, error_class, range_class };
        store.get_or_make(key, || build_adf(self.shape(glyph)?, options))
    }
}

/// Reads a glyph's outline, flattens it for sizes up to `largest_size`, and resolves its overlaps.
fn make_polygon(
    typeface: &Typeface,
    glyph: u32,
    largest_size: f32,
    own_hints: Option<OwnHints>,
    scratch: &mut FillScratch,
) -> Result<()> {
    let FillScratch { outline, flattener, polygon, resolver, .. } = scratch;
    let is_flat = match typeface.read_plain(glyph, own_hints, outline) {
        Some(reading) => {
            flattener.segments.set_quadratic(&outline.points);
            optional(flattener.flatten(reading.ems_per_unit, largest_size, polygon))?.is_some()
        }
        None => false,
    };
    if !is_flat {
        flatten_commands(typeface, glyph, largest_size, own_hints, flattener, polygon)?;
    }
    resolver.resolve(polygon)
}

/// Flattens a glyph that is not plain TrueType. As in FreeType, broken hints leave it unhinted.
#[inline(never)]
fn flatten_commands(
    typeface: &Typeface,
    glyph: u32,
    largest_size: f32,
    own_hints: Option<OwnHints>,
    flattener: &mut Flattener,
    polygon: &mut Polygon,
) -> Result<()> {
    let mut flatten = |own_hints: Option<OwnHints>| {
        let segments = &mut flattener.segments;
        segments.clear();
        if own_hints.is_some()
            || !typeface.read_plain_cff(
                glyph,
                #[inline(always)]
                |command| segments.add(command),
            )
        {
            segments.clear();
            typeface.read_by_scaler(
                glyph,
                own_hints,
                #[inline(always)]
                |command| segments.add(command),
            )?;
        }
        flattener.flatten(typeface.ems_per_unit(own_hints), largest_size, polygon)
    };
    let is_hinted = own_hints.is_some() && optional(flatten(own_hints))?.is_some();
    if is_hinted { Ok(()) } else { flatten(None) }
}

/// The same for a compact pack.
fn unpack_polygon(pack: &Pack, glyph: u32, largest_size: f32, scratch: &mut FillScratch) -> Result<()> {
    let segments = &mut scratch.flattener.segments;
    segments.clear();
    let ems_per_unit = pack.read_outline(
        glyph,
        #[inline(always)]
        |command| segments.add(command),
    )?;
    scratch.flattener.flatten(ems_per_unit, largest_size, &mut scratch.polygon)?;
    scratch.resolver.resolve(&mut scratch.polygon)
}

/// Builds a shape's adaptive field. A glyph that is too large for the error in `options` gets the least that it can.
pub(super) fn build_adf(shape: Shape, options: AdfOptions) -> Result<Adf> {
    let error = options.error.max(options.least_error(shape.bounds()));
    Adf::new(&ExactField::try_new(shape)?, &AdfOptions { error, ..options })
}
